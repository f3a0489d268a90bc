"""A worksheet restated under the paper's column numbers, headings and common factors.

Each column is copied with its arithmetic, which then refers to the other copies. The paper prints
no column that merely repeats another, so the arithmetic passes through those.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from beamtab.checking.golden.layout import Slot, read_factor
from beamtab.model.arrays import Floats
from beamtab.worksheet.across_rows import InverseEntry
from beamtab.worksheet.arithmetic import Operation, Term, combine
from beamtab.worksheet.factor import ONE, Factor
from beamtab.worksheet.rows import SINGLE, Rows
from beamtab.worksheet.rules import Cell, Column, Reader, Rule


class Copy(Column):
    """A worksheet column whose arithmetic is restated."""

    def __init__(self, original: Column, values: Floats) -> None:
        super().__init__(original.key, original.label, original.rows, original.factor, values)
        self.original, self.meaning, self.fixed = original, original.meaning, original.fixed

    def working_order(self) -> list[int]:
        return self.original.working_order()


class _Terms(Rule):
    """A rule known cell by cell, whose numbers have been worked already."""

    def __init__(self, column: Column, term: Callable[[int], Term]) -> None:
        self.rows, self.factor, self.values = column.rows, column.factor, column.values
        self._term = cache(term)

    def evaluate(self, read: Reader) -> Floats:
        return self.values

    def term(self, row: int) -> Term:
        return self._term(row)


class Restatement:
    """`taken_as` maps a column to the earlier one that takes its place.

    `shared` holds inputs that stand in another part of the same table, by their worksheet keys.
    """

    def __init__(
        self,
        worksheet: Sequence[Column],
        slots: Mapping[str, Slot],
        taken_as: Mapping[Column, Column],
        shared: Mapping[str, Copy],
    ) -> None:
        #: The numbers that a common factor can name.
        self.symbols = {c.label: c for c in worksheet if c.key.startswith("beam.")}
        #: A column in two slots is labelled by the first.
        self._slots = {slot.key: slot for slot in reversed(list(slots.values()))}
        self._taken_as = taken_as
        self._values: dict[Column, Floats] = {}
        self._repeats: set[Column] = set()
        self._scales: dict[Column, Factor] = {}
        #: By the worksheet's keys, in working order.
        self.copies: dict[str, Copy] = {}
        for column in worksheet:
            self._rework(column)
            if column.key in shared:
                self.copies[column.key] = shared[column.key]
            elif self._is_repeat(column):
                self._repeats.add(column)
            else:
                self.copies[column.key] = self._copied(column)
        for column in worksheet:
            if column.footer and column.key in self.copies:
                self.copies[column.key].footer = self.copies.get(column.footer.key)

    def _read(self, column: Column) -> Floats:
        return self._values.get(column, column.values)

    def _rework(self, column: Column) -> None:
        """All that follows a column taken as another must be worked again."""
        if column in self._taken_as:
            self._values[column] = self._read(self._taken_as[column])
        elif self._values and column.rule:
            self._values[column] = column.rule.evaluate(self._read)

    def _arithmetic(self, column: Column, row: int) -> Term | None:
        if column in self._taken_as:
            return Cell(self._taken_as[column], row)
        return column.arithmetic(row)

    def _is_repeat(self, column: Column) -> bool:
        """Whether the paper leaves it out, and each cell is a number or a printed cell."""

        def repeats(term: Term | None) -> bool:
            if isinstance(term, Cell):
                return term.column.key in self._slots or term.column in self._repeats
            return isinstance(term, float)

        terms = (self._arithmetic(column, row) for row in range(len(column.rows)))
        return column.key not in self._slots and all(map(repeats, terms))

    def _copied(self, column: Column) -> Copy:
        copy, slot = Copy(column, self._read(column)), self._slots.get(column.key)
        if slot and slot.scale:
            self._scales[column] = read_factor(slot.scale, self.symbols)
            copy.values = copy.values * self._scales[column].value
        if slot and slot.heading:
            copy.label, copy.factor = slot.heading, read_factor(slot.factor, self.symbols)
        if self._arithmetic(column, 0) is not None:
            copy.rule = _Terms(copy, lambda row: self._worked(column, row))
        return copy

    def _worked(self, column: Column, row: int) -> Term:
        term, scale = self._arithmetic(column, row) or 0.0, self._scales.get(column, ONE)
        match term:
            case Operation("/", (Cell() as top, Cell() as bottom)) if scale is not ONE:
                # The scales of a quotient's parts mostly cancel its own.
                scale *= self._scales.get(bottom.column, ONE) / self._scales.get(top.column, ONE)
                return self._scaled(Operation("/", (self._cell(top), self._cell(bottom))), scale)
        return self._scaled(self._restated(term), scale)

    def _scaled(self, term: Term, scale: Factor) -> Term:
        if scale is ONE:
            return term
        if scale.value == -1:
            return combine("-", 0.0, term)
        above, below = map(self._restated, scale.terms())
        return combine("/", combine("*", term, above), below)

    def _cell(self, cell: Cell) -> Term:
        if cell.column in self._repeats:
            return self._worked(*cell)
        return Cell(self.copies[cell.column.key], cell.row)

    def _restated(self, term: Term) -> Term:
        if isinstance(term, Operation):
            return Operation(term.sign, tuple(map(self._restated, term.terms)))
        if isinstance(term, InverseEntry):
            return term._replace(columns=tuple(self.copies[c.key] for c in term.columns))
        if not isinstance(term, Cell):
            return term
        return self._scaled(self._cell(term), ONE / self._scales.get(term.column, ONE))


def repeated(constant: Column, rows: Rows) -> Column:
    """A constant written out at every station."""
    rule = constant.at(rows, np.zeros(len(rows), int))
    return Column(constant.key, constant.label, rows, constant.factor, rule.numbers(), rule)


def as_single(column: Column) -> None:
    """A constant or a footnote value is named without its station."""
    if len(column.rows) == 1:
        column.rows = SINGLE
