"""Checks on single values, each of which says what is wrong and where."""

import math
from collections.abc import Collection

from beamtab.model import limits
from beamtab.model.errors import InputError, Key, dotted


def check_number(value: float, key: Key, sign: str = "") -> None:
    """`sign` is "positive", "zero or more", or empty for any."""
    if not math.isfinite(value) or (
        value and not 1 / limits.MAGNITUDE <= abs(value) <= limits.MAGNITUDE
    ):
        raise InputError(
            f"{dotted(key)} is {value:g}. Use units that keep numbers between "
            f"{1 / limits.MAGNITUDE:g} and {limits.MAGNITUDE:g} in size.",
            *key,
        )
    if sign and (value < 0 or (value == 0 and sign == "positive")):
        raise InputError(f"{dotted(key)} is {value:g}. It must be {sign}.", *key)


def check_count(value: int | None, key: Key, most: int) -> None:
    if value is not None and not 1 <= value <= most:
        raise InputError(f"{dotted(key)} is {value}. It must be from 1 to {most:,}.", *key)


def check_word(value: str | None, key: Key, words: Collection[str]) -> None:
    if value is not None and value not in words:
        raise InputError(f"{dotted(key)} is {value!r}. Use one of: {', '.join(words)}.", *key)


def check_position(x: float, key: Key, length: float, body: str = "beam") -> None:
    if not 0 <= x <= length:
        raise InputError(
            f"{dotted(key)} is {x:.10g}, off the {body}. It must be from 0 to {length:.10g}.", *key
        )
