"""Numbers, footnotes and symbols as text."""

import math
import re
import unicodedata
from collections.abc import Sequence

from beamtab.reports.report import Entry, Grid, Strip
from beamtab.worksheet.across_rows import InverseEntry
from beamtab.worksheet.arithmetic import Leaf, Term, value_of, written
from beamtab.worksheet.rows import SINGLE
from beamtab.worksheet.rules import Cell
from beamtab.worksheet.table import cells_in

#: An integral, or a footnote with more cells in its arithmetic than this, gives only its value.
LONGEST_FOOTNOTE = 30

_ASCII = str.maketrans(
    dict(zip("⁰¹³⁴⁵⁶⁷⁸⁹", (f"^{digit}" for digit in "013456789"), strict=True))
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
    | dict(zip("▁▂▃▄▅▆▇█", "__..--^^", strict=True))
    | dict(zip("−×·′″─≠–", "-x*'\"-#-", strict=True))
    | {"²": "^2", "⁻": "^-", "…": "...", "∫": "Int ", "Σ": "Sum", "Δ": "d", "√": "sqrt", "°": "deg"}
    | {"λ": "lam", "ω": "omega", "Ω": "Omega", "φ": "phi", "Φ": "Phi", "θ": "theta", "Θ": "Theta"}
    | {"α": "alpha", "β": "beta", "γ": "gamma", "Γ": "Gamma", "δ": "delta", "ε": "eps"}
    | {"η": "eta", "ν": "nu", "ρ": "rho", "½": "1/2", "ᵀ": "^T", "π": "pi", "µ": "u"}
)


def fit_for(text: str, encoding: str) -> str:
    """The text as it can be shown in this encoding: Greek is spelled out if it must be."""
    if encoding.lower().startswith("utf"):
        return text.encode("utf-8", "replace").decode()
    text = re.sub("⁽(.)⁾", lambda index: f"({unicodedata.digit(index[1], 0)})", text)
    return text.translate(_ASCII).encode(encoding, "replace").decode(encoding)


def significant(value: float, digits: int) -> str:
    """Whole numbers up to eight figures are written in full."""
    if 10**digits <= abs(value) < 1e8:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def decimal_places(entries: Sequence[Entry], digits: int) -> int | None:
    """The places that give the largest entry `digits` figures; None if it needs an exponent."""
    sizes = [abs(e) for e in entries if e and not isinstance(e, str) and math.isfinite(e)]
    if not sizes:
        return 0
    largest = max(sizes)
    if not 1e-3 <= largest < 1e8:
        return None
    places = max(0, digits - 1 - math.floor(math.log10(largest) + 1e-9))
    if any(1e-6 * largest < size < 10.0 ** (1 - places) for size in sizes):
        places += 1
    # Given values are not padded out with zeros.
    while places and all(abs(round(size, places - 1) - size) <= 1e-14 * largest for size in sizes):
        places -= 1
    return places


def spelled(strip: Strip, digits: int) -> list[str]:
    entries = list(strip.entries)
    places = decimal_places(entries, digits)
    style = strip.style or (f".{digits}g" if places is None else f".{places}f")
    if not strip.style and _given_over_a_wide_range(strip):
        style = f".{digits + 1}g"
    elif not strip.style and places is None:
        noise = 1e-12 * max(abs(e) for e in entries if isinstance(e, float | int))
        entries = [0.0 if isinstance(e, float) and abs(e) < noise else e for e in entries]
    return ["" if entry is None else _spelled(entry, style) for entry in entries]


def column_texts(grid: Grid, place: int, digits: int) -> list[str]:
    """A strip as it is printed: with its footnote letters, and no name for a midway line."""
    strip = grid.strips[place]
    texts = spelled(strip, digits)
    if strip.stub or not place:
        return ["" if line in grid.midway else name for line, name in enumerate(texts)]
    for line, cell in enumerate(strip.cells if grid.marks else ()):
        if cell and cell in grid.marks:
            texts[line] = f"{grid.marks[cell]} {texts[line]}"
    return texts


def _given_over_a_wide_range(strip: Strip) -> bool:
    first = next(filter(None, strip.cells), None)
    if first is None or first.column.rule:
        return False
    sizes = [abs(value) for value in first.column.values.tolist() if value]
    return bool(sizes) and min(sizes) < 1e-4 * max(sizes)


def _spelled(entry: float | str, style: str) -> str:
    if isinstance(entry, str):
        return entry
    text = format(entry, style).removesuffix(".") if entry else "0"
    return text if text.strip("-0.") else text.removeprefix("-")


def cell_name(cell: Cell) -> str:
    """`a₁`, or with its row: `Z(1 at x=30)`."""
    column = cell.column
    if column.rows is SINGLE:
        return column.label
    row = column.rows.name(cell.row)
    return f"{column.label}({row})" if column.label else row


def with_numbers(cell: Cell, digits: int) -> str:
    """The cell's arithmetic with the numbers put in; empty if it is given."""
    term = cell.column.arithmetic(cell.row)
    return "" if term is None else _in_numbers(term, digits)


def leaf_text(leaf: float | Leaf, digits: int) -> str:
    if isinstance(leaf, InverseEntry):
        return f"entry {leaf.row + 1}, {leaf.column + 1} of the inverse matrix"
    return significant(value_of(leaf), digits)


def _in_numbers(term: Term, digits: int) -> str:
    return written(term, lambda leaf: leaf_text(leaf, digits))


def footnote(cell: Cell | str, digits: int, units: str | None = None) -> str:
    """`Y₀ = 46.85 / 200 = 0.23425`, with its common factor and unit. Words stay as they are."""
    if isinstance(cell, str):
        return cell
    term = None if cell.column.label.startswith(("∫", "Σ ")) else cell.column.arithmetic(cell.row)
    arithmetic = value = significant(cell.value, digits)
    if term is not None and sum(1 for _ in cells_in(term)) <= LONGEST_FOOTNOTE:
        arithmetic = _in_numbers(term, digits)
    text = cell_name(cell) if arithmetic == value else f"{cell_name(cell)} = {arithmetic}"
    text += f" = {value}"
    if factor := cell.column.factor.label:
        text += f"  [{factor}]"
    return f"{text} {cell.column.unit_name(units)}".rstrip()
