"""The units of TN 1522's columns. A mode's loads are those at ω² = 1, which leaves s² in them."""

from typing import NamedTuple

from beamtab.model import units as u
from beamtab.model.units import Unit


class ColumnUnits(NamedTuple):
    #: What is given: the shape, and the inertias along the beam, at a point, and against turning.
    shape: Unit
    spread: Unit
    point: Unit
    turning: Unit
    #: What is worked from them.
    loading: Unit
    force: Unit
    couple: Unit
    slope: Unit
    deflection: Unit


_ANGLE_PER_OMEGA2 = Unit(0, 0, 2, pattern="rad·s²")
_MOMENT_PER_OMEGA2 = Unit(1, 2, 0, by_force=True)

BENDING = ColumnUnits(
    shape=u.LENGTH,
    spread=u.LINE_MASS,
    point=u.MASS,
    turning=u.INERTIA,
    loading=Unit(1, 0, 0, by_force=True),
    force=Unit(1, 1, 0, by_force=True),
    couple=_MOMENT_PER_OMEGA2,
    slope=_ANGLE_PER_OMEGA2,
    deflection=Unit(0, 1, 2),
)
TORSION = BENDING._replace(
    shape=u.ANGLE,
    spread=u.LINE_INERTIA,
    point=u.INERTIA,
    loading=Unit(1, 1, 0, by_force=True, pattern="{force}·{length}·s²/{length}"),
    force=_MOMENT_PER_OMEGA2,
    deflection=_ANGLE_PER_OMEGA2,
)
#: The inertias stand for loads, and the shape is 1 everywhere.
STATIC = ColumnUnits(
    shape=u.NUMBER,
    spread=u.LINE_FORCE,
    point=u.FORCE,
    turning=u.MOMENT,
    loading=u.LINE_FORCE,
    force=u.FORCE,
    couple=u.MOMENT,
    slope=u.ANGLE,
    deflection=u.LENGTH,
)
