"""`beamtab elastodyn`."""

import functools
from pathlib import Path
from typing import Any

import click

import beamtab
from beamtab.cli import common
from beamtab.reports.output import WRITERS


def _folder_or_report(command: common.Command) -> common.Command:
    """--output is a folder, unless it ends as a report's file does."""

    @functools.wraps(command)
    def run(path: Path | None, **arguments: Any) -> None:
        if path and path.suffix.lower() in WRITERS and not path.is_dir():
            command(path=path, output=None, **arguments)
        else:
            command(path=None, output=path, **arguments)

    option = next(each for each in vars(run)["__click_params__"] if each.name == "path")
    option.metavar = "DIR"
    option.help = f"Write mended copies there; or the report, to a file: {' '.join(WRITERS)}."
    return run


@click.command()
@click.argument("deck")
@common.change_options
@_folder_or_report
@common.reporting
def elastodyn(**arguments: Any) -> common.Answer:
    """Check the mode-shape polynomials of an ElastoDyn deck.

    DECK is the main file, the .fst, a blade or tower file, or a case file that names one. The
    exit status is 1 if its polynomials are clearly worse than beamtab's. It is never changed.
    """
    return common.answer(beamtab.elastodyn(**arguments))
