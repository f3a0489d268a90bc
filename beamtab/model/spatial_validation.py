"""The checks on what only a spatial or a curved beam has."""

import math
from collections.abc import Iterator

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import OPTIONAL_TERMS, Case
from beamtab.model.checks import check_number, check_word
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.features import nonzero
from beamtab.model.matrices import ROUNDING, fault_in, plainly_positive, skew, spread_of, sure_part

#: What each matrix of the section takes the place of.
_REPLACES = {
    "stiffness_matrix": ("EI", "E", "I", "EI_edge", "GJ", "G", "J", "kGA", "kGA_edge", "EA"),
    "mass_matrix": ("mass", "polar_inertia", "cg_offset", "rotary_inertia", "rotary_inertia_edge"),
}
_REPLACES["stiffness_matrix"] += ("tension_offset",)
_BODY_KEYS = {"offset": ("cg_offset", "overhang"), "inertia": ("rotary_inertia", "polar_inertia")}
_BLADE_KEYS = ("precone", "pitch", "coriolis")
_OF_NO_BODY = (
    "is not that of any body: it must start with the mass three times on its diagonal, and have "
    "mass × offset skew beside that. Check its order; put a fluid in added_mass."
)


def validate_spatial(case: Case) -> None:
    if case.axis:
        _check_curved(case)
    elif case.self_weight == "across":
        raise InputError(
            "weight across a straight beam gives it no tension, and so changes no frequency. "
            "Remove self_weight; for the sag, give the weight under `loads`.",
            "self_weight",
        )
    if case.motion != "spatial":
        _check_planar(case)
        return
    _check_section(case)
    for term in case.leave_out:
        check_word(term, ("leave_out",), OPTIONAL_TERMS)
    for index, item in enumerate(case.attachments):
        _check_body(item, ("attachments", index))
    if spin := case.rotation:
        check_number(spin.pitch, ("rotation", "pitch"))
        if not abs(spin.precone) < math.pi / 2:
            raise InputError(
                f"rotation.precone is {spin.precone:g} radians. For degrees, add `deg`.",
                "rotation",
                "precone",
            )


def _check_planar(case: Case) -> None:
    keys: list[Key] = [("beam", name) for name in case.beam.matrices()]
    keys += [("rotation", name) for name in _BLADE_KEYS if getattr(case.rotation, name, 0)]
    keys += [
        ("attachments", index, name)
        for index, item in enumerate(case.attachments)
        for name in (*_BODY_KEYS, *_REPLACES, "damping_matrix")
        if getattr(item, name) is not None
    ]
    if len(case.leave_out):
        keys.append(("leave_out",))
    if keys:
        raise InputError(f"{dotted(keys[0])} needs `motion: spatial`. Add that.", *keys[0])


def _check_curved(case: Case) -> None:
    assert case.axis
    if nonzero(case.axial_force):
        raise InputError(
            "axial_force is not modelled with a curved axis, whose tension comes from self_weight "
            "and rotation. Remove it; a load can be given as the weight of an attachment.",
            "axial_force",
        )
    spins = case.spin_speed != 0
    if case.motion != "spatial" and (case.motion != "bending" or case.axis.spatial or spins):
        raise InputError(
            "with a curved axis, anything but plain bending in its plane needs `motion: spatial`. "
            "Use that.",
            "rotation" if spins else "axis" if case.axis.spatial else "motion",
        )


def _check_section(case: Case) -> None:
    given = case.beam.given()
    for name, needs in (("kGA_edge", "kGA"), ("tension_offset", "EA")):
        if name in given and needs not in given and not case.beam.stiffness_matrix:
            raise InputError(f"beam.{name} goes with beam.{needs}. Add that.", "beam", name)
    for name, table in case.beam.matrices().items():
        if twice := [key for key in _REPLACES[name] if key in given]:
            raise InputError(f"beam.{name} already gives {twice[0]}. Keep one.", "beam", twice[0])
        for row, fault in _faults(table.given, definite=name == "stiffness_matrix"):
            x = table.fractions[row] * case.length
            raise InputError(f"beam.{name} at x = {x:g} {fault}", "beam", name)
    if "pretwist" in given and np.abs(given["pretwist"].samples[1]).max() > 4 * math.pi + 1e-9:
        raise InputError(
            "beam.pretwist is more than two turns, since it is in radians. For degrees, add "
            "`unit: deg`.",
            "beam",
            "pretwist",
        )


def _faults(matrices: Floats, definite: bool) -> Iterator[tuple[int, str]]:
    """Each with its row, in a table of stiffness (which is `definite`) or of mass."""
    for row in np.flatnonzero(~plainly_positive(matrices)).tolist():
        if fault := fault_in(matrices[row], definite):
            yield row, fault
    for row in [] if definite else np.flatnonzero(_of_no_body(matrices)).tolist():
        yield row, _OF_NO_BODY


def _of_no_body(matrices: Floats) -> np.ndarray:
    mass = matrices[:, :1, :1]
    moment = skew(matrices[:, [1, 2, 0], [5, 3, 4]])
    gyration = np.sqrt(mass * np.trace(matrices[:, 3:, 3:], axis1=1, axis2=2)[:, None, None])
    uneven = np.abs(matrices[:, :3, :3] - mass * np.eye(3)) > 10 * ROUNDING * mass
    not_skew = np.abs(matrices[:, 3:, :3] - moment) > 10 * ROUNDING * gyration
    return np.asarray((uneven | not_skew).any(axis=(1, 2)))


def _check_body(item: Attachment, key: Key) -> None:
    for name, others in _BODY_KEYS.items():
        if getattr(item, name) is not None and (twice := [k for k in others if getattr(item, k)]):
            raise InputError(f"{dotted(key)} has {name} and {twice[0]}. Keep one.", *key, name)
    for value in item.offset or ():
        check_number(value, (*key, "offset"))
    for name in ("stiffness_matrix", "damping_matrix"):
        for value in np.ravel(getattr(item, name) or ()).tolist():
            check_number(value, (*key, name))
    for name in ("inertia", *_REPLACES):
        if (given := getattr(item, name)) is None:
            continue
        matrix = sure_part(np.array(given)) if name == "stiffness_matrix" else np.array(given)
        if fault := fault_in(matrix, definite=False):
            raise InputError(f"{dotted(key)}.{name} {fault}", *key, name)
    if item.inertia:
        tensor = np.array(item.inertia)
        if np.linalg.eigvalsh(spread_of(tensor))[0] < -1e-3 * np.trace(tensor):
            raise InputError(
                f"{dotted(key)}.inertia is not that of any body: no principal moment can exceed "
                "the sum of the other two. Correct it, or give it as a mass_matrix.",
                *key,
                "inertia",
            )
