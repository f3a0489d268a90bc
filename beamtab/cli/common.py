"""Arguments, options and output that the commands share."""

import functools
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from beamtab.api.outcome import Outcome
from beamtab.cli.progress import PROGRESS
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.quantities import Converter, number_in
from beamtab.methods.registry import METHODS
from beamtab.model import limits
from beamtab.model.errors import InputError
from beamtab.model.units import NUMBER, Unit
from beamtab.reports import output
from beamtab.reports.report import Report
from beamtab.reports.spelling import fit_for

DIFFERS, BAD_INPUT = 1, 2
#: Under this key, click's context keeps the arguments as they were typed.
ARGUMENTS = "beamtab.arguments"
#: And under this, the ending of the format that the report will go to.
ENDING = "beamtab.ending"
_PART = "beamtab.part"
Command = Callable[..., None]
#: A report, and whether all was well.
Answer = tuple[Report, bool]
progress = PROGRESS.counting


def tell(message: str) -> None:
    """To standard error, with nothing in it that a terminal would obey."""
    harmless = "".join(letter if letter.isprintable() else "?" for letter in message)
    click.echo(fit_for(harmless, sys.stderr.encoding or "ascii"), err=True)


class Finite(click.types.FloatParamType):
    """A number, perhaps with a unit, which must be above `floor` if there is one."""

    name = "number"

    def __init__(self, floor: float | None = None, dimension: Unit = NUMBER) -> None:
        self.floor, self.dimension = floor, dimension

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        number = plain_number(str(value))
        if self.dimension is not NUMBER:
            number = number_in(str(value), self.dimension, Converter(None))
        if number is None or abs(number) > limits.MAGNITUDE:
            self.fail(f"{value!r} is not a usable number.", param, ctx)
        if self.floor is not None and number <= self.floor:
            self.fail(f"it must be above {self.floor:g}.", param, ctx)
        return number


def _settings(
    context: click.Context, parameter: click.Parameter, settings: tuple[str, ...]
) -> dict[str, str] | None:
    """A key that is set again takes its later value, and its later place in the order."""
    found: dict[str, str] = {}
    if (part := context.meta.get(_PART)) is not None:
        settings = (*settings, f"beam.part={part}")
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(
                "give a key and its value, as in --set rotation.speed=400rpm.",
                place=f"--set {key[:60]}",
            )
        found.pop(key.strip(), None)
        found[key.strip()] = value
    return found or None


def _keep_part(context: click.Context, parameter: click.Parameter, part: str | None) -> None:
    context.meta[_PART] = part


def case_argument(command: Command) -> Command:
    """CASE, and the options that go with it."""
    return click.argument("case")(change_options(command))


def change_options(command: Command) -> Command:
    """--set, and --part, which the command gets as one more setting."""
    part_option = click.option(
        "--part",
        is_eager=True,
        expose_value=False,
        callback=_keep_part,
        metavar="NAME",
        help="Of a wind-turbine file: blade, tower, or a HAWC2 body.",
    )
    set_option = click.option(
        "--set",
        multiple=True,
        callback=_settings,
        metavar="KEY=VALUE",
        help="Change one input, such as rotation.speed=400rpm. May be repeated.",
    )
    return part_option(set_option(command))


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


def solve_options(command: Command) -> Command:
    return method_option(modes_option(intervals_option(command)))


def answer(outcome: Outcome, digits: int | None = None) -> Answer:
    return outcome._report(digits), outcome.ok


def reporting(command: Callable[..., Answer]) -> Command:
    """Adds --format and --output."""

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
        click.get_current_context().meta[ENDING] = ending or output.FORMATS[format_name or "text"]
        PROGRESS.start()
        with PROGRESS.showing("Working"):
            report, well = command(**arguments)
        try:
            deliver(report, format_name, path, ending)
        except BrokenPipeError:
            if well:
                raise
        for warning in report.warnings:
            tell(f"warning: {warning}")
        if not well:
            sys.exit(DIFFERS)

    return run


def destination() -> str:
    return str(click.get_current_context().meta[ENDING])


def deliver(
    report: Report, format_name: str | None, path: Path | None = None, ending: str = ""
) -> None:
    with PROGRESS.showing("Writing"):
        if path:
            output.save(report, path, ending, _command_line())
            return
        show = output.printable(report, format_name)
    show()
    sys.stdout.flush()


def _command_line() -> str:
    import shlex

    return shlex.join(["beamtab", *click.get_current_context().meta[ARGUMENTS]])
