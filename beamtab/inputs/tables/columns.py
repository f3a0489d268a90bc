"""A table's columns: what each is called, what is said of its unit, and its numbers."""

import bisect
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.cells import TOP_ROWS, Row, StoredNumber, Unworked, cell_at, heading_key
from beamtab.inputs.tables.figures import Figures, split_figures
from beamtab.inputs.tables.labels import LENGTH_UNIT, Label, only_measure, read_label, unmarked
from beamtab.inputs.tables.layout import Layout
from beamtab.inputs.tables.notes import clauses
from beamtab.inputs.tables.unit_columns import units_in, whose_units
from beamtab.inputs.words import suggestion
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

#: Columns past this are reached by number only.
MOST_NAMED = 500


class Statement(NamedTuple):
    """A cell of the head, as it bears on one column."""

    line: int
    text: str
    label: Label
    #: Whether it is surely about this column, so that a unit that does not fit is a fault.
    firm: bool


@dataclass(eq=False)
class Column:
    index: int
    line: int
    heading: str
    #: The heading first.
    statements: list[Statement] = field(default_factory=list)
    #: Units to the left of its empty cells, as a merged cell leaves them when saved as text.
    beside: list[Statement] = field(default_factory=list)
    #: The columns that hold its unit or its power of ten, and what each text in them means.
    unit_columns: dict["Column", dict[str, Label]] = field(default_factory=dict)

    @property
    def label(self) -> Label:
        return self.statements[0].label

    @property
    def title(self) -> str:
        return f"column {quoted(self.heading) if self.heading else self.index + 1}"

    @property
    def units(self) -> list[str]:
        labels = (statement.label for statement in self.statements)
        return [label.unit for label in labels if label.unit and not label.may_be_subscript]

    @cached_property
    def spellings(self) -> list[list[str]]:
        """What it may be called, in groups from the most literal."""
        name = self.label.name
        others = [s.label.name for s in self.statements[1:] if s.label.name]
        joined = [f"{a} {b}" for other in others for a, b in ((other, name), (name, other))]
        return [
            [self.heading, re.split(r"\s*[\[(]|,\s", unmarked(self.heading))[0]],
            [name, f"{name} {self.label.aside}"],
            joined + others,
        ]


class Table:
    def __init__(self, layout: Layout, decimal: str | None) -> None:
        self.layout, self.page, self.rows = layout, layout.page, layout.data
        self.name = self.page.name
        self._kinds: dict[Column, list[tuple[int, StoredNumber]]] = {}
        self.figures = Figures(self.page, self.rows, decimal)
        self.clauses = [
            clause for remark in layout.remarks[:TOP_ROWS] for clause in clauses(remark)
        ]
        self.width = len(layout.header[1]) or max((len(c) for _, c in self.rows[:1]), default=0)
        widest = max((len(cells) for _, cells in self.rows), default=0)
        self.columns = [self._column(n) for n in range(min(max(self.width, widest), MOST_NAMED))]
        for left, column in zip(self.columns, self.columns[1:], strict=False):
            self._join_units(column, left)

    def _join_units(self, column: Column, left: Column) -> None:
        """A column of units is for the column that its heading names, or the one to its left."""
        name = whose_units(column.heading)
        if name is None or not (labels := units_in(column.heading, column.index, self.rows)):
            return
        left = next((c for c in self.columns if left in c.unit_columns), left)
        for owner in self.matches(name)[:1] if name else [left]:
            owner.unit_columns[column] = labels
            if len(labels) == 1:
                ((text, label),) = labels.items()
                line = self.line_of(self.rows[0], column.index)
                statement = Statement(line, text, label, bool(label.aside))
                owner.statements.append(statement)
                # It may stand before its column, or at the end of the row.
                for other in self.columns if label.unit else []:
                    other.beside.append(statement)

    def _column(self, index: int) -> Column:
        line, headings = self.layout.header
        line = self.line_of((line, headings), index)
        heading = " ".join(cell_at(headings, index).split())
        column = Column(index, line, heading)
        label = read_label(heading)
        # EI_mm may only say which system it is in.
        firm = label.certain or not re.fullmatch(rf"(?i){LENGTH_UNIT}|%", label.unit)
        column.statements.append(Statement(line, cell_at(headings, index), label, firm))
        for row in (*self.layout.below, *self.layout.above):
            cells = self._lined_up(row[1])
            of_units = row in self.layout.below and any(map(only_measure, filter(None, cells)))
            for at in range(min(index, len(cells) - 1), -1, -1):
                if at == index and cells[at] and cells[at] == cell_at(headings, index):
                    break  # The heading is merged down over this row.
                if text := cells[at]:
                    statement = _statement(self.line_of(row, index), text, of_units)
                    (column.statements if at == index else column.beside).append(statement)
                    break
        return column

    def _lined_up(self, cells: list[str]) -> list[str]:
        """A row of units may leave out the position's, with no empty cell in its place."""
        first = only_measure(cells[0])
        if len(cells) != self.width - 1 or not first or not first.unit:
            return cells
        stub = read_label(self.layout.header[1][0]).name if self.layout.header[1] else ""
        position = re.fullmatch(r"(?i)[xzrs](/[lrh])?|span|station|position|fraction", stub)
        length = re.fullmatch(rf"(?i){LENGTH_UNIT}|%", first.unit)
        return ["", *cells] if position and not length else cells

    def line_of(self, row: Row, index: int) -> int:
        across = self.layout.across
        return across[index] if index < len(across) else row[0]

    def matches(self, name: str) -> list[Column]:
        """The columns that are most literally so named."""
        ways: list[tuple[Callable[[str], str], int]] = [(str, 0), (str, 1)]
        ways += [(heading_key, group) for group in range(3)]
        for spelled, group in ways:
            found = [c for c in self.columns if spelled(name) in map(spelled, c.spellings[group])]
            if found and name:
                return found
        return []

    def column(self, name: str) -> Column:
        """By its heading, or by its number from 1."""
        found = self.matches(name)
        if len(found) > 1:
            raise self.page.refuse(
                found[0].line,
                f"two columns are named {quoted(name)}: {found[0].index + 1} and "
                f"{found[1].index + 1}. Rename one, or give its number.",
            )
        if found:
            return found[0]
        if name.isascii() and name.isdigit() and (number := int(name[:6])) > 0:
            return (
                self.columns[number - 1]
                if number <= len(self.columns)
                else self._column(number - 1)
            )
        names = list(dict.fromkeys(self._words_at_top()))[:30]
        hint = suggestion(name, names) if names else "Give its number."
        raise InputError(f"{self.name} has no column {quoted(name)}. {hint}")

    def _words_at_top(self) -> Iterator[str]:
        rows = [self.layout.header] if self.layout.header[1] else self.page.rows[:20]
        for _, cells in rows:
            yield from (read_label(cell).name for cell in cells[:30] if cell[:1].isalpha())

    def numbers(self, column: Column, rows: Sequence[Row]) -> tuple[Floats, dict[int, Label]]:
        """The column's figures, and by row the unit or scale that follows any of them."""
        index = column.index
        texts = [cells[index] if index < len(cells) else "" for _, cells in rows]
        labels = self._later_units(column, rows) | _units_by_row(column, rows)
        if (values := self.figures.all_plain(texts)) is not None:
            return values, labels
        values = np.empty(len(rows))
        for at, text in enumerate(texts):
            figures, label = split_figures(text)
            if label:
                labels[at] = label
            try:
                values[at] = self.figures.number(figures)
            except InputError as error:
                line = self.line_of(rows[at], index)
                raise self.page.refuse(line, f"{column.title} {error.cause}") from None
        return values, labels

    def _later_units(self, column: Column, rows: Sequence[Row]) -> dict[int, Label]:
        """By row, the unit of the last head above it, where the head comes again and differs."""
        heads = [
            (line, labels[column.index])
            for line, labels in self.layout.later_units
            if column.index in labels
        ]
        if all(label[1:3] == column.label[1:3] for _, label in heads):
            return {}
        lines = [line for line, _ in heads]
        before = (bisect.bisect(lines, line) for line, _ in rows)
        return {at: heads[count - 1][1] for at, count in enumerate(before) if count}

    def stored_kinds(self, column: Column) -> list[tuple[int, StoredNumber]]:
        """Of a workbook's numbers, one of each format, and any suspect zero; with their lines."""
        if self.page.sheet is not None and column not in self._kinds:
            cells = ((line, cell_at(cells, column.index)) for line, cells in reversed(self.rows))
            kinds = {
                (cell.style, bool(cell.suspect)): (line, cell)
                for line, cell in cells
                if isinstance(cell, StoredNumber)
            }
            self._kinds[column] = list(kinds.values())
        return self._kinds.get(column, [])

    def numbers_if_any(self, column: Column, rows: Sequence[Row]) -> Floats | None:
        try:
            return self.numbers(column, rows)[0]
        except InputError:
            return None


def _units_by_row(column: Column, rows: Sequence[Row]) -> dict[int, Label]:
    """From a column of units that differ. One unit throughout is a statement, as in the head."""
    found: dict[int, Label] = {}
    for beside, labels in column.unit_columns.items():
        for at, (_, cells) in enumerate(rows if len(labels) > 1 else []):
            if label := labels.get(cell_at(cells, beside.index)):
                other = found.get(at, Label())
                found[at] = Label(unit=label.unit or other.unit, scale=label.scale * other.scale)
    return found


def _statement(line: int, text: str, in_row_of_units: bool) -> Statement:
    if isinstance(text, Unworked):
        return Statement(line, text, Label(), True)
    if re.fullmatch(r"[\[(]\d\d?[\])]|[2-9]|1[1-9]", text):
        return Statement(line, text, Label(), False)
    label = only_measure(text) or read_label(text)
    if in_row_of_units and label.name and not (label.certain or " in " in text):
        # Among units, it is a unit that the short list lacks.
        label = Label(aside=text.strip("[]()"))
    return Statement(line, text, label, in_row_of_units)
