"""Any table file as rows of text: CSV, TSV, aligned text or .xlsx."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from beamtab.inputs.files import decode, read_bytes
from beamtab.inputs.numbers import grouped_number, quoted
from beamtab.model import limits
from beamtab.model.errors import InputError

#: A line number, and the cells on it.
Row = tuple[int, list[str]]
#: Says how much a row looks like the header that is sought; 0 for not at all.
HeaderTest = Callable[[list[str]], int]

WORKBOOK, ALIGNED, SPACED = "workbook", "aligned", "spaced"
#: A header is sought among this many rows.
TOP_ROWS = 100
_WORD = re.compile(r'"[^"]*"|[\[(][^\])]*[\])]|[^\s\[(]+(?:[\[(][^\])]*[\])])?|\S+')
_COMMENT = ("#", "!", "%", "//")


class Spreadsheet:
    """A file's non-empty rows, split in the way that best shows its header."""

    def __init__(self, path: Path, is_header: HeaderTest, sheet: str | None = None) -> None:
        self.name = str(path)
        data = read_bytes(path, ordinary=True)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(f"{path} is an old or protected Excel file. Save it as .xlsx or CSV.")
        if data.startswith(b"PK\x03\x04"):
            self.separator = WORKBOOK
            rows = self._workbook(data, is_header, sheet)
        elif sheet is not None:
            raise InputError(f"{path} is not a workbook, so it has no sheets. Remove `sheet`.")
        else:
            rows = self._text(decode(data, self.name), is_header)
        self.rows = list(itertools.islice(rows, limits.ROWS + TOP_ROWS))
        scores = [is_header(cells) for _, cells in self.rows[:TOP_ROWS]]
        #: The index of the header row, if there is one.
        self.header = scores.index(max(scores)) if any(scores) else None
        if len(self.rows) - (self.header or 0) > limits.ROWS + 2:
            raise self._too_long()

    def _too_long(self) -> InputError:
        return InputError(
            f"{self.name} has more than the limit of {limits.ROWS:,} rows. Thin it out."
        )

    def refuse(self, line: int, cause: str) -> InputError:
        return InputError(cause, place=f"{self.name}:{line}")

    def _text(self, text: str, is_header: HeaderTest) -> Iterator[Row]:
        if text.count("\n") > 2 * limits.ROWS + TOP_ROWS:
            raise self._too_long()
        lines = text.split("\n")
        longest = max(range(len(lines)), key=lambda index: len(lines[index]))
        if len(lines[longest]) > limits.LINE_CHARACTERS:
            raise self.refuse(
                longest + 1,
                f"the line is longer than the limit of {limits.LINE_CHARACTERS:,} characters. "
                "Put one station on each line.",
            )

        def merit(separator: str) -> tuple[int, int]:
            try:
                top = [
                    cells for _, cells in itertools.islice(self._split(lines, separator), TOP_ROWS)
                ]
            except InputError:
                return 0, 0
            # A wrong separator leaves numbers glued together, or splits them at their commas.
            clean = sum(len(cells) > 1 and all(map(_is_number, cells[:2])) for cells in top)
            return max(map(is_header, top), default=0), clean * (separator not in ",")

        marked = [mark for mark in "\t;|" if mark in text[:20_000]]
        self.separator = max([*marked, ",", ALIGNED, SPACED], key=lambda s: merit(s)[0])
        if not merit(self.separator)[0]:
            self.separator = max([",", *marked, SPACED], key=merit)
        return self._split(lines, self.separator)

    def _split(self, lines: list[str], separator: str) -> Iterator[Row]:
        if separator in (ALIGNED, SPACED):
            rows = ((number, _words(line, separator)) for number, line in enumerate(lines, 1))
            yield from _filled(rows)
            return
        reader = csv.reader(
            (f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True
        )
        try:
            yield from _filled((reader.line_num, cells) for cells in reader)
        except csv.Error:
            raise self.refuse(
                reader.line_num, "a quotation mark is never closed. Close it."
            ) from None

    def _workbook(self, data: bytes, is_header: HeaderTest, sheet: str | None) -> Iterator[Row]:
        import openpyxl

        try:
            unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
            if unpacked > limits.UNPACKED_BYTES:
                raise InputError(
                    f"{self.name} unpacks past the limit of {limits.UNPACKED_BYTES >> 20} MB. "
                    "Save the table by itself, as CSV."
                )
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
                pages = {page.title: page for page in book.worksheets}

                def rows(title: str) -> Iterator[Row]:
                    pages[title].reset_dimensions()
                    values = pages[title].iter_rows(values_only=True)
                    texts = ([_cell_text(value) for value in row] for row in values)
                    return _filled(enumerate(itertools.islice(texts, 2 * limits.ROWS), 1))

                scores = {
                    title: max(
                        (is_header(r[1]) for r in itertools.islice(rows(title), TOP_ROWS)),
                        default=0,
                    )
                    for title in pages
                }
                yield from rows(self._chosen_sheet(scores, sheet))
        except InputError:
            raise
        except Exception:  # A damaged workbook fails in many ways.
            raise InputError(
                f"{self.name} is not a readable workbook. Save it again as .xlsx or CSV."
            ) from None

    def _chosen_sheet(self, scores: dict[str, int], sheet: str | None) -> str:
        if sheet is None:
            titles = [title for title, score in scores.items() if score] or list(scores)[:1]
        else:
            titles = [title for title in scores if title.strip().casefold() == sheet.casefold()]
        if len(titles) != 1:
            trouble = (
                "has such a table on several sheets"
                if titles
                else f"has no sheet {quoted(sheet or '')}"
            )
            raise InputError(
                f"{self.name} {trouble}. Set `sheet` to one of: {', '.join(titles or scores)}."
            )
        return titles[0]


class StoredNumber(str):
    """A workbook's number, which unlike typed text cannot be ambiguous."""


def _cell_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(repr(value))
    return "" if value is None else str(value)


def _is_number(text: str) -> bool:
    return " " not in text and any(grouped_number(text, mark) is not None for mark in ".,")


def _words(line: str, separator: str) -> list[str]:
    """Aligned headings may hold single spaces; a unit in brackets goes with the word before."""
    if separator == ALIGNED and not re.match(r"\s*[-+.\d]", line):
        return re.split(r"\s{2,}|\t", line.strip().lstrip("#!% "))
    if not re.search(r'["\[(#!%]', line):
        return line.split()
    words: list[str] = []
    for word in _WORD.findall(
        line.strip().lstrip("#!% ") if re.match(r"\s*[#!%]\s*[^\W\d]", line) else line
    ):
        if words and word[0] in "[(" and words[-1][-1] not in "])":
            words[-1] += f" {word}"
        else:
            words.append(word.strip('"'))
    return words


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    for number, cells in rows:
        trimmed = [cell if isinstance(cell, StoredNumber) else cell.strip() for cell in cells]
        while trimmed and not trimmed[-1]:
            trimmed.pop()
        if trimmed:
            yield number, trimmed


def is_comment(cells: list[str]) -> bool:
    """Also a rule drawn with dashes. `#N/A` and its kin are errors, and no comments."""
    if cells[0].startswith(_COMMENT):
        return not re.match(r"#(N/A|[A-Z/0]+[!?])", cells[0])
    return not "".join(cells).strip("-=_:+|* ")
