"""A system in the coordinates of all its undamped modes, in which K + shift² M is the identity.

Motions that have no mass are among them, last. Nothing is left out here.
"""

import math
from typing import NamedTuple

import numpy as np

from beamtab.methods.complex_modes.terms import Terms
from beamtab.methods.converged.lowest import UnstableError, shifted_roots, spin2, typical_root
from beamtab.methods.converged.stability import instability
from beamtab.methods.converged.system import System
from beamtab.model.arrays import EPSILON, Floats
from beamtab.model.features import rigid_motions

#: The shift is moved until its square is within this factor of the ω² that are wanted.
NEAR = 1e3
#: A mass below this share of the largest is round-off.
NO_MASS = 1e-14
MOST_SHIFTS = 12


class Coordinates(NamedTuple):
    #: The motion that each stands for. Those that meet no stiffness come first.
    motions: Floats
    mass: Floats
    rigid: int
    shift: float
    #: The undamped frequency of the last mode that is wanted.
    highest: float


def undamped_coordinates(terms: Terms, count: int) -> Coordinates:
    system = terms.system
    loose, square = len(rigid_motions(system.case)), typical_root(system)
    motions, stiffness, mass = system.basis, system.stiffness, system.mass
    for attempt in range(MOST_SHIFTS):
        try:
            values, vectors = shifted_roots(stiffness, mass, square)
        except UnstableError:
            # Cross-coupling can hold up what would buckle without it.
            if not terms.cross.blocks:
                break
            square *= 100
            continue
        motions = vectors @ motions
        stiffness, mass = system.projected(motions)
        massive = int((values[: loose + count] > NO_MASS * values[0]).sum())
        omega2 = stiffness.diagonal()[:massive] / mass.diagonal()[:massive]
        rigid = _rigid(system, motions[:massive], omega2, loose, square)
        elastic = np.delete(omega2, rigid)
        if (elastic <= 0).any() and not terms.cross.blocks:
            break
        sizes = np.abs(elastic[elastic != 0]) if elastic.any() else np.array([square])
        wanted = max(math.sqrt(sizes.min() * sizes.max()), -2 * elastic.min(initial=0))
        exact = np.abs(stiffness + square * mass - np.eye(len(mass))).max() < 1e-8
        if (exact and 1 / NEAR < wanted / square < NEAR) or attempt == MOST_SHIFTS - 1:
            motions, mass, free = _rigid_first(terms, motions, mass, rigid)
            return Coordinates(motions, mass, free, square**0.5, sizes.max() ** 0.5)
        square = wanted
    raise instability(system, crossed=True)


def _rigid(system: System, motions: Floats, omega2: Floats, loose: int, square: float) -> list[int]:
    """Of the `loose` modes that no support resists, those that no spin or weight does either."""
    lowest = np.argsort(np.abs(omega2))[:loose]
    rows = motions[lowest]
    gross = np.abs(rows * system.elastic(rows)).sum(axis=1) / (rows * system.inertial(rows)).sum(1)
    zero = 1e-9 * (gross + spin2(system)) + 1e4 * EPSILON * square
    return sorted(lowest[np.abs(omega2[lowest]) <= zero].tolist())


def _rigid_first(
    terms: Terms, motions: Floats, mass: Floats, rigid: list[int]
) -> tuple[Floats, Floats, int]:
    """And how many they are. One that cross-coupling acts on is not rigid."""
    order = [*rigid, *np.delete(np.arange(len(mass)), rigid).tolist()]
    motions, mass, count = motions[order], mass[np.ix_(order, order)], len(rigid)
    if not (count and terms.cross.blocks):
        return motions, mass, count
    pushed = terms.cross.projected(motions).T
    mixes, sizes, _ = np.linalg.svd(pushed[:count], full_matrices=False)
    motions[:count] = mixes.T[::-1] @ motions[:count]
    free = int((sizes <= 1e-12 * max(np.abs(pushed).max(), 1)).sum())
    return motions, terms.system.projected(motions)[1], free
