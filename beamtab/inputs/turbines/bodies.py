"""Rigid bodies that turbine files give in their own axes: X downwind, Y to the left, Z up."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.matrices import spread_of

#: Takes X, Y and Z to the x, edge and flap of a tower that stands, or of a blade that points up.
#: BeamDyn and windIO use these axes, which are IEC's.
UPRIGHT = np.array([[0.0, 0, 1], [0, -1, 0], [1, 0, 0]])
HANGING = np.array([[0.0, 0, -1], [0, 1, 0], [1, 0, 0]])


class RigidBody(NamedTuple):
    mass: float
    centre: Floats
    #: About that centre.
    inertia: Floats = np.zeros((3, 3))

    def attachment(self, x: str, axes: Floats) -> dict[str, Any]:
        """Its keys. Files leave out some moments, so that the rest may be no real body's."""
        keys: dict[str, Any] = {"x": x}
        tensor = axes @ self.inertia @ axes.T
        if self.mass:
            keys["mass"] = self.mass
        if self.mass and self.centre.any():
            keys["offset"] = axes @ self.centre
        if np.linalg.eigvalsh(spread_of(tensor))[0] < -1e-4 * np.trace(tensor):
            keys["mass_matrix"] = np.pad(tensor, (3, 0))
        elif tensor.any():
            keys["inertia"] = tensor
        return keys


def combined(bodies: Sequence[RigidBody]) -> RigidBody:
    mass = sum(body.mass for body in bodies)
    centre = sum((body.mass * body.centre for body in bodies), np.zeros(3)) / (mass or 1.0)
    inertia = np.zeros((3, 3))
    for body in bodies:
        arm = body.centre - centre
        inertia += body.inertia + body.mass * (arm @ arm * np.eye(3) - np.outer(arm, arm))
    # Three blades cancel each other only to round-off.
    centre[np.abs(centre) < 1e-12 * max(np.abs(body.centre).max() for body in bodies)] = 0
    inertia[np.abs(inertia) < 1e-12 * np.abs(inertia).max()] = 0
    return RigidBody(mass, centre, inertia)
