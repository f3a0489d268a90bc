"""The points at which a plate's curvature may be unbounded."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beamtab.model.plate import NAMED_EDGES, Plate

#: Lines closer than this share of the side are one.
SAME_LINE = 1e-9
CLAMPED, PINNED = NAMED_EDGES["clamped"], NAMED_EDGES["pinned"]
Place = tuple[float, float]


class Corner(NamedTuple):
    """A singular point, and how far it is from anything else."""

    x: float
    y: float
    room: float


def singular_points(plate: Plate, breaks: list[list[float]], pushed: list[Place]) -> list[Corner]:
    """`breaks` are the lines at which the structure changes, and `pushed` where forces act."""
    pushed = [place for place in pushed if not plate.holds(*place)]
    places = list(dict.fromkeys([*_junctions(plate, breaks), *pushed]))
    corners = []
    for x, y in places:
        lines = breaks if (x, y) in pushed else [[0.0, side] for side in plate.size]
        distances = [max(abs(x - p), abs(y - q)) for p, q in places] + list(plate.size)
        distances += [abs(x - line) for line in lines[0]] + [abs(y - line) for line in lines[1]]
        corners.append(Corner(x, y, min(distance for distance in distances if distance > 0)))
    return corners


def _junctions(plate: Plate, breaks: list[list[float]]) -> Iterator[Place]:
    """Where the structure changes both along x and along y."""
    beside = [
        np.add.outer(lines, np.array([-0.4, 0.4]) * SAME_LINE * side).ravel()
        for lines, side in zip(breaks, plate.size, strict=True)
    ]
    solid = plate.solid(*beside)
    thickness = np.where(solid, plate.thickness(beside[0][:, None], beside[1][None, :]), 0.0)
    ribs = {
        (axis, int(np.abs(np.array(breaks[axis]) - place).argmin()))
        for axis, place in (each.line for each in plate.stiffeners)
    }
    for i, x in enumerate(breaks[0]):
        for j, y in enumerate(breaks[1]):
            four = thickness[2 * i : 2 * i + 2, 2 * j : 2 * j + 2]
            changes = [
                rib in ribs or np.abs(np.diff(four, axis=axis)).max() > 1e-6 * four.max()
                for axis, rib in enumerate([(0, i), (1, j)])
            ]
            if four.any() and all(changes) and not _mild(plate, x, y):
                yield x, y


def _mild(plate: Plate, x: float, y: float) -> bool:
    """A pinned edge is a mirror, and two clamped edges leave their corner all but flat."""
    edges = plate.edges_at(x, y)
    return PINNED in edges or edges == [CLAMPED, CLAMPED]
