"""Whether a beam stands its steady loads, and if not, what share of them it would.

Besides buckling as a whole, it may give way at one section, in waves too short for any panel to
show: where compression N leaves  kGA + N  or  GJ + N r²  below zero.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from beamtab.methods.converged.lowest import UnstableError, shifted_roots, typical_root
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.panel import Panel, prestress_of
from beamtab.methods.converged.refinement import Assessment, Found, refined
from beamtab.methods.converged.state import Energy
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.features import axial_key, rigid_motions
from beamtab.model.profile import SAME_PLACE

#: So much of the span beside a pointed end may give way with no harm to the rest.
SLIVER = 1e-3


def refined_under_load(
    mesh: Mesh,
    waves: int,
    assess: Callable[[System], Assessment[Found]],
    target: float,
    of_modes: bool,
) -> tuple[Found, Floats]:
    """As `refined`, with the steady reactions found first, and every section checked."""
    unchecked = True

    def checked(system: System) -> Assessment[Found]:
        nonlocal unchecked
        if unchecked and any(_gives_way(mesh, panel) for panel in system.panels):
            raise instability(system, crossed=True)
        unchecked = False
        return assess(system)

    return refined(_balanced(mesh), waves, checked, target, of_modes)


def _balanced(mesh: Mesh) -> Mesh:
    """With its steady reactions, if its tension needs them."""
    if mesh.ground is None:
        from beamtab.methods.converged.steady import ground_forces

        mesh.ground = ground_forces(mesh.case)
    return mesh


def _places(mesh: Mesh, panel: Panel, in_sliver: bool = False) -> Floats:
    """Its nodes, and each side of each step, if compression acts on its strains at all."""
    if not panel.may_give_way:
        return np.empty(0)
    left, right = panel.cells.edges[:-1], panel.cells.edges[1:]
    inset = np.minimum(2 * SAME_PLACE, (right - left) / 2)
    s, ends = np.concatenate([left + inset, right - inset, panel.cells.s]), np.array([0.0, 1.0])
    pointed = ends[np.min([p(ends) for p in mesh.properties.stiffnesses], axis=0) <= 0]
    return np.sort(s[(np.abs(s - pointed[:, None]) < SLIVER).any(axis=0) == in_sliver])


def _from_tension(mesh: Mesh, panel: Panel, s: Floats) -> Floats:
    """What it adds to the stiffness of the strains at each place, if their own is the identity."""
    tension, slots = panel.tension_at(s), panel.slots
    # At a pointed end, round-off would be enough to buckle it.
    tension = tension * (np.abs(tension) > 1e-9 * np.abs(tension).max())
    prestress = prestress_of(mesh.properties.section(s), tension, mesh.case.motions)
    roots = np.zeros((len(s), slots.half, slots.half))
    for motions, root in mesh.properties.flexibility(s):
        own = np.array([slots.strains.index(motion) for motion in motions])
        roots[:, own[:, None], own] = root
    energy = Energy.of(slots, {}, prestress)
    assert energy
    return np.asarray(roots.swapaxes(1, 2) @ energy.on_strains(slots) @ roots)


def _gives_way(mesh: Mesh, panel: Panel, in_sliver: bool = False) -> bool:
    if not len(s := _places(mesh, panel, in_sliver)):
        return False
    added = _from_tension(mesh, panel, s)
    large = added[np.abs(added).sum(axis=2).max(axis=1) >= 1]
    return bool((np.linalg.eigvalsh(large) <= -1).any())


def _local_weakening(loaded: System, unloaded: System) -> float:
    """One over the least load factor at which any section gives way."""
    most = 0.0
    for panel, bare in zip(loaded.panels, unloaded.panels, strict=True):
        if len(s := _places(loaded.mesh, panel)):
            spun = _from_tension(unloaded.mesh, bare, s)
            lost = spun - _from_tension(loaded.mesh, panel, s)
            ratios = np.linalg.eigvals(np.linalg.solve(np.eye(lost.shape[1]) + spun, lost))
            most = max(most, float(ratios.real.max()))
    return most


def _weakening(loaded: System, unloaded: System, propping: float) -> float:
    """One over the critical load factor, with a slight bed under any mechanism."""
    held = unloaded.stiffness + propping * typical_root(unloaded) * unloaded.mass
    try:
        whole = shifted_roots(held, unloaded.stiffness - loaded.stiffness, 0.0)[0][0]
    except UnstableError:
        return 0.0
    return max(float(whole), _local_weakening(loaded, unloaded))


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
    for panel in system.panels:
        if _gives_way(system.mesh, panel, in_sliver=True):
            x = case.length * round(_places(system.mesh, panel, in_sliver=True)[0])
            return InputError(
                f"the beam buckles in its pointed end at x = {x:g}, whose stiffness in shear or "
                "twist falls to zero sooner than its compression does. Give that end a small size, "
                "such as a hundredth of the largest.",
                key,
            )
    mesh = _balanced(Mesh(replace(case, axial_force=None, self_weight=None)))
    mesh.knots, mesh.straight = system.mesh.knots, system.mesh.straight
    spans = [panel.span for panel in system.panels]
    while sum(span.terms for span in spans) < 200:
        spans = [finer for span in spans for finer in mesh.finer(span)]
    loaded, unloaded = System(system.mesh, spans), System(mesh, spans)
    weakening = _weakening(loaded, unloaded, 1e-12)
    if weakening <= 0:
        return InputError(
            "at this speed the centrifugal force overcomes what holds the beam, so it has no "
            "steady vibration. Lower the speed or stiffen the supports.",
            "rotation",
        )
    loose = rigid_motions(mesh.case) and weakening > 10 * _weakening(loaded, unloaded, 1e-9)
    factor = 0.0 if loose or weakening > 1e9 else 1 / weakening
    if not crossed and any(item.is_cross_coupled for item in case.attachments):
        return InputError(
            "a response is built on the beam without its cross-coupled stiffness_matrix, and that "
            f"beam has a critical load factor of {factor:.6g}. Reduce the axial load below that "
            "share of it. With the matrix the beam may well be stable: `solve` says if it is.",
            key,
        )
    remedy = (
        "It can turn as a rigid body or a mechanism. Hold that motion, or give it a spring."
        if loose
        else "Reduce the axial load below that share of it, or stiffen or support the beam."
    )
    return InputError(f"the beam buckles: its critical load factor is {factor:.6g}. {remedy}", key)
