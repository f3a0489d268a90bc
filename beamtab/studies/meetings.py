"""The speeds at which a frequency is a given multiple of the speed.

The search is by a frequency's place in the order. That varies smoothly with speed, while a curve
that is followed by shape may step across a gap where two modes veer apart. With no damping, each
frequency over the speed only falls, so a change of sign between two speeds shows every meeting.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from beamtab.methods.result import Result
from beamtab.model.mode import RESONANT, Mode
from beamtab.studies.speeds import Solver, at_speed

#: A frequency within this share of the multiple is on it.
ON_THE_LINE = 1e-7


class Meeting(NamedTuple):
    order: float
    #: The case at that speed, and the mode that meets the order there.
    result: Result
    mode: Mode
    #: The mode's place in `ranked`; and those of the results that the speed lies between.
    rank: int
    between: tuple[int, int]
    #: Of the speed, as a share of it.
    error: float


def resonates(mode: Mode) -> bool:
    return abs(mode.damping_ratio or 0.0) < RESONANT


def ranked(result: Result) -> list[Mode | None]:
    """Rigid-body modes count in the order."""
    return [*[None] * result.rigid_body_modes, *filter(resonates, result.modes)]


def meetings(
    results: Sequence[Result], orders: Sequence[float], ranks: int, solver: Solver, tolerance: float
) -> Iterator[Meeting]:
    """`results` are at rising speeds of one sign. Only the first `ranks` modes are searched."""
    spectra = [_omegas(result) for result in results]
    speeds = [abs(result.case.spin_speed) for result in results]
    for rank, order in itertools.product(range(ranks), orders):
        gaps = [
            _gap(each, rank, order * speed) for each, speed in zip(spectra, speeds, strict=True)
        ]
        # A blade hinged on the axis flaps at once per revolution, and never crosses that line.
        clear = [k for k, gap in enumerate(gaps) if abs(gap) > ON_THE_LINE * order * speeds[k]]
        for slow, fast in itertools.pairwise(clear):
            if gaps[slow] * gaps[fast] < 0:
                found = _search(results[slow : fast + 1], rank, order, solver, tolerance)
                yield from (
                    Meeting(order, *each[:2], rank, (slow, fast), each[2]) for each in found
                )


def _omegas(result: Result) -> list[float]:
    return [mode.omega if mode else 0.0 for mode in ranked(result)]


def _gap(omegas: list[float], rank: int, line: float) -> float:
    """A mode that was not solved for is above the line if the last that was is."""
    if rank < len(omegas):
        return omegas[rank] - line
    return math.inf if omegas and omegas[-1] > line else math.nan


def _search(
    results: Sequence[Result], rank: int, order: float, solver: Solver, tolerance: float
) -> Iterator[tuple[Result, Mode, float]]:
    """Nothing, if the order of the modes only jumps there, as when one ceases to resonate."""
    from scipy.optimize import brentq

    most = max(result.case.modes_wanted for result in results)
    unranked = max(sum(not resonates(mode) for mode in result.modes) for result in results)
    case = replace(results[-1].case, modes=min(rank + 2 + unranked, most))
    known = {result.case.spin_speed**2: result for result in results}

    def gap(square: float) -> float:
        """By Southwell's rule, it is nearly straight against the square of the speed."""
        if square not in known:
            known[square] = solver(at_speed(case, math.copysign(square**0.5, case.spin_speed)))
        omegas, line = _omegas(known[square]), order**2 * square
        if rank < len(omegas):
            return omegas[rank] ** 2 - line
        return line + max(omegas, default=0.0) ** 2

    def settled(square: float) -> float:
        found = gap(square)
        return found if abs(found) > tolerance * order**2 * square else 0.0

    square = brentq(settled, min(known), max(known), xtol=1e-300, rtol=1e-13, disp=False)
    if abs(gap(square)) > 1e-6 * order**2 * square or not (mode := ranked(known[square])[rank]):
        return
    others = [each for each in known if each != square]
    beside = min(others, key=lambda each: abs(each / square - 1) + (abs(each / square - 1) < 1e-8))
    slope = abs((gap(beside) - gap(square)) / (beside - square))
    doubt = abs(gap(square)) / 2 + (mode.error_estimate or 0.0) * mode.omega**2
    # Twice, since the slope is only that of a chord.
    yield known[square], mode, min(2 * doubt / max(slope * square, 1e-300), 1.0)
