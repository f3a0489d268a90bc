"""What the public classes are given, checked against their fields' annotations."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import MISSING, fields
from functools import cache
from types import UnionType
from typing import Any, Union, get_args, get_origin

import numpy as np

from beamtab.model.errors import InputError

_REMEDY = 'give the whole case as a mapping, as in solve({"units": "si", "length": "2 m", ...}).'


def has_unit(value: object) -> bool:
    """Whether it is a quantity of any library, a span of time, or an array of either."""
    dtype = getattr(value, "dtype", None)
    if hasattr(dtype, "units") or getattr(dtype, "kind", "") in ("m", "M"):
        return True
    return hasattr(type(value), "units") or hasattr(type(value), "unit")


def check_no_unit(value: Any, name: str) -> None:
    """NumPy would drop the unit, and keep the bare number."""
    if type(value) is float or (type(value) is np.ndarray and value.dtype.kind == "f"):
        return
    if type(value) not in (list, tuple) and has_unit(value):
        raise InputError(
            f"{name} has a unit, and the classes take plain numbers. Convert it, or {_REMEDY}"
        )
    if isinstance(value, list | tuple):
        for item in value:
            check_no_unit(item, name)
    elif getattr(value, "dtype", None) == np.dtype(object):
        check_no_unit(np.asarray(value).tolist(), name)


def check_fields(holder: Any) -> None:
    """A field that is None takes its default, as a mapping's key does."""
    values = vars(holder)
    for name, kinds, default in _fields(holder.__class__):
        value = values[name]
        if value is default or type(value) in kinds or (type(value) is int and float in kinds):
            continue
        if value is None and default is not MISSING:
            values[name] = default
        elif not any(_fits(value, kind, name) for kind in kinds):
            raise InputError(
                f"{type(holder).__name__}'s {name} must be {_in_words(kinds[0])}, and this "
                f"{type(value).__name__} is not. Change it, or {_REMEDY}",
                name,
            )


@cache
def _fields(holder: type) -> list[tuple[str, tuple[Any, ...], Any]]:
    # Anything will do for a title, which is only printed.
    return [(f.name, _choices(f.type), f.default) for f in fields(holder) if f.name != "title"]


def _choices(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def _fits(value: Any, kind: Any, name: str) -> bool:
    if type(value) is kind:
        return True
    origin = get_origin(kind)
    if origin is Mapping:
        inner = get_args(kind)[1]
        return isinstance(value, Mapping) and all(_fits(v, inner, name) for v in value.values())
    if origin in (Sequence, tuple):
        return _is_list_of(value, get_args(kind)[0], name)
    check_no_unit(value, name)
    if kind in (float, int, bool):
        return hasattr(value, "__float__") and np.ndim(value) == 0 and not isinstance(value, str)
    return isinstance(kind, type) and isinstance(value, kind)


def _is_list_of(value: Any, item: Any, name: str) -> bool:
    if type(value) is np.ndarray and value.dtype.kind == "f":
        return value.ndim == 1 and float in _choices(item)
    if not isinstance(value, list | tuple):
        check_no_unit(value, name)
        if isinstance(value, str | Mapping) or not isinstance(value, Collection):
            return False
    kinds = _choices(item)
    return all(type(v) in kinds or any(_fits(v, kind, name) for kind in kinds) for v in value)


def _in_words(kind: Any) -> str:
    if origin := get_origin(kind):
        if origin is Mapping:
            return "a mapping of modes to lists of numbers"
        return f"a list, each item {_in_words(_choices(get_args(kind)[0])[0])}"
    plain = {float: "a number", int: "a whole number", bool: "True or False", str: "text"}
    return plain.get(kind, f"made by {kind.__name__}(...)")
