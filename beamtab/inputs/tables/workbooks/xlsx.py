"""Excel's .xlsx.

openpyxl streams the values. In that mode it shows no merged cell, hidden row or formula, so
those are picked from the sheet's XML.
"""

import html
import io
import itertools
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from beamtab.inputs.tables.cells import (
    TOP_ROWS,
    WORKBOOK,
    Merge,
    Page,
    Remark,
    Row,
    Unworked,
    address,
    filled,
    stored,
    superscript,
    text_box,
)
from beamtab.model import limits

#: The formulas of a sheet, by line and column, with the value that each holds, if any.
Formulas = dict[tuple[int, int], str | None]


def xlsx_sheets(data: bytes, archive: zipfile.ZipFile) -> dict[str, Callable[[int], Page]]:
    data = _with_superscripts(archive) or data
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    return {sheet.title: partial(_page, sheet, archive) for sheet in book.worksheets}


def _with_superscripts(archive: zipfile.ZipFile) -> bytes | None:
    """The workbook with its raised figures spelled out, which openpyxl would flatten."""
    changed = {}
    for name in archive.namelist():
        if re.search(r"(sharedStrings|worksheets/[^/]*)\.xml$", name):
            xml = archive.read(name)
            if b'"superscript"' in xml:
                root = ElementTree.fromstring(xml)
                for string in (*root.iterfind(".//{*}si"), *root.iterfind(".//{*}is")):
                    _spell_superscripts(string)
                changed[name] = ElementTree.tostring(root)
    if not changed:
        return None
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, changed.get(name) or archive.read(name))
    return saved.getvalue()


def _spell_superscripts(string: ElementTree.Element) -> None:
    before = ""
    for run in string.iterfind("{*}r"):
        for piece in run.iterfind("{*}t"):
            if run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None:
                piece.text = superscript(before, piece.text or "")
            before = piece.text or before


def _page(sheet: Any, archive: zipfile.ZipFile, most_rows: int) -> Page:
    page = Page("", WORKBOOK, [])
    formulas: Formulas = {}
    page.remarks = _notes(archive, sheet._worksheet_path)
    if most_rows > TOP_ROWS:
        xml = archive.read(sheet._worksheet_path)
        formulas = _look_behind(xml, page)
        page.remarks += _margins(xml)
    sheet.reset_dimensions()
    lines: Iterator[tuple[int, Any]] = enumerate(
        itertools.islice(sheet.iter_rows(), 2 * limits.ROWS), 1
    )
    if any(font.strike for font in sheet.parent._fonts):
        lines = _noting_struck(lines, page)
    styles: dict[int, str] = {}
    rows = ((line, [_text(cell, styles) for cell in cells]) for line, cells in lines)
    if formulas:
        values = {value for value in formulas.values() if value}
        never_worked = values <= {"0", "0.0"} and _awaits_calculation(archive)
        rows = (_marked(row, formulas, never_worked) for row in rows)
    page.formulas = set(formulas)
    page.rows = list(itertools.islice(filled(rows), most_rows))
    return page


def _noting_struck(lines: Iterator[tuple[int, Any]], page: Page) -> Iterator[tuple[int, Any]]:
    for line, cells in lines:
        if any(cell.value is not None and cell.font.strike for cell in cells):
            page.struck.add(line)
        yield line, cells


def _text(cell: Any, styles: dict[int, str]) -> str:
    """`styles` keeps the number formats, which are slow to look up."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        if cell._style_id not in styles:
            styles[cell._style_id] = cell.number_format or ""
        return stored(value, styles[cell._style_id])
    return "" if value is None else str(value)


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """A program that cannot work formulas stores 0, and asks Excel to work them on opening."""
    books = [name for name in archive.namelist() if name.endswith("/workbook.xml")]
    return any(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(name)) for name in books)


def _marked(row: Row, formulas: Formulas, never_worked: bool) -> Row:
    line, cells = row
    for column, cell in enumerate(cells):
        if (line, column) not in formulas:
            continue
        if formulas[line, column] is None or (never_worked and cell):
            cells[column] = Unworked(address(line, column))
    return row


def _look_behind(xml: bytes, page: Page) -> Formulas:
    """Put the merged cells and what is hidden on the page, and return the formulas."""
    formulas: Formulas = {}
    signs = (b"<f>", b"<f ", b":f>", b":f ", b"mergeCell", b'hidden="1', b'hidden="t', b' ht="0"')
    if not any(sign in xml for sign in signs):
        return formulas
    line = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "mergeCell":
            left, top, right, bottom = (n or 1 for n in range_boundaries(element.get("ref", "")))
            page.merges.append(Merge(range(top, bottom + 1), range(left - 1, right)))
        elif tag == "col" and element.get("hidden") in ("1", "true"):
            first, last = (min(int(element.get(end, 1)), 16_384) for end in ("min", "max"))
            page.hidden_columns.update(range(first - 1, last))
        elif tag == "row":
            line = int(float(element.get("r", line + 1)))
            if element.get("hidden") in ("1", "true") or element.get("ht") == "0":
                page.hidden.add(line)
            formulas |= _formulas_in(element, line)
            element.clear()
    return formulas


def _formulas_in(row: ElementTree.Element, line: int) -> Formulas:
    found: Formulas = {}
    column = -1
    for cell in row:
        place = cell.get("r")
        column = coordinate_to_tuple(place)[1] - 1 if place else column + 1
        if cell.find("{*}f") is not None:
            # A formula that gives text may rightly give none.
            found[line, column] = cell.findtext("{*}v") or ("" if cell.get("t") == "str" else None)
    return found


def _margins(xml: bytes) -> list[Remark]:
    """What is printed above and below each page, less the codes for its place and its type."""
    texts = re.findall(rb"<(?:\w+:)?(?:odd|even|first)(?:Header|Footer)\b[^>/]*>([^<]+)", xml)
    coded = (html.unescape(text.decode("utf-8", "replace")) for text in texts)
    plain = (re.sub(r'&("[^"]*"|K\w{6}|\d+|[A-Z])', " ", text).strip() for text in coded)
    return [Remark(1, text, place="in the page's header or footer") for text in plain if text]


def _notes(archive: zipfile.ZipFile, sheet_path: str) -> list[Remark]:
    folder, name = posixpath.split(sheet_path)
    links = f"{folder}/_rels/{name}.rels"
    if links not in archive.namelist():
        return []
    notes = []
    for link in ElementTree.fromstring(archive.read(links)):
        kind = link.get("Type", "").rpartition("/")[2]
        path = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if kind not in ("comments", "drawing") or path not in archive.namelist():
            continue
        part = ElementTree.fromstring(archive.read(path))
        for note in part.iterfind(".//{*}comment"):
            line = coordinate_to_tuple(note.get("ref", "A1"))[0]
            notes.append(Remark(line, "".join(note.itertext())))
        for anchor in part if kind == "drawing" else ():
            paragraphs = ("".join(p.itertext()) for p in anchor.iterfind(".//{*}txBody/{*}p"))
            if text := " ".join(paragraphs).strip():
                notes.append(text_box(text, int(anchor.findtext("{*}from/{*}row") or 0) + 1))
    return notes
