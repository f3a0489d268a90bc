"""C, G and N on a converged system, part by part.

A shaft is seen from the ground: a polar inertia J that tilts by θ needs a moment J Ω θ̇ × x, and a
positive speed turns edge towards flap. A blade is seen from its hub: each mass needs 2 Ω × ḋ.
"""

import copy
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beamtab.methods.converged.masses import Masses, body_masses, coriolis, section_masses
from beamtab.methods.converged.panel import Panel
from beamtab.methods.converged.parts import JOINT, Density, Field, applied
from beamtab.methods.converged.spatial import Spatial, body_motions, entries
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.motions import EVERY_MOTION

#: Real or complex.
Numbers: TypeAlias = NDArray[Any]


class Term(NamedTuple):
    """A matrix on the system's coordinates, by its blocks. Motions and forces are rows."""

    blocks: list[tuple[slice, Floats]]

    def __call__(self, motions: Numbers) -> Numbers:
        """The matrix times each motion."""
        forces = np.zeros_like(motions)
        for own, matrix in self.blocks:
            forces[:, own] += motions[:, own] @ matrix.T
        return forces

    def projected(self, basis: Floats) -> Floats:
        """For combinations of these motions. Row i has the forces on motion i."""
        found = np.zeros((len(basis),) * 2)
        for own, matrix in self.blocks:
            found += basis[:, own] @ matrix @ basis[:, own].T
        return found

    def places(self) -> list[int]:
        """The coordinates that it feels or pushes on."""
        return [
            own.start + k
            for own, matrix in self.blocks
            for k in np.flatnonzero(matrix.any(axis=0) | matrix.any(axis=1)).tolist()
        ]

    def transposed(self) -> "Term":
        return Term([(own, matrix.T) for own, matrix in self.blocks])


class Pushes(NamedTuple):
    """Loads on the beam, as Diagrams takes them."""

    forces: Floats
    spread: list[Field]


class Terms:
    def __init__(self, system: System) -> None:
        self.system, case = system, system.case
        self.speed = case.spin_speed
        self.damping, self.cross, self.gyroscopic = Term([]), Term([]), Term([])
        #: G per length, at each panel's nodes.
        self.densities: list[Density] = [{} for _ in system.panels]
        self._add_bearings()
        if case.is_shaft or (case.rotation and case.rotation.coriolis):
            self._add_spin()

    def _add_bearings(self) -> None:
        system = self.system
        moving = np.isin(EVERY_MOTION, system.case.motions)
        for index, item in enumerate(system.case.attachments):
            if item.is_bearing:
                own, used = system.points[item.x], np.outer(moving, moving)
                _add(self.damping, own, item.ground_damping * used)
                _add(self.cross, own, item.cross_stiffness * used)
            if item.mount and index in system.mounted:
                stretch = system.mounted[index][0].start + JOINT
                matrix = np.array([[item.mount_damper / item.mount]])
                _add(self.damping, slice(stretch, stretch + 1), matrix)

    def _add_spin(self) -> None:
        system, case, properties = self.system, self.system.case, self.system.mesh.properties
        assert isinstance(properties, Spatial)
        for index, (panel, own) in enumerate(system.panel_coordinates()):
            s = panel.cells.s
            inertia = properties.inertia(s)
            matrices = _gyroscopic(case, s, section_masses(inertia), inertia[:, 3, 3])
            self.densities[index] = entries(matrices)
            _add(self.gyroscopic, own, integrated(panel, self.densities[index]))
        for index, own in system.bodies.items():
            item = case.attachments[index]
            s, moved = np.array([item.x / case.length]), body_motions(item)
            matrix = _gyroscopic(case, s, body_masses(item), item.tensor[:1, 0])[0]
            _add(self.gyroscopic, own, moved.T @ matrix @ moved)

    def projected(self, basis: Floats) -> tuple[Floats, Floats]:
        """C + Ω G, and N, for combinations of these motions."""
        on_velocity = self.damping.projected(basis) + self.speed * self.gyroscopic.projected(basis)
        return on_velocity, self.cross.projected(basis)

    def pushes(
        self, motions: Floats, velocities: Floats, accelerations: Floats | None = None
    ) -> Pushes:
        """−(C + Ω G) u̇ − N u, for each row; and with `accelerations`, −M ü."""
        system, spinning = self.system, self.speed * velocities
        forces = -self.damping(velocities) - self.gyroscopic(spinning) - self.cross(motions)
        if accelerations is not None:
            forces -= system.inertial(accelerations)
        spread = []
        for (panel, own), density in zip(system.panel_coordinates(), self.densities, strict=True):
            loading = applied(density, _moved(panel, -spinning[:, own])) if density else {}
            if accelerations is not None:
                inertia = applied(panel.section.inertia, _moved(panel, -accelerations[:, own]))
                loading |= {m: load + loading.get(m, 0.0) for m, load in inertia.items()}
            spread.append(loading)
        return Pushes(forces, spread)

    def pushes_of_modes(self, modes: Numbers, roots: Numbers) -> Pushes:
        """With their inertia: for the real parts, and then the imaginary ones."""
        return self.pushes(*(stacked(modes * roots[:, None] ** power) for power in range(3)))

    def at(self, speed: float) -> "Terms":
        other = copy.copy(self)
        other.speed = speed
        return other

    def adjoint(self) -> "Terms":
        """With every matrix transposed. That of G is the spin reversed."""
        other = self.at(-self.speed)
        other.damping, other.cross = self.damping.transposed(), self.cross.transposed()
        return other


def stacked(rows: Numbers) -> Floats:
    return np.vstack([rows.real, rows.imag])


def _add(term: Term, own: slice, matrix: Floats) -> None:
    if matrix.any():
        term.blocks.append((own, matrix))


def _moved(panel: Panel, coordinates: Floats) -> Field:
    motions = panel.fields(coordinates).motions
    return {motion: motions[motion] for motion in panel.case.motions}


def integrated(panel: Panel, density: Density) -> Floats:
    unit, matrix = _moved(panel, np.eye(len(panel.mass))), np.zeros(panel.mass.shape)
    for motion, load in applied(density, unit).items():
        matrix += (unit[motion] * panel.cells.weights) @ load.T
    return matrix


def _gyroscopic(case: Case, s: Floats, masses: Masses, polar: Floats) -> Floats:
    """At each place, at unit speed, in the order of the axes."""
    if not case.is_shaft:
        return coriolis(case, s, masses)
    matrix = np.zeros((len(s), 6, 6))
    matrix[:, 4, 5], matrix[:, 5, 4] = polar, -polar
    return matrix
