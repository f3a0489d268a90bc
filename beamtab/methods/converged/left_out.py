"""What a curved beam's steady bending would do to its frequencies, if the energy held it.

With V, M, u₀ and θ₀ the steady shear, moment, translation and rotation, and a mode's rotation θ,
force F, forces f and strains ε, twice the strain energy lacks

    − ∫ (θ · t)(V · θ) + M · (θ × θ′) dx        for the steady forces
    − 2 ∫ F · (θ × u₀′) − ε · (θ₀ × f) dx       for the steady deflection, to first order

These are summed over short lengths, which is close enough for a warning. Vectors are on the fixed
axes, as [shape][place][axis].
"""

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import Roots, converged_roots
from beamtab.methods.converged.lowest import UnstableError, shifted_roots, typical_root
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.steady import steady_state
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats, distinct, middles
from beamtab.model.case import Case
from beamtab.model.motions import TO_AXES

#: The share of a frequency that draws a warning.
NOTICEABLE = 0.005
#: The sums have so many lengths, and so many more for each mode.
LENGTHS, LENGTHS_A_MODE = 100, 10
#: Higher modes feel the steady load less.
MOST_MODES = 10


def steady_bending_warnings(case: Case, count: int) -> list[str]:
    what = "the steady shear, moments and deflection are left out, and only the tension is in."
    if any(item.is_cross_coupled for item in case.attachments):
        return [f"{what} With a cross-coupled stiffness_matrix, their effect is not estimated."]
    roots = converged_roots(Mesh(case), min(count, MOST_MODES), 1e-5)
    steady = steady_state(roots.system, case, roots.rigid)
    if not steady.balanced:
        return ["nothing holds the beam against its weight, yet the root is taken to carry it."]
    changes = _changes(steady.diagrams, roots)
    if (changes <= -1).any():
        return [f"{what} With them the beam may buckle. Check it by a nonlinear analysis."]
    if np.abs(changes).max(initial=0) < NOTICEABLE:
        return []
    worst = int(np.abs(changes).argmax())
    percent = 100 * changes[worst]
    return [
        f"{what} They would change the frequency of mode {worst + 1} by about {percent:+.2g} %."
    ]


def _changes(steady: Diagrams, roots: Roots) -> Floats:
    """Of each ω, as a share of it. It is −1 for a mode that buckles."""
    system, rigid, count = roots.system, roots.rigid, len(roots.omega2)
    even = np.linspace(0, 1, LENGTHS + LENGTHS_A_MODE * count + 1)
    ends = distinct(np.append(even, system.edges), 1e-6)
    added, shift = _of_the_forces(steady, ends), typical_root(system)
    try:
        values = shifted_roots(system.stiffness + added, system.mass, shift)[0]
    except UnstableError:
        return -np.ones(1)
    omega2 = 1 / values[rigid : rigid + count] - shift + _of_the_shape(steady, roots, ends)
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
    matrix += np.tensordot(before, np.cross(after, moment), ((1, 2), (1, 2)))
    return np.asarray(-(matrix + matrix.T) / 2)


def _of_the_shape(steady: Diagrams, roots: Roots, ends: Floats) -> Floats:
    """As a change of each ω²."""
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
    moved = np.vecdot(forces[0], np.cross(turned, after - before)).sum(axis=1)
    tilted = sum(np.vecdot(e, np.cross(tilt, f)) for e, f in zip(strains, forces, strict=True))
    return np.asarray(2 * (tilted @ np.diff(ends) * system.case.length - moved))
