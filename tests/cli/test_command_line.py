import contextlib
import csv
import io
import os
import re
import subprocess
import sys

import pytest
from helpers import ROOT, UNIFORM
from pytest import approx

import beamtab

COMMAND = [sys.executable, "-m", "beamtab"]
EXAMPLES = sorted(path.stem for path in (ROOT / "cases").glob("*.yaml"))


def numbers_in(text):
    return set(re.findall(r"-?\d[\d.]*(?:e[-+]?\d+)?", text))


def in_a_terminal(*arguments, **environment):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    plain = {k: v for k, v in os.environ.items() if "COLOR" not in k}
    settings = plain | {"TERM": "xterm", "COLUMNS": "80", "PYTHONIOENCODING": "utf-8"} | environment
    process = subprocess.Popen([*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=settings)
    os.close(theirs)
    shown = b""
    with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
        while chunk := terminal.read(65536):
            shown += chunk
    assert process.wait() == 0
    return shown.decode()


def test_no_line_of_the_help_is_cut_short(run):
    assert "..." not in run("--help").stdout.split("Options:")[1]


def test_version(run):
    assert beamtab.__version__ in run("--version").stdout


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_can_be_copied_and_fits_80_columns(run, write, monkeypatch, name):
    assert name in run("examples").stdout
    case = write(run("examples", name).stdout)
    monkeypatch.setenv("COLUMNS", "2000")
    wide = run("solve", case).stdout
    monkeypatch.setenv("COLUMNS", "80")
    narrow = run("solve", case).stdout
    assert max(map(len, narrow.splitlines())) <= 80
    assert numbers_in(narrow) == numbers_in(wide)


def test_a_modes_result_is_not_called_by_a_number_of_the_papers(run, run_json):
    printed = run("solve", "example-3").stdout
    assert "(table 2.result)" in printed
    assert not re.search(r"\(table \d+\)", printed)
    assert "2" in [table["key"] for table in run_json("solve", "example-3")["tables"]]
    by_name = run_json("explain", "example-3", "2.result.y", 5)
    assert by_name == run_json("explain", "example-3", "y", 5, "--table", 2)


def test_how_much_is_shown(run, write):
    case = write(UNIFORM + "modes: 1\niterations: 4")

    def shown(*options):
        return re.findall(r"Mode 1, iteration (\d)", run("solve", case, *options).stdout)

    assert (shown(), shown("--all"), shown("--summary")) == (list("14"), list("1234"), [])
    assert "3.5160152685" in run("solve", case, "--summary", "--digits", 11).stdout


@pytest.mark.parametrize("name", ["terminal", "text", "markdown", "csv"])
@pytest.mark.parametrize(("method", "tip"), [("summation", 173.8), ("equivalent-load", 24984)])
def test_every_format_has_the_papers_numbers(run, name, method, tip):
    printed = run("solve", "example-1", "--method", method, "--format", name).stdout
    assert approx(tip, rel=2e-3) in map(float, numbers_in(printed))


def test_csv_has_full_precision(run, run_json):
    omega = run_json("solve", "example-1")["modes"][0]["omega"]
    rows = csv.reader(io.StringIO(run("solve", "example-1", "--summary", "--format", "csv").stdout))
    assert any(repr(omega) in row for row in rows)


def test_a_terminal_gets_the_same_text_and_colour_only_if_it_wants_it(run, write):
    case = write(UNIFORM + 'modes: 1\ntitle: "[red]a[/b] \\e[2J"')
    shown = in_a_terminal("solve", case)
    assert "\x1b[1m" in shown
    assert "\x1b[2J" not in shown
    assert re.sub(r"\x1b\[[\d;]*m|\r", "", shown).split() == run("solve", case).stdout.split()
    assert not re.search(r"\x1b\[[\d;]*[39]\d", in_a_terminal("solve", case, NO_COLOR="1"))


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize("command", ["solve example-8", "table 14"])
def test_a_terminal_that_is_not_utf8(encoding, command):
    settings = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run([*COMMAND, *command.split()], capture_output=True, env=settings)
    assert done.returncode == 0
    assert b"omega" in done.stdout
    assert b"?" not in done.stdout


def test_a_plain_solve_loads_nothing_of_the_papers_tables():
    command = [sys.executable, "-X", "importtime", "-m", "beamtab", "solve", "example-3"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "beamtab.reports.report" in log
    assert not re.search(r"golden|paper|comparison|sheet_layout", log)


def test_a_closed_pipe():
    command = [*COMMAND, "solve", "example-1", "--intervals", "2000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_the_wheel_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    subprocess.run([sys.executable, "-m", "zipfile", "-e", *tmp_path.glob("*.whl"), tmp_path])

    def python(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, text=True)

    assert "3463" in python("-m", "beamtab", "compare", "tn1522")
    program = """import beamtab.cli
print(beamtab.__file__)
for line in [*(f"table {n}" for n in range(1, 15)), "solve example-1 --output page.html"]:
    assert not beamtab.cli.main(line.split(), standalone_mode=False)
"""
    printed = python("-c", program)
    assert printed.startswith(str(tmp_path))
    assert re.findall(r"NACA TN 1522, table (\d+)", printed) == [str(n) for n in range(1, 15)]
    assert "<svg" in (tmp_path / "page.html").read_text("utf-8")
