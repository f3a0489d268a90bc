"""A table worked by hand: the blank sheet to fill in, and reading it back."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from beamtab.checking.addresses import TOTAL, Addresses
from beamtab.checking.audit import Finding, Written, audit, roundings
from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.cells import (
    TOP_ROWS,
    Page,
    Row,
    StoredNumber,
    cell_at,
    heading_key,
    is_comment,
    is_number,
    is_rule,
)
from beamtab.inputs.tables.figures import Figures, check_widths
from beamtab.inputs.tables.pages import open_page
from beamtab.inputs.tables.row_kinds import is_footnote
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
    if key := "axis" if result.case.axis else result.case.surface:
        body = "curved beam" if key == "axis" else key
        raise InputError(f"a {body} has no cell-by-cell arithmetic. Use solve.", key)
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
    if footers != {None}:
        names.append(TOTAL)
    for name in dict.fromkeys(names):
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
    if (result.intervals or 0) > MOST_INTERVALS:
        raise InputError(f"check takes up to {MOST_INTERVALS} intervals. Use fewer.")
    lines = _read_sheet(Addresses(tables), path, default_table, page, decimal)
    if not any(entry.cell.column.rule for entry in lines):
        raise InputError(f"{path} has no worked cell to check. Fill some in.")
    return audit(columns_of(tables), list(lines)), lines


def _read_sheet(
    addresses: Addresses, path: Path, default_table: str, sheet: str | None, decimal: str | None
) -> dict[Written, int]:
    page = open_page(path, _is_header, sheet)
    (header_line, headings), stub, body = _header_and_body(page)
    figures = Figures(page, body, decimal)
    check_widths(page, body, len(headings))
    lines: dict[Written, int] = {}
    for index, heading in enumerate(headings):
        rows = [row for row in body if cell_at(row[1], index).strip("-–—")]
        if index == stub or not rows or _is_legend(heading):
            continue
        values = []
        for line, cells in rows:
            with _on_line(page, line, f"column {quoted(heading)} "):
                values.append(figures.number(cells[index]))
        halves = _half_units([cells[index] for _, cells in rows], values, figures)
        with _on_line(page, header_line):
            column = addresses.column(heading, default_table)
        for (line, cells), value, rounding in zip(rows, values, halves, strict=True):
            with _on_line(page, line):
                station = cell_at(cells, stub) or _midway(body, line, stub)
                lines[Written(addresses.cell(column, station), value, rounding)] = line
    return lines


def _is_header(cells: list[str]) -> int:
    return len(cells) if len(cells) > 1 and "station" in map(heading_key, cells) else 0


def _header_and_body(page: Page) -> tuple[Row, int, list[Row]]:
    """The header, the index of its station column, and the rows to check. Hidden rows count."""
    scores = [_is_header(cells) for _, cells in page.rows[:TOP_ROWS]]
    if not any(scores):
        raise InputError(
            f"{page.name} has no header. Head one column `station`, and the others by column "
            "number or name; `beamtab solve --blank-sheet` writes such a file."
        )
    header, *rows = page.rows[scores.index(max(scores)) :]
    stub = [heading_key(cell) for cell in header[1]].index("station")
    body = [
        (line, cells)
        for line, cells in rows
        if cells != header[1]
        and not (is_comment(cells) or is_rule(cells) or _is_legend(cell_at(cells, stub)))
    ]
    body = list(itertools.dropwhile(lambda row: not any(map(is_number, row[1])), body))
    while body and is_footnote(body[-1][1]):
        body.pop()
    return header, stub, body


@contextmanager
def _on_line(page: Page, line: int, subject: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise page.refuse(line, subject + error.cause) from None


def _half_units(texts: list[str], values: list[float], figures: Figures) -> list[float]:
    halves = roundings([figures.with_point(text) for text in texts], values)
    if not any(isinstance(text, StoredNumber) for text in texts):
        return halves
    # A workbook drops the zeros that end a number.
    return [min(h, max(min(halves), 5e-3 * abs(v))) for h, v in zip(halves, values, strict=True)]


def _is_legend(name: str) -> bool:
    return heading_key(name).removesuffix("s") in _LEGEND


def _midway(rows: list[Row], line: int, stub: int) -> str:
    """An unnamed row lies between the stations above and below it, as on a printed page."""
    index = [number for number, _ in rows].index(line)
    around = [
        cells[stub].rstrip("+-") for _, cells in rows[max(index - 1, 0) : index + 2] if cells[stub:]
    ]
    stations = [int(name) for name in around if name.isascii() and name.isdigit() and len(name) < 7]
    return f"{min(stations)}.5" if len(stations) == 2 else ""
