"""The lowest modes over all numbers of hoop waves, and the bound that ends the search."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from beamtab.methods.shell.family import Family
from beamtab.methods.shell.wall import Wall
from beamtab.model import limits


class Found(NamedTuple):
    #: Ascending: the family of each mode, and its place in that.
    modes: list[tuple[Family, int]]
    #: Every mode with so many hoop waves or more is higher. None if the limit came first.
    excluded_from: int | None


def lower_bound(wall: Wall, n: int) -> float:
    """No mode with n hoop waves or more has a lower ω, whatever the ends.

    Let S be the strain energy over the least thickness, and |·| the root of ∫ ·² dx.

    Q is at least b², so each slice has the energy of a free ring or more. That bounds the kinetic
    energy of V and W by the ring's lower root, which is above its determinant over its trace.

    For U: Q is also at least a² + c²/2(1 + ν), so |U′|² ≤ S and |γ|² ≤ 2(1 + ν) S; and
    V = (n² ε₂ − κ₂)/n(n² − 1). Cut the length into equal parts l. On each, take the mean of
    nU = V′ − γ under a parabola that vanishes at both ends, and integrate V′ by parts. U differs
    from that mean by at most l |U′|/3, so  |U| ≤ l |U′|/3 + (√12 |V|/l + √1.2 |γ|)/n.

    For a given l, both bounds tighten as n grows.
    """
    if n < 2:
        return 0.0
    k = wall.thinnest**2 / 12
    ring = k * (n * (n * n - 1)) ** 2 / ((n * n + 1) * (1 + k * n * n))
    hoop = math.sqrt(12 * (n**4 + 1 / k)) / (n * (n * n - 1))
    part = wall.length / math.ceil(wall.length / math.sqrt(3 * hoop / n))
    axial = part / 3 + (hoop / part + math.sqrt(2.4 * (1 + wall.poisson))) / n
    return float((1 / ring + axial**2 * wall.thickest / wall.thinnest) ** -0.5)


def lowest_modes(wall: Wall, count: int) -> Found:
    families, ceiling = _first_look(wall, count)
    while unsettled := [family for family in families if _is_open(family, ceiling)]:
        for family in sorted(unsettled, key=lambda family: family.omega[0]):
            if _is_open(family, ceiling):
                family.refine(ceiling)
                if family.omega[0] <= ceiling:
                    ceiling = _ceiling((each.omega for each in families), count)
    modes = [(f, index) for f in families if f.level for index in range(len(f.omega))]
    modes.sort(key=lambda mode: mode[0].omega[mode[1]])
    past = (n for n in range(limits.HOOP_WAVES + 2) if lower_bound(wall, n) > ceiling)
    return Found(modes[:count], next(past, None))


def _first_look(wall: Wall, count: int) -> tuple[list[Family], float]:
    """Every family that may have one of the modes wanted, and a frequency that none exceeds."""
    families: list[Family] = []
    lowest = np.full(count, math.inf)
    while len(families) <= limits.HOOP_WAVES and lower_bound(wall, len(families)) <= lowest[-1]:
        families.append(Family(wall, len(families), count))
        lowest = np.sort(np.append(lowest, families[-1].omega))[:count]
    return families, _ceiling([lowest], count)


def _ceiling(omegas: Iterable[np.ndarray], count: int) -> float:
    """A hair above the last mode wanted, so that round-off cannot leave it out."""
    return float(np.sort(np.concatenate(list(omegas)))[count - 1]) * (1 + 1e-7)


def _is_open(family: Family, ceiling: float) -> bool:
    possible = lower_bound(family.wall, family.hoop_waves) <= ceiling
    return possible and not family.is_settled(ceiling)
