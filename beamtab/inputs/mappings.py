"""Python's values as YAML, so that a mapping is read, and can be run again, as a case file is."""

import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

import numpy as np

from beamtab.inputs.numbers import quoted
from beamtab.inputs.quantities import meanings
from beamtab.model import limits
from beamtab.model.errors import MAPPING, InputError, Key, dotted
from beamtab.model.field_types import has_unit

_NEEDS_NO_QUOTES = r"[A-Za-z0-9(][-+\w .*/^()]*(?<! )"
#: The reader straightens curly quotes before it parses.
_ESCAPED = '"\\“”‘’'
#: In a file these may be forces, but in pint they are masses.
_BEYOND_DOUBT = {"lb": "lbm", "oz": "avdp_ounce", "ton": "short_ton"}


def is_quantity(value: object) -> bool:
    """Of pint, from any registry, and told without importing it."""
    return hasattr(type(value), "magnitude") and hasattr(type(value), "units")


def unit_of(quantity: Any) -> str:
    """As a case file has it, spelled so that it means there what it does in its own registry."""
    powers = [quantity.dimensionality.get(kind, 0) for kind in ("[mass]", "[length]", "[time]")]
    short, long = (format(quantity.units, style) for style in ("~C", "C"))
    if not short:
        return ""
    si = "kg**{} * m**{} * s**{}".format(*powers)
    if not quantity.is_compatible_with(si):
        raise InputError(f"{quoted(long)} is not a unit of mechanics. Use one that is.")
    size = type(quantity)(1.0, quantity.units).m_as(si)
    # pint takes Hz, cps and 1/min for radians in that time. Here they are turns, as in a file.
    sizes = [size, size * math.tau] if powers == [0, 0, -1] else [size]
    for spelled in (short, long):
        unit = re.sub(r"\w+", lambda word: _BEYOND_DOUBT.get(word[0], word[0]), spelled)
        if any(math.isclose(meanings(unit).get(tuple(powers), 0.0), each) for each in sizes):
            return unit
    raise InputError(f"beamtab does not know the unit {quoted(long)}. Convert it with .to().")


def magnitude_and_unit(value: Any) -> tuple[Any, str]:
    """Of a pint quantity or a span of time. Any other value is left as it is, with no unit."""
    if is_quantity(value):
        return value.magnitude, unit_of(value)
    if isinstance(value, timedelta):
        # pandas' spans have nanoseconds too.
        return value.total_seconds() + getattr(value, "nanoseconds", 0) * 1e-9, "s"
    if getattr(getattr(value, "dtype", None), "kind", "") == "m":
        if np.datetime_data(np.asarray(value).dtype)[0] in ("Y", "M", "generic"):
            raise InputError("this span of time has no fixed length. Give it in seconds.")
        return value / np.timedelta64(1, "s"), "s"
    if has_unit(value):
        raise InputError(f"a {type(value).__name__} cannot be read. Use pint, or text as '2 m'.")
    return value, ""


def case_text(mapping: Mapping[Any, Any]) -> str:
    return "".join(f"{line}\n" for line in _block(mapping, ()))


def _block(mapping: Mapping[Any, Any], key: Key) -> Iterable[str]:
    """A line for each key of the top two levels, and for each attachment and load."""
    indent = "  " * len(key)
    for name, value in _given(mapping):
        opening, inner = f"{indent}{_word(name)}:", (*key, name)
        if not key and isinstance(value, Mapping) and _given(value):
            yield opening
            yield from _block(value, inner)
        elif not key and isinstance(value, list | tuple) and value and type(value[0]) is dict:
            yield opening
            yield from (f"  - {as_yaml(item, (*inner, n))}" for n, item in enumerate(value))
        else:
            yield f"{opening} {as_yaml(value, inner)}"


def _given(mapping: Mapping[Any, Any]) -> list[tuple[str, Any]]:
    """A key whose value is None is left out."""
    return [(str(name), value) for name, value in mapping.items() if value is not None]


def as_yaml(value: Any, key: Key, unit: str = "") -> str:
    """On one line. `unit` is that of the array that it is part of."""
    if isinstance(value, float):
        return f"{float(value)!r} {unit}".strip()
    if len(key) > limits.NESTING:
        raise _refusal(key[:2], f"is nested more than {limits.NESTING} deep. Flatten it.")
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | os.PathLike):
        return _word(os.fsdecode(value))
    if is_quantity(value) or isinstance(value, timedelta) or has_unit(value):
        try:
            magnitude, unit = magnitude_and_unit(value)
        except InputError as error:
            raise _refusal(key, f"has an unusable unit: {error.cause}") from None
        return as_yaml(magnitude, key, unit)
    if isinstance(value, numbers.Real):
        return f"{value} {unit}".strip()
    if isinstance(value, Mapping):
        pairs = (f"{_word(name)}: {as_yaml(item, (*key, name))}" for name, item in _given(value))
        return "{" + ", ".join(pairs) + "}"
    if hasattr(value, "__array__") and np.asanyarray(value).dtype.kind in "biufOU":
        array = np.asanyarray(value)
        _check_length(array.size, key)
        return as_yaml(array.tolist(), key, unit)
    if isinstance(value, list | tuple | range):
        _check_length(len(value), key)
        return f"[{', '.join(as_yaml(item, (*key, n), unit) for n, item in enumerate(value))}]"
    raise _refusal(
        key,
        f"is of type {type(value).__name__}. Give a number, a quantity, an array, a mapping, or "
        "text such as a formula in x.",
    )


def _check_length(count: int, key: Key) -> None:
    if count > limits.ROWS:
        raise _refusal(key, f"has {count:,} items. The limit is {limits.ROWS:,}.")


def _refusal(key: Key, cause: str) -> InputError:
    return InputError(f"{dotted(key)} {cause}", *key, place=MAPPING)


def _word(text: str) -> str:
    if re.fullmatch(_NEEDS_NO_QUOTES, text):
        return str(text)
    letters = (c if c.isprintable() and c not in _ESCAPED else f"\\U{ord(c):08x}" for c in text)
    return f'"{"".join(letters)}"'
