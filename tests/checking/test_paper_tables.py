"""`beamtab table`, held to what TN 1522 printed."""

import csv
import functools
import io
import json
import operator
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from helpers import ROOT
from pytest import approx
from references.workbooks import Recalculated

from beamtab.checking.golden.layout import slots_of
from beamtab.checking.golden.paper_tables import paper_table
from beamtab.checking.golden.printed import (
    printed_value,
    read_errata,
    read_footnotes,
    read_index,
)
from beamtab.cli import main
from beamtab.worksheet.arithmetic import Operation, value_of

GOLDEN = ROOT / "golden_tables"
FOLDER = GOLDEN / "tn1522"
ENTRIES = {entry.get("part", entry["table"]): entry for entry in read_index(FOLDER)}
NUMBERS = range(1, 15)
#: Where the paper turns a page, and numbers the stations again.
STATION_COLUMNS = {
    8: [16, 32],
    9: [17, 33],
    10: [18],
    11: [16],
    12: [18, 33],
    13: [18],
    14: [17, 33],
}


@functools.cache
def printed_json(*arguments):
    done = CliRunner().invoke(main, [*arguments, "--format", "json"], catch_exceptions=False)
    return json.loads(done.stdout)


def part_json(part):
    tables = printed_json("table", ENTRIES[part]["table"])["tables"]
    return next(table for table in tables if table["key"] == part)


def golden_columns(part):
    """What the paper meant to print, by column or footnote, and then by row."""
    with open(FOLDER / f"table-{part}.csv", encoding="utf-8") as file:
        rows = {row.pop("station"): row for row in csv.DictReader(file)}
    columns = {name: {s: row[name] for s, row in rows.items() if row[name]} for name in rows["10"]}
    columns |= {name: {"": text} for name, text in read_footnotes(FOLDER, part).items()}
    for place, erratum in read_errata(GOLDEN, "tn1522").items():
        if place.table == part:
            columns[place.column][place.row] = erratum.meant
    return {n: {s: printed_value(text) for s, text in c.items()} for n, c in columns.items()}


def cells_of(column):
    total = {"total": column["total"]} if "total" in column else {}
    return dict(zip(column["rows"], column["values"], strict=True)) | total


@pytest.mark.parametrize("part", ENTRIES)
def test_a_table_has_the_papers_column_numbers_and_values(part):
    table, golden = part_json(part), golden_columns(part)
    found = {str(column["number"]): cells_of(column) for column in table["columns"]}
    assert list(found) == [name for name in golden if name.isdecimal()]
    # A value that the paper repeats in several footnotes is printed once.
    notes = {note["worksheet_key"]: cells_of(note) for note in table["footnotes"]}
    slots = slots_of(ENTRIES[part])
    found = {name: notes.get(slots[name].key) for name in golden} | found
    for name in golden.keys() - set(ENTRIES[part].get("step_by_step_only", [])):
        largest = max(map(abs, golden[name].values()))
        values = {row: found[name][row] for row in golden[name]}
        assert values == approx(golden[name], abs=0.01 * largest), name


@pytest.mark.parametrize("part", [part for part in ENTRIES if part not in ("3", "4", "5")])
def test_a_number_times_its_common_factor_is_what_solve_finds(part):
    entry, table = ENTRIES[part], part_json(part)
    solved = printed_json("solve", entry["case"], "--method", entry["method"], "--all")["tables"]
    worksheet = {c["key"]: c for t in solved for c in t["columns"] + t["footnotes"]}
    constants = {c["label"]: c["value"] for c in printed_json("table", entry["table"])["constants"]}
    # Table 8 closes with its third shape, where solve has iterated on.
    for column in table["columns"][:-4] if part == "8" else table["columns"]:
        theirs = worksheet[column["worksheet_key"]]
        physical = np.array(theirs["values"]) * theirs["factor"]["value"]
        if re.search("M/I|T/J", column["label"]):
            physical *= constants.get("E") or constants["G"]
        ours = np.array(column["values"]) * column["factor"]["value"]
        assert ours == approx(np.broadcast_to(physical, ours.shape), rel=1e-9), column["number"]


def test_table_9_is_worked_from_the_inputs_and_not_from_the_papers_rounding():
    tips = {column["number"]: column["values"][-1] for column in part_json("9")["columns"]}
    # By an independent run of the method in full precision. The paper has 586.6 and 1388.1.
    assert (tips[18], tips[34]) == approx((197.4, -162.0), abs=0.05)


OPERATORS = dict(
    zip("+-*/^", (operator.add, operator.sub, operator.mul, operator.truediv, pow), strict=True)
)


def worked(term):
    if not isinstance(term, Operation):
        return value_of(term)
    values = [worked(part) for part in term.terms]
    return -values[0] if len(values) == 1 else functools.reduce(OPERATORS[term.sign], values)


@pytest.mark.parametrize("number", NUMBERS)
def test_the_arithmetic_shown_for_a_cell_gives_its_value(number):
    for part in paper_table(number).parts:
        for column in (column for column in part.printed.values() if column.rule):
            values = [worked(column.arithmetic(row)) for row in range(len(column.rows))]
            assert values == approx(column.values, rel=1e-9, abs=1e-9), column.key


@pytest.mark.parametrize("number", NUMBERS)
def test_a_table_fits_80_columns_and_keeps_every_column_number(run, monkeypatch, number):
    monkeypatch.setenv("COLUMNS", "80")
    lines = run("table", number).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    tops = [lines[k - 1].split() for k, line in enumerate(lines) if line.startswith("Station")]
    assert {int(top[0]) for top in tops} == {1, *STATION_COLUMNS.get(number, [])}
    shown = {int(text) for top in tops for text in top}
    assert shown == set(range(1, max(shown) + 1))


def test_table_8_has_the_papers_title_constants_headings_and_footnotes(run):
    text = run("table", 8, "--format", "markdown").stdout
    assert "table 8. Second bending mode of a uniform cantilever" in text
    assert "λ = 10 in; m = 5 lb·s²/in²; I = 50 in⁴; E = 10,000,000 psi" in text
    rows = [[c.strip() for c in line.split("|")[1:-1]] for line in text.splitlines() if "|" in line]
    numbers, _, headings, factors, *_, totals = rows
    assert numbers == [str(n) for n in range(1, 43)]
    assert (headings[8], headings[16], headings[27]) == ("y₂⁽⁰⁾ (a)", "Y₂⁽¹⁾", "Y₂⁽²⁾")
    assert (factors[16], factors[18]) == ("mλ⁴/144EI", "125m²λ⁵/144²EI")
    assert float(totals[3]) == approx(2.879, abs=0.002)
    assert "- (a) y₂⁽⁰⁾ = Y₂⁽⁰⁾ − a₁⁽⁰⁾y₁" in text
    assert "The paper prints ω² = 486." in text


@pytest.mark.parametrize("name", ["terminal", "text", "markdown", "csv"])
def test_every_format_has_both_halves_of_table_1_and_their_footnotes(run, name):
    text = run("table", 1, "--format", name).stdout
    assert all(part in text for part in ("173.7", "2498", "(d) M/I has a kink", "Y₁⁽¹⁾"))
    assert name == "csv" or "(c) 396" in text


@pytest.mark.parametrize("number", range(1, 10))
def test_an_example_names_its_table_and_the_frequency_printed_there(run, number):
    name = f"example-{number}"
    table = [entry["table"] for entry in ENTRIES.values() if entry["case"] == name][-1]
    printed = read_footnotes(FOLDER, table)["omega2"]
    title = run("solve", name, "--summary").stdout.splitlines()[0]
    assert re.search(rf"TN 1522 tables? (\d, )?{table} prints? ω² = {printed}\)", title)


def test_explain_takes_the_papers_table_and_column(run, run_json):
    found = run_json("explain", "table-8", 11, 9)
    assert found["rule"] == "y₂⁽⁰⁾[10] + 10 × y₂⁽⁰⁾[9] + y₂⁽⁰⁾[8]"
    assert found["value"] == approx(5.893, rel=3e-3)
    assert {cell["column"] for cell in found["uses"]} == {"table-8.10"}
    assert found == run_json("explain", 8, "table-8.11", 9)
    assert run_json("explain", "table-12", "K(0)")["value"] == approx(-0.00421, rel=3e-3)
    assert run_json("explain", "table-1b", 9, 3)["factor"]["label"] == "λ³/144"
    assert run_json("explain", "table-3", 6, "total")["value"] == approx(83.7, rel=3e-3)


def test_a_case_file_named_like_a_table_is_still_a_case(run_json, run, write):
    case = write(run("examples", "example-1").stdout, "8")
    assert run_json("explain", case, 9, 3)["column"] == "1.1.angle"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("table 15", "Name one of 1 to 14"),
        ("explain table-1 9 3", "table-1a or table-1b"),
        ("explain table-8 16 3", "only numbers the stations"),
        ("explain table-8 43 3", "Name one of 2 to 42"),
        ("explain table-8 12 3", "has no row"),
        ("explain table-8 11 3 --intervals 20", "Leave --intervals out"),
    ],
)
def test_what_the_paper_lacks_is_refused(run, arguments, message):
    assert message in run(*arguments.split(), status=2).stderr


def test_the_page_keeps_table_9_in_one_piece(run):
    run("table", 9, "--output", "page.html")
    page = Path("page.html").read_text("utf-8")
    assert page.count("<table>") == 1
    assert "<th>48</th>" in page
    assert 'data-cell="table-9.9:3" data-uses="table-9.7:3 table-9.8:3"' in page


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(("number", "pieces"), [(1, 2), (14, 1)])
def test_latex_keeps_a_table_on_one_page(run, number, pieces):
    run("table", number, "--output", "table.tex")
    source = Path("table.tex").read_text("utf-8")
    assert source.count(r"\begin{tabular}") == pieces
    assert "?" not in source
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "table.tex"], errors="replace")
    assert "(1 page" in log
    assert "Overfull" not in log


def test_one_input_drives_both_halves_of_table_1s_workbook(run, run_json, write):
    run("table", 1, "--output", "book.xlsx")
    book = openpyxl.load_workbook("book.xlsx")
    assert book.sheetnames == ["Table 1"]
    sheet = book.active
    (mass,) = [cell for row in sheet for cell in row if cell.value == 3000]
    tips = [sheet[f"K{cell.row}"] for cell in sheet["A"] if cell.value == "10"]
    case = write(run("examples", "example-1").stdout.replace("3000", "9000"))
    expected = [
        run_json("explain", case, "1.1.Y", 10, "--method", method)["value"]
        for method in ("summation", "equivalent-load")
    ]
    assert Recalculated("book.xlsx").values(tips, {mass: 9000}) == approx(expected, rel=1e-9)
    assert expected[0] > 1.02 * 173.9


@pytest.mark.parametrize("number", NUMBERS)
def test_a_workbook_has_the_table_on_its_first_sheet_with_formulas(run, number):
    run("table", number, "--output", "book.xlsx")
    content = io.BytesIO(Path("book.xlsx").read_bytes())
    first = openpyxl.load_workbook(content, read_only=True).worksheets[0]
    last = part_json("1a" if number == 1 else str(number))["columns"][-1]["number"]
    assert (first.title, first.cell(3, last).value) == (f"Table {number}", str(last))
    assert first.cell(6, last).data_type == "f"
