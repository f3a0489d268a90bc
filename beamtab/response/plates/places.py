"""Where a plate's response is worked out. The code for beams knows a place by one number, and here
that is its column: the points of a fine grid, and then the stations. A place between the points
is a near column, with its offsets from that packed into the fraction.

Stress has three such sets of columns, for σ_x, σ_y and τ. Its largest is a principal stress.
"""

import math
from collections.abc import Callable
from copy import copy
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamtab.methods.plates.corners import SAME_LINE
from beamtab.methods.plates.layout import Layout
from beamtab.model import limits
from beamtab.model.arrays import Floats, Ints, distinct, middles
from beamtab.model.case import Case
from beamtab.model.plate import Plate
from beamtab.response.places import TIE, Places

#: The intervals along each side. A search in time looks at one place in STRIDE.
INTERVALS, STRIDE = 60, 3
#: Unless stations are listed, there are so many along each side.
EVEN_STATIONS = 5
#: A stress that swings in direction is first tried at this many, and the largest at more.
DIRECTIONS = 16
#: A summit that is higher than a point of the grid by less than this share is said to be there.
FLAT = 1e-6
#: An offset is one of so many steps, each this share of the side.
OFFSETS, OFFSET = 2**15, 4e-6
#: From a field's name, rows and sizes, each row's largest size and its place.
Climb = Callable[[str, np.ndarray, Floats], list[tuple[float, float]]]


class Side(NamedTuple):
    """The grid along one axis. A line at which stress may jump is in it twice."""

    places: Floats
    #: The same, but a hair to their own sides.
    inside: Floats
    searched: np.ndarray


def _side(layout: Layout, axis: int) -> Side:
    size, breaks = layout.plate.size[axis], layout.breaks[axis]
    # A long strip's modes have many waves along it.
    intervals = INTERVALS * np.clip(math.sqrt(size / layout.plate.size[1 - axis]) / 2, 1, 7)
    marks = [
        corner[axis] + way * layout.clearance(corner.x, corner.y)
        for corner in layout.corners
        for way in (-1, 0, 1)
    ]
    # A peak may lie within a panel that is narrower than the grid.
    lines = layout.lines[axis]
    marks += lines + middles(lines)[np.diff(lines) < 4 * size / intervals].tolist()
    parts = []
    for start, end in pairwise(breaks):
        inner = [mark for mark in marks if start + 1e-6 * size < mark < end - 1e-6 * size]
        lines = [start, *distinct(np.array(inner, float), 1e-6 * size).tolist(), end]
        for left, right in pairwise(lines):
            count = math.ceil((right - left) / size * intervals - 1e-9) or 1
            steps = np.arange(count + (right == end))
            places = left + (right - left) * steps / count
            hair = 0.1 * SAME_LINE * size * np.where(steps == count, -1, 1)
            ends = steps % count == 0
            parts.append((places, places + hair, ends | (steps % STRIDE == 0)))
    return Side(*map(np.concatenate, zip(*parts, strict=True)))


def stations_of(case: Case, plate: Plate) -> Floats:
    """A row for each: those listed; else where loads and attachments are, and on an even grid."""
    if plate.stations:
        return np.array(plate.stations, float)
    x, y = (np.linspace(0, side, EVEN_STATIONS) for side in plate.size)
    even = [(float(x[i]), float(y[j])) for i, j in np.argwhere(plate.touched(x, y))]
    own = [(each.x, each.y) for each in case.loads if each.y is not None]
    own += [(item.x, item.y or 0.0) for item in case.attachments if not item.support]
    return np.array(sorted({*even, *own[: limits.PLATE_STATIONS - len(even)]}))


def principal(components: np.ndarray) -> np.ndarray:
    """From σ_x, σ_y and τ, the normal stress of largest size in any direction."""
    along_x, along_y, shear = components
    mean, half = (along_x + along_y) / 2, (along_x - along_y) / 2
    if not np.iscomplexobj(components):
        # In pure shear the two are equal and opposite, and an error must not choose the sign.
        radius = np.hypot(half, shear)
        return np.asarray(np.where(mean < -0.01 * radius, -1, 1) * (np.abs(mean) + radius))
    best = _swinging(mean, half, shear, DIRECTIONS)
    sizes = np.abs(best)
    close = sizes > math.cos(2 * math.pi / DIRECTIONS) * sizes.max(axis=-1, keepdims=True)
    best[close] = _swinging(mean[close], half[close], shear[close], 4 * DIRECTIONS)
    return best


def _swinging(mean: np.ndarray, half: np.ndarray, shear: np.ndarray, count: int) -> np.ndarray:
    """The best of so many directions, and then the best at the instant when that one peaks."""
    best = mean + half
    for angle in np.arange(1, count) * math.tau / count:
        trial = mean + half * math.cos(angle) + shear * math.sin(angle)
        best = np.where(np.abs(trial) > np.abs(best), trial, best)
    for _ in range(2):
        angles = np.arctan2((shear * best.conj()).real, (half * best.conj()).real)
        best = mean + half * np.cos(angles) + shear * np.sin(angles)
    return np.asarray(best)


class PlatePlaces(Places):
    sides: tuple[Side, Side]
    #: A row of x and y for each column.
    points: Floats
    #: Whether each is on the plate, and whether it is clear of the singular points too.
    present: np.ndarray
    clear: np.ndarray
    climb: Climb

    def climbing(self, climb: Climb) -> "PlatePlaces":
        """These places, for the fields of one solution."""
        places = copy(self)
        places.climb = climb
        return places

    def of(self, name: str) -> Floats:
        return np.arange(3.0 * len(self.x)) if name == "stress" else self.x

    def reported(self, name: str) -> Ints:
        return self._columns(name, self.stations)

    def sampled(self, name: str) -> Ints:
        return self._columns(name, self.searched)

    def _columns(self, name: str, some: Ints) -> Ints:
        return np.add.outer(len(self.x) * np.arange(3), some).ravel() if name == "stress" else some

    def sizes(self, name: str, values: np.ndarray) -> Floats:
        return super().sizes(name, principal(_components(values)) if name == "stress" else values)

    def crests(self, name: str, values: np.ndarray) -> tuple[np.ndarray, Floats]:
        rows, block = np.arange(len(values)), 0
        field = principal(_components(values)) if name == "stress" else values
        sizes = np.abs(field)
        best = (sizes >= (1 - TIE) * sizes.max(axis=1, keepdims=True)).argmax(axis=1)
        tops, where = sizes[rows, best], 1.0 * best
        for row, (top, place) in enumerate(self.climb(name, values, sizes)):
            if top > (1 + FLAT) * tops[row]:
                best[row], where[row] = int(place), place
            tops[row] = max(top, tops[row])
        if name == "stress":
            block = np.abs(_components(values)[:, rows, best]).argmax(axis=0)
        gains = np.divide(tops, sizes[rows, best], out=np.ones(len(rows)), where=tops > 0)
        return field[rows, best] * gains, where + block * len(self.x)

    def point(self, column: float) -> tuple[float, float]:
        x, y = self.points[int(column) % len(self.x)].tolist()
        if packed := round(column % 1 * 4 * OFFSETS**2):
            (a, b), (i, j) = self._size, divmod(packed, OFFSETS)
            x = min(max(x + (i - OFFSETS // 2) * OFFSET * a, 0.0), a)
            y = min(max(y + (j - OFFSETS // 2) * OFFSET * b, 0.0), b)
        return x, y

    def place_of(self, column: int, x: float, y: float) -> float:
        """The one number for a point that is near that column."""
        steps = np.round((np.array([x, y]) - self.points[column]) / self._size / OFFSET)
        i, j = (steps + OFFSETS // 2).tolist()
        return float(column + (i * OFFSETS + j) / (4 * OFFSETS**2))

    @property
    def _size(self) -> list[float]:
        return [float(side.places[-1]) for side in self.sides]


def _components(values: np.ndarray) -> np.ndarray:
    return values.reshape(len(values), 3, values.shape[1] // 3).transpose(1, 0, 2)


def plate_places(layout: Layout) -> PlatePlaces:
    x, y = _side(layout, 0), _side(layout, 1)
    stations = stations_of(layout.case, layout.plate)
    grid = np.stack(np.meshgrid(x.places, y.places, indexing="ij"), axis=-1).reshape(-1, 2)
    solid = layout.plate.solid(x.inside, y.inside)
    columns = np.arange(1.0 * len(grid) + len(stations))
    places = PlatePlaces(
        x=columns,
        s=columns,
        stations=len(grid) + np.arange(len(stations)),
        searched=np.flatnonzero(np.outer(x.searched, y.searched) & solid),
        smooth=np.zeros(len(columns), bool),
        supports=np.zeros(0),
    )
    places.sides, places.points = (x, y), np.vstack([grid, stations])
    places.present = np.append(solid, np.ones(len(stations), bool))
    places.clear = places.present & layout.is_clear(*places.points.T)
    return places
