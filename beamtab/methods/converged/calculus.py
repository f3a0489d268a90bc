"""Integration of functions known at the Gauss nodes of a row of cells."""

from functools import cache, lru_cache

import numpy as np

from beamtab.model.arrays import Floats, gauss_grid, gauss_rule


def chebyshev(t: Floats, count: int) -> Floats:
    """The first `count` Chebyshev polynomials on 0 to 1, a column each."""
    # They are cos kθ, and powers of exp(iθ) cost a quarter as much as cosines.
    turn = 2 * t - 1 + 2j * np.sqrt(np.maximum(t - t * t, 0))
    return np.vander(turn, count, increasing=True).real.copy()


@cache
def _at_nodes(points: int, count: int) -> Floats:
    return chebyshev(gauss_rule(points)[0], count)


@cache
def _antiderivative(points: int) -> Floats:
    """Takes values at the nodes to the Chebyshev coefficients of their integral from 0."""
    k = np.arange(points)
    integral = np.zeros((points + 1, points))
    integral[k + 1, k] = 1 / (4 * (k + 1))
    integral[1, 0] = 1 / 2
    integral[k[2:] - 1, k[2:]] = -1 / (4 * (k[2:] - 1))
    integral[0] = -chebyshev(np.zeros(1), points + 1)[0] @ integral
    return integral @ np.linalg.inv(_at_nodes(points, points))


@cache
def _from_end(points: int) -> Floats:
    """Takes values at the nodes to their integral from 1 to each node; and last, from 0 to 1."""
    whole = gauss_rule(points)[1]
    return np.vstack([_at_nodes(points, points + 1) @ _antiderivative(points) - whole, whole])


def pointwise(matrices: Floats, values: Floats, out: Floats | None = None) -> Floats:
    """The matrix at each node, applied to the `values` there."""
    if matrices.shape[2] == 1:
        return np.multiply(matrices.swapaxes(0, 1), values, out=out)
    if out is None:
        out = np.empty((matrices.shape[1], *values.shape[1:]), values.dtype)
    np.matmul(matrices, values.swapaxes(0, 1), out=out.swapaxes(0, 1))
    return out


class Cells:
    """Functions are arrays as [quantity][node][shape], with the nodes of all cells in turn."""

    def __init__(self, edges: Floats, points: int, length: float) -> None:
        """`edges` are fractions of the span `length`."""
        self.edges, self.points = edges, points
        nodes, weights = gauss_grid(edges, points)
        self.s, self.weights = nodes.ravel(), length * weights.ravel()
        self.widths = length * (edges[1:] - edges[:-1])

    def polynomials(self, count: int) -> Floats:
        """Chebyshev's over the whole row of cells, a column each."""
        if len(self.widths) == 1:
            return _at_nodes(self.points, count)
        return chebyshev((self.s - self.edges[0]) / (self.edges[-1] - self.edges[0]), count)

    def _split(self, values: Floats) -> Floats:
        return values.reshape(len(values), len(self.widths), self.points, values.shape[2])

    def integrate(self, values: Floats, start: Floats, out: Floats) -> Floats:
        """Fill `out` with `start`, as [quantity][shape], plus the integral from the first edge.

        Returns the same at the last edge.
        """
        parts = _rule_of(self) @ self._split(values)
        ends = parts[:, :, -1:]
        ends[:, 0, 0] += start
        if len(self.widths) > 1:
            ends = ends.cumsum(axis=1)
        np.add(parts[:, :, :-1], ends, out=self._split(out))
        return ends[:, -1, 0]

    def running(self, values: Floats, start: Floats) -> Floats:
        """The same at each node, as a new array."""
        out = np.empty(values.shape, values.dtype)
        self.integrate(values, start, out)
        return out

    def running_to(self, values: Floats, start: Floats, s: Floats) -> Floats:
        """The same at any places `s`."""
        cell = np.searchsorted(self.edges[1:-1], s)
        t = (s - self.edges[cell]) / (self.edges[cell + 1] - self.edges[cell])
        within = chebyshev(t, self.points + 1) @ _antiderivative(self.points)
        within *= self.widths[cell, None]
        if len(self.widths) == 1:
            return within @ values + start[:, None]
        split = self._split(values)
        wholes = (self.weights.reshape(-1, 1, self.points)[:-1] @ split[:, :-1])[:, :, 0]
        before = np.concatenate([start[:, None], wholes], axis=1).cumsum(axis=1)
        return np.asarray((within[:, None] @ split[:, cell])[:, :, 0] + before[:, cell])


@lru_cache(maxsize=1)
def _rule_of(cells: Cells) -> Floats:
    """A panel uses its own many times running, but it is too large to keep for every panel."""
    return _from_end(cells.points) * cells.widths[:, None, None]
