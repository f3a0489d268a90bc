"""The curved axis of a beam. Places along it are fractions of its length.

A frame has the tangent, edge and flap as its columns, in the fixed axes (x, edge, flap).
"""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.profile import piece_at

_IN_PLANE = [0, 2]


class Axis(ABC):
    length: float
    #: Whether its points were given with three coordinates.
    spatial = False
    #: The fractions at which it has corners, with 0 and 1.
    knots = np.array([0.0, 1.0])

    @abstractmethod
    def places(self, s: Floats) -> Floats: ...

    @abstractmethod
    def frames(self, s: Floats) -> Floats:
        """At a corner, that of the root side."""

    def points(self, s: Floats) -> Floats:
        """With as many coordinates as it was given with."""
        return self.as_given(self.places(s))

    def tangents(self, s: Floats) -> Floats:
        return self.as_given(self.frames(s)[:, :, 0])

    def as_given(self, vectors: Floats) -> Floats:
        return vectors if self.spatial else vectors[..., _IN_PLANE]


class Arc(Axis):
    """It stands as an arch does, from a root at the origin, and turns through `angle` radians."""

    def __init__(self, radius: float, angle: float) -> None:
        self.radius, self.angle, self.length = radius, angle, radius * angle

    def frames(self, s: Floats) -> Floats:
        heading, frames = self.angle * (0.5 - s), np.zeros((len(s), 3, 3))
        frames[:, 0, 0] = frames[:, 2, 2] = np.cos(heading)
        frames[:, 2, 0], frames[:, 0, 2], frames[:, 1, 1] = np.sin(heading), -np.sin(heading), 1
        return frames

    def places(self, s: Floats) -> Floats:
        chords = 2 * self.radius * np.sin(self.angle * s / 2)
        return chords[:, None] * self.frames(s / 2)[:, :, 0]


class Polygon(Axis):
    """Straight from corner to corner, root first. The corners are rigid."""

    def __init__(self, corners: Floats) -> None:
        self.corners, self.spatial = corners, corners.shape[1] == 3
        self._corners = corners if self.spatial else np.insert(corners, 1, 0.0, axis=1)
        sides = np.diff(self._corners, axis=0)
        lengths = np.linalg.norm(sides, axis=1)
        self._tangents = sides / lengths[:, None]
        self.distances = np.append(0.0, np.cumsum(lengths))
        self.length = float(self.distances[-1])
        self.knots = self.distances / self.length

    @cached_property
    def _frames(self) -> Floats:
        """Each side's is the last one's, turned by as little as will do."""
        last, edge, edges = np.eye(3)[0], np.eye(3)[1], []
        for tangent in self._tangents:
            # Mirroring in the bisector does that. Straight back, it turns about edge.
            bisector = last + tangent
            if (size := bisector @ bisector) > 2e-9:
                edge = edge - 2 * (edge @ bisector) / size * bisector
            edge = edge - (edge @ tangent) * tangent
            last, edge = tangent, edge / np.linalg.norm(edge)
            edges.append(edge)
        return np.stack([self._tangents, edges, np.cross(self._tangents, edges)], axis=2)

    def frames(self, s: Floats) -> Floats:
        return self._frames[piece_at(self.knots, s, "left")]

    def places(self, s: Floats) -> Floats:
        return np.column_stack([np.interp(s, self.knots, c) for c in self._corners.T])
