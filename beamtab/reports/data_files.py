"""Reports as CSV and JSON, at full precision."""

import csv
import io
import json
from typing import Any

import numpy as np

from beamtab.reports.report import Entry, Grid, Report, View
from beamtab.reports.spelling import cell_name

JSON_FORMAT = 1


def _plain(value: np.ndarray | np.generic) -> Any:
    return value.tolist()


def json_text(report: Report) -> str:
    data = {"format": JSON_FORMAT, **report.data(), "warnings": report.warnings}
    return json.dumps(data, default=_plain, allow_nan=False) + "\n"


def _inert(entry: Entry) -> Entry:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(entry, str) and entry[:1] in ("=", "+", "-", "@"):
        return f"'{entry}"
    return entry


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
        writer.writerows(_csv_rows(grid))
    return buffer.getvalue()


def _csv_rows(grid: Grid) -> list[Any]:
    rows: list[Any] = [range(1, len(grid.strips) + 1)] * grid.numbered
    rows += [[_inert(strip.label) for strip in grid.strips]] * bool(grid.strips)
    if any(strip.factor for strip in grid.strips):
        rows.append(["factor", *(strip.factor for strip in grid.strips[1:])])
    columns = [
        s.entries.tolist() if isinstance(s.entries, np.ndarray) else map(_inert, s.entries)
        for s in grid.strips
    ]
    rows += zip(*columns, strict=True)
    return rows + [[cell_name(c), c.value, c.column.factor.label] for c in grid.footnotes]
