"""`beamtab table` and `compare`: the papers' own tables."""

from pathlib import Path

import click

from beamtab.checking.golden import compare as golden
from beamtab.checking.golden.paper_tables import paper_table
from beamtab.checking.golden.printed import SOURCES
from beamtab.cli import common
from beamtab.reports.content.comparison import comparison_report
from beamtab.reports.content.paper_table import paper_table_report
from beamtab.reports.report import Report


@click.command()
@click.argument("number", metavar="N")
@common.digits_option
@common.reporting
def table(number: str, digits: int | None) -> tuple[Report, bool]:
    """TN 1522's table N, laid out as the paper has it.

    N is 1 to 14; 1a and 1b are the halves of table 1. Every number is worked from the inputs.
    """
    return paper_table_report(paper_table(number), digits), True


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
def compare(table: str, folder: Path | None) -> tuple[Report, bool]:
    """Hold the papers' printed tables against the program.

    TABLE shows one side by side, with its errata: 8 is that of TN 1522, and howe:XII one of
    another paper.
    """
    comparisons = golden.compare(folder, table)
    report = comparison_report(comparisons, side_by_side=table.lower() not in ("", *SOURCES))
    return report, not any(comparison.count("failed") for comparison in comparisons)
