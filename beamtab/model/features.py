"""What a case asks of a method, what it gives in vain, and how it can move without strain."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from beamtab.model.case import Case
from beamtab.model.ends import End
from beamtab.model.errors import Key
from beamtab.model.mechanisms import mechanisms
from beamtab.model.profile import Profile


class Feature(Enum):
    BENDING = "bending"
    TORSION = "torsion"
    COUPLED = "coupled bending and torsion"
    PLATE = "a plate"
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
    AXIAL = "axial force, self-weight or rotation"


def nonzero(profile: Profile | None) -> bool:
    return profile is not None and bool(profile.constant or profile.samples[1].any())


def has_spread_inertia(case: Case) -> bool:
    """If so, there is no end to its modes."""
    beam = case.beam
    in_bending = case.bends and (
        case.plate is not None or nonzero(beam.lateral_mass) or nonzero(beam.rotary_inertia)
    )
    return in_bending or (case.twists and nonzero(beam.polar_inertia))


def axial_key(case: Case) -> str | None:
    """The first key, if any, that puts the beam in tension or compression."""
    loads = {
        "axial_force": nonzero(case.axial_force),
        "self_weight": case.self_weight,
        "rotation": case.rotation and case.rotation.speed,
    }
    return next((key for key, given in loads.items() if given), None)


def features(case: Case) -> dict[Feature, Key]:
    """Each feature of the case, with the key that brings it in."""
    beam, bends, twists = case.beam, case.bends, case.twists
    if case.plate:
        return {Feature.PLATE: ("plate",)}
    stiffness = beam.bending_stiffness if bends else None
    asked: list[tuple[object, Feature, Key]] = [
        (True, Feature[case.motion.upper()], ("motion",)),
        (case.axis, Feature.CURVED, ("axis",)),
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
        (axial_key(case), Feature.AXIAL, (axial_key(case) or "",)),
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


_BENDING_KEYS = (
    "EI",
    "E",
    "I",
    "kGA",
    "rotary_inertia",
    "foundation",
    "fibre_distance",
    "overhang",
    "mount",
    "hinge",
    "joint_spring",
    "coupling_spring",
    "extra_mass",
    "added_mass",
)
_IDLE = {
    "bending": ("GJ", "G", "J", "polar_inertia", "cg_offset", "torsional_spring"),
    "torsion": (*_BENDING_KEYS, "mass", "cg_offset", "spring", "rotational_spring"),
    "coupled": (),
}


def idle_keys(case: Case) -> list[Key]:
    """Keys that are given but play no part in the motion being solved."""
    names = _IDLE[case.motion]
    idle: list[Key] = [("beam", name) for name in case.beam.given() if name in names]
    for index, item in enumerate(case.attachments):
        swings = case.twists and item.cg_offset
        used = ("mass", "cg_offset", "mount") if swings else ()
        idle += [
            ("attachments", index, name)
            for name in names
            if getattr(item, name, None) and name not in used
        ]
    return idle


def used_profiles(case: Case) -> list[Profile]:
    """Those that bear on the motion being solved."""
    idle = _IDLE[case.motion]
    profiles = [profile for name, profile in case.beam.given().items() if name not in idle]
    return [*profiles, case.axial_force] if case.axial_force else profiles


class RigidMotion(NamedTuple):
    """At zero frequency: "translation", "twist", "mechanism", or "rotation" about `pivot`."""

    kind: str
    pivot: float = 0.0


def rigid_motions(case: Case) -> list[RigidMotion]:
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
