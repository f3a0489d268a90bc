"""A power of ten or a unit that is printed once, and meant for the cells below it too."""

import math
import re
from collections.abc import Sequence

from beamtab.inputs.numbers import plain_number, quoted
from beamtab.inputs.tables.cells import Row, StoredNumber
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.labels import Label
from beamtab.inputs.tables.use import Use
from beamtab.model.arrays import Floats

#: A property may well change by less than this from one row to the next.
_LEAP = 50


def check_ditto(
    column: Column,
    rows: Sequence[Row],
    figures: Floats,
    labels: dict[int, Label],
    numbers: Floats,
    use: Use,
) -> None:
    """`figures` are as printed, less their `labels`, and `numbers` as they were read."""
    for at in sorted({0, *labels}):
        if at + 1 >= len(rows) or at + 1 in labels:
            continue
        text, below = (rows[n][1][column.index] for n in (at, at + 1))
        shown = figures[at] if at in labels else _mantissa(text)
        if not shown or _mantissa(below) or not (numbers[at] and numbers[at + 1]):
            continue
        leap = _apart(numbers[at], numbers[at + 1])
        if leap < math.log(_LEAP) or leap <= _apart(shown, figures[at + 1]):
            continue
        line = use.table.line_of(rows[at + 1], column.index)
        cause = (
            f"{column.title} has {quoted(below)} after {quoted(text)}, whose power of ten or "
            "unit may be meant for it too. Write that in every cell, or in the heading."
        )
        if at in labels and not labels[at].unit:
            raise use.table.page.refuse(line, cause)
        use.warn(line, f"{cause} Each cell was read as it stands.")
        return


def _mantissa(text: str) -> float | None:
    """The 9.0 of 9.0E+06."""
    found = re.fullmatch(r"(.+)[eEdD][-+−]?\d+", text)
    if not found or isinstance(text, StoredNumber):
        return None
    return plain_number(found[1].replace(",", "."))


def _apart(one: float, other: float) -> float:
    return abs(math.log(abs(one)) - math.log(abs(other)))
