"""How many ways a beam can move without straining anything: as a whole, or by its hinges."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.matrices import skew
from beamtab.model.motions import (
    DEFLECTION,
    EDGE,
    EDGE_ROTATION,
    EVERY_MOTION,
    MOTION_INDEX,
    ROTATION,
    ROTATIONS,
    TO_AXES,
    TRANSLATIONS,
    TWIST,
)
from beamtab.model.profile import Profile

_LATERAL, _SLOPES = [DEFLECTION, EDGE], [ROTATION, EDGE_ROTATION]


class _Links:
    """The beam as rigid links. Its freedoms are the root's motions, and the kinks at the hinges."""

    def __init__(self, case: Case, hinges: Sequence[float]) -> None:
        self.case, self.ends = case, np.array([0.0, *hinges, case.length]) / case.length
        kinks = [motion for motion in _SLOPES if motion in case.motions]
        self.freedoms = [(0.0, motion) for motion in case.motions]
        self.freedoms += [(s, motion) for s in self.ends[1:-1].tolist() for motion in kinks]

    def _pose(self, s: float) -> tuple[Floats, Floats]:
        """Its place in spans, and what takes the motions there to the fixed axes."""
        axis = self.case.axis
        if not axis:
            return np.array([s, 0, 0]), TO_AXES
        at = np.array([s])
        return axis.places(at)[0] / axis.length, np.kron(np.eye(2), axis.frames(at)[0]) @ TO_AXES

    def at(self, s: float) -> Floats:
        """A row for each of the six motions there. At a hinge, on its root side."""
        place, turn = self._pose(s)
        columns = []
        for origin, motion in self.freedoms:
            pivot, frame = self._pose(origin)
            moved = frame[:, motion] * (s > origin or origin == 0)
            moved[:3] -= skew(place - pivot) @ moved[3:]
            columns.append(turn.T @ moved)
        return np.transpose(columns)

    def along(self, links: Iterable[int], motions: Sequence[int]) -> list[Floats]:
        places = [np.linspace(*list(pairwise(self.ends))[link], 5)[1:] for link in links]
        return [self.at(s)[list(motions)] for s in np.ravel(places).tolist()]

    def under(self, profile: Profile | None) -> list[int]:
        """The links on which the profile is not nothing."""
        return np.flatnonzero(profile.integrals(self.ends, 2)).tolist() if profile else []

    def felt_by(self, matrix: Floats, x: float) -> Floats:
        """The motions that a matrix of stiffness or inertia at `x` resists."""
        in_spans = np.where(np.isin(EVERY_MOTION, TRANSLATIONS), self.case.length, 1.0)
        sizes = np.sqrt(np.diag(matrix))
        sizes[sizes == 0] = 1
        values, vectors = np.linalg.eigh(matrix / np.outer(sizes, sizes))
        rows = vectors.T[values > 1e-9] * sizes * in_spans
        return np.asarray(
            rows / np.linalg.norm(rows, axis=1)[:, None] @ self.at(x / self.case.length)
        )

    def unresisted(self, rows: list[Floats]) -> int:
        rank = np.linalg.matrix_rank(np.vstack(rows), 1e-13) if sum(map(np.size, rows)) else 0
        return len(self.freedoms) - int(rank)


def _resisted(case: Case, links: _Links, loaded: bool = True) -> list[Floats]:
    rows = [links.at(r.x / case.length)[MOTION_INDEX[r.motion]] for r in case.restraints]
    for item in case.attachments:
        if item.stiffness_matrix:
            rows.append(links.felt_by(item.elastic_stiffness, item.x))
    rows += links.along(links.under(case.beam.foundation), _LATERAL)
    if not loaded:
        return rows
    # An axial load resists or drives any tilting of the link that it passes through.
    everywhere = case.self_weight or (case.hub_rotation and case.hub_rotation.speed)
    pulled = range(len(links.ends) - 1) if everywhere else links.under(case.axial_force)
    return rows + links.along(pulled, _SLOPES)


def mechanisms(case: Case) -> int:
    """Those that the beam would not have without its hinges."""
    if not case.hinges:
        return 0
    hinged = _Links(case, case.hinges)
    return hinged.unresisted(_resisted(case, hinged)) - _with_no_hinges(case)


def _with_no_hinges(case: Case) -> int:
    whole = _Links(case, [])
    return whole.unresisted(_resisted(case, whole))


def whole_body_motions(case: Case) -> int:
    """For a beam of any shape. One that may swing about the axis of its spin feels no change."""
    held = {r.motion for r in case.restraints if r.x == 0}
    if len(held) == len(case.motions):
        return 0
    spin, whole = case.hub_rotation, _Links(case, [])
    if not (spin and spin.speed) or spin.hub_radius or case.self_weight or case.axial_force:
        return _with_no_hinges(case)
    swing = TO_AXES.T @ np.append(np.zeros(3), spin.axis)
    free = all(np.abs(rows @ swing).max() < 1e-9 for rows in _resisted(case, whole, loaded=False))
    return _with_no_hinges(case) + free


def moves_no_mass(case: Case) -> bool:
    """Whether the beam can move with neither stiffness nor inertia against it."""
    links, beam = _Links(case, case.hinges), case.beam
    rows = _resisted(case, links)
    rows += links.along(links.under(beam.own_mass), TRANSLATIONS)
    rows += links.along(links.under(beam.added_mass), _LATERAL)
    rows += links.along(links.under(beam.rotary_inertia), _SLOPES)
    rows += links.along(links.under(beam.twisting_inertia), [TWIST])
    rows += links.along(links.under(beam.rotary_inertia_edge), ROTATIONS[2:])
    rows += [links.felt_by(item.inertia_matrix, item.x) for item in case.attachments]
    return links.unresisted(rows) > 0
