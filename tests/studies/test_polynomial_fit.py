import numpy as np
import pytest
from helpers import CANTILEVER, UNIFORM, roots
from scipy.linalg import eigh

import beamtab


def test_a_flexible_base_is_taken_out_of_the_elastodyn_shape():
    spring, rotational_spring = 200, 10

    def terms(b, x, order):
        """That derivative of cos, sin, cosh and sinh."""
        angle, (even, odd) = b * x + order * np.pi / 2, (np.cosh(b * x), np.sinh(b * x))
        hyperbolic = [odd, even] if order % 2 else [even, odd]
        return b**order * np.array([np.cos(angle), np.sin(angle), *hyperbolic])

    def conditions(b):
        shear = terms(b, 0, 3) + spring * terms(b, 0, 0)
        moment = terms(b, 0, 2) - rotational_spring * terms(b, 0, 1)
        return np.array([shear, moment, terms(b, 1, 2), terms(b, 1, 3)])

    [b], x = roots(lambda b: np.linalg.det(conditions(b)), 1), np.linspace(0, 1, 11)
    amounts = np.linalg.svd(conditions(b))[2][-1]
    bent = amounts @ terms(b, x, 0) - amounts @ terms(b, 0, 0) - x * (amounts @ terms(b, 0, 1))
    base = {"x": 0, "spring": spring, "rotational_spring": rotational_spring}
    case = {"length": 1, "beam": {"EI": 1, "mass": 1}, "ends": {"root": "free"}}
    fit = beamtab.solve(case | {"attachments": [base]}).elastodyn[0]
    assert x[:, None] ** range(2, 7) @ fit.coefficients == pytest.approx(bent / bent[-1], abs=1e-4)


def test_a_beam_that_could_fall_over_has_no_elastodyn_shape(refusal):
    case = "length: 1\nbeam: {EI: 1, mass: 1}\nends: {root: pinned}\n"
    assert "flexible base" in refusal(case, "--elastodyn")


S, WEIGHTS = (np.polynomial.legendre.leggauss(30) + np.array([[1], [0]])) / 2


def matrices(stiffness, mass, tension=0 * S):
    """On the five terms, for a beam of unit length."""
    terms = [np.polynomial.Polynomial.basis(power) for power in range(2, 7)]
    y, slope, curvature = (np.array([t.deriv(n)(S) for t in terms]) for n in range(3))
    strain = (curvature * stiffness * WEIGHTS) @ curvature.T + (slope * tension * WEIGHTS) @ slope.T
    return strain, (y * mass * WEIGHTS) @ y.T


def test_the_coefficients_are_ritzs_for_a_spinning_blade_with_a_tip_mass():
    beam = {"EI": "(1 - 0.9*x)**4", "mass": "1 - x/2"}
    spin, tip = {"speed": 2}, [{"x": 1, "mass": 0.1}]
    result = beamtab.solve({"length": 1, "beam": beam, "rotation": spin, "attachments": tip})
    tension = 4 * ((1 - S**2) / 2 - (1 - S**3) / 6 + 0.1)
    strain, kinetic = matrices((1 - 0.9 * S) ** 4, 1 - S / 2, tension)
    omega2, vectors = eigh(strain, kinetic + 0.1)
    for fit, root, vector in zip(result.elastodyn, omega2, vectors.T, strict=False):
        assert fit.coefficients == pytest.approx(vector / vector.sum(), rel=1e-6)
        assert fit.implied_hertz == pytest.approx(root**0.5 / 2 / np.pi)
        assert fit.implied_hertz > fit.true_hertz


@pytest.mark.parametrize(
    "more",
    [
        {"attachments": [{"x": 1, "mass": 2, "rotary_inertia": 0.1, "overhang": 0.1}]},
        {"attachments": [{"x": 1, "mass": 0.3, "mount": 2}]},
        {"attachments": [{"x": 0.6, "spring": 5, "rotational_spring": 0.1}]},
        {"attachments": [{"x": 0.8, "mass": 0.1}], "self_weight": "standing", "g": 3},
        {"rotation": {"speed": 3, "hub_radius": 0.2, "plane": "lag"}, "axial_force": 1},
        {"ends": {"root": "pinned"}, "attachments": [{"x": 0, "rotational_spring": 10}]},
    ],
)
def test_five_terms_give_the_first_frequency_of_a_smooth_beam_from_above(more):
    fit = beamtab.solve({"length": 1, "beam": {"EI": 1, "mass": 1}} | more).elastodyn[0]
    assert 0 <= fit.error_percent < 0.02


def test_each_bending_mode_in_space_has_the_polynomial_of_its_plane():
    beam = {"EI": 1, "EI_edge": [9, 2], "GJ": 0.4, "mass": 1, "polar_inertia": 0.01}
    result = beamtab.solve({"length": 1, "beam": beam, "motion": "spatial", "modes": 4})
    fits = {mode.label: fit for mode, fit in zip(result.modes, result.elastodyn, strict=True)}
    vector = eigh(*matrices(9 - 7 * S, 1))[1][:, 0]
    assert fits["edge 1"].coefficients == pytest.approx(vector / vector.sum(), rel=1e-6)
    assert fits["flap 2"].implied_hertz == pytest.approx(CANTILEVER[1] / 2 / np.pi, rel=1e-4)
    assert fits["torsion 1"] is None


def test_modes_past_the_fifth_still_get_coefficients(run_json, write):
    modes = run_json("solve", write(UNIFORM), "--elastodyn", "--modes", 7, "--summary")["modes"]
    assert [sum(mode["elastodyn"]["coefficients"]) for mode in modes] == pytest.approx([1] * 7)
    assert modes[-1]["elastodyn"]["error"] > 0.3
