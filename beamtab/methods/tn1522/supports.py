"""A cantilever's response, with whatever is added to meet this beam's `conditions`."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from beamtab.methods.tn1522.integration import Response, Shape
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.methods.tn1522.unknowns import Unknowns, is_couple
from beamtab.model import units as u
from beamtab.model.case import Restraint
from beamtab.worksheet.rules import Constant, Rule, summed
from beamtab.worksheet.table import Table

if TYPE_CHECKING:
    from beamtab.methods.tn1522.conditions import Conditions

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
        self.beam, self.unknowns = beam, Unknowns(beam)
        self.tables = list(self.unknowns.tables)
        if self.unknowns.names:
            self.tables.append(self._conditions.table)

    @cached_property
    def _conditions(self) -> "Conditions":
        # A cantilever has none, and starts sooner without the import.
        from beamtab.methods.tn1522.conditions import Conditions

        return Conditions(self.unknowns)

    def hold(
        self, table: Table, response: Response, settlements: Settlements | None = None
    ) -> Held:
        beam, unknowns = self.beam, self.unknowns
        response = _settled(table, response, settlements or {})
        turn = response.turn if beam.point_inertia else None
        shape: Shape = {"Y": response.deflection, **({"turn": turn} if turn else {})}
        if not unknowns.names:
            return Held(shape, response.moment, [], [])
        amounts = self._amounts(table, response, settlements or {})
        units = list(zip(amounts, unknowns.unit_loads + unknowns.unit_kinks, strict=False))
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
        moment, reactions = response.moment, units[: len(unknowns.unit_loads)]
        if reactions:
            rule = summed([moment, *(amount * unit.moment for amount, unit in reactions)])
            moment = table.derive(
                "M_held",
                f"{response.moment.label}+Δ{response.moment.label}",
                rule,
                "with the reactions",
            )
        return Held(shape, moment, self._energies(amounts, root), amounts[: len(reactions)])

    def _amounts(self, table: Table, response: Response, settlements: Settlements) -> list[Rule]:
        conditions, unknowns = self._conditions, self.unknowns
        rule = conditions.misfit(response)
        for index, restraint in enumerate(unknowns.redundant):
            sunk = settlements.get(restraint, 0.0)
            if restraint in unknowns.partners:
                sunk -= settlements.get(unknowns.partners[restraint], 0.0)
            if sunk:
                moved = table.given(
                    f"settlement{index + 1}", f"δ(x={restraint.x:g})", sunk, unit=u.LENGTH
                )
                rule = rule - conditions.only(index, moved.in_units_of(unknowns.deflection_unit))
        misfit = table.derive("misfit", "Misfit", rule, "unmet conditions", unit=u.MIXED)
        rule = -summed(column * misfit.cell(row) for row, column in enumerate(conditions.inverse))
        amounts = table.derive("unknowns", "", rule, "constants of integration", unit=u.MIXED)
        return [amounts.cell(index) for index in range(len(amounts.rows))]

    def _root_motions(self, amounts: list[Rule]) -> dict[bool, Rule]:
        """Y₀, and under True K."""
        pairs = zip(self.unknowns.root_motions, amounts, strict=True)
        return {turns: amount.times(self.unknowns.deflection_unit) for turns, amount in pairs}

    def _rigid(self, turns: bool, motion: Rule) -> Rule:
        beam, stations = self.beam, self.beam.grid.stations
        if turns:
            return motion * beam.x.in_units_of(beam.length.as_factor()).bare()
        return motion.at(stations, 0 * stations.slots)

    def _energies(self, amounts: list[Rule], root: dict[bool, Rule]) -> list[Rule]:
        """`root` has its deflection and its slope."""
        unknowns, energies = self.unknowns, []
        for restraint, amount in zip(unknowns.redundant, amounts, strict=False):
            if restraint in unknowns.springs:
                load = amount.times(unknowns.units(is_couple(restraint))[0])
                energies.append(load * load / unknowns.springs[restraint])
        kinks = amounts[len(unknowns.redundant) :]
        for joint, amount in zip(self.beam.case.joints, kinks, strict=False):
            if joint in unknowns.joint_springs:
                kink = amount.times(unknowns.kink_unit)
                energies.append(kink * kink * unknowns.joint_springs[joint])
        for turns, motion in root.items():
            if spring := unknowns.root_spring(turns):
                energies.append(motion * motion * spring)
        if unknowns.coupling:
            energies.append(Constant(2.0) * unknowns.coupling * root[False] * root[True])
        return energies

    def reactions(self, response: Response, held: Held) -> dict[Restraint, Rule]:
        """What each support and spring applies to the beam."""
        unknowns = self.unknowns
        found = {
            restraint: amount.times(unknowns.units(is_couple(restraint))[0])
            for restraint, amount in zip(unknowns.redundant, held.amounts, strict=True)
        }
        for outer, inner in unknowns.partners.items():
            found[inner] = found[inner] - found[outer]
        for turns, restraint in unknowns.at_root.items():
            own, *units = (
                each.root_moment if turns and each.root_moment else each.root_force
                for each in (response, *unknowns.unit_loads)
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
