"""OpenFAST ElastoDyn blade and tower files, in SI units.

Columns are found by name, since their order has changed between versions.
"""

import itertools
import re
from typing import NamedTuple

import numpy as np

from beamtab.inputs import quantities as q
from beamtab.inputs.files import decode
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.positions import along_span
from beamtab.inputs.reading import Reading
from beamtab.model.attachment import Attachment
from beamtab.model.errors import ColumnRead, InputError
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

    def count(self, name: str) -> int:
        return int(min(max(self.parameter(name), 0), len(self.rows)))

    def header(self, *first_words: str) -> int | None:
        """The index of the first row that starts with one of these."""
        wanted = [word.casefold() for word in first_words]
        return next((n for n, (_, words) in enumerate(self.rows) if words[0] in wanted), None)

    def column(self, header: int, count: int, name: str) -> np.ndarray:
        line, headings = self.rows[header]
        if name.casefold() not in headings:
            raise InputError(f"there is no column {name}. Add it.", place=f"{self.name}:{line}")
        below = self.rows[header + 1 :]
        if below and plain_number(below[0][1][0]) is None:
            del below[0]  # The row of units.
        rows = list(itertools.takewhile(lambda row: plain_number(row[1][0]) is not None, below))
        if len(rows) != count:
            raise InputError(
                f"the table does not have the {count} rows announced. Correct the count.",
                place=f"{self.name}:{line}",
            )
        index = headings.index(name.casefold())
        return np.array([self.number(at, words, index, name) for at, words in rows])


def elastodyn_properties(name: str, direction: str | None, reading: Reading) -> dict[str, Profile]:
    if reading.known.get("motion") == "spatial":
        raise InputError("an ElastoDyn file is read one direction at a time. Use motion: bending.")
    path = reading.path_to(name)
    reading.files.setdefault(path, {})
    file = _File(str(path), decode(reading.bytes_of(path), str(path)))
    positions = {position.casefold(): position for position in LAYOUTS}
    header = file.header(*LAYOUTS)
    if header is None:
        raise InputError(
            f"{path} has no table headed BlFract or HtFract. Name the blade or the tower file, "
            "not ElastoDyn's main file."
        )
    position = positions[file.rows[header][1][0]]
    layout = LAYOUTS[position]
    if direction not in layout.stiffness:
        raise InputError(f"set beam.direction to {' or '.join(layout.stiffness)} for {path}.")
    count = file.count(layout.rows)
    fractions = file.column(header, count, position)
    reading.warnings.append(f"left out of {path.name}: {layout.left_out}.")
    reading.attachments += _point_masses(file, reading)

    def profile(key: str, names: tuple[str, str], dimension: q.Dimension) -> Profile:
        factor = file.parameter(names[1]) * reading.converter.from_si(dimension)
        values = factor * file.column(header, count, names[0])
        reading.columns.append(
            ColumnRead(
                key=f"beam.{key}",
                file=name,
                column=names[0],
                unit=dimension.example,
                factor=factor,
                positions=f"positions from column {position!r}, as fractions",
            )
        )
        # One row stands for a uniform beam.
        return as_profile(values) if count == 1 else along_span(fractions, values, 1.0)

    return {
        "EI": profile("EI", layout.stiffness[direction], q.RIGIDITY),
        "mass": profile("mass", layout.mass, q.LINE_MASS),
    }


def _point_masses(file: _File, reading: Reading) -> list[Attachment]:
    """The block that may end a tower file."""
    header = file.header("TwCMassHtFract")
    if header is None and not any(words[1:2] == ["ntwcmass"] for _, words in file.rows):
        return []
    count = file.count("NTwCMass")
    if header is None:
        if count:
            raise InputError(
                f"{file.name} has NTwCMass, but no table headed TwCMassHtFract and TwCMass. Add it."
            )
        return []
    if not count:
        reading.passed_over.append(f"{file.name}: NTwCMass is 0, so no point mass was read.")
        return []
    fractions, masses = (file.column(header, count, n) for n in ("TwCMassHtFract", "TwCMass"))
    if not ((fractions >= 0) & (fractions <= 1) & (masses >= 0) & np.isfinite(masses)).all():
        raise InputError(
            "a point mass must be 0 or more, at a fraction from 0 to 1. Correct it.",
            place=f"{file.name}:{file.rows[header][0]}",
        )
    if file.parameter("AdjTwMa") != 1:
        reading.warnings.append(f"AdjTwMa was not applied to the point masses of {file.name}.")
    length, factor = reading.known["length"], reading.converter.from_si(q.MASS)
    return [
        Attachment(x=float(fraction * length), mass=float(mass * factor))
        for fraction, mass in zip(fractions, masses, strict=True)
    ]
