"""TN 1522's iteration on stations that are listed, or fitted to the beam."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import BENCHMARK, END_PAIRS, benchmark, omegas, uniform, uniform_omegas
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from references.beam_elements import frequencies

from beamtab import Profile, solve

ITERATED = {"method": "equivalent-load", "stations": "fitted"}
STEPPED = {"x": [0, 0.413, 0.413, 1], "value": [5, 3, 1, 0.6]}
BEAMS = {
    "a mass and a step": {
        "beam": {"EI": STEPPED, "mass": [2, 1]},
        "attachments": [{"x": 0.731, "mass": 2, "rotary_inertia": 0.01}],
    },
    "supports, springs and a mount": {
        "beam": {"EI": [2, 1], "mass": STEPPED},
        "ends": {"root": "free", "tip": "sliding"},
        "attachments": [
            {"x": 0.137, "support": "pinned", "rotational_spring": 2},
            {"x": 0.611, "mass": 0.5, "mount": 300, "spring": 80},
        ],
    },
    "loose": {
        "beam": {"EI": STEPPED, "mass": STEPPED},
        "ends": {"root": "pinned", "tip": "free"},
        "attachments": [{"x": 0.871, "mass": 0.3}],
    },
    "torsion": {
        "motion": "torsion",
        "beam": {"GJ": STEPPED, "polar_inertia": [1, 3]},
        "ends": {"root": "free", "tip": "free"},
        "attachments": [{"x": 0.277, "polar_inertia": 4}, {"x": 0.9, "torsional_spring": 2}],
    },
}


def errors(case, exact, **options):
    return np.abs(omegas(case, **options) / exact - 1).max()


@pytest.mark.parametrize("name", BEAMS)
@pytest.mark.parametrize(("method", "order"), [("equivalent-load", 4), ("summation", 2)])
def test_the_order_is_kept_wherever_things_fall(load, name, method, order):
    keys = {"length": 1, **BEAMS[name]}
    case, exact = load(keys | {"stations": "fitted"}), frequencies(keys, 3)
    # Error × intervals^order settles to a constant. One order less would treble it.
    coarse, fine = (errors(case, exact, method=method, intervals=n) * n**order for n in (70, 210))
    assert fine < min(1.7 * coarse, 70)


@pytest.mark.parametrize(("root", "tip"), END_PAIRS)
def test_any_list_of_stations_is_fourth_order(root, tip):
    def error(intervals):
        s = np.linspace(0, 1, intervals + 1)
        case = uniform(root, tip, stations=(s + s * s) / 2, method="equivalent-load")
        return errors(case, uniform_omegas(root, tip))

    assert all(error(intervals) < 130 / intervals**4 for intervals in (15, 60, 480))


def test_a_list_gains_the_ends_and_attachments():
    case = uniform("clamped", "free", {"x": 0.45, "mass": 1}, stations=[0.2, 0.4, 0.6, 0.8])
    result = solve(case, method="equivalent-load", modes=1)
    assert result.modes[0].x == approx([0, 0.2, 0.4, 0.45, 0.6, 0.8, 1])
    assert "were added" in result.tables[0].remarks[0]
    assert solve(case).method == "converged"


def test_equal_stations_given_as_a_list_keep_the_papers_numbers():
    case = benchmark("pinned", "free", {"x": 0.3, "mass": 1}, method="equivalent-load")
    assert omegas(replace(case, stations=np.linspace(0, 1, 11))) == approx(omegas(case), rel=1e-12)


def test_each_bay_has_equal_intervals_and_the_table_shows_them(run_json, write):
    case = write({"length": 1, **BEAMS["a mass and a step"], **ITERATED, "intervals": 12})
    table = next(t for t in run_json("solve", case)["tables"] if t["key"] == "1.1")
    labels = [column["label"] for column in table["columns"]]
    assert labels[:5] == ["x", "λ", "y", "θ", "my"]
    x, spacing = (np.array(column["values"]) for column in table["columns"][:2])
    assert spacing == approx(np.diff(x))
    assert x[1:-1][np.abs(np.diff(spacing)) > 1e-9] == approx([0.413, 0.731])
    assert "(my[2] + 10 × my[1] + my[0])" in run_json("explain", case, "P", 1)["rule"]


@pytest.mark.parametrize("gap", [1e-3, 1e-5, 1e-7])
@pytest.mark.parametrize(
    "pair",
    [
        ({"support": "pinned"}, {"support": "pinned"}),
        ({"support": "pinned"}, {"mass": 3, "rotary_inertia": 0.01}),
        ({"mass": 1}, {"spring": 1e4, "rotational_spring": 5}),
    ],
)
def test_features_a_hair_apart_do_not_spoil_it(load, gap, pair):
    attachments = [pair[0] | {"x": 0.413 - gap}, pair[1] | {"x": 0.413 + gap}]
    keys = {"length": 1, "beam": {"EI": STEPPED, "mass": 1}, "attachments": attachments}
    assert errors(load(keys | ITERATED), frequencies(keys, 3), intervals=30) < 3e-4


def blade(stiffness_at_tip=1e-4):
    rows = np.linspace(0, 1, 49)
    wobble = 1 + 0.4 * np.sin(1e3 * rows**2)
    stiffness, mass = (1 - rows) ** 3 * wobble + stiffness_at_tip, (1.05 - rows) * wobble[::-1]
    return {"length": 1, "beam": {"EI": stiffness.tolist(), "mass": mass.tolist()}}


def test_a_kinked_property_gets_weights_from_its_whole_profile(load):
    exact = frequencies(blade(), 3)
    result = solve(load(blade() | ITERATED), intervals=20)
    assert [mode.omega for mode in result.modes] == approx(exact, rel=1e-3)
    assert errors(load(blade()), exact, method="equivalent-load", intervals=20) > 0.02
    weights = next(table for table in result.tables if table.key == "weights")
    assert {"w₂(m)", "w₂(EI)"} <= {column.label for column in weights.own if not column.rule}


def test_mass_that_lies_wholly_between_stations_is_not_lost(load):
    mass = {"x": [0, 0.52, 0.54, 0.56, 1], "value": [0, 0, 50, 0, 0]}
    keys = {"length": 1, "beam": {"EI": 1, "mass": mass}}
    found = omegas(load(keys | ITERATED), intervals=10, modes=1)
    assert found == approx(frequencies(keys, 1), rel=2e-3)


def test_many_steps_need_no_station_each():
    cans = Profile.per_interval(np.linspace(1, 0.3, 60))
    result = solve(uniform(beam={"EI": cans, "mass": cans}, stations="fitted"))
    assert result.intervals < 20 and all(abs(mode.error_percent) < 0.2 for mode in result.modes)


def test_a_smooth_beam_needs_no_weights_of_its_own():
    result = solve(benchmark(**ITERATED), intervals=40)
    assert [mode.omega for mode in result.modes] == approx(BENCHMARK[:3], rel=2e-5)
    assert [column.label for column in result.tables[1].own] == ["A"]


@pytest.mark.parametrize("name", BEAMS)
def test_the_three_frequency_formulas_agree(load, name):
    result = solve(load({"length": 1, **BEAMS[name], **ITERATED}), intervals=30, modes=1)
    found = {column.key: column.values for table in result.tables for column in table.own}
    for equation in (11, 12, 13):
        last = found[f"1.convergence.eq{equation}"][-1]
        assert last == approx(result.modes[0].converged_omega ** 2, rel=1e-4)


@given(st.floats(0.01, 0.99), st.integers(-7, 7), st.sampled_from(END_PAIRS))
def test_neither_a_mirror_nor_the_unit_of_length_matters(x, power, ends):
    def found(ends, x, length):
        item = {"x": x * length, "mass": length, "rotary_inertia": 0.01 * length**3}
        return omegas(uniform(*ends, item, length=length, intervals=16, **ITERATED)) * length**2

    assert found(ends[::-1], 1 - x, 10.0**power) == approx(found(ends, x, 1), rel=2e-6)


def test_a_static_load_on_fitted_stations(run_json, write):
    # A propped cantilever's prop carries P a²(3L − a)/2L³.
    keys = {"length": 1, "beam": {"EI": 1}, "ends": {"tip": "pinned"}, **ITERATED}
    found = run_json("static", write(keys | {"loads": [{"x": 0.37, "force": 1}]}))
    assert 0.37 in found["x"] and found["error_percent"] < 1e-9
    assert found["reactions"][1]["force"] == approx(0.37**2 * (3 - 0.37) / 2)


def test_static_reactions_of_supports_a_hair_apart(run_json, write):
    keys = {"length": 1, "beam": {"EI": 1}, "ends": {"root": "free"}, **ITERATED}
    keys["attachments"] = [{"x": x, "support": "pinned"} for x in (0.5, 0.5001)]
    keys["loads"] = [{"x": 1, "force": 1}, {"x": 0.5, "displacement": 1e-4}]
    found = run_json("static", write(keys))
    assert [reaction["force"] for reaction in found["reactions"]] == approx([-4999, 5000])
    # The sunk support tilts the beam by 1, and the moment between the two by Mδ/6EI more.
    assert found["deflection"][0] == approx(1e-4 + 0.5 * (1 + 0.4999e-4 / 6))
