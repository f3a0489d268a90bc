"""Excel's older .xls."""

import io
import itertools
import struct
from collections.abc import Callable, Iterator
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
    superscript,
    text_box,
)

#: Kinds of record. A sheet, and each chart within it, runs from a _BEGIN to an _END.
_BEGIN, _END, _TEXT_OBJECT, _CONTINUE, _FORMULA = 0x809, 0x0A, 0x1B6, 0x3C, 0x06


def xls_sheets(data: bytes) -> dict[str, Callable[[int], Page]]:
    # On demand, the book keeps its bytes, in which text boxes and formulas are sought.
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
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
    page.formulas = set(_formulas(sheet))
    page.hidden = {row + 1 for row, facts in sheet.rowinfo_map.items() if facts.hidden}
    page.hidden_columns = {column for column, facts in sheet.colinfo_map.items() if facts.hidden}
    page.remarks = [Remark(row + 1, note.text) for (row, _), note in sheet.cell_note_map.items()]
    notes = {note.text for note in page.remarks}
    page.remarks += [text_box(text) for text in _drawn_texts(sheet) if text not in notes]
    if any(font.struck_out for font in sheet.book.font_list):
        page.struck = {line for line, cells in page.rows if _is_struck(sheet, line - 1, cells)}
    return page


def _is_struck(sheet: Any, row: int, cells: list[str]) -> bool:
    book = sheet.book
    styles = (book.xf_list[sheet.cell_xf_index(row, n)] for n, cell in enumerate(cells) if cell)
    return any(book.font_list[style.font_index].struck_out for style in styles)


def _records(sheet: Any) -> Iterator[tuple[int, bytes]]:
    """The kind and the content of each of the sheet's records, for what xlrd passes over."""
    stream, at = sheet.book.mem, sheet.book._sh_abs_posn[sheet.number]
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, bytes(stream[at + 4 : at + 4 + size])
        depth += {_BEGIN: 1, _END: -1}.get(kind, 0)
        if depth <= 0:
            return
        at += 4 + size


def _drawn_texts(sheet: Any) -> Iterator[str]:
    """A text box's text follows its record, after a byte of flags."""
    for (previous, _), (kind, content) in itertools.pairwise(_records(sheet)):
        if (previous, kind) == (_TEXT_OBJECT, _CONTINUE) and content:
            yield content[1:].decode("utf-16-le" if content[0] & 1 else "latin-1", "replace")


def _formulas(sheet: Any) -> Iterator[tuple[int, int]]:
    for kind, content in _records(sheet):
        if kind == _FORMULA:
            row, column = struct.unpack_from("<HH", content)
            yield row + 1, column


def _with_superscripts(sheet: Any, row: int, column: int) -> str:
    text = str(sheet.cell_value(row, column))
    runs = sheet.rich_text_runlist_map.get((row, column), [])
    for (start, font), (end, _) in reversed(list(itertools.pairwise([*runs, (len(text), 0)]))):
        if sheet.book.font_list[font].escapement == 1:
            text = text[:start] + superscript(text[:start], text[start:end]) + text[end:]
    return text


def _text(sheet: Any, row: int, column: int) -> str:
    cell, book = sheet.cell(row, column), sheet.book
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return stored(cell.value, (style and style.format_str) or "")
        case xlrd.XL_CELL_TEXT:
            # Empty text is what a program that cannot work a formula stores for it.
            return _with_superscripts(sheet, row, column) or Unworked(address(row + 1, column))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        case xlrd.XL_CELL_DATE:
            return "a date"
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
    return ""
