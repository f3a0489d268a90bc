"""A plate's largest value lies between the points of any grid, so it is climbed to from there."""

from functools import cached_property

import numpy as np

from beamtab.methods.plates.shape_functions import evaluated
from beamtab.methods.plates.space import Space
from beamtab.model.arrays import Floats
from beamtab.response.modal_model import Outputs
from beamtab.response.places import TIE
from beamtab.response.plates.outputs import ORDERS, stresses
from beamtab.response.plates.places import PlatePlaces, principal

#: So many hills are climbed, of those that the grid shows within this share of the highest.
HILLS, HOPE = 4, 0.03
#: Each round divides the intervals by this. It is odd, to keep off the panels' edges.
PARTS = 9


class Summits:
    """Every field is a mixture of the `outputs` of some rows of `amounts`, and a level lift. Its
    values on the grid say which mixture, and that is known everywhere."""

    def __init__(self, space: Space, amounts: Floats, outputs: Outputs, places: PlatePlaces):
        self._space, self._amounts, self._sides = space, amounts, places.sides
        self._places = places
        lifted = np.vstack([outputs["deflection"], places.present])
        self._rows = {"deflection": lifted, "stress": outputs["stress"].copy()}

    @cached_property
    def _inverses(self) -> dict[str, Floats]:
        found = {}
        for name, rows in self._rows.items():
            products = rows @ rows.T
            sizes = np.sqrt(products.diagonal())
            scales = np.outer(*[np.divide(1, sizes, out=0 * sizes, where=sizes > 0)] * 2)
            found[name] = scales * np.linalg.pinv(scales * products, 1e-13, hermitian=True)
        return found

    def __call__(self, name: str, values: np.ndarray, sizes: Floats) -> list[tuple[float, float]]:
        """For each row: its largest size, and its place."""
        name = name if name == "stress" else "deflection"
        mixtures = _times(values, self._rows[name].T) @ self._inverses[name]
        shape = len(self._sides[0].places), len(self._sides[1].places)
        found, rounds = [], 4 if len(values) == 1 else 2
        for mixture, row in zip(mixtures, sizes, strict=True):
            best = 0.0, 0.0
            for column in _hills(row[: shape[0] * shape[1]].reshape(shape)):
                gain, x, y = self._gain(name, mixture, divmod(column, shape[1]), rounds)
                if row[column] * gain > (1 + TIE) * best[0]:
                    best = row[column] * gain, self._places.place_of(column, x, y)
            found.append(best)
        return found

    def _gain(
        self, name: str, mixture: np.ndarray, start: tuple[int, int], rounds: int
    ) -> tuple[float, float, float]:
        """The summit, as a multiple of the size at the start; and its x and y."""
        amounts, lift = mixture[: len(self._amounts)], mixture[len(self._amounts) :].sum()
        amounts = _times(amounts, self._amounts)
        grid, best, first, top = [side.inside for side in self._sides], list(start), 0.0, 0.0
        for _ in range(rounds):
            for axis, places in enumerate(grid):
                low, high = max(best[axis] - 2, 0), min(best[axis] + 2, len(places) - 1)
                steps = low + np.arange(PARTS * (high - low) + 1) / PARTS
                grid[axis] = np.interp(steps, np.arange(len(places)), places)
                best[axis] = PARTS * (best[axis] - low)
            sizes = self._sizes(name, amounts, lift, grid[0], grid[1])
            first, top = first or float(sizes[best[0], best[1]]), float(sizes.max())
            best = list(divmod(int(sizes.argmax()), sizes.shape[1]))
        return top / first if first else 1.0, float(grid[0][best[0]]), float(grid[1][best[1]])

    def _sizes(self, name: str, amounts: np.ndarray, lift: complex, x: Floats, y: Floats) -> Floats:
        space, layout = self._space, self._space.layout
        near = [
            (functions[:, 1] <= places[-1]) & (functions[:, 3] >= places[0])
            for functions, places in zip(space.functions, (x, y), strict=True)
        ]
        along_x, along_y = (evaluated(space.functions[k][near[k]], p) for k, p in enumerate((x, y)))
        used = near[0][space.pairs[0]] & near[1][space.pairs[1]]
        table = np.zeros((near[0].sum(), near[1].sum()), amounts.dtype)
        table[tuple(near[k].cumsum()[space.pairs[k, used]] - 1 for k in (0, 1))] = amounts[used]
        solid = layout.plate.solid(x, y)
        if name != "stress":
            return np.asarray(solid * np.abs(along_x[0].T @ table @ along_y[0] + lift))
        solid &= layout.is_clear(x[:, None], y[None, :], 1e-6)
        thickness = np.where(solid, layout.plate.thickness(x[:, None], y[None, :]), 0.0)
        curvatures = np.array([along_x[m].T @ table @ along_y[n] for m, n in ORDERS[1:]])
        components = stresses(layout.plate, curvatures, thickness).reshape(3, -1)
        return np.asarray(np.abs(principal(components)).reshape(solid.shape))


def _times(rows: np.ndarray, matrix: Floats) -> np.ndarray:
    """With no complex copy of a large matrix."""
    real = rows.real @ matrix
    return np.asarray(real + 1j * (rows.imag @ matrix) if np.iscomplexobj(rows) else real)


def _hills(sizes: Floats) -> list[int]:
    """The highest points that have no higher neighbour. Of twins, the first."""
    if not sizes.max() > 0:
        return []
    around = np.pad(sizes, 1)
    around = np.maximum(np.maximum(around[:-2], around[2:]), around[1:-1])
    around = np.maximum(np.maximum(around[:, :-2], around[:, 2:]), around[:, 1:-1])
    columns = np.flatnonzero((sizes >= around * (1 - TIE)) & (sizes > (1 - HOPE) * sizes.max()))
    heights, found = sizes.ravel()[columns], list[int]()
    while len(columns) and len(found) < HILLS:
        twins = heights >= (1 - TIE) * heights.max()
        found.append(int(columns[twins][0]))
        columns, heights = columns[~twins], heights[~twins]
    return found
