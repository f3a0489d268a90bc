"""The largest roots of  A v = μ v,  where A is a flexibility times a mass and μ = 1/ω²."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from beamtab.methods.sizes import check_block
from beamtab.model.arrays import EPSILON, Floats

# Up to this size the whole matrix is cheaper than iterating.
WHOLE_MATRIX = 120
# A root this far below the largest is round-off.
NEGLIGIBLE = 1e-13
# An unknown whose effect is this far below the largest all but moves nothing.
IDLE = 1e-10
# A block of more numbers than this has no room to double.
WIDENED = 1.3e7


class Roots(NamedTuple):
    #: Descending. Those asked for, and one more if it exists.
    roots: Floats
    #: One to a row.
    vectors: Floats
    #: |A v − μ v| / μ for each unit vector v.
    residuals: Floats


def dominant_modes(
    apply: Callable[[Floats], Floats], size: int, count: int, tolerance: float = 1e-12
) -> Roots:
    """`apply` takes and returns vectors as rows. A need not be symmetric."""
    check_block(size, count)
    width = size if size <= WHOLE_MATRIX else min(size, 2 * count + 10)
    basis = _filled(np.empty((0, size)), width)
    previous = np.inf
    for step in range(1, 121):
        image = apply(basis)
        found = _ritz(basis, image, count + 1)
        floor = EPSILON * found.roots[:1] / found.roots
        worst = (found.residuals - 100 * floor)[:count].max(initial=0)
        # The round-off of a high mode may pass 100 floors, and no more steps will lessen it.
        near = (found.residuals - 1000 * floor)[:count].max(initial=0) < 1e5 * tolerance
        stalled = near and worst > 0.9 * previous
        if width == size or (step > 1 and (worst < tolerance or stalled)):
            break
        previous = worst
        if step % 20 == 0 and width * size < WIDENED:
            # A cluster of roots wider than the block converges slowly.
            width = min(size, 2 * width)
        basis = _filled(image, width)
    return found


def _filled(vectors: Floats, width: int) -> Floats:
    """An orthonormal block that holds `vectors`, filled up with ones that favour no mode."""
    size = vectors.shape[1]
    if width == size:
        return np.eye(size)
    seeds = np.arange(len(vectors) * size, width * size, dtype=float).reshape(-1, size)
    scattered = np.sin(seeds * seeds % 1e6 + seeds)
    return np.ascontiguousarray(np.linalg.qr(np.vstack([vectors, scattered]).T)[0].T)


def _ritz(basis: Floats, image: Floats, count: int) -> Roots:
    matrix = basis @ image.T
    values, mixes = np.linalg.eig(matrix)
    order = np.argsort(-values.real, kind="stable")[:count]
    order = order[values.real[order] > NEGLIGIBLE * np.abs(values).max()]
    roots = values.real[order]
    # Round-off can make a repeated root a complex pair, whose two parts span its modes.
    real = np.where(values.imag[order] < 0, mixes[:, order].imag, mixes[:, order].real)
    # LAPACK scales an idle unknown's column up, and loses half its digits. The others fix it.
    effects = np.abs(matrix).max(axis=0)
    idle = effects < IDLE * effects.max()
    real[idle] = matrix[idle] @ real / roots
    weights = (real / np.linalg.norm(real, axis=0)).T
    vectors = weights @ basis
    misfit = weights @ image - roots[:, None] * vectors
    return Roots(roots, vectors, np.linalg.norm(misfit, axis=1) / roots)
