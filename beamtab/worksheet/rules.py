"""Rules make columns from earlier columns.

A rule can do two things: evaluate a whole column with NumPy, and give one cell as arithmetic on
other cells. Rules nest through + − × /, which also work out the common factor and, if
asked, the unit. Values run along the last axis, so one rule evaluates many trial shapes at once.
"""

import itertools
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from beamtab.model.arrays import Floats, Ints
from beamtab.model.units import Unit, product
from beamtab.worksheet.arithmetic import Operation, Term, combine
from beamtab.worksheet.factor import ONE, Factor
from beamtab.worksheet.rows import SINGLE, Rows

Reader: TypeAlias = Callable[["Column"], Floats]
_VALUES: Reader = operator.attrgetter("values")


class Cell(NamedTuple):
    column: "Column"
    row: int

    @property
    def value(self) -> float:
        return float(self.column.values[self.row])


class Rule(ABC):
    rows: Rows
    factor: Factor
    #: The row from which its column is worked, outward both ways.
    origin = 0

    @property
    def unit(self) -> Unit | None:
        """Of a cell times the common factor; None if it is not known."""
        return None

    @abstractmethod
    def evaluate(self, read: Reader) -> Floats:
        """All the cells, from the values that `read` gives for earlier columns."""

    @abstractmethod
    def term(self, row: int) -> Term:
        """The arithmetic of one cell."""

    def step(self, column: "Column", row: int) -> Term:
        """That of a cell of the `column` that it fills, which may use the column's other cells."""
        return self.term(row)

    def numbers(self) -> Floats:
        """All the cells, from the worksheet as it stands."""
        return self.evaluate(_VALUES)

    def __add__(self, other: "Rule") -> "Rule":
        return Binary("+", self, other.in_units_of(self.factor))

    def __sub__(self, other: "Rule") -> "Rule":
        return Binary("-", self, other.in_units_of(self.factor))

    def __mul__(self, other: "Rule") -> "Rule":
        return Binary("*", self, other)

    def __truediv__(self, other: "Rule") -> "Rule":
        return Binary("/", self, other)

    def __neg__(self) -> "Rule":
        return Constant(0.0, self.factor) - self

    def times(self, factor: Factor) -> "Rule":
        """The same numbers under a larger common factor."""
        return self * Constant(1.0, factor)

    def in_units_of(self, factor: Factor) -> "Rule":
        """The same quantity, restated for another common factor."""
        return self if factor is self.factor or factor == self.factor else Restated(self, factor)

    def physical(self) -> "Rule":
        return self.in_units_of(ONE)

    def at(self, rows: Rows, index: ArrayLike) -> "Rule":
        """One chosen cell for each of `rows`."""
        return Picked(self, rows, np.asarray(index, np.intp))

    def cell(self, row: int) -> "Rule":
        return self.at(SINGLE, [row])

    def total(self) -> "Rule":
        return Total(self)

    def bare(self) -> "Rule":
        """The printed numbers alone, without the common factor."""
        return self.times(ONE / self.factor)


def summed(rules: Iterable[Rule]) -> Rule:
    """The sum, in the common factor of the first. Halving keeps a long sum shallow."""
    terms = list(rules)
    half = (len(terms) + 1) // 2
    return terms[0] if len(terms) == 1 else summed(terms[:half]) + summed(terms[half:])


class Column(Rule):
    """Numbers on the worksheet. With no `rule` they are given."""

    _count = itertools.count()

    def __init__(
        self,
        key: str,
        label: str,
        rows: Rows,
        factor: Factor,
        values: Floats,
        rule: Rule | None = None,
        meaning: str = "",
        unit: Unit | None = None,
    ) -> None:
        self.key, self.label, self.rows, self.factor = key, label, rows, factor
        self.values, self.rule, self.meaning = values, rule, meaning
        self.stated_unit = unit
        #: A column depends only on columns of lower order.
        self.order = next(self._count)
        #: For a given column: it belongs to the method or reports on it, so changing it is no use.
        self.fixed = False
        #: The total printed under it, if any.
        self.footer: Column | None = None

    def __repr__(self) -> str:
        return f"<Column {self.key}>"

    @cached_property
    def unit(self) -> Unit | None:
        """As stated, else as its rule gives it. A rule cannot tell rad from a pure number."""
        if self.stated_unit or not self.rule:
            return self.stated_unit
        return self.rule.unit

    def unit_name(self, units: str | None) -> str:
        """In the system of that name; empty if there is none."""
        return self.unit.name(units) if units and self.unit else ""

    def evaluate(self, read: Reader) -> Floats:
        return read(self)

    def term(self, row: int) -> Term:
        return Cell(self, row)

    def arithmetic(self, row: int) -> Term | None:
        """How a cell was worked out, or None if it is given."""
        return self.rule.step(self, row) if self.rule else None

    def working_order(self) -> list[int]:
        """The rows, each after any that it uses."""
        origin = self.rule.origin if self.rule else 0
        return [*range(origin, len(self.rows)), *range(origin - 1, -1, -1)]

    @property
    def value(self) -> float:
        """The number in a one-cell column."""
        return float(self.values[0])

    def as_factor(self) -> Factor:
        """A one-cell input, to be carried as a common factor."""
        return Factor(powers=((self, 1),))


class Constant(Rule):
    """Numbers that belong to the method, such as weights, and not to the beam."""

    def __init__(self, values: float | Floats, factor: Factor = ONE, rows: Rows = SINGLE) -> None:
        self.values, self.factor, self.rows = np.array(values, float, ndmin=1), factor, rows

    @property
    def unit(self) -> Unit | None:
        """A zero suits any unit."""
        return self.factor.unit if self.values.any() else None

    def evaluate(self, read: Reader) -> Floats:
        return self.values

    def term(self, row: int) -> Term:
        return float(self.values[row])


_OPERATORS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


class Binary(Rule):
    """Row by row; a one-cell operand serves every row."""

    def __init__(self, sign: str, left: Rule, right: Rule) -> None:
        self.sign, self.left, self.right = sign, left, right
        self.rows = right.rows if left.rows is SINGLE else left.rows
        if right.rows is not SINGLE and right.rows is not self.rows:
            raise ValueError("the operands stand on different rows")
        if sign in "+-":
            self.factor = left.factor
        else:
            self.factor = left.factor * right.factor if sign == "*" else left.factor / right.factor

    @property
    def unit(self) -> Unit | None:
        if self.sign in "+-":
            return self.left.unit or self.right.unit
        return product(self.left.unit, self.right.unit, 1 if self.sign == "*" else -1)

    def evaluate(self, read: Reader) -> Floats:
        return _OPERATORS[self.sign](self.left.evaluate(read), self.right.evaluate(read))

    def term(self, row: int) -> Term:
        left, right = (r.term(0 if r.rows is SINGLE else row) for r in (self.left, self.right))
        return combine(self.sign, left, right)


class SquareRoot(Rule):
    """Of a quantity that has no common factor."""

    def __init__(self, operand: Rule) -> None:
        self.operand, self.rows, self.factor = operand.physical(), operand.rows, ONE

    @property
    def unit(self) -> Unit | None:
        unit = self.operand.unit
        return unit.root() if unit else None

    def evaluate(self, read: Reader) -> Floats:
        return np.sqrt(self.operand.evaluate(read))

    def term(self, row: int) -> Term:
        return combine("^", self.operand.term(row), 0.5)


class Restated(Rule):
    def __init__(self, operand: Rule, factor: Factor) -> None:
        self.operand, self.rows, self.factor = operand, operand.rows, factor
        self.ratio = operand.factor / factor

    @property
    def unit(self) -> Unit | None:
        return self.operand.unit

    def evaluate(self, read: Reader) -> Floats:
        return self.operand.evaluate(read) * self.ratio.value

    def term(self, row: int) -> Term:
        above, below = self.ratio.terms()
        return combine("/", combine("*", self.operand.term(row), above), below)


class Picked(Rule):
    def __init__(self, operand: Rule, rows: Rows, index: Ints) -> None:
        self.operand, self.rows, self.index, self.factor = operand, rows, index, operand.factor

    @property
    def unit(self) -> Unit | None:
        return self.operand.unit

    def evaluate(self, read: Reader) -> Floats:
        return self.operand.evaluate(read).take(self.index, -1)

    def term(self, row: int) -> Term:
        return self.operand.term(int(self.index[row]))


class Total(Rule):
    def __init__(self, operand: Rule) -> None:
        self.operand, self.rows, self.factor = operand, SINGLE, operand.factor

    @property
    def unit(self) -> Unit | None:
        return self.operand.unit

    def evaluate(self, read: Reader) -> Floats:
        return np.asarray(self.operand.evaluate(read).sum(axis=-1, keepdims=True))

    def term(self, row: int) -> Term:
        terms = [self.operand.term(k) for k in reversed(range(len(self.operand.rows)))]
        terms = [term for term in terms if term != 0] or [0.0]
        return Operation("+", tuple(terms)) if len(terms) > 1 else terms[0]
