"""From the loads to the shape again, and to the frequency."""

import numpy as np

from beamtab.methods.converged.proof.beam import ProofBeam
from beamtab.methods.converged.proof.spatial.loads import Loads, times
from beamtab.methods.converged.proof.spatial.sections import NAMES, arms, force_unit, motion_unit
from beamtab.methods.converged.proof.table import Proof, as_length
from beamtab.methods.converged.proof.trimming import (
    CONDITION_WEIGHT,
    Miss,
    largest_motion,
    misfit_of,
    trim,
)
from beamtab.methods.converged.state import SHEAR_OF
from beamtab.methods.tn1522.integration import ROOT, TIP
from beamtab.methods.tn1522.quadrature import placing
from beamtab.model import units as u
from beamtab.model.arrays import Ints
from beamtab.model.motions import FAMILIES, SLOPE_OF
from beamtab.model.units import Unit
from beamtab.worksheet.across_rows import RunningSum
from beamtab.worksheet.rules import Column, Constant, Rule, SquareRoot, summed
from beamtab.worksheet.table import Detail, Table

_DEFLECTION_OF = {slope: deflection for deflection, slope in SLOPE_OF.items()}
_BLOCK = {motion: k for k, family in enumerate(FAMILIES.values()) for motion in family}
GIVEN_FORCES = (
    "Summed four times, the loads would magnify their rounding. So the forces are given, and the "
    "pass is tested in halves: the loads' sums against them, and their strains against the shape."
)


def prove_in_space(beam: ProofBeam, halved: bool) -> Proof:
    number = beam.mode.number
    table = Table(f"{number}.proof", f"Mode {number}: proof by one pass")
    loads = Loads(beam, table)
    worked = _Pass(loads, halved)
    misses = worked.misses() + loads.misses
    worked.meet_conditions(misses)
    misfit = misfit_of(table, misses)
    inertia = table.derive("inertia", "Work of the inertia loads", summed(loads.inertia_work))
    strain = table.derive("strain", "Twice the energy", summed(loads.stored))
    with np.errstate(invalid="ignore", divide="ignore"):
        rule = SquareRoot(loads.omega2 * inertia / strain)
        omega = table.derive("worked_omega", "Worked ω", rule, "ω by eq. 12")
    blocks = sorted(table.columns, key=lambda column: _BLOCK[loads.blocks[column]])
    table.columns = [beam.x, beam.spacing, *blocks]
    if len(loads.shape) > 2 and number > 1:
        table.detail = beam.table.detail = Detail.ALL
    elif len(loads.shape) > 2:
        table.remarks.append("--all prints such a table for each of the other modes too.")
    return Proof([beam.table, table], beam.grid.intervals, omega.value, misfit.value)


class _Pass:
    def __init__(self, loads: Loads, halved: bool) -> None:
        self.loads, self.beam, self.grid, self.halved = loads, loads.beam, loads.grid, halved
        self.table = loads.table
        if halved:
            self.table.remarks.append(GIVEN_FORCES)
        #: Givens that must suit the table's arithmetic; and loads that must vanish, by motion.
        self.trimmed = [reaction.column for reaction in loads.reactions]
        self.left_over: list[tuple[int, Rule]] = []
        self.forces: dict[int, Column] = {}
        self.returned: dict[int, Column] = {}
        self.summed: dict[int, Column] = {}
        self.strains: dict[int, Column] = {}
        for motion in loads.shape:
            self._sum_loads(motion)
        straining = {motion: self._less_tension(motion) for motion in loads.shape}
        for motion in loads.shape:
            self._strain(motion, straining)
        for motion in reversed(loads.shape):
            self._sum_strains(motion)

    def _over_intervals(self, terms: list[Rule]) -> Rule:
        if not terms:
            return Constant(np.zeros(self.grid.intervals), rows=self.grid.between)
        return self.beam.plain.over_intervals(summed(terms)).physical()

    def _sum_loads(self, motion: int) -> None:
        loads, grid, names, unit = self.loads, self.grid, NAMES[motion], force_unit(motion)
        spread, points = list(loads.spread[motion]), loads.points[motion]
        if (deflection := _DEFLECTION_OF.get(motion)) is not None:
            shear, held = self.forces[deflection], loads.held.get(deflection)
            spread.append(shear - held if held else shear)
        rule = self._over_intervals(spread)
        gain = loads.derive(motion, "gain", f"Δ{names.force}", rule, "gain over the interval", unit)
        rule = RunningSum(summed([grid.to_root_end(gain), *map(grid.to_root_side, points)]), TIP)
        label = f"Σ{names.force}" if self.halved else names.force
        force = self.summed[motion] = loads.derive(motion, "sum", label, rule, "force", unit)
        if not self.beam.root_holds(motion):
            there = [point.cell(ROOT) for point in points if point.rows.stations[0] == 0]
            self.left_over.append((motion, summed([force.cell(ROOT), *there])))
        if self.halved:
            values, key = self.beam.section_forces(motion), f"{names.key}_force"
            force = loads.given(motion, key, names.force, values, grid.sides, unit)
        self.forces[motion] = force

    def _less_tension(self, motion: int) -> Column:
        keys = (motion, SHEAR_OF.get(motion))
        held = [self.loads.held[key] for key in keys if key in self.loads.held]
        if not held or (motion, motion) not in self.loads.sections.compliance:
            return self.forces[motion]
        rule, label = self.forces[motion] - summed(held), f"Net {NAMES[motion].force}"
        return self.loads.derive(
            motion, "net", label, rule, "less the tension's", force_unit(motion)
        )

    def _strain(self, motion: int, forces: dict[int, Column]) -> None:
        loads = self.loads
        if terms := times(loads.sections.compliance, motion, forces):
            unit = Unit(0, -arms(motion), 0)
            strain = loads.derive(
                motion, "strain", NAMES[motion].strain, summed(terms), "strain", unit
            )
            loads.store(strain, self.beam.plain.area * forces[motion] * strain)
            self.strains[motion] = strain

    def _sum_strains(self, motion: int) -> None:
        loads, grid, names, unit = self.loads, self.grid, NAMES[motion], motion_unit(motion)
        rates: list[Rule] = [self.strains[motion]] if motion in self.strains else []
        rates += [self.returned[SLOPE_OF[motion]]] if motion in SLOPE_OF else []
        rule, label = self._over_intervals(rates), f"Δ{names.returned}"
        rise = loads.derive(motion, "rise", label, rule, "rise over the interval", unit)
        steps = [self._onto(grid.root_side[1:], rise)]
        steps += self._kinks(motion) if motion in _DEFLECTION_OF else []
        if not self.beam.root_holds(motion):
            value, label = loads.shape[motion].values[0], f"{names.returned}₀"
            start = self.table.given(f"{names.key}_root", label, value, unit=unit)
            self.trimmed.append(start)
            steps.append(self._onto(np.zeros(1, np.intp), start))
        rule = RunningSum(summed(steps), ROOT)
        self.returned[motion] = loads.derive(motion, "back", names.returned, rule, "motion", unit)

    def _onto(self, rows: Ints, column: Column) -> Rule:
        return placing(self.grid.sides, rows)(column)

    def _kinks(self, motion: int) -> list[Rule]:
        loads, beam, names, found = self.loads, self.beam, NAMES[motion], []
        for suffix, rows, joints in beam.layers(beam.case.joints, lambda joint: joint.x):
            outboard = self.grid.tip_side[rows.stations]
            inboard = self.grid.root_side[rows.stations]
            jumps = loads.shape[motion].values[outboard] - loads.shape[motion].values[inboard]
            key, springs = f"{names.key}_kink{suffix}", [joint.stiffness for joint in joints]
            kink = loads.given(motion, key, f"Kink in {names.given}", jumps, rows, u.ANGLE)
            spring = beam.table.given(key, "k_j", springs, rows, unit=u.ROTATIONAL_SPRING)
            loads.store(kink, spring * kink * kink)
            self.left_over.append((motion, self.summed[motion].at(rows, outboard) - spring * kink))
            self.trimmed.append(kink)
            found.append(self._onto(outboard, kink))
        return found

    def misses(self) -> list[Miss]:
        loads, found = self.loads, []
        for motion in (motion for motion in loads.shape if motion not in _DEFLECTION_OF):
            given, back = loads.shape[motion], self.returned[motion]
            label, unit = f"{back.label}−{given.label}", motion_unit(motion)
            miss = loads.derive(motion, "miss", label, back - given, "zero for a true mode", unit)
            found.append(Miss(*(as_length(self.beam, motion, rule) for rule in (miss, given))))
        return found + (self._force_misses(found) if self.halved else [])

    def _force_misses(self, misses: list[Miss]) -> list[Miss]:
        """Each as a length, such that the largest force counts as the largest motion does."""
        beam, found = self.beam, []
        scale = self._largest_moment() / largest_motion(misses)
        for motion, force in self.forces.items():
            rule, label = self.summed[motion] - force, f"Σ{force.label}−{force.label}"
            meaning, unit = "zero for a true mode", force_unit(motion)
            miss = self.loads.derive(motion, "force_miss", label, rule, meaning, unit)
            value = scale / beam.case.length ** (1 - arms(motion))
            key, label = f"{NAMES[motion].key}_scale", f"K({force.label})"
            stiffness = beam.table.given(key, label, value, unit=unit.times(u.LENGTH, -1))
            stiffness.fixed = True
            found.append(Miss(miss / stiffness, None))
        return found

    def _largest_moment(self) -> float:
        length = self.beam.case.length
        sizes = (np.abs(f.values).max() * length ** (1 - arms(k)) for k, f in self.forces.items())
        return float(max(sizes)) or 1.0

    def meet_conditions(self, misses: list[Miss]) -> None:
        moment, length = self._largest_moment(), self.beam.case.length
        left_over = [(rule, moment / length ** (1 - arms(k))) for k, rule in self.left_over]
        gaps = []
        for motion, column, stretch, _ in self.loads.reactions:
            moved = self.loads.at(self.returned[motion], column.rows)
            gap = moved - stretch if stretch else moved
            gaps.append(gap * Constant(length ** arms(motion)))
        weight = 1.0 if self.halved else CONDITION_WEIGHT
        trim(self.table, self.trimmed, misses, left_over, gaps, weight)
