"""`beamtab study`, `sweep` and `beamtab station-numbers`."""

from pathlib import Path

import click
import numpy as np

import beamtab
from beamtab.cli import common
from beamtab.inputs.case.case_file import open_case, read_case
from beamtab.inputs.case.fields import quantity_in
from beamtab.inputs.case.overrides import with_value, written
from beamtab.inputs.numbers import plain_number
from beamtab.methods.registry import METHODS
from beamtab.methods.solve import overridden
from beamtab.model import limits
from beamtab.reports.content.study import station_numbers_report, study_report
from beamtab.reports.content.sweep import sweep_report
from beamtab.reports.report import Report
from beamtab.studies import study as studies
from beamtab.studies import sweep as sweeps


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


@click.command(context_settings={"ignore_unknown_options": True})
@common.case_argument
@click.argument("key")
@click.argument("first")
@click.argument("last")
@click.option(
    "--points",
    type=click.IntRange(2, limits.SWEEP_POINTS),
    default=21,
    show_default=True,
    metavar="N",
)
@click.option("--log", is_flag=True, help="Space the points by equal ratios.")
@common.method_option
@common.modes_option
@common.intervals_option
@common.reporting
def sweep(
    case: Path, key: str, first: str, last: str, points: int, log: bool, **options: str | int | None
) -> tuple[Report, bool]:
    """Frequencies as one input goes from FIRST to LAST.

    KEY is its place in the case file, such as attachments.1.mass or rotation.speed. FIRST and
    LAST may have a unit: 0rpm 400rpm. The method is converged, unless one is named.
    """
    (start, unit), (end, last_unit) = map(_with_unit, (first, last))
    if unit != last_unit and (unit or start):
        raise click.UsageError("give FIRST and LAST in the same unit.")
    if log and start * end <= 0:
        raise click.UsageError("--log needs FIRST and LAST of one sign, and not zero.")
    values = (np.geomspace if log else np.linspace)(start, end, points)
    document, reading = open_case(case)
    texts = [f"{value:.15g} {last_unit}".strip() for value in values]
    cases = [
        overridden(read_case(with_value(document, key, text), reading.afresh()), **options)
        for text in texts
    ]
    found = sweeps.sweep(cases, [f"{key} = {text}" for text in texts], common.progress)
    if not last_unit and (own := quantity_in(written(document, key))):
        found.warnings.append(
            f"FIRST and LAST have no unit, so they are in the case's system, not in {own[1]}. "
            f"For that, write {last}{own[1]}."
        )
    return sweep_report(found, key, last_unit, values, log), found.converged


def _with_unit(text: str) -> tuple[float, str]:
    number, unit = quantity_in(text) or (plain_number(text), "")
    if number is None or abs(number) > limits.MAGNITUDE:
        raise click.UsageError(f"{text!r} is not a usable number.")
    return number, unit
