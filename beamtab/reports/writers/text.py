"""Reports in a terminal, as plain text and as Markdown."""

import re
import textwrap
from collections.abc import Callable, Iterator

from beamtab.reports.report import Grid, Report, Strip, View
from beamtab.reports.spelling import column_texts, fit_for, footnote
from beamtab.reports.writers.panels import filled_panels

GAP = 2
#: A line of text and its rich style.
Styled = tuple[str, str]
#: Heading lines, and body lines.
Panel = tuple[list[list[str]], list[list[str]]]
#: From the columns' widths, the places of the stubs and the room, the places in each panel.
Splitter = Callable[[list[int], list[int], float], list[list[int]]]


def panels(
    grid: Grid,
    digits: int,
    width: float,
    spell: Callable[[str], str] = str,
    split: Splitter = filled_panels,
) -> list[Panel]:
    """The grid as text, split to fit `width`."""
    if not grid.strips:
        return []
    columns, depth = _columns(grid, digits, spell), len(grid.headings)
    found = []
    # The first column has no gap before it.
    for places in split([GAP + _width(column) for column in columns], grid.stubs, width + GAP):
        lines = [list(line) for line in zip(*(columns[place] for place in places), strict=True)]
        body = [line for line in lines[depth:] if any(line[1:]) or len(columns) == 1]
        found.append((lines[:depth], body))
    return found


def _columns(grid: Grid, digits: int, spell: Callable[[str], str]) -> list[list[str]]:
    headings = [list(map(spell, heading)) for heading in zip(*grid.headings, strict=True)]
    return [
        _column(grid.strips[place], heading, column_texts(grid, place, digits), spell)
        for place, heading in enumerate(headings)
    ]


def _column(
    strip: Strip, heading: list[str], body: list[str], spell: Callable[[str], str]
) -> list[str]:
    if strip.prose or isinstance(next(iter(strip.entries), None), str):
        body = [spell(text) for text in body]
    column = [*heading, *body]
    if not strip.prose:
        return column
    width = _width(column)
    return [text.ljust(width) for text in column]


def _width(column: list[str]) -> int:
    return max(map(len, column))


def column_widths(grid: Grid, digits: int) -> list[int]:
    """The characters that each strip takes, with the gap before it."""
    return [GAP + _width(column) for column in _columns(grid, digits, str)]


def notes(grid: Grid, digits: int) -> list[str]:
    return [footnote(cell, digits, grid.units) for cell in grid.footnotes] + grid.remarks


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
        room = width - 2 * min(len(grid.strips), width // 8) if tabulated else width
        for index, panel in enumerate(panels(grid, report.digits, room, spell)):
            if index:
                yield "", ""
            yield from _tabulated(panel) if tabulated else _aligned(panel)
        for note in notes(grid, report.digits):
            yield from wrapped(note)


def plain_text(
    report: Report, width: int = 80, encoding: str = "utf-8", tabulated: bool = True
) -> str:
    return "".join(f"{line}\n" for line, _ in styled_lines(report, width, encoding, tabulated))


def for_terminal(report: Report) -> Callable[[], None]:
    """Returns what will print it."""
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
    return lambda: console.print(Segments(segments), crop=False, end="")


def _escaped(text: str) -> str:
    text = re.sub(r"([\\`*\[\]|#~$!]|(?<!\w)_|_(?!\w))", r"\\\1", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def markdown(report: Report) -> str:
    from tabulate import tabulate

    from beamtab.reports.writers.record import warnings_of

    def bullets(lines: list[str]) -> str:
        return "\n".join(f"- {_escaped(line)}" for line in lines)

    blocks = [f"# {_escaped(report.title)}", bullets(report.preface)]
    blocks.append(bullets(warnings_of(report)))
    for grid in report.grids(View.PAGE):
        if grid.title:
            blocks.append(f"## {_escaped(grid.title)}")
        for headings, body in panels(grid, report.digits, float("inf")):
            first, *rest = ([_escaped(cell) for cell in line] for line in headings + body)
            blocks.append(tabulate(rest, first, "pipe", disable_numparse=True, stralign="right"))
        blocks.append(bullets(notes(grid, report.digits)))
    return "\n\n".join(filter(None, blocks)) + "\n"
