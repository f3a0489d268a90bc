"""`beamtab examples` and `beamtab schema`: help with writing a case."""

import json
import re
import sys
from dataclasses import replace

import click

from beamtab.inputs import bundled
from beamtab.inputs.case.case_file import case_schema
from beamtab.inputs.words import suggestion
from beamtab.model.errors import InputError
from beamtab.reports import output
from beamtab.reports.report import Report, Strip, listing
from beamtab.reports.spelling import fit_for


@click.command()
@click.argument("name", required=False)
@click.option("--format", "format_name", type=click.Choice(list(output.FORMATS)))
def examples(name: str | None, format_name: str | None) -> None:
    """List the bundled cases, or print one to start from."""
    texts = {key: path.read_text("utf-8") for key, path in bundled.examples().items()}
    titles = {
        key: re.findall(r"^title: (.*)", text, re.MULTILINE)[0] for key, text in texts.items()
    }
    report = Report(
        "Bundled examples",
        ["Solve one with `beamtab solve NAME`; copy one with `beamtab examples NAME`."],
        lambda view: [
            listing(
                "",
                Strip("Name", list(titles), prose=True),
                Strip("Title", list(titles.values()), prose=True),
            )
        ],
        lambda: {"examples": [{"name": key, "title": title} for key, title in titles.items()]},
    )
    if name is None:
        output.show(report, format_name)
        return
    name = name.removesuffix(".yaml")
    if name not in texts:
        raise InputError(f"there is no example {name!r}. {suggestion(name, list(texts))}")
    if format_name == "json":
        output.show(replace(report, data=lambda: {"name": name, "text": texts[name]}), "json")
    else:
        sys.stdout.write(fit_for(texts[name], sys.stdout.encoding or "ascii"))


@click.command()
@click.option("--format", "format_name", type=click.Choice(["json"]), hidden=True)
def schema(format_name: str | None) -> None:
    """Print the JSON Schema of a case file, for editors."""
    click.echo(json.dumps(case_schema(), indent=2))
