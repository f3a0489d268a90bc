"""Frequencies over a row of cases, with each mode followed by its shape."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from beamtab.methods.solve import solve
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.studies.crossings import Crossing, Point, crossings
from beamtab.studies.following import REPEATED, SAMPLES, Follower

SPEED = "rotation.speed"
#: Modes solved past the highest that is being followed, to see one cross from above.
SPARE = 2


@dataclass(frozen=True)
class Sweep:
    cases: Sequence[Case]
    method: str
    #: A row for each case and a column for each mode; nan where there is none.
    omegas: Floats
    converged: bool
    warnings: list[str]
    #: Likewise, such as "flap 1"; None where there is none, and in a plane.
    labels: list[list[str | None]]
    #: Only over the rotor's speed, by the converged method.
    crossings: list[Crossing] | None

    @property
    def curve_names(self) -> list[str] | None:
        """Where two families veer apart, a curve starts in one and ends in the other."""
        names = []
        for number, column in enumerate(zip(*self.labels, strict=True), 1):
            known = [label for label in column if label] or [f"mode {number}"]
            names.append(" → ".join(dict.fromkeys([known[0], known[-1]])))
        return names if any(map(any, self.labels)) else None


def sweep(
    cases: Sequence[Case],
    labels: Sequence[str],
    progress: Callable[[list[int]], Iterable[int]] = iter,
    over_speed: bool = False,
) -> Sweep:
    """The modes are numbered in the first case that has the fewest rigid-body modes."""
    rigid = [0 if case.plate else len(rigid_motions(case)) for case in cases]
    first, count = rigid.index(min(rigid)), cases[0].modes_wanted
    omegas = np.full((len(cases), count), np.nan)
    families: list[list[str | None]] = [[None] * count for _ in cases]
    points: list[Point] = []
    # In space, modes come in pairs.
    spare = 2 * SPARE if cases[0].motion == "spatial" else SPARE
    follower = start = None
    warnings: dict[str, str] = {}
    refusals: list[InputError] = []
    converged = True
    for index in progress([*range(first, len(cases)), *reversed(range(first))]):
        if index == first - 1:
            follower = start
        # Those that have become rigid-body modes here are the lowest.
        resting = min(rigid[index] - rigid[first], count)
        try:
            result = solve(_prepared(cases[index], (follower.reach if follower else count) + spare))
        except InputError as error:
            refusals.append(error)
            warnings.setdefault("refused", f"no frequencies at {labels[index]}: {error.cause}")
            continue
        method, converged = result.method, converged and result.converged
        for warning in result.warnings:
            if "weightless" not in warning:
                warnings.setdefault(warning[:16], f"at {labels[index]}: {warning}")
        follower = follower or Follower.starting(cases[index], result.modes[:count])
        start = start or follower
        follower, found, matched = follower.step(cases[index], result.modes, resting)
        omegas[index, : len(found)] = found
        for curve, mode in matched.items():
            families[index][curve] = mode.label
        if over_speed and method == "converged":
            points.append(Point(result, follower, matched))
        highest = np.nanmax(found, initial=0) * (1 - REPEATED)
        for mode in result.modes:
            if mode.omega < highest and mode.omega not in found:
                warnings.setdefault(
                    "passed",
                    f"at {labels[index]}, a mode at {mode.hertz:.5g} Hz is below one of those "
                    "followed, and is not shown. Raise --modes or --points.",
                )
    if start is None:
        raise refusals[0]
    crossed = crossings(points) if points else None
    return Sweep(cases, method, omegas, converged, list(warnings.values()), families, crossed)


def _prepared(case: Case, modes: int) -> Case:
    modes = min(modes, limits.MODES)
    if case.plate:
        return replace(case, modes=modes)
    if case.method not in (None, "converged"):
        return replace(case, modes=min(modes, max(case.modes_wanted, case.interval_count // 2)))
    return replace(case, method="converged", modes=modes, intervals=SAMPLES, stations=None)
