"""A table worked by hand: the blank sheet to fill in, and reading it back."""

import csv
import io
import re
from pathlib import Path

from beamtab.checking.addresses import TOTAL, Addresses
from beamtab.checking.audit import Finding, Written, audit, roundings
from beamtab.inputs.tables.columns import NumberTable, heading_key
from beamtab.inputs.tables.spreadsheet import Spreadsheet, StoredNumber
from beamtab.methods.result import Result
from beamtab.model.errors import InputError
from beamtab.worksheet.rows import SINGLE, slot_name
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Table, columns_of

MOST_INTERVALS = 200
#: The row for footnote values.
VALUE = "value"
#: Rows and columns of a sheet that are there only to be read by people.
_LEGEND = ("column", "label", "factor", "commonfactor", "remark", "note", "comment")


def worked_tables(result: Result) -> list[Table]:
    """The tables of a method whose cells follow from rules."""
    if not any(column.rule for column in columns_of(result.tables)):
        raise InputError(
            f"method {result.method} has no cell-by-cell arithmetic. "
            "Use method equivalent-load or summation."
        )
    return result.tables


def blank_sheet(result: Result, every_iteration: bool) -> str:
    """CSV, with the given columns filled in and the rest left to the reader."""
    later = r"\d+\.(convergence|[2-9]b?|\d\d+b?|1b)" if not every_iteration else r"\d+\.convergence"
    last = str(len(result.modes))
    tables = [t for t in worked_tables(result) if not re.fullmatch(later, t.key) and t.key != last]
    footers = {column.footer for table in tables for column in table.columns}
    columns = [c for table in tables for c in table.own if c not in footers]
    slots = {s for c in columns if c.rows.names is None for s in c.rows.slots.tolist()}
    names = [slot_name(slot) for slot in sorted(slots, reverse=True)]
    names += [_row_name(c, row) for c in columns if c.rows.names for row in range(len(c.rows))]
    given = [
        {} if c.rule else {_row_name(c, row): f"{v:.12g}" for row, v in enumerate(c.values)}
        for c in columns
    ]
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(["station", *(column.key for column in columns)])
    numbers = {c: n for t in tables for n, c in enumerate(t.numbered(), 2) if c in t.own}
    writer.writerow(["column", *(numbers.get(column, "") for column in columns)])
    writer.writerow(["label", *(column.label for column in columns)])
    writer.writerow(["factor", *(column.factor.label for column in columns)])
    for name in dict.fromkeys([*names, *[TOTAL] * (footers != {None})]):
        writer.writerow([name, *(values.get(name, "") for values in given)])
    # The mark lets Excel read the Greek.
    return "\ufeff" + buffer.getvalue()


def _row_name(column: Column, row: int) -> str:
    return VALUE if column.rows is SINGLE else column.rows.name(row)


def check_sheet(
    result: Result, path: Path, default_table: str, page: str | None, decimal: str | None
) -> tuple[list[Finding], dict[Written, int]]:
    """The findings, and the line that each number is on."""
    tables = worked_tables(result)
    if result.case.interval_count > MOST_INTERVALS:
        raise InputError(f"check takes up to {MOST_INTERVALS} intervals. Use fewer.")
    lines = _read_sheet(Addresses(tables), path, default_table, page, decimal)
    if not any(entry.cell.column.rule for entry in lines):
        raise InputError(f"{path} has no worked cell to check. Fill some in.")
    return audit(columns_of(tables), list(lines)), lines


def _read_sheet(
    addresses: Addresses, path: Path, default_table: str, page: str | None, decimal: str | None
) -> dict[Written, int]:
    def is_header(cells: list[str]) -> int:
        return len(cells) * any(heading_key(cell) == "station" for cell in cells) * (len(cells) > 1)

    sheet = Spreadsheet(path, is_header, page)
    if sheet.header is None:
        raise InputError(
            f"{path} has no header. Head one column `station`, and the others by column number "
            "or name; `beamtab solve --blank-sheet` writes such a file."
        )
    stub = [heading_key(cell) for cell in sheet.rows[sheet.header][1]].index("station")
    sheet.rows = [row for row in sheet.rows if not _is_legend(_cell(row[1], stub))]
    table = NumberTable(sheet, decimal, totals=True)
    if table.rows:
        table.check_widths()
    lines: dict[Written, int] = {}
    for index, heading in enumerate(table.headings):
        rows = [row for row in table.rows if _cell(row[1], index).strip("-–—")]
        if index == stub or not rows or _is_legend(heading):
            continue
        values = [table.number(row, index) for row in rows]
        texts = [table.with_point(row[1][index]) for row in rows]
        halves = roundings(texts, values)
        if any(isinstance(row[1][index], StoredNumber) for row in rows):
            # A workbook drops the zeros that end a number.
            halves = [
                min(h, max(min(halves), 5e-3 * abs(v))) for h, v in zip(halves, values, strict=True)
            ]
        line = table.line
        try:
            column = addresses.column(heading, default_table)
            for (line, cells), value, rounding in zip(rows, values, halves, strict=True):
                station = _cell(cells, stub) or _midway(table, line, stub)
                lines[Written(addresses.cell(column, station), value, rounding)] = line
        except InputError as error:
            raise sheet.refuse(line, error.cause) from None
    return lines


def _cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _is_legend(name: str) -> bool:
    return heading_key(name).removesuffix("s") in _LEGEND


def _midway(table: NumberTable, line: int, stub: int) -> str:
    """An unnamed row lies between the stations above and below it, as on a printed page."""
    index = [number for number, _ in table.rows].index(line)
    around = [
        cells[stub].rstrip("+-")
        for _, cells in table.rows[max(index - 1, 0) : index + 2]
        if cells[stub:]
    ]
    stations = [int(name) for name in around if name.isascii() and name.isdigit() and len(name) < 7]
    return f"{min(stations)}.5" if len(stations) == 2 else ""
