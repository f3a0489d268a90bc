"""`beamtab check` and `explain`."""

from pathlib import Path
from typing import Any

import click

import beamtab
from beamtab.api.checks import FIRST_TABLE
from beamtab.cli import common

_TABLE_HELP = "The table that a bare column name or number is in: MODE.ITERATION, or MODE.proof."


@click.command()
@common.case_argument
@click.argument("sheet", type=click.Path(path_type=Path))
@click.option("--table", default=FIRST_TABLE, show_default=True, help=_TABLE_HELP)
@common.solve_options
@click.option("--tab", help="The tab to read, if SHEET is a workbook with several.")
@click.option(
    "--decimal", type=click.Choice(["point", "comma"]), help="If SHEET leaves it in doubt."
)
@common.reporting
def check(**arguments: Any) -> common.Answer:
    """Find the slips in a table worked by hand.

    SHEET has a column headed `station`, and any of the worksheet's columns, whole or in part.
    """
    return common.answer(beamtab.check(**arguments))


@click.command()
@common.case_argument
@click.argument("column")
@click.argument("station", default="")
@click.option("--table", help=f"{_TABLE_HELP}  [default: {FIRST_TABLE}]")
@common.solve_options
@common.digits_option
@common.reporting
def explain(digits: int | None, **arguments: Any) -> common.Answer:
    """Show the arithmetic of one cell.

    COLUMN is a number, a heading or a key such as 1.2.S. STATION is 3, or 3.5 between
    stations, or total; a footnote value needs none.

    With table-8 as CASE, COLUMN is the number that it has in TN 1522's table 8.
    """
    return common.answer(beamtab.explain(**arguments), digits)
