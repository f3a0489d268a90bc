"""The record of a calculation, and its input files, as rows of a workbook."""

import base64
import textwrap
from typing import Any

from beamtab.reports.report import Report
from beamtab.reports.writers.record import TITLE, InputFile, record_of
from beamtab.reports.writers.sheet_layout import TEXT_WIDTH

SHEET = "Record"
#: Excel's limit is 32,767 characters.
LONGEST_CELL = 32_000
#: A file with more lines than this would take too long to write line by line.
MOST_LINES = 50_000
#: Past this many lines, the files' contents are kept off the paper.
MOST_PRINTED = 200


def _contents(file: InputFile) -> tuple[str, list[str]]:
    """How the file is held, and its rows."""
    lines = file.lines
    if lines is not None and len(lines) <= MOST_LINES and max(map(len, lines)) <= LONGEST_CELL:
        return "a line to a row", lines
    code = base64.b64encode(file.data).decode()
    rows = [code[start : start + LONGEST_CELL] for start in range(0, len(code), LONGEST_CELL)]
    return "in Base64", rows


def write_record(sheet: Any, top: int, report: Report, bold: Any, typed: Any) -> int:
    """In the first column, from row `top` down. Returns the last row that is fit to print."""
    record = record_of(report)
    rows = [(TITLE, bold)]
    for statement in record.statements:
        rows += [(line, None) for line in textwrap.wrap(statement, TEXT_WIDTH)]
    for file in record.files:
        rows += [(f"Input file {file.name}", None), (f"SHA-256 {file.digest}", typed)]
    printed = len(rows)
    for file in record.files:
        manner, lines = _contents(file)
        rows += [("", None), (f"Contents of {file.name}, {manner}", bold)]
        rows += [(line, typed) for line in lines]
        if len(rows) <= MOST_PRINTED and lines == file.lines:
            printed = len(rows)
    for row, (text, style) in enumerate(rows, top):
        if text:
            sheet.write_string(row, 0, text, style)
    return top + printed - 1
