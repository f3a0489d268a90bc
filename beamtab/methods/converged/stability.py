"""Whether a beam stands its steady loads, and if not, what share of them it would."""

from dataclasses import replace

from beamtab.methods.converged.lowest import (
    UnstableError,
    shifted_roots,
    typical_root,
)
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.system import System
from beamtab.model.errors import InputError
from beamtab.model.features import axial_key


def balanced(mesh: Mesh) -> Mesh:
    """With its steady reactions, if its tension needs them. Refinement starts from this."""
    if mesh.ground is None:
        from beamtab.methods.converged.steady import ground_forces

        mesh.ground = ground_forces(mesh.case)
    return mesh


def instability(system: System, crossed: bool = False) -> InputError:
    """Why some motion meets no resistance, with the critical load factor if it has buckled.

    `crossed` says whether cross-coupled stiffness, which a `System` leaves out, was tried too.
    """
    case = system.case
    key = axial_key(case)
    if key is None:
        return InputError(
            "the beam has a motion with neither mass nor stiffness, or its stiffnesses differ by "
            "more than double precision can hold. Check the supports and the springs.",
            "ends",
        )
    mesh = balanced(Mesh(replace(case, axial_force=None, self_weight=None)))
    mesh.knots, mesh.straight = system.mesh.knots, system.mesh.straight
    spans = [panel.span for panel in system.panels]
    while sum(span.terms for span in spans) < 200:
        spans = [finer for span in spans for finer in mesh.finer(span)]
    loaded, unloaded = System(system.mesh, spans), System(mesh, spans)
    held = unloaded.stiffness + 1e-12 * typical_root(unloaded) * unloaded.mass
    try:
        weakening = shifted_roots(held, unloaded.stiffness - loaded.stiffness, 0.0)[0][0]
    except UnstableError:
        weakening = 0.0
    if weakening <= 0:
        return InputError(
            "at this speed the centrifugal force overcomes what holds the beam, so it has no "
            "steady vibration. Lower the speed or stiffen the supports.",
            "rotation",
        )
    factor = 1 / weakening if weakening < 1e9 else 0.0
    if not crossed and any(item.is_cross_coupled for item in case.attachments):
        return InputError(
            "a response is built on the beam without its cross-coupled stiffness_matrix, and that "
            f"beam has a critical load factor of {factor:.6g}. Reduce the axial load below that "
            "share of it. With the matrix the beam may well be stable: `solve` says if it is.",
            key,
        )
    return InputError(
        f"the beam buckles: its critical load factor is {factor:.6g}. "
        "Reduce the axial load below that share of it, or stiffen or support the beam.",
        key,
    )
