"""The shell in radii: what its ends hold, its rigid motions, and where its panels lie."""

from itertools import pairwise

import numpy as np

from beamtab.model.arrays import Floats, distinct, middles
from beamtab.model.case import Case
from beamtab.model.ends import End, Hold

#: The state of a ring is U, V, W and W′. These are the names by which an end holds them.
STATE = ("axial", "twist", "deflection", "slope")
#: The first panel from an end or a step, in widths of its edge layer; and how the next ones grow.
FIRST_PANEL, GROWTH = 3.0, 3.0
#: A panel's thickness may vary by this factor. The curvature goes as its inverse cube.
STEEPEST = 2.0
#: A panel has room for about so many modes of one family.
MODES_TO_A_PANEL = 3


def held_at(end: End | Hold) -> list[int]:
    """Places in STATE. A pinned end is a diaphragm, which does not resist axial motion."""
    held = End.ANTISYMMETRIC.held if end is End.PINNED else end.held
    return [index for index, name in enumerate(STATE) if name in held]


def rigid_states(hoop_waves: int, x: Floats) -> Floats:
    """Of the motions that strain nothing, as [place][state][motion]."""
    one, zero = np.ones_like(x), np.zeros_like(x)
    motions = {
        0: [[one, zero, zero, zero], [zero, one, zero, zero]],
        1: [[zero, -one, one, zero], [-one, -x, x, one]],
    }
    return np.transpose(motions[hoop_waves])


class Wall:
    def __init__(self, case: Case) -> None:
        assert case.shell
        self.shell, self.poisson = case.shell, case.shell.poisson
        self.length = case.length / case.shell.radius
        self.root, self.tip = held_at(case.root), held_at(case.tip)
        sizes = case.shell.thickness.samples[1] / case.shell.radius
        self.thinnest, self.thickest = float(sizes.min()), float(sizes.max())
        #: The ω that counts as 1.
        self.omega_unit = (case.shell.E / case.shell.density) ** 0.5 / case.shell.radius

    def thickness(self, s: Floats) -> Floats:
        """At fractions of the length."""
        return self.shell.thickness(s) / self.shell.radius

    def rigid_mixtures(self, hoop_waves: int) -> Floats:
        """Of `rigid_states`, those that the ends allow: a column each."""
        if hoop_waves > 1:
            return np.empty((2, 0))
        root, tip = rigid_states(hoop_waves, np.array([0.0, self.length]))
        _, sizes, mixtures = np.linalg.svd(np.vstack([root[self.root], tip[self.tip], [0, 0]]))
        return mixtures[(sizes > 1e-12 * sizes[0]).sum() :].T

    def edges(self, hoop_waves: int, modes: int, halvings: int) -> Floats:
        """Of panels that follow the edge layers, and so many modes. They are fractions."""
        layer = min(self.thinnest**0.5, 1 / max(hoop_waves, 1)) / self.length
        knots = distinct(self.shell.thickness.knots)
        graded = [_graded(a, b, FIRST_PANEL * layer) for a, b in pairwise(knots.tolist())]
        edges = np.concatenate([*graded, [1.0]])
        while (rough := self._too_wide(edges, MODES_TO_A_PANEL / modes)).any():
            edges = _halved(edges, rough)
        for _ in range(halvings):
            edges = _halved(edges, np.diff(edges) > 1e-9)
        return edges

    def _too_wide(self, edges: Floats, widest: float) -> np.ndarray:
        profile, widths = self.shell.thickness, np.diff(edges)
        sizes = [profile(edges[:-1]), profile(edges[:-1] + widths / 2), profile(edges[1:], "left")]
        steep = np.max(sizes, axis=0) > STEEPEST * np.min(sizes, axis=0)
        return np.asarray((widths > widest) | (steep & (widths > 1e-9)))


def _graded(start: float, end: float, first: float) -> Floats:
    """Panels that grow from both ends of a piece. Its `end` is left out."""
    offsets, width = [0.0], first
    while 2 * (offsets[-1] + width) + width < end - start:
        offsets.append(offsets[-1] + width)
        width *= GROWTH
    middle = [(start + end) / 2] if end - start - 2 * offsets[-1] > width else []
    return np.concatenate([start + np.array(offsets), middle, end - np.array(offsets[:0:-1])])


def _halved(edges: Floats, chosen: np.ndarray) -> Floats:
    return np.sort(np.append(edges, middles(edges)[chosen]))
