"""The checks on what a load acts along."""

from beamtab.model.case import Case
from beamtab.model.checks import check_word
from beamtab.model.errors import InputError
from beamtab.model.loads import LOAD_MOTIONS, Load
from beamtab.model.motions import AXIAL, DEFLECTION, TWIST

_SOLVED_BY = {DEFLECTION: "bending", TWIST: "torsion, coupled", AXIAL: "axial"}


def check_directions(case: Case) -> None:
    """Only a response needs this: the modes of any motion can be found, whatever the loads."""
    for index, load in enumerate(case.loads):
        check_word(load.direction, ("loads", index, "direction"), LOAD_MOTIONS)
        if load.unbalance is not None and not case.is_shaft:
            raise InputError(
                "an unbalance turns with a shaft. Add `rotation: {about: axis, speed: ...}`.",
                "loads",
                index,
            )
        for motion in _loaded_motions(load):
            if motion not in case.motions:
                raise InputError(_unsolved(case, load, motion), "loads", index)


def _loaded_motions(load: Load) -> list[int]:
    if load.prescribed:
        return [load.prescribed[0]]
    if load.direction == "axial" and load.moment:
        return [AXIAL, TWIST] if load.force else [TWIST]
    return [load.motion]


def _unsolved(case: Case, load: Load, motion: int) -> str:
    if load.rotation is not None and motion != TWIST:
        motion = load.motion
    what = "twists the beam" if motion == TWIST else f"acts along {load.direction}"
    planar = f"{_SOLVED_BY[motion]} or " if motion in _SOLVED_BY and not case.axis else ""
    other = "give a `torque`" if case.motion == "torsion" else "change the load's `direction`"
    if load.rotation is not None and case.motion == "torsion":
        other = "give it `direction: axial`, for a twist"
    if motion == TWIST:
        other = "leave the load out"
    return (
        f"this load {what}, which motion: {case.motion} does not solve. "
        f"Use motion: {planar}spatial, or {other}."
    )
