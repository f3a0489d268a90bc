"""The files of ElastoDyn and of FAST before it: their labelled values, and a member's table.

Values and columns are found by name, since their order has changed between versions.
"""

import itertools
import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamtab.inputs.numbers import plain_number
from beamtab.inputs.positions import along_span
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

_LABEL = re.compile(r"""\s*(?:"[^"]*"|'[^']*'|[^\s,]+[\s,])[\s,]*([A-Za-z]\w*)(?:\( ?(\d) ?\))?""")
_VALUE = re.compile(r"""\s*(?:["']|\.?(?:true|false|t|f)\b)""", re.IGNORECASE)


class Values:
    """Lines of the form `value Label`. BldFile(1), BldFile1 and BldFile_1 are one label."""

    def __init__(self, file: TextFile) -> None:
        self.file = file
        self.lines = [line for line in file.lines if line.text.strip()[:1] not in ("", *"!#%")]
        self._labelled: dict[str, Line] = {}
        # A title may have a label for its second word, so lines that hold values come first.
        for line in sorted(self.lines, key=lambda at: not (at.numeric or _VALUE.match(at.text))):
            if label := _LABEL.match(line.text):
                self._labelled.setdefault(_plain(label[1] + (label[2] or "")), line)

    def find(self, label: str) -> Line | None:
        found = self._labelled.get(_plain(label))
        if not found and (damaged := self._damaged.get(_plain(label))):
            raise damaged.refuse(
                f"{label} must have one value before it, with no comma or space in it."
            )
        return found

    @cached_property
    def _damaged(self) -> dict[str, Line]:
        """By the first word that is no number. Such a line must not pass for one that is absent."""
        found = {}
        for line in self.lines:
            words = (
                word for word in line.text.replace(",", " ").split() if plain_number(word) is None
            )
            if line.row > 2:
                found[_plain(next(words, ""))] = line
        return found

    def line(self, label: str) -> Line:
        return self.find(label) or self.file.labelled(label)

    def number(self, label: str, default: float | None = None) -> float:
        if default is not None and not self.find(label):
            return default
        return self.line(label).number(label)

    def amount(self, label: str, default: float | None = None) -> float:
        """A mass or the like."""
        if (value := self.number(label, default)) < 0:
            raise self.line(label).refuse(f"{label} is {value:g}. It must be zero or more.")
        return value

    def flag(self, label: str) -> bool:
        """False if there is no such line."""
        line = self.find(label)
        return line is not None and line.words[0].lstrip(".")[:1] in ("t", "T")

    def named(self, label: str) -> TextFile:
        line = self.line(label)
        return self.file.named(line, line.words[0])


def _plain(label: str) -> str:
    return re.sub(r"[()_]", "", label).casefold()


class Layout(NamedTuple):
    name: str
    position: str
    rows: str
    #: By the case's key, a column and the factor that adjusts it.
    properties: dict[str, tuple[str, str]]
    #: Of EI, and of EI_edge.
    directions: tuple[str, str]
    tuners: tuple[str, ...]
    #: For each direction, the labels of its polynomials.
    shapes: tuple[tuple[str, ...], tuple[str, ...]]


BLADE = Layout(
    "blade",
    "BlFract",
    "NBlInpSt",
    {
        "mass": ("BMassDen", "AdjBlMs"),
        "EI": ("FlpStff", "AdjFlSt"),
        "EI_edge": ("EdgStff", "AdjEdSt"),
    },
    ("flap", "edge"),
    ("FlStTunr(1)", "FlStTunr(2)"),
    (("BldFl1Sh", "BldFl2Sh"), ("BldEdgSh",)),
)
TOWER = Layout(
    "tower",
    "HtFract",
    "NTwInpSt",
    {
        "mass": ("TMassDen", "AdjTwMa"),
        "EI": ("TwFAStif", "AdjFASt"),
        "EI_edge": ("TwSSStif", "AdjSSSt"),
    },
    ("fore-aft", "side-to-side"),
    ("FAStTunr(1)", "FAStTunr(2)", "SSStTunr(1)", "SSStTunr(2)"),
    (("TwFAM1Sh", "TwFAM2Sh"), ("TwSSM1Sh", "TwSSM2Sh")),
)
#: Columns of FAST 7 that only its ADAMS models used.
_FOR_ADAMS = (
    "GJStff EAStff Alpha FlpIner EdgIner PrecrvRef PreswpRef FlpcgOf EdgcgOf FlpEAOf EdgEAOf "
    "TwGJStif TwEAStif TwFAIner TwSSIner TwFAcgOf TwSScgOf"
)


class Member(Values):
    """A blade file or a tower file."""

    def __init__(self, file: TextFile, *layouts: Layout) -> None:
        super().__init__(file)
        found = [(at, layout) for layout in layouts if (at := self._heading(layout.position))]
        if not found:
            headings = " or ".join(layout.position for layout in layouts)
            raise file.lines[-1].refuse(
                f"the file ends with no table headed {headings}. Check that it is whole, and "
                f"that it is a {' or a '.join(layout.name for layout in layouts)} file."
            )
        self.heading, self.layout = found[0]
        self._rows = self._table(self.heading, self.line(self.layout.rows).whole("the count", 1))
        self.place = self.heading.place

    def _heading(self, first: str) -> Line | None:
        starts = re.compile(rf"\s*{first}(?![^\s,])", re.IGNORECASE)
        return next((line for line in self.lines if starts.match(line.text)), None)

    def _table(self, heading: Line, count: int) -> list[Line]:
        below = [line for line in self.lines if line.row > heading.row]
        if below and not below[0].numeric:
            del below[0]  # The row of units.
        rows = list(itertools.takewhile(lambda line: line.numeric, below))
        if len(rows) != count:
            raise heading.refuse(
                f"the table does not have the {count} rows announced: it has {len(rows)}. "
                "Check that the file is whole, or correct the count."
            )
        for row in rows:
            row.check_commas(len(heading.words))
        return rows

    def has(self, name: str) -> bool:
        return name.casefold() in self.heading.text.casefold().replace(",", " ").split()

    def column(self, name: str) -> Floats:
        return _column(self.heading, self._rows, name)

    def profile(self, values: Floats) -> dict[str, Floats]:
        """As a case's table. One row stands for a uniform beam."""
        if len(values) == 1:
            return {"x": np.array([0.0, 1.0]), "value": np.repeat(values, 2)}
        fractions = self.column(self.layout.position)
        try:
            along_span(fractions, values, 1.0)
        except InputError as error:
            at = self._rows[int(error.key[0])] if error.key else self.heading
            raise at.refuse(error.cause) from None
        return {"x": fractions, "value": values}

    def adjusted(self, key: str) -> dict[str, Floats]:
        name, factor = self.layout.properties[key]
        return self.profile(self.number(factor) * self.column(name))

    def point_masses(self) -> list[tuple[float, float, Line]]:
        """Each fraction and mass in the block that may end a tower file."""
        heading = self._heading("TwCMassHtFract")
        if not (heading or self.find("NTwCMass")):
            return []
        announced = self.line("NTwCMass")
        if not (count := announced.whole("NTwCMass")):
            return []
        if not heading:
            raise announced.refuse(
                "there is NTwCMass, but no table headed TwCMassHtFract and TwCMass. Add it."
            )
        rows = self._table(heading, count)
        fractions, masses = (_column(heading, rows, n) for n in ("TwCMassHtFract", "TwCMass"))
        if not ((fractions >= 0) & (fractions <= 1) & (masses >= 0)).all():
            raise heading.refuse(
                "a point mass must be 0 or more, at a fraction from 0 to 1. Correct it."
            )
        return list(zip(fractions.tolist(), masses.tolist(), rows, strict=True))

    def cautions(self, masses: Sequence[str] = ()) -> dict[str, Sequence[str]]:
        """Of what no case takes from it, each with its keys. `masses` are those of TwCMass."""
        name, found = self.file.path.name, dict[str, Sequence[str]]()
        if tuned := [label for label in self.layout.tuners if self.number(label, 1.0) != 1]:
            text = (
                f"left out of {name}: {', '.join(tuned)}. With such a tuner ElastoDyn scales the "
                "stiffness of one mode, which no beam can do."
            )
            found[text] = "beam.EI", "beam.EI_edge"
        if unused := [column for column in _FOR_ADAMS.split() if self.has(column)]:
            found[f"left out of {name}, as FAST leaves them out: {', '.join(unused)}."] = ()
        if self.point_masses() and self.number("AdjTwMa") != 1:
            found[f"AdjTwMa was not applied to the point masses of {name}."] = masses
        return found

    def coefficient_lines(self, shape: str) -> list[Line]:
        """Those of s² to s⁶. ElastoDyn reads them in turn, whatever their labels."""
        first = self.line(f"{shape}(2)")
        lines = [line for line in self.lines if line.row >= first.row][:5]
        if len(lines) < 5:
            raise self.file.cut_off(f"the last coefficient of {shape}")
        return lines

    def coefficients(self, shape: str) -> list[float]:
        lines = self.coefficient_lines(shape)
        values = [line.number(shape) for line in lines]
        # Labels may be wrong, but with a wrong sum too, a line has been lost or doubled.
        for power, line in enumerate(lines, 2):
            line.check_commas(1)
            if abs(sum(values) - 1) > 0.01 and self.find(f"{shape}({power})") != line:
                raise line.refuse(f"{shape}({power}) should be here. Give each shape five lines.")
        return values


def _column(heading: Line, rows: list[Line], name: str) -> Floats:
    names = [word.casefold() for word in heading.words]
    if name.casefold() not in names:
        raise heading.refuse(f"there is no column {name}. Add it.")
    index, values = names.index(name.casefold()), []
    for row in rows:
        try:
            values.append(row.number(name, index))
        except InputError:
            raise row.refuse(f"{name} is not a number here. Correct it.") from None
    return np.array(values)
