"""What a case asks of a method, what it gives in vain, and how it can move without strain."""

from enum import Enum
from functools import cache
from typing import NamedTuple

import numpy as np

from beamtab.model.attachment import DAMPERS
from beamtab.model.case import Case
from beamtab.model.ends import End, Hold
from beamtab.model.errors import Key
from beamtab.model.mechanisms import mechanisms, whole_body_motions
from beamtab.model.motions import AXIAL, DEFLECTION, EDGE, TWIST
from beamtab.model.profile import Profile


class Feature(Enum):
    BENDING = "bending"
    TORSION = "torsion"
    COUPLED = "coupled bending and torsion"
    AXIAL = "axial motion"
    SPATIAL = "motion in space"
    STRETCH = "the stretch of a curved axis"
    HOLD = "an end that holds chosen motions"
    PLATE = "a plate"
    SHELL = "a shell"
    CURVED = "a curved axis"
    ANY_ENDS = "ends other than a cantilever's"
    POINT_MASS = "a concentrated mass"
    POINT_INERTIA = "a concentrated rotary inertia"
    MOUNT = "a spring-mounted mass"
    OFFSET_MOUNT = "a spring-mounted mass off the elastic axis"
    SPRING = "a spring or an interior support"
    ROTATIONAL_SPRING = "a rotational spring"
    OVERHANG = "a mass beyond an end"
    JOINT = "a hinge or a joint spring"
    MECHANISM = "a mechanism made by hinges"
    BASE_COUPLING = "a coupling spring"
    SPAN_COUPLING = "a coupling spring away from the root"
    ADDED_MASS = "added mass"
    POINTED = "a stiffness that falls to zero"
    SHEAR = "shear deformation"
    ROTARY_INERTIA = "distributed rotary inertia"
    FOUNDATION = "an elastic foundation"
    STATIONS = "results at chosen stations"
    MASS_NORMALISED = "mass normalisation"
    STRESS = "stress at a fibre"
    AXIAL_LOAD = "axial force, self-weight or rotation"
    COMPLEX = "dampers, unsymmetric stiffness, Coriolis force or a spinning shaft"


def nonzero(profile: Profile | None) -> bool:
    return profile is not None and bool(profile.constant or profile.samples[1].any())


def has_spread_inertia(case: Case) -> bool:
    """If so, there is no end to its modes."""
    beam = case.beam
    if case.surface or (
        case.bends and (nonzero(beam.lateral_mass) or nonzero(beam.rotary_inertia))
    ):
        return True
    if case.motion == "axial":
        return nonzero(beam.own_mass)
    return bool(case.twists and beam.torsional_stiffness and nonzero(beam.twisting_inertia))


def axial_key(case: Case) -> str | None:
    """The first key, if any, that puts the beam in tension or compression."""
    loads = {
        "axial_force": nonzero(case.axial_force),
        "self_weight": case.self_weight,
        "rotation": case.hub_rotation and case.hub_rotation.speed,
    }
    return next((key for key, given in loads.items() if given), None)


def shares_load(case: Case) -> bool:
    """Whether it is curved, and the ground takes some of its weight or spin beyond the root."""
    if not (case.axis and axial_key(case)):
        return False
    pushing = any(r.x and r.motion in ("deflection", "edge", "axial") for r in case.restraints)
    matrices = any(item.x and item.stiffness_matrix for item in case.attachments)
    return pushing or matrices or nonzero(case.beam.foundation)


def complex_key(case: Case) -> Key | None:
    """The first key, if any, that makes the modes complex, or would at some speed."""
    if case.is_shaft:
        return ("rotation", "about")
    if case.rotation and case.rotation.coriolis:
        return ("rotation", "coriolis")
    for index, item in enumerate(case.attachments):
        for name in DAMPERS:
            key = ("attachments", index, name)
            if getattr(item, name) and key not in idle_keys(case):
                return key
        if item.is_cross_coupled:
            return ("attachments", index, "stiffness_matrix")
    return None


def features(case: Case) -> dict[Feature, Key]:
    """Each feature of the case, with the key that brings it in."""
    beam, bends, twists = case.beam, case.bends, case.twists
    if case.plate:
        return {Feature.PLATE: ("plate",)}
    stiffness = beam.bending_stiffness if bends else None
    asked: list[tuple[object, Feature, Key]] = [
        (complex_key(case), Feature.COMPLEX, complex_key(case) or ()),
        (case.shell, Feature.SHELL, ("shell",)),
        (True, Feature[case.motion.upper()], ("motion",)),
        (case.axis, Feature.CURVED, ("axis",)),
        (case.axis and beam.EA, Feature.STRETCH, ("beam", "EA")),
        (isinstance(case.root, Hold) or isinstance(case.tip, Hold), Feature.HOLD, ("ends",)),
        ((case.root, case.tip) != (End.CLAMPED, End.FREE), Feature.ANY_ENDS, ("ends",)),
        (stiffness and not stiffness(np.array([0.0, 1.0])).all(), Feature.POINTED, ("beam",)),
        (bends and beam.kGA, Feature.SHEAR, ("beam", "kGA")),
        (
            bends and nonzero(beam.rotary_inertia),
            Feature.ROTARY_INERTIA,
            ("beam", "rotary_inertia"),
        ),
        (bends and nonzero(beam.foundation), Feature.FOUNDATION, ("beam", "foundation")),
        (bends and nonzero(beam.added_mass), Feature.ADDED_MASS, ("beam", "added_mass")),
        (mechanisms(case), Feature.MECHANISM, ("attachments",)),
        (axial_key(case), Feature.AXIAL_LOAD, (axial_key(case) or "",)),
        (bends and beam.fibre_distance, Feature.STRESS, ("beam", "fibre_distance")),
        (case.stations is not None, Feature.STATIONS, ("stations",)),
        (case.normalise == "mass", Feature.MASS_NORMALISED, ("normalise",)),
    ]
    for index, item in enumerate(case.attachments):
        key = ("attachments", index)
        inertia = (bends and item.mass) or (twists and (item.polar_inertia or item.cg_offset))
        held = item.support or (bends and item.spring) or (twists and item.torsional_spring)
        asked += [
            (inertia, Feature.POINT_MASS, key),
            (bends and item.rotary_inertia, Feature.POINT_INERTIA, key),
            (bends and item.mount, Feature.MOUNT, key),
            (twists and item.mount and item.cg_offset, Feature.OFFSET_MOUNT, key),
            (held, Feature.SPRING, key),
            (bends and item.rotational_spring, Feature.ROTATIONAL_SPRING, key),
            (bends and item.overhang, Feature.OVERHANG, key),
            (AXIAL in case.motions and item.axial_spring, Feature.AXIAL, key),
            (bends and item.is_joint, Feature.JOINT, key),
            (
                item.x in case.couplings,
                Feature.SPAN_COUPLING if item.x else Feature.BASE_COUPLING,
                key,
            ),
        ]
    found: dict[Feature, Key] = {}
    for present, feature, where in asked:
        if present:
            found.setdefault(feature, where)
    return found


#: The keys of a beam and of its attachments that act only through each motion.
_KEYS = {
    DEFLECTION: "EI E I kGA rotary_inertia foundation fibre_distance overhang mount hinge "
    "joint_spring coupling_spring added_mass spring rotational_spring damper "
    "rotational_damper mount_damper",
    TWIST: "GJ G J polar_inertia cg_offset torsional_spring torsional_damper",
    EDGE: "EI_edge kGA_edge rotary_inertia_edge pretwist tension_offset spring_edge "
    "rotational_spring_edge damper_edge",
    AXIAL: "EA axial_spring axial_damper",
}


@cache
def _idle_names(motions: tuple[int, ...]) -> list[str]:
    names = [
        name for motion, keys in _KEYS.items() if motion not in motions for name in keys.split()
    ]
    return ["mass", "extra_mass", "cg_offset", *names] if motions == (TWIST,) else names


def idle_keys(case: Case) -> list[Key]:
    """Keys that are given but play no part in the motion being solved."""
    names = _idle_names(case.motions)
    idle: list[Key] = [("beam", name) for name in case.beam.given() if name in names]
    for index, item in enumerate(case.attachments):
        swings = case.twists and item.cg_offset
        used = ("mass", "cg_offset", "mount", "mount_damper") if swings else ()
        idle += [
            ("attachments", index, name)
            for name in names
            if getattr(item, name, None) and name not in used
        ]
    return idle


def used_profiles(case: Case) -> list[Profile]:
    """Those that bear on the motion being solved."""
    idle = _idle_names(case.motions)
    profiles = [profile for name, profile in case.beam.given().items() if name not in idle]
    for table in case.beam.matrices().values():
        profiles += [table.rows] if np.ptp(table.given, axis=0).any() else [table.entry(0, 0)]
    return [*profiles, case.axial_force] if case.axial_force else profiles


class RigidMotion(NamedTuple):
    """It is "translation", "twist", "rotation" about `pivot`, or any other "mechanism"."""

    kind: str
    pivot: float = 0.0


def rigid_motions(case: Case) -> list[RigidMotion]:
    if End.CLAMPED in (case.root, case.tip) and not case.joints:
        return []
    if AXIAL in case.motions:
        return [RigidMotion("mechanism")] * (whole_body_motions(case) + mechanisms(case))
    held = {
        motion: [r.x for r in case.restraints if r.motion == motion]
        for motion in ("deflection", "slope", "twist")
    }
    motions = []
    if case.bends and not nonzero(case.beam.foundation):
        points = held["deflection"]
        if not points:
            motions.append(RigidMotion("translation"))
        if len(points) < 2 and not held["slope"] and _turns_freely(case, points):
            motions.append(RigidMotion("rotation", *points))
    if case.twists and not held["twist"]:
        motions.append(RigidMotion("twist"))
    return motions + [RigidMotion("mechanism")] * mechanisms(case)


def _turns_freely(case: Case, pivots: list[float]) -> bool:
    """An axial load resists or drives any rotation, but that of a lag hinge on the spin axis."""
    spin = case.rotation
    if axial_key(case) == "rotation" and spin:
        return spin.plane == "lag" and pivots == [0.0] and spin.hub_radius == 0
    return axial_key(case) is None
