"""Segments whose two ends are not both in the table."""

from collections.abc import Mapping
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from beamtab.inputs.positions import END_SLACK
from beamtab.inputs.tables import spans
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.headings import DISTANCE
from beamtab.inputs.tables.origins import find_origin
from beamtab.inputs.tables.spans import Span
from beamtab.inputs.tables.trials import (
    END,
    START,
    adds_up,
    counts,
    covers,
    is_called,
    is_edge,
    reads,
    trial,
)
from beamtab.inputs.tables.use import Use

#: A height may be a position, or the length of a tower's can.
_HEIGHT = "height|h"


def as_segments(
    column: Column, lengths: Column | None, given: Mapping[str, Any], use: Use
) -> Span | None:
    """Segments, from a column that does not run from end to end or is said to hold them."""
    said = given.get("rows") == "segments"
    if counts(column, use) and not covers(column, given, use):
        cause = "it counts the stations. Name a column of positions with `x`."
        raise use.table.page.refuse(column.line, f"{column.title}: {cause}")
    if (
        lengths
        and lengths is not column
        and reads(partial(with_lengths, column, lengths, given), use)
    ):
        return with_lengths(column, lengths, given, use)
    if column is lengths:
        return spans.end_to_end(column, given, use)
    # Positions such as 0, 2, 4 may add up to the length too, so they are tried first.
    placed = reads(partial(_from_one_edge, column, given), use)
    if said and not placed and (span := _without_edges(column, given, use)):
        return span
    if said or is_edge(column, START) or is_edge(column, END):
        return _from_one_edge(column, given, use)
    if not placed and is_called(column, _HEIGHT) and adds_up(column, given, use):
        return spans.end_to_end(column, given, use)
    return None


def _without_edges(column: Column, given: Mapping[str, Any], use: Use) -> Span | None:
    """Segments, from a column of their middles or their lengths."""
    is_position = is_called(column, DISTANCE) and not is_called(column, _HEIGHT)
    ways = [("middles", _from_middles), ("lengths", spans.end_to_end)]
    for meaning, read in ways if is_position else ways[::-1]:
        if reads(partial(read, column, given), use):
            if is_position or meaning == "middles":
                use.warn(
                    column.line,
                    f"{column.title} was read as the segments' {meaning}, since it fits neither "
                    "their starts nor their ends. To be sure, add a column of lengths.",
                )
            return read(column, given, use)
    return None


def _from_middles(column: Column, given: Mapping[str, Any], use: Use) -> Span | None:
    """Each segment starts where the one before it ends, and the first at the root."""
    rows = spans.placed_rows(column, use, least=1)
    x = spans.positions_in(column, rows, given, use)
    edges = np.array([*accumulate(x.numbers, lambda edge, middle: 2 * middle - edge, initial=0.0)])
    if (np.diff(edges) <= 0).any():
        return None
    account = f"segments with their middles at {column.title}"
    return spans.segments(x._replace(numbers=edges[:-1]), edges[1:], rows, column, account, use)


def with_lengths(column: Column, lengths: Column, given: Mapping[str, Any], use: Use) -> Span:
    """The position is at the start, the end or the middle of each segment: wherever they join."""
    rows = spans.placed_rows(lengths, trial(use), least=1)
    use.dropped |= {spans.remark_on(row, "", use) for row in use.table.rows[len(rows) :]}
    x = spans.positions_in(column, rows, given, use)
    sizes = spans.positions_in(lengths, rows, given, use).numbers
    account = f"segments at {column.title}, with lengths from {lengths.title}"
    ways = [x._replace(numbers=x.numbers - share * sizes) for share in (0, 1, 0.5)]
    # Equal segments join wherever the position is. Then the root is at 0, or at the hub.
    hub = use.reading.known.get("rotation", {}).get("hub_radius", 0.0)
    slack = END_SLACK * sizes.sum()
    ways.sort(key=lambda way: min(abs(way.numbers.min() - root) for root in (0, hub)) > slack)
    for starts in ways:
        arguments = (starts, starts.numbers + sizes, rows, column, account)
        if reads(partial(spans.segments, *arguments), use):
            break
    return spans.segments(*arguments, use)


def _from_one_edge(column: Column, given: Mapping[str, Any], use: Use) -> Span:
    """Each row holds as far as the next, or if none is at the root, back to the one before."""
    rows = spans.placed_rows(column, use, least=1)
    x = spans.positions_in(column, rows, given, use)
    places, length = x.numbers, use.reading.known["length"]
    if find_origin(x, column, use):
        before, after = np.append(places[0], places[:-1]), np.append(places[1:], places[-1])
    else:
        before, after = np.append(0, places[:-1]), np.append(places[1:], length)
        if (np.diff(places) <= 0).any() or (not x.unit and places[-1] < 1 < length):
            cause = "list the segments from the root, at lengths; or name their ends with `x_end`."
            raise spans.refuse_row(rows[-1], column, cause, use)
    if is_edge(column, END) or (before[0] == 0 < places[0] and not is_edge(column, START)):
        account = f"segments that end at {column.title}"
        return spans.segments(x._replace(numbers=before), places, rows, column, account, use)
    return spans.segments(x, after, rows, column, f"segments that start at {column.title}", use)
