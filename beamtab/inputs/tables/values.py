"""A column's numbers, in the case's units."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from beamtab.inputs import quantities as q
from beamtab.inputs.numbers import quoted
from beamtab.inputs.positions import position_factor
from beamtab.inputs.tables.cells import Row
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.ditto import check_ditto
from beamtab.inputs.tables.factors import Measure, stated_measure
from beamtab.inputs.tables.labels import Label
from beamtab.inputs.tables.unread import warn_of_unread_words
from beamtab.inputs.tables.use import Use
from beamtab.model import units as u
from beamtab.model.arrays import Floats

#: From a wire to a bridge, in SI. These tell EI × 10⁻⁶ = 9 from EI = 9 × 10⁻⁶.
_LIKELY = {
    u.RIGIDITY: (1e-3, 1e15),
    u.STRESS: (1e3, 2e12),
    u.FOUNDATION: (1e3, 2e12),
    u.SECOND_MOMENT: (1e-14, 1e4),
    u.LINE_MASS: (1e-4, 1e6),
    u.LINE_FORCE: (1e-3, 1e7),
}


class Wanted(NamedTuple):
    """What a column is read as."""

    dimension: u.Unit
    #: The property's name, such as EI. A position has none.
    name: str = ""
    #: The unit that the case gives for it.
    unit: str | None = None


class Values(NamedTuple):
    numbers: Floats
    #: As the table or the case gave it; empty for the case's own.
    unit: str
    #: What the table's figures were multiplied by.
    factor: float
    #: Whether the unit may not be meant for this column.
    guessed: bool = False
    #: Whether nothing gave it a unit.
    bare: bool = False


def column_values(column: Column, rows: Sequence[Row], wanted: Wanted, use: Use) -> Values:
    figures, labels = use.table.numbers(column, rows)
    use.columns.update([column, *column.unit_columns])
    _warn_of_zero_formulas(column, use)
    for beside in column.unit_columns:
        if beside.heading.lower().startswith("exp"):
            use.warn(beside.line, f"{beside.title} was read as powers of ten for {column.title}.")
    if column.index in use.table.page.hidden_columns and use.chosen and not use.table.layout.across:
        use.warn(
            column.line,
            f"{column.title} is hidden, but was read. To read another, name it in `columns`.",
        )
    try:
        measure = _measure(column, wanted, use)
        if _shown_as_percent(column, use):
            measure = Measure() if measure.unit == "%" else measure
        factor = _factor(measure, wanted, use)
        if labels:
            values = _cell_by_cell(figures, labels, measure, wanted, use)
        else:
            values = Values(
                figures * factor, str(measure), factor, measure.guessed, not measure.unit
            )
        if labels and column.unit_columns and measure.scale != 1:
            raise q.UnitError(f"it is scaled by {measure.scale:g}, and its rows have units too.")
        if measure.times and not labels:
            _check_sense_of_scale(column, values.numbers, measure, wanted, use)
    except q.UnitError as error:
        cause = f"{column.title}: {error.cause} To override it, {_remedy(column, wanted, use)}."
        raise use.table.page.refuse(column.line, cause) from None
    if wanted.name:
        check_ditto(column, rows, figures, labels, values.numbers, use)
        _warn_of_placeholders(column, rows, figures, use)
    if not wanted.unit:
        _warn_of_doubtful_head(column, measure, wanted, use)
    if values.bare:
        use.bare[column] = wanted.name
    for unit in dict.fromkeys([measure.unit, *(label.unit for label in labels.values())]):
        if unit not in ("", "%") and not math.isclose(_factor(Measure(unit), wanted, use), 1):
            use.converted[column] = unit
    use.reading.warn_of_slips(f"{use.table.name}:{column.line}: {column.title}")
    return values


def _remedy(column: Column, wanted: Wanted, use: Use, unit: str = "UNIT") -> str:
    """`beam: {file}` takes no `unit`, so the form that does is spelled out."""
    if not wanted.name:
        return "give an `x_unit`"
    keys = f"file: {use.file}, value: {column.index + 1}, unit: {unit}"
    return f"give the column a `unit`, as in `{wanted.name}: {{{keys}}}`"


def _warn_of_doubtful_head(column: Column, measure: Measure, wanted: Wanted, use: Use) -> None:
    warn_of_unread_words(column, measure.unit, wanted.name, use)
    subscript = column.label.may_be_subscript and column.label.unit == measure.unit
    if subscript and wanted.name and _factor(measure, wanted, use) != measure.scale:
        use.warn(
            column.line,
            f"{column.title} was read in {measure.unit}. "
            f"If that is no unit, {_remedy(column, wanted, use)}.",
        )


def _measure(column: Column, wanted: Wanted, use: Use) -> Measure:
    """The case's word goes before the table's."""
    if not wanted.unit:
        return stated_measure(column, wanted.dimension, use, wanted.name)
    typed = Measure(wanted.unit)
    size = _factor(typed, wanted, use)
    try:
        stated = stated_measure(column, wanted.dimension, use, wanted.name)
        stated_size = _factor(stated, wanted, use)
    except q.UnitError:
        said = column.units or [column.label.aside or column.heading]
        stated, stated_size = Measure(said[0]), math.nan
    unscaled = math.isclose(size * stated.scale, stated_size) and not wanted.unit[0].isdigit()
    if stated.scale != 1 and unscaled:
        return stated._replace(unit=wanted.unit)
    if str(stated) and not math.isclose(size, stated_size):
        use.warn(
            column.line,
            f"{column.title} was read in {wanted.unit}, as the case says, "
            f"though the table has {stated}.",
        )
    return typed


def _factor(measure: Measure | Label, wanted: Wanted, use: Use) -> float:
    if not measure.unit:
        return measure.scale
    if measure.unit == "%" and wanted.dimension is u.LENGTH and not wanted.name:
        return measure.scale * position_factor("%", use.reading)
    return measure.scale * use.reading.converter.factor(measure.unit, wanted.dimension)


def _cell_by_cell(
    figures: Floats, labels: dict[int, Label], measure: Measure, wanted: Wanted, use: Use
) -> Values:
    """A cell's own unit goes before its column's."""
    units = list(dict.fromkeys(label.unit for label in labels.values() if label.unit))
    factors = np.full(len(figures), _factor(measure, wanted, use))
    for at, value in enumerate(figures):
        label = labels.get(at, Label())
        if label.unit:
            factors[at] = _factor(label, wanted, use)
        elif units and value and not measure.unit:
            raise q.UnitError(f"some cells are in {units[0]}, but {value:g} has no unit. Add it.")
        else:
            factors[at] *= label.scale
    unit, bare = ", ".join(units) or str(measure), not (units or measure.unit)
    return Values(figures * factors, unit, float(factors[-1]), bare=bare)


def _shown_as_percent(column: Column, use: Use) -> bool:
    """A workbook stores 50% as 0.5. A sign in quotes is only shown."""
    styles = (cell.style.replace("\\%", "") for _, cell in use.table.stored_kinds(column))
    return any("%" in "".join(style.split('"')[::2]) for style in styles)


def _warn_of_placeholders(column: Column, rows: Sequence[Row], figures: Floats, use: Use) -> None:
    """Loggers and old programs write 9999 for a value that is missing."""
    nines = np.isin(np.abs(figures), [10.0**n - 1 for n in range(3, 10)])
    if nines.any() and not nines.all():
        at = int(np.argmax(nines))
        if abs(figures[at]) > 10 * np.abs(figures[~nines]).max():
            use.warn(
                use.table.line_of(rows[at], column.index),
                f"{column.title} has {figures[at]:.0f}, which was read as it stands. "
                "If it marks a missing value, fill that in, or remove the row.",
            )


def _warn_of_zero_formulas(column: Column, use: Use) -> None:
    for line, cell in use.table.stored_kinds(column):
        if cell.suspect:
            use.warn(
                line,
                f"cell {cell.suspect} is 0, like every formula on the sheet. If they were never "
                "worked out, open the workbook, recalculate it, and save it.",
            )


def _check_sense_of_scale(
    column: Column, numbers: Floats, measure: Measure, wanted: Wanted, use: Use
) -> None:
    """Older tables head a column EI × 10⁻⁶ when its figures are millions."""
    if not wanted.name:
        return  # Positions must cover the beam, which shows the sense.
    if measure.scale > 1 and wanted.dimension in (u.RIGIDITY, u.STRESS, u.FOUNDATION):
        return  # These are large, and are scaled to shorten them.
    low, high = _LIKELY.get(wanted.dimension, (0, math.inf))
    size = np.abs(numbers).max() / use.reading.converter.from_si(wanted.dimension)
    as_read, reverse = (low <= value <= high for value in (size, size / measure.scale**2))
    same, other = (
        quoted(str(Measure(measure.unit or q.example(wanted.dimension), s)))
        for s in (measure.scale, 1 / measure.scale)
    )
    if reverse and not as_read:
        raise q.UnitError(f"its figures may be in {same} or, more likely, in {other}.")
    if reverse or not as_read:
        use.warn(
            column.line,
            f"the figures of {column.title} were multiplied by {measure.scale:g}. "
            f"If they are to be divided by it, {_remedy(column, wanted, use, other)}.",
        )
