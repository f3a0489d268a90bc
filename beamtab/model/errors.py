"""Refusals, and the file and line that they point at."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any

Key = tuple[str | int, ...]


class InputError(ValueError):
    """Input that beamtab refuses. The message gives the cause and the remedy."""

    def __init__(self, cause: str, *key: str | int, place: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.key: Key = key
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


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

    def tables_read(self) -> dict[str, list[Any]]:
        """How the tables were read, as plain data."""
        return {"columns": list(map(asdict, self.columns)), "passed_over": list(self.passed_over)}

    @property
    def paths(self) -> tuple[str, ...]:
        """Every file that was read. None may be written over."""
        return (self.name, *self.files)

    def place(self, key: Key) -> str:
        """`file:line` of the key, or of the nearest key that encloses it."""
        for depth in range(len(key), -1, -1):
            if line := self.lines.get(key[:depth]):
                return f"{self.name}:{line}"
        return self.name

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give a place to any refusal raised inside."""
        try:
            yield
        except InputError as error:
            error.place = error.place or self.place(error.key)
            raise


def dotted(key: Key) -> str:
    """A key as a user would say it: `beam.EI`, `attachments.2.mass`. Lists count from 1."""
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in key)
