"""Which columns place the rows along the beam, and whether they are stations or segments."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from beamtab.inputs.tables import spans
from beamtab.inputs.tables.cells import heading_key
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.direction import from_the_root
from beamtab.inputs.tables.headings import (
    DISTANCE,
    LENGTHS,
    OWN_POSITION,
    POSITIONS,
)
from beamtab.inputs.tables.segment_spans import as_segments, with_lengths
from beamtab.inputs.tables.segments import end_pairs
from beamtab.inputs.tables.spans import Span
from beamtab.inputs.tables.trials import (
    END,
    START,
    adds_up,
    counts,
    covers,
    figures_in,
    is_called,
    is_edge,
    reads,
)
from beamtab.inputs.tables.use import Use
from beamtab.model.errors import InputError


def find_span(given: Mapping[str, Any], use: Use) -> Span:
    """`given` may have x, x_end, x_unit, rows and first_row."""
    return from_the_root(_as_tabled(given, use), given, use)


def _as_tabled(given: Mapping[str, Any], use: Use) -> Span:
    table, kind = use.table, given.get("rows")
    named = table.column(given["x"]) if "x" in given else None
    if "x_end" in given:
        if not named or kind == "stations":
            raise InputError("x_end is where each segment ends. Name x too, where it starts.")
        return spans.between_columns(named, table.column(given["x_end"]), given, use)
    if kind != "stations" and (pair := _end_pair(named, given, use)):
        return spans.between_columns(*pair, given, use)
    lengths = next((c for c in table.columns if is_called(c, LENGTHS)), None)
    column = named or _position_column(lengths, given, use)
    if kind == "stations":
        return spans.stations(column, given, use)
    if kind is None and covers(column, given, use):
        _warn_of_other_readings(column, lengths, given, use)
        return spans.stations(column, given, use)
    return as_segments(column, lengths, given, use) or spans.stations(column, given, use)


def _end_pair(
    named: Column | None, given: Mapping[str, Any], use: Use
) -> tuple[Column, Column] | None:
    columns = use.table.columns
    sure, weak = (
        [pair for pair in end_pairs(columns, weak) if named is None or named in pair]
        for weak in (False, True)
    )
    if weak and not named:
        rivals = [c for c in position_candidates(use) if c not in weak[0] and not counts(c, use)]
        weak = [] if any(covers(column, given, use) for column in rivals) else weak
    for pair in (*sure, *weak):
        if reads(partial(spans.between_columns, *pair, given), use):
            return pair
    # Its fault is worth telling, unless the table can be read without it.
    others = (
        [named] if named else [c for c in position_candidates(use) if not sure or c not in sure[0]]
    )
    if sure and (named in sure[0] or not any(covers(c, given, use) for c in others)):
        return sure[0]
    return None


def position_candidates(use: Use) -> list[Column]:
    """The columns that are named like a position, best first."""
    columns = use.table.columns
    known = [
        column
        for name in POSITIONS
        for column in columns
        if heading_key(column.label.name) == heading_key(name)
    ]
    usual = [column for column in columns if is_called(column, DISTANCE)]
    edges = [c for c in columns if is_edge(c, START) or is_edge(c, END)]
    own = [column for column in columns if is_called(column, OWN_POSITION)]
    return list(dict.fromkeys([*known, *usual, *edges, *own]))


def _position_column(lengths: Column | None, given: Mapping[str, Any], use: Use) -> Column:
    candidates = position_candidates(use)
    counters = [column for column in candidates if counts(column, use)]
    distances = [column for column in candidates if column not in counters]
    for column in distances:
        if covers(column, given, use):
            return column
    if counters:
        # A distance beside it is the position, even one that will be refused.
        beside = [c for c in distances if 0 in figures_in(c, use)[:1] or c.label.name == "x"]
        if beside:
            return beside[0]
        if lengths and (adds_up(lengths, given, use) or covers(lengths, given, use)):
            return lengths
        if covers(counters[0], given, use):
            return counters[0]
    for column in distances:
        if reads(partial(as_segments, column, lengths, given), use):
            return column
    numeric = [column for column in distances if len(figures_in(column, use))]
    if found := lengths or next(iter([*numeric, *counters, *distances]), None):
        return found
    raise InputError(
        f"{use.table.name} needs a column of positions, headed {', '.join(POSITIONS)} or the "
        "like. Name it with `x`."
    )


def _warn_of_other_readings(
    column: Column, lengths: Column | None, given: Mapping[str, Any], use: Use
) -> None:
    others = [other for other in use.table.columns if other is not column]
    if counts(column, use):
        figures = figures_in(column, use)
        for other in others:
            places = figures_in(other, use)
            if len(places) != len(figures) or not covers(other, given, use) or places.min():
                continue
            if np.allclose(places / places.max(), figures / figures.max()):
                continue
            text = f"{column.title} may only count the rows, beside {other.title}."
            if "x" not in given:
                raise use.table.page.refuse(column.line, f"{text} Name the positions with `x`.")
            use.warn(column.line, f"{text} It was read as the position, as `x` says.")
    beside = (
        lengths
        and lengths is not column
        and reads(partial(with_lengths, column, lengths, given), use)
    )
    if beside or is_edge(column, START) or is_edge(column, END):
        use.warn(
            column.line,
            "the rows were read as stations, with straight lines between them. "
            "Add `rows: segments` if each is constant over a length, or else `rows: stations`.",
        )
