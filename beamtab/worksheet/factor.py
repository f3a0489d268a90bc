"""Common factors, such as λ³/144E: what a column's printed numbers must be multiplied by."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol, TypeAlias

from beamtab.model.units import NUMBER, RAISED, Unit, product
from beamtab.worksheet.arithmetic import Term, combine


class Symbol(Protocol):
    """A one-cell input column."""

    label: str
    order: int

    @property
    def value(self) -> float: ...

    @property
    def unit(self) -> Unit | None: ...

    def term(self, row: int) -> Term: ...

    def __hash__(self) -> int: ...


Powers: TypeAlias = tuple[tuple[Symbol, int], ...]


def power_label(symbol: str, power: int) -> str:
    if power == 1:
        return symbol
    return (f"({symbol})" if symbol in ("EI", "GJ") else symbol) + str(power).translate(RAISED)


@dataclass(frozen=True)
class Factor:
    """A fraction times powers of one-cell input columns."""

    above: int = 1
    below: int = 1
    powers: Powers = ()

    def __mul__(self, other: "Factor") -> "Factor":
        if other is ONE or self is ONE:
            return self if other is ONE else other
        return _product(
            self.above * other.above, self.below * other.below, self.powers, other.powers, 1
        )

    def __truediv__(self, other: "Factor") -> "Factor":
        if other is ONE or self == other:
            return self if other is ONE else ONE
        return _product(
            self.above * other.below, self.below * other.above, self.powers, other.powers, -1
        )

    @property
    def value(self) -> float:
        return self.above / self.below * math.prod(s.value**power for s, power in self.powers)

    @property
    def unit(self) -> Unit | None:
        unit: Unit | None = NUMBER
        for symbol, power in self.powers:
            unit = product(unit, symbol.unit, power)
        return unit

    @property
    def label(self) -> str:
        """Empty for 1."""
        above = self._side(self.above, 1)
        below = self._side(self.below, -1)
        return f"{above or 1}/{below}" if below else above

    def terms(self) -> tuple[Term, Term]:
        """Its numerator and denominator, as arithmetic on the input cells."""
        sides: list[Term] = [float(self.above), float(self.below)]
        for symbol, power in self.powers:
            raised = combine("^", symbol.term(0), float(abs(power)))
            sides[power < 0] = combine("*", sides[power < 0], raised)
        return sides[0], sides[1]

    def _side(self, number: int, sign: int) -> str:
        symbols = [power_label(s.label, p * sign) for s, p in self.powers if p * sign > 0]
        return (str(number) if number != 1 else "") + "".join(symbols)


ONE = Factor()


@lru_cache(maxsize=256)
def _product(above: int, below: int, first: Powers, second: Powers, sign: int) -> Factor:
    """`second` is raised to `sign`. Every iteration of a beam asks for the same few products."""
    powers = dict(first)
    for symbol, power in second:
        powers[symbol] = powers.get(symbol, 0) + sign * power
    kept = sorted([item for item in powers.items() if item[1]], key=lambda item: item[0].order)
    common = math.gcd(above, below)
    return Factor(above // common, below // common, tuple(kept))
