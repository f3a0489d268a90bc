"""The beam as the paper sees it: properties at stations, and what is fixed to it."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamtab.methods.tn1522.column_units import BENDING, STATIC, TORSION
from beamtab.methods.tn1522.quadrature import Grid, Weights
from beamtab.methods.tn1522.series import Series, in_series
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.profile import Profile
from beamtab.model.units import Unit
from beamtab.worksheet.across_rows import Stencil
from beamtab.worksheet.factor import ONE, Factor
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column, Constant, Rule
from beamtab.worksheet.table import Table


class Mounts(NamedTuple):
    """The spring-mounted masses."""

    mass: Column
    stiffness: Column
    p_squared: Column
    #: Takes a column on the stations to the points where they hang.
    under: Stencil


class StationBeam(ABC):
    """`spacing.py` has the two kinds: on equal stations, and on unequal ones."""

    grid: Grid
    length: Column
    #: The length of each interval.
    step: Rule
    #: The length that slopes are per, and the span in such lengths.
    interval: Factor
    reach: float
    #: The common factor of `x`.
    x_unit: Factor
    #: Columns that head each table of the working.
    shown: tuple[Column, ...] = ()
    mass: Rule
    #: For the curves of loading and of curvature.
    load_weights: Weights
    curvature_weights: Weights

    def __init__(self, case: Case, equivalent_loads: bool, static: bool = False) -> None:
        """If `static`, the case's inertias stand for loads, and are labelled so."""
        self.case, self.bends, self.equivalent_loads = case, case.bends, equivalent_loads
        self.table = Table("beam", "The beam at its stations")
        self.tables = [self.table]
        self.warnings: list[str] = []
        labels = ("y", "m", "m_j", "J_j") if self.bends else ("φ", "I_p", "I_j", "")
        self.y, self.m, *self._point_labels = ("", "q", "F", "C") if static else labels
        self.units = STATIC if static else BENDING if self.bends else TORSION
        given = case.beam.given()
        name = "mass" if self.bends else "polar_inertia"
        names = ("E", "I", "EI") if self.bends else ("G", "J", "GJ")
        stiffness = {name: given[name] for name in names if name in given}

        inertia = case.beam.lateral_mass if self.bends else case.beam.polar_inertia
        assert inertia
        turned = [item.x for item in case.attachments if _inertia_about_x(item) and self.bends]
        turned += [r.x for r in case.restraints if r.motion == "slope" and r.x > 0]
        jumping = [inertia, *stiffness.values()] if self.bends else [inertia]
        self._lay_stations(np.concatenate([p.steps for p in jumping]), self.fractions(turned))
        #: The stations where a couple acts.
        self.turning = self.grid.rows_at(self.grid.neighbours(self.fractions(turned)))
        self._read_inertia(name, inertia)
        #: In torsion by equivalent loads, the stiffness that is not a common factor.
        self.series: Series | None = None
        self.stiffnesses = self._stiffnesses(stiffness)
        self._weigh_curvature()
        self._attach()

    @abstractmethod
    def _lay_stations(self, steps: Floats, couples: Floats) -> None:
        """Sets `grid` and the lengths. Curves jump at the fractions `steps` and `couples`."""

    @abstractmethod
    def _read_inertia(self, name: str, profile: Profile) -> None:
        """Sets `mass` and `load_weights`."""

    @abstractmethod
    def _weigh_curvature(self) -> None:
        """Sets `curvature_weights`."""

    @property
    @abstractmethod
    def x(self) -> Column: ...

    @property
    def balances_by_areas(self) -> bool:
        """Whether rigid-body motion is taken out as the paper does it."""
        return not self.bends

    def fractions(self, positions: list[float]) -> Floats:
        return np.array([x / self.case.length for x in positions])

    def _property(self, name: str, label: str, profile: Profile, rows: Rows) -> Rule:
        """A column; but a uniform property is carried as a common factor, as in the paper."""
        unit = self.units.spread if label == self.m else u.PROPERTY_UNITS[name]
        if profile.constant:
            return Constant(
                1.0, self.table.given(name, label, profile.constant, unit=unit).as_factor()
            )
        return self.table.given(name, label, self.grid.sample(profile, rows), rows, unit=unit)

    def _stiffnesses(self, profiles: dict[str, Profile]) -> list[Rule]:
        rows = self.grid.sides if self.bends else self.grid.between
        varying = [name for name, profile in profiles.items() if not profile.constant]
        if self.bends or not self.equivalent_loads or not varying:
            return [self._property(name, name, p, rows) for name, p in profiles.items()]
        if len(varying) > 1:
            profiles, varying = {"GJ": profiles["G"] * profiles["J"]}, ["GJ"]
        uniform = [self._property(n, n, p, rows) for n, p in profiles.items() if p.constant]
        self.series = in_series(self.table, self.grid, varying[0], profiles[varying[0]])
        return [*uniform, self.series.stiffness]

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
        self.point_mass = self._shared(
            "point_mass", self._point_labels[0], fixed, self.loaded, unit=self.units.point
        )
        inertias = [(item.x, _inertia_about_x(item)) for item in items if self.bends]
        self.point_inertia = self._shared(
            "point_inertia", self._point_labels[1], inertias, self.turning, unit=self.units.turning
        )
        #: Mass × overhang, where there is any.
        self.point_moment: Column | None = None
        if self.bends and any(item.mass * item.lever for item in items):
            moments = np.zeros(len(self.turning))
            for item in items:
                moments[-1 if item.x else 0] += item.mass * item.lever
            self.point_moment = self.table.given(
                "point_moment", "m_j h", moments, self.turning, unit=u.UNBALANCE
            )
        self.mounts = None
        if sprung:
            rows = _listed([item.x for item in sprung])
            mass = self.table.given(
                "sprung_mass", "m_s", [item.mass for item in sprung], rows, unit=u.MASS
            )
            mount = self.table.given(
                "mount", "α_s", [item.mount or 0 for item in sprung], rows, unit=u.SPRING
            )
            p_squared = self.table.derive("p2", "p²", mount / mass, "the mount's own ω²")
            under = self.grid.lever_rule(self.fractions([item.x for item in sprung]), rows)
            self.mounts = Mounts(mass, mount, p_squared, under)

    def _shared(
        self, name: str, label: str, amounts: list[tuple[float, float]], rows: Rows, unit: Unit
    ) -> Column | None:
        """Concentrated amounts on `rows`; one between stations is shared as by a simple beam."""
        places = [x for x, amount in amounts if amount]
        values = [amount for _, amount in amounts if amount]
        if not places:
            return None
        fractions = self.fractions(places)
        if np.array_equal(self.grid.position(fractions), rows.stations):
            return self.table.given(
                name, label, values, rows, meaning="concentrated inertia", unit=unit
            )
        listed = self.table.given(f"{name}_given", label, values, _listed(places), unit=unit)
        share = self.grid.lever_rule(fractions, listed.rows).transposed(self.grid.stations)
        shared = share(listed).at(rows, rows.stations)
        return self.table.derive(name, label, shared, "concentrated inertia, shared to stations")

    def over_stiffness(self, rule: Rule) -> Rule:
        for stiffness in self.stiffnesses:
            rule = rule / stiffness
        return rule

    @cached_property
    def stiffness_label(self) -> str:
        """The part of the stiffness that is not a common factor."""
        return "".join(s.label for s in self.stiffnesses if isinstance(s, Column))

    @cached_property
    def per_interval(self) -> Factor:
        return ONE / self.interval


def _inertia_about_x(item: Attachment) -> float:
    return item.rotary_inertia + item.mass * item.overhang**2


def _listed(places: list[float]) -> Rows:
    names = [f"x={x:g}" for x in places]
    if len(set(names)) < len(names):
        names = [f"{name} #{count}" for count, name in enumerate(names, 1)]
    return Rows.named("Item", names)
