"""Piecewise polynomials of one coordinate, with continuous slopes."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander

from beamtab.model.arrays import Floats
from beamtab.model.plate import Edge

#: The kinds besides bubbles, whose kind is their degree. The first two span the whole side.
LEVEL, TILT, VALUE, SLOPE = range(4)


class Function(NamedTuple):
    """It is zero outside `left` to `right`.

    VALUE and SLOPE are Hermite's cubics for `node`, and TILT is the distance from `node`. A
    bubble's curvature is a Legendre polynomial.
    """

    kind: int
    left: float
    node: float
    right: float


def at_nodes(lines: list[float], sliver: float) -> list[Function]:
    """Two for each line.

    The functions of two lines a `sliver` apart would be huge, and cancel. So one of the lines gets
    functions that reach past the other, as if that were not there.
    """
    kept, reaches = list(lines), []
    while len(kept) > 2 and (gaps := np.diff(kept)).min() < sliver:
        index = min(int(gaps.argmin()) + 1, len(kept) - 2)
        reaches.append(kept[index - 1 : index + 2])
        del kept[index]
    padded = [kept[0], *kept, kept[-1]]
    reaches += [padded[index : index + 3] for index in range(len(kept))]
    return [Function(kind, *reach) for reach in reaches for kind in (VALUE, SLOPE)]


def bubbles(lines: list[float], degrees: list[int]) -> list[Function]:
    return [
        Function(kind, left, left, right)
        for (left, right), degree in zip(pairwise(lines), degrees, strict=True)
        for kind in range(4, degree + 1)
    ]


def allowed(function: Function, edges: dict[float, Edge]) -> bool:
    """Whether it leaves alone what the edges at these places hold."""
    edge = edges.get(function.node)
    if edge is None or function.kind > SLOPE:
        return True
    return (edge.spring if function.kind == VALUE else edge.rotational_spring) < math.inf


def straight(side: float, ends: tuple[Edge, Edge]) -> list[Function]:
    """Those with no curvature at all that the edges allow, so that round-off adds them none."""
    held = [place for place, edge in zip((0.0, side), ends, strict=True) if math.inf in edge]
    if not held:
        return [Function(LEVEL, 0.0, 0.0, side), Function(TILT, 0.0, side / 2, side)]
    if len(held) == 2 or any(edge.rotational_spring == math.inf for edge in ends):
        return []
    return [Function(TILT, 0.0, held[0], side)]


def evaluated(functions: Floats, x: Floats) -> Floats:
    """[derivative][function][place], up to the curvature. `functions` has a row for each."""
    kind, left, node, right = (column[:, None] for column in functions.T)
    inside = (x >= left) & (x <= right)
    reach = np.where(((x < node) & (left < node)) | (right == node), left, right) - node
    t = np.clip((x - node) / reach, 0, 1)
    found = np.where(
        kind == VALUE,
        [(1 - t) ** 2 * (1 + 2 * t), 6 * t * (t - 1) / reach, (12 * t - 6) / reach**2],
        [reach * t * (1 - t) ** 2, (1 - t) * (1 - 3 * t), (6 * t - 4) / reach],
    )
    for index in np.flatnonzero(kind < VALUE):
        tilts = kind[index, 0] == TILT
        found[:, index] = [x - node[index] if tilts else 1 + 0 * x, tilts + 0 * x, 0 * x]
    if len(rows := np.flatnonzero(kind > SLOPE)):
        found[:, rows] = _bubbles(functions[rows], x)
        found[:2, rows] *= (x > left[rows]) & (x < right[rows])
    return np.asarray(found * inside)


def _bubbles(functions: Floats, x: Floats) -> Floats:
    spans, span = np.unique(functions[:, 1] + 1j * functions[:, 3], return_inverse=True)
    half, degree = (spans.imag - spans.real)[:, None] / 2, functions[:, 0].astype(int)
    table = legvander(np.clip((x - spans.real[:, None]) / half - 1, -1, 1), degree.max())

    def legendre(lower: int) -> Floats:
        return np.asarray(table[span, :, degree - lower])

    n, half = degree[:, None], half[span]
    value = (legendre(0) - legendre(2)) / (2 * n - 1) - (legendre(2) - legendre(4)) / (2 * n - 5)
    slope = (legendre(1) - legendre(3)) / half
    return np.array([value / (2 * n - 3), slope / (2 * n - 3), legendre(2) / half**2])
