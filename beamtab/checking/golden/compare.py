"""Every golden table against the program."""

import math
from pathlib import Path

from beamtab.checking.golden.printed import SOURCES, Compared, Comparison, read_errata, read_index
from beamtab.checking.golden.value_tables import ValueTable
from beamtab.checking.golden.worked_tables import WorkedTable
from beamtab.inputs.bundled import bundled
from beamtab.model.errors import InputError


def compare(root: Path | None = None, selection: str = "") -> list[Comparison]:
    """`selection` is a source, a table of TN 1522, or `source:table`; empty for all."""
    root = root or bundled("golden_tables")
    source, _, table = selection.lower().rpartition(":")
    if not source:
        source, table = (table, "") if table in ("", *SOURCES) else (SOURCES[0], table)
    found = [
        comparison
        for name in SOURCES
        if source in ("", name)
        for comparison in _compare_source(root, name, table)
    ]
    if not found:
        raise InputError(
            f"there is no golden table {selection!r}. Name one that `beamtab compare` lists, "
            "such as 8 or howe:XII."
        )
    return found


def _compare_source(root: Path, source: str, table: str) -> list[Comparison]:
    folder, errata = root / source, read_errata(root, source)
    comparisons: dict[str, Comparison] = {}
    for entry in read_index(folder):
        name = entry["table"]
        if table not in ("", name.lower()):
            continue
        comparison = comparisons.setdefault(name, Comparison(source, name, entry.get("title", "")))
        try:
            kind = ValueTable if "row" in entry else WorkedTable
            comparison.cells += kind(folder, entry, errata).compare()
        except (LookupError, AttributeError, TypeError) as error:
            raise InputError(
                f"table {name} lacks or misstates {error}. Restore it.",
                place=str(folder / "tables.yaml"),
            ) from None
        comparison.why_exempt = entry.get("because", comparison.why_exempt)
        if "note" in entry:
            comparison.notes.append(entry["note"])
    seen = {cell.place for comparison in comparisons.values() for cell in comparison.cells}
    for place in errata.keys() - seen:
        if not table or place.table in {other.table for other in seen}:
            orphan = Compared(
                place, "", math.nan, "failed", 0.0, "its erratum names no printed cell"
            )
            comparisons.setdefault(place.table, Comparison(source, place.table)).cells.append(
                orphan
            )
    return list(comparisons.values())
