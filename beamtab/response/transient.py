"""Motion in time:  (EI y″)″ + c ẏ + m ÿ = q(x, t).

The modal equations are made first-order and diagonal, and each is solved in closed form.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.sizes import Progress
from beamtab.response.dynamic_checks import check_inertia, check_no_losses
from beamtab.response.fields import families, peak_of
from beamtab.response.initial import check_start
from beamtab.response.judging import TOLERANCE, in_words, misses, rough_fields
from beamtab.response.loading import (
    DYNAMIC_METHODS,
    check_size,
    fields_in_full,
    prepared,
    sharing_doubts,
    unused,
)
from beamtab.response.peaks import Largest, Peaks, largest_at
from beamtab.response.settling import Level, Run
from beamtab.response.twin import DynamicResult, judged

CHUNK = 2000


@dataclass(frozen=True)
class TransientResult(DynamicResult):
    t: Floats
    #: Each field as [time][station]; a reaction as [time][support].
    values: dict[str, Floats]
    #: For each field, its value of largest size at each of those, and when.
    peaks: dict[str, tuple[Floats, Floats]]
    modes: int
    #: Beside a hand result, the continuous beam's peaks.
    converged_peaks: dict[str, Floats] | None = None


def transient(case: Case, until: float, step: float, progress: Progress = iter) -> TransientResult:
    result = _solved(case, until, step, progress)
    return judged(case, result, lambda twin: _solved(twin, until, step, iter), _compared)


def _compared(hand: TransientResult, exact: TransientResult) -> TransientResult:
    """The errors are shares of each field's largest."""
    errors = {}
    for name, largest in hand.largest.items():
        scale = abs(exact.largest[name].value) or abs(largest.value)
        peaks = misses(np.abs(hand.peaks[name][0]), np.abs(exact.peaks[name][0]), scale)
        both = name in hand.values and name in exact.values
        histories = misses(hand.values[name], exact.values[name], scale) if both else 0.0
        errors[name] = max(largest.error, histories, peaks)
    true_peaks = {name: values for name, (values, _) in exact.peaks.items()}
    return replace(hand, errors=errors, converged_peaks=true_peaks)


def _solved(given: Case, until: float, step: float, progress: Progress) -> TransientResult:
    with given.source.blamed():
        case = prepared(given, DYNAMIC_METHODS, "transient")
        _check(case, until, step)
        t = step * np.arange(math.floor(until / step + 1e-9) + 1.0)
        run = Run(case, until, t)
        level = run.settled()
    motion, places, errors = level.motion, level.motion.model.places, level.errors
    names, left_out = fields_in_full(motion.names, len(t), len(places.supports))
    values = {name: np.zeros((len(t), len(places.reported(name)))) for name in names}
    for first in progress(range(0, len(t), CHUNK)):
        states = motion.states(t[first : first + CHUNK])
        for name, field in values.items():
            field[first : first + CHUNK] = motion.value(name, states, places.reported(name))
    peaks, largest = _tidied(level, t, values)
    warnings = unused(case, "transient") + run.warnings + left_out
    warnings += sharing_doubts(motion.model.repeated_supports, {n: p[0] for n, p in peaks.items()})
    warnings += _doubts(level)
    return TransientResult(
        case=replace(case, loads=given.loads),
        t=t,
        x=places.x[places.stations],
        supports=places.supports,
        values=values,
        peaks=peaks,
        largest=largest,
        modes=len(motion.model.omega2),
        errors=errors,
        converged=all(errors[family.motion] <= 10 * TOLERANCE for family in families(case)),
        warnings=warnings,
    )


def _doubts(level: Level) -> list[str]:
    case, doubts = level.model.case, []
    errors = {name: error for name, error in level.errors.items() if name not in level.smoothed}
    if rough := rough_fields(case, errors, level.leading):
        damped = "" if any(case.damping.ratios) else " or a damping ratio"
        doubts.append(
            f"the load or the start is so abrupt that the last of {len(level.model.omega2)} modes "
            f"still change {rough} of the peak. A smoother history{damped} would settle it."
        )
    if level.endless:
        doubts.append(
            f"do not design from the largest {' or '.join(map(in_words, level.endless))}: it grows "
            "with the number of modes, and may have no limit. Give the load its real time of rise, "
            "or the mass that it acts on."
        )
    if level.smoothed:
        doubts.append(
            f"a wave's front makes these jump: {', '.join(map(in_words, level.smoothed))}. A value "
            "near the front may be that of either side. The largest are in doubt by "
            f"{max(level.peak_errors[name] for name in level.smoothed):.0e}."
        )
    return doubts


def _tidied(level: Level, t: Floats, values: dict[str, Floats]) -> Peaks:
    """The peaks, no less than any of the `values`. Round-off is taken out of both."""
    found = Peaks({}, {})
    for name, (peaks, times) in level.peaks.stations.items():
        field = values.get(name, np.zeros((1, len(peaks))))
        largest = level.peaks.largest[name]._replace(error=level.peak_errors[name])
        # An undamped run may be too long to search through, and a sample may then do better.
        best = np.abs(field).argmax(axis=0)
        sampled = field[best, np.arange(len(best))]
        better = np.abs(sampled) > np.abs(peaks)
        peaks, times = np.where(better, sampled, peaks), np.where(better, t[best], times)
        if peak_of(peaks) > (1 + 1e-9) * abs(largest.value):
            when = times[np.abs(peaks).argmax()]
            largest = largest_at(level.motion, name, when)._replace(error=largest.error)
        if name in level.idle:
            field, peaks, largest = np.zeros(field.shape), np.zeros(len(peaks)), Largest(0.0, 0, 0)
        if name in values:
            values[name] = without_round_off(field)
        peaks = without_round_off(peaks)
        found.stations[name], found.largest[name] = (peaks, times * (peaks != 0)), largest
    return found


def _check(case: Case, until: float, step: float) -> None:
    check_inertia(case)
    if not (case.loads or case.initial.given()):
        raise InputError("nothing sets the beam moving. Add `loads` or `initial`.", "loads")
    check_no_losses(case)
    check_start(case)
    check_size(case, until / step + 1, "Lengthen --step")
