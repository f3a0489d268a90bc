"""Unknown constants of integration, fixed from the support conditions (TN 1522, figs. 5 to 7).

The beam is integrated as a cantilever. To that deflection are added the unknown reactions R of
the other supports and springs, each times the deflection under a unit load, and are subtracted
the root's own motion Y₀ + Kx/L. There is one condition for each unknown: a support stays put, a
spring yields by R/α, and the root carries only what holds it. A rigid-body motion has no such
condition; it is swept out afterwards.

Two supports a hair apart would give two conditions too alike to solve. The second's unknown is then
a pair of opposite forces on both, and its condition is that the beam does not rise between them.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from beamtab.methods.tn1522.integration import Loads, Response, Shape, integrate
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.model.case import Restraint
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.worksheet.factor import Factor
from beamtab.worksheet.rows import SINGLE, Rows
from beamtab.worksheet.rules import Column, Constant, Inverse, Rule, Stack, Stencil, summed
from beamtab.worksheet.table import Table

#: Supports nearer than this share of the span are taken as a pair.
HAIR = 1e-3


@dataclass(frozen=True)
class Held:
    """A response with the conditions met."""

    shape: Shape
    moment: Rule
    #: Twice the energy in each ground spring.
    spring_energies: list[Rule]
    #: What each support and spring applies to the beam.
    reactions: dict[Restraint, Rule] = field(default_factory=dict)
    #: What the torque drops by along each interval, if that is worked.
    drop: Rule | None = None


class Supports:
    def __init__(self, beam: StationBeam) -> None:
        self.beam = beam
        self.tables: list[Table] = []
        case = beam.case
        self.springs = {
            r: beam.table.given(f"spring{count}", _spring_label(r), r.stiffness, meaning="spring")
            for count, r in enumerate((r for r in case.restraints if r.stiffness < math.inf), 1)
        }
        self.at_root = {r.motion == "slope": r for r in case.restraints if r.x == 0}
        self.redundant = sorted((r for r in case.restraints if r.x > 0), key=_is_couple)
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
        self.units: list[Response] = []
        self.inverse: list[Column] = []
        if self.redundant or self.root_motions:
            self._prepare()

    def _prepare(self) -> None:
        places = [
            f"rise to x={r.x:.12g}" if r in self.partners else f"{r.motion} at x={r.x:g}"
            for r in self.redundant
        ]
        loads = ["root moment" if turns else "root force" for turns in self.root_motions]
        self.conditions = Rows.named("Condition", places + loads)
        reactions = [f"R{count}" for count in range(1, len(self.redundant) + 1)]
        self.unknowns = Rows.named(
            "Unknown", reactions + ["K" if turns else "Y₀" for turns in self.root_motions]
        )
        self.forces, self.couples = (self._lever_rule(turns) for turns in (False, True))
        self._check_independent()
        self.units = [self._unit_load(count, r) for count, r in enumerate(self.redundant, 1)]

        table = Table("conditions", "The support conditions, for one unit of each unknown")
        self.tables.append(table)
        rules = [self._reaction_conditions(index) for index in range(len(self.redundant))]
        rules += [self._root_conditions(turns) for turns in self.root_motions]
        matrix = [
            table.derive(f"unit{index + 1}", self.unknowns.name(index), rule)
            for index, rule in enumerate(rules)
        ]
        self.inverse = [
            table.derive(f"inverse{index + 1}", f"Inverse {index + 1}", rule)
            for index, rule in enumerate(Inverse.of(matrix, self.unknowns))
        ]

    def _lever_rule(self, couples: bool) -> Stencil:
        places = [r.x for r in self.redundant if _is_couple(r) == couples]
        rows = Rows.named("", [f"{x:g}" for x in places])
        return self.beam.grid.lever_rule(self.beam.fractions(places), rows)

    def _check_independent(self) -> None:
        fixed = [
            r.x for r in self.beam.case.restraints if r not in self.springs and not _is_couple(r)
        ]
        position = self.beam.grid.position(self.beam.fractions(fixed))
        # Some run of supports outnumbers the stations that it bears on.
        spare = np.ceil(position)[None, :] - np.floor(position)[:, None]
        count = np.arange(len(fixed))
        if np.triu(spare < count[None, :] - count[:, None]).any():
            raise InputError(
                "the supports are too close for these stations to tell apart. "
                "Raise intervals, or use method converged.",
                "intervals",
            )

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
        if not _is_couple(restraint):
            forces = table.given("P", "P", weights, stations, self._force_unit, "unit load")
            forces.fixed = True
            return integrate(table, beam, Loads(forces))
        factor = self._units(couple=True)[0]
        couples = table.given("C", "C", weights[beam.turning.stations], beam.turning, factor)
        couples.fixed = True
        none = Constant(0 * weights, self._force_unit, stations)
        return integrate(table, beam, Loads(none, couples))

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
    def _deflection_unit(self) -> Factor:
        beam = self.beam
        factor = self._force_unit * beam.step.factor
        if beam.bends:
            factor = factor * beam.curvature_weights.factor * beam.step.factor
        return beam.over_stiffness(Constant(1.0, factor)).factor

    def _misfit(self, response: Response) -> Rule:
        """By how much a response fails each condition, in the units that it is printed in."""
        parts = [self._deflections(response)]
        if response.turn:
            parts.append(self.couples(self.beam.grid.on_stations(response.turn)))
        for turns in self.root_motions:
            parts.append(
                response.root_moment if turns and response.root_moment else response.root_force
            )
        return Stack(self.conditions, [part.bare() for part in parts])

    def _only(self, index: int, rule: Rule) -> Rule:
        return Stencil(self.conditions, np.array([index]), np.array([0]), np.ones(1))(rule.bare())

    def _units(self, couple: bool) -> tuple[Factor, Factor]:
        """Those of a force and its deflection, or of a couple and its slope."""
        force, deflection, beam = self._force_unit, self._deflection_unit, self.beam
        if couple:
            return force * beam.step.factor, deflection / beam.interval
        return force, deflection

    def _reaction_conditions(self, index: int) -> Rule:
        rule, restraint = self._misfit(self.units[index]), self.redundant[index]
        if restraint not in self.springs:
            return rule
        load, motion = self._units(_is_couple(restraint))
        yielding = (Constant(1.0, load) / self.springs[restraint]).in_units_of(motion)
        return rule + self._only(index, yielding)

    def _root_conditions(self, turns: bool) -> Rule:
        case, reach = self.beam.case, self.beam.reach
        moved = [
            turns / reach if _is_couple(r) else r.x / case.length if turns else 1.0
            for r in self.redundant
        ]
        for index, restraint in enumerate(self.redundant):
            if partner := self.partners.get(restraint):
                moved[index] = turns * (restraint.x - partner.x) / case.length
        rule: Rule = Constant(
            -np.array(moved + [0.0] * len(self.root_motions)), rows=self.conditions
        )
        if turns not in self.at_root:
            return rule
        load, motion = self._units(turns)
        push = self.springs[self.at_root[turns]] * Constant(1 / reach if turns else 1.0, motion)
        index = len(self.redundant) + self.root_motions.index(turns)
        return rule + self._only(index, push.in_units_of(load))

    def _reactions(self, response: Response, amounts: list[Rule]) -> dict[Restraint, Rule]:
        found = {
            restraint: amount.times(self._units(_is_couple(restraint))[0])
            for restraint, amount in zip(self.redundant, amounts, strict=True)
        }
        for outer, inner in self.partners.items():
            found[inner] = found[inner] - found[outer]
        for turns, restraint in self.at_root.items():
            loads = [
                each.root_moment if turns and each.root_moment else each.root_force
                for each in (response, *self.units)
            ]
            found[restraint] = -summed(
                [loads[0], *(a * b for a, b in zip(amounts, loads[1:], strict=True))]
            )
        return found

    def _settled(
        self, table: Table, response: Response, settlements: Mapping[Restraint, float]
    ) -> Response:
        """The whole beam goes with the root."""
        if not (
            moved := sum(value for restraint, value in settlements.items() if restraint.x == 0)
        ):
            return response
        rule = response.deflection + table.given("root_settlement", "δ(x=0)", moved)
        return response._replace(deflection=table.derive("Y_settled", "Y+δ", rule))

    def hold(
        self, table: Table, response: Response, settlements: Mapping[Restraint, float] | None = None
    ) -> Held:
        """Add to a cantilever's response whatever meets this beam's conditions."""
        beam, settlements = self.beam, settlements or {}
        response = self._settled(table, response, settlements)
        turn = response.turn if beam.point_inertia else None
        shape: Shape = {"Y": response.deflection, **({"turn": turn} if turn else {})}
        if not self.inverse:
            return Held(shape, response.moment, [], self._reactions(response, []))
        rule = self._misfit(response)
        for index, restraint in enumerate(self.redundant):
            sunk = settlements.get(restraint, 0.0)
            if restraint in self.partners:
                sunk -= settlements.get(self.partners[restraint], 0.0)
            if sunk:
                moved = table.given(f"settlement{index + 1}", f"δ(x={restraint.x:g})", sunk)
                rule = rule - self._only(index, moved.in_units_of(self._deflection_unit))
        misfit = table.derive("misfit", "Misfit", rule, "unmet conditions")
        rule = -summed(column * misfit.cell(row) for row, column in enumerate(self.inverse))
        unknowns = table.derive("unknowns", "", rule, "constants of integration")

        moments: list[Rule] = [response.moment]
        energies = []
        added: dict[str, list[Rule]] = {"Y": [], "turn": []}
        for index, (restraint, unit) in enumerate(zip(self.redundant, self.units, strict=True)):
            reaction = unknowns.cell(index)
            moments.append(reaction * unit.moment)
            added["Y"].append(reaction * unit.deflection)
            added["turn"] += [reaction * unit.turn] if unit.turn else []
            if restraint in self.springs:
                load = reaction.times(self._units(_is_couple(restraint))[0])
                energies.append(load * load / self.springs[restraint])
        for index, turns in enumerate(self.root_motions, len(self.redundant)):
            motion = unknowns.cell(index).times(self._deflection_unit)
            if turns:
                added["Y"].append(-(motion * (beam.x.in_units_of(beam.length.as_factor())).bare()))
                motion = motion.times(beam.per_interval) / Constant(beam.reach)
                added["turn"].append(-motion)
            else:
                added["Y"].append(-motion.at(beam.grid.stations, 0 * beam.grid.stations.slots))
            if turns in self.at_root:
                energies.append(motion * motion * self.springs[self.at_root[turns]])

        label = response.deflection.label
        fix = table.derive("fix", f"Δ{label}", summed(added["Y"]), "due to the constants")
        rule = response.deflection + fix
        shape["Y"] = table.derive("Y_held", f"{label}+Δ{label}", rule, "meets the conditions")
        if turn:
            shape["turn"] = table.derive("turn_held", "Θ+ΔΘ", summed([turn, *added["turn"]]))
        moment = response.moment
        if self.units:
            label = f"{moment.label}+Δ{moment.label}"
            moment = table.derive("M_held", label, summed(moments), "with the reactions")
        amounts = [unknowns.cell(index) for index in range(len(self.redundant))]
        return Held(shape, moment, energies, self._reactions(response, amounts))


def _is_couple(restraint: Restraint) -> bool:
    return restraint.motion == "slope"


def _spring_label(restraint: Restraint) -> str:
    return f"{'β' if _is_couple(restraint) else 'α'}(x={restraint.x:g})"
