"""Reports in a terminal, as plain text and as Markdown."""

import re
import textwrap
from collections.abc import Callable, Iterator

from beamtab.reports.report import Grid, Report, View
from beamtab.reports.spelling import fit_for, footnote, spelled

GAP = 2
#: A line of text and its rich style.
Styled = tuple[str, str]
#: Heading lines, and body lines.
Panel = tuple[list[list[str]], list[list[str]]]


def panels(grid: Grid, digits: int, width: float, spell: Callable[[str], str] = str) -> list[Panel]:
    """The grid as text, split to fit `width`. A column is never cut, even if it cannot fit."""
    if not grid.strips:
        return []
    headings, columns = grid.headings, []
    for number, strip in enumerate(grid.strips, 1):
        heading = [line[number - 1] for line in headings]
        body = spelled(strip, digits)
        if number == 1:
            body = ["" if line in grid.midway else name for line, name in enumerate(body)]
        if strip.prose or isinstance(next(iter(strip.entries), None), str):
            body = [spell(text) for text in body]
        column = [*map(spell, heading), *body]
        flush_left = _width(column) if strip.prose else 0
        columns.append([text.ljust(flush_left) for text in column])
    depth = len(headings)
    stub, *others = columns
    groups, used = [[stub]], _width(stub)
    for column in others:
        if used + GAP + _width(column) > width and len(groups[-1]) > 1:
            groups.append([stub])
            used = _width(stub)
        groups[-1].append(column)
        used += GAP + _width(column)
    tables = [[list(line) for line in zip(*group, strict=True)] for group in groups]
    return [
        (t[:depth], [line for line in t[depth:] if any(line[1:]) or not others]) for t in tables
    ]


def _width(column: list[str]) -> int:
    return max(map(len, column))


def notes(grid: Grid, digits: int) -> list[str]:
    return [footnote(cell, digits) for cell in grid.footnotes] + grid.remarks


def _aligned(panel: Panel) -> Iterator[Styled]:
    headings, body = panel
    widths = [_width(list(column)) for column in zip(*headings, *body, strict=True)]

    def line(cells: list[str]) -> str:
        return (" " * GAP).join(map(str.rjust, cells, widths)).rstrip()

    yield from ((line(cells), "cyan") for cells in headings)
    yield "-" * (sum(widths) + GAP * (len(widths) - 1)), "dim"
    yield from ((line(cells), "") for cells in body)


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
        lines = textwrap.wrap(
            spell(text),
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
        blocks.append(f"## {_escaped(grid.title)}")
        for headings, body in panels(grid, report.digits, float("inf")):
            first, *rest = ([_escaped(cell) for cell in line] for line in headings + body)
            blocks.append(tabulate(rest, first, "pipe", disable_numparse=True, stralign="right"))
        blocks.append(bullets(notes(grid, report.digits)))
    return "\n\n".join(filter(None, blocks)) + "\n"
