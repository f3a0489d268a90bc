"""The curved axis of a beam, in its plane. Places along it are fractions of its length."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beamtab.model.arrays import Floats


@dataclass(frozen=True)
class Arc:
    """It stands as an arch does, from a root at the origin, and turns through `angle` radians."""

    radius: float
    angle: float

    @property
    def length(self) -> float:
        return self.radius * self.angle

    def tangents(self, s: Floats) -> Floats:
        heading = self.angle * (0.5 - s)
        return np.column_stack([np.cos(heading), np.sin(heading)])

    def points(self, s: Floats) -> Floats:
        chords = 2 * self.radius * np.sin(self.angle * s / 2)
        return chords[:, None] * self.tangents(s / 2)


@dataclass(frozen=True, eq=False)
class Polygon:
    """Straight from corner to corner, root first. The corners are rigid."""

    corners: Floats

    @cached_property
    def distances(self) -> Floats:
        return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(self.corners, axis=0), axis=1)))

    @property
    def length(self) -> float:
        return float(self.distances[-1])

    def tangents(self, s: Floats) -> Floats:
        side = np.searchsorted(self.distances[1:-1], s * self.length)
        return np.asarray(np.diff(self.corners, axis=0)[side] / np.diff(self.distances)[side, None])

    def points(self, s: Floats) -> Floats:
        return np.column_stack(
            [np.interp(s * self.length, self.distances, c) for c in self.corners.T]
        )


Axis = Arc | Polygon
