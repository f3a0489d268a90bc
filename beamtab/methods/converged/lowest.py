"""The lowest roots of one system,  K u = ω² M u,  found as the largest 1/(ω² + shift)."""

import math
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.parts import JOINT
from beamtab.methods.converged.system import System
from beamtab.model.arrays import EPSILON, Floats
from beamtab.model.features import has_spread_inertia

#: Roots further than this factor from the shift lose digits, so the shift is moved.
REACH, MOST_SHIFTS = 1e7, 4
#: Further than this, a root is round-off: there is no such mode, or the shift is far too low.
LOST = 1e14
#: A mode that comes out just above the last one wanted may, once refined, fall below it. So up to
#: so many whose ω² is within this factor of its are refined too.
MOST_RIVALS, RIVALRY = 3, 1.1
#: Each ω², and the same with no terms cancelling.
Quotients = list[tuple[float, float]]


class Lowest(NamedTuple):
    """The roots of one system: the rigid ones, those wanted, and their rivals."""

    system: System
    omega2: Floats
    motions: Floats
    #: The round-off in each elastic one.
    noise: Floats
    shift: float
    #: Every 1/(ω² + shift), its vector, and the motions that the vectors combine.
    every: tuple[Floats, Floats, Floats]


class UnstableError(Exception):
    """Some motion has negative strain energy."""


def spin2(system: System) -> float:
    """In a swing about the axis of spin, two terms of this size cancel."""
    spin = system.case.hub_rotation
    return spin.speed**2 if spin else 0.0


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


def _improving(system: System, last: Lowest) -> Floats:
    """Motions enough for the modes of the enriched panels: the last ones, and the new shapes.

    Each shape takes along the higher modes that it drives, at about the ω² that needs it most.
    """
    (values, vectors, basis), few = last.every, len(last.omega2) + MOST_RIVALS
    old = np.zeros(system.size, bool)
    for (_, _, own), (part, _, _) in zip(system.placed, last.system.placed, strict=True):
        old[own.start : own.start + len(part.mass)] = True
    shapes, omega2 = system.basis.T[~old] @ system.basis, 0.75 * last.omega2[-1]
    forces = (system.elastic(shapes) - omega2 * system.inertial(shapes))[:, old] @ basis.T
    driven = forces @ vectors[few:].T / ((omega2 + last.shift) * values[few:] - 1)
    amounts = np.concatenate([vectors[:few], driven @ vectors[few:]])
    motions = np.zeros((len(amounts), system.size))
    motions[:, old] = amounts @ basis
    motions[len(amounts) - len(shapes) :] += shapes
    return motions


def lowest_roots(system: System, count: int, rigid: int, last: Lowest | None = None) -> Lowest:
    """The `rigid` modes and `count` more. `last` is what the pass before found."""
    if last and len(last.noise) and _newly_enriched(system, last.system):
        # The misfits will show whatever these lack.
        shift, basis = last.shift, _improving(system, last)
        stiffness, mass = system.projected(basis)
    else:
        shift, basis = typical_root(system), system.basis
        stiffness, mass = system.stiffness, system.mass
    for attempts_left in reversed(range(MOST_SHIFTS)):
        values, vectors = shifted_roots(stiffness, mass, shift)
        nearby = values[: rigid + count + MOST_RIVALS].tolist()
        real = [value for value in nearby if value * shift * LOST > 1]
        real = real[: _with_rivals(real, rigid + count, shift)]
        roots, gross, motions = _quotients(system, vectors[: len(real)] @ basis)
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
    return Lowest(system, np.array(sorted(roots)), motions, noise, shift, (values, vectors, basis))


def _quotients(system: System, motions: Floats) -> tuple[list[float], list[float], Floats]:
    """Rayleigh's, which square the error of the motions; the same with no terms cancelling; and
    the motions with unit mass. They come from each part's own energy."""
    motions /= np.sqrt(np.vecdot(motions, system.inertial(motions)))[:, None]
    energies = motions * system.elastic(motions)
    return energies.sum(axis=1).tolist(), np.abs(energies).sum(axis=1).tolist(), motions


def _check_stable(system: System, quotients: Quotients, rigid: int, shift: float) -> None:
    """No ω² is below zero, and no elastic one is at it, as far as round-off lets that be told."""
    floor = 1000 * EPSILON * spin2(system) + EPSILON**2 * shift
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
