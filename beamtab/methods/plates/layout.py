"""Where a plate's panels meet."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.polynomial.legendre import legvander

from beamtab.methods.plates.corners import (
    CLAMPED,
    PINNED,
    SAME_LINE,
    SAME_TURN,
    Corner,
    bump_corners,
    patch_corners,
    round_patch_corners,
    singular_points,
)
from beamtab.model import limits
from beamtab.model.arrays import Floats, distinct, gauss_grid, gauss_rule, middles
from beamtab.model.bumps import bump_frames
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.loads import Load
from beamtab.model.outlines import outline_places
from beamtab.model.plate import Plate, Pressure, Surface
from beamtab.model.plate_validation import check_in_one_piece, check_thickness
from beamtab.model.sizes import check_product

#: A panel is at most so many radians of the highest mode's wave long, and so many plate widths.
LONGEST_IN_WAVES, LONGEST_IN_WIDTHS = 20.0, 3.0
#: A panel is halved until a quartic follows its thickness, and each pressure, to this share.
SMOOTH = 2e-3
#: A thickness that is rough in a way that no line follows gets this many panels a side.
ROUGH_PANELS = 10
#: Stress is given no nearer to a singular point than this share of the shorter side.
CLEARANCE = 0.01
FEWER_FEATURES = "Put attachments in rows, use fewer of them or fewer modes, or use method lumped."


class Layout:
    """For `count` modes, and for the stress under any `loads`."""

    def __init__(self, case: Case, plate: Plate, count: int, loads: Sequence[Load] = ()) -> None:
        self.case, self.plate, self.count, self._stressed = case, plate, count, bool(loads)
        pressures = [load.pressure for load in loads if load.pressure]
        patches = [switch for each in pressures for switch in each.breaks]
        steps, kinks = (
            [plate.lines_of(switches, axis) for axis in (0, 1)]
            for switches in (plate.steps, [*plate.kinks, *patches])
        )
        #: The lines at which the structure changes.
        self.breaks = [self._merged(axis, self._marks(axis) + steps[axis]) for axis in (0, 1)]
        places = [(item.x, item.y or 0.0) for item in case.attachments]
        places += [(load.x, load.y) for load in loads if load.y is not None]
        self.lines = [
            self._merged(axis, [*self.breaks[axis], *kinks[axis], *(p[axis] for p in places)])
            for axis in (0, 1)
        ]
        for pressure in pressures:
            self._frame(partial(outline_places, pressure, plate.size))
        if not plate.uniform:
            self._frame(partial(_around_bumps, plate))
        self.breaks = [[self.snapped(k, line) for line in self.breaks[k]] for k in (0, 1)]
        self._marked = [(self.snapped(0, x), self.snapped(1, y)) for x, y in places]
        #: Of the attachments.
        self.points = self._marked[: len(case.attachments)]
        self._check_size()
        check_in_one_piece(case, plate, self.lines, self.points)
        if self._oblique(plate.steps):
            raise InputError(
                "method converged follows only those steps in thickness that lie along x or y. "
                "Smooth the step with tanh, or use method lumped.",
                "plate",
                "thickness",
            )
        #: Whether the thickness or a pressure breaks inside a panel. Convergence is then uneven.
        self.rough = self._oblique([*plate.kinks, *patches])
        if not plate.uniform:
            self._follow(lambda x, y: np.log(check_thickness(plate, x, y)))
        for pressure in pressures:
            self._follow(partial(_as_share, pressure.value, plate))
        self.lines = [self._divided(axis, count) for axis in (0, 1)]
        self._check_size()
        #: For each panel along each axis, the radians of the highest mode's wave in it.
        self.waves = [self._waves(axis, count) for axis in (0, 1)]
        self.solid = plate.solid(*map(middles, self.lines))
        self._check_no_pinch()
        self.corners = self._corners()
        self.patch_corners = [
            corner
            for each in pressures
            for corner in patch_corners(plate, each.value, self.lines)
            + round_patch_corners(plate, each, self.lines)
            + bump_corners(plate, each, self.lines)
        ]
        self.nested = bool(self.corners or self.patch_corners)

    @property
    def tolerance(self) -> float:
        plate = self.plate
        if plate.cutouts or self.points or self.rough:
            return 1e-4
        plain = all(edge in (CLAMPED, PINNED) for edge in plate.all_edges)
        return 1e-6 if plain else 1e-5

    def snapped(self, axis: int, place: float) -> float:
        return min(self.lines[axis], key=lambda line: abs(line - place))

    def _marks(self, axis: int) -> list[float]:
        sides = [end for ranges in self.plate.cutouts for end in ranges[axis]]
        return sides + [each.line[1] for each in self.plate.stiffeners if each.line[0] == axis]

    def _merged(self, axis: int, marks: list[float]) -> list[float]:
        side = float(self.plate.size[axis])
        gap = SAME_LINE * side
        inner = np.array([mark for mark in marks if gap < mark < side - gap], float)
        return [0.0, *distinct(inner, gap).tolist(), side]

    def _frame(self, places_along: Callable[[int], Floats]) -> None:
        """Add lines that touch each patch that is round, oblique or very narrow."""
        for axis, side in enumerate(self.plate.size):
            turns = places_along(axis).tolist()
            new = [x for x in turns if abs(x - self.snapped(axis, x)) > SAME_TURN * side]
            self.lines[axis] = sorted(self.lines[axis] + new)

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

    def _follow(self, on_grid: Surface) -> None:
        self.lines = [self._halved(on_grid, axis) for axis in (0, 1)]

    def _halved(self, on_grid: Surface, axis: int) -> list[float]:
        side, (nodes, weights) = self.plate.size[axis], gauss_rule(96)
        along = middles(self._closely(1 - axis))
        quartics = legvander(2 * nodes - 1, 4) * np.sqrt(2 * np.arange(5) + 1)
        shortest = side / (ROUGH_PANELS / 2 if self.rough else 300)

        def halved(left: float, right: float) -> list[float]:
            across = left + (right - left) * nodes
            values = on_grid(along, across).T if axis else on_grid(across, along)
            misfit = np.abs(values - quartics @ ((quartics.T * weights) @ values)).max()
            if misfit < SMOOTH or right - left < shortest:
                return [left]
            return halved(left, (left + right) / 2) + halved((left + right) / 2, right)

        return [*(line for span in pairwise(self.lines[axis]) for line in halved(*span)), side]

    def quadrature(self, axis: int, points: int) -> tuple[Floats, Floats]:
        places, weights = gauss_grid(np.array(self.lines[axis]), points)
        return places.ravel(), weights.ravel()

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
        corners = singular_points(self.plate, self.breaks, self._marked)
        if not self._stressed:
            return corners
        return [c._replace(room=min(c.room, 16 * self.clearance(c.x, c.y))) for c in corners]

    def clearance(self, x: float, y: float) -> float:
        """Nearer than this to a singular point, thin-plate theory says nothing of the stress."""
        thickness = float(self.plate.thickness(np.array(x), np.array(y)))
        shorter = min(self.plate.size)
        return min(max(thickness, CLEARANCE * shorter), 0.1 * shorter)

    def is_clear(self, x: Floats, y: Floats, slack: float = 1e-3) -> np.ndarray:
        clear = np.ones(np.broadcast(x, y).shape, bool)
        for corner in self.corners:
            away = np.maximum(np.abs(x - corner.x), np.abs(y - corner.y))
            clear &= away > (1 - slack) * self.clearance(corner.x, corner.y)
        return clear


def _as_share(pressure: Surface, plate: Plate, x: Floats, y: Floats) -> Floats:
    """Of about its largest, on a grid."""
    every = np.ix_(*(middles(np.linspace(0, side, 129)) for side in plate.size))
    return pressure(x[:, None], y[None, :]) / (np.abs(pressure(*every)).max() or 1.0)


def _around_bumps(plate: Plate, axis: int) -> Floats:
    """The lines that frame each narrow, smooth rib or groove."""
    thickness = Pressure(plate.thickness, (*plate.steps, *plate.kinks))
    frames = bump_frames(thickness, tuple(plate.size), axis)
    return distinct(np.concatenate([np.empty(0), *frames]), 1e-6 * plate.size[axis])
