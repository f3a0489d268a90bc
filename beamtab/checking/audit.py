"""Redo each written cell from the written cells that it depends on.

One tolerance serves every table: slide-rule precision, plus the rounding of the cell itself, plus
the rounding carried in (to first order) by the written cells that it uses, plus the machine's
round-off in its terms. Cells that nobody wrote down are worked in full precision on the way.
"""

import math
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from beamtab.worksheet.across_rows import InverseEntry
from beamtab.worksheet.arithmetic import Operation, Term, value_of, written
from beamtab.worksheet.rules import Cell, Column

SLIDE_RULE = 0.003
#: What the machine's arithmetic may leave in a worked cell, as a share of its column's largest.
ROUND_OFF = 1e-13


class Verdict(Enum):
    RIGHT = "right"
    #: Does not follow from the cells before it.
    SLIP = "slip"
    #: Follows from the cells before it, but one of those is off.
    CARRIED = "carried"


@dataclass(frozen=True, eq=False)
class Written:
    """A number that someone put in a cell."""

    cell: Cell
    value: float
    #: Half a unit in its last place.
    rounding: float


class Estimate(NamedTuple):
    value: float
    #: The value if no slip had been carried forward.
    mended: float
    #: Its derivative with respect to each written cell that it uses.
    sensitivity: dict[Written, float]
    #: How far the machine's round-off in the cells of its own rule can move it.
    round_off: float = 0.0


@dataclass(frozen=True)
class Finding:
    written: Written
    verdict: Verdict
    #: What the cell's rule gives from the written cells before it.
    redone: float
    tolerance: float
    #: How far off it is, as a share of the tolerance.
    deviation: float
    #: That arithmetic with the numbers put in; empty for a given cell.
    arithmetic: str
    #: The slips that it carries forward.
    causes: frozenset[Written]


def last_place(text: str) -> float:
    """The unit of the last figure. Zeros that end a whole number count only up to the third."""
    found = re.fullmatch(r"[^\d.,]*([\d., ]*?)(?:[eEdD]([-+]?\d{1,3}))?", text.replace("−", "-"))
    figures, exponent = (found[1], int(found[2] or 0)) if found else ("", 0)
    whole, point, decimals = figures.partition(".")
    digits = re.sub(r"\D", "", whole).lstrip("0")
    places = -len(decimals) if point else max(len(digits) - max(len(digits.rstrip("0")), 3), 0)
    return float(f"1e{min(max(places + exponent, -300), 300)}")


def roundings(texts: Sequence[str], values: Sequence[float]) -> list[float]:
    """Half a unit for each number of a column. A bare 0 or 1 is as fine as the column's finest."""
    units = [last_place(text) for text in texts]
    finest = min(units, default=1.0)
    return [
        (finest if abs(v) in (0, 1) else unit) / 2 for unit, v in zip(units, values, strict=True)
    ]


def audit(columns: Sequence[Column], entries: Sequence[Written]) -> list[Finding]:
    """A finding for each entry, in working order."""
    by_cell: dict[Cell, list[Written]] = {}
    for entry in entries:
        by_cell.setdefault(entry.cell, []).append(entry)
    orders = [cell.column.order for cell in by_cell]
    first, last = min(orders), max(orders)
    auditor = _Auditor()
    for column in (column for column in columns if first <= column.order <= last):
        for row in column.working_order():
            cell = Cell(column, row)
            auditor.work(cell, column.arithmetic(row), by_cell.get(cell, []))
    return auditor.findings


class _Auditor:
    def __init__(self) -> None:
        self.known: dict[Cell, Estimate] = {}
        self.findings: list[Finding] = []
        self.causes: dict[Written, frozenset[Written]] = {}
        self._largest: dict[Column, float] = {}

    def work(self, cell: Cell, term: Term | None, entries: list[Written]) -> None:
        redone = self.estimate(cell if term is None else term)
        self.known[cell] = redone
        # Later cells use the first copy of a cell that was written twice.
        for entry in reversed(entries):
            finding = self.judge(entry, redone, term)
            self.findings.append(finding)
            slip = finding.verdict is Verdict.SLIP
            self.causes[entry] = finding.causes | {entry} if slip else finding.causes
            self.known[cell] = Estimate(
                entry.value, redone.mended if slip else entry.value, {entry: 1.0}
            )

    def judge(self, entry: Written, redone: Estimate, term: Term | None) -> Finding:
        carried = sum(abs(slope) * _rounding(used) for used, slope in redone.sensitivity.items())
        tolerance = SLIDE_RULE * abs(redone.value) + entry.rounding + carried + redone.round_off
        causes = frozenset().union(
            *(self.causes[u] for u, slope in redone.sensitivity.items() if slope)
        )
        deviation = abs(entry.value - redone.value) / tolerance
        if deviation > 1 and causes and abs(entry.value - redone.mended) <= tolerance:
            # The slip before it was one of copying, and went no further.
            deviation, causes = abs(entry.value - redone.mended) / tolerance, frozenset()
        follows = deviation <= 1 + 1e-9
        spoiled = causes and abs(entry.value - entry.cell.value) > tolerance
        verdict = Verdict.SLIP if not follows else Verdict.CARRIED if spoiled else Verdict.RIGHT
        arithmetic = ""
        if term is not None and verdict is Verdict.SLIP:
            arithmetic = written(term, lambda leaf: f"{self.estimate(leaf).value:.6g}")
        return Finding(entry, verdict, redone.value, tolerance, deviation, arithmetic, causes)

    def estimate(self, term: Term) -> Estimate:
        if isinstance(term, Cell):
            value, mended, sensitivity, _ = self.known.get(term) or _exact(term.value)
            return Estimate(value, mended, sensitivity, self._round_off(term))
        if isinstance(term, InverseEntry):
            return self._inverse_entry(term)
        if not isinstance(term, Operation):
            return _exact(value_of(term))
        terms = term.terms if len(term.terms) > 1 else (0.0, *term.terms)
        result = self.estimate(terms[0])
        for part in terms[1:]:
            result = _applied(term.sign, result, self.estimate(part))
        return result

    def _round_off(self, cell: Cell) -> float:
        """A worked cell that should be zero holds what is left of terms like its neighbours."""
        column = cell.column
        if not column.rule:
            return ROUND_OFF * abs(cell.value)
        if column not in self._largest:
            self._largest[column] = float(np.abs(column.values).max())
        return ROUND_OFF * self._largest[column]

    def _inverse_entry(self, term: InverseEntry) -> Estimate:
        size = len(term.columns)
        cells = [
            [self.estimate(Cell(column, row)) for column in term.columns] for row in range(size)
        ]
        try:
            inverse = np.linalg.inv([[cell.value for cell in row] for row in cells])
        except np.linalg.LinAlgError:
            return Estimate(math.nan, math.nan, {})
        slopes = -np.outer(inverse[term.row], inverse[:, term.column])
        parts = [(float(slopes[i, j]), cells[i][j]) for i in range(size) for j in range(size)]
        value = float(inverse[term.row, term.column])
        return Estimate(value, value, _chained(parts))


def _exact(value: float) -> Estimate:
    return Estimate(value, value, {})


def _rounding(entry: Written) -> float:
    """An input, a zero or a unit tip is exact as written, and carries nothing in."""
    return 0.0 if math.isclose(entry.value, entry.cell.value, rel_tol=1e-12) else entry.rounding


def _quotient(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.nan


def _power(base: float, power: float) -> float:
    if power % 1:
        return float(base**power) if base > 0 else 0.0 if base == 0 else math.nan
    return math.prod([base] * int(power))


_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": _quotient, "^": _power}


def _applied(sign: str, left: Estimate, right: Estimate) -> Estimate:
    a, b = left.value, right.value
    if sign in "+-":
        slopes = 1.0, 1.0 if sign == "+" else -1.0
    elif sign == "*":
        slopes = b, a
    elif sign == "/":
        slopes = _quotient(1, b), _quotient(-a, b * b)
    else:
        slopes = b * _power(a, b - 1), 0.0
    operate = _OPERATORS[sign]
    sensitivity = _chained([(slopes[0], left), (slopes[1], right)])
    round_off = abs(slopes[0]) * left.round_off + abs(slopes[1]) * right.round_off
    return Estimate(operate(a, b), operate(left.mended, right.mended), sensitivity, round_off)


def _chained(parts: list[tuple[float, Estimate]]) -> dict[Written, float]:
    sensitivity: dict[Written, float] = {}
    for slope, part in parts:
        for entry, inner in part.sensitivity.items():
            sensitivity[entry] = sensitivity.get(entry, 0.0) + slope * inner
    return sensitivity
