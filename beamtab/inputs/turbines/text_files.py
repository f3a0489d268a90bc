"""Files that are read line by line, and that name one another."""

import math
import os
import re
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from beamtab.inputs.files import decode
from beamtab.inputs.numbers import plain_number, quoted
from beamtab.inputs.reading import Reading
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

#: As Fortran reads a list: text in quotes, or whatever lies between spaces and commas.
_WORD = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")
_MOST_FILES_DEEP = 20


class Line(NamedTuple):
    file: "TextFile"
    #: Counting from 1.
    row: int
    text: str

    @property
    def place(self) -> str:
        return f"{self.file.name}:{self.row}"

    @property
    def words(self) -> list[str]:
        """Without their quotes."""
        return ["".join(groups) for groups in _WORD.findall(self.text)]

    @property
    def numeric(self) -> bool:
        """Whether it starts with a number."""
        first = _WORD.search(self.text)
        return first is not None and plain_number(first[0]) is not None

    def numeric_at(self, index: int) -> bool:
        return any(plain_number(word) is not None for word in self.words[index : index + 1])

    def check_commas(self, count: int) -> None:
        """Fortran reads 1,5 as two numbers, which shows as more than the `count` that belong."""
        if self.numeric_at(count) and (split := re.search(r"(?<!\S)[-+]?\d+,\d\S*", self.text)):
            raise self.refuse(
                f"{quoted(split[0])} would be read as two numbers. Write it with a decimal point, "
                "and no comma."
            )

    def refuse(self, cause: str) -> InputError:
        return InputError(cause, place=self.place)

    def numbers(self, count: int, what: str, first: int = 0) -> list[float]:
        """From word `first` on. More words may follow them."""
        words = self.words[first : first + count]
        values = [plain_number(word) for word in words]
        for word, value in zip(words, values, strict=True):
            if value is None or not abs(value) <= limits.MAGNITUDE:
                raise self.refuse(f"{quoted(word)} is not a usable number, in {what}. Correct it.")
        if len(words) < count:
            raise self.refuse(
                f"this line has {len(words)} of the {count} numbers of {what}. Complete it."
            )
        return [value or 0.0 for value in values]

    def number(self, what: str, index: int = 0) -> float:
        return self.numbers(1, what, index)[0]

    def whole(self, what: str, least: int = 0, most: int = limits.ROWS, index: int = 0) -> int:
        value = self.number(what, index)
        if not (least <= value <= most and value == math.floor(value)):
            raise self.refuse(
                f"{what} is {value:g}. It must be a whole number from {least} to {most:,}."
            )
        return int(value)


class TextFile:
    def __init__(self, path: Path, reading: Reading, parent: "TextFile | None" = None) -> None:
        self.path, self.name, self.reading = path, str(path), reading
        #: The files through which it was reached, and itself.
        self._chain: list[str] = [*(parent._chain if parent else []), os.path.realpath(path)]
        self.text = decode(reading.bytes_of(path), self.name)
        if self.name != reading.name:
            reading.files.setdefault(path, {})

    @cached_property
    def lines(self) -> list[Line]:
        texts = self.text.removesuffix("\n").split("\n")
        return [Line(self, row, text) for row, text in enumerate(texts, 1)]

    def cut_off(self, what: str) -> InputError:
        return self.lines[-1].refuse(f"the file ends before {what}. Check that it is whole.")

    def find(self, *labels: str) -> Line | None:
        """The first line of the form `value label`, in any letter case."""
        wanted = {label.casefold() for label in labels}
        for line in self.lines:
            text = line.text.casefold()
            mentioned = any(label in text for label in wanted) and text.lstrip()[0] not in "!#%"
            if mentioned and wanted & {word.casefold() for word in line.words[1:2]}:
                return line
        return None

    def labelled(self, *labels: str) -> Line:
        if line := self.find(*labels):
            return line
        raise self.lines[-1].refuse(
            f"the file ends with no line for {labels[0]}. Check that it is whole, or add the "
            f"line as `value {labels[0]}`."
        )

    def table(self, after: Line, rows: int, columns: int, what: str) -> tuple[Floats, list[Line]]:
        """The next rows of numbers, and their lines. Headings and blank lines are passed over."""
        found: list[Line] = []
        for line in self.lines[after.row :]:
            if len(found) == rows:
                break
            if line.numeric or (found and line.text.strip()[:1] not in ("", "!", "#", "%")):
                if not line.numeric:
                    raise line.refuse(
                        f"a row of {what} should be here: {len(found)} of {rows} came before. "
                        "Correct this line, or the count."
                    )
                found.append(line)
        if len(found) < rows:
            raise self.cut_off(f"row {len(found) + 1} of the {rows} of {what}")
        values = [line.numbers(columns, what) for line in found]
        return np.array(values).reshape(rows, columns), found

    def named(self, line: Line, name: str, *folders: Path) -> "TextFile":
        """The file that `line` names, in the first of `folders` that has it, or beside this one."""
        places = [located(folder, name, self.reading) for folder in folders or [self.path.parent]]
        path = next((place for place in places if _is_there(place, self.reading)), places[0])
        if os.path.realpath(path) in self._chain or len(self._chain) > _MOST_FILES_DEEP:
            raise line.refuse(f"{path} includes itself through this line. Name another file.")
        try:
            return TextFile(path, self.reading, self)
        except InputError as error:
            error.place = error.place or line.place
            raise


def _is_there(path: Path, reading: Reading) -> bool:
    return str(path) in reading.contents or os.path.exists(path)


def located(folder: Path, name: str, reading: Reading) -> Path:
    """As Windows would find it: by either slash, and in any letter case."""
    name = name.strip().replace("\\", "/")
    if re.match(r"[A-Za-z]:/|/", name) and not _is_there(Path(name), reading):
        # A whole path on another computer: the longest end of it that is here.
        parts = name.split("/")[-_MOST_FILES_DEEP:]
        ends = (_in_any_case(folder, "/".join(parts[n:]), reading) for n in range(1, len(parts)))
        return next((path for path in ends if _is_there(path, reading)), Path(name))
    return _in_any_case(folder, name, reading)


def _in_any_case(folder: Path, name: str, reading: Reading) -> Path:
    exact = folder / name
    if _is_there(exact, reading):
        return exact
    for known in reading.contents:
        if known.casefold() == str(exact).casefold():
            return Path(known)
    path = folder
    for part in Path(name).parts:
        try:
            alike = [entry for entry in os.listdir(path) if entry.casefold() == part.casefold()]
        except (OSError, ValueError):
            return exact
        path /= alike[0] if len(alike) == 1 else part
    return path
