"""The beam as the paper sees it: properties read off at equally spaced stations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beamtab.methods.tn1522 import quadrature
from beamtab.methods.tn1522.quadrature import Grid
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.profile import Profile
from beamtab.worksheet.factor import ONE, Factor
from beamtab.worksheet.rows import MIDWAY, ROOT_SIDE, Rows
from beamtab.worksheet.rules import Column, Constant, Rule, Stencil
from beamtab.worksheet.table import Table


@dataclass(frozen=True)
class Mounts:
    """The spring-mounted masses."""

    mass: Column
    stiffness: Column
    p_squared: Column
    #: Takes a column on the stations to the points where they hang.
    under: Stencil


class StationBeam:
    def __init__(self, case: Case, equivalent_loads: bool, static: bool = False) -> None:
        """If `static`, the case's inertias stand for loads, and are labelled so."""
        self.case, self.bends, self.equivalent_loads = case, case.bends, equivalent_loads
        self.table = Table("beam", "The beam at its stations")
        self.warnings: list[str] = []
        labels = ("y", "m", "m_j", "J_j") if self.bends else ("φ", "I_p", "I_j", "")
        self.y, self.m, *self._point_labels = ("", "q", "F", "C") if static else labels
        given = case.beam.given()
        inertia = "mass" if self.bends else "polar_inertia"
        names = ("E", "I", "EI") if self.bends else ("G", "J", "GJ")
        stiffness = {name: given[name] for name in names if name in given}

        self._lay_stations([given[inertia], *(stiffness.values() if self.bends else ())])
        self.length = self.table.given("L", "L", case.length, meaning="length")
        spacing = self.length / Constant(self.grid.intervals)
        self.spacing = self.table.derive("spacing", "λ", spacing, "distance between stations")
        self.interval = self.spacing.as_factor()
        self.mass = self._property(inertia, self.m, given[inertia], self.grid.sides)
        rows = self.grid.sides if self.bends else self.grid.between
        self.stiffnesses = [self._property(name, name, p, rows) for name, p in stiffness.items()]
        self._attach()

    def _lay_stations(self, profiles: list[Profile]) -> None:
        case = self.case
        plain = Grid(case.interval_count, [])
        steps = plain.position(np.concatenate([profile.steps for profile in profiles]))
        if len(missed := steps[steps % 1 != 0]):
            aligned = case.aligned_intervals
            self.warnings.append(
                f"the step in section at x = {missed[0] / plain.intervals * case.length:g} falls "
                "between stations, which costs accuracy. "
                + (f"Use a multiple of {aligned} intervals." if aligned else "Raise intervals.")
            )
        turned = [item.x for item in case.attachments if item.rotary_inertia and self.bends]
        turned += [r.x for r in case.restraints if r.motion == "slope" and r.x > 0]
        turning = plain.neighbours(self.fractions(turned))
        self.grid = Grid(plain.intervals, [*map(int, steps[steps % 1 == 0]), *turning])
        #: The stations where a couple acts.
        self.turning = self.grid.rows_at(turning)
        forced = [item.x for item in case.attachments if item.mass]
        forced += [r.x for r in case.restraints if r.motion == "deflection"]
        #: The stations where a concentrated force puts a kink in the moment diagram.
        self.kinks = plain.neighbours(self.fractions(forced)) if self.bends else []

    def fractions(self, positions: list[float]) -> Floats:
        return np.array([x / self.case.length for x in positions])

    def _property(self, name: str, label: str, profile: Profile, rows: Rows) -> Rule:
        """A column; but a uniform property is carried as a common factor, as in the paper."""
        if profile.constant:
            return Constant(1.0, self.table.given(name, label, profile.constant).as_factor())
        offset = rows.slots - 4 * rows.stations
        s = (rows.stations + 0.5 * (offset == MIDWAY)) / self.grid.intervals
        left, right = profile(s, "left"), profile(s, "right")
        values = np.where(offset == ROOT_SIDE, left, right)
        if rows is self.grid.between:
            # A step exactly midway leaves two halves in series.
            values = np.where(left == right, right, 2 / (1 / left + 1 / right))
        return self.table.given(name, label, values, rows)

    def _attach(self) -> None:
        items = self.case.attachments
        if self.bends:
            fixed = [(item.x, item.mass) for item in items if not item.mount]
        else:
            fixed = [(i.x, i.own_polar_inertia + i.mass * i.cg_offset**2) for i in items]
        sprung = [item for item in items if item.mount and item.mass and self.bends]
        places = [x for x, mass in fixed if mass] + [item.x for item in sprung]
        #: The stations that carry a concentrated inertia force.
        self.loaded = self.grid.rows_at(self.grid.neighbours(self.fractions(places)))
        self.point_mass = self._shared("point_mass", self._point_labels[0], fixed, self.loaded)
        inertias = [(item.x, item.rotary_inertia * self.bends) for item in items]
        self.point_inertia = self._shared(
            "point_inertia", self._point_labels[1], inertias, self.turning
        )
        self.mounts = None
        if sprung:
            rows = _listed([item.x for item in sprung])
            mass = self.table.given("sprung_mass", "m_s", [item.mass for item in sprung], rows)
            mount = self.table.given("mount", "α_s", [item.mount or 0 for item in sprung], rows)
            p_squared = self.table.derive("p2", "p²", mount / mass, "the mount's own ω²")
            under = self.grid.lever_rule(self.fractions([item.x for item in sprung]), rows)
            self.mounts = Mounts(mass, mount, p_squared, under)

    def _shared(
        self, name: str, label: str, amounts: list[tuple[float, float]], rows: Rows
    ) -> Column | None:
        """Concentrated amounts on `rows`; one between stations is shared as by a simple beam."""
        places = [x for x, amount in amounts if amount]
        values = [amount for _, amount in amounts if amount]
        if not places:
            return None
        fractions = self.fractions(places)
        if np.array_equal(self.grid.position(fractions), rows.stations):
            return self.table.given(name, label, values, rows, meaning="concentrated inertia")
        listed = self.table.given(f"{name}_given", label, values, _listed(places))
        share = self.grid.lever_rule(fractions, listed.rows).transposed(self.grid.stations)
        shared = share(listed).at(rows, rows.stations)
        return self.table.derive(name, label, shared, "concentrated inertia, shared to stations")

    def on_sides(self, rule: Rule) -> Rule:
        sides = self.grid.sides
        return rule if rule.rows is sides else rule.at(sides, sides.stations)

    def on_stations(self, rule: Rule) -> Rule:
        """A column that stands on a few stations, with zeros at the others."""
        count = len(rule.rows)
        spread = Stencil(self.grid.stations, rule.rows.stations, np.arange(count), np.ones(count))
        return spread(rule)

    def over_stiffness(self, rule: Rule) -> Rule:
        for stiffness in self.stiffnesses:
            rule = rule / stiffness
        return rule

    @cached_property
    def stiffness_label(self) -> str:
        """The part of the stiffness that is not a common factor."""
        return "".join(s.label for s in self.stiffnesses if isinstance(s, Column))

    def _concentrator(self, kinks: list[int], directions: tuple[int, ...] = (1, -1)) -> Stencil:
        if not self.equivalent_loads:
            return self.grid.concentrate(quadrature.SUMMATION, [], self.interval, directions)
        factor = Factor(quadrature.EQUIVALENT_FRACTION) * self.interval
        return self.grid.concentrate(quadrature.EQUIVALENT, kinks, factor, directions)

    @cached_property
    def concentrate_load(self) -> Stencil:
        return self._concentrator([])

    @cached_property
    def concentrate_curvature(self) -> Stencil:
        return self._concentrator(self.kinks)

    @cached_property
    def inboard_curvature(self) -> Stencil:
        """The part of each station's change of slope that lies on its root side."""
        return self._concentrator(self.kinks, (-1,))

    def _area(self, kinks: list[int]) -> Constant:
        factor = Factor(quadrature.AREA_FRACTION) * self.interval
        return Constant(self.grid.area_weights(kinks), factor, self.grid.sides)

    @cached_property
    def area_weights(self) -> Constant:
        return self._area([])

    @cached_property
    def moment_area_weights(self) -> Constant:
        return self._area(self.kinks)

    @cached_property
    def x(self) -> Column:
        stations = self.grid.stations
        fractions = stations.stations / self.grid.intervals
        x = self.table.given("x", "x", fractions, stations, self.length.as_factor())
        x.fixed = True
        return x

    @cached_property
    def per_interval(self) -> Factor:
        return ONE / self.interval


def _listed(places: list[float]) -> Rows:
    names = [f"x={x:g}" for x in places]
    if len(set(names)) < len(names):
        names = [f"{name} #{count}" for count, name in enumerate(names, 1)]
    return Rows.named("Item", names)
