"""Keys and options that are real, but do nothing where they stand."""

import pytest

CASE = {"length": 10, "beam": {"EI": 2e6, "mass": 10}, "loads": [{"x": 10, "force": 100}]}


@pytest.mark.parametrize("command", [["solve"], ["static"], ["harmonic", "--omega", 3]])
def test_intervals_beside_a_list_of_stations_draw_a_warning(run, write, command):
    def warnings(stations, *options):
        return run(*command, write(CASE | {"stations": stations}), *options).stderr

    assert "intervals (40) does nothing" in warnings([1, 5, 9], "--intervals", 40)
    assert warnings([1, 5, 9]) == ""
    assert warnings("fitted", "--intervals", 40) == ""
    assert warnings([1, 5, 9], "--intervals", 40, "--set", "stations=null") == ""


def test_a_unit_under_beam_is_sent_to_its_property(refusal):
    message = refusal({"length": 10, "beam": {"file": "blade.csv", "unit": "kN m2"}})
    assert "`EI: {file: ..., value: ..., unit: ...}`" in message
    assert "x_unit" not in message
