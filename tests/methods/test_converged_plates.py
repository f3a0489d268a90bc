"""The converged method for plates: its answers, and whether its estimates cover its errors."""

import numpy as np
import pytest
from pytest import approx
from references.plate_series import clamped_square, levy, mindlin_square, pinned_square_receptance
from references.random_plates import finer_omegas, random_plate, unit_plate
from scipy.optimize import brentq

import beamtab
from beamtab import solve
from beamtab.methods.plates import spectrum
from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.space import Space
from beamtab.methods.plates.system import System
from beamtab.methods.plates.thickness import likely_error

STEEL = {"size": [10, 10], "E": 2e11, "density": 8000}


def omegas_of(result):
    return np.array([mode.omega for mode in result.modes])


def assert_within_estimates(result, exact, tolerance):
    estimates = np.array([mode.error_estimate for mode in result.modes])
    assert result.method == "converged" and result.converged
    assert (
        np.abs(omegas_of(result) / exact - 1) <= estimates
    ).all() and estimates.max() <= tolerance


def test_the_clamped_square():
    assert_within_estimates(solve(unit_plate("cccc"), modes=6), clamped_square()[:6], 1e-6)


def test_a_pinned_rectangle_skips_none_of_forty_modes():
    n = np.arange(1, 20)
    exact = np.sort(np.pi**2 * np.add.outer((n / 2) ** 2, n**2).ravel())[:40]
    assert_within_estimates(solve(unit_plate("pppp", size=[2, 1]), modes=40), exact, 1e-6)


def test_repeated_modes_come_unmixed_with_their_masses():
    modes = solve(unit_plate("pppp"), modes=6).modes
    for mode, (m, n) in zip(modes[1:], [(1, 2), (2, 1), (2, 2), (1, 3), (3, 1)], strict=True):
        exact = np.outer(np.sin(m * np.pi * mode.x), np.sin(n * np.pi * mode.y))
        size = np.abs(mode.deflection).max()
        assert np.abs(mode.deflection) == approx(size * np.abs(exact), abs=1e-4)
        assert mode.generalised_mass == approx(size**2 / 4, rel=1e-4)
    assert [modes[0].effective_mass, modes[1].effective_mass] == approx([64 / np.pi**4, 0])


@pytest.mark.parametrize("seed", range(4))
def test_steps_stiffeners_and_elastic_edges_by_levys_solution(seed):
    rng = np.random.default_rng(seed)
    lengths, rise = rng.uniform(0.2, 0.6, 3).tolist(), rng.uniform(0.2, 1.5)
    EI, GJ, mass, spring, turning = (
        10 ** rng.uniform([-1, -2, -2, 1, 0], [2, 1, 0, 4, 2])
    ).tolist()
    kinds = [
        ("f", (0, 0)),
        ("c", (np.inf, np.inf)),
        ({"spring": spring, "rotational_spring": turning}, (spring, turning)),
        ({"support": "pinned", "rotational_spring": turning}, (np.inf, turning)),
    ]
    (left, first), (right, last) = kinds[seed % 4], kinds[2 + seed % 2]
    case = unit_plate(
        [left, right, "p", "p"],
        size=[sum(lengths), 1],
        thickness=f"0.001*(1 + {rise}*step(x - {lengths[0]}))",
        stiffeners=[{"x": sum(lengths[:2]), "EI": EI, "GJ": GJ, "mass": mass}],
    )
    result = solve(case, modes=4)
    pieces = list(zip(lengths, (1, 1 + rise, 1 + rise), strict=True))
    ribs = [(0, 0, 0), (EI, GJ, mass), (0, 0, 0)]
    exact = levy(pieces, ribs, (first, last), 1.1 * result.modes[-1].omega)[:4]
    assert_within_estimates(result, exact, 1e-5)


def test_lumped_elastic_edges_converge_at_second_order():
    edges = [{"spring": 300, "rotational_spring": 4}, {"support": "pinned", "rotational_spring": 9}]
    exact = levy([(1, 1)], [(0, 0, 0)], ((300, 4), (np.inf, 9)), 60)[:2]
    coarse, fine = (
        omegas_of(solve(unit_plate([*edges, "p", "p"]), intervals=n, modes=2)) / exact - 1
        for n in (20, 40)
    )
    assert coarse / fine == approx([4, 4], rel=0.05) and np.abs(fine).max() < 2e-3


def test_a_support_a_spring_and_a_mass_by_the_exact_receptance():
    places = [(0.31, 0.34), (0.75, 0.17), (0.58, 0.68)]
    kinds = [{"support": "pinned"}, {"spring": 500}, {"mass": 0.4}]
    attached = [{"x": x, "y": y, **kind} for (x, y), kind in zip(places, kinds, strict=True)]
    result = solve(unit_plate("pppp") | {"attachments": attached})

    def determinant(omega):
        own = np.diag([0, 1 / 500, -1 / (0.4 * omega**2)])
        return np.linalg.det(pinned_square_receptance(omega, places, 4000) + own)

    exact = [brentq(determinant, 0.9998 * w, 1.0002 * w, rtol=1e-9) for w in omegas_of(result)]
    assert_within_estimates(result, exact, 1e-4)


@pytest.mark.parametrize("seed", [1, 3, 30])
def test_untidy_plates_are_within_their_estimates_of_much_finer_ones(seed):
    omegas, estimates, finer, tolerance = finer_omegas(beamtab.load_case(random_plate(seed)))
    assert (np.abs(omegas / finer - 1) < estimates).all() and estimates.max() <= tolerance


def test_a_plate_on_four_close_bolts():
    bolts = [{"x": x, "y": y, "support": "pinned"} for x in (0.2, 0.5) for y in (4.8, 5.2)]
    result = solve(unit_plate("ffff", thickness=0.05, **STEEL) | {"attachments": bolts})
    assert [mode.hertz for mode in result.modes] == approx([0.3102, 0.5605, 1.6386], abs=5e-5)


def test_a_stepped_cantilever_and_the_true_error_of_lumped():
    case = unit_plate("cfff", thickness="0.08-0.05*step(x-3.1)", **STEEL)
    modes, exact = solve(case, intervals=40).modes, np.array([0.48807, 0.93190, 2.2286])
    assert [mode.converged_omega / (2 * np.pi) for mode in modes] == approx(exact, rel=2e-5)
    errors = np.array([mode.hertz for mode in modes]) / exact - 1
    assert [mode.error_estimate for mode in modes] == approx(np.abs(errors), abs=3e-5)


@pytest.mark.parametrize(
    ("edges", "points", "rigid"),
    [("ffff", 0, 3), ("pfff", 0, 1), ("ffff", 1, 2), ([{"rotational_spring": 1}, *"fff"], 0, 2)],
)
def test_rigid_body_modes_are_counted(edges, points, rigid):
    held = [{"x": 1, "y": 1, "support": "pinned"}] * points
    result = solve(unit_plate(edges) | {"attachments": held}, modes=1)
    assert result.rigid_body_modes == rigid and result.modes[0].omega > 1


def test_very_soft_springs_carry_a_rigid_plate():
    result = solve(unit_plate([{"spring": 1e-6}] * 4))
    assert omegas_of(result) == approx(np.sqrt([4e-6, 8e-6, 8e-6]), rel=1e-6)


def test_a_long_strip_with_no_poisson_effect_is_a_beam():
    result = solve(unit_plate("cfff", size=[40, 1], poisson=0, E=12e9), modes=2)
    assert_within_estimates(result, np.array([3.5160152685, 22.0344915647]) / 40**2, 1e-5)


def test_a_mode_that_the_iteration_missed_is_noticed_and_found():
    case = beamtab.load_case(unit_plate("pppp"))
    system = System(Space(Layout(case, case.plate, 4), 24))
    whole = spectrum.lowest(system, 5)
    lacking = spectrum.Spectrum(*(np.delete(each, 2, axis=0) for each in whole))
    found = spectrum.completed(system, lacking, 4)
    assert found.omega2[:4] ** 0.5 == approx(np.pi**2 * np.array([2, 5, 5, 8]))


def test_a_thick_plate_says_how_far_off_it_is():
    result = solve(unit_plate("pppp", thickness=1, **STEEL), modes=4)
    assert "mode 1 about 3.5 % too high, and mode 4 about 13 %" in result.warnings[0]
    mindlin = [mode.hertz / (1 + likely_error(result.case.plate, mode)) for mode in result.modes]
    assert mindlin == approx([45.91, 109.5, 109.5, 168.1], rel=5e-4)
    assert not solve(unit_plate("pppp", thickness=0.1, **STEEL), modes=4).warnings


@pytest.mark.parametrize("edges", ["cccc", "cfff"])
def test_the_likely_error_is_about_mindlins_with_other_edges(edges):
    result = solve(unit_plate(edges, thickness=0.05, E=10.92 / 0.05**3, density=20), modes=4)
    true = omegas_of(result) / mindlin_square(0.05, [edge == "c" for edge in edges])[:4] - 1
    ratios = [likely_error(result.case.plate, mode) for mode in result.modes] / true
    assert (ratios > 0.5).all() and (ratios < 1.5).all()


@pytest.mark.parametrize(
    ("change", "options", "method"),
    [
        ({}, {}, "converged"),
        ({"cells": [8, 8]}, {}, "lumped"),
        ({"model": "kirchhoff"}, {}, "lumped"),
        ({}, {"intervals": 8}, "lumped"),
        ({"cells": [8, 8]}, {"method": "converged"}, "converged"),
    ],
)
def test_a_grid_or_a_model_asks_for_lumped(change, options, method):
    assert solve(unit_plate("pppp", **change), modes=1, **options).method == method


SCATTERED = [{"x": k * 0.618 % 1, "y": k * 0.755 % 1, "mass": 1e-3} for k in range(1, 120)]
TOUCHING = [{"x": [0.2, 0.5], "y": [0.2, 0.5]}, {"x": [0.5, 0.7], "y": [0.5, 0.7]}]


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        (unit_plate("cccc", thickness="0.001*(1 + step(x + y - 1))"), "along x or y"),
        (unit_plate("cccc", cutouts=TOUCHING), "only at their corners"),
        (unit_plate("cccc") | {"attachments": SCATTERED}, "too large"),
    ],
)
def test_what_converged_cannot_take_is_refused_or_left_to_lumped(refusal, case, reason):
    assert reason in refusal(case, "--method", "converged")
    result = solve(case, modes=1)
    assert result.method == "lumped" and reason in result.warnings[-1]


@pytest.mark.parametrize(
    ("edge", "message"),
    [({}, "elastic edge"), ({"spring": -1}, "zero or more"), ({"spring": "3 N/m"}, "N/m")],
)
def test_an_elastic_edge_that_makes_no_sense_is_refused(refusal, edge, message):
    assert message in refusal(unit_plate([edge, *"ppp"]))


def test_the_report_has_panels_and_shapes(run, run_json, write):
    name = write(unit_plate([{"support": "pinned", "rotational_spring": 5}, *"ppp"]))
    assert "left pinned with rotational spring 5" in run("solve", name).stdout
    data = run_json("solve", name, "--all")
    assert [table["key"] for table in data["tables"]] == ["panels_x", "panels_y", "1", "2", "3"]
    assert np.shape(data["modes"][0]["deflection"]) == (41, 41)
    assert len(solve(name).plot().axes) == 3


def test_a_narrow_smooth_rib_does_as_much_for_its_width_as_a_wider_one():
    def ribbed(width):
        thickness = f"0.04*(1 + 2*exp(-((x - 4.37)/{width})^2))"
        edges = dict.fromkeys(("left", "right", "bottom", "top"), "pinned")
        plate = STEEL | {"thickness": thickness, "poisson": 0.3, "edges": edges}
        return solve({"plate": plate}, modes=1)

    plain = 2 * np.pi**2 / 100 * 0.04 * np.sqrt(2e11 / (12 * 0.91 * 8000))
    narrow, wider = ribbed(0.01), ribbed(0.05)
    assert narrow.omega - plain == approx((wider.omega - plain) / 5, rel=0.1)
    assert narrow.total_mass == approx(32_000 * (1 + 0.002 * np.sqrt(np.pi)), rel=1e-4)
