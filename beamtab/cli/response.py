"""`beamtab static`, `transient` and `harmonic`."""

from pathlib import Path

import click
import numpy as np

import beamtab
from beamtab.cli import common
from beamtab.inputs.quantities import ANGULAR_SPEED, TIME
from beamtab.methods.solve import overridden
from beamtab.model import limits
from beamtab.reports.content import response as reports
from beamtab.reports.report import Report
from beamtab.response.harmonic import harmonic as solve_harmonic
from beamtab.response.static import static as solve_static
from beamtab.response.transient import transient as solve_transient


@click.command()
@common.case_argument
@common.method_option
@common.intervals_option
@common.digits_option
@common.reporting
def static(case: Path, digits: int | None, **options: str | int | None) -> tuple[Report, bool]:
    """Deflection, slope, moment, shear and reactions."""
    result = solve_static(overridden(beamtab.load_case(case), **options))
    return reports.static_report(result, digits), result.converged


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
def transient(
    case: Path, until: float, step: float | None, digits: int | None, **options: str | int | None
) -> tuple[Report, bool]:
    """Motion in time, from loads and initial conditions.

    The step only sets where the motion is sampled. It has no effect on accuracy.
    """
    loaded = overridden(beamtab.load_case(case), **options)
    result = solve_transient(loaded, until, step or until / 200, common.progress)
    return reports.transient_report(result, digits), result.converged


@click.command()
@common.case_argument
@click.option(
    "--omega",
    type=common.Finite(None, ANGULAR_SPEED),
    required=True,
    multiple=True,
    metavar="W",
    help="In rad/s, or as 10Hz. May be repeated.",
)
@click.option(
    "--to",
    type=common.Finite(0, ANGULAR_SPEED),
    metavar="W",
    help="Cover the range from --omega to this.",
)
@click.option(
    "--points",
    type=click.IntRange(2, limits.FREQUENCIES),
    default=101,
    show_default=True,
    metavar="N",
    help="Evenly spaced in a range. More are added about each peak.",
)
@common.method_option
@common.intervals_option
@common.digits_option
@common.reporting
def harmonic(
    case: Path,
    omega: tuple[float, ...],
    to: float | None,
    points: int,
    digits: int | None,
    **options: str | int | None,
) -> tuple[Report, bool]:
    """Amplitude and phase when loads vary as cos(omega t)."""
    if min(omega) < 0 or (to is not None and (len(omega) > 1 or to <= omega[0])):
        raise click.UsageError("--omega must be zero or more, and --to above a single --omega.")
    frequencies = np.array(omega) if to is None else np.linspace(omega[0], to, points)
    loaded = overridden(beamtab.load_case(case), **options)
    result = solve_harmonic(loaded, frequencies, to is not None, common.progress)
    return reports.harmonic_report(result, digits), result.converged
