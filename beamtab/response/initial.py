"""How much of each coordinate the shape and the velocity at the start have."""

import math

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.parts import Field, applied
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.motions import AXIAL, DEFLECTION, EDGE, MOTION_INDEX, SLOPE_OF, TWIST
from beamtab.model.profile import Profile
from beamtab.response.drags import Resistance, inertia_of
from beamtab.response.modal_model import Against

#: The keys of each motion's shape and velocity.
_KEYS = {
    DEFLECTION: ("displacement", "velocity"),
    EDGE: ("edge", "edge_velocity"),
    TWIST: ("twist", "twist_velocity"),
    AXIAL: ("axial", "axial_velocity"),
}
#: A shape may miss a support by this share of its largest value.
NEAR_ENOUGH = 1e-3


def _motion_of(case: Case, key: str) -> int:
    motion = next(motion for motion, keys in _KEYS.items() if key in keys)
    return AXIAL if motion == DEFLECTION and case.motion == "axial" else motion


def started_motions(case: Case) -> set[int]:
    return {_motion_of(case, key) for key in case.initial.given()}


def check_start(case: Case) -> None:
    stiffnesses = {TWIST: case.beam.torsional_stiffness, AXIAL: case.beam.EA}
    for key, profile in case.initial.given().items():
        motion = _motion_of(case, key)
        if case.axis:
            raise InputError(
                "`initial` is for a straight beam. Start this one with a load, such as an impulse.",
                "initial",
            )
        if motion not in case.motions:
            own = "`twist`, `twist_velocity`" if case.motion == "torsion" else "motion: spatial"
            raise InputError(
                f"motion: {case.motion} does not solve initial.{key}. Use {own}, or a load, "
                "such as an impulse.",
                "initial",
                key,
            )
        if not (stiffnesses.get(motion, True) or case.beam.stiffness_matrix):
            raise InputError(
                f"the beam is rigid against initial.{key}. Give it "
                f"{'GJ' if motion == TWIST else 'EA'}.",
                "initial",
                key,
            )
        if not key.endswith("velocity"):
            _check_supports(case, key, profile)


def _check_supports(case: Case, key: str, shape: Profile) -> None:
    """A beam bent sharply at a support would hold endless energy."""
    motion = _motion_of(case, key)
    moved = {ld.x for ld in case.loads if (p := ld.prescribed) and p[0] == motion and p[1]}
    for name, x, stiffness in case.restraints:
        if MOTION_INDEX[name] == motion and stiffness == math.inf and x not in moved:
            value = float(shape(np.array([x / case.length]))[0])
            if abs(value) > NEAR_ENOUGH * np.abs(shape.samples[1]).max():
                raise InputError(
                    f"initial.{key} is {value:g} at x = {x:g}, where the beam is held. "
                    "Make it zero there.",
                    "initial",
                    key,
                )


def start_of(diagrams: Diagrams, modes: int, resistances: list[Resistance]) -> Floats:
    """p and ṗ, of motions that are so many modes and then shapes that creep.

    A mode has its share of the momentum. Where there is no mass, it is a damper that cannot jump.
    """
    system, motions = diagrams.system, diagrams.motions
    start, inertia = np.zeros((2, len(motions))), inertia_of(system)
    for rate in (0, 1):
        start[rate, :modes] = _overlap(diagrams, rate, inertia)[:modes]
    for each in resistances:
        if each.against is Against.VELOCITY and len(motions) > modes:
            matrix = each.term.projected(motions)[modes:]
            missing = _overlap(diagrams, 0, each)[modes:] - matrix @ start[0]
            start[0, modes:] = np.linalg.lstsq(matrix[:, modes:], missing, rcond=1e-13)[0]
    return start


def _overlap(diagrams: Diagrams, rate: int, resistance: Resistance) -> Floats:
    """Each motion × the resistance × the shape, or the velocity. What is attached goes with it."""
    system, amounts = diagrams.system, np.zeros(len(diagrams.motions))
    for panel, fields, density in zip(
        system.panels, diagrams.fields, resistance.densities, strict=True
    ):
        for motion, load in applied(density, _shape(system.case, rate, panel.cells.s)).items():
            amounts += fields.motions[motion] @ (load * panel.cells.weights)
    joints, at_edges = np.zeros((1, system.size)), _shape(system.case, rate, system.edges)
    for _, edge, own in system.placed[len(system.panels) :]:
        for motion, values in at_edges.items():
            joints[0, own.start + motion] = values[edge]
    return np.asarray(amounts + diagrams.motions @ resistance.term(joints)[0])


def _shape(case: Case, rate: int, s: Floats) -> Field:
    shape: Field = {}
    low, high = np.clip(s - 1e-6, 0, 1), np.clip(s + 1e-6, 0, 1)
    for key, profile in case.initial.given().items():
        if key.endswith("velocity") == rate:
            motion = _motion_of(case, key)
            shape[motion] = shape.get(motion, 0.0) + profile(s)
            if motion in SLOPE_OF:
                rise = profile(high) - profile(low)
                shape[SLOPE_OF[motion]] = rise / ((high - low) * case.length)
    return shape
