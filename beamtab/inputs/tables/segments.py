"""Tables whose rows are lengths of the beam, and not places on it."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from beamtab.inputs.positions import END_SLACK
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.headings import ENDS, SEGMENT_PLACE, WEAK_ENDS, words
from beamtab.model.arrays import Floats, Ints
from beamtab.model.errors import InputError


def is_count(values: Floats) -> bool:
    """Such as 1, 2, 3."""
    steps = np.diff(values)
    return bool((values % 1 == 0).all() and ((steps == 1).all() or (steps == -1).all()))


def without_word(column: Column, pattern: str) -> str | None:
    """The column's name less a word such as `top`; None if it has no such word."""
    _, own, others = column.spellings
    for name in map(words, [own[1], *others]):
        for form in (rf"(.*?) ?(?:{pattern})", rf"(?:{pattern}) ?(.*)"):
            if found := re.fullmatch(form, name):
                return found[1].removesuffix(" at")
    return None


def _pairs(
    columns: Sequence[Column], ends: Sequence[tuple[str, str]]
) -> Iterator[tuple[str, tuple[Column, Column]]]:
    """Columns whose names differ only in the word for an end, and what they share."""
    for start, end in ends:
        starts = {name: c for c in columns if (name := without_word(c, start)) is not None}
        for column in columns:
            name = without_word(column, end)
            if name is not None and name in starts and starts[name] is not column:
                yield name, (starts[name], column)


def tapers(columns: Sequence[Column]) -> list[tuple[str, tuple[Column, Column]]]:
    """Such as `D bottom` and `D top`."""
    return list(_pairs(columns, ENDS))


def end_pairs(columns: Sequence[Column], weak: bool) -> list[tuple[Column, Column]]:
    """Such as `from` and `to`, `z bottom` and `z top`, or `x` and `x end`."""
    found = _pairs(columns, WEAK_ENDS if weak else ENDS)
    pairs = [pair for name, pair in found if re.fullmatch(SEGMENT_PLACE, name)]
    if weak:
        return pairs
    plain = {words(column.label.name): column for column in columns if column.label.name}
    for column in columns:
        name = without_word(column, "end|to")
        if name in plain and re.fullmatch(SEGMENT_PLACE, name or ""):
            pairs.append((plain[name or ""], column))
    return pairs


def joined_edges(starts: Floats, ends: Floats) -> tuple[Ints, Floats]:
    """The rows that have a length, root first, and the places where their segments meet.

    The key of a refusal is the row at fault.
    """
    low, high = np.minimum(starts, ends), np.maximum(starts, ends)
    order = np.argsort(low, kind="stable")
    order = order[high[order] > low[order]]
    if not len(order):
        raise InputError("no segment has a length. Check where they start and end.", 0)
    gaps = low[order[1:]] - high[order[:-1]]
    if len(faults := np.flatnonzero(np.abs(gaps) > END_SLACK * (high.max() - low.min()))):
        before, after = order[faults[0]], order[faults[0] + 1]
        raise InputError(
            f"a segment ends at {high[before]:g}, but the next starts at {low[after]:g}. "
            "Make them meet.",
            int(after),
        )
    return order, np.append(low[order], high[order[-1]])
