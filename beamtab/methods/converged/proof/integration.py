"""From the loads to the shape again: shear and moment from the tip, the rest from the root."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from beamtab.methods.converged.proof.loading import MOTION_UNITS, Loading
from beamtab.methods.tn1522.integration import ROOT, TIP
from beamtab.methods.tn1522.quadrature import placing
from beamtab.methods.tn1522.series import Series, blunted, in_series, mean_square
from beamtab.model import units as u
from beamtab.model.motions import DEFLECTION, ROTATION, TWIST
from beamtab.model.profile import Profile
from beamtab.worksheet.across_rows import RunningSum
from beamtab.worksheet.rules import Column, Constant, Rule, summed

_ROOT_MOTIONS = {DEFLECTION: ("Y0", "Y₀"), ROTATION: ("K", "Θ₀"), TWIST: ("twist0", "Φ₀")}
_LEFT_OVER = {DEFLECTION: "force", ROTATION: "moment", TWIST: "torque"}


@dataclass
class Pass:
    loading: Loading
    #: Y and Φ.
    returned: dict[int, Column] = field(default_factory=dict)
    #: Givens that must suit the table's arithmetic: the root's motions, and the kinks at hinges.
    trimmed: list[Column] = field(default_factory=list)
    #: Loads that nothing holds, and so must vanish; each with the column that it comes from.
    left_over: list[tuple[Rule, Column]] = field(default_factory=list)
    #: Those of them that reach the root, by motion.
    at_root: dict[int, Column] = field(default_factory=dict)
    #: Loads that the table leaves out of balance, each as a deflection.
    unbalanced: list[Rule] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.beam = self.loading.beam
        self.table = self.loading.table
        self.grid = self.loading.beam.grid
        section = self.beam.case.beam
        if self.beam.case.bends and section.bending_stiffness:
            self._bend(section.bending_stiffness)
        if self.beam.case.twists and section.torsional_stiffness:
            self._twist(section.torsional_stiffness)

    def counted(self, deflection: Rule) -> Rule:
        """A deflection on stations, as it counts in the misfit."""
        return deflection

    def frequency_ratio(self, inertia: Column, strained: list[Rule], stored: list[Rule]) -> Rule:
        """Worked ω² over the given one."""
        return inertia / self.table.derive("strain", "Twice the energy", summed(strained + stored))

    def _bend(self, profile: Profile) -> None:
        beam, grid, derive = self.beam, self.grid, self.table.derive
        shear = self._summed_loads(DEFLECTION, ("P", "P_eq"), ("S", "shear"))
        lever, drop = self._less_tension(shear)
        moment, lever = self._moment(lever)
        stiffness, weights = beam.weighted("EI", "EI", blunted(profile, grid), -1, unit=u.RIGIDITY)
        curvature = derive("curvature", "M/EI", moment / stiffness, "curvature")
        rule = weights.concentrate(curvature).physical()
        angle = derive("angle", "(M/EI)_eq", rule, "equivalent change of slope", unit=u.ANGLE)
        kinked = summed([angle, *map(grid.on_stations, self._kinks(moment))])
        turns = kinked.at(grid.between, grid.between.stations)
        slope: Rule = derive("slope", "Slope", self._from_root(turns, ROTATION), "mean rotation")
        energy = (weights.area * moment * curvature).total()
        self.loading.strained.append(
            derive("bending_energy", "∫M²/EI", energy, "twice the strain energy")
        )
        if rigidity := beam.case.beam.kGA:
            slope = slope + self._strain(("shear", "γ", "S", "kGA"), rigidity, lever, drop)
        rises = grid.to_tip_end(slope * beam.spacing)
        self.returned[DEFLECTION] = derive(
            "Y", "Y", self._from_root(rises, DEFLECTION), "deflection"
        )

    def _kinks(self, moment: Column) -> Iterator[Column]:
        beam, table, joints = self.beam, self.table, self.beam.case.joints
        for suffix, rows, sprung in beam.layers([j for j in joints if j.stiffness], lambda j: j.x):
            values = [joint.stiffness for joint in sprung]
            stiffness = beam.table.given(
                f"joint_spring{suffix}", "k_j", values, rows, unit=u.ROTATIONAL_SPRING
            )
            across = moment.at(rows, self.grid.tip_side[rows.stations])
            kink = table.derive(
                f"joint{suffix}", "M/k_j", across / stiffness, "kink at a joint", unit=u.ANGLE
            )
            energy = (across * kink).total()
            self.loading.strained.append(
                table.derive(f"joint_energy{suffix}", "∫ in the joints", energy)
            )
            yield kink
        for suffix, rows, _ in beam.layers(beam.case.hinges, lambda x: x):
            outboard = self.grid.tip_side[rows.stations]
            inboard = self.grid.root_side[rows.stations]
            rotations = beam.rotations()
            jumps = rotations[outboard] - rotations[inboard]
            kink = table.given(
                f"hinge{suffix}", "ΔΘ", jumps, rows, meaning="kink at a hinge", unit=u.ANGLE
            )
            self.trimmed.append(kink)
            self.left_over.append((moment.at(rows, outboard), moment))
            yield kink

    def _twist(self, profile: Profile) -> None:
        torque = self._summed_loads(TWIST, ("Q", "T_eq"), ("T", "torque"))
        rate = self._strain(("torsion", "T/GJ", "T", "GJ"), profile, torque, self._drop(TWIST))
        rises = self.grid.to_tip_end(rate * self.beam.spacing)
        self.returned[TWIST] = self.table.derive(
            "Phi", "Φ", self._from_root(rises, TWIST), "twist", unit=u.ANGLE
        )

    def _summed_loads(
        self, motion: int, equivalent: tuple[str, str], total: tuple[str, str]
    ) -> Column:
        """The shear or the torque. The pairs name the equivalent loads' column, and its own."""
        grid = self.grid
        parts: list[Rule] = [Constant(0 * grid.s, rows=grid.stations)]
        if spread := self.loading.spread[motion]:
            rule = summed(weights.concentrate(summed(terms)) for weights, terms in spread.items())
            parts = [
                self.table.derive(*equivalent, rule.physical(), "equivalent concentrated load")
            ]
        forces = summed([*parts, *map(grid.on_stations, self.loading.points[motion])])
        rule = RunningSum(forces.at(grid.between, grid.between.stations + 1), TIP)
        column = self.table.derive(total[0], total[0], rule, total[1])
        self._at_root(motion, column.cell(ROOT) + forces.cell(ROOT), column)
        return column

    def _drop(self, motion: int) -> Rule | None:
        """What the distributed loading takes off the shear or torque along each interval."""
        intensity = self.loading.intensity(motion)
        return self.beam.spacing * self.grid.mean(intensity) if intensity else None

    def _less_tension(self, shear: Column) -> tuple[Column, Rule | None]:
        """The shear that the section itself carries: its mean, and its drop along an interval."""
        drop = self._drop(DEFLECTION)
        if not self.loading.tension:
            return shear, drop
        grid, spacing, (tension, slope) = self.grid, self.beam.spacing, self.loading.tension
        mean = self.beam.plain.over_intervals(tension).physical() / spacing
        mean = self.table.derive("N_mean", "Mean N", mean, "tension along the interval")
        chord = grid.rise(self.loading.motions[DEFLECTION]) / spacing
        rule = mean * chord + grid.rise(tension) * grid.rise(slope) / Constant(12.0)
        held = self.table.derive("N_shear", "Ny′", rule, "the shear that the tension carries")
        lever = self.table.derive("S_net", "S−Ny′", shear - held, "the shear on the section")
        gained = grid.rise(tension * slope)
        return lever, drop + gained if drop else gained

    def _moment(self, lever: Column) -> tuple[Column, Column]:
        """M, and the shear that goes with it."""
        grid, gain = self.grid, lever * self.beam.spacing
        if couple := self._spread_couple():
            gain = gain + couple
        couples = self.loading.points[ROTATION]
        gains = summed([grid.to_root_end(gain), *map(grid.to_root_side, couples)])
        moment = self.table.derive("M", "M", RunningSum(gains, TIP), "bending moment")
        self._moment_at_root(moment)
        return moment, lever

    def _spread_couple(self) -> Column | None:
        if not (intensity := self.loading.intensity(ROTATION)):
            return None
        rule = self.beam.plain.over_intervals(intensity).physical()
        return self.table.derive("C_eq", "C_eq", rule, "the interval's distributed couple")

    def _moment_at_root(self, moment: Column) -> None:
        couples = self.loading.points[ROTATION]
        at_root = [couple.cell(ROOT) for couple in couples if couple.rows.stations[0] == 0]
        self._at_root(ROTATION, summed([moment.cell(ROOT), *at_root]), moment)

    def _strain(
        self, names: tuple[str, str, str, str], profile: Profile, mean: Column, drop: Rule | None
    ) -> Column:
        """In shear or torsion. `names` are its key and heading, its load and its stiffness."""
        beam, (name, label, load, stiffness) = self.beam, names
        if profile.constant:
            series = Series(
                beam.constant(
                    stiffness, stiffness, profile.constant, unit=u.PROPERTY_UNITS[stiffness]
                ),
                None,
            )
        else:
            series = in_series(beam.table, self.grid, stiffness, profile)
        if drop:
            drop = self.table.derive(f"{name}_drop", f"Δ{load}", drop, "drop along the interval")
        effective = series.effective(mean, drop)
        strain = self.table.derive(
            name,
            label,
            effective / series.stiffness,
            f"{name} strain",
            unit=u.ANGLE if name == "shear" else None,
        )
        energy = (beam.spacing * mean_square(effective, drop) / series.stiffness).total()
        label = f"∫{load}²/{stiffness}"
        self.loading.strained.append(
            self.table.derive(f"{name}_energy", label, energy, "twice its energy")
        )
        return strain

    def _at_root(self, motion: int, load: Rule, column: Column) -> None:
        if not self.beam.root_holds(motion):
            kind = _LEFT_OVER[motion]
            label = f"The {kind} left at the root"
            left = self.table.derive(f"root_{kind}", label, load, "zero for a true mode")
            self.left_over.append((left, column))
            self.at_root[motion] = left

    def _from_root(self, increments: Rule, motion: int) -> Rule:
        if self.beam.root_holds(motion):
            return RunningSum(increments, ROOT)
        start = self.table.given(
            *_ROOT_MOTIONS[motion],
            self.beam.shape[motion][0],
            meaning="motion of the root",
            unit=MOTION_UNITS[motion],
        )
        self.trimmed.append(start)
        first = placing(increments.rows, np.zeros(1, np.intp))
        return RunningSum(first(start) + increments, ROOT)
