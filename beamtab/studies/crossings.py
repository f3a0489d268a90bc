"""Where the curves of a sweep over the rotor's speed cross its multiples."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from beamtab.methods.result import Result
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.studies.following import Follower
from beamtab.studies.meetings import ON_THE_LINE, Meeting, meetings, ranked
from beamtab.studies.speeds import Solver

#: The multiples that excite a rotor of two, three or four blades. A shaft's unbalance is the first.
PER_REV = (1, 2, 3, 4, 6, 9)


class Crossing(NamedTuple):
    #: rad/s.
    speed: float
    order: float
    #: The number of the sweep's curve, and the mode's label and whirl at this speed.
    mode: int
    label: str | None
    whirl: str | None


class Point(NamedTuple):
    """One speed of a sweep."""

    result: Result
    follower: Follower
    #: The mode that each curve is here.
    matched: dict[int, Mode]

    @property
    def speed(self) -> float:
        return self.result.case.spin_speed


def usual_orders(case: Case) -> tuple[float, ...]:
    return PER_REV[:1] if case.is_shaft else PER_REV


def crossings(points: Sequence[Point], orders: Sequence[float], solver: Solver) -> list[Crossing]:
    """Those of the modes that are followed, slowest first."""
    ranks = max(point.result.rigid_body_modes + point.follower.reach for point in points)
    # Only a shaft's bearings can tell one sense of spin from the other.
    signs = (1, -1) if points[0].result.case.is_shaft else (0,)
    found = []
    for sign in signs:
        own = sorted((p for p in points if sign * p.speed >= 0), key=lambda p: abs(p.speed))
        for meeting in meetings([p.result for p in own], orders, ranks, solver, ON_THE_LINE):
            if (curve := _curve(meeting, [own[k] for k in meeting.between], solver)) is not None:
                speed, mode = (sign or 1) * abs(meeting.result.case.spin_speed), meeting.mode
                found.append(Crossing(speed, meeting.order, curve + 1, mode.label, mode.whirl))
    return sorted(found, key=lambda crossing: crossing[:3])


def _curve(meeting: Meeting, ends: list[Point], solver: Solver) -> int | None:
    """None if the mode that crosses is not one of those followed."""
    curves = {_followed_as(point.result, point.matched, meeting.rank) for point in ends}
    if len(curves) == 1:
        return curves.pop()
    # The order changes in between, so only the shapes can tell.
    most = max(point.result.case.modes_wanted for point in ends)
    result = solver(replace(meeting.result.case, modes=most))
    nearer = min(ends, key=lambda point: abs(point.speed**2 - result.case.spin_speed**2))
    return _followed_as(result, nearer.follower.step(result, 0)[2], meeting.rank)


def _followed_as(result: Result, matched: dict[int, Mode], rank: int) -> int | None:
    own = ranked(result)[rank : rank + 1]
    return next((curve for curve, mode in matched.items() if mode in own), None)
