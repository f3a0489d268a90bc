"""Profiles from the columns of a table file."""

from collections.abc import Collection, Mapping
from typing import Any

from beamtab.inputs.numbers import quoted
from beamtab.inputs.positions import along_span, position_factor
from beamtab.inputs.quantities import TIME, Dimension
from beamtab.inputs.reading import Reading
from beamtab.inputs.tables.columns import NumberTable, split_heading
from beamtab.inputs.words import suggestion
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.profile import Profile

#: Headings that are taken for the position when `x` names none, best first.
POSITIONS = ("x", "span", "position", "fraction", "x/L", "s", "r", "z", "height", "station")


def _opened(given: Mapping[str, Any], names: Collection[str], reading: Reading) -> NumberTable:
    path = reading.path_to(given["file"])
    options = given.get("sheet"), given.get("decimal")
    known = reading.files.setdefault(path, {})
    table: NumberTable | None = known.get(options)
    if table is None or any(table.find(name) is None for name in names):
        table = known[options] = NumberTable.open(path, names, *options)
    return table


def _index(table: NumberTable, name: str) -> int:
    """A column by its heading, or by its number from 1."""
    if (index := table.find(name)) is not None:
        return index
    if name.isascii() and name.isdigit() and int(name[:6]) > 0:
        return int(name[:6]) - 1
    rows = [cells for _, cells in table.sheet.rows[:20]]
    headings = [
        split_heading(cell)[0] for cells in rows for cell in cells[:30] if cell[:1].isalpha()
    ]
    hint = suggestion(name, list(dict.fromkeys(headings))[:30]) if headings else "Give its number."
    raise InputError(f"{table.sheet.name} has no column {quoted(name)}. {hint}")


def converted_column(
    table: NumberTable,
    index: int,
    values: Floats,
    dimension: Dimension,
    typed: str | None,
    reading: Reading,
) -> Floats:
    unit = typed or table.unit(index)
    if typed and table.unit(index) not in (None, typed):
        reading.warnings.append(
            f"{table.column_name(index)} was read in {typed}, as the case says, "
            f"though {table.sheet.name} has {table.unit(index)}."
        )
    try:
        return values * (reading.converter.factor(unit, dimension) if unit else 1.0)
    except InputError as error:
        cause = f"{table.column_name(index)}: {error.cause} A `unit` in the case overrides it."
        raise table.sheet.refuse(table.line, cause) from None


def _profiles(
    table: NumberTable,
    position: int,
    wanted: Mapping[int, Dimension],
    given: Mapping[str, Any],
    reading: Reading,
) -> list[Profile]:
    x, *columns = table.columns([position, *wanted])
    unit = given.get("x_unit") or table.unit(position)
    x = x * position_factor(unit, reading)
    values = [
        converted_column(table, index, column, dimension, given.get("unit"), reading)
        for (index, dimension), column in zip(wanted.items(), columns, strict=True)
    ]
    try:
        return [along_span(x, column, reading.known["length"], unit is None) for column in values]
    except InputError as error:
        line = table.rows[int(error.key[0]) if error.key else -1][0]
        raise table.sheet.refuse(line, f"{table.column_name(position)}: {error.cause}") from None


def column_profile(given: Mapping[str, Any], dimension: Dimension, reading: Reading) -> Profile:
    """`{file, x, value}`."""
    if "per_interval" in given or not all(isinstance(given.get(k), str) for k in ("x", "value")):
        raise InputError("with file, give x and value as the names of two of its columns.")
    table = _opened(given, [given["x"], given["value"]], reading)
    # With no header, both are unknown: name the one that no heading is like.
    names = sorted(("x", "value"), key=lambda key: table.mentions(given[key]))
    indexes = {key: _index(table, given[key]) for key in names}
    return _profiles(table, indexes["x"], {indexes["value"]: dimension}, given, reading)[0]


def all_columns(
    given: Mapping[str, Any], wanted: Mapping[str, Dimension], reading: Reading
) -> dict[str, Profile]:
    """The short form: every column that is headed like a beam key."""
    positions = [given["x"]] if "x" in given else POSITIONS
    table = _opened(given, [*positions, *wanted], reading)
    position = next((i for name in positions if (i := table.find(name)) is not None), None)
    found = {name: index for name in wanted if (index := table.find(name)) is not None}
    if position is None or not found:
        raise InputError(
            f"{table.sheet.name} needs a column of positions ({', '.join(positions)}) and columns "
            f"headed like beam keys ({', '.join(wanted)}). Rename them, or use {{file, x, value}}."
        )
    unused = [
        h for i, h in enumerate(table.headings) if h and i != position and i not in found.values()
    ]
    if unused:
        reading.warnings.append(
            f"columns of {table.sheet.name} not used: {', '.join(unused[:20])}."
        )
    dimensions = {index: wanted[name] for name, index in found.items()}
    return dict(zip(found, _profiles(table, position, dimensions, given, reading), strict=True))


def time_columns(given: Mapping[str, Any], reading: Reading) -> tuple[Floats, Floats]:
    """A history's `{file, t, value}`. The values only multiply the load, so their unit is its."""
    names = [given.get(key, key) for key in ("t", "value")]
    if "pulse" in given or not all(isinstance(name, str) for name in names):
        raise InputError("with file, give t and value as the names of two of its columns.")
    table = _opened(given, names, reading)
    indexes = [_index(table, name) for name in names]
    t, values = table.columns(indexes)
    if unit := table.unit(indexes[1]):
        reading.warnings.append(
            f"the history in {table.sheet.name} multiplies the load; {unit} is not converted."
        )
    return converted_column(table, indexes[0], t, TIME, None, reading), values
