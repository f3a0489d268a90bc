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
    superscript,
    text_box,
)
from beamtab.model import limits

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER, _DRAW = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle", "drawing")
)
#: A few bytes can repeat a cell without end. No table is wider than this.
_MOST_COLUMNS = 16_384


def ods_sheets(archive: zipfile.ZipFile) -> dict[str, Callable[[int], Page]]:
    sheets: dict[str, Callable[[int], Page]] = {}
    styles = _Styles()
    reader = _SheetReader(styles)
    for part in ("styles.xml", "content.xml"):
        if part not in archive.namelist():
            continue
        for _, element in iterparse(archive.open(part)):
            if element.tag == f"{_NUMBER}number-style":
                styles.add_format(element)
            elif element.tag == f"{_STYLE}style":
                styles.add_style(element)
            elif element.tag == f"{_TABLE}shapes":
                reader.add_drawings(element)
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


class _Styles:
    """What each style does to a cell, by its name."""

    def __init__(self) -> None:
        #: As Excel would write them.
        self.formats: dict[str, str] = {}
        self.struck: set[str] = set()
        self.raised: set[str] = set()

    def add_format(self, element: Element) -> None:
        text = "".join(piece.text or "" for piece in element.iter(f"{_NUMBER}text"))
        divided = any(float(part.get(f"{_NUMBER}display-factor", 1)) > 1 for part in element)
        shown = f'#,##0,"{text}"' if divided else f'0"{text}"'
        # One with several sections is that for negative numbers, and refers to the others.
        if (positive := element.find(f"{_STYLE}map")) is not None:
            shown = self.formats.get(positive.get(f"{_STYLE}apply-style-name", ""), shown)
        self.formats[element.get(f"{_STYLE}name", "")] = shown.removesuffix('""')

    def add_style(self, element: Element) -> None:
        name = element.get(f"{_STYLE}name", "")
        self.formats[name] = self.formats.get(element.get(f"{_STYLE}data-style-name", ""), "")
        for font in element.iterfind(f"{_STYLE}text-properties"):
            if font.get(f"{_STYLE}text-line-through-style", "none") != "none":
                self.struck.add(name)
            if re.match(r"super|[1-9]", font.get(f"{_STYLE}text-position", "")):
                self.raised.add(name)


class _SheetReader:
    def __init__(self, styles: _Styles) -> None:
        self.page, self.styles = Page("", WORKBOOK, []), styles
        self.column_styles: list[str] = []
        self.line = 1

    def first_rows(self, most_rows: int) -> Page:
        if most_rows > TOP_ROWS:
            return self.page
        return Page("", WORKBOOK, self.page.rows[:most_rows], remarks=self.page.remarks)

    def add_drawings(self, holder: Element) -> None:
        for shape in (shape for shape in holder if shape.tag.startswith(_DRAW)):
            if text := " ".join(map(self._spelled, shape.iter(f"{_TEXT}p"))).strip():
                self.page.remarks.append(text_box(text, self.line))

    def _paragraphs(self, element: Element) -> str:
        return " ".join(map(self._spelled, element.iterfind(f"{_TEXT}p")))

    def _spelled(self, element: Element) -> str:
        text = " " if element.tag == f"{_TEXT}s" else element.text or ""
        for part in element:
            raised = part.get(f"{_TEXT}style-name") in self.styles.raised
            text += superscript(text, self._spelled(part)) if raised else self._spelled(part)
            text += part.tail or ""
        return text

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
                if cell.get(f"{_TABLE}formula"):
                    self.page.formulas.add((self.line, column))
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
            self.page.remarks.append(Remark(self.line, self._paragraphs(note)))
        self.add_drawings(cell)
        kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
        text = self._paragraphs(cell)
        name = cell.get(f"{_TABLE}style-name") or cell_at(self.column_styles, column)
        if text and name in self.styles.struck:
            self.page.struck.add(self.line)
        if kind in ("date", "time", "boolean"):
            return f"a {kind}"
        # A formula that failed may be stored as 0, beside the text of its error.
        if value is not None and kind != "string" and not re.match(r"#\w|Err:", text):
            style = "0%" if kind == "percentage" else self.styles.formats.get(name, "")
            return stored(float(value), style)
        if cell.get(f"{_TABLE}formula") and cell.find(f"{_TEXT}p") is None and kind != "string":
            return Unworked(address(self.line, column))
        return text
