"""From loads to deflection, as for a cantilever: TN 1522, tables 1 and 2.

Shear and moment are summed from the tip, slope and deflection from the root. `supports` adds
what any other way of holding the beam needs.
"""

from typing import NamedTuple

import numpy as np

from beamtab.methods.tn1522.quadrature import placing
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.worksheet.across_rows import RunningSum, Stencil
from beamtab.worksheet.rules import Column, Constant, Rule, summed
from beamtab.worksheet.table import Table

ROOT, TIP = 0, -1

#: A deflected shape: "Y" on the stations; "turn", the slope where there is a rotary inertia; and
#: "sprung", the displacements of spring-mounted masses.
Shape = dict[str, Rule]


class Loads(NamedTuple):
    #: At the stations.
    forces: Rule
    #: At the stations where a couple acts.
    couples: Rule | None = None
    #: In torsion by equivalent loads, what the torque drops by along each interval.
    drop: Rule | None = None


class Response(NamedTuple):
    deflection: Column
    #: The slope at the stations where a couple acts.
    turn: Column | None
    #: The bending moment, or the torque.
    moment: Column
    #: What the root must carry.
    root_force: Rule
    root_moment: Rule | None
    #: What the deflection gains along each interval.
    rises: Rule


def inertia_loads(table: Table, beam: StationBeam, shape: Shape) -> Loads:
    """Those of the shape vibrating at ω = 1."""
    label, grid = beam.m + beam.y, beam.grid
    load = table.derive(
        "load",
        label,
        beam.mass * grid.on_sides(shape["Y"]),
        "inertia loading",
        unit=beam.units.loading,
    )
    forces = beam.load_weights.concentrate(load)
    if beam.equivalent_loads:
        forces = table.derive("P", "P_eq", forces, "equivalent concentrated load (fig. 3)")
    points = []
    if beam.point_mass:
        points.append(beam.point_mass * shape["Y"].at(beam.loaded, beam.loaded.stations))
    if beam.mounts:
        share = beam.mounts.under.transposed(beam.grid.stations)
        points.append(
            share(beam.mounts.mass * shape["sprung"]).at(beam.loaded, beam.loaded.stations)
        )
    if beam.point_moment:
        swing = grid.on_stations(beam.point_moment * shape["turn"])
        points.append(swing.at(beam.loaded, beam.loaded.stations))
    if points:
        rule = summed(points).in_units_of(forces.factor)
        point = table.derive(
            "Pc",
            "P_c",
            rule,
            "inertia force of a concentrated mass (fig. 3d)",
            unit=beam.units.force,
        )
        forces = forces + grid.on_stations(point)
    if beam.equivalent_loads and not beam.bends:
        rule = (beam.step * grid.mean(load)).in_units_of(forces.factor)
        return Loads(forces, drop=table.derive("drop", "ΔT", rule, "drop in torque along λ"))
    if not beam.point_inertia:
        return Loads(forces)
    rule = beam.point_inertia * shape["turn"]
    if beam.point_moment:
        rule = rule + beam.point_moment * shape["Y"].at(beam.turning, beam.turning.stations)
    rule = rule.in_units_of(forces.factor * beam.step.factor)
    return Loads(forces, table.derive("C", "C", rule, "inertia couple", unit=beam.units.couple))


def integrate(table: Table, beam: StationBeam, loads: Loads) -> Response:
    between, (forces, couples, drop) = beam.grid.between, loads
    shear = RunningSum(forces.at(between, between.stations + 1), TIP)
    if beam.bends:
        return _bend(
            table, beam, table.derive("S", "S", shear, "shear", beam.units.force), forces, couples
        )
    torque = table.derive("T", "T", shear, "torque")
    root_torque = torque.cell(ROOT) + forces.cell(ROOT)
    if beam.series and beam.series.centre and drop:
        rule = beam.series.effective(torque, drop)
        torque = table.derive("T_eq", "T_eq", rule, "torque at the centre of flexibility")
    rate = _over_stiffness(table, beam, "rate", torque, "twist per unit length")
    rises = rate * beam.step
    twist = table.derive("Y", "Φ", _from_root(beam, rises), "twist", unit=beam.units.deflection)
    return Response(twist, None, torque, root_torque, None, rises)


def _bend(
    table: Table, beam: StationBeam, shear: Column, forces: Rule, couples: Rule | None
) -> Response:
    grid = beam.grid
    gain = grid.to_root_end(shear * beam.step)
    at_root = []
    if couples:
        gain = gain + grid.to_root_side(couples)
        at_root = [couples.cell(ROOT)] if beam.turning.stations[0] == 0 else []
    moment = table.derive("M", "M", RunningSum(gain, TIP), "bending moment")
    curvature = _over_stiffness(table, beam, "curvature", moment, "curvature")
    angle = beam.curvature_weights.concentrate(curvature)
    if beam.equivalent_loads:
        label = f"(M/{beam.stiffness_label})_eq" if beam.stiffness_label else "M_eq"
        angle = table.derive(
            "angle", label, angle, "equivalent change of slope (fig. 3)", unit=beam.units.slope
        )
    root_force = shear.cell(ROOT) + forces.cell(ROOT)
    root_moment = summed([moment.cell(ROOT), *at_root])
    deflection, turn, rises = _deflect(table, beam, angle, curvature)
    return Response(deflection, turn, moment, root_force, root_moment, rises)


def kinked(table: Table, beam: StationBeam, angle: Column) -> Response:
    """The beam with these changes of slope at its stations, and no load."""
    deflection, turn, rises = _deflect(table, beam, angle, None)
    moment = table.given(
        "M", "M", np.zeros(len(beam.grid.sides)), beam.grid.sides, unit=beam.units.couple
    )
    moment.fixed = True
    return Response(deflection, turn, moment, Constant(0.0), Constant(0.0), rises)


def _deflect(
    table: Table, beam: StationBeam, angle: Rule, curvature: Rule | None
) -> tuple[Column, Column | None, Rule]:
    slope = table.derive("slope", "Slope", _slope(beam, angle), "slope", unit=beam.units.slope)
    rises = slope * beam.step
    deflection = table.derive(
        "Y", "Y", _from_root(beam, rises), "deflection", unit=beam.units.deflection
    )
    if not len(beam.turning):
        return deflection, None, rises
    rule = _turn(beam, slope, angle, curvature)
    return deflection, table.derive("turn", "Θ", rule, "slope at a station"), rises


def _over_stiffness(table: Table, beam: StationBeam, name: str, load: Column, meaning: str) -> Rule:
    """A column of its own, unless the whole stiffness is a common factor."""
    rule = beam.over_stiffness(load)
    label = beam.stiffness_label
    return table.derive(name, f"{load.label}/{label}", rule, meaning) if label else rule


def _slope(beam: StationBeam, angle: Rule) -> Rule:
    """Summed from the root, or both ways from a guessed point of zero slope (table 12)."""
    between = beam.grid.between
    index = between.stations
    if beam.case.zero_slope is None:
        return RunningSum(angle.at(between, index), ROOT)
    position = beam.grid.position(beam.fractions([beam.case.zero_slope]))
    level = min(int(position[0]), len(index) - 1)
    outward = Stencil(between, index, index + (index < level), 1.0 * np.sign(index - level))
    return RunningSum(outward(angle), level)


def _from_root(beam: StationBeam, rises: Rule) -> Rule:
    return RunningSum(beam.grid.to_tip_end(rises), ROOT)


def _turn(beam: StationBeam, slope: Column, angle: Rule, curvature: Rule | None) -> Rule:
    """The slope of the chord inboard, plus the change of slope up to the station itself."""
    rows, stations = beam.turning, beam.turning.stations
    turn = slope.at(rows, np.maximum(stations - 1, 0))
    if curvature:
        turn = turn + beam.curvature_weights.inboard(curvature).at(rows, stations)
    if stations[0] == 0:
        # The root has no chord inboard, so work back from the one outboard.
        turn = turn - placing(rows, stations[:1])(angle)
    return turn.in_units_of(slope.factor * beam.step.factor * beam.per_interval)
