"""What a workbook holds behind the values that it shows."""

import io
import struct
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

#: One sheet, as LibreOffice saves it: merged cells, a hidden row, a formula, a note on a cell,
#: positions shown as percent, and a unit that is only in the number format.
SAVED = sorted((Path(__file__).parent / "workbooks").iterdir())
#: A raised power of ten, headings merged down, a row struck through, a format in thousands, a
#: text box, a sheet of notes and a sheet with another table.
MARKED = sorted((Path(__file__).parent / "marked_workbooks").iterdir())
CASE = "units: si\nlength: 10\nbeam: {file: book}"
ROWS = [["x", "EI", "mass"], [0, 9e6, 90], [5, 4e6, 60], [10, 1e6, 30]]


def xlsx(rows, style=None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell in book.active["B"] if style else []:
        cell.number_format = style
    book.save(saved)
    return saved.getvalue()


def edited(data, part, old, new):
    source, saved = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    assert old in source.read(part)
    with zipfile.ZipFile(saved, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new) if name == part else content)
    return saved.getvalue()


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_every_format_is_read_alike(write, load, path):
    write(path.read_bytes(), "book")
    case, places = load(CASE), np.array([0, 0.2, 0.5, 1])
    assert case.beam.bending_stiffness(places) == approx([9e6, 7e6, 4e6, 1e6])
    assert case.beam.mass(places) == approx([90, 78, 60, 30])
    assert {read.sheet for read in case.source.columns} == {"Blade"}
    warnings = "\n".join(case.source.warnings)
    assert "book:5: '0.2, 200, 7, 1, 5' is hidden" in warnings
    assert "book:2: 'Paint adds 2 in kg/m'" in warnings
    assert load(CASE.replace("}", ", hidden_rows: use}")).beam.mass(places)[1] == approx(5000)


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_a_workbook_that_is_cut_short_is_refused(write, refusal, path):
    write(path.read_bytes()[:1500], "book")
    assert "not a readable workbook" in refusal(CASE)


def test_an_ods_formula_with_no_value_is_refused(write, refusal):
    ods = next(path for path in SAVED if path.suffix == ".ods").read_bytes()
    value = b' office:value="500" calcext:value-type="float"><text:p>500</text:p>'
    write(edited(ods, "content.xml", value, b">"), "book")
    assert "formula in cell D7" in refusal(CASE)


def test_a_formula_that_is_not_needed_does_not_stop_the_reading(write, load):
    rows = [[*row, "=A2*2"] for row in ROWS[1:]]
    write(xlsx([[*ROWS[0], "chord"], *rows, ["Total", None, "=SUM(C2:C4)"]]), "book")
    assert load(CASE).beam.mass(np.ones(1)) == approx(30)


def test_a_unit_that_is_an_unworked_formula_is_refused(write, refusal):
    write(xlsx([ROWS[0], ["m", "=H1", "kg/m"], *ROWS[1:]]), "book")
    assert "formula in cell B2" in refusal(CASE)


def test_a_zero_that_a_spreadsheet_program_stored_is_read_with_a_warning(write, load):
    data = edited(
        xlsx([*ROWS[:3], [10, 1e6, "=C3*0"]]), "xl/workbook.xml", b'OnLoad="1', b'OnLoad="0'
    )
    formula = b"<f>C3*0</f>"
    write(edited(data, "xl/worksheets/sheet1.xml", formula, formula + b"<v>0</v>"), "book")
    assert "cell C4 is 0, like every formula" in load(CASE).source.warnings[0]


def test_a_format_that_shows_thousands_draws_a_warning(write, load):
    write(xlsx(ROWS, "#,##0.0,,"), "book")
    assert "read as stored, not as shown" in load(CASE).source.warnings[0]
    write(xlsx(ROWS, "#,##0.0"), "book")
    assert load(CASE).source.warnings == ()


def test_a_check_sheet_with_unworked_formulas_is_refused(write, run):
    write(xlsx([["station", "my"], [10, 10], [9, "=12*0.84"]]), "book")
    assert "cell B3" in run("check", "example-1", "book", status=2).stderr


@pytest.mark.parametrize("path", MARKED, ids=lambda path: path.suffix)
def test_what_a_workbook_shows_beside_its_values_is_read_or_quoted(write, load, path):
    write(path.read_bytes(), "book")
    case = load(CASE)
    assert case.beam.bending_stiffness(np.array([0, 0.5, 1])) == approx([9e6, 4e6, 1e6])
    warnings = "\n".join(case.source.warnings)
    assert "book:4: '5, 4, 6000' is struck through" in warnings
    assert "'Masses in lb/ft' in a text box may give a unit" in warnings
    assert "'x in inches' on sheet 'Notes' may give a unit" in warnings
    assert "column 'mass' is shown in thousands" in warnings
    assert len(case.source.warnings) == 4


def test_a_unit_in_the_printed_footer_is_quoted(write, load):
    book, saved = openpyxl.load_workbook(io.BytesIO(xlsx(ROWS))), io.BytesIO()
    book.active.oddFooter.left.text, book.active.oddFooter.left.size = "EI in kN m2", 9
    book.active.oddHeader.right.text = "Page &P of &N"
    book.save(saved)
    write(saved.getvalue(), "book")
    [warning] = load(CASE).source.warnings
    assert "'EI in kN m2' in the page's header or footer may give a unit" in warning


def with_its_formula_as_zero(path):
    data = path.read_bytes()
    if path.suffix == ".ods":
        return edited(data, "content.xml", b'office:value="500"', b'office:value="0"')
    if path.suffix == ".xlsx":
        return edited(data, "xl/worksheets/sheet2.xml", b"</f><v>500<", b"</f><v>0<")
    assert data.count(struct.pack("<d", 500)) == 1
    return data.replace(struct.pack("<d", 500), bytes(8))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_formulas_that_are_all_stored_as_zero_are_named_in_every_format(write, load, path):
    write(with_its_formula_as_zero(path), "book")
    assert "cell D7 is 0, like every formula" in load(CASE).source.warnings[0]
