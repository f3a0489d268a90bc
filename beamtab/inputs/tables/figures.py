"""The numbers in a table's cells, whichever decimal mark they have."""

import math
import re
from collections.abc import Sequence

import numpy as np

from beamtab.inputs.numbers import grouped_number, plain_number, quoted
from beamtab.inputs.tables.cells import Page, Row, StoredNumber, Unworked, is_number
from beamtab.inputs.tables.labels import Label, measure
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

_FIGURES = re.compile(r"([-+−±]?[\d.,'\s]*\d[.,]?(?:[eEdD][-+−]?\d+)?)\s*([^\d\s.,].*)")
_WORDED = re.compile(r"[^-+−.,'\s\deEdD]")
_NOT_PLAIN = re.compile(r"[^-+.0-9eE]")


def split_figures(text: str) -> tuple[str, Label | None]:
    """`50%`, `9×10^6` or `600 mm` as the figures, and what follows them."""
    worded = len(text) < 100 and _WORDED.search(text) and not isinstance(text, Unworked)
    found = _FIGURES.fullmatch(text) if worded else None
    label = measure(found[2]) if found and is_number(found[1]) and found[2][0] != "/" else None
    return (found[1], label) if found and label and label.measures else (text, None)


def is_quantity(text: str) -> bool:
    """A number, perhaps with a unit."""
    return is_number(split_figures(text)[0])


class Figures:
    """Reads the numbers of one table. A refusal has no place yet."""

    def __init__(self, page: Page, rows: Sequence[Row], decimal: str | None) -> None:
        self.mark = {"point": ".", "comma": ",", None: None}[decimal] or _evident_mark(rows)
        # Between semicolons, a lone point is as likely to set thousands apart.
        self.points = self.mark == "." or (self.mark is None and page.separator != ";")

    def all_plain(self, texts: list[str]) -> Floats | None:
        """The quick way, for a column that has nothing unusual in it."""
        kinds = set(map(type, texts))
        if self.mark == "," and kinds == {str} and "." not in "".join(texts):
            texts = [text.replace(",", ".") for text in texts]
        elif not self.points and kinds != {StoredNumber} and "." in "".join(texts):
            return None
        if Unworked in kinds or _NOT_PLAIN.search("".join(texts)):
            return None
        try:
            values = np.array(list(map(float, texts)))
        except ValueError:
            return None
        return values if np.isfinite(values).all() else None

    def number(self, text: str) -> float:
        if isinstance(text, Unworked):
            raise InputError(unworked(text))
        value = plain_number(text) if self.points or isinstance(text, StoredNumber) else None
        if value is None:
            readings = {grouped_number(text, mark) for mark in self.mark or ".,"} - {None}
            if len(readings) != 1:
                raise InputError(self._fault(text, len(readings)))
            value = readings.pop() or 0.0
        if not math.isfinite(value):
            raise InputError("is too large. Check its exponent.")
        return value

    def with_point(self, text: str) -> str:
        """A number's text, as it would be with a decimal point."""
        swapped = self.mark == "," and not isinstance(text, StoredNumber)
        return text.translate(str.maketrans(".,", ",.")) if swapped else text

    def _fault(self, text: str, readings: int) -> str:
        if readings > 1:
            return (
                f"has {quoted(text)}, where the mark may be decimal or may set thousands apart. "
                "Say which with `decimal: point` or `decimal: comma`."
            )
        if not text:
            return "is empty. Fill it in, or remove the row."
        if is_number(text):
            return (
                f"has {quoted(text)}, but the table's decimal mark is {self.mark!r}. Use one mark."
            )
        return f"has {quoted(text)}, which is not a number. Correct it, or remove the row."


def unworked(cell: str) -> str:
    return (
        f"has a formula in cell {cell} that was never worked out. Open the workbook in a "
        "spreadsheet program, recalculate it, and save it."
    )


def _evident_mark(rows: Sequence[Row]) -> str | None:
    """The decimal mark, if some cell can be read in only one way."""
    for _, cells in rows:
        for cell in cells:
            if ("," in cell or "." in cell) and not isinstance(cell, StoredNumber):
                text = split_figures(cell)[0]
                readable = [mark for mark in ".," if grouped_number(text, mark) is not None]
                if len(readable) == 1:
                    return readable[0]
    return None


def check_widths(page: Page, rows: Sequence[Row], width: int) -> None:
    """A stray separator, or a missing cell between spaces, would shift numbers sideways."""
    if page.separator != "," and not page.by_spaces:
        return
    # A last column of remarks may be left empty, or run to several words.
    last = [cells[width - 1] for _, cells in rows[:100] if len(cells) >= width]
    least = width - 1 if last and not any(map(is_quantity, last)) else width
    for line, cells in rows:
        if len(cells) == width:
            continue
        spills = len(cells) > width and least == width
        shifted = spills and (page.by_spaces or is_number(cells[width]))
        if len(cells) > width and is_number(cells[width - 1]) and is_number(cells[width]):
            shifted = True
        if shifted or (page.by_spaces and len(cells) < least):
            raise page.refuse(
                line,
                f"the row has {len(cells)} cells, not {width}. Fill every cell, and leave no "
                "separator inside a number or a heading.",
            )
