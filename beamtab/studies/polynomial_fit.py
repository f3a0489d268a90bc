"""Mode shapes as ElastoDyn takes them:  y = a₂s² + … + a₆s⁶, with the coefficients summing to 1."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.solve import solve
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.ends import End
from beamtab.model.errors import InputError

POWERS = np.arange(2, 7)


class PolynomialFit(NamedTuple):
    coefficients: Floats
    #: The largest misfit along the span, as a share of the largest deflection.
    error: float


def elastodyn_fits(case: Case) -> list[PolynomialFit]:
    """Least-squares fits to the converged shapes."""
    if (
        case.motion != "bending"
        or case.plate
        or case.axis
        or (case.root, case.tip) != (End.CLAMPED, End.FREE)
    ):
        raise InputError(
            "ElastoDyn's shapes are those of a cantilever in bending. Change the case, "
            "or leave out --elastodyn.",
            place=case.source.place(("ends",)),
        )
    s = np.linspace(0, 1, 201)
    terms = s[:, None] ** POWERS
    fits = []
    for mode in solve(
        replace(case, method="converged", stations=case.length * s, normalise="tip")
    ).modes:
        if abs(mode.deflection[-1] - 1) > 1e-9:
            raise InputError(
                f"the tip is at rest in mode {mode.number}, so no such polynomial fits it. "
                "Ask for fewer modes.",
                place=case.source.name,
            )
        # The last coefficient is whatever makes the sum 1.
        rest = np.linalg.lstsq(terms[:, :-1] - terms[:, -1:], mode.deflection - terms[:, -1])[0]
        coefficients = np.append(rest, 1 - rest.sum())
        misfit = np.abs(terms @ coefficients - mode.deflection).max()
        fits.append(PolynomialFit(coefficients, float(misfit / np.abs(mode.deflection).max())))
    return fits
