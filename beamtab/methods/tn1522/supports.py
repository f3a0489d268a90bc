"""A cantilever's response, with whatever is added to meet this beam's `conditions`."""

from collections.abc import Mapping
from typing import NamedTuple

from beamtab.methods.tn1522.conditions import Conditions, is_couple
from beamtab.methods.tn1522.integration import Response, Shape
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.model import units as u
from beamtab.model.case import Restraint
from beamtab.worksheet.rules import Constant, Rule, summed
from beamtab.worksheet.table import Table

Settlements = Mapping[Restraint, float]


class Held(NamedTuple):
    """A response with the conditions met."""

    shape: Shape
    moment: Rule
    #: Twice the energy in each ground spring and joint.
    spring_energies: list[Rule]
    #: The amount of each unit load.
    amounts: list[Rule]
    #: What the torque drops by along each interval, if that is worked.
    drop: Rule | None = None


class Supports:
    def __init__(self, beam: StationBeam) -> None:
        self.beam, self.conditions = beam, Conditions(beam)
        self.tables = self.conditions.tables

    def hold(
        self, table: Table, response: Response, settlements: Settlements | None = None
    ) -> Held:
        beam, conditions = self.beam, self.conditions
        response = _settled(table, response, settlements or {})
        turn = response.turn if beam.point_inertia else None
        shape: Shape = {"Y": response.deflection, **({"turn": turn} if turn else {})}
        if not conditions.inverse:
            return Held(shape, response.moment, [], [])
        amounts = self._unknowns(table, response, settlements or {})
        units = list(zip(amounts, conditions.unit_loads + conditions.unit_kinks, strict=False))
        root = self._root_motions(amounts[len(units) :])

        added = [amount * unit.deflection for amount, unit in units]
        added += [-self._rigid(turns, motion) for turns, motion in root.items()]
        label = response.deflection.label
        fix = table.derive(
            "fix", f"Δ{label}", summed(added), "due to the constants", unit=beam.units.deflection
        )
        rule = response.deflection + fix
        shape["Y"] = table.derive("Y_held", f"{label}+Δ{label}", rule, "meets the conditions")
        if True in root:
            root[True] = root[True].times(beam.per_interval) / Constant(beam.reach)
        if turn:
            turns = [amount * unit.turn for amount, unit in units if unit.turn]
            turns += [-root[True]] if True in root else []
            shape["turn"] = table.derive("turn_held", "Θ+ΔΘ", summed([turn, *turns]))
        moment, reactions = response.moment, units[: len(conditions.unit_loads)]
        if reactions:
            rule = summed([moment, *(amount * unit.moment for amount, unit in reactions)])
            moment = table.derive(
                "M_held",
                f"{response.moment.label}+Δ{response.moment.label}",
                rule,
                "with the reactions",
            )
        return Held(shape, moment, self._energies(amounts, root), amounts[: len(reactions)])

    def _unknowns(self, table: Table, response: Response, settlements: Settlements) -> list[Rule]:
        conditions = self.conditions
        rule = conditions.misfit(response)
        for index, restraint in enumerate(conditions.redundant):
            sunk = settlements.get(restraint, 0.0)
            if restraint in conditions.partners:
                sunk -= settlements.get(conditions.partners[restraint], 0.0)
            if sunk:
                moved = table.given(
                    f"settlement{index + 1}", f"δ(x={restraint.x:g})", sunk, unit=u.LENGTH
                )
                rule = rule - conditions.only(index, moved.in_units_of(conditions.deflection_unit))
        misfit = table.derive("misfit", "Misfit", rule, "unmet conditions", unit=u.MIXED)
        rule = -summed(column * misfit.cell(row) for row, column in enumerate(conditions.inverse))
        unknowns = table.derive("unknowns", "", rule, "constants of integration", unit=u.MIXED)
        return [unknowns.cell(index) for index in range(len(unknowns.rows))]

    def _root_motions(self, amounts: list[Rule]) -> dict[bool, Rule]:
        """Y₀, and under True K."""
        pairs = zip(self.conditions.root_motions, amounts, strict=True)
        return {turns: amount.times(self.conditions.deflection_unit) for turns, amount in pairs}

    def _rigid(self, turns: bool, motion: Rule) -> Rule:
        beam, stations = self.beam, self.beam.grid.stations
        if turns:
            return motion * beam.x.in_units_of(beam.length.as_factor()).bare()
        return motion.at(stations, 0 * stations.slots)

    def _energies(self, amounts: list[Rule], root: dict[bool, Rule]) -> list[Rule]:
        """`root` has its deflection and its slope."""
        conditions, energies = self.conditions, []
        for restraint, amount in zip(conditions.redundant, amounts, strict=False):
            if restraint in conditions.springs:
                load = amount.times(conditions.units(is_couple(restraint))[0])
                energies.append(load * load / conditions.springs[restraint])
        kinks = amounts[len(conditions.redundant) :]
        for joint, amount in zip(self.beam.case.joints, kinks, strict=False):
            if joint in conditions.joint_springs:
                kink = amount.times(conditions.kink_unit)
                energies.append(kink * kink * conditions.joint_springs[joint])
        for turns, motion in root.items():
            if spring := conditions.root_spring(turns):
                energies.append(motion * motion * spring)
        if conditions.coupling:
            energies.append(Constant(2.0) * conditions.coupling * root[False] * root[True])
        return energies

    def reactions(self, response: Response, held: Held) -> dict[Restraint, Rule]:
        """What each support and spring applies to the beam."""
        conditions = self.conditions
        found = {
            restraint: amount.times(conditions.units(is_couple(restraint))[0])
            for restraint, amount in zip(conditions.redundant, held.amounts, strict=True)
        }
        for outer, inner in conditions.partners.items():
            found[inner] = found[inner] - found[outer]
        for turns, restraint in conditions.at_root.items():
            own, *units = (
                each.root_moment if turns and each.root_moment else each.root_force
                for each in (response, *conditions.unit_loads)
            )
            carried = (amount * unit for amount, unit in zip(held.amounts, units, strict=True))
            found[restraint] = -summed([own, *carried])
        return found


def _settled(table: Table, response: Response, settlements: Settlements) -> Response:
    """The whole beam goes with the root."""
    moved = sum(value for restraint, value in settlements.items() if restraint.x == 0)
    if not moved:
        return response
    rule = response.deflection + table.given("root_settlement", "δ(x=0)", moved, unit=u.LENGTH)
    return response._replace(deflection=table.derive("Y_settled", "Y+δ", rule))
