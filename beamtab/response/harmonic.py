"""Steady vibration under loads that vary as cos ωt:  y = amplitude × cos(ωt + phase).

A loss factor η makes every stiffness K(1 + iη), as in TN D-3387, eq. 5.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.loads import STEP, Initial
from beamtab.model.validation import validate_inertia
from beamtab.response.fields import families, strays, without_strays
from beamtab.response.histories import Complexes
from beamtab.response.loading import DYNAMIC_METHODS, check_size, prepared, sharing_doubts, unused
from beamtab.response.modal import SPATIAL_MODES, modal_models
from beamtab.response.modal_model import ModalModel

TARGET, TOLERANCE = 1e-5, 1e-3
#: This near to an undamped frequency, as a share of it, the amplitude is called unbounded.
RESONANT = 1e-4
#: Where a range gets more points, in half-power widths from each peak.
_ABOUT_PEAK = np.sinh(np.linspace(-3, 3, 25))


class Resonance(NamedTuple):
    """A mode driven at its own frequency. The amplitudes are None if nothing damps it."""

    mode: int
    omega: float
    #: Where the mode is largest.
    x: float
    #: From work in = work lost, in that mode alone (eqs. 7 and 8).
    energy_balance: float | None
    direct: float | None
    #: The motion that those are amplitudes of.
    motion: str


@dataclass(frozen=True)
class HarmonicResult:
    case: Case
    omega: Floats
    x: Floats
    #: Each motion and its force: complex, as [frequency][station]; nan at an undamped resonance.
    values: dict[str, Complexes]
    resonances: list[Resonance]
    converged: bool
    warnings: list[str]


class Receptance:
    def __init__(self, case: Case, model: ModalModel) -> None:
        self.model, self.damping = model, case.damping
        self.ground = np.array([load.displacement is not None for load in case.loads])
        self.natural = np.sqrt(model.omega2)
        self.modal = 2 * case.damping.ratio * self.natural
        own = np.diag(model.viscous)
        self.coupled = np.abs(model.viscous - np.diag(own)).max(initial=0) > 1e-10 * own.max(
            initial=0
        )
        #: The force that resists a unit of each mode at its own frequency.
        self.resistance = (
            self.natural * (own + self.modal) + case.damping.loss_factor * model.omega2
        )
        size = np.abs(model.forces).sum(axis=0)
        near = np.maximum(np.maximum(np.roll(size, 1), np.roll(size, -1)), size)
        if len(families(case)) > 1:
            # A mode's neighbours may all be in motions that nothing drives.
            near = np.maximum(near, 1e-2 * size.max(initial=0))
        self.driven = np.abs(model.forces.sum(axis=0)) > 1e-8 * near
        self.undamped = self.resistance <= 1e-9 * model.omega2

    def at(self, omega: Floats) -> Complexes:
        model, rate = self.model, omega[:, None]
        lossy = 1 + 1j * self.damping.loss_factor
        carried = np.divide(self.modal, model.omega2, out=0 * self.modal, where=self.modal > 0)
        forces = ~self.ground @ model.forces + self.ground @ model.forces * (
            lossy + 1j * rate * carried
        )
        diagonal = model.omega2 * lossy - rate**2 + 1j * rate * self.modal
        resonant = self.undamped & (np.abs(rate - self.natural) <= RESONANT * self.natural)
        resonant &= (self.natural > 0) | (rate == 0)
        # A mode that is not driven stays still, and one that is has no steady amplitude.
        diagonal[resonant], forces[resonant] = 1.0, 0.0
        if self.coupled:
            matrices = 1j * rate[:, :, None] * model.viscous + diagonal[:, :, None] * np.eye(
                len(self.natural)
            )
            amounts = np.linalg.solve(matrices, forces[:, :, None])[:, :, 0]
        else:
            amounts = forces / (diagonal + 1j * rate * np.diag(model.viscous))
        outputs = np.asarray(amounts @ model.shapes, np.complex128)
        outputs += np.where(self.ground, 1, 1 / lossy) @ model.remainders
        outputs[:, model.moving :] *= lossy
        outputs[(resonant & self.driven).any(axis=1)] = np.nan
        return outputs

    def over(
        self, omega: Floats, progress: Callable[[Sequence[int]], Iterable[int]] = iter
    ) -> Complexes:
        return np.concatenate(
            [self.at(omega[first : first + 50]) for first in progress(range(0, len(omega), 50))]
        )

    def about_peaks(self, low: float, high: float) -> Floats:
        chosen = self.driven & (self.natural > 0)
        natural = self.natural[chosen, None]
        widths = np.where(
            self.undamped[chosen, None], 0.004, self.resistance[chosen, None] / natural**2 / 2
        )
        points = natural * (1 + widths * _ABOUT_PEAK)
        points = points[~(self.undamped[chosen, None] & (_ABOUT_PEAK == 0))]
        return np.asarray(points[(points > low) & (points < high)])

    def resonances(self, omega: Floats) -> list[Resonance]:
        """Those in the range of `omega`; if there is none, the nearest."""
        model = self.model
        rigid = int((self.natural == 0).sum())
        modes = np.flatnonzero(self.driven & (self.natural > 0))
        outside = np.maximum(omega.min() - self.natural[modes], self.natural[modes] - omega.max())
        found = []
        for index in modes[outside <= max(outside.min(initial=np.inf), 0)].tolist():
            shape = model.fields(model.shapes[index])
            motion = _leading_motion(model.case, shape)
            # Round-off must not choose between equal peaks, as at a chain's sliding tip.
            size = np.abs(shape[motion])
            station = int(np.flatnonzero(size >= (1 - 1e-9) * size.max())[-1])
            balance = direct = None
            if not self.undamped[index]:
                work = abs(model.forces[:, index].sum() * shape[motion][station])
                balance = float(work / self.resistance[index])
                steady = model.fields(self.at(self.natural[index : index + 1])[0])
                direct = float(abs(steady[motion][station]))
            found.append(
                Resonance(
                    index + 1 - rigid,
                    float(self.natural[index]),
                    float(model.x[station]),
                    balance,
                    direct,
                    motion,
                )
            )
        return found


def _leading_motion(case: Case, shape: dict[str, Floats]) -> str:
    """A coupled mode's deflection, if it has any. Otherwise, what moves the mass furthest."""
    sizes = {family.motion: np.abs(shape[family.motion]).max() for family in families(case)}
    if case.motion == "coupled":
        return "twist" if "deflection" in strays(case, shape) else "deflection"
    if case.motion == "spatial" and case.total_mass:
        sizes["twist"] *= (case.total_polar_inertia / case.total_mass) ** 0.5
    return max(sizes, key=lambda motion: sizes[motion])


def _error(model: ModalModel, probes: Floats, before: Complexes, now: Complexes) -> float:
    """What the last modes changed, or what those left out would, as a share of a field's peak."""
    others = [before]
    if fuller := model.with_vibrating_remainders():
        others.append(Receptance(model.case, fuller).at(probes))
    return max(max(model.change(other, now).values()) for other in others)


def harmonic(
    case: Case,
    omega: Floats,
    is_range: bool = False,
    progress: Callable[[Sequence[int]], Iterable[int]] = iter,
) -> HarmonicResult:
    """A range gets more points about each peak."""
    with case.source.blamed():
        given, case = case, prepared(case, DYNAMIC_METHODS, "harmonic")
        validate_inertia(case)
        if not case.loads:
            raise InputError("the case has no loads. Add `loads`.", "loads")
        check_size(case, len(omega), "Use fewer --points")
        probes, before, error = omega[:: -1 - len(omega) // 20], None, np.inf
        for model in modal_models(case):
            receptance = Receptance(case, model)
            if not model.complete and receptance.natural[-1] < 2 * omega.max():
                continue
            now = receptance.at(probes)
            if model.complete:
                error = 0.0
            elif before is not None:
                error = _error(model, probes, before, now)
            next_is_dear = len(families(case)) > 1 and len(model.omega2) > SPATIAL_MODES * 3 / 4
            if error < (TOLERANCE if next_is_dear else TARGET):
                break
            before = now
        if error == np.inf:
            raise InputError(
                f"ω = {omega.max():g} is beyond the modes that can be resolved. Use a lower one.",
                "loads",
            )
    if is_range:
        omega = distinct(np.append(omega, receptance.about_peaks(omega.min(), omega.max())))
    outputs = receptance.over(omega, progress)
    values = without_strays(case, model.fields(outputs))
    warnings = unused(
        case,
        "harmonic",
        history=any(load.history is not STEP for load in case.loads),
        initial=case.initial != Initial(),
    )
    warnings += sharing_doubts(model.repeated_supports, values)
    if len(unbounded := omega[np.isnan(outputs[:, 0])]):
        warnings.append(
            f"ω = {', '.join(f'{value:.7g}' for value in unbounded[:5])} is an undamped resonance: "
            "the amplitude grows without bound. Add `damping`."
        )
    if error > TOLERANCE:
        warnings.append(f"the answer did not converge: it may be off by {error:.1g} of its peak.")
    return HarmonicResult(
        replace(case, loads=given.loads),
        omega,
        model.x,
        values,
        receptance.resonances(omega),
        error <= TOLERANCE,
        warnings,
    )
