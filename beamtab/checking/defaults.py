"""A case that names no method has two worksheets that a person may mean.

One is what `solve` chooses for it. The other is the first hand method on equal stations, which a
sheet may have been written for even where `solve` passes it over.

A beam with `step()` in a formula has one more for `check`: that with a single row at the step.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from beamtab.checking.addresses import Addresses
from beamtab.checking.audit import Finding, Verdict, Written
from beamtab.checking.sheets import check_sheet, worked_tables
from beamtab.methods.choice import is_open
from beamtab.methods.registry import method_for
from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.profile import Curve, Profile
from beamtab.worksheet.rules import Cell


class Checked(NamedTuple):
    #: The worksheet that the sheet was held against.
    result: Result
    findings: list[Finding]
    #: The line that each number is on.
    lines: dict[Written, int]


def _worksheets(chosen: Result) -> Iterator[Result]:
    yield chosen
    case, usual = chosen.case, method_for(chosen.case)
    if is_open(case) and usual.fits:
        try:
            yield solve(case, method=usual.name)
        except InputError:
            return


def _formula_steps(case: Case) -> dict[str, Curve]:
    profiles = case.beam.given().items()
    return {name: p for name, p in profiles if isinstance(p, Curve) and len(p.steps)}


def _with_sampled_steps(case: Case) -> Iterator[Result]:
    """Sheets exist that take such a formula's value at each station, as for any other."""
    usual, stepped = method_for(case), _formula_steps(case)
    if not (stepped and usual.fits):
        return
    sampled: dict[str, Any] = {
        name: Profile.function(curve.formula) for name, curve in stepped.items()
    }
    try:
        yield solve(replace(case, beam=replace(case.beam, **sampled)), method=usual.name)
    except InputError:
        return


def check(result: Result, path: Path, table: str, page: str | None, decimal: str | None) -> Checked:
    """Against the worksheet that the sheet is most like."""
    found, refusals = [], []
    for worksheet in itertools.chain(_worksheets(result), _with_sampled_steps(result.case)):
        try:
            found.append(Checked(worksheet, *check_sheet(worksheet, path, table, page, decimal)))
        except InputError as error:
            refusals.append(error)
            continue
        if _likeness(found[-1]) == (len(found[-1].findings),) * 2:
            break
    if not found:
        raise refusals[0]
    return max(found, key=_likeness)


def _likeness(checked: Checked) -> tuple[int, int]:
    """How many cells have the worksheet's own value, and how many are rightly worked."""
    written = [finding.written for finding in checked.findings]
    alike = sum(
        math.isclose(w.value, w.cell.value, rel_tol=0.01, abs_tol=w.rounding) for w in written
    )
    return alike, sum(finding.verdict is Verdict.RIGHT for finding in checked.findings)


def find_cell(result: Result, column: str, station: str, table: str) -> tuple[Result, Cell]:
    """In the first worksheet that has such a cell."""
    refusals = []
    for worksheet in _worksheets(result):
        try:
            return worksheet, Addresses(worked_tables(worksheet)).find(column, station, table)
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def remarks_on(worksheet: Result, chosen: Result) -> list[str]:
    if worksheet is chosen:
        return []
    if _formula_steps(chosen.case) and not _formula_steps(worksheet.case):
        return [
            "This worksheet, on equal stations, samples step() like any formula. That of "
            "`solve` takes it as a step, with a row for each side if it is on a station."
        ]
    return [f"This is the worksheet of --method {worksheet.method}, on equal stations."]
