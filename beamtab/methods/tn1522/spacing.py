"""The beam on equal stations, as in the paper, or on stations that are listed or fitted."""

from functools import cached_property

import numpy as np

from beamtab.methods.tn1522.bays import WEIGHTS_REMARK, Bays, BayWeights, lay_out
from beamtab.methods.tn1522.quadrature import Grid, PaperWeights
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.bays import Fitting, bay_edges, with_ends
from beamtab.model.case import Case
from beamtab.model.ends import End
from beamtab.model.features import used_profiles
from beamtab.model.profile import Profile
from beamtab.worksheet.factor import ONE
from beamtab.worksheet.rules import Column, Constant
from beamtab.worksheet.table import Table


def station_beam(case: Case, equivalent_loads: bool, static: bool = False) -> StationBeam:
    if case.stations is None:
        return EqualStations(case, case.interval_count, equivalent_loads, static)
    if case.fitted:
        s = Fitting(case, case.modes_wanted).stations(case.interval_count)
        return UnequalStations(case, s, equivalent_loads, static)
    listed = with_ends(case.output_stations / case.length)
    s = with_ends(np.append(listed, bay_edges(case)))
    equal = Grid(len(s) - 1, [])
    places = np.concatenate([s, *(profile.knots for profile in used_profiles(case))])
    beam: StationBeam
    if np.allclose(s, equal.s, atol=1e-9) and len(equal.stations_at(places)) == len(places):
        beam = EqualStations(case, equal.intervals, equivalent_loads, static)
    else:
        beam = UnequalStations(case, s, equivalent_loads, static)
    if len(s) > len(case.output_stations):
        beam.table.remarks.append("The ends, attachments and steps were added to `stations`.")
    return beam


class EqualStations(StationBeam):
    def __init__(self, case: Case, intervals: int, equivalent_loads: bool, static: bool) -> None:
        self.reach = self._intervals = intervals
        super().__init__(case, equivalent_loads, static)

    def _lay_stations(self, steps: Floats, couples: Floats) -> None:
        case, plain = self.case, Grid(self._intervals, [])
        if len(missed := steps[plain.position(steps) % 1 != 0]):
            aligned = case.aligned_intervals
            self.warnings.append(
                f"the step in section at x = {missed[0] * case.length:g} falls between stations, "
                "which costs accuracy. Use `stations: fitted`"
                + (f", or a multiple of {aligned} intervals." if aligned else ".")
            )
        self.grid = Grid(plain.intervals, plain.stations_at(steps) + plain.neighbours(couples))
        self.length = self.table.given("L", "L", case.length, meaning="length", unit=u.LENGTH)
        spacing = self.length / Constant(plain.intervals)
        spacing = self.table.derive("spacing", "λ", spacing, "distance between stations")
        self.interval, self.x_unit = spacing.as_factor(), self.length.as_factor()
        self.step = Constant(1.0, self.interval)

    def _weights(self, kinks: Floats) -> PaperWeights:
        stations = self.grid.neighbours(kinks)
        return PaperWeights(self.grid, stations, self.interval, self.equivalent_loads)

    def _read_inertia(self, name: str, profile: Profile) -> None:
        self.mass = self._property(name, self.m, profile, self.grid.sides)
        # A deflection has a kink at each joint, and a twist at each disc and step.
        kinks = self.fractions([joint.x for joint in self.case.joints])
        twisted = self.equivalent_loads and not self.bends
        self.load_weights = self._weights(bay_edges(self.case) if twisted else kinks)

    def _weigh_curvature(self) -> None:
        forced = [item.x for item in self.case.attachments if item.mass]
        forced += [r.x for r in self.case.restraints if r.motion == "deflection"]
        self.curvature_weights = self._weights(self.fractions(forced))

    @cached_property
    def x(self) -> Column:
        x = self.table.given("x", "x", self.grid.s, self.grid.stations, self.x_unit, unit=u.LENGTH)
        x.fixed = True
        return x

    @property
    def balances_by_areas(self) -> bool:
        half_span = self.case.root is not End.FREE and self.case.tip is End.FREE
        return half_span or not self.bends


class UnequalStations(StationBeam):
    grid: Bays

    def __init__(self, case: Case, s: Floats, equivalent_loads: bool, static: bool) -> None:
        self._s = s
        self._weights_table = Table("weights", "Station weights", remarks=[WEIGHTS_REMARK])
        super().__init__(case, equivalent_loads, static)
        if equivalent_loads or not static:
            self.tables.append(self._weights_table)
        if not equivalent_loads:
            self._weights_table.remarks = ["An integral is ΣA × ordinate."]

    def _lay_stations(self, steps: Floats, couples: Floats) -> None:
        self.grid = Bays(self._s, bay_edges(self.case), np.append(steps, couples))
        self.length = self.table.given("L", "L", self.case.length, meaning="length", unit=u.LENGTH)
        self.length.fixed = True
        self._x, self._spacing = self.shown = lay_out(self.table, self.grid, self.case.length)
        self.step, self.x_unit = self._spacing, ONE
        self.interval, self.reach = self.length.as_factor(), 1.0
        self._weights_table.repeat(*self.shown)

    def _weights(self, shares: Floats, name: str = "", of: str = "") -> BayWeights:
        return BayWeights(self.grid, self._spacing, shares, self._weights_table, name, of)

    @cached_property
    def _plain(self) -> BayWeights:
        grid = self.grid
        return self._weights(grid.shares() if self.equivalent_loads else grid.summation_shares())

    def _read_inertia(self, name: str, profile: Profile) -> None:
        grid = self.grid
        if not self.equivalent_loads or grid.follows(profile, 1):
            self.mass = self._property(name, self.m, profile, grid.sides)
            self.load_weights = self._plain
            return
        self.mass = mass = grid.ordinates_of(
            self.table, name, self.m, profile, unit=self.units.spread
        )
        self.load_weights = self._weights(
            grid.profile_shares(profile, 1, mass.values), name, self.m
        )

    def _weigh_curvature(self) -> None:
        grid, stiffness = self.grid, self.case.beam.bending_stiffness
        self.curvature_weights = self._plain
        if self.bends and self.equivalent_loads and stiffness and not grid.follows(stiffness, -1):
            shares = grid.profile_shares(stiffness, -1, grid.sample(stiffness, grid.sides))
            self.curvature_weights = self._weights(shares, "stiffness", self.stiffness_label)

    @property
    def x(self) -> Column:
        return self._x
