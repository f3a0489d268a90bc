"""The largest normal stress in a section whose outline is known:

    σ = N/A − M y/I − M_edge z/I_edge

with y along flap and z along edge, in the pretwisted frame and from the centre of tension.
"""

from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.profile import Profile

#: Of fibres whose amplitudes are as near as this, that on the side of positive flap is taken.
TIE = 1e-9
#: These leave 1e-12 of an amplitude.
HALVINGS = 20


class Outline(NamedTuple):
    """Of a rectangle, or of a `round` section. A modulus is I/c."""

    round: bool
    area: Profile
    flap_modulus: Profile
    edge_modulus: Profile

    def largest_stress(
        self, s: Floats, axial: np.ndarray, flap: np.ndarray, edge: np.ndarray
    ) -> np.ndarray:
        """Of real forces, a size. Of complex ones, the stress at the fibre of most amplitude."""
        sizes = (size(s) for size in (self.area, self.flap_modulus, self.edge_modulus))
        # A pointed end has none.
        area, flap_modulus, edge_modulus = (np.where(size > 0, size, np.inf) for size in sizes)
        mean, flap, edge = axial / area, -flap / flap_modulus, -edge / edge_modulus
        if np.iscomplexobj(mean):
            return (_on_a_circle if self.round else _at_corners)(mean, flap, edge)
        bending = np.hypot(flap, edge) if self.round else np.abs(flap) + np.abs(edge)
        return np.asarray(np.abs(mean) + bending)


def _at_corners(mean: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The largest of mean ± first ± second."""
    best = mean + first + second
    for other in (mean + first - second, mean - first + second, mean - first - second):
        best = np.where(np.abs(other) > (1 + TIE) * np.abs(best), other, best)
    return np.asarray(best)


def _on_a_circle(mean: np.ndarray, flap: np.ndarray, edge: np.ndarray) -> np.ndarray:
    """Round the circle the stress traces an ellipse. This is its point furthest from zero."""

    def dot(a: np.ndarray, b: np.ndarray) -> Floats:
        return np.asarray((a * b.conj()).real)

    turn = np.arctan2(2 * dot(flap, edge), dot(flap, flap) - dot(edge, edge)) / 2
    major = flap * np.cos(turn) + edge * np.sin(turn)
    minor = edge * np.cos(turn) - flap * np.sin(turn)
    # In the quarter of the ellipse that faces away from zero, there is just one summit.
    excess = dot(major, major) - dot(minor, minor)
    along, across = np.abs(dot(mean, major)), np.abs(dot(mean, minor))
    angle = np.full(mean.shape, np.pi / 4)
    for halving in range(HALVINGS):
        cos, sin = np.cos(angle), np.sin(angle)
        rising = across * cos > (along + excess * cos) * sin
        angle += np.where(rising, 1, -1) * np.pi / 8 / 2**halving
    # Bending in one plane peaks at the very end of that quarter.
    angle = np.where(across > 0, angle, 0.0)
    return _at_corners(mean, major * np.cos(angle), minor * np.sin(angle))
