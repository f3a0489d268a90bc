"""The golden tables: what the papers printed, and the errata to it."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from beamtab.inputs.files import decode, read_bytes
from beamtab.inputs.numbers import plain_number
from beamtab.model.errors import InputError

SOURCES = ("tn1522", "report1005", "howe", "vatz")
ERRATUM_KINDS = ("misread", "slip", "illegible")


class Place(NamedTuple):
    """Where a number is printed. A footnote has its name for a column, and no row."""

    table: str
    column: str
    row: str


class Erratum(NamedTuple):
    read: str
    meant: str
    kind: str


@dataclass(frozen=True)
class Compared:
    place: Place
    printed: str
    computed: float
    #: "matched", "erratum" or "failed".
    status: str
    #: As a share of the tolerance.
    deviation: float
    reason: str = ""
    #: From the case's inputs alone, where `computed` is from the printed cells before it.
    from_inputs: float | None = None


@dataclass
class Comparison:
    """One of a paper's tables."""

    source: str
    table: str
    cells: list[Compared] = field(default_factory=list)
    #: How far the printed results are from those from the inputs alone, as a share.
    end_to_end: float | None = None

    def count(self, status: str) -> int:
        return sum(cell.status == status for cell in self.cells)

    @property
    def worst(self) -> float:
        return max((c.deviation for c in self.cells if c.status != "erratum"), default=0.0)


def read_rows(path: Path, *needed: str) -> Iterator[dict[str, str]]:
    reader = csv.DictReader(decode(read_bytes(path), str(path)).splitlines(), restval="")
    if missing := [name for name in needed if name not in (reader.fieldnames or ())]:
        raise InputError(f"it has no column {missing[0]!r}. Restore it.", place=f"{path}:1")
    for row in reader:
        if None in row:
            raise InputError("the row is too long. Shorten it.", place=f"{path}:{reader.line_num}")
        yield row


def read_index(folder: Path) -> list[dict[str, Any]]:
    """Which case and which worksheet columns each of a paper's tables stands for."""
    path = folder / "tables.yaml"
    try:
        index = yaml.load(decode(read_bytes(path), str(path)), yaml.BaseLoader)
    except yaml.YAMLError:
        index = None
    if not isinstance(index, list) or not all(isinstance(e, dict) and "table" in e for e in index):
        raise InputError("this is not a list of tables. Restore it.", place=str(path))
    return index


def read_errata(root: Path, source: str) -> dict[Place, Erratum]:
    path = root / "errata.csv"
    errata = {}
    fields = ("source", "table", "column", "station", *Erratum._fields, "evidence")
    for line, row in enumerate(read_rows(path, *fields), 2):
        place = Place(row["table"], row["column"], row["station"])
        twice = row["source"] == source and place in errata
        if (
            twice
            or row["kind"] not in ERRATUM_KINDS
            or not row["evidence"]
            or row["source"] not in SOURCES
        ):
            raise InputError(
                f"an erratum needs its own cell, evidence, and a kind: {', '.join(ERRATUM_KINDS)}.",
                place=f"{path}:{line}",
            )
        if row["source"] == source:
            errata[place] = Erratum(row["read"], row["meant"], row["kind"])
    return errata


def printed_value(text: str) -> float | None:
    """A number; two halves such as `253+283`; or a fraction. None if it cannot be read."""
    top, slash, bottom = text.removeprefix("+").partition("/")
    parts = [plain_number(part) for part in (top.split("+") if not slash else (top, bottom))]
    numbers = [part for part in parts if part is not None]
    if len(numbers) < len(parts) or (slash and not numbers[1]):
        return None
    return numbers[0] / numbers[1] if slash else sum(numbers)
