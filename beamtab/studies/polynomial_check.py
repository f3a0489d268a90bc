"""A deck's own polynomials, beside the best that five terms allow."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.result import Result
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.studies.polynomial_fit import (
    PolynomialFit,
    across,
    fits_of,
    judged,
    platform_modes,
    true_modes,
)
from beamtab.studies.polynomial_terms import Terms

#: A polynomial is clearly worse if it implies a frequency this much above the best one's.
WORSE_PERCENT = 2.0
#: Coefficients that miss a sum of 1 by more than this were not just rounded.
SUM_SLACK = 0.0015


class Comparison(NamedTuple):
    given: Floats
    #: None if it, or one before it, adds no shape to the others.
    theirs: PolynomialFit | None
    ours: PolynomialFit

    @property
    def sums_to_one(self) -> bool:
        return bool(abs(self.given.sum() - 1) <= SUM_SLACK)

    @property
    def worse(self) -> bool:
        most = self.ours.implied_hertz * (1 + WORSE_PERCENT / 100)
        return self.theirs is None or self.theirs.implied_hertz > most


class CheckedShape(NamedTuple):
    #: Its label in the file, and its mode in words.
    label: str
    mode: str
    comparison: Comparison


class CheckedFile(NamedTuple):
    name: str
    #: As --part names it. A blade has its number if the deck's blades differ.
    part: str
    result: Result
    shapes: list[CheckedShape]
    #: Why the case cannot stand for the beam that the polynomials were made for, if it cannot.
    unjudged: str

    def verdict(self, shape: CheckedShape) -> str:
        if not shape.comparison.sums_to_one:
            return "bad sum"
        if self.unjudged:
            return "not judged"
        return "worse" if shape.comparison.worse else "good"

    @property
    def sound(self) -> bool:
        return not {"bad sum", "worse"} & set(map(self.verdict, self.shapes))


def compared(case: Case, given: Mapping[str, Floats]) -> tuple[Result, list[Comparison]]:
    """`given` has the polynomials of flap and of edge, a row each. The comparisons follow them."""
    if case.motion != "spatial":
        raise InputError(
            "a deck has polynomials for both directions. Keep `motion: spatial`.",
            place=case.source.place(("motion",)),
        )
    terms = Terms(case)
    skipped = {plane: platform_modes(terms.ritz(plane)) for plane in given}
    wanted = {
        f"{plane} {skipped[plane] + count}": (plane, count)
        for plane, rows in given.items()
        for count in range(1, len(rows) + 1)
    }
    result = _with_modes(case, wanted.keys())
    best, found = fits_of(terms, result.modes), {}
    usable = {plane: _independent(rows) for plane, rows in given.items()}
    for mode in (mode for mode in result.modes if mode.label in wanted):
        plane, count = wanted[mode.label]
        rows, theirs = given[plane][:count], None
        if count <= len(usable[plane]):
            other = terms.basis(across(plane), usable[across(plane)])
            omegas = terms.omegas(terms.basis(plane, rows), list(other))
            theirs = judged(terms, mode, rows[-1], omegas[skipped[plane] + count - 1])
        if not (ours := best[mode.number]):
            raise InputError(
                f"the tip is at rest in mode {mode.label}, so no polynomial that sums to 1 fits "
                "it. Change the mass at the tip a little.",
                place=case.source.name,
            )
        found[mode.label] = Comparison(rows[-1], theirs, ours)
    return result, [found[label] for label in wanted]


def _independent(rows: Floats) -> Floats:
    """Up to the first that adds no shape to those before it."""
    for count in range(len(rows)):
        if np.linalg.matrix_rank(rows[: count + 1], 1e-9 * np.abs(rows).max()) <= count:
            return rows[:count]
    return rows


def _with_modes(case: Case, labels: Set[str]) -> Result:
    for count in (6, 12, 24, 48):
        result = true_modes(replace(case, modes=count))
        if labels <= {mode.label for mode in result.modes}:
            return result
    raise InputError(
        f"the lowest 48 modes do not include all of {', '.join(labels)}. Check the stiffness of "
        "both directions.",
        place=case.source.name,
    )
