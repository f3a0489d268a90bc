"""The properties of a beam that moves in space. docs/spatial.md states the energy.

    strain  = ∫ εᵀKε + N (w′² + v′² + r² φ′² + 2e (φ′γ − φθ′)) − Ω² ∫|d⊥|² dm − 2 ∫ a·d₂ dm  dx
    kinetic = ∫ qᵀMq  dx

with θ the rotation and γ the shear strain in the plane square to the `tension_offset` e.
Matrices are made in the order of the axes (x, edge, flap), then put in the solver's.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.parts import (
    JOINT,
    Body,
    Flexibility,
    Part,
    Properties,
    Section,
    entries,
    root_of,
)
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.matrices import skew, spread_of
from beamtab.model.motions import EVERY_MOTION, TO_AXES
from beamtab.model.profile import Profile

_ALONG_X = np.array([1.0, 0, 0])
_LATERAL = np.diag([0.0, 1, 1, 0, 0, 0])
#: A turn about x is the sum of these, times 1, its cosine and its sine.
_TWISTING = np.array(
    [
        np.kron(np.eye(2), m).ravel()
        for m in (np.diag(_ALONG_X), np.diag(1 - _ALONG_X), skew(_ALONG_X))
    ]
)


class Masses(NamedTuple):
    """Of a section or a body at each place: ∫dm, ∫ρ dm and ∫ρρᵀ dm, with ρ from the axis."""

    total: Floats
    moment: Floats
    spread: Floats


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
        spin = case.hub_rotation
        self._spin2 = spin.speed**2 if spin else 0.0
        self._spin_axis: Floats = spin.axis if spin else _ALONG_X

    def flexibility(self, s: Floats) -> list[Flexibility]:
        beam = self.case.beam
        if beam.stiffness_matrix:
            root = np.linalg.inv(np.linalg.cholesky(beam.stiffness_matrix(s))).swapaxes(1, 2)
        else:
            root = np.zeros((len(s), 6, 6))
            for k, profile in self._diagonal.items():
                root[:, k, k] = root_of(profile(s))
            if beam.tension_offset:
                root[:, 0, 5] = beam.tension_offset(s) * root[:, 5, 5]
        root = TO_AXES.T @ self._pretwist(s) @ root @ TO_AXES
        groups = _groups(root.any(axis=0).tobytes())
        return [Flexibility(g, root.take(g, axis=1).take(g, axis=2)) for g in groups]

    def _pretwist(self, s: Floats) -> Floats:
        if not self.case.beam.pretwist:
            return np.eye(6)
        angle = self.case.beam.pretwist(s)[:, None]
        terms = np.concatenate([np.ones(angle.shape), np.cos(angle), np.sin(angle)], axis=1)
        return np.reshape(terms @ _TWISTING, (-1, 6, 6))

    def section(self, s: Floats) -> Section:
        case, beam = self.case, self.case.beam
        inertia = self.inertia(s)
        bed, pulls = np.zeros(inertia.shape), None
        if case.self_weight or case.hub_rotation:
            bed, pulls = self._steady(s, section_masses(inertia))
        for matrix, lateral in ((bed, beam.foundation), (inertia, beam.added_mass)):
            if lateral:
                matrix += lateral(s)[:, None, None] * _LATERAL
        if "rotary_inertia" in case.leave_out:
            # Spin and weight still couple twist with bending, by the offset of the mass.
            inertia[:, 4:], inertia[:, :, 4:] = 0, 0
            bed[:, 4:, 4:], bed[:, :3, 4:], bed[:, 4:, :3] = 0, 0, 0
        in_order = (entries(TO_AXES.T @ each @ TO_AXES, EVERY_MOTION) for each in (inertia, bed))
        section = Section(next(in_order), next(in_order), pulls)
        slack = pulls is None and not case.axial_force
        if slack or 0 not in self._diagonal or "tension_torsion" in case.leave_out:
            return section
        centre = None
        if beam.tension_offset or beam.stiffness_matrix:
            turn = self._pretwist(s)[..., 1:3, 1:3]
            centre = (turn @ self._tension_centre(s)[:, :, None])[:, :, 0].T
        return section._replace(gyration=self._gyration(s), tension_centre=centre)

    def inertia(self, s: Floats) -> Floats:
        """Of all that has weight, in the order of the axes."""
        turn = self._pretwist(s)
        return np.asarray(turn @ self._own_inertia(s) @ turn.swapaxes(-1, -2))

    def _own_inertia(self, s: Floats) -> Floats:
        """In the pretwisted frame."""
        beam = self.case.beam
        mass = _values(beam.own_mass, s)
        matrix = beam.mass_matrix(s) if beam.mass_matrix else np.zeros((len(s), 6, 6))
        matrix[:, range(3), range(3)] = mass[:, None]
        if not beam.mass_matrix:
            offset = _values(beam.cg_offset, s)
            edge = beam.rotary_inertia_edge or beam.rotary_inertia
            matrix[:, 2, 3] = matrix[:, 3, 2] = mass * offset
            matrix[:, 0, 5] = matrix[:, 5, 0] = -mass * offset
            matrix[:, 3, 3] = _values(beam.twisting_inertia, s)
            matrix[:, 4, 4] = _values(beam.rotary_inertia, s)
            matrix[:, 5, 5] = _values(edge, s) + mass * offset**2
        return matrix

    def _tension_centre(self, s: Floats) -> Floats:
        beam = self.case.beam
        if not beam.stiffness_matrix:
            return np.column_stack([_values(beam.tension_offset, s), 0 * s])
        axial = beam.stiffness_matrix(s)[:, 0]
        return np.asarray(axial[:, [5, 4]] * [-1, 1] / axial[:, :1])

    def _gyration(self, s: Floats) -> Floats:
        flap, edge, axial = (self._diagonal[k](s) for k in (4, 5, 0))
        return (flap + edge) * root_of(axial) ** 2 + _values(self.case.beam.tension_offset, s) ** 2

    def _steady(self, s: Floats, masses: Masses) -> tuple[Floats, Floats]:
        """The stiffness that weight and spin give these masses, and their pull."""
        case, axis = self.case, self.case.axis
        frames = axis.frames(s) if axis else np.eye(3)[None]
        places = axis.places(s) if axis else case.length * s[:, None] * _ALONG_X
        hub = case.rotation.hub_radius if case.rotation else 0.0
        outward = self._spin2 * (np.eye(3) - np.outer(self._spin_axis, self._spin_axis))
        acceleration = (places + hub * _ALONG_X) @ outward + case.gravity_vector
        local = (acceleration[:, None, :] @ frames)[:, 0]
        stiffness = _steady_stiffness(masses, local, self._spin2, self._spin_axis @ frames)
        moment = (frames @ masses.moment[:, :, None])[:, :, 0]
        pulls = (masses.total[:, None] * acceleration + moment @ outward).T
        return stiffness, pulls if axis else pulls[:1]

    def body(self, item: Attachment) -> Body:
        steady, _ = self._steady(np.array([item.x / self.case.length]), body_masses(item))
        moved, lever = body_motions(item), np.hstack([np.eye(3), -skew(np.array(item.centre))])
        size = moved.shape[1]
        stiffness = moved.T @ steady[0] @ moved + np.diag(1.0 * (np.arange(size) >= JOINT))
        centre, carried = lever @ moved, lever @ TO_AXES
        mass = item.mass * centre.T @ centre
        mass[:JOINT, :JOINT] += item.inertia_matrix - item.mass * carried.T @ carried
        return Body(Part(stiffness, mass), centre[2])

    def pull(self, item: Attachment) -> Floats:
        return self._steady(np.array([item.x / self.case.length]), body_masses(item))[1][:, 0]


@cache
def _groups(entries: bytes) -> list[tuple[int, ...]]:
    """The strains that go together, from which entries of a 6 × 6 matrix are not zero."""
    linked = np.frombuffer(entries, bool).reshape(6, 6)
    linked = np.linalg.matrix_power(linked | linked.T, 6)
    return sorted({tuple(np.flatnonzero(row).tolist()) for row in linked if row.any()})


def section_masses(inertia: Floats) -> Masses:
    moment = inertia[:, [1, 2, 0], [5, 3, 4]]
    return Masses(inertia[:, 0, 0], moment, _flat_spread(inertia[:, 3:, 3:]))


def body_masses(item: Attachment) -> Masses:
    centre = np.array(item.centre)
    own = spread_of(item.tensor) if item.inertia else _flat_spread(item.tensor[None])
    spread = own + item.mass * np.outer(centre, centre)
    return Masses(np.array([item.mass]), item.mass * centre[None], spread.reshape(1, 3, 3))


def body_motions(item: Attachment) -> Floats:
    """Takes its coordinates to its six motions, in the order of the axes."""
    if item.mount and item.mass:
        return np.column_stack([TO_AXES, np.eye(6)[2] * item.mount**-0.5])
    return TO_AXES


def _values(profile: Profile | None, s: Floats) -> Floats:
    return profile(s) if profile else np.zeros(len(s))


def _flat_spread(tensors: Floats) -> Floats:
    """Of mass in the plane of the section, from its inertia about edge and flap."""
    spread = np.zeros(tensors.shape)
    spread[:, 1:, 1:] = tensors[:, :0:-1, :0:-1] * [[1, -1], [-1, 1]]
    return spread


def _steady_stiffness(masses: Masses, acceleration: Floats, spin2: float, axis: Floats) -> Floats:
    """In the local frame: `acceleration` on the beam's axis, and the `axis` of the spin."""
    total, moment, spread = masses
    square_to_axis, crossed = np.eye(3) - axis[:, :, None] * axis[:, None, :], skew(axis)
    matrix = np.zeros((len(total), 6, 6))
    matrix[:, :3, :3] = -spin2 * total[:, None, None] * square_to_axis
    matrix[:, :3, 3:] = spin2 * square_to_axis @ skew(moment)
    matrix[:, 3:, :3] = matrix[:, :3, 3:].swapaxes(1, 2)
    # ∫ a ρᵀ dm: its trace less itself resists turning, as a pendulum does.
    pull = acceleration[:, :, None] * moment[:, None, :] + spin2 * square_to_axis @ spread
    turning = (pull + pull.swapaxes(1, 2)) / 2 - spin2 * spread
    trace = np.trace(turning, axis1=1, axis2=2)[:, None, None]
    matrix[:, 3:, 3:] = trace * np.eye(3) - turning - spin2 * crossed @ spread @ crossed
    # A section twists first and then bends, so the steady moment on it couples the two.
    couples = (pull[:, 1:, 0] - pull[:, 0, 1:]) / 2
    matrix[:, 3, 4:] += couples
    matrix[:, 4:, 3] += couples
    return matrix
