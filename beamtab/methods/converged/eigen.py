"""The refinement that makes a system's lowest roots the continuous beam's."""

from functools import partial
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.lowest import (
    Lowest,
    UnstableError,
    lowest_roots,
    spin2,
    typical_root,
)
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.refinement import Assessment
from beamtab.methods.converged.stability import instability, refined_under_load
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.features import axial_key, has_spread_inertia, rigid_motions
from beamtab.model.motions import DEFLECTION, EDGE

#: The relative error in ω that refinement aims for, and the most that passes without a warning.
TARGET, TOLERANCE = 1e-10, 1e-9
#: Real modes in space may have so many times as much, which spares most blades a third pass.
IN_SPACE = 10
#: Places that no mode has all its nodes at.
_SAMPLES = np.linspace(0.1, 1, 60) ** 1.3


class Roots(NamedTuple):
    """Modes, ascending."""

    system: System
    omega2: Floats
    #: A row each, with unit generalised mass.
    motions: Floats
    #: A bound on the relative error of each elastic ω.
    errors: Floats
    #: How many rigid-body modes the beam has.
    rigid: int


def tolerance_of(case: Case) -> float:
    return TOLERANCE * (IN_SPACE if case.motion == "spatial" else 1)


def converged_roots(
    mesh: Mesh, count: int, target: float | None = None, with_rigid: bool = False
) -> Roots:
    """The first `count` elastic modes, or as many as there are; `with_rigid`, after those."""
    rigid, aim = len(rigid_motions(mesh.case)), target or tolerance_of(mesh.case) / 10
    last: Lowest | None = None

    def assess(system: System) -> "Assessment[tuple[System, Floats, Floats]]":
        nonlocal rigid, last
        try:
            last = lowest_roots(system, count, rigid, last if aim >= TARGET else None)
            if stiffened := _stiffened(system, last.omega2[:rigid], last.motions[:rigid]):
                rigid -= stiffened
                last = lowest_roots(system, count, rigid)
        except UnstableError:
            raise instability(system) from None
        _, omega2, motions, noise, *_ = last
        shares = system.tail_shares(motions[rigid:], 2 * omega2[rigid:])
        missing = len(noise) < count and has_spread_inertia(mesh.case)
        first = 0 if with_rigid else rigid
        return Assessment(
            (system, omega2[first:], motions[first:]),
            shares,
            noise,
            missing,
            motions[rigid:],
            partial(Diagrams, system, motions[rigid:]),
            energies=omega2[rigid:],
            omega2=omega2[rigid:],
        )

    found, errors = refined_under_load(mesh, count + rigid, assess, aim, of_modes=True)
    if mesh.ground and mesh.ground.error and len(errors):
        from beamtab.methods.converged.steady import tension_gain

        system, omega2, motions = found
        errors += mesh.ground.error * tension_gain(
            system, omega2[-len(errors) :], motions[-len(errors) :]
        )
    roots = Roots(*found, errors, rigid)
    if mesh.case.motion == "spatial":
        roots = in_own_planes(roots)
    kept = count + (rigid if with_rigid else 0)
    return Roots(roots.system, roots.omega2[:kept], roots.motions[:kept], errors[:count], rigid)


def _stiffened(system: System, omega2: Floats, motions: Floats) -> int:
    """How many of these modes, such as feathering, no support resists but spin or weight does."""
    if not (len(omega2) and system.case.motion == "spatial" and axial_key(system.case)):
        return 0
    gross = np.abs(motions * system.elastic(motions)).sum(axis=1)
    return int((omega2 > 1e-9 * (gross + spin2(system)) + 1e-12 * typical_root(system)).sum())


def in_own_planes(roots: Roots) -> Roots:
    """Any mixture of repeated modes is a mode. Take the most in flap, and the most in edge."""
    system, omega2, motions, errors, _ = roots
    apart = omega2[1:] - omega2[:-1] > (10 * errors.max(initial=0) + 1e-12) * omega2[1:]
    if apart.all():
        return roots
    rigid = len(omega2) - len(errors)
    for cluster in np.split(np.arange(len(omega2)), np.flatnonzero(apart) + 1):
        if len(cluster) > 1 and cluster[0] >= rigid:
            moved = Diagrams(system, motions[cluster]).displacements(_SAMPLES)
            flap, edge = (moved[motion] @ moved[motion].T for motion in (DEFLECTION, EDGE))
            motions[cluster] = np.linalg.eigh(edge - flap)[1].T @ motions[cluster]
    return roots
