"""The checks that what is fixed to a beam must pass."""

from dataclasses import fields
from numbers import Real

from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.checks import check_number, check_position, check_word
from beamtab.model.errors import InputError, Key, dotted

#: A joint must be this share of the span from an end and from any other joint.
SHORTEST_LINK = 1e-9


def validate_attachments(case: Case) -> None:
    joints = [0.0, case.length]
    for index, item in enumerate(case.attachments):
        key = ("attachments", index)
        _check_attachment(case, item, key)
        _check_coupling(item, key)
        if item.is_joint:
            _check_joint(case, item, key, joints)
            joints.append(item.x)


def _check_attachment(case: Case, item: Attachment, key: Key) -> None:
    check_position(item.x, (*key, "x"), case.length)
    if item.y is not None:
        raise InputError("y is for a plate. On a beam, give x alone.", *key, "y")
    check_word(item.support, (*key, "support"), ["pinned"])
    signs = {"cg_offset": "", "overhang": "", "coupling_spring": "", "mount": "positive"}
    for field in fields(item):
        value = getattr(item, field.name)
        if field.name != "x" and isinstance(value, Real):
            check_number(float(value), (*key, field.name), signs.get(field.name, "zero or more"))
    if item.overhang and (item.x not in (0, case.length) or item.mount):
        raise InputError(
            f"overhang is for a mass fixed rigidly to an end. Put it at x = 0 or {case.length:g}, "
            "with no mount.",
            *key,
            "overhang",
        )
    if item.mount_damper and not (item.mount and item.mass):
        raise InputError(
            "mount_damper acts across the mount of a mass. Give this attachment a mass and a "
            "mount; for a damper to ground, use `damper`.",
            *key,
            "mount_damper",
        )
    least = item.offset_polar_inertia
    if 0 < item.polar_inertia < least * (1 - 1e-9):
        raise InputError(
            f"{dotted(key)}.polar_inertia is about the elastic axis, so it cannot be less than "
            f"mass × cg_offset² = {least:g}. Add that to the inertia about the mass's own centre.",
            *key,
            "polar_inertia",
        )


def _check_coupling(item: Attachment, key: Key) -> None:
    most = (item.spring * item.rotational_spring) ** 0.5
    if item.coupling_spring and abs(item.coupling_spring) >= most:
        raise InputError(
            f"{dotted(key)}.coupling_spring must be less in size than "
            f"√(spring × rotational_spring) = {most:g}, or the base would give way. "
            "Give all three in this attachment.",
            *key,
            "coupling_spring",
        )


def _check_joint(case: Case, item: Attachment, key: Key, others: list[float]) -> None:
    nearest = min(others, key=lambda x: abs(x - item.x))
    if abs(nearest - item.x) > SHORTEST_LINK * case.length:
        return
    if nearest in (0, case.length):
        raise InputError(
            "a hinge or a joint_spring joins two lengths of beam, and this is at an end. "
            "Make that end pinned, and give it any rotational_spring.",
            *key,
        )
    raise InputError(f"there are two joints at x = {item.x:g}. Keep one.", *key)
