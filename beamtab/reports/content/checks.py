"""The reports of `check` and `explain`."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from beamtab.checking.audit import Finding, Verdict, Written
from beamtab.model.case import Case
from beamtab.reports.report import Grid, Report, Strip, View, finite, listing
from beamtab.reports.spelling import leaf_text, significant, with_numbers
from beamtab.worksheet.arithmetic import Leaf, written
from beamtab.worksheet.rows import SINGLE
from beamtab.worksheet.rules import Cell
from beamtab.worksheet.table import cells_in


def _row(cell: Cell) -> str:
    return cell.column.rows.name(cell.row)


def address(cell: Cell) -> str:
    return cell.column.key + ("" if cell.column.rows is SINGLE else f"[{_row(cell)}]")


def _few(names: list[str]) -> str:
    return ", ".join(names if len(names) < 4 else [names[0], "…", names[-1]])


def _units(cells: list[Cell], case: Case | None) -> list[Strip]:
    """One strip, if the case names its units."""
    if not (case and case.units):
        return []
    names = [cell.column.unit_name(case.units) for cell in cells]
    return [Strip("Unit, with the factor", names, prose=True)]


def check_report(
    findings: list[Finding],
    lines: Mapping[Written, int],
    inputs: Sequence[str],
    case: Case | None = None,
) -> Report:
    """`inputs` starts with the sheet's name. The `case` gives the units, and goes on record."""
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
            *_units([f.written.cell for f in carried], case),
            Strip("Carries", [_few(causes(f)) for f in carried], prose=True),
        )
        remarks = list(map(sentence, slips)) or ["None."]
        if any(re.fullmatch(r"\d+\.0\.[yY]", f.written.cell.column.key) for f in slips):
            remarks.append("To work from your own assumed shape, give it as the case's `start`.")
        listed = listing("Slips", remarks=remarks)
        return [listed, spoiled] if carried else [listed]

    def data(finding: Finding) -> dict[str, Any]:
        entry = finding.written
        return {
            "column": entry.cell.column.key,
            "station": _row(entry.cell),
            "line": lines[entry],
            "written": entry.value,
            "redone": finite(finding.redone),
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
        sources=[case.source] if case else [],
    )


def explanation(cell: Cell, digits: int, inputs: Sequence[str], case: Case | None = None) -> Report:
    column, term = cell.column, cell.column.arithmetic(cell.row)

    def symbol(leaf: float | Leaf) -> str:
        if not isinstance(leaf, Cell):
            return leaf_text(leaf, digits)
        return leaf.column.label + ("" if leaf.column.rows is SINGLE else f"[{_row(leaf)}]")

    rule = "given" if term is None else written(term, symbol)
    used = [] if term is None else list(dict.fromkeys(cells_in(term)))
    factor, physical = column.factor, cell.value * column.factor.value
    value = significant(cell.value, digits)
    common = f"{factor.label} = {factor.value:.{digits}g}" if factor.label else "none"
    unit = column.unit_name(case.units if case else None)
    lines = [
        f"Rule: {symbol(cell)} {'is' if term is None else '='} {rule}",
        f"Numbers: {with_numbers(cell, digits) or 'given'} = {value}",
        f"Common factor: {common}",
        f"Physical value: {significant(physical, digits)} {unit}".rstrip(),
    ]
    table = listing(
        "Cells used",
        Strip("Cell", [address(c) for c in used], prose=True),
        Strip("Heading", [c.column.label for c in used], prose=True),
        Strip("Value", [c.value for c in used], style=f".{digits}g"),
        Strip("Factor", [c.column.factor.label for c in used], prose=True),
        *_units(used, case),
    )
    data = {
        "column": column.key,
        "station": _row(cell),
        "rule": rule,
        "arithmetic": with_numbers(cell, 17),
        "value": cell.value,
        "factor": {"label": factor.label, "value": factor.value},
        "physical": physical,
        "unit": unit or None,
        "uses": [{"column": c.column.key, "station": _row(c), "value": c.value} for c in used],
    }
    title = f"{address(cell)}: {column.meaning or column.label}"
    return Report(
        title,
        lines,
        lambda view: [table if used else listing("It uses no other cell.")],
        lambda: data,
        inputs=inputs,
        sources=[case.source] if case else [],
    )
