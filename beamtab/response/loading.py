"""A case made ready for its loads."""

import math
from dataclasses import replace

from beamtab.methods.registry import method_for
from beamtab.model import limits
from beamtab.model.bays import with_listed_stations
from beamtab.model.case import Case
from beamtab.model.doubts import doubts
from beamtab.model.ends import End, Hold, as_end
from beamtab.model.errors import InputError
from beamtab.model.loads import Load
from beamtab.model.sizes import FEWER_SAMPLES, check_destination, check_product
from beamtab.model.validation import validate

DYNAMIC_METHODS = ("converged", "differences", "lumped")


def prepared(case: Case, methods: tuple[str, ...], command: str) -> Case:
    """With its method chosen, each displaced end held, and each displaced spring as a force."""
    validate(case)
    if case.plate or case.axis:
        raise InputError(
            f"{command} is for straight beams. Use solve.", "plate" if case.plate else "axis"
        )
    if case.motion not in ("bending", "coupled"):
        raise InputError(f"loads bend the beam, and motion is {case.motion}. Change it.", "motion")
    if case.method not in (None, *methods):
        raise InputError(
            f"{command} has no method {case.method}. Use --method {' or '.join(methods)}.", "method"
        )
    moved = {load.end for load in case.loads}
    case = replace(
        case,
        method=case.method or "converged",
        root=_held(case.root) if "root" in moved else case.root,
        tip=_held(case.tip) if "tip" in moved else case.tip,
        normalise="tip",
    )
    if method_for(case).continuous:
        case = with_listed_stations(case, [load.x for load in case.loads])
    return replace(
        case, loads=[_through_ground(case, load, i) for i, load in enumerate(case.loads)]
    )


def _held(end: End | Hold) -> End | Hold:
    if isinstance(end, Hold):
        return as_end({"hold": [*end.motions, "flap"]})
    return end if end.holds_deflection else End.CLAMPED if end.holds_slope else End.PINNED


def _through_ground(case: Case, load: Load, index: int) -> Load:
    """Such a force keeps a displacement of 0, to show that it is a motion of the ground."""
    if load.displacement is None:
        return load
    if load.history.impulse:
        raise InputError(
            "a displacement cannot be an impulse. Give it another history.", "loads", index
        )
    for restraint in case.restraints:
        if restraint.motion == "deflection" and restraint.x == load.x:
            if restraint.stiffness == math.inf:
                return load
            force = restraint.stiffness * load.displacement
            moment = case.couplings.get(load.x, 0.0) * load.displacement
            return replace(load, force=force, moment=moment, displacement=0.0)
    raise InputError(
        f"there is no support or spring at x = {load.x:g} to displace. Add one, or use `end`.",
        "loads",
        index,
    )


def unused(case: Case, command: str, **keys: object) -> list[str]:
    """A warning for those of the keys that are given, since the command has no use for them."""
    names = [name for name, given in keys.items() if given]
    notes = [f"not used by {command}: {', '.join(names)}."] if names else []
    return [*case.source.warnings, *doubts(case), *notes]


def check_size(samples: float, stations: int, remedy: str) -> None:
    sizes = {"samples": samples, "stations": stations}
    check_product("hold", sizes, limits.SAMPLES, f"{remedy}, or use fewer stations.")
    check_destination(sizes | {"quantities or more": 3}, FEWER_SAMPLES, ".xlsx")
