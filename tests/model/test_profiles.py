"""Properties along the beam."""

import numpy as np
import pytest
from helpers import omegas, uniform
from pytest import approx

from beamtab import Profile


@pytest.mark.parametrize(
    ("formula", "steps"),
    [
        ("2 - step(x - 3.33)", [0.333]),
        ("2 - step(L/2 - x)", [0.5]),
        ("1 + step(x - 3) - step(x - 3.0001)", [0.3, 0.30001]),
        ("1 + step((x - 2) * (x - 7))", [0.2, 0.7]),
        ("1 + (x - 4) * step(x - 4)", []),
        ("1 + step(x - L) + step(-x) + step(1)", []),
    ],
)
def test_step_in_a_formula_marks_a_step(load, formula, steps):
    stiffness = load({"length": 10, "beam": {"EI": formula, "mass": 1}}).beam.EI
    assert stiffness.steps == approx(steps, abs=1e-14)
    assert len(stiffness.knots) <= 4
    sides = [stiffness(stiffness.steps, side) for side in ("left", "right")]
    assert np.abs(sides[0] - sides[1]) == approx(np.ones(len(steps)))


@pytest.mark.parametrize("place", [3.33, 4])
@pytest.mark.parametrize(
    "method", ["converged", "equivalent-load", "summation", "differences", "lumped"]
)
def test_a_formula_with_a_step_is_the_table_with_that_step(load, method, place):
    table = {"x": [0, place, place, 10], "value": [2e6, 2e6, 2e5, 2e5]}
    by_table, by_formula = (
        omegas(load({"length": 10, "beam": {"EI": EI, "mass": 50}}), method=method)
        for EI in (table, f"2e6*(1-0.9*step(x-{place}))")
    )
    assert by_formula == approx(by_table, rel=1e-9)


def test_a_function_may_name_its_steps():
    function = Profile.function(lambda s: np.where(s < 0.3, 4, 1), steps=[0.3])
    table = Profile.table([0, 0.3, 0.3, 1], [4, 4, 1, 1])
    found, expected = (
        omegas(uniform(beam={"EI": p}), method="converged") for p in (function, table)
    )
    assert found == approx(expected, rel=1e-10)
