"""The columns of loading that act all along the beam, and the work that each does."""

from collections import defaultdict

import numpy as np

from beamtab.methods.converged.planar import spin_softening
from beamtab.methods.converged.proof.beam import ProofBeam
from beamtab.methods.tn1522.bays import BayWeights
from beamtab.model import units as u
from beamtab.model.features import axial_key, nonzero
from beamtab.model.motions import DEFLECTION, ROTATION, TWIST
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column, Rule, summed
from beamtab.worksheet.table import Table

_MOTIONS = {
    DEFLECTION: ("y", "y", "the mode's deflection"),
    ROTATION: ("rotation", "θ", "the mode's rotation"),
    TWIST: ("twist", "φ", "the mode's twist"),
}
MOTION_UNITS = {DEFLECTION: u.LENGTH, ROTATION: u.ANGLE, TWIST: u.ANGLE}


class Loading:
    """Loads are kept by the motion that they act along: forces, couples and torques."""

    def __init__(self, beam: ProofBeam, table: Table) -> None:
        self.beam, self.table = beam, table
        self.omega2 = table.given(
            "omega2", "ω²", beam.mode.omega2, meaning="the converged ω²", unit=u.OMEGA2
        )
        self.spread: dict[int, dict[BayWeights, list[Rule]]] = defaultdict(
            lambda: defaultdict(list)
        )
        #: Each stands on the stations that it acts at.
        self.points: dict[int, list[Rule]] = defaultdict(list)
        #: The work of the inertia loads.
        self.inertia_work: list[Rule] = []
        #: Twice the energy that is stored, in parts: found from motions, and found from forces.
        self.stored: list[Rule] = []
        self.strained: list[Rule] = []
        #: The tension N and dy/dx, on `sides`.
        self.tension: tuple[Rule, Column] | None = None
        self.motions = {
            motion: self._given(motion) for motion in _MOTIONS if _is_needed(beam, motion)
        }

    def _given(self, motion: int) -> Column:
        beam, (name, label, meaning) = self.beam, _MOTIONS[motion]
        if motion == ROTATION and beam.case.joints:
            return self.table.given(
                name, label, beam.rotations(), beam.grid.sides, meaning=meaning, unit=u.ANGLE
            )
        return self.table.given(
            name,
            label,
            beam.shape[motion],
            beam.grid.stations,
            meaning=meaning,
            unit=MOTION_UNITS[motion],
        )

    def motion_at(self, motion: int, rows: Rows) -> Rule:
        """At a joint, on its root side."""
        grid, column = self.beam.grid, self.motions[motion]
        on_stations = column.rows is grid.stations
        return column.at(rows, rows.stations if on_stations else grid.root_side[rows.stations])

    def spin(self) -> Column:
        """Ω²."""
        return self.beam.constant("spin2", "Ω²", sum(spin_softening(self.beam.case)), unit=u.OMEGA2)

    def work(self, column: Column, terms: Rule, inertial: bool) -> None:
        """Record the sum of `terms`, which is the work that the column's load does on the shape."""
        name = column.key.removeprefix(f"{self.table.key}.") + "_work"
        found = self.table.derive(name, f"∫ work of {column.label}", terms.total(), "load × motion")
        if inertial:
            self.inertia_work.append(found)
        else:
            self.stored.append(-found)

    def along(self, motion: int) -> Rule:
        return self.beam.grid.on_sides(self.motions[motion])

    def add(self, column: Column, motion: int, weights: BayWeights, inertial: bool) -> None:
        self.spread[motion][weights].append(column)
        self.work(column, weights.area * column * self.along(motion), inertial)

    def intensity(self, motion: int) -> Rule | None:
        """All the distributed loading along a motion, on `sides`."""
        terms = [term for terms in self.spread[motion].values() for term in terms]
        return summed(terms) if terms else None


def _is_needed(beam: ProofBeam, motion: int) -> bool:
    case = beam.case
    if motion != ROTATION:
        return case.bends if motion == DEFLECTION else case.twists
    turning = any(i.rotary_inertia or i.overhang or i.rotational_spring for i in case.attachments)
    return case.bends and (turning or nonzero(case.beam.rotary_inertia))


def add_spread_loads(loading: Loading) -> None:
    case = loading.beam.case
    if case.bends:
        _lateral(loading)
        _rotary(loading)
    if case.twists:
        _twisting(loading)
    if axial_key(case):
        _tension(loading)


def _lateral(loading: Loading) -> None:
    beam, derive, y = loading.beam, loading.table.derive, loading.along(DEFLECTION)
    section = beam.case.beam
    if section.own_mass and nonzero(section.own_mass):
        mass, weights = beam.weighted("mass", "m", section.own_mass, unit=u.LINE_MASS)
        column = derive("load", "ω²my", loading.omega2 * mass * y, "inertia loading")
        loading.add(column, DEFLECTION, weights, inertial=True)
        if spin_softening(beam.case)[0]:
            column = derive("lag", "Ω²my", loading.spin() * mass * y, "centrifugal loading in lag")
            loading.add(column, DEFLECTION, weights, inertial=False)
    if section.added_mass and nonzero(section.added_mass):
        fluid, weights = beam.weighted("added_mass", "m_a", section.added_mass, unit=u.LINE_MASS)
        column = derive("fluid", "ω²m_a y", loading.omega2 * fluid * y, "inertia of the fluid")
        loading.add(column, DEFLECTION, weights, inertial=True)
    if section.foundation and nonzero(section.foundation):
        bed, weights = beam.weighted("foundation", "k", section.foundation, unit=u.FOUNDATION)
        column = derive("bed", "−ky", -(bed * y), "push of the foundation")
        loading.add(column, DEFLECTION, weights, inertial=False)


def _rotary(loading: Loading) -> None:
    beam, derive = loading.beam, loading.table.derive
    profile = beam.case.beam.rotary_inertia
    if not (profile and nonzero(profile)):
        return
    turning = beam.sampled("rotary_inertia", "ρI", profile, unit=u.LINE_INERTIA) * loading.along(
        ROTATION
    )
    column = derive(
        "rotary", "ω²ρIθ", loading.omega2 * turning, "inertia couple per length", unit=u.LINE_MOMENT
    )
    loading.add(column, ROTATION, beam.plain, inertial=True)
    if spin_softening(beam.case)[1]:
        column = derive(
            "flap",
            "Ω²ρIθ",
            loading.spin() * turning,
            "centrifugal couple in flap",
            unit=u.LINE_MOMENT,
        )
        loading.add(column, ROTATION, beam.plain, inertial=False)


def _twisting(loading: Loading) -> None:
    beam, derive, omega2 = loading.beam, loading.table.derive, loading.omega2
    section, twist = beam.case.beam, loading.along(TWIST)
    if section.polar_inertia and nonzero(section.polar_inertia):
        inertia, weights = beam.weighted(
            "polar_inertia", "I_p", section.polar_inertia, unit=u.LINE_INERTIA
        )
        column = derive(
            "torque_load",
            "ω²I_p φ",
            omega2 * inertia * twist,
            "inertia torque per length",
            unit=u.LINE_MOMENT,
        )
        loading.add(column, TWIST, weights, inertial=True)
    if not (beam.case.bends and section.own_mass and section.cg_offset):
        return
    if nonzero(product := section.own_mass * section.cg_offset):
        unbalance, weights = beam.weighted("unbalance", "me", product, unit=u.MASS)
        rule = omega2 * unbalance * twist
        column = derive("twist_load", "ω²meφ", rule, "inertia loading from the twist")
        loading.add(column, DEFLECTION, weights, inertial=True)
        rule = omega2 * unbalance * loading.along(DEFLECTION)
        column = derive(
            "bending_torque",
            "ω²mey",
            rule,
            "inertia torque from the deflection",
            unit=u.LINE_MOMENT,
        )
        loading.add(column, TWIST, weights, inertial=True)


def _tension(loading: Loading) -> None:
    beam, table = loading.beam, loading.table
    case, sides = beam.case, beam.grid.sides
    parts: list[Rule] = []
    if case.axial_force and nonzero(case.axial_force):
        applied = beam.sampled("axial_force", "Axial force", case.axial_force, unit=u.FORCE)
        rule = applied if applied.rows is sides else applied.at(sides, 0 * sides.slots)
        parts.append(table.derive("N_applied", "N_a", rule, "tension from the axial force"))
    if case.self_weight:
        weight = beam.constant("g", "g", case.gravity or 0.0, unit=u.ACCELERATION) * _outboard(
            beam, with_radius=False
        )
        rule = weight if case.self_weight == "hanging" else -weight
        parts.append(table.derive("N_weight", "N_g", rule, "tension from the weight outboard"))
    if any(spin_softening(case)):
        rule = loading.spin() * _outboard(beam, with_radius=True)
        parts.append(table.derive("N_spin", "N_Ω", rule, "tension from the spin"))
    tension = parts[0] if len(parts) == 1 else table.derive("N", "N", summed(parts), "tension")
    slope = table.given("dy", "y′", beam.slopes(), sides, meaning="the mode's slope", unit=u.ANGLE)
    loading.tension = tension, slope
    energy = (beam.plain.area * tension * slope * slope).total()
    loading.stored.append(table.derive("tension_work", "∫Ny′²", energy, "work against the tension"))


def _outboard(beam: ProofBeam, with_radius: bool) -> Column:
    """All the mass beyond each side of a station, or its moment about the axis of spin."""
    case, grid = beam.case, beam.grid
    hub = case.rotation.hub_radius if case.rotation else 0.0
    gains, widths = np.zeros(len(grid.sides)), beam.spacing.values
    if case.beam.own_mass:
        mean, moment = case.beam.own_mass.moments(grid.s).T[:2]
        spread = mean * (hub + beam.x.values[:-1]) + moment * widths if with_radius else mean
        gains[grid.tip_side[:-1]] = spread * widths
    for _, rows, items in beam.layers(case.attachments, lambda item: item.x):
        amounts = [i.mass * (hub + i.x + i.lever if with_radius else 1) for i in items]
        gains[grid.root_side[rows.stations]] += np.where(rows.stations > 0, amounts, 0.0)
    name, label = ("outboard_moment", "Σmr") if with_radius else ("outboard_mass", "Σm")
    return beam.table.given(
        name,
        label,
        np.cumsum(gains[::-1])[::-1],
        grid.sides,
        meaning="summed over all outboard",
        unit=u.UNBALANCE if with_radius else u.MASS,
    )
