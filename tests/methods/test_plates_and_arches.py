"""Plates and curved beams, against Ritz series, finite elements and closed forms."""

import numpy as np
import pytest
import yaml
from helpers import END_PAIRS, ROOT, omegas, uniform
from pytest import approx
from scipy.optimize import brentq

from beamtab import solve
from beamtab.methods.links.plates_and_arches import plate_modes

ELEMENTS = yaml.safe_load((ROOT / "tests/references/plates.yaml").read_text("utf-8"))
EDGES = ("left", "right", "bottom", "top")
SQUARES = [
    ("pinned pinned pinned pinned", 0, [19.739, 49.348, 49.348, 78.957, 98.696]),
    ("clamped clamped clamped clamped", 0, [35.985, 73.394, 73.394, 108.217, 131.581]),
    ("clamped free free free", 0, [3.471, 8.506, 21.284, 27.199, 30.954]),
    ("free free free free", 3, [13.468, 19.596, 24.270, 34.801]),
]


def square(edges, cells=20, **more):
    """With D = ρh = 1."""
    edges = dict(zip(EDGES, edges.split(), strict=True))
    plate = {"size": [1, 1], "cells": [cells, cells], "thickness": 0.001, "E": 10.92e9}
    return {"plate": plate | {"poisson": 0.3, "density": 1000, "edges": edges} | more}


def errors(result, exact):
    return np.array([mode.omega for mode in result.modes]) / exact - 1


@pytest.mark.parametrize(("edges", "rigid", "exact"), SQUARES)
def test_square_plates_converge_at_second_order(load, edges, rigid, exact):
    coarse, fine = (solve(load(square(edges, cells)), modes=len(exact)) for cells in (30, 60))
    assert fine.rigid_body_modes == rigid and fine.converged and not fine.warnings
    assert np.abs(errors(fine, exact)).max() < 0.005
    assert np.abs(errors(coarse, exact)).max() / np.abs(errors(fine, exact)).max() == approx(
        4, rel=0.1
    )
    assert [mode.error_percent / 100 for mode in fine.modes] == approx(
        errors(fine, exact), abs=5e-5
    )


@pytest.mark.parametrize("entry", ELEMENTS, ids=lambda entry: entry["name"])
def test_plates_agree_with_finite_elements(load, entry):
    plate = dict(entry["case"]["plate"])
    case = {"plate": plate, "attachments": plate.pop("attachments", [])}
    plate["cells"] = [round(50 * side) for side in plate["size"]]
    result = solve(load(case), modes=5)
    assert result.rigid_body_modes == entry["rigid_body_modes"]
    assert np.abs(errors(result, entry["omega"])).max() < 0.005
    converged = [mode.converged_omega for mode in result.modes]
    assert converged == approx(entry["omega"], rel=entry["accuracy"])


def test_a_repeated_mode_has_two_different_shapes(load):
    second, third = solve(load(square(SQUARES[0][0]))).modes[1:]
    assert second.deflection.max() == third.deflection.max() == approx(1)
    assert np.sum(second.deflection * third.deflection) == approx(0, abs=1e-6)


def test_crossed_beams_alone_are_29_percent_low_and_say_so(load):
    result = solve(load(square(SQUARES[0][0], 40, model="crossed-beams")), modes=1)
    assert result.modes[0].omega == approx(np.sqrt(2) * np.pi**2, rel=1e-3)
    assert "no twisting stiffness" in result.warnings[0]
    assert solve(load(square(SQUARES[3][0], model="crossed-beams"))).rigid_body_modes == 4


def test_a_plate_turned_a_quarter_is_the_same(load):
    def plate(x, y, edges):
        features = {
            "stiffeners": [{x: 0.33, "EI": 2, "GJ": 1, "mass": 0.1}],
            "cutouts": [{x: [0.5, 0.77], y: [0, 0.4]}],
        }
        case = square(edges, thickness=f"0.001*(1 + {x}*{y}^2)", **features)
        case |= {"attachments": [{x: 0.21, y: 0.87, "mass": 0.2, "spring": 9}]}
        case = load(case)
        return [mode.omega for mode in plate_modes(case, case.plate, 3).modes]

    turned = plate("y", "x", "pinned free clamped free")
    assert plate("x", "y", "clamped free pinned free") == approx(turned, rel=1e-8)


def test_a_small_plate_prints_its_grids(run, run_json, write):
    name = write(square("pinned pinned pinned pinned", 4))
    tables = {table["key"]: table for table in run_json("solve", name, "--modes", 1)["tables"]}
    assert tables["masses"]["columns"][2]["values"][2] == approx(1 / 16)
    assert tables["springs_x"]["columns"][2]["values"][2] == approx(16)
    assert tables["1"]["columns"][2]["values"] == approx(np.sin(np.linspace(0, np.pi, 5)), abs=1e-9)
    assert "Twist springs" in run("solve", name).stdout


def test_a_cut_out_is_null_in_json(run_json):
    mode = run_json("solve", "plate", "--modes", 1)["modes"][0]
    assert mode["deflection"][40][20] is None and len(mode["x"]) == 61


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cutouts": [{"x": [0.4, 0.6], "y": [0, 1]}]}, "one piece"),
        ({"cutouts": [{"x": [0.4, 1.6], "y": [0, 0.5]}]}, "within the plate"),
        (
            {"cutouts": [{"x": [0.2, 0.6], "y": [0.2, 0.5]}], "stiffeners": [{"x": 0.4, "EI": 1}]},
            "cannot cross",
        ),
        ({"thickness": "1 - 2*x"}, "must be positive"),
        ({"cells": [5000, 5000]}, "at most"),
        ({"poisson": 3}, "poisson"),
    ],
)
def test_a_plate_that_makes_no_sense_is_refused(refusal, change, message):
    case = square("free free free free")
    assert message in refusal({"plate": case["plate"] | change})


def test_a_plate_takes_no_beam_keys_or_methods(refusal):
    assert "no meaning for a plate" in refusal(square(SQUARES[0][0]) | {"axial_force": 1})
    assert "lumped or converged" in refusal(square(SQUARES[0][0]), "--method", "summation")


def arch(axis, root, tip, intervals=100, **more):
    beam = {"EI": 1, "mass": 1} | more.pop("beam", {})
    return {
        "axis": axis,
        "beam": beam,
        "ends": {"root": root, "tip": tip},
        "intervals": intervals,
    } | more


ARCHES = {"clamped": [4.384430, 9.651897, 17.921790], "pinned": [2.266742, 6.923297, 13.977669]}
SEMICIRCLE = [[float(np.cos(a)), float(np.sin(a))] for a in np.linspace(0, np.pi, 301)]


@pytest.mark.parametrize("end", ARCHES)
@pytest.mark.parametrize("axis", [{"radius": 1, "angle": "180 deg"}, {"points": SEMICIRCLE}])
def test_semicircular_arches(load, axis, end):
    result = solve(load(arch(axis, end, end)))
    assert np.abs(errors(result, ARCHES[end])).max() < 0.005
    estimates = [mode.error_estimate for mode in result.modes]
    assert estimates == approx(np.abs(errors(result, ARCHES[end])), rel=0.1, abs=3e-5)


def test_half_arches_make_the_whole(load):
    quarter = {"radius": 1, "angle": "pi/2"}
    symmetric, antisymmetric = (
        omegas(load(arch(quarter, "clamped", end))) for end in ("symmetric", "antisymmetric")
    )
    assert [antisymmetric[0], symmetric[0], antisymmetric[1]] == approx(ARCHES["clamped"], rel=1e-3)


@pytest.mark.parametrize(("root", "tip"), END_PAIRS)
def test_a_straight_axis_gives_the_straight_beam(load, root, tip):
    beam, carried = {"EI": [3, 1], "mass": [1, 2, 1]}, {"x": 1.7, "mass": 2, "rotary_inertia": 0.1}
    sloping = load(
        arch({"points": [[1, 1], [4, 5]]}, root, tip, 20, beam=beam, attachments=[carried])
    )
    straight = uniform(root, tip, carried, length=5, beam=beam, intervals=20)
    assert omegas(sloping) == approx(omegas(straight, method="lumped"), rel=1e-8)


def test_a_weightless_quarter_circle_with_a_tip_mass(load):
    case = arch({"radius": 1, "angle": "pi/2"}, "clamped", "free", 400, beam={"mass": 0})
    result = solve(load(case | {"attachments": [{"x": "L", "mass": 1}]}))
    # Castigliano.
    flexibility = [[np.pi / 4, 0.5], [0.5, 3 * np.pi / 4 - 2]]
    assert errors(result, np.linalg.eigvalsh(flexibility)[::-1] ** -0.5) == approx([0, 0], abs=1e-4)


def test_a_curved_beam_refuses_what_it_cannot_honour(refusal):
    semicircle = {"radius": 1, "angle": "pi"}
    assert "with a curved axis" in refusal(arch(semicircle, "pinned", "pinned", axial_force=1))
    assert "180 deg" in refusal(arch({"radius": 1, "angle": 180}, "pinned", "pinned"))


def test_the_error_is_honest_with_a_mass_between_the_even_lines(load):
    (mode,) = solve(
        load(
            "plate: {size: [1, 1], thickness: 1, E: 10.92, poisson: 0.3, density: 1,\n"
            "  edges: {left: pinned, right: pinned, bottom: pinned, top: pinned}}\n"
            "modes: 1\nintervals: 40\nattachments: [{x: 0.11, y: 0.11, mass: 10}]"
        )
    ).modes
    n = np.pi * np.arange(1, 801)
    squares, roots = np.outer(*[np.sin(0.11 * n) ** 2] * 2), np.add.outer(n**2, n**2) ** 2
    navier = brentq(lambda w: 40 * w**2 * (squares / (roots - w**2)).sum() - 1, 1, 19)
    assert abs(mode.omega / navier - 1) == approx(mode.error_estimate, abs=1e-4)


def test_rounded_points_leave_a_straight_axis_straight(load):
    case = load(
        "axis: {points: [[0, 0], [0.3333, 0.1], [1, 0.3]]}\nbeam: {EI: 1, mass: 1}\n"
        "ends: {root: pinned, tip: pinned}"
    )
    assert solve(case).modes[0].omega == approx(np.pi**2 / 1.09, rel=1e-3)
