"""Tables that stand side by side, each with its own column of positions."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np

from beamtab.inputs.tables.cells import cell_at, heading_key
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.placing import find_span, position_candidates
from beamtab.inputs.tables.spans import NO_POSITION, Span, remark_on
from beamtab.inputs.tables.trials import counts, covers, figures_in
from beamtab.inputs.tables.use import Use


def span_of(column: Column, span: Span, given: Mapping[str, Any], use: Use) -> Span:
    """The positions that go with this column, where `span` has the table's first choice."""
    others = _other_positions(span, given, use)
    if not others:
        return span
    starts = sorted([span.column, *others], key=lambda start: start.index)
    own = next((start for start in reversed(starts) if start.index < column.index), None)
    if "x" in given:
        if own and own in others:
            use.warn(
                column.line,
                f"{column.title} was placed by column {span.column.index + 1}, as `x` says, "
                f"though column {own.index + 1} before it has other positions.",
            )
        return span
    if span.segments or own is None or starts[-1] is use.table.columns[-1]:
        numbers = " or ".join(str(start.index + 1) for start in starts)
        raise use.table.page.refuse(
            column.line,
            f"the positions for {column.title} may be in column {numbers}. Give each property its "
            f"own `x` (and `x_end`, for segments), as in `{{file: {use.file}, "
            f"x: {(own or starts[0]).index + 1}, value: {column.index + 1}}}`.",
        )
    if own is not span.column:
        span = find_span({**given, "x": str(own.index + 1)}, use)
    span = span._replace(account=f"{span.account} (column {own.index + 1})")
    # Below the end of a short block, the rows belong to a longer one.
    for row in use.table.rows if use.dropped else []:
        placed = any(cell_at(row[1], start.index) for start in starts)
        if placed and not any(cell_at(row[1], n) for n in _unplaced(row[1], starts)):
            use.dropped.discard(remark_on(row, NO_POSITION, use))
    return span


def _unplaced(cells: list[str], starts: list[Column]) -> list[int]:
    """The columns of those blocks that have no position in this row."""
    edges = [*(start.index for start in starts), len(cells)]
    blocks = (range(*pair) for pair in itertools.pairwise(edges))
    return [n for block in blocks if not cell_at(cells, block.start) for n in block]


def _other_positions(span: Span, given: Mapping[str, Any], use: Use) -> list[Column]:
    """Not those that give the same stations in another unit, or from the other end."""
    name, candidates = heading_key(span.column.label.name), position_candidates(use)
    twins = [c for c in use.table.columns if name and heading_key(c.label.name) == name]
    found = []
    for column in dict.fromkeys([*twins, *([] if span.segments else candidates)]):
        between = use.table.columns[slice(*sorted((column.index, span.column.index)))][1:]
        if all(other in candidates for other in between):
            continue
        if column not in twins and (counts(column, use) or not covers(column, given, use)):
            continue
        falls_short = column.units == span.column.units and not covers(column, given, use)
        if not _same_stations(column, span.column, column not in twins, not falls_short, use):
            found.append(column)
    return found


def _same_stations(one: Column, other: Column, either_way: bool, scaled: bool, use: Use) -> bool:
    first, second = figures_in(one, use), figures_in(other, use)
    if len(first) != len(second) or not (
        scaled and len(first) and np.ptp(first) and np.ptp(second)
    ):
        return np.array_equal(first, second)
    first, second = ((figures - figures.min()) / np.ptp(figures) for figures in (first, second))
    ways = [second, 1 - second] if either_way else [second]
    return any(np.allclose(first, way, rtol=0, atol=1e-3) for way in ways)
