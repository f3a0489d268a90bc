"""Twist or shear strain across an interval, to fourth order:  ∫ T/GJ dx = (T − c ΔT) λ/GJ.

T is the interval's mean torque, and ΔT what the torque drops by along it. GJ is the stiffness of
its parts in series, and c how far their centre of flexibility is past its middle, in intervals.
"""

from typing import NamedTuple

import numpy as np

from beamtab.methods.tn1522.quadrature import Grid
from beamtab.model import units as u
from beamtab.model.arrays import middles
from beamtab.model.profile import Profile, derived
from beamtab.worksheet.rules import Column, Constant, Rule
from beamtab.worksheet.table import Table


class Series(NamedTuple):
    stiffness: Column
    #: None where the stiffness is constant along each interval.
    centre: Column | None

    def effective(self, mean: Rule, drop: Rule | None) -> Rule:
        """The torque or shear at the centre of flexibility."""
        return mean - self.centre * drop if self.centre and drop else mean


def in_series(table: Table, grid: Grid, name: str, profile: Profile) -> Series:
    flexibility, moment = blunted(profile, grid).moments(grid.s, -1).T[:2]
    stiffness = table.given(
        name,
        name,
        1 / flexibility,
        grid.between,
        meaning="parts in series",
        unit=u.PROPERTY_UNITS[name],
    )
    centres = np.round(moment / flexibility - 0.5, 12)
    if not centres.any():
        return Series(stiffness, None)
    centre = table.given(
        f"{name}_centre",
        f"c({name})",
        centres,
        grid.between,
        meaning="centre of flexibility",
        unit=u.NUMBER,
    )
    centre.fixed = True
    return Series(stiffness, centre)


def mean_square(value: Rule, drop: Rule | None) -> Rule:
    """Of a straight line along an interval."""
    return value * value + drop * drop / Constant(12.0) if drop else value * value


def blunted(stiffness: Profile, grid: Grid) -> Profile:
    """A pointed end has no finite flexibility. It carries nothing, so it can be made stiffer."""
    if stiffness(np.array([0.0, 1.0])).all():
        return stiffness
    floor = stiffness(middles(grid.s)).min()
    return derived(lambda values: np.maximum(values, floor), stiffness)
