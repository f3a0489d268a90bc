"""`beamtab solve`."""

import os
from dataclasses import replace
from pathlib import Path

import click

import beamtab
from beamtab.cli import common
from beamtab.model.errors import InputError
from beamtab.reports.content.solution import FIGURES, solution_report
from beamtab.reports.output import write_whole
from beamtab.reports.report import Report
from beamtab.studies.polynomial_fit import elastodyn_fits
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
@click.option("--elastodyn", is_flag=True, help="Fit ElastoDyn's polynomial to each mode.")
@click.option("--plot", type=click.Choice(FIGURES), help="The picture that --output draws.")
@common.reporting
def solve(
    result: beamtab.Result,
    everything: bool,
    summary: bool,
    digits: int | None,
    blank_sheet: Path | None,
    elastodyn: bool,
    plot: str | None,
) -> tuple[Report, bool]:
    """Natural frequencies and modes, with the working.

    CASE is a YAML case file, or the name of an example.
    """
    if everything and summary:
        raise click.UsageError("--all and --summary contradict each other. Keep one.")
    fits = elastodyn_fits(result.case) if elastodyn else []
    if blank_sheet:
        from beamtab.checking import sheets

        if blank_sheet.suffix.lower() != ".csv":
            raise click.UsageError("a blank sheet is CSV. End its name with .csv.")
        if os.path.lexists(blank_sheet):
            raise InputError(f"{blank_sheet} exists, and may hold your work. Use a new name.")
        write_whole(blank_sheet, sheets.blank_sheet(result, everything), ())
    detail = Detail.ALL if everything else Detail.SUMMARY if summary else Detail.BRIEF
    report = solution_report(result, detail, digits, fits)
    if plot:
        if not click.get_current_context().params["path"]:
            raise click.UsageError("--plot needs a picture to draw in. Add --output FILE.png.")
        if plot not in report.figures:
            raise click.UsageError(f"this case has only --plot {' or '.join(report.figures)}.")
        report = replace(report, figures={plot: report.figures[plot]})
    return report, result.converged
