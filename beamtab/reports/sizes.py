"""How many numbers each format can be given, checked before any is written."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from beamtab.methods.result import Result
from beamtab.model import limits
from beamtab.model.mode import Mode, ModeShape
from beamtab.model.sizes import (
    DATA_FILES,
    FEWER_SAMPLES,
    FEWER_TABLES,
    check_product,
    check_written,
)
from beamtab.reports.report import Extent, Grid, Report, View
from beamtab.worksheet.table import Table


def solution_extent(result: Result, wanted: list[Table], shown: list[Table], ending: str) -> Extent:
    """Files of data get the `wanted` tables, and the others those that are `shown`."""
    written = _numbers_in(wanted if ending in DATA_FILES else shown)
    if ending == ".json":
        written += _numbers_in_shapes(result.modes)
    origin = f"{len(result.modes)} modes"
    if not result.case.plate:
        origin += f" at {len(result.case.output_stations):,} stations"
    return Extent(written, _numbers_in(result.tables) if wanted else 0, origin)


def _numbers_in(tables: Iterable[Table]) -> int:
    return sum(len(column.rows) for table in tables for column in table.columns)


def _numbers_in_shapes(modes: Sequence[Mode]) -> int:
    fields = [getattr(mode, name) for mode in modes[:1] for name in ModeShape._fields]
    return len(modes) * sum(field.size for field in fields if isinstance(field, np.ndarray))


def checked(report: Report, ending: str) -> Report:
    """Refuses a report that is too large for the format: now, or once its grids are known."""
    if ending not in limits.WRITTEN:
        return report
    if report.extent:
        _check_working(report.extent(ending), ending)
        return report
    if ending in (".csv", ".json"):
        # Plain arrays are cheap in these, and limits.SAMPLES bounds them.
        return report

    def grids(view: View) -> list[Grid]:
        found = report.grids(view)
        numbers = sum(len(strip.entries) for grid in found for strip in grid.strips)
        limit = limits.ONE_TABLE.get(ending, limits.WRITTEN[ending])
        check_product(f"write as {ending}", {"numbers": numbers}, limit, FEWER_SAMPLES)
        return found

    return replace(report, grids=grids)


def _check_working(extent: Extent, ending: str) -> None:
    # The working stays in memory while it is written. At its own limit it leaves a tenth.
    room = min(1.0, max(0.1, 1.1 - 1.2 * extent.held / limits.WORKING_NUMBERS))
    check_written({f"numbers for {extent.origin}": extent.written}, ending, FEWER_TABLES, room)
