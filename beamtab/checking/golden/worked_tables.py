"""A paper's worked tables against the worksheet: step by step, and end to end."""

import math
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from beamtab.checking.audit import Finding, Verdict, Written, audit, roundings
from beamtab.checking.golden.paper_tables import PaperPart
from beamtab.checking.golden.printed import (
    Compared,
    Erratum,
    Heading,
    Place,
    printed_value,
    read_footnotes,
    read_rows,
)
from beamtab.worksheet.rules import Cell

#: From the inputs alone a column must agree within this share of its largest printed value.
END_TO_END = 0.01


class WorkedTable:
    """One entry of tables.yaml. golden_tables/README.md describes its keys."""

    def __init__(
        self, folder: Path, entry: dict[str, Any], errata: Mapping[Place, Erratum]
    ) -> None:
        self.entry, self.part = entry, PaperPart(folder, entry)
        name = self.part.name
        self.printed = {
            Place(name, column, row["station"]): text
            for row in read_rows(folder / f"table-{name}.csv", "station")
            for column, text in row.items()
            if text and column != "station"
        }
        self.printed |= {Place(name, n, ""): v for n, v in read_footnotes(folder, name).items()}
        self.errata = {place: e for place, e in errata.items() if place.table == name}

    @cached_property
    def cells(self) -> dict[Place, Cell]:
        """Those of `beamtab table`."""
        return {
            place: self.part.cell_in(self.part.printed[place.column], place.row)
            for place in self.printed
        }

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
                places[Written(self.cells[place], value, half)] = place
        return {places[f.written]: f for f in audit(self.part.columns, list(places))}

    def compare(self) -> list[Compared]:
        errata = {place: e for place, e in self.errata.items() if place in self.printed}
        # The paper's own slips stay, since its later cells were worked from them.
        texts = self.printed | {p: e.meant for p, e in errata.items() if not e.is_as_printed}
        findings = self.audited(texts)
        drift = self._drift(self.printed | {p: e.meant for p, e in errata.items()})
        return [self._judged(place, texts, findings, drift.get(place)) for place in self.printed]

    def _judged(
        self,
        place: Place,
        texts: dict[Place, str],
        findings: dict[Place, Finding],
        drift: float | None,
    ) -> Compared:
        cell, exempt = self.cells[place], place.column in self.entry.get("step_by_step_only", [])
        if place not in findings or drift is None:
            reason, redone, deviation = "not a number", math.nan, math.inf
        elif place.column in self.entry.get("end_to_end_only", []):
            reason, redone, deviation = "", cell.value, drift / END_TO_END
        else:
            redone, deviation = findings[place].redone, findings[place].deviation
            reason = self._fault(place, texts, findings)
        if not reason and not exempt and (drift or 0) > END_TO_END:
            reason = f"from the inputs alone it is {cell.value:.5g}"
        erratum, column = self.errata.get(place), self.part.printed[place.column]
        return Compared(
            place,
            self.printed[place],
            redone,
            "failed" if reason else "erratum" if erratum else "matched",
            deviation,
            reason,
            erratum=erratum,
            heading=Heading(column.label, column.factor.label),
            from_inputs=cell.value,
            drift=drift,
            exempt=exempt,
            given=self.part.copies[self.part.worksheet_keys[place.column]].rule is None,
        )

    def _fault(self, place: Place, texts: dict[Place, str], findings: dict[Place, Finding]) -> str:
        """Why the cell is unexplained; empty if it is not."""
        finding, erratum = findings[place], self.errata.get(place)
        if erratum is None:
            slipped = finding.verdict is Verdict.SLIP
            rule = finding.arithmetic or "the input"
            return f"its rule gives {rule} = {finding.redone:.5g}" if slipped else ""
        if erratum.read != self.printed[place]:
            return f"its erratum is for {erratum.read}"
        if not _fits(erratum.meant, finding):
            return f"its erratum says {erratum.meant}, but its rule gives {finding.redone:.5g}"
        if not _fits(erratum.read, finding):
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
        values = {p: v for p, text in texts.items() if (v := printed_value(text)) is not None}
        largest: dict[str, float] = {}
        for place, value in values.items():
            largest[place.column] = max(largest.get(place.column, 0.0), abs(value))
        return {
            place: abs(value - self.cells[place].value) / (largest[place.column] or 1)
            for place, value in values.items()
        }


def _fits(text: str, finding: Finding) -> bool:
    value = printed_value(text)
    return value is not None and abs(value - finding.redone) <= finding.tolerance
