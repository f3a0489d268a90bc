"""`beamtab static`, `transient` and `harmonic`."""

from typing import Any

import click

import beamtab
from beamtab.api.response import POINTS
from beamtab.cli import common
from beamtab.model import limits
from beamtab.model.sizes import bound_for
from beamtab.model.units import OMEGA, TIME


@click.command()
@common.case_argument
@common.method_option
@common.intervals_option
@common.digits_option
@common.reporting
def static(digits: int | None, **arguments: Any) -> common.Answer:
    """Deflection, slope, moment, shear and reactions."""
    return common.answer(beamtab.static(**arguments), digits)


@click.command()
@common.case_argument
@click.option(
    "--until", type=common.Finite(0, TIME), required=True, metavar="T", help="The last time."
)
@click.option(
    "--step", type=common.Finite(0, TIME), metavar="DT", help="Between outputs; T/200 if not given."
)
@common.method_option
@common.intervals_option
@common.digits_option
@common.reporting
def transient(digits: int | None, **arguments: Any) -> common.Answer:
    """Motion in time, from loads and initial conditions.

    The step only sets where the motion is sampled. It has no effect on accuracy.
    """
    with bound_for(common.destination()):
        return common.answer(beamtab.transient(**arguments, progress=common.progress), digits)


@click.command()
@common.case_argument
@click.option(
    "--omega",
    type=common.Finite(None, OMEGA),
    required=True,
    multiple=True,
    metavar="W",
    help="In rad/s, or as 10Hz. May be repeated.",
)
@click.option(
    "--to",
    type=common.Finite(0, OMEGA),
    metavar="W",
    help="Cover the range from --omega to this.",
)
@click.option(
    "--points",
    type=click.IntRange(2, limits.FREQUENCIES),
    metavar="N",
    help=f"Evenly spaced up to --to. More are added about each peak.  [default: {POINTS}]",
)
@common.method_option
@common.intervals_option
@common.digits_option
@common.reporting
def harmonic(digits: int | None, **arguments: Any) -> common.Answer:
    """Amplitude and phase when loads vary as cos(omega t)."""
    with bound_for(common.destination()):
        return common.answer(beamtab.harmonic(**arguments, progress=common.progress), digits)
