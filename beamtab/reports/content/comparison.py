"""The report of `beamtab compare`: what was checked, how, and what was not."""

from typing import Any

from beamtab.checking.golden.printed import SOURCES, Compared, Comparison
from beamtab.checking.golden.worked_tables import END_TO_END
from beamtab.reports.content.side_by_side import errata_grids, place_name, side_by_side_grids
from beamtab.reports.report import Grid, Report, Strip, View, finite, listing

#: The JSON's key and the heading of each count.
_COUNTS = {
    "cells": "Cells",
    "matched": "Matched",
    "misread": "Misread",
    "slips": "Slips",
    "unused": "Unused",
    "unchecked": "Unchecked",
    "failed": "Failed",
}
_UNCHECKED = (
    "Unchecked: garbled in the scan. These cells check nothing. Some are listed as illegible; "
    "{by_rule} pass by a rule that allows a lost sign, a moved point and two wrong figures at "
    "once, so that 3.62263 passes for 0.162263. Report 1005's Station Numbers rest instead on an "
    "independent derivation from its eqs. B5a and B14a."
)


def comparison_report(comparisons: list[Comparison], side_by_side: bool) -> Report:
    def grids(view: View) -> list[Grid]:
        found = []
        for comparison in comparisons if side_by_side else ():
            found += [*side_by_side_grids(comparison), *errata_grids(comparison)]
        worked = [comparison for comparison in comparisons if comparison.end_to_end is not None]
        if worked:
            found.append(_end_to_end(worked))
        return [*found, _overview(comparisons)]

    def data() -> dict[str, Any]:
        return {"tables": [_table_data(comparison, side_by_side) for comparison in comparisons]}

    return Report("Comparison with the papers", [], grids, data)


def _name(comparison: Comparison) -> str:
    """As `compare` takes it."""
    return f"{comparison.source}:{comparison.table}"


def _with_total(label: str, counts: list[int]) -> Strip:
    return Strip(label, [*counts, sum(counts)])


def _overview(comparisons: list[Comparison]) -> Grid:
    counts = list(map(_counts, comparisons))
    return listing(
        "Printed cells against the program",
        Strip("Table", [*map(_name, comparisons), "all"], prose=True),
        *(_with_total(label, [row[key] for row in counts]) for key, label in _COUNTS.items()),
        Strip("Worst", [*(finite(c.worst) for c in comparisons), None], style=".2f"),
        remarks=[*_legend(comparisons), *_notes(comparisons), *_failures(comparisons)],
    )


def _legend(comparisons: list[Comparison]) -> list[str]:
    cells = [cell for comparison in comparisons for cell in comparison.cells]
    lines = []
    if any(comparison.source == SOURCES[0] for comparison in comparisons):
        given = sum(cell.given and cell.status == "matched" for cell in cells)
        lines.append(
            "Matched: in TN 1522, the cell follows from the paper's own earlier cells. "
            f"{given} are the paper's inputs, which the cases copy."
        )
    lines.append("Misread: the scan is wrong. Slips: the paper is. Each has its evidence.")
    if any(cell.erratum and cell.erratum.kind == "unused" for cell in cells):
        lines.append("Unused: the paper writes 0 for a value that no later cell needs.")
    if by_rule := sum(cell.by_rule for cell in cells):
        lines.append(_UNCHECKED.format(by_rule=by_rule))
    elif any(cell.checks_nothing for cell in cells):
        lines.append("Unchecked: illegible in the scan. These cells check nothing.")
    return [*lines, "Worst: the largest deviation, as a share of its cell's tolerance."]


def _notes(comparisons: list[Comparison]) -> list[str]:
    return [f"{_name(c)}: {note}" for c in comparisons for note in c.notes]


def _failures(comparisons: list[Comparison]) -> list[str]:
    return [
        f"{c.source} table {cell.place.table}, {place_name(cell.place)}: "
        f"printed {cell.printed}, but {cell.reason}."
        for c in comparisons
        for cell in c.cells
        if cell.status == "failed"
    ]


def _end_to_end(worked: list[Comparison]) -> Grid:
    exempt = [comparison.exempt for comparison in worked]
    held = [len(comparison.cells) - comparison.exempt for comparison in worked]

    def worst(label: str, shares: list[float | None], style: str) -> Strip:
        largest = max((share for share in shares if share is not None), default=None)
        return Strip(label, [*shares, largest], style=style)

    return listing(
        "TN 1522 end to end: printed cells against those from the inputs alone",
        Strip("Table", [*map(_name, worked), "all"], prose=True),
        _with_total("Held", held),
        worst("Worst held", [c.end_to_end for c in worked], ".2%"),
        _with_total("Exempt", exempt),
        worst("Worst exempt", [c.worst_exempt for c in worked], ".1%"),
        remarks=[
            f"Held: must lie within {100 * END_TO_END:g} % of its column's largest value.",
            *(["Exempt: checked only step by step, for these reasons."] if any(exempt) else []),
            *(f"{_name(c)}: {c.why_exempt or 'none is given.'}" for c in worked if c.exempt),
        ],
    )


def _counts(comparison: Comparison) -> dict[str, int]:
    errata = [cell for cell in comparison.cells if cell.status == "erratum"]
    kinds = [cell.erratum.kind for cell in errata if cell.erratum]
    return {
        "cells": len(comparison.cells),
        "matched": comparison.count("matched"),
        "errata": len(errata),
        "misread": kinds.count("misread"),
        "slips": kinds.count("slip"),
        "unused": kinds.count("unused"),
        "unchecked": sum(cell.checks_nothing for cell in errata),
        "failed": comparison.count("failed"),
    }


def _table_data(comparison: Comparison, every_cell: bool) -> dict[str, Any]:
    listed = [cell for cell in comparison.cells if every_cell or cell.status == "failed"]
    return {
        "source": comparison.source,
        "table": comparison.table,
        **_counts(comparison),
        "worst_deviation": finite(comparison.worst),
        "end_to_end": comparison.end_to_end,
        "exempt": comparison.exempt,
        "worst_exempt": comparison.worst_exempt,
        "why_exempt": comparison.why_exempt,
        "notes": comparison.notes,
        "details": list(map(_cell_data, listed)),
    }


def _cell_data(cell: Compared) -> dict[str, Any]:
    return {
        "part": cell.place.table,
        "column": cell.place.column,
        "row": cell.place.row,
        "label": cell.heading.label if cell.heading else cell.place.column,
        "factor": cell.heading.factor if cell.heading else "",
        "printed": cell.printed,
        "computed": finite(cell.computed),
        "from_inputs": cell.from_inputs,
        "exempt": cell.exempt,
        "status": cell.status,
        "reason": cell.reason,
        "erratum": cell.erratum._asdict() if cell.erratum else None,
    }
