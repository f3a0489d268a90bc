"""The properties of a beam that moves in space. docs/spatial.md states the energy.

    strain  = ∫ εᵀKε + N (w′² + v′² + r² φ′² + 2e (φ′γ − φθ′)) − Ω² ∫|d⊥|² dm − 2 ∫ a·d₂ dm  dx
    kinetic = ∫ qᵀMq  dx

with θ the rotation and γ the shear strain in the plane square to the `tension_offset` e.
Matrices are made in the order of the axes (x, edge, flap), then put in the solver's.
"""

from functools import cache

import numpy as np

from beamtab.methods.converged.masses import Pull, body_masses, section_masses
from beamtab.methods.converged.parts import (
    JOINT,
    Body,
    Density,
    Flexibility,
    Part,
    Properties,
    Section,
    root_of,
)
from beamtab.model.arrays import Floats, Ints
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.matrices import skew
from beamtab.model.motions import TO_AXES
from beamtab.model.profile import Profile

_ALONG_X = np.array([1.0, 0, 0])
_TO_SOLVER = np.kron(TO_AXES.T, TO_AXES.T)
_LATERAL = np.diag([0.0, 1, 1, 0, 0, 0])
#: A turn about x is the sum of these, times 1, its cosine and its sine.
_TWISTING = np.array(
    [
        np.kron(np.eye(2), m).ravel()
        for m in (np.diag(_ALONG_X), np.diag(1 - _ALONG_X), skew(_ALONG_X))
    ]
)


class Spatial(Properties):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        beam, flap = case.beam, case.beam.bending_stiffness
        edge, twist = beam.EI_edge or flap, beam.torsional_stiffness
        diagonal = [beam.EA, beam.kGA_edge or beam.kGA, beam.kGA, twist, flap, edge]
        if beam.stiffness_matrix:
            diagonal = [beam.stiffness_matrix.entry(k, k) for k in range(6)]
        self._diagonal = {k: profile for k, profile in enumerate(diagonal) if profile}
        self.stiffnesses = list(self._diagonal.values())
        #: Some places and the pretwist there, which a panel asks for several times.
        self._last_turn: tuple[Floats | None, Floats] = None, _TWISTING

    def flexibility(self, s: Floats) -> list[Flexibility]:
        beam = self.case.beam
        if beam.stiffness_matrix:
            root = np.linalg.inv(np.linalg.cholesky(beam.stiffness_matrix(s))).swapaxes(1, 2)
        else:
            root, given = np.zeros((len(s), 6, 6)), list(self._diagonal)
            root[:, given, given] = root_of(np.array([p(s) for p in self.stiffnesses])).T
            if beam.tension_offset:
                root[:, 0, 5] = beam.tension_offset(s) * root[:, 5, 5]
        rows = _by_entry(self._pretwist(s) @ root)
        return [
            Flexibility(motions, rows[places].transpose(2, 0, 1))
            for motions, places in _groups((rows != 0).any(axis=1).tobytes())
        ]

    def _pretwist(self, s: Floats) -> Floats:
        if not self.case.beam.pretwist:
            return np.eye(6)
        places, turn = self._last_turn
        if places is not s:
            angle = self.case.beam.pretwist(s)
            terms = np.array([np.ones(len(s)), np.cos(angle), np.sin(angle)])
            _, turn = self._last_turn = s, (terms.T @ _TWISTING).reshape(-1, 6, 6)
        return turn

    def section(self, s: Floats) -> Section:
        case, beam = self.case, self.case.beam
        inertia, pulls = self.inertia(s), None
        if case.self_weight or case.hub_rotation:
            pull = Pull(case, s, section_masses(inertia))
            bed, pulls = pull.stiffness, pull.forces
        else:
            bed = np.zeros(inertia.shape)
        for matrix, lateral in ((bed, beam.foundation), (inertia, beam.added_mass)):
            if lateral:
                matrix += lateral(s)[:, None, None] * _LATERAL
        if "rotary_inertia" in case.leave_out:
            # Spin and weight still couple twist with bending, by the offset of the mass.
            inertia[:, 4:], inertia[:, :, 4:] = 0, 0
            bed[:, 4:, 4:], bed[:, :3, 4:], bed[:, 4:, :3] = 0, 0, 0
        gyration = centre = None
        slack = pulls is None and not case.axial_force
        if not slack and 0 in self._diagonal and "tension_torsion" not in case.leave_out:
            gyration, centre = self._gyration(s), self._tension_centre(s)
        return Section(entries(inertia), entries(bed), pulls, gyration, centre)

    def inertia(self, s: Floats) -> Floats:
        """Of all that has weight, in the order of the axes."""
        turn = self._pretwist(s)
        return np.asarray(turn @ self._own_inertia(s) @ turn.swapaxes(-1, -2))

    def _own_inertia(self, s: Floats) -> Floats:
        """In the pretwisted frame."""
        beam = self.case.beam
        mass = _values(beam.own_mass, s)
        matrix = beam.mass_matrix(s) if beam.mass_matrix else np.zeros((len(s), 6, 6))
        matrix[:, 0, 0] = matrix[:, 1, 1] = matrix[:, 2, 2] = mass
        if not beam.mass_matrix:
            offset = _values(beam.cg_offset, s)
            edge = beam.rotary_inertia_edge or beam.rotary_inertia
            matrix[:, 2, 3] = matrix[:, 3, 2] = mass * offset
            matrix[:, 0, 5] = matrix[:, 5, 0] = -mass * offset
            matrix[:, 3, 3] = _values(beam.twisting_inertia, s)
            matrix[:, 4, 4] = _values(beam.rotary_inertia, s)
            matrix[:, 5, 5] = _values(edge, s) + mass * offset**2
        return matrix

    def _tension_centre(self, s: Floats) -> Floats | None:
        beam = self.case.beam
        if beam.stiffness_matrix:
            axial = beam.stiffness_matrix(s)[:, 0]
            centre = axial[:, [5, 4]] * [-1, 1] / axial[:, :1]
        elif beam.tension_offset:
            centre = np.column_stack([beam.tension_offset(s), 0 * s])
        else:
            return None
        return np.asarray((self._pretwist(s)[..., 1:3, 1:3] @ centre[:, :, None])[:, :, 0].T)

    def _gyration(self, s: Floats) -> Floats:
        flap, edge, axial = (self._diagonal[k](s) for k in (4, 5, 0))
        offset, own = self.case.beam.tension_offset, (flap + edge) * root_of(axial) ** 2
        return own + offset(s) ** 2 if offset else own

    def pull_on(self, item: Attachment) -> Pull:
        return Pull(self.case, np.array([item.x / self.case.length]), body_masses(item))

    def body(self, item: Attachment) -> Body:
        moved, lever = body_motions(item), np.hstack([np.eye(3), -skew(np.array(item.centre))])
        size = moved.shape[1]
        stiffness = moved.T @ self.pull_on(item).stiffness[0] @ moved
        stiffness += np.diag(1.0 * (np.arange(size) >= JOINT))
        centre, carried = lever @ moved, lever @ TO_AXES
        mass = item.mass * centre.T @ centre
        mass[:JOINT, :JOINT] += item.inertia_matrix - item.mass * carried.T @ carried
        return Body(Part(stiffness, mass), centre[2])

    def pull(self, item: Attachment) -> Floats:
        return self.pull_on(item).forces[:, 0]


def _by_entry(matrices: Floats) -> Floats:
    """A row for each entry of these 6 × 6 matrices, put from the axes' order into the solver's."""
    return _TO_SOLVER @ matrices.reshape(-1, 36).T


def entries(matrices: Floats) -> Density:
    """Of 6 × 6 matrices in the order of the axes."""
    rows = _by_entry(matrices)
    return {divmod(k, 6): rows[k] for k in np.flatnonzero((rows != 0).any(axis=1)).tolist()}


@cache
def _groups(present: bytes) -> list[tuple[tuple[int, ...], Ints]]:
    """The strains that go together and their entries, from which of the 36 are not zero."""
    linked = np.frombuffer(present, bool).reshape(6, 6)
    linked = np.linalg.matrix_power(linked | linked.T, 6)
    groups = sorted({tuple(np.flatnonzero(row).tolist()) for row in linked if row.any()})
    return [(group, 6 * np.array(group)[:, None] + group) for group in groups]


def body_motions(item: Attachment) -> Floats:
    """Takes its coordinates to its six motions, in the order of the axes."""
    if item.mount and item.mass:
        return np.column_stack([TO_AXES, np.eye(6)[2] * item.mount**-0.5])
    return TO_AXES


def _values(profile: Profile | None, s: Floats) -> Floats:
    return profile(s) if profile else np.zeros(len(s))
