"""The reports of `check`, `explain` and `compare`."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from beamtab.checking.audit import Finding, Verdict, Written
from beamtab.checking.golden.printed import Compared, Comparison
from beamtab.checking.golden.value_tables import BY_RULE
from beamtab.reports.report import Grid, Report, Strip, View, listing
from beamtab.reports.spelling import significant, with_numbers
from beamtab.worksheet.arithmetic import Leaf, value_of, written
from beamtab.worksheet.rows import SINGLE
from beamtab.worksheet.rules import Cell, InverseEntry, cells_in

MARKS = {"matched": "", "erratum": " *", "failed": " !"}


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _row(cell: Cell) -> str:
    return cell.column.rows.name(cell.row)


def address(cell: Cell) -> str:
    return cell.column.key + ("" if cell.column.rows is SINGLE else f"[{_row(cell)}]")


def _few(names: list[str]) -> str:
    return ", ".join(names if len(names) < 4 else [names[0], "…", names[-1]])


def check_report(
    findings: list[Finding], lines: Mapping[Written, int], inputs: Sequence[str]
) -> Report:
    """`inputs` starts with the sheet's name."""
    slips = [f for f in findings if f.verdict is Verdict.SLIP]
    carried = [f for f in findings if f.verdict is Verdict.CARRIED]

    def causes(finding: Finding) -> list[str]:
        return [address(slip.written.cell) for slip in slips if slip.written in finding.causes]

    def sentence(finding: Finding) -> str:
        entry = finding.written
        right = f"{finding.arithmetic} =" if finding.arithmetic else "the case gives"
        return (
            f"{inputs[0]}:{lines[entry]}: {address(entry.cell)} ({entry.cell.column.label}) "
            f"is {entry.value:.10g}, but {right} {significant(finding.redone, 5)}."
        )

    def grids(view: View) -> list[Grid]:
        spoiled = listing(
            "Worked correctly, but from a slip",
            Strip("Cell", [address(f.written.cell) for f in carried], prose=True),
            Strip("Written", [f.written.value for f in carried], style=".6g"),
            Strip("Should be", [f.written.cell.value for f in carried], style=".5g"),
            Strip("Carries", [_few(causes(f)) for f in carried], prose=True),
        )
        remarks = list(map(sentence, slips)) or ["None."]
        if any(re.fullmatch(r"\d+\.0\.[yY]", f.written.cell.column.key) for f in slips):
            remarks.append("To work from your own assumed shape, give it as the case's `start`.")
        return [listing("Slips", remarks=remarks), *[spoiled] * bool(carried)]

    def data(finding: Finding) -> dict[str, Any]:
        entry = finding.written
        return {
            "column": entry.cell.column.key,
            "station": _row(entry.cell),
            "line": lines[entry],
            "written": entry.value,
            "redone": _finite(finding.redone),
            "correct": entry.cell.value,
            "arithmetic": finding.arithmetic,
            "carries": causes(finding),
        }

    return Report(
        f"Check of {inputs[0]}",
        [f"Cells checked: {len(findings)}. Slips: {len(slips)}. Carried forward: {len(carried)}."],
        grids,
        lambda: {
            "cells": len(findings),
            "slips": [*map(data, slips)],
            "carried": [*map(data, carried)],
        },
        inputs=inputs,
    )


def explanation(cell: Cell, digits: int, inputs: Sequence[str]) -> Report:
    column, term = cell.column, cell.column.arithmetic(cell.row)

    def symbol(leaf: float | Leaf) -> str:
        if isinstance(leaf, InverseEntry):
            return f"entry {leaf.row + 1}, {leaf.column + 1} of the inverse matrix"
        if not isinstance(leaf, Cell):
            return significant(value_of(leaf), digits)
        return leaf.column.label + ("" if leaf.column.rows is SINGLE else f"[{_row(leaf)}]")

    rule = "given" if term is None else written(term, symbol)
    used = [] if term is None else list(dict.fromkeys(cells_in(term)))
    factor, physical = column.factor, cell.value * column.factor.value
    value = significant(cell.value, digits)
    common = f"{factor.label} = {factor.value:.{digits}g}" if factor.label else "none"
    lines = [
        f"Rule: {symbol(cell)} {'is' if term is None else '='} {rule}",
        f"Numbers: {with_numbers(cell, digits) or 'given'} = {value}",
        f"Common factor: {common}",
        f"Physical value: {significant(physical, digits)}",
    ]
    table = listing(
        "Cells used",
        Strip("Cell", [address(c) for c in used], prose=True),
        Strip("Heading", [c.column.label for c in used], prose=True),
        Strip("Value", [c.value for c in used], style=f".{digits}g"),
        Strip("Factor", [c.column.factor.label for c in used], prose=True),
    )
    data = {
        "column": column.key,
        "station": _row(cell),
        "rule": rule,
        "arithmetic": with_numbers(cell, 17),
        "value": cell.value,
        "factor": {"label": factor.label, "value": factor.value},
        "physical": physical,
        "uses": [{"column": c.column.key, "station": _row(c), "value": c.value} for c in used],
    }
    title = f"{address(cell)}: {column.meaning or column.label}"
    return Report(
        title,
        lines,
        lambda view: [table if used else listing("It uses no other cell.")],
        lambda: data,
        inputs=inputs,
    )


def comparison_report(comparisons: list[Comparison], side_by_side: bool) -> Report:
    failures = [
        f"{c.source} table {cell.place.table}, {cell.place.column} at "
        f"{cell.place.row or 'the foot'}: printed {cell.printed}, but {cell.reason}."
        for c in comparisons
        for cell in c.cells
        if cell.status == "failed"
    ]
    rows = [_counts(comparison) for comparison in comparisons]
    totals = {
        key: sum(row[key] for row in rows) for key in ("cells", "matched", "errata", "failed")
    }
    by_rule = sum(cell.reason == BY_RULE for c in comparisons for cell in c.cells)
    counted = f"{by_rule} errata are by rule: a lost sign, or one or two wrong figures."
    overview = listing(
        "Printed cells against the program",
        Strip("Source", [row["source"] for row in rows] + ["all"], prose=True),
        Strip("Table", [row["table"] for row in rows] + [None]),
        *(
            Strip(key.capitalize(), [*(row[key] for row in rows), total])
            for key, total in totals.items()
        ),
        Strip("Worst", [row["worst_deviation"] for row in rows] + [None], style=".2f"),
        Strip("End to end", [row["end_to_end"] for row in rows] + [None], style=".2%"),
        remarks=[
            "Worst: the largest deviation, as a share of its cell's tolerance.",
            "End to end: the largest from the inputs alone, as a share of its column's size.",
            *[counted] * bool(by_rule),
            *failures,
        ],
    )

    def grids(view: View) -> list[Grid]:
        return [grid for c in comparisons if side_by_side for grid in _side_by_side(c)] + [overview]

    def data() -> dict[str, Any]:
        for row, comparison in zip(rows, comparisons, strict=True):
            listed = [c for c in comparison.cells if side_by_side or c.status == "failed"]
            row["details"] = list(map(_cell_data, listed))
        return {"tables": rows}

    return Report("Comparison with the papers", [], grids, data)


def _counts(comparison: Comparison) -> dict[str, Any]:
    return {
        "source": comparison.source,
        "table": comparison.table,
        "cells": len(comparison.cells),
        "matched": comparison.count("matched"),
        "errata": comparison.count("erratum"),
        "failed": comparison.count("failed"),
        "worst_deviation": _finite(comparison.worst),
        "end_to_end": comparison.end_to_end,
    }


def _cell_data(cell: Compared) -> dict[str, Any]:
    return {
        "column": cell.place.column,
        "row": cell.place.row,
        "printed": cell.printed,
        "computed": _finite(cell.computed),
        "from_inputs": cell.from_inputs,
        "status": cell.status,
        "reason": cell.reason,
    }


def _side_by_side(comparison: Comparison) -> list[Grid]:
    """Each printed column with the computed one at its side."""
    grids = []
    for part in dict.fromkeys(cell.place.table for cell in comparison.cells):
        cells = [cell for cell in comparison.cells if cell.place.table == part]
        rows = list(dict.fromkeys(cell.place.row for cell in cells if cell.place.row))
        columns: dict[str, dict[str, Compared]] = {}
        for cell in cells:
            if cell.place.row:
                columns.setdefault(cell.place.column, {})[cell.place.row] = cell
        strips = [Strip("Row", rows)]
        for name in sorted(columns, key=lambda name: int(name) if name.isdigit() else 0):
            pairs = [
                _pair(columns[name][row]) if row in columns[name] else ("", "") for row in rows
            ]
            width = max(len(computed) for _, computed in pairs)
            entries = [
                f"{printed} | {computed:<{width}}" * bool(printed) for printed, computed in pairs
            ]
            strips.append(Strip(f"{name} {'':{width + 1}}", entries))
        notes = [f"{c.place.column}: {' | '.join(_pair(c))}" for c in cells if not c.place.row]
        legend = "Each cell is printed | computed. * has an erratum; ! is unexplained."
        grids.append(
            listing(f"{comparison.source}, table {part}", *strips, remarks=[*notes, legend])
        )
    return grids


def _pair(cell: Compared) -> tuple[str, str]:
    figures = sum(letter.isdigit() for letter in cell.printed.lstrip("-0."))
    computed = 0.0 if abs(cell.computed) < 1e-12 else cell.computed
    return cell.printed, significant(computed, min(max(figures + 1, 4), 10)) + MARKS[cell.status]
