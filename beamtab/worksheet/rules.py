"""Rules make columns from earlier columns.

A rule can do two things: evaluate a whole column with NumPy, and give one cell as arithmetic on
other cells. Rules nest through + − × /, which also work out the common factor and, if
asked, the unit. Values run along the last axis, so one rule evaluates many trial shapes at once.
"""

import itertools
import operator
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from beamtab.model.arrays import Floats, Ints
from beamtab.model.units import MIXED, Unit, product
from beamtab.worksheet.arithmetic import Operation, Term, combine, leaves, weighted_sum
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


class InverseEntry(NamedTuple):
    """An entry of the inverse of the square matrix that these columns make."""

    columns: tuple["Column", ...]
    row: int
    column: int
    value: float


def cells_in(term: Term) -> Iterator[Cell]:
    for leaf in leaves(term):
        if isinstance(leaf, Cell):
            yield leaf
        elif isinstance(leaf, InverseEntry):
            size = len(leaf.columns)
            yield from (Cell(column, row) for column in leaf.columns for row in range(size))


class Rule(ABC):
    rows: Rows
    factor: Factor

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
        if isinstance(self.rule, RunningSum):
            return self.rule.step(self, row)
        return self.rule.term(row) if self.rule else None

    def working_order(self) -> list[int]:
        """The rows, each after any that it uses."""
        origin = self.rule.origin if isinstance(self.rule, RunningSum) else 0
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
        return self.operand.evaluate(read)[..., self.index]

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


class Stack(Rule):
    """The cells of several rules, one after another, in the common factor of the first."""

    def __init__(self, rows: Rows, parts: Sequence[Rule]) -> None:
        self.rows, self.factor = rows, parts[0].factor
        self.parts = [part.in_units_of(self.factor) for part in parts]

    @property
    def unit(self) -> Unit | None:
        return self.parts[0].unit

    def evaluate(self, read: Reader) -> Floats:
        values = [part.evaluate(read) for part in self.parts]
        if trials := max(part.shape[:-1] for part in values):
            values = [np.broadcast_to(part, (*trials, part.shape[-1])) for part in values]
        return np.concatenate(values, -1)

    def term(self, row: int) -> Term:
        for part in self.parts:
            if row < len(part.rows):
                return part.term(row)
            row -= len(part.rows)
        raise IndexError(row)


class Stencil:
    """Fixed weights: row `target[k]` of `rows` takes `weights[k]` of row `source[k]`."""

    def __init__(
        self, rows: Rows, target: Ints, source: Ints, weights: Floats, factor: Factor = ONE
    ) -> None:
        self.rows, self.factor = rows, factor
        self.target, self.source, self.weights = target, source, weights

    def __call__(self, rule: Rule) -> Rule:
        return Weighted(self, rule)

    def transposed(self, rows: Rows) -> "Stencil":
        return Stencil(rows, self.source, self.target, self.weights, self.factor)

    @cached_property
    def by_row(self) -> dict[int, dict[int, float]]:
        """Each row's weight on each source. Tip first is the order in which tables are read."""
        found: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for k in np.argsort(-self.source, kind="stable").tolist():
            found[int(self.target[k])][int(self.source[k])] += float(self.weights[k])
        return found

    def apply(self, values: Floats) -> Floats:
        terms, size = values[..., self.source] * self.weights, len(self.rows)
        if terms.ndim == 1:
            return np.bincount(self.target, terms, size).astype(float, copy=False)
        places = self.target + size * np.arange(len(terms))[:, None]
        sums = np.bincount(places.ravel(), terms.ravel(), size * len(terms))
        return sums.astype(float, copy=False).reshape(len(terms), size)


class Weighted(Rule):
    def __init__(self, stencil: Stencil, operand: Rule) -> None:
        self.stencil, self.operand = stencil, operand
        self.rows, self.factor = stencil.rows, operand.factor * stencil.factor

    @property
    def unit(self) -> Unit | None:
        return product(self.operand.unit, self.stencil.factor.unit)

    def evaluate(self, read: Reader) -> Floats:
        return self.stencil.apply(self.operand.evaluate(read))

    def term(self, row: int) -> Term:
        weights = self.stencil.by_row[row].items()
        return weighted_sum([(w, self.operand.term(source)) for source, w in weights if w])


class RunningSum(Rule):
    """Each cell is its neighbour toward row `origin`, plus its own increment."""

    def __init__(self, increments: Rule, origin: int) -> None:
        self.increments, self.rows, self.factor = increments, increments.rows, increments.factor
        self.origin = origin % len(self.rows)

    @property
    def unit(self) -> Unit | None:
        return self.increments.unit

    def evaluate(self, read: Reader) -> Floats:
        steps = self.increments.evaluate(read)
        sums = np.empty_like(steps)
        for way in (slice(self.origin, None), slice(self.origin, None, -1)):
            np.add.accumulate(steps[..., way], axis=-1, out=sums[..., way])
        return sums

    def term(self, row: int) -> Term:
        raise TypeError("a running sum uses its own cells, so it must be a column by itself")

    def step(self, column: Column, row: int) -> Term:
        if row == self.origin:
            return self.increments.term(row)
        neighbour = Cell(column, row - 1 if row > self.origin else row + 1)
        return combine("+", neighbour, self.increments.term(row))


class Inverse(Rule):
    """One column of the inverse of the matrix that `columns` make."""

    def __init__(self, columns: Sequence[Column], inverse: Floats, index: int, rows: Rows) -> None:
        self.columns, self.inverse, self.index = tuple(columns), inverse, index
        self.rows, self.factor = rows, ONE

    @staticmethod
    def of(columns: Sequence[Column], rows: Rows) -> list["Inverse"]:
        inverse = np.linalg.inv(np.column_stack([column.values for column in columns]))
        return [Inverse(columns, inverse, index, rows) for index in range(len(columns))]

    @property
    def unit(self) -> Unit | None:
        return MIXED

    def evaluate(self, read: Reader) -> Floats:
        return self.inverse[:, self.index]

    def term(self, row: int) -> Term:
        if len(self.columns) == 1:
            return combine("/", 1.0, Cell(self.columns[0], 0))
        return InverseEntry(self.columns, row, self.index, float(self.inverse[row, self.index]))
