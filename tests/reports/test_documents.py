"""The files that --output writes."""

import csv
import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from helpers import UNIFORM
from pytest import approx
from references.workbooks import Recalculated

import beamtab
from beamtab.methods.registry import METHODS

TITLE = r"=1+1 <b>50% & [red] $x_1$ \input{x} {body}"
LOADED = (
    UNIFORM + f"modes: 2\nloads: [{{x: 1, force: 1}}]\ndamping: {{ratio: 0.1}}\ntitle: '{TITLE}'"
)
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)


@pytest.mark.parametrize(
    "rest",
    [
        "modes: 2",
        "modes: 1\nends: {root: clamped, tip: pinned}",
        "modes: 1\nends: {root: free, tip: free}\nmethod: summation",
    ],
)
def test_a_workbook_follows_its_inputs(run, run_json, write, rest):
    def case(mass):
        start = "start: {1: [1, -0.3, -1, -0.5, 0.2, 1]" + ", 2: [0, 1, 2, 1, -1, -2]}" * (
            "2" in rest
        )
        return write(
            f"length: 2\nbeam: {{EI: [9, 4], mass: [3, 3, {mass}, 2, 1, 1]}}\niterations: 3\n"
            f"attachments: [{{x: 1.2, mass: 0.7}}]\n{start.rstrip('}')}}}\n{rest}"
        )

    def omegas(mass):
        return [mode["omega"] for mode in run_json("solve", case(mass))["modes"]]

    before, after = omegas(2.25), omegas(4)
    assert after != approx(before, rel=1e-2)
    run("solve", case(2.25), "--output", "book.xlsx")
    stored = openpyxl.load_workbook("book.xlsx", data_only=True)
    assert approx(before[0], rel=1e-12) in [c.value for row in stored["Summary"] for c in row]

    book, recalculated = openpyxl.load_workbook("book.xlsx"), Recalculated("book.xlsx")
    assert all(sheet.freeze_panes for sheet in book)
    heading = next(cell for row in book["Summary"] for cell in row if cell.value == "ω, rad/s")
    cells = [cell for cell in book["Summary"][heading.column_letter] if cell.data_type == "f"]
    (mass,) = [c for sheet in book for row in sheet for c in row if c.value == 2.25]
    assert recalculated.values(cells) == approx(before, rel=1e-9)
    assert recalculated.values(cells, {mass: 4}) == approx(after, rel=1e-9)


def after_script(script):
    """The JSON that the script leaves in page.html, in a browser."""
    page = Path("page.html").resolve()
    page.write_text(page.read_text("utf-8") + script, "utf-8")
    # Chromium's sandbox needs privileges that containers lack, and the page is our own.
    options = ["--headless", "--no-sandbox", f"--user-data-dir={page.parent}/profile"]
    shown = subprocess.check_output([BROWSER, *options, "--dump-dom", page.as_uri()], timeout=120)
    return json.loads(re.search(r"<body>(.*)</body>", shown.decode(), re.DOTALL)[1])


PROBE = """<script>
const cell = document.querySelector('[data-cell="1.1.load:5"]');
%s;
const shaded = element => getComputedStyle(element).backgroundColor != "rgba(0, 0, 0, 0)";
const lit = [...document.querySelectorAll("td")].filter(shaded).map(td => td.dataset.cell);
document.body.textContent = JSON.stringify([lit, document.getElementById("working").textContent]);
</script>"""


@pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")
@pytest.mark.parametrize("event", ["mouseover", "focusin"])
def test_the_page_shows_where_a_cell_came_from(run, event):
    run("solve", "example-1", "--output", "page.html")
    action = f'cell.dispatchEvent(new Event("{event}", {{bubbles: true}}))'
    lit, working = after_script(PROBE % action)
    assert set(lit) == {"1.1.load:5", "1.0.y:5", "beam.mass:5"}
    assert "26 × 0.29 = 7.54" in working


SAVING = """<script>
let saved, name;
URL.createObjectURL = blob => { saved = blob; return "#"; };
HTMLAnchorElement.prototype.click = function () { name = this.download; };
document.querySelector("button").click();
document.body.textContent = JSON.stringify([name, saved.size]);
</script>"""


@pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")
def test_the_pages_button_saves_the_case(run, write):
    case = f"# ω²\r\n{UNIFORM}modes: 1".encode()
    run("solve", write(case), "--summary", "--output", "page.html")
    assert after_script(SAVING) == ["case.yaml", len(case)]


def test_the_page_fetches_nothing_and_keeps_text_as_text(run, write):
    run("solve", write(LOADED), "--output", "page.html")
    page = Path("page.html").read_text("utf-8")
    assert "<h1>=1+1 &lt;b&gt;50% &amp; [red]" in page
    assert page.count("<svg") == 3
    assert not re.search(r'<b>|<link|src=|@import|(href="|url\()(?!#)', page)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("case", ["case.yaml", "example-9", "goland-wing"])
def test_latex_compiles(run, write, case):
    write(LOADED)
    run("solve", case, "--output", "report.tex")
    done = subprocess.run(["pdflatex", "-halt-on-error", "report.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout[-600:]
    assert b"Overfull \\hbox" not in done.stdout


def test_a_title_stays_text(run, write):
    for ending in ("xlsx", "csv", "md", "tex", "svg", "json"):
        run("solve", write(LOADED), "--output", f"out.{ending}")
    cell = openpyxl.load_workbook("out.xlsx")["Summary"]["A1"]
    assert (cell.value, cell.data_type) == (TITLE, "s")
    with open("out.csv", encoding="utf-8") as file:
        assert not any(cell.startswith("=") for row in csv.reader(file) for cell in row)
    heading = Path("out.md").read_text("utf-8").splitlines()[0]
    assert not re.search(r"(?<!\\)[<\[$]", heading)
    assert html.unescape(re.sub(r"\\(.)", r"\1", heading)) == f"# {TITLE}"
    latex = Path("out.tex").read_text("utf-8")
    assert r"50\% \&" in latex
    assert r"\input" not in latex
    assert TITLE in ElementTree.parse("out.svg").getroot().itertext()
    assert json.loads(Path("out.json").read_text("utf-8"))["title"] == TITLE


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("method", METHODS)
def test_every_method_in_every_document(run, run_json, write, method):
    options = write(LOADED), "--method", method, "--intervals", 6
    omega = run_json("solve", *options)["modes"][1]["omega"]
    for ending in ("html", "tex", "md", "txt"):
        run("solve", *options, "--output", f"out.{ending}")
        assert f"{omega:.4f}"[:-1] in Path(f"out.{ending}").read_text("utf-8")
    run("solve", *options, "--output", "out.xlsx")
    summary = openpyxl.load_workbook("out.xlsx", data_only=True)["Summary"]
    assert approx(omega) in [cell.value for row in summary for cell in row]
    # The diagrams are always the converged ones.
    for plot, word in (("shapes", method), ("beam", "=1+1")):
        run("solve", *options, "--plot", plot, "--output", "out.svg")
        assert word in "".join(ElementTree.parse("out.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("command", "label"),
    [
        ("solve case.yaml", "Mode 2"),
        ("solve case.yaml --plot diagrams", "Shear"),
        ("solve plate --intervals 8", "Mode 2"),
        ("solve arch", "Mode 2"),
        ("study case.yaml", "summation"),
        ("sweep rotating-blade rotation.speed 0 40 --points 3", "3P"),
        ("static case.yaml", "Moment"),
        ("transient case.yaml --until 1", "Deflection"),
        ("harmonic case.yaml --omega 1 --to 30", "Phase"),
    ],
)
def test_plots(run, write, command, label):
    write(LOADED)
    run(*command.split(), "--output", "plot.svg")
    assert label in "".join(ElementTree.parse("plot.svg").getroot().itertext())


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_picture_formats(run, ending, start):
    run("solve", "example-1", "--output", f"plot.{ending}")
    assert Path(f"plot.{ending}").read_bytes().startswith(start)


def test_an_input_is_never_written_over(run, write):
    table = "x,EI,mass\n0,1,1\n1,1,1\n"
    write(table, "beam.csv")
    case = write("length: 1\nbeam: {file: beam.csv}")
    os.symlink("beam.csv", "link.csv")
    for name in ("beam.csv", "link.csv"):
        assert "is an input" in run("solve", case, "--output", name, status=2).stderr
    assert "may hold your work" in run("solve", case, "--blank-sheet", "beam.csv", status=2).stderr
    assert Path("beam.csv").read_text() == table


def test_a_failed_write_leaves_the_old_file_whole(run, write, monkeypatch):
    def fill_the_disk(blocks):
        yield "half"
        raise OSError(28, "No space left on device")

    write("signed", "report.md")
    monkeypatch.setattr("beamtab.reports.output._pieces", fill_the_disk)
    assert "No space" in run("solve", "example-1", "-o", "report.md", status=2).stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"report.md": "signed"}


def test_a_result_is_a_table_in_a_notebook(load):
    shown = beamtab.solve(load(LOADED), method="converged")._repr_html_()
    assert "<td>3.516015269</td>" in shown
    assert "&lt;b&gt;" in shown
