import numpy as np
import pytest
from helpers import roots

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
