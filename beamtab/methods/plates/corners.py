"""The points at which a plate's curvature may be unbounded."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, middles
from beamtab.model.bumps import bump_frames
from beamtab.model.outlines import crossings, curved, turning_places
from beamtab.model.plate import NAMED_EDGES, Plate, Pressure, Surface

#: Lines closer than this share of the side are one.
SAME_LINE = 1e-9
#: The end of a curved outline takes a line that is within this share of the side.
SAME_TURN = 1e-6
CLAMPED, PINNED = NAMED_EDGES["clamped"], NAMED_EDGES["pinned"]
#: The corners of a loaded patch get nests if it is narrower than this share of the plate.
SMALL_PATCH = 0.15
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


def patch_corners(plate: Plate, pressure: Surface, lines: list[list[float]]) -> list[Corner]:
    """From afar a small patch is a point force. `lines` are where the pressure may jump."""
    beside = _beside(plate, lines)
    values = plate.solid(*beside) * pressure(beside[0][:, None], beside[1][None, :])
    fours = values.reshape(len(lines[0]), 2, len(lines[1]), 2)
    turns = np.abs(np.diff(np.diff(fours, axis=1), axis=3))[:, 0, :, 0]
    places = [
        (lines[0][i], lines[1][j]) for i, j in np.argwhere(turns > 1e-6 * np.abs(values).max())
    ]
    corners = []
    for x, y in places:
        room = min(
            (max(abs(x - p), abs(y - q)) for p, q in places if (p, q) != (x, y)), default=np.inf
        )
        if room < SMALL_PATCH * min(plate.size):
            corners.append(Corner(x, y, room))
    return corners


def round_patch_corners(plate: Plate, pressure: Pressure, lines: list[list[float]]) -> list[Corner]:
    """The outer ones of the small panels that a curved outline passes through."""
    corners = []
    switches, small = curved(pressure.breaks, plate.size), SMALL_PATCH * min(plate.size)
    turns = [turning_places(pressure, tuple(plate.size), axis) for axis in (0, 1)]
    spans = [
        [span for span in pairwise(each) if span[1] - span[0] < small]
        for each in ([x for x in lines[k] if _is_among(x, turns[k], plate.size[k])] for k in (0, 1))
    ]
    for (left, right), (bottom, top) in product(*spans):
        x = middles(np.linspace(left, right, 6))
        if any(len(crossings(each, x, bottom, top)[0]) for each in switches):
            room = max(right - left, top - bottom)
            corners += [Corner(*place, room) for place in product((left, right), (bottom, top))]
    shared = Counter(corner[:2] for corner in corners)
    return [corner for corner in corners if shared[corner[:2]] == 1]


def bump_corners(plate: Plate, pressure: Pressure, lines: list[list[float]]) -> list[Corner]:
    """Those of the frame round each narrow, smooth bump."""
    corners = []
    for across, up in product(*(bump_frames(pressure, tuple(plate.size), k) for k in (0, 1))):
        ends = [
            [min(each, key=lambda line: abs(line - end)) for end in frame[[0, -1]]]
            for each, frame in zip(lines, (across, up), strict=True)
        ]
        room = float(max(np.ptp(across), np.ptp(up)))
        corners += [Corner(x, y, room) for x, y in product(*ends)]
    return corners


def _is_among(line: float, turns: Sequence[float], side: float) -> bool:
    return any(abs(line - turn) <= SAME_TURN * side for turn in (0.0, side, *turns))


def _beside(plate: Plate, lines: list[list[float]]) -> list[Floats]:
    """Along each axis, a hair before and a hair after each line."""
    return [
        np.add.outer(each, np.array([-0.4, 0.4]) * SAME_LINE * side).ravel()
        for each, side in zip(lines, plate.size, strict=True)
    ]


def _junctions(plate: Plate, breaks: list[list[float]]) -> Iterator[Place]:
    """Where the structure changes both along x and along y."""
    beside = _beside(plate, breaks)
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
