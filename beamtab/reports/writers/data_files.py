"""Reports as CSV and JSON, at full precision."""

import csv
import io
import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import orjson

from beamtab.reports.report import Entry, Grid, Report, View
from beamtab.reports.spelling import cell_name
from beamtab.worksheet.rules import Cell

JSON_FORMAT = 1
#: A table of numbers is made text so many rows at a time, which saves whole copies of it.
CHUNK = 5000


def _plain(value: np.ndarray | np.generic) -> Any:
    """JSON has no nan, so a place with no value is null."""
    if value.dtype.kind == "f" and np.isnan(value).any():
        return np.where(np.isnan(value), np.array(None), value).tolist()
    return value.tolist()


def _json(value: Any) -> str:
    if isinstance(value, np.ndarray):
        # Ten times quicker than json, for the millions of numbers in a long transient.
        return orjson.dumps(np.ascontiguousarray(value), option=orjson.OPT_SERIALIZE_NUMPY).decode()
    return json.dumps(value, default=_plain, allow_nan=False)


def json_text(report: Report) -> str:
    data = {"format": JSON_FORMAT, **report.data(), "warnings": report.warnings}
    # Joined once, since each copy of a long run is a gigabyte.
    pieces = [piece for key, value in data.items() for piece in (", ", f'"{key}": ', _json(value))]
    return "".join(["{", *pieces[1:], "}\n"])


def _inert(entry: Entry) -> Entry:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(entry, str) and entry[:1] in ("=", "+", "-", "@"):
        return f"'{entry}"
    return entry


def _footnote(note: Cell | str, units: str | None) -> list[Entry]:
    if isinstance(note, str):
        return [_inert(note)]
    row: list[Entry] = [cell_name(note), note.value, note.column.factor.label]
    return [*row, note.column.unit_name(units)] if units else row


def _lines(rows: Iterable[Iterable[Entry]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def _table(grid: Grid) -> str:
    headings = _lines(map(_inert, line) for line in grid.headings)
    columns = [strip.entries for strip in grid.strips]
    if columns and all(isinstance(column, np.ndarray) for column in columns):
        firsts = range(0, len(columns[0]), CHUNK)
        blocks = (np.transpose([column[k : k + CHUNK] for column in columns]) for k in firsts)
        body = [_json(block)[2:-2].replace("],[", "\n") + "\n" for block in blocks]
    else:
        body = [_lines(zip(*(map(_inert, column) for column in columns), strict=True))]
    return "".join([headings, *body, _lines(_footnote(n, grid.units) for n in grid.footnotes)])


def _remarks(grid: Grid) -> str:
    return _lines([_inert(remark)] for remark in grid.remarks)


def csv_text(report: Report) -> str:
    """One grid makes a plain table. Several are set apart by their titles."""
    grids = report.grids(View.DATA)
    if len(grids) == 1:
        return _plain_table(grids[0])
    parts = [_lines([[], [_inert(grid.title)]]) + _table(grid) + _remarks(grid) for grid in grids]
    del grids  # They take as much memory as the text.
    return "".join([_lines([[_inert(report.title)]]), *parts])


def _plain_table(grid: Grid) -> str:
    """Programs find its columns by their headings, which so stay the same in any units."""
    if not grid.strips:
        return _table(grid) + _remarks(grid)
    return _table(replace(grid, strips=[replace(strip, unit="") for strip in grid.strips]))
