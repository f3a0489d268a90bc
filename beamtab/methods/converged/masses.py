"""What weight and spin do to a rigid section or body, in the order of the axes.

Mass at ρ from the beam's axis moves by  d = u + θ × ρ,  and is pulled by an acceleration a. Both
are linear in h = (1, ρ), so all that matters of the mass is its moments  ∫ h hᵀ dm.

    twice the energy = − Ω² ∫ |d⊥|² dm − 2 ∫ a · d₂ dm

with d⊥ square to the axis of spin, and d₂ the second-order motion as it twists and then bends.
"""

from typing import TypeAlias

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.matrices import skew, spread_of

#: ∫ h hᵀ dm at each of some places.
Masses: TypeAlias = Floats

_IDENTITY = np.eye(3)
#: d, as [component][entry of h][motion].
_MOVED: Floats = np.zeros((3, 4, 6))
_MOVED[:, 0, :3], _MOVED[:, 1:, 3:] = _IDENTITY, -skew(_IDENTITY).swapaxes(0, 1)
#: Takes a matrix A, and then the masses, to ∫ dᵀA d dm.
_BETWEEN = np.einsum("ikp,jlq->ijklpq", _MOVED, _MOVED).reshape(9, -1)


def _flat(inertia: Floats) -> Masses:
    """Of mass in the plane of the section, from its 6 × 6 matrices."""
    masses = np.zeros((len(inertia), 4, 4))
    masses[:, 0, 0] = inertia[:, 0, 0]
    masses[:, 0, 1:] = masses[:, 1:, 0] = inertia[:, [1, 2, 0], [5, 3, 4]]
    masses[:, 2:, 2:] = inertia[:, :3:-1, :3:-1] * [[1, -1], [-1, 1]]
    return masses


def _pendulum(pulls: Floats) -> Floats:
    """The stiffness against turning, from ∫ a hᵀ dm."""
    moments, matrix = pulls[:, :, 1:], np.zeros((len(pulls), 6, 6))
    matrix[:, 3:, 3:] = np.trace(moments, axis1=1, axis2=2)[:, None, None] * _IDENTITY
    matrix[:, 3:, 3:] -= (moments + moments.swapaxes(1, 2)) / 2
    # A section twists first and then bends, so the steady moment on it couples the two.
    couples = (moments[:, 1:, 0] - moments[:, 0, 1:]) / 2
    matrix[:, 3, 4:] += couples
    matrix[:, 4:, 3] += couples
    return matrix


# Both are linear, and one product is far quicker than their steps.
_FLAT: Floats = _flat(np.eye(36).reshape(36, 6, 6)).reshape(36, 16)
_PENDULUM = _pendulum(np.eye(12).reshape(12, 3, 4)).reshape(12, 36)


def section_masses(inertia: Floats) -> Masses:
    return np.reshape(inertia.reshape(-1, 36) @ _FLAT, (-1, 4, 4))


def body_masses(item: Attachment) -> Masses:
    centre, own = np.array([1.0, *item.centre]), np.zeros((1, 6, 6))
    masses: Masses = item.mass * np.outer(centre, centre)[None]
    if item.inertia:
        masses[:, 1:, 1:] += spread_of(item.tensor)
        return masses
    own[:, 3:, 3:] = item.tensor
    return masses + section_masses(own)


def _between(matrices: Floats, masses: Masses) -> Floats:
    """∫ dᵀA d dm, with one A for each place or one for all."""
    of_masses = (matrices.reshape(-1, 9) @ _BETWEEN).reshape(-1, 16, 36)
    return np.reshape(masses.reshape(len(of_masses), -1, 16) @ of_masses, (-1, 6, 6))


def coriolis(case: Case, s: Floats, masses: Masses) -> Floats:
    """The matrix on the velocities, at unit speed."""
    assert case.rotation
    axis = case.rotation.axis
    return 2 * _between(skew(axis @ case.axis.frames(s) if case.axis else axis), masses)


class Pull:
    """Of weight and spin, on masses at the fractions `s`. It is along the beam's own axes there."""

    def __init__(self, case: Case, s: Floats, masses: Masses) -> None:
        self._masses, axis, spin = masses, case.axis, case.hub_rotation
        outward, at_root = 0 * _IDENTITY, case.gravity_vector
        if spin:
            about = spin.axis
            outward = spin.speed**2 * (_IDENTITY - about[:, None] * about)
            at_root = at_root + spin.hub_radius * outward[0]
        self._frames = frames = axis.frames(s) if axis else None
        #: a, as [component][entry of h].
        field = np.empty((len(s), 3, 4))
        if axis and frames is not None:
            field[:, :, 0] = ((at_root + axis.places(s) @ outward)[:, None] @ frames)[:, 0]
            outward = frames.swapaxes(1, 2) @ outward @ frames
        else:
            field[:, :, 0] = at_root + s[:, None] * (case.length * outward[0])
        field[:, :, 1:] = self._outward = outward
        self._pulls: Floats = field @ masses

    @property
    def stiffness(self) -> Floats:
        turning = (self._pulls.reshape(-1, 12) @ _PENDULUM).reshape(-1, 6, 6)
        return turning - _between(self._outward, self._masses)

    @property
    def loads(self) -> Floats:
        """The force and the couple on each."""
        return self._pulls.reshape(-1, 12) @ _MOVED.reshape(12, 6)

    @property
    def forces(self) -> Floats:
        """A row along x, or for a curved beam along each of the fixed axes."""
        if self._frames is None:
            return self._pulls[None, :, 0, 0]
        return np.asarray((self._frames @ self._pulls[:, :, :1])[:, :, 0].T)
