"""Rules that work across rows: stacks, stencils, running sums and inverses."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.model.units import MIXED, Unit, product
from beamtab.worksheet.arithmetic import Term, combine, weighted_sum
from beamtab.worksheet.factor import ONE, Factor
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Cell, Column, Reader, Rule


class Stack(Rule):
    """The cells of several rules, one after another, in the common factor of the first."""

    def __init__(self, rows: Rows, parts: Sequence[Rule]) -> None:
        self.rows, self.factor = rows, parts[0].factor
        self.parts = [part.in_units_of(self.factor) for part in parts]

    @property
    def unit(self) -> Unit | None:
        return self.parts[0].unit

    def evaluate(self, read: Reader) -> Floats:
        values = [part.evaluate(read) for part in self.parts]
        if trials := max(part.shape[:-1] for part in values):
            values = [np.broadcast_to(part, (*trials, part.shape[-1])) for part in values]
        return np.concatenate(values, -1)

    def term(self, row: int) -> Term:
        for part in self.parts:
            if row < len(part.rows):
                return part.term(row)
            row -= len(part.rows)
        raise IndexError(row)


class Stencil:
    """Fixed weights: row `target[k]` of `rows` takes `weights[k]` of row `source[k]`."""

    def __init__(
        self, rows: Rows, target: Ints, source: Ints, weights: Floats, factor: Factor = ONE
    ) -> None:
        self.rows, self.factor = rows, factor
        self.target, self.source, self.weights = target, source, weights

    def __call__(self, rule: Rule) -> Rule:
        return Weighted(self, rule)

    def transposed(self, rows: Rows) -> "Stencil":
        return Stencil(rows, self.source, self.target, self.weights, self.factor)

    @cached_property
    def by_row(self) -> dict[int, dict[int, float]]:
        """Each row's weight on each source. Tip first is the order in which tables are read."""
        found: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for k in np.argsort(-self.source, kind="stable").tolist():
            found[int(self.target[k])][int(self.source[k])] += float(self.weights[k])
        return found

    def apply(self, values: Floats) -> Floats:
        terms, size = values.take(self.source, -1) * self.weights, len(self.rows)
        if terms.ndim == 1:
            return np.bincount(self.target, terms, size).astype(float, copy=False)
        places = self.target + size * np.arange(len(terms))[:, None]
        sums = np.bincount(places.ravel(), terms.ravel(), size * len(terms))
        return sums.astype(float, copy=False).reshape(len(terms), size)


class Weighted(Rule):
    def __init__(self, stencil: Stencil, operand: Rule) -> None:
        self.stencil, self.operand = stencil, operand
        self.rows, self.factor = stencil.rows, operand.factor * stencil.factor

    @property
    def unit(self) -> Unit | None:
        return product(self.operand.unit, self.stencil.factor.unit)

    def evaluate(self, read: Reader) -> Floats:
        return self.stencil.apply(self.operand.evaluate(read))

    def term(self, row: int) -> Term:
        weights = self.stencil.by_row[row].items()
        return weighted_sum([(w, self.operand.term(source)) for source, w in weights if w])


class RunningSum(Rule):
    """Each cell is its neighbour toward row `origin`, plus its own increment."""

    def __init__(self, increments: Rule, origin: int) -> None:
        self.increments, self.rows, self.factor = increments, increments.rows, increments.factor
        self.origin = origin % len(self.rows)

    @property
    def unit(self) -> Unit | None:
        return self.increments.unit

    def evaluate(self, read: Reader) -> Floats:
        steps = self.increments.evaluate(read)
        if self.origin == 0:
            return np.add.accumulate(steps, axis=-1)
        sums = np.empty_like(steps)
        for way in (slice(self.origin, None), slice(self.origin, None, -1)):
            np.add.accumulate(steps[..., way], axis=-1, out=sums[..., way])
        return sums

    def term(self, row: int) -> Term:
        raise TypeError("a running sum uses its own cells, so it must be a column by itself")

    def step(self, column: Column, row: int) -> Term:
        if row == self.origin:
            return self.increments.term(row)
        neighbour = Cell(column, row - 1 if row > self.origin else row + 1)
        return combine("+", neighbour, self.increments.term(row))


class InverseEntry(NamedTuple):
    """An entry of the inverse of the square matrix that these columns make."""

    columns: tuple[Column, ...]
    row: int
    column: int
    value: float


class Inverse(Rule):
    """One column of the inverse of the matrix that `columns` make."""

    def __init__(self, columns: Sequence[Column], inverse: Floats, index: int, rows: Rows) -> None:
        self.columns, self.inverse, self.index = tuple(columns), inverse, index
        self.rows, self.factor = rows, ONE

    @staticmethod
    def of(columns: Sequence[Column], rows: Rows) -> list["Inverse"]:
        inverse = np.linalg.inv(np.column_stack([column.values for column in columns]))
        return [Inverse(columns, inverse, index, rows) for index in range(len(columns))]

    @property
    def unit(self) -> Unit | None:
        return MIXED

    def evaluate(self, read: Reader) -> Floats:
        return self.inverse[:, self.index]

    def term(self, row: int) -> Term:
        if len(self.columns) == 1:
            return combine("/", 1.0, Cell(self.columns[0], 0))
        return InverseEntry(self.columns, row, self.index, float(self.inverse[row, self.index]))
