"""What a response reports: each motion that is solved, its force on a section, and its velocity."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from beamtab.model import units as u
from beamtab.model.case import Case
from beamtab.model.motions import MOTION_INDEX


class Family(NamedTuple):
    """The names of the fields that go with one motion."""

    motion: str
    force: str
    velocity: str


_FAMILIES = (
    Family("deflection", "moment", "velocity"),
    Family("twist", "torque", "twist_velocity"),
    Family("edge", "edge_moment", "edge_velocity"),
    Family("axial", "axial_force", "axial_velocity"),
)
UNITS = u.RESULT_UNITS | {
    "twist_velocity": u.OMEGA,
    "edge_velocity": u.VELOCITY,
    "axial_velocity": u.VELOCITY,
}
#: Times the span, a field in the first unit can be compared with one in the second.
_TIMES_SPAN = {u.ANGLE: u.LENGTH, u.OMEGA: u.VELOCITY, u.FORCE: u.MOMENT}
#: A field that is less than this share of the largest of its kind is that one's round-off.
STRAY = 1e-9


def families(case: Case) -> list[Family]:
    return [family for family in _FAMILIES if MOTION_INDEX[family.motion] in case.motions]


def field_names(case: Case) -> list[str]:
    """The motions, then the forces, then the velocities."""
    return [name for names in zip(*families(case), strict=True) for name in names]


def lever(name: str, case: Case) -> float:
    """What makes a field comparable with the others of its kind."""
    return case.length if UNITS[name] in _TIMES_SPAN else 1.0


def strays(case: Case, fields: Mapping[str, np.ndarray]) -> set[str]:
    """The fields that nothing excites, in a beam with several motions."""
    if len(families(case)) == 1:
        return set()
    kinds = {name: _TIMES_SPAN.get(UNITS[name], UNITS[name]) for name in fields}
    sizes = {
        name: np.nan_to_num(np.abs(values)).max(initial=0) * lever(name, case)
        for name, values in fields.items()
    }
    return {
        name
        for name, kind in kinds.items()
        if sizes[name] <= STRAY * max(sizes[other] for other in fields if kinds[other] == kind)
    }


def by_field(case: Case, outputs: np.ndarray, stations: int) -> dict[str, np.ndarray]:
    """Outputs that lie side by side along the last axis, in the order of `field_names`."""
    parts = np.split(outputs, outputs.shape[-1] // stations, axis=-1)
    return dict(zip(field_names(case), parts, strict=False))


def without_strays(case: Case, fields: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    still = strays(case, fields)
    return {name: 0 * values + 0.0 if name in still else values for name, values in fields.items()}
