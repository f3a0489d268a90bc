"""Where each grid and cell of a report stands in a workbook."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from beamtab.reports.report import Grid, Report, View
from beamtab.reports.spelling import cell_name
from beamtab.worksheet.rules import Cell

#: How far the first heading is below the title.
UNDER_TITLE = 2
#: The least width of a column, in characters.
NARROWEST = 12
SUMMARY = "Summary"


class Spot(NamedTuple):
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str) -> str:
        name = str(xl_rowcol_to_cell(self.row, self.column))
        return name if sheet == self.sheet else f"'{self.sheet}'!{name}"


class Placed(NamedTuple):
    """A grid on its sheet."""

    grid: Grid
    sheet: str
    #: The row of its title.
    top: int

    @property
    def first(self) -> int:
        """The row of its first line of numbers."""
        return self.top + UNDER_TITLE + len(self.grid.headings)

    @property
    def foot(self) -> int:
        """The row of its first footnote."""
        return self.first + (len(self.grid.strips[0].entries) + 1 if self.grid.strips else 0)

    @property
    def end(self) -> int:
        return self.foot + len(self.grid.footnotes) + len(self.grid.remarks)

    def spots(self) -> Iterator[tuple[Cell, Spot]]:
        for column, strip in enumerate(self.grid.strips):
            for row, cell in enumerate(strip.cells, self.first):
                if cell:
                    yield cell, Spot(self.sheet, row, column)
        for row, note in enumerate(self.grid.footnotes, self.foot):
            if isinstance(note, Cell):
                yield note, Spot(self.sheet, row, 1)


def sheets_of(report: Report) -> dict[str, list[Placed]]:
    """The conclusion comes first, unless the report is a printed table."""
    grids = report.grids(View.WORKBOOK)
    sheets: dict[str, list[Placed]] = {}
    if not report.facsimile:
        *grids, summary = grids
        sheets[SUMMARY] = [Placed(summary, SUMMARY, 0)]
    for grid in grids:
        name = grid.sheet or re.sub(r"[][:*?/\\']", " ", grid.key or grid.title)[:26].strip()
        if not grid.sheet and (not name or name in sheets):
            name = f"{name} {len(sheets)}"
        above = sheets.setdefault(name, [])
        above.append(Placed(grid, name, above[-1].end + 1 if above else 0))
    return sheets


def column_widths(grids: list[Grid]) -> dict[int, int]:
    """Of each column, in characters. The first also holds the names of the footnote values."""
    names = [cell_name(note) for g in grids for note in g.footnotes if isinstance(note, Cell)]
    widths = {0: max([NARROWEST, *map(len, names)])}
    for line in (line for grid in grids for line in grid.headings):
        for column, text in enumerate(line[1:], 1):
            widths[column] = max(widths.get(column, NARROWEST), 2 + len(text))
    return widths
