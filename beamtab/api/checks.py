"""`check` and `explain`."""

import os
import re
from dataclasses import replace
from functools import partial

from beamtab.api.arguments import PathName, call_text, path_of, refusal, words
from beamtab.api.cases import AnyCase, Changes, guarded
from beamtab.api.outcome import Outcome, in_digits
from beamtab.api.solving import solve
from beamtab.checking import defaults
from beamtab.checking.audit import Verdict
from beamtab.methods.result import Result
from beamtab.model.errors import InputError
from beamtab.reports.content.checks import check_report, explanation
from beamtab.reports.report import DEFAULT_DIGITS, Report
from beamtab.worksheet.rules import Cell

#: The table that a bare column name or number is in, unless another is named.
FIRST_TABLE = "1.1"


def check(
    case: AnyCase,
    sheet: PathName,
    *,
    table: str = FIRST_TABLE,
    tab: str | None = None,
    decimal: str | None = None,
    method: str | None = None,
    modes: int | None = None,
    intervals: int | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Outcome:
    """Find the slips in a table worked by hand.

    `sheet` has a column headed `station`, and any of the worksheet's columns. `tab` picks a tab
    of a workbook, and `decimal` is point or comma, if the sheet leaves that in doubt.
    """
    path, table = path_of("sheet", sheet), words("table", table)
    tab = None if tab is None else words("tab", tab)
    if decimal not in (None, "point", "comma"):
        raise refusal("decimal", decimal, "Use point or comma.")
    result = solve(case, method=method, modes=modes, intervals=intervals, part=part, set=set)
    with guarded(result.case):
        checked = defaults.check(result, path, table, tab, decimal)
    right = all(finding.verdict is not Verdict.SLIP for finding in checked.findings)
    call = call_text("check", case, path, table=table, tab=tab, decimal=decimal)
    return Outcome("check", call, in_digits(_check_report, checked, result, str(path)), right)


def _check_report(checked: defaults.Checked, result: Result, sheet: str) -> Report:
    inputs = (sheet, *result.case.source.paths)
    report = check_report(checked.findings, checked.lines, inputs, result.case)
    return _with_remarks(report, defaults.remarks_on(checked.result, result))


def explain(
    case: AnyCase,
    column: int | str,
    station: float | str = "",
    *,
    table: str | None = None,
    method: str | None = None,
    modes: int | None = None,
    intervals: int | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Outcome:
    """The arithmetic of one cell.

    `column` is a number, a heading or a key such as 1.2.S. `station` is 3, or 3.5 between
    stations, or total; a footnote value needs none. With "table-8" as the case, `column` is the
    number that it has in TN 1522's table 8.
    """
    column, station = words("column", column), words("station", station)
    call = call_text("explain", case, column, station, table=table)
    if isinstance(case, str) and _names_a_paper_table(case):
        from beamtab.checking.golden.paper_tables import paper_cell

        _refuse_options(
            table=table, method=method, modes=modes, intervals=intervals, part=part, set=set
        )
        cell = paper_cell(case, column, station)
        return Outcome("explain", call, partial(_explanation, None, cell, []))
    result = solve(case, method=method, modes=modes, intervals=intervals, part=part, set=set)
    within = FIRST_TABLE if table is None else words("table", table)
    with guarded(result.case):
        worksheet, cell = defaults.find_cell(result, column, station, within)
    remarks = defaults.remarks_on(worksheet, result)
    return Outcome("explain", call, partial(_explanation, worksheet, cell, remarks))


def _names_a_paper_table(name: str) -> bool:
    named = re.fullmatch(r"(table-)?[0-9]+[ab]?", name, re.IGNORECASE)
    return bool(named) and not os.path.isfile(name)


def _refuse_options(**options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"the paper fixes its tables' working. Leave --{name} out.")


def _explanation(
    worksheet: Result | None, cell: Cell, remarks: list[str], digits: int | None
) -> Report:
    """The worksheet comes first, so that pickle meets its columns in order, and not as a chain."""
    case = worksheet.case if worksheet else None
    inputs = case.source.paths if case else ()
    return _with_remarks(explanation(cell, digits or DEFAULT_DIGITS, inputs, case), remarks)


def _with_remarks(report: Report, remarks: list[str]) -> Report:
    return replace(report, preface=[*report.preface, *remarks])
