"""The value of one input at which a mode has a given frequency."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.mode import Mode

#: An open search tries these powers of ten of the first value, both ways and with both signs.
DECADES = (0.1, 0.3, 0.6, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 15)
#: A search between two values tries this many.
SCANNED = 41
#: A frequency within this share of the one wanted has met it. A search ends on a jump otherwise.
MET = 1e-7
#: And one within this needs no search.
EXACT = 1e-11
#: The halvings that find where values begin to be refused, as where a strut buckles.
HALVINGS = 30
#: A frequency whose error is larger than this is not used.
TRUSTED = 1e-4
#: The modes searched for one with a label.
LABELLED_MODES = 12


class Point(NamedTuple):
    value: float
    mode: Mode
    result: Result

    @property
    def hertz(self) -> float:
        return self.mode.hertz


@dataclass(frozen=True)
class Tuning:
    hertz: float
    #: Each that meets it, the nearest to the first value first.
    solutions: list[Point]
    #: All that were solved, in order of value.
    tried: list[Point]
    #: Δf/f for each Δp/p, at the first solution.
    slope: float | None


class _NoFrequencyError(Exception):
    pass


class _Search:
    def __init__(self, case_at: Callable[[float], Case], mode: int | str, hertz: float) -> None:
        self._case_at, self._mode, self.hertz = case_at, mode, hertz
        self.points: dict[float, Point | None] = {}
        self.refusals: list[InputError] = []
        self._rigid: int | None = None

    def at(self, value: float) -> Point | None:
        if value not in self.points:
            try:
                self.points[value] = self._solved(value)
            except InputError as error:
                self.refusals.append(error)
                self.points[value] = None
            except (ArithmeticError, np.linalg.LinAlgError):
                self.points[value] = None
        return self.points[value]

    def _solved(self, value: float) -> Point | None:
        case, wanted = self._case_at(value), self._mode
        count = wanted if isinstance(wanted, int) else max(case.modes_wanted, LABELLED_MODES)
        result = solve(replace(case, method=case.method or "converged", modes=count))
        mode = next((m for m in result.modes if wanted in (m.number, m.label)), None)
        if mode is None:
            name = f"mode {wanted}" if isinstance(wanted, int) else f"mode labelled {wanted!r}"
            raise InputError(f"the case has no {name}. `beamtab solve` shows those that it has.")
        if self._rigid is None:
            self._rigid = result.rigid_body_modes
        # Where a spring is gone, its mode is a rigid one and the others take its number.
        if result.rigid_body_modes != self._rigid or (mode.error_estimate or 0) > TRUSTED:
            return None
        return Point(value, mode, result)

    def _miss(self, value: float) -> float:
        if (point := self.at(value)) is None:
            raise _NoFrequencyError
        return point.hertz / self.hertz - 1

    @property
    def tried(self) -> list[Point]:
        return [point for _, point in sorted(self.points.items()) if point]

    def _neighbours(self) -> list[tuple[float, float]]:
        return list(pairwise(sorted(self.points)))

    def solutions(self) -> list[Point]:
        from scipy.optimize import brentq

        found: list[Point] = []
        for low, high in self._neighbours():
            try:
                value = min(low, high, key=lambda end: abs(self._miss(end)))
                if self._miss(low) * self._miss(high) < 0:
                    value = brentq(self._miss, low, high, xtol=1e-13 * (high - low), disp=False)
                elif abs(self._miss(value)) > EXACT:
                    continue
            except _NoFrequencyError:
                continue
            point = self.at(value)
            again = found and math.isclose(found[-1].value, value, rel_tol=1e-7)
            if point and abs(self._miss(value)) <= MET and not again:
                found.append(point)
        return found

    def look_closer(self) -> None:
        """Toward each refused value, and into the peak or trough that comes nearest."""
        from scipy.optimize import minimize_scalar

        for low, high in self._neighbours():
            if (self.at(low) is None) != (self.at(high) is None):
                good, bad = (high, low) if self.at(high) else (low, high)
                for _ in range(HALVINGS):
                    middle = (good + bad) / 2
                    good, bad = (middle, bad) if self.at(middle) else (good, middle)
        for sign in (1, -1):
            tried = self.tried
            at = min(range(len(tried)), key=lambda index: sign * tried[index].hertz, default=0)
            if not 0 < at < len(tried) - 1:
                continue
            bounds = tried[at - 1].value, tried[at + 1].value
            try:
                options = {"xatol": 1e-6 * (bounds[1] - bounds[0])}
                minimize_scalar(
                    lambda value, sign=sign: sign * self._miss(value),
                    bounds=bounds,
                    options=options,
                )
            except _NoFrequencyError:
                continue

    def slope(self, point: Point) -> float | None:
        beside = [self.at(point.value * (1 + step)) or point for step in (-1e-3, 1e-3)]
        if beside[0].value == beside[1].value:
            return None
        change = (beside[1].hertz - beside[0].hertz) / (beside[1].value - beside[0].value)
        return change * point.value / point.hertz


def _outward(first: float) -> Iterator[list[float]]:
    """Rounds of values to try. The other sign is the last resort."""
    for size in (first, -first):
        yield [size]
        for decades in DECADES:
            values = [size * 10**decades, size / 10**decades]
            yield [v for v in values if 1 / limits.MAGNITUDE < abs(v) < limits.MAGNITUDE]
        yield [0.0]


def _across(low: float, high: float) -> list[float]:
    wide = low * high > 0 and max(low / high, high / low) > 20
    values: list[float] = (np.geomspace if wide else np.linspace)(low, high, SCANNED).tolist()
    # From zero, most of what a spring or a mass does may lie within the first step.
    return values if low else [*values[1:], *(high / 10**n for n in range(2, 10)), low]


def tune(
    case_at: Callable[[float], Case],
    mode: int | str,
    hertz: float,
    first: float,
    between: Sequence[float] | None = None,
) -> Tuning:
    """`mode` is a number or a label. With no bounds, the search spreads out from `first`."""
    search, solutions = _Search(case_at, mode, hertz), list[Point]()
    for values in [_across(*sorted(between))] if between else _outward(first or 1.0):
        for value in values:
            search.at(value)
        if solutions := search.solutions():
            break
    if not search.tried:
        if search.refusals:
            raise search.refusals[0]
        raise InputError("no value that was tried gave a sound frequency. Give --between.")
    if not solutions:
        search.look_closer()
        solutions = search.solutions()
    solutions.sort(key=lambda point: abs(point.value - first))
    tried = search.tried
    return Tuning(hertz, solutions, tried, search.slope(solutions[0]) if solutions else None)
