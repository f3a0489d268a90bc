"""Tables: columns under a title, with their footnotes."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from beamtab.model.arrays import Floats
from beamtab.model.units import Unit
from beamtab.worksheet.across_rows import InverseEntry
from beamtab.worksheet.arithmetic import Term, leaves
from beamtab.worksheet.factor import ONE, Factor
from beamtab.worksheet.rows import SINGLE, Rows
from beamtab.worksheet.rules import Cell, Column, Rule


class Detail(IntEnum):
    """The least amount of detail at which a table is shown."""

    SUMMARY = 0
    BRIEF = 1
    ALL = 2


@dataclass(eq=False)
class Table:
    """Each column's key is the table's, a dot, and a name."""

    key: str
    title: str
    detail: Detail = Detail.BRIEF
    #: Those with more than one cell, in print order. Some may be repeats from earlier tables.
    columns: list[Column] = field(default_factory=list)
    #: One-cell columns, printed underneath with their arithmetic.
    footnotes: list[Column] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    #: Every column first made here, in working order.
    own: list[Column] = field(default_factory=list)

    def given(
        self,
        name: str,
        label: str,
        values: ArrayLike,
        rows: Rows = SINGLE,
        factor: Factor = ONE,
        meaning: str = "",
        unit: Unit | None = None,
    ) -> Column:
        numbers = np.array(values, float, ndmin=1)
        return self._add(
            Column(f"{self.key}.{name}", label, rows, factor, numbers, None, meaning, unit)
        )

    def derive(
        self, name: str, label: str, rule: Rule, meaning: str = "", unit: Unit | None = None
    ) -> Column:
        return self._add(self._worked(name, label, rule, meaning, unit))

    def total(self, column: Column) -> Column:
        """The sum of a column, printed under it."""
        name = column.key.removeprefix(f"{self.key}.") + "_total"
        column.footer = self._worked(name, "Σ", column.total(), "total of the Σ column")
        self.own.append(column.footer)
        return column.footer

    def repeat(self, *columns: Column) -> None:
        self.columns += columns

    def numbered(self) -> list[Column]:
        """Columns 2 and on. Any others, on rows of their own, join the footnotes."""
        on_beam = [column for column in self.columns if column.rows.names is None]
        return on_beam or [c for c in self.columns if len(c.rows) == len(self.columns[0].rows)]

    def _worked(
        self, name: str, label: str, rule: Rule, meaning: str, unit: Unit | None = None
    ) -> Column:
        values = rule.numbers()
        return Column(
            f"{self.key}.{name}", label, rule.rows, rule.factor, values, rule, meaning, unit
        )

    def _add(self, column: Column) -> Column:
        self.own.append(column)
        (self.footnotes if column.rows is SINGLE else self.columns).append(column)
        return column


def columns_of(tables: Iterable[Table]) -> list[Column]:
    """Every column of the tables once, each after those that it uses."""
    return sorted((c for table in tables for c in table.own), key=lambda column: column.order)


def cells_in(term: Term) -> Iterator[Cell]:
    for leaf in leaves(term):
        if isinstance(leaf, Cell):
            yield leaf
        elif isinstance(leaf, InverseEntry):
            size = len(leaf.columns)
            yield from (Cell(column, row) for column in leaf.columns for row in range(size))


def rework(table: Table, inputs: Mapping[Column, Floats]) -> Callable[[Column], Floats]:
    """Work a table again from other inputs, and return a reader of the new values."""
    values = dict(inputs)

    def read(column: Column) -> Floats:
        return values.get(column, column.values)

    for column in table.own:
        if column.rule:
            values[column] = column.rule.evaluate(read)
    return read
