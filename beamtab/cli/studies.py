"""`beamtab study` and `beamtab station-numbers`."""

from pathlib import Path

import click

import beamtab
from beamtab.cli import common
from beamtab.methods import study as studies
from beamtab.methods.registry import METHODS
from beamtab.methods.solve import overridden
from beamtab.reports.report import Report
from beamtab.reports.study import station_numbers_report, study_report


@click.command()
@common.case_argument
@common.modes_option
@click.option(
    "--accuracy",
    type=common.Finite(0),
    default=1.0,
    show_default=True,
    metavar="PERCENT",
    help="The error of frequency that is wanted.",
)
@common.reporting
def study(case: Path, modes: int | None, accuracy: float) -> tuple[Report, bool]:
    """Each hand method's error as its stations increase."""
    found = studies.study(overridden(beamtab.load_case(case), modes=modes), accuracy)
    return study_report(found), not found.warnings


@click.command("station-numbers")
@click.argument("n", type=click.IntRange(1, METHODS["station-functions"].most_intervals))
@click.option("--fractions", is_flag=True, help="Exact, in place of six decimals.")
@common.reporting
def station_numbers(n: int, fractions: bool) -> tuple[Report, bool]:
    """Print the Station Numbers of Report 1005 for N stations."""
    return station_numbers_report(n, fractions), True
