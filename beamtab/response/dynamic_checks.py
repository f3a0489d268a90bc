"""What a method cannot follow, or what has no meaning in the motion being solved."""

import numpy as np

from beamtab.model.case import Case
from beamtab.model.errors import InputError, Key
from beamtab.model.features import nonzero
from beamtab.model.validation import validate_inertia


def check_dynamics(case: Case) -> None:
    if case.damping.viscous and case.motion == "torsion":
        raise InputError(
            "viscous damping is a force, and does not resist twist. Use a damping ratio.",
            "damping",
            "viscous",
        )
    _check_shaken_supports(case)
    _check_lossy_springs(case)
    if case.method != "converged":
        _check_links(case)


def check_inertia(case: Case) -> None:
    """A beam with no mass at all does not vibrate, but if it is damped it creeps."""
    damped = nonzero(case.damping.viscous) or any(item.is_bearing for item in case.attachments)
    if not (damped and case.beam.own_mass and case.motion in ("bending", "axial")):
        validate_inertia(case)


def check_no_losses(case: Case) -> None:
    keys: list[Key] = [("damping",)] if case.damping.loss_factor else []
    keys += [("attachments", k) for k, item in enumerate(case.attachments) if item.loss_factor]
    if keys:
        remedy = "Use `ratio`: half of it is the same at resonance."
        if keys[0] != ("damping",):
            remedy = "Use a damper of loss factor × stiffness/ω, which is the same at that ω."
        raise InputError(
            f"a loss factor has a meaning only in steady vibration. {remedy}",
            *keys[0],
            "loss_factor",
        )


def _check_lossy_springs(case: Case) -> None:
    for index, item in enumerate(case.attachments):
        others = item.mount, item.joint_spring, item.stiffness_matrix
        if item.loss_factor and not any((*item.springs.values(), *others)):
            raise InputError(
                "an attachment's loss_factor is that of its springs, and this one has none. "
                "Give it a spring or a mount; for the beam's own, use `damping`.",
                "attachments",
                index,
                "loss_factor",
            )


def _check_links(case: Case) -> None:
    for index, item in enumerate(case.attachments):
        if item.loss_factor not in (None, case.damping.loss_factor):
            raise InputError(
                f"{case.method} has one loss factor for all. Use --method converged.",
                "attachments",
                index,
                "loss_factor",
            )
    mass, viscous = case.beam.lateral_mass, case.damping.viscous
    if not (mass and viscous):
        return
    widths, damped = np.diff(mass.knots), viscous.integrals(mass.knots) > 0
    density = mass.integrals(mass.knots) / widths
    light = damped & (density <= 1e-6 * density.max())
    if (damped & (density == 0)).any() or widths[light].sum() > 0.05:
        raise InputError(
            f"viscous damping acts on a span with no mass to speak of, and {case.method} cannot "
            "follow its creep. Use --method converged.",
            "damping",
            "viscous",
        )


def _check_shaken_supports(case: Case) -> None:
    """Inertia that a support drives through a rigid strain is in no mode."""
    beam = case.beam
    if beam.stiffness_matrix:
        return
    twisted = case.axis and case.twists and nonzero(beam.twisting_inertia)
    for load in (load for load in case.loads if load.displacement):
        for key, strained, given in (
            ("EA", case.axis or load.direction == "axial", beam.EA),
            ("GJ", twisted, beam.torsional_stiffness),
        ):
            if strained and not given:
                raise InputError(
                    f"the forces from the displacement at x = {load.x:g} depend on {key}, and the "
                    "beam has none. Give it.",
                    "loads",
                )
