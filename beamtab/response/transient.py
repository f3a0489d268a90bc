"""Motion in time:  (EI y″)″ + c ẏ + m ÿ = q(x, t).

The modal equations are made first-order and diagonal, and each is solved in closed form.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from beamtab.model.arrays import Floats, distinct, without_round_off
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.loads import History, Initial
from beamtab.model.validation import validate_inertia
from beamtab.response.histories import Complexes, Forced, Spans, decayed, spans_of
from beamtab.response.loading import DYNAMIC_METHODS, check_size, prepared, unused
from beamtab.response.modal import ModalModel, modal_models
from beamtab.response.peaks import after, jolts, largest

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
            state += decayed(self.rates, t) * self.start
        for forced, drive, direct, remainder in self.loads:
            response, level, rate = forced.at(t)
            state += response * drive
            values += level[:, None] * direct
            values[:, -self.stations :] += rate[:, None] * remainder[: self.stations] / self.until
        return values + np.real(state @ self.outputs)

    def period(self, index: int) -> float:
        """That of an elastic mode, or of the last if there are too few, in runs."""
        omega2 = self.model.omega2[self.model.omega2 > 0][: index + 1]
        return math.tau / math.sqrt(omega2[-1]) / self.until if len(omega2) else 1.0

    def peaks(self, jolted: Floats) -> tuple[Floats, Floats]:
        """Each output's value of largest size over the whole run, and when."""
        even = np.linspace(0, 1, int(np.clip(20 / self.period(2), 2000, 50_000)) + 1)
        trials = np.append(even, after(jolted, self.period(15) / 20, 1.005))
        return largest(self.at, self.until * distinct(trials))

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
        motion, (peaks, times), errors = _settled(case, until, spans, most)
    model = motion.model
    values = motion.over(t, progress)
    # An undamped run may be too long to search through, and a sample may then do better.
    best = np.abs(values).argmax(axis=0)
    sampled = values[best, np.arange(len(best))]
    better = np.abs(sampled) > np.abs(peaks)
    peaks[better], times[better] = sampled[better], t[best[better]]
    peaks = np.concatenate([without_round_off(field) for field in np.split(peaks, 3)])
    times[peaks == 0] = 0.0
    warnings = unused(case, "transient")
    if not all(pieces.derivatives.any() for pieces in spans.values()):
        warnings.append("a history is zero wherever it was sampled. Check it against --until.")
    if rough := [f"{name} by {error:.0e}" for name, error in errors.items() if error > TOLERANCE]:
        warnings.append(
            f"the load or the start is so abrupt that the last of {len(model.omega2)} modes still "
            f"change {' and '.join(rough)} of the peak. A smoother history"
            f"{'' if case.damping.ratio else ' or a damping ratio'} would settle it."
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
) -> tuple[Motion, tuple[Floats, Floats], dict[str, float]]:
    """The motion with enough modes, its peaks, and how much the last modes changed each field."""
    jolted, spread = jolts(spans.values()), np.arange(1, 401) * (5**0.5 - 1) / 2 % 1
    motions: list[Motion] = []

    def change(times: Floats) -> list[float]:
        if motions[-1].model.complete or len(motions) < 2:
            return [0.0] * len(FIELDS)
        return motions[-1].model.change(*(motion.at(times) for motion in motions[-2:]))

    peaks = None
    for model in modal_models(case, most):
        if not len(model.omega2):
            raise InputError("no mass is free to move, so nothing vibrates. Use static.", "beam")
        motions, peaks = [*motions[-1:], Motion(case, model, until, spans)], None
        probes = until * np.append(spread, after(jolted, motions[-1].period(0) / 200, 1.2))
        # The peaks are dear to find, so they wait until all else has settled.
        if len(motions) > 1 and max(change(probes)[:2]) < TARGET:
            peaks = motions[-1].peaks(jolted)
            if max(change(np.append(probes, _some(peaks[1])))[:2]) < TARGET:
                break
    peaks = peaks or motions[-1].peaks(jolted)
    errors = change(np.append(probes, _some(peaks[1])))
    if 0 < max(errors) < 1e-7:
        # Modes that add nothing only add round-off.
        motions.pop()
        peaks = motions[-1].peaks(jolted)
    return motions[-1], peaks, dict(zip(FIELDS, errors, strict=True))


def _some(times: Floats) -> Floats:
    return times[:: 1 + len(times) // 400]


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
    _check_start(case)
    check_size(until / step + 1, len(case.output_stations), "Lengthen --step")


def _check_start(case: Case) -> None:
    """A beam bent sharply at a support would hold endless energy."""
    shape = case.initial.displacement
    moved = {load.x for load in case.loads if load.displacement}
    for motion, x, stiffness in case.restraints:
        if shape and motion == "deflection" and stiffness == math.inf and x not in moved:
            value = float(shape(np.array([x / case.length]))[0])
            if abs(value) > TOLERANCE * np.abs(shape.samples[1]).max():
                raise InputError(
                    f"initial.displacement is {value:g} at x = {x:g}, where the beam is held. "
                    "Make it zero there.",
                    "initial",
                    "displacement",
                )
