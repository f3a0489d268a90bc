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
from beamtab.response.fields import families, field_names, strays
from beamtab.response.histories import Complexes, Forced, Spans, decayed, spans_of
from beamtab.response.loading import DYNAMIC_METHODS, check_size, prepared, sharing_doubts, unused
from beamtab.response.modal import SPATIAL_MODES, modal_models
from beamtab.response.modal_model import ModalModel
from beamtab.response.peaks import after, jolts, largest

#: More modes are taken until the answer changes by less than the first; the second draws a warning.
TARGET, TOLERANCE = 1e-4, 1e-3
CHUNK = 2000


@dataclass(frozen=True)
class TransientResult:
    case: Case
    t: Floats
    x: Floats
    #: Each motion, its force and its velocity, as [time][station].
    values: dict[str, Floats]
    #: For each field, its value of largest size at each station, and when.
    peaks: dict[str, tuple[Floats, Floats]]
    modes: int
    #: For each field, what the last modes changed, or those left out would, as a share of its peak.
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
    """One modal model's motions, forces and velocities, side by side, at any times."""

    def __init__(
        self, case: Case, model: ModalModel, until: float, spans: dict[History, Spans]
    ) -> None:
        self.model, self.until = model, until
        modal = 2 * case.damping.ratio * np.sqrt(model.omega2)
        damping = (model.viscous + np.diag(modal)) * until
        self.rates, shapes, into = _first_order(model.omega2 * until**2, damping)
        self.moving = model.moving
        outputs = shapes.T @ model.shapes
        self.outputs = np.hstack([outputs, outputs[:, : self.moving] * self.rates[:, None] / until])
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
            direct = np.append(steady * remainder, kick @ model.shapes[:, : self.moving])
            self.loads.append((Forced(pieces, self.rates), drive, direct, steady * remainder))

    def at(self, t: Floats) -> Floats:
        t = t / self.until
        state = np.zeros((len(t), len(self.rates)), complex)
        values = np.zeros((len(t), 3 * self.moving))
        if self.start.any():
            state += decayed(self.rates, t) * self.start
        for forced, drive, direct, remainder in self.loads:
            response, level, rate = forced.at(t)
            state += response * drive
            values += level[:, None] * direct
            values[:, -self.moving :] += rate[:, None] * remainder[: self.moving] / self.until
        return values + np.real(state @ self.outputs)

    def period(self, index: int) -> float:
        """That of an elastic mode, or of the last if there are too few, in runs."""
        omega2 = self.model.omega2[self.model.omega2 > 0][: index + 1]
        return math.tau / math.sqrt(omega2[-1]) / self.until if len(omega2) else 1.0

    def peaks(self, jolted: Floats) -> tuple[Floats, Floats]:
        """Each output's value of largest size over the whole run, and when."""
        main, quick = 2, 15
        if len(families(self.model.case)) > 1:
            main, quick = max(main, self._last_main_mode()), len(self.model.omega2)
        even = np.linspace(0, 1, int(np.clip(20 / self.period(main), 2000, 50_000)) + 1)
        trials = np.append(even, after(jolted, self.period(quick) / 20, 1.005))
        return largest(self.at, self.until * distinct(trials))

    def _last_main_mode(self) -> int:
        """Each field has an elastic mode that gives most of it. This is the highest of those."""
        model = self.model
        if not model.omega2.any():
            return 0
        parts = model.fields(model.contributions()[model.omega2 > 0])
        excited = parts.keys() - strays(model.case, parts)
        return max((int(parts[name].max(axis=1).argmax()) for name in excited), default=0)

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
        if case.motion == "spatial":
            most = min(most, SPATIAL_MODES)
        motion, (peaks, times), errors = _settled(case, until, spans, most)
    model = motion.model
    values = motion.over(t, progress)
    # An undamped run may be too long to search through, and a sample may then do better.
    best = np.abs(values).argmax(axis=0)
    sampled = values[best, np.arange(len(best))]
    better = np.abs(sampled) > np.abs(peaks)
    peaks[better], times[better] = sampled[better], t[best[better]]
    still = strays(case, model.fields(peaks))

    def tidy(outputs: Floats) -> dict[str, Floats]:
        return {
            name: np.zeros(field.shape) if name in still else without_round_off(field)
            for name, field in model.fields(outputs).items()
        }

    largest_of, when = tidy(peaks), model.fields(times)
    warnings = unused(case, "transient") + sharing_doubts(model.repeated_supports, largest_of)
    if not all(pieces.derivatives.any() for pieces in spans.values()):
        warnings.append("a history is zero wherever it was sampled. Check it against --until.")
    if rough := [
        f"{name.replace('_', ' ')} by {error:.0e}"
        for name, error in errors.items()
        if error > TOLERANCE
    ]:
        warnings.append(
            f"the load or the start is so abrupt that the last of {len(model.omega2)} modes still "
            f"change {' and '.join(rough)} of the peak. A smoother history"
            f"{'' if case.damping.ratio else ' or a damping ratio'} would settle it."
        )
    return TransientResult(
        case=replace(case, loads=given.loads),
        t=t,
        x=model.x,
        values=tidy(values),
        peaks={name: (peak, when[name] * (peak != 0)) for name, peak in largest_of.items()},
        modes=len(model.omega2),
        errors=errors,
        converged=all(errors[family.motion] <= 10 * TOLERANCE for family in families(case)),
        warnings=warnings,
    )


def _settled(
    case: Case, until: float, spans: dict[History, Spans], most: int
) -> tuple[Motion, tuple[Floats, Floats], dict[str, float]]:
    """The motion with enough modes, its peaks, and how much the last modes changed each field."""
    jolted, spread = jolts(spans.values()), np.arange(1, 401) * (5**0.5 - 1) / 2 % 1
    motions: list[Motion] = []

    def change(times: Floats) -> dict[str, float]:
        motion = motions[-1]
        if motion.model.complete or len(motions) < 2:
            return dict.fromkeys(field_names(case), 0.0)
        others = [motions[-2]]
        if fuller := motion.model.with_vibrating_remainders():
            others.append(Motion(case, fuller, until, spans))
            quickest = math.tau / math.sqrt(fuller.omega2.max()) / until
            times = np.append(times, until * after(jolted, quickest / 8, 1.2))
        now = motion.at(times)
        changes = [motion.model.change(other.at(times), now) for other in others]
        return {name: max(each[name] for each in changes) for name in field_names(case)}

    def is_settled(times: Floats) -> bool:
        errors = change(times)
        return all(max(errors[f.motion], errors[f.force]) < TARGET for f in families(case))

    peaks = None
    for model in modal_models(case, most):
        if not len(model.omega2):
            raise InputError("no mass is free to move, so nothing vibrates. Use static.", "beam")
        motions, peaks = [*motions[-1:], Motion(case, model, until, spans)], None
        probes = until * np.append(spread, after(jolted, motions[-1].period(0) / 200, 1.2))
        # The peaks are dear to find, so they wait until all else has settled.
        if len(motions) > 1 and is_settled(probes):
            peaks = motions[-1].peaks(jolted)
            if is_settled(np.append(probes, _some(peaks[1]))):
                break
    peaks = peaks or motions[-1].peaks(jolted)
    errors = change(np.append(probes, _some(peaks[1])))
    if 0 < max(errors.values()) < 1e-7:
        # Modes that add nothing only add round-off.
        motions.pop()
        peaks = motions[-1].peaks(jolted)
    return motions[-1], peaks, errors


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
    check_size(case, until / step + 1, "Lengthen --step")


def _check_start(case: Case) -> None:
    """A beam bent sharply at a support would hold endless energy."""
    if case.initial != Initial() and (case.axis or case.motion == "torsion"):
        raise InputError(
            "`initial` moves a straight beam along flap, or a rod along its axis. "
            "Start this one with a load, such as an impulse.",
            "initial",
        )
    shape, along = case.initial.displacement, families(case)[0].motion
    moved = {ld.x for ld in case.loads if ld.displacement and ld.motion == case.motions[0]}
    for motion, x, stiffness in case.restraints:
        if shape and motion == along and stiffness == math.inf and x not in moved:
            value = float(shape(np.array([x / case.length]))[0])
            if abs(value) > TOLERANCE * np.abs(shape.samples[1]).max():
                raise InputError(
                    f"initial.displacement is {value:g} at x = {x:g}, where the beam is held. "
                    "Make it zero there.",
                    "initial",
                    "displacement",
                )
