"""The equations  K u = ω² M u  of a plate with its attachments.

Shape functions overlap, so some mixtures of them are no motion at all. A trace of stiffness on
every unknown holds those still, and is taken out of the frequencies again.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from beamtab.methods.plates.layout import Layout, middles
from beamtab.methods.plates.matrices import Sparse, assembled
from beamtab.methods.plates.shape_functions import VALUE
from beamtab.methods.plates.space import Space
from beamtab.model.arrays import Floats

#: As a share of each unknown's own stiffness. It must be clear of the round-off in that.
TRACE = 1e-13


def rigid_count(layout: Layout) -> int:
    """Of the motions 1, x and y, how many mixtures strain nothing."""
    plate, rows = layout.plate, [np.zeros(3)]
    for item, (x, y) in zip(layout.case.attachments, layout.points, strict=True):
        if item.support or item.spring:
            rows.append(np.array([1, x / plate.size[0], y / plate.size[1]]))
    level, *tilts = np.eye(3)
    for axis in (0, 1):
        for end, edge in enumerate(plate.ends(axis)):
            if np.take(layout.solid, -end, axis).any():
                rows += [level + end * tilts[axis], tilts[1 - axis]] if edge.spring else []
                rows += [tilts[axis]] if edge.rotational_spring else []
    return 3 - int((np.linalg.svd(np.array(rows), compute_uv=False) > 1e-10).sum())


class System:
    """`highest` is about the largest ω² that will be sought, if that is known."""

    def __init__(self, space: Space, highest: float | None = None) -> None:
        self.space, self.layout = space, space.layout
        self.rigid = rigid_count(self.layout)
        lowest, guess = self._typical_roots()
        #: About the first ω², so that K + shift × M has an inverse.
        self.shift = lowest
        spread, *attached = _with_points(space)
        matrices, diagonals = [], []
        for matrix, own in zip(assembled(space), attached, strict=True):
            diagonals.append(matrix.diagonal() @ spread**2 + own)
            if self.layout.points:
                matrix = Sparse(spread.T.tocsr() @ (matrix @ spread) + sparse.diags_array(own))
            matrices.append(matrix)
        # Round-off gives those mixtures a trace of mass too, and so modes: far above the highest.
        ceiling = max(10 * (highest or 100 * guess), self.shift)
        scale = (diagonals[0] + ceiling * diagonals[1]) ** -0.5
        for matrix in matrices:
            matrix.data *= scale[matrix.indices] * np.repeat(scale, np.diff(matrix.indptr))
        spread.data *= scale[spread.indices]
        #: The amounts of the shape functions, for a unit of each unknown.
        self.spread, self.size = spread, len(scale)
        self.stiffness, self.mass = matrices
        #: The diagonals, as they would be if no parts of an unknown's motion cancelled.
        self.own_stiffness, self.own_mass = (each * scale**2 for each in diagonals)

    def _typical_roots(self) -> tuple[float, float]:
        """Roughly the lowest ω², and the highest that the panels were laid out for."""
        layout, plate = self.layout, self.layout.plate
        thickness = plate.thickness(*np.ix_(*map(middles, layout.lines)))[layout.solid].min()
        per_area = plate.density * thickness
        attached = sum(item.mass for item in layout.case.attachments) / math.prod(plate.size)
        number = max((layout.waves[k] / np.diff(layout.lines[k])).min() for k in (0, 1))
        rigidity = float(plate.rigidity(thickness))
        lowest = 10 * rigidity / ((per_area + attached) * max(plate.size) ** 4)
        return float(lowest), float(rigidity * number**4 / per_area)

    def shifted(self, shift: float, trace: float = TRACE) -> Sparse:
        return Sparse(self.stiffness + shift * self.mass + trace * sparse.eye_array(self.size))

    @cached_property
    def flexibility(self) -> Callable[[Floats], Floats]:
        """Solves (K + shift × M) u = f for each column."""
        solve: Callable[[Floats], Floats] = factorised(self.shifted(self.shift)).solve
        return solve


def _with_points(space: Space) -> tuple[Sparse, Floats, Floats]:
    """The deflection at each attachment becomes an unknown, which no spring is too stiff for.

    Returns the amounts of the shape functions for a unit of each unknown that no support holds,
    and the spring and the mass on each.
    """
    layout, size = space.layout, space.size
    spread, free = Sparse(sparse.eye_array(size)), np.ones(size, bool)
    springs, masses = np.zeros(size), np.zeros(size)
    places = [place for place in dict.fromkeys(layout.points) if not layout.holds(*place)]
    if not places:
        return spread, springs, masses
    rows = Sparse(sparse.vstack([Sparse(space.at(*place)[None]) for place in places]))
    own = _own_unknowns(space, places)
    chosen = spread[own]
    inverse = np.linalg.inv(rows[:, own].toarray())
    spread = spread + chosen.T @ Sparse(inverse) @ (chosen - rows)
    for item, place in zip(layout.case.attachments, layout.points, strict=True):
        if place in places:
            unknown = own[places.index(place)]
            springs[unknown] += item.spring
            masses[unknown] += item.mass
            free[unknown] &= not item.support
    return Sparse(spread)[:, free], springs[free], masses[free]


def _own_unknowns(space: Space, places: list[tuple[float, float]]) -> np.ndarray:
    """For each meeting of lines, the panels' function that is 1 there."""
    widest = []
    for axis, functions in enumerate(space.functions):
        values = np.flatnonzero(functions[:, 0] == VALUE)[::-1]
        first = dict(zip(functions[values, 2].tolist(), values.tolist(), strict=True))
        widest.append(np.array([first[place[axis]] for place in places]))
    count = len(space.functions[1])
    codes = space.pairs[0] * count + space.pairs[1]
    return np.asarray(np.searchsorted(codes, widest[0] * count + widest[1]))


def factorised(matrix: Sparse) -> Any:
    """Pivots stay on the diagonal."""
    try:
        return splu(
            sparse.csc_array((matrix.data, matrix.indices, matrix.indptr), matrix.shape),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        if "alloc" in str(error).lower():
            raise MemoryError from error
        raise
