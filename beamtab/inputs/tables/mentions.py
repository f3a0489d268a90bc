"""Tells the user of every cell that was not used."""

import itertools
import re
from pathlib import PurePath

from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.cells import Remark, cell_at, heading_key
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.figures import is_quantity
from beamtab.inputs.tables.hints import LONGEST, hints_at_scale, names_a_unit, speaks_of_units
from beamtab.inputs.tables.layout import UNREAD_UNIT
from beamtab.inputs.tables.notes import Clause
from beamtab.inputs.tables.use import Use

#: Of each kind, so many are quoted and the rest are counted; and of those that may give a unit.
MOST_QUOTED, MOST_UNITS_QUOTED = 5, 50
#: Of the different remarks in one column.
MOST_SEARCHED = 2000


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
    remarks = [_judged(remark, unused, use) for remark in table.layout.remarks]
    remarks += [_judged_row(remark) for remark in use.dropped]
    remarks += [remark for column in unused for remark in _units_in(column, use)]
    remarks += _in_file_name(use)
    remarks.sort(key=lambda remark: (remark.doubt, remark.line))
    for doubt, group in itertools.groupby(remarks, lambda remark: remark.doubt):
        _tell(list(group), doubt, use)
    _warn_of_bare_columns(use)


def _in_file_name(use: Use) -> list[Remark]:
    """It matters only where a property has no unit of its own."""
    name = PurePath(use.file.replace("\\", "/")).stem
    suspect = any(use.bare.values()) and names_a_unit(name)
    return [Remark(1, name, UNREAD_UNIT, "as the file's name")] if suspect else []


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
    suspect = own or speaks_of_units(remark.text, any(use.bare.values()))
    return remark._replace(doubt=UNREAD_UNIT) if suspect else remark


def _judged_row(remark: Remark) -> Remark:
    """A row of totals may have a note beside its numbers."""
    words = ", ".join(cell for cell in remark.text.split(", ") if not is_quantity(cell))
    suspect = not remark.doubt and speaks_of_units(words)
    return remark._replace(doubt=UNREAD_UNIT) if suspect else remark


def _is_about(clause: Clause, columns: list[Column]) -> bool:
    names = {heading_key(column.label.name) for column in columns} - {""}
    return heading_key(clause.label.name) in names


def _units_in(column: Column, use: Use) -> list[Remark]:
    """An unused column may name the unit of another, in its head or among its remarks."""
    table, lacking = use.table, any(use.bare.values())
    cells = {cell_at(row[1], column.index): row for row in reversed(table.rows)}
    texts = [text for text in reversed(cells) if text and not is_quantity(text)]
    empty = not any(cells)
    if re.search(r"(?i)scale|multipl|fa[ck]tor", column.heading) or (
        empty and column.label.measures
    ):
        return [Remark(column.line, column.heading, UNREAD_UNIT)]
    # Over numbers, what was understood is the column's own unit, and so is any in its heading.
    numeric = any(cells) and not texts
    said = [
        (line, text)
        for line, text, label, _ in column.statements[numeric:]
        if not numeric or label.name
    ]
    said += [(table.line_of(cells[text], column.index), text) for text in texts[:MOST_SEARCHED]]
    return [
        Remark(line, text, UNREAD_UNIT)
        for line, text in said
        if (speaks_of_units(text, lacking) if use.bare else hints_at_scale(text))
    ]


def _tell(remarks: list[Remark], doubt: str, use: Use) -> None:
    used = {clause.remark for clause in use.clauses}
    most, longest = (MOST_UNITS_QUOTED, LONGEST) if doubt == UNREAD_UNIT else (MOST_QUOTED, 200)
    for remark in remarks[:most]:
        text = repr(" ".join(remark.text.split())[:longest])
        if remark.place:
            text += f" {remark.place}"
        if doubt:
            use.warn(remark.line, f"{text} {doubt}.")
        else:
            role = "gives a unit" if remark in used else "was not used"
            use.reading.passed_over.append(f"{use.file}:{remark.line}: {text} {role}.")
    if rest := remarks[most:]:
        told = use.reading.warnings if doubt else use.reading.passed_over
        told.append(
            f"{use.file} has {len(rest):,} more such, on lines {rest[0].line} to {rest[-1].line}."
        )
