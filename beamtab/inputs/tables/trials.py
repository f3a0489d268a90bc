"""What a column may be, going by its name and by trying it as the positions."""

import copy
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from beamtab.inputs.tables import spans
from beamtab.inputs.tables.cells import cell_at
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.headings import (
    COUNTER,
    ENDS,
    LENGTHS,
    SEGMENT_PLACE,
    words,
)
from beamtab.inputs.tables.segments import is_count, without_word
from beamtab.inputs.tables.spans import Span
from beamtab.inputs.tables.use import Use
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

START, END = ("|".join(ends) for ends in zip(*ENDS, strict=True))


def is_called(column: Column, pattern: str) -> bool:
    _, own, others = column.spellings
    return any(name and re.fullmatch(pattern, words(name)) for name in (own[0], *others))


def is_edge(column: Column, pattern: str) -> bool:
    name = without_word(column, pattern)
    return name is not None and bool(re.fullmatch(SEGMENT_PLACE, name))


def trial(use: Use) -> Use:
    """For a reading that may be given up, and must then leave no trace."""
    reading = use.reading
    scratch = replace(reading, warnings=[], converter=copy.copy(reading.converter))
    scratch.known = reading.known | {"rotation": dict(reading.known.get("rotation", {}))}
    return Use(use.table, scratch, use.file)


def reads(read: Callable[[Use], Span | None], use: Use) -> bool:
    """Whether this way of reading the positions gives a whole beam."""
    scratch = trial(use)
    try:
        if span := read(scratch):
            ones = np.ones(len(span.rows))
            span.profile(ones, ones, scratch)
    except InputError:
        return False
    return span is not None


def adds_up(column: Column, given: Mapping[str, Any], use: Use) -> bool:
    """Whether it holds lengths that make up the beam."""
    return reads(partial(spans.end_to_end, column, given), use)


def covers(column: Column, given: Mapping[str, Any], use: Use) -> bool:
    if not reads(partial(spans.stations, column, given), use):
        return False
    # Neither stations 1 to 11 nor lengths 40 and 30 are positions along a beam of length 10.
    if counts(column, use) or is_called(column, LENGTHS):
        return 0 in figures_in(column, use)
    return True


def figures_in(column: Column, use: Use) -> Floats:
    """Those of the rows that have any; none if one is not a number."""
    rows = [row for row in use.table.rows if re.search(r"\d", cell_at(row[1], column.index))]
    values = use.table.numbers_if_any(column, rows)
    return np.empty(0) if values is None else values


def counts(column: Column, use: Use) -> bool:
    """Whether it may only number the stations."""
    if column.units or not is_called(column, COUNTER):
        return False
    figures = figures_in(column, use)
    return len(figures) > 0 and is_count(figures)
