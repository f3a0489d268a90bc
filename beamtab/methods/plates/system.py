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

from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.matrices import Sparse, assembled
from beamtab.methods.plates.space import Space
from beamtab.model.arrays import Floats, middles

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
        #: About the first ω², so that K + shift × M has an inverse.
        self.shift, guess = self._typical_roots()
        # Round-off gives those mixtures a trace of mass too, and so modes: far above the highest.
        ceiling = max(10 * (100 * guess if highest is None else highest), self.shift)
        matrices = list(assembled(space))
        diagonals = [matrix.diagonal() for matrix in matrices]
        points = _Points(space, diagonals[0] + ceiling * diagonals[1], ceiling)
        spread, rows = points.spread, points.rows
        if len(points.springs):
            for k, sizes in enumerate((points.springs, points.masses)):
                diagonals[k] = diagonals[k] @ spread**2 + sizes @ rows**2
                attached = rows.T @ sparse.diags_array(sizes) @ rows
                matrices[k] = Sparse(spread.T.tocsr() @ (matrices[k] @ spread) + attached)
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
        number = max((layout.waves[k] / np.diff(layout.lines[k])).min() for k in (0, 1))
        rigidity = float(plate.rigidity(thickness))
        lowest = 10 * rigidity / (per_area * max(plate.size) ** 4)
        return float(lowest), float(rigidity * number**4 / per_area)

    def shifted(self, shift: float, trace: float = TRACE) -> Sparse:
        return Sparse(self.stiffness + shift * self.mass + trace * sparse.eye_array(self.size))

    @cached_property
    def flexibility(self) -> Callable[[Floats], Floats]:
        """Solves (K + shift × M) u = f for each column."""
        solve: Callable[[Floats], Floats] = factorised(self.shifted(self.shift)).solve
        return solve


class _Points:
    """The attachments. The deflection at a support or a stiff spring takes the place of the softest
    unknown that moves there, so that no stiffness swamps the others'.

    `sizes` is how stiff each shape function is, with its mass at the frequency squared `omega2`.
    """

    def __init__(self, space: Space, sizes: Floats, omega2: float) -> None:
        layout = space.layout
        summed: dict[tuple[float, float], Floats] = {}
        for item, place in zip(layout.case.attachments, layout.points, strict=True):
            own = np.array([math.inf if item.support else item.spring, item.mass])
            if not layout.plate.holds(*place):
                summed[place] = own + summed.get(place, 0.0)
        springs, self.masses = np.array(list(summed.values())).reshape(-1, 2).T
        #: The amounts of the shape functions, and each point's deflection, for each unknown.
        self.spread = Sparse(sparse.eye_array(space.size))
        rows = [Sparse(space.at(*place)[None]) for place in summed]
        self.rows = Sparse(sparse.vstack(rows)) if rows else self.spread[:0]
        strengths, sizes = springs + omega2 * self.masses, sizes.copy()
        for point in np.argsort(-strengths, kind="stable"):
            row = self.rows[[point]].toarray()[0]
            softness = row**2 / sizes
            softest = int(softness.argmax())
            if softness[softest] and strengths[point] * softness[softest] > 1:
                self._exchange(point, row, softest)
                sizes[softest] = 1 / softness[softest] + strengths[point]
        free = np.isfinite(sizes)
        if not free.all():
            self.spread, self.rows = self.spread[:, free], self.rows[:, free]
        self.springs = np.where(np.isfinite(springs), springs, 0.0)

    def _exchange(self, point: int, row: Floats, unknown: int) -> None:
        chosen = np.arange(len(row)) == unknown
        change = Sparse(np.where(chosen, 1 / row[unknown] - 1, -row / row[unknown])[None])
        self.spread = Sparse(self.spread + self.spread[:, [unknown]] @ change)
        rows = Sparse(self.rows + self.rows[:, [unknown]] @ change)
        self.rows = Sparse(
            sparse.vstack([rows[:point], Sparse(1.0 * chosen[None]), rows[point + 1 :]])
        )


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
