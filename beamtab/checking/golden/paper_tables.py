"""TN 1522's tables as the paper lays them out, with every number worked from the inputs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from beamtab.checking.addresses import Addresses
from beamtab.checking.golden.layout import slots_of, units_of
from beamtab.checking.golden.printed import read_footnotes, read_index
from beamtab.checking.golden.restating import Copy, Restatement, as_single, repeated
from beamtab.inputs.bundled import bundled, examples
from beamtab.inputs.case.case_file import load_case
from beamtab.inputs.numbers import quoted
from beamtab.methods.solve import solve
from beamtab.model.errors import InputError
from beamtab.worksheet.rows import SINGLE, Rows
from beamtab.worksheet.rules import Cell, Column
from beamtab.worksheet.table import Table, cells_in, columns_of


class Note(NamedTuple):
    #: Empty for a note that marks nothing in the table.
    letter: str
    #: The heading or cell that carries the letter.
    marks: Column | Cell | None
    words: str
    #: Their arithmetic follows the words.
    cells: list[Cell]


class PaperPart:
    """One entry of tables.yaml, worked. Table 1 has two, and each other table one."""

    def __init__(
        self, folder: Path, entry: dict[str, Any], shared: Mapping[str, Copy] | None = None
    ) -> None:
        self.entry, self.name = entry, entry.get("part", entry["table"])
        case = load_case(examples().get(entry["case"], folder / entry["case"]))
        self.result = solve(case, method=entry.get("method"))
        self._shared = set((shared or {}).values())
        self._addresses = Addresses(self.result.tables)
        originals, slots = self._addresses.columns, slots_of(entry)
        taken_as = {originals[a]: originals[b] for a, b in entry.get("taken_as", {}).items()}
        worksheet = columns_of(self.result.tables)
        self.copies = Restatement(worksheet, slots, taken_as, shared or {}).copies
        #: What is printed: by a constant's symbol, a column's number or a footnote's name.
        self.printed: dict[str, Column] = {}
        #: The key that `solve` gives each of them.
        self.worksheet_keys = {name: slot.key for name, slot in slots.items()}
        stations = Rows.at(np.arange(self.result.case.interval_count + 1))
        for name, slot in slots.items():
            column: Column = self.copies[slot.key]
            if not name.isdecimal():
                as_single(column)
            elif column.rows is SINGLE:
                column = repeated(column, stations)
            self.printed[name] = column
        self._rename()
        self.numbered = {int(name): c for name, c in self.printed.items() if name.isdecimal()}
        #: Each with its unit.
        self.constants = {self.printed[symbol]: unit for symbol, unit in units_of(entry).items()}

    def _rename(self) -> None:
        """Printed cells go by the paper's numbers: `table-8.17`."""
        for name, column in self.printed.items():
            if not column.key.startswith("table-"):
                column.key = f"table-{self.name}.{name.replace(' ', '_')}"
            if column.footer:
                column.footer.key, column.footer.factor = f"{column.key}_total", column.factor

    @property
    def columns(self) -> list[Column]:
        """All of the working, printed or not, each after those that it uses."""
        return sorted({*self.copies.values(), *self.printed.values()}, key=lambda c: c.order)

    @property
    def inputs(self) -> dict[str, Copy]:
        """The beam and the assumed shape, which the parts of one table share."""
        return {k: c for k, c in self.copies.items() if k.startswith("beam.") or not c.rule}

    def cell(self, name: str, station: str = "") -> Cell:
        """`name` is a printed column's number, a footnote's name or symbol, or a worksheet key."""
        by_label = {c.label: c for n, c in reversed(self.printed.items()) if not n.isdecimal()}
        by_key = {column.key: column for column in self.columns}
        known = self.copies | by_key | by_label | self.printed
        column = known.get(name) or known.get(name.replace("_", " "))
        if column is None:
            raise InputError(self._no_such_column(name))
        return self.cell_in(column, station)

    def cell_in(self, column: Column, station: str) -> Cell:
        return self._addresses.named_cell(column, station)

    def _no_such_column(self, name: str) -> str:
        last = max(self.numbered)
        if re.fullmatch("[0-9]{1,2}", name) and 1 <= int(name) <= last:
            return f"column {name} of table {self.name} only numbers the stations. Name another."
        others = [name for name in self.printed if not name.isdecimal()]
        return (
            f"table {self.name} has no column {quoted(name)}. "
            f"Name one of 2 to {last}, or one of {', '.join(others)}."
        )

    @property
    def notes(self) -> list[Note]:
        return [self._note(**note) for note in self.entry.get("notes", [])]

    def _note(
        self, says: str, letter: str = "", at: str = "", show: list[str] | None = None
    ) -> Note:
        cells = [self.cell(*name.split(" @ ")) for name in show or ()]
        if " @ " in at:
            cell = self.cell(*at.split(" @ "))
            return Note(letter, cell, says, [cell, *cells])
        return Note(letter, self.printed[at] if at else None, says, cells)

    def table(self) -> Table:
        """The printed columns, and under them the constants and footnote values."""
        columns = list(self.numbered.values())
        singles = [*self.constants, *(cell.column for note in self.notes for cell in note.cells)]
        footnotes = [column for column in dict.fromkeys(singles) if column.rows is SINGLE]
        return Table(
            self.name, self.entry.get("subtitle", ""), columns=columns, footnotes=footnotes
        )

    def unprinted(self) -> list[Table]:
        """The working that the printed cells rest on, but that the paper leaves out."""
        table = self.table()
        totals = [column.footer for column in table.columns if column.footer]
        printed = {*table.columns, *table.footnotes, *totals}
        hidden = _used_by(printed) - printed - self._shared
        tables = []
        for source in self.result.tables:
            copies = [self.copies.get(original.key) for original in source.own]
            own: list[Column] = [column for column in copies if column and column in hidden]
            footers = {column.footer for column in own}
            columns = [c for c in own if c.rows is not SINGLE]
            footnotes = [c for c in own if c.rows is SINGLE and c not in footers]
            if own:
                tables.append(
                    Table(source.key, source.title, columns=columns, footnotes=footnotes, own=own)
                )
        return tables


def _used_by(columns: set[Column]) -> set[Column]:
    found, waiting = set(columns), list(columns)
    while waiting:
        column = waiting.pop()
        terms = (column.arithmetic(row) for row in range(len(column.rows)))
        used = {cell.column for term in terms if term is not None for cell in cells_in(term)}
        waiting += used - found
        found |= used
    return found


@dataclass(frozen=True)
class PaperTable:
    name: str
    title: str
    parts: list[PaperPart]
    #: As the paper gives it; None for a table that stops short of a frequency.
    printed_omega2: str | None


def paper_table(name: str | int) -> PaperTable:
    """Table 1 to 14 of TN 1522. `1a` and `1b` are the halves of table 1."""
    folder = bundled("golden_tables") / "tn1522"
    index, wanted = read_index(folder), str(name).lower().removeprefix("table-")
    entries = [entry for entry in index if wanted in (entry["table"], entry.get("part"))]
    if not entries:
        raise InputError(
            f"TN 1522 has no table {quoted(str(name))}. Name one of 1 to {index[-1]['table']}."
        )
    parts: list[PaperPart] = []
    for entry in entries:
        parts.append(PaperPart(folder, entry, parts[0].inputs if parts else None))
    title = next(entry["title"] for entry in index if entry["table"] == entries[0]["table"])
    return PaperTable(wanted, title, parts, read_footnotes(folder, wanted).get("omega2"))


def paper_cell(table: str | int, column: str | int, station: str = "") -> Cell:
    """A cell by the paper's table and column. `station` is 3, 3.5 between stations, or total."""
    part, *others = paper_table(table).parts
    if others:
        names = " or ".join(f"table-{each.name}" for each in (part, *others))
        raise InputError(f"this table has parts with their own column numbers. Name {names}.")
    return part.cell(str(column), station)
