"""A paper's tables of results against the program's."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from beamtab.checking.golden.lookups import Lookup, lookup_for
from beamtab.checking.golden.printed import (
    BY_RULE,
    Compared,
    Erratum,
    Place,
    printed_value,
    read_rows,
)
from beamtab.inputs.case.case_file import open_case, read_case
from beamtab.inputs.case.overrides import with_value
from beamtab.inputs.formula import parse_formula

#: Whole numbers and fractions are exact, but for this.
EXACT = 1e-9


class ValueTable:
    """One entry of tables.yaml. golden_tables/README.md describes its keys."""

    def __init__(
        self, folder: Path, entry: dict[str, Any], errata: Mapping[Place, Erratum]
    ) -> None:
        self.folder, self.entry, self.errata = folder, entry, errata
        self.name = entry.get("part", entry["table"])
        self._solved: dict[tuple[str, ...], Lookup] = {}

    def _lookup(self, row: dict[str, str]) -> Lookup:
        """Gives the program's number for a `[key@place]`, in the case that this row is about."""
        settings = {key: text.format(**row) for key, text in self.entry.get("set", {}).items()}
        name = self.entry["case"].format(**row)
        if (name, *settings.values()) not in self._solved:
            document, reading = open_case(self.folder / name)
            for key, text in settings.items():
                document = with_value(document, key, text)
            case = read_case(document, reading)
            self._solved[name, *settings.values()] = lookup_for(case, self.entry)
        return self._solved[name, *settings.values()]

    def _computed(self, formula: str, row: dict[str, str]) -> float:
        lookup = self._lookup(row)
        filled = formula.format(**row)
        arithmetic = re.sub(r"\[([^]@]+)@?([^]]*)\]", lambda m: f"({lookup(m[1], m[2])!r})", filled)
        return float(parse_formula(arithmetic, ())({}))

    def _tolerance(self, column: str, row: dict[str, str], text: str, computed: float) -> float:
        """A unit of the last printed place, and any allowance that the table states."""
        stated = self.entry.get("tolerance", {}).get(column, "0").format(**row) or "0"
        allowance = float(stated.rstrip("%")) * (abs(computed) / 100 if "%" in stated else 1)
        _, point, decimals = text.partition(".")
        # The entries of a matrix, and their products, are exact as printed.
        last_place = 10.0 ** -len(decimals) if point and "matrix" not in self.entry else 0
        return allowance + last_place + EXACT * max(abs(computed), 1)

    def compare(self) -> list[Compared]:
        rows = read_rows(self.folder / f"table-{self.name}.csv", *self.entry["columns"])
        cells = [cell for row in rows for cell in self._row(row)]
        by_rule = [index for index, cell in enumerate(cells) if cell.by_rule]
        if len(by_rule) != (expected := int(self.entry.get("misread_by_rule", 0))):
            reason = (
                f"{len(by_rule)} cells of this table fit the rule for misreadings, not {expected}"
            )
            index = by_rule[-1] if by_rule else 0
            cells[index] = replace(cells[index], status="failed", reason=reason)
        return cells

    def _row(self, row: dict[str, str]) -> list[Compared]:
        """An erratum may be to what the row is about, such as its mode. Then that is a cell too."""
        name = self.entry["row"].format(**row)
        places = [Place(self.name, key, name) for key in row if key not in self.entry["columns"]]
        errata = {place: self.errata[place] for place in places if place in self.errata}
        cells = self._values(name, row | {p.column: e.meant for p, e in errata.items()})
        for place, erratum in errata.items():
            status, reason = "erratum", ""
            if erratum.read != row[place.column]:
                status, reason = "failed", f"its erratum is for {erratum.read}"
            elif all(cell.status != "failed" for cell in self._values(name, row)):
                status, reason = "failed", "its erratum is not needed"
            meant = printed_value(erratum.meant) or math.nan
            cells.append(Compared(place, row[place.column], meant, status, 0.0, reason, erratum))
        return cells

    def _values(self, name: str, row: dict[str, str]) -> list[Compared]:
        return [
            self._judged(Place(self.name, column, name), row, self._computed(formula, row))
            for column, formula in self.entry["columns"].items()
            if row[column]
        ]

    def _judged(self, place: Place, row: dict[str, str], computed: float) -> Compared:
        column, printed = place.column, row[place.column]

        def deviation(text: str) -> float:
            value = printed_value(text)
            tolerance = self._tolerance(column, row, text, computed)
            return math.inf if value is None else abs(value - computed) / tolerance

        erratum, off = self.errata.get(place), deviation(printed)
        by_rule = "misread_by_rule" in self.entry and off > 1 and _misread(printed, computed)
        status, reason = "failed", f"the program gives {computed:.7g}"
        if erratum and (off <= 1 or by_rule):
            reason = "its erratum is not needed"
        elif erratum and erratum.read == printed and deviation(erratum.meant) <= 1:
            status, reason = "erratum", ""
        elif by_rule:
            status, reason = "erratum", BY_RULE
        elif off <= 1:
            status, reason = "matched", ""
        return Compared(place, printed, computed, status, off, reason, erratum)


def _misread(printed: str, exact: float) -> bool:
    """The scan may have lost a sign and moved the point, and has at most two figures wrong."""
    read = re.sub(r"\D", "", printed)
    if "/" in printed:
        return math.isclose(printed_value(printed) or 0, -exact)
    # The paper's own sixth decimal may be a unit out.
    for millionths in (round(abs(exact) * 1e6) + step for step in (0, -1, 1)):
        true = str(millionths).zfill(len(read))
        if len(true) == len(read) and sum(a != b for a, b in zip(read, true, strict=True)) <= 2:
            return True
    return False
