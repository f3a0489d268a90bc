"""A rectangular plate, from (0, 0) to `size`."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, distinct, gauss_grid, sign_changes

#: Left is x = 0, and bottom is y = 0.
EDGES = ("left", "right", "bottom", "top")
PLATE_MODELS = ("kirchhoff", "crossed-beams")
#: A function of x and y.
Surface = Callable[[Floats, Floats], Floats]
#: Steps are looked for along these shares of a side, no two of which mirror each other.
_SCANS = np.array([0.013, 0.21, 0.47, 0.66, 0.97])


class Edge(NamedTuple):
    """Springs to the ground, for each unit of its length. Infinite ones hold it."""

    spring: float = 0.0
    rotational_spring: float = 0.0


class Pressure(NamedTuple):
    value: Surface
    #: It or its slope may jump where one of these changes sign.
    breaks: Sequence[Surface] = ()


NAMED_EDGES = {"clamped": Edge(math.inf, math.inf), "pinned": Edge(math.inf), "free": Edge()}


@dataclass(frozen=True, kw_only=True)
class Stiffener:
    """A beam in the plate's mid-plane, from edge to edge along the line of this `x` or this `y`."""

    x: float | None = None
    y: float | None = None
    EI: float = 0.0
    GJ: float = 0.0
    mass: float = 0.0

    @property
    def line(self) -> tuple[int, float]:
        """The axis that it lies across, and where."""
        return (0, self.x) if self.x is not None else (1, self.y or 0.0)


@dataclass(frozen=True, kw_only=True)
class Plate:
    size: Sequence[float]
    thickness: Surface
    E: float
    poisson: float
    density: float
    cells: Sequence[int] | None = None
    edges: Mapping[str, str | Edge] = field(default_factory=dict)
    stiffeners: Sequence[Stiffener] = ()
    #: Each has its range of x, then of y.
    cutouts: Sequence[Sequence[Sequence[float]]] = ()
    #: The x and y of each place at which a response is wanted.
    stations: Sequence[Sequence[float]] = ()
    model: str = PLATE_MODELS[0]
    #: Whether `cells` or `model` was given, which are the lumped method's.
    names_a_grid: bool = False
    #: The thickness may jump where one of the first changes sign, and its slope at the second.
    steps: Sequence[Surface] = ()
    kinks: Sequence[Surface] = ()
    #: If it is known that the thickness is one number.
    uniform: bool = False

    def ends(self, axis: int) -> tuple[Edge, Edge]:
        """The edges at the start and the end of that axis."""
        first, last = (self.edges[name] for name in EDGES[2 * axis : 2 * axis + 2])
        return _as_edge(first), _as_edge(last)

    @property
    def all_edges(self) -> tuple[Edge, ...]:
        return self.ends(0) + self.ends(1)

    def probes(self) -> tuple[Floats, Floats]:
        """The x and y of a grid on which to find the range of a formula."""
        return np.linspace(0, self.size[0], 101), np.linspace(0, self.size[1], 101)

    def edges_at(self, x: float, y: float) -> list[Edge]:
        return [
            edge
            for axis, place in enumerate((x, y))
            for end, edge in zip((0.0, self.size[axis]), self.ends(axis), strict=True)
            if place == end
        ]

    def holds(self, x: float, y: float) -> bool:
        """Whether an edge keeps that point still."""
        return any(edge.spring == math.inf for edge in self.edges_at(x, y))

    def rigidity(self, thickness: Floats) -> Floats:
        return self.E * thickness**3 / (12 * (1 - self.poisson**2))

    def solid(self, x: Floats, y: Floats) -> np.ndarray:
        """On a grid of places that lie on no edge."""
        inside = np.outer((x > 0) & (x < self.size[0]), (y > 0) & (y < self.size[1]))
        for (left, right), (bottom, top) in self.cutouts:
            inside[np.ix_((x > left) & (x < right), (y > bottom) & (y < top))] = False
        return inside

    def touched(self, x: Floats, y: Floats) -> np.ndarray:
        """On a grid, the places that are on the plate or on an edge of it."""
        ways = [
            (i * 1e-7 * self.size[0], j * 1e-7 * self.size[1]) for i in (-1, 1) for j in (-1, 1)
        ]
        return np.asarray(np.any([self.solid(x + dx, y + dy) for dx, dy in ways], axis=0))

    @property
    def mass(self) -> float:
        """With its stiffeners."""
        (x, dx), (y, dy) = (self._quadrature(axis) for axis in (0, 1))
        thickness = np.where(self.solid(x, y), self.thickness(x[:, None], y[None, :]), 0.0)
        beams = sum(each.mass * self.size[1 - each.line[0]] for each in self.stiffeners)
        return float(self.density * dx @ thickness @ dy) + beams

    def lines_of(self, switches: Sequence[Surface], axis: int) -> list[float]:
        """Where across this axis one of them changes sign, all along a straight line."""
        side, found = self.size[axis], []
        for switch in switches:
            crossings = np.sort(
                np.concatenate(
                    [
                        sign_changes(partial(_across, switch, axis, side, along))
                        for along in self.size[1 - axis] * _SCANS
                    ]
                )
            )
            found += crossings[1:][np.diff(crossings) < 1e-13].tolist()
        return [side * s for s in distinct(np.array(found), 1e-12).tolist()]

    def _quadrature(self, axis: int) -> tuple[Floats, Floats]:
        sides = [end for ranges in self.cutouts for end in ranges[axis]]
        sides += self.lines_of(self.steps, axis)
        nodes, weights = gauss_grid(
            distinct(
                np.append(np.linspace(0, self.size[axis], 41 if self.uniform else 321), sides)
            ),
            3,
        )
        return nodes.ravel(), weights.ravel()


def turned(surface: Surface, axis: int) -> Surface:
    """With the coordinate along that axis first."""
    return (lambda across, along: surface(along, across)) if axis else surface


def _as_edge(edge: str | Edge) -> Edge:
    return NAMED_EDGES[edge] if isinstance(edge, str) else edge


def _across(surface: Surface, axis: int, side: float, along: float, s: Floats) -> Floats:
    places = side * s, np.full(s.shape, along)
    return surface(places[axis], places[1 - axis])
