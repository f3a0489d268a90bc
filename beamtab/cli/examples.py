"""`beamtab examples` and `beamtab schema`: help with writing a case."""

import json
import sys

import click

import beamtab
from beamtab.cli import common
from beamtab.reports import output
from beamtab.reports.spelling import fit_for


@click.command()
@click.argument("name", required=False)
@click.option("--format", "format_name", type=click.Choice(list(output.FORMATS)))
def examples(name: str | None, format_name: str | None) -> None:
    """List the bundled cases, or print one to start from."""
    found = beamtab.examples(name)
    if name is None or format_name == "json":
        common.deliver(common.answer(found)[0], format_name)
    else:
        sys.stdout.write(fit_for(found.text, sys.stdout.encoding or "ascii"))


@click.command()
@click.option("--format", "format_name", type=click.Choice(["json"]), hidden=True)
def schema(format_name: str | None) -> None:
    """Print the JSON Schema of a case file, for editors."""
    click.echo(json.dumps(beamtab.schema(), indent=2))
