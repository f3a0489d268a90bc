"""`beamtab sensitivity` and `tune`."""

from typing import Any

import click

import beamtab
from beamtab.api.tuning import EVERY_INPUT
from beamtab.cli import common
from beamtab.model import limits


@click.command()
@common.case_argument
@common.modes_option
@click.option(
    "--segments",
    type=click.IntRange(1, limits.SEGMENTS),
    default=10,
    show_default=True,
    metavar="N",
    help="Equal parts of the span.",
)
@click.option(
    "--tolerance",
    multiple=True,
    metavar="[KEY=]PERCENT",
    help="Of one input, as in EI=5, or of all. May be repeated.",
)
@common.reporting
def sensitivity(tolerance: tuple[str, ...], **arguments: Any) -> common.Answer:
    """Where mass and stiffness matter to each mode.

    Gives each frequency's derivative by every property along the span and by every attachment,
    and the scatter that tolerances cause.
    """
    pairs = [each.rpartition("=") for each in tolerance]
    percents = {key.strip() or EVERY_INPUT: percent for key, _, percent in pairs}
    return common.answer(beamtab.sensitivity(**arguments, tolerance=percents or None))


@click.command()
@common.case_argument
@click.argument("key")
@click.option("--hertz", required=True, metavar="F", help="The frequency wanted, or measured.")
@click.option(
    "--mode", default="1", show_default=True, metavar="N", help="Or a label, such as 'edge 1'."
)
@click.option("--between", nargs=2, metavar="LOW HIGH", help="Search only here.")
@common.reporting
def tune(**arguments: Any) -> common.Answer:
    """The value of one input that gives a frequency.

    KEY is its place in the case file, such as axial_force or attachments.1.spring. If no value
    does, it gives the range that can be reached, and exits with 1.
    """
    return common.answer(beamtab.tune(**arguments))
