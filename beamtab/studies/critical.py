"""Critical speeds: all at which any mode of a shaft or a blade meets an order of its rotation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.registry import METHODS
from beamtab.methods.result import Result
from beamtab.model.attachment import DAMPERS
from beamtab.model.case import Case
from beamtab.model.errors import InputError, kind_of
from beamtab.studies.crossings import Crossing
from beamtab.studies.meetings import meetings, ranked
from beamtab.studies.speeds import Solver, at_speed, solver_over
from beamtab.studies.sweep import Sweep, sweep

#: Of a frequency against its order.
TOLERANCE = 1e-11
#: The steps of speed that are searched. A damped mode may meet an order twice, so it gets more.
STEPS, DAMPED_STEPS = 6, 48
#: A rigid-body mode's frequency may grow with the speed, so the search starts near rest.
CRAWL = 1e-3
MOST_MODES, DIAGRAM_POINTS = 60, 41


class CriticalSpeed(NamedTuple):
    #: rad/s.
    speed: float
    order: float
    #: Its number among the modes at that speed.
    mode: int
    whirl: str | None
    label: str | None
    damping_ratio: float | None
    #: Of the speed, as a share of it.
    error_estimate: float


@dataclass(frozen=True)
class Critical:
    #: At the highest speed searched.
    case: Case
    orders: Sequence[float]
    speeds: list[CriticalSpeed]
    converged: bool
    warnings: list[str]

    def campbell(self) -> Sweep:
        """Of the modes that have a critical speed, and the next."""
        modes = max((each.mode for each in self.speeds), default=1) + 1
        case, top = replace(self.case, modes=modes), self.case.spin_speed
        cases = [at_speed(case, speed) for speed in np.linspace(0, top, DIAGRAM_POINTS).tolist()]
        marks = [
            Crossing(math.copysign(each.speed, top), each.order, each.mode, each.label, each.whirl)
            for each in self.speeds
        ]
        found = sweep(cases, [""] * len(cases), over_speed=True, orders=())
        return replace(found, crossings=marks, orders=self.orders)


def critical(case: Case, orders: Sequence[float]) -> Critical:
    """From rest up to the case's own speed."""
    unused = _hand_method(case)
    case = replace(case, method="converged", intervals=None, stations=None)
    damped = any(
        i.is_cross_coupled or any(getattr(i, n) for n in DAMPERS) for i in case.attachments
    )
    shares = np.linspace(0, 1, (DAMPED_STEPS if damped else STEPS) + 1)
    speeds = (case.spin_speed * np.insert(shares, 1, CRAWL)).tolist()
    solver = solver_over(case, speeds)
    results = _spectra(case, speeds, max(orders), solver)
    ranks = max(len(ranked(result)) for result in results)
    met = list(meetings(results, orders, ranks, solver, TOLERANCE))
    found = [
        CriticalSpeed(
            abs(result.case.spin_speed), order, m.number, m.whirl, m.label, m.damping_ratio, error
        )
        for order, result, m, _, _, error in met
    ]
    converged = all(each.result.converged for each in met)
    warnings = unused + _warnings(results, [each.result for each in met])
    return Critical(case, orders, sorted(found, key=lambda each: each[:3]), converged, warnings)


def _hand_method(case: Case) -> list[str]:
    if case.method in METHODS and not METHODS[case.method].continuous:
        return [f"critical speeds are found by method converged, not {case.method}."]
    return []


def _spectra(case: Case, speeds: list[float], order: float, solver: Solver) -> list[Result]:
    """At each speed, with enough modes that the last is above the highest `order` at all."""
    count, results = 4, list[Result]()
    while len(results) < len(speeds):
        speed = speeds[-1 - len(results)]
        result = _solved(solver, replace(at_speed(case, speed), modes=count))
        above = [m for m in ranked(result) if m and m.omega > order * abs(speed) * (1 + 1e-6)]
        if above or len(result.modes) < count:
            results.append(result)
        elif count < MOST_MODES and not _hopeless(result, order * abs(speed)):
            count, results = min(count + max(count // 2, 4), MOST_MODES), []
        else:
            raise InputError(
                f"too many modes are below order {order:g} at that speed: over {MOST_MODES}. "
                "Lower the speed or the order."
            )
    return results[::-1]


def _hopeless(result: Result, wanted: float) -> bool:
    """Frequencies rise about as the square of their number, so there is no need to try."""
    return len(result.modes) >= 12 and wanted > 1e4 * result.modes[-1].omega


def _solved(solver: Solver, case: Case) -> Result:
    try:
        return solver(case)
    except InputError as error:
        if error.key[:1] in (("rotation",), ("self_weight",), ("axial_force",)):
            error.cause = f"at {case.spin_speed:.6g} rad/s: {error.cause}"
        raise


def _warnings(searched: list[Result], met: list[Result]) -> list[str]:
    """Each kind once. One that does not hold at every speed says where it first does."""
    found: dict[str, str] = {}
    for result in [*searched, *met]:
        for warning in result.warnings:
            # A crawl's slight stiffness is lost in round-off, and no answer depends on it.
            unfelt = "tolerance" in warning and result in searched[:2]
            if "weightless" in warning or unfelt:
                continue
            always = all(warning in other.warnings for other in searched)
            where = "" if always else f"at {result.case.spin_speed:.6g} rad/s: "
            found.setdefault(kind_of(warning), where + warning)
    return list(found.values())
