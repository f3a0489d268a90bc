"""What the manual shows is real."""

import re
import shlex

import pytest
from click.testing import CliRunner
from helpers import ROOT

import beamtab
from beamtab.cli import COMMANDS, main
from beamtab.inputs.case.case_file import case_schema
from beamtab.model import limits

PAGES = {
    path: path.read_text("utf-8")
    for pattern in ("README.md", "docs/*.md", "golden_tables/README.md")
    for path in sorted(ROOT.glob(pattern))
}


def blocks(language):
    return [
        pytest.param(block, id=f"{path.name}-{number}")
        for path, text in PAGES.items()
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL))
    ]


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_print_what_is_shown(block, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, *shown = block.splitlines()
    arguments = shlex.split(command.removeprefix("$ beamtab"))
    printed = CliRunner().invoke(main, arguments, env={"COLUMNS": "80"}).stdout
    pattern = "".join(r"(?:.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in shown)
    assert re.fullmatch(pattern, printed), printed


@pytest.mark.parametrize("block", blocks("yaml"))
def test_cases_solve(block, load):
    assert beamtab.solve(load(block)).converged


@pytest.mark.parametrize("block", blocks("python"))
def test_programs_run(block):
    names = {}
    exec(block, names)
    assert isinstance(beamtab.load_case(names["case"]), beamtab.Case)


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for target in re.findall(r'(?:\]\(|src=")([^)"#]+)', text):
            assert (path.parent / target).exists(), target


def keys(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", {})
    if isinstance(schema, dict | list):
        for part in schema.values() if isinstance(schema, dict) else schema:
            yield from keys(part)


def test_the_reference_has_every_key_limit_and_command():
    reference = PAGES[ROOT / "docs/case-file.md"]
    quoted = re.findall(
        r"`+([^`]+)`+",
        reference + "".join(PAGES[ROOT / f"docs/{n}.md"] for n in ("spatial", "plates")),
    )
    words = re.findall(r"\w+", " ".join(quoted))
    assert set(keys(case_schema())) <= set(words)
    stated = re.findall(r"1e\+30|\d[\d,]*\d(?: MB)?", reference.split("## Limits")[1])
    for name in filter(str.isupper, vars(limits)):
        limit = getattr(limits, name)
        for value in limit.values() if isinstance(limit, dict) else [limit]:
            assert (f"{value >> 20} MB" if name.endswith("BYTES") else f"{value:,}") in stated, name
    assert all(f"`{command}" in PAGES[ROOT / "docs/commands.md"] for command in COMMANDS)
