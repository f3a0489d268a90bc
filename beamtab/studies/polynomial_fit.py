"""Mode shapes as ElastoDyn takes them:  y = a₂s² + … + a₆s⁶, with the coefficients summing to 1.

ElastoDyn takes stiffness from the curvature, which a fit to the deflection gets badly wrong. So
the coefficients are Ritz's: those that make the frequency stationary on these five terms.

ElastoDyn also keeps the terms that couple its shapes. So the frequency that a polynomial implies
is its root when it moves together with the base, the polynomials of all lower modes, and those
that ElastoDyn has for the other direction.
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
from beamtab.model.errors import InputError, dotted
from beamtab.model.features import complex_key, nonzero
from beamtab.model.mode import AT_REST, Mode
from beamtab.model.motions import DIRECTIONS
from beamtab.studies.polynomial_terms import PLANES, Root, Terms

#: With less of its strain energy than this in bending, a mode is the platform's.
_LEAST_BENDING = 0.1
#: How many shapes ElastoDyn gives a blade.
_SHAPES = {"flap": 2, "edge": 1}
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
    """One for each mode; in space, None for a mode of torsion, of stretch or of a platform."""
    modes = true_modes(case).modes
    found = fits_of(Terms(case), modes)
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
    straight = case.motion in ("bending", "spatial") and not (case.surface or case.axis)
    if not (straight and stands and case.tip is End.FREE) or case.hinges:
        raise InputError(
            "ElastoDyn's shapes are those of a straight cantilever in bending, clamped or on a "
            "flexible base. Change the case, or leave out --elastodyn.",
            place=case.source.place(("ends",)),
        )
    if key := complex_key(case):
        raise InputError(
            f"ElastoDyn's shapes are real, and {dotted(key)} makes the modes complex. Remove it.",
            place=case.source.place(key),
        )
    return solve(replace(case, method="converged", stations=case.length * _PLACES, normalise="tip"))


def plane_of(mode: Mode) -> str:
    return (mode.label or "flap").split()[0]


def across(plane: str) -> str:
    return PLANES[plane == "flap"]


def platform_modes(roots: Sequence[Root]) -> int:
    """How many of the lowest hardly bend the beam. A base has two motions in each direction."""
    lowest = enumerate(roots[:2])
    return next((n for n, root in lowest if root.bending_share > _LEAST_BENDING), 2)


def fits_of(terms: Terms, modes: Sequence[Mode]) -> dict[int, PolynomialFit | None]:
    """By the number of each bending mode. None where the bending leaves the tip at rest."""
    roots = {plane: terms.ritz(plane) for plane in terms.of}
    lower: dict[str, list[Floats]] = {plane: [] for plane in PLANES}
    fits = {}
    for mode in modes:
        if (plane := plane_of(mode)) not in PLANES:
            continue
        own, index = lower[plane], len(lower[plane])
        if index < len(roots[plane]):
            own.append(roots[plane][index].vector)
            coefficients = own[-1][terms.of[plane]]
            other = roots.get(across(plane), [])
            count = max(len(lower[across(plane)]), platform_modes(other) + _SHAPES[across(plane)])
            omega = terms.omegas(np.array(own), [root.vector for root in other[:count]])[-1]
        else:
            # Five terms have no such mode. All that is left is to follow its deflection.
            coefficients = np.asarray(
                np.linalg.lstsq(_columns(terms, plane), _bent(terms, mode))[0]
            )
            omega = terms.quotient(plane, coefficients)
        moved = np.abs(mode.deflection if plane == "flap" else mode.edge).max()
        tip = coefficients.sum()
        moves = abs(_bent(terms, mode)[-1]) > AT_REST * moved
        moves = moves and abs(tip) > 1e-12 * np.abs(coefficients).max()
        if terms.case.motion == "spatial" and index < platform_modes(roots[plane]):
            moves = False
        fits[mode.number] = judged(terms, mode, coefficients / tip, omega) if moves else None
    return fits


def judged(terms: Terms, mode: Mode, coefficients: Floats, omega: float) -> PolynomialFit:
    """Both shapes are scaled to 1 at the tip, if they move there."""
    made, true = (
        shape / (shape[-1] or 1.0)
        for shape in (_columns(terms, plane_of(mode)) @ coefficients, _bent(terms, mode))
    )
    misfit = float(np.abs(made - true).max() / np.abs(true).max())
    return PolynomialFit(coefficients, misfit, omega / math.tau, mode.hertz)


def _columns(terms: Terms, plane: str) -> Floats:
    """The deflection of each term."""
    return np.asarray(terms.motions(_PLACES)[DIRECTIONS[plane], terms.of[plane]].T)


def _bent(terms: Terms, mode: Mode) -> Floats:
    """The deflection, less that which the base's deflection and slope bring."""
    flap = plane_of(mode) == "flap"
    shape, slope = (mode.deflection, mode.slope) if flap else (mode.edge, mode.edge_slope)
    # The slope at a clamped root is shear, which is the beam's own.
    tilt = 0.0 if terms.case.root is End.CLAMPED else slope[0]
    return np.asarray(shape - shape[0] - tilt * mode.x)
