"""The properties of a beam in one plane, in torsion, or in stretch. No two strains go together."""

import numpy as np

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
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.motions import AXIAL, DEFLECTION, ROTATION, TWIST


class Planar(Properties):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        beam = case.beam
        stiffnesses = {
            ROTATION: beam.bending_stiffness,
            DEFLECTION: beam.kGA,
            TWIST: beam.torsional_stiffness,
            AXIAL: beam.EA,
        }
        self._strains = {m: p for m, p in stiffnesses.items() if p and m in case.motions}
        self.stiffnesses = list(self._strains.values())

    def flexibility(self, s: Floats) -> list[Flexibility]:
        return [Flexibility((m,), root_of(p(s))[:, None, None]) for m, p in self._strains.items()]

    def section(self, s: Floats) -> Section:
        case, beam = self.case, self.case.beam
        inertias = {
            DEFLECTION: beam.lateral_mass,
            ROTATION: beam.rotary_inertia,
            TWIST: beam.polar_inertia,
            AXIAL: beam.own_mass,
        }
        inertia = {(m, m): p(s) for m, p in inertias.items() if p and m in case.motions}
        bed: Density = {}
        if beam.foundation and case.bends:
            bed[DEFLECTION, DEFLECTION] = beam.foundation(s)
        pulled = case.self_weight or case.rotation
        if not (case.bends and (pulled or case.twists)):
            return Section(inertia, bed)
        mass = beam.own_mass(s) if beam.own_mass else 0 * s
        if case.twists and beam.cg_offset:
            inertia[DEFLECTION, TWIST] = inertia[TWIST, DEFLECTION] = mass * beam.cg_offset(s)
        lag, flap = spin_softening(case)
        if lag:
            bed[DEFLECTION, DEFLECTION] = bed.get((DEFLECTION, DEFLECTION), 0.0) - lag * mass
        if flap and beam.rotary_inertia:
            bed[ROTATION, ROTATION] = -flap * inertia[ROTATION, ROTATION]
        pulls = (mass * axial_acceleration(case, s * case.length))[None] if pulled else None
        return Section(inertia, bed, pulls)

    def body(self, item: Attachment) -> Body:
        case = self.case
        lateral = np.zeros(JOINT)
        lateral[[DEFLECTION, ROTATION]] = case.bends, case.bends * item.lever
        swing = case.twists * item.cg_offset
        if item.mount and item.mass and (case.bends or swing):
            lateral = np.append(lateral, item.mount**-0.5)
        centre = lateral.copy()
        centre[TWIST] = swing
        mass = item.mass * np.outer(centre, centre)
        mass[ROTATION, ROTATION] += item.rotary_inertia
        mass[TWIST, TWIST] += item.own_polar_inertia
        mass[AXIAL, AXIAL] += item.mass
        # Spin acts on bending only, as it does for the beam's own mass.
        lag, flap = spin_softening(case)
        stiffness = np.diag((np.arange(len(centre)) >= JOINT).astype(float))
        stiffness -= lag * item.mass * np.outer(lateral, lateral)
        stiffness[ROTATION, ROTATION] += (
            pull_of(case, item) * item.lever - flap * item.rotary_inertia
        )
        return Body(Part(stiffness, mass), centre)

    def pull(self, item: Attachment) -> Floats:
        return np.array([pull_of(self.case, item)])


def spin_softening(case: Case) -> tuple[float, float]:
    """Ω², as it weakens deflection in the plane of spin, and rotation out of that plane."""
    spin = case.rotation
    if not spin:
        return 0.0, 0.0
    return (spin.speed**2, 0.0) if spin.plane == "lag" else (0.0, spin.speed**2)


def axial_acceleration(case: Case, x: Floats) -> Floats:
    """Gravity and centrifugal force per unit mass, toward the tip."""
    spin = case.rotation
    return (spin.speed**2 * (spin.hub_radius + x) if spin else 0 * x) + case.axial_gravity


def pull_of(case: Case, item: Attachment) -> float:
    return item.mass * float(axial_acceleration(case, np.array(item.x + item.lever)))
