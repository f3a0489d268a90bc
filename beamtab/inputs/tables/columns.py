"""Named columns of numbers, from a table as it was really saved."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np

from beamtab.inputs.numbers import grouped_number, plain_number, quoted
from beamtab.inputs.tables.spreadsheet import (
    ALIGNED,
    SPACED,
    Row,
    Spreadsheet,
    StoredNumber,
    is_comment,
)
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

_NO_UNIT = ("", "-", "1", "–")
_POSITION_UNIT = re.compile(r"[\[(]?([cm]?m|in|ft|m?s|%|-)[\])]?")


def heading_key(heading: str) -> str:
    """Letter case and spacing make no difference, nor does a comment mark."""
    return re.sub(r"[\s_-]+", "", heading.lstrip("#!% ").casefold())


def split_heading(heading: str) -> tuple[str, str]:
    """`EI [kN m²]`, `EI (kN m²)` or `EI, kN m²` as a name and a unit."""
    found = re.fullmatch(r"(.+?)\s*(?:\[(.*)\]|\((.*)\)|,\s(.*))", heading, re.DOTALL)
    return (found[1], found[2] or found[3] or found[4] or "") if found else (heading, "")


def is_named(heading: str, name: str) -> bool:
    return heading_key(name) in (heading_key(heading), heading_key(split_heading(heading)[0]))


class NumberTable:
    """The headings of a table, and the rows under them."""

    def __init__(
        self, sheet: Spreadsheet, decimal: str | None = None, totals: bool = False
    ) -> None:
        """Rows of totals at the foot are dropped, unless `totals`."""
        self.sheet = sheet
        rows = sheet.rows
        first = 0 if sheet.header is None else sheet.header + 1
        self.line, self.headings = rows[first - 1] if first else (1, [])
        self.rows = [r for r in rows[first:] if r[1] != self.headings and not is_comment(r[1])]
        #: Rows of words between the header and the numbers; one may give the units.
        self.units: list[str] = []
        while self.rows and not any(map(_looks_numeric, self.rows[0][1])):
            self.units = self.units or self.rows[0][1] * bool(first)
            del self.rows[0]
        for _, cells in rows[first : first + 1] + rows[max(first - 2, 0) : max(first - 1, 0)]:
            # They may also be in a comment under the header, or on the line above it.
            words = [cell.lstrip("#!/ ") for cell in cells if cell.strip("#!/")]
            if len(words) == len(self.headings) and any(map(_POSITION_UNIT.fullmatch, words)):
                self.units = self.units or words * (not any(map(_looks_numeric, words)))
        while self.rows and self._is_footer(self.rows[-1][1], totals):
            self.rows.pop()
        self._mark = {"point": ".", "comma": ",", None: None}[decimal] or self._evident_mark()

    @staticmethod
    def open(
        path: Path, names: Collection[str], sheet: str | None, decimal: str | None
    ) -> "NumberTable":
        """The header is the row that has the most of `names`, and at least two."""
        keys = {heading_key(name) for name in names}

        def score(cells: list[str]) -> int:
            spellings = {
                heading_key(t) for c in cells[:500] for t in (c, split_heading(c[:200])[0])
            }
            found = len(keys & spellings)
            return found * (found > 1)

        return NumberTable(Spreadsheet(path, score, sheet), decimal)

    @staticmethod
    def _is_footer(cells: list[str], totals: bool) -> bool:
        words = " ".join(cells).strip().casefold()
        note = len(cells) == 1 and not re.match(r"[-+.\d]", words)
        total = not totals and re.match(r"(totals?|sum)\b", words)
        return bool(
            note or total or re.match(r"(notes?|source)\b", words) or not re.search(r"\d", words)
        )

    def _evident_mark(self) -> str | None:
        """The decimal mark, if some cell can be read in only one way."""
        for _, cells in self.rows:
            for cell in cells:
                if ("," in cell or "." in cell) and not isinstance(cell, StoredNumber):
                    readable = [mark for mark in ".," if grouped_number(cell, mark) is not None]
                    if len(readable) == 1:
                        return readable[0]
        return None

    def find(self, name: str) -> int | None:
        found = [index for index, heading in enumerate(self.headings) if is_named(heading, name)]
        exact = [index for index in found if split_heading(self.headings[index])[0] == name]
        if len(found) > 1 and len(exact) != 1:
            raise self.sheet.refuse(self.line, f"two columns are named {quoted(name)}. Rename one.")
        return next(iter(exact or found), None)

    def mentions(self, name: str) -> bool:
        return any(is_named(cell, name) for _, cells in self.sheet.rows[:20] for cell in cells[:30])

    def unit(self, index: int) -> str | None:
        """That in the heading, or in the row under it."""
        unit = split_heading(self.headings[index])[1] if self.headings else ""
        if not unit and self.units:
            if self.sheet.separator in (ALIGNED, SPACED) and len(self.units) != len(self.headings):
                raise self.sheet.refuse(
                    self.line + 1,
                    "the units do not line up with the headings. Put each in brackets.",
                )
            unit = self.units[index] if index < len(self.units) else ""
            unit = unit[1:-1] if unit[:1] + unit[-1:] in ("[]", "()") else unit
        return None if unit.strip() in _NO_UNIT else unit.strip()

    def number(self, row: Row, index: int) -> float:
        line, cells = row
        text = cells[index] if index < len(cells) else ""
        # Between semicolons, a lone point is as likely to set thousands apart.
        simple = self._mark == "." or (self._mark is None and self.sheet.separator != ";")
        value = plain_number(text) if simple or isinstance(text, StoredNumber) else None
        if value is None:
            readings = {grouped_number(text, mark) for mark in self._mark or ".,"} - {None}
            if len(readings) != 1:
                raise self.sheet.refuse(
                    line, f"{self.column_name(index)} {self._fault(text, len(readings))}"
                )
            value = readings.pop() or 0.0
        if not np.isfinite(value):
            raise self.sheet.refuse(
                line, f"{self.column_name(index)} is too large. Check its exponent."
            )
        return value

    def with_point(self, text: str) -> str:
        """A number's text, as it would be with a decimal point."""
        swapped = self._mark == "," and not isinstance(text, StoredNumber)
        return text.translate(str.maketrans(".,", ",.")) if swapped else text

    def _fault(self, text: str, readings: int) -> str:
        if readings > 1:
            return (
                f"has {quoted(text)}, where the mark may be decimal or may set thousands apart. "
                "Say which with `decimal: point` or `decimal: comma`."
            )
        if not text:
            return "is empty. Fill it in, or remove the row."
        if _looks_numeric(text):
            return (
                f"has {quoted(text)}, but the table's decimal mark is {self._mark!r}. Use one mark."
            )
        return f"has {quoted(text)}, which is not a number. Correct it, or remove the row."

    def column_name(self, index: int) -> str:
        return f"column {quoted(self.headings[index]) if index < len(self.headings) else index + 1}"

    def check_widths(self) -> None:
        """A stray separator, or a missing cell between spaces, would shift numbers sideways."""
        width = len(self.headings or self.rows[0][1])
        exact = self.sheet.separator in (ALIGNED, SPACED)
        for line, cells in self.rows:
            shifted = len(cells) > width and (exact or _looks_numeric(cells[width]))
            if (shifted and self.sheet.separator in (",", ALIGNED, SPACED)) or (
                exact and len(cells) < width
            ):
                raise self.sheet.refuse(
                    line,
                    f"the row has {len(cells)} cells, not {width}. Fill every cell, and leave no "
                    "separator inside a number or a heading.",
                )

    def columns(self, indexes: Sequence[int]) -> list[Floats]:
        if len(self.rows) < 2:
            raise InputError(f"{self.sheet.name} has fewer than two rows of numbers. Add them.")
        self.check_widths()
        return [np.array([self.number(row, index) for row in self.rows]) for index in indexes]


def _looks_numeric(text: str) -> bool:
    return any(grouped_number(text, mark) is not None for mark in ".,")
