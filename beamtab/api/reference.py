"""`examples` and `schema`: help with writing a case."""

import re
from typing import Any

from beamtab.api.arguments import call_text, words
from beamtab.api.outcome import Outcome, in_digits
from beamtab.inputs import bundled
from beamtab.inputs.case.case_file import case_schema
from beamtab.inputs.words import suggestion
from beamtab.model.errors import InputError
from beamtab.reports.report import Report, Strip, listing


def examples(name: str | None = None) -> Outcome:
    """The bundled cases as `examples`, each with a `name` and `title`; or the `text` of one."""
    texts = {key: path.read_text("utf-8") for key, path in bundled.examples().items()}
    if name is None:
        return Outcome("examples", call_text("examples"), in_digits(_list_report, texts))
    name = words("name", name).removesuffix(".yaml")
    if name not in texts:
        raise InputError(f"there is no example {name!r}. {suggestion(name, list(texts))}")
    report = in_digits(_text_report, name, texts[name])
    return Outcome("examples", call_text("examples", name), report)


def _list_report(texts: dict[str, str]) -> Report:
    titles = {
        key: re.findall(r"^title: (.*)", text, re.MULTILINE)[0] for key, text in texts.items()
    }
    grid = listing(
        "",
        Strip("Name", list(titles), prose=True),
        Strip("Title", list(titles.values()), prose=True),
    )
    return Report(
        "Bundled examples",
        ["Solve one with `beamtab solve NAME`; copy one with `beamtab examples NAME`."],
        lambda view: [grid],
        lambda: {"examples": [{"name": key, "title": title} for key, title in titles.items()]},
    )


def _text_report(name: str, text: str) -> Report:
    grid = listing("", Strip(f"{name}.yaml", text.splitlines(), prose=True))
    return Report(name, [], lambda view: [grid], lambda: {"name": name, "text": text})


def schema() -> dict[str, Any]:
    """The JSON Schema of a case file, for editors."""
    return case_schema()
