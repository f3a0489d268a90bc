"""A grid as HTML, with what the page's script needs to show where each cell came from."""

import re
from html import escape

from beamtab.reports.report import Grid, Report
from beamtab.reports.spelling import cell_name, column_texts, footnote, with_numbers
from beamtab.reports.writers.panels import even_panels
from beamtab.reports.writers.text import column_widths
from beamtab.worksheet.rules import Cell
from beamtab.worksheet.table import cells_in

#: The characters of a table that fit across a printed page of A4, which is narrower than Letter.
ROOM = 120


def _label(text: str) -> str:
    """`P_eq` has a subscript; `hub_radius` is a key."""
    return re.sub(r"_([^\W_]{1,2})\b", r"<sub>\1</sub>", escape(text))


def _identity(cell: Cell) -> str:
    return f"{cell.column.key}:{cell.row}"


def _attributes(cell: Cell | None, digits: int) -> str:
    if cell is None:
        return ""
    term = cell.column.arithmetic(cell.row)
    if term is None:
        return f' data-cell="{escape(_identity(cell))}"'
    used = " ".join(dict.fromkeys(map(_identity, cells_in(term))))
    factor = f", times {cell.column.factor.label}" if cell.column.factor.label else ""
    working = f"{cell_name(cell)} = {with_numbers(cell, digits)} = {cell.value:.{digits}g}{factor}"
    return (
        f' data-cell="{escape(_identity(cell))}" data-uses="{escape(used)}" '
        f'data-working="{escape(working)}" tabindex="0"'
    )


def _head(grid: Grid, places: list[int]) -> str:
    lines = (
        "".join(f"<th>{_label(line[place])}</th>" for place in places) for line in grid.headings
    )
    return "".join(f"<tr>{line}</tr>" for line in lines)


def _table(grid: Grid, places: list[int], digits: int, live: bool) -> str:
    strips = [grid.strips[place] for place in places[1:]]
    columns = [column_texts(grid, place, digits) for place in places]
    rows = []
    for line, (name, *texts) in enumerate(zip(*columns, strict=True)):
        cells = ""
        for strip, text in zip(strips, texts, strict=True):
            trace = _attributes(strip.cells[line], digits) if live and strip.cells else ""
            cells += f"<td{trace}>{escape(text)}</td>"
        start = '<tr class="midway">' if line in grid.midway else "<tr>"
        rows.append(f"{start}<th>{escape(name)}</th>{cells}</tr>")
    head, body = _head(grid, places), "\n".join(rows)
    return f'<div class="wide"><table><thead>{head}</thead><tbody>\n{body}</tbody></table></div>'


def _panels(grid: Grid, report: Report) -> list[list[int]]:
    if not grid.strips:
        return []
    if report.facsimile:
        return [list(range(len(grid.strips)))]
    return even_panels(column_widths(grid, report.digits), grid.stubs, ROOM)


def _notes(grid: Grid, digits: int, live: bool) -> str:
    items = []
    for note in grid.footnotes:
        trace = _attributes(note, digits) if live and isinstance(note, Cell) else ""
        items.append(f"<li{trace}>{_label(footnote(note, digits, grid.units))}</li>")
    items += [f"<li>{escape(remark)}</li>" for remark in grid.remarks]
    return f'<ul class="notes">{"".join(items)}</ul>' if items else ""


def grid_html(grid: Grid, report: Report, live: bool) -> str:
    """Its tables and notes, without its title."""
    tables = [_table(grid, places, report.digits, live) for places in _panels(grid, report)]
    return "".join(tables) + _notes(grid, report.digits, live)
