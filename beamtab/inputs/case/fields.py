"""The kinds of value in a case file. Each reads itself and describes itself as JSON Schema."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from beamtab.inputs.case.slips import check_commas, warn_of_arithmetic
from beamtab.inputs.document import Node
from beamtab.inputs.formula import parse_formula
from beamtab.inputs.numbers import (
    plain_number,
    quoted,
)
from beamtab.inputs.quantities import number_in
from beamtab.inputs.reading import Reading
from beamtab.inputs.words import normal, suggestion
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.units import NUMBER, Unit

Schema = dict[str, Any]


class Field(ABC):
    @abstractmethod
    def read(self, node: Node, key: Key, reading: Reading) -> Any: ...

    @abstractmethod
    def schema(self) -> Schema: ...


def expect(kind: str, example: str, node: Node, key: Key, reading: Reading) -> None:
    if node.empty:
        raise reading.refuse(node, f"{dotted(key)} has no value. Give {example}.")
    if node.kind != kind:
        found = quoted(node.text) if node.kind == "text" else f"a {node.kind}"
        squeezed = " A colon needs a space after it." if re.search(r"\w:\S", node.text) else ""
        raise reading.refuse(
            node, f"{dotted(key) or 'the file'} is {found}. It must be {example}.{squeezed}"
        )


class Text(Field):
    def read(self, node: Node, key: Key, reading: Reading) -> str:
        if node.kind != "text":
            expect("text", "text, in quotes if it starts with a bracket", node, key, reading)
        return " ".join(
            re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", node.text).split()
        )

    def schema(self) -> Schema:
        return {"type": ["string", "number", "boolean", "null"]}


class FormulaText(Text):
    """Text that may be worked out as a formula."""

    def read(self, node: Node, key: Key, reading: Reading) -> str:
        warn_of_arithmetic(node, key, reading)
        return super().read(node, key, reading)


class Word(Field):
    def __init__(self, words: Sequence[str], **aliases: str) -> None:
        self.words, self.aliases = list(words), aliases
        self.meanings = {normal(word): word for word in words} | aliases

    def read(self, node: Node, key: Key, reading: Reading) -> str:
        expect("text", f"one of: {', '.join(self.words)}", node, key, reading)
        if normal(node.text) not in self.meanings:
            hint = suggestion(node.text, self.words)
            raise reading.refuse(node, f"{dotted(key)} cannot be {quoted(node.text)}. {hint}")
        return self.meanings[normal(node.text)]

    def schema(self) -> Schema:
        return {"enum": [*self.words, *self.aliases]}


class Number(Field):
    """A number, a number with a unit, or arithmetic such as `L/3`."""

    def __init__(self, dimension: Unit = NUMBER, optional: bool = False) -> None:
        self.dimension, self.optional = dimension, optional

    def read(self, node: Node, key: Key, reading: Reading) -> float | None:
        if self.optional and node.empty:
            return None
        expect("text", "a number", node, key, reading)
        with reading.at(node, key):
            value = number_in(node.text, self.dimension, reading.converter)
            if value is None:
                warn_of_arithmetic(node, key, reading)
                length = {"L": reading.known["length"]} if "length" in reading.known else {}
                value = float(parse_formula(node.text, tuple(length))(length))
        if not np.isfinite(value):
            raise reading.refuse(node, f"{dotted(key)} is {value}. It must be a finite number.")
        return value

    def schema(self) -> Schema:
        return {"type": ["number", "string", *(["null"] if self.optional else [])]}


class Flag(Field):
    _WORD = Word(["true", "false"], yes="true", no="false")

    def read(self, node: Node, key: Key, reading: Reading) -> bool:
        return self._WORD.read(node, key, reading) == "true"

    def schema(self) -> Schema:
        return {"anyOf": [{"type": "boolean"}, self._WORD.schema()]}


class Whole(Field):
    def read(self, node: Node, key: Key, reading: Reading) -> int:
        value = Number().read(node, key, reading) or 0.0
        if not value.is_integer() or abs(value) > 1e15:
            raise reading.refuse(node, f"{dotted(key)} is {value:g}. It must be a whole number.")
        return int(value)

    def schema(self) -> Schema:
        return {"type": ["integer", "string"]}


class ListOf(Field):
    def __init__(self, item: Field, most: int | None = None) -> None:
        self.item, self.most = item, most

    def read(self, node: Node, key: Key, reading: Reading) -> list[Any]:
        if not node.empty:
            expect(
                "list", "a list, in brackets or with a dash before each item", node, key, reading
            )
        if self.most and len(node.items) > self.most:
            raise reading.refuse(
                node, f"{dotted(key)} has {len(node.items):,} items. The limit is {self.most:,}."
            )
        check_commas(node, key, reading)
        values = []
        for index, item in enumerate(node.items):
            # The quick way first, since a list may have 100,000 numbers.
            value = plain_number(item.text) if isinstance(self.item, Number) else None
            if value is None or not np.isfinite(value):
                reading.lines[*key, index] = item.line
                value = self.item.read(item, (*key, index), reading)
            values.append(value)
        return values

    def schema(self) -> Schema:
        return {"type": ["array", "null"], "items": self.item.schema()}


class Section(Field):
    """A mapping with known keys, read in the order in which they are declared."""

    def __init__(self, fields: Mapping[str, Field], required: Sequence[str] = ()) -> None:
        self.fields, self.required = dict(fields), required
        self.spellings = {normal(name): name for name in fields}

    def nodes(self, node: Node, key: Key, reading: Reading) -> dict[str, Node]:
        expect(
            "mapping",
            f"a mapping of keys such as `{next(iter(self.fields))}: ...`",
            node,
            key,
            reading,
        )
        found: dict[str, Node] = {}
        where = f" under {dotted(key)}" if key else ""
        for word, value in node.pairs():
            name = self.spellings.get(normal(word.text))
            if name is None:
                hint = suggestion(word.text, list(self.fields))
                if word.tight and word.text[:1].isdigit():
                    hint = "A comma ends a value: use a decimal point, and no thousands separators."
                elif key == ("beam",) and normal(word.text) in ("unit", "units"):
                    hint = (
                        "A unit belongs to one property: write `EI: {file: ..., value: ..., "
                        "unit: ...}`, or put it in the column's heading."
                    )
                elif ":" in word.text:
                    hint = "A colon needs a space after it."
                raise reading.refuse(word, f"unknown key {quoted(word.text)}{where}. {hint}")
            if name in found:
                line = reading.lines[*key, name]
                first = f", first on line {line}" if reading.name and line > 0 else ""
                raise reading.refuse(word, f"{name} is given twice{where}{first}. Keep one.")
            found[name], reading.lines[*key, name] = value, word.line
        for name in self.required:
            if name not in found:
                line = reading.lines.get(key, node.line)
                raise InputError(
                    f"{dotted(key) or 'the case'} has no {name}. Add it.",
                    place=reading.place(line),
                )
        return found

    def read(self, node: Node, key: Key, reading: Reading) -> dict[str, Any]:
        found = self.nodes(node, key, reading)
        return {
            name: field.read(found[name], (*key, name), reading)
            for name, field in self.fields.items()
            if name in found
        }

    def schema(self) -> Schema:
        return {
            "type": "object",
            "properties": {name: field.schema() for name, field in self.fields.items()},
            "required": list(self.required),
            "additionalProperties": False,
        }


class ByMode(Field):
    """A mapping from mode numbers."""

    def __init__(self, item: Field) -> None:
        self.item = item

    def read(self, node: Node, key: Key, reading: Reading) -> dict[int, Any]:
        expect("mapping", "a mapping from mode numbers, such as `1: [...]`", node, key, reading)
        found = {}
        for word, value in node.pairs():
            number = int(word.text) if re.fullmatch(r"[0-9]{1,6}", word.text) else 0
            if number == 0 or number in found:
                raise reading.refuse(
                    word, f"{dotted(key)} has {quoted(word.text)}. Name each mode once, from 1 up."
                )
            reading.lines[*key, str(number)] = word.line
            found[number] = self.item.read(value, (*key, str(number)), reading)
        return found

    def schema(self) -> Schema:
        return {"type": "object", "additionalProperties": self.item.schema()}


class Either(Field):
    """The first field for a node of that `kind`, and the second for anything else."""

    def __init__(self, for_kind: Field, otherwise: Field, kind: str = "list") -> None:
        self.for_kind, self.otherwise, self.kind = for_kind, otherwise, kind

    def read(self, node: Node, key: Key, reading: Reading) -> Any:
        field = self.for_kind if node.kind == self.kind else self.otherwise
        return field.read(node, key, reading)

    def schema(self) -> Schema:
        return {"anyOf": [self.for_kind.schema(), self.otherwise.schema()]}
