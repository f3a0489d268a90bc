"""OpenDocument's .ods, whose sheets are all in one XML file."""

import re
import zipfile
from collections.abc import Callable
from xml.etree.ElementTree import Element, iterparse

from beamtab.inputs.tables.cells import (
    TOP_ROWS,
    WORKBOOK,
    Merge,
    Page,
    Remark,
    Unworked,
    address,
    cell_at,
    filled,
    stored,
)
from beamtab.model import limits

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
#: A few bytes can repeat a cell without end. No table is wider than this.
_MOST_COLUMNS = 16_384


def ods_sheets(archive: zipfile.ZipFile) -> dict[str, Callable[[int], Page]]:
    sheets: dict[str, Callable[[int], Page]] = {}
    styles: dict[str, str] = {}
    reader = _SheetReader(styles)
    for part in ("styles.xml", "content.xml"):
        if part not in archive.namelist():
            continue
        for _, element in iterparse(archive.open(part)):
            if element.tag == f"{_NUMBER}number-style":
                text = "".join(piece.text or "" for piece in element.iter(f"{_NUMBER}text"))
                styles[element.get(f"{_STYLE}name", "")] = f'0"{text}"'
            elif element.tag == f"{_STYLE}style":
                shown = styles.get(element.get(f"{_STYLE}data-style-name", ""), "")
                styles[element.get(f"{_STYLE}name", "")] = shown
            elif element.tag == f"{_TABLE}table-column":
                reader.add_column(element)
            elif element.tag == f"{_TABLE}table-row":
                reader.add_row(element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")] = reader.first_rows
                reader = _SheetReader(styles)
    return sheets


def _count(element: Element, name: str, most: int) -> int:
    return min(int(element.get(f"{_TABLE}number-{name}", 1)), most)


def _paragraphs(element: Element) -> str:
    for space in element.iter(f"{_TEXT}s"):
        space.text = " "
    return " ".join("".join(part.itertext()) for part in element.iterfind(f"{_TEXT}p"))


class _SheetReader:
    def __init__(self, styles: dict[str, str]) -> None:
        self.page, self.styles = Page("", WORKBOOK, []), styles
        self.column_styles: list[str] = []
        self.line = 1

    def first_rows(self, most_rows: int) -> Page:
        return (
            Page("", WORKBOOK, self.page.rows[:most_rows]) if most_rows <= TOP_ROWS else self.page
        )

    def add_column(self, column: Element) -> None:
        count = _count(column, "columns-repeated", _MOST_COLUMNS - len(self.column_styles))
        self.column_styles += [column.get(f"{_TABLE}default-cell-style-name", "")] * count

    def add_row(self, row: Element) -> None:
        cells: list[str] = []
        column = 0
        for cell in row:
            count = _count(cell, "columns-repeated", _MOST_COLUMNS - column)
            if count and (text := self._text(cell, column)):
                cells += [""] * (column - len(cells)) + [text] * count
            column += count
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        room = limits.ROWS + TOP_ROWS + 1 - len(self.page.rows)
        for _, trimmed in filled([(self.line, cells)]):
            lines = range(self.line, self.line + min(repeats, room))
            self.page.rows += [(line, trimmed) for line in lines]
            if row.get(f"{_TABLE}visibility", "visible") != "visible":
                self.page.hidden.update(lines)
        self.line += repeats

    def _text(self, cell: Element, column: int) -> str:
        if cell.tag != f"{_TABLE}table-cell":
            return ""
        down = _count(cell, "rows-spanned", limits.ROWS)
        across = _count(cell, "columns-spanned", _MOST_COLUMNS)
        if down * across > 1:
            lines = range(self.line, self.line + down)
            self.page.merges.append(Merge(lines, range(column, column + across)))
        for note in cell.iterfind(f"{_OFFICE}annotation"):
            self.page.remarks.append(Remark(self.line, _paragraphs(note)))
        kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
        text = _paragraphs(cell)
        if kind in ("date", "time", "boolean"):
            return f"a {kind}"
        # A formula that failed may be stored as 0, beside the text of its error.
        if value is not None and kind != "string" and not re.match(r"#\w|Err:", text):
            name = cell.get(f"{_TABLE}style-name") or cell_at(self.column_styles, column)
            return stored(float(value), "0%" if kind == "percentage" else self.styles.get(name, ""))
        if cell.get(f"{_TABLE}formula") and cell.find(f"{_TEXT}p") is None and kind != "string":
            return Unworked(address(self.line, column))
        return text
