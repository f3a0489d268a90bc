"""A length of the beam: its motion from its strains, and its stiffness and mass matrices."""

import copy
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.mesh import Mesh, Span
from beamtab.methods.converged.parts import JOINT, Density, Field, Section, applied, entries
from beamtab.methods.converged.strains import Strains
from beamtab.model.arrays import Floats
from beamtab.model.motions import AXIAL, DEFLECTION, EDGE, ROTATIONS, SLOPE_OF, TO_AXES, TWIST

#: The last few terms of each strain would not be needed on a fine enough panel.
TAIL = 3
#: Among the gradients: the twist itself, and the shear strain that goes with each deflection.
ANGLE, SHEAR_OF = JOINT, {DEFLECTION: JOINT + 1, EDGE: JOINT + 2}


class Fields(NamedTuple):
    """At a panel's nodes."""

    motions: Field
    #: What tension acts on: the slopes, the curvatures, the rate of twist, ANGLE and SHEAR_OF.
    gradients: Field
    #: The rate of each motion, along the axes that the panel has at its root end.
    rates: Field


class Turn(NamedTuple):
    """Between the axes at some places on a panel and those at its root end. Empty if straight."""

    entries: Density

    def to_root(self, field: Field) -> Field:
        return applied(self.entries, field) if self.entries else field

    def from_root(self, field: Field) -> Field:
        if not self.entries:
            return field
        return applied({(j, i): values for (i, j), values in self.entries.items()}, field)


def prestress_of(section: Section, tension: Floats, motions: tuple[int, ...]) -> Density:
    """The stiffness that tension gives against the gradients."""
    prestress = {(motion, motion): tension for motion in SLOPE_OF if motion in motions}
    if section.gyration is not None:
        prestress[TWIST, TWIST] = tension * section.gyration
    if (centre := section.tension_centre) is not None and centre.any():
        for motion, arm in ((DEFLECTION, centre[0]), (EDGE, -centre[1])):
            curvature, shear = SLOPE_OF[motion], SHEAR_OF[motion]
            prestress[ANGLE, curvature] = prestress[curvature, ANGLE] = -tension * arm
            prestress[TWIST, shear] = prestress[shear, TWIST] = tension * arm
    return prestress


class Panel:
    def __init__(self, mesh: Mesh, span: Span, pull_outboard: Floats | float) -> None:
        """`pull_outboard` is the weight and centrifugal force of all beyond the panel."""
        self.case, self.span, self.cells = mesh.case, span, mesh.cells(span)
        s = self.cells.s
        self.section, self.turn = mesh.properties.section(s), self.turn_at(s)
        pulls = self.section.pulls
        #: The pull at its root end.
        self.pull = pull_outboard if pulls is None else pull_outboard + pulls @ self.cells.weights
        self.prestress = self._prestress()
        self.strains = [
            Strains.polynomial(each, self.cells, span.terms)
            for each in mesh.properties.flexibility(s)
        ]
        #: How many times it has been given shapes beyond its polynomials.
        self.enrichments = 0
        self.transfer, self.stiffness, self.mass = self._matrices()

    def _prestress(self) -> Density:
        case, pulls = self.case, self.section.pulls
        if pulls is None and not case.axial_force:
            return {}
        tension = self._tension(self.cells.s, None if pulls is None else self.cells.running(pulls))
        return prestress_of(self.section, tension, case.motions)

    def tension_at(self, s: Floats) -> Floats:
        pulls = self.section.pulls
        return self._tension(s, None if pulls is None else self.cells.running_to(pulls, s))

    def _tension(self, s: Floats, passed: Floats | None) -> Floats:
        case = self.case
        tension = case.axial_force(s) if case.axial_force else 0 * s
        if passed is None:
            return tension
        outboard = np.reshape(self.pull, (-1, 1)) - passed
        along = (
            (outboard * case.axis.frames(s)[:, :, 0].T).sum(axis=0) if case.axis else outboard[0]
        )
        return np.asarray(tension + along)

    def turn_at(self, s: Floats) -> Turn:
        axis = self.case.axis
        if not axis:
            return Turn({})
        matrices = np.zeros((len(s), 6, 6))
        relative = axis.frames(np.array([self.span.left]))[0].T @ axis.frames(s)
        matrices[:, :3, :3] = matrices[:, 3:, 3:] = relative
        return Turn(entries(TO_AXES.T @ matrices @ TO_AXES, self.case.motions))

    def _matrices(self) -> tuple[Floats, Floats, Floats]:
        """What takes the coordinates to the motion of the tip end; the stiffness; the mass."""
        size = JOINT + sum(len(strains.shapes) for strains in self.strains)
        identity = np.eye(size)
        unit, transfer = self.fields(identity), identity[:JOINT].copy()
        for motion, rate in unit.rates.items():
            transfer[motion] += rate @ self.cells.weights
        if self.case.axis:
            ends = {motion: transfer[motion, :, None].copy() for motion in self.case.motions}
            for motion, row in self.turn_at(np.array([self.span.right])).from_root(ends).items():
                transfer[motion] = row[:, 0]
        stiffness = identity
        stiffness[:JOINT] = 0
        self._add_energy(stiffness, self.section.bed, unit.motions)
        self._add_energy(stiffness, self.prestress, unit.gradients)
        mass = np.zeros((size, size))
        self._add_energy(mass, self.section.inertia, unit.motions)
        return transfer, stiffness, mass

    def _add_energy(self, matrix: Floats, density: Density, unit: Field) -> None:
        for motion, load in applied(density, unit).items():
            if motion in unit:
                matrix += (load * self.cells.weights) @ unit[motion].T

    def amounts(self, motions: Floats) -> Iterator[tuple[Strains, Floats]]:
        """`motions` has the panel's coordinates, a row for each motion."""
        first = JOINT
        for strains in self.strains:
            yield strains, motions[:, first : first + len(strains.shapes)]
            first += len(strains.shapes)

    def fields(self, motions: Floats) -> Fields:
        strain: Field = {}
        for strains, amounts in self.amounts(motions):
            strain |= strains.field(amounts)
        moving = self.case.motions
        turning = self.turn.to_root({m: rate for m, rate in strain.items() if m in ROTATIONS})
        found = self._integrated(motions, turning, [m for m in moving if m in ROTATIONS])
        slopes = {m: found[slope] for m, slope in SLOPE_OF.items() if m in moving}
        for motion in strain.keys() & {*SLOPE_OF, AXIAL}:
            slopes[motion] = slopes[motion] + strain[motion] if motion in slopes else strain[motion]
        shifting = self.turn.to_root(slopes)
        found |= self._integrated(motions, shifting, [m for m in moving if m not in ROTATIONS])
        gradients = slopes | {m: strain[m] for m in ROTATIONS if m in strain}
        if self.section.tension_centre is not None:
            gradients[ANGLE] = found[TWIST]
            gradients |= {shear: strain[m] for m, shear in SHEAR_OF.items() if m in strain}
        return Fields(found, gradients, turning | shifting)

    def _integrated(self, motions: Floats, rates: Field, wanted: list[int]) -> Field:
        running, rigid = self.cells.running, np.zeros(len(self.cells.s))
        return self.turn.from_root(
            {m: motions[:, m, None] + (running(rates[m]) if m in rates else rigid) for m in wanted}
        )

    @property
    def kinked(self) -> bool:
        return len(self.cells.widths) > 1

    def tail_energy(self, motions: Floats) -> Floats:
        """What leaving out the last terms would cost each motion: a bound on what is missing."""
        tail: list[int] = []
        end = JOINT
        for strains in self.strains:
            end += len(strains.shapes)
            tail += range(end - TAIL * len(strains.motions), end)
        energy: Floats = motions[:, tail] ** 2 @ np.maximum(self.stiffness[tail, tail], 1)
        # Across kinks in the properties the terms fall slowly, and many more are missing.
        return energy * (self.span.terms if self.kinked else 2)

    def enriched(self, misfits: list[Floats], least: float) -> "Panel":
        """With the shapes that its polynomials lack: `misfits` has those of each of `strains`."""
        panel = copy.copy(self)
        panel.strains = [s.enriched(m, least) for s, m in zip(self.strains, misfits, strict=True)]
        panel.enrichments += 1
        panel.transfer, panel.stiffness, panel.mass = panel._matrices()
        return panel

    def energies(self, motions: Floats) -> Floats:
        """Twice its strain energy in each row of `motions`, by the motion that it goes with."""
        found, fields = np.zeros((JOINT, len(motions))), self.fields(motions)
        for strains, amounts in self.amounts(motions):
            found[list(strains.motions)] += strains.energies(amounts)
        for density, field in (
            (self.section.bed, fields.motions),
            (self.prestress, fields.gradients),
        ):
            for motion, load in applied(density, field).items():
                if motion in field:
                    energy = (load * field[motion]) @ self.cells.weights
                    found[motion if motion < JOINT else TWIST] += energy
        return found
