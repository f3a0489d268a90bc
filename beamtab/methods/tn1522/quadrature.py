"""The paper's weights: equivalent loads (fig. 3), summation (eq. 2) and areas (eq. 7).

A curve is known on `sides`: one ordinate at a station, two where it jumps. No formula reaches
across a break, which is an end, a jump or a kink.
"""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.worksheet.factor import Factor
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Stencil

AREA_FRACTION = Fraction(125, 144)
EQUIVALENT_FRACTION = Fraction(1, 12)

# Newton-Cotes weights by number of intervals, in units of λ. That for five is eq. 7.
AREA_RULES = {
    1: np.array([1, 1]) / 2,
    2: np.array([1, 4, 1]) / 3,
    3: np.array([3, 9, 9, 3]) / 8,
    4: np.array([14, 64, 24, 64, 14]) / 45,
    5: np.array([0.38, 1.5, 1, 1, 1.5, 0.38]) * 125 / 144,
}

# What one interval gives to the station at its near end, as weights on four ordinates: one station
# behind, the near end, the far end, and one station beyond. Two smooth halves make 1, 10, 1.
EQUIVALENT = {"smooth": (-0.5, 5, 1.5, 0), "break": (0, 3.5, 3, -0.5), "lone": (0, 4, 2, 0)}
SUMMATION = {"smooth": (0, 0.5, 0, 0), "break": (0, 0.375, 0.125, 0), "lone": (0, 0.375, 0.125, 0)}


class Grid:
    """Stations 0 to `intervals`, with two rows at each of the `jumps`."""

    def __init__(self, intervals: int, jumps: list[int]) -> None:
        self.intervals = intervals
        self.jumps = sorted({station for station in jumps if 0 < station < intervals})
        numbers = np.arange(intervals + 1)
        self.stations = Rows.at(numbers)
        self.between = Rows.at(numbers[:-1], 2)
        doubled = np.isin(numbers, self.jumps)
        #: The row of `sides` on the tip side, and on the root side, of each station.
        self.tip_side = numbers + np.cumsum(doubled)
        self.root_side = self.tip_side - doubled
        slots = np.empty(self.tip_side[-1] + 1, np.intp)
        slots[self.root_side], slots[self.tip_side] = 4 * numbers - doubled, 4 * numbers + doubled
        self.sides = Rows(slots) if self.jumps else self.stations

    def breaks(self, kinks: list[int]) -> list[int]:
        return sorted({0, self.intervals, *self.jumps, *kinks})

    def concentrate(
        self,
        formulas: Mapping[str, tuple[float, ...]],
        kinks: list[int],
        factor: Factor,
        directions: tuple[int, ...] = (1, -1),
    ) -> Stencil:
        """Loads at the stations that stand for a curve on `sides`.

        Direction 1 takes the interval on the tip side of each station, and −1 the other.
        """
        broken = np.isin(np.arange(self.intervals + 1), self.breaks(kinks))
        weights = np.array([formulas["smooth"], formulas["break"], formulas["lone"]], float)
        targets, sources, entries = [], [], []
        for direction in directions:
            near = np.arange(self.intervals) + (direction < 0)
            formula = broken[near] * (1 + broken[near + direction])
            first = (self.tip_side if direction > 0 else self.root_side)[near]
            rows = first[:, None] + direction * np.arange(-1, 3)
            targets.append(np.repeat(near, 4))
            sources.append(np.clip(rows, 0, len(self.sides) - 1).ravel())
            entries.append(weights[formula].ravel())
        target, source = np.concatenate(targets), np.concatenate(sources)
        return Stencil(self.stations, target, source, np.concatenate(entries), factor)

    def area_weights(self, kinks: list[int]) -> Floats:
        """Weights on `sides`, in units of 125λ/144."""
        weights = np.zeros(len(self.sides))
        breaks = self.breaks(kinks)
        for first, last in pairwise(breaks):
            weights[self.tip_side[first] : self.root_side[last] + 1] += area_rule(last - first)
        return np.round(weights / float(AREA_FRACTION), 14)

    def lever_rule(self, fractions: Floats, items: Rows) -> Stencil:
        """Straight-line interpolation to `items`. Its transpose shares a load between stations."""
        position = self.position(fractions)
        inboard = np.minimum(position.astype(np.intp), self.intervals - 1)
        share = position - inboard
        index = np.arange(len(position))
        source = np.concatenate([inboard, inboard + 1])
        return Stencil(items, np.tile(index, 2), source, np.concatenate([1 - share, share]))

    def position(self, fractions: Floats) -> Floats:
        """In stations from the root; one within round-off of a station is on it."""
        position = fractions * self.intervals
        return np.where(np.abs(position - np.rint(position)) < 1e-9, np.rint(position), position)

    def neighbours(self, fractions: Floats) -> list[int]:
        """The stations that share in things at these places."""
        position = self.position(fractions)
        return sorted({*map(int, np.floor(position)), *map(int, np.ceil(position))})

    def rows_at(self, stations: list[int] | Ints) -> Rows:
        return Rows.at(np.asarray(stations, np.intp))


def area_rule(intervals: int) -> Floats:
    """Eq. 7 on sets of five intervals, and a rule of at least Simpson's order on the rest."""
    fives, rest = divmod(intervals, 5)
    sets = [5] * (fives - 1) + [3, 3] if fives and rest == 1 else [5] * fives + [rest] * (rest > 0)
    weights, first = np.zeros(intervals + 1), 0
    for size in sets:
        weights[first : first + size + 1] += AREA_RULES[size]
        first += size
    # The mean with its mirror image favours neither end.
    return (weights + weights[::-1]) / 2
