"""The hand method of TN 1522, against the paper, closed forms and the converged answer."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import (
    BENCHMARK,
    CANTILEVER,
    END_PAIRS,
    ROOT,
    benchmark,
    keeps_order,
    omegas,
    rigid_count,
    roots,
    uniform,
    uniform_omegas,
)
from pytest import approx

from beamtab import InputError, Profile, load_case, solve
from beamtab.methods.tn1522 import iteration, quadrature

#: ω² by the method at ten intervals, and exact, from an independent computation.
EXAMPLES = {
    1: (5.47399, 5.46185909),
    2: (5056.10, 4975.14414),
    3: (485.625, 485.518819),
    4: (3809.43, 3806.54627),
    5: (11.6330, 11.6325156),
    6: (11.2650, 11.2645814),
    7: (51.6558, 51.6439954),
    8: (5.93603, 5.93597650),
    9: (70.9664, 70.9647458),
}
ORDERS = [("equivalent-load", 4), ("summation", 2)]


def example(number):
    return load_case(ROOT / "cases" / f"example-{number}.yaml")


def column(result, key):
    return next(c for table in result.tables for c in table.own if c.key == key)


@pytest.mark.parametrize("number", EXAMPLES)
@pytest.mark.parametrize("steered", [True, False])
def test_the_papers_examples_converge_with_or_without_its_guesses(number, steered):
    case = example(number)
    if not steered:
        case = replace(case, start={}, assumed_omega2={}, zero_slope=None)
    result = solve(case)
    assert result.converged and not result.warnings
    assert result.modes[-1].omega ** 2 == approx(EXAMPLES[number][0], rel=2e-4)
    assert result.modes[-1].converged_omega ** 2 == approx(EXAMPLES[number][1], rel=5e-9)


def test_table_1_is_in_the_papers_scaling():
    by_summation = solve(example(1), method="summation")
    assert by_summation.modes[0].omega ** 2 == approx(5.46076, rel=2e-6)
    assert column(by_summation, "1.1.Y").values[-1] == approx(173.8, abs=0.06)
    assert column(by_summation, "1.1.Y").factor.label == "λ⁴/E"
    assert column(solve(example(1)), "1.1.Y").values[-1] == approx(24984, abs=0.6)


def test_iterations_stops_where_the_paper_does_and_says_so():
    result = solve(replace(example(2), iterations=1))
    assert [table.key for table in result.tables] == ["beam", "1.0", "1.1", "1"]
    assert result.modes[0].twist[5] == approx(0.386, abs=1e-3)
    assert "stopped after iteration 1" in result.warnings[0]


def test_a_mounted_mass_takes_part_in_the_sweep():
    squares = omegas(example(6), modes=3, intervals=40) ** 2
    assert squares == approx([11.2645814, 133.475155, 457.329493], rel=1e-5)


@pytest.mark.parametrize(("root", "tip"), END_PAIRS)
@pytest.mark.parametrize(("method", "order"), ORDERS)
def test_every_pair_of_ends_converges_at_the_methods_order(root, tip, method, order):
    case, exact = uniform(root, tip), uniform_omegas(root, tip)
    assert solve(case, method=method).rigid_body_modes == rigid_count(root, tip)
    assert keeps_order(case, exact, method, order, worst_at_40=0.3 / 5**order)


@pytest.mark.parametrize(("root", "tip"), END_PAIRS)
def test_torsion_converges_at_second_order_for_every_pair_of_ends(root, tip):
    held = sum(end in ("clamped", "pinned") for end in (root, tip))
    exact = np.pi * (np.arange(1, 4) - 0.5 * (held == 1))
    case = uniform(root, tip, motion="torsion")
    assert solve(case).rigid_body_modes == (held == 0)
    assert keeps_order(case, exact, "summation", 2)


@pytest.mark.parametrize(("method", "order"), ORDERS)
def test_a_tip_mass_keeps_the_order(method, order):
    def equation(b):
        return (
            1 + np.cos(b) * np.cosh(b) + 2 * b * (np.cos(b) * np.sinh(b) - np.sin(b) * np.cosh(b))
        )

    case = uniform("clamped", "free", {"x": 1, "mass": 2})
    assert keeps_order(case, roots(equation, 3) ** 2, method, order)


STEP = {"EI": Profile.table([0, 0.4, 0.4, 1], [3, 3, 1, 1]), "mass": Profile.per_interval([2, 1])}
AWKWARD = {
    "steps": uniform(beam=STEP),
    "steps, free": uniform("free", "free", beam=STEP),
    "point mass": uniform("pinned", "pinned", {"x": 0.3, "mass": 2}),
    "rotary inertias": uniform(
        "free", "free", *({"x": x, "mass": 0.3, "rotary_inertia": 0.01} for x in (0, 0.6, 1))
    ),
    "springs": uniform(
        "free",
        "free",
        {"x": 0, "spring": 40, "rotational_spring": 3},
        {"x": 0.5, "rotational_spring": 5},
        {"x": 1, "spring": 300, "rotational_spring": 2, "rotary_inertia": 0.02},
    ),
    "pivot and mount": uniform(
        "free", "free", {"x": 0.3, "support": "pinned"}, {"x": 0.8, "mass": 0.4, "mount": 90}
    ),
    "overhung supports": uniform(
        "free", "free", {"x": 0.2, "support": "pinned"}, {"x": 0.7, "support": "pinned"}
    ),
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize(("method", "order"), ORDERS)
def test_steps_and_attachments_on_stations_keep_the_order(name, method, order):
    exact = omegas(AWKWARD[name], method="converged")
    assert keeps_order(AWKWARD[name], exact, method, order)


def test_torsion_with_a_step_a_disc_and_springs_keeps_the_order():
    case = uniform(
        "free",
        "free",
        {"x": 0, "torsional_spring": 2},
        {"x": 0.7, "polar_inertia": 0.5, "torsional_spring": 4},
        motion="torsion",
        beam={"GJ": STEP["EI"], "polar_inertia": STEP["mass"]},
    )
    assert keeps_order(case, omegas(case, method="converged"), "summation", 2)


def test_a_mass_between_stations_is_shared_as_by_a_simple_beam():
    between = uniform("clamped", "free", {"x": 0.63, "mass": 1})
    shared = uniform("clamped", "free", {"x": 0.6, "mass": 0.7}, {"x": 0.7, "mass": 0.3})
    assert omegas(between, intervals=10) == approx(omegas(shared, intervals=10), rel=1e-9)


def test_things_between_stations_converge():
    case = uniform(
        "pinned",
        "free",
        {"x": 0.613, "support": "pinned"},
        {"x": 0.277, "mass": 0.2, "mount": 400, "spring": 50},
        {"x": 0.871, "rotary_inertia": 0.001, "rotational_spring": 0.5},
    )
    assert omegas(case, intervals=320) == approx(omegas(case, method="converged"), rel=3e-4)


def test_two_spans():
    case = uniform("pinned", "pinned", {"x": 1, "support": "pinned"}, length=2)
    exact = [9.86960440109, 15.418205717, 39.4784176044, 49.9648620318]
    assert omegas(case, modes=4, intervals=60) == approx(exact, rel=2e-5)


def test_half_spans_together_make_the_whole_beam():
    halves = [
        omegas(uniform(end, length=0.5), intervals=40, modes=2)
        for end in ("symmetric", "antisymmetric")
    ]
    assert np.sort(np.concatenate(halves)) == approx(uniform_omegas("free", "free", 4), rel=2e-5)


@pytest.mark.parametrize("ratio", [1e-2, 1e-6, 1e-10])
def test_a_tuned_mass_splits_a_mode_in_two(ratio):
    # Den Hartog: the tip carries a quarter of the beam's mass in any mode.
    tuned = {"x": 1, "mass": ratio / 4, "mount": ratio / 4 * CANTILEVER[0] ** 2}
    low, high, third = omegas(uniform("clamped", "free", tuned), intervals=80)
    assert (high - low) / CANTILEVER[0] == approx(np.sqrt(ratio), rel=0.01)
    assert third == approx(CANTILEVER[1], rel=1e-3)


@pytest.mark.parametrize("stiffness", [1e3, 1e7, 1e15])
def test_close_and_repeated_modes_converge(stiffness):
    middle = {"x": 1, "support": "pinned", "rotational_spring": stiffness}
    found = omegas(uniform("free", "free", middle, length=2), modes=4, intervals=40)
    assert found == approx(np.repeat(CANTILEVER[:2], 2), rel=5 / stiffness + 1e-4)


@pytest.mark.parametrize("iterations", [None, 2])
@pytest.mark.parametrize(
    "start", [{1: np.sin(np.linspace(0, 2 * np.pi, 11))}, {2: np.sin(np.linspace(0, np.pi, 11))}]
)
def test_a_start_orthogonal_to_a_mode_does_not_skip_it(start, iterations):
    result = solve(uniform("pinned", "pinned", start=start, iterations=iterations))
    assert [mode.omega for mode in result.modes] == approx(
        uniform_omegas("pinned", "pinned"), rel=0.01
    )
    assert "was replaced" in result.warnings[0]


def test_a_mass_mounted_at_a_support_vibrates_alone():
    result = solve(uniform("pinned", "pinned", {"x": 0, "mass": 1, "mount": 4}))
    assert result.modes[0].omega == approx(2)
    assert result.modes[0].deflection == approx(np.zeros(11), abs=1e-9)


def test_a_shape_whose_tip_rests_has_its_peak_nearest_the_root_at_plus_one():
    shape = solve(uniform("pinned", "pinned"), intervals=12).modes[1].deflection
    assert shape == approx(np.sin(np.linspace(0, 2 * np.pi, 13)), abs=1e-6)


@pytest.mark.parametrize("intervals", range(2, 18))
def test_the_area_rule_is_exact_for_a_cubic_at_any_count(intervals):
    x = np.arange(intervals + 1)
    assert quadrature.area_rule(intervals) @ x**3 == approx(intervals**4 / 4)


def test_the_three_frequency_formulas_agree():
    result = solve(AWKWARD["springs"], intervals=40, modes=1)
    for equation in (11, 12, 13):
        last = column(result, f"1.convergence.eq{equation}").values[-1]
        assert last == approx(result.modes[0].converged_omega ** 2, rel=1e-5)


def test_too_few_stations_is_said_plainly():
    with pytest.raises(InputError, match="too few stations for mode 4"):
        solve(uniform("pinned", "pinned"), intervals=4, modes=5)
    assert "too few stations" in solve(uniform(), intervals=6, modes=5).warnings[0]
    supports = ({"x": x, "support": "pinned"} for x in (0.52, 0.54, 0.56))
    with pytest.raises(InputError, match="too close"):
        solve(uniform("clamped", "free", *supports), intervals=10)


def test_no_convergence_is_said_plainly(monkeypatch, run):
    monkeypatch.setattr(iteration, "LOOSEST", 0.0)
    result = run("solve", "example-1", status=1)
    assert "did not converge" in result.stderr and "NOT CONVERGED" in result.stdout


def test_the_nrel_tower_at_40_intervals():
    mass = [
        5590.87,
        5232.43,
        4885.76,
        4550.87,
        4227.75,
        3916.41,
        3616.83,
        3329.03,
        3053.01,
        2788.75,
        2536.27,
    ]
    stiffness = [
        614.343,
        534.821,
        463.267,
        399.131,
        341.883,
        291.011,
        246.027,
        206.457,
        171.851,
        141.776,
        115.82,
    ]
    case = uniform(length=87.6, beam={"EI": 1e9 * np.array(stiffness), "mass": mass})
    exact = [5.601133535, 27.48925321, 71.58432971]
    assert omegas(case, intervals=40) == approx(exact, rel=1e-3)
    assert omegas(case, method="converged") == approx(exact, rel=1e-9)


def test_ten_thousand_intervals():
    assert omegas(benchmark(), intervals=10_000) == approx(BENCHMARK[:3], rel=1e-9)
    ends = "clamped", "clamped"
    assert omegas(uniform(*ends), intervals=10_000) == approx(uniform_omegas(*ends), rel=1e-8)


def test_every_cells_arithmetic_gives_its_value():
    from beamtab.checking.audit import Verdict, Written, audit
    from beamtab.worksheet.rules import Cell
    from beamtab.worksheet.table import columns_of

    for case in [*AWKWARD.values(), example(2), example(6), example(7)]:
        columns = columns_of(solve(replace(case, iterations=2), modes=2).tables)
        cells = [Cell(c, row) for c in columns for row in range(len(c.rows))]
        for finding in audit(columns, [Written(cell, cell.value, 1e-7) for cell in cells]):
            assert finding.verdict is Verdict.RIGHT
            assert finding.redone == approx(finding.written.value, rel=1e-6, abs=1e-7)


def test_a_whole_free_free_beam_is_close_at_ten_intervals():
    found = omegas(uniform("free", "free"), method="equivalent-load", intervals=10)
    assert found == approx(uniform_omegas("free", "free"), rel=1e-3)


def test_a_poor_result_names_the_intervals_that_suit():
    discs = {"x": 0.075, "polar_inertia": 100}, {"x": 0.925, "polar_inertia": 250}
    case = uniform("free", "free", *discs, motion="torsion")
    assert "multiple of 40 intervals" in solve(case, intervals=10).warnings[-1]
    assert solve(case, intervals=40).warnings == []


def test_close_modes_draw_a_warning():
    case = uniform("clamped", "free", {"x": 1, "mass": 1e-5, "mount": 1e-5 * 22.03**2})
    assert "modes 2 and 3 are only" in solve(case, intervals=6).warnings[0]
    assert solve(case, intervals=40).warnings == []
