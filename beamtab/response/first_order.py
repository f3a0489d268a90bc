"""M p̈ + C ṗ + K p = f  as separate equations  ẏ = λ y + gains × f,  with p = Re Σ shape × y.

Matrices act on rows: p @ K is the force. Any of them may be unsymmetric, and M singular.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beamtab.model.arrays import EPSILON, Floats
from beamtab.response.modal_model import Against, ModalModel

Complexes = NDArray[np.complex128]
#: A root this many times the lowest frequency follows its force at once.
INSTANT = 1e9
#: A nudge that no answer can feel parts the double root of a free or critically damped mode.
NUDGE, COUPLED_NUDGE = 1e-12, 1e-8


class FirstOrder(NamedTuple):
    """One of each conjugate pair stands for both."""

    rates: Complexes
    #: A row for each y.
    shapes: Complexes
    #: A row for a unit force on each coordinate.
    gains: Complexes
    #: The part of p that such a force gives at once.
    at_once: Floats
    #: y at the start.
    start: Complexes


def first_order(model: ModalModel, speed: float, until: float) -> FirstOrder:
    damping = model.damping(speed)[: model.size]
    nudge = (COUPLED_NUDGE if model.coupled else NUDGE) / until**2 * (model.stiffness == 0)
    stiffness = np.diag(model.stiffness + nudge) + model.drag(Against.DISPLACEMENT)[: model.size]
    if not model.coupled:
        return _separate(model, stiffness.diagonal(), damping.diagonal())
    # The roots of a free motion are parted only if they are looked at on the scale of the run.
    shift = model.lowest if model.lowest and not model.rigid else 1 / until
    pencil = Pencil(model, np.diag(model.mass), damping, stiffness, shift)
    into, quick = np.linalg.inv(pencil.vectors), pencil.quick
    gains, shapes = pencil.yielding @ into, pencil.shapes
    moved, moving = model.initial
    start = np.append(moved * pencil.scale, moving[pencil.massive]) @ into
    kept = ~quick & (pencil.roots.imag >= 0)
    return FirstOrder(
        pencil.roots[kept],
        shapes[kept] * (1 + (pencil.roots[kept].imag > 0))[:, None],
        gains[:, kept] / pencil.inverses[kept],
        np.real(gains[:, quick] / (1 - shift * pencil.inverses[quick]) @ shapes[quick]),
        start[kept],
    )


def _separate(model: ModalModel, omega2: Floats, damping: Floats) -> FirstOrder:
    """Each mode by itself, and only those that anything sets going."""
    modes = np.flatnonzero(_excited(model))
    omega2, half = omega2[modes], damping[modes] / 2
    omega2 = omega2 * (1 + 4 * NUDGE * (np.abs(half**2 - omega2) < NUDGE * omega2))
    fast = -half - np.sqrt((half**2 - omega2).astype(complex))
    slow = np.where(fast.imag != 0, fast.conj(), omega2 / fast)
    rates, others = np.append(slow, fast), np.append(fast, slow)
    kept = rates.imag >= 0
    rates, others, rows = rates[kept], others[kept], np.eye(model.size)[np.tile(modes, 2)[kept]]
    moved, moving = model.initial @ rows.T
    return FirstOrder(
        rates,
        rows * (1 + 0j + (rates.imag > 0))[:, None],
        rows.T / (rates - others),
        np.zeros((model.size, model.size)),
        (moving - others * moved) / (rates - others),
    )


def _excited(model: ModalModel) -> np.ndarray:
    natural = np.maximum(np.sqrt(model.omega2), model.lowest or 1.0)
    causes = np.abs(np.vstack([model.forces, model.initial]))
    causes = np.vstack([causes, causes / natural])
    return np.asarray((causes > 1e-12 * causes.max(axis=1, keepdims=True, initial=0)).any(axis=0))


class Pencil:
    """Every root of  s² M + s C + K,  from the eigenvalues 1/(shift − s).

    The state is each p, scaled to unit energy, and the velocity of each that has mass. So a
    motion with no mass has an eigenvalue of zero, and no more.
    """

    def __init__(
        self,
        model: ModalModel,
        mass: np.ndarray,
        damping: np.ndarray,
        stiffness: np.ndarray,
        shift: float,
    ) -> None:
        """Roots of about the size of the `shift` are found best."""
        size = model.size
        self.scale = scale = np.sqrt(model.stiffness + shift**2 * model.mass)
        self.massive = np.flatnonzero(mass.any(axis=1))
        links, both = np.eye(size)[:, self.massive] / scale[:, None], np.outer(scale, scale)
        none = np.zeros((len(self.massive),) * 2)
        on_rates = np.block([[damping / both, -links], [mass[self.massive] / scale, none]])
        on_state = np.eye(len(on_rates), dtype=stiffness.dtype)
        on_state[:size, :size] = stiffness / both
        flexibility = np.linalg.inv(on_state + shift * on_rates)
        #: The state that a steady unit force on each coordinate would give, but for the shift.
        self.yielding = flexibility[:size] / scale[:, None]
        inverses, vectors = np.linalg.eig((on_rates @ flexibility).T)
        self.inverses, self.vectors = inverses + 0j, vectors.T + 0j
        self.shapes = self.vectors[:, :size] / scale
        self.quick = np.abs(inverses) < max(1 / (INSTANT * max(model.lowest, shift)), 1e-14 / shift)
        self.quick |= _made_up(model, self.shapes, np.abs(inverses))
        roots = shift - 1 / np.where(self.quick, 1 / shift, self.inverses)
        # Round-off must not seem to make a mode grow. It is most at a double root at zero.
        sizes = np.abs(roots)
        noise = 1e3 * EPSILON * (shift + sizes**2 / shift)
        self.growing = roots.real > np.where(sizes < 1e-5 * shift, np.inf, noise)
        level = ((roots.real > 0) & ~self.growing & (sizes >= 1e-5 * shift)) | (sizes == 0)
        self.roots: Complexes = np.where(level, 1j * roots.imag - noise * (roots.imag == 0), roots)


def _made_up(model: ModalModel, shapes: Complexes, times: Floats) -> np.ndarray:
    """The roots that are only there because a shape that creeps was given no mass.

    A root changes in about its time. If the mass left out would then hold more energy than all
    that was counted, the beam has no such root: it stands for the modes left out, and like them
    follows its force at once. That of a weightless span is real, however fast.
    """
    if model.neglected_mass is None:
        return np.zeros(len(shapes), bool)
    creep, squares = shapes[:, len(model.omega2) :], np.abs(shapes) ** 2
    neglected = np.real((creep @ model.neglected_mass * creep.conj()).sum(axis=1))
    return np.asarray(neglected > squares @ model.mass + times**2 * (squares @ model.stiffness))
