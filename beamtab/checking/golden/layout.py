"""How TN 1522 lays out a table, as an entry of tables.yaml says. See golden_tables/README.md."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from beamtab.worksheet.factor import Factor
from beamtab.worksheet.rules import Column

_POWERS = {"": 1, "²": 2, "³": 3, "⁴": 4, "⁵": 5}


class Slot(NamedTuple):
    """A printed column, footnote value or constant."""

    #: That of the worksheet column which fills it.
    key: str
    #: What the worksheet's numbers are multiplied by to be the paper's; empty for 1.
    scale: str = ""
    #: Without one, the worksheet's heading and common factor serve.
    heading: str = ""
    factor: str = ""


@dataclass(frozen=True)
class PrintedFactor(Factor):
    """A common factor, spelled the paper's way."""

    spelling: str = ""

    @property
    def label(self) -> str:
        return self.spelling


def slots_of(entry: dict[str, Any]) -> dict[str, Slot]:
    """By the constant's symbol, the column's number or the footnote's name."""
    slots = {
        symbol: Slot(_fields(text)[0], heading=symbol)
        for symbol, text in entry.get("constants", {}).items()
    }
    for name, text in entry["columns"].items():
        source, *printed = _fields(text)
        key, _, scale = source.partition(" * ")
        slots[name] = Slot(key, scale, *printed)
    return slots


def units_of(entry: dict[str, Any]) -> dict[str, str]:
    return {symbol: _fields(text)[1] for symbol, text in entry.get("constants", {}).items()}


def _fields(text: str) -> list[str]:
    return [field.strip() for field in text.split("|")]


def read_factor(text: str, symbols: Mapping[str, Column]) -> PrintedFactor:
    """Such as `125mλ⁵/144²EI`: all that follows the stroke divides."""
    fraction, powers = Fraction(1), []
    above, _, below = text.partition("/")
    for side, sign in ((above, 1), (below, -1)):
        for number, symbol, raised in re.findall(r"(?:(-?[0-9]*\.?[0-9]+)|(.))([²³⁴⁵]?)", side):
            power = sign * _POWERS[raised]
            if number:
                fraction *= Fraction(number) ** power
            else:
                powers.append((symbols[symbol], power))
    return PrintedFactor(fraction.numerator, fraction.denominator, tuple(powers), text)
