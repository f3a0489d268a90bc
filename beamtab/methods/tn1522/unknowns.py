"""The unknown constants of integration, and the beam's response to one unit of each.

The beam is integrated as a cantilever. To that deflection are added the unknown reactions R of
the other supports and springs, each times the deflection under a unit load, and each joint's
unknown kink ψ; and are subtracted the root's own motion Y₀ + Kx/L. A rigid-body motion is no
unknown; it is swept out afterwards.

Two supports a hair apart would give two conditions too alike to solve. The second's unknown is then
a pair of opposite forces on both.
"""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from beamtab.methods.tn1522.integration import Loads, Response, integrate, kinked
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Joint, Restraint
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.worksheet.factor import Factor
from beamtab.worksheet.rows import SINGLE
from beamtab.worksheet.rules import Column, Constant
from beamtab.worksheet.table import Table

#: Supports nearer than this share of the span are taken as a pair.
HAIR = 1e-3


class Unknowns:
    """They are in this order: reactions, kinks, and the root's motions."""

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
        self.names = [f"R{count}" for count in range(1, len(self.redundant) + 1)]
        self.names += [f"Kink{count}" for count in range(1, len(case.joints) + 1)]
        self.names += ["K" if turns else "Y₀" for turns in self.root_motions]
        if self.names:
            self._check_independent()
        #: The response to one unit of each reaction, and of each kink.
        self.unit_loads = [self._unit_load(count, r) for count, r in enumerate(self.redundant, 1)]
        self.unit_kinks = [self._unit_kink(count, j) for count, j in enumerate(case.joints, 1)]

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

    def _check_independent(self) -> None:
        fixed = [
            r.x for r in self.beam.case.restraints if r not in self.springs and not is_couple(r)
        ]
        position = self.beam.grid.position(self.beam.fractions(fixed))
        # Some run of supports outnumbers the stations that it bears on.
        spare = np.ceil(position)[None, :] - np.floor(position)[:, None]
        count = np.arange(len(fixed))
        if np.triu(spare < count[None, :] - count[:, None]).any():
            raise too_close()

    @cached_property
    def _force_unit(self) -> Factor:
        return self.beam.load_weights.factor * self.beam.mass.factor

    def _shares(self, x: float) -> Floats:
        """What each station takes of one unit there."""
        grid = self.beam.grid
        lever = grid.lever_rule(self.beam.fractions([x]), SINGLE)
        return lever.transposed(grid.stations).apply(np.ones(1))

    def _unit_load(self, count: int, restraint: Restraint) -> Response:
        beam, stations = self.beam, self.beam.grid.stations
        table = Table(f"R{count}", f"One unit of the reaction R{count} at x = {restraint.x:g}")
        self.tables.append(table)
        table.repeat(*beam.shown)
        weights = self._shares(restraint.x)
        if restraint in self.partners:
            weights[self.between_partners(restraint)[0]] = -1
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
        shares = self._shares(joint.x)
        angle = table.given(
            "angle", "Kink", shares, stations, self.kink_unit, "unit kink", unit=beam.units.slope
        )
        angle.fixed = True
        return kinked(table, beam, angle)

    @cached_property
    def kink_unit(self) -> Factor:
        return self.deflection_unit / self.beam.step.factor

    def between_partners(self, restraint: Restraint) -> range:
        """The intervals."""
        places = self.beam.fractions([self.partners[restraint].x, restraint.x])
        return range(*self.beam.grid.stations_at(places))

    @cached_property
    def deflection_unit(self) -> Factor:
        beam = self.beam
        factor = self._force_unit * beam.step.factor
        if beam.bends:
            factor = factor * beam.curvature_weights.factor * beam.step.factor
        return beam.over_stiffness(Constant(1.0, factor)).factor

    def units(self, couple: bool) -> tuple[Factor, Factor]:
        """Those of a force and its deflection, or of a couple and its slope."""
        force, deflection, beam = self._force_unit, self.deflection_unit, self.beam
        if couple:
            return force * beam.step.factor, deflection / beam.interval
        return force, deflection

    def root_spring(self, turns: bool) -> Column | None:
        return self.springs[self.at_root[turns]] if turns in self.at_root else None


def too_close() -> InputError:
    return InputError(
        "the supports or hinges are too close for these stations to tell apart. "
        "Raise intervals, or use `stations: fitted` or method converged.",
        "intervals",
    )


def is_couple(restraint: Restraint) -> bool:
    return restraint.motion == "slope"


def _spring_label(restraint: Restraint) -> str:
    return f"{'β' if is_couple(restraint) else 'α'}(x={restraint.x:g})"
