"""The pass for a mode that cannot be summed from its loads: M is given, and must balance them.

Where a foundation or a tension carries the load, or the wave is short, the net load is a small
difference of large ones. Summing it twice to M and twice more to Y multiplies any error at a
station by about kL⁴/EI, NL²/EI or (βL)⁴. So the pass is cut in two at M, and each half is tested:
the loads against M, station by station, and M/EI against y.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beamtab.methods.converged.proof.beam import is_pointed
from beamtab.methods.converged.proof.integration import Pass
from beamtab.methods.tn1522.integration import ROOT
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.motions import DEFLECTION, ROTATION
from beamtab.worksheet.across_rows import Stack, Stencil
from beamtab.worksheet.rules import Column, Rule, summed

REMARK = (
    "Summed from the loads, M would magnify their rounding, so here it is given. V is its shear, "
    "and U what V lacks of the loads' shear. ΔP, the step in U, is the load out of balance at a "
    "station. The misfit counts ΔP/K as well as Y−y, and likewise ΔM, where M must step."
)


@dataclass
class BalancedPass(Pass):
    def _moment(self, lever: Column) -> tuple[Column, Column]:
        grid, table = self.grid, self.table
        table.remarks.append(REMARK)
        moment = table.given(
            "M",
            "M",
            self.beam.section_forces(ROTATION),
            grid.sides,
            meaning="bending moment",
            unit=u.MOMENT,
        )
        self.trimmed.append(moment)
        gain = -grid.rise(moment)
        if couple := self._spread_couple():
            gain = gain - couple
        shear = table.derive("V", "V", gain / self.beam.spacing, "the shear that M implies")
        self._balance_forces(table.derive("U", "U", lever - shear, "the shear out of balance"))
        self._balance_couples(moment)
        self._moment_at_root(moment)
        return moment, shear

    def _balance_forces(self, lacking: Column) -> None:
        grid, count = self.grid, self.grid.intervals
        intervals = np.arange(count)
        ends, signs = np.append(intervals + 1, intervals), np.repeat([1.0, -1.0], count)
        steps = Stencil(grid.stations, ends, np.tile(intervals, 2), signs)(lacking)
        # A support at the root takes whatever reaches it.
        outboard = steps.at(grid.rows_at(intervals + 1), intervals + 1)
        if left := self.at_root.get(DEFLECTION):
            outboard = Stack(grid.stations, [left + steps.cell(ROOT), outboard])
        unbalanced = self.table.derive("P_miss", "ΔP", outboard, "zero for a true mode")
        self._count(unbalanced, "K", self._station_stiffness()[unbalanced.rows.stations], u.SPRING)

    def _balance_couples(self, moment: Column) -> None:
        """M steps by the couple at a station, and at the tip it is that couple."""
        grid = self.grid
        stations = np.array([*grid.jumps, grid.intervals])
        rows, jumps = grid.rows_at(stations), np.array(grid.jumps, np.intp)
        inside = Stencil(rows, np.arange(len(jumps)), grid.tip_side[jumps], np.ones(len(jumps)))
        parts: list[Rule] = [inside(moment) - moment.at(rows, grid.root_side[stations])]
        parts += [grid.on_stations(c).at(rows, stations) for c in self.loading.points[ROTATION]]
        meaning = "the couple out of balance: zero for a true mode"
        unbalanced = self.table.derive("M_miss", "ΔM", summed(parts), meaning)
        self.left_over.append((unbalanced, moment))
        arm = self.beam.case.length / grid.intervals
        self._count(unbalanced, "K_M", arm * self._station_stiffness()[stations], u.FORCE)

    def _station_stiffness(self) -> Floats:
        """The inertia's and the foundation's load on a station, for a unit deflection."""
        case, s, widths = self.beam.case, self.grid.s, self.beam.spacing.values
        fluid, bed = case.beam.added_mass, case.beam.foundation
        mass = case.total_mass / case.length + (fluid.mean if fluid else 0.0) or 1.0
        bedding = np.abs(bed(s, "left") + bed(s, "right")) / 2 if bed else 0.0
        if is_pointed(case):
            lengths, carried = _halves(widths), _halves(widths * self._relative_masses())
        else:
            lengths = carried = np.maximum(_halves(widths), widths.mean() / 10)
        return np.asarray(carried * self.beam.mode.omega2 * mass + lengths * bedding)

    def _relative_masses(self) -> Floats:
        """Each interval's mass per length, over the beam's mean; 1 where it has none."""
        profile = self.beam.case.beam.lateral_mass
        if not (profile and profile.mean):
            return np.ones(self.grid.intervals)
        masses = profile.moments(self.grid.s)[:, 0]
        return np.where(masses > 0, masses / profile.mean, 1.0)

    @cached_property
    def _weight(self) -> Column:
        stiffness = self._station_stiffness()
        weight = self.beam.table.given(
            "misfit_weight",
            "W",
            np.sqrt(stiffness / stiffness.max()),
            self.grid.stations,
            meaning="a station's weight in the misfit: the root of its K over the largest",
            unit=u.NUMBER,
        )
        weight.fixed = True
        return weight

    def counted(self, deflection: Rule) -> Rule:
        """A pointed end can move so far that it would hide a miss anywhere else."""
        if not is_pointed(self.beam.case):
            return deflection
        return self._weight.at(deflection.rows, deflection.rows.stations) * deflection

    def _count(self, unbalanced: Column, name: str, stiffness: Floats, unit: u.Unit) -> None:
        """Add it to the misfit, as the deflection that it stands for."""
        meaning = "the load of inertia and foundation at a station, for a unit y"
        scale = self.beam.table.given(
            name, name, stiffness, unbalanced.rows, meaning=meaning, unit=unit
        )
        scale.fixed = True
        self.unbalanced.append(self.counted(unbalanced / scale))

    def frequency_ratio(self, inertia: Column, strained: list[Rule], stored: list[Rule]) -> Rule:
        """Rayleigh's quotient. A stiffer beam with the same strains has E₀²/E for its energy."""
        energy = self.table.derive("strain", "E, twice the strain energy", summed(strained))
        meaning = "E of the beam as it was solved"
        solved = self.table.given(
            "solved_strain", "E₀", energy.value, meaning=meaning, unit=energy.unit
        )
        solved.fixed = True
        return summed([solved * solved / energy, *stored]) / inertia


def _halves(by_interval: Floats) -> Floats:
    """By station: half of the interval on each side."""
    return np.asarray((np.append(by_interval, 0) + np.append(0, by_interval)) / 2)
