"""Tables whose compliance changes between rows far more than their columns show."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from references.frame_elements import frequencies
from scipy.integrate import quad_vec

import beamtab

X = np.linspace(0, 1, 21)
ZIGZAG, JUMP = np.arange(21) % 2, 1.0 * (X > 0.3)


def table(values):
    return {"x": X, "value": np.asarray(values)}


def coupled(coupling):
    matrix = np.diag([1e3, 1e9, 1e9, 1, 1, 50.0])
    matrix[3, 4] = matrix[4, 3] = coupling
    return matrix


def turned(angle):
    along = np.array([np.cos(angle), np.sin(angle)])
    return np.outer(along, along) * 0.99 + 0.01 * np.eye(2)


#: The beam; its compliance in bending, from a column's value; that column; its compliance in shear.
ROUGH = {
    "a coupling near its limit": (
        {"stiffness_matrix": table([coupled(c) for c in 0.99 * ZIGZAG])},
        lambda c: np.array([[1 / (1 - c * c)]]),
        0.99 * ZIGZAG,
        1e-9,
    ),
    "E that rises as I falls": (
        {"E": table(1 + 9 * ZIGZAG), "I": table(10 - 9 * ZIGZAG), "EI_edge": 1e3, "GJ": 1},
        lambda t: np.array([[1 / ((1 + 9 * t) * (10 - 9 * t))]]),
        ZIGZAG,
        0,
    ),
    "a turn between two rows": (
        {"EI": 1, "EI_edge": 100, "pretwist": table(6 * JUMP)},
        turned,
        6 * JUMP,
        0,
    ),
}


@pytest.mark.parametrize("name", ROUGH)
def test_a_tip_mass_on_a_weightless_beam_has_the_frequency_of_its_flexibility(name):
    beam, compliance, column, shear = ROUGH[name]
    flexibility = sum(
        quad_vec(lambda x: (1 - x) ** 2 * compliance(np.interp(x, X, column)), a, b, 0, 1e-13)[0]
        for a, b in pairwise(X)
    )
    case = {"motion": "spatial", "length": 1, "beam": beam | {"mass": 0}}
    (mode,) = beamtab.solve(case | {"attachments": [{"x": 1, "mass": 1}]}, modes=1).modes
    assert mode.error_estimate < 1e-9
    exact = (np.linalg.eigvalsh(flexibility)[-1] + shear) ** -0.5
    assert mode.omega == approx(exact, rel=mode.error_estimate + 1e-13, abs=0)


def test_rows_on_the_lines_of_a_wild_offset_change_nothing():
    def solved(x):
        columns = {"mass": 0.01 + ZIGZAG, "cg_offset": 0.1 - 0.2 * ZIGZAG}
        beam = {key: {"x": x, "value": np.interp(x, X, v)} for key, v in columns.items()}
        case = {"motion": "spatial", "length": 1, "beam": beam | {"EI": 1, "GJ": 1}}
        return beamtab.solve(case, modes=6).modes

    for mode, finer in zip(solved(X), solved(np.linspace(0, 1, 161)), strict=True):
        allowed = max(mode.error_estimate, finer.error_estimate)
        assert mode.omega == approx(finer.omega, rel=allowed, abs=0)


@pytest.mark.parametrize("seed", range(4))
def test_the_estimate_of_a_steep_blade_bounds_its_error(seed):
    rng = np.random.default_rng(seed)
    falls = {"EI": (1, 7), "EI_edge": (2, 5), "GJ": (0.3, 7), "EA": (3e3, 4), "mass": (1, 3)}
    falls |= {"polar_inertia": (1e-3, 5), "pretwist": (0.3, 3)}
    beam = {
        key: {"x": X.tolist(), "value": (size * np.exp(rng.normal(-fall * X, 0.03))).tolist()}
        for key, (size, fall) in falls.items()
    }
    case = {"motion": "spatial", "length": 1, "beam": beam, "rotation": {"speed": 1}}
    case["attachments"] = [{"x": 0.6, "spring": 3, "mass": 0.02}] if seed % 2 else []
    # Both are upper bounds, so any excess over the element model is an error.
    for mode, exact in zip(beamtab.solve(case, modes=8).modes, frequencies(case, 8), strict=True):
        assert -1e-8 < mode.omega / exact - 1 < mode.error_estimate < 1e-8


@pytest.mark.parametrize(("key", "factor", "row"), [("mass", 3e4, 17), ("EI", 1e-4, 33)])
def test_waves_that_crowd_into_a_few_rows_are_followed(key, factor, row):
    x, fine = np.linspace(0, 1, 35), np.linspace(0, 1, 34 * 12 + 1)
    columns = {"EI": 1 + 0.03 * np.cos(90 * x), "mass": 1 + 0.03 * np.sin(70 * x)}
    columns[key][row : row + 2] *= factor

    def solved(at):
        beam = {name: {"x": at, "value": np.interp(at, x, v)} for name, v in columns.items()}
        return beamtab.solve({"length": 1, "beam": beam}, method="converged", modes=6).modes

    for mode, finer in zip(solved(x), solved(fine), strict=True):
        allowed = max(mode.error_estimate, finer.error_estimate)
        assert mode.omega == approx(finer.omega, rel=allowed, abs=0)
        assert allowed < 1e-9


@pytest.mark.parametrize("force", [-0.95, 20])
def test_the_estimate_allows_for_a_force_that_rivals_the_shear_stiffness(force):
    x = np.linspace(0, 1, 40)
    columns = {
        "EI": 1e3 + 0 * x,
        "kGA": 1.01 + 0.01 * np.cos(90 * x),
        "mass": 1 + np.sin(70 * x) / 5,
    }
    beam = {name: {"x": x.tolist(), "value": v.tolist()} for name, v in columns.items()}
    case = {"length": 1, "beam": beam, "axial_force": force}
    found = beamtab.solve(case, method="converged", modes=4).modes
    # A weightless speck on every row makes each a panel of its own, with no kink in it.
    specks = [{"x": at, "mass": 1e-30} for at in x[1:-1].tolist()]
    exact = beamtab.solve(case | {"attachments": specks}, method="converged", modes=4).omega
    for mode, omega in zip(found, exact, strict=True):
        assert mode.omega == approx(omega, rel=mode.error_estimate, abs=0)
