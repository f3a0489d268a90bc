"""A plate's stiffness and mass, as sums of products of integrals along x and along y."""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import sparse

from beamtab.methods.plates.shape_functions import evaluated
from beamtab.methods.plates.space import Space
from beamtab.model.arrays import Floats, Ints, gauss_grid
from beamtab.model.plate_validation import check_thickness

Sparse: TypeAlias = sparse.csr_array
#: Entries are summed into the matrices whenever this many are waiting.
WAITING = 4_000_000
#: The Gauss points, past those that the shape functions need, for a smooth and a rough plate.
SPARE, ROUGH_SPARE = 6, 24


class Strip(NamedTuple):
    """The functions of one coordinate that move a panel, at Gauss points across it."""

    functions: Floats
    places: Floats
    weights: Floats
    #: [derivative][function][place]
    values: Floats
    #: For each of the panel's unknowns, which function it has.
    own: Ints
    overlaps: np.ndarray

    def integrals(self, factors: Floats, first: int, second: int) -> Floats:
        """[factor][pair of functions]: ∫ factor × one's derivative × the other's."""
        weighted = (factors * self.weights)[:, None, :] * self.values[first]
        return np.asarray(weighted @ self.values[second].T).reshape(len(factors), -1)


def strip(space: Space, axis: int, panel: int, unknowns: Ints, spare: int) -> Strip:
    """With `spare` more points than a uniform plate needs."""
    numbers, own = np.unique(space.pairs[axis, unknowns], return_inverse=True)
    functions = space.functions[axis][numbers]
    left, right = space.layout.lines[axis][panel : panel + 2]
    breaks = np.unique(np.clip(functions[:, 1:], left, right))
    count = max(int(functions[:, 0].max()), 3) + 1 + spare
    places, weights = (each.ravel() for each in gauss_grid(breaks, count))
    before = functions[:, 1, None] < functions[:, 3]
    return Strip(functions, places, weights, evaluated(functions, places), own, before & before.T)


def separated(values: Floats) -> tuple[Floats, Floats]:
    """Rows along x and rows along y, whose products add up to the values on a grid."""
    if values.min() == values.max():
        return values[:, :1].T, np.ones((1, values.shape[1]))
    # Scaled, a thin part keeps as many digits as a thick one.
    rows = values.max(axis=1)
    columns = (values / rows[:, None]).max(axis=0)
    left, sizes, right = np.linalg.svd(values / np.outer(rows, columns), full_matrices=False)
    kept = sizes > 1e-12 * sizes[0]
    return (left * sizes).T[kept] * rows, right[kept] * columns


class _Sum:
    """A symmetric matrix, from parts of its entries on and above the diagonal."""

    def __init__(self, size: int) -> None:
        self._shape = size, size
        self._total: Sparse | None = None
        self._waiting: list[tuple[Floats, Ints, Ints]] = []
        self._count = 0

    def add(self, values: Floats, rows: Ints, columns: Ints) -> None:
        if self._count > WAITING:
            self._total, self._waiting, self._count = self.whole(), [], 0
        above = rows != columns
        self._waiting += [(values[above], columns[above], rows[above]), (values, rows, columns)]
        self._count += len(values)

    def whole(self) -> Sparse:
        values, rows, columns = map(np.concatenate, zip(*self._waiting, strict=True))
        latest = Sparse((values, (rows.astype(np.int32), columns.astype(np.int32))), self._shape)
        return latest if self._total is None else Sparse(self._total + latest)


class Rod(NamedTuple):
    """A stiffener or an elastic edge. Its energy has terms: size × (a derivative of w)²."""

    axis: int
    place: float
    #: Each is a size, and the orders of the derivative across the line and along it.
    stiffness: list[tuple[float, int, int]]
    mass: float = 0.0


def rods(space: Space) -> Iterator[Rod]:
    layout = space.layout
    for each in layout.plate.stiffeners:
        terms = [(each.EI, 0, 2), (each.GJ, 1, 1)]
        yield Rod(each.line[0], layout.snapped(*each.line), terms, each.mass)
    for axis, side in enumerate(layout.plate.size):
        for place, edge in zip((0.0, side), layout.plate.ends(axis), strict=True):
            if terms := [(k, order, 0) for order, k in enumerate(edge) if 0 < k < math.inf]:
                yield Rod(axis, place, terms)


def rods_by_panel(space: Space) -> dict[tuple[int, int], list[Rod]]:
    """Each length of one goes with one solid panel beside it."""
    found: dict[tuple[int, int], list[Rod]] = {}
    for rod in rods(space):
        line = space.layout.lines[rod.axis].index(rod.place)
        solid = space.layout.solid.T if rod.axis else space.layout.solid
        for along in range(solid.shape[1]):
            beside = [k for k in (line - 1, line) if 0 <= k < len(solid) and solid[k, along]]
            for across in beside[:1]:
                found.setdefault((along, across) if rod.axis else (across, along), []).append(rod)
    return found


def assembled(space: Space) -> tuple[Sparse, Sparse]:
    """Stiffness and mass, but for what is attached at points."""
    plate, by_panel = space.layout.plate, rods_by_panel(space)
    stiffness, mass = _Sum(space.size), _Sum(space.size)
    spare = 0 if plate.uniform else ROUGH_SPARE if space.layout.rough else SPARE
    nu = plate.poisson
    energy = [(1, 2, 2), (1, 0, 0), (nu, 2, 0), (nu, 0, 2), (2 * (1 - nu), 1, 1)]
    for i, j, unknowns in space.panels:
        x, y = strips = strip(space, 0, i, unknowns, spare), strip(space, 1, j, unknowns, spare)
        rows, columns = np.nonzero(
            np.triu(x.overlaps[x.own][:, x.own] & y.overlaps[y.own][:, y.own])
        )
        picks = [each.own[rows] * len(each.overlaps) + each.own[columns] for each in strips]
        thickness = check_thickness(plate, x.places, y.places)
        on_x, on_y = separated(plate.rigidity(thickness))
        springs = [
            (size * x.integrals(on_x, m, n), y.integrals(on_y, 2 - m, 2 - n))
            for size, m, n in energy
        ]
        on_x, on_y = separated(plate.density * thickness)
        masses = [(x.integrals(on_x, 0, 0), y.integrals(on_y, 0, 0))]
        for rod in by_panel.get((i, j), []):
            springs += [_rod_term(rod, strips, *term) for term in rod.stiffness]
            masses.append(_rod_term(rod, strips, rod.mass, 0, 0))
        stiffness.add(_summed(springs, picks), unknowns[rows], unknowns[columns])
        mass.add(_summed(masses, picks), unknowns[rows], unknowns[columns])
    return stiffness.whole(), mass.whole()


def _rod_term(
    rod: Rod, strips: tuple[Strip, Strip], size: float, across: int, along: int
) -> tuple[Floats, Floats]:
    functions = strips[rod.axis].functions
    on_line, length = evaluated(functions, np.array([rod.place]))[across], strips[1 - rod.axis]
    factors = (
        size * (on_line * on_line.T).reshape(1, -1),
        length.integrals(np.ones((1, len(length.places))), along, along),
    )
    return factors[rod.axis], factors[1 - rod.axis]


def _summed(terms: list[tuple[Floats, Floats]], picks: list[Ints]) -> Floats:
    total = np.zeros(len(picks[0]))
    for along_x, along_y in terms:
        for first, second in zip(along_x, along_y, strict=True):
            total += first[picks[0]] * second[picks[1]]
    return total
