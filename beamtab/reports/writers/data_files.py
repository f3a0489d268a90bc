"""Reports as CSV and JSON, at full precision."""

import csv
import io
import json
from typing import Any

import numpy as np
import orjson

from beamtab.reports.report import Entry, Report, View
from beamtab.reports.spelling import cell_name
from beamtab.worksheet.rules import Cell

JSON_FORMAT = 1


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
    return "{" + ", ".join(f'"{key}": {_json(value)}' for key, value in data.items()) + "}\n"


def _inert(entry: Entry) -> Entry:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(entry, str) and entry[:1] in ("=", "+", "-", "@"):
        return f"'{entry}"
    return entry


def _footnote(note: Cell | str) -> list[Entry]:
    if isinstance(note, str):
        return [_inert(note)]
    return [cell_name(note), note.value, note.column.factor.label]


def csv_text(report: Report) -> str:
    """One grid makes a plain table. Several are set apart by their titles."""
    grids = report.grids(View.DATA)
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    if len(grids) > 1:
        writer.writerow([_inert(report.title)])
    for grid in grids:
        if len(grids) > 1:
            writer.writerows([[], [_inert(grid.title)]])
        writer.writerows(map(_inert, line) for line in grid.headings)
        columns = [strip.entries for strip in grid.strips]
        if columns and all(isinstance(column, np.ndarray) for column in columns):
            buffer.write(_json(np.transpose(np.array(columns)))[2:-2].replace("],[", "\n") + "\n")
        else:
            writer.writerows(zip(*(map(_inert, column) for column in columns), strict=True))
        writer.writerows(map(_footnote, grid.footnotes))
        writer.writerows(
            [_inert(remark)] for remark in grid.remarks if len(grids) > 1 or not columns
        )
    return buffer.getvalue()
