"""The checks that a case must pass, however it was made."""

import numpy as np

from beamtab.model import limits
from beamtab.model.attachment_validation import validate_attachments
from beamtab.model.case import FITTED, MOTIONS, SELF_WEIGHTS, Case
from beamtab.model.checks import check_count, check_number, check_position, check_word
from beamtab.model.ends import End
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.features import axial_key, has_spread_inertia, rigid_motions
from beamtab.model.mechanisms import moves_no_mass
from beamtab.model.plate_validation import validate_plate
from beamtab.model.profile import Profile
from beamtab.model.spatial_validation import validate_spatial
from beamtab.model.units import SYSTEMS

STIFFNESSES = ("EI", "E", "I", "GJ", "G", "J", "kGA", "EI_edge", "kGA_edge", "EA")
SIGNED = ("cg_offset", "tension_offset", "pretwist")


def validate(case: Case) -> None:
    with case.source.blamed():
        _check_options(case)
        if case.plate:
            validate_plate(case, case.plate)
            _check_damping(case)
            return
        if case.shell:
            from beamtab.model.shell_validation import validate_shell

            validate_shell(case, case.shell)
            return
        if case.rotation:
            from beamtab.model.rotation_validation import validate_rotation

            validate_rotation(case, case.rotation)
        validate_spatial(case)
        _check_beam(case)
        validate_attachments(case)
        _check_axial_loads(case)
        _check_loading(case)


def validate_inertia(case: Case) -> None:
    """What vibration needs besides, and a static load does not."""
    if case.surface:
        return
    with case.source.blamed():
        for name, needed, given in (
            ("mass", case.motion != "torsion", case.beam.own_mass),
            ("polar_inertia", case.motion in ("torsion", "coupled"), case.beam.polar_inertia),
        ):
            if needed and given is None:
                raise InputError(
                    f"beam has no {name}. Give it per unit length; 0 makes a weightless beam."
                    + _hints(case),
                    "beam",
                )
        _check_inertia(case)
        _check_rigid_motions(case)


def _hints(case: Case) -> str:
    """A missing property is often a column that the reader passed over."""
    return "".join(f" Note: {warning}" for warning in case.source.warnings)


def check_profile(profile: Profile, key: Key, case: Case, signed: bool = False) -> None:
    s, values = profile.samples
    if values.min() > 0 and (largest := float(values.max())) < np.inf:
        check_number(largest, key)
        return
    faults = [(~np.isfinite(values), "It must be a finite number all along the beam.")]
    if key[-1] in STIFFNESSES:
        faults.append((values < 0, "A stiffness must be positive."))
        faults.append(
            (
                (values == 0) & ~np.isin(s, _bare_ends(case)),
                "A stiffness must be positive, except at a free end that carries nothing.",
            )
        )
    elif not signed:
        faults.append((values < 0, "It cannot be negative."))
    for wrong, remedy in faults:
        if wrong.any():
            at = np.flatnonzero(wrong)[np.argmin(s[wrong])]
            raise InputError(
                f"{dotted(key)} is {values[at]:g} at x = {s[at] * case.length:g}. {remedy}", *key
            )
    check_number(float(np.abs(values).max()), key)


def _bare_ends(case: Case) -> list[float]:
    """The fractions at which the beam may taper to a point."""
    loaded = {item.x / case.length for item in case.attachments}
    loaded |= {load.x / case.length for load in case.loads if not load.distributed}
    ends = ((0.0, case.root), (1.0, case.tip))
    return [s for s, end in ends if end is End.FREE and s not in loaded]


def _check_options(case: Case) -> None:
    check_number(case.length, ("length",), "positive")
    check_word(case.motion, ("motion",), MOTIONS)
    check_word(case.units, ("units",), SYSTEMS)
    check_count(case.modes, ("modes",), limits.MODES)
    check_count(case.intervals, ("intervals",), limits.INTERVALS)
    check_count(case.iterations, ("iterations",), limits.ITERATIONS)
    if len(case.attachments) > limits.ATTACHMENTS:
        raise InputError(
            f"there are {len(case.attachments)} attachments; the limit is {limits.ATTACHMENTS}. "
            "Spread some as distributed mass or a foundation.",
            "attachments",
        )
    check_word(case.normalise, ("normalise",), ["tip", "mass"])
    if isinstance(case.stations, str):
        check_word(case.stations, ("stations",), [FITTED])
    elif case.stations is not None:
        if (
            not 0 < len(case.stations) <= limits.INTERVALS + 1
            or (np.diff(case.stations) <= 0).any()
        ):
            raise InputError(
                f"stations must list from 1 to {limits.INTERVALS + 1:,} positions, root first.",
                "stations",
            )
        for x in (case.stations[0], case.stations[-1]):
            check_position(x, ("stations",), case.length)
    if case.zero_slope is not None:
        check_position(case.zero_slope, ("zero_slope",), case.length)
    for number, shape in case.start.items():
        key = ("start", str(number))
        if len(shape) < 2 or not any(shape):
            raise InputError(f"{dotted(key)} has no shape. List a value at each station.", *key)
        check_number(float(np.abs(shape).max()), key)
    for number, guesses in case.assumed_omega2.items():
        for guess in guesses:
            if guess is not None:
                check_number(guess, ("assumed_omega2", str(number)), "positive")


def _check_beam(case: Case) -> None:
    given = case.beam.given()
    for name, profile in given.items():
        check_profile(profile, ("beam", name), case, signed=name in SIGNED)
    if "fibre_distance" in given and "I" not in given:
        raise InputError(
            "stress needs the second moment of area. Give E and I in place of EI.",
            "beam",
            "fibre_distance",
        )
    if case.motion == "axial" and "EA" not in given:
        raise InputError(f"motion is axial, but beam has no EA. Give it.{_hints(case)}", "beam")
    half_given = "G" in given or "J" in given
    twisted = case.twists and (case.motion != "spatial" or half_given)
    for needed, stiffness in (
        (case.bends and not case.beam.stiffness_matrix, "EI"),
        (twisted, "GJ"),
    ):
        modulus, section = stiffness[0], stiffness[1]
        if stiffness in given and (modulus in given or section in given):
            raise InputError(
                f"beam has {stiffness} and also {modulus} or {section}. "
                f"Give {stiffness}, or both {modulus} and {section}.",
                "beam",
                stiffness,
            )
        if needed and stiffness not in given and not (modulus in given and section in given):
            raise InputError(
                f"motion is {case.motion}, but beam has no stiffness for it. "
                f"Give {stiffness}, or both {modulus} and {section}.{_hints(case)}",
                "beam",
            )


def _check_inertia(case: Case) -> None:
    beam = case.beam
    carried = (
        (case.motion != "torsion" and item.mass)
        or (case.bends and (item.rotary_inertia or item.inertia or item.mass_matrix))
        or (case.twists and (item.polar_inertia or item.mass * item.cg_offset))
        for item in case.attachments
    )
    if not has_spread_inertia(case) and not any(carried):
        name = "mass" if case.motion != "torsion" else "polar_inertia"
        raise InputError(
            f"nothing has any {name}, so nothing vibrates. Give it to the beam or attach some.",
            "beam",
            name,
        )
    if case.bends and case.twists and beam.cg_offset and beam.own_mass and beam.polar_inertia:
        profiles = beam.cg_offset, beam.own_mass, beam.polar_inertia
        s = np.concatenate([profile.samples[0] for profile in profiles])
        least = beam.own_mass(s) * beam.cg_offset(s) ** 2
        short = np.flatnonzero(beam.polar_inertia(s) < least * (1 - 1e-9))
        if len(short):
            raise InputError(
                f"beam.polar_inertia is less than mass × cg_offset² = {least[short[0]]:g} at x = "
                f"{s[short[0]] * case.length:g}. Give it about the elastic axis, not the c.g.",
                "beam",
                "polar_inertia",
            )


def _check_axial_loads(case: Case) -> None:
    if case.g is not None:
        check_number(case.g, ("g",), "positive")
    if case.axial_force:
        check_profile(case.axial_force, ("axial_force",), case, signed=True)
    check_word(case.self_weight, ("self_weight",), SELF_WEIGHTS)
    if case.self_weight and not case.gravity:
        raise InputError("self_weight needs gravity. Give `g`, or name the `units`.", "self_weight")
    if (key := axial_key(case)) and not case.bends:
        raise InputError(
            f"{key} acts on bending only, and motion is {case.motion}. Remove it or change motion.",
            key,
        )


def _check_rigid_motions(case: Case) -> None:
    """A motion with neither stiffness nor inertia has no frequency at all."""
    if rigid_motions(case) and moves_no_mass(case):
        remedy = "add mass or polar_inertia" if case.twists else "add mass"
        raise InputError(
            f"the beam can move as a rigid body without moving any mass. Support it, or {remedy}.",
            "ends",
        )


def _check_loading(case: Case) -> None:
    for index, load in enumerate(case.loads):
        check_position(load.x, ("loads", index, "x"), case.length)
        for name in ("force", "moment", "displacement", "rotation", "unbalance", "phase"):
            check_number(getattr(load, name) or 0.0, ("loads", index, name))
        if load.distributed:
            check_profile(load.distributed, ("loads", index, "distributed"), case, signed=True)
    _check_damping(case)
    if case.damping.viscous:
        check_profile(case.damping.viscous, ("damping", "viscous"), case)
    for name, profile in case.initial.given().items():
        check_profile(profile, ("initial", name), case, signed=True)


def _check_damping(case: Case) -> None:
    check_number(case.damping.loss_factor, ("damping", "loss_factor"), "zero or more")
    if not case.damping.ratios:
        raise InputError("damping.ratio is empty. Give one, or one a mode.", "damping", "ratio")
    for ratio in case.damping.ratios:
        check_number(ratio, ("damping", "ratio"), "zero or more")
