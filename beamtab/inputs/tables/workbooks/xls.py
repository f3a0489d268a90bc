"""Excel's older .xls."""

import io
import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

import xlrd

from beamtab.inputs.tables.cells import (
    WORKBOOK,
    Merge,
    Page,
    Remark,
    Unworked,
    address,
    filled,
    stored,
)


def xls_sheets(data: bytes) -> dict[str, Callable[[int], Page]]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return {sheet.name: partial(_page, sheet) for sheet in book.sheets()}


def _page(sheet: Any, most_rows: int) -> Page:
    rows = (
        (row + 1, [_text(sheet, row, column) for column in range(sheet.row_len(row))])
        for row in range(sheet.nrows)
    )
    page = Page("", WORKBOOK, list(itertools.islice(filled(rows), most_rows)))
    page.merges = [
        Merge(range(top + 1, bottom + 1), range(left, right))
        for top, bottom, left, right in sheet.merged_cells
    ]
    page.hidden = {row + 1 for row, facts in sheet.rowinfo_map.items() if facts.hidden}
    page.remarks = [Remark(row + 1, note.text) for (row, _), note in sheet.cell_note_map.items()]
    return page


def _text(sheet: Any, row: int, column: int) -> str:
    cell, book = sheet.cell(row, column), sheet.book
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return stored(cell.value, (style and style.format_str) or "")
        case xlrd.XL_CELL_TEXT:
            # Empty text is what a program that cannot work a formula stores for it.
            return str(cell.value) or Unworked(address(row + 1, column))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        case xlrd.XL_CELL_DATE:
            return "a date"
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
    return ""
