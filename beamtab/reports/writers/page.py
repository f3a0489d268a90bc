"""A report as one HTML file with nothing to fetch, and as tables for a notebook."""

import re
from html import escape
from importlib.resources import files

from beamtab.reports.report import Grid, Report, View
from beamtab.reports.spelling import cell_name, footnote, spelled, with_numbers
from beamtab.worksheet.rules import Cell, cells_in

#: The columns that fit across a printed page.
WIDEST = 14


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
    for line, (name, *texts) in enumerate(
        zip(*(spelled(strip, digits) for strip in strips), strict=True)
    ):
        traces = [
            _attributes(s.cells[line], digits) if live and s.cells else "" for s in strips[1:]
        ]
        cells = "".join(
            f"<td{a}>{escape(text)}</td>" for a, text in zip(traces, texts, strict=True)
        )
        start = (
            '<tr class="midway"><th></th>'
            if line in grid.midway
            else f"<tr><th>{escape(name)}</th>"
        )
        rows.append(f"{start}{cells}</tr>")
    return (
        f'<div class="wide"><table><thead>{head}</thead><tbody>\n'
        + "\n".join(rows)
        + "</tbody></table></div>"
    )


def _section(grid: Grid, digits: int, live: bool) -> str:
    others = list(range(1, len(grid.strips)))
    panels = -(-len(others) // WIDEST)
    size = -(-len(others) // (panels or 1))
    tables = [
        _table(grid, [0, *others[k * size : (k + 1) * size]], digits, live) for k in range(panels)
    ]
    notes = [
        f"<li{_attributes(cell if live else None, digits)}>{_label(footnote(cell, digits))}</li>"
        for cell in grid.footnotes
    ] + [f"<li>{escape(remark)}</li>" for remark in grid.remarks]
    listed = f'<ul class="notes">{"".join(notes)}</ul>' if notes else ""
    return f"<section><h2>{escape(grid.title)}</h2>{''.join(tables)}{listed}</section>"


def _warnings(report: Report) -> list[str]:
    return [f'<p class="warning">Warning: {escape(warning)}</p>' for warning in report.warnings]


def notebook_tables(report: Report) -> str:
    *working, summary = (_section(grid, report.digits, False) for grid in report.grids(View.PAGE))
    folded = f"<details><summary>The working</summary>{''.join(working)}</details>" * bool(working)
    return "\n".join([f"<b>{escape(report.title)}</b>", *_warnings(report), summary, folded])


def _figure(report: Report, name: str) -> str:
    from beamtab.reports.writers.plots import picture

    drawing = picture("svg", report, name, titled=False).decode()
    # Each drawing names its own parts, and on one page the names must differ.
    drawing = re.sub(r'(id="|href="#|url\(#)', rf"\g<1>{name}-", drawing[drawing.index("<svg") :])
    return f'<figure role="img" aria-label="{name}">{drawing}</figure>'


def html(report: Report) -> str:
    """The conclusion, which a terminal gets last, comes first on a page."""
    grids = report.grids(View.PAGE)
    sections = [_section(grid, report.digits, True) for grid in grids]
    figures = {name: _figure(report, name) for name in report.figures}
    body = [
        f"<h1>{escape(report.title)}</h1>",
        figures.pop("beam", ""),
        "<ul>" + "".join(f"<li>{escape(line)}</li>" for line in report.preface) + "</ul>",
        *_warnings(report),
        *sections[-1:],
        *figures.values(),
        *sections[:-1],
    ]
    if any("data-uses" in section for section in sections):
        body.append(
            '<p id="working" role="status">Point at a number to see how it was worked out.</p>'
        )
    template = files("beamtab.reports.writers").joinpath("page.html").read_text("utf-8")
    before, between, after = re.split(r"\{title\}|\{body\}", template)
    return before + escape(report.title) + between + "\n".join(body) + after
