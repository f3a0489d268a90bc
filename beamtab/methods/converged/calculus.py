"""Integration of functions known at the Gauss nodes of a row of cells."""

from functools import cache

import numpy as np

from beamtab.model.arrays import Floats, gauss_grid, gauss_rule


def chebyshev(t: Floats, count: int) -> Floats:
    """The first `count` Chebyshev polynomials on 0 to 1, along a new last axis."""
    return np.cos(np.arccos(np.clip(2 * t - 1, -1, 1))[..., None] * np.arange(count))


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
def _to_nodes(points: int) -> Floats:
    return (_at_nodes(points, points + 1) @ _antiderivative(points)).T


class Cells:
    """Functions are arrays with a row each, and the nodes of all cells along the row."""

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

    def _by_cell(self, values: Floats) -> tuple[Floats, Floats]:
        """The values times their cell's width, and the integral up to each cell."""
        scaled = values.reshape(len(values), len(self.widths), -1) * self.widths[:, None]
        areas = scaled @ gauss_rule(self.points)[1]
        return scaled, np.cumsum(areas, axis=1) - areas

    def running(self, values: Floats) -> Floats:
        """The integral from the first edge to each node."""
        if len(self.widths) == 1:
            return values @ (_to_nodes(self.points) * float(self.widths[0]))
        scaled, before = self._by_cell(values)
        within = (scaled.reshape(-1, self.points) @ _to_nodes(self.points)).reshape(scaled.shape)
        within += before[:, :, None]
        return within.reshape(values.shape)

    def running_to(self, values: Floats, s: Floats) -> Floats:
        """The integral from the first edge to any places `s`."""
        cell = np.searchsorted(self.edges[1:-1], s)
        t = (s - self.edges[cell]) / (self.edges[cell + 1] - self.edges[cell])
        rows = chebyshev(t, self.points + 1) @ _antiderivative(self.points)
        if len(self.widths) == 1:
            return values @ rows.T * float(self.widths[0])
        scaled, before = self._by_cell(values)
        integrals: Floats = before[:, cell] + np.einsum("fsq,sq->fs", scaled[:, cell], rows)
        return integrals
