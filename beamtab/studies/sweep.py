"""Frequencies over a row of cases, with each mode followed by its shape."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple, cast

import numpy as np

from beamtab.methods.result import Result
from beamtab.methods.solve import solve, tube_warnings
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError, kind_of
from beamtab.model.features import rigid_motions
from beamtab.model.mode import Mode
from beamtab.model.sizes import Progress
from beamtab.studies.crossings import Crossing, Point, crossings, usual_orders
from beamtab.studies.following import REPEATED, SAMPLES, Follower
from beamtab.studies.meetings import resonates
from beamtab.studies.speeds import Solver, solver_over

SPEED = "rotation.speed"
SENSES = ("forward", "backward")
#: Modes solved past the highest that is being followed, to see one cross from above.
SPARE = 2
#: A shell's families slide far past each other.
SHELL_SPARES = (20, 100)


class Followed(NamedTuple):
    """What is kept of a mode besides its frequency."""

    label: str | None = None
    whirl: str | None = None
    damping_ratio: float | None = None


@dataclass(frozen=True)
class Sweep:
    cases: Sequence[Case]
    method: str
    #: A row for each case and a column for each mode; nan where there is none.
    omegas: Floats
    converged: bool
    warnings: list[str]
    #: Likewise.
    modes: list[list[Followed]]
    #: Only over the rotor's speed, by the converged method.
    crossings: list[Crossing] | None
    orders: Sequence[float]

    @property
    def labels(self) -> list[list[str | None]]:
        return [[mode.label for mode in row] for row in self.modes]

    @property
    def whirls(self) -> list[list[str | None]]:
        return [[mode.whirl for mode in row] for row in self.modes]

    @property
    def damping_ratios(self) -> list[list[float | None]]:
        return [[mode.damping_ratio for mode in row] for row in self.modes]

    @property
    def curve_names(self) -> list[str] | None:
        """Where two families veer apart, a curve starts in one and ends in the other."""
        if not any(map(any, self.labels)):
            return None
        marked = self._marked()
        return [
            _curve_name(curve, marked) or f"mode {number}"
            for number, curve in enumerate(zip(*self.modes, strict=True), 1)
        ]

    def _marked(self) -> set[tuple[int, str | None]]:
        """The label at each of a shaft's critical speeds, with the row that is nearest."""
        if not self.cases[0].is_shaft:
            return set()
        speeds = np.array([case.spin_speed for case in self.cases])
        rows = np.flatnonzero(speeds)
        return {
            (int(rows[np.abs(speeds[rows] - each.speed).argmin()]), each.label)
            for each in self.crossings or ()
        }


def _curve_name(curve: Sequence[Followed], marked: set[tuple[int, str | None]]) -> str:
    """Its labels at the start, at its `marked` rows and at the end."""
    known = {row: mode.label for row, mode in enumerate(curve) if mode.label}
    if not known:
        return ""
    # Near rest, bearings that differ by direction leave a shaft no whirl to be named by.
    whirling = [row for row in known if curve[row].whirl in SENSES]
    turning = [row for row, label in known.items() if label.startswith((*SENSES, "damped"))]
    ends = (whirling or turning[-1:] or [*known])[0], (turning or [*known])[-1]
    labels = [label for row, label in known.items() if row in ends or (row, label) in marked]
    return " → ".join(label for label, _ in groupby(labels))


def sweep(
    cases: Sequence[Case],
    labels: Sequence[str],
    progress: Progress = iter,
    over_speed: bool = False,
    orders: Sequence[float] | None = None,
) -> Sweep:
    """The modes are numbered in the first case that has the fewest rigid-body modes."""
    count, solver = cases[0].modes_wanted, cast(Solver, solve)
    # In space, modes come in pairs. A shaft is first tried with none, which halves its cost.
    spares = [2 * SPARE if cases[0].motion == "spatial" else SPARE]
    spares = [0, *spares] if cases[0].is_shaft else spares
    spares = [*spares, *SHELL_SPARES] if cases[0].shell else spares
    if over_speed:
        solver = solver_over(_prepared(cases[0], count), [case.spin_speed for case in cases])
    rigid = _rigid_counts(cases, solver, over_speed)
    first = rigid.index(min(rigid))
    omegas = np.full((len(cases), count), np.nan)
    kept: list[list[Followed]] = [[Followed()] * count for _ in cases]
    points: list[Point] = []
    follower = start = None
    warnings: dict[str, str] = {}
    refusals: list[InputError] = []
    converged = True
    for index in progress([*range(first, len(cases)), *reversed(range(first))]):
        if index == first - 1:
            follower = start
        # Those that have become rigid-body modes here are the lowest.
        case, resting = cases[index], min(rigid[index] - rigid[first], count)
        try:
            result, (follower, found, matched) = _followed(follower, case, solver, spares, resting)
        except InputError as error:
            refusals.append(error)
            warnings.setdefault("refused", f"no frequencies at {labels[index]}: {error.cause}")
            continue
        method, converged = result.method, converged and result.converged
        start = start or follower
        omegas[index, : len(found)] = found
        for curve, mode in matched.items():
            kept[index][curve] = Followed(
                _label(mode, result), mode.whirl, mode.damping_ratio or 0.0
            )
        if over_speed and method == "converged":
            points.append(Point(result, follower, matched))
        for kind, warning in _warnings(result, found, labels[index]).items():
            warnings.setdefault(kind, warning)
        if "tube" not in warnings:
            for warning in tube_warnings(cases[index], np.nanmax(found, initial=0)):
                warnings["tube"] = f"at {labels[index]}: {warning}"
    if start is None:
        raise refusals[0]
    orders = usual_orders(cases[0]) if orders is None else orders
    crossed = crossings(points, orders, solver) if points else None
    return Sweep(cases, method, omegas, converged, list(warnings.values()), kept, crossed, orders)


def _followed(
    follower: Follower | None, case: Case, solver: Solver, spares: Sequence[int], resting: int
) -> tuple[Result, tuple[Follower, Floats, dict[int, Mode]]]:
    """With the first number of `spares` that lets every mode be recognised, or the last."""
    count = case.modes_wanted
    for spare in spares:
        result = solver(_prepared(case, (follower.reach if follower else count) + spare))
        step = (follower or Follower.starting(result, count)).step(result, resting)
        if not step[0].lost:
            break
    return result, step


def _label(mode: Mode, result: Result) -> str | None:
    """A shell's is its hoop waves, and its place among the modes that have as many."""
    if mode.hoop_waves is None:
        return cast(str | None, mode.label)
    place = sum(other.hoop_waves == mode.hoop_waves for other in result.modes[: mode.number])
    return f"{mode.hoop_waves}-wave {place}"


def _rigid_counts(cases: Sequence[Case], solver: Solver, over_speed: bool) -> list[int]:
    def counted(case: Case) -> int:
        count = 0 if case.surface else len(rigid_motions(case))
        # A free shaft has one fewer when it spins, for then it nutates.
        with suppress(InputError):
            if count > 1 and case.is_shaft:
                return solver(_prepared(case, case.modes_wanted)).rigid_body_modes
        return count

    if not (over_speed and cases[0].is_shaft):
        return [counted(case) for case in cases]
    kinds = {bool(case.spin_speed): case for case in cases}
    counts = {spinning: counted(case) for spinning, case in kinds.items()}
    return [counts[bool(case.spin_speed)] for case in cases]


def _warnings(result: Result, found: Floats, label: str) -> dict[str, str]:
    """By their kind."""
    warnings: dict[str, str] = {}
    for warning in result.warnings:
        if "weightless" not in warning:
            warnings.setdefault(kind_of(warning), f"at {label}: {warning}")
    highest, shown = np.nanmax(found, initial=0) * (1 - REPEATED), found.tolist()
    for mode in filter(resonates, result.modes):
        if mode.omega < highest and mode.omega not in shown:
            warnings.setdefault(
                "passed",
                f"at {label}, a mode at {mode.hertz:.5g} Hz is below one of those "
                "followed, and is not shown. Raise --modes or --points.",
            )
    return warnings


def _prepared(case: Case, modes: int) -> Case:
    modes = min(modes, limits.MODES)
    if case.plate:
        return replace(case, modes=modes)
    if case.method not in (None, "converged"):
        return replace(case, modes=min(modes, max(case.modes_wanted, case.interval_count // 2)))
    return replace(case, method="converged", modes=modes, intervals=SAMPLES, stations=None)
