"""Array types, and the Gauss rule that every layer integrates with."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

EPSILON = float(np.finfo(float).eps)


def distinct(values: Floats, gap: float = 0.0) -> Floats:
    """The values in ascending order, less any within `gap` of the one before."""
    if len(values) < 20:
        # Most beams have a few, for which NumPy's overhead is the whole cost.
        few = sorted(values.tolist())
        return np.array(few[:1] + [b for a, b in pairwise(few) if b - a > gap], values.dtype)
    ordered = np.sort(values)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] - ordered[:-1] > gap]])


def middles(lines: Sequence[float] | Floats) -> Floats:
    """Midway between each and the next."""
    return np.asarray(np.add(lines[1:], lines[:-1]) / 2)


def without_round_off(values: Floats) -> Floats:
    """Zero, where all that is left is the round-off of a sum."""
    return np.where(np.abs(values) < 1e-12 * np.abs(values).max(initial=0), 0.0, values)


def sign_changes(function: Callable[[Floats], Floats]) -> Floats:
    """Where on 0 to 1 a function turns negative, or stops being so, by bisection."""

    def negative(s: Floats) -> NDArray[np.bool_]:
        return np.broadcast_to(function(s) < 0, s.shape)

    samples = np.linspace(0, 1, 4097)
    before = np.flatnonzero(np.diff(negative(samples)))
    low, high = samples[before], samples[before + 1]
    for _ in range(48):
        middle = (low + high) / 2
        passed = negative(middle) != negative(low)
        low, high = np.where(passed, low, middle), np.where(passed, middle, high)
    return high


@cache
def gauss_rule(points: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on 0 to 1, from the Jacobi matrix."""
    k = np.arange(1.0, points)
    nodes, vectors = np.linalg.eigh(np.diag(k / np.sqrt(4 * k * k - 1), -1))
    return (nodes + 1) / 2, vectors[0] ** 2


def gauss_grid(edges: Floats, points: int) -> tuple[Floats, Floats]:
    """Nodes and weights, a row for each cell between consecutive `edges`."""
    nodes, weights = gauss_rule(points)
    widths = (edges[1:] - edges[:-1])[:, None]
    return edges[:-1, None] + widths * nodes, widths * weights
