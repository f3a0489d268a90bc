"""The one unit and scale of a column, from all that the table and the case say of it."""

import math
import re
from typing import NamedTuple

from beamtab.inputs import quantities as q
from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.cells import Unworked, heading_key
from beamtab.inputs.tables.columns import Column, Statement
from beamtab.inputs.tables.figures import unworked
from beamtab.inputs.tables.hints import hints_at_scale
from beamtab.inputs.tables.labels import QUALIFIER, Label, measure, units_among
from beamtab.inputs.tables.use import Use
from beamtab.model import units as u

_ASIDE = rf"(?i){QUALIFIER}|(?:per|from|above|about|at|see|incl\w*|excl\w*) .*|bottom|top|total"


class Measure(NamedTuple):
    """A column's numbers are multiples of `scale` × `unit`. No unit means the case's."""

    unit: str = ""
    scale: float = 1.0
    #: Whether the scale was written after the name, as in EI × 10⁶.
    times: bool = False
    #: Whether it may not be meant for this column at all.
    guessed: bool = False

    def __str__(self) -> str:
        return self.unit if self.scale == 1 else f"{self.scale:g} {self.unit}".strip()


def stated_measure(column: Column, dimension: u.Unit, use: Use, key: str = "") -> Measure:
    """From the head and the number format, else a note, else the unit beside its empty cell.

    `key` is the property's name, by which a note may also call it.
    """
    own = [*column.statements, *_formats(column, use)]
    unit = _own_unit(column, own, dimension, use) or _unlisted_unit(own, dimension)
    scaled = _own_scale(own)
    may_be_comment = unit == "%" and column.heading.startswith("%")
    found = Measure(unit, scaled.scale, scaled.times, guessed=may_be_comment)
    found = _with_notes(found, column, dimension, use, key)
    if not found.unit and key:
        found = _in_noted_system(found, dimension, use)
    return found if found.unit or found.scale != 1 else _from_beside(column, dimension, use)


def _fits(unit: str, dimension: u.Unit) -> bool:
    return dimension is u.LENGTH if unit == "%" else q.fits(unit, dimension)


def _size(unit: str, dimension: u.Unit) -> float:
    return -1.0 if unit == "%" else q.si_size(unit, dimension)


def _formats(column: Column, use: Use) -> list[Statement]:
    """A workbook may show a unit after each number, as with the format 0.0 "kN m²"."""
    found = []
    for line, cell in use.table.stored_kinds(column):
        style = cell.style
        first = style.split(";")[0]
        if re.search(r"[0#],+(?![0#,])", re.sub(r'"[^"]*"', "", first)):
            use.warn(
                line,
                f"{column.title} is shown in thousands or millions, by its format "
                f"{quoted(style)}. The numbers were read as stored, not as shown.",
            )
            continue
        shown = "".join(a + b for a, b in re.findall(r'"([^"]*)"|\\(.)', first))
        if (label := measure(shown)) and label.measures:
            found.append(Statement(line, shown.strip(), label, False))
    return found


def _own_unit(column: Column, own: list[Statement], dimension: u.Unit, use: Use) -> str:
    fitting = []
    for statement in own:
        line, text, label, firm = statement
        if isinstance(text, Unworked):
            raise use.table.page.refuse(line, f"{column.title} {unworked(text)}")
        if not label.unit:
            continue
        if _fits(label.unit, dimension):
            fitting.append(statement)
        elif firm and not label.may_be_subscript:
            q.si_size(label.unit, dimension)  # It says what is wrong.
        elif not label.may_be_subscript:
            use.warn(line, f"{quoted(text)} does not fit {column.title}, and was not used.")
    sure = [s for s in fitting if not s.label.may_be_subscript] or fitting
    if not sure:
        return ""
    first = sure[0].label
    for other in sure[1:]:
        if not math.isclose(_size(other.label.unit, dimension), _size(first.unit, dimension)):
            raise q.UnitError(f"it is in both {first.unit} and {other.label.unit}. Keep one.")
    return first.unit


def _unlisted_unit(own: list[Statement], dimension: u.Unit) -> str:
    """What stands where a unit would must be one, unless it plainly says something else."""
    for statement in own:
        aside = statement.label.aside
        if statement.firm and aside and not re.fullmatch(_ASIDE, aside.replace("-", " ")):
            q.si_size(aside, dimension)
            return aside
    # A unit may also come before the name, or amid it.
    amid = (unit for statement in own for unit in units_among(statement.label.name))
    return next((unit for unit in amid if q.fits(unit, dimension)), "")


def _own_scale(own: list[Statement]) -> Label:
    scaled = [statement.label for statement in own if statement.label.scale != 1]
    if len({label.scale for label in scaled}) > 1:
        raise q.UnitError(f"it is scaled by {scaled[0].scale:g} and by {scaled[-1].scale:g}.")
    for statement in own:
        rest = f"{statement.label.name} {statement.label.aside}"
        if hints_at_scale(rest) and re.search(r"\d", rest):
            raise q.UnitError(f"{quoted(statement.text)} has a scale that is not clear.")
    return scaled[-1] if scaled else Label()


def _with_notes(found: Measure, column: Column, dimension: u.Unit, use: Use, key: str) -> Measure:
    names = {heading_key(name) for group in column.spellings for name in group} | {key.lower()}
    names |= {"stiffness", "bendingstiffness"} if key == "EI" else set()
    for clause in use.table.clauses:
        label = clause.label
        named = heading_key(label.name) in names - {""}
        if not (named or (label.unit and not label.name)):
            continue
        if label.unit and not (_fits(label.unit, dimension) and _converts(label, dimension, use)):
            continue
        same_unit = not (label.unit and found.unit) or math.isclose(
            _size(label.unit, dimension), _size(found.unit, dimension)
        )
        if same_unit and (found.scale == 1 or label.scale in (1, found.scale)):
            scale = found.scale if label.scale == 1 else label.scale
            guessed = found.guessed or not found.unit
            found = Measure(found.unit or label.unit, scale, found.times or label.times, guessed)
            use.clauses.add(clause)
    return found


def _in_noted_system(found: Measure, dimension: u.Unit, use: Use) -> Measure:
    """`Units: kN, m` gives a stiffness and a weight theirs. A mass may still be in kg or t."""
    general = [c for c in use.table.clauses if not c.label.name and c.label.scale == 1]
    forces, lengths = (
        [clause for clause in general if q.fits(clause.label.unit, kind)]
        for kind in (u.FORCE, u.LENGTH)
    )
    if len(forces) != 1 or len(lengths) != 1 or dimension not in (u.RIGIDITY, u.LINE_FORCE):
        return found
    form = "{} {}^2" if dimension == u.RIGIDITY else "{}/{}"
    unit = form.format(forces[0].label.unit, lengths[0].label.unit)
    if not (q.fits(unit, dimension) and use.reading.converter.takes(unit, dimension)):
        return found
    use.clauses.update([*forces, *lengths])
    return found._replace(unit=unit, guessed=True)


def _converts(label: Label, dimension: u.Unit, use: Use) -> bool:
    return label.unit == "%" or use.reading.converter.takes(label.unit, dimension)


def _from_beside(column: Column, dimension: u.Unit, use: Use) -> Measure:
    for line, text, label, _ in column.beside:
        if not label.unit or label.unit == "%" or not _fits(label.unit, dimension):
            continue
        if not _converts(label, dimension, use) or label.may_be_subscript:
            continue
        if label.scale * use.reading.converter.factor(label.unit, dimension) != 1:
            use.warn(
                line,
                f"{column.title} has no unit, and was given the {quoted(text)} beside it, as if "
                "the cells were merged. Write its own unit to be sure.",
            )
            return Measure(label.unit, label.scale, label.times, guessed=True)
    return Measure()
