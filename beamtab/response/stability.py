"""Whether a vibration grows by itself. Only cross-coupling, or a damper that gives, can feed it."""

import math

import numpy as np

from beamtab.model.case import Case
from beamtab.response.drags import gives_energy
from beamtab.response.first_order import Pencil
from beamtab.response.modal_model import Against, ModalModel


def may_grow(case: Case) -> bool:
    bearings = (item for item in case.attachments if item.is_bearing)
    return any(item.is_cross_coupled or gives_energy(item) for item in bearings)


def lossy_stiffness(model: ModalModel) -> np.ndarray:
    """As a drag's `matrix`, and complex only if there is some loss factor."""
    loss = model.drag(Against.LOSS)
    loss[: model.size] += model.case.damping.loss_factor * np.diag(model.stiffness)
    matrix = model.drag(Against.DISPLACEMENT)
    matrix[: model.size] += np.diag(model.stiffness)
    return matrix + 1j * loss if loss.any() else matrix


def quickest_growth(model: ModalModel, speed: float) -> complex | None:
    """The root that grows fastest at that speed of rotation, if any does."""
    if not (may_grow(model.case) and model.size):
        return None
    size = model.size
    stiffness, damping = lossy_stiffness(model)[:size], model.damping(speed)[:size]
    pencil = Pencil(model, np.diag(model.mass), damping, stiffness, model.lowest or 1.0)
    # A loss factor has a meaning only at a positive frequency.
    roots = pencil.roots[pencil.growing & (pencil.roots.imag > -0.5 * pencil.roots.real)]
    return complex(roots[roots.real.argmax()]) if len(roots) else None


def instability(root: complex) -> str:
    what = (
        f"a mode at ω = {abs(root.imag):.5g}" if abs(root.imag) > 1e-6 * root.real else "a motion"
    )
    return f"is unstable: {what} doubles by itself in a time of {math.log(2) / root.real:.4g}"
