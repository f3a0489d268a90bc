"""The paper's own route for springs, which assumes ω² (TN 1522, figs. 13 and 15).

At an assumed frequency a mounted mass acts as a fixed mass m/(1 − ω²/p²), and a ground spring as
a mass −α/ω². The half span is then a free beam, and eq. 6 gives Y₀ (eqs. A26 and A34).
"""

from beamtab.methods.tn1522.integration import Response, Shape
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.methods.tn1522.supports import Supports
from beamtab.methods.tn1522.sweeping import KnownMode, point_terms, tabulated_integral
from beamtab.model import units as u
from beamtab.model.errors import InputError
from beamtab.worksheet.rows import SINGLE
from beamtab.worksheet.rules import Column, Constant, Rule, summed
from beamtab.worksheet.table import Table

#: ω² m L⁴/EI of a uniform cantilever.
CANTILEVER_ROOT = 12.362


class AssumedFrequency:
    def __init__(
        self, beam: StationBeam, supports: Supports, translation: KnownMode, table: Table
    ) -> None:
        case = beam.case
        others = [
            r for r in case.restraints if r not in supports.unknowns.springs or r.motion == "slope"
        ]
        if (
            beam.point_inertia
            or case.joints
            or [r[:2] for r in others] != [("slope", 0)]
            or not case.root.holds_slope
        ):
            raise InputError(
                "assumed_omega2 is for a symmetric half span with a free tip, carrying only "
                "masses and springs. Remove it: no guess is needed.",
                "assumed_omega2",
            )
        self.beam, self.translation = beam, translation
        spread = (beam.load_weights.area * beam.mass).total().physical()
        self.spread_mass = table.derive("spread_mass", "∫m dx", spread)
        self.springs = [
            (stiffness, beam.grid.lever_rule(beam.fractions([r.x]), SINGLE), r.x)
            for r, stiffness in supports.unknowns.springs.items()
        ]

        self._bounds(table, translation.norm)

    def guess(self, table: Table, number: int, step: int) -> Column | None:
        """The case's ω² for this mode's start (step 0) or iteration, if it gives one."""
        guesses = self.beam.case.assumed_omega2.get(number, ())
        value = guesses[step] if step < len(guesses) else None
        if value is None:
            return None
        if self.beam.mounts and value in self.beam.mounts.p_squared.values:
            raise InputError(
                f"the assumed ω² = {value:g} is a mount's own frequency. Assume another.",
                "assumed_omega2",
            )
        return table.given("assumed", "assumed ω²", value, unit=u.OMEGA2)

    def spring_forces(self, forces: Rule, shape: Shape, omega2: Column) -> Rule:
        stations = self.beam.grid.stations
        for stiffness, under, x in self.springs:
            if x > 0:
                forces = forces - under.transposed(stations)(stiffness / omega2 * under(shape["Y"]))
        return forces

    def _bounds(self, table: Table, mass: Column) -> None:
        """What the paper bases its first guess on: the first ω² is below both of these."""
        beam = self.beam
        if self.springs:
            stiffness = summed(stiffness for stiffness, _, _ in self.springs)
            table.derive(
                "bounce", "ω² of the beam, rigid, on its springs", (stiffness / mass).physical()
            )
        if self.springs and beam.mass.rows is SINGLE and not beam.stiffness_label:
            length = beam.length.as_factor()
            softness = beam.over_stiffness(beam.mass.times(length * length * length * length))
            rule = (Constant(CANTILEVER_ROOT) / softness).physical()
            table.derive("cantilever", "ω² of the bare beam as a cantilever", rule)

    def estimate(self, table: Table, shape: Shape, response: Response) -> None:
        """The ω² at which a root spring balances the inertia load (table 14)."""
        for stiffness, under, x in self.springs:
            stretch = under(shape["Y"])
            if x == 0 and (stretch * response.root_force).numbers().all():
                rule = (response.root_force / stretch).physical()
                mass = table.derive("apparent_mass", "Load on the root / its deflection", rule)
                table.derive("balance", "ω² that the root spring balances", stiffness / mass)

    def balance(self, table: Table, deflection: Rule, omega2: Column) -> Shape:
        """Subtract the Y₀ that puts the half span in equilibrium."""
        beam, unit = self.beam, self.translation.shape
        shapes = unit, self._following(deflection, omega2)
        springs = self._spring_terms(deflection, omega2)
        load = tabulated_integral(table, beam, "Y0", "Y", shapes, springs)
        points = point_terms(beam, unit, self._following(unit["Y"], omega2))
        rule = summed([self.spread_mass, *points, *self._spring_terms(unit["Y"], omega2)])
        mass = table.derive("Y0_mass", "Σm", rule, "effective mass")
        if mass.value == 0:
            raise InputError("the assumed ω² makes Y₀ infinite. Assume another.", "assumed_omega2")
        shift = table.derive("Y0", "Y₀", (load / mass).in_units_of(deflection.factor))
        shape = self._following(table.derive("Y_free", "Y−Y₀", deflection - shift), omega2)
        if "sprung" in shape:
            shape["sprung"] = table.derive("sprung_free", "Z", shape["sprung"])
        return shape

    def mount_force(self, table: Table, deflection: Rule, omega2: Rule) -> None:
        """From the beam's own deflection under each mount, as in table 11."""
        mounts = self.beam.mounts
        if mounts and not (omega2.numbers() == mounts.p_squared.values).any():
            force = mounts.mass * omega2 * self._following(deflection, omega2)["sprung"]
            table.derive("mount_force", "Mount force", force, "force in the mount's spring")

    def _following(self, deflection: Rule, omega2: Rule) -> Shape:
        mounts = self.beam.mounts
        if not mounts:
            return {"Y": deflection}
        softening = Constant(1.0) - omega2 / mounts.p_squared
        return {"Y": deflection, "sprung": mounts.under(deflection) / softening}

    def _spring_terms(self, deflection: Rule, omega2: Column) -> list[Rule]:
        return [-(stiffness * under(deflection) / omega2) for stiffness, under, _ in self.springs]
