"""A report as an .xlsx workbook, a sheet to a table.

A cell that has a rule is written as a formula, with its value stored beside it.
"""

import io
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from beamtab.model.errors import InputError
from beamtab.reports.report import Grid, Report, View
from beamtab.reports.spelling import cell_name, decimal_places
from beamtab.worksheet.arithmetic import Leaf, Term, written
from beamtab.worksheet.rules import Cell, InverseEntry

_SIGNS = {sign: sign for sign in "+-*/^"}
#: Excel's own limits.
LONGEST_FORMULA, MOST_ROWS, MOST_COLUMNS = 8192, 1_048_000, 16_384
#: The row of the first heading, under the title.
TOP = 2


class Spot(NamedTuple):
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str) -> str:
        name = str(xl_rowcol_to_cell(self.row, self.column))
        return name if sheet == self.sheet else f"'{self.sheet}'!{name}"


class _Workbook:
    def __init__(self, report: Report, content: io.BytesIO) -> None:
        self.report = report
        self.book = xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True})
        self._formats: dict[str, Any] = {}
        *working, summary = report.grids(View.WORKBOOK)
        self.grids = {"Summary": summary}
        for grid in working:
            name = re.sub(r"[][:*?/\\']", " ", grid.key or grid.title)[:26].strip()
            self.grids[f"{name} {len(self.grids)}" if not name or name in self.grids else name] = (
                grid
            )
        #: Where each cell is first written. Anywhere else it is a reference to there.
        self.homes: dict[Cell, Spot] = {}
        for name, grid in [*list(self.grids.items())[1:], ("Summary", summary)]:
            for cell, spot in self._spots(name, grid):
                self.homes.setdefault(cell, spot)
        self.formulas = {
            cell: self._formula(term, spot.sheet)
            for cell, spot in self.homes.items()
            if report.live and (term := cell.column.arithmetic(cell.row)) is not None
        }
        if any(len(formula) > LONGEST_FORMULA for formula in self.formulas.values()):
            self.formulas = {}

    def _foot(self, grid: Grid) -> int:
        return TOP + len(grid.headings) + (len(grid.strips[0].entries) + 1 if grid.strips else 0)

    def _spots(self, name: str, grid: Grid) -> list[tuple[Cell, Spot]]:
        first = TOP + len(grid.headings)
        spots = [
            (cell, Spot(name, first + line, index))
            for index, strip in enumerate(grid.strips)
            for line, cell in enumerate(strip.cells)
            if cell
        ]
        return spots + [
            (c, Spot(name, self._foot(grid) + k, 1)) for k, c in enumerate(grid.footnotes)
        ]

    def _formula(self, term: Term, sheet: str) -> str:
        def leaf(part: float | Leaf) -> str:
            if isinstance(part, Cell):
                return self.homes[part].seen_from(sheet)
            if not isinstance(part, InverseEntry):
                return repr(part).removesuffix(".0").upper()
            first = self.homes[Cell(part.columns[0], 0)]
            last = self.homes[Cell(part.columns[-1], len(part.columns) - 1)]
            matrix = f"{first.seen_from(sheet)}:{last.seen_from(last.sheet)}"
            return f"INDEX(MINVERSE({matrix}),{part.row + 1},{part.column + 1})"

        return "=" + written(term, leaf, _SIGNS)

    def _format(self, **options: object) -> Any:
        return self._formats.get(str(options)) or self._formats.setdefault(
            str(options), self.book.add_format(options)
        )

    def _number(
        self, sheet: Any, spot: Spot, value: float, cell: Cell | None, pattern: str
    ) -> None:
        home = self.homes[cell] if cell else spot
        formula = self.formulas.get(cell) if cell else None
        if self.formulas and home != spot:
            formula = f"={home.seen_from(spot.sheet)}"
        if formula:
            sheet.write_formula(*spot[1:], formula, self._format(num_format=pattern), value)
        elif self.formulas and cell and not cell.column.fixed:
            sheet.write_number(
                *spot[1:], value, self._format(font_color="#0050C8", bg_color="#FFF9E0")
            )
        else:
            sheet.write_number(*spot[1:], value, self._format(num_format=pattern))

    def _pattern(self, entries: Iterable[float | str | None], more_digits: int = 0) -> str:
        places = decimal_places(list(entries), self.report.digits + more_digits)
        return "0.0000E+00" if places is None else f"{0:.{places}f}"

    def write(self, name: str, grid: Grid) -> None:
        if self._foot(grid) > MOST_ROWS or len(grid.strips) > MOST_COLUMNS:
            raise InputError("the table is larger than a worksheet can hold. Write CSV instead.")
        sheet, headings = self.book.add_worksheet(name), grid.headings
        sheet.write_string(
            0, 0, self.report.title if name == "Summary" else grid.title, self._format(bold=True)
        )
        for row, texts in enumerate(headings, TOP):
            style = self._format(
                bold=True, align="right", bottom=int(row == TOP + len(headings) - 1)
            )
            for column, text in enumerate(texts):
                sheet.write_string(row, column, text, style)
        first = TOP + len(headings)
        for column, strip in enumerate(grid.strips):
            shared = self._pattern(strip.entries)
            sheet.set_column(
                column, column, max(12, 2 + max(len(line[column]) for line in headings))
            )
            for line, entry in enumerate(strip.entries):
                if isinstance(entry, str):
                    sheet.write_string(first + line, column, entry, self._format(align="right"))
                elif entry is not None:
                    cell = strip.cells[line] if strip.cells else None
                    pattern = self._pattern([entry], 1) if strip.style else shared
                    self._number(sheet, Spot(name, first + line, column), entry, cell, pattern)
        for row, cell in enumerate(grid.footnotes, self._foot(grid)):
            sheet.write_string(row, 0, cell_name(cell), self._format(align="right"))
            self._number(sheet, Spot(name, row, 1), cell.value, cell, self._pattern([cell.value]))
            sheet.write_string(row, 2, cell.column.factor.label)
        sheet.set_column(0, 0, max([12, *(len(cell_name(cell)) for cell in grid.footnotes)]))
        remarks = grid.remarks + (self._introduction() if name == "Summary" else [])
        for row, remark in enumerate(remarks, self._foot(grid) + len(grid.footnotes)):
            sheet.write_string(row, 0, remark)
        sheet.freeze_panes(first, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def _introduction(self) -> list[str]:
        live = (
            "Shaded cells on the other sheets are inputs: change one, and the frequencies follow."
        )
        return [
            live if self.formulas else "The numbers in this workbook are values, not formulas.",
            "",
            "As written:",
            *self.report.preface,
            *(f"Warning: {warning}" for warning in self.report.warnings),
        ]


def workbook(report: Report) -> bytes:
    content = io.BytesIO()
    book = _Workbook(report, content)
    for name, grid in book.grids.items():
        book.write(name, grid)
    book.book.close()
    return content.getvalue()
