"""Any table file as a page of cells."""

from pathlib import Path

from beamtab.inputs.files import decode, read_bytes
from beamtab.inputs.tables.cells import TOP_ROWS, HeaderTest, Page
from beamtab.inputs.tables.text import text_page
from beamtab.inputs.tables.workbooks import is_workbook, workbook_page
from beamtab.model import limits
from beamtab.model.errors import InputError


def open_page(path: Path, is_header: HeaderTest, sheet: str | None = None) -> Page:
    return page_of(read_bytes(path, ordinary=True), str(path), is_header, sheet)


def page_of(data: bytes, name: str, is_header: HeaderTest, sheet: str | None) -> Page:
    """`is_header` picks a text file's separator, and the sheet if none is named."""
    too_long = InputError(f"{name} has more than the limit of {limits.ROWS:,} rows. Thin it out.")
    if is_workbook(data):
        page = workbook_page(data, name, is_header, sheet)
    elif sheet is not None:
        raise InputError(f"{name} is not a workbook, so it has no sheets. Remove `sheet`.")
    else:
        text = decode(data, name)
        if text.count("\n") > 2 * limits.ROWS + TOP_ROWS:
            raise too_long
        page = text_page(text, name, is_header)
    if len(page.rows) > limits.ROWS + TOP_ROWS:
        raise too_long
    if not page.rows:
        raise InputError(f"{name} is empty. Fill in its table.")
    return page
