"""Mode shapes as ElastoDyn takes them:  y = a₂s² + … + a₆s⁶, with the coefficients summing to 1."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.solve import solve
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.ends import End
from beamtab.model.errors import InputError
from beamtab.model.features import nonzero
from beamtab.model.mode import AT_REST

POWERS = np.arange(2, 7)


class PolynomialFit(NamedTuple):
    coefficients: Floats
    #: The largest misfit along the span, as a share of the largest deflection.
    error: float


def elastodyn_fits(case: Case) -> list[PolynomialFit]:
    """Least-squares fits to the converged shapes, less the deflection and slope of the base."""
    base = {held.motion for held in case.restraints if held.x == 0}
    straight = case.motion == "bending" and not (case.plate or case.axis)
    stands = base == {"deflection", "slope"} or nonzero(case.beam.foundation)
    if not (straight and stands and case.tip is End.FREE):
        raise InputError(
            "ElastoDyn's shapes are those of a cantilever in bending, clamped or on a flexible "
            "base. Change the case, or leave out --elastodyn.",
            place=case.source.place(("ends",)),
        )
    s = np.linspace(0, 1, 201)
    terms = s[:, None] ** POWERS
    fits = []
    for mode in solve(
        replace(case, method="converged", stations=case.length * s, normalise="tip")
    ).modes:
        shape = mode.deflection
        if case.root is not End.CLAMPED:
            shape = shape - shape[0] - mode.slope[0] * mode.x
        if abs(shape[-1]) <= AT_REST * np.abs(mode.deflection).max():
            raise InputError(
                f"the tip is at rest in mode {mode.number}, so no such polynomial fits it. "
                "Ask for fewer modes.",
                place=case.source.name,
            )
        shape = shape / shape[-1]
        # The last coefficient is whatever makes the sum 1.
        rest = np.linalg.lstsq(terms[:, :-1] - terms[:, -1:], shape - terms[:, -1])[0]
        coefficients = np.append(rest, 1 - rest.sum())
        misfit = np.abs(terms @ coefficients - shape).max()
        fits.append(PolynomialFit(coefficients, float(misfit / np.abs(shape).max())))
    return fits
