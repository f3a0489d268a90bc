"""A report as an .xlsx workbook, a sheet to a table.

A cell that has a rule is written as a formula, with its value stored beside it.
"""

import io
from collections.abc import Iterable
from datetime import datetime
from typing import Any

import xlsxwriter

from beamtab.model.errors import InputError
from beamtab.reports.report import Report, Strip
from beamtab.reports.spelling import cell_name, decimal_places
from beamtab.reports.writers import sheet_record
from beamtab.reports.writers.record import version, warnings_of
from beamtab.reports.writers.sheet_layout import (
    SUMMARY,
    TEXT_WIDTH,
    UNDER_TITLE,
    Placed,
    Spot,
    column_widths,
    sheets_of,
    wrapped,
)
from beamtab.reports.writers.sheet_print import set_up_page, set_up_printing
from beamtab.worksheet.across_rows import InverseEntry
from beamtab.worksheet.arithmetic import Leaf, Term, written
from beamtab.worksheet.rules import Cell

_SIGNS = {sign: sign for sign in "+-*/^"}
#: Excel's own limits.
LONGEST_FORMULA, MOST_ROWS, MOST_COLUMNS = 8192, 1_048_000, 16_384
#: A workbook must bear a date. With the earliest that it can, the same input gives the same file.
NO_DATE = datetime(1980, 1, 1)
_OPTIONS = {
    "in_memory": True,
    "nan_inf_to_errors": True,
    # Every system has a font of these widths, so the pages break alike everywhere.
    "default_format_properties": {"font_name": "Arial", "font_size": 10},
}


class _Workbook:
    def __init__(self, report: Report, content: io.BytesIO) -> None:
        self.report = report
        self.book = xlsxwriter.Workbook(content, _OPTIONS)
        self.book.set_properties({"created": NO_DATE, "comments": f"Made by {version()}"})
        self._formats: dict[str, Any] = {}
        self.sheets = sheets_of(report)
        #: Where each cell is first written. Anywhere else it is a reference to there.
        self.homes: dict[Cell, Spot] = {}
        for name in sorted(self.sheets, key=lambda name: name == SUMMARY):
            for placed in self.sheets[name] if report.live else ():
                for cell, spot in placed.spots():
                    self.homes.setdefault(cell, spot)
        self.formulas = {
            cell: self._formula(term, spot.sheet)
            for cell, spot in self.homes.items()
            if (term := cell.column.arithmetic(cell.row)) is not None
        }
        self.why_not_live = report.why_not_live
        if any(len(formula) > LONGEST_FORMULA for formula in self.formulas.values()):
            self.formulas = {}
            self.why_not_live = f"a formula would pass Excel's {LONGEST_FORMULA} characters"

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
        if str(options) not in self._formats:
            self._formats[str(options)] = self.book.add_format(options)
        return self._formats[str(options)]

    def _number(
        self, sheet: Any, spot: Spot, value: float, cell: Cell | None, pattern: str
    ) -> None:
        home = self.homes[cell] if cell and self.formulas else spot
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

    def write(self, name: str) -> None:
        sheet, stack = self.book.add_worksheet(name), self.sheets[name]
        opening = name == next(iter(self.sheets))
        if stack[-1].foot > MOST_ROWS or any(len(p.grid.strips) > MOST_COLUMNS for p in stack):
            raise InputError("the table is larger than a worksheet can hold. Write CSV instead.")
        for placed in stack:
            self._write_titles(sheet, placed, opening)
            self._write_strips(sheet, placed)
            self._write_notes(sheet, placed)
        widths = column_widths([placed.grid for placed in stack], self.report.digits)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        last_row = stack[-1].end
        if opening:
            last_row = self._write_introduction(sheet, last_row + 1)
        sheet.freeze_panes(stack[0].first if len(stack) == 1 else 0, 1)
        set_up_printing(sheet, stack, widths, last_row)

    def _write_titles(self, sheet: Any, placed: Placed, opening: bool) -> None:
        titles = [placed.grid.title]
        if opening and placed.top == 0:
            titles.insert(0, self.report.title)
        for row, title in enumerate(titles, placed.top):
            sheet.write_string(row, 0, title, self._format(bold=True))

    def _write_introduction(self, sheet: Any, top: int) -> int:
        """Returns its last row."""
        lines = [line for sentence in self._introduction() for line in wrapped(sentence)]
        for row, line in enumerate(lines, top):
            sheet.write_string(row, 0, line)
        if self.report.facsimile:
            return self._write_record(sheet, top + len(lines) + 1)
        return top + len(lines)

    def _write_record(self, sheet: Any, top: int) -> int:
        typed = self._format(font_name="Courier New", font_size=10)
        return sheet_record.write_record(sheet, top, self.report, self._format(bold=True), typed)

    def add_record_sheet(self) -> None:
        sheet = self.book.add_worksheet(sheet_record.SHEET)
        last_printed = self._write_record(sheet, 0)
        sheet.set_column(0, 0, TEXT_WIDTH * 1.2)
        sheet.freeze_panes(1, 0)
        set_up_page(sheet)
        sheet.print_area(0, 0, last_printed, 0)
        sheet.fit_to_pages(1, 0)

    def _write_strips(self, sheet: Any, placed: Placed) -> None:
        grid = placed.grid
        for row, texts in enumerate(grid.headings, placed.top + UNDER_TITLE):
            style = self._format(bold=True, align="right", bottom=int(row == placed.first - 1))
            for column, text in enumerate(texts):
                sheet.write_string(row, column, text, style)
        for column, strip in enumerate(grid.strips):
            shared = self._pattern(strip.entries)
            if not (self.formulas or strip.style or grid.marks):
                self._write_values(sheet, Spot(placed.sheet, placed.first, column), strip, shared)
                continue
            for line, entry in enumerate(strip.entries):
                spot = Spot(placed.sheet, placed.first + line, column)
                if isinstance(entry, str):
                    sheet.write_string(*spot[1:], entry, self._format(align="right"))
                elif entry is not None:
                    cell = strip.cells[line] if strip.cells else None
                    pattern = self._pattern([entry], 1) if strip.style else shared
                    if cell and cell in grid.marks:
                        pattern = f'"{grid.marks[cell]} "{pattern};"{grid.marks[cell]} "-{pattern}'
                    self._number(sheet, spot, entry, cell, pattern)

    def _write_values(self, sheet: Any, top: Spot, strip: Strip, pattern: str) -> None:
        """The quick way, for a column in one format with no formulas."""
        style = None
        for row, entry in enumerate(strip.entries, top.row):
            if isinstance(entry, str):
                sheet.write_string(row, top.column, entry, self._format(align="right"))
            elif entry is not None:
                style = style or self._format(num_format=pattern)
                sheet.write_number(row, top.column, entry, style)

    def _write_notes(self, sheet: Any, placed: Placed) -> None:
        for row, note in enumerate(placed.notes, placed.foot):
            if isinstance(note, str):
                sheet.write_string(row, 0, note)
                continue
            sheet.write_string(row, 0, cell_name(note), self._format(align="right"))
            pattern = self._pattern([note.value])
            self._number(sheet, Spot(placed.sheet, row, 1), note.value, note, pattern)
            factor, unit = note.column.factor.label, note.column.unit_name(placed.grid.units)
            sheet.write_string(row, 2, f"[{factor}] {unit}" if factor and unit else factor or unit)

    def _introduction(self) -> list[str]:
        if not self.formulas:
            reason = f", because {self.why_not_live}" if self.why_not_live else ""
            use = f"The numbers in this workbook are values, not formulas{reason}."
        elif self.report.facsimile:
            use = "Shaded cells are inputs: change one, and the table follows."
        else:
            use = (
                "Shaded cells on the other sheets are inputs: "
                "change one, and the frequencies follow."
            )
        return [use, "", "As written:", *self.report.preface, *warnings_of(self.report)]


def workbook(report: Report) -> bytes:
    content = io.BytesIO()
    book = _Workbook(report, content)
    for name in book.sheets:
        book.write(name)
    if not report.facsimile:
        book.add_record_sheet()
    book.book.close()
    return content.getvalue()
