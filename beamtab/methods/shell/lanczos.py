"""The largest roots μ of a symmetric operator, by Lanczos's method in blocks.

A shell's roots crowd just above its ring frequencies, where plain block iteration all but stops.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import EPSILON, Floats


class Approximation(NamedTuple):
    #: Descending, and each below the true one.
    roots: Floats
    #: A column each.
    vectors: Floats
    #: |A v − μ v| / μ, and as much of that as is not round-off.
    residuals: Floats
    unfinished: Floats


def approximations(
    apply: Callable[[Floats], Floats], size: int, width: int
) -> Iterator[Approximation]:
    """Better and better ones to the first `width` roots."""
    block = np.linalg.qr(apply(np.random.default_rng(0).standard_normal((size, width))))[0]
    basis, images, matrix = block[:, :0], block[:, :0], np.empty((0, 0))
    while block.size:
        image, old = apply(block), len(matrix)
        basis, images = np.hstack([basis, block]), np.hstack([images, image])
        matrix = np.pad(matrix, (0, block.shape[1]))
        matrix[old:], matrix[:, old:] = block.T @ images, basis.T @ image
        values, mixes = np.linalg.eigh(matrix)
        roots, mixes = values[::-1][:width], mixes[:, ::-1][:, :width]
        vectors = basis @ mixes
        misfits = np.linalg.norm(images @ mixes - roots * vectors, axis=0)
        # The matrix would be symmetric but for the round-off in the operator.
        noise = 10 * np.abs(matrix - matrix.T).max() + 100 * EPSILON * roots[0]
        unfinished = np.maximum(misfits - noise, 0)
        yield Approximation(roots, vectors, misfits / np.abs(roots), unfinished / np.abs(roots))
        block = _new_part(image[:, : size - len(matrix)], basis)


def _new_part(block: Floats, basis: Floats) -> Floats:
    """Orthonormal, and orthogonal to the basis. One pass is not enough if little is new."""
    for _ in range(5):
        block = np.linalg.qr(block - basis @ (basis.T @ block))[0]
        if np.abs(basis.T @ block).max(initial=0) < 10 * EPSILON:
            break
    return block
