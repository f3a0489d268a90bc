"""The given shape, and its loads: along the beam, at bodies, and at supports and springs."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.parts import JOINT, Part
from beamtab.methods.converged.proof.beam import ProofBeam
from beamtab.methods.converged.proof.restraints import Reaction, reactions_along
from beamtab.methods.converged.proof.spatial.sections import (
    GRADIENTS,
    NAMES,
    Entries,
    Sections,
    arms,
    entries_of,
    force_unit,
    motion_unit,
)
from beamtab.methods.converged.proof.trimming import Miss
from beamtab.methods.converged.state import ANGLE
from beamtab.model import units as u
from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.motions import FAMILIES, MOTION_INDEX, TWIST
from beamtab.model.units import Unit
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column, Rule, summed
from beamtab.worksheet.table import Table

_BODY_MOTIONS = {motion: names[:2] for motion, names in NAMES.items()} | {JOINT: ("z", "z")}


class Fixed(NamedTuple):
    """A body, or a matrix of springs to ground."""

    x: float
    part: Part
    #: Of its mount, if it has one: the stiffness, and the stretch that the mode has.
    mount: float = 0.0
    stretch: float = 0.0


def times(entries: Entries, row: int, factors: dict[int, Column]) -> list[Rule]:
    """The terms of one row of a matrix times a vector."""
    return [entry * factors[j] for (i, j), entry in entries.items() if i == row and j in factors]


class Loads:
    def __init__(self, beam: ProofBeam, table: Table) -> None:
        self.beam, self.table, self.grid = beam, table, beam.grid
        self.omega2 = table.given(
            "omega2", "ω²", beam.mode.omega2, meaning="the converged ω²", unit=u.OMEGA2
        )
        #: The motion in whose block each column is printed.
        self.blocks: dict[Column, int] = {}
        self.spread: dict[int, list[Rule]] = defaultdict(list)
        self.points: dict[int, list[Rule]] = defaultdict(list)
        self.inertia_work: list[Rule] = []
        #: Parts of twice the energy.
        self.stored: list[Rule] = []
        self.reactions: list[Reaction] = []
        self.misses: list[Miss] = []
        self.shape = self._shape()
        self.sections = Sections(beam, list(self.shape))
        self._along()
        #: What the tension carries, by gradient.
        self.held = self._tension()
        for layer in beam.layers(_fixed_things(beam), lambda thing: thing.x):
            self._fixed(*layer)
        self._restraints()

    def given(
        self, motion: int, name: str, label: str, values: Floats, rows: Rows, unit: Unit
    ) -> Column:
        column = self.table.given(name, label, values, rows, meaning="the mode's own", unit=unit)
        self.blocks[column] = motion
        return column

    def derive(
        self, motion: int, name: str, label: str, rule: Rule, meaning: str, unit: Unit
    ) -> Column:
        column = self.table.derive(f"{NAMES[motion].key}_{name}", label, rule, meaning, unit)
        self.blocks[column] = motion
        return column

    def _shape(self) -> dict[int, Column]:
        """A family that is at rest is left out."""
        beam, case = self.beam, self.beam.case
        values = beam.mode.diagrams.displacements(beam.either_side)[:, 0]
        sizes = {k: np.abs(values[k]).max() * case.length ** arms(k) for k in case.motions}
        lively = {k for k, size in sizes.items() if size > 1e-8 * max(sizes.values())}
        moving = [k for family in FAMILIES.values() if lively & {*family} for k in family]
        return {
            k: self.given(
                k, *NAMES[k][:2], without_round_off(values[k]), self.grid.sides, motion_unit(k)
            )
            for k in moving
        }

    def _total(self, column: Column, label: str, terms: Rule) -> Column:
        name = column.key.removeprefix(f"{self.table.key}.") + "_work"
        return self.table.derive(name, f"{label} {column.label}", terms.total(), label, u.MOMENT)

    def work(self, column: Column, terms: Rule, inertial: bool) -> None:
        """`terms` sum to the work that the column's load does on the shape."""
        if inertial:
            self.inertia_work.append(self._total(column, "∫ work of", terms))
        else:
            self.store(column, -terms)

    def store(self, column: Column, terms: Rule) -> None:
        self.stored.append(self._total(column, "∫ stored by", terms))

    def _loads(
        self, motion: int, name: str, matrices: tuple[Entries, Entries], moved: dict[int, Column]
    ) -> list[tuple[Rule, str, str, bool]]:
        """Of inertia and of stiffness: the rule, key and heading, and whether it is the first."""
        symbol, (inertia, stiffness) = NAMES.get(motion, NAMES[0]).given, matrices
        found: list[tuple[Rule, str, str, bool]] = []
        if terms := times(inertia, motion, moved):
            found.append((self.omega2 * summed(terms), name, f"({symbol})", True))
        if terms := times(stiffness, motion, moved):
            found.append((-summed(terms), f"{name}_k", f"_k({symbol})", False))
        return found

    def _along(self) -> None:
        matrices = self.sections.inertia, self.sections.bed
        for motion, moved in self.shape.items():
            unit = u.LINE_MOMENT if arms(motion) else u.LINE_FORCE
            for rule, name, label, inertial in self._loads(motion, "load", matrices, self.shape):
                meaning = "inertia loading" if inertial else "push of foundation, spin and weight"
                column = self.derive(motion, name, f"p{label}", rule, meaning, unit)
                self.spread[motion].append(column)
                self.work(column, self.beam.plain.area * column * moved, inertial)

    def _tension(self) -> dict[int, Column]:
        entries, held = self.sections.tension, {}
        values = self.beam.mode.diagrams.gradients(self.beam.either_side) if entries else {}
        gradients = {ANGLE: self.shape[TWIST]} if TWIST in self.shape else {}
        for k in sorted({i for i, _ in entries} & values.keys() - {ANGLE}):
            key, label, motion = GRADIENTS[k]
            unit = Unit(0, -1, 0) if arms(k) else u.ANGLE
            gradients[k] = self.given(motion, key, label, values[k][0], self.grid.sides, unit)
        for k, gradient in gradients.items():
            if terms := times(entries, k, gradients):
                key, label, motion = GRADIENTS[k]
                unit = u.LINE_MOMENT if k == ANGLE else force_unit(k)
                meaning = "what the tension carries"
                held[k] = self.derive(
                    motion, f"N_{key}", f"N({label})", summed(terms), meaning, unit
                )
                self.store(held[k], self.beam.plain.area * held[k] * gradient)
        if ANGLE in held:
            self.spread[TWIST].append(-held[ANGLE])
        return held

    def at(self, column: Column, rows: Rows) -> Rule:
        """At a joint, on its root side."""
        return column.at(rows, self.grid.root_side[rows.stations])

    def _fixed(self, suffix: str, rows: Rows, things: list[Fixed]) -> None:
        moved = {
            k: self.derive(
                k, f"at{suffix}", f"{c.label}_j", self.at(c, rows), "there", motion_unit(k)
            )
            for k, c in self.shape.items()
        }
        flap = next(iter(moved))
        if any(thing.mount for thing in things):
            stretches = np.array([thing.stretch for thing in things])
            moved[JOINT] = self.given(flap, f"stretch{suffix}", "z", stretches, rows, u.LENGTH)
        matrices = self._matrices(suffix, rows, things, list(moved))
        for motion, place in moved.items():
            block, on_mount = (flap, "_z") if motion == JOINT else (motion, "")
            name, columns = f"P{on_mount}{suffix}", []
            for rule, key, label, inertial in self._loads(motion, name, matrices, moved):
                meaning, unit = "load of a body or its springs", force_unit(motion)
                columns.append(self.derive(block, key, f"P{on_mount}{label}", rule, meaning, unit))
                self.work(columns[-1], columns[-1] * place, inertial)
            if motion != JOINT:
                self.points[motion] += columns
            elif columns:
                mounts = [thing.mount or 1.0 for thing in things]
                stiffness = self.beam.table.given(
                    f"mount{suffix}", "α_s", mounts, rows, unit=u.SPRING
                )
                self.misses.append(Miss(summed(columns) / stiffness, place))

    def _matrices(
        self, suffix: str, rows: Rows, things: list[Fixed], moving: list[int]
    ) -> tuple[Entries, Entries]:
        """The entries of their mass and stiffness that join the `moving` motions."""

        def column(key: str, label: str, values: Floats, unit: Unit) -> Column:
            return self.beam.table.given(key, label, values, rows, unit=unit)

        physical = np.array([_physical(thing) for thing in things])
        mass, stiffness = (
            {(i, j): physical[:, kind, i, j] for i in moving for j in moving} for kind in (0, 1)
        )
        return (
            entries_of(f"m_j{suffix}", mass, u.MASS, column, _BODY_MOTIONS),
            entries_of(f"k_j{suffix}", stiffness, u.SPRING, column, _BODY_MOTIONS),
        )

    def _restraints(self) -> None:
        """The load of every spring is given, as a support's is."""
        for kind, motion in MOTION_INDEX.items():
            if motion in self.shape:
                self.reactions += reactions_along(self.beam, self.table, kind)
        for motion, column, stretch, work in self.reactions:
            self.points[motion].append(column)
            self.blocks[column] = motion
            if stretch and work:
                self.blocks[stretch] = motion
                self.stored.append(-work)


def _fixed_things(beam: ProofBeam) -> list[Fixed]:
    system, motion = beam.mode.diagrams.system, beam.mode.diagrams.motions[0]
    things = [Fixed(x, Part(k, 0 * k)) for x, k in beam.case.ground_matrices.items()]
    for index, item in enumerate(beam.case.attachments):
        if item.has_inertia:
            things.append(Fixed(item.x, system.mesh.properties.body(item).part))
        if item.mount and index in system.mounted:
            stretch = motion[system.mounted[index][0]][JOINT] * item.mount**-0.5
            things[-1] = things[-1]._replace(mount=item.mount, stretch=float(stretch))
    return things


def _physical(thing: Fixed) -> Floats:
    """Its mass and stiffness, with the stretch of any mount as a seventh motion."""
    size, found = len(thing.part.mass), np.zeros((2, JOINT + 1, JOINT + 1))
    found[:, :size, :size] = thing.part.mass, thing.part.stiffness
    scale = np.append(np.ones(JOINT), math.sqrt(thing.mount))
    return np.asarray(found * np.outer(scale, scale))
