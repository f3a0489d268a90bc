"""What one row of a table looks like."""

import re

from beamtab.inputs.tables.cells import (
    Row,
    Unworked,
    cell_at,
    is_number,
)
from beamtab.inputs.tables.figures import is_quantity, split_figures
from beamtab.inputs.tables.hints import hints_at_scale, hints_at_unit
from beamtab.inputs.tables.labels import SCALE_NAME, only_measure

_TOTAL = r"(?i)((sub|grand)[- ]?)?totals?\b|sum\b|[Σ∑]"
_NOTE = r"(?i)(notes?|source)\b"


def numbers_in(cells: list[str]) -> int:
    return sum(map(is_quantity, cells[:50]))


def all_measures(cells: list[str]) -> bool:
    return all(map(only_measure, cells))


def has_measure(cells: list[str]) -> bool:
    return any(label and label.measures for label in map(only_measure, cells))


def has_scale(cells: list[str]) -> bool:
    return any(label and label.scale != 1 for label in map(only_measure, cells))


def is_scale_row(cells: list[str], following: list[str]) -> bool:
    """Its only numbers are powers of ten, and it has a unit, or lacks the next row's first."""
    figures = [cell for cell in cells if is_quantity(cell)]
    if all(isinstance(cell, Unworked) for cell in figures):
        return has_measure(cells)
    if not all(map(only_measure, figures)):
        return False
    if len(figures) == len(cells) and any(split_figures(cell)[1] for cell in following):
        return False  # Such as 10 m, 1e6 N m2, 100 kg/m, where each cell has its unit.
    if re.match(rf"(?i){SCALE_NAME}(?![a-z])|scale|factor|multipl|unit", cells[0]):
        return True
    first = next((n for n, cell in enumerate(following) if is_quantity(cell)), 0)
    worded = any(cell and not is_number(cell) and only_measure(cell) for cell in cells)
    return has_measure(cells) and (worded or not is_quantity(cell_at(cells, first)))


def counts_or_scales(cells: list[str], following: list[Row]) -> bool:
    """1, 2, 3 or 1, 1e6, 1 is no station if the root comes next, and more beyond it."""
    counting = len(cells) > 2 and cells == [str(n + 1) for n in range(len(cells))]
    scaling = cells[0] == "1" and all_measures(cells) and has_scale(cells)
    firsts = " ".join(row[0] for _, row in following)
    return (counting or scaling) and bool(re.match(r"[0.,]+ [+\d.]", firsts))


def is_numbered(cells: list[str]) -> bool:
    return bool(re.match(r"# ?\d", cells[0])) and numbers_in(cells[1:]) > 1


def is_total(cells: list[str]) -> bool:
    return bool(re.match(_TOTAL, next(filter(None, cells))))


def is_subtotal(cells: list[str]) -> bool:
    """Among the rows, a station may have such a label; but it has no empty cell."""
    return is_total(cells) and (not all(cells) or cells[0].lower().startswith("sub"))


def is_subheading(cells: list[str]) -> bool:
    """One that gives a unit may change it for the rows below, and is left to be refused."""
    text = cell_at(cells, 0)
    alone = len(cells) == 1 and text[:1].isalpha() and not is_quantity(text)
    return alone and not hints_at_unit(text) and not hints_at_scale(text)


def is_footnote(cells: list[str]) -> bool:
    return bool(re.match(_NOTE, next(filter(None, cells)))) or not numbers_in(cells)
