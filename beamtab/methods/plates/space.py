"""The shape functions of a plate at one stage of refinement."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from beamtab.methods.plates.corners import CLAMPED, Corner
from beamtab.methods.plates.layout import FEWER_FEATURES, Layout
from beamtab.methods.plates.shape_functions import (
    SLOPE,
    Function,
    allowed,
    at_nodes,
    bubbles,
    evaluated,
    straight,
)
from beamtab.model import limits
from beamtab.model.arrays import Floats, Ints
from beamtab.model.sizes import check_product

#: Each panel of a nest is this share of the size of the last.
GRADING = 0.25
#: The cubic levels of a nest after the first. They are cheap, and take most of what is left.
TAIL = 2
#: A nest takes a line that is there already, if that is within this factor of where it wants one.
NEAR = 1.5
#: Lines closer than this share of the plate, or of a nest's panel, bound a sliver.
SLIVER = 0.01
#: Below this share of the plate, a panel would be lost in the round-off of its place.
SMALLEST = 1e-11
#: In a plate narrower than this share of its length, a section moves all but rigidly.
NARROW = 0.2


class Cut(NamedTuple):
    """One level of a nest, along one axis."""

    lines: list[float]
    #: The functions that its new lines bring in, and those that only serve as their factors.
    new: list[Function]
    old: list[Function]


class Space:
    """`degree` is that of a small panel. One that holds waves has more."""

    def __init__(self, layout: Layout, degree: int) -> None:
        self.layout, self.degree, plate = layout, degree, layout.plate
        self.degrees = [[degree + int(wave / 2) for wave in waves] for waves in layout.waves]
        self._edges = [dict(zip((0.0, plate.size[k]), plate.ends(k), strict=True)) for k in (0, 1)]
        self._numbers: tuple[dict[Function, int], ...] = ({}, {})
        self._pairs = [np.empty((2, 0), int)]
        self._add_panels()
        for corner in layout.corners:
            self._add_nest(corner, SMALLEST * max(plate.size))
        for corner in dict.fromkeys(layout.patch_corners):
            self._add_nest(corner, corner.room / 2)
        #: A row for each function of x, and for each of y.
        self.functions = [np.array(list(numbers), float) for numbers in self._numbers]
        pairs = np.hstack(self._pairs)
        codes = pairs[0] * len(self.functions[1]) + pairs[1]
        pairs = pairs[:, np.unique(codes, return_index=True)[1]]
        #: For each unknown, the number of its function of x, and of y.
        self.pairs: Ints = pairs[:, self._on_solid(pairs)]
        self.size = self.pairs.shape[1]

    def _add(self, along_x: list[Function], along_y: list[Function]) -> None:
        i, j = (
            np.array([numbers.setdefault(each, len(numbers)) for each in functions], int)
            for numbers, functions in zip(self._numbers, (along_x, along_y), strict=True)
        )
        self._pairs.append(np.array([np.repeat(i, len(j)), np.tile(j, len(i))]))

    def _add_panels(self) -> None:
        plate, full = self.layout.plate, []
        for lines, degrees, edges in zip(self.layout.lines, self.degrees, self._edges, strict=True):
            functions = at_nodes(lines, SLIVER * min(plate.size)) + bubbles(lines, degrees)
            full.append([each for each in functions if allowed(each, edges)])
        self._add(*full)
        x, y = (straight(plate.size[axis], plate.ends(axis)) for axis in (0, 1))
        a, b = plate.size
        self._add(x + (full[0] if b < NARROW * a else []), y + (full[1] if a < NARROW * b else []))

    def _add_nest(self, corner: Corner, smallest: float) -> None:
        """Its degree falls once it is clear of all else, and it ends with a few cubic levels."""
        lines, size = self.layout.lines, self.layout.plate.size
        radius, degree = corner.room * GRADING, self.degree
        while radius < GRADING * min(size) * 0.99:
            radius /= GRADING
        while degree + TAIL >= 3 and radius > smallest:
            x, y = (self._cut(k, lines[k], corner[k], radius, max(degree, 3)) for k in (0, 1))
            self._add(x.new, y.new + y.old)
            self._add(x.old, y.new)
            if x.new or y.new:
                # These add no motion. Without them, an unbounded twist is a difference of giants.
                self._add(*([each for each in cut.old if each.kind <= SLOPE] for cut in (x, y)))
            lines = [x.lines, y.lines]
            degree -= radius < corner.room / 2
            radius *= GRADING

    def _cut(self, axis: int, parent: list[float], at: float, radius: float, degree: int) -> Cut:
        first = max(bisect_left(parent, at - NEAR * radius) - 1, 0)
        kept = parent[first : bisect_right(parent, at + NEAR * radius) + 1]
        added = [place for place in (at - radius, at + radius) if _is_needed(place, at, kept)]
        lines = sorted(kept + added)
        split = {span for span in pairwise(lines) if span[0] in added or span[1] in added}
        # It must join what is around it with no jump and no kink.
        edges = dict.fromkeys((lines[0], lines[-1]), CLAMPED) | self._edges[axis]
        cut = Cut(lines, [], [])
        for each in at_nodes(lines, SLIVER * radius) + bubbles(lines, [degree] * (len(lines) - 1)):
            new = (each.left, each.right) in split if each.kind > SLOPE else each.node in added
            if allowed(each, edges):
                (cut.new if new else cut.old).append(each)
        return cut

    def _spans(self, axis: int, pairs: Ints) -> tuple[Ints, Ints]:
        """For each of those unknowns, its first panel along the axis, and the one past its last."""
        lines, functions = self.layout.lines[axis], self.functions[axis]
        first = np.searchsorted(lines, functions[:, 1], "right") - 1
        past = np.searchsorted(lines, functions[:, 3])
        return first[pairs[axis]], past[pairs[axis]]

    def _on_solid(self, pairs: Ints) -> np.ndarray:
        totals = np.pad(self.layout.solid.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        (left, right), (bottom, top) = self._spans(0, pairs), self._spans(1, pairs)
        panels = totals[right, top] - totals[left, top] - totals[right, bottom]
        return np.asarray(panels + totals[left, bottom] > 0)

    @cached_property
    def panels(self) -> list[tuple[int, int, Ints]]:
        """Each solid one's place in the grid, and the unknowns that move it."""
        (left, right), (bottom, top) = self._spans(0, self.pairs), self._spans(1, self.pairs)
        found = []
        for i, column in enumerate(self.layout.solid):
            strip = np.flatnonzero((left <= i) & (i < right))
            low, high = bottom[strip], top[strip]
            for j in np.flatnonzero(column).tolist():
                found.append((i, j, strip[(low <= j) & (j < high)]))
        return found

    def check_size(self) -> None:
        job, limit = "converge", limits.PLATE_UNKNOWNS
        check_product(job, {"unknowns": self.size}, limit, FEWER_FEATURES, "plate")
        vectors = {"unknowns": self.size, "vectors, at two a mode": 2 * self.layout.count}
        check_product(job, vectors, limits.BLOCK_NUMBERS, FEWER_FEATURES, "modes")
        entries = {"pairs of unknowns": sum(len(each) ** 2 for _, _, each in self.panels)}
        check_product(job, entries, limits.PLATE_ENTRIES, FEWER_FEATURES, "plate")

    def at(self, x: float, y: float) -> Floats:
        """The deflection there for a unit of each unknown."""
        along_x, along_y = (
            evaluated(self.functions[k], np.array([place]))[0, self.pairs[k], 0]
            for k, place in enumerate((x, y))
        )
        return np.asarray(along_x * along_y)

    def on_grid(self, shapes: Floats, x: Floats, y: Floats, *orders: tuple[int, int]) -> Floats:
        """[derivative][shape][x][y], for derivatives of these orders by x and by y."""
        along_x, along_y = (self._sampled(k, places) for k, places in enumerate((x, y)))
        sizes = len(self.functions[0]), len(self.functions[1])
        found = np.zeros((len(orders), len(shapes), len(x), len(y)))
        for row, shape in enumerate(shapes):
            amounts = sparse.csr_array((shape, tuple(self.pairs)), sizes)
            for k, (m, n) in enumerate(orders):
                found[k, row] = (along_y[n] @ (along_x[m] @ amounts).toarray().T).T
        return found

    def _sampled(self, axis: int, places: Floats) -> list[sparse.csr_array]:
        """For each derivative, [place][function]. A few at a time, since most are zero."""
        functions, blocks = self.functions[axis], []
        for some in np.array_split(places, 1 + len(places) // 100):
            near = (functions[:, 1] <= some.max()) & (functions[:, 3] >= some.min())
            values = np.zeros((3, len(some), len(functions)))
            values[:, :, near] = evaluated(functions[near], some).transpose(0, 2, 1)
            blocks.append([sparse.csr_array(each) for each in values])
        return [sparse.csr_array(sparse.vstack(parts)) for parts in zip(*blocks, strict=True)]


def _is_needed(line: float, corner: float, lines: list[float]) -> bool:
    """Whether the panel that a new line would split is too long for its distance from a corner."""
    if not lines[0] < line < lines[-1]:
        return False
    index = bisect_left(lines, line)
    near, far = sorted(abs(each - corner) for each in lines[index - 1 : index + 1])
    return near < 0.99 * GRADING * far and NEAR * near < abs(line - corner) < far / NEAR
