"""What a curved beam's steady bending would do to its frequencies, if the energy held it.

With V, M, u₀ and θ₀ the steady shear, moment, translation and rotation, and a mode's rotation θ,
force F, forces f and strains ε, twice the strain energy lacks

    − ∫ (θ · t)(V · θ) + M · (θ × θ′) dx        for the steady forces
    − 2 ∫ F · (θ × u₀′) − ε · (θ₀ × f) dx       for the steady deflection, to first order

Those give the estimate. second_order.py gives the size of the next terms, which is its doubt.
All are summed over short lengths, which is close enough for a warning. Vectors are on the fixed
axes, as [shape][place][axis].
"""

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import Roots, converged_roots
from beamtab.methods.converged.lowest import UnstableError, shifted_roots, typical_root
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.second_order import second_order
from beamtab.methods.converged.steady import steady_state
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats, distinct, middles
from beamtab.model.case import Case
from beamtab.model.motions import TO_AXES

#: The share of a frequency that draws a warning.
NOTICEABLE = 0.005
#: An estimate is given if its doubt is less than this share of it.
TRUSTED = 0.15
#: The sums have so many lengths, so many more for each mode, and at least so many in each panel.
LENGTHS, LENGTHS_A_MODE, LENGTHS_A_PANEL = 100, 10, 4
#: Higher modes feel the steady load less.
MOST_MODES = 10
#: The steady deflection may mix the last mode wanted with those just above it.
NEIGHBOURS = 2


def steady_bending_warnings(case: Case, count: int) -> list[str]:
    what = "the steady shear, moments and deflection are left out, and only the tension is in."
    if any(item.is_cross_coupled for item in case.attachments):
        return [f"{what} With a cross-coupled stiffness_matrix, their effect is not estimated."]
    count = min(count, MOST_MODES)
    roots = converged_roots(Mesh(case), count + NEIGHBOURS, 1e-5)
    steady = steady_state(roots.system, case, roots.rigid)
    if not steady.balanced:
        return ["nothing holds the beam against its weight, yet the root is taken to carry it."]
    if not len(roots.omega2):
        return []
    ends = _ends(roots)
    changes = _changes(steady.diagrams, roots, ends)[:count]
    verdict = _verdict(changes, second_order(steady.diagrams, roots, ends)[:count])
    return [f"{what} {verdict}"] if verdict else []


def _verdict(changes: Floats, doubts: Floats) -> str | None:
    if (np.abs(changes) + doubts).max(initial=0) < NOTICEABLE:
        return None
    worst, advice = int(np.abs(changes).argmax()), "Check it by a nonlinear analysis."
    change, doubt = changes[worst], doubts.max()
    if change <= -1 and doubt < TRUSTED:
        return f"With them the beam may buckle. {advice}"
    # The lower a frequency falls, the more the same doubt in its square moves it.
    if doubt >= TRUSTED * abs(change) * min(1 + change, 1):
        return f"The beam deflects so far that they may matter, by an unknown amount. {advice}"
    percent = float(f"{100 * change:.2g}")
    return f"They would change the frequency of mode {worst + 1} by about {percent:+g} %."


def _ends(roots: Roots) -> Floats:
    """Of the short lengths, as fractions."""
    even = np.linspace(0, 1, LENGTHS + LENGTHS_A_MODE * len(roots.omega2) + 1)
    edges = roots.system.edges
    in_panels = np.linspace(edges[:-1], edges[1:], LENGTHS_A_PANEL + 1)
    return distinct(np.append(even, in_panels), 1e-6)


def _changes(steady: Diagrams, roots: Roots, ends: Floats) -> Floats:
    """Of each ω, as a share of it. It is −1 for a mode that buckles."""
    system, rigid, count = roots.system, roots.rigid, len(roots.omega2)
    of_modes, shift = system.inertial(roots.motions) @ system.basis.T, typical_root(system)
    added = _of_the_forces(steady, ends)
    added += of_modes.T @ _of_the_shape(steady, roots, ends) @ of_modes
    try:
        values = shifted_roots(system.stiffness + added, system.mass, shift)[0]
    except UnstableError:
        return -np.ones(count)
    omega2 = 1 / values[rigid : rigid + count] - shift
    return np.asarray(np.sqrt(np.maximum(omega2 / roots.omega2, 0)) - 1)


def _vectors(system: System, by_motion: Floats, s: Floats) -> tuple[Floats, Floats]:
    """Translations and rotations, or forces and moments."""
    assert system.case.axis
    frames, local = system.case.axis.frames(s), np.tensordot(TO_AXES, by_motion, 1)
    along, about = (np.einsum("sij,jms->msi", frames, part) for part in (local[:3], local[3:]))
    return along, about


def _sides(ends: Floats) -> tuple[Floats, Floats]:
    """Just inside each length, so that a corner is on the right side of it."""
    return ends[:-1] + 1e-8, ends[1:] - 1e-8


def _of_the_forces(steady: Diagrams, ends: Floats) -> Floats:
    """As a matrix to add to the system's stiffness."""
    system, s, axis = steady.system, middles(ends), steady.system.case.axis
    assert axis
    (force,), (moment,) = _vectors(system, steady.resultants(s, np.zeros(1)), s)
    tangent, every = axis.frames(s)[:, :, 0], Diagrams(system, system.basis)
    shear = force - tangent * np.vecdot(force, tangent)[:, None]
    before, after = (_vectors(system, every.displacements(at), at)[1] for at in _sides(ends))
    turned, lengths = (before + after) / 2, np.diff(ends) * axis.length
    matrix = (np.vecdot(turned, tangent) * lengths) @ np.vecdot(turned, shear).T
    matrix += _summed(before, np.cross(after, moment))
    return np.asarray(-(matrix + matrix.T) / 2)


def _of_the_shape(steady: Diagrams, roots: Roots, ends: Floats) -> Floats:
    """As a stiffness matrix of the modes."""
    system, s, modes = roots.system, middles(ends), Diagrams(roots.system, roots.motions)
    before, after = (_vectors(system, steady.displacements(at), at)[0] for at in _sides(ends))
    tilt = _vectors(system, steady.displacements(s), s)[1]
    turned = _vectors(system, modes.displacements(s), s)[1]
    borne = modes.resultants(s, roots.omega2)
    strained = np.zeros(borne.shape)
    for motions, root in system.mesh.properties.flexibility(s):
        compliance = root @ root.swapaxes(1, 2)
        strained[list(motions)] = np.einsum("sij,jms->ims", compliance, borne[list(motions)])
    forces, strains = _vectors(system, borne, s), _vectors(system, strained, s)
    lengths = np.diff(ends)[:, None] * system.case.length
    matrix = -_summed(forces[0], np.cross(turned, after - before))
    for strain, force in zip(strains, forces, strict=True):
        matrix += _summed(np.cross(tilt, force), strain * lengths)
    # Each mode's forces are at its own ω², so the coupling holds only between near neighbours.
    ratios = roots.omega2[:, None] / roots.omega2
    return np.asarray((matrix + matrix.T) * np.minimum(ratios, ratios.T))


def _summed(first: Floats, second: Floats) -> Floats:
    """The dot products of each shape of the one with each of the other, over all places."""
    return np.tensordot(first, second, ((1, 2), (1, 2)))
