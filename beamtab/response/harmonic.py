"""Steady vibration under loads that vary as cos ωt:  y = amplitude × cos(ωt + phase)."""

from dataclasses import dataclass, replace

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.features import has_spread_inertia
from beamtab.model.loads import STEP
from beamtab.model.sizes import Progress
from beamtab.response.dynamic_checks import check_inertia
from beamtab.response.fields import jumps_in, where_stray
from beamtab.response.first_order import Complexes
from beamtab.response.judging import (
    LOOSE_TOLERANCE,
    TOLERANCE,
    allowance,
    leading_fields,
    misses,
    rough_fields,
)
from beamtab.response.loading import (
    DYNAMIC_METHODS,
    check_size,
    fields_in_full,
    prepared,
    sharing_doubts,
    unused,
)
from beamtab.response.modal_model import ROUND_OFF
from beamtab.response.models import modal_models
from beamtab.response.peaks import Largest, climbed
from beamtab.response.receptance import Receptance
from beamtab.response.resonances import Resonance, about_peaks, resonances
from beamtab.response.stability import instability, quickest_growth
from beamtab.response.twin import DynamicResult, judged

#: More modes are taken until the answer changes by less than this, unless they are dear.
TARGET = 1e-5
#: The answers are compared at about so many frequencies, besides those of the peaks.
PROBES = 50
#: A shaft that is run up is tried for stability at so many speeds.
SPEEDS = 5
CHUNK = 50


@dataclass(frozen=True)
class HarmonicResult(DynamicResult):
    omega: Floats
    #: Each field as [frequency][station], or [frequency][support]; nan at an undamped resonance.
    values: dict[str, Complexes]
    #: At each frequency, each field's largest value anywhere along the beam, and where.
    crests: dict[str, tuple[Complexes, Floats]]
    resonances: list[Resonance]
    #: Beside a hand result, the continuous beam's `values`.
    converged_values: dict[str, Complexes] | None = None


def harmonic(
    case: Case, omega: Floats, is_range: bool = False, progress: Progress = iter
) -> HarmonicResult:
    """A range gets more points about each peak."""
    result = _solved(case, omega, is_range, is_range, progress)
    return judged(
        case, result, lambda twin: _solved(twin, result.omega, is_range, False, iter), _compared
    )


def _compared(hand: HarmonicResult, exact: HarmonicResult) -> HarmonicResult:
    """The errors are shares of the crest at each frequency."""
    errors = {}
    for name in hand.largest:
        own, true = (r.values.get(name, r.crests[name][0][:, None]) for r in (hand, exact))
        errors[name] = misses(own, true, np.abs(exact.crests[jumps_in(name)][0]))
    return replace(hand, errors=errors, converged_values=exact.values)


def _solved(
    given: Case, omega: Floats, is_range: bool, more_points: bool, progress: Progress
) -> HarmonicResult:
    with given.source.blamed():
        case = prepared(given, DYNAMIC_METHODS, "harmonic")
        check_inertia(case)
        if not case.loads:
            raise InputError("the case has no loads. Add `loads`.", "loads")
        check_size(case, len(omega), "Use fewer --points")
        receptance, coarser, errors = _settled(case, omega, is_range)
    if more_points:
        omega = distinct(np.append(omega, about_peaks(receptance, omega.min(), omega.max())))
    supports = receptance.model.places.supports
    in_full, left_out = fields_in_full(receptance.names, len(omega), len(supports))
    values, crests = _over(receptance, omega, in_full, progress)
    largest = {
        name: _largest(receptance, name, omega, crest, is_range)._replace(error=errors[name])
        for name, crest in crests.items()
    }
    places, history = receptance.model.places, any(ld.history is not STEP for ld in given.loads)
    warnings = unused(case, "harmonic", history=history, initial=case.initial.given())
    warnings += sharing_doubts(receptance.model.repeated_supports, values)
    warnings += _growth(coarser, omega) + left_out
    if len(unbounded := omega[np.isnan([sizes for sizes, _ in crests.values()]).any(axis=0)]):
        warnings.append(
            f"ω = {', '.join(f'{value:.7g}' for value in unbounded[:5])} is an undamped resonance: "
            "the amplitude grows without bound. Add `damping`."
        )
    leading = leading_fields(case, values)
    if rough := rough_fields(case, errors, leading):
        warnings.append(f"the answer did not converge: the last modes change {rough} of its peak.")
    return HarmonicResult(
        case=replace(case, loads=given.loads),
        omega=omega,
        x=places.x[places.stations],
        supports=supports,
        values=values,
        crests=crests,
        largest=largest,
        resonances=resonances(receptance, omega),
        errors=errors,
        converged=all(errors[name] <= allowance(name, TOLERANCE) for name in leading),
        warnings=warnings,
    )


def _settled(
    case: Case, omega: Floats, is_range: bool
) -> tuple[Receptance, Receptance, dict[str, float]]:
    """That with enough modes, the one before it, and what the last modes changed."""
    coarser, found = None, None
    for model in modal_models(case):
        receptance = Receptance(model)
        if model.complete:
            return receptance, receptance, dict.fromkeys(receptance.names, model.least_error)
        if has_spread_inertia(case) and model.reach < 1.2 * omega.max():
            continue
        if coarser:
            errors, leading = _changes(receptance, coarser, _probes(receptance, omega, is_range))
            found = (receptance, coarser, errors)
            target = TOLERANCE if model.next_is_dear else TARGET
            rest = LOOSE_TOLERANCE if model.next_is_dear else TOLERANCE
            allowed = {name: allowance(name, target) for name in leading}
            if all(error < allowed.get(name, rest) for name, error in errors.items()):
                break
        coarser = receptance
    if found is None:
        raise InputError(
            f"ω = {omega.max():g} is beyond the modes that can be resolved. Use a lower one.",
            "loads",
        )
    return found


def _probes(receptance: Receptance, omega: Floats, is_range: bool) -> Floats:
    """Some of all, and those nearest each resonance, where an error in its frequency tells most."""
    ordered, modes = np.sort(omega), receptance.modes
    inside = modes.driven & (modes.omega >= ordered[0]) & (modes.omega <= ordered[-1])
    beside = np.searchsorted(ordered, modes.omega[inside])[:, None] - [0, 1]
    peaks = modes.omega[inside & ~modes.undamped & is_range]
    some = ordered[:: -1 - len(omega) // PROBES]
    return distinct(np.concatenate([ordered[:1], some, ordered[beside.clip(0).ravel()], peaks]))


def _changes(
    receptance: Receptance, coarser: Receptance, probes: Floats
) -> tuple[dict[str, float], list[str]]:
    """Each frequency is judged by its own amplitudes, which a resonance elsewhere may dwarf."""
    model, now, before = receptance.model, receptance.sampled(probes), coarser.sampled(probes)
    errors, floors = dict.fromkeys(now, model.least_error), receptance.floors(probes)
    peaks = {name: np.abs(values).max(axis=1) for name, values in now.items()}
    for name, still in where_stray(model.case, peaks).items():
        # A reaction passes through zero at some frequencies, and the beam's forces do not.
        scales = np.fmax(np.maximum(peaks[name], peaks[jumps_in(name)]), floors.get(name, 0.0))
        errors[name] = max(errors[name], misses(now[name], before[name], scales * ~still))
    return errors, leading_fields(model.case, now)


def _over(
    receptance: Receptance, omega: Floats, in_full: list[str], progress: Progress
) -> tuple[dict[str, Complexes], dict[str, tuple[Complexes, Floats]]]:
    model, places, names = receptance.model, receptance.model.places, receptance.names
    values = {n: np.zeros((len(omega), len(places.reported(n))), complex) for n in in_full}
    crests = {name: (np.zeros(len(omega), complex), np.zeros(len(omega))) for name in names}
    for first in progress(range(0, len(omega), CHUNK)):
        rows = slice(first, first + CHUNK)
        amounts = receptance.amounts(omega[rows])
        for name in names:
            field = receptance.field(name, omega[rows], amounts)
            if name in values:
                values[name][rows] = field[:, places.reported(name)]
            crests[name][0][rows], crests[name][1][rows] = places.crests(name, field)
    still = where_stray(model.case, {name: sizes for name, (sizes, _) in crests.items()})
    floors = receptance.floors(omega)
    for name, (sizes, x) in crests.items():
        # What is still at every other frequency is so at an undamped resonance too.
        still[name] |= still[name].any() and (still[name] | np.isnan(sizes)).all()
        idle = (np.abs(sizes) < ROUND_OFF * floors.get(name, 0.0)) | still[name]
        values.get(name, sizes)[idle] = sizes[idle] = x[idle] = 0
    return values, crests


def _largest(
    receptance: Receptance,
    name: str,
    omega: Floats,
    crest: tuple[Complexes, Floats],
    is_range: bool,
) -> Largest:
    """In a range, it may lie between the frequencies."""
    (values, x), modes = crest, receptance.modes
    best = int(np.abs(values).argmax())
    if not (is_range and np.nan_to_num(values).any()):
        return Largest(complex(values[best]), float(x[best]), float(omega[best]))
    endless = modes.omega[modes.driven & modes.undamped]
    if len(endless := endless[(endless >= omega[0]) & (endless <= omega[-1])]):
        return Largest(np.nan, float(x[np.abs(omega - endless[0]).argmin()]), float(endless[0]))

    def crests(at: Floats) -> tuple[Complexes, Floats]:
        field = receptance.field(name, at.ravel(), receptance.amounts(at.ravel()))
        return receptance.model.places.crests(name, field)

    low, middle, high = omega[np.clip(best + np.arange(-1, 2), 0, len(omega) - 1), None]
    at, _ = climbed(lambda at: np.abs(crests(at)[0]).reshape(at.shape), low, middle, high, 2)
    (value,), (place,) = crests(at)
    return Largest(complex(value), float(place), float(at[0]))


def _growth(receptance: Receptance, omega: Floats) -> list[str]:
    """A steady state can be worked out for an unstable system, but is never reached."""
    speeds = distinct(receptance.speeds(np.linspace(omega.min(), omega.max(), SPEEDS)))
    for speed in sorted(speeds.tolist(), key=abs):
        if (root := quickest_growth(receptance.model, speed)) is not None:
            subject = (
                f"at {abs(speed):.5g} rad/s the shaft" if receptance.synchronous else "the system"
            )
            return [f"{subject} {instability(root)}, so it never settles to these amplitudes."]
    return []
