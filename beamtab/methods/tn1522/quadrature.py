"""The paper's weights: equivalent loads (fig. 3), summation (eq. 2) and areas (eq. 7).

A curve is known on `sides`: one ordinate at a station, two where it jumps. No formula reaches
across a break, which is an end, a jump or a kink.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.model.profile import Profile
from beamtab.worksheet.across_rows import Stencil
from beamtab.worksheet.factor import Factor
from beamtab.worksheet.rows import MIDWAY, ROOT_SIDE, Rows
from beamtab.worksheet.rules import Constant, Rule

AREA_FRACTION = Factor(125, 144)
EQUIVALENT_FRACTION = Factor(1, 12)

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

    def __init__(self, intervals: int, jumps: list[int], s: Floats | None = None) -> None:
        self.intervals = intervals
        #: The stations, as fractions of the span.
        self.s = np.arange(intervals + 1) / intervals if s is None else s
        self.jumps = sorted({station for station in jumps if 0 < station < intervals})
        numbers = np.arange(intervals + 1)
        self.stations = Rows.at(numbers)
        self.between = Rows.at(numbers[:-1], 2)
        doubled = np.zeros(intervals + 1, bool)
        doubled[self.jumps] = True
        #: The row of `sides` on the tip side, and on the root side, of each station.
        self.tip_side = numbers + np.cumsum(doubled)
        self.root_side = self.tip_side - doubled
        slots = np.empty(self.tip_side[-1] + 1, np.intp)
        slots[self.root_side], slots[self.tip_side] = 4 * numbers - doubled, 4 * numbers + doubled
        self.sides = Rows(slots) if self.jumps else self.stations
        #: Shared by the iterations, since each takes the memory of six columns.
        self._stencils: dict[tuple[bool, float, float], Stencil] = {}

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
        broken = np.zeros(self.intervals + 1, bool)
        broken[self.breaks(kinks)] = True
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
        target, source, entry = map(np.concatenate, (targets, sources, entries))
        used = entry != 0
        return Stencil(self.stations, target[used], source[used], entry[used], factor)

    def area_weights(self, kinks: list[int]) -> Floats:
        """Weights on `sides`, in units of 125λ/144."""
        weights = np.zeros(len(self.sides))
        breaks = self.breaks(kinks)
        for first, last in pairwise(breaks):
            weights[self.tip_side[first] : self.root_side[last] + 1] += area_rule(last - first)
        return np.round(weights / AREA_FRACTION.value, 14)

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

    def stations_at(self, fractions: Floats) -> list[int]:
        """Those of the places that are on a station."""
        position = self.position(fractions)
        return [int(station) for station in position[position % 1 == 0]]

    def rows_at(self, stations: list[int] | Ints) -> Rows:
        return Rows.at(np.asarray(stations, np.intp))

    def sample(self, profile: Profile, rows: Rows) -> Floats:
        offset, stations = rows.slots - 4 * rows.stations, rows.stations
        s = (self.s[stations] + self.s[stations + (offset == MIDWAY)]) / 2
        left, right = profile(s, "left"), profile(s, "right")
        if rows is self.between:
            # A step exactly midway leaves two halves in series.
            return np.where(left == right, right, 2 / (1 / left + 1 / right))
        return np.where(offset == ROOT_SIDE, left, right)

    def on_sides(self, rule: Rule) -> Rule:
        return rule if rule.rows is self.sides else rule.at(self.sides, self.sides.stations)

    def on_stations(self, rule: Rule) -> Rule:
        """A column that stands on a few stations, with zeros at the others."""
        return placing(self.stations, rule.rows.stations)(rule)

    @cached_property
    def to_tip_end(self) -> Stencil:
        """Each interval's value at the station outboard of it."""
        return placing(self.stations, self.between.stations + 1)

    @cached_property
    def to_root_end(self) -> Stencil:
        """Each interval's value on the tip side of the station inboard of it."""
        return placing(self.sides, self.tip_side[:-1])

    def to_root_side(self, couples: Rule) -> Rule:
        """Couples on a few stations. One at the root goes straight to the ground."""
        stations, index = couples.rows.stations, np.arange(len(couples.rows))
        return Stencil(self.sides, self.root_side[stations], index, (stations > 0).astype(float))(
            couples
        )

    def _across(self, rule: Rule, inboard: float, outboard: float) -> Rule:
        key = rule.rows is self.stations, inboard, outboard
        if key not in self._stencils:
            interval = self.between.stations
            ends = (interval, interval + 1) if key[0] else (self.tip_side[:-1], self.root_side[1:])
            weights = np.repeat([inboard, outboard], self.intervals)
            self._stencils[key] = Stencil(
                self.between, np.tile(interval, 2), np.concatenate(ends), weights
            )
        return self._stencils[key](rule)

    def rise(self, rule: Rule) -> Rule:
        """What a column on the stations or their sides gains along each interval."""
        return self._across(rule, -1.0, 1.0)

    def mean(self, rule: Rule) -> Rule:
        """Of its values at the two ends of each interval."""
        return self._across(rule, 1.0, 1.0) / Constant(2.0)


def placing(rows: Rows, targets: Ints) -> Stencil:
    """Puts each cell of a column on its own row of `targets`."""
    return Stencil(rows, targets, np.arange(len(targets)), np.ones(len(targets)))


class Weights(ABC):
    """What stands for a curve on `sides`."""

    #: That of the loads at the stations, over that of the curve.
    factor: Factor

    @abstractmethod
    def concentrate(self, curve: Rule) -> Rule:
        """Loads at the stations."""

    @abstractmethod
    def inboard(self, curve: Rule) -> Rule:
        """The part of each station's load that comes from its root side."""

    @property
    @abstractmethod
    def area(self) -> Rule:
        """What each ordinate counts for in the integral over the span."""


class PaperWeights(Weights):
    """On equal stations. Summation takes no notice of `kinks`, but for its areas."""

    def __init__(self, grid: Grid, kinks: list[int], interval: Factor, equivalent: bool) -> None:
        self._grid, self._kinks, self._interval = grid, kinks, interval
        self._formulas: Mapping[str, tuple[float, ...]] = EQUIVALENT if equivalent else SUMMATION
        self._breaks = kinks if equivalent else []
        self.factor = EQUIVALENT_FRACTION * interval if equivalent else interval
        self._both_sides = grid.concentrate(self._formulas, self._breaks, self.factor)

    def concentrate(self, curve: Rule) -> Rule:
        return self._both_sides(curve)

    def inboard(self, curve: Rule) -> Rule:
        return self._root_side(curve)

    @cached_property
    def _root_side(self) -> Stencil:
        return self._grid.concentrate(self._formulas, self._breaks, self.factor, (-1,))

    @cached_property
    def area(self) -> Rule:
        factor = AREA_FRACTION * self._interval
        return Constant(self._grid.area_weights(self._kinks), factor, self._grid.sides)


def area_rule(intervals: int) -> Floats:
    """Eq. 7 on sets of five intervals, and a rule of at least Simpson's order on the rest."""
    fives, rest = divmod(intervals, 5)
    sets = [5] * fives
    if fives and rest == 1:
        sets[-1:] = [3, 3]
    elif rest:
        sets.append(rest)
    weights, first = np.zeros(intervals + 1), 0
    for size in sets:
        weights[first : first + size + 1] += AREA_RULES[size]
        first += size
    # The mean with its mirror image favours neither end.
    return (weights + weights[::-1]) / 2
