"""`beamtab solve`."""

from pathlib import Path

import click

import beamtab
from beamtab.cli import common
from beamtab.reports.output import write_whole
from beamtab.reports.report import Report
from beamtab.reports.solution import solution_report
from beamtab.worksheet.table import Detail


@click.command()
@common.case_argument
@common.solving
@click.option("--all", "everything", is_flag=True, help="Show every iteration.")
@click.option("--summary", is_flag=True, help="Show only the frequencies.")
@common.digits_option
@click.option(
    "--blank-sheet",
    type=click.Path(path_type=Path),
    metavar="FILE.csv",
    help="Also write a sheet to work by hand, up to each mode's first iteration.",
)
@common.reporting
def solve(
    result: beamtab.Result,
    everything: bool,
    summary: bool,
    digits: int | None,
    blank_sheet: Path | None,
) -> tuple[Report, bool]:
    """Natural frequencies and modes, with the working.

    CASE is a YAML case file, or the name of an example.
    """
    if everything and summary:
        raise click.UsageError("--all and --summary contradict each other. Keep one.")
    if blank_sheet:
        from beamtab.checking import sheets

        if blank_sheet.suffix.lower() != ".csv":
            raise click.UsageError("a blank sheet is CSV. End its name with .csv.")
        write_whole(blank_sheet, sheets.blank_sheet(result, everything), result.case.source.paths)
    detail = Detail.ALL if everything else Detail.SUMMARY if summary else Detail.BRIEF
    return solution_report(result, detail, digits), result.converged
