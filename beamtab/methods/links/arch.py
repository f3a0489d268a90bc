"""A curved beam as a chain of links in its plane (TN D-3387, end of section III).

Each node moves in x and y. A hinge spring K = EI/l resists the turn from one link to the next.
The deflection is the part of the motion normal to the axis, positive to the left of its direction.
"""

import numpy as np
from scipy import sparse

from beamtab.methods.links.chain import cell_means, lay_out
from beamtab.methods.links.network import (
    Elements,
    Network,
    NetworkModes,
    Sparse,
    differences,
    interpolation,
    rigid_count,
)
from beamtab.model.arrays import Floats, middles
from beamtab.model.axis import Axis
from beamtab.model.case import Case
from beamtab.model.ends import End, Hold
from beamtab.model.profile import as_profile

#: Stretching is this much stiffer than bending. Quite rigid links would leave the thrust along a
#: straight stretch between two supports undetermined.
INEXTENSIBLE = 1e13


def _along(directions: Floats, motion: Sparse) -> Sparse:
    """The part along each direction of `motion`, an operator on one coordinate of the nodes."""
    return Sparse(sparse.hstack([sparse.diags_array(part) @ motion for part in directions.T]))


def _turned(directions: Floats) -> Floats:
    return directions[:, ::-1] * [-1, 1]


class Arch:
    def __init__(self, case: Case, axis: Axis, fineness: int = 1) -> None:
        self.case, self.axis, links = case, axis, case.interval_count * fineness
        self.s, edges = (places / links for places in lay_out(links))
        self.points, link = axis.points(self.s), case.length / links
        chords = np.diff(self.points, axis=0)
        lengths = np.linalg.norm(chords, axis=1)
        forward = chords / lengths[:, None]
        self.link_rotation = _along(_turned(forward), differences(lengths))
        self.stretch = _along(forward, differences(np.ones(len(lengths))))
        stiffness = cell_means(case.beam.bending_stiffness or as_profile(1), edges, -1)
        self.hinge_springs = stiffness / link
        self.masses = cell_means(case.beam.own_mass or as_profile(0), edges) * link
        self.hinge_turn = differences(np.ones(links)) @ self.link_rotation
        softest = float(1 / np.mean(1 / stiffness)) / case.length**3
        self.axial_spring = INEXTENSIBLE * softest * links

        springs: list[tuple[Sparse, Floats | float]] = [
            (self.hinge_turn, self.hinge_springs),
            (self.stretch, self.axial_spring),
        ]
        hinges = Sparse(sparse.eye_array(len(self.s)))[1:-1]
        masses: list[tuple[Sparse, Floats | float]] = [
            (sparse.block_diag([hinges, hinges]), np.tile(self.masses, 2))
        ]
        ties = [self.stretch[:0], *self._end_ties(0.0, case.root), *self._end_ties(1.0, case.tip)]
        for item in case.attachments:
            tangential, normal, rotation = self._motions(item.x / case.length)
            masses += [
                (tangential, item.mass),
                (normal, item.mass),
                (rotation, item.rotary_inertia),
            ]
            springs += [
                (row, k)
                for row, k in ((normal, item.spring), (rotation, item.rotational_spring))
                if k
            ]
            if item.support:
                ties += [tangential, normal]
        stretched, moved = Elements.joined(springs), Elements.joined(masses)
        tied = Sparse(sparse.vstack(ties))
        # A support at a held end says the same thing twice.
        tied = tied[np.sort(np.unique(tied.toarray().round(9), axis=0, return_index=True)[1])]
        ones, (x, y) = np.ones(len(self.s)), (self.points - self.points[0]).T / case.length
        motions = np.column_stack(
            [np.append(ones, 0 * ones), np.append(0 * ones, ones), np.append(-y, x)]
        )
        rigid = rigid_count(motions, [stretched.motion, tied])
        self.network = Network(stretched, moved, tied, rigid, 10 * softest / (case.total_mass or 1))

    def _motions(self, s: float) -> tuple[Sparse, Sparse, Sparse]:
        """Along the axis, normal to it, and the rotation."""
        place = np.array([s])
        tangent, point = self.axis.tangents(place), interpolation(self.s, place)
        centres = np.concatenate([[0.0], middles(self.s[1:-1]), [1.0]])
        rotation = Sparse(interpolation(centres, place) @ self.link_rotation)
        return _along(tangent, point), _along(_turned(tangent), point), rotation

    def _end_ties(self, s: float, end: End | Hold) -> list[Sparse]:
        """A sliding or symmetric end moves along the normal; an antisymmetric one, the axis."""
        tangential, normal, rotation = self._motions(s)
        ties = [
            (tangential, "axial" in end.held),
            (normal, end.holds_deflection),
            (rotation / abs(rotation).max(), end.holds_slope),
        ]
        return [row for row, held in ties if held]

    def modes(self, count: int) -> NetworkModes:
        """Less any in which the links stretch, which are none of the beam's."""
        found = self.network.modes(count)
        stretching = self.axial_spring * ((self.stretch @ found.shapes.T) ** 2).sum(axis=0)
        if (bending := int((stretching < 0.5 * found.omega2).sum())) < len(found.omega2):
            return self.network.modes(bending)
        return found
