"""`beamtab solve`."""

from pathlib import Path

import click

import beamtab
from beamtab.cli import common
from beamtab.reports.report import Report
from beamtab.reports.solution import solution_report
from beamtab.worksheet.table import Detail


@click.command()
@common.case_argument
@common.method_option
@common.modes_option
@common.intervals_option
@click.option("--all", "everything", is_flag=True, help="Show every iteration.")
@click.option("--summary", is_flag=True, help="Show only the frequencies.")
@common.digits_option
@common.reporting
def solve(
    case: Path,
    method: str | None,
    modes: int | None,
    intervals: int | None,
    everything: bool,
    summary: bool,
    digits: int | None,
) -> tuple[Report, bool]:
    """Natural frequencies and modes, with the working.

    CASE is a YAML case file, or the name of an example.
    """
    if everything and summary:
        raise click.UsageError("--all and --summary contradict each other. Keep one.")
    result = beamtab.solve(beamtab.load_case(case), method=method, modes=modes, intervals=intervals)
    detail = Detail.ALL if everything else Detail.SUMMARY if summary else Detail.BRIEF
    return solution_report(result, detail, digits), result.converged
