"""`beamtab compare`, `check` and `explain`."""

from pathlib import Path

import click

import beamtab
from beamtab.checking.addresses import Addresses
from beamtab.checking.audit import Verdict
from beamtab.checking.golden import compare as golden
from beamtab.checking.golden.printed import SOURCES
from beamtab.checking.sheets import check_sheet, worked_tables
from beamtab.cli import common
from beamtab.model.errors import InputError
from beamtab.reports.content.checks import check_report, comparison_report, explanation
from beamtab.reports.report import Report
from beamtab.worksheet.rows import SINGLE

table_option = click.option(
    "--table",
    default="1.1",
    show_default=True,
    help="The table that a bare column name or number is in: MODE.ITERATION.",
)


@click.command()
@click.argument("table", default="")
@click.option(
    "--golden",
    "folder",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Another copy of the tables.",
)
@common.reporting
def compare(table: str, folder: Path | None) -> tuple[Report, bool]:
    """Hold the papers' printed tables against the program.

    TABLE shows one side by side: 8 is that of TN 1522, and howe:XII one of another paper.
    """
    comparisons = golden.compare(folder, table)
    report = comparison_report(comparisons, side_by_side=table.lower() not in ("", *SOURCES))
    return report, not any(comparison.count("failed") for comparison in comparisons)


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
    findings, lines = check_sheet(result, sheet, table, tab, decimal)
    report = check_report(findings, lines, (str(sheet), *result.case.source.paths))
    return report, all(finding.verdict is not Verdict.SLIP for finding in findings)


@click.command()
@common.case_argument
@click.argument("column")
@click.argument("station", default="")
@table_option
@common.solving
@common.digits_option
@common.reporting
def explain(
    result: beamtab.Result, column: str, station: str, table: str, digits: int | None
) -> tuple[Report, bool]:
    """Show the arithmetic of one cell.

    COLUMN is a number, a heading or a key such as 1.2.S. STATION is 3, or 3.5 between
    stations, or total; a footnote value needs none.
    """
    addresses = Addresses(worked_tables(result))
    found = addresses.column(column, table)
    if not station and found.rows is not SINGLE and len(found.rows) > 1:
        raise InputError(f"column {found.key} has many cells. Name a station after it.")
    cell = addresses.cell(found, station or found.rows.name(0))
    return explanation(cell, digits or 5, result.case.source.paths), True
