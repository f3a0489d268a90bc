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
ERRATUM_KINDS = ("misread", "slip", "unused", "illegible")
BY_RULE = "misread, by rule"
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Place(NamedTuple):
    """Where a number is printed. A footnote has its name for a column, and no row."""

    table: str
    column: str
    row: str


class Erratum(NamedTuple):
    read: str
    meant: str
    kind: str
    evidence: str

    @property
    def is_as_printed(self) -> bool:
        """Whether the scan has what the paper has."""
        return self.kind in ("slip", "unused")


class Heading(NamedTuple):
    label: str
    factor: str


@dataclass(frozen=True)
class Compared:
    place: Place
    printed: str
    #: In a worked table, redone from the printed cells before it.
    computed: float
    #: "matched", "erratum" or "failed".
    status: str
    #: As a share of the tolerance.
    deviation: float
    reason: str = ""
    erratum: Erratum | None = None
    # The rest is for the cells of a worked table.
    heading: Heading | None = None
    from_inputs: float | None = None
    #: How far that is from the printed value, as a share of the column's largest.
    drift: float | None = None
    #: Whether any drift is allowed.
    exempt: bool = False
    #: Whether it is one of the paper's inputs.
    given: bool = False

    @property
    def by_rule(self) -> bool:
        return self.reason == BY_RULE

    @property
    def checks_nothing(self) -> bool:
        return self.by_rule or (self.erratum is not None and self.erratum.kind == "illegible")


@dataclass
class Comparison:
    """One of a paper's tables."""

    source: str
    table: str
    title: str = ""
    cells: list[Compared] = field(default_factory=list)
    #: What a reader must know to weigh the comparison.
    notes: list[str] = field(default_factory=list)
    why_exempt: str = ""

    @property
    def end_to_end(self) -> float | None:
        """The largest drift of a cell that is not exempt; None for a table of results."""
        return self._largest_drift(exempt=False)

    @property
    def worst_exempt(self) -> float | None:
        return self._largest_drift(exempt=True)

    def _largest_drift(self, exempt: bool) -> float | None:
        drifts = [c.drift for c in self.cells if c.drift is not None and c.exempt == exempt]
        return max(drifts, default=None)

    @property
    def exempt(self) -> int:
        return sum(cell.exempt for cell in self.cells)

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
        index = yaml.load(decode(read_bytes(path), str(path)), _LOADER)
    except yaml.YAMLError:
        index = None
    if not isinstance(index, list) or not all(isinstance(e, dict) and "table" in e for e in index):
        raise InputError("this is not a list of tables. Restore it.", place=str(path))
    return index


def read_footnotes(folder: Path, table: str) -> dict[str, str]:
    """The values printed under one of TN 1522's tables, by name."""
    rows = read_rows(folder / "footnotes.csv", "table", "name", "value")
    return {row["name"]: row["value"] for row in rows if row["table"] == table}


def read_errata(root: Path, source: str) -> dict[Place, Erratum]:
    path = root / "errata.csv"
    errata = {}
    fields = ("source", "table", "column", "station", *Erratum._fields)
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
            errata[place] = Erratum(*(row[name] for name in Erratum._fields))
    return errata


def printed_value(text: str) -> float | None:
    """A number; two halves such as `253+283`; or a fraction. None if it cannot be read."""
    top, slash, bottom = text.removeprefix("+").partition("/")
    parts = [plain_number(part) for part in (top.split("+") if not slash else (top, bottom))]
    numbers = [part for part in parts if part is not None]
    if len(numbers) < len(parts) or (slash and not numbers[1]):
        return None
    return numbers[0] / numbers[1] if slash else sum(numbers)
