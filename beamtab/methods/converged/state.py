"""The state of a beam at some places: its motions and its strains, as [slot][place][shape].

Every energy is a matrix on that state at each place, so one product serves any kind of beam.
"""

from functools import cache, lru_cache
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
Pairs = tuple[tuple[int, int], ...]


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
    def of(
        slots: Slots, on_motions: Density, on_gradients: Density | None = None
    ) -> "Energy | None":
        on_gradients = on_gradients or {}
        if not (placing := _placing(slots, tuple(on_motions), tuple(on_gradients))):
            return None
        run, places = placing
        values, size = (
            np.array([*on_motions.values(), *on_gradients.values()]),
            run.stop - run.start,
        )
        return Energy(run, (values.T @ places).reshape(-1, size, size))

    def on_strains(self, slots: Slots) -> Floats:
        """Its matrices between the strains alone, with a row for every one."""
        whole = np.zeros((len(self.matrices), 2 * slots.half, 2 * slots.half))
        whole[:, self.slots, self.slots] = self.matrices
        return whole[:, slots.half :, slots.half :]

    def loads(self, state: Floats) -> Floats:
        return pointwise(self.matrices, state[self.slots])

    def between(self, state: Floats, first: int, weights: Floats) -> Floats:
        """Integrated, between every shape of `state` and those from the `first` on."""
        own = state[self.slots]
        loads = pointwise(self.matrices * weights[:, None, None], own[:, :, first:])
        return np.asarray((own.swapaxes(1, 2) @ loads).sum(axis=0))


@lru_cache(maxsize=256)
def _placing(slots: Slots, on_motions: Pairs, on_gradients: Pairs) -> tuple[slice, Floats] | None:
    """The run of slots that such entries act on, and where in its matrix each goes."""
    pairs = [(slots.of_motions[row], slots.of_motions[column]) for row, column in on_motions]
    pairs += [(slots.of_gradients[row], slots.of_gradients[column]) for row, column in on_gradients]
    places = np.zeros((len(pairs), 2 * slots.half, 2 * slots.half))
    for place, (rows, columns) in zip(places, pairs, strict=True):
        place[np.ix_(rows, columns)] = 1
    used = np.flatnonzero(places.any(axis=(0, 1)) | places.any(axis=(0, 2))).tolist()
    if not used:
        return None
    run = slice(used[0], used[-1] + 1)
    return run, places[:, run, run].reshape(len(pairs), -1)


def turning(axis: Axis, slots: Slots, start: float, s: Floats) -> Floats:
    """What takes motions along the axes at each of the places `s` to those at `start`."""
    matrices = np.zeros((len(s), JOINT, JOINT))
    matrices[:, :3, :3] = matrices[:, 3:, 3:] = axis.frames(np.array([start]))[0].T @ axis.frames(s)
    to_axes = TO_AXES[:, slots.motions]
    return np.asarray(to_axes.T @ matrices @ to_axes)
