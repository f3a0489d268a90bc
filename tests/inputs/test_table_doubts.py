"""Tables and lists that could pass for another beam: each is read rightly, refused or warned of."""

import re

import numpy as np
import pytest
from pytest import approx

HEAD = "x [m],EI [kNm2],m [kg/m]\n"
KILO = "0,9000,120\n2,6000,100\n4,4000,80\n6,2000,60\n"
MEGA = KILO.replace("000,", ",")
FROM_TIP = "0,2000,60\n2,4000,80\n4,6000,100\n6,9000,120\n"
FALLING = "6,2000,60\n4,4000,80\n2,6000,100\n0,9000,120\n"
CANS = "2,9000,240\n2,6000,200\n2,4000,160\n"
MIDDLES = np.array([1, 3, 5]) / 6


@pytest.fixture
def case_for(write):
    def case_for(table, keys=""):
        write(table, "t.csv")
        return f"units: si\nlength: 6\nbeam: {{file: t.csv, {keys}}}\n"

    return case_for


@pytest.fixture
def read(case_for, load):
    return lambda table, keys="": load(case_for(table, keys))


def warnings(case):
    return "\n".join(case.source.warnings)


def assert_stations(case):
    assert case.beam.bending_stiffness(MIDDLES) == approx([7.5e6, 5e6, 3e6])
    assert case.beam.mass(MIDDLES) == approx([110, 90, 70])


def assert_segments(case):
    places = np.array([0.1, 1.9, 2.1, 3.9, 4.1, 5.9]) / 6
    assert case.beam.bending_stiffness(places) == approx(np.repeat([9e6, 6e6, 4e6], 2))
    assert case.beam.mass(places) == approx(np.repeat([120, 100, 80], 2))


@pytest.mark.parametrize("name", ["x", "Height"])
@pytest.mark.parametrize("places", [(0, 2, 4), (2, 4, 6), (1, 3, 5), (2, 2, 2)])
def test_segments_are_placed_by_their_starts_ends_middles_or_lengths(read, name, places):
    rows = "{},9000,120\n{},6000,100\n{},4000,80\n".format(*places)
    assert_segments(read(HEAD.replace("x", name) + rows, "rows: segments"))


def test_heights_that_happen_to_add_up_are_not_lengths(case_for, refusal):
    table = "Height,EI,m\n0,9e6,120\n2,6e6,100\n4,4e6,80\n"
    assert "rows: segments" in refusal(case_for(table))


@pytest.mark.parametrize(
    "table",
    [
        "x,EI [Nm2],m\n,(000),\n" + KILO,
        "x,EI [Nm2] (Tsd.),m\n" + KILO,
        "x,Stiffness Tsd,m\n" + KILO,
        "x,EI ('000 Nm2),m\n" + KILO,
        "x,EI,m\n,Mio Nm2,\n" + MEGA,
        "x,EI [Nm2],m\n,Mio.,\n" + MEGA,
        "x,EI in Mio. Nm2,m\n" + MEGA,
        "Mult.,1000,1\nx,EI,m\n" + KILO,
        "Faktor,1000,1\nx,EI,m\n" + KILO,
        "x,EI,m [kg/m]\n(kNm2)\n" + KILO,
        "Name,Unit,S1,S2,S3,S4\nx,m,0,2,4,6\nEI,kNm2,9e3,6e3,4e3,2e3\nm,kg/m,120,100,80,60",
        "Name,Unit,Scale,A,B,C,D\nx,m,1,0,2,4,6\nEI,Nm2,1e6,9,6,4,2\nm,kg/m,1,120,100,80,60",
        "x,EI,m\nm,Nm2,kg/m\n1,1e6,1\n" + MEGA,
        "x,EI【ｋＮ・㎡】,m（㎏／ｍ）\n" + KILO,
        HEAD + FALLING,
        "Listed from the top down\n" + HEAD + FALLING,
    ],
)
def test_a_clear_table_is_read_with_no_warning(read, table):
    case = read(table, "columns: {EI: 2}")
    assert_stations(case)
    assert not warnings(case)


@pytest.mark.parametrize(
    "table, says",
    [
        ("x,EI mill,m\n" + MEGA, "'mill' in the head"),
        ("x,EI_k,m\n" + KILO, "'k' in the head"),
        ("x,EI_000,m\n" + KILO, "'000' in the head"),
        ("x,EI [Nm2] (wan),m\n" + KILO, "'wan' in the head"),
        ("x,EI [Nm2] (ribu),m\n" + KILO, "(ribu)' may give a scale"),
        ("x,EI [Nm2],m\n,bin.,\n" + KILO, "'bin' in the head"),
        (",bin.,\nx,EI [Nm2],m\n" + KILO, "'bin' in the head"),
        ("Kerroin,1000,1\nx,EI,m\n" + KILO, "'Kerroin, 1000, 1' may give a unit or a scale"),
        ("x,EI,m\n" + MEGA.replace(",9,", ",9.0E+06,"), "has '6' after '9.0E+06'"),
        (HEAD + MEGA.replace(",9,", ",9 MNm2,"), "has '6' after '9 MNm2'"),
        ("x [mm],EI,m [kg/m]\n0,9e12,120\n6000,2e12,60", "column 'EI' has no unit"),
        ("x,EI [kNm2],mass\n" + KILO, "though column 'EI [kNm2]' is in kNm2"),
        ("Length,EI,Mass\n" + CANS, "read as mass per length"),
        ("Distances are from the top\n" + HEAD + FROM_TIP, "may run from the tip"),
    ],
)
def test_what_is_in_doubt_is_quoted(read, table, says):
    assert says in warnings(read(table, "columns: {EI: 2}"))


TURNED = [
    HEAD.replace("x", "Distance from tip") + FROM_TIP,
    HEAD.replace("[m]", "[m] (from free end)") + FROM_TIP,
    "x measured from the tip\n" + HEAD + FROM_TIP,
    f"At,{HEAD}Tip,0,2000,60\n,2,4000,80\n,4,6000,100\nRoot,6,9000,120\n",
]


@pytest.mark.parametrize("table", TURNED)
def test_positions_may_be_measured_from_the_tip(read, table):
    case = read(table)
    assert_stations(case)
    assert "measured from the tip" in warnings(case)
    assert read(table, "first_row: root").beam.mass(MIDDLES) == approx([70, 90, 110])


def test_a_case_that_was_turned_to_suit_its_table_is_left_so(case_for, load):
    case = load(case_for(TURNED[2]) + "ends: {root: free, tip: clamped}")
    assert case.beam.mass(MIDDLES) == approx([70, 90, 110])
    assert "first_row" in warnings(case)


@pytest.mark.parametrize(
    "table, check",
    [
        (HEAD.replace("x", "x from top") + FROM_TIP, assert_stations),
        (HEAD.replace("x", "Depth below top") + FROM_TIP, assert_stations),
        ("From the top down\nLength,EI,m\n2,4e6,80\n2,6e6,100\n2,9e6,120", assert_segments),
        ("Depth from,Depth to,EI,m\n0,2,4e6,80\n2,4,6e6,100\n4,6,9e6,120", assert_segments),
    ],
)
def test_a_top_may_be_either_end_until_first_row_says(case_for, refusal, read, table, check):
    assert "`first_row: tip`" in refusal(case_for(table))
    check(read(table, "first_row: tip"))


def test_first_row_names_an_end_whichever_way_the_positions_run(read):
    assert_stations(read(HEAD + FALLING, "first_row: tip"))
    assert_stations(read(HEAD + re.sub(r"\n(?=\d)", "\n-", KILO), "first_row: root"))


@pytest.mark.parametrize(
    "table",
    [
        "Length,EI bottom,EI top,m\n3,4e6,1e6,1\n3,9e6,4e6,1",
        "Depth from,Depth to,EI bottom,EI top,m\n0,3,4e6,1e6,1\n3,6,9e6,4e6,1",
        "Depth from,Depth to,EI from,EI to,m\n0,3,1e6,4e6,1\n3,6,4e6,9e6,1",
        "Depth bottom,Depth top,EI bottom,EI top,m\n3,0,4e6,1e6,1\n6,3,9e6,4e6,1",
    ],
)
def test_a_taper_keeps_its_sense_when_the_rows_run_from_the_tip(read, table):
    stiffness = read(table, "first_row: tip").beam.bending_stiffness
    assert stiffness(np.array([0, 0.25, 0.75, 1])) == approx([9e6, 6.5e6, 2.5e6, 1e6])


def test_a_power_of_ten_in_the_first_cell_alone_is_refused(case_for, refusal, read):
    assert "after '9×10^6'" in refusal(case_for("x,EI,m\n" + MEGA.replace(",9,", ",9×10^6,")))
    case = read(HEAD + KILO.replace("9000", "9×10^3"))
    assert_stations(case)
    assert not warnings(case)


@pytest.mark.parametrize(
    "table",
    [f"Length,EI [kNm2],Mass\n{CANS}Total,,600", f"Length,EI [kNm2],Segment mass\n{CANS}"],
)
def test_a_heading_or_a_total_shows_that_a_mass_is_a_whole_segments(read, table):
    case = read(table, "columns: {mass: 3}")
    assert_segments(case)
    assert "each segment's whole mass" in warnings(case)


def test_the_advice_on_an_unknown_unit_can_be_followed(case_for, refusal, load):
    case = case_for("x,EI [千牛·米²],m\n" + KILO)
    advice = re.search(r"as in `(.*)`", message := refusal(case))[1]
    assert "千牛·米²" in message
    assert_stations(load(case.replace(", }", f", {advice.replace('UNIT', 'kNm2')}}}")))


@pytest.mark.parametrize(
    "value, says",
    [
        ("9+6", "write 9e+6"),
        ("[9e6 - 6e6]", "put a comma"),
        ("[9000, 6000 kNm2]", "9000 in beam.EI has no unit"),
        ("{x: [0, 2000 mm, 6], value: [3, 2, 1]}", "6 in beam.EI.x has no unit"),
    ],
)
def test_a_slip_in_a_typed_property_draws_a_warning(load, value, says):
    assert says in warnings(load(f"units: si\nlength: 6\nbeam: {{mass: 1, EI: {value}}}"))


@pytest.mark.parametrize("value", ["(9+6)", "[(9e6 - 6e6)]", "[9e6, 6e6 N m2]"])
def test_what_is_plainly_meant_draws_none(load, value):
    assert not warnings(load(f"units: si\nlength: 6\nbeam: {{mass: 1, EI: {value}}}"))


BARE = "x,EI,m\n" + KILO
IN_ANY_LANGUAGE = [
    "单位：kN·m²",
    "刚度单位为kNm2的叶片",
    "单位：千牛·平方米",
    "剛性はｋＮ・㎡で表す",
    "강성은kN·m2이다",
    "Жёсткость в кН·м²",
    "الصلابة بالكيلو نيوتن",
    "Δυσκαμψία σε χιλιάδες",
    "Steifigkeit in Kilonewtonquadratmeter",
    "Rigidez en miles",
    "Jäykkyys tuhansina",
    "刚度×10³",
    "1 = 1 kN m2",
    "Steifigkeit mal 1000",
    "Rigidez tm2",
    "单位：千牛平方米".encode("gbk").decode("cp1252"),
    "Stiffness at the root is 9000kNm2",
    "The blade was weighed " + "and weighed again " * 20 + "in lb/ft",
]


@pytest.mark.parametrize("note", IN_ANY_LANGUAGE)
def test_a_unit_among_unknown_words_is_quoted_wherever_it_stands(read, note):
    beside = "x,EI,m,c\n" + KILO.replace("\n", ",1\n")
    for table in (f"{note}\n{BARE}", f"{BARE}# {note}", BARE.replace(",80", f",80,{note}")):
        assert note in warnings(read(table))
    assert note in warnings(read(f",,,{note}\n{beside}"))


@pytest.mark.parametrize(
    "note", ["刚度以万计", "Жёсткость в тыс.", "EI/1000 gerundet", "单位：kN·m²"]
)
def test_it_is_quoted_though_every_column_has_a_unit(read, note):
    assert note in warnings(read(f"{note} (2)\n{HEAD}{KILO}"))


@pytest.mark.parametrize("title", ["叶片参数表", "Лопасть 61.5 м", "Größe der Flügel", "6 m mât"])
def test_a_title_in_any_language_is_no_cause_for_a_warning(read, title):
    assert not warnings(read(f"{title}\n{HEAD}{KILO}"))


def test_the_last_of_many_notes_on_units_is_quoted_too(read):
    notes = [f"# Pump {n} was weighed in kg by its maker" for n in range(8)]
    assert notes[-1] in warnings(read(BARE + "\n".join(notes)))


@pytest.mark.parametrize("datum", ["±0.0", "± 0.000", "+/-0.00", "+-0", "±0.00 m"])
def test_the_datum_of_elevations_has_both_signs(read, datum):
    rows = f"-2.0,9000,120\n{datum},6000,100\n+2.0,4000,80\n+4.0,2000,60\n"
    table = HEAD.replace("x", "Elevation") + rows
    assert_stations(read(table))
    assert_stations(read(table.replace(",", ";").replace(".", ",")))
    assert_stations(read(table.replace(",", "   ")))


def test_an_elevation_may_stand_apart_from_its_sign(read):
    assert_stations(read("z;EI;m\n- 2,0;9e6;120\n0;6e6;100\n+ 2,0;4e6;80\n+ 4,0;2e6;60"))


def test_a_tolerance_is_no_number(case_for, refusal):
    assert "'±2', which is not a number" in refusal(case_for(BARE.replace("\n2,", "\n±2,")))
