"""What a command has to say, in a form that every output format can lay out."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from beamtab.checking.addresses import table_name
from beamtab.model import limits
from beamtab.model.arrays import Floats, distinct
from beamtab.model.errors import Source
from beamtab.worksheet.rows import MIDWAY, slot_name
from beamtab.worksheet.rules import Cell, Column
from beamtab.worksheet.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: A cell: a number, words, or nothing.
Entry = float | str | None
#: A text in order. An iterator makes numbers, in ASCII, only as they are written.
Blocks = list[str | Iterator[str]]
DEFAULT_DIGITS = 5
MOST_LINES = limits.PRINTED_LINES
#: It draws on the Figure that it is handed.
Drawing = Callable[["Figure"], None]


@dataclass(frozen=True)
class Strip:
    """One printed column, with an entry for each line of its grid."""

    label: str
    entries: Sequence[Entry] | Floats
    factor: str = ""
    #: A format for each number by itself. Otherwise they share their decimal places.
    style: str | None = None
    #: The worksheet cell behind each entry, if there is one.
    cells: "Sequence[Cell | None] | _Cells" = ()
    #: Words, to be set flush left.
    prose: bool = False
    #: In a numbered grid, if it is not the strip's place there.
    number: int | None = None
    #: It names the lines again, so a wide grid is split before it.
    stub: bool = False
    #: Of an entry times the factor, if the case names its units.
    unit: str = ""


@dataclass(frozen=True)
class Grid:
    """The first strip names the lines, and is repeated when a wide grid is split."""

    title: str
    strips: list[Strip]
    numbered: bool = False
    #: A cell is shown with its arithmetic. Words may stand between them.
    footnotes: Sequence[Cell | str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    #: Lines midway between stations, which go unnamed on a page.
    midway: frozenset[int] = frozenset()
    #: That of the worksheet table, if it is one.
    key: str = ""
    #: Letters that refer a cell to a footnote.
    marks: Mapping[Cell, str] = field(default_factory=dict)
    #: Grids that name the same sheet of a workbook share it. Any other has its own.
    sheet: str = ""
    #: The system of units that the footnotes are in.
    units: str | None = None
    #: What CSV has for a nan, if every strip is an array.
    for_nan: str = "null"

    @property
    def headings(self) -> list[list[str]]:
        """The lines of column numbers, labels, common factors and units, as far as it has them."""
        strips = self.strips
        if not strips:
            return []
        if not self.numbered:
            labels = [f"{s.label}, {s.unit}" if s.unit else s.label for s in strips]
            return [labels, *self._line("factor", [s.factor for s in strips])]
        return [
            [str(strip.number or place) for place, strip in enumerate(strips, 1)],
            [strip.label for strip in strips],
            *self._line("factor", [strip.factor for strip in strips]),
            *self._line("unit", [strip.unit for strip in strips]),
        ]

    def _line(self, name: str, texts: list[str]) -> list[list[str]]:
        """One line of headings under that name; or none, if it would be empty."""
        if not any(texts):
            return []
        stubs = self.stubs
        return [[name if place in stubs else text for place, text in enumerate(texts)]]

    @property
    def stubs(self) -> list[int]:
        """The places of the strips that name the lines."""
        return [place for place, strip in enumerate(self.strips) if strip.stub or not place]


class View(Enum):
    """What the grids are wanted for. Files of data get long tables whole."""

    SCREEN = auto()
    PAGE = auto()
    DATA = auto()
    WORKBOOK = auto()


class Extent(NamedTuple):
    """The numbers of a worksheet: those that a format is to write, and all that are held."""

    written: int
    held: int
    #: The sizes behind them, in words.
    origin: str


@dataclass(frozen=True)
class Report:
    title: str
    #: What was understood, a sentence to a line.
    preface: list[str]
    #: Built on demand, since some formats need only `data`. The last is the conclusion.
    grids: Callable[[View], list[Grid]]
    #: The JSON object.
    data: Callable[[], dict[str, Any]]
    warnings: list[str] = field(default_factory=list)
    digits: int = DEFAULT_DIGITS
    #: By name. The first is the one that a picture file gets by default.
    figures: Mapping[str, Drawing] = field(default_factory=dict)
    #: Files that were read, and so must not be written.
    inputs: Sequence[str] = ()
    #: Whether a workbook gets formulas for the cells that have rules.
    live: bool = False
    #: If it has rules but gets no formulas.
    why_not_live: str = ""
    #: A printed table: a document keeps its grids in order, and each in one piece.
    facsimile: bool = False
    #: What was typed to get it.
    command: str = ""
    #: Of the cases behind it, which a document holds so that they can be run again.
    sources: Sequence[Source] = ()
    #: By their endings, the files that only this command writes.
    own_files: Mapping[str, Callable[[], str]] = field(default_factory=dict)
    #: By a format's ending, for grids that may be too large even to build.
    extent: Callable[[str], Extent] | None = None

    def page_grids(self) -> list[Grid]:
        """The conclusion, which a terminal gets last, comes first on a page."""
        grids = self.grids(View.PAGE)
        return grids if self.facsimile else grids[-1:] + grids[:-1]


def drawing(function: str, *arguments: object) -> Drawing:
    """`module:function` of beamtab.reports.figures, which is loaded only if it is drawn."""

    def draw(figure: "Figure") -> None:
        module, name = function.split(":")
        getattr(import_module(f"beamtab.reports.figures.{module}"), name)(*arguments, figure)

    return draw


def finite(value: float | None) -> float | None:
    """A table leaves any other number blank, and JSON gives it as null."""
    return value if value is not None and math.isfinite(value) else None


def listing(title: str, *strips: Strip, remarks: Sequence[str] = ()) -> Grid:
    return Grid(title, list(strips), remarks=list(remarks))


def grid_of(table: Table, units: str | None = None) -> Grid:
    """A worksheet table as the paper sets it: tip first, with totals underneath."""
    columns = table.numbered()
    aside = [
        c for c in table.own if c in table.footnotes or (c in table.columns and c not in columns)
    ]
    strips, midway = _strips(columns, units) if columns else ([], frozenset[int]())
    return Grid(
        f"{table.title}  (table {table_name(table.key)})",
        strips,
        numbered=bool(columns),
        footnotes=[Cell(column, row) for column in aside for row in range(len(column.rows))],
        remarks=table.remarks,
        midway=midway,
        key=table.key,
        units=units,
    )


def _strips(columns: list[Column], units: str | None) -> tuple[list[Strip], frozenset[int]]:
    """With the names of the lines first; and which lines are midway between stations."""
    first = columns[0].rows
    slots = distinct(np.concatenate([column.rows.slots for column in columns]) * 1.0).astype(int)
    if first.names is None:
        names = [slot_name(slot) for slot in slots[::-1].tolist()]
        midway = frozenset(np.flatnonzero(slots[::-1] % 4 == MIDWAY).tolist())
    else:
        names, midway = [first.name(row) for row in range(len(first))], frozenset()
    if any(column.footer for column in columns):
        names.append("total")
    strips = [Strip(first.heading, names)]
    for column in columns:
        lines = np.searchsorted(slots, column.rows.slots)
        if first.names is None:
            lines = len(slots) - 1 - lines
        strips.append(_strip(column, lines.tolist(), len(names), units))
    return strips, midway


class _Cells:
    """Each is made when asked for. Together they would take thrice the memory of the numbers."""

    def __init__(self, column: Column, lines: list[int], height: int) -> None:
        self._column, self._rows = column, np.full(height, -1, np.int32)
        self._rows[lines] = np.arange(len(lines))

    def __getitem__(self, line: int) -> Cell | None:
        if self._column.footer and line == len(self._rows) - 1:
            return Cell(self._column.footer, 0)
        row = self._rows.item(line)
        return None if row < 0 else Cell(self._column, row)

    def __iter__(self) -> Iterator[Cell | None]:
        return map(self.__getitem__, range(len(self._rows)))


def _strip(column: Column, lines: list[int], height: int, units: str | None) -> Strip:
    cells = _Cells(column, lines, height)
    entries: list[Entry] = [None] * height
    for line, value in zip(lines, column.values.tolist(), strict=True):
        entries[line] = value
    if column.footer:
        entries[-1] = column.footer.value
    return Strip(
        column.label, entries, column.factor.label, cells=cells, unit=column.unit_name(units)
    )
