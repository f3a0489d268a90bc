"""Matrices of stiffness and inertia, and what makes one possible."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.field_types import check_no_unit
from beamtab.model.profile import Profile, Side, piece_at

Matrix: TypeAlias = tuple[tuple[float, ...], ...]
#: Entries that should be equal may differ by this share, as figures that were printed do.
ROUNDING = 1e-5


def square(value: ArrayLike, size: int, name: str) -> Floats:
    """A matrix of that size, or a stack of them. Its diagonal alone will do for one."""
    check_no_unit(value, name)
    try:
        matrix = np.array(value, float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.shape == (size,):
        matrix = np.diag(matrix)
    if matrix.shape[-2:] != (size, size) or matrix.ndim > 3:
        raise InputError(f"{name} must be {size} rows of {size} numbers, or their diagonal.")
    return matrix


def frozen(matrix: Floats) -> Matrix:
    return tuple(map(tuple, matrix.tolist()))


class MatrixProfile:
    """6 × 6 matrices at fractions of the span, with straight lines between."""

    def __init__(self, matrices: ArrayLike, fractions: ArrayLike = (0.0, 1.0)) -> None:
        self.fractions = np.array(fractions, float)
        given = square(matrices, 6, "a section's matrix")
        #: As they were given, for validation to look at.
        self.given = np.array([given] * 2) if given.ndim == 2 else given
        #: Its knots are those of the whole table.
        self.rows = Profile.table(self.fractions, np.arange(len(self.given)))
        self._wide = np.flatnonzero(np.diff(self.fractions) > 0)
        self._values = (self.given + self.given.swapaxes(1, 2)) / 2

    def __call__(self, s: Floats, side: Side = "right") -> Floats:
        row = self._wide[piece_at(self.rows.knots, s, side)]
        along = (s - self.fractions[row]) / (self.fractions[row + 1] - self.fractions[row])
        share = np.clip(along, 0, 1)[..., None, None]
        return np.asarray((1 - share) * self._values[row] + share * self._values[row + 1])

    def entry(self, row: int, column: int) -> Profile:
        return Profile.table(self.fractions, self._values[:, row, column])


def skew(vector: Floats) -> Floats:
    """The matrix that crosses `vector` into another."""
    matrix = np.zeros((*vector.shape, 3))
    matrix[..., [2, 0, 1], [1, 2, 0]], matrix[..., [1, 2, 0], [2, 0, 1]] = vector, -vector
    return matrix


def spread_of(tensor: Floats) -> Floats:
    """∫ ρρᵀ dm, from the tensor of inertia."""
    return np.asarray(
        np.trace(tensor, axis1=-2, axis2=-1)[..., None, None] / 2 * np.eye(3) - tensor
    )


def is_symmetric(matrix: Floats) -> bool:
    return not len(_unlike(matrix))


def _unlike(matrix: Floats) -> np.ndarray:
    """The places of the entries that differ from their mirror images."""
    sizes = np.sqrt(np.abs(np.diag(matrix)))
    return np.argwhere(np.abs(matrix - matrix.T) > ROUNDING * np.outer(sizes, sizes))


def sure_part(stiffness: Floats) -> Floats:
    """A part that is symmetric and not negative: all that is symmetric, or else the diagonal."""
    symmetric = (stiffness + stiffness.T) / 2
    if is_symmetric(stiffness) or not fault_in(symmetric, definite=False):
        return symmetric
    return np.diag(np.diag(stiffness))


def plainly_positive(matrices: Floats) -> np.ndarray:
    """Of a stack, all at once: those in which `fault_in` would find nothing."""
    diagonals = np.diagonal(matrices, axis1=1, axis2=2)
    usable = np.asarray((np.abs(matrices) <= limits.MAGNITUDE).all(axis=(1, 2)))
    usable &= (diagonals >= 1 / limits.MAGNITUDE).all(axis=1)
    roots = np.sqrt(diagonals[usable])
    scaled = matrices[usable] / roots[:, :, None] / roots[:, None, :]
    mirrored = scaled.swapaxes(1, 2)
    symmetric = (np.abs(scaled - mirrored) < ROUNDING).all(axis=(1, 2))
    usable[usable] = symmetric & (np.linalg.eigvalsh(scaled + mirrored)[:, 0] > 1e-9)
    return usable


def fault_in(matrix: Floats, definite: bool) -> str:
    """Why no body or spring could have this matrix; empty if one could."""
    if not (np.abs(matrix) <= limits.MAGNITUDE).all():
        return f"has an entry that is not a number below {limits.MAGNITUDE:g}. Correct it."
    diagonal = np.diag(matrix)
    if len(bad := np.flatnonzero(diagonal <= 0 if definite else diagonal < 0)):
        least = "positive" if definite else "zero or more"
        return f"has {diagonal[bad[0]]:g} in row {bad[0] + 1} of its diagonal. It must be {least}."
    sizes = np.sqrt(np.outer(diagonal, diagonal))
    if len(unlike := _unlike(matrix)):
        i, j = unlike[0]
        return (
            f"is not symmetric: row {i + 1}, column {j + 1} has {matrix[i, j]:g}, and row {j + 1}, "
            f"column {i + 1} has {matrix[j, i]:g}. Make them equal."
        )
    scaled = np.divide(matrix + matrix.T, 2 * sizes, out=np.zeros(matrix.shape), where=sizes > 0)
    lowest = np.linalg.eigvalsh(scaled)[0]
    if lowest <= (1e-12 if definite else -ROUNDING) or matrix[sizes == 0].any():
        return (
            "is not positive: some motion would have no energy, or less than none. "
            "Check the order of its rows, and the terms off its diagonal."
        )
    return ""
