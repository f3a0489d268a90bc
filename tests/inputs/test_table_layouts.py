"""One beam, in the many ways that engineers table it."""

import numpy as np
import pytest
from pytest import approx

PLACES = np.array([0, 0.25, 0.5, 1])
SHORT = "beam: {file: t.csv}"
PLAIN = "0,9e6,90\n5,4e6,60\n10,1e6,30\n"
KILO = "0,9e3,90\n5,4e3,60\n10,1e3,30\n"
MEGA = "0,9,90\n5,4,60\n10,1,30\n"
STEPS = "0,4,9e6,90\n4,7,4e6,60\n7,10,1e6,30\n"


def long(stiffness, mass="mass", x="x"):
    place = f"file: t.csv, x: '{x}'"
    return f"beam: {{EI: {{{place}, value: '{stiffness}'}}, mass: {{{place}, value: '{mass}'}}}}"


def spaced(text, gap="      "):
    return text.replace(",", gap)


@pytest.fixture
def read(write, load):
    def read(table, beam=SHORT, units="units: si"):
        write(table, "t.csv")
        return load(f"{units}\nlength: 10\n{beam}")

    return read


def assert_tapered(case):
    assert case.beam.bending_stiffness(PLACES) == approx([9e6, 6.5e6, 4e6, 1e6])
    assert case.beam.mass(PLACES) == approx([90, 75, 60, 30])


def assert_stepped(case):
    places = np.array([0, 0.39, 0.41, 0.69, 0.71, 1])
    assert case.beam.bending_stiffness(places) == approx([9e6, 9e6, 4e6, 4e6, 1e6, 1e6])
    assert case.beam.mass(places) == approx([90, 90, 60, 60, 30, 30])


def doubts(case):
    """The warnings, but for that about a bare `mass` beside a stiffness in kN m2."""
    return [text for text in case.source.warnings if "read in the case's units" not in text]


def cases(*entries):
    """Each is a table, or a table and the beam that reads it."""
    pairs = [entry if isinstance(entry, tuple) else (entry, SHORT) for entry in entries]
    return [pytest.param(*pair, id=pair[0][:50]) for pair in pairs]


KILO_HEADINGS = [
    *("EI-kNm2", "EI <kNm2>", "EIkNm2", "EI | kN m2", "EI_E3"),
    *("EI kNm2", "EI / kNm2", "EI/kNm2", "EI_kNm2", "EI_kN_m2", "EI in kN m2", "EI: kN·m²"),
    *("EI {kN m^2}", "EI (KN-M2)", "EI / (kN m2)", "EI [kN.m2]", "ei_knm2", "EI [in kNm2]"),
    *("EI (flap) [kN m2]", '"EI (flap, kN m2)"', '"EI, kN m2"', '"EI\n[kN m2]"', "EI* [kNm2]"),
    *("EI x10^3", "EI x 1000", "EI/1000", "EI (x1000)", "EI*1e3", "EI×10³ [N m²]", "EI [1e3 Nm2]"),
    *("EI [10^3 N m2]", "EI [N m2 x 10^3]", "EI (thousands)", "EI/10^3 (N m2)", "EI [x10^9 N mm2]"),
    *("EI (x10^3) (N m2)", "EI 10^3 Nm2", "EI [E+03 N m2]", "EI(x) [kNm2]", "EI [10^-3 MN m2]"),
    *(
        "Bending stiffness [kN m2]",
        "Flap EI kNm2",
        "FlpStff (kNm^2)",
        "Flexural rigidity, kNm2"[:17] + " kNm2",
    ),
]


@pytest.mark.parametrize("heading", KILO_HEADINGS)
@pytest.mark.parametrize("beam", [SHORT, long("2", "3", "1")], ids=["named", "numbered"])
def test_a_heading_gives_its_unit(read, heading, beam):
    case = read(f"x,{heading},mass\n{KILO}", beam)
    assert_tapered(case)
    assert not doubts(case)


@pytest.mark.parametrize(
    ("table", "beam"),
    cases(
        "x,EI,mass\n,kN m2\n" + KILO,
        "x,EI,mass\nkN m2,kg/m\n" + KILO,
        "x,EI,mass\nUnits,kN m2,kg/m\n" + KILO,
        "x,EI,mass\n(1),(2),(3)\n[m],[kN m2],[kg/m]\n" + KILO,
        ",kN m2\nx,EI,mass\n" + KILO,
        "m,kN m2,kg/m\nDistance,Stiffness,Mass per length\nx,EI,mass\n" + KILO,
        "Distance [m],Bending stiffness (kN m2),Mass\nx,EI,mass\n" + KILO,
        "x,EI,mass\nFrom the root,Stiffness in kN m2,Per length\n" + KILO,
        "x,EI,mass\n1,2,3\n" + PLAIN,
        "x,EI,mass\n1e3 mm,1e6 N m2,1e3 g/m\n" + MEGA,
        'x,"EI, J m",mass\n' + PLAIN,
        "x,EI,mass\n,1e6,\n" + MEGA,
        "x,EI,mass\nscale,1e6,1\n" + MEGA,
        "x,EI,mass\nm,1e6 N m2,kg/m\n" + MEGA,
        "x,EI,mass\n,10^3,\nm,kN m2,kg/m\n" + MEGA,
        "x,EI,mass\n,millions,\n" + MEGA,
        ",×10⁶,\nx,EI,mass\n" + MEGA,
        "x,EI,mass\n0,9 MN m2,90 kg/m\n5 m,4000 kN m2,60 kg/m\n10000 mm,1×10^6 N m2,0.03 t/m\n",
        "x,EI,mass\n0,9×10^6,90\n5,4 x 10^6,60\n10,1e6,30\n",
        "x;EI;mass\n0%;9e6;90\n50,0 %;4e6;60\n100%;1e6;30\n",
        "% span,EI,mass\n0,9e6,90\n50,4e6,60\n100,1e6,30\n",
        "% span,EI,mass\n" + PLAIN,
        "span %,EI,mass\n0,9e6,90\n50,4e6,60\n100,1e6,30\n",
        "x_mm,EI_Nmm2,mass_kg_m\n0,9e12,90\n5000,4e12,60\n10000,1e12,30\n",
        "x_m,EI_Nm2,m_t_per_m\n0,9e6,.09\n5,4e6,.06\n10,1e6,.03\n",
        "x,EI,Mass per mm [g]\n" + PLAIN,
        "x,EI,mass\n" + KILO + "Note: EI is in kN m2.\n",
        "x,EI,mass\n" + KILO + "EI in kN m2, mass in kg/m\n",
        "x,EI,mass\n" + KILO + "* Stiffness in kNm2\n",
        "x,EI,mass\n" + KILO + "m,kN m2,kg/m\n",
        "# EI [kN m2]\nx,EI,mass\n" + KILO,
        "Units: m, kN m2, kg/m\nx;EI;mass\n" + KILO.replace(",", ";"),
        "All dimensions in mm\nx,EI,mass\n0,9e6,90\n5000,4e6,60\n10000,1e6,30\n",
        "x,EI,mass\n" + MEGA + "EI values x 10^6\n",
        "x,EI,mass\n0,9e3,90 # EI in kN m2\n5,4e3,60\n10,1e3,30\n",
        "x,EI,mass\nm,kN m2,kg/m\n0,9e3,90\nx,EI,mass\nm,kN m2,kg/m\n5,4e3,60\n10,1e3,30\n",
        "x m   EI kN m2   mass kg/m\n" + spaced(KILO),
        "x m EI kNm2 mass kg/m\n" + spaced(KILO, " "),
        "x EI [kN m2]  mass\n" + spaced(KILO),
        "x      EI       mass\n       kN m2\n" + spaced(KILO),
        "x      EI       mass\n       kN m2    kg/m\n" + spaced(KILO),
        "# x EI mass\n# (m) (kN m2) (kg/m)\n" + spaced(KILO, " "),
        "x EI mass\n# units: m, kN m2, kg/m\n" + spaced(KILO, " "),
        "x EI mass\n0 9e6 90 ! root\n5 4e6 60\n10 1e6 30 # tip\n",
        "| x | EI [kN m2] | mass |\n|---|---|---|\n|0|9e3|90|\n|5|4e3|60|\n|10|1e3|30|\n",
        "Blade 7, 61.5 m\nx,EI,mass\nInboard\n0,9e6,90\nOutboard\n5,4e6,60\n10,1e6,30\nTotal,,600",
        "x [m],0,5,10\nEI [kN m2],9e3,4e3,1e3\nmass,90,60,30\n",
        "Blade\nProperty,Unit,A,B,C\nx,m,0,5,10\nEI,MN m2,9,4,1\nmass,kg/m,90,60,30\n",
        "x  0  5  10\nEI kNm2  9e3  4e3  1e3\nmass  90  60  30\n",
        ("r,0,5,10\nK [kN m2],9e3,4e3,1e3\nmu,90,60,30\n", long("K", "mu", "r")),
        "Distance from root (m),EIyy,Mass/Length\n" + PLAIN,
        "z/H,TwFAStif,TMassDen\n0,9e6,90\n.5,4e6,60\n1,1e6,30\n",
        "Sta,E·I,ρA\n" + PLAIN,
        "x,EI,w [N/m]\n0,9e6,882.5985\n5,4e6,588.399\n10,1e6,294.1995\n",
        "x,Young's modulus [GPa],Ixx [cm4],m\n0,200,4500,90\n5,200,2000,60\n10,200,500,30\n",
        "x,e,i,mass\n0,2e11,4.5e-5,90\n5,2e11,2e-5,60\n10,2e11,5e-6,30\n",
        "x,EI,mass\n0,9e6,90\n5,4e6,60\n10,1e6,30\n".replace("x,", "Length,"),
        ("x,kNm2 EI,mass\n" + KILO, long("2")),
        "x,EI,mass\n" + KILO + "(EI in kNm2)\n",
        ("#   x   EI   mass\n1   0   9e6   90\n2   5   4e6   60\n3   10   1e6   30\n", long("EI")),
        ("x,E_s,mass\n" + PLAIN, long("E_s")),
        ("x,EI,mass\n" + PLAIN, long("EI").replace(" x: 'x',", "")),
        ("Abstand [m],Steifigkeit kNm2,Masse\n" + KILO, long("Steifigkeit", "Masse", "Abstand")),
        ("a b c\n(m) (kNm2) (kg/m)\n" + spaced(KILO, " "), long("2", "3", "1")),
        ("m,kN m2,kg/m\n" + KILO, long("2", "3", "1")),
        ("# made by hand\n" + spaced(PLAIN, " "), long("2", "3", "1")),
        ("x,EI x10^6,mass\n" + MEGA, long("EI").replace("'EI'", "'EI', unit: MN m2")),
        ("x,EI x10^6,mass\n" + MEGA, long("EI").replace("'EI'", "'EI', unit: N m2")),
        (
            "r,EI,m\n2,9e6,90\n7,4e6,60\n12,1e6,30\n",
            SHORT + "\nrotation: {speed: 1, hub_radius: 2}",
        ),
        (
            "r/R,EI,m\n.2,9e6,90\n.6,4e6,60\n1,1e6,30\n",
            SHORT + "\nrotation: {speed: 1, hub_radius: 2.5}",
        ),
    ),
)
def test_a_table_is_read_with_no_warning(read, table, beam):
    case = read(table, beam)
    assert_tapered(case)
    assert not doubts(case)


def with_column(heading, *values, table="x,EI,mass\n" + PLAIN):
    rows = zip((heading, *values), table.splitlines(), strict=True)
    return "".join(f"{value},{row}\n" for value, row in rows)


@pytest.mark.parametrize(
    ("table", "beam", "says"),
    [
        (with_column("I", 1, 2, 3), SHORT, "not used: I."),
        (with_column("ID", "Total", "Sum", "Tip"), SHORT, "not used: ID."),
        (with_column("y1,y2", "0,4", "4,7", "7,10"), SHORT, "not used: y1, y2."),
        (with_column("j", 1, 2, 3), SHORT, "not used: j."),
        (with_column("e", 0.1, 0.1, 0.1), SHORT, "not used: e."),
        (with_column("g [m/s2]", 9.8, 9.8, 9.8), SHORT, "not used: g"),
        (with_column("E", 2e11, 2e11, 2e11), SHORT, "not used: E."),
        (with_column("EI_edge", 1, 1, 1), SHORT, "not used: EI_edge."),
        (with_column("Station", 1, 2, 3), SHORT, "not used: Station."),
        (with_column("Can", "#1", "#2", "#3"), SHORT, "not used: Can."),
        (with_column("Mass [kg]", 0, 5, 0, table="x,EI,m [kg/m]\n" + PLAIN), SHORT, "Mass [kg]"),
        (with_column("Radius", 0.3, 0.2, 0.1, table="Station,EI,m\n" + PLAIN), SHORT, "Radius"),
        (with_column("Remark", "EI x 1", "", "in kN"), long("EI"), "t.csv:4: 'in kN' may give"),
        (
            "ID   x   EI   mass\nCan 1   0   9e6   90\nCan 2   5   4e6   60\nTop   10   1e6   30",
            SHORT,
            "ID",
        ),
        (
            "x EI mass note\n0 9e6 90 root flange\n5 4e6 60\n10 1e6 30 tip\n",
            SHORT,
            "not used: note",
        ),
        ("x,EI,mass\n0,9e6,90\n#2,1,1\n5,4e6,60\n10,1e6,30\n", SHORT, "t.csv:3: '#2, 1, 1' was"),
        ("x,EI,mass\n,kilo,\n" + PLAIN, SHORT, "'kilo' may give a scale"),
        (with_column("EI scale", 9, 9, 9), long("EI"), "'EI scale' may give"),
        ("x,EI,mass\n" + PLAIN + ",,600\n", SHORT, "t.csv:5: '600' has no position"),
        ("x,EI,mass\n" + PLAIN + "Mean,4.5e6,60\n", SHORT, "has no position"),
        ("x,EI,mass\n" + PLAIN + "EI was in kN m2 at first\n", SHORT, "'EI was in kN m2 at first'"),
        ("x,EI [N m2],mass\n" + PLAIN + "Note: EI in kN m2\n", SHORT, "t.csv:5: 'Note: EI in"),
        ("Loads in kips\nx,EI,mass\n" + PLAIN, SHORT, "t.csv:1: 'Loads in kips' may give"),
        ("Dimensions in mm\nx,EI,mass\n0,9e6,90\n.5,4e6,60\n1,1e6,30", SHORT, "'Dimensions in mm'"),
        ("Level,EI,mass\n-30,9e6,90\n-25,4e6,60\n-20,1e6,30", SHORT, "starts at -30"),
        (
            "x,EI [kN m2],mass\n" + PLAIN,
            long("EI").replace("'EI'", "'EI', unit: N m2"),
            "case says",
        ),
        (
            "x,GJ,EI,mass\nm,kN m2,,kg/m\n0,1,9e3,90\n5,1,4e3,60\n10,1,1e3,30",
            long("EI"),
            "as if the cells were merged",
        ),
        (
            ",Stiffness [kN m2],,\nx,edge,flap,mass\n0,1,9e3,90\n5,1,4e3,60\n10,1,1e3,30",
            long("flap"),
            "as if the cells were merged",
        ),
        (
            with_column("EIxx", 1, 1, 1, table="x,EIyy,m\n" + PLAIN),
            "beam: {file: t.csv, columns: {EI: EIyy}}",
            "not used: EIxx",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_not_used_is_mentioned(read, table, beam, says):
    case = read(table, beam)
    assert_tapered(case)
    assert says in "\n".join(case.source.warnings)


@pytest.mark.parametrize(
    ("table", "beam"),
    cases(
        "Start [m],End [m],EI,mass\n" + STEPS,
        "x_from,x_to,EI,mass\n" + STEPS,
        "x1,x2,EI,mass\n" + STEPS,
        "z_bot,z_top,EI,mass\n" + STEPS,
        "From,To,EI,mass\n7,10,1e6,30\n4,7,4e6,60\n0,4,9e6,90\n",
        "Top,Bottom,EI,mass\n10,7,1e6,30\n7,4,4e6,60\n4,0,9e6,90\n",
        "from,to,EI,mass\n0,.4,9e6,90\n.4,.7,4e6,60\n.7,1,1e6,30\n",
        "from,to,EI,mass\n0%,40%,9e6,90\n40%,70%,4e6,60\n70%,100%,1e6,30\n",
        "from,to,EI,mass\n" + STEPS + "10\n",
        "from,to,EI,Mass [kg]\n0,4,9e6,360\n4,7,4e6,180\n7,10,1e6,90\nTotal,,,630\n",
        ("from,to,EI,mass_t\n0,4,9e6,.36\n4,7,4e6,.18\n7,10,1e6,.09", long("EI", "mass_t", "to")),
        ("Length,EI,m\n3,1e6,30\n3,4e6,60\n4,9e6,90\n", "beam: {file: t.csv, first_row: tip}"),
        "from,0,4,7\nto,4,7,10\nEI,9e6,4e6,1e6\nmass,90,60,30\n",
        "L [mm],EI,m\n4000,9e6,90\n3000,4e6,60\n3000,1e6,30\n",
        "Length,EI,mass\n4,9e6,90\n3,4e6,60\n3,1e6,30\n10,14e6,180\n",
        "Station,Segment length,EI,mass\n1,4,9e6,90\n2,3,4e6,60\n3,3,1e6,30\n",
        "Can,Height,EI,mass\n1,4,9e6,90\n2,3,4e6,60\n3,3,1e6,30\n",
        "x,Length,EI,mass\n0,4,9e6,90\n4,3,4e6,60\n7,3,1e6,30\n",
        "x,dx,EI,mass\n2,4,9e6,90\n5.5,3,4e6,60\n8.5,3,1e6,30\n",
        "x,dx,EI,mass\n4,4,9e6,90\n7,3,4e6,60\n10,3,1e6,30\n",
        "z top,EI,mass\n4,9e6,90\n7,4e6,60\n10,1e6,30\n",
        "x start,EI,mass\n0,9e6,90\n4,4e6,60\n7,1e6,30\n",
        (
            "x,EI,mass\n0,9e6,90\n4,4e6,60\n7,1e6,30\n10,1,1\n",
            "beam: {file: t.csv, rows: segments}",
        ),
        ("von,bis,EI,mass\n" + STEPS, "beam: {file: t.csv, x: von, x_end: bis}"),
        ("from,to,EI,mass\n" + STEPS, long("EI", x="from")),
        ("Length,EI,mass\n4,9e6,90\n3,4e6,60\n3,1e6,30\n", long("EI", x="Length")),
    ),
)
def test_segments_are_constant_along_their_lengths(read, table, beam):
    assert_stepped(read(table, beam))


@pytest.mark.parametrize(
    "table",
    [
        "z bottom,z top,EI bottom,EI top,m bottom,m top\n0,5,9e6,4e6,90,60\n5,10,4e6,1e6,60,30\n",
        "from,to,EI start,EI end,mass start,mass end\n10,5,1e6,4e6,30,60\n5,0,4e6,9e6,60,90\n",
        "Length,EI_start,EI_end,m_start,m_end\n5,9e6,4e6,90,60\n5,4e6,1e6,60,30\n",
    ],
)
def test_a_segment_tapers_between_its_two_columns(read, table):
    assert_tapered(read(table))


def test_a_consistent_system_of_its_own_needs_no_name(write, read, refusal):
    beam = long("EI kNm2", "mass t/m")
    assert_tapered(read("x,EI kNm2,mass t/m\n" + PLAIN, beam, units=""))
    write("x,EI kNm2,mass kg/m\n" + PLAIN, "t.csv")
    assert "Add `units:`" in refusal("length: 10\n" + SHORT)


def test_a_radius_gives_the_hub(read):
    case = read("r,EI,m\n2,9e6,90\n7,4e6,60\n12,1e6,30\n", SHORT + "\nrotation: {speed: 1}")
    assert case.rotation.hub_radius == 2
    assert "hub_radius is 2" in case.source.warnings[0]


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("x,EI_flap,EI_edge,m\n0,1,2,3\n10,1,2,3\n", "`columns: {EI: EI_flap}`"),
        ("x,EI (flap),EI (edge),m\n0,1,2,3\n10,1,2,3\n", "`columns: {EI: EI flap}`"),
        ("x,EI,M\nm,N m2,N m\n" + PLAIN, "has no mass"),
        ("x,EI [kN m2],mass\nm,MN m2,kg/m\n" + MEGA, "both kN m2 and MN m2"),
        ("x,EI kNm,mass\n" + KILO, "wrong dimension"),
        ("x,EI [zorks],mass\n" + KILO, "not a unit"),
        ("x,EI,mass\nm,zorks,kg/m\n" + KILO, "not a unit"),
        ("x,EI x106 [N m2],mass\n" + MEGA, "no column|has no stiffness|not clear"),
        ("x,EI [10E6 N m2],mass\n" + MEGA, "not clear|not a unit"),
        ("x,EI x 10^-6 [N m2],mass\n" + MEGA, "more likely, in '1e+06 N m2'"),
        ("x,EI,mass\n0,9 MN m2,90\n5,4,60\n10,1,30\n", "4 has no unit"),
        ("x,EI,mass\n0,9e6,90\nBelow in kN m2\n5,4e3,60\n10,1e3,30\n", "t.csv:3:"),
        ("x,EI,mass [kg]\n" + PLAIN, "wrong dimension"),
        ("from,to,EI,mass\n" + STEPS.replace("4,7", "5,7"), "t.csv:3: column 'from': a segment"),
        ("Length,EI,mass\n4,9e6,90\n3,4e6,60\n", "add up to 7"),
        ("x,EI,mass\n0,9e6,90\n4,4e6,60\n7,1e6,30\n", "rows: segments"),
        ("Station,EI,mass\n" + "".join(f"{n},1,1\n" for n in range(1, 12)), "counts the stations"),
        ("Station,Weg,EI,m\n" + "".join(f"{n},{n * n / 10},1,1\n" for n in range(11)), "with `x`"),
        ("Station,Distance,EI,m\n" + "".join(f"{n},{n * n},1,1\n" for n in range(11)), "cover"),
        ("x,0,5,10\nEI,9e6,,1e6\nmass,90,60,30\n", "t.csv:2: column 'EI' is empty"),
        ("No,Length,EI,m\n3,3,1e6,30\n2,3,4e6,60\n1,4,9e6,90\n", "`first_row: tip`"),
        ("Can,Height,EI,m\nTop,6,1e6,30\nBottom,4,9e6,90\n", "`first_row: tip`"),
        ("", "t.csv is empty"),
        ("a,EI,mass\n" + PLAIN, "Name it with `x`"),
    ],
    ids=lambda value: value[:30],
)
def test_a_table_with_two_readings_or_none_is_refused(write, refusal, table, says):
    write(table, "t.csv")
    message = refusal(f"units: si\nlength: 10\n{SHORT}")
    assert any(part in message for part in says.split("|")), message


def test_the_report_echoes_how_each_property_was_read(write, run, read):
    case = read("Blade 7\nx [mm],EI kNm2,mass,chord\n0,9e3,90,1\n1e4,1e3,30,1\n", long("EI"))
    text = " ".join(run("solve", "case.yaml", "--format", "text").stdout.split())
    assert "positions from column 'x [mm]', in mm" in text
    assert "EI is column 'EI kNm2' of t.csv, in kNm2, × 1000." in text
    assert "mass is column 'mass' of t.csv, with no unit, × 1." in text
    assert "not used: chord" in text
    assert "t.csv:1: 'Blade 7' was not used" in text
    stiffness = case.source.tables_read()["columns"][0]
    assert [stiffness[name] for name in ("key", "unit", "factor")] == ["beam.EI", "kNm2", 1000]
