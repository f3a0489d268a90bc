"""A report as one HTML file with nothing to fetch, and as tables for a notebook."""

import re
from html import escape
from importlib.resources import files

from beamtab.reports.report import Grid, Report, View
from beamtab.reports.spelling import cell_name, column_texts, footnote, with_numbers
from beamtab.reports.writers.text import text_width
from beamtab.worksheet.rules import Cell, cells_in

#: The columns that fit across a printed page.
WIDEST = 14
#: In print, a little more than a character of a table takes, and the margins with it; in mm.
CHARACTER, MARGINS = 1.6, 28
A4_LONG, A4_SHORT = 297, 210


def _label(text: str) -> str:
    return re.sub(r"_(\w+)", r"<sub>\1</sub>", escape(text))


def _identity(cell: Cell) -> str:
    return f"{cell.column.key}:{cell.row}"


def _attributes(cell: Cell | None, digits: int) -> str:
    """What the page's script needs to show where a cell came from."""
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


def _table(grid: Grid, chosen: list[int], digits: int, live: bool) -> str:
    strips = [grid.strips[index] for index in chosen]
    headings = [[line[index] for index in chosen] for line in grid.headings]
    head = "".join(
        "<tr>" + "".join(f"<th>{_label(t)}</th>" for t in line) + "</tr>" for line in headings
    )
    rows = []
    columns = [column_texts(grid, place, digits) for place in chosen]
    for line, (name, *texts) in enumerate(zip(*columns, strict=True)):
        traces = [
            _attributes(s.cells[line], digits) if live and s.cells else "" for s in strips[1:]
        ]
        cells = "".join(
            f"<td{a}>{escape(text)}</td>" for a, text in zip(traces, texts, strict=True)
        )
        start = '<tr class="midway">' if line in grid.midway else "<tr>"
        rows.append(f"{start}<th>{escape(name)}</th>{cells}</tr>")
    return (
        f'<div class="wide"><table><thead>{head}</thead><tbody>\n'
        + "\n".join(rows)
        + "</tbody></table></div>"
    )


def _panels(grid: Grid) -> list[list[int]]:
    """The places of the strips in each of the tables that a wide grid is split into."""
    others = list(range(1, len(grid.strips)))
    panels = -(-len(others) // WIDEST)
    size = -(-len(others) // (panels or 1))
    return [[0, *others[k * size : (k + 1) * size]] for k in range(panels)]


def _footnote(note: Cell | str, digits: int, live: bool) -> str:
    trace = _attributes(note, digits) if live and isinstance(note, Cell) else ""
    return f"<li{trace}>{_label(footnote(note, digits))}</li>"


def _section(grid: Grid, report: Report, live: bool) -> str:
    digits = report.digits
    panels = [list(range(len(grid.strips)))] if report.facsimile else _panels(grid)
    tables = [_table(grid, chosen, digits, live) for chosen in panels]
    notes = [_footnote(note, digits, live) for note in grid.footnotes]
    notes += [f"<li>{escape(remark)}</li>" for remark in grid.remarks]
    listed = f'<ul class="notes">{"".join(notes)}</ul>' if notes else ""
    title = f"<h2>{escape(grid.title)}</h2>" if grid.title else ""
    return f"<section>{title}{''.join(tables)}{listed}</section>"


def _in_one_piece(grids: list[Grid], digits: int) -> str:
    """A style that gives the tables the whole window, and paper as wide as they are."""
    width = max(A4_LONG, MARGINS + CHARACTER * max(text_width(grid, digits) for grid in grids))
    paper = f"@page {{ size: {width:.0f}mm {A4_SHORT}mm; }}"
    return f"<style>body {{ max-width: none; }} {paper}</style>"


def _warnings(report: Report) -> list[str]:
    return [f'<p class="warning">Warning: {escape(warning)}</p>' for warning in report.warnings]


def notebook_tables(report: Report) -> str:
    *working, summary = (_section(grid, report, False) for grid in report.grids(View.PAGE))
    folded = f"<details><summary>The working</summary>{''.join(working)}</details>" * bool(working)
    return "\n".join([f"<b>{escape(report.title)}</b>", *_warnings(report), summary, folded])


def _figure(report: Report, name: str) -> str:
    from beamtab.reports.writers.plots import picture

    drawing = picture("svg", report, name, titled=False).decode()
    # Each drawing names its own parts, and on one page the names must differ.
    drawing = re.sub(r'(id="|href="#|url\(#)', rf"\g<1>{name}-", drawing[drawing.index("<svg") :])
    return f'<figure role="img" aria-label="{name}">{drawing}</figure>'


def html(report: Report) -> str:
    grids = report.page_grids()
    sections = [_section(grid, report, True) for grid in grids]
    figures = {name: _figure(report, name) for name in report.figures}
    body = [
        f"<h1>{escape(report.title)}</h1>",
        figures.pop("beam", ""),
        "<ul>" + "".join(f"<li>{escape(line)}</li>" for line in report.preface) + "</ul>",
        *_warnings(report),
        *sections[:1],
        *figures.values(),
        *sections[1:],
    ]
    if report.facsimile:
        body.append(_in_one_piece(grids, report.digits))
    if any("data-uses" in section for section in sections):
        body.append(
            '<p id="working" role="status">Point at a number to see how it was worked out.</p>'
        )
    template = files("beamtab.reports.writers").joinpath("page.html").read_text("utf-8")
    before, between, after = re.split(r"\{title\}|\{body\}", template)
    return before + escape(report.title) + between + "\n".join(body) + after
