"""What a proof table is given: the beam at its stations, and the mode's shape there."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from beamtab.methods.converged.diagrams import FORCES, Diagrams
from beamtab.methods.tn1522.bays import WEIGHTS_REMARK, Bays, BayWeights, lay_out
from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.case import Case, Restraint
from beamtab.model.features import axial_key, used_profiles
from beamtab.model.motions import AXIAL, MOTION_INDEX, ROTATION
from beamtab.model.profile import SAME_PLACE, Profile
from beamtab.model.units import Unit
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Table

Item = TypeVar("Item")


class ExactMode(NamedTuple):
    number: int
    omega2: float
    #: Of this mode alone, scaled as it is reported.
    diagrams: Diagrams
    reactions: dict[Restraint, float]
    #: The displacement of each mounted mass, by its place among the attachments.
    sprung: dict[int, float]


class ProofBeam:
    def __init__(
        self, case: Case, mode: ExactMode, s: Floats, edges: Floats, constants: Table
    ) -> None:
        """`constants` holds what is the same all along the beam, and so for every mode."""
        self.case, self.mode, self._constants = case, mode, constants
        # In space the forces too are on the stations, and they jump at any attachment.
        self.grid = Bays(s, edges, edges if AXIAL in case.motions else _jumps(case))
        self.table = Table(f"{mode.number}.beam", f"Mode {mode.number}: the beam at its stations")
        self.table.remarks.append(WEIGHTS_REMARK)
        self.x, self.spacing = lay_out(self.table, self.grid, case.length)
        self.plain = BayWeights(self.grid, self.spacing, self.grid.shares(), self.table)
        #: Deflection, rotation and twist at the stations.
        self.shape = [without_round_off(row[0]) for row in mode.diagrams.displacements(s)]

    def constant(self, name: str, label: str, value: float, unit: Unit) -> Column:
        known = {column.key: column for column in self._constants.own}
        return known.get(f"{self._constants.key}.{name}") or self._constants.given(
            name, label, value, unit=unit
        )

    def sampled(self, name: str, label: str, profile: Profile, unit: Unit) -> Column:
        if profile.constant is not None:
            return self.constant(name, label, profile.constant, unit=unit)
        return self.table.given(
            name, label, self.grid.sample(profile, self.grid.sides), self.grid.sides, unit=unit
        )

    def weighted(
        self, name: str, label: str, profile: Profile, power: int = 1, *, unit: Unit
    ) -> tuple[Column, BayWeights]:
        """A property, and the weights for a curve that it multiplies (or, at power −1, divides)."""
        grid = self.grid
        if grid.follows(profile, power):
            return self.sampled(name, label, profile, unit=unit), self.plain
        if power > 0:
            column = grid.ordinates_of(self.table, name, label, profile, unit=unit)
        else:
            column = self.sampled(name, label, profile, unit=unit)
        shares = grid.profile_shares(profile, power, column.values)
        return column, BayWeights(grid, self.spacing, shares, self.table, name, label)

    @property
    def either_side(self) -> Floats:
        """Fractions for `sides`. The solver gives a place's tip side; the other is just short."""
        grid = self.grid
        s, inboard = grid.s[grid.sides.stations], np.array(grid.jumps, np.intp)
        s[grid.root_side[inboard]] -= np.minimum(4 * SAME_PLACE, grid.widths[inboard - 1])
        return s

    def rotations(self) -> Floats:
        """On `sides`, since it jumps at a joint."""
        if not self.case.joints:
            return self.shape[ROTATION][self.grid.sides.stations]
        return without_round_off(self.mode.diagrams.displacements(self.either_side)[ROTATION, 0])

    def slopes(self) -> Floats:
        """dy/dx on `sides`. With shear it is not the rotation, and it jumps at a force."""
        if not self.case.beam.kGA:
            return self.rotations()
        omega2 = np.array([self.mode.omega2])
        return np.ravel(self.mode.diagrams.forces(self.either_side, omega2)["slope"])

    def section_forces(self, motion: int) -> Floats:
        """On `sides`. At the tip it is that just inboard of any couple."""
        s = self.either_side
        s[-1] -= min(4 * SAME_PLACE, self.grid.widths[-1])
        name = next(name for name, along in FORCES.items() if along == motion)
        return np.ravel(self.mode.diagrams.forces(s, np.array([self.mode.omega2]))[name])

    def root_holds(self, motion: int) -> bool:
        return any(
            r.x == 0 and MOTION_INDEX[r.motion] == motion and r.stiffness == math.inf
            for r in self.case.restraints
        )

    def layers(
        self, items: Sequence[Item], place: Callable[[Item], float]
    ) -> Iterator[tuple[str, Rows, list[Item]]]:
        """Things on stations, in as many sets as share one: a suffix for names, rows and things."""
        positions = self.grid.position(np.array([place(item) for item in items]) / self.case.length)
        layers: list[dict[int, Item]] = []
        for station, item in zip(np.rint(positions).astype(int).tolist(), items, strict=True):
            if all(station in layer for layer in layers):
                layers.append({})
            next(layer for layer in layers if station not in layer)[station] = item
        for count, layer in enumerate(layers, 1):
            stations = sorted(layer)
            suffix = str(count) if count > 1 else ""
            yield suffix, self.grid.rows_at(stations), [layer[station] for station in stations]


def is_pointed(case: Case) -> bool:
    stiffness = case.beam.bending_stiffness if case.bends else case.beam.torsional_stiffness
    return stiffness is not None and not stiffness(np.array([0.0, 1.0])).all()


def _jumps(case: Case) -> Floats:
    """Where some curve has two values: the moment at a couple, or the tension at a mass."""
    places = [
        item.x / case.length
        for item in case.attachments
        if axial_key(case) or item.rotary_inertia or item.rotational_spring or item.is_joint
    ]
    return np.concatenate([places, *(profile.steps for profile in used_profiles(case))])
