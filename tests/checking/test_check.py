"""`beamtab check` and `beamtab explain`."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

# The summation half of the paper's table 1, outboard of station 6.
SHEET = """station,my,S,M
10,10.00,,0
9.5,,5.01,
9,10.08,,5.0
8.5,,15.09,
8,10.20,,20.1
7.5,,25.29,
7,9.54,,45.4
6.5,,34.83,
6,8.80,,80.2
"""
SUMMATION = ("--method", "summation")


@pytest.fixture
def check(run_json, write):
    def check(sheet, status=0, name="sheet.csv"):
        return run_json("check", "example-1", write(sheet, name), *SUMMATION, status=status)

    return check


def test_a_right_sheet_passes(check):
    found = check(SHEET)
    assert (found["cells"], found["slips"], found["carried"]) == (14, [], [])


def test_a_slip_is_told_from_the_cells_that_carry_it(check):
    sheet = SHEET.replace("25.29", "26.29").replace("45.4", "46.4").replace("34.83", "35.83")
    found = check(sheet.replace("80.2", "82.2"), status=1)
    (slip,) = found["slips"]
    assert (slip["column"], slip["station"], slip["line"]) == ("1.1.S", "7.5", 7)
    assert (slip["arithmetic"], slip["redone"]) == ("15.09 + 10.2", approx(25.29))
    assert [cell["station"] for cell in found["carried"]] == ["6.5", "7", "6"]


def test_a_slip_of_copying_spoils_nothing(check):
    found = check(SHEET.replace("25.29", "52.29"), status=1)
    assert (len(found["slips"]), found["carried"]) == (1, [])


def test_a_sheet_as_a_european_spreadsheet_saves_it(check):
    sheet = "Übung 1\n" + SHEET.replace(",", ";").replace(".", ",")
    assert check(sheet.encode("cp1252"))["cells"] == 14


def test_columns_by_number_with_unnamed_rows_between(check):
    sheet = SHEET.replace("my,S,M", "3,5,6")
    assert (
        check("".join(line[3:] if ".5," in line[:4] else line for line in sheet.splitlines(True)))[
            "cells"
        ]
        == 14
    )


def test_a_workbook(check):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(SHEET.replace("10.20", "10.5").splitlines()):
        book.active.append([float(c) if c[:1].isdigit() else c or None for c in row])
    book.save(data)
    assert [s["station"] for s in check(data.getvalue(), 1, "sheet.xlsx")["slips"]] == ["8"]


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ("station,S\n9,5.01\n", "sheet.csv:2: column 1.1.S has no row '9'"),
        ("station,Shear force\n9.5,5.01\n", "sheet.csv:1: table 1.1 has no column"),
        ("station,S\n9.5,\n", "no worked cell"),
        ("x,S\n9.5,1\n", "no header"),
    ],
)
def test_a_sheet_that_cannot_be_checked_is_refused(run, write, sheet, message):
    assert message in run("check", "example-1", write(sheet, "sheet.csv"), status=2).stderr


@pytest.mark.parametrize("example", ["example-1", "example-6", "example-9"])
def test_the_blank_sheet_checks_once_it_is_filled_in(run, run_json, write, example):
    tables = run_json("solve", example, "--blank-sheet", "blank.csv")["tables"]
    rows = list(csv.reader(Path("blank.csv").read_text("utf-8-sig").splitlines()))
    assert rows[4][rows[0].index("1.1.S")] == "" and float(rows[4][rows[0].index("1.0.Y")]) == 1
    count = 0
    for column in (c for t in tables for c in t["columns"] + t["footnotes"] if c["key"] in rows[0]):
        for name, value in zip(column["rows"], column["values"], strict=True):
            row = next(row for row in rows if row[0] == (name or "value"))
            row[rows[0].index(column["key"])] = f"{value:.4g}"
            count += 1
    filled = io.StringIO()
    csv.writer(filled).writerows(rows)
    assert run_json("check", example, write(filled.getvalue(), "sheet.csv"))["cells"] > count / 2


def test_explain_shows_the_kink_rule_of_the_papers_footnote(run_json):
    found = run_json("explain", "example-1", 9, 3)
    assert [cell["station"] for cell in found["uses"]] == ["5", "4", "3", "2", "1"]
    assert "7 × M/I[3]" in found["rule"]
    assert found["value"] == approx(513, abs=1)
    assert found["physical"] == approx(found["value"] * 10**3 / 144e7)


def test_explain_takes_footnotes_totals_and_given_cells(run):
    assert "46.854 / 200" in run("explain", "example-5", "1.0.Y0").stdout
    assert "0.38 + 1.5" in run("explain", "example-5", "rigid.3", "total").stdout
    assert "is given" in run("explain", "example-1", "beam.I", 3).stdout
    assert "Name a station" in run("explain", "example-1", "S", status=2).stderr
    assert (
        "no cell-by-cell"
        in run("explain", "goland-wing", "y", 3, "--intervals", 4, status=2).stderr
    )


def test_a_sheet_may_have_remarks_and_its_stations_last(run_json, write):
    sheet = write("Remarks,my,S,station\nok,10,,10\n,,60.1\nok,10.08,,9", "sheet.csv")
    found = run_json("check", "example-1", sheet)
    assert (found["cells"], found["slips"]) == (3, [])


STEPPED = {"length": 10, "beam": {"EI": "1e6*(1+step(x-4))", "mass": 10}}
# By fig. 3 with one ordinate at the step: 2.062e-4 + 10 × 8.018e-5 + 5.882e-5 = 1.0668e-3.
SAMPLED_STEP = """station,M,curvature,angle
5,117.64,5.882e-05,
4,160.36,8.018e-05,0.0010668
3,206.2,0.0002062,0.0023961
2,253.87,0.00025387,
"""


@pytest.mark.parametrize("keys", [{}, {"intervals": 10}])
def test_a_sheet_with_one_row_at_the_step_of_a_formula_opens_whole(run, run_json, write, keys):
    case, sheet = write(STEPPED | keys), write(SAMPLED_STEP, "sheet.csv")
    found = run_json("check", case, sheet)
    assert (found["cells"], found["slips"]) == (10, [])
    assert "samples step()" in run("check", case, sheet).stdout
    run("check", case, write(SAMPLED_STEP.replace("10668", "10868"), "sheet.csv"), status=1)


def test_a_doubled_station_needs_a_side_only_where_its_rows_differ(run, write):
    case = write(STEPPED | {"intervals": 10})
    run("explain", case, "M", 4)
    message = " ".join(run("explain", case, "curvature", 4, status=2).stderr.split())
    assert "4- for its root side, or 4+" in message


def test_round_off_is_no_slip_but_a_small_wrong_number_is(run, write):
    pinned = {"root": "pinned", "tip": "pinned"}
    case = write({"length": 10, "beam": {"EI": 1e6, "mass": 10}, "ends": pinned, "intervals": 10})
    for moment, status in (("-2.8422e-13", 0), ("3.1e-13", 0), ("2.0e-7", 1)):
        run("check", case, write(f"station,M_held\n0,{moment}\n", "sheet.csv"), status=status)
