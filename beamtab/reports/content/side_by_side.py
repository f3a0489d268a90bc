"""One of the papers' tables with the program's numbers beside it, and its errata."""

import math

from beamtab.checking.golden.printed import Compared, Comparison, Heading, Place
from beamtab.reports.report import Grid, Strip, listing
from beamtab.reports.spelling import significant

_OF_RESULTS = "Each cell is printed | from the inputs."
_OF_WORKING = (
    "Each cell is printed | redone | from the inputs. Redone: by the cell's rule from the paper's "
    "own earlier cells, where it prints them, so with their rounding and slips. From the inputs: "
    "in full precision, as `beamtab table` and `solve` give it."
)
_MARKS = {
    "*": "has an erratum",
    "?": "is garbled in the scan, and checks nothing",
    "!": "is unexplained",
    "~": "is exempt from agreeing with the printed value",
}
#: Smaller than this is the round-off of a zero.
NOISE = 1e-12


def place_name(place: Place) -> str:
    column = f"column {place.column}" if place.column.isdecimal() else place.column
    return f"{column} at {place.row or 'the foot'}"


def side_by_side_grids(comparison: Comparison) -> list[Grid]:
    parts: dict[str, list[Compared]] = {}
    for cell in comparison.cells:
        parts.setdefault(cell.place.table, []).append(cell)
    title = f". {comparison.title}" if comparison.title else ""
    return [
        _grid(f"{comparison.source}, table {part}{title}", cells) for part, cells in parts.items()
    ]


def _grid(title: str, cells: list[Compared]) -> Grid:
    worked = cells[0].heading is not None
    rows = list(dict.fromkeys(cell.place.row for cell in cells if cell.place.row))
    columns: dict[str, dict[str, Compared]] = {}
    for cell in cells:
        if cell.place.row:
            columns.setdefault(cell.place.column, {})[cell.place.row] = cell
    names = sorted(columns, key=int) if worked else list(columns)
    strips = [_strip(name, columns[name], rows) for name in names]
    footnotes = [_footnote(cell) for cell in cells if not cell.place.row]
    used = {mark for cell in cells for mark in (_mark(cell), "~" if cell.exempt else "")}
    marks = [f"{mark} {meaning}." for mark, meaning in _MARKS.items() if mark in used]
    legend = " ".join([_OF_WORKING if worked else _OF_RESULTS, *marks])
    stub = Strip("Station" if worked else "Row", rows)
    return Grid(title, [stub, *strips], numbered=worked, remarks=[*footnotes, legend])


def _strip(name: str, cells: dict[str, Compared], rows: list[str]) -> Strip:
    """The values of each cell, with the bars between them in line."""
    values = {row: _values(cell) for row, cell in cells.items()}
    widths = [max(map(len, texts)) for texts in zip(*values.values(), strict=True)]
    entries = [
        " | ".join(map(str.ljust, values[row], [0, *widths[1:]])) if row in values else ""
        for row in rows
    ]
    label, factor = next(iter(cells.values())).heading or Heading(name, "")
    return Strip(label, entries, factor, number=int(name) if name.isdecimal() else None)


def _footnote(cell: Compared) -> str:
    label, factor = cell.heading or Heading("", "")
    values = " | ".join(_values(cell))
    return f"{label}, {cell.place.column}: {values}" + (f"  [{factor}]" if factor else "")


def _mark(cell: Compared) -> str:
    if cell.status == "failed":
        return "!"
    return "?" if cell.checks_nothing else "*" if cell.status == "erratum" else ""


def _values(cell: Compared) -> list[str]:
    figures = sum(letter.isdigit() for letter in cell.printed.lstrip("-0."))

    def number(value: float, mark: str) -> str:
        text = significant(0.0 if abs(value) < NOISE else value, min(max(figures + 1, 4), 10))
        return f"{text} {mark}".strip()

    values = [cell.printed, number(cell.computed, _mark(cell))]
    if cell.from_inputs is not None:
        values.append(number(cell.from_inputs, "~" if cell.exempt else ""))
    return values


def _column_order(cell: Compared) -> tuple[str, float]:
    column = cell.place.column
    return cell.place.table, int(column) if column.isdecimal() else math.inf


def errata_grids(comparison: Comparison) -> list[Grid]:
    """One grid, or none if the table has no errata."""
    several = len({cell.place.table for cell in comparison.cells}) > 1
    lines = [
        (f"Table {cell.place.table}, " if several else "")
        + f"{place_name(cell.place)}: {erratum.read} for {erratum.meant} ({erratum.kind}). "
        + f"Evidence: {erratum.evidence}."
        for cell in sorted(comparison.cells, key=_column_order)
        if (erratum := cell.erratum)
    ]
    return [listing("Errata", remarks=lines)] if lines else []
