"""The rotor speeds at which a frequency is a whole multiple of the speed."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model.mode import Mode
from beamtab.studies.following import Follower

#: The multiples that excite a rotor of two, three or four blades.
PER_REV = (1, 2, 3, 4, 6, 9)
#: At a crossing, the frequency is within this share of the multiple.
TOLERANCE = 1e-7


class Crossing(NamedTuple):
    #: rad/s.
    speed: float
    order: int
    #: The number of the sweep's curve, and the mode's label at this speed.
    mode: int
    label: str | None


class Point(NamedTuple):
    """One speed of a sweep."""

    result: Result
    follower: Follower
    #: The mode that each curve is here.
    matched: dict[int, Mode]

    @property
    def speed(self) -> float:
        spin = self.result.case.rotation
        return abs(spin.speed) if spin else 0.0


def crossings(points: Sequence[Point]) -> list[Crossing]:
    """Those of the modes that are followed, slowest first.

    The search is by a frequency's place in the order. That varies smoothly with speed, while a
    curve that is followed by shape may step across a gap where two modes veer apart.
    """
    points = sorted(points, key=lambda point: point.speed)
    ranks = max(point.result.rigid_body_modes + point.follower.reach for point in points)
    found = (
        _between(slow, fast, rank, order)
        for rank, order in itertools.product(range(ranks), PER_REV)
        for slow, fast in _brackets(points, rank, order)
    )
    return sorted(filter(None, found), key=lambda crossing: crossing[:3])


def _omega(result: Result, rank: int) -> float:
    """Rigid-body modes count in the order."""
    omegas = [0.0] * result.rigid_body_modes + [mode.omega for mode in result.modes]
    return omegas[rank] if rank < len(omegas) else math.nan


def _brackets(points: Sequence[Point], rank: int, order: int) -> Iterator[tuple[Point, Point]]:
    gaps = [(point, _omega(point.result, rank) - order * point.speed) for point in points]
    # A blade hinged on the axis flaps at once per revolution, and never crosses that line.
    clear = [(point, gap) for point, gap in gaps if abs(gap) > TOLERANCE * order * point.speed]
    for (slow, before), (fast, after) in itertools.pairwise(clear):
        if before * after < 0:
            yield slow, fast


def _between(slow: Point, fast: Point, rank: int, order: int) -> Crossing | None:
    """None if the mode that crosses is not one of those followed."""
    from scipy.optimize import brentq

    case, spin = fast.result.case, fast.result.case.rotation
    assert spin
    results = {point.speed**2: point.result for point in (slow, fast)}

    def solved(square: float, modes: int) -> Result:
        return solve(replace(case, rotation=replace(spin, speed=square**0.5), modes=modes))

    def gap(square: float) -> float:
        """By Southwell's rule, it is nearly straight against the square of the speed."""
        if square not in results:
            results[square] = solved(square, rank + 1)
        found = _omega(results[square], rank) ** 2 - order**2 * square
        return found if abs(found) > TOLERANCE * order**2 * square else 0.0

    square = brentq(gap, slow.speed**2, fast.speed**2, xtol=1e-300)
    result = results[square]
    curves = {_curve(point.result, point.matched, rank) for point in (slow, fast)}
    if len(curves) > 1:
        # The order changes in between, so only the shapes can tell.
        result = solved(square, case.modes_wanted)
        nearer = min(slow, fast, key=lambda point: abs(point.speed**2 - square))
        curves = {_curve(result, nearer.follower.step(result.case, result.modes, 0)[2], rank)}
    if (curve := curves.pop()) is None:
        return None
    label = result.modes[rank - result.rigid_body_modes].label
    return Crossing(square**0.5, order, curve + 1, label)


def _curve(result: Result, matched: dict[int, Mode], rank: int) -> int | None:
    number = rank + 1 - result.rigid_body_modes
    return next((curve for curve, mode in matched.items() if mode.number == number), None)
