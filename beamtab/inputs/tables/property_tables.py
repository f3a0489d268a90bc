"""Profiles and histories from the columns of a table file."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from beamtab.inputs.reading import Reading
from beamtab.inputs.tables.blocks import span_of
from beamtab.inputs.tables.columns import Column, Table
from beamtab.inputs.tables.factors import Measure
from beamtab.inputs.tables.headings import ENDS, POSITIONS, header_test, words
from beamtab.inputs.tables.layout import HIDDEN, lay_out
from beamtab.inputs.tables.names import Choice, Chooser
from beamtab.inputs.tables.pages import page_of
from beamtab.inputs.tables.placing import find_span
from beamtab.inputs.tables.segment_masses import per_length
from beamtab.inputs.tables.segments import tapers, without_word
from beamtab.inputs.tables.spans import Span, placed_rows
from beamtab.inputs.tables.systems import admit_own_system
from beamtab.inputs.tables.use import Use
from beamtab.inputs.tables.values import Values, Wanted, column_values
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.errors import ColumnRead, InputError, Key, dotted
from beamtab.model.profile import Profile


@contextmanager
def _opened(
    given: Mapping[str, Any], named: list[str], usual: Collection[str], reading: Reading
) -> Iterator[Use]:
    """`named` are the columns that the case names, and `usual` those that it may have."""
    path = reading.path_to(given["file"])
    named = [*named, *(given[key] for key in ("x", "x_end") if key in given)]
    usual = [*usual, *([] if "x" in given or "t" in given else POSITIONS)]
    options = given.get("sheet"), given.get("decimal"), given.get("hidden_rows") == "use"
    tables: dict[Any, Table] = reading.files.setdefault(path, {})
    # Each file is parsed once, unless other names may find another sheet or header in it.
    alike = (table for key, table in tables.items() if key[0] == options)
    table = next((t for t in alike if named and all(map(t.matches, named))), None)
    if table is None and (table := tables.get(key := (options, *named, *usual))) is None:
        is_header = header_test([*named, *usual], bool(usual))
        page = page_of(reading.bytes_of(path), str(path), is_header, options[0])
        layout = lay_out(page, is_header, options[2])
        fresh = Table(layout, options[1])
        same = (t for k, t in tables.items() if k[0] == options and t.layout == layout)
        table = tables[key] = next(same, fresh)
    use = reading.uses.setdefault(table, Use(table, reading, given["file"]))
    admit_own_system(use)
    try:
        yield use
    except InputError as error:
        if hidden := [remark.line for remark in table.layout.remarks if remark.doubt == HIDDEN]:
            error.cause += f" Row {hidden[0]} {HIDDEN}."
        raise


def _choice(name: str, span: Span, use: Use) -> Choice:
    """For segments, `D` also names the pair `D bottom` and `D top`."""
    pairs = dict(tapers(use.table.columns)) if span.segments else {}
    if words(name) in pairs and len(use.table.matches(name)) != 1:
        return pairs[words(name)]
    column = use.table.column(name)
    for shared, pair in pairs.items():
        if column in pair:
            use.warn(
                column.line,
                f"{column.title} was taken as constant over each segment. For a taper from "
                f"{pair[0].title} to {pair[1].title}, name them together as {shared!r}.",
            )
    return (column,)


def _profile(choice: Choice, span: Span, wanted: Wanted, key: Key, use: Use) -> Profile:
    ends = [per_length(column, span, wanted, use) for column in choice]
    for column, values in zip(choice, ends, strict=True):
        _record(key, column, values, span.account, use)
    if span.turned and _names_the_beams_end(choice[0], span):
        ends = ends if span.backward else ends[::-1]
    return span.profile(ends[0].numbers, ends[-1].numbers, use)


def _names_the_beams_end(column: Column, span: Span) -> bool:
    """`D bottom` is nearer the root however the rows run, unless it goes with a `z bottom`."""
    low = "|".join(start for start, _ in ENDS[2:4])
    return without_word(column, low) is not None and without_word(span.column, low) is None


def _record(key: Key, column: Column, values: Values, positions: str, use: Use) -> None:
    use.reading.columns.append(
        ColumnRead(
            key=dotted(key),
            file=use.file,
            sheet=use.table.page.sheet,
            column=column.heading or str(column.index + 1),
            unit=values.unit or None,
            factor=values.factor,
            positions=positions,
        )
    )


def column_profile(
    given: Mapping[str, Any], dimension: u.Unit, key: Key, reading: Reading
) -> Profile:
    """`{file, x, value}`."""
    names = given.get("x", ""), given.get("value")
    if "per_interval" in given or not all(isinstance(name, str) for name in names):
        raise InputError("with file, give x and value as the names of two of its columns.")
    with _opened(given, [given["value"]], [], reading) as use:
        span = find_span(given, use)
        wanted = Wanted(dimension, str(key[-1]), given.get("unit"))
        choice = _choice(given["value"], span, use)
        return _profile(choice, span_of(choice[0], span, given, use), wanted, key, use)


def all_columns(
    given: Mapping[str, Any],
    properties: Mapping[str, u.Unit],
    typed: Collection[str],
    reading: Reading,
) -> dict[str, Profile]:
    """The short form: the `columns` that are named, and any other headed like a property."""
    named: dict[str, str] = given.get("columns", {})
    keys = [name for name in properties if name not in typed]
    with _opened(given, list(named.values()), keys, reading) as use:
        use.chosen = True
        span = find_span(given, use)
        choices = {name: _choice(heading, span, use) for name, heading in named.items()}
        use.columns.update(column for choice in choices.values() for column in choice)
        choices |= Chooser(use, span.rows, properties, span.segments).choose({*typed, *named})
        if not choices:
            headings = ", ".join(column.heading for column in use.table.columns[:20])
            raise InputError(
                f"{use.table.name} has no column headed like a beam key, among: {headings}. "
                "Name them under beam, as in `columns: {EI: 2, mass: 3}`."
            )
        spans = {name: span_of(choice[0], span, given, use) for name, choice in choices.items()}
        return {
            name: _profile(choice, spans[name], Wanted(properties[name], name), ("beam", name), use)
            for name, choice in choices.items()
        }


def time_columns(given: Mapping[str, Any], key: Key, reading: Reading) -> tuple[Floats, Floats]:
    """A history's `{file, t, value}`. The values only multiply the load, so their unit is its."""
    names = [given.get(name, name) for name in ("t", "value")]
    if "pulse" in given or not all(isinstance(name, str) for name in names):
        raise InputError("with file, give t and value as the names of two of its columns.")
    with _opened({**given, "t": names[0]}, names, [], reading) as use:
        times, column = map(use.table.column, names)
        rows = placed_rows(times, use)
        t = column_values(times, rows, Wanted(u.TIME, "t"), use)
        figures, labels = use.table.numbers(column, rows)
        use.columns.add(column)
        said = [*(statement.label for statement in column.statements), *labels.values()]
        measures = (str(Measure(label.unit or label.aside, label.scale)) for label in said)
        if unit := next(filter(None, measures), None):
            reading.warnings.append(
                f"the history in {use.table.name} multiplies the load; {unit} is not converted."
            )
        account = f"times from {times.title}" + (f", in {t.unit}" if t.unit else "")
        _record(key, column, Values(figures, "", 1.0), account, use)
        return t.numbers, figures
