"""The energy that a beam's modes would have in a slightly different beam.

A mode with unit mass makes  E = strain − ω² × kinetic  stationary, so to first order a change in
the beam changes ω² by as much as it changes E with the mode held as it is. The forces on a section
are held in place of its strains, since that is as good and a rigid strain has none.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import Roots
from beamtab.methods.converged.panel import Panel, prestress_of
from beamtab.methods.converged.parts import JOINT, Section
from beamtab.methods.converged.state import Energy
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case


class _Held(NamedTuple):
    """At a panel's nodes, with a column for each mode."""

    state: Floats
    stresses: Floats
    tension: Floats
    #: The energy that a unit pull gains through the tension inboard, along each axis of pull.
    lifts: Floats


class FrozenModes:
    def __init__(self, roots: Roots) -> None:
        self._system, self._omega2, self._motions = roots.system, roots.omega2, roots.motions
        self._case, diagrams = roots.system.case, Diagrams(roots.system, roots.motions)
        loads = diagrams.restraint_loads(roots.omega2, matrices=False)
        self._stretches = {(r.x, r.motion): load / r.stiffness for r, load in loads.items()}
        self._held: list[_Held] = []
        #: At each panel edge.
        self._lifts = [np.zeros((3 if self._case.axis else 1, len(roots.omega2)))]
        for (panel, own), fields in zip(
            roots.system.panel_coordinates(), diagrams.fields, strict=True
        ):
            self._hold(panel, fields.state, roots.motions[:, own].T)

    def _hold(self, panel: Panel, state: Floats, amounts: Floats) -> None:
        cells, axis = panel.cells, self._case.axis
        rates = _tension_energy(panel, panel.section, state)[None]
        if axis:
            rates = rates * axis.frames(cells.s)[:, :, :1].swapaxes(0, 1)
        stresses = panel.strains.stresses(amounts) / cells.weights[:, None]
        lifts = cells.running(rates, self._lifts[-1])
        self._held.append(_Held(state, stresses, panel.tension_at(None)[:, None], lifts))
        self._lifts.append(self._lifts[-1] + cells.weights @ rates)

    def along_the_span(self, case: Case) -> list[Floats]:
        """Per length, as [node][mode] for each panel: as much of E as that case's sections set."""
        properties, found = type(self._system.mesh.properties)(case), []
        for panel, held in zip(self._system.panels, self._held, strict=True):
            s, slots = panel.cells.s, panel.slots
            section = properties.section(s)
            energy = _density(Energy.of(slots, section.bed), held.state)
            inertia = Energy.of(slots, section.inertia)
            energy -= self._omega2 * _density(inertia, held.state)
            for motions, root in properties.flexibility(s):
                stresses = held.stresses[[slots.strains.index(motion) for motion in motions]]
                energy -= (np.einsum("nij,inm->jnm", root, stresses) ** 2).sum(axis=0)
            energy += held.tension * _tension_energy(panel, section, held.state)
            if case.axial_force:
                own = _tension_energy(panel, panel.section, held.state)
                energy += case.axial_force(s)[:, None] * own
            if section.pulls is not None:
                energy += (section.pulls[:, :, None] * held.lifts).sum(axis=0)
            found.append(energy)
        return found

    def of_attachment(self, case: Case, index: int, item: Attachment) -> Floats:
        """As much of E as `item` would set, in that case, in place of the attachment at `index`."""
        system, energy = self._system, np.zeros(len(self._omega2))
        for motion, stiffness in item.springs.items():
            energy += stiffness * self._stretches.get((item.x, motion), 0.0) ** 2
        for x, matrix in replace(case, attachments=[item]).ground_matrices.items():
            if x in system.grounded:
                energy += _quadratic(matrix, self._motions[:, system.grounded[x]])
        for kink in system.kinks if item.joint_spring else ():
            if kink.edge == system.edge_at(item.x):
                angles = kink.angle * self._motions[:, kink.coordinate]
                energy += (item.joint_spring or 0.0) * angles**2
        return energy + self._of_body(case, index, item) if index in system.bodies else energy

    def _of_body(self, case: Case, index: int, item: Attachment) -> Floats:
        properties = type(self._system.mesh.properties)(case)
        part = properties.body(item).part
        moved = self._motions[:, self._system.bodies[index]].copy()
        if item.mount and (mount := self._case.attachments[index].mount):
            # Its own coordinate is the stretch, scaled to unit stiffness.
            moved[:, JOINT:] *= (item.mount / mount) ** 0.5
        energy = _quadratic(part.stiffness, moved) - self._omega2 * _quadratic(part.mass, moved)
        if case.self_weight or case.hub_rotation:
            energy += properties.pull(item) @ self._lifts[self._system.edge_at(item.x)]
        return energy


def _quadratic(matrix: Floats, rows: Floats) -> Floats:
    return np.asarray((rows * (rows @ matrix)).sum(axis=1))


def _density(energy: Energy | None, state: Floats) -> Floats:
    if energy is None:
        return np.zeros(state.shape[1:])
    return np.asarray((energy.loads(state) * state[energy.slots]).sum(axis=0))


def _tension_energy(panel: Panel, section: Section, state: Floats) -> Floats:
    """Per length, for a unit of tension."""
    prestress = prestress_of(section, np.ones(len(panel.cells.s)), panel.case.motions)
    return _density(Energy.of(panel.slots, {}, prestress), state)
