"""What a sum of modes cannot follow, or what has no meaning in the motion being solved."""

import numpy as np

from beamtab.model.case import Case
from beamtab.model.errors import InputError, dotted
from beamtab.model.features import complex_key, nonzero


def check_dynamics(case: Case) -> None:
    if key := complex_key(case):
        raise InputError(f"dynamic response cannot take {dotted(key)}. Remove it.", *key)
    _check_dashpots(case)
    _check_shaken_supports(case)


def _check_dashpots(case: Case) -> None:
    """A span with damping but no mass creeps, and no sum of modes can follow that."""
    mass = case.beam.lateral_mass if case.bends else case.beam.own_mass
    viscous = case.damping.viscous
    if viscous and case.motion == "torsion":
        raise InputError(
            "viscous damping is a force, and does not resist twist. Use a damping ratio.",
            "damping",
            "viscous",
        )
    if not (mass and viscous):
        return
    widths, damped = np.diff(mass.knots), viscous.integrals(mass.knots) > 0
    density = mass.integrals(mass.knots) / widths
    light = damped & (density <= 1e-6 * density.max())
    if (damped & (density == 0)).any() or widths[light].sum() > 0.05:
        raise InputError(
            "viscous damping acts on a span with no mass to speak of. Give it some, "
            "or use a damping ratio.",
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
