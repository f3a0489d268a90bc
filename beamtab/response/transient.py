"""Motion in time:  (EI y″)″ + c ẏ + m ÿ = q(x, t).

The modal equations are made first-order and diagonal, and each is solved in closed form.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.loads import History, Initial
from beamtab.model.validation import validate_inertia
from beamtab.response.histories import Complexes, Forced, Spans, spans_of
from beamtab.response.loading import DYNAMIC_METHODS, check_size, prepared, unused
from beamtab.response.modal import ModalModel, modal_models

FIELDS = ("deflection", "moment", "velocity")
#: More modes are taken until the answer changes by less than the first; the second draws a warning.
TARGET, TOLERANCE = 1e-4, 1e-3
CHUNK = 2000


@dataclass(frozen=True)
class TransientResult:
    case: Case
    t: Floats
    x: Floats
    #: Each of FIELDS, as [time][station].
    values: dict[str, Floats]
    #: For each field, its value of largest size at each station, and when.
    peaks: dict[str, tuple[Floats, Floats]]
    modes: int
    #: For each field, how much the last modes taken changed it, as a share of its peak.
    errors: dict[str, float]
    converged: bool
    warnings: list[str]


def _first_order(omega2: Floats, damping: Floats) -> tuple[Complexes, Complexes, Complexes]:
    """Rates λ; P, with p = Re(P z); and the matrix that takes (p, ṗ) to z. Time is in runs."""
    count, own = len(omega2), np.diag(damping)
    # A nudge that no answer can feel parts the double root of a free or critically damped mode.
    omega2 = omega2 + 1e-12 * (omega2 == 0)
    omega2 = omega2 * (1 + 4e-12 * (np.abs(own**2 / 4 - omega2) < 1e-12 * omega2))
    if np.abs(damping - np.diag(own)).max() <= 1e-10 * own.max():
        fast = -own / 2 - np.sqrt((own**2 / 4 - omega2).astype(complex))
        slow = np.where(fast.imag != 0, fast.conj(), omega2 / fast)
        rates, others = np.append(slow, fast), np.append(fast, slow)
        shapes = np.tile(np.eye(count), 2).astype(complex)
        into = np.hstack([-others[:, None] * shapes.T, shapes.T]) / (rates - others)[:, None]
    else:
        scale = np.sqrt(np.maximum(omega2, 1))
        matrix = np.block([[0 * damping, np.diag(scale)], [-np.diag(omega2 / scale), -damping]])
        rates, vectors = (part.astype(complex) for part in np.linalg.eig(matrix))
        into = np.linalg.inv(vectors) * np.append(scale, np.ones(count))
        shapes = vectors[:count] / scale[:, None]
    # One of each conjugate pair stands for both.
    kept = rates.imag >= 0
    return rates[kept], shapes[:, kept] * (1 + (rates[kept].imag > 0)), into[kept]


class Motion:
    """One modal model's deflections, moments and velocities, side by side, at any times."""

    def __init__(
        self, case: Case, model: ModalModel, until: float, spans: dict[History, Spans]
    ) -> None:
        self.model, self.until = model, until
        modal = 2 * case.damping.ratio * np.sqrt(model.omega2)
        damping = (model.viscous + np.diag(modal)) * until
        self.rates, shapes, into = _first_order(model.omega2 * until**2, damping)
        self.stations = len(model.x)
        outputs = shapes.T @ model.shapes
        self.outputs = np.hstack(
            [outputs, outputs[:, : self.stations] * self.rates[:, None] / until]
        )
        self.start = into @ np.append(model.initial[0], model.initial[1] * until)

        self.loads = []
        for history, pieces in spans.items():
            chosen = np.array([load.history is history for load in case.loads])
            ground = np.array([load.displacement is not None for load in case.loads])
            # A kick is a term in ḣ: an impulse, or modal damping that follows the ground.
            carried = np.divide(modal, model.omega2, out=0 * modal, where=modal > 0)
            force, remainder = chosen @ model.forces, chosen @ model.remainders
            kick = force if history.impulse else carried * ((chosen & ground) @ model.forces)
            steady = 0.0 if history.impulse else 1.0
            drive = into @ np.append(
                kick * until, steady * force * until**2 - damping @ kick * until
            )
            direct = np.append(steady * remainder, kick @ model.shapes[:, : self.stations])
            self.loads.append((Forced(pieces, self.rates), drive, direct, steady * remainder))

    def at(self, t: Floats) -> Floats:
        t = t / self.until
        state = np.zeros((len(t), len(self.rates)), complex)
        values = np.zeros((len(t), 3 * self.stations))
        if self.start.any():
            state += np.exp(t[:, None] * self.rates) * self.start
        for forced, drive, direct, remainder in self.loads:
            response, level, rate = forced.at(t)
            state += response * drive
            values += level[:, None] * direct
            values[:, -self.stations :] += rate[:, None] * remainder[: self.stations] / self.until
        return values + np.real(state @ self.outputs)

    def over(self, t: Floats, progress: Callable[[Sequence[int]], Iterable[int]] = iter) -> Floats:
        return np.concatenate(
            [self.at(t[first : first + CHUNK]) for first in progress(range(0, len(t), CHUNK))]
        )


def transient(
    case: Case, until: float, step: float, progress: Callable[[Sequence[int]], Iterable[int]] = iter
) -> TransientResult:
    with case.source.blamed():
        given, case = case, prepared(case, DYNAMIC_METHODS, "transient")
        _check(case, until, step)
        t = step * np.arange(math.floor(until / step + 1e-9) + 1.0)
        spans = {load.history: spans_of(load.history, until) for load in case.loads}
        # A state is kept for each mode at each span.
        most = 20_000_000 // max(sum(len(pieces.starts) for pieces in spans.values()), 1)
        motion, errors = _settled(case, until, spans, most)
    model = motion.model
    values = motion.over(t, progress)
    peaks, times = _peaks(motion, t, values)
    peaks = np.concatenate([without_round_off(field) for field in np.split(peaks, 3)])
    times[peaks == 0] = 0.0
    warnings = unused(case, "transient")
    if rough := [f"{name} by {error:.0e}" for name, error in errors.items() if error > TOLERANCE]:
        warnings.append(
            f"the load or the start is so abrupt that the last of {len(model.omega2)} modes still "
            f"change {' and '.join(rough)} of the peak. A damping ratio or a smoother history "
            "would settle it."
        )
    return TransientResult(
        case=replace(case, loads=given.loads),
        t=t,
        x=model.x,
        values=dict(zip(FIELDS, map(without_round_off, np.split(values, 3, axis=1)), strict=True)),
        peaks=dict(
            zip(FIELDS, zip(np.split(peaks, 3), np.split(times, 3), strict=True), strict=True)
        ),
        modes=len(model.omega2),
        errors=errors,
        converged=errors["deflection"] <= 10 * TOLERANCE,
        warnings=warnings,
    )


def _settled(
    case: Case, until: float, spans: dict[History, Spans], most: int
) -> tuple[Motion, dict[str, float]]:
    """The motion with enough modes, and how much the last of them changed each field."""
    probes = until * (np.arange(1, 401) * (5**0.5 - 1) / 2 % 1)
    coarse, errors = None, [0.0] * len(FIELDS)
    for model in modal_models(case, most):
        if not len(model.omega2):
            raise InputError("no mass is free to move, so nothing vibrates. Use static.", "beam")
        motion = Motion(case, model, until, spans)
        if model.complete:
            errors = [0.0] * len(FIELDS)
        elif coarse:
            errors = model.change(coarse.at(probes), motion.at(probes))
            if max(errors[:2]) < TARGET:
                # Modes that add nothing only add round-off.
                motion = coarse if max(errors) < 1e-7 else motion
                break
        coarse = motion
    return motion, dict(zip(FIELDS, errors, strict=True))


def _check(case: Case, until: float, step: float) -> None:
    validate_inertia(case)
    if not case.loads and case.initial == Initial():
        raise InputError("nothing sets the beam moving. Add `loads` or `initial`.", "loads")
    if case.damping.loss_factor:
        raise InputError(
            "a loss factor has a meaning only in steady vibration. Use `ratio`: half of it is "
            "the same at resonance.",
            "damping",
            "loss_factor",
        )
    check_size(until / step + 1, len(case.output_stations), "Lengthen --step")


def _peaks(motion: Motion, t: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The largest size of each output over the whole run, sought between the samples too."""
    omegas, columns = np.sqrt(motion.model.omega2), np.arange(values.shape[1])
    count = int(np.clip(3 * motion.until * omegas[omegas > 0][:3].max(initial=0), 2000, 50_000))
    best = np.abs(values).argmax(axis=0)
    peaks, times = values[best, columns], t[best]

    def offer(trials: Floats, found: Floats) -> None:
        """Each has a column for every output."""
        best = np.abs(found).argmax(axis=0)
        better = np.abs(found[best, columns]) > np.abs(peaks)
        peaks[better], times[better] = found[best, columns][better], trials[best, columns][better]

    for chunk in np.array_split(np.linspace(0, motion.until, count + 1), count // CHUNK):
        found = motion.at(chunk)
        offer(np.broadcast_to(chunk[:, None], found.shape), found)
    for zoom in (1, 1 / 8, 1 / 64) if len(columns) <= 400 else ():
        trials = np.clip(
            times + zoom * motion.until / count * np.linspace(-1, 1, 17)[:, None], 0, motion.until
        )
        offer(trials, np.array([np.diag(motion.at(row)) for row in trials]))
    return peaks, times
