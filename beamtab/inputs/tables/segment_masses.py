"""A segment's mass or weight, which may be for its whole length or for a unit of it."""

import math
import re

import numpy as np

from beamtab.inputs import quantities as q
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.headings import words
from beamtab.inputs.tables.row_kinds import is_total, numbers_in
from beamtab.inputs.tables.spans import Span
from beamtab.inputs.tables.use import Use
from beamtab.inputs.tables.values import Values, Wanted, column_values
from beamtab.model import units as u
from beamtab.model.arrays import Floats

_WHOLE = {"mass": u.MASS, "weight": u.FORCE}
_PER_LENGTH = r"/|\bper\b|dens?\b|density|distrib|line|running|unit|^(?:m'?|mu|[μµwq]|(?:rho|ρ).*)$"
_OF_SEGMENT = r"\b(?:segment|seg|element|elem|can|bay|part|course|piece|total|lumped)\b"
#: A total is often rounded.
_TOTAL_SLACK = 5e-3


def per_length(column: Column, span: Span, wanted: Wanted, use: Use) -> Values:
    """A column's values. A segment's whole mass or weight is spread along it."""
    whole = _WHOLE.get(wanted.name)
    if not (span.segments and whole):
        return column_values(column, span.rows, wanted, use)
    units = [wanted.unit] if wanted.unit else column.units
    is_whole = any(q.fits(unit, whole) for unit in units)
    read_as = wanted._replace(dimension=whole) if is_whole else wanted
    values = column_values(column, span.rows, read_as, use)
    lengths = np.abs(np.diff(span.x)[::2])
    if values.bare:
        is_whole = _seems_whole(column, values.numbers / values.factor, lengths, wanted, use)
    if not is_whole:
        return values
    unit = f"{values.unit or 'the units of the case'} for each segment"
    return values._replace(numbers=values.numbers / lengths, unit=unit)


def _seems_whole(
    column: Column, figures: Floats, lengths: Floats, wanted: Wanted, use: Use
) -> bool:
    """With no unit to tell, the heading or a total may. The user hears of any guess."""
    name = words(f"{column.label.name} {column.label.aside}")
    total = _total_of(column, use)
    if re.search(_PER_LENGTH, name) or math.isclose(total, figures @ lengths, rel_tol=_TOTAL_SLACK):
        return False
    summed = math.isclose(total, figures.sum(), rel_tol=_TOTAL_SLACK)
    is_whole = summed or bool(re.search(_OF_SEGMENT, name))
    reading = f"each segment's whole {wanted.name}" if is_whole else f"{wanted.name} per length"
    use.warn(
        column.line,
        f"{column.title} has no unit, and was read as {reading}. Put one in its heading: "
        f"like {q.example(_WHOLE[wanted.name])} for a whole segment, "
        f"or {q.example(wanted.dimension)}.",
    )
    return is_whole


def _total_of(column: Column, use: Use) -> float:
    """NaN if it has none. A row that sums more than the length and the mass sums blindly."""
    for row in use.table.page.rows[:-6:-1]:
        if is_total(row[1]) and numbers_in(row[1]) <= 2:
            found = use.table.numbers_if_any(column, [row])
            return math.nan if found is None else float(found[0])
    return math.nan
