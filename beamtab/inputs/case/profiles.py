"""Every way of writing a property along the beam."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from beamtab.inputs.case.fields import (
    Either,
    Field,
    FormulaText,
    ListOf,
    Number,
    Schema,
    Section,
    Text,
    Word,
    expect,
)
from beamtab.inputs.case.slips import warn_of_arithmetic
from beamtab.inputs.document import Node
from beamtab.inputs.formula import Formula, parse_formula
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.positions import along_span, as_patch, position_factor
from beamtab.inputs.quantities import number_in, quantity_in
from beamtab.inputs.reading import Reading
from beamtab.model import limits
from beamtab.model.arrays import Floats, sign_changes
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.profile import Profile, as_profile, derived
from beamtab.model.units import LENGTH, Unit

#: The keys that go with `file`.
FILE_OPTIONS: dict[str, Field] = {
    "file": Text(),
    "sheet": Text(),
    "decimal": Word(["point", "comma"]),
    "hidden_rows": Word(["skip", "use"]),
}
#: Those that say where a file's rows lie along the beam.
ROW_OPTIONS: dict[str, Field] = {
    "x_end": Text(),
    "rows": Word(["stations", "segments"]),
    "first_row": Word(["root", "tip"]),
}


class Quantities(ListOf):
    """A list of numbers of one dimension."""

    def __init__(self, dimension: Unit) -> None:
        super().__init__(Number(dimension), limits.ROWS)
        self.dimension = dimension

    def read(self, node: Node, key: Key, reading: Reading) -> list[Any]:
        values = super().read(node, key, reading)
        pairs = zip(node.items, values, strict=True)
        bare = next((i for i, value in pairs if value and plain_number(i.text) is not None), None)
        if bare and (unit := self._other_unit(node, reading)):
            reading.warnings.append(
                f"{reading.place(bare.line)}: {bare.text} in {dotted(key)} has no unit, and was "
                f"read in the case's units, though another item is in {unit}. Give each its unit."
            )
        return values

    def _other_unit(self, node: Node, reading: Reading) -> str | None:
        """The first that is not the case's own."""
        units = (found[1] for item in node.items if (found := quantity_in(item.text)))
        factor = reading.converter.factor
        return next((u for u in units if not math.isclose(factor(u, self.dimension), 1)), None)


class ProfileField(Field):
    def __init__(self, dimension: Unit, may_be_patch: bool = False) -> None:
        self.dimension, self.may_be_patch = dimension, may_be_patch
        self.values = Quantities(dimension)
        self.mapping = Section(
            {
                "value": Either(self.values, FormulaText()),
                "x": Either(Quantities(LENGTH), Text()),
                "per_interval": self.values,
                "unit": Text(),
                "x_unit": Text(),
                **FILE_OPTIONS,
                **ROW_OPTIONS,
            }
        )

    def read(self, node: Node, key: Key, reading: Reading) -> Profile:
        if node.empty:
            expect("text", "a number, a list or a formula", node, key, reading)
        with reading.at(node, key):
            if node.kind == "mapping":
                return self._from_mapping(node, key, reading)
            if node.kind == "list":
                return self._simple(self.values.read(node, key, reading), reading)
            warn_of_arithmetic(node, key, reading)
            return self._simple(node.text, reading)

    def _simple(self, value: list[float] | str, reading: Reading) -> Profile:
        if isinstance(value, list):
            if not value:
                raise InputError("the list is empty. Give values from root to tip.")
            return as_profile(value)
        if (number := number_in(value, self.dimension, reading.converter)) is not None:
            return as_profile(number)
        return _formula_profile(value, reading.known["length"])

    def _from_mapping(self, node: Node, key: Key, reading: Reading) -> Profile:
        nodes = self.mapping.nodes(node, key, reading)
        for unit, lists in (("unit", ("value", "per_interval")), ("x_unit", ("x",))):
            items = [
                item
                for name in lists
                if name in nodes
                for item in nodes[name].items or [nodes[name]]
            ]
            if unit in nodes and "file" not in nodes and any(map(_has_unit, items)):
                raise InputError(f"there is a {unit} for all, and one on a value. Keep one.")
        given = self.mapping.read(node, key, reading)
        if "file" in given:
            from beamtab.inputs.tables.property_tables import column_profile

            return column_profile(given, self.dimension, key, reading)
        form = given.keys() - {"unit"}
        if form == {"per_interval"} and given["per_interval"]:
            profile = Profile.per_interval(given["per_interval"])
        elif form == {"value"}:
            profile = self._simple(given["value"], reading)
        elif form - {"x_unit"} == {"x", "value"} and all(
            isinstance(given[k], list) for k in ("x", "value")
        ):
            x = np.array(given["x"]) * position_factor(given.get("x_unit"), reading)
            bare = "x_unit" not in given and not any(map(_has_unit, nodes["x"].items))
            values, length = np.array(given["value"]), reading.known["length"]
            fractions = bare and length != 1 and {*x[:1], *x[-1:]} == {0, 1}
            if self.may_be_patch and fractions:
                reading.warnings.append(
                    f"{dotted(key)} runs from 0 to 1, which was read as the whole span. To end "
                    "the load at x = 1, add a last point there with the value 0, and one at L."
                )
            elif self.may_be_patch:
                x, values = as_patch(x, values, length)
            profile = along_span(x, values, length, bare)
        else:
            raise reading.refuse(
                node,
                f"{dotted(key)} has {', '.join(given) or 'nothing'}. Give per_interval, "
                "or x and value as two lists, or file with x and value as column names.",
            )
        if "unit" not in given:
            return profile
        return scaled(profile, reading.converter.factor(given["unit"], self.dimension))

    def schema(self) -> Schema:
        return {"$ref": "#/$defs/profile"}

    def definition(self) -> Schema:
        return {"anyOf": [Number().schema(), self.values.schema(), self.mapping.schema()]}


@lru_cache(maxsize=64)
def _formula_profile(text: str, length: float) -> Profile:
    """Cached, because a sweep reads the same case many times."""
    formula = parse_formula(text, ("x", "L"))
    if formula({"x": np.zeros(2), "L": length}).ndim == 0:
        return as_profile(float(formula({"x": 0.0, "L": length})))

    def along(part: Formula) -> Callable[[Floats], Floats]:
        return lambda s: part({"x": s * length, "L": length})

    steps = [place for switch in formula.switches for place in sign_changes(along(switch))]
    return Profile.function(along(formula), steps)


def scaled(profile: Profile, factor: float) -> Profile:
    result = derived(lambda values: values * factor, profile)
    result.straight = profile.straight
    return result


def _has_unit(node: Node) -> bool:
    return quantity_in(node.text) is not None
