"""The lowest roots of a system, and the refinement that makes them the continuous beam's."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.parts import JOINT
from beamtab.methods.converged.refinement import Assessment, refined
from beamtab.methods.converged.system import System
from beamtab.model.arrays import EPSILON, Floats
from beamtab.model.errors import InputError
from beamtab.model.features import axial_key, has_spread_inertia, rigid_motions
from beamtab.model.motions import DEFLECTION, EDGE

#: The relative error in ω that refinement aims for, and the most that passes without a warning.
TARGET, TOLERANCE = 1e-10, 1e-9
#: Roots further than this factor from the shift lose digits, so the shift is moved.
REACH, MOST_SHIFTS = 1e7, 4
#: Further than this, a root is round-off: there is no such mode, or the shift is far too low.
LOST = 1e14
#: A mode that comes out just above the last one wanted may, once refined, fall below it. So up to
#: so many whose ω² is within this factor of its are refined too.
MOST_RIVALS, RIVALRY = 3, 1.1
#: Places that no mode has all its nodes at.
_SAMPLES = np.linspace(0.1, 1, 60) ** 1.3
#: Each ω², and the same with no terms cancelling.
Quotients = list[tuple[float, float]]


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


class Lowest(NamedTuple):
    """The roots of one system: the rigid ones, those wanted, and their rivals."""

    system: System
    omega2: Floats
    motions: Floats
    #: The round-off in each elastic one.
    noise: Floats
    shift: float
    #: With the few next above, at any scale.
    nearby: Floats


class UnstableError(Exception):
    """Some motion has negative strain energy."""


def balanced(mesh: Mesh) -> Mesh:
    """With its steady reactions, if its tension needs them. Refinement starts from this."""
    if mesh.ground is None:
        from beamtab.methods.converged.steady import ground_forces

        mesh.ground = ground_forces(mesh.case)
    return mesh


def converged_roots(
    mesh: Mesh, count: int, target: float = TARGET, with_rigid: bool = False
) -> Roots:
    """The first `count` elastic modes, or as many as there are; `with_rigid`, after those."""
    rigid = len(rigid_motions(mesh.case))
    last: Lowest | None = None

    def assess(system: System) -> "Assessment[tuple[System, Floats, Floats]]":
        nonlocal rigid, last
        try:
            last = lowest_roots(system, count, rigid, last if target >= TARGET else None)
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
            partial(Diagrams, system, motions[rigid:]),
            energies=omega2[rigid:],
            omega2=omega2[rigid:],
        )

    found, errors = refined(balanced(mesh), count + rigid, assess, target, of_modes=True)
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


def _spin2(system: System) -> float:
    """In a swing about the axis of spin, two terms of this size cancel."""
    spin = system.case.hub_rotation
    return spin.speed**2 if spin else 0.0


def _stiffened(system: System, omega2: Floats, motions: Floats) -> int:
    """How many of these modes, such as feathering, no support resists but spin or weight does."""
    if not (len(omega2) and system.case.motion == "spatial" and axial_key(system.case)):
        return 0
    gross = np.abs(motions * system.elastic(motions)).sum(axis=1)
    return int((omega2 > 1e-9 * (gross + _spin2(system)) + 1e-12 * typical_root(system)).sum())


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


def typical_root(system: System) -> float:
    """Roughly the ω² of the beam held at its root; that of its springs if it has no mass there."""
    strained = np.zeros(system.size)
    for _, own in system.panel_coordinates():
        strained[own.start + JOINT : own.stop] = 1
    masses = system.mass.diagonal()
    return 1 / (float(masses @ system.basis**2 @ strained) or float(masses.sum()) or 1.0)


def _is_identity(matrix: Floats) -> bool:
    """The first entry mostly settles it."""
    if not (len(matrix) and abs(matrix[0, 0] - 1) < 1e-14):
        return False
    return bool(np.abs(matrix - np.eye(len(matrix))).max() < 1e-14)


def shifted_roots(stiffness: Floats, mass: Floats, shift: float) -> tuple[Floats, Floats]:
    """Each 1/(ω² + shift), descending, and its vector as a row."""
    if _is_identity(stiffness) and shift * mass.trace() < 2:
        # So it is with a clamped root and no tension. A shift this low would gain no digits.
        values, vectors = np.linalg.eigh(mass)
        scales = 1 + shift * values
        return (values / scales)[::-1], (vectors / np.sqrt(scales)).T[::-1]
    try:
        inverse = np.linalg.inv(np.linalg.cholesky(stiffness + shift * mass))
    except np.linalg.LinAlgError:
        raise UnstableError from None
    values, vectors = np.linalg.eigh(inverse @ mass @ inverse.T)
    return values[::-1], vectors.T[::-1] @ inverse


def _with_rivals(values: list[float], wanted: int, shift: float) -> int:
    """How many of these 1/(ω² + shift) to follow."""
    if not 0 < wanted < len(values):
        return min(wanted, len(values))
    highest = RIVALRY * (1 / values[wanted - 1] - shift)
    return wanted + sum(1 / v - shift < highest for v in values[wanted : wanted + MOST_RIVALS])


def _newly_enriched(system: System, before: System) -> bool:
    """Whether it differs only by the first shapes that its panels' forces called for."""
    plain = [panel.span for panel in before.panels if not panel.enrichments]
    return [panel.span for panel in system.panels] == plain and system.ties == before.ties


def lowest_roots(system: System, count: int, rigid: int, last: Lowest | None = None) -> Lowest:
    """The `rigid` modes and `count` more. `last` is what the pass before found."""
    if last and _newly_enriched(system, last.system):
        # The modes need little but their new shapes. The misfits will show any more that they lack.
        shift, basis = last.shift, system.widened(last.system, last.nearby)
        stiffness, mass = system.projected(basis)
    else:
        shift, basis = typical_root(system), system.basis
        stiffness, mass = system.stiffness, system.mass
    for attempts_left in reversed(range(MOST_SHIFTS)):
        values, vectors = shifted_roots(stiffness, mass, shift)
        nearby = vectors[: rigid + count + MOST_RIVALS] @ basis
        real = [value for value in values[: len(nearby)].tolist() if value * shift * LOST > 1]
        real = real[: _with_rivals(real, rigid + count, shift)]
        roots, gross, motions = _quotients(system, nearby[: len(real)])
        pairs = zip(real, roots, strict=True)
        discord = max((abs(value * (root + shift) - 1) for value, root in pairs), default=0.0)
        order = sorted(range(len(roots)), key=roots.__getitem__)
        quotients = [(roots[k], gross[k]) for k in order]
        _check_stable(system, quotients, rigid, shift)
        elastic = sorted(roots)[rigid:]
        lost = len(real) < min(rigid + count, len(values)) and has_spread_inertia(system.case)
        highest = LOST * shift if lost else max([*elastic, shift / REACH])
        lowest = min([*elastic, shift * REACH])
        in_reach = highest <= REACH * shift and lowest >= shift / REACH
        if not attempts_left or (in_reach and discord < 1e-7):
            break
        # In terms of these rough modes a huge mass or spring no longer swamps the rest.
        shift, basis = math.sqrt(lowest * highest), vectors @ basis
        stiffness, mass = system.projected(basis)
    noise = _round_off(system, quotients[rigid:], shift, discord)
    motions = motions.take(order, axis=0)
    return Lowest(system, np.array(sorted(roots)), motions, noise, shift, nearby)


def _quotients(system: System, motions: Floats) -> tuple[list[float], list[float], Floats]:
    """Rayleigh's, which square the error of the motions; the same with no terms cancelling; and
    the motions with unit mass. They come from each part's own energy."""
    motions /= np.sqrt(np.vecdot(motions, system.inertial(motions)))[:, None]
    energies = motions * system.elastic(motions)
    return energies.sum(axis=1).tolist(), np.abs(energies).sum(axis=1).tolist(), motions


def _check_stable(system: System, quotients: Quotients, rigid: int, shift: float) -> None:
    """No ω² is below zero, and no elastic one is at it, as far as round-off lets that be told."""
    floor = 1000 * EPSILON * _spin2(system) + EPSILON**2 * shift
    for index, (root, gross) in enumerate(quotients):
        zero = 1000 * EPSILON * gross + floor
        if root < -zero - EPSILON * shift or (index >= rigid and root <= zero):
            raise UnstableError


def _round_off(system: System, quotients: Quotients, shift: float, discord: float) -> Floats:
    """`discord` is how far the eigenvalues are from their own vectors' quotients."""
    summing, tying = 20 * math.sqrt(system.size) * EPSILON, 10 * EPSILON / system.independence
    noise = []
    for root, gross in quotients:
        mixing = 100 * EPSILON * max(root / shift, shift / root) + 10 * discord
        noise.append(mixing * mixing + summing * gross / root + tying)
    return np.array(noise)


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
