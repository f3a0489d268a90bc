"""How a sheet of a workbook is printed: across A4 or Letter, and split only where it must be."""

import math
from typing import Any

from beamtab.reports.writers.panels import even_panels
from beamtab.reports.writers.record import version
from beamtab.reports.writers.sheet_layout import TEXT_WIDTH, UNDER_TITLE, Placed

MARGIN_INCHES = 0.5
#: The characters that fit at full size across Letter on its side, which is shorter than A4.
ACROSS = 118
#: The rows that fit down A4 on its side, which is less tall than Letter.
DOWN = 32
#: Type that is shrunk further than this cannot be read.
SMALLEST_SCALE = 0.6
#: A column is this many characters wider than it is set to be.
PADDING = 1


def set_up_page(sheet: Any) -> None:
    sheet.set_landscape()
    sheet.set_margins(MARGIN_INCHES, MARGIN_INCHES, MARGIN_INCHES, 0.7)
    sheet.set_footer(f"&L{version()}&C&A&RPage &P of &N")


def set_up_printing(sheet: Any, stack: list[Placed], widths: list[int], last_row: int) -> None:
    """`widths` are those of the columns, in characters."""
    set_up_page(sheet)
    padded = [width + PADDING for width in widths]
    stubs = sorted({0, *(stub for placed in stack for stub in placed.grid.stubs)})
    panels = even_panels(padded, stubs, ACROSS / SMALLEST_SCALE)
    widest = max(sum(padded[place] for place in {0, *panel}) for panel in panels)
    scale = min(1.0, ACROSS / max(widest, TEXT_WIDTH))
    # A table that all but fits on a page is shrunk until it does.
    tallest = max(placed.end - placed.top for placed in stack)
    if tallest * SMALLEST_SCALE <= DOWN:
        scale = min(scale, DOWN / tallest)
    if len(panels) == 1 and len(stack) == 1:
        sheet.fit_to_pages(1, 1 if last_row * SMALLEST_SCALE <= DOWN else 0)
    else:
        # Excel takes no notice of page breaks if it is left to fit the pages.
        sheet.set_print_scale(max(math.floor(100 * scale), 10))
        sheet.set_v_pagebreaks([panel[-1] + 1 for panel in panels[:-1]])
        sheet.set_h_pagebreaks(_page_tops(stack, DOWN / scale))
    if any(panel[0] == 0 for panel in panels[1:]):
        sheet.repeat_columns(0)
    if len(stack) == 1 and stack[0].grid.strips and stack[0].foot > DOWN / SMALLEST_SCALE:
        sheet.repeat_rows(UNDER_TITLE, stack[0].first - 1)


def _page_tops(stack: list[Placed], rows: float) -> list[int]:
    """A table that would run off the page starts a new one."""
    tops = [0]
    for placed in stack[1:]:
        if placed.end - tops[-1] > rows:
            tops.append(placed.top)
    return tops[1:]
