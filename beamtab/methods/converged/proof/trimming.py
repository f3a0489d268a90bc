"""Trimming the given reactions, root motions and moments to suit a table's own arithmetic.

The exact ones would leave its small errors of quadrature to grow along the whole beam, as on a
cantilever. What the conditions leave open, such as a rigid-body motion, is set by the best fit.
"""

from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.worksheet.rules import Column, Reader, Rule, SquareRoot, summed
from beamtab.worksheet.table import Table, rework

#: A support condition counts for this much more than the fit of the shape at one station.
CONDITION_WEIGHT = 1e6


class Miss(NamedTuple):
    """What would be zero for a true mode, and the part of the shape that it is a miss of."""

    rule: Rule
    of: Rule | None


def trim(
    table: Table,
    unknowns: list[Column],
    misses: list[Miss],
    left_over: list[tuple[Rule, float]],
    gaps: list[Rule],
    weight: float = CONDITION_WEIGHT,
) -> None:
    """Change the `unknowns` to meet the conditions, and then to make the `misses` least.

    The conditions are that two things vanish: the loads `left_over`, each given with the size of
    its kind, and the `gaps` at the supports, as lengths.
    """
    if not unknowns:
        return
    size = largest_motion(misses)
    residuals = [(miss.rule, 1 / size) for miss in misses]
    residuals += [(load, weight / of) for load, of in left_over]
    residuals += [(gap, weight / size) for gap in gaps]
    _minimise(table, unknowns, residuals)


def largest_motion(misses: list[Miss]) -> float:
    return size_of(np.concatenate([miss.of.numbers() for miss in misses if miss.of]))


def _minimise(table: Table, unknowns: list[Column], residuals: list[tuple[Rule, float]]) -> None:
    """Change the `unknowns` to make the weighted `residuals`, which are linear in them, least."""
    start = np.concatenate([column.values for column in unknowns])
    cuts = np.cumsum([len(column.values) for column in unknowns])[:-1]

    def reworked(values: Floats) -> Reader:
        return rework(table, dict(zip(unknowns, np.split(values, cuts, axis=-1), strict=True)))

    # Any step will do that round-off does not swamp, and a reaction at a node is only round-off.
    steps = np.maximum(np.abs(start), max(size_of(column.values) for column in table.columns))
    trials = start + np.vstack([0 * start, np.diag(steps)])
    read, each_trial = reworked(trials), np.zeros((len(trials), 1))
    found = np.hstack([weight * rule.evaluate(read) + each_trial for rule, weight in residuals])
    effects = found[1:] - found[0]
    norms = np.maximum(np.linalg.norm(effects, axis=1), 1e-300)
    trims = np.linalg.lstsq((effects / norms[:, None]).T, -found[0], rcond=1e-13)[0]
    read = reworked(start + trims / norms * steps)
    for column in table.own:
        column.values = read(column)


def size_of(values: Floats) -> float:
    return float(np.abs(values).max()) or 1.0


def misfit_of(table: Table, misses: list[Miss]) -> Column:
    missed = table.derive("missed", "Σ misses²", summed((m.rule * m.rule).total() for m in misses))
    whole = table.derive("whole", "Σ shape²", summed((m.of * m.of).total() for m in misses if m.of))
    meaning = "how far the shape came back from itself, as a share of it"
    return table.derive("misfit", "Misfit of the shape", SquareRoot(missed / whole), meaning)
