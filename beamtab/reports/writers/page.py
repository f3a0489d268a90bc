"""A report as one HTML file with nothing to fetch, and as tables for a notebook."""

import base64
import re
from html import escape
from importlib.resources import files
from typing import NamedTuple

from beamtab.reports.report import Grid, Report, View
from beamtab.reports.writers import record
from beamtab.reports.writers.page_tables import grid_html
from beamtab.reports.writers.text import column_widths

#: In print, a little more than a character of a table takes, and the margins with it; in mm.
CHARACTER, MARGINS = 1.6, 28
A4_LONG, A4_SHORT = 297, 210
#: An input file with more characters than this is held in the page, but not set out in it.
LONGEST_LISTING = 20_000
_FIGURE_TITLES = {
    "shapes": "Mode shapes",
    "motions": "Motions along the axis",
    "diagrams": "From loading to deflection",
    "response": "Plot of the response",
    "sweep": "Plot of the frequencies",
    "errors": "Plot of the errors",
}


class Section(NamedTuple):
    title: str
    content: str

    @property
    def name(self) -> str:
        """Its title, less the key of its table."""
        return self.title.partition("  (table ")[0]

    def html(self, anchor: str = "") -> str:
        heading = f"<h2>{escape(self.title)}</h2>" if self.title else ""
        start = f'<section id="{anchor}">' if anchor else "<section>"
        return f"{start}{heading}{self.content}</section>"


def _warnings(report: Report) -> str:
    return "".join(f'<p class="warning">{escape(line)}</p>' for line in record.warnings_of(report))


def _listed(lines: list[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(line)}</li>" for line in lines) + "</ul>"


def notebook_tables(report: Report) -> str:
    *working, summary = (
        Section(grid.title, grid_html(grid, report, live=False)).html()
        for grid in report.grids(View.PAGE)
    )
    parts = [f"<b>{escape(report.title)}</b>", _warnings(report), summary]
    if working:
        parts.append(f"<details><summary>The working</summary>{''.join(working)}</details>")
    return "\n".join(parts)


def _figure(report: Report, name: str) -> str:
    from beamtab.reports.writers.plots import picture

    drawing = picture("svg", report, name, titled=False).decode()
    # Each drawing names its own parts, and on one page the names must differ.
    drawing = re.sub(r'(id="|href="#|url\(#)', rf"\g<1>{name}-", drawing[drawing.index("<svg") :])
    return f'<figure role="img" aria-label="{name}">{drawing}</figure>'


def _input_file(file: record.InputFile) -> str:
    name, lines = escape(file.name), file.lines
    if lines is None or len(file.data) > LONGEST_LISTING:
        listing = f"<p>Its {len(file.data):,} bytes are held in this page, but not set out.</p>"
    else:
        listing = "<pre>" + escape("\n".join(lines)) + "</pre>"
    held = base64.b64encode(file.data).decode()
    button = f'<button data-name="{name}" data-bytes="{held}">Save</button>'
    return f"<h3>{name} {button}</h3><p>SHA-256 <code>{file.digest}</code></p>{listing}"


def _record(report: Report) -> Section:
    found = record.record_of(report)
    content = _listed(found.statements) + "".join(map(_input_file, found.files))
    return Section(record.TITLE, f'<div class="record">{content}</div>')


def _sections(report: Report, grids: list[Grid]) -> list[Section]:
    """The case, the conclusion, the plots, the working and the record."""
    figures = {name: _figure(report, name) for name in report.figures}
    sections = []
    if report.preface:
        case = f'<div class="case">{figures.pop("beam", "")}{_listed(report.preface)}</div>'
        sections.append(Section("" if report.facsimile else "In brief", case))
    tables = [Section(grid.title, grid_html(grid, report, live=True)) for grid in grids]
    plots = [Section(_FIGURE_TITLES.get(name, name), plot) for name, plot in figures.items()]
    return [*sections, *tables[:1], *plots, *tables[1:], _record(report)]


def _contents(sections: list[Section]) -> str:
    links = [
        f'<li><a href="#part-{number}">{escape(section.name)}</a></li>'
        for number, section in enumerate(sections, 1)
        if section.title
    ]
    return f"<nav><h2>Contents</h2><ol>{''.join(links)}</ol></nav>" if len(links) > 1 else ""


def _in_one_piece(grids: list[Grid], digits: int) -> str:
    """A style that gives the tables the whole window, and paper as wide as they are."""
    characters = max(sum(column_widths(grid, digits)) for grid in grids)
    width = max(A4_LONG, MARGINS + CHARACTER * characters)
    paper = (
        f"@page {{ size: {width:.0f}mm {A4_SHORT}mm; }} @media print {{ nav {{ display: none; }} }}"
    )
    return f"<style>body {{ max-width: none; }} {paper}</style>"


def html(report: Report) -> str:
    grids = report.page_grids()
    sections = _sections(report, grids)
    body = [
        f"<h1>{escape(report.title)}</h1>",
        _warnings(report),
        _contents(sections),
        *(section.html(f"part-{number}") for number, section in enumerate(sections, 1)),
    ]
    if report.facsimile:
        body.append(_in_one_piece(grids, report.digits))
    if any(' data-uses="' in section.content for section in sections):
        body.append(
            '<p id="working" role="status">Point at a number to see how it was worked out.</p>'
        )
    parts = {"title": escape(report.title), "version": record.version(), "body": "\n".join(body)}
    template = files("beamtab.reports.writers").joinpath("page.html").read_text("utf-8")
    return re.sub(r"\{(title|version|body)\}", lambda name: parts[name[1]], template)
