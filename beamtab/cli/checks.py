"""`beamtab check` and `explain`."""

import re
from pathlib import Path

import click
from click.core import ParameterSource

import beamtab
from beamtab.checking import defaults
from beamtab.checking.audit import Verdict
from beamtab.cli import common
from beamtab.reports.content.checks import check_report, explanation
from beamtab.reports.report import Report

table_option = click.option(
    "--table",
    default="1.1",
    show_default=True,
    help="The table that a bare column name or number is in: MODE.ITERATION, or MODE.proof.",
)


@click.command()
@common.case_argument
@click.argument("sheet", type=click.Path(path_type=Path))
@table_option
@common.solving
@click.option("--tab", help="The tab to read, if SHEET is a workbook with several.")
@click.option(
    "--decimal", type=click.Choice(["point", "comma"]), help="If SHEET leaves it in doubt."
)
@common.reporting
def check(
    result: beamtab.Result, sheet: Path, table: str, tab: str | None, decimal: str | None
) -> tuple[Report, bool]:
    """Find the slips in a table worked by hand.

    SHEET has a column headed `station`, and any of the worksheet's columns, whole or in part.
    """
    worksheet, findings, lines = defaults.check(result, sheet, table, tab, decimal)
    report = check_report(findings, lines, (str(sheet), *result.case.source.paths))
    report.preface.extend(defaults.remarks_on(worksheet, result))
    return report, all(finding.verdict is not Verdict.SLIP for finding in findings)


@click.command()
@common.case_argument
@click.argument("column")
@click.argument("station", default="")
@table_option
@common.method_option
@common.modes_option
@common.intervals_option
@common.digits_option
@common.reporting
def explain(
    case: Path,
    column: str,
    station: str,
    table: str,
    method: str | None,
    modes: int | None,
    intervals: int | None,
    digits: int | None,
) -> tuple[Report, bool]:
    """Show the arithmetic of one cell.

    COLUMN is a number, a heading or a key such as 1.2.S. STATION is 3, or 3.5 between
    stations, or total; a footnote value needs none.

    With table-8 as CASE, COLUMN is the number that it has in TN 1522's table 8.
    """
    if re.fullmatch(r"(table-)?[0-9]+[ab]?", str(case), re.IGNORECASE) and not case.is_file():
        from beamtab.checking.golden.paper_tables import paper_cell

        _refuse_options("table", "method", "modes", "intervals")
        return explanation(paper_cell(str(case), column, station), digits or 5, ()), True
    result = beamtab.solve(beamtab.load_case(case), method=method, modes=modes, intervals=intervals)
    worksheet, cell = defaults.find_cell(result, column, station, table)
    report = explanation(cell, digits or 5, result.case.source.paths)
    report.preface.extend(defaults.remarks_on(worksheet, result))
    return report, True


def _refuse_options(*names: str) -> None:
    for name in names:
        if click.get_current_context().get_parameter_source(name) is not ParameterSource.DEFAULT:
            raise click.UsageError(f"the paper fixes its tables' working. Leave --{name} out.")
