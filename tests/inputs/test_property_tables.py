"""Spreadsheets and ElastoDyn files as they are really saved."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest
from helpers import CANTILEVER, omegas
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import beamtab

CLEAN = "span,EI,mass\n0,12000000,30.5\n2.5,8000000,20\n10,1500000,10.25\n"
SHORT = "units: si\nlength: 10\nbeam: {file: table}"
LONG = (
    "units: si\nlength: 10\nbeam:\n"
    "  EI: {file: table, x: span, value: EI}\n  mass: {file: table, x: span, value: mass}"
)
ACCENTED = "Träger – Eigenschaften\n" + CLEAN


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


ROWS = [["span", "EI", "mass"], [0, 12e6, 30.5], [2.5, 8e6, 20], [10, 1.5e6, 10.25]]
SAVED = {
    "clean": CLEAN,
    **{code: ACCENTED.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "windows": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": CLEAN.replace(",", "    "),
    "spaced": "# " + CLEAN.replace(",", " "),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "hinted": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "thousands": 'span,EI,mass\n0,"12,000,000",30.5\n2.5,"8,000,000",20\n10,"1,500,000",10.25',
    "german": "span;EI;mass\n0;12.000.000;30,5\n2,5;8.000.000;20\n10;1.500.000;10,25",
    "french": "span;EI;mass\n0;12 000 000;30,5\n2,5;8 000\u202f000;20\n10;1\xa0500\xa0000;10,25",
    "titled": "Blade 7, rev. 2,,\n,,\n" + CLEAN.replace("\n", "\n,,\n"),
    "letter case": CLEAN.replace("span,EI,mass", " Span , ei,MASS "),
    "fortran": CLEAN.replace("12000000", "1.2D+07").replace("30.5", "305.0E−1"),
    "headed units": "span [mm],EI [kN m²],mass (kg/m)\n0,12e3,30.5\n2500,8e3,20\n1e4,1500,10.25",
    "units row": "span,EI,mass\n(m),(MN m^2),(kg/m)\n0,12,30.5\n2.5,8,20\n10,1.5,10.25",
    "units in a comment": "span,EI,mass\n# m,MN m2,kg/m\n0,12,30.5\n2.5,8,20\n10,1.5,10.25",
    "units above": "m,MN m2,kg/m\nspan,EI,mass\n0,12,30.5\n2.5,8,20\n10,1.5,10.25",
    "aligned units": "span [-] EI [MN m2] mass\n0 12 30.5\n0.25 8 20\n1 1.5 10.25",
    "tip first": "span,EI,mass\n1,1500000,10.25\n0.25,8000000,20\n0,12000000,30.5",
    "xlsx": workbook(Notes=[["Read me"]], Blade=[["Blade 7"], [], *([None, *r] for r in ROWS)]),
}


@pytest.mark.parametrize("case", [SHORT, LONG], ids=["short", "long"])
@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_read_alike(write, load, case, form):
    write(SAVED[form], "table")
    beam, places = load(case).beam, np.array([0, 0.25, 0.625, 1])
    assert beam.EI(places) == approx([12e6, 8e6, 4.75e6, 1.5e6])
    assert beam.mass(places) == approx([30.5, 20, 15.125, 10.25])


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("span;EI;mass\n0;1,200;3\n10;1,100;2", "table:2: column 'EI' has '1,200', where the mark"),
        (CLEAN.replace("8000000", ""), "table:3: column 'EI' is empty"),
        (CLEAN.replace("8000000", "#REF!"), "table:3: column 'EI' has '#REF!'"),
        (CLEAN.replace("2.5", "#N/A"), "table:3: column 'span' has '#N/A'"),
        (CLEAN.replace("8000000", "8,000,000"), "table:3: the row has 5 cells"),
        (CLEAN.replace("8000000", "").replace(",", "  "), "table:3: the row has 2 cells"),
        (CLEAN.replace("2.5", "12"), "table:4: column 'span': the positions are out of order"),
        (CLEAN.replace("10,", "9,"), "must cover the beam"),
        (CLEAN.replace("EI", "EI [kg]"), "table:1: column 'EI [kg]'"),
        (CLEAN.replace("mass", "EI"), "two columns"),
        (CLEAN.replace("mass", "mas"), "Did you mean 'mas'"),
        ("span,EI,mass\n", "fewer than two rows"),
        (workbook(A=ROWS, B=ROWS), "Set `sheet` to one of: A, B"),
        (workbook(A=ROWS)[:-200], "not a readable workbook"),
        (CLEAN + "10,1,1\n" * 260_000, "250,000 rows"),
        (CLEAN + "1," * 60_000, "100,000 characters"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_doubtful_is_refused(write, refusal, table, says):
    write(table, "table")
    assert says in refusal(LONG)


def test_options_settle_a_doubt(write, load):
    write("span;EI;mass\n0;1,200;3\n10;1,200;2", "table")
    for mark, value in (("comma", 1.2), ("point", 1200)):
        assert load(SHORT.replace("}", f", decimal: {mark}}}")).beam.EI(np.ones(1)) == approx(value)
    write(workbook(A=ROWS, B=[ROWS[0], [0, 7, 1], [1, 7, 1]]), "table")
    assert load(SHORT.replace("}", ", sheet: b}")).beam.EI(np.ones(1)) == approx(7)


def test_a_workbook_that_unpacks_without_end_is_refused(write, refusal):
    with zipfile.ZipFile("table", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", b" " * (129 << 20))
    assert "128 MB" in refusal(SHORT)


def test_a_column_that_is_not_used_is_named(write, run):
    write(CLEAN.replace("mass", "mass,chord"), "table")
    assert "not used: chord" in run("solve", write(SHORT)).stderr


def test_a_long_table(write, load):
    write("x,EI,mass\n" + "".join(f"{n / 1e4},1e4,1\n" for n in range(100_001)), "table")
    assert omegas(load(SHORT), method="converged") == approx(CANTILEVER, rel=1e-10)


CELLS = st.sampled_from(
    [
        *[
            "0",
            "1",
            "10",
            "2.5",
            "1,5",
            "1.000",
            "-3",
            "1e400",
            "nan",
            "x",
            "EI",
            "mass",
            "[m]",
            "(kg)",
            "#",
            '"',
            "-",
            "Total",
        ],
        "",
        "\0",
    ]
)


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 11), CELLS), max_size=4), st.sampled_from(",;\t |"))
def test_a_damaged_table_is_read_or_refused(write, load, damage, separator):
    cells = np.array(CLEAN.replace("\n", ",").split(",")[:12], object)
    for place, cell in damage:
        cells[place] = cell
    write("\n".join(map(separator.join, cells.reshape(4, 3))), "table")
    try:
        assert np.isfinite(load(LONG).beam.mass(np.linspace(0, 1))).all()
    except beamtab.InputError as error:
        assert str(error).startswith(("table:", "case.yaml:4:", "case.yaml:5:"))


BLADE = {"BlFract": [0, 1], "BMassDen": [2, 2], "FlpStff": [4, 4], "EdgStff": [8, 8]}
TOWER = {"HtFract": [0, 1], "TMassDen": [2, 2], "TwFAStif": [4, 4], "TwSSStif": [8, 8]}


def elastodyn(headings):
    """A uniform beam with EI/m = 1 one way and 4 the other, once it is adjusted."""
    blade = headings.startswith("Bl")
    names = "NBlInpSt AdjBlMs AdjFlSt AdjEdSt" if blade else "NTwInpSt AdjTwMa AdjFASt AdjSSSt"
    columns = [(BLADE | TOWER).get(name, [0.3, 0.7]) for name in headings.split()]
    return "\r\n".join(
        [
            "------- ELASTODYN INPUT FILE -------",
            "A made-up beam, with BlFract in its title",
            *(f"  {v}   {n}  - (-)" for v, n in zip([2, 3, 1.5, 3], names.split(), strict=True)),
            "------- DISTRIBUTED PROPERTIES -------",
            headings,
            "  (-)" * len(columns),
            *("  ".join(f"{value:.3E}" for value in row) for row in zip(*columns, strict=True)),
            "------- MODE SHAPES -------",
            "  0.5   BldFl1Sh(2)",
        ]
    )


@pytest.mark.parametrize(
    "headings",
    [
        "BlFract AeroCent StrcTwst BMassDen FlpStff EdgStff GJStff EAStff Alpha FlpIner EdgIner "
        "PrecrvRef PreswpRef FlpcgOf EdgcgOf FlpEAOf EdgEAOf",
        "BlFract PitchAxis StrcTwst BMassDen FlpStff EdgStff",
        "BlFract StrcTwst BMassDen FlpStff EdgStff",
        "HtFract TMassDen TwFAStif TwSSStif",
        "HtFract TMassDen TwFAStif TwSSStif TwGJStif TwEAStif TwFAIner TwSSIner",
    ],
)
def test_elastodyn_layouts(write, load, headings):
    write(elastodyn(headings), "beam.dat")
    directions = ("flap", "edge") if headings.startswith("Bl") else ("fore-aft", "side-to-side")
    for factor, direction in enumerate(directions, 1):
        case = load(f"length: 1\nbeam: {{elastodyn: beam.dat, direction: {direction}}}")
        result = beamtab.solve(case, method="converged", modes=1)
        assert result.modes[0].omega == approx(factor * CANTILEVER[0])
        assert "left out of beam.dat" in result.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("2   NBlInpSt", "3   NBlInpSt", "3 rows announced"),
        ("2   NBlInpSt", "1   NBlInpSt", "1 rows announced"),
        ("AdjFlSt", "Other", "no line for AdjFlSt"),
        ("FlpStff", "Other", "no column FlpStff"),
        ("4.000E+00", "****", "beam.dat:10: FlpStff is not a number"),
    ],
)
def test_a_damaged_elastodyn_file(write, refusal, old, new, says):
    write(elastodyn("BlFract BMassDen FlpStff EdgStff").replace(old, new), "beam.dat")
    assert says in refusal("length: 1\nbeam: {elastodyn: beam.dat, direction: flap}")


def test_an_edgewise_blade_spins_in_lag(write, load):
    write(elastodyn("BlFract BMassDen FlpStff EdgStff"), "beam.dat")
    text = "length: 1\nbeam: {elastodyn: beam.dat, direction: edge}\nrotation: {speed: 1}"
    assert load(text).rotation.plane == "lag"


def test_elastodyn_coefficients(run_json, write):
    case = write("length: 3\nbeam: {EI: 1, mass: 1}\nmodes: 1")
    fit = run_json("solve", case, "--elastodyn")["modes"][0]["elastodyn"]
    s, b = np.linspace(0, 1), np.sqrt(CANTILEVER[0])
    shape = (np.cosh(b * s) - np.cos(b * s) - 0.7340955 * (np.sinh(b * s) - np.sin(b * s))) / 2
    fitted = s[:, None] ** np.arange(2, 7) @ fit["coefficients"]
    assert sum(fit["coefficients"]) == approx(1, abs=1e-12)
    assert np.abs(fitted - shape).max() == approx(fit["error"], rel=0.1)
    assert fit["error"] < 1e-4
