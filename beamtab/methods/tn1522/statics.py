"""A static load through the same columns. It is the inertia load of a shape that is 1 everywhere,
on a beam whose mass is the load."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.tn1522.integration import inertia_loads, integrate
from beamtab.methods.tn1522.spacing import station_beam
from beamtab.methods.tn1522.supports import Supports
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case, Restraint
from beamtab.model.profile import as_profile, derived
from beamtab.worksheet.rules import Constant, Rule
from beamtab.worksheet.table import Table


class HandDeflection(NamedTuple):
    x: Floats
    deflection: Floats
    slope: Floats
    moment: Floats
    #: What each support and spring applies to the beam.
    restraint_loads: dict[Restraint, float]
    tables: list[Table]
    warnings: list[str]


def hand_deflection(case: Case, equivalent_loads: bool) -> HandDeflection:
    spread = [as_profile(0), *(load.distributed for load in case.loads if load.distributed)]
    spread_load = derived(lambda *values: np.sum(values, axis=0), *spread)
    holding = [replace(item, mass=0, rotary_inertia=0, mount=None) for item in case.attachments]
    points = [
        Attachment(x=load.x, mass=load.force, rotary_inertia=load.moment) for load in case.loads
    ]
    loaded = replace(
        case,
        beam=replace(case.beam, mass=spread_load, extra_mass=None, added_mass=None),
        attachments=holding + points,
        intervals=case.interval_count,
        zero_slope=None,
    )
    beam = station_beam(loaded, equivalent_loads, static=True)
    supports, grid = Supports(beam), beam.grid
    table = Table("static", "Deflection under the load")
    table.repeat(*beam.shown)
    unit: dict[str, Rule] = {"Y": Constant(np.ones(len(grid.stations)), rows=grid.stations)}
    unit["turn"] = Constant(np.ones(len(beam.turning)), rows=beam.turning)
    response = integrate(table, beam, inertia_loads(table, beam, unit))
    settlements = {
        r: sum(s.displacement or 0.0 for s in case.loads if s.x == r.x) for r in case.restraints
    }
    held = supports.hold(
        table, response, {r: s for r, s in settlements.items() if s and r.motion != "slope"}
    )

    def physical(rule: Rule) -> Floats:
        return rule.physical().numbers()

    deflection, curvature = physical(held.shape["Y"]), beam.over_stiffness(held.moment)
    chords = np.diff(deflection) / physical(beam.step)
    at_root = chords[0] - physical(beam.curvature_weights.concentrate(curvature))[0]
    slope = np.append(at_root, chords + physical(beam.curvature_weights.inboard(curvature))[1:])
    return HandDeflection(
        case.length * grid.s,
        deflection,
        slope,
        physical(held.moment)[grid.tip_side],
        {
            restraint: float(physical(load)[0])
            for restraint, load in supports.reactions(response, held).items()
        },
        [*beam.tables, *supports.tables, table],
        beam.warnings,
    )
