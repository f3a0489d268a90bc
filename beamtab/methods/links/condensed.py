"""A chain's equations as an analyzer needs them, with no supports and no massless unknowns:

    F g = E q + G h            M q̈ = −Eᵀ g + P h

q are the motions that have mass, g the spring forces that statics does not fix, and h the loads.
On a plain beam they are Howe's y and m, and F is diagonal. With shear it is his equation 10-14.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import qr

from beamtab.methods.links.chain import Chain
from beamtab.model.arrays import Floats, Ints
from beamtab.model.errors import InputError


class Eliminated(NamedTuple):
    """The solutions of  rows × x = b  are  basis × x[free] + particular × b."""

    free: Ints
    basis: Floats
    particular: Floats


def _eliminated(rows: Floats, preferred: ArrayLike) -> Eliminated:
    """The unknowns that are `preferred` go first."""
    count, size = rows.shape
    order = (
        qr(rows * np.where(preferred, 1e3, 1), mode="r", pivoting=True)[1] if count else range(size)
    )
    bound, free = np.array(order[:count], int), np.sort(np.array(order[count:], int))
    particular = np.zeros((size, count))
    particular[bound] = np.linalg.inv(rows[:, bound])
    return Eliminated(free, np.eye(size)[:, free] - particular @ rows[:, free], particular)


class Condensed:
    def __init__(self, chain: Chain, forces: Floats, settlements: Floats) -> None:
        """A column for each load: its `forces` on the unknowns, and how far each support moves."""
        network = chain.network
        mass, real = network.mass.toarray(), np.flatnonzero(network.springs.size > 0)
        stretch, stiffness = network.springs.motion.toarray()[real], network.springs.size[real]
        held = _eliminated(network.ties.toarray(), mass.diagonal() == 0)
        heavy = (held.basis * (mass @ held.basis)).sum(axis=0) > 0
        #: The chain's unknown that each q is; and all of them, for a unit of each q and each load.
        self.moving, self.basis = held.free[heavy], held.basis[:, heavy]
        self.settled, light = held.particular @ settlements, held.basis[:, ~heavy]
        self.mass = self.basis.T @ mass @ self.basis
        _check_masses(self.mass)
        statics = _eliminated((stretch @ light).T, real >= len(chain.hinge_stiffness))
        direct = statics.particular @ light.T @ forces
        #: The chain's spring that each g is the force of.
        self.springs = real[statics.free]
        self.flexibility = statics.basis.T @ (statics.basis / stiffness[:, None])
        self.stretches = statics.basis.T @ stretch @ self.basis
        self.stretched = statics.basis.T @ (stretch @ self.settled - direct / stiffness[:, None])
        self.pushes = self.basis.T @ (forces - stretch.T @ direct)

        # Every spring's force and every unknown, from q, g and h side by side.
        on_q = np.zeros((len(real), len(self.moving)))
        on_g = np.zeros((len(mass), len(self.springs)))
        pulls = np.hstack([on_q, statics.basis, direct])
        moved = np.hstack([self.basis, on_g, self.settled])
        self.displacements = moved + light @ statics.particular.T @ (
            pulls / stiffness[:, None] - stretch @ moved
        )
        self.spring_forces = np.zeros((len(network.springs.size), pulls.shape[1]))
        self.spring_forces[real] = pulls

    @property
    def stiffness(self) -> Floats:
        return np.asarray(self.stretches.T @ np.linalg.solve(self.flexibility, self.stretches))

    @property
    def net_pushes(self) -> Floats:
        """What each load does to the masses at once, through the springs too."""
        through = self.stretches.T @ np.linalg.solve(self.flexibility, self.stretched)
        return np.asarray(self.pushes - through)


def _check_masses(mass: Floats) -> None:
    sizes = np.sqrt(mass.diagonal())
    if not len(mass) or np.linalg.eigvalsh(mass / np.outer(sizes, sizes))[0] < 1e-9:
        raise InputError(
            "an integrator needs a mass at its own station, and this beam has only masses between "
            "stations, or none. Give the beam some mass, or change intervals.",
            "intervals",
        )
