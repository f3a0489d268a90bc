"""Arguments, options and output that the commands share."""

import functools
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from beamtab.inputs.bundled import examples
from beamtab.inputs.case.case_file import load_case
from beamtab.inputs.case.fields import number_in
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.quantities import RATIO, Converter, Dimension
from beamtab.methods.registry import METHODS
from beamtab.methods.solve import solve
from beamtab.model import limits
from beamtab.reports import output
from beamtab.reports.report import Report
from beamtab.reports.spelling import fit_for

DIFFERS, BAD_INPUT = 1, 2
Step = TypeVar("Step")


def tell(message: str) -> None:
    """To standard error, with nothing in it that a terminal would obey."""
    harmless = "".join(letter if letter.isprintable() else "?" for letter in message)
    click.echo(fit_for(harmless, sys.stderr.encoding or "ascii"), err=True)


def progress(steps: Sequence[Step]) -> Iterable[Step]:
    """With a progress bar, if standard error is a terminal."""
    if not sys.stderr.isatty():
        return steps
    from rich.console import Console
    from rich.progress import track

    return track(steps, "Working", console=Console(stderr=True), transient=True)


class Finite(click.types.FloatParamType):
    """A number, perhaps with a unit, which must be above `floor` if there is one."""

    name = "number"

    def __init__(self, floor: float | None = None, dimension: Dimension = RATIO) -> None:
        self.floor, self.dimension = floor, dimension

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        number = plain_number(str(value))
        if self.dimension is not RATIO:
            number = number_in(str(value), self.dimension, Converter(None))
        if number is None or abs(number) > limits.MAGNITUDE:
            self.fail(f"{value!r} is not a usable number.", param, ctx)
        if self.floor is not None and number <= self.floor:
            self.fail(f"it must be above {self.floor:g}.", param, ctx)
        return number


def _case_path(context: click.Context, parameter: click.Parameter, name: str) -> Path:
    """A file; failing that, a bundled example."""
    return Path(name) if os.path.exists(name) else examples().get(name, Path(name))


case_argument = click.argument("case", callback=_case_path)
method_option = click.option(
    "--method",
    type=click.Choice(list(METHODS), case_sensitive=False),
    help="In place of the case's.",
)
modes_option = click.option(
    "--modes", type=click.IntRange(1, limits.MODES), metavar="N", help="Elastic modes wanted."
)
intervals_option = click.option(
    "--intervals", type=click.IntRange(1, limits.INTERVALS), metavar="N", help="Equal intervals."
)
digits_option = click.option(
    "--digits", type=click.IntRange(1, 17), metavar="N", help="Significant figures to print."
)


def reporting(command: Callable[..., tuple[Report, bool]]) -> Callable[..., None]:
    """Adds --format and --output to a command that returns a report and whether all was well."""

    @click.option(
        "--format", "format_name", type=click.Choice(list(output.FORMATS), case_sensitive=False)
    )
    @click.option(
        "-o",
        "--output",
        "path",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help=f"Write a file: {' '.join(output.WRITERS)}.",
    )
    @functools.wraps(command)
    def run(format_name: str | None, path: Path | None, **arguments: Any) -> None:
        ending = output.ending_of(path, format_name) if path else ""
        report, well = command(**arguments)
        try:
            if path:
                output.save(report, path, ending)
            else:
                output.show(report, format_name)
        except BrokenPipeError:
            if well:
                raise
        for warning in report.warnings:
            tell(f"warning: {warning}")
        if not well:
            sys.exit(DIFFERS)

    return run


def solving(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options of a solve, and hands the command the `result` in place of the case."""

    @method_option
    @modes_option
    @intervals_option
    @functools.wraps(command)
    def run(
        case: Path, method: str | None, modes: int | None, intervals: int | None, **arguments: Any
    ) -> None:
        result = solve(load_case(case), method=method, modes=modes, intervals=intervals)
        command(result=result, **arguments)

    return run
