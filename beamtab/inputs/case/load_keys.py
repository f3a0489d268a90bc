"""The `loads`, `damping` and `initial` keys."""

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
)
from beamtab.inputs.case.profiles import FILE_OPTIONS, ProfileField
from beamtab.inputs.document import Node
from beamtab.inputs.formula import parse_formula
from beamtab.inputs.reading import Reading
from beamtab.inputs.words import normal
from beamtab.model import limits
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError, Key
from beamtab.model.loads import IMPULSE, STEP, History, Load
from beamtab.model.motions import DIRECTIONS


class HistoryField(Field):
    mapping = Section(
        {
            "pulse": Number(u.TIME),
            "t": Either(ListOf(Number(u.TIME), limits.ROWS), Text()),
            "value": Either(ListOf(Number(), limits.ROWS), Text()),
            **FILE_OPTIONS,
        }
    )

    def read(self, node: Node, key: Key, reading: Reading) -> History:
        with reading.at(node, key):
            if node.kind == "mapping":
                given = self.mapping.read(node, key, reading)
                return History(table=self._table(given, key, reading))
            if node.kind == "list" or node.empty:
                raise InputError("give step, impulse, a formula in t, or {t: [...], value: [...]}.")
            if named := {"step": STEP, "impulse": IMPULSE}.get(normal(node.text)):
                return named
            formula = parse_formula(node.text, ("t",))
            return History(formula=lambda t: formula({"t": t}) + 0 * t)

    @staticmethod
    def _table(given: dict[str, Any], key: Key, reading: Reading) -> tuple[Floats, Floats]:
        if "file" in given:
            from beamtab.inputs.tables.property_tables import time_columns

            t, values = time_columns(given, key, reading)
        elif given.keys() == {"pulse"} and given["pulse"] > 0:
            t, values = given["pulse"] * np.array([0.0, 1, 1]), np.array([1.0, 1, 0])
        elif given.keys() == {"t", "value"} and all(isinstance(v, list) for v in given.values()):
            t, values = np.array(given["t"]), np.array(given["value"])
        else:
            raise InputError("give a pulse of some duration, t and value as lists, or a file.")
        if len(t) != len(values) or len(t) < 2 or t[0] < 0 or (np.diff(t) < 0).any():
            raise InputError(
                "t must rise from 0 or later, with one value for each, and at least two."
            )
        if max(t[-1], np.abs(values).max()) > limits.MAGNITUDE:
            raise InputError(f"its numbers must be below {limits.MAGNITUDE:g}. Change the units.")
        return t, values

    def schema(self) -> Schema:
        return {"anyOf": [Number().schema(), self.mapping.schema()]}


LOAD = Section(
    {
        "distributed": ProfileField(u.LINE_FORCE, may_be_patch=True),
        "x": Number(u.LENGTH),
        "y": Number(u.LENGTH),
        "pressure": FormulaText(),
        "force": Number(u.FORCE),
        "moment": Number(u.MOMENT),
        "torque": Number(u.MOMENT),
        "distributed_torque": ProfileField(u.LINE_MOMENT, may_be_patch=True),
        "direction": Word(list(DIRECTIONS)),
        "end": Word(["root", "tip"]),
        "displacement": Number(u.LENGTH),
        "rotation": Number(u.ANGLE),
        "unbalance": Number(u.UNBALANCE),
        "phase": Number(u.ANGLE),
        "history": HistoryField(),
    }
)
DAMPING = Section(
    {
        "viscous": ProfileField(u.LINE_DAMPING),
        "loss_factor": Number(),
        "ratio": Either(ListOf(Number(), limits.MODES), Number()),
    }
)
INITIAL = Section(
    {
        "displacement": ProfileField(u.LENGTH),
        "velocity": ProfileField(u.VELOCITY),
        "edge": ProfileField(u.LENGTH),
        "edge_velocity": ProfileField(u.VELOCITY),
        "twist": ProfileField(u.ANGLE),
        "twist_velocity": ProfileField(u.OMEGA),
        "axial": ProfileField(u.LENGTH),
        "axial_velocity": ProfileField(u.VELOCITY),
    }
)
_FORMS = (
    "distributed",
    "force x",
    "moment x",
    "force moment x",
    "displacement end",
    "displacement x",
    "end rotation",
    "rotation x",
)
_TORQUE_FORMS = ("torque x", "distributed_torque")
_UNBALANCE_FORMS = ("unbalance x", "phase unbalance x")


def read_load(given: dict[str, Any], index: int, length: float) -> Load:
    keys = given.keys() - {"history"}
    if " ".join(sorted(keys)) in _TORQUE_FORMS:
        names = {"torque": "moment", "distributed_torque": "distributed"}
        return Load(**{names.get(key, key): v for key, v in given.items()}, direction="twist")
    if " ".join(sorted(keys)) in _UNBALANCE_FORMS:
        return Load(**given)
    if " ".join(sorted(keys - {"direction"})) not in _FORMS:
        raise InputError(
            "a load is {distributed}, {x, force}, {x, moment}, or an `end` or `x` with a "
            "displacement or a rotation, each perhaps with a direction; or {x, torque}, "
            "{distributed_torque} or {x, unbalance}. Give one of these, and perhaps a history.",
            "loads",
            index,
        )
    given.setdefault("x", length if given.get("end") == "tip" else 0.0)
    return Load(**given)
