"""Matrices of stiffness and inertia, in the order x, edge, flap, then the rotations about them."""

import math

import numpy as np

from beamtab.inputs.case.fields import Field, ListOf, Number, Schema, Section, expect
from beamtab.inputs.case.slips import check_commas
from beamtab.inputs.document import Node
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.reading import Reading
from beamtab.model import limits
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.matrices import MatrixProfile
from beamtab.model.profile import SAME_PLACE


class MatrixField(Field):
    """Rows of numbers, or the diagonal alone."""

    def __init__(self, size: int, *dimensions: u.Unit) -> None:
        """`dimensions` are of an entry that joins no rotation, one, and two."""
        self.size, self.numbers = size, [Number(dimension) for dimension in dimensions]

    def read(self, node: Node, key: Key, reading: Reading) -> Floats:
        rows = self._items(node, key, reading)
        if all(row.kind == "text" for row in rows):
            return np.diag([self._entry(row, k, k, key, reading) for k, row in enumerate(rows)])
        return np.array(
            [
                [
                    self._entry(item, i, j, key, reading)
                    for j, item in enumerate(self._items(row, (*key, i), reading))
                ]
                for i, row in enumerate(rows)
            ]
        )

    def _items(self, node: Node, key: Key, reading: Reading) -> list[Node]:
        form = f"{self.size} rows of {self.size} numbers, or their diagonal"
        expect("list", form, node, key, reading)
        if len(node.items) != self.size:
            check_commas(node, key, reading)
            raise reading.refuse(node, f"{dotted(key)} has {len(node.items)} items. Give {form}.")
        return node.items

    def _entry(self, node: Node, row: int, column: int, key: Key, reading: Reading) -> float:
        # The quick way first, since a blade has thousands.
        if (value := plain_number(node.text)) is not None and math.isfinite(value):
            return value
        number = self.numbers[row // 3 + column // 3]
        return number.read(node, (*key, row, column), reading) or 0.0

    def schema(self) -> Schema:
        def of_size(item: Schema) -> Schema:
            return {"type": "array", "items": item, "minItems": self.size, "maxItems": self.size}

        return {"anyOf": [of_size(Number().schema()), of_size(of_size(Number().schema()))]}


class SectionMatrixField(Field):
    """One matrix for the whole beam, or one for each x."""

    def __init__(self, *dimensions: u.Unit) -> None:
        self.matrix = MatrixField(6, *dimensions)
        lists = {"x": Number(u.LENGTH), "value": self.matrix}
        self.table = Section({k: ListOf(v, limits.ROWS) for k, v in lists.items()}, list(lists))

    def read(self, node: Node, key: Key, reading: Reading) -> MatrixProfile:
        if node.kind != "mapping":
            return MatrixProfile(self.matrix.read(node, key, reading))
        given, length = self.table.read(node, key, reading), reading.known["length"]
        x = np.array(given["x"] or [0.0])
        fractions = x if x[-1] == 1 else x / length
        with reading.at(node, key):
            if len(x) != len(given["value"]):
                raise InputError(f"{len(x)} x have {len(given['value'])} matrices. Give one each.")
            if x[0] or abs(fractions[-1] - 1) > SAME_PLACE or (np.diff(x) < 0).any():
                raise InputError(f"x must rise from 0 to the length, {length:g}. Correct it.")
            return MatrixProfile(given["value"], fractions / fractions[-1])

    def schema(self) -> Schema:
        return {"anyOf": [self.matrix.schema(), self.table.schema()]}


BODY_MATRICES = {
    "inertia": MatrixField(3, u.INERTIA),
    "stiffness_matrix": MatrixField(6, u.LINE_FORCE, u.FORCE, u.MOMENT),
    "mass_matrix": MatrixField(6, u.MASS, u.UNBALANCE, u.INERTIA),
    "damping_matrix": MatrixField(6, u.DAMPER, u.Unit(1, 1, -1), u.ROTATIONAL_DAMPER),
}
SECTION_MATRICES = {
    "stiffness_matrix": SectionMatrixField(u.FORCE, u.MOMENT, u.RIGIDITY),
    "mass_matrix": SectionMatrixField(u.LINE_MASS, u.MASS, u.LINE_INERTIA),
}
