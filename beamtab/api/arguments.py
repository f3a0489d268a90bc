"""The functions' arguments, checked as the command line's options are."""

import itertools
import numbers
import os
from pathlib import Path
from typing import Any

from beamtab.inputs.numbers import plain_number, quoted
from beamtab.inputs.quantities import Converter, number_in
from beamtab.model import limits
from beamtab.model.errors import InputError
from beamtab.model.sizes import Progress
from beamtab.model.units import NUMBER, Unit

PathName = str | os.PathLike[str]
#: A number, text such as "10 Hz", or a pint quantity.
Amount = Any


def refusal(name: str, value: object, remedy: str) -> InputError:
    if isinstance(value, str):
        return InputError(f"{name} is {quoted(value)}. {remedy}")
    if value is None or isinstance(value, numbers.Real):
        return InputError(f"{name} is {value}. {remedy}")
    return InputError(f"{name} is of type {type(value).__name__}. {remedy}")


def whole(name: str, value: Any, least: int, most: int) -> int:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_number and least <= value <= most and value == int(value)):
        raise refusal(name, value, f"It must be a whole number from {least} to {most:,}.")
    return int(value)


def digits_of(digits: int | None) -> int | None:
    return None if digits is None else whole("digits", digits, 1, 17)


def words(name: str, value: object) -> str:
    """A name that may be a number, such as a table's or a station's."""
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real):
        raise refusal(name, value, "It must be text or a number.")
    return str(value)


def path_of(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in os.fsdecode(value):
        raise refusal(name, value, "It must be the name of a file.")
    return Path(os.fsdecode(value))


def amount_text(name: str, value: Amount) -> str:
    """As it would be typed."""
    from beamtab.inputs.mappings import magnitude_and_unit

    if isinstance(value, str):
        return value.strip()
    number, unit = magnitude_and_unit(value)
    if getattr(number, "shape", None) == ():
        number = number.item()
    if isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise refusal(name, number, "It must be a number, perhaps with a unit.")
    return f"{number} {unit}".strip()


def unit_text(unit: Any) -> str:
    """Text, or a pint unit, as it would be typed."""
    from beamtab.inputs.mappings import is_quantity, unit_of

    if hasattr(type(unit), "dimensionality") and not is_quantity(unit):
        return unit_of(1 * unit)
    if unit is not None and not isinstance(unit, str):
        raise refusal("unit", unit, 'It must be text, such as "rpm", or a pint unit.')
    return (unit or "").strip()


def progress_of(progress: Progress | None) -> Progress:
    if progress is not None and not callable(progress):
        raise refusal("progress", progress, "Give a wrapper of a list, such as tqdm, or None.")
    return iter if progress is None else progress


def amount(name: str, value: Amount, dimension: Unit = NUMBER) -> float:
    """In seconds or rad/s, which every system of units shares."""
    text = amount_text(name, value)
    try:
        number = number_in(text, dimension, Converter(None))
    except InputError as error:
        raise InputError(f"{name}: {error.cause}") from None
    if number is None or abs(number) > limits.MAGNITUDE:
        raise refusal(name, text, f"It must be a number below {limits.MAGNITUDE:g} in size.")
    return number


def positive(name: str, value: Amount, dimension: Unit = NUMBER) -> float:
    number = amount(name, value, dimension)
    if number <= 0:
        raise refusal(name, number, "It must be above zero.")
    return number


def percentage(name: str, value: Amount) -> float:
    """With its sign or without."""
    number = plain_number(amount_text(name, value).lstrip("±").rstrip("% "))
    if number is None or not 0 <= number <= 100:
        raise refusal(name, value, "It must be a percentage, from 0 to 100.")
    return number


def several(name: str, values: Any, most: int) -> list[Amount]:
    """The items of a list, an array or a pint array. A single value is one item."""
    from beamtab.inputs.mappings import is_quantity, unit_of

    if is_quantity(values):
        unit = unit_of(values)
        return [f"{amount_text(name, n)} {unit}" for n in several(name, values.magnitude, most)]
    try:
        each = [values] if isinstance(values, str) else iter(values)
        items = list(itertools.islice(each, most + 1))
    except TypeError:
        items = [values]
    if not 0 < len(items) <= most:
        raise InputError(f"{name} must have from 1 to {most:,} values.")
    return items


def call_text(function: str, *arguments: object, **options: object) -> str:
    """The call, for a document to state. The document holds the case and its settings."""
    given = [f"{name}={_spelled(value)}" for name, value in options.items() if value is not None]
    return f"beamtab.{function}({', '.join([*map(_spelled, arguments), *given])})"


def _spelled(value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return repr(os.fsdecode(value))
    if isinstance(value, list):
        return f"[{', '.join(map(_spelled, value))}]"
    return str(value) if isinstance(value, int | float) else "..."
