"""The parts of the beam, each with its own stiffness and mass matrices.

A part's coordinates are the deflection, rotation and twist where it is joined on (its first
three), then its own strains. Strains are scaled so that the energy of each is its square.
"""

from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.calculus import Cells
from beamtab.methods.converged.mesh import Mesh, Span
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.profile import Profile

DEFLECTION, ROTATION, TWIST = 0, 1, 2
JOINT = 3
#: The last few terms of each strain would not be needed on a fine enough panel.
TAIL = 3


class Part(NamedTuple):
    stiffness: Floats
    mass: Floats


class Fields(NamedTuple):
    """Values at a panel's nodes, a row for each motion."""

    deflection: Floats
    rotation: Floats
    slope: Floats
    twist: Floats
    curvature: Floats
    twist_rate: Floats


class Panel:
    def __init__(self, mesh: Mesh, span: Span, tension_outboard: float) -> None:
        """`tension_outboard` is the weight and centrifugal force of all beyond the panel."""
        self.case = mesh.case
        self.span, self.cells = span, mesh.cells(span)
        cells, size = self.cells, JOINT + span.terms * len(mesh.stiffnesses)
        self.strains = {
            name: (slice(first, first + span.terms), _strain_basis(stiffness, cells, span.terms))
            for first, (name, stiffness) in zip(
                range(JOINT, size, span.terms), mesh.stiffnesses.items(), strict=True
            )
        }
        self._read_properties(tension_outboard)

        unit = self.fields(np.eye(size))
        #: Takes the coordinates to the deflection, rotation and twist at the panel's tip end.
        self.transfer = np.eye(JOINT, size) + np.array(
            [rate @ cells.weights for rate in (unit.slope, unit.curvature, unit.twist_rate)]
        )
        y, theta, phi = unit.deflection, unit.rotation, unit.twist
        self.mass = self._energy(
            (self.line_mass, y, y),
            (self.rotary, theta, theta),
            (self.polar, phi, phi),
            (self.unbalance, y, phi),
            (self.unbalance, phi, y),
        )
        self.stiffness = np.diag(1.0 * (np.arange(size) >= JOINT)) + self._energy(
            (self.bed, y, y),
            (self.tension, unit.slope, unit.slope),
            (self.rotary_bed, theta, theta),
        )

    def _read_properties(self, tension_outboard: float) -> None:
        case, beam, cells = self.case, self.case.beam, self.cells

        def values(profile: Profile | None, used: bool) -> Floats:
            return profile(cells.s) if profile and used else np.zeros(1)

        self.line_mass = own_mass = values(beam.lateral_mass, case.bends)
        if beam.added_mass:
            own_mass = values(beam.own_mass, case.bends)
        self.rotary = values(beam.rotary_inertia, case.bends)
        self.polar = values(beam.polar_inertia, case.twists)
        offset = values(beam.cg_offset, case.twists)
        self.unbalance = own_mass * offset if len(offset) > 1 else offset
        lag, flap = spin_softening(case)
        #: Distributed springs against deflection and against rotation.
        self.bed = values(beam.foundation, case.bends) - (lag * own_mass if lag else 0)
        self.rotary_bed = -flap * self.rotary
        self.tension = values(case.axial_force, True)
        #: The panel's own weight and centrifugal force.
        self.pull, self._outboard = 0.0, tension_outboard
        self._pulls: Floats | None = None
        if case.self_weight or case.rotation:
            self._pulls = (own_mass * axial_acceleration(case, cells.s * case.length))[None]
            self.pull = float(self._pulls[0] @ cells.weights)
            body_force = tension_outboard + self.pull - cells.running(self._pulls)[0]
            self.tension = self.tension + body_force

    def tension_at(self, s: Floats) -> Floats:
        applied = self.case.axial_force(s) if self.case.axial_force else 0 * s
        if self._pulls is None:
            return applied
        passed: Floats = self.cells.running_to(self._pulls, s)[0]
        return applied + self._outboard + self.pull - passed

    def _energy(self, *terms: tuple[Floats, Floats, Floats]) -> Floats:
        """The sum of ∫ density × first × second dx, for each pair of rows."""
        energy = np.zeros((len(terms[0][1]),) * 2)
        for density, first, second in terms:
            if len(density) > 1:  # A lone zero stands for a property that the case lacks.
                energy += (first * (density * self.cells.weights)) @ second.T
        return energy

    def fields(self, motions: Floats) -> Fields:
        """`motions` has the panel's coordinates, a row for each motion."""
        running = self.cells.running
        strain = {name: motions[:, terms] @ basis for name, (terms, basis) in self.strains.items()}
        joint = motions[:, :JOINT, None]
        y = theta = slope = phi = none = np.zeros((len(motions), len(self.cells.s)))
        if "curvature" in strain:
            theta = joint[:, ROTATION] + running(strain["curvature"])
            slope = theta + strain["shear"] if "shear" in strain else theta
            y = joint[:, DEFLECTION] + running(slope)
        if "twist" in strain:
            phi = joint[:, TWIST] + running(strain["twist"])
        return Fields(
            y, theta, slope, phi, strain.get("curvature", none), strain.get("twist", none)
        )

    def tail_energy(self, motions: Floats) -> Floats:
        """What leaving out the last terms would cost each motion: a bound on what is missing."""
        tail = [
            i for terms, _ in self.strains.values() for i in range(terms.stop - TAIL, terms.stop)
        ]
        energy: Floats = motions[:, tail] ** 2 @ np.maximum(self.stiffness[tail, tail], 1)
        # Across kinks in the properties the terms fall slowly, and many more are missing.
        return energy * (self.span.terms if len(self.cells.widths) > 1 else 2)


def _strain_basis(stiffness: Profile, cells: Cells, terms: int) -> Floats:
    """Strains of unit energy and no mutual energy, in order of degree.

    Where the stiffness is smooth the strain is a polynomial. Where it has kinks or steps the
    moment is, which stays smooth however rough the table.
    """
    values = stiffness(cells.s)
    root = np.sqrt(values * cells.weights)
    shapes = cells.polynomials(terms) * (root if len(cells.widths) == 1 else root / values)[:, None]
    return np.ascontiguousarray(np.linalg.qr(shapes)[0].T / root)


def spin_softening(case: Case) -> tuple[float, float]:
    """Ω², as it weakens deflection in the plane of spin, and rotation out of that plane."""
    spin = case.rotation
    if not spin:
        return 0.0, 0.0
    return (spin.speed**2, 0.0) if spin.plane == "lag" else (0.0, spin.speed**2)


def axial_acceleration(case: Case, x: Floats) -> Floats:
    """Gravity and centrifugal force per unit mass, toward the tip."""
    sign = {"hanging": 1, "standing": -1, None: 0}[case.self_weight]
    spin = case.rotation
    outward = spin.speed**2 * (spin.hub_radius + x) if spin else 0 * x
    return outward + sign * (case.gravity or 0.0)


def pull_of(case: Case, item: Attachment) -> float:
    return item.mass * float(axial_acceleration(case, np.array(item.x + item.lever)))


def body(case: Case, item: Attachment) -> tuple[Part, Floats]:
    """An attached inertia, and the row that gives the deflection of its centre."""
    centre = np.array([case.bends, case.bends * item.lever, case.twists * item.cg_offset])
    if item.mount and item.mass and centre.any():
        centre = np.append(centre, item.mount**-0.5)
    translation = item.mass * np.outer(centre, centre)
    lag, flap = spin_softening(case)
    # Spin acts on bending only, as it does for the beam's own mass.
    lateral = np.where(np.arange(len(centre)) == TWIST, 0.0, centre)
    stiffness = np.diag((np.arange(len(centre)) >= JOINT).astype(float))
    stiffness -= lag * item.mass * np.outer(lateral, lateral)
    stiffness[ROTATION, ROTATION] += pull_of(case, item) * item.lever - flap * item.rotary_inertia
    mass = translation.copy()
    mass[ROTATION, ROTATION] += item.rotary_inertia
    mass[TWIST, TWIST] += item.own_polar_inertia
    return Part(stiffness, mass), centre


def joint(case: Case, stiffness: float) -> tuple[Part, float]:
    """A joint in the beam, and the kink that a unit of its own coordinate makes."""
    section = case.beam.bending_stiffness
    kink = (stiffness + (section.mean if section else 0.0) / case.length) ** -0.5
    return Part(np.diag([0.0, 0, 0, stiffness * kink**2]), np.zeros((4, 4))), kink


def coupling(stiffness: float) -> Part:
    """The term k_c y θ of the energy of a spring to ground."""
    matrix = np.zeros((JOINT, JOINT))
    matrix[DEFLECTION, ROTATION] = matrix[ROTATION, DEFLECTION] = stiffness
    return Part(matrix, np.zeros((JOINT, JOINT)))
