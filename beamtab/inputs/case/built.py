"""Changing, by a case file's key, a Case that has no text to change."""

from dataclasses import is_dataclass, replace
from pathlib import Path
from typing import Any

from beamtab.inputs.case.case_file import CASE
from beamtab.inputs.case.drafts import Settings, placed
from beamtab.inputs.case.fields import Field, ListOf, Section
from beamtab.inputs.case.overrides import setting_node
from beamtab.inputs.numbers import quoted
from beamtab.inputs.quantities import Converter
from beamtab.inputs.reading import Reading
from beamtab.inputs.words import normal, suggestion
from beamtab.model.beam import Rotation
from beamtab.model.case import Case
from beamtab.model.checks import check_word
from beamtab.model.errors import InputError, Key, dotted, setting_place
from beamtab.model.units import SYSTEMS
from beamtab.model.validation import validate

#: The reader works other fields out from these, so they cannot be changed alone.
_GOVERNING = ("units", "axis", "plate")


class Built:
    """What a Draft does, for a Case from the classes. It changes one value at a time."""

    def __init__(self, case: Case, settings: Settings) -> None:
        for key, text in settings:
            with placed(setting_place(key, text)):
                case = _with_value(case, key, text)
        self._case = case

    def case(self) -> Case:
        validate(self._case)
        return self._case

    def case_with(self, key: str, text: str) -> Case:
        with placed(f"{key} = {text}"):
            case = _with_value(self._case, key, text)
            validate(case)
        return case

    def written(self, key: str) -> str:
        value = self._value(key)
        return "" if value is None else str(value) if isinstance(value, int | float) else "…"

    def is_one_value(self, key: str) -> bool:
        return isinstance(self._value(key), int | float | None)

    def _value(self, key: str) -> object:
        value: Any = self._case
        for part in _field_at(key)[0]:
            if isinstance(part, str):
                value = getattr(value, part, None)
            else:
                value = value[part] if 0 <= part < len(value) else None
        return value if getattr(value, "constant", None) is None else value.constant


def _with_value(case: Case, name: str, text: str) -> Case:
    key, field = _field_at(name)
    governing = key[0] in _GOVERNING or (key == ("length",) and (case.axis or case.plate))
    if governing or isinstance(field, Section | ListOf):
        raise _needs_text(key)
    check_word(case.units, ("units",), SYSTEMS)
    reading = Reading("", Path(), converter=Converter(case.units), known={"length": case.length})
    value = field.read(setting_node(text, 1), key, reading)
    if key[0] == "rotation" and case.rotation is None:
        case = replace(case, rotation=Rotation(speed=0.0))
    changed: Case = _replaced(case, key[1:] if key[0] == "ends" else key, value, key)
    warnings = (*case.source.warnings, *reading.warnings)
    # The file's line no longer holds this value, and must not be blamed for it.
    lines = {at: line for at, line in case.source.lines.items() if at and at[0] != key[0]}
    return replace(changed, source=replace(case.source, warnings=warnings, lines=lines))


def _field_at(name: str) -> tuple[Key, Field]:
    key: Key = ()
    field: Field = CASE
    for part in name.split("."):
        if isinstance(field, ListOf) and part.isdecimal():
            key, field = (*key, int(part[:9]) - 1), field.item
        elif isinstance(field, Section) and (proper := field.spellings.get(normal(part))):
            key, field = (*key, proper), field.fields[proper]
        elif isinstance(field, Section):
            raise InputError(f"unknown key {quoted(part)}. {suggestion(part, list(field.fields))}")
        else:
            raise _needs_text((*key, part))
    return key, field


def _replaced(holder: Any, path: Key, value: Any, key: Key) -> Any:
    if not path:
        return value
    part, rest = path[0], path[1:]
    if isinstance(part, int):
        if not 0 <= part < len(holder):
            raise InputError(f"the case has no {dotted(key)}. Count list items from 1.")
        return (*holder[:part], _replaced(holder[part], rest, value, key), *holder[part + 1 :])
    if not is_dataclass(holder) or part not in holder.__dataclass_fields__:
        raise _needs_text(key)
    changes = {part: _replaced(getattr(holder, part), rest, value, key)}
    return replace(holder, **changes)  # type: ignore[type-var]


def _needs_text(key: Key) -> InputError:
    return InputError(
        f"{dotted(key)} cannot be changed in a case that was built or changed through the "
        "classes. Name a single field of theirs, or give the case as a mapping or a file."
    )
