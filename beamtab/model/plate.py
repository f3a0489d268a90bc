"""A rectangular plate, from (0, 0) to `size`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from beamtab.model.arrays import Floats, distinct, gauss_grid

#: Left is x = 0, and bottom is y = 0.
EDGES = ("left", "right", "bottom", "top")
PLATE_MODELS = ("kirchhoff", "crossed-beams")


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
    #: Of x and y.
    thickness: Callable[[Floats, Floats], Floats]
    E: float
    poisson: float
    density: float
    cells: Sequence[int] | None = None
    edges: Mapping[str, str] = field(default_factory=dict)
    stiffeners: Sequence[Stiffener] = ()
    #: Each has its range of x, then of y.
    cutouts: Sequence[Sequence[Sequence[float]]] = ()
    model: str = PLATE_MODELS[0]

    @property
    def mass(self) -> float:
        """With its stiffeners."""
        (x, dx), (y, dy) = (self._quadrature(axis) for axis in (0, 1))
        thickness = self.thickness(x[:, None], y[None, :]).copy()
        for (left, right), (bottom, top) in self.cutouts:
            thickness[np.ix_((x > left) & (x < right), (y > bottom) & (y < top))] = 0
        beams = sum(each.mass * self.size[1 - each.line[0]] for each in self.stiffeners)
        return float(self.density * dx @ thickness @ dy) + beams

    def _quadrature(self, axis: int) -> tuple[Floats, Floats]:
        sides = [end for ranges in self.cutouts for end in ranges[axis]]
        nodes, weights = gauss_grid(
            distinct(np.append(np.linspace(0, self.size[axis], 41), sides)), 3
        )
        return nodes.ravel(), weights.ravel()
