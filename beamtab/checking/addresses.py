"""Finding a worksheet's cells from the way that people name them."""

import re
from collections.abc import Sequence

from beamtab.inputs.numbers import grouped_number, quoted
from beamtab.inputs.words import suggestion
from beamtab.model.errors import InputError
from beamtab.worksheet.rows import SINGLE
from beamtab.worksheet.rules import Cell, Column
from beamtab.worksheet.table import Table, columns_of

TOTAL = "total"
_RESULT = ".result"


def table_name(key: str) -> str:
    """A mode's result has its bare number for a key, which would read as the paper's table 1."""
    return key + _RESULT if key.isdecimal() else key


class Addresses:
    def __init__(self, tables: Sequence[Table]) -> None:
        self.tables = {
            name: table for table in tables for name in (table_name(table.key), table.key)
        }
        # A proof is the one pass that its mode has.
        self.tables |= {t.key.replace("proof", "1"): t for t in tables if t.key.endswith(".proof")}
        self.columns = {column.key: column for column in columns_of(tables)}
        self._rows: dict[Column, dict[str, int]] = {}

    def table(self, key: str) -> Table:
        if key not in self.tables:
            raise InputError(
                f"there is no table {quoted(key)}. {suggestion(key, list(self.tables)[:30])}"
            )
        return self.tables[key]

    def column(self, name: str, default_table: str) -> Column:
        """By name, number or heading, after its table's key unless it is in the default one."""
        if name in self.columns:
            return self.columns[name]
        key, _, rest = name.rpartition(".")
        table, name = (
            (self.tables[key], rest) if key in self.tables else (self.table(default_table), name)
        )
        numbered = table.numbered()
        if re.fullmatch(r"[0-9]{1,4}", name) and 2 <= int(name) < len(numbered) + 2:
            return numbered[int(name) - 2]
        # Exact letter case first, because y and Y differ.
        for spelled in (str, _loosely):
            columns = [*table.columns, *table.own]
            found = [c for c in columns if spelled(c.label) == spelled(name)]
            found += [c for c in columns if spelled(c.key) == spelled(f"{table.key}.{name}")]
            if found:
                return found[0]
        names = [column.key.removeprefix(f"{table.key}.") for column in table.own]
        raise InputError(
            f"table {table_name(table.key)} has no column {quoted(name)}. {suggestion(name, names)}"
        )

    def find(self, name: str, station: str = "", default_table: str = "1.1") -> Cell:
        """The cell that someone names by its column and station."""
        return self.named_cell(self.column(name, default_table), station)

    def named_cell(self, column: Column, station: str) -> Cell:
        """A column of one cell needs no station."""
        if not station and len(column.rows) > 1:
            raise InputError(f"column {column.key} has many cells. Name a station after it.")
        return self.cell(column, station or column.rows.name(0))

    def cell(self, column: Column, station: str) -> Cell:
        """A footnote value has one cell, whatever row it is written on."""
        if column.rows is SINGLE:
            return Cell(column, 0)
        if column.footer and station.casefold() in (TOTAL, "sum", "σ"):
            return Cell(column.footer, 0)
        if column not in self._rows:
            self._rows[column] = {column.rows.name(row): row for row in range(len(column.rows))}
        rows = self._rows[column]
        number = grouped_number(station.replace(",", "."), ".")
        name = station if number is None else f"{number:g}"
        if name not in rows and f"{name}-" in rows and f"{name}+" in rows:
            inboard, outboard = (Cell(column, rows[name + side]) for side in "-+")
            if inboard.value == outboard.value:
                return outboard
            raise InputError(
                f"column {column.key} steps at station {name}. "
                f"Write {name}- for its root side, or {name}+ for its tip side."
            )
        if name not in rows:
            names = list(rows)
            listed = ", ".join(names if len(names) < 8 else [*names[:3], "…", names[-1]])
            raise InputError(
                f"column {column.key} has no row {quoted(station)}. Its rows are {listed}."
            )
        return Cell(column, rows[name])


def _loosely(text: str) -> str:
    return re.sub(r"[\s_]", "", text.casefold())
