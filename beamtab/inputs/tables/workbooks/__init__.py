"""A sheet of an .xlsx, .xls or .ods workbook as a page of cells.

python-calamine would read all three, but gives values alone: it shows no hidden row, number
format or formula, and those are where a workbook misleads.
"""

import io
import itertools
import warnings
import zipfile
from collections.abc import Callable, Iterator, Mapping

from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.cells import (
    NAMED,
    TOP_ROWS,
    HeaderTest,
    Page,
    Remark,
    StoredNumber,
    Unworked,
    address,
)
from beamtab.inputs.tables.hints import speaks_of_units
from beamtab.inputs.tables.row_kinds import numbers_in
from beamtab.model import limits
from beamtab.model.errors import InputError

#: By title, a function that reads up to so many rows of the sheet.
Sheets = Mapping[str, Callable[[int], Page]]
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_STRUCK = "is struck through, but was read like any other row. Delete it if it does not count"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def workbook_page(data: bytes, name: str, is_header: HeaderTest, sheet: str | None) -> Page:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sheets = _sheets(data, name)
            title = _named(sheets, sheet, name) if sheet else _likeliest(sheets, is_header, name)
            page = sheets[title](limits.ROWS + TOP_ROWS + 1)
            _mark_suspect_zeros(page)
            page.remarks += [*_struck_rows(page), *_notes_elsewhere(sheets, title)]
    except InputError:
        raise
    except ImportError as error:
        raise InputError(f"{name} needs the {error.name} package. Install it with pip.") from None
    except Exception:  # A damaged workbook fails in many ways.
        raise InputError(
            f"{name} is not a readable workbook. Save it again as .xlsx or CSV, with no password."
        ) from None
    page.name, page.sheet = name, title
    return page


def _mark_suspect_zeros(page: Page) -> None:
    """A program that cannot work formulas stores 0 for them all, and a converter keeps that."""
    zeros = []
    for line, cells in page.rows if page.formulas else ():
        for column, cell in enumerate(cells):
            if (line, column) not in page.formulas or not cell or isinstance(cell, Unworked):
                continue
            if not (isinstance(cell, StoredNumber) and cell == "0"):
                return
            zeros.append((cell, address(line, column)))
    for zero, place in zeros:
        zero.suspect = zero.suspect or place


def _struck_rows(page: Page) -> Iterator[Remark]:
    for line, cells in page.rows:
        if line in page.struck and line not in page.hidden:
            yield Remark(line, page.text_of(cells), _STRUCK)


def _notes_elsewhere(sheets: Sheets, own: str) -> Iterator[Remark]:
    """What the sheet's name and the sheets of notes say of units. Other tables have their own."""
    found = [Remark(1, own, place="as the sheet's name")]
    for title in (title for title in sheets if title != own):
        page, place = sheets[title](TOP_ROWS), f"on sheet {quoted(title)}"
        if sum(numbers_in(cells) > 1 for _, cells in page.rows) < 2:
            found += [Remark(line, page.text_of(cells), place=place) for line, cells in page.rows]
            found += [Remark(note.line, note.text, place=place) for note in page.remarks]
    return (remark for remark in found if speaks_of_units(remark.text))


def _sheets(data: bytes, name: str) -> Sheets:
    if data.startswith(_COMPOUND_FILE):
        from beamtab.inputs.tables.workbooks.xls import xls_sheets

        return xls_sheets(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(item.file_size for item in archive.infolist()) > limits.UNPACKED_BYTES:
        raise InputError(
            f"{name} unpacks past the limit of {limits.UNPACKED_BYTES >> 20} MB. "
            "Save the table by itself, as CSV."
        )
    if "content.xml" in archive.namelist():
        from beamtab.inputs.tables.workbooks.ods import ods_sheets

        return ods_sheets(archive)
    from beamtab.inputs.tables.workbooks.xlsx import xlsx_sheets

    return xlsx_sheets(data, archive)


def _named(sheets: Sheets, sheet: str, name: str) -> str:
    for title in sheets:
        if " ".join(title.split()).casefold() == sheet.casefold():
            return title
    raise InputError(
        f"{name} has no sheet {quoted(sheet)}. Set `sheet` to one of: {', '.join(sheets)}."
    )


def _likeliest(sheets: Sheets, is_header: HeaderTest, name: str) -> str:
    """The one sheet with a header of the best grade, in a row or down a column."""
    if len(sheets) == 1:
        return next(iter(sheets))
    scores = {}
    for title, read in sheets.items():
        rows = [cells for _, cells in read(TOP_ROWS).rows]
        columns = itertools.islice(itertools.zip_longest(*rows, fillvalue=""), 5)
        down = (is_header([cell for cell in column if cell[:1].isalpha()]) for column in columns)
        scores[title] = (max(map(is_header, rows), default=0), max(down, default=0))
    for least, way in itertools.product((NAMED, 1), (0, 1)):
        titles = [title for title, score in scores.items() if score[way] >= least]
        if len(titles) > 1:
            raise InputError(
                f"{name} has such a table on several sheets. "
                f"Set `sheet` to one of: {', '.join(titles)}."
            )
        if titles:
            return titles[0]
    return next(iter(sheets))
