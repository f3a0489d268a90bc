"""Where each grid and cell of a report stands in a workbook."""

import re
import textwrap
from collections.abc import Collection, Iterator
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from beamtab.reports.report import Grid, Report, View
from beamtab.reports.spelling import cell_name, spelled
from beamtab.worksheet.rules import Cell

#: How far the first heading is below the title.
UNDER_TITLE = 2
#: The least width of a column, in characters.
NARROWEST = 11
#: Words are set in lines of this many characters, which then fit across a printed page.
TEXT_WIDTH = 110
SUMMARY = "Summary"
#: Excel's limit.
LONGEST_NAME = 31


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
        return self.foot + len(self.notes)

    @property
    def notes(self) -> list[Cell | str]:
        """Its footnotes and remarks, one to a row."""
        rows: list[Cell | str] = []
        for note in (*self.grid.footnotes, *self.grid.remarks):
            rows += [note] if isinstance(note, Cell) else wrapped(note)
        return rows

    def spots(self) -> Iterator[tuple[Cell, Spot]]:
        for column, strip in enumerate(self.grid.strips):
            for row, cell in enumerate(strip.cells, self.first):
                if cell:
                    yield cell, Spot(self.sheet, row, column)
        for row, note in enumerate(self.notes, self.foot):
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
        name = grid.sheet or _unused(_name_in_words(grid), sheets)
        above = sheets.setdefault(name, [])
        above.append(Placed(grid, name, above[-1].end + 1 if above else 0))
    return sheets


def _name_in_words(grid: Grid) -> str:
    """From its title, with as many clauses or words as a sheet's name has room for."""
    if grid.key == "beam":
        return "Beam"
    # Out go references, articles, formulas, and the signs that Excel forbids.
    title = re.sub(r" +\(.*?\)|^The |(?<=: )the ", "", grid.title)
    title = re.sub(r"[:;] [^:;]*[=/].*| \d\(.*| that x = .*", "", title)
    title = re.sub(r"(?<=\d)[:,]|[][*?/\\]", "", title).replace(":", ",").replace("'", "\u2019")
    while len(title) > LONGEST_NAME and (clause := re.match(r"(.+)[,;.] ", title)):
        title = clause[1]
    if len(title) > LONGEST_NAME:
        title = re.sub(r"( (at|of|the|for|in|to|x|=))+$", "", wrapped(title, LONGEST_NAME)[0])
    return title[:1].upper() + title[1:] or "Table"


def _unused(name: str, taken: Collection[str]) -> str:
    """Excel takes no account of letter case."""
    others, found, count = {other.lower() for other in taken}, name, 1
    while found.lower() in others:
        count += 1
        suffix = f" ({count})"
        found = name[: LONGEST_NAME - len(suffix)] + suffix
    return found


def wrapped(text: str, width: int = TEXT_WIDTH) -> list[str]:
    return textwrap.wrap(text, width, break_on_hyphens=False) or [""]


def column_widths(grids: list[Grid], digits: int) -> list[int]:
    """In characters. The first three also hold the footnotes' names, values and factors."""
    widths = [max(NARROWEST, digits + 6)] * max(3, *(len(grid.strips) for grid in grids))
    for grid in grids:
        texts = [(place, text) for line in grid.headings for place, text in enumerate(line)]
        texts += [(0, cell_name(note)) for note in grid.footnotes if isinstance(note, Cell)]
        for place, strip in enumerate(grid.strips):
            if isinstance(next(iter(strip.entries), None), str):
                texts += [(place, text) for text in spelled(strip, digits)]
        for place, text in texts:
            widths[place] = max(widths[place], len(text) + 1)
    return widths
