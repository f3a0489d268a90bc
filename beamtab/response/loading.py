"""A case made ready for its loads."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from beamtab.methods.registry import method_for
from beamtab.model import limits
from beamtab.model.bays import with_listed_stations
from beamtab.model.case import Case, Restraint
from beamtab.model.doubts import doubts
from beamtab.model.ends import HOLDS, End, Hold, as_end
from beamtab.model.errors import InputError
from beamtab.model.load_validation import check_directions
from beamtab.model.loads import Load
from beamtab.model.motions import DIRECTIONS, MOTION_INDEX
from beamtab.model.sizes import FEWER_SAMPLES, check_destination, check_product
from beamtab.model.validation import validate
from beamtab.response.fields import families

DYNAMIC_METHODS = ("converged", "differences", "lumped")


def prepared(case: Case, methods: tuple[str, ...], command: str) -> Case:
    """With its method chosen, each displaced end held, and each displaced spring as a force."""
    validate(case)
    if case.surface:
        raise InputError(f"{command} is for curved and straight beams. Use solve.", case.surface)
    check_directions(case)
    if case.method not in (None, "converged") and (case.axis or case.motion != "bending"):
        raise InputError(
            f"{command} by {case.method} is for the bending of a straight beam. "
            "Use --method converged.",
            "method",
        )
    if case.method not in (None, *methods):
        raise InputError(
            f"{command} has no method {case.method}. Use --method {' or '.join(methods)}.", "method"
        )
    case = replace(
        case,
        method=case.method or "converged",
        root=_held(case, "root"),
        tip=_held(case, "tip"),
        normalise="tip",
    )
    if method_for(case).continuous:
        case = with_listed_stations(case, [load.x for load in case.loads])
    loads = [part for i, load in enumerate(case.loads) for part in _through_ground(case, load, i)]
    return replace(case, loads=loads)


def _held(case: Case, name: str) -> End | Hold:
    """That end, held also in each direction in which it is displaced."""
    end = case.root if name == "root" else case.tip
    held = [motion for motion in HOLDS if HOLDS[motion] in end.held]
    moved = [load.direction for load in case.loads if load.end == name]
    if set(moved) <= set(held):
        return end
    if isinstance(end, Hold) or case.axis or case.motion not in ("bending", "coupled"):
        return as_end({"hold": held + moved})
    return End.CLAMPED if end.holds_slope else End.PINNED


def _through_ground(case: Case, load: Load, index: int) -> list[Load]:
    """Such forces keep a displacement of 0, to show that they are a motion of the ground."""
    if load.displacement is None:
        return [load]
    if load.history.impulse:
        raise InputError(
            "a displacement cannot be an impulse. Give it another history.", "loads", index
        )
    stiffness = case.ground_matrices.get(load.x, np.zeros((6, 6)))[load.motion].copy()
    for restraint in case.restraints:
        if (restraint.x, MOTION_INDEX[restraint.motion]) == (load.x, load.motion):
            stiffness[load.motion] += restraint.stiffness
    if stiffness[load.motion] == math.inf:
        return [load]
    if not stiffness[load.motion]:
        along = "" if load.direction == "flap" else f" in direction {load.direction}"
        raise InputError(
            f"there is no support or spring at x = {load.x:g} to displace{along}. "
            "Add one, or use `end`.",
            "loads",
            index,
        )
    pushes = (stiffness * load.displacement).tolist()
    parts = [replace(load, direction=direction, displacement=0.0) for direction in DIRECTIONS]
    return [
        replace(part, force=pushes[part.motion], moment=pushes[part.turning])
        for part in parts
        if stiffness[[part.motion, part.turning]].any()
    ]


def sharing_doubts(repeated: Sequence[Restraint], fields: Mapping[str, np.ndarray]) -> list[str]:
    """Statics alone cannot share a load between two supports that a rigid length joins."""
    motions = {support.motion for support in repeated}
    return [
        f"the beam has no {key}, so how its supports share the {name.replace('_', ' ')} is "
        f"unknown: the one nearest the root is given it all. Give {key}."
        for motion, name, key in (("axial", "axial_force", "EA"), ("twist", "torque", "GJ"))
        if motion in motions and np.nan_to_num(fields[name]).any()
    ]


def unused(case: Case, command: str, **keys: object) -> list[str]:
    """A warning for those of the keys that are given, since the command has no use for them."""
    names = [name for name, given in keys.items() if given]
    notes = [f"not used by {command}: {', '.join(names)}."] if names else []
    return [*case.source.warnings, *doubts(case), *notes]


def check_size(case: Case, samples: float, remedy: str) -> None:
    sizes = {"samples": samples, "stations": len(case.output_stations)}
    # Coupled runs up to the limit were once allowed, and must stay so.
    if case.axis or case.motion == "spatial":
        sizes["motions"] = len(families(case))
    check_product("hold", sizes, limits.SAMPLES, f"{remedy}, or use fewer stations.")
    check_destination(sizes | {"quantities or more": 3}, FEWER_SAMPLES, ".xlsx")
