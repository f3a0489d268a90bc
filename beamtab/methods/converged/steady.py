"""How the supports of a curved beam share its weight and centrifugal force:  K₀ u = f.

K₀ is the stiffness of the beam with neither. What the ground applies beyond the root then pulls on
the beam as a body's weight does, so the tension still follows by statics from the tip.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.masses import Pull, section_masses
from beamtab.methods.converged.mesh import Ground, Mesh
from beamtab.methods.converged.parts import Field
from beamtab.methods.converged.refinement import Assessment, error_of_shape, refined
from beamtab.methods.converged.spatial import Spatial, body_motions
from beamtab.methods.converged.system import System
from beamtab.model.arrays import EPSILON, Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.features import axial_key, rigid_motions
from beamtab.model.motions import DEFLECTION, EDGE, MOTION_INDEX, SLOPE_OF, TO_AXES, TRANSLATIONS

#: As a share of the energy. Forces are only half as exact.
TARGET = 1e-22
#: A load drives a mechanism if more than this share of it does work on one.
UNBALANCED = 1e-8


class Steady(NamedTuple):
    diagrams: Diagrams
    #: Twice its strain energy.
    energy: Floats
    #: Whether it leaves every mechanism at rest.
    balanced: bool


def steady_state(system: System, case: Case, rigid: int) -> Steady:
    """Of a `system` that has so many rigid motions, under the weight and spin of that `case`."""
    sections, forces, spread = Spatial(case), np.zeros((1, system.size)), list[Field]()
    for panel, own in system.panel_coordinates():
        masses = section_masses(sections.inertia(panel.cells.s))
        if case.motion != "spatial":
            masses[:, 0, 1:] = masses[:, 1:, 0] = 0
        loads = Pull(case, panel.cells.s, masses).loads @ TO_AXES
        spread.append({motion: loads[None, :, motion] for motion in case.motions})
        for motion, moved in panel.fields(np.eye(own.stop - own.start)).motions.items():
            forces[0, own] += moved @ (loads[:, motion] * panel.cells.weights)
    for index, own in system.bodies.items():
        item = case.attachments[index]
        forces[:, own] = sections.pull_on(item).loads @ body_motions(item)
    driving, stiffness, balanced = forces @ system.basis.T, system.stiffness, True
    if rigid:
        free = np.linalg.eigh(stiffness)[1][:, :rigid]
        gross = np.linalg.norm(np.abs(forces) @ np.abs(system.basis.T))
        balanced = bool(np.linalg.norm(driving @ free) <= UNBALANCED * gross)
        stiffness = stiffness + free @ free.T
    motions = np.linalg.solve(stiffness, driving.T).T @ system.basis
    energy = np.abs(motions * system.elastic(motions)).sum(axis=1) + 1e-300
    return Steady(Diagrams(system, motions, (), forces, spread), energy, balanced)


def ground_forces(case: Case) -> Ground:
    unloaded = Mesh(replace(case, self_weight=None, rotation=None))
    rigid = len(rigid_motions(unloaded.case))

    def assess(system: System) -> Assessment[Steady]:
        found = steady_state(system, case, rigid)
        _check_shared(case, found)
        diagrams = found.diagrams
        shares = system.tail_shares(diagrams.motions, found.energy)
        noise = (100 * EPSILON / system.independence) ** 2
        return Assessment(
            found, shares, noise, False, diagrams.motions, lambda: diagrams, found.energy
        )

    found, errors = refined(unloaded, 3, assess, TARGET, of_modes=True)
    assert case.axis
    diagrams, still, reactions = found.diagrams, np.zeros(1), []
    for held, size in diagrams.restraint_loads(still).items():
        if held.x and (motion := MOTION_INDEX[held.motion]) in TRANSLATIONS:
            frame = case.axis.frames(np.array([held.x / case.length]))[0]
            reactions.append((held.x, frame[:, TRANSLATIONS.index(motion)] * size))
    forces = diagrams.resultants(np.linspace(0, 1, 21), still)[list(TRANSLATIONS)]
    push = partial(_push_of_foundation, diagrams) if case.beam.foundation else None
    return Ground(reactions, push, error_of_shape(unloaded, errors) * float(np.abs(forces).max()))


def _check_shared(case: Case, found: Steady) -> None:
    key, system = axial_key(case) or "", found.diagrams.system
    load = "weight" if key == "self_weight" else "centrifugal force"
    if any(item.is_cross_coupled for item in case.attachments):
        raise InputError(
            f"a cross-coupled stiffness_matrix cannot take a share of a curved beam's {load}. "
            f"Make the matrix symmetric, or remove {key}.",
            key,
        )
    if not found.balanced:
        raise InputError(
            f"the {load} moves the beam as a rigid body or a mechanism, so it has no rest in the "
            "shape given. Hold that motion, or give the shape in which it settles.",
            key,
        )
    for held in system.repeated_supports:
        if MOTION_INDEX[held.motion] in TRANSLATIONS:
            raise InputError(
                f"the beam has no EA, so the share of the {load} that the support at "
                f"x = {held.x:g} takes is unknown. Give EA, or a section.",
                key,
            )


def _push_of_foundation(steady: Diagrams, s: Floats) -> Floats:
    axis, foundation = steady.system.case.axis, steady.system.case.beam.foundation
    assert axis
    assert foundation
    sunk = steady.displacements(s)[[EDGE, DEFLECTION], 0]
    return np.asarray(-foundation(s) * np.einsum("sij,js->is", axis.frames(s)[:, :, 1:], sunk))


def tension_gain(system: System, omega2: Floats, motions: Floats) -> Floats:
    """What a unit of tension does to each ω, as a share of it: ∫ slope² dx / 2ω²."""
    tilts = sum(
        turned**2 @ panel.cells.weights
        for panel, own in system.panel_coordinates()
        for motion, turned in panel.fields(motions[:, own]).motions.items()
        if motion in SLOPE_OF.values()
    )
    return np.asarray(tilts / (2 * omega2))
