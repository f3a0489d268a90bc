"""Unknown constants of integration, fixed from the support conditions (TN 1522, figs. 5 to 7).

The beam is integrated as a cantilever. To that deflection are added the unknown reactions R of
the other supports and springs, each times the deflection under a unit load, and are subtracted
the root's own motion Y₀ + Kx/L. There is one condition for each unknown: a support stays put, a
spring yields by R/α, and the root carries only what holds it. A rigid-body motion has no such
condition; it is swept out afterwards. A joint adds an unknown kink ψ, and the condition M = kψ.

Two supports a hair apart would give two conditions too alike to solve. The second's unknown is then
a pair of opposite forces on both, and its condition is that the beam does not rise between them.
"""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from beamtab.methods.tn1522.integration import Loads, Response, integrate, kinked
from beamtab.methods.tn1522.quadrature import placing
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.model import units as u
from beamtab.model.case import Joint, Restraint
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.worksheet.across_rows import Inverse, Stack, Stencil
from beamtab.worksheet.factor import Factor
from beamtab.worksheet.rows import SINGLE, Rows
from beamtab.worksheet.rules import Column, Constant, Rule, summed
from beamtab.worksheet.table import Table

#: Supports nearer than this share of the span are taken as a pair.
HAIR = 1e-3


class Conditions:
    """The unknowns are in this order: reactions, kinks, and the root's motions."""

    def __init__(self, beam: StationBeam) -> None:
        self.beam, case = beam, beam.case
        self.tables: list[Table] = []
        self._give_stiffnesses()
        self.at_root = {is_couple(r): r for r in case.restraints if r.x == 0}
        self.redundant = sorted((r for r in case.restraints if r.x > 0), key=is_couple)
        pins = [r for r in self.redundant if r.motion == "deflection" and r not in self.springs]
        #: The support a hair inboard of each that has one.
        self.partners = {
            outer: inner
            for inner, outer in pairwise(pins)
            if beam.shown and outer.x - inner.x < HAIR * case.length
        }
        rigid = {motion.kind == "rotation" for motion in rigid_motions(case)}
        #: The root's unknown motions: False for its deflection Y₀, True for its rotation K.
        self.root_motions = [
            turns
            for turns in ((False, True) if beam.bends else (False,))
            if turns not in rigid
            and (turns not in self.at_root or self.at_root[turns] in self.springs)
        ]
        #: The response to one unit of each reaction, and of each kink.
        self.unit_loads: list[Response] = []
        self.unit_kinks: list[Response] = []
        self.inverse: list[Column] = []
        if self.redundant or case.joints or self.root_motions:
            self._prepare()

    def _give_stiffnesses(self) -> None:
        case, given = self.beam.case, self.beam.table.given
        springs = [r for r in case.restraints if r.stiffness < math.inf]
        self.springs = {
            r: given(
                f"spring{count}",
                _spring_label(r),
                r.stiffness,
                meaning="spring",
                unit=u.SPRING_UNITS[r.motion],
            )
            for count, r in enumerate(springs, 1)
        }
        self.joint_springs = {
            joint: given(
                f"joint{count}",
                f"k_j(x={joint.x:g})",
                joint.stiffness,
                meaning="joint",
                unit=u.ROTATIONAL_SPRING,
            )
            for count, joint in enumerate(case.joints, 1)
            if joint.stiffness
        }
        self.coupling = None
        if 0 in case.couplings:
            self.coupling = given(
                "coupling", "k_c(x=0)", case.couplings[0], meaning="spring", unit=u.COUPLING_SPRING
            )

    def _prepare(self) -> None:
        joints = self.beam.case.joints
        self._name_rows()
        self.forces, self.couples = (
            self._lever_rule([r.x for r in self.redundant if is_couple(r) == turns])
            for turns in (False, True)
        )
        self.kinks = self._lever_rule([joint.x for joint in joints])
        self._check_independent()
        self.unit_loads = [self._unit_load(count, r) for count, r in enumerate(self.redundant, 1)]
        self.unit_kinks = [self._unit_kink(count, joint) for count, joint in enumerate(joints, 1)]

        table = Table("conditions", "The support conditions, for one unit of each unknown")
        self.tables.append(table)
        rules = [self._reaction_conditions(index) for index in range(len(self.redundant))]
        rules += [self._kink_conditions(index) for index in range(len(joints))]
        rules += [self._root_conditions(turns) for turns in self.root_motions]
        matrix = [
            table.derive(f"unit{index + 1}", self.unknowns.name(index), rule, unit=u.MIXED)
            for index, rule in enumerate(rules)
        ]
        try:
            inverse = Inverse.of(matrix, self.unknowns)
        except np.linalg.LinAlgError:
            raise _too_close() from None
        self.inverse = [
            table.derive(f"inverse{index + 1}", f"Inverse {index + 1}", rule)
            for index, rule in enumerate(inverse)
        ]

    def _name_rows(self) -> None:
        joints = self.beam.case.joints
        conditions = [
            f"rise to x={r.x:.12g}" if r in self.partners else f"{r.motion} at x={r.x:g}"
            for r in self.redundant
        ]
        conditions += [f"moment at x={joint.x:g}" for joint in joints]
        conditions += ["root moment" if turns else "root force" for turns in self.root_motions]
        unknowns = [f"R{count}" for count in range(1, len(self.redundant) + 1)]
        unknowns += [f"Kink{count}" for count in range(1, len(joints) + 1)]
        unknowns += ["K" if turns else "Y₀" for turns in self.root_motions]
        self.rows = Rows.named("Condition", conditions)
        self.unknowns = Rows.named("Unknown", unknowns)

    def _lever_rule(self, places: list[float]) -> Stencil:
        rows = Rows.named("", [f"{x:g}" for x in places])
        return self.beam.grid.lever_rule(self.beam.fractions(places), rows)

    def _check_independent(self) -> None:
        fixed = [
            r.x for r in self.beam.case.restraints if r not in self.springs and not is_couple(r)
        ]
        position = self.beam.grid.position(self.beam.fractions(fixed))
        # Some run of supports outnumbers the stations that it bears on.
        spare = np.ceil(position)[None, :] - np.floor(position)[:, None]
        count = np.arange(len(fixed))
        if np.triu(spare < count[None, :] - count[:, None]).any():
            raise _too_close()

    @cached_property
    def _force_unit(self) -> Factor:
        return self.beam.load_weights.factor * self.beam.mass.factor

    def _unit_load(self, count: int, restraint: Restraint) -> Response:
        beam, stations = self.beam, self.beam.grid.stations
        table = Table(f"R{count}", f"One unit of the reaction R{count} at x = {restraint.x:g}")
        self.tables.append(table)
        table.repeat(*beam.shown)
        share = beam.grid.lever_rule(beam.fractions([restraint.x]), SINGLE).transposed(stations)
        weights = share.apply(np.ones(1))
        if restraint in self.partners:
            weights[self._between_partners(restraint)[0]] = -1
        if not is_couple(restraint):
            forces = table.given(
                "P", "P", weights, stations, self._force_unit, "unit load", unit=beam.units.force
            )
            forces.fixed = True
            return integrate(table, beam, Loads(forces))
        factor = self.units(couple=True)[0]
        couples = table.given(
            "C", "C", weights[beam.turning.stations], beam.turning, factor, unit=beam.units.couple
        )
        couples.fixed = True
        none = Constant(0 * weights, self._force_unit, stations)
        return integrate(table, beam, Loads(none, couples))

    def _unit_kink(self, count: int, joint: Joint) -> Response:
        beam, stations = self.beam, self.beam.grid.stations
        table = Table(f"kink{count}", f"One unit of the kink at x = {joint.x:g}")
        self.tables.append(table)
        table.repeat(*beam.shown)
        shares = self._lever_rule([joint.x]).transposed(stations).apply(np.ones(1))
        angle = table.given(
            "angle", "Kink", shares, stations, self.kink_unit, "unit kink", unit=beam.units.slope
        )
        angle.fixed = True
        return kinked(table, beam, angle)

    @cached_property
    def kink_unit(self) -> Factor:
        return self.deflection_unit / self.beam.step.factor

    def _between_partners(self, restraint: Restraint) -> range:
        """The intervals."""
        places = self.beam.fractions([self.partners[restraint].x, restraint.x])
        return range(*self.beam.grid.stations_at(places))

    def _deflections(self, response: Response) -> Rule:
        """At each support and spring; at the second of a pair, the rise from the first."""
        found = self.forces(response.deflection)
        if not self.partners:
            return found
        rises, parts = response.rises, []
        for index, restraint in enumerate(self.redundant[: len(found.rows)]):
            if restraint in self.partners:
                parts.append(summed(map(rises.cell, self._between_partners(restraint))))
            else:
                parts.append(found.cell(index))
        return Stack(found.rows, parts)

    @cached_property
    def deflection_unit(self) -> Factor:
        beam = self.beam
        factor = self._force_unit * beam.step.factor
        if beam.bends:
            factor = factor * beam.curvature_weights.factor * beam.step.factor
        return beam.over_stiffness(Constant(1.0, factor)).factor

    def misfit(self, response: Response) -> Rule:
        """By how much a response fails each condition, in the units that it is printed in."""
        parts = [self._deflections(response)]
        if response.turn:
            parts.append(self.couples(self.beam.grid.on_stations(response.turn)))
        if self.beam.case.joints:
            grid = self.beam.grid
            parts.append(self.kinks(response.moment.at(grid.stations, grid.tip_side)))
        for turns in self.root_motions:
            parts.append(
                response.root_moment if turns and response.root_moment else response.root_force
            )
        return Stack(self.rows, [part.bare() for part in parts])

    def only(self, index: int, rule: Rule) -> Rule:
        return placing(self.rows, np.array([index]))(rule.bare())

    def units(self, couple: bool) -> tuple[Factor, Factor]:
        """Those of a force and its deflection, or of a couple and its slope."""
        force, deflection, beam = self._force_unit, self.deflection_unit, self.beam
        if couple:
            return force * beam.step.factor, deflection / beam.interval
        return force, deflection

    def _reaction_conditions(self, index: int) -> Rule:
        rule, restraint = self.misfit(self.unit_loads[index]), self.redundant[index]
        if restraint not in self.springs:
            return rule
        load, motion = self.units(is_couple(restraint))
        yielding = (Constant(1.0, load) / self.springs[restraint]).in_units_of(motion)
        return rule + self.only(index, yielding)

    def _kink_conditions(self, index: int) -> Rule:
        rule, joint = self.misfit(self.unit_kinks[index]), self.beam.case.joints[index]
        if joint not in self.joint_springs:
            return rule
        resisting = self.joint_springs[joint].times(self.kink_unit)
        return rule - self.only(
            len(self.redundant) + index, resisting.in_units_of(self.units(True)[0])
        )

    def _root_conditions(self, turns: bool) -> Rule:
        case, reach = self.beam.case, self.beam.reach
        moved = np.zeros(len(self.rows))
        for index, restraint in enumerate(self.redundant):
            if is_couple(restraint):
                moved[index] = turns / reach
            elif partner := self.partners.get(restraint):
                moved[index] = turns * (restraint.x - partner.x) / case.length
            else:
                moved[index] = restraint.x / case.length if turns else 1.0
        rule: Rule = Constant(-moved, rows=self.rows)
        motion = Constant(1 / reach if turns else 1.0, self.units(turns)[1])
        for index, resisted in enumerate(
            self.root_motions, len(self.rows) - len(self.root_motions)
        ):
            spring = self.root_spring(turns) if resisted == turns else self.coupling
            if spring:
                rule = rule + self.only(
                    index, (spring * motion).in_units_of(self.units(resisted)[0])
                )
        return rule

    def root_spring(self, turns: bool) -> Column | None:
        return self.springs[self.at_root[turns]] if turns in self.at_root else None


def _too_close() -> InputError:
    return InputError(
        "the supports or hinges are too close for these stations to tell apart. "
        "Raise intervals, or use `stations: fitted` or method converged.",
        "intervals",
    )


def is_couple(restraint: Restraint) -> bool:
    return restraint.motion == "slope"


def _spring_label(restraint: Restraint) -> str:
    return f"{'β' if is_couple(restraint) else 'α'}(x={restraint.x:g})"
