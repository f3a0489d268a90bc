"""Reports as CSV and JSON, at full precision."""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import orjson

from beamtab.model.arrays import Floats
from beamtab.reports.report import Blocks, Entry, Grid, Report, View
from beamtab.reports.spelling import cell_name
from beamtab.worksheet.rules import Cell

JSON_FORMAT = 1
#: About so many numbers are made text at a time, since all of a long run's take gigabytes.
BLOCK = 500_000
#: An array inside an object is written in blocks if it has more numbers than this.
LONG = 2000


def _plain(value: np.ndarray | np.generic) -> Any:
    """JSON has no nan, so a place with no value is null."""
    if value.dtype.kind == "f" and np.isnan(value).any():
        return np.where(np.isnan(value), np.array(None), value).tolist()
    return value.tolist()


def _rows(array: np.ndarray) -> str:
    """Less the outer brackets. Ten times quicker than json."""
    return orjson.dumps(np.ascontiguousarray(array), option=orjson.OPT_SERIALIZE_NUMPY).decode()[
        1:-1
    ]


def _slices(rows: int, width: int) -> Iterator[slice]:
    step = 1 + BLOCK // max(width, 1)
    return (slice(first, first + step) for first in range(0, rows, step))


def _is_long(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_is_long, value.values()))
    if isinstance(value, list):
        return any(map(_is_long, value[:1]))
    return isinstance(value, np.ndarray) and value.size > LONG


def _json(value: Any) -> Blocks:
    if isinstance(value, np.ndarray):
        slices = _slices(len(value), value[:1].size)
        return ["[", (("," if rows.start else "") + _rows(value[rows]) for rows in slices), "]"]
    if not _is_long(value):
        return [json.dumps(value, default=_plain, allow_nan=False)]
    if isinstance(value, dict):
        return _object(value)
    return ["[", *[block for item in value for block in (", ", *_json(item))][1:], "]"]


def _object(data: dict[str, Any]) -> Blocks:
    members = ((", ", f"{json.dumps(key)}: ", *_json(value)) for key, value in data.items())
    return ["{", *[block for member in members for block in member][1:], "}"]


def json_text(report: Report) -> Blocks:
    return [*_object({"format": JSON_FORMAT, **report.data(), "warnings": report.warnings}), "\n"]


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


def _numbers(columns: list[Floats], for_nan: str) -> Iterator[str]:
    for rows in _slices(len(columns[0]), len(columns)):
        block = np.stack([column[rows] for column in columns], axis=1)
        text = _rows(block)[1:-1].replace("],[", "\n") + "\n"
        yield text.replace("null", for_nan) if np.isnan(block).any() else text


def _table(grid: Grid) -> Blocks:
    headings = _lines(map(_inert, line) for line in grid.headings)
    columns = [strip.entries for strip in grid.strips]
    arrays = [column for column in columns if isinstance(column, np.ndarray)]
    body = (
        _numbers(arrays, grid.for_nan)
        if 0 < len(arrays) == len(columns)
        else _lines(zip(*(map(_inert, column) for column in columns), strict=True))
    )
    return [headings, body, _lines(_footnote(n, grid.units) for n in grid.footnotes)]


def _remarks(grid: Grid) -> str:
    return _lines([_inert(remark)] for remark in grid.remarks)


def csv_text(report: Report) -> Blocks:
    """One grid makes a plain table. Several are set apart by their titles."""
    grids = report.grids(View.DATA)
    if len(grids) == 1:
        return _plain_table(grids[0])
    blocks: Blocks = [_lines([[_inert(report.title)]])]
    for grid in grids:
        blocks += [_lines([[], [_inert(grid.title)]]), *_table(grid), _remarks(grid)]
    return blocks


def _plain_table(grid: Grid) -> Blocks:
    """Programs find its columns by their headings, which so stay the same in any units."""
    if not grid.strips:
        return [*_table(grid), _remarks(grid)]
    strips = [replace(strip, unit="") if strip.unit else strip for strip in grid.strips]
    return _table(replace(grid, strips=strips))
