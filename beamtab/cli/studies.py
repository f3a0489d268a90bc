"""`beamtab study`, `sweep` and `critical`."""

from typing import Any

import click
import numpy as np

import beamtab
from beamtab.api.studies import number_and_unit
from beamtab.cli import common
from beamtab.model import limits
from beamtab.model.units import OMEGA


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
def study(**arguments: Any) -> common.Answer:
    """Each hand method's error as its stations increase."""
    return common.answer(beamtab.study(**arguments))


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
@common.solve_options
@common.reporting
def sweep(first: str, last: str, points: int, log: bool, **arguments: Any) -> common.Answer:
    """Frequencies as one input goes from FIRST to LAST.

    KEY is its place in the case file, such as attachments.1.mass or rotation.speed. FIRST and
    LAST may have a unit: 0rpm 400rpm. The method is converged, unless one is named.
    """
    (start, unit), (end, last_unit) = map(number_and_unit, (first, last))
    if unit != last_unit and (unit or start):
        raise click.UsageError("give FIRST and LAST in the same unit.")
    if log and start * end <= 0:
        raise click.UsageError("--log needs FIRST and LAST of one sign, and not zero.")
    values = (np.geomspace if log else np.linspace)(start, end, points)
    return common.answer(
        beamtab.sweep(**arguments, values=values, unit=last_unit, log=log, progress=common.progress)
    )


@click.command()
@common.case_argument
@click.option(
    "--to",
    type=common.Finite(0, OMEGA),
    required=True,
    metavar="SPEED",
    help="The highest speed: in rad/s, or with a unit, as in 9000rpm.",
)
@click.option(
    "--orders",
    "--order",
    multiple=True,
    metavar="N,N",
    help="The multiples of the speed that excite it.  [default: 1]",
)
@common.reporting
def critical(orders: tuple[str, ...], **arguments: Any) -> common.Answer:
    """The speeds at which a shaft or a blade resonates."""
    listed = [order for given in orders for order in given.split(",")]
    return common.answer(beamtab.critical(**arguments, orders=listed or 1))
