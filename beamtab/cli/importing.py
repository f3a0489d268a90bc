"""`beamtab import`."""

import sys
from pathlib import Path

import click

from beamtab.api.importing import imported
from beamtab.cli import common
from beamtab.reports.spelling import fit_for


@click.command("import")
@click.argument("file")
@common.change_options
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), metavar="FILE.yaml", help="Write it here."
)
def import_(file: str, output: Path | None, set: dict[str, str] | None) -> None:
    """A wind-turbine file as a case file to edit.

    FILE is of ElastoDyn, BeamDyn, BModes, HAWC2 or windIO.
    """
    text, case = imported(file, output, set)
    if output is None:
        sys.stdout.write(fit_for(text, sys.stdout.encoding or "ascii"))
    for warning in case.source.warnings:
        common.tell(f"warning: {warning}")
