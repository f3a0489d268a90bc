"""Refusals, and the file and line that they point at."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any

Key = tuple[str | int, ...]
#: The place of a fault in a case that was given as a mapping.
MAPPING = "the mapping"
#: Lines from this one on stand for places in a turbine file.
ELSEWHERE = 10**9


class InputError(ValueError):
    """Input that beamtab refuses. The message gives the cause and the remedy."""

    def __init__(self, cause: str, *key: str | int, place: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.key: Key = key
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class Breakdown(InputError, ArithmeticError):
    """Input that passed every check, then overflowed, was singular or filled the memory."""

    @staticmethod
    def of(error: Exception) -> "Breakdown":
        if isinstance(error, Breakdown):
            return error
        if isinstance(error, MemoryError):
            return Breakdown(
                "the computer ran out of memory. Close other programs, or use fewer intervals, "
                "modes, times or frequencies."
            )
        return Breakdown(
            f"the arithmetic broke down ({error}). "
            "Check the case for values that are absurdly large or small."
        )


@dataclass(frozen=True, kw_only=True)
class ColumnRead:
    """How one property was taken from a table."""

    key: str
    file: str
    sheet: str | None = None
    column: str
    #: With any power of ten. None if the figures were taken to be in the case's units.
    unit: str | None
    #: What the figures were multiplied by, to bring them to the case's units.
    factor: float
    #: How the rows were placed along the beam, in words.
    positions: str


@dataclass(frozen=True)
class Source:
    """The file that a case came from, and the line of each key in it."""

    name: str = ""
    lines: Mapping[Key, int] = field(default_factory=dict)
    #: What the reader took one way that might have been meant another.
    warnings: tuple[str, ...] = ()
    #: The tables that it names.
    files: tuple[str, ...] = ()
    columns: tuple[ColumnRead, ...] = ()
    #: What those tables hold besides: titles, notes, totals and other columns.
    passed_over: tuple[str, ...] = ()
    #: The case as YAML that can be run again: the file's own text, or a mapping written out.
    #: It is empty for a case that was built, or changed, through the classes.
    text: str = ""
    #: What was changed in that text for this run, in order: each a dotted key and its YAML.
    settings: tuple[tuple[str, str], ...] = ()
    #: The bytes that were read, by the name of their file.
    contents: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    #: The file and line that each line from ELSEWHERE on stands for.
    places: tuple[str, ...] = field(default=(), repr=False)
    #: The Case's fields as the text and settings give them, by which a later change is seen.
    as_read: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def tables_read(self) -> dict[str, list[Any]]:
        """How the tables were read, as plain data."""
        return {"columns": list(map(asdict, self.columns)), "passed_over": list(self.passed_over)}

    @property
    def paths(self) -> tuple[str, ...]:
        """Every file that was read. None may be written over."""
        return (self.name, *self.files)

    def place_of_line(self, line: int) -> str:
        """The settings count as lines -1, -2 and so on. A mapping has no lines to show."""
        if line < 0:
            return setting_place(*self.settings[-line - 1])
        if line >= ELSEWHERE:
            return self.places[line - ELSEWHERE]
        return f"{self.name}:{line}" if self.name else MAPPING

    def place(self, key: Key) -> str:
        """That of the key, or of the nearest key that encloses it."""
        for depth in range(len(key), -1, -1):
            if line := self.lines.get(key[:depth]):
                place = self.place_of_line(line)
                return f"{place}, at {dotted(key)}" if place == MAPPING and key else place
        return self.name

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give a place to any refusal raised inside."""
        try:
            yield
        except InputError as error:
            error.place = error.place or self.place(error.key)
            raise


def setting_place(key: str, value: str) -> str:
    option, setting = ("--part", value) if key == "beam.part" else ("--set", f"{key}={value}")
    return f"{option} {setting if len(setting) <= 60 else setting[:57] + '...'}"


def dotted(key: Key) -> str:
    """A key as a user would say it: `beam.EI`, `attachments.2.mass`. Lists count from 1."""
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in key)


def first_few(items: list[str], most: int) -> str:
    """For a message that could otherwise run on."""
    return ", ".join(items if len(items) <= most else [*items[:most], "…"])


def kind_of(warning: str) -> str:
    """Warnings that differ only in their figures are of one kind."""
    return re.sub(r"[-+]?\d[-+\d.,e]*", "", warning)
