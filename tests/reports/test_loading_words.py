"""A response's report tells of the loads that were applied, and where they tell most."""

import pytest

import beamtab

CASE = {"units": "si", "length": 2, "beam": {"EI": 8e3, "mass": 10}, "damping": {"ratio": 0.02}}


def loaded(history=None):
    return CASE | {"loads": [{"x": 2, "force": 30, "history": history}]}


def text_of(result, folder):
    result.save(folder / "report.txt")
    return (folder / "report.txt").read_text("utf-8")


def test_a_cantilever_s_steady_moment_is_shown_at_the_root(tmp_path):
    text = text_of(beamtab.harmonic(loaded(), [0, 1]), tmp_path)
    # At rest, the deflection is F L³ / 3 EI and the moment is F L.
    at_rest = [row for row in map(str.split, text.splitlines()) if row[:1] == ["0"]]
    assert at_rest[0][2:4] == ["0.01", "2"] and at_rest[1][1:3] == ["60", "0"]


def test_a_static_load_is_described_without_its_history(tmp_path):
    assert "Load: force 30 N at x = 2 m\n" in text_of(beamtab.static(loaded("impulse")), tmp_path)


@pytest.mark.parametrize(
    ("history", "words"),
    [
        ("impulse", "30 N·s at x = 2 m, as an impulse"),
        ("sin(20*t)", "times (sin(20*t))"),
        ({"pulse": 0.1}, "as a pulse until t = 0.1 s"),
        ({"t": [0, 0.1], "value": [0, 1]}, "0 at t = 0 s, 1 at t = 0.1 s, then held"),
        ({"t": list(range(7)), "value": [0, 3, 0, 0, 0, 0, 1]}, "between 0 and 3"),
    ],
)
@pytest.mark.usefixtures("unjudged")
def test_each_history_is_described_in_its_own_words(history, words, tmp_path):
    text = text_of(
        beamtab.transient(loaded(history) | {"method": "differences"}, 0.01, 0.01), tmp_path
    )
    assert words in " ".join(text.split())
