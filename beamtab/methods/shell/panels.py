"""The wall as a row of panels, on each of which U, V and W are polynomials.

A panel's coordinates are its own ones, then the state of its first ring. Its own start with the
four *changes* of that state across it, and the rest vanish at both its edges. So nothing is
differenced, and no digits are lost on a narrow panel. A motion is [panel][coordinate][motion].
"""

from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre

from beamtab.methods.shell.wall import STATE, Wall, rigid_states
from beamtab.model.arrays import Floats, gauss_grid, gauss_rule
from beamtab.model.profile import piece_at

RING = len(STATE)
#: The coordinates that are slopes.
_SLOPES = [RING - 1, -1]


@cache
def _series(degree: int) -> Floats:
    """Legendre's on a panel of unit width, as [term][U, V or W][coordinate]."""
    terms = np.eye(degree)
    once = [legendre.legint(terms[k, : k + 1], lbnd=-1, scl=0.5) for k in range(degree)]
    twice = [legendre.legint(each, lbnd=-1, scl=0.5) for each in once[: degree - 1]]
    one, line = np.ones(1), once[0]
    rise, turn = -6 * twice[1], legendre.legadd(twice[0], 3 * twice[1])
    shapes = [(0, line), (1, line), (2, rise), (2, turn)]
    shapes += [(field, each) for field in (0, 1) for each in once[1:]]
    shapes += [(2, each) for each in twice[2:]]
    shapes += [(0, one), (1, one), (2, one), (2, line)]
    series = np.zeros((degree + 1, 3, len(shapes)))
    for coordinate, (field, shape) in enumerate(shapes):
        series[: len(shape), field, coordinate] = shape
    return series


@cache
def _at_nodes(degree: int, derivative: int) -> Floats:
    """As [U, V or W][node][coordinate]. The rule is exact for a straight taper."""
    series = legendre.legder(_series(degree), derivative, scl=2)
    values = legendre.legval(2 * gauss_rule(degree + 2)[0] - 1, series)
    return np.asarray(values, float).swapaxes(1, 2)


class Panels:
    def __init__(self, wall: Wall, hoop_waves: int, edges: Floats, degree: int) -> None:
        self.wall, self.hoop_waves, self.edges, self.degree = wall, hoop_waves, edges, degree
        self.widths = wall.length * np.diff(edges)
        s, weights = gauss_grid(edges, degree + 2)
        self._thickness = wall.thickness(s)[..., None]
        self._weights = np.sqrt(wall.length * weights[..., None] * self._thickness)
        #: Takes the state of each panel's first ring to its last, but for the changes.
        self.carry = np.tile(np.eye(RING), (len(self.widths), 1, 1))
        self.carry[:, 2, 3] = self.widths

    def _fields(self, derivative: int) -> Floats:
        """As [U, V or W][panel][node][coordinate]."""
        widths = self.widths[:, None, None]
        values = _at_nodes(self.degree, derivative)[:, None] / widths**derivative
        values[..., _SLOPES] *= widths
        return np.asarray(values)

    @cached_property
    def inertia(self) -> Floats:
        """For each panel, rows whose squares are the kinetic energy."""
        return np.concatenate(self._weights * self._fields(0), axis=1)

    @cached_property
    def strains(self) -> Floats:
        """Likewise for the strain energy: the first half in stretch, and the second in bending."""
        n = self.hoop_waves
        (u, v, w), (du, dv, dw), (_, _, ddw) = map(self._fields, range(3))
        stretch = self._rooted(du, n * v + w, dv - n * u)
        bending = self._rooted(-ddw, n * v + n * n * w, 2 * n * dw + (3 * dv + n * u) / 2)
        return np.concatenate([*stretch, *(self._thickness / 12**0.5 * bending)], axis=1)

    def _rooted(self, along: Floats, hoop: Floats, shear: Floats) -> Floats:
        """Q as a sum of three squares."""
        nu = self.wall.poisson
        rows = [(along + nu * hoop) / (1 - nu * nu) ** 0.5, hoop, shear / (2 + 2 * nu) ** 0.5]
        return np.asarray(self._weights * np.array(rows))

    def mean_slopes(self, motions: Floats) -> Floats:
        """The root mean square of W′, weighted by mass, in motions of unit kinetic energy."""
        slopes = self._weights * self._fields(1)[2] @ motions
        return np.asarray(np.sqrt((slopes**2).sum(axis=(0, 1))))

    def bent_thicknesses(self, motions: Floats) -> Floats:
        """The root mean square of the thickness, weighted by each motion's energy of bending."""
        rows = (self.strains @ motions) ** 2
        bending = rows.reshape(len(rows), 2, 3, -1, rows.shape[-1])[:, 1].sum(axis=1)
        total = np.maximum(bending.sum(axis=(0, 1)), 1e-300)
        return np.asarray(np.sqrt((bending * self._thickness**2).sum(axis=(0, 1)) / total))

    def rigid_motions(self) -> Floats:
        """Those that the ends allow."""
        mixtures = self.wall.rigid_mixtures(self.hoop_waves)
        motions = np.zeros((len(self.widths), self.inertia.shape[2], mixtures.shape[1]))
        if mixtures.size:
            states = rigid_states(self.hoop_waves, self.wall.length * self.edges[:-1]) @ mixtures
            motions[:, -RING:] = states
            # Of the four, only V changes more than the first ring's state carries it.
            motions[:, 1] = -self.widths[:, None] * states[:, 3]
        return motions


def amplitudes(length: float, edges: Floats, motion: Floats, s: Floats) -> Floats:
    """U, V and W, a row each, of one motion at the fractions `s`."""
    degree, widths = motion.shape[1] // 3 - 1, np.diff(edges)
    scaled = motion.copy()
    scaled[:, _SLOPES] *= length * widths[:, None]
    panel = piece_at(edges, s, "right")
    terms = legendre.legvander(np.clip(2 * (s - edges[panel]) / widths[panel] - 1, -1, 1), degree)
    return np.asarray(np.einsum("pk,kfp->fp", terms, (_series(degree) @ scaled.T)[..., panel]))
