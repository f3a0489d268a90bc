"""The tables of one mode: its start, each iteration, and its close."""

from typing import NamedTuple

import numpy as np

from beamtab.methods.tn1522.assumed import AssumedFrequency
from beamtab.methods.tn1522.integration import Loads, Shape, inertia_loads, integrate
from beamtab.methods.tn1522.series import mean_square
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.methods.tn1522.supports import Held, Supports
from beamtab.methods.tn1522.sweeping import (
    PART_LABELS,
    KnownMode,
    balanced,
    known_mode,
    lowered,
    mass_integral,
    rigid_modes,
    sweep,
    tabulated_integral,
    translation,
)
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.mode import AT_REST, unit_point
from beamtab.worksheet.factor import ONE
from beamtab.worksheet.rules import Column, Constant, Rule, summed
from beamtab.worksheet.table import Table


class Iteration(NamedTuple):
    table: Table
    #: The derived shape, with a unit tip.
    shape: Shape
    #: ω² by eq. 11 at the unit point, by eq. 12 and by eq. 13.
    frequencies: tuple[Rule, Rule, Column]
    #: The largest change of shape, as a share of the largest deflection.
    change: float

    @property
    def omega2(self) -> float:
        return self.frequencies[2].value


def flat(shape: Shape) -> Floats:
    return np.concatenate([shape[part].numbers() for part in sorted(shape)])


class Steps:
    """Writes the tables of one beam, remembering the modes found so far."""

    def __init__(self, beam: StationBeam) -> None:
        self.beam = beam
        self.supports = Supports(beam)
        table = Table("rigid", "Rigid-body motion")
        self.rigid = rigid_modes(table, beam)
        self.assumed = None
        if beam.case.assumed_omega2:
            free = self.rigid[0] if self.rigid else translation(table, beam)
            self.assumed = AssumedFrequency(beam, self.supports, free, table)
        self.tables = [*beam.tables, *self.supports.tables, *([table] if table.own else [])]
        self.lower: list[KnownMode] = []

    @property
    def number(self) -> int:
        """That of the mode being sought."""
        return len(self.lower) + 1

    def given_shape(self, table: Table, values: dict[str, Floats], name: str = "Y") -> Shape:
        beam = self.beam
        label = beam.y if name == "y" else beam.y.upper()
        shape: Shape = {
            "Y": table.given(name, label, values["Y"], beam.grid.stations, unit=beam.units.shape)
        }
        if beam.point_inertia:
            shape["turn"] = table.given(
                "turn", "Θ", values["turn"], beam.turning, beam.per_interval, unit=u.ANGLE
            )
        if beam.mounts:
            shape["sprung"] = table.given(
                "sprung", "Z", values["sprung"], beam.mounts.mass.rows, unit=u.LENGTH
            )
        return shape

    def start(self, table: Table, values: dict[str, Floats], step: int | None) -> Shape | None:
        """The assumed shape, swept and scaled; None if nothing is left of it."""
        table.repeat(*self.beam.shown)
        shape = self.given_shape(table, values)
        guess = self._guess(table, step)
        if self.assumed and guess:
            free = self.assumed.balance(table, shape["Y"], guess)
        else:
            free = balanced(table, self.beam, shape, self.rigid)
        swept = sweep(table, self.beam, free, self.lower, "swept")
        if np.abs(flat(swept)).max() < AT_REST * np.abs(flat(shape)).max():
            return None
        return self._scaled(table, swept)

    def deflect(self, table: Table, shape: Shape, step: int | None = None) -> tuple[Shape, Held]:
        """The deflection under the inertia load of `shape`, free of rigid-body motion."""
        beam = self.beam
        loads = inertia_loads(table, beam, shape)
        guess = self._guess(table, step)
        if self.assumed and guess:
            forces = self.assumed.spring_forces(loads.forces, shape, guess)
            response = integrate(table, beam, Loads(forces))
            self.assumed.estimate(table, shape, response)
            derived = self.assumed.balance(table, response.deflection, guess)
            stretches = [(k, under(derived["Y"])) for k, under, _ in self.assumed.springs]
            return derived, Held(derived, response.moment, [k * y * y for k, y in stretches], [])
        held = self.supports.hold(table, integrate(table, beam, loads))
        held = held._replace(drop=loads.drop)
        derived = dict(held.shape)
        if mounts := beam.mounts:
            rule = mounts.under(derived["Y"]) + shape["sprung"] / mounts.p_squared
            derived["sprung"] = table.derive("sprung", "Z", rule, "motion of a mounted mass")
        return balanced(table, beam, derived, self.rigid), held

    def iterate(self, table: Table, shape: Shape, step: int) -> Iteration | None:
        """One iteration; None if the shape loads nothing."""
        beam = self.beam
        table.repeat(*beam.shown, *(part for part in shape.values() if isinstance(part, Column)))
        derived, held = self.deflect(table, shape, step)
        derived = sweep(table, beam, derived, self.lower, "swept")
        squared = mass_integral(beam, derived, derived)
        if not squared.numbers().all():
            return None
        ratio = self._ratio(table, shape, derived)
        energy = self._energy_ratio(table, shape, held)
        overlap = table.derive("overlap", "∫myY", mass_integral(beam, shape, derived))
        square = table.derive("square", "∫mY²", squared)
        omega2 = table.derive("omega2", "ω² by eq. 13", (overlap / square).physical())
        before, after = flat(shape), flat(derived) * derived["Y"].factor.value * omega2.value
        change = float(np.abs(after - before).max() / np.abs(before).max())
        scaled = self._scaled(table, derived)
        if self.assumed and step <= len(beam.case.assumed_omega2.get(self.number, ())):
            self.assumed.mount_force(table, scaled["Y"], ratio)
        return Iteration(table, scaled, (ratio, energy, omega2), change)

    def close(self, table: Table, last: Iteration) -> Shape:
        """Record the mode, and what later modes need of it."""
        beam, number = self.beam, self.number
        label = lowered(f"{beam.y}{number}")
        table.repeat(*beam.shown[:1])
        shape: Shape = {
            part: table.derive(_unit_name(part), PART_LABELS.get(part, label), rule)
            for part, rule in last.shape.items()
        }
        omega2 = table.derive("omega2", "ω²", last.frequencies[2])
        drift = last.frequencies[0] / omega2 - Constant(1.0)
        table.derive("drift", "Eq. 11 / eq. 13 − 1", drift, "zero when the mode has converged")
        mode = known_mode(table, beam, f"a{number}", label, shape)
        if self.lower:
            below = self.lower[-1]
            tabulated_integral(table, beam, "check", below.label + label, (below.shape, shape))
            table.remarks.append("The last Σ is zero when the two modes are orthogonal.")
        if beam.mounts:
            force = beam.mounts.mass * omega2 * shape["sprung"]
            table.derive(
                "mount_force", "Mount force", force, "force in the mount's spring", unit=u.FORCE
            )
        self.lower.append(mode)
        return shape

    def _guess(self, table: Table, step: int | None) -> Column | None:
        if self.assumed is None or step is None:
            return None
        return self.assumed.guess(table, self.number, step)

    def _scaled(self, table: Table, shape: Shape) -> Shape:
        part = _moving_part(shape)
        largest = shape[part].cell(unit_point(shape[part].numbers()))
        units = {"Y": self.beam.units.shape, "turn": u.ANGLE, "sprung": u.LENGTH}
        return {
            part: table.derive(
                _unit_name(part),
                PART_LABELS.get(part, self.beam.y),
                rule / largest,
                "scaled shape",
                unit=units[part],
            )
            for part, rule in shape.items()
        }

    def _ratio(self, table: Table, shape: Shape, derived: Shape) -> Rule:
        """Eq. 11 at each station that moves. Returns its value at the unit point."""
        part = _moving_part(derived)
        size = np.abs(derived[part].numbers())
        moving = np.flatnonzero(size > AT_REST * size.max())
        rows = derived[part].rows.subset(moving)
        rule = (shape[part].at(rows, moving) / derived[part].at(rows, moving)).physical()
        ratio = table.derive("ratio", "ω²", rule, "ω² by eq. 11")
        return ratio.cell(int(np.searchsorted(moving, unit_point(size))))

    def _energy_ratio(self, table: Table, shape: Shape, held: Held) -> Column:
        beam = self.beam
        weights = beam.curvature_weights.area if beam.bends else beam.step
        energies = [(weights * beam.over_stiffness(mean_square(held.moment, held.drop))).total()]
        energies += held.spring_energies
        if mounts := beam.mounts:
            force = mounts.mass * shape["sprung"]
            energies.append((force * force / mounts.stiffness).total())
        inertia = table.derive("inertia", "∫my²", mass_integral(beam, shape, shape))
        label = "∫M²/EI" if beam.bends else "∫T²/GJ"
        strain = table.derive("strain", label, summed(energies), "twice the strain energy")
        return table.derive("omega2_energy", "ω² by eq. 12", (inertia / strain).in_units_of(ONE))


def _unit_name(part: str) -> str:
    return "y" if part == "Y" else f"{part}_unit"


def _moving_part(shape: Shape) -> str:
    """The beam, unless the mode leaves it at rest."""
    sizes = {part: np.abs(rule.numbers()).max() for part, rule in shape.items()}
    largest = max(sizes, key=lambda part: sizes[part])
    return "Y" if sizes["Y"] > AT_REST * sizes[largest] else largest
