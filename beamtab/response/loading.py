"""A case made ready for its loads."""

import cmath
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from beamtab.methods.registry import method_for
from beamtab.methods.solve import steady_warnings
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.bays import with_listed_stations
from beamtab.model.case import DEFAULT_MODES, Case, Restraint
from beamtab.model.doubts import doubts
from beamtab.model.ends import END_HOLDING, HOLDS, End, Hold, as_end
from beamtab.model.errors import InputError
from beamtab.model.load_validation import check_directions
from beamtab.model.loads import History, Load
from beamtab.model.motions import DIRECTIONS, MOTION_INDEX
from beamtab.model.plate_validation import check_response
from beamtab.model.sizes import FEWER_SAMPLES, check_destination, check_product
from beamtab.model.validation import validate
from beamtab.response.fields import families, is_reaction

DYNAMIC_METHODS = ("converged", "differences", "lumped")


@dataclass(frozen=True, kw_only=True, eq=False)
class Applied(Load):
    """A load as it is solved. The push of a displaced spring has a displacement of 0."""

    #: The motion in which the ground at `x` moves, and how far.
    ground: tuple[int, float] | None = None
    #: If it is of an unbalance in steady vibration, it is multiplied by this and by ω².
    phasor: complex | None = None

    @property
    def settles(self) -> bool:
        """Whether it moves a rigid support."""
        return bool(self.prescribed and self.prescribed[1])


def applied_loads(case: Case) -> list[Applied]:
    """Of a case that has been `prepared`."""
    return [load for load in case.loads if isinstance(load, Applied)]


def prepared(case: Case, methods: tuple[str, ...], command: str) -> Case:
    """With its method chosen, each displaced end held, and its loads as they are applied."""
    validate(case)
    if case.plate:
        check_response(case, case.plate, command)
        return replace(case, method="converged", loads=[Applied(**vars(ld)) for ld in case.loads])
    if case.surface:
        raise InputError(
            f"{command} is for plates, and for curved and straight beams. Use solve.", case.surface
        )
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
    loads = []
    for index, load in enumerate(case.loads):
        if load.unbalance is not None:
            loads += _turning(case, load, index, command)
        elif load.prescribed:
            loads += _through_ground(case, load, index, *load.prescribed)
        else:
            loads.append(Applied(**vars(load)))
    return replace(case, loads=loads)


def _held(case: Case, name: str) -> End | Hold:
    """That end, held also in each motion in which it is moved."""
    end = case.root if name == "root" else case.tip
    held = [motion for motion in HOLDS if HOLDS[motion] in end.held]
    motions = [load.prescribed[0] for load in case.loads if load.end == name and load.prescribed]
    moved = [motion for motion in HOLDS if MOTION_INDEX[HOLDS[motion]] in motions]
    if set(moved) <= set(held):
        return end
    planar = case.motion in ("bending", "coupled") and not case.axis and "twist" not in moved
    if isinstance(end, Hold) or not planar:
        return as_end({"hold": held + moved})
    return END_HOLDING["flap" in held + moved, "flap_slope" in held + moved]


def _through_ground(
    case: Case, load: Load, index: int, motion: int, amount: float
) -> list[Applied]:
    """A support is moved, and a spring pushes."""
    verb = "displace" if load.rotation is None else "turn"
    if load.history.impulse:
        raise InputError(
            f"a {'displacement' if load.rotation is None else 'rotation'} cannot be an impulse. "
            "Give it another history.",
            "loads",
            index,
        )
    stiffness = case.ground_matrices.get(load.x, np.zeros((6, 6)))[motion].copy()
    here = [r for r in case.restraints if (r.x, MOTION_INDEX[r.motion]) == (load.x, motion)]
    rigid = any(restraint.stiffness == math.inf for restraint in here)
    stiffness[motion] += 0.0 if rigid else sum(restraint.stiffness for restraint in here)
    damped = any(i.x == load.x and i.ground_damping[:, motion].any() for i in case.attachments)
    if not (rigid or stiffness[motion] or damped):
        along = "" if load.direction == "flap" else f" in direction {load.direction}"
        raise InputError(
            f"there is no support or spring at x = {load.x:g} to {verb}{along}. "
            "Add one, or use `end`.",
            "loads",
            index,
        )
    pushes, still = (stiffness * amount).tolist(), Applied(x=load.x, history=load.history)
    parts = [replace(still, direction=direction, displacement=0.0) for direction in DIRECTIONS]
    springs = [
        replace(part, force=pushes[part.motion], moment=pushes[part.turning])
        for part in parts
        if any(stiffness[m] and m in case.motions for m in (part.motion, part.turning))
    ]
    first, *rest = [Applied(**vars(load)), *springs] if rigid else springs or parts[:1]
    return [replace(first, ground=(motion, amount)), *rest]


def _turning(case: Case, load: Load, index: int, command: str) -> list[Applied]:
    """An unbalance, as a force along flap and one along edge. Spin turns edge towards flap."""
    assert case.rotation and load.unbalance is not None
    speed, history = case.rotation.speed, load.history
    if command == "static" or (command == "transient" and (history.impulse or not speed)):
        raise InputError(
            "an unbalance pushes for as long as its shaft turns. Use harmonic; or transient, with "
            "a speed, and a history that is not an impulse.",
            "loads",
            index,
        )
    parts = []
    for direction, ahead in (("flap", 0.0), ("edge", math.pi / 2)):
        part = Applied(x=load.x, force=load.unbalance, direction=direction)
        angle = load.phase + ahead
        if command == "harmonic":
            parts.append(replace(part, phasor=cmath.rect(1, -angle if speed < 0 else angle)))
        else:
            waving = _waving(history, speed, angle)
            parts.append(replace(part, force=part.force * speed**2, history=waving))
    return parts


def _waving(history: History, speed: float, angle: float) -> History:
    def formula(t: Floats) -> Floats:
        wave = np.cos(speed * t + angle)
        if history.table:
            return np.asarray(wave * np.interp(t, *history.table, left=0.0))
        return wave * history.formula(t) if history.formula else wave

    return History(formula=formula)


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
    return [*case.source.warnings, *doubts(case), *steady_warnings(case, DEFAULT_MODES), *notes]


def check_size(case: Case, samples: float, remedy: str) -> None:
    sizes = {"samples": samples, "stations": len(case.output_stations)}
    if case.plate:
        sizes |= {"stations": len(case.plate.stations) or limits.PLATE_STATIONS, "stresses": 3}
    # Coupled runs up to the limit were once allowed, and must stay so.
    if case.axis or case.motion == "spatial":
        sizes["motions"] = len(families(case))
    check_product("hold", sizes, limits.SAMPLES, f"{remedy}, or use fewer stations.")
    check_destination(sizes | {"quantities or more": 3}, FEWER_SAMPLES, ".xlsx")


def fields_in_full(
    names: Collection[str], samples: int, supports: int
) -> tuple[list[str], list[str]]:
    """Those that there is room for at every sample; and a warning, if that is not all."""
    numbers = samples * supports * sum(map(is_reaction, names))
    if numbers <= limits.REACTION_NUMBERS:
        return list(names), []
    return [name for name in names if not is_reaction(name)], [
        f"only the largest reactions are given: in full they are {numbers:,} numbers, and the "
        f"limit is {limits.REACTION_NUMBERS:,}. Use fewer times or frequencies."
    ]
