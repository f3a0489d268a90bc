"""Mode shapes as ElastoDyn takes them:  y = a₂s² + … + a₆s⁶, with the coefficients summing to 1.

ElastoDyn takes stiffness from the curvature, which a fit to the deflection gets badly wrong. So
the coefficients are Ritz's: those that make the frequency stationary on these five terms.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.ends import End
from beamtab.model.errors import InputError
from beamtab.model.features import nonzero
from beamtab.model.mode import AT_REST, Mode
from beamtab.model.motions import DIRECTIONS
from beamtab.studies.polynomial_terms import TERMS, Terms

PLANES = ("flap", "edge")
_PLACES = np.linspace(0, 1, 201)


class PolynomialFit(NamedTuple):
    coefficients: Floats
    #: The largest misfit along the span, as a share of the largest deflection.
    error: float
    #: The frequency that the polynomial implies, and the continuous beam's.
    implied_hertz: float
    true_hertz: float

    @property
    def error_percent(self) -> float:
        return 100 * (self.implied_hertz / self.true_hertz - 1)


def elastodyn_fits(case: Case) -> list[PolynomialFit | None]:
    """One for each mode; None for a mode of torsion or stretch."""
    modes = true_modes(case).modes
    found: dict[int, PolynomialFit | None] = {}
    for plane in PLANES:
        if own := in_plane(modes, plane):
            fits = plane_fits(Terms(case, DIRECTIONS[plane]), own)
            found |= {mode.number: fit for mode, fit in zip(own, fits, strict=True)}
    still = [number for number, fit in found.items() if not fit]
    if still and case.motion != "spatial":
        raise InputError(
            f"the tip is at rest in mode {still[0]}, so no such polynomial fits it. "
            "Ask for fewer modes.",
            place=case.source.name,
        )
    return [found.get(mode.number) for mode in modes]


def true_modes(case: Case) -> Result:
    """The converged ones, closely sampled."""
    base = {held.motion for held in case.restraints if held.x == 0}
    floats = any(not item.x and (item.stiffness_matrix or item.mass) for item in case.attachments)
    stands = base >= {"deflection", "slope"} or nonzero(case.beam.foundation) or floats
    straight = case.motion in ("bending", "spatial") and not (case.plate or case.axis)
    if not (straight and stands and case.tip is End.FREE) or case.hinges:
        raise InputError(
            "ElastoDyn's shapes are those of a straight cantilever in bending, clamped or on a "
            "flexible base. Change the case, or leave out --elastodyn.",
            place=case.source.place(("ends",)),
        )
    return solve(replace(case, method="converged", stations=case.length * _PLACES, normalise="tip"))


def in_plane(modes: Sequence[Mode], plane: str) -> list[Mode]:
    return [mode for mode in modes if (mode.label or "flap").startswith(plane)]


def plane_fits(terms: Terms, modes: Sequence[Mode]) -> list[PolynomialFit | None]:
    """For the lowest modes of one direction. None where the bending leaves the tip at rest."""
    roots, fits = terms.ritz(), list[PolynomialFit | None]()
    for index, mode in enumerate(modes):
        if index < len(roots):
            coefficients, omega = roots[index].coefficients, roots[index].omega
        else:
            # Five terms have no such mode. All that is left is to follow its deflection.
            coefficients = np.linalg.lstsq(_deflections(terms), _bent(terms, mode))[0].astype(float)
            omega = terms.quotient(coefficients)
        tip, whole = abs(coefficients.sum()), np.abs(coefficients).max()
        moved = np.abs(mode.deflection if terms.motion == DIRECTIONS["flap"] else mode.edge).max()
        if tip <= 1e-12 * whole or abs(_bent(terms, mode)[-1]) <= AT_REST * moved:
            fits.append(None)
        else:
            fits.append(judged(terms, mode, coefficients / coefficients.sum(), omega))
    return fits


def judged(terms: Terms, mode: Mode, coefficients: Floats, omega: float) -> PolynomialFit:
    """Both shapes are scaled to 1 at the tip, if they move there."""
    made, true = (
        shape / (shape[-1] or 1.0)
        for shape in (_deflections(terms) @ coefficients, _bent(terms, mode))
    )
    misfit = float(np.abs(made - true).max() / np.abs(true).max())
    return PolynomialFit(coefficients, misfit, omega / math.tau, mode.hertz)


def _deflections(terms: Terms) -> Floats:
    """A column for each term."""
    return np.asarray(terms.motions(_PLACES)[terms.motion, :TERMS].T)


def _bent(terms: Terms, mode: Mode) -> Floats:
    """The deflection, less that which the base's deflection and slope bring."""
    flap = terms.motion == DIRECTIONS["flap"]
    shape, slope = (mode.deflection, mode.slope) if flap else (mode.edge, mode.edge_slope)
    # The slope at a clamped root is shear, which is the beam's own.
    tilt = 0.0 if terms.case.root is End.CLAMPED else slope[0]
    return np.asarray(shape - shape[0] - tilt * mode.x)
