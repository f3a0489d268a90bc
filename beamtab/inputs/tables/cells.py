"""A page of cells, whatever file it came from."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from beamtab.inputs.numbers import grouped_number
from beamtab.model.errors import InputError

#: A line number, and the cells on it.
Row = tuple[int, list[str]]
#: Says how much a row looks like the header that is sought; 0 for not at all.
HeaderTest = Callable[[list[str]], int]
#: What a heading scores if it is one that was sought by name. A merely usual one scores 1.
NAMED = 10_000

WORKBOOK, ALIGNED, SPACED = "workbook", "aligned", "spaced"
#: A header is sought among this many rows.
TOP_ROWS = 100
_COMMENT = ("#", "!", "%", "//")


class StoredNumber(str):
    """A workbook's number, which unlike typed text cannot be ambiguous."""

    #: The cell's number format, which may show a unit.
    style = ""
    #: Its address, if it is a formula's 0 in a sheet whose formulas all give 0.
    suspect = ""


class Unworked(str):
    """A formula whose value the workbook does not hold. The text is the cell's address."""


class Merge(NamedTuple):
    """Cells that are joined. Lines count from 1, and columns from 0."""

    lines: range
    columns: range


class Remark(NamedTuple):
    """Text that is no part of the table's head or its numbers."""

    line: int
    text: str
    #: Why the user should look at it, if it may have been meant as data.
    doubt: str = ""
    #: Where it stands, if not among the table's cells: such as "in a text box".
    place: str = ""


@dataclass
class Page:
    """The rows of a text file or of one sheet that hold anything."""

    name: str
    separator: str
    rows: list[Row]
    sheet: str | None = None
    merges: list[Merge] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    #: The lines that have a cell struck through.
    struck: set[int] = field(default_factory=set)
    #: The line and column of each formula.
    formulas: set[tuple[int, int]] = field(default_factory=set)
    #: Notes on cells, text boxes, and comments that end lines.
    remarks: list[Remark] = field(default_factory=list)

    @property
    def by_spaces(self) -> bool:
        return self.separator in (ALIGNED, SPACED)

    def refuse(self, line: int, cause: str) -> InputError:
        return InputError(cause, place=f"{self.name}:{line}")

    def text_of(self, cells: list[str]) -> str:
        """A row, for quoting."""
        return (" " if self.by_spaces else ", ").join(filter(None, cells))


def stored(value: float, style: str) -> StoredNumber:
    number = StoredNumber(repr(value).removesuffix(".0"))
    if style not in ("", "General"):
        number.style = style
    return number


def text_box(text: str, line: int = 1) -> Remark:
    return Remark(line, text, place="in a text box")


def superscript(before: str, raised: str) -> str:
    """Raised text, as it must be spelled after a number so that 10⁶ is not 106."""
    if not before[-1:].isdigit():
        return raised
    return raised.translate(str.maketrans("-−–0123456789", "⁻⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+"))


def address(line: int, column: int) -> str:
    """Such as B2."""
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{line}"


def cell_at(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows that hold anything, trimmed."""
    for line, cells in rows:
        trimmed = [cell.strip() if type(cell) is str else cell for cell in cells]
        while trimmed and not trimmed[-1]:
            trimmed.pop()
        if trimmed:
            yield line, trimmed


def is_number(text: str) -> bool:
    if isinstance(text, StoredNumber | Unworked):
        return True
    if text[:1].isalpha():
        return False
    return grouped_number(text, ".") is not None or grouped_number(text, ",") is not None


def is_comment(cells: list[str]) -> bool:
    """`#N/A` and its kin are errors, and no comments."""
    return cells[0].startswith(_COMMENT) and not re.match(r"#(N/A|[A-Z/0]+[!?])", cells[0])


def is_rule(cells: list[str]) -> bool:
    """A line drawn with dashes."""
    return not "".join(cells).strip("-=_:+|* ")


@lru_cache(maxsize=1024)
def heading_key(heading: str) -> str:
    """Letter case and spacing make no difference, nor does a comment mark."""
    return re.sub(r"[\s_-]+", "", heading.lstrip("#!% ").casefold())
