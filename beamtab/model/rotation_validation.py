"""The checks on a blade's or a shaft's spin."""

import numpy as np

from beamtab.model.attachment import Attachment
from beamtab.model.beam import Rotation
from beamtab.model.case import Case
from beamtab.model.checks import check_number, check_word
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.features import nonzero
from beamtab.model.matrices import ROUNDING

_OF_A_BLADE = ("hub_radius", "plane", "precone", "pitch", "coriolis")


def validate_rotation(case: Case, spin: Rotation) -> None:
    check_number(spin.speed, ("rotation", "speed"))
    check_number(spin.hub_radius, ("rotation", "hub_radius"), "zero or more")
    check_word(spin.plane, ("rotation", "plane"), ["flap", "lag"])
    check_word(spin.about, ("rotation", "about"), ["hub", "axis"])
    if case.is_shaft:
        _check_shaft(case, spin)


def _check_shaft(case: Case, spin: Rotation) -> None:
    plain = Rotation(speed=0.0)
    for name in _OF_A_BLADE:
        if getattr(spin, name) != getattr(plain, name):
            raise InputError(
                f"rotation.{name} is for a blade, and this is a shaft. Remove it.", "rotation", name
            )
    if not case.bends:
        raise InputError(
            f"a shaft's spin acts on bending only, and motion is {case.motion}. "
            "Remove rotation or change motion.",
            "rotation",
        )
    uneven: list[Key] = [("axis",)] if case.axis else _uneven_sections(case)
    for index, item in enumerate(case.attachments):
        uneven += [("attachments", index, name) for name in _uneven_body(item)]
    if uneven:
        raise InputError(
            f"{dotted(uneven[0])} makes the shaft differ from one side to another, so as it turns "
            "it has no modes that stand still. Make it straight and round; only its bearings may "
            "differ by direction.",
            *uneven[0],
        )


def _uneven_sections(case: Case) -> list[Key]:
    beam = case.beam
    names = [name for name in ("cg_offset", "tension_offset") if nonzero(getattr(beam, name))]
    twins = {
        "EI_edge": beam.bending_stiffness,
        "kGA_edge": beam.kGA,
        "rotary_inertia_edge": beam.rotary_inertia,
    }
    for name, flap in twins.items():
        if edge := getattr(beam, name):
            s = np.concatenate([profile.samples[0] for profile in (edge, flap or edge)])
            if not np.allclose(edge(s), flap(s) if flap else 0, ROUNDING, 0):
                names.append(name)
    names += [name for name, table in beam.matrices().items() if not all(map(_round, table.given))]
    return [("beam", name) for name in names]


def _uneven_body(item: Attachment) -> list[str]:
    names = ["offset" if item.offset else "cg_offset"] if any(item.centre[1:]) else []
    if item.inertia and not _round(np.array(item.inertia)):
        names.append("inertia")
    return names


def _round(matrix: np.ndarray) -> bool:
    """Whether it is the same after a quarter of a turn about x."""
    turn = np.kron(np.eye(len(matrix) // 3), [[1, 0, 0], [0, 0, -1], [0, 1, 0]])
    sizes = np.sqrt(np.abs(np.diag(matrix)))
    change = np.abs(turn @ matrix @ turn.T - matrix)
    return bool((change <= ROUNDING * np.outer(sizes, sizes)).all())
