"""Common factors, such as λ³/144E: what a column's printed numbers must be multiplied by."""

import math
from dataclasses import dataclass
from typing import Protocol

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


def power_label(symbol: str, power: int) -> str:
    if power == 1:
        return symbol
    return (f"({symbol})" if symbol in ("EI", "GJ") else symbol) + str(power).translate(RAISED)


@dataclass(frozen=True)
class Factor:
    """A fraction times powers of one-cell input columns."""

    above: int = 1
    below: int = 1
    powers: tuple[tuple[Symbol, int], ...] = ()

    def __mul__(self, other: "Factor") -> "Factor":
        if other is ONE or self is ONE:
            return self if other is ONE else other
        powers = dict(self.powers)
        for symbol, power in other.powers:
            powers[symbol] = powers.get(symbol, 0) + power
        kept = sorted([item for item in powers.items() if item[1]], key=lambda item: item[0].order)
        above, below = self.above * other.above, self.below * other.below
        common = math.gcd(above, below)
        return Factor(above // common, below // common, tuple(kept))

    def __truediv__(self, other: "Factor") -> "Factor":
        if other is ONE or self == other:
            return self if other is ONE else ONE
        inverse = tuple((symbol, -power) for symbol, power in other.powers)
        return self * Factor(other.below, other.above, inverse)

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
