"""What a response reports: each motion that is solved, its rates, and its forces."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from beamtab.model import units as u
from beamtab.model.beam import STRESSING
from beamtab.model.case import Case
from beamtab.model.motions import MOTION_INDEX


class Family(NamedTuple):
    """The names of the fields that go with one motion."""

    motion: str
    force: str
    velocity: str
    acceleration: str
    shear: str | None = None


_FAMILIES = (
    Family("deflection", "moment", "velocity", "acceleration", "shear"),
    Family("twist", "torque", "twist_velocity", "twist_acceleration"),
    Family("edge", "edge_moment", "edge_velocity", "edge_acceleration", "edge_shear"),
    Family("axial", "axial_force", "axial_velocity", "axial_acceleration"),
)
#: The name of the reaction against each motion, and the diagram that it is a jump in.
REACTIONS = {
    "deflection": ("force", "shear"),
    "slope": ("moment", "moment"),
    "twist": ("torque", "torque"),
    "edge": ("edge_force", "edge_shear"),
    "edge_slope": ("edge_moment", "edge_moment"),
    "axial": ("axial_force", "axial_force"),
}
#: As a field, a reaction's name starts with this. Its places are the supports.
REACTION = "reaction_"
UNITS = u.RESULT_UNITS | {
    "twist_velocity": u.OMEGA,
    "twist_acceleration": u.OMEGA2,
    **dict.fromkeys(("edge_velocity", "axial_velocity"), u.VELOCITY),
    **dict.fromkeys(("acceleration", "edge_acceleration", "axial_acceleration"), u.ACCELERATION),
    **{REACTION + name: u.RESULT_UNITS[of] for name, of in REACTIONS.values()},
}
#: Times the span, a field in the first unit can be compared with one in the second.
_TIMES_SPAN = {u.ANGLE: u.LENGTH, u.OMEGA: u.VELOCITY, u.OMEGA2: u.ACCELERATION, u.FORCE: u.MOMENT}
#: A field that is less than this share of the largest of its kind is that one's round-off.
STRAY = 1e-9
#: High modes magnify that, so a motion that is round-off may have forces and rates of this share.
STRAY_FORCE = 1e-5


def families(case: Case) -> list[Family]:
    if case.plate:
        return [Family("deflection", "stress", "velocity", "acceleration")]
    return [family for family in _FAMILIES if MOTION_INDEX[family.motion] in case.motions]


def main_fields(case: Case) -> list[str]:
    """Each motion and its force. Modes are added until these have settled."""
    return [name for family in families(case) for name in (family.motion, family.force)]


def section_forces(case: Case) -> list[str]:
    return [name for f in families(case) for name in (f.force, f.shear) if name]


def reaction_fields(case: Case) -> dict[str, int]:
    """Each with the motion that it resists."""
    motions = {REACTION + name: MOTION_INDEX[motion] for motion, (name, _) in REACTIONS.items()}
    return {name: motion for name, motion in motions.items() if motion in case.motions}


def jumps_in(name: str) -> str:
    """The diagram that a reaction is a jump in. Any other field is its own."""
    return {REACTION + own: diagram for own, diagram in REACTIONS.values()}.get(name, name)


def is_reaction(name: str) -> bool:
    return name.startswith(REACTION)


def lever(name: str, case: Case) -> float:
    """What makes a field comparable with the others of its kind."""
    return case.length if UNITS[name] in _TIMES_SPAN else 1.0


def peak_of(values: np.ndarray) -> float:
    """The largest size among those that are bounded."""
    return float(np.fmax.reduce(np.abs(values), axis=None, initial=0.0))


def strays(case: Case, fields: Mapping[str, np.ndarray], share: float = STRAY) -> set[str]:
    """The fields that nothing excites, or hardly, in a beam with several motions."""
    peaks = {name: np.array(peak_of(values)) for name, values in fields.items()}
    return {name for name, still in where_stray(case, peaks, share).items() if still}


def where_stray(
    case: Case, peaks: Mapping[str, np.ndarray], share: float = STRAY
) -> dict[str, np.ndarray]:
    """Whether each field is one of the `strays`, given its peak at each frequency."""
    if len(families(case)) == 1:
        return {name: np.zeros(peak.shape, bool) for name, peak in peaks.items()}
    kinds = {name: _TIMES_SPAN.get(UNITS[name], UNITS[name]) for name in peaks}
    sizes = {name: np.abs(peak) * lever(name, case) for name, peak in peaks.items()}
    most = {n: np.max([sizes[k] for k in peaks if kinds[k] == kinds[n]], axis=0) for n in peaks}
    still = {name: sizes[name] <= share * most[name] for name in peaks}
    for family in (family for family in families(case) if family.motion in peaks):
        unmoved = sizes[family.motion] <= 10 * STRAY * most[family.motion]
        for name in (name for name in peaks if jumps_in(name) in family):
            still[name] |= unmoved & (sizes[name] <= STRAY_FORCE * most[name])
    stressing = STRESSING if case.outlined else ("moment",)
    if {"stress", *stressing} <= still.keys():
        still["stress"] |= np.all([still[name] for name in stressing], axis=0)
    return still


def without_strays(case: Case, fields: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    still = strays(case, fields)
    return {name: 0 * values + 0.0 if name in still else values for name, values in fields.items()}
