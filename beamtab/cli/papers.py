"""`beamtab table`, `compare`, `station-numbers` and `analyzer`: what the papers print."""

from pathlib import Path
from typing import Any

import click

import beamtab
from beamtab.cli import common
from beamtab.methods.registry import METHODS


@click.command()
@click.argument("number", metavar="N")
@common.digits_option
@common.reporting
def table(number: str, digits: int | None) -> common.Answer:
    """TN 1522's table N, laid out as the paper has it.

    N is 1 to 14; 1a and 1b are the halves of table 1. Every number is worked from the inputs.
    """
    return common.answer(beamtab.table(number), digits)


@click.command()
@click.argument("table", default="")
@click.option(
    "--golden",
    "folder",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Another copy of the tables.",
)
@common.reporting
def compare(table: str, folder: Path | None) -> common.Answer:
    """Hold the papers' printed tables against the program.

    TABLE shows one side by side, with its errata: 8 is that of TN 1522, and howe:XII one of
    another paper.
    """
    return common.answer(beamtab.compare(table, golden=folder))


@click.command("station-numbers")
@click.argument("n", type=click.IntRange(1, METHODS["station-functions"].most_intervals))
@click.option("--fractions", is_flag=True, help="Exact, in place of six decimals.")
@common.reporting
def station_numbers(n: int, fractions: bool) -> common.Answer:
    """Print the Station Numbers of Report 1005 for N stations."""
    return common.answer(beamtab.station_numbers(n, fractions=fractions))


@click.command()
@common.case_argument
@common.intervals_option
@common.modes_option
@click.option("--rc", metavar="SECONDS", help="The integrators' time constant. Howe's was 0.2.")
@click.option("--until", metavar="T", help="The beam's time at which the netlist stops.")
@click.option("--tolerance", metavar="PERCENT", help="Show what this error in a resistor does.")
@common.reporting
def analyzer(**arguments: Any) -> common.Answer:
    """Howe's analog circuit for the differences beam.

    -o beam.cir writes a netlist for ngspice -b, whose voltages are the response to the loads.
    """
    return common.answer(beamtab.analyzer(**arguments))
