"""The support conditions, which fix the `unknowns` (TN 1522, figs. 5 to 7).

There is one for each: a support stays put, a spring yields by R/α, a joint has M = kψ, and the root
carries only what holds it. From the first of a pair of supports to the second, the beam does not
rise.
"""

import numpy as np

from beamtab.methods.tn1522.integration import Response
from beamtab.methods.tn1522.quadrature import placing
from beamtab.methods.tn1522.unknowns import Unknowns, is_couple, too_close
from beamtab.model import units as u
from beamtab.worksheet.across_rows import Inverse, Stack, Stencil
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Constant, Rule, summed
from beamtab.worksheet.table import Table


class Conditions:
    def __init__(self, unknowns: Unknowns) -> None:
        self.beam, self.unknowns, joints = unknowns.beam, unknowns, unknowns.beam.case.joints
        self.rows, names = self._rows(), Rows.named("Unknown", unknowns.names)
        self.forces, self.couples = (
            self._lever_rule([r.x for r in unknowns.redundant if is_couple(r) == turns])
            for turns in (False, True)
        )
        self.kinks = self._lever_rule([joint.x for joint in joints])

        table = Table("conditions", "The support conditions, for one unit of each unknown")
        rules = [self._reaction_conditions(index) for index in range(len(unknowns.redundant))]
        rules += [self._kink_conditions(index) for index in range(len(joints))]
        rules += [self._root_conditions(turns) for turns in unknowns.root_motions]
        matrix = [
            table.derive(f"unit{index + 1}", names.name(index), rule, unit=u.MIXED)
            for index, rule in enumerate(rules)
        ]
        try:
            inverse = Inverse.of(matrix, names)
        except np.linalg.LinAlgError:
            raise too_close() from None
        self.table = table
        self.inverse = [
            table.derive(f"inverse{index + 1}", f"Inverse {index + 1}", rule)
            for index, rule in enumerate(inverse)
        ]

    def _rows(self) -> Rows:
        unknowns, joints = self.unknowns, self.beam.case.joints
        conditions = [
            f"rise to x={r.x:.12g}" if r in unknowns.partners else f"{r.motion} at x={r.x:g}"
            for r in unknowns.redundant
        ]
        conditions += [f"moment at x={joint.x:g}" for joint in joints]
        conditions += ["root moment" if turns else "root force" for turns in unknowns.root_motions]
        return Rows.named("Condition", conditions)

    def _lever_rule(self, places: list[float]) -> Stencil:
        rows = Rows.named("", [f"{x:g}" for x in places])
        return self.beam.grid.lever_rule(self.beam.fractions(places), rows)

    def _deflections(self, response: Response) -> Rule:
        """At each support and spring; at the second of a pair, the rise from the first."""
        unknowns, found = self.unknowns, self.forces(response.deflection)
        if not unknowns.partners:
            return found
        rises, parts = response.rises, []
        for index, restraint in enumerate(unknowns.redundant[: len(found.rows)]):
            if restraint in unknowns.partners:
                parts.append(summed(map(rises.cell, unknowns.between_partners(restraint))))
            else:
                parts.append(found.cell(index))
        return Stack(found.rows, parts)

    def misfit(self, response: Response) -> Rule:
        """By how much a response fails each condition, in the units that it is printed in."""
        parts = [self._deflections(response)]
        if response.turn:
            parts.append(self.couples(self.beam.grid.on_stations(response.turn)))
        if self.beam.case.joints:
            grid = self.beam.grid
            parts.append(self.kinks(response.moment.at(grid.stations, grid.tip_side)))
        for turns in self.unknowns.root_motions:
            parts.append(
                response.root_moment if turns and response.root_moment else response.root_force
            )
        return Stack(self.rows, [part.bare() for part in parts])

    def only(self, index: int, rule: Rule) -> Rule:
        return placing(self.rows, np.array([index]))(rule.bare())

    def _reaction_conditions(self, index: int) -> Rule:
        unknowns = self.unknowns
        rule, restraint = self.misfit(unknowns.unit_loads[index]), unknowns.redundant[index]
        if restraint not in unknowns.springs:
            return rule
        load, motion = unknowns.units(is_couple(restraint))
        yielding = (Constant(1.0, load) / unknowns.springs[restraint]).in_units_of(motion)
        return rule + self.only(index, yielding)

    def _kink_conditions(self, index: int) -> Rule:
        unknowns = self.unknowns
        rule, joint = self.misfit(unknowns.unit_kinks[index]), self.beam.case.joints[index]
        if joint not in unknowns.joint_springs:
            return rule
        resisting = unknowns.joint_springs[joint].times(unknowns.kink_unit)
        return rule - self.only(
            len(unknowns.redundant) + index, resisting.in_units_of(unknowns.units(True)[0])
        )

    def _root_conditions(self, turns: bool) -> Rule:
        unknowns, case, reach = self.unknowns, self.beam.case, self.beam.reach
        moved = np.zeros(len(self.rows))
        for index, restraint in enumerate(unknowns.redundant):
            if is_couple(restraint):
                moved[index] = turns / reach
            elif partner := unknowns.partners.get(restraint):
                moved[index] = turns * (restraint.x - partner.x) / case.length
            else:
                moved[index] = restraint.x / case.length if turns else 1.0
        rule: Rule = Constant(-moved, rows=self.rows)
        motion = Constant(1 / reach if turns else 1.0, unknowns.units(turns)[1])
        for index, resisted in enumerate(
            unknowns.root_motions, len(self.rows) - len(unknowns.root_motions)
        ):
            spring = unknowns.root_spring(turns) if resisted == turns else unknowns.coupling
            if spring:
                rule = rule + self.only(
                    index, (spring * motion).in_units_of(unknowns.units(resisted)[0])
                )
        return rule
