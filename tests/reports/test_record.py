"""Documents say how they were made, hold their inputs, and print in order."""

import base64
import hashlib
import html
import os
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from helpers import ROOT
from hypothesis import given
from hypothesis import strategies as st

import beamtab
from beamtab.reports import output
from beamtab.reports.content.solution import solution_report
from beamtab.reports.writers.panels import even_panels, filled_panels
from beamtab.reports.writers.plots import styled_figure

TABLE = "x,EI,mass\r\n0,2,3\r\n1,1,2\r\n"
CASE = "# <by> & for\nlength: 1\nbeam: {file: tables/beam.csv}\nmodes: 1\n"


def text_of(name):
    if name.endswith(".xlsx"):
        cells = (cell for sheet in openpyxl.load_workbook(name) for row in sheet for cell in row)
        return "\n".join(str(cell.value) for cell in cells if cell.value is not None)
    text = Path(name).read_text("utf-8")
    return html.unescape(text).replace(r"\allowbreak{}", "").replace("-{}", "-")


def sha256(name):
    return hashlib.sha256(Path(name).read_bytes()).hexdigest()


@pytest.fixture
def tabled(write):
    os.mkdir("tables")
    write(TABLE, "tables/beam.csv")
    return write(CASE)


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("ending", [".html", ".tex", ".xlsx"])
def test_a_document_states_its_version_command_and_inputs(tabled, ending):
    report = solution_report(beamtab.solve(beamtab.load_case(Path(tabled).resolve())))
    output.save(report, Path(f"out{ending}"), ending, "beamtab solve case.yaml --all")
    text = text_of(f"out{ending}")
    assert f"beamtab {beamtab.__version__}" in text
    assert "Command: beamtab solve case.yaml --all" in text
    for name in ("case.yaml", "tables/beam.csv"):
        assert name in text
        assert sha256(name) in text


@pytest.mark.usefixtures("undrawn")
def test_the_page_gives_back_its_inputs_byte_for_byte(run, tabled):
    run("solve", tabled, "--output", "page.html")
    page = Path("page.html").read_text("utf-8")
    held = dict(re.findall(r'data-name="(.*?)" data-bytes="(.*?)"', page))
    assert {name: base64.b64decode(code) for name, code in held.items()} == {
        "case.yaml": CASE.encode(),
        "tables/beam.csv": TABLE.encode(),
    }
    assert html.escape(CASE.rstrip()) in page


def test_the_workbook_holds_text_as_lines_and_other_files_in_base64(run, write):
    book = openpyxl.Workbook()
    for line in TABLE.split():
        book.active.append(line.split(","))
    book.save("beam.xlsx")
    case = CASE.replace("tables/beam.csv", "beam.xlsx")
    run("solve", write(case), "--output", "out.xlsx")
    text = text_of("out.xlsx")
    assert case in text
    assert base64.b64decode(text.split("in Base64\n")[1]) == Path("beam.xlsx").read_bytes()


@pytest.mark.usefixtures("undrawn")
def test_what_was_set_for_one_run_is_on_record(run, tabled):
    run("solve", tabled, "--set", "length=2", "-o", "page.html")
    page = text_of("page.html")
    assert "Command: beamtab solve case.yaml --set length=2<" in page
    assert "Changed for this run: --set length=2" in page


@pytest.mark.usefixtures("undrawn")
def test_a_case_from_python_can_be_run_again_from_its_page(write):
    result = beamtab.solve(beamtab.load_case({"length": 2, "beam": {"EI": [3, 1], "mass": 1}}))
    result.save("page.html")
    (code,) = re.findall(r'data-name="case.yaml" data-bytes="(.*?)"', text_of("page.html"))
    again = beamtab.solve(beamtab.load_case(write(base64.b64decode(code))))
    assert again.modes[0].omega == result.modes[0].omega


def test_a_check_states_the_sheet_that_it_checked(run, write):
    run("check", "example-1", write("station,y\n10,1\n", "mine.csv"), "--output", "check.html")
    assert sha256("mine.csv") in text_of("check.html")
    assert sha256(ROOT / "cases/example-1.yaml") in text_of("check.html")


@pytest.mark.parametrize("command", ["solve example-1 --method lumped", "table 3"])
def test_no_document_says_where_beamtab_is_installed(run, command):
    for name in ("out.html", "out.tex", "out.xlsx"):
        run(*command.split(), "--output", name)
        assert str(ROOT) not in text_of(name)


def test_the_same_input_gives_the_same_files(write):
    write(
        "length: 1\nbeam: {EI: 1, mass: 1}\nmodes: 2\nmethod: summation\niterations: 1\n"
        "attachments: [{x: 1, mass: 1, rotary_inertia: 0.1}, {x: 0.5, mass: 1, mount: 9}]"
    )

    def digests(seed):
        names = [f"out{seed}.{ending}" for ending in ("html", "tex", "xlsx")]
        program = (
            "from beamtab.cli import main\n"
            f"for name in {names}: main(['solve', 'case.yaml', '-o', name], standalone_mode=False)"
        )
        settings = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": str(ROOT)}
        subprocess.run([sys.executable, "-c", program], env=settings, check=True)
        return list(map(sha256, names))

    assert digests("1") == digests("2")


@pytest.mark.usefixtures("undrawn")
def test_the_contents_lead_to_every_section(run):
    run("solve", "conveyor", "--output", "page.html")
    page = Path("page.html").read_text("utf-8")
    links = re.findall(r'<li><a href="#(.*?)">(.*?)</a>', page)
    assert links == re.findall(r'<section id="(.*?)"><h2>(.*?)(?:  \(table .*?)?</h2>', page)
    assert len(links) == page.count("<section") > 8


@pytest.mark.parametrize("name", ["beam", "shapes", "diagrams"])
@pytest.mark.parametrize(("weight", "rises"), [("standing", True), ("hanging", False)])
def test_a_beam_under_its_own_weight_is_drawn_upright(load, name, weight, rises):
    case = load(f"units: si\nlength: 9\nbeam: {{EI: 1e6, mass: 1}}\nself_weight: {weight}")
    axes = styled_figure(solution_report(beamtab.solve(case)), name).axes[0]
    bottom, top = axes.get_ylim()
    assert axes.get_ylabel() == "x, m"
    assert (top > 9 > 0 > bottom) if rises else (bottom > 9 > 0 > top)


def test_the_sketch_gives_a_mass_its_unit(run):
    run("solve", "tower", "--plot", "beam", "--output", "beam.svg")
    assert "350,000 kg" in ElementTree.parse("beam.svg").getroot().itertext()


def test_sheets_have_names_in_words(run):
    run("solve", "example-1", "--output", "book.xlsx")
    names = openpyxl.load_workbook("book.xlsx").sheetnames
    assert names[:4] == ["Summary", "Beam", "Mode 1 assumed shape, as given", "Mode 1 iteration 1"]
    assert names[-3:] == ["Mode 1 iteration 8", "Mode 1 result", "Record"]


def test_a_wide_sheet_breaks_where_the_paper_turns_its_page(run):
    run("table", 9, "--output", "book.xlsx")
    sheet = openpyxl.load_workbook("book.xlsx").worksheets[0]
    stations = [cell.column - 1 for cell in sheet[4] if cell.value == "Station"]
    assert set(stations) <= {0, *(cut.id for cut in sheet.col_breaks.brk)}
    assert len(stations) > 2


@given(st.lists(st.integers(3, 20), min_size=2, max_size=50), st.integers(40, 120))
def test_even_panels_fit_keep_every_column_and_are_as_few_as_can_be(widths, room):
    panels = even_panels(widths, [0], room)
    assert [place for panel in panels for place in panel[1:]] == list(range(1, len(widths)))
    assert all(sum(widths[place] for place in panel) <= room for panel in panels)
    assert len(panels) == len(filled_panels(widths, [0], room))


def test_no_panel_is_left_with_a_stray_column():
    panels = even_panels([10] * 12, [0], 110)
    assert [len(first) - len(second) for first, second in pairwise(panels)] == [1]


def test_a_csv_file_tells_excel_that_it_is_utf8(run):
    run("solve", "example-1", "--output", "out.csv")
    content = Path("out.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    assert content.decode("utf-8-sig") == run("solve", "example-1", "--format", "csv").stdout
    assert "ω²" in content.decode()
