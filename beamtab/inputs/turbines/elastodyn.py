"""OpenFAST ElastoDyn blade and tower files, in SI units.

Columns are found by name, since their order has changed between versions.
"""

import re
from typing import NamedTuple

import numpy as np

from beamtab.inputs import quantities as q
from beamtab.inputs.files import decode, read_bytes
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.positions import along_span
from beamtab.inputs.reading import Reading
from beamtab.model.errors import InputError
from beamtab.model.profile import Profile, as_profile


class Layout(NamedTuple):
    """Each property is a column and the factor that adjusts it."""

    rows: str
    mass: tuple[str, str]
    stiffness: dict[str, tuple[str, str]]
    left_out: str


#: By the heading of the position column.
LAYOUTS = {
    "BlFract": Layout(
        "NBlInpSt",
        ("BMassDen", "AdjBlMs"),
        {"flap": ("FlpStff", "AdjFlSt"), "edge": ("EdgStff", "AdjEdSt")},
        "the structural twist, which couples flap and edge, and the modal stiffness tuners",
    ),
    "HtFract": Layout(
        "NTwInpSt",
        ("TMassDen", "AdjTwMa"),
        {"fore-aft": ("TwFAStif", "AdjFASt"), "side-to-side": ("TwSSStif", "AdjSSSt")},
        "the modal stiffness tuners, and any tower-top mass that the case does not attach",
    ),
}


class _File:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        lines = enumerate(text.split("\n"), 1)
        words = ((number, re.split(r"[\s,]+", line.strip().casefold())) for number, line in lines)
        self.rows = [(number, row) for number, row in words if row[0] and row[0][0] not in "!#%"]

    def number(self, line: int, words: list[str], index: int, name: str) -> float:
        value = plain_number(words[index]) if index < len(words) else None
        if value is None:
            raise InputError(
                f"{name} is not a number here. Correct it.", place=f"{self.name}:{line}"
            )
        return value

    def parameter(self, name: str) -> float:
        for line, words in self.rows:
            if words[1:2] == [name.casefold()]:
                return self.number(line, words, 0, name)
        raise InputError(f"{self.name} has no line for {name}. Add it, as `value {name}`.")

    def column(self, header: int, count: int, name: str) -> np.ndarray:
        line, headings = self.rows[header]
        if name.casefold() not in headings:
            raise InputError(f"there is no column {name}. Add it.", place=f"{self.name}:{line}")
        first = (
            header
            + 1
            + any(plain_number(w[0]) is None for _, w in self.rows[header + 1 : header + 2])
        )
        rows = self.rows[first : first + count + 1]
        numeric = [plain_number(words[0]) is not None for _, words in rows]
        if numeric + [False] * (len(rows) == count) != [True] * count + [False]:
            raise InputError(
                f"the table does not have the {count} rows announced. Correct the count.",
                place=f"{self.name}:{line}",
            )
        index = headings.index(name.casefold())
        return np.array([self.number(at, words, index, name) for at, words in rows[:count]])


def elastodyn_properties(name: str, direction: str | None, reading: Reading) -> dict[str, Profile]:
    path = reading.path_to(name)
    reading.files.setdefault(path, {})
    file = _File(str(path), decode(read_bytes(path, ordinary=True), str(path)))
    positions = {position.casefold(): position for position in LAYOUTS}
    header = next((i for i, (_, words) in enumerate(file.rows) if words[0] in positions), None)
    if header is None:
        raise InputError(
            f"{path} has no table headed BlFract or HtFract. Name the blade or the tower file, "
            "not ElastoDyn's main file."
        )
    position = positions[file.rows[header][1][0]]
    layout = LAYOUTS[position]
    if direction not in layout.stiffness:
        raise InputError(f"set beam.direction to {' or '.join(layout.stiffness)} for {path}.")
    count = int(min(max(file.parameter(layout.rows), 0), len(file.rows)))
    fractions = file.column(header, count, position)
    reading.warnings.append(f"left out of {path.name}: {layout.left_out}.")

    def profile(names: tuple[str, str], dimension: q.Dimension) -> Profile:
        factor = file.parameter(names[1]) * reading.converter.from_si(dimension)
        values = factor * file.column(header, count, names[0])
        # One row stands for a uniform beam.
        return as_profile(values) if count == 1 else along_span(fractions, values, 1.0)

    return {
        "EI": profile(layout.stiffness[direction], q.RIGIDITY),
        "mass": profile(layout.mass, q.LINE_MASS),
    }
