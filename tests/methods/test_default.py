"""What a case gets when it names no method."""

import csv
import io
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import UNIFORM, uniform
from pytest import approx
from references.beam_elements import frequencies
from references.random_beams import random_beam

from beamtab import solve

BRIDGE = {"beam": {"EI": 1e9, "mass": 2000}, "ends": {"root": "pinned", "tip": "pinned"}}
MASS = BRIDGE | {"length": 10, "beam": {"EI": 1e7, "mass": 100}}
MASS["attachments"] = [{"x": 3.5, "mass": 3000}]
ROTORS = {
    "length": 3,
    "motion": "torsion",
    "beam": {"GJ": {"x": [0, 1.3, 1.3, 3], "value": [1e6, 1e6, 1e4, 1e4]}, "polar_inertia": 0.01},
    "ends": {"root": "free", "tip": "free"},
    "attachments": [{"x": x, "polar_inertia": j} for x, j in ((0, 5), (1.7, 50), (3, 2))],
}


def spans(count):
    supports = [{"x": 10 * n, "support": "pinned"} for n in range(1, count)]
    return BRIDGE | {"length": 10 * count, "attachments": supports}


def test_random_beams_are_all_within_a_fifth_of_a_percent(load):
    """One test, so that the shares of the whole sample can be asserted too."""
    methods, stations = [], []
    for seed in range(240):
        keys = random_beam(seed, new_keys=seed % 3 == 0)
        result = solve(load(keys))
        exact = frequencies(keys, len(result.modes))
        assert result.converged, seed
        assert [mode.omega for mode in result.modes] == approx(exact, rel=2e-3), seed
        best = [mode.converged_omega or mode.omega for mode in result.modes]
        assert best == approx(exact, rel=1e-5), seed
        methods.append(result.method)
        if result.method == "converged":
            assert [mode.worked_omega for mode in result.modes] == approx(exact, rel=2.01e-3), seed
            assert all(mode.shape_misfit < 0.05 for mode in result.modes), seed
            proofs = [table for table in result.tables if table.key.endswith("proof")]
            stations.append(max(len(table.columns[0].rows) for table in proofs))
    assert methods.count("equivalent-load") > 130 and methods.count("converged") > 70
    assert np.mean(np.array(stations) <= 40) >= 0.95


@pytest.mark.parametrize(
    ("keys", "exact"),
    [
        (MASS, [12.744455, 97.011046, 278.170345]),
        (spans(3), [69.788642, 89.435157, 130.593865]),
        (spans(10), [69.788642, 71.772197, 77.426961]),
        (ROTORS, [62.751291, 73.265891, 2418.263814]),
    ],
)
def test_beams_that_equal_stations_miss_get_the_fewest_fitted_ones(load, keys, exact):
    result = solve(load(keys))
    assert (result.method, result.converged) == ("equivalent-load", True)
    assert [mode.omega for mode in result.modes] == approx(exact, rel=2e-3)
    assert len(result.modes[0].x) <= 60 and "fewest fitted" in result.choice
    fewer = result.intervals - (len(keys["attachments"]) + 1 if "support" in str(keys) else 1)
    coarser = solve(replace(load(keys), stations="fitted", intervals=fewer))
    assert [mode.omega for mode in coarser.modes] != approx(exact, rel=2e-3)


def test_equal_stations_are_kept_where_they_are_close_enough():
    kept, named = solve(uniform()), solve(uniform(), method="equivalent-load", intervals=10)
    assert [mode.omega for mode in kept.modes] == [mode.omega for mode in named.modes]
    assert [t.key for t in kept.tables] == [t.key for t in named.tables]
    assert solve(uniform(motion="torsion", modes=1)).method == "summation"


def test_a_default_that_is_close_enough_advises_no_other_stations(load):
    step = {"x": [0, 0.83, 0.83, 1], "value": [1, 1, 0.98, 0.98]}
    keys = {"length": 1, "beam": {"EI": step, "mass": 1}, "modes": 1}
    kept = solve(load(keys))
    assert kept.modes[0].omega == approx(frequencies(keys, 1)[0], rel=2e-3)
    assert (kept.intervals, kept.warnings) == (10, [])
    assert "falls between stations" in solve(load(keys), intervals=10).warnings[0]


@pytest.mark.parametrize("named", [{"intervals": 10}, {"iterations": 9}, {"method": "summation"}])
def test_a_case_that_steers_is_left_alone(load, named):
    result = solve(load(MASS | named))
    assert (result.intervals, result.choice) == (10, "")
    assert "too few stations" in result.warnings[-1]


def test_a_rail_on_a_hundred_sleepers_gets_converged(run_json, write):
    sleepers = [{"x": round(0.6 * n, 1), "spring": 1e8, "mass": 150} for n in range(1, 100)]
    keys = BRIDGE | {"length": 60, "beam": {"EI": 6.4e6, "mass": 60}, "attachments": sleepers}
    found = run_json("solve", write(keys), "--modes", 2)
    assert found["method"] == "converged" and "60 fitted stations" in found["choice"]
    for mode, exact in zip(found["modes"], frequencies(keys, 2), strict=True):
        assert mode["omega"] == mode["converged_omega"] == approx(exact, rel=1e-6)
        assert mode["error_percent"] == 0 and mode["shape_misfit"] < 0.05
        assert mode["worked_omega"] == approx(exact, rel=2e-3)


def test_the_frequencies_come_first_and_last_with_the_reason_between(run, write):
    lines = run("solve", write(MASS)).stdout.splitlines()
    first = re.fullmatch(r"Frequencies, Hz: (.*)", lines[1])[1].split(", ")
    assert list(map(float, first)) == approx([2.028343, 15.43979, 44.27219], rel=2e-3)
    assert "is 34 % off, and these are the fewest fitted" in " ".join(" ".join(lines[:12]).split())
    assert lines[-6].endswith("Converged f, Hz") and lines[-2].endswith(" 44.2722")


def test_a_poor_named_method_has_the_converged_frequencies_up_front(run, write):
    lines = run("solve", write(MASS), "--method", "lumped").stdout.splitlines()
    assert lines[2] == "Converged, Hz: 2.02834, 15.4398, 44.2722"


@pytest.mark.parametrize("options", [(), ("--intervals", 10)])
def test_a_sheet_checks_whether_it_is_for_fitted_or_equal_stations(run, run_json, write, options):
    case = write(MASS)
    table = next(t for t in run_json("solve", case, *options)["tables"] if t["key"] == "1.1")
    columns = [column for column in table["columns"] if column["label"] in ("my", "S", "M")]
    rows = {}
    for column in columns:
        for name, value in zip(column["rows"], column["values"], strict=True):
            rows.setdefault(name, {"station": name})[column["number"]] = f"{value:.5g}"

    def check(status):
        sheet = io.StringIO()
        writer = csv.DictWriter(sheet, ["station", *(column["number"] for column in columns)])
        writer.writeheader()
        writer.writerows(rows.values())
        Path("sheet.csv").write_text(sheet.getvalue())
        return run_json("check", case, "sheet.csv", status=status)

    assert check(0)["cells"] == sum(len(column["rows"]) for column in columns)
    assert ("equal stations" in run("check", case, "sheet.csv").stdout) == bool(options)
    rows["2.5"][columns[1]["number"]] = "1.234"
    assert [(slip["column"], slip["station"]) for slip in check(1)["slips"]] == [("1.1.S", "2.5")]


@pytest.mark.parametrize(
    "method", ["converged", "equivalent-load", "summation", "differences", "lumped"]
)
@pytest.mark.parametrize("intervals", [9, 10, 12, 17])
def test_a_modes_sign_does_not_depend_on_the_stations(method, intervals):
    result = solve(uniform("pinned", "pinned"), method=method, intervals=intervals, modes=4)
    for mode in result.modes:
        sine = np.sin(mode.number * np.pi * mode.x)
        assert mode.deflection == approx(sine / np.abs(sine).max(), abs=0.05)
        assert mode.moment is None or mode.moment @ sine < 0


def test_a_tip_that_hardly_moves_does_not_turn_the_mode_over():
    attachments = [
        {"x": 0.15094, "joint_spring": 3153, "rotational_spring": 107},
        {"x": 0.22642, "mass": 0.25, "mount": 281},
        {"x": 0.54717, "spring": 13550},
        {"x": 0.84906, "support": "pinned", "rotational_spring": 502},
        {"x": 0.90566, "support": "pinned", "joint_spring": 1.36},
    ]
    case = uniform("clamped", "sliding", *attachments, beam={"mass": [2, 3]}, modes=1)
    exact = solve(case, method="converged", intervals=100).modes
    for intervals in (13, 20, 37):
        for mode, true in zip(solve(case, intervals=intervals).modes, exact, strict=True):
            assert mode.deflection @ np.interp(mode.x, true.x, true.deflection) > 0


def test_a_table_that_has_the_mode_the_other_way_up_says_so(run, write):
    printed = run(
        "solve", write(UNIFORM + "ends: {root: pinned, tip: pinned}\nintervals: 10")
    ).stdout
    assert printed.count("the other way up") == 1
