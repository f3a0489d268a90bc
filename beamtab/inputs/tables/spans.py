"""Where along the beam each row of a table lies."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from beamtab.inputs.positions import END_SLACK, along_span
from beamtab.inputs.tables.cells import Remark, Row, Unworked, cell_at
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.figures import check_widths
from beamtab.inputs.tables.origins import Origin, find_origin
from beamtab.inputs.tables.segments import joined_edges
from beamtab.inputs.tables.use import Use
from beamtab.inputs.tables.values import Values, Wanted, column_values
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.profile import Profile
from beamtab.model.units import LENGTH

NO_POSITION = "has no position, and was left out"
TOTALS = "was taken for a row of totals, and left out"


class Span(NamedTuple):
    rows: list[Row]
    #: From the root: one for each row, or for segments two.
    x: Floats
    column: Column
    #: How the positions were read, for the report.
    account: str
    segments: bool = False
    #: Whether a segment's second column is the one nearer to the root.
    backward: bool = False
    origin: Origin = Origin(0.0)
    #: Whether the table gives only lengths, which were laid out from its first row.
    by_lengths: bool = False
    #: Whether the table's positions run from the tip.
    turned: bool = False
    #: What the table's positions were multiplied by.
    factor: float = 1.0

    def profile(self, starts: Floats, ends: Floats, use: Use) -> Profile:
        if self.backward:
            starts, ends = ends, starts
        values = np.column_stack([starts, ends]).ravel() if self.segments else starts
        try:
            return along_span(self.x, values, use.reading.known["length"], False)
        except InputError as error:
            at = int(error.key[0]) // (2 if self.segments else 1) if error.key else -1
            if not error.key and not self.segments:
                error.cause += " If each row is a segment, add `rows: segments`."
            raise refuse_row(self.rows[at], self.column, error.cause, use) from None


def refuse_row(row: Row, column: Column, cause: str, use: Use) -> InputError:
    return use.table.page.refuse(use.table.line_of(row, column.index), f"{column.title}: {cause}")


def placed_rows(column: Column, use: Use, least: int = 2) -> list[Row]:
    """The rows, less those at the foot with no position: totals, and the like."""
    table, stop = use.table, len(use.table.rows)
    while stop and _has_no_position(table.rows[stop - 1][1], column):
        stop -= 1
    # With a property to each row, they may be numbers that a stray separator has pushed along.
    pushed = table.layout.across and (table.page.separator == "," or table.page.by_spaces)
    if pushed or stop < least:
        stop = len(table.rows)
    use.dropped |= {remark_on(row, NO_POSITION, use) for row in table.rows[stop:]}
    rows = table.rows[:stop]
    if len(rows) < least:
        raise InputError(f"{table.name} has fewer than two rows of numbers. Add them.")
    if not table.layout.across:
        check_widths(table.page, rows, table.width)
    return rows


def _has_no_position(cells: list[str], column: Column) -> bool:
    text = cell_at(cells, column.index)
    return not (isinstance(text, Unworked) or re.search(r"\d|^#", text))


def remark_on(row: Row, doubt: str, use: Use) -> Remark:
    return Remark(row[0], use.table.page.text_of(row[1]), doubt)


def positions_in(column: Column, rows: list[Row], given: Mapping[str, Any], use: Use) -> Values:
    """A unit that was only guessed at gives way, if the bare figures cover the beam."""
    clauses = set(use.clauses)
    x = column_values(column, rows, Wanted(LENGTH, unit=given.get("x_unit")), use)
    bare = Values(x.numbers / x.factor, "", 1.0)
    if x.guessed and not find_origin(x, column, use) and find_origin(bare, column, use):
        use.clauses = clauses
        return bare
    return x


def stations(column: Column, given: Mapping[str, Any], use: Use) -> Span:
    rows = placed_rows(column, use)
    x = positions_in(column, rows, given, use)
    origin = find_origin(x, column, use) or Origin(0.0)
    account = _account(f"positions from {column.title}", x, origin)
    places = (x.numbers - origin.start) * origin.stretch
    return Span(rows, places, column, account, origin=origin, factor=x.factor)


def between_columns(start: Column, end: Column, given: Mapping[str, Any], use: Use) -> Span:
    rows = placed_rows(start, use, least=1)
    if len(rows) > 1 and not cell_at(rows[-1][1], end.index):
        use.dropped.add(remark_on(rows[-1], "", use))  # It only closes the last segment.
        rows = rows[:-1]
    wanted = Wanted(LENGTH, unit=given.get("x_unit"))
    starts, ends = (column_values(column, rows, wanted, use) for column in (start, end))
    account = f"segments from {start.title} to {end.title}"
    return segments(starts, ends.numbers, rows, start, account, use)


def end_to_end(column: Column, given: Mapping[str, Any], use: Use) -> Span:
    """Segments that are given by their lengths alone."""
    rows = placed_rows(column, use, least=1)
    lengths = column_values(column, rows, Wanted(LENGTH, unit=given.get("x_unit")), use)
    sizes, length = lengths.numbers, use.reading.known["length"]
    if np.allclose([sizes[:-1].sum(), sizes[-1]], length, rtol=END_SLACK):
        use.dropped.add(remark_on(rows[-1], TOTALS, use))
        rows, sizes = rows[:-1], sizes[:-1]
    ends = np.cumsum(sizes)
    edges = lengths._replace(numbers=np.append(0, ends))
    if (sizes < 0).any() or not find_origin(edges, column, use):
        cause = (
            f"the lengths add up to {ends[-1]:g}. "
            f"They must be positive, and add up to the beam's length {length:g}."
        )
        raise refuse_row(rows[-1], column, cause, use)
    account = f"segments end to end, with lengths from {column.title}"
    span = segments(edges._replace(numbers=edges.numbers[:-1]), ends, rows, column, account, use)
    return span._replace(by_lengths=True)


def segments(
    starts: Values, ends: Floats, rows: list[Row], column: Column, account: str, use: Use
) -> Span:
    try:
        order, edges = joined_edges(starts.numbers, ends)
    except InputError as error:
        raise refuse_row(rows[int(error.key[0])], column, error.cause, use) from None
    use.dropped |= {remark_on(rows[at], "", use) for at in set(range(len(rows))) - set(order)}
    origin = find_origin(starts._replace(numbers=edges), column, use) or Origin(0.0)
    x = (np.repeat(edges, 2)[1:-1] - origin.start) * origin.stretch
    backward = bool((starts.numbers > ends).any())
    kept = [rows[at] for at in order]
    account = _account(account, starts, origin)
    return Span(kept, x, column, account, True, backward, origin, factor=starts.factor)


def _account(text: str, x: Values, origin: Origin) -> str:
    if x.unit:
        return f"{text}, in {x.unit}"
    return text if origin.stretch == 1 else f"{text}, as fractions"
