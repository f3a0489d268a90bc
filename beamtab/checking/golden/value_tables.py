"""A paper's tables of results against the program's."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from beamtab.checking.addresses import Addresses
from beamtab.checking.golden.printed import Compared, Erratum, Place, printed_value, read_rows
from beamtab.inputs.case.case_file import open_case, read_case
from beamtab.inputs.case.overrides import with_value
from beamtab.inputs.formula import parse_formula
from beamtab.methods.solve import solve
from beamtab.model.case import Case
from beamtab.response.static import static

#: Whole numbers and fractions are exact, but for this.
EXACT = 1e-9
BY_RULE = "misread, by rule"


class ValueTable:
    """One entry of tables.yaml. golden_tables/README.md describes its keys."""

    def __init__(
        self, folder: Path, entry: dict[str, Any], errata: Mapping[Place, Erratum]
    ) -> None:
        self.folder, self.entry, self.errata = folder, entry, errata
        self.name = entry.get("part", entry["table"])
        self._solved: dict[tuple[str, ...], Callable[[str, str], float]] = {}

    def _lookup(self, row: dict[str, str]) -> Callable[[str, str], float]:
        """Gives the program's number for a `[key@place]`, in the case that this row is about."""
        settings = {key: text.format(**row) for key, text in self.entry.get("set", {}).items()}
        name = self.entry["case"].format(**row)
        if (name, *settings.values()) not in self._solved:
            document, reading = open_case(self.folder / name)
            for key, text in settings.items():
                document = with_value(document, key, text)
            case = read_case(document, reading)
            self._solved[name, *settings.values()] = (_deflections if case.loads else _modes)(case)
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
        return allowance + (10.0 ** -len(decimals) if point else 0) + EXACT * max(abs(computed), 1)

    def compare(self) -> tuple[list[Compared], None]:
        cells = []
        for row in read_rows(self.folder / f"table-{self.name}.csv", *self.entry["columns"]):
            for column, formula in self.entry["columns"].items():
                if row[column]:
                    cells.append(self._judged(column, row, self._computed(formula, row)))
        by_rule = [index for index, cell in enumerate(cells) if cell.reason == BY_RULE]
        if len(by_rule) != (expected := int(self.entry.get("misread_by_rule", 0))):
            reason = (
                f"{len(by_rule)} cells of this table fit the rule for misreadings, not {expected}"
            )
            index = by_rule[-1] if by_rule else 0
            cells[index] = replace(cells[index], status="failed", reason=reason)
        return cells, None

    def _judged(self, column: str, row: dict[str, str], computed: float) -> Compared:
        place, printed = Place(self.name, column, self.entry["row"].format(**row)), row[column]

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
        return Compared(place, printed, computed, status, off, reason)


def _modes(case: Case) -> Callable[[str, str], float]:
    result = solve(case)
    tables = cache(lambda: Addresses(result.tables))

    def lookup(key: str, place: str) -> float:
        if key in ("omega", "exact"):
            mode = result.modes[int(place) - 1]
            return mode.omega if key == "omega" else mode.converged_omega or math.nan
        return tables().cell(tables().column(key, ""), place).value

    return lookup


def _deflections(case: Case) -> Callable[[str, str], float]:
    found = static(case)
    exact = static(replace(case, method="converged", stations=found.x))
    results = {"deflection": found, "exact": exact}
    return lambda key, station: float(results[key].diagrams["deflection"][int(station)])


def _misread(printed: str, exact: float) -> bool:
    """The scan lost a sign or moved the point, or has at most two of the figures wrong."""
    read = re.sub(r"\D", "", printed)
    if "/" in printed:
        return math.isclose(printed_value(printed) or 0, -exact)
    # The paper's own sixth decimal may be a unit out.
    for millionths in (round(abs(exact) * 1e6) + step for step in (0, -1, 1)):
        true = str(millionths).zfill(len(read))
        if len(true) == len(read) and sum(a != b for a, b in zip(read, true, strict=True)) <= 2:
            return True
    return False
