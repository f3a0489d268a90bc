"""One blade, as many people would table it: each is read rightly, or the user is told."""

import numpy as np
import openpyxl
import pytest
from pytest import approx

HEAD = "x [m],EI [N m2],mass [kg/m]\n"
BODY = "0,9e6,120\n4,6e6,100\n8,3e6,80\n12,1.5e6,60\n"
FROM_TIP = "0,1.5e6,60\n4,3e6,80\n8,6e6,100\n12,9e6,120\n"
KILO = "0,9000,120\n4,6000,100\n8,3000,80\n12,1500,60\n"
MEGA = "0,9,120\n4,6,100\n8,3,80\n12,1.5,60\n"
MIDDLES = np.array([2, 6, 10]) / 12


def rows(form, *columns):
    """The blade in kN m2, with {x}, {ei}, {m}, and {0} and so on for further columns."""
    stations = zip(
        (0, 4, 8, 12), (9000, 6000, 3000, 1500), (120, 100, 80, 60), *columns, strict=True
    )
    return "".join(form.format(*more, x=x, ei=ei, m=m) + "\n" for x, ei, m, *more in stations)


@pytest.fixture
def case_for(write):
    def case_for(table, keys="", more="", name="t.csv"):
        write(table, name)
        return f"units: si\nlength: 12\nbeam: {{file: {name}, {keys}}}\n{more}"

    return case_for


@pytest.fixture
def read(case_for, load):
    return lambda *table, **more: load(case_for(*table, **more))


def warnings(case):
    return "\n".join(case.source.warnings)


def assert_blade(case):
    assert case.beam.bending_stiffness(MIDDLES) == approx([7.5e6, 4.5e6, 2.25e6])
    assert case.beam.mass(MIDDLES) == approx([110, 90, 70])


@pytest.mark.parametrize(
    "note",
    [
        "Blade data (tip at x = 0)",
        "Clamped at x = 12",
        "Built-in at x=12 m",
        "Root at 12000 mm",
        "x = 0 is the free end",
        "x = 0 (tip)",
        "Tip: x = 0; root: x = 12",
        "Free at x = 0 and fixed at x = L",
        "Root at x/L = 1",
        "The last row is the root",
        "Root at the bottom of the table",
        "Cantilevered from x = 1.2e1",
    ],
)
@pytest.mark.parametrize("form", ["{note}\n{table}", "{table}{note}\n"])
def test_a_plain_note_on_an_end_is_followed(read, note, form):
    case = read(form.format(note=note, table=HEAD + FROM_TIP))
    assert_blade(case)
    assert note in warnings(case)
    assert "first_row: tip" in warnings(case)


@pytest.mark.parametrize(
    "note",
    [
        "The specimen was clamped to the rig at x = 12 for the later tests",
        "Not clamped at x = 12",
        "Clamped at x = 4",
        "Tip mass at x = 0",
        "Tip at x = 0; root at x = 0",
        "Base at x = 12",
        "Hub at x = 12",
        "Fixed support: 12",
        "Root is at the right-hand end",
    ],
)
def test_any_other_note_that_disagrees_is_quoted(read, note):
    case = read(f"{HEAD}{BODY}{note}\n")
    assert_blade(case)
    assert note in warnings(case)
    assert "first_row" in warnings(case)
    assert not warnings(read(f"{HEAD}{BODY}{note}\n", "first_row: root"))


@pytest.mark.parametrize("label", [",clamped", " # clamped here"])
def test_a_label_on_the_wrong_end_is_quoted(read, label):
    assert "first_row" in warnings(read(HEAD + FROM_TIP.rstrip() + label))


@pytest.mark.parametrize(
    "note, ends",
    [
        ("Root at x = 0, tip at x = 12", "{}"),
        ("Clamped at x = 0", "{}"),
        ("Root chord 3 m, tip chord 1 m", "{}"),
        ("12 m blade from root to tip", "{}"),
        ("Clamped at x = 12", "{root: clamped, tip: clamped}"),
        ("Clamped at x = 12", "{root: free, tip: clamped}"),
    ],
)
def test_a_note_that_agrees_changes_nothing(read, note, ends):
    case = read(f"{HEAD}{BODY}{note}\n", more=f"ends: {ends}\n")
    assert_blade(case)
    assert "first_row" not in warnings(case)


def test_positions_that_fall_from_zero_name_the_key(read):
    table = "z [m],EI [kN m2],mass [kg/m]\n" + rows("-{x},{ei},{m}")
    assert "first_row" in warnings(read(table))
    assert_blade(read(table, "first_row: root"))


BLOCKS = "0,9e6,0,120\n4,6e6,1.2,114\n8,3e6,3,105\n12,1.5e6,12,60\n"


@pytest.mark.parametrize(
    "table",
    [
        "x [m],EI [N m2],x [m],mass [kg/m]\n" + BLOCKS,
        "Stiffness,,Mass,\nx [m],EI [N m2],x [m],m [kg/m]\n" + BLOCKS,
        "x_EI [m],EI [N m2],x_mass [m],mass [kg/m]\n" + BLOCKS,
        "z [m],EI [N m2],x [m],mass [kg/m]\n" + BLOCKS,
        "x,EI,,x,mass\n0,9e6,,0,120\n4,6e6,,12,60\n8,3e6\n12,1.5e6\n",
        "x,mass,,x,EI\n0,120,,0,9e6\n12,60,,4,6e6\n,,,8,3e6\n,,,12,1.5e6\n",
    ],
)
def test_blocks_side_by_side_have_their_own_positions(read, table):
    case = read(table)
    assert_blade(case)
    assert not warnings(case)


@pytest.mark.parametrize(
    "table",
    [
        "EI,x,mass,x\n9e6,0,120,0\n6e6,4,114,1.2\n1.5e6,12,60,12\n",
        "from,to,EI,from,to,mass\n0,4,9e6,0,6,120\n4,12,6e6,6,12,80\n",
    ],
)
def test_blocks_that_are_not_plain_are_refused(case_for, refusal, table):
    assert "own `x`" in refusal(case_for(table))


def test_a_block_that_falls_short_is_refused(case_for, refusal):
    assert "column 'x'" in refusal(case_for("x,EI,x,mass\n0,9e6,0,120\n12,6e6,7,114\n"))


MIXED = "0,9,MN m2,120\n4,6000,kN m2,100\n8,3e6,N m2,80\n12,1.5,MN m2,60\n"
FEET = ["0'-0\"", "13'-1.480315\"", "26' 2.96063\"", "39'-4.440945\""]
KIP = 4448.2216152605


@pytest.mark.parametrize(
    "table",
    [
        "x [m],EI,unit,mass,unit\n" + rows("{x},{ei},kN m2,{m},kg/m"),
        "x [m],EI,mass,EI units\n" + rows("{x},{ei},{m},kN m2"),
        "x [m],EI,,mass\n" + rows("{x},{ei},{0},{m}", ["kN m2", "", "", ""]),
        "x [m],EI,unit,mass\n" + MIXED,
        "x [m],EI [N m2],exp,mass\n" + rows("{x},{ei},3,{m}"),
        "x,EI,exponent,mass\n0,9,6,120\n4,60,5,100\n8,3,6,80\n12,15,5,60\n",
        "Units: kN, m\nx,EI,mass [kg/m]\n" + KILO,
        "Stiffness figures in '000s\nx,EI,mass\n" + KILO,
        "x,EI in lakh N m2,mass\n0,90,120\n4,60,100\n8,30,80\n12,15,60\n",
        "x_m,EIkNm2,massKgPerM\n" + KILO,
        "x (m),EI (kN.m²),masse (kg/ml)\n" + KILO,
        "x, м;EI, кН·м²;m, кг/м\n" + KILO.replace(",", ";"),
        "x [m],EI [kN m2],mass [kg/m]  # from the drawing, sheet 2\n" + KILO,
        "x EI[kNm2] mass ! as built\n" + KILO.replace(",", " "),
        "x [m]   EI [kN m2]   mass [kg/m]   // as built\n" + KILO.replace(",", "   "),
        "x,EI [kN m2],mass\n" + rows("{0},{ei},{m}", FEET),
        "$x$ & $EI$ [$10^{3}$ N m$^2$] & mass \\\\\n\\hline\n" + rows(r"{x} & {ei} & {m} \\"),
        HEAD + "0,9e6,120\n4,6e6,100\nm,kN m2,kg/m\n8,3e3,80\n12,1.5e3,60\n",
        f"{HEAD}0,9e6,120\n{HEAD.replace('N', 'kN')}4,6e3,100\n8,3e3,80\n{HEAD}12,1.5e6,60\n",
    ],
)
def test_units_and_notations_with_one_reading(read, table):
    case = read(table)
    assert_blade(case)
    assert "not applied" not in warnings(case)
    assert "not used" not in warnings(case)


@pytest.mark.parametrize("header", ["x,unit,EI,mass", "x,EI,mass,unit"])
def test_a_unit_that_is_not_after_its_column_finds_it(read, header):
    form = header.replace("x", "{x}").replace("EI", "{ei}").replace("mass", "{m}")
    case = read(f"{header}\n" + rows(form.replace("unit", "kN m2")))
    assert_blade(case)
    assert "'kN m2'" in warnings(case)


@pytest.mark.parametrize(
    "heading, unit, cause",
    [("EI [N m2]", "kN m2", "both"), ("EI", "kN squared m", "not a unit")],
)
def test_a_unit_column_that_cannot_be_applied_is_refused(case_for, refusal, heading, unit, cause):
    table = f"x,{heading},unit,mass\n" + rows(f"{{x}},{{ei}},{unit},{{m}}")
    assert cause in refusal(case_for(table))


def test_a_row_of_units_below_all_the_rows_is_a_note(read):
    assert_blade(read(f"x,EI,mass\n{KILO}m,kN m2,kg/m\nChecked by AB\n"))


def test_a_column_of_exponents_is_told_of(read):
    assert "powers of ten" in warnings(read("x,EI,exp,mass\n" + rows("{x},{ei},3,{m}")))


def test_a_force_and_a_length_give_stiffness_and_weight_their_units(read):
    case = read("All values in kips and feet\nx/L,EI,weight\n0,2,3\n1,2,3\n")
    assert case.beam.bending_stiffness(MIDDLES) == approx(2 * KIP * 0.3048**2)
    assert case.beam.mass(MIDDLES) == approx(3 * KIP / 0.3048 / 9.80665)


@pytest.mark.parametrize(
    "heading, places",
    [
        ("Elevation [m]", ["EL +5.0", "EL +9.0", "EL +13.0", "EL +17.0"]),
        ("Level", ["EL. -4.00", "EL. ±0.00", "EL. +4.00", "EL. +8.00"]),
        ("Chainage", ["0+992", "0+996", "1+000", "1+004"]),
    ],
)
def test_levels_and_chainages_are_positions(read, heading, places):
    assert_blade(read(f"{heading},EI [kN m2],mass\n" + rows("{0},{ei},{m}", places)))


def test_ranges_are_segments(read):
    case = read("Range [m],EI [N m2],mass [kg/m]\n0-4,9e6,120\n4 - 8,6e6,100\n8 to 12,3e6,80\n")
    assert case.beam.mass(np.array([3.9, 4.1, 7.9, 8.1]) / 12) == approx([120, 100, 100, 80])


def test_a_comment_after_the_header_may_give_a_unit(read):
    assert_blade(read("x,EI,mass # EI in kN m2\n" + KILO))


@pytest.mark.parametrize("unit", ["mN m2", "mN·m²"])
def test_millinewtons_are_read_with_a_warning(read, unit):
    case = read(HEAD.replace("N m2", unit) + MEGA)
    assert case.beam.bending_stiffness(MIDDLES) == approx([7.5e-3, 4.5e-3, 2.25e-3])
    assert "t.csv:1: column 'EI" in warnings(case)
    assert "Write MN" in warnings(case)


@pytest.mark.parametrize(
    "length, beam, warned",
    [
        (12, "EI: 9 mN m2, mass: 1", "Write MN"),
        (12, "EI: 9, mass: {value: [2, 1], unit: mg/m}", "Write Mg"),
        (12, "EI: 9 x 10^-3 N m2, mass: 1", ""),
        (0.05, "EI: 9 mN m2, mass: 40 mg/mm", ""),
    ],
)
def test_thousandths_are_doubted_except_on_a_small_beam(load, length, beam, warned):
    told = warnings(load(f"units: si\nlength: {length}\nbeam: {{{beam}}}\n"))
    assert warned in told if warned else not told


@pytest.mark.parametrize("name", ["EI_in_kNm2", "blade-MNm2", "EI_x1000", "EIkNm2"])
def test_a_unit_in_the_files_name_is_quoted_if_a_column_lacks_one(read, name):
    assert "file's name" in warnings(read("x,EI,mass\n" + KILO, name=f"{name}.csv"))
    assert not warnings(read(HEAD + BODY, name=f"{name}.csv"))


@pytest.mark.parametrize("name", ["tower_80m", "blade_106", "scale_model", "NREL_5MW", "wing_in"])
def test_an_ordinary_file_name_is_not(read, name):
    assert not warnings(read("x,EI,mass\n" + BODY, name=f"{name}.csv"))


def test_a_row_of_nines_may_be_a_missing_value(read):
    assert "t.csv:3: column 'mass [kg/m]' has 9999" in warnings(
        read(HEAD + BODY.replace("100", "9999"))
    )
    assert not warnings(read(HEAD + BODY.replace("120", "999")))


def test_a_hidden_column_that_is_read_is_told_of(load, tmp_path):
    book = openpyxl.Workbook()
    for row in (["x", "EI", "EI new", "mass"], [0, 1, 2, 3], [12, 1, 2, 3]):
        book.active.append(row)
    book.active.column_dimensions["B"].hidden = True
    book.save(tmp_path / "t.xlsx")
    assert "'EI' is hidden" in warnings(load("length: 12\nbeam: {file: t.xlsx}\n"))
