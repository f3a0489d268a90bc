"""From loads to deflection, as for a cantilever: TN 1522, tables 1 and 2.

Shear and moment are summed from the tip, slope and deflection from the root. `supports` adds
what any other way of holding the beam needs.
"""

from dataclasses import dataclass

import numpy as np

from beamtab.methods.tn1522.stations import StationBeam
from beamtab.worksheet.rules import Column, Rule, RunningSum, Stencil, summed
from beamtab.worksheet.table import Table

ROOT, TIP = 0, -1

#: A deflected shape: "Y" on the stations; "turn", the slope where there is a rotary inertia; and
#: "sprung", the displacements of spring-mounted masses.
Shape = dict[str, Rule]


@dataclass(frozen=True)
class Response:
    deflection: Column
    #: The slope at the stations where a couple acts.
    turn: Column | None
    #: The bending moment, or the torque.
    moment: Column
    #: What the root must carry.
    root_force: Rule
    root_moment: Rule | None


def inertia_loads(table: Table, beam: StationBeam, shape: Shape) -> tuple[Rule, Rule | None]:
    """The forces at the stations, and the couples, of the shape vibrating at ω = 1."""
    label = beam.m + beam.y
    load = table.derive("load", label, beam.mass * beam.on_sides(shape["Y"]), "inertia loading")
    forces = beam.concentrate_load(load)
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
    if points:
        rule = summed(points).in_units_of(forces.factor)
        point = table.derive("Pc", "P_c", rule, "inertia force of a concentrated mass (fig. 3d)")
        forces = forces + beam.on_stations(point)
    if not beam.point_inertia:
        return forces, None
    rule = (beam.point_inertia * shape["turn"]).in_units_of(forces.factor * beam.interval)
    return forces, table.derive("C", "C", rule, "inertia couple")


def integrate(table: Table, beam: StationBeam, forces: Rule, couples: Rule | None) -> Response:
    between = beam.grid.between
    shear = RunningSum(forces.at(between, between.stations + 1), TIP)
    if beam.bends:
        return _bend(table, beam, table.derive("S", "S", shear, "shear"), forces, couples)
    torque = table.derive("T", "T", shear, "torque")
    rate = _over_stiffness(table, beam, "rate", torque, "twist per unit length")
    twist = table.derive("Y", "Φ", _from_root(beam, rate), "twist")
    return Response(twist, None, torque, torque.cell(ROOT) + forces.cell(ROOT), None)


def _bend(
    table: Table, beam: StationBeam, shear: Column, forces: Rule, couples: Rule | None
) -> Response:
    grid = beam.grid
    inboard = grid.between.stations
    ones = np.ones(grid.intervals)
    gain = Stencil(grid.sides, grid.tip_side[inboard], inboard, ones, beam.interval)(shear)
    at_root = []
    if couples:
        # A couple acts on the root side of its station; one at the root goes straight to ground.
        turning = beam.turning.stations
        rows, index = grid.root_side[turning], np.arange(len(turning))
        gain = gain + Stencil(grid.sides, rows, index, (turning > 0).astype(float))(couples)
        at_root = [couples.cell(ROOT)] if turning[0] == 0 else []
    moment = table.derive("M", "M", RunningSum(gain, TIP), "bending moment")
    curvature = _over_stiffness(table, beam, "curvature", moment, "curvature")
    angle = beam.concentrate_curvature(curvature)
    if beam.equivalent_loads:
        label = f"(M/{beam.stiffness_label})_eq" if beam.stiffness_label else "M_eq"
        angle = table.derive("angle", label, angle, "equivalent change of slope (fig. 3)")
    slope = table.derive("slope", "Slope", _slope(beam, angle), "slope")
    deflection = table.derive("Y", "Y", _from_root(beam, slope), "deflection")
    turn = None
    if len(beam.turning):
        turn = table.derive("turn", "Θ", _turn(beam, slope, angle, curvature), "slope at a station")
    root_force = shear.cell(ROOT) + forces.cell(ROOT)
    return Response(deflection, turn, moment, root_force, summed([moment.cell(ROOT), *at_root]))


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


def _from_root(beam: StationBeam, slope: Rule) -> Rule:
    index = beam.grid.between.stations
    rise = Stencil(beam.grid.stations, index + 1, index, np.ones(len(index)), beam.interval)
    return RunningSum(rise(slope), ROOT)


def _turn(beam: StationBeam, slope: Column, angle: Rule, curvature: Rule) -> Rule:
    """The slope of the chord inboard, plus the change of slope up to the station itself."""
    rows, stations = beam.turning, beam.turning.stations
    turn = slope.at(rows, np.maximum(stations - 1, 0))
    turn = turn + beam.inboard_curvature(curvature).at(rows, stations)
    if stations[0] == 0:
        # The root has no chord inboard, so work back from the one outboard.
        turn = turn - Stencil(rows, stations[:1], stations[:1], np.ones(1))(angle)
    return turn
