"""The stiffness of a row of panels as RᵀR, found by one sweep from the tip to the root.

A long, thin shell's lowest ω² may be 1e-16 of its stiffest term, so the stiffness itself is never
formed. R comes from the strains by orthogonal steps, which costs only the square root of that.
In the coordinates z = R × motion the strain energy is |z|², and 1/ω² are the roots of R⁻ᵀ M R⁻¹.
"""

import numpy as np

from beamtab.methods.shell.panels import RING, Panels
from beamtab.model.arrays import Floats

#: The root of a spring that holds an end. It costs no digits, since it stands on R's diagonal.
HELD = 1e40


def _springs(held: list[int]) -> Floats:
    return np.diag([HELD if index in held else 0.0 for index in range(RING)])


class Flexibility:
    """Vectors of z are columns: each panel's own coordinates in turn, then the root's state."""

    def __init__(self, panels: Panels) -> None:
        self._mass = panels.inertia.swapaxes(1, 2) @ panels.inertia
        self._rigid = self._of_unit_mass(panels.rigid_motions())
        count, _, width = panels.strains.shape
        self._own = own = width - RING
        self.size = count * own + RING
        factors = np.empty((count, width, width))
        # What lies beyond a ring resists that ring's state through these rows.
        beyond, stack = _springs(panels.wall.tip), np.zeros((RING + panels.strains.shape[1], width))
        for index in reversed(range(count)):
            stack[:RING, :RING], stack[:RING, own:] = beyond, beyond @ panels.carry[index]
            stack[RING:] = panels.strains[index]
            factors[index] = np.linalg.qr(stack, "r")
            beyond = factors[index, own:, own:]
        root = _springs(panels.wall.root + self._steadying(panels.hoop_waves))
        self._root = np.linalg.inv(np.asarray(np.linalg.qr(np.vstack([root, beyond]), "r")))
        self._inverse = np.linalg.inv(factors[:, :own, :own])
        self._following = -self._inverse @ factors[:, :own, own:]
        self._carry = panels.carry + self._following[:, :RING]

    def _of_unit_mass(self, motions: Floats) -> Floats:
        masses = np.tensordot(motions, self._mass @ motions, ((0, 1), (0, 1)))
        return np.asarray(motions @ np.linalg.inv(np.linalg.cholesky(masses)).T)

    def _steadying(self, hoop_waves: int) -> list[int]:
        """What the root holds besides, just to stop the rigid motions. It carries no load."""
        choices = [0, 2] if hoop_waves else [0, 1]
        moved = np.abs(self._rigid[0, -RING:][choices]).sum(axis=1)
        return [choices[index] for index in np.argsort(-moved)[: self._rigid.shape[2]]]

    def motions(self, z: Floats) -> Floats:
        """R⁻¹ z, less any rigid motion."""
        own = self._inverse @ z[:-RING].reshape(len(self._inverse), self._own, -1)
        states = np.empty((len(own), RING, z.shape[1]))
        states[0] = self._root @ z[-RING:]
        for index in range(len(own) - 1):
            states[index + 1] = self._carry[index] @ states[index] + own[index, :RING]
        motions = np.concatenate([own + self._following @ states, states], axis=1)
        if self._rigid.size:
            momenta = np.tensordot(self._mass @ self._rigid, motions, ((0, 1), (0, 1)))
            motions -= self._rigid @ momenta
        return motions

    def apply(self, z: Floats) -> Floats:
        """R⁻ᵀ M R⁻¹ z."""
        loads = self._mass @ self.motions(z)
        own = loads[:, : self._own]
        on_rings = loads[:, self._own :] + self._following.swapaxes(1, 2) @ own
        beyond = np.zeros_like(on_rings[0])
        for index in reversed(range(len(own))):
            own[index, :RING] += beyond
            beyond = on_rings[index] + self._carry[index].T @ beyond
        along = (self._inverse.swapaxes(1, 2) @ own).reshape(-1, z.shape[1])
        return np.vstack([along, self._root.T @ beyond])
