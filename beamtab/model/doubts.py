"""What a case may well not have meant, though it can be solved as it stands."""

import math

import numpy as np

from beamtab.model.case import Case
from beamtab.model.ends import HOLDS, Hold
from beamtab.model.errors import Key, dotted
from beamtab.model.features import nonzero
from beamtab.model.motions import AXIAL, MOTION_INDEX

#: For each spring and damper: the motion that it resists, and the ends that leave that free.
_SPRINGS = {
    "spring": ("deflection", "free or sliding"),
    "rotational_spring": ("slope", "pinned or free"),
    "torsional_spring": ("twist", "free"),
    "spring_edge": ("edge", "free or sliding"),
    "rotational_spring_edge": ("edge_slope", "pinned or free"),
    "axial_spring": ("axial", "free"),
    "damper": ("deflection", "free or sliding"),
    "rotational_damper": ("slope", "pinned or free"),
    "damper_edge": ("edge", "free or sliding"),
    "axial_damper": ("axial", "free"),
    "torsional_damper": ("twist", "free"),
}


def doubts(case: Case) -> list[str]:
    found = _intervals_in_vain(case)
    if not case.surface:
        found = _springs_in_vain(case) + _spinning_shaft(case) + found
        found += _idle_in_space(case) + _holds_in_vain(case) + _no_tilting_inertia(case)
        found += _carried_by_the_root(case) + _arch_on_end(case) + _one_fibre(case)
    return [
        f"{place}: {text}" if (place := case.source.place(key)) else text for key, text in found
    ]


def _springs_in_vain(case: Case) -> list[tuple[Key, str]]:
    held = {(r.motion, r.x) for r in case.restraints if r.stiffness == math.inf}
    moved = {(ld.prescribed[0], ld.x) for ld in case.loads if ld.prescribed and ld.prescribed[1]}
    found: list[tuple[Key, str]] = []
    for index, item in enumerate(case.attachments):
        end = {0: "root", case.length: "tip"}.get(item.x)
        supported = any(other.support and other.x == item.x for other in case.attachments)
        for name, (motion, freeing) in _SPRINGS.items():
            if not getattr(item, name) or (motion, item.x) not in held:
                continue
            key = ("attachments", index, name)
            by_support = supported and motion != "slope"
            remedy = "remove the support" if by_support else f"make the {end} {freeing}"
            cause = f"the {motion} at x = {item.x:g} is already held"
            if (MOTION_INDEX[motion], item.x) in moved:
                cause = f"a load sets the {motion} at x = {item.x:g}, and moves the ground with it"
                remedy = "leave that motion free, and drive it with a force or a moment"
            found.append((key, f"{dotted(key)} does nothing, since {cause}. To use it, {remedy}."))
    return found


def _idle_in_space(case: Case) -> list[tuple[Key, str]]:
    """A stiffness or an inertia that is left out makes other keys idle."""
    beam = case.beam
    if case.motion != "spatial" or case.axis or beam.stiffness_matrix:
        return []
    found: list[tuple[Key, str]] = []
    held = {r.motion for r in case.restraints if r.stiffness == math.inf}
    rigid = {
        **dict.fromkeys(("axial_spring", "axial_damper"), ("EA", beam.EA)),
        **dict.fromkeys(("torsional_spring", "torsional_damper"), ("GJ", beam.torsional_stiffness)),
    }
    for index, item in enumerate(case.attachments):
        for name, (needed, stiffness) in rigid.items():
            if getattr(item, name) and not stiffness and _SPRINGS[name][0] in held:
                key = ("attachments", index, name)
                found.append(
                    (key, f"{dotted(key)} does nothing on a beam with no {needed}. Give it.")
                )
    turning = nonzero(beam.rotary_inertia) and not (beam.polar_inertia or beam.mass_matrix)
    turning = turning or bool(case.loads or case.total_polar_inertia)
    if beam.torsional_stiffness and not turning:
        found.append((("beam",), "there are no torsion modes, since nothing has polar_inertia."))
    return found


def _carried_by_the_root(case: Case) -> list[tuple[Key, str]]:
    """A straight beam has the same tension in space as in a plane, where nothing else holds it."""
    key = "self_weight" if case.self_weight else "rotation"
    if case.motion != "spatial" or case.axis or not (case.self_weight or case.hub_rotation):
        return []
    places = [r.x for r in case.restraints if r.x and r.motion == "axial"]
    places += [x for x, k in case.ground_matrices.items() if x and k[AXIAL, AXIAL]]
    if not (places and (case.self_weight or case.spin_speed)):
        return []
    text = (
        f"the root carries all the axial load of {key}, and what holds the beam along its axis at "
        f"x = {min(places):g} carries none. To share it, add that force as an axial_force"
    )
    as_axis = f", or give `axis: {{points: [[0, 0], [{case.length:g}, 0]]}}` in place of length."
    return [((key,), text + ("." if case.is_shaft else as_axis))]


def _arch_on_end(case: Case) -> list[tuple[Key, str]]:
    """One whose chord is along x, and that is far longer than its chord, is hardly a column."""
    if not (case.axis and case.axial_gravity and case.tip.held):
        return []
    root, tip = case.axis.places(np.array([0.0, 1.0]))
    span, *aside = np.abs(tip - root).tolist()
    if max(aside) > 0.1 * span or span > 0.999 * case.length:
        return []
    text = (
        f"self_weight: {case.self_weight} acts along x, from one end of this beam to the other. "
        "For an arch or a frame whose span is level, use `self_weight: across`."
    )
    return [(("self_weight",), text)]


def _one_fibre(case: Case) -> list[tuple[Key, str]]:
    if case.motion != "spatial" or not case.beam.fibre_distance:
        return []
    text = (
        "gives the stress of the flap moment alone, with no edge moment, axial force or pretwist. "
        "For the largest stress, give a section."
    )
    if case.outlined:
        text = "does nothing, since stress is the largest in the section. Remove it."
    return [(("beam", "fibre_distance"), f"beam.fibre_distance {text}")]


def _holds_in_vain(case: Case) -> list[tuple[Key, str]]:
    return [
        (("ends", name), f"the {name} holds {motion}, which motion: {case.motion} does not have.")
        for name, end in (("root", case.root), ("tip", case.tip))
        for motion in (end.motions if isinstance(end, Hold) else ())
        if MOTION_INDEX[HOLDS[motion]] not in case.motions
    ]


def _intervals_in_vain(case: Case) -> list[tuple[Key, str]]:
    if not case.intervals or case.stations is None or case.fitted:
        return []
    text = (
        f"intervals ({case.intervals:,}) does nothing, since `stations` lists the positions. "
        "To use it, remove the list, as with --set stations=null."
    )
    return [(("stations",), text)]


def _spinning_shaft(case: Case) -> list[tuple[Key, str]]:
    bearings = [r.x for r in case.restraints if r.motion == "deflection"]
    if not (case.hub_rotation and case.hub_rotation.speed and bearings):
        return []
    if bearings[-1] - bearings[0] < case.length / 2:
        return []
    text = (
        "rotation swings this beam about a hub like a blade, though it is held at both ends like a "
        "shaft. For a shaft that spins about its own axis, add `about: axis` to rotation."
    )
    return [(("rotation",), text)]


def _no_tilting_inertia(case: Case) -> list[tuple[Key, str]]:
    """Whatever has polar inertia has at least half as much about a diameter."""
    if not case.is_shaft:
        return []
    found: list[tuple[Key, str]] = []
    if case.beam.polar_inertia and not case.beam.rotary_inertia:
        text = (
            "the shaft has gyroscopic moments but no rotary inertia, which is of the same order. "
            "Give rotary_inertia, or `include: [rotary_inertia]` in its section."
        )
        found.append((("beam",), text))
    for index, item in enumerate(case.attachments):
        if item.rotary_inertia < 0.49 * item.polar_inertia:
            key = ("attachments", index)
            text = (
                "has less rotary_inertia than any disc, which has half its polar_inertia or more."
            )
            found.append((key, f"{dotted(key)} {text}"))
    return found
