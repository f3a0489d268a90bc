"""Where a plate's panels meet, and the points at which its curvature is unbounded."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander

from beamtab.model import limits
from beamtab.model.arrays import Floats, distinct, gauss_grid, gauss_rule
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.plate import NAMED_EDGES, Edge, Plate, Surface
from beamtab.model.plate_validation import check_in_one_piece, check_thickness
from beamtab.model.sizes import check_product

#: Lines closer than this share of the side are one.
SAME_LINE = 1e-9
#: A panel is at most so many radians of the highest mode's wave long, and so many plate widths.
LONGEST_IN_WAVES, LONGEST_IN_WIDTHS = 20.0, 3.0
#: A panel is halved until a quartic follows the logarithm of its thickness this closely.
SMOOTH = 2e-3
#: A thickness that is rough in a way that no line follows gets this many panels a side.
ROUGH_PANELS = 10
FEWER_FEATURES = "Put attachments in rows, use fewer of them or fewer modes, or use method lumped."
CLAMPED, PINNED = NAMED_EDGES["clamped"], NAMED_EDGES["pinned"]


class Corner(NamedTuple):
    """A singular point, and how far it is from anything else."""

    x: float
    y: float
    room: float


class Layout:
    def __init__(self, case: Case, plate: Plate, count: int) -> None:
        self.case, self.plate = case, plate
        steps, kinks = (
            [plate.lines_of(switches, axis) for axis in (0, 1)]
            for switches in (plate.steps, plate.kinks)
        )
        #: The lines at which the structure changes.
        self.breaks = [self._merged(axis, self._marks(axis) + steps[axis]) for axis in (0, 1)]
        places = [(item.x, item.y or 0.0) for item in case.attachments]
        self.lines = [
            self._merged(axis, [*self.breaks[axis], *kinks[axis], *(p[axis] for p in places)])
            for axis in (0, 1)
        ]
        self.breaks = [[self.snapped(k, line) for line in self.breaks[k]] for k in (0, 1)]
        self.points = [(self.snapped(0, x), self.snapped(1, y)) for x, y in places]
        self._check_size()
        check_in_one_piece(case, plate, self.lines, self.points)
        if self._oblique(plate.steps):
            raise InputError(
                "method converged follows only those steps in thickness that lie along x or y. "
                "Smooth the step with tanh, or use method lumped.",
                "plate",
                "thickness",
            )
        #: Whether the thickness has a kink inside a panel, which makes convergence uneven.
        self.rough = self._oblique(plate.kinks)
        if not plate.uniform:
            self.lines = [self._following_thickness(axis) for axis in (0, 1)]
        self.lines = [self._divided(axis, count) for axis in (0, 1)]
        self._check_size()
        #: For each panel along each axis, the radians of the highest mode's wave in it.
        self.waves = [self._waves(axis, count) for axis in (0, 1)]
        self.solid = plate.solid(*map(middles, self.lines))
        self._check_no_pinch()
        self.corners = self._corners()

    @property
    def tolerance(self) -> float:
        plate = self.plate
        if plate.cutouts or self.points or self.rough:
            return 1e-4
        plain = all(edge in (CLAMPED, PINNED) for axis in (0, 1) for edge in plate.ends(axis))
        return 1e-6 if plain else 1e-5

    def snapped(self, axis: int, place: float) -> float:
        return min(self.lines[axis], key=lambda line: abs(line - place))

    def edges_at(self, x: float, y: float) -> list[Edge]:
        return [
            edge
            for axis, place in enumerate((x, y))
            for end, edge in zip((0.0, self.plate.size[axis]), self.plate.ends(axis), strict=True)
            if place == end
        ]

    def holds(self, x: float, y: float) -> bool:
        """Whether an edge keeps that point still."""
        return any(edge.spring == math.inf for edge in self.edges_at(x, y))

    def _marks(self, axis: int) -> list[float]:
        sides = [end for ranges in self.plate.cutouts for end in ranges[axis]]
        return sides + [each.line[1] for each in self.plate.stiffeners if each.line[0] == axis]

    def _merged(self, axis: int, marks: list[float]) -> list[float]:
        side = float(self.plate.size[axis])
        gap = SAME_LINE * side
        inner = np.array([mark for mark in marks if gap < mark < side - gap], float)
        return [0.0, *distinct(inner, gap).tolist(), side]

    def _check_size(self) -> None:
        across, up = (len(lines) - 1 for lines in self.lines)
        sizes = {"panels along x": across, "along y": up, "unknowns in each": 16}
        check_product("converge", sizes, limits.PLATE_UNKNOWNS, FEWER_FEATURES, "plate")

    def _check_no_pinch(self) -> None:
        """Panels that met at one point would pass a moment through it."""
        solid = self.solid
        crosswise = (solid[1:, 1:] == solid[:-1, :-1]) & (solid[1:, :-1] == solid[:-1, 1:])
        if (crosswise & (solid[1:, 1:] != solid[1:, :-1])).any():
            raise InputError(
                "method converged cannot take cut-outs that touch only at their corners. "
                "Overlap them, or part them.",
                "plate",
                "cutouts",
            )

    def _closely(self, axis: int) -> Floats:
        """The lines, and enough more to find what a formula does between them."""
        more = np.linspace(0, self.plate.size[axis], 129).tolist()
        return np.array(self._merged(axis, self.lines[axis] + more))

    def _oblique(self, switches: Sequence[Surface]) -> bool:
        """Whether one of them changes sign inside a panel."""
        if not switches:
            return False
        x, y = (gauss_grid(self._closely(axis), 3)[0].ravel() for axis in (0, 1))
        first = [
            np.searchsorted(places, lines)[np.searchsorted(lines, places) - 1]
            for places, lines in zip((x, y), self.lines, strict=True)
        ]
        solid = self.plate.solid(x, y)
        signs = (switch(x[:, None], y[None, :]) < 0 for switch in switches)
        return any((solid & (sign != sign[np.ix_(*first)])).any() for sign in signs)

    def _thickness(self, axis: int, across: Floats, along: Floats) -> Floats:
        """A row for each place across that axis."""
        if axis:
            return check_thickness(self.plate, along, across).T
        return check_thickness(self.plate, across, along)

    def _following_thickness(self, axis: int) -> list[float]:
        side, (nodes, weights) = self.plate.size[axis], gauss_rule(96)
        other = self._closely(1 - axis)
        quartics = legvander(2 * nodes - 1, 4) * np.sqrt(2 * np.arange(5) + 1)
        shortest = side / (ROUGH_PANELS / 2 if self.rough else 300)

        def halved(left: float, right: float) -> list[float]:
            logs = np.log(self._thickness(axis, left + (right - left) * nodes, middles(other)))
            misfit = np.abs(logs - quartics @ ((quartics.T * weights) @ logs)).max()
            if misfit < SMOOTH or right - left < shortest:
                return [left]
            return halved(left, (left + right) / 2) + halved((left + right) / 2, right)

        return [*(line for span in pairwise(self.lines[axis]) for line in halved(*span)), side]

    def _waves(self, axis: int, count: int) -> Floats:
        """By Weyl's count of modes, in which the wave number squared goes as 1/thickness."""
        (across, widths), (along, lengths) = (
            gauss_grid(np.array(self.lines[k]), 3) for k in (axis, 1 - axis)
        )
        thinness = 1 / self._thickness(axis, across.ravel(), along.ravel())
        squares = (
            4 * math.pi * (count + 3) * thinness / (widths.ravel() @ thinness @ lengths.ravel())
        )
        # A narrow plate has its waves in one row.
        in_a_row = math.pi * (count + 1) / self.plate.size[axis]
        numbers = np.minimum(np.sqrt(squares.reshape(len(across), -1).max(axis=1)), in_a_row)
        if self.plate.size[axis] > LONGEST_IN_WIDTHS * self.plate.size[1 - axis]:
            numbers[:] = in_a_row
        return np.asarray(numbers * np.diff(self.lines[axis]))

    def _divided(self, axis: int, count: int) -> list[float]:
        lines, width = self.lines[axis], self.plate.size[1 - axis]
        parts = np.maximum(
            self._waves(axis, count) / LONGEST_IN_WAVES, np.diff(lines) / width / LONGEST_IN_WIDTHS
        )
        parts = np.ceil(np.minimum(parts, limits.PLATE_UNKNOWNS)).astype(int)
        pieces = zip(pairwise(lines), parts, strict=True)
        starts = [np.linspace(*span, n + 1)[:-1].tolist() for span, n in pieces]
        return [*(line for piece in starts for line in piece), lines[-1]]

    def _corners(self) -> list[Corner]:
        places = list(dict.fromkeys([*self._junctions(), *self.points]))
        return [Corner(x, y, self._room(x, y, places)) for x, y in places]

    def _junctions(self) -> list[tuple[float, float]]:
        """Where the structure changes both along x and along y."""
        plate, found = self.plate, []
        beside = [
            np.add.outer(lines, np.array([-0.4, 0.4]) * SAME_LINE * side).ravel()
            for lines, side in zip(self.breaks, plate.size, strict=True)
        ]
        solid = plate.solid(*beside)
        thickness = np.where(solid, plate.thickness(beside[0][:, None], beside[1][None, :]), 0.0)
        ribs = {(each.line[0], self.snapped(*each.line)) for each in plate.stiffeners}
        for i, x in enumerate(self.breaks[0]):
            for j, y in enumerate(self.breaks[1]):
                four = thickness[2 * i : 2 * i + 2, 2 * j : 2 * j + 2]
                changes = [
                    rib in ribs or np.abs(np.diff(four, axis=axis)).max() > 1e-6 * four.max()
                    for axis, rib in enumerate([(0, x), (1, y)])
                ]
                if four.any() and all(changes) and not self._mild(x, y):
                    found.append((x, y))
        return found

    def _mild(self, x: float, y: float) -> bool:
        """A pinned edge is a mirror, and two clamped edges leave their corner all but flat."""
        edges = self.edges_at(x, y)
        return PINNED in edges or edges == [CLAMPED, CLAMPED]

    def _room(self, x: float, y: float, places: list[tuple[float, float]]) -> float:
        distances = [max(abs(x - p), abs(y - q)) for p, q in places]
        if (x, y) in self.points:
            distances += [abs(p - line) for p, k in ((x, 0), (y, 1)) for line in self.breaks[k]]
        else:
            distances += [x, y, self.plate.size[0] - x, self.plate.size[1] - y]
        return min(distance for distance in [*distances, *self.plate.size] if distance > 0)


def middles(lines: list[float] | Floats) -> Floats:
    return np.asarray(np.add(lines[1:], lines[:-1]) / 2)
