"""The continuous beam under loads:  (K + shift × M) u = f."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.refinement import Assessment, error_of_shape
from beamtab.methods.converged.stability import instability, refined_under_load
from beamtab.methods.converged.system import System
from beamtab.model.arrays import EPSILON, Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.loads import Load
from beamtab.model.motions import MOTION_INDEX, ROTATIONS

#: The error that refinement aims for, as a share of the energy.
TARGET = 1e-16


@dataclass(frozen=True)
class Deflection:
    """A row for each load."""

    system: System
    motions: Floats
    #: The loads on each part's coordinates.
    forces: Floats
    loads: Sequence[Load]

    def diagrams(self) -> Diagrams:
        return Diagrams(self.system, self.motions, self.loads, self.forces)


def load_mesh(case: Case) -> Mesh:
    """With a panel edge under each point load, and cells that follow every profile."""
    profiles = [load.distributed for load in case.loads]
    places = sorted({load.x for load in case.loads if load.force or load.moment})
    return Mesh(case, [profile for profile in profiles if profile], places)


def load_forces(system: System, loads: Sequence[Load]) -> Floats:
    forces = np.zeros((len(loads), system.size))
    for row, load in zip(forces, loads, strict=True):
        if load.distributed:
            for panel, own in system.panel_coordinates():
                weighted = load.distributed(panel.cells.s) * panel.cells.weights
                row[own] = (
                    panel.fields(np.eye(own.stop - own.start)).motions[load.motion] @ weighted
                )
        elif load.force or load.moment:
            at_point = row[system.points[load.x]]
            at_point[load.motion] = load.force
            at_point[load.turning] = load.moment
    return forces


def deflect(system: System, loads: Sequence[Load], shift: float) -> Deflection:
    forces = load_forces(system, loads)
    settled = np.array([system.settled(load.x, *load.prescribed or (0, 0.0)) for load in loads])
    settled = settled.reshape(forces.shape)
    unbalanced = forces - system.elastic(settled) - shift * system.inertial(settled)
    found = Deflection(system, settled + yielding(system, unbalanced, shift), forces, loads)
    _check_settlements(found)
    return found


def yielding(system: System, forces: Floats, shift: float) -> Floats:
    """The motion under each row of `forces`, with the supports at rest."""
    try:
        root = np.linalg.cholesky(system.stiffness + shift * system.mass)
    except np.linalg.LinAlgError:
        raise instability(system) from None
    amounts = np.linalg.solve(root.T, np.linalg.solve(root, system.basis @ forces.T))
    return np.asarray(amounts.T @ system.basis)


def _settlement(load: Load, length: float) -> float:
    """About how far it moves the beam."""
    return abs(load.displacement or 0.0) + abs(load.rotation or 0.0) * length


def _check_settlements(found: Deflection) -> None:
    length, loads = found.system.case.length, found.loads
    sizes = np.array([_settlement(load, length) for load in loads])
    largest = sizes.max(initial=0)
    for held in found.system.repeated_supports if largest else ():
        motion = MOTION_INDEX[held.motion]
        moved = found.diagrams().displacements(np.array([held.x / length]))[motion, :, 0]
        given = [(load.x, *(load.prescribed or (0, 0.0))) for load in loads]
        wanted = [amount * ((x, along) == (held.x, motion)) for x, along, amount in given]
        gaps = np.abs(moved - wanted) * (length if motion in ROTATIONS else 1.0)
        if (gaps[sizes > 0] > 1e-8 * largest).any():
            raise InputError(
                f"a displacement would stretch or twist the beam, which is held at x = {held.x:g} "
                "and is rigid that way. Give it EA and GJ.",
                "loads",
            )


def _typical_stiffness(case: Case) -> float:
    """Against a displacement."""
    beam = case.beam
    if not case.bends:
        along = beam.torsional_stiffness if case.twists else beam.EA
        return along.mean / case.length ** (3 if case.twists else 1) if along else 0.0
    bending = beam.stiffness_matrix.entry(4, 4) if beam.stiffness_matrix else beam.bending_stiffness
    return bending.mean / case.length**3 if bending else 0.0


def converged_deflection(case: Case, shift: float) -> tuple[Deflection, float]:
    """Under each of the case's loads, and a bound on the relative error."""
    stiffness = _typical_stiffness(case)

    def assess(system: System) -> Assessment[Deflection]:
        found = deflect(system, case.loads, shift)
        motions = found.motions
        energy = np.abs(motions * (system.elastic(motions) + shift * system.inertial(motions))).sum(
            axis=1
        )
        # A support may move the beam without bending it, so the energy is no less than that of
        # bending the beam by a little of that motion.
        floor = [(1e-6 * _settlement(load, case.length)) ** 2 * stiffness for load in case.loads]
        energy = energy + floor + 1e-300
        shares, noise = system.tail_shares(motions, energy), EPSILON**2 * 100
        return Assessment(
            found, shares, noise, False, motions, found.diagrams, energies=energy, omega2=-shift
        )

    mesh = load_mesh(case)
    # At each corner of an axis the forces have a kink, which no polynomial follows.
    found, errors = refined_under_load(mesh, 3, assess, TARGET, of_modes=case.axis is not None)
    return found, error_of_shape(mesh, errors)
