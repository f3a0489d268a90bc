"""Sizes that are each within their limit, and too large together."""

import itertools
import math
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

import beamtab
from beamtab import InputError
from beamtab.methods.block_iteration import dominant_modes
from beamtab.methods.converged import mesh
from beamtab.methods.registry import Method
from beamtab.methods.sizes import fewest_written
from beamtab.model import limits

BEAM = {"length": 10, "beam": {"EI": 2e6, "mass": 10}}
LOADED = BEAM | {"loads": [{"x": 10, "force": 100}]}
SPATIAL = BEAM | {
    "motion": "spatial",
    "beam": {"EI": 2e6, "GJ": 1e6, "EA": 1e9, "kGA": 3e8, "mass": 10, "rotary_inertia": 0.02},
}
SPRINGS = [{"x": n / 30, "spring": 1e4} for n in range(1, 301)]
PLATE = {
    "plate": {
        **{"size": [1, 1], "cells": [400, 400], "thickness": 0.004},
        **{"E": 70e9, "poisson": 0.3, "density": 2700},
        "edges": dict.fromkeys(["left", "right", "bottom", "top"], "pinned"),
    }
}
TOO_LARGE = {
    "160,000 cells × 200 modes": PLATE | {"modes": 200},
    "100,000 intervals × 200 modes": BEAM | {"method": "lumped", "intervals": 10**5, "modes": 200},
    "100,001 stations × ": BEAM | {"intervals": 10**5, "modes": 50},
    "10,001 stations × ": BEAM | {"intervals": 10**4, "modes": 10, "iterations": 200},
    "100,001 stations × 200 modes × 6 motions": SPATIAL | {"intervals": 10**5, "modes": 200},
    "terms × 6 strains": SPATIAL | {"attachments": SPRINGS},
}


@pytest.mark.parametrize("sizes", TOO_LARGE)
def test_a_case_too_large_to_solve_is_refused_with_its_sizes(refusal, sizes):
    message = refusal(TOO_LARGE[sizes])
    assert sizes in message
    assert "fewer" in message
    with pytest.raises(InputError, match=sizes):
        beamtab.solve(TOO_LARGE[sizes])


@pytest.mark.parametrize("sleepers, rigid", [(175, ()), (300, ("EA", "kGA"))])
def test_a_rail_on_many_sleepers_is_within_the_limit(sleepers, rigid):
    beam = {key: value for key, value in SPATIAL["beam"].items() if key not in rigid}
    rail = mesh.Mesh(
        beamtab.load_case(
            SPATIAL | {"beam": beam, "attachments": SPRINGS[:sleepers], "length": sleepers / 30}
        )
    )
    terms = sum(span.terms for span in rail.first_spans(6, of_modes=True))
    assert terms * len(rail.properties.stiffnesses) <= limits.UNKNOWNS


def test_crowded_panels_reach_the_band_of_equal_spans_within_their_error(monkeypatch):
    """Over N spans, the slopes at the supports go as cos(jπn/N)."""
    monkeypatch.setattr(mesh, "CROWDED", 0)
    case = {"length": 20, "beam": {"EI": 1, "mass": 1}, "ends": {"root": "pinned", "tip": "pinned"}}
    case["attachments"] = [{"x": x, "support": "pinned"} for x in range(1, 20)]

    def misfit(k, j):
        carried = math.sinh(k) * math.cos(k) - math.cosh(k) * math.sin(k)
        return carried / (math.sinh(k) - math.sin(k)) + math.cos(j * math.pi / 20)

    for j, mode in enumerate(beamtab.solve(case, method="converged", modes=4).modes):
        exact = brentq(misfit, 3, 4.7, (j,), xtol=1e-15) ** 2
        assert abs(mode.omega / exact - 1) <= mode.error_estimate < 1e-9


def test_100_000_intervals_do_not_go_into_a_workbook(refusal):
    message = refusal(BEAM, "--intervals", 100_000, "-o", "big.xlsx")
    assert "as .xlsx" in message
    assert "100,000 intervals × " in message
    assert "--summary" in message
    assert not Path("big.xlsx").exists()


UNIT = {"length": 1, "beam": {"EI": 1, "mass": 1, "GJ": 1, "polar_inertia": 1, "EA": 100}}
ARCH = {"axis": {"points": [[0, 0], [1, 1], [2, 0]]}, "beam": {"EI": 1, "mass": 1}}
FORESEEN = [
    *(
        UNIT | {"method": method, "motion": motion} | more
        for method in ("summation", "equivalent-load")
        for motion in ("bending", "torsion")
        for more in ({"modes": 1}, {"modes": 3}, {"modes": 8}, {"modes": 6, "iterations": 4})
    ),
    *(UNIT | {"method": "converged", "motion": m} for m in ("bending", "axial", "coupled")),
    *(case | {"method": m} for case in (UNIT, ARCH) for m in ("lumped", "converged")),
    UNIT | {"method": "differences"},
    BEAM | {"motion": "spatial"},
    PLATE | {"plate": PLATE["plate"] | {"cells": [10, 10]}},
]


@pytest.mark.parametrize("case", FORESEEN)
def test_a_report_has_no_fewer_numbers_than_were_foreseen(case):
    result = beamtab.solve(case, intervals=None if "plate" in case else 200)
    for detail, ending in itertools.product(["summary", "brief", "all"], limits.WRITTEN):
        foreseen = fewest_written(result.case, result.method, ending, detail)
        assert result._report(None, detail).extent(ending).written >= math.prod(foreseen.values())


@pytest.mark.parametrize(
    "case, options",
    [
        (BEAM, "--intervals 100000 --all -o big.html"),
        (BEAM, "--intervals 100000 --modes 5 --all"),
        (BEAM | {"iterations": 100}, "--intervals 10000 --all --format markdown"),
        (BEAM, "--intervals 120 --modes 60 -o big.html"),
        (BEAM, "--intervals 100000 --modes 50 --method converged -o big.csv"),
        (BEAM, "--intervals 100000 --modes 70 --method converged --summary --format json"),
        (BEAM, "--intervals 100000 --modes 50 --method lumped -o big.xlsx"),
        (BEAM, "--intervals 100000 --modes 50 --method differences --all -o big.tex"),
        (PLATE, "--modes 20 --all -o big.html"),
    ],
)
def test_what_is_too_large_to_write_is_refused_before_it_is_solved(
    monkeypatch, refusal, case, options
):
    monkeypatch.setattr(Method, "run", lambda *_: pytest.fail("it was solved"))
    assert "too large to write" in refusal(case, *options.split())


def test_450_000_steps_do_not_go_into_a_workbook(refusal):
    options = "--until", 4.5, "--step", 1e-5, "-o", "big.xlsx"
    message = refusal(LOADED, *options, command="transient")
    assert "450,001 samples × 11 stations" in message
    assert "as .xlsx" in message
    assert "write .csv or .json" in message


@pytest.mark.parametrize("ending", limits.WRITTEN)
def test_python_meets_the_limit_of_each_format(monkeypatch, tmp_path, ending):
    monkeypatch.setitem(limits.WRITTEN, ending, 100)
    with pytest.raises(InputError, match=f"too large to write as {ending}"):
        beamtab.solve(BEAM).save(tmp_path / f"big{ending}")
    assert not list(tmp_path.iterdir())


def test_a_workbook_of_too_many_formulas_has_values_and_says_why(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "LIVE_NUMBERS", 100)
    beamtab.solve(BEAM, modes=1).save(tmp_path / "values.xlsx")
    with zipfile.ZipFile(tmp_path / "values.xlsx") as book:
        content = b"".join(map(book.read, book.namelist()))
    assert b"<f>" not in content
    assert b"more than 100" in content


def test_a_summary_is_written_where_the_tables_would_not_fit(monkeypatch, run, write):
    monkeypatch.setitem(limits.WRITTEN, ".txt", 100)
    assert "summary" in run("solve", write(BEAM), status=2).stderr
    run("solve", write(BEAM), "--summary")


def test_a_response_meets_the_limit_of_its_format(monkeypatch, tmp_path):
    monkeypatch.setitem(limits.WRITTEN, ".xlsx", 1000)
    curve = beamtab.harmonic(LOADED, 1, 10)
    with pytest.raises(InputError, match="too large to write"):
        curve.save(tmp_path / "big.xlsx")
    curve.save(tmp_path / "big.csv")


def test_iterations_that_were_not_foreseen_are_counted(monkeypatch):
    monkeypatch.setattr(limits, "WORKING_NUMBERS", (11 + 120) * 32)
    case = BEAM | {"method": "summation", "modes": 1}
    assert beamtab.solve(case | {"iterations": 1}).modes
    with pytest.raises(InputError, match="columns of working"):
        beamtab.solve(case)


def test_a_sweep_of_many_points_and_modes_is_refused(refusal):
    options = "length", 10, 20, "--points", 10_000, "--modes", 100
    assert "10,000 points × 100 modes" in refusal(BEAM, *options, command="sweep")


def test_a_sweep_may_follow_as_many_modes_as_are_allowed(monkeypatch):
    monkeypatch.setattr(limits, "MODES", 2)
    assert beamtab.sweep(BEAM, "length", [10, 11], modes=2).ok


def test_a_sweep_of_many_points_and_rows_is_refused():
    case = BEAM | {"beam": {"EI": list(range(1, 5001)), "mass": 1}}
    with pytest.raises(InputError, match="rows of properties"):
        beamtab.sweep(case, "length", range(1, 10_001))


def test_a_lack_of_memory_is_called_that(monkeypatch, run):
    def exhausted(case):
        raise MemoryError("Unable to allocate 2 GiB")

    monkeypatch.setattr("beamtab.api.solving.solve_case", exhausted)
    assert run("solve", "example-1", status=1).stderr.startswith("the computer ran out of memory")
    with pytest.raises(InputError, match="out of memory"):
        beamtab.solve("example-1")


def test_block_iteration_stops_at_the_round_off_of_its_highest_mode():
    """The roots span nine decades, and each product has 400 times the least round-off."""
    roots, random, steps = np.arange(1.0, 301) ** -8, np.random.default_rng(0), []

    def apply(rows):
        steps.append(len(rows))
        return rows * roots + 400 * 2.2e-16 * random.normal(size=rows.shape) / 300**0.5

    assert dominant_modes(apply, 300, 12).roots[:12] == pytest.approx(roots[:12], rel=1e-4, abs=0)
    assert len(steps) < 20
