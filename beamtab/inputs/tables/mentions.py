"""Tells the user of every cell that was not used."""

import itertools
import re

from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.cells import TOP_ROWS, Remark, cell_at, heading_key
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.figures import is_quantity
from beamtab.inputs.tables.labels import hints_at_scale, hints_at_unit
from beamtab.inputs.tables.layout import UNREAD_UNIT
from beamtab.inputs.tables.notes import Clause, speaks_of_units
from beamtab.inputs.tables.use import Use

#: Of each kind, so many are quoted and the rest are counted.
MOST_QUOTED = 5


def mention_the_rest(use: Use) -> None:
    """What may bear on the result is a warning. Anything else is a line of the report."""
    table = use.table
    unused = [c for c in table.columns if c not in use.columns and _holds_anything(c, use)]
    if unused:
        names = [column.heading or f"column {column.index + 1}" for column in unused]
        listed = ", ".join(name if name.isprintable() else quoted(name) for name in names[:20])
        more = f", and {len(names) - 20} more" if len(names) > 20 else ""
        remedy = "".join(
            f" If one is {key}, say so under beam: `columns: {{{key}: HEADING}}`."
            for key in use.lacking
        )
        told = use.reading.warnings if use.chosen else use.reading.passed_over
        told.append(f"columns of {use.file} not used: {listed}{more}.{remedy}")
    remarks = [*(_judged(remark, unused, use) for remark in table.layout.remarks), *use.dropped]
    remarks += [remark for column in unused for remark in _units_in(column, use)]
    remarks.sort(key=lambda remark: (remark.doubt, remark.line))
    for doubt, group in itertools.groupby(remarks, lambda remark: remark.doubt):
        _tell(list(group), doubt, use)
    _warn_of_bare_columns(use)


def _warn_of_bare_columns(use: Use) -> None:
    """Beside a column in mm, one with no unit is unlikely to be in SI."""
    for other, unit in itertools.islice(use.converted.items(), 1):
        for column in (column for column, key in use.bare.items() if key):
            use.warn(
                column.line,
                f"{column.title} has no unit, and was read in the case's units "
                f"({use.reading.known['units']}), though {other.title} is in {unit}. "
                "Put its unit in its heading.",
            )


def _holds_anything(column: Column, use: Use) -> bool:
    return bool(column.heading) or any(cell_at(cells, column.index) for _, cells in use.table.rows)


def _judged(remark: Remark, unused: list[Column], use: Use) -> Remark:
    if remark.doubt:
        return remark
    own = [clause for clause in use.table.clauses if clause.remark == remark]
    if own and all(clause in use.clauses or _is_about(clause, unused) for clause in own):
        return remark
    return remark._replace(doubt=UNREAD_UNIT) if own or speaks_of_units(remark) else remark


def _is_about(clause: Clause, columns: list[Column]) -> bool:
    names = {heading_key(column.label.name) for column in columns} - {""}
    return heading_key(clause.label.name) in names


def _units_in(column: Column, use: Use) -> list[Remark]:
    """A column of remarks may name the unit of another."""
    empty = not any(cell_at(cells, column.index) for _, cells in use.table.rows[:TOP_ROWS])
    if re.search(r"(?i)scale|multipl", column.heading) or (empty and column.label.measures):
        return [Remark(column.line, column.heading, UNREAD_UNIT)]
    for row in use.table.rows[:TOP_ROWS]:
        text = cell_at(row[1], column.index)
        if (
            text
            and not is_quantity(text)
            and (hints_at_scale(text) or (use.bare and hints_at_unit(text)))
        ):
            return [Remark(use.table.line_of(row, column.index), text, UNREAD_UNIT)]
    return []


def _tell(remarks: list[Remark], doubt: str, use: Use) -> None:
    used = {clause.remark for clause in use.clauses}
    for remark in remarks[:MOST_QUOTED]:
        text = repr(" ".join(remark.text.split())[:200])
        if remark.place:
            text += f" {remark.place}"
        if doubt:
            use.warn(remark.line, f"{text} {doubt}.")
        else:
            role = "gives a unit" if remark in used else "was not used"
            use.reading.passed_over.append(f"{use.file}:{remark.line}: {text} {role}.")
    if rest := remarks[MOST_QUOTED:]:
        told = use.reading.warnings if doubt else use.reading.passed_over
        told.append(
            f"{use.file} has {len(rest):,} more such, on lines {rest[0].line} to {rest[-1].line}."
        )
