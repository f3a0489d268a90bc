"""Reports in a terminal, as plain text and as Markdown."""

import re
import textwrap
from collections.abc import Callable, Iterator

from beamtab.reports.report import Grid, Report, Strip, View
from beamtab.reports.spelling import column_texts, fit_for, footnote

GAP = 2
#: A line of text and its rich style.
Styled = tuple[str, str]
#: Heading lines, and body lines.
Panel = tuple[list[list[str]], list[list[str]]]


def panels(grid: Grid, digits: int, width: float, spell: Callable[[str], str] = str) -> list[Panel]:
    """The grid as text, split to fit `width`. A column is never cut, even if it cannot fit."""
    if not grid.strips:
        return []
    headings = [list(map(spell, heading)) for heading in zip(*grid.headings, strict=True)]
    columns = [
        _column(grid.strips[place], heading, column_texts(grid, place, digits), spell)
        for place, heading in enumerate(headings)
    ]
    depth = len(headings[0])
    tables = [
        [list(line) for line in zip(*group, strict=True)]
        for group in _groups(columns, grid.stubs, width)
    ]
    return [
        (t[:depth], [line for line in t[depth:] if any(line[1:]) or len(columns) == 1])
        for t in tables
    ]


def _column(
    strip: Strip, heading: list[str], body: list[str], spell: Callable[[str], str]
) -> list[str]:
    if strip.prose or isinstance(next(iter(strip.entries), None), str):
        body = [spell(text) for text in body]
    column = [*heading, *body]
    flush_left = _width(column) if strip.prose else 0
    return [text.ljust(flush_left) for text in column] if flush_left else column


def _groups(columns: list[list[str]], stubs: list[int], width: float) -> list[list[list[str]]]:
    """The columns of each panel, which starts with the latest that names the lines."""
    if sum(GAP + _width(column) for column in columns) - GAP <= width:
        return [columns]
    groups: list[list[list[str]]] = []
    used = 0
    for place, column in enumerate(columns):
        if place in stubs:
            groups.append([column])
            used = _width(column)
            continue
        if used + GAP + _width(column) > width and len(groups[-1]) > 1:
            groups.append(groups[-1][:1])
            used = _width(groups[-1][0])
        groups[-1].append(column)
        used += GAP + _width(column)
    return groups


def _width(column: list[str]) -> int:
    return max(map(len, column))


def text_width(grid: Grid, digits: int) -> int:
    """The characters that the grid takes in one piece."""
    ((headings, body),) = panels(grid, digits, float("inf"))
    return sum(GAP + _width(list(column)) for column in zip(*headings, *body, strict=True))


def notes(grid: Grid, digits: int) -> list[str]:
    return [footnote(cell, digits) for cell in grid.footnotes] + grid.remarks


def _aligned(panel: Panel) -> Iterator[Styled]:
    headings, body = panel
    widths = [_width(list(column)) for column in zip(*headings, *body, strict=True)]

    line = (" " * GAP).join(f"{{:>{width}}}" for width in widths).format
    yield from [(line(*cells).rstrip(), "cyan") for cells in headings]
    yield "-" * (sum(widths) + GAP * (len(widths) - 1)), "dim"
    yield from [(line(*cells).rstrip(), "") for cells in body]


def _tabulated(panel: Panel) -> Iterator[Styled]:
    from tabulate import tabulate

    headings = ["\n".join(column) for column in zip(*panel[0], strict=True)]
    table = tabulate(panel[1], headings, "simple", disable_numparse=True, stralign="right")
    yield from ((line, "") for line in table.splitlines())


def styled_lines(
    report: Report, width: int, encoding: str, tabulated: bool = False
) -> Iterator[Styled]:
    def spell(text: str) -> str:
        return fit_for(text, encoding)

    def wrapped(text: str, style: str = "") -> list[Styled]:
        text = spell(text)
        if 0 < len(text) <= width and text.isprintable():
            return [(text.rstrip(), style)]
        lines = textwrap.wrap(
            text,
            width,
            subsequent_indent="    ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        return [(line, style) for line in lines]

    yield from wrapped(report.title, "bold")
    for sentence in report.preface:
        yield from wrapped(sentence)
    for grid in report.grids(View.SCREEN):
        yield "", ""
        yield from wrapped(grid.title, "bold")
        # tabulate pads each heading by two more spaces.
        room = width - 2 * tabulated * min(len(grid.strips), width // 8)
        for index, panel in enumerate(panels(grid, report.digits, room, spell)):
            yield from [("", "")] * (index > 0)
            yield from _tabulated(panel) if tabulated else _aligned(panel)
        for note in notes(grid, report.digits):
            yield from wrapped(note)


def plain_text(
    report: Report, width: int = 80, encoding: str = "utf-8", tabulated: bool = True
) -> str:
    return "".join(f"{line}\n" for line, _ in styled_lines(report, width, encoding, tabulated))


def show_in_terminal(report: Report) -> None:
    from rich.console import Console
    from rich.segment import Segment, Segments
    from rich.style import Style

    console = Console()
    # Segments are never read as markup, wrapped or cropped.
    segments = [
        segment
        for line, style in styled_lines(report, console.width, console.encoding)
        for segment in (Segment(line, Style.parse(style) if style else None), Segment.line())
    ]
    console.print(Segments(segments), crop=False, end="")


def _escaped(text: str) -> str:
    text = re.sub(r"([\\`*\[\]|#~$!]|(?<!\w)_|_(?!\w))", r"\\\1", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def markdown(report: Report) -> str:
    from tabulate import tabulate

    def bullets(lines: list[str]) -> str:
        return "\n".join(f"- {_escaped(line)}" for line in lines)

    blocks = [f"# {_escaped(report.title)}", bullets(report.preface)]
    blocks.append(bullets([f"Warning: {warning}" for warning in report.warnings]))
    for grid in report.grids(View.PAGE):
        blocks.append(grid.title and f"## {_escaped(grid.title)}")
        for headings, body in panels(grid, report.digits, float("inf")):
            first, *rest = ([_escaped(cell) for cell in line] for line in headings + body)
            blocks.append(tabulate(rest, first, "pipe", disable_numparse=True, stralign="right"))
        blocks.append(bullets(notes(grid, report.digits)))
    return "\n\n".join(filter(None, blocks)) + "\n"
