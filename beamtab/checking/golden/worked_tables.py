"""A paper's worked tables against the worksheet: step by step, and end to end."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from beamtab.checking.addresses import Addresses
from beamtab.checking.audit import Finding, Verdict, Written, audit, roundings
from beamtab.checking.golden.printed import Compared, Erratum, Place, printed_value, read_rows
from beamtab.inputs.bundled import examples
from beamtab.inputs.case.case_file import load_case
from beamtab.methods.solve import solve
from beamtab.worksheet.rules import Cell
from beamtab.worksheet.table import columns_of

#: From the inputs alone a column must agree within this share of its largest printed value.
END_TO_END = 0.01


class WorkedTable:
    """One entry of tables.yaml. golden_tables/README.md describes its keys."""

    def __init__(
        self, folder: Path, entry: dict[str, Any], errata: Mapping[Place, Erratum]
    ) -> None:
        self.entry, self.name = entry, entry.get("part", entry["table"])
        case = load_case(examples().get(entry["case"], folder / entry["case"]))
        tables = solve(case, method=entry.get("method")).tables
        self.columns, self.addresses = columns_of(tables), Addresses(tables)
        self.printed = {
            Place(self.name, column, row["station"]): text
            for row in read_rows(folder / f"table-{self.name}.csv", "station")
            for column, text in row.items()
            if text and column != "station"
        }
        for row in read_rows(folder / "footnotes.csv", "table", "name", "value"):
            if row["table"] == self.name:
                self.printed[Place(self.name, row["name"], "")] = row["value"]
        self.errata = {place: e for place, e in errata.items() if place.table == self.name}

    def _target(self, place: Place) -> tuple[Cell, float]:
        """The worksheet's cell, and what it must be multiplied by to be in the paper's units."""
        key, _, scale = self.entry["columns"][place.column].partition(" * ")
        column = self.addresses.column(key, "")
        return self.addresses.cell(column, place.row or column.rows.name(0)), float(scale or 1)

    def audited(self, texts: Mapping[Place, str]) -> dict[Place, Finding]:
        by_column: dict[str, dict[Place, float]] = {}
        for place, text in texts.items():
            if (value := printed_value(text)) is not None:
                by_column.setdefault(place.column, {})[place] = value
        places = {}
        for values in by_column.values():
            halves = roundings(
                [texts[place].split("+")[0] for place in values], list(values.values())
            )
            for (place, value), half in zip(values.items(), halves, strict=True):
                cell, scale = self._target(place)
                places[Written(cell, value / scale, half / abs(scale))] = place
        columns = self.addresses.columns
        stand_ins = {columns[a]: columns[b] for a, b in self.entry.get("taken_as", {}).items()}
        return {places[f.written]: f for f in audit(self.columns, list(places), stand_ins)}

    def compare(self) -> tuple[list[Compared], float]:
        """Each cell's verdict, and the worst deviation from the inputs alone."""
        # The paper's own slips stay, since its later cells were worked from them.
        texts = self.printed | {
            p: e.meant for p, e in self.errata.items() if e.kind != "slip" and p in self.printed
        }
        findings = self.audited(texts)
        drift = self._drift(
            self.printed | {p: e.meant for p, e in self.errata.items() if p in self.printed}
        )
        cells = []
        for place, text in self.printed.items():
            finding, (cell, scale) = findings.get(place), self._target(place)
            if finding is None:
                reason, redone, deviation = "not a number", math.nan, math.inf
            elif place.column in self.entry.get("end_to_end_only", []):
                reason, redone, deviation = "", cell.value * scale, drift[place] / END_TO_END
            else:
                redone, deviation = finding.redone * scale, finding.deviation
                reason = self._fault(place, finding, texts, findings)
            if not reason and drift.get(place, 0) > END_TO_END:
                reason = f"from the inputs alone it is {cell.value * scale:.5g}"
            status = "failed" if reason else "erratum" if place in self.errata else "matched"
            cells.append(
                Compared(place, text, redone, status, deviation, reason, cell.value * scale)
            )
        return cells, max(drift.values(), default=0.0)

    def _fault(
        self,
        place: Place,
        finding: Finding,
        texts: dict[Place, str],
        findings: dict[Place, Finding],
    ) -> str:
        """Why the cell is unexplained; empty if it is not."""
        slipped, scale = finding.verdict is Verdict.SLIP, self._target(place)[1]
        erratum = self.errata.get(place)
        if erratum is None:
            return (
                f"its rule gives {finding.arithmetic or 'the input'} = {finding.redone * scale:.5g}"
                * slipped
            )
        if erratum.read != self.printed[place]:
            return f"its erratum is for {erratum.read}"
        meant = printed_value(erratum.meant)
        if meant is None or abs(meant / scale - finding.redone) > finding.tolerance:
            return (
                f"its erratum says {erratum.meant}, but its rule gives {finding.redone * scale:.5g}"
            )
        read = printed_value(erratum.read)
        if read is None or abs(read / scale - finding.redone) > finding.tolerance:
            return ""
        # The cell would pass as it stands, so the erratum must be needed by a later one.
        without = self.audited(texts | {place: erratum.read})
        spoils = any(
            f.verdict is Verdict.SLIP and findings[p].verdict is not Verdict.SLIP
            for p, f in without.items()
        )
        return "" if spoils else "its erratum is not needed"

    def _drift(self, texts: Mapping[Place, str]) -> dict[Place, float]:
        """Each cell's distance from the worksheet's own, as a share of its column's largest."""
        skipped = self.entry.get("step_by_step_only", [])
        values = {p: v for p, text in texts.items() if (v := printed_value(text)) is not None}
        largest: dict[str, float] = {}
        for place, value in values.items():
            largest[place.column] = max(largest.get(place.column, 0.0), abs(value))
        drift = {}
        for place, value in values.items():
            if place.column not in skipped:
                cell, scale = self._target(place)
                drift[place] = abs(value - cell.value * scale) / (largest[place.column] or 1)
        return drift
