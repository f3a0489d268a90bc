"""`beamtab solve`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import beamtab
from beamtab.cli import common
from beamtab.model.sizes import bound_for
from beamtab.reports.content.solution import FIGURES


@click.command()
@common.case_argument
@common.solve_options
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
    everything: bool,
    summary: bool,
    digits: int | None,
    blank_sheet: Path | None,
    elastodyn: bool,
    plot: str | None,
    **arguments: Any,
) -> common.Answer:
    """Natural frequencies and modes, with the working.

    CASE is a YAML case file, or the name of an example.
    """
    if everything and summary:
        raise click.UsageError("--all and --summary contradict each other. Keep one.")
    detail = "all" if everything else "summary" if summary else "brief"
    with bound_for(common.destination(), detail):
        result = beamtab.solve(**arguments)
    report = result._report(digits, detail, elastodyn)
    if blank_sheet:
        result.save_blank_sheet(blank_sheet, detail=detail)
    if plot:
        if not click.get_current_context().params["path"]:
            raise click.UsageError("--plot needs a picture to draw in. Add --output FILE.png.")
        if plot not in report.figures:
            raise click.UsageError(f"this case has only --plot {' or '.join(report.figures)}.")
        report = replace(report, figures={plot: report.figures[plot]})
    return report, result.converged
