"""The state of a beam at some places: its motions and its strains, as [slot][place][shape].

Every energy is a matrix on that state at each place, so one product serves any kind of beam.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.calculus import pointwise
from beamtab.methods.converged.parts import JOINT, Density
from beamtab.model.arrays import Floats
from beamtab.model.axis import Axis
from beamtab.model.motions import (
    AXIAL,
    DEFLECTION,
    EDGE,
    EDGE_ROTATION,
    ROTATION,
    SLOPE_OF,
    TO_AXES,
    TWIST,
)

#: Among the gradients: the twist itself, and the shear strain that goes with each deflection.
ANGLE, SHEAR_OF = JOINT, {DEFLECTION: JOINT + 1, EDGE: JOINT + 2}
#: For each of some quantities, the slots whose sum it is.
Sums = dict[int, list[int]]


class Slots:
    """In order: translations, rotations, the rotations' strains, the translations' strains."""

    def __init__(self, moving: tuple[int, ...], strained: tuple[int, ...]) -> None:
        shifts = [motion for motion in (DEFLECTION, EDGE, AXIAL) if motion in moving]
        # In this order, the slots that the usual energies leave idle are at their ends.
        turns = [motion for motion in (TWIST, ROTATION, EDGE_ROTATION) if motion in moving]
        #: The motion in each slot of the first half, and the one strained in each of the second.
        self.motions, self.strains = np.array(shifts + turns), turns + shifts
        self.half = half = len(self.motions)
        self.shifts, self.turns = slice(0, len(shifts)), slice(len(shifts), half)
        self.curvatures = slice(half, half + len(turns))
        self.shears = slice(half + len(turns), None)
        planes = sum(motion in moving for motion in SLOPE_OF)
        #: The translations of bending, and the rotations that go with them.
        self.deflections, self.tilts = slice(0, planes), slice(half - planes, half)
        self.of_motions: Sums = {motion: [slot] for slot, motion in enumerate(shifts + turns)}
        strain = {m: [half + k] if m in strained else [] for k, m in enumerate(self.strains)}
        #: What tension acts on: the slopes, the curvatures, the rate of twist, ANGLE and SHEAR_OF.
        self.of_gradients: Sums = {motion: strain[motion] for motion in turns}
        self.of_gradients[ANGLE] = self.of_motions.get(TWIST, [])
        for motion in shifts[:planes]:
            self.of_gradients[motion] = self.of_motions[SLOPE_OF[motion]] + strain[motion]
            self.of_gradients[SHEAR_OF[motion]] = strain[motion]


slots_for = cache(Slots)


class Energy(NamedTuple):
    """Per length: a matrix at each node, on the run of slots outside which it is zero."""

    slots: slice
    matrices: Floats

    @staticmethod
    def of(*terms: tuple[Density, Sums]) -> "Energy | None":
        placed = [
            (i, j, values)
            for density, slots in terms
            for (row, column), values in density.items()
            for i in slots[row]
            for j in slots[column]
        ]
        if not placed:
            return None
        used = [slot for i, j, _ in placed for slot in (i, j)]
        first, size = min(used), max(used) - min(used) + 1
        entries = np.zeros((size, size, len(placed[0][2])))
        for i, j, values in placed:
            entries[i - first, j - first] += values
        return Energy(slice(first, first + size), entries.transpose(2, 0, 1).copy())

    def loads(self, state: Floats) -> Floats:
        return pointwise(self.matrices, state[self.slots])

    def between(self, state: Floats, first: int, weights: Floats) -> Floats:
        """Integrated, between every shape of `state` and those from the `first` on."""
        own = state[self.slots]
        loads = pointwise(self.matrices * weights[:, None, None], own[:, :, first:])
        return np.asarray((own.swapaxes(1, 2) @ loads).sum(axis=0))


def turning(axis: Axis, slots: Slots, start: float, s: Floats) -> Floats:
    """What takes motions along the axes at each of the places `s` to those at `start`."""
    matrices = np.zeros((len(s), JOINT, JOINT))
    matrices[:, :3, :3] = matrices[:, 3:, 3:] = axis.frames(np.array([start]))[0].T @ axis.frames(s)
    to_axes = TO_AXES[:, slots.motions]
    return np.asarray(to_axes.T @ matrices @ to_axes)
