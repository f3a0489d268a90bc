"""Every input, column and axis carries its unit, and the right one."""

import copy
import functools
import re
from dataclasses import fields
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pint
import pytest
from pytest import approx

import beamtab
from beamtab.inputs.case.case_file import CASE
from beamtab.inputs.case.matrix_keys import SECTION_MATRICES
from beamtab.model import units
from beamtab.reports.amounts import amount, unit_of_key
from beamtab.response.static import static
from beamtab.worksheet.table import columns_of

TAPERED = {"EI": [7, 4], "mass": [3, 2]}
SHAFT = {"GJ": [4, 2], "polar_inertia": [0.3, 0.2]}
SPRINGS = [{"x": 1.2, "spring": 40, "rotational_spring": 6}, {"x": 0.8, "mass": 1, "mount": 8}]
HEAD = {"x": 2, "mass": 1, "overhang": 0.2, "rotary_inertia": 0.1}
BASE = {"x": 0, "spring": 90, "rotational_spring": 40, "coupling_spring": -30}
JOINTS = [{"x": 0.8, "joint_spring": 9}, {"x": 1.2, "hinge": True}]
DISC = {"x": 1.2, "polar_inertia": 1, "torsional_spring": 2}
LOADS = [{"distributed": [1, 2]}, {"x": 1.2, "force": 3, "moment": 2}]
BY_HAND = {
    "bare": {"beam": {"E": 7, "I": [2, 1], "mass": 3}},
    "loaded": {"attachments": [*SPRINGS, HEAD]},
    "free": {"ends": {"root": "free"}, "attachments": [HEAD]},
    "based": {"ends": {"root": "free"}, "attachments": [BASE]},
    "jointed": {"ends": {"tip": "clamped"}, "attachments": JOINTS},
    "shaft": {"motion": "torsion", "beam": SHAFT, "attachments": [DISC]},
}
PLAIN_ATTACHMENTS = [{"x": 1.2, "spring": 40}, {"x": 0.8, "mass": 1, "mount": 8}]
CASES = {
    **{
        f"{name} {method} {stations}": keys | {"method": method} | stations
        for name, keys in BY_HAND.items()
        for method, stations in (
            ("summation", {}),
            ("equivalent-load", {}),
            ("equivalent-load", {"stations": "fitted"}),
            ("converged", {}),
        )
    },
    "spinning": {
        "beam": TAPERED | {"kGA": [90, 20], "rotary_inertia": 0.05, "foundation": [30, 10]},
        "rotation": {"speed": 2},
        "attachments": [HEAD, {"x": 1.2, "spring": 1e5, "rotational_spring": 1e5}],
    },
    "hanging": {"self_weight": "hanging", "axial_force": 2, "beam": TAPERED | {"added_mass": 1}},
    **{
        f"wing {method}": {
            "motion": "coupled",
            "beam": TAPERED | SHAFT | {"cg_offset": 0.1},
            "method": method,
        }
        for method in ("converged", "station-functions")
    },
    **{m: {"method": m, "attachments": PLAIN_ATTACHMENTS} for m in ("differences", "lumped")},
}
#: The powers of mass, length and time in each input, as the textbooks have them.
POWERS = {
    **dict.fromkeys(("length", "x", "overhang", "cg_offset"), (0, 1, 0)),
    **dict.fromkeys(("EI", "GJ"), (1, 3, -2)),
    **dict.fromkeys(("E", "foundation"), (1, -1, -2)),
    **dict.fromkeys(("kGA", "axial_force", "force", "coupling_spring"), (1, 1, -2)),
    **dict.fromkeys(("spring", "mount", "distributed"), (1, 0, -2)),
    **dict.fromkeys(("rotational_spring", "torsional_spring", "joint_spring"), (1, 2, -2)),
    **dict.fromkeys(("rotary_inertia", "polar_inertia"), (1, 2, 0)),
    **dict.fromkeys(("mass", "added_mass"), (1, 0, 0)),
    **{"I": (0, 4, 0), "moment": (1, 2, -2), "speed": (0, 0, -1), "g": (0, 1, -2)},
}
#: A second beam has every mass, length and time so many times the first's.
SCALES = np.array([3.0, 7.0, 5.0])


@functools.cache
def registry():
    return pint.UnitRegistry()


@functools.cache
def quantity(name):
    return registry().Quantity(1.0, name).to_base_units()


def powers(name):
    found = quantity(name).dimensionality
    return [found.get(kind, 0) for kind in ("[mass]", "[length]", "[time]")]


def scaled(keys, per_length=False):
    if isinstance(keys, list):
        return [scaled(item) for item in keys]
    keys = copy.copy(keys)
    for name, value in keys.items():
        if name in POWERS:
            factor = np.prod(SCALES ** POWERS[name])
            if per_length and ("mass" in name or "inertia" in name):
                factor /= SCALES[1]
            keys[name] = (np.array(value) * factor).tolist()
        elif isinstance(value, dict | list):
            keys[name] = scaled(value, name == "beam")
    return keys


def assert_columns_scale_as_their_units_say(first, second, amplitudes):
    checked = 0
    others = {column.key: column for column in columns_of(second)}
    for column in columns_of(first):
        assert column.unit is not None, column.key
        noise = re.search("miss|drift|residual|check|change|root_|trial|a\\d|swept", column.key)
        # A unit load or kink is of whatever size suits the factors.
        arbitrary = column.key.startswith(("R", "kink"))
        if column.unit == units.MIXED or noise or arbitrary or column.key not in others:
            continue
        before, after = (
            np.abs(c.values * c.factor.value).max() for c in (column, others[column.key])
        )
        if before > 1e-7:
            expected = np.prod(SCALES ** powers(column.unit_name("si")))
            # A mode's amplitude is 1 in either, and a column may go as it or as its square.
            ratios = [approx(expected / SCALES[1] ** power, rel=0.03) for power in amplitudes]
            assert after / before in ratios, (column.key, column.unit_name("si"))
            checked += 1
    assert checked > 5


@pytest.mark.parametrize("name", CASES)
def test_a_modes_columns_scale_as_their_units_say(load, name):
    keys = {"units": "si", "g": 1, "length": 2, "beam": TAPERED, "modes": 2} | CASES[name]
    first, second = (beamtab.solve(load(each)).tables for each in (keys, scaled(keys)))
    assert_columns_scale_as_their_units_say(
        first, second, [0] if "shaft" in name else [-1, 0, 1, 2]
    )


@pytest.mark.parametrize("method", ["summation", "equivalent-load"])
def test_static_columns_scale_as_their_units_say(load, method):
    keys = {"units": "si", "length": 2, "beam": TAPERED, "loads": LOADS, "method": method}
    keys["ends"] = {"root": "pinned", "tip": "pinned"}
    first, second = (static(load(each)).tables for each in (keys, scaled(keys)))
    assert_columns_scale_as_their_units_say(first, second, [0])


@pytest.mark.parametrize("system", units.SYSTEMS)
def test_each_units_name_has_the_size_that_its_system_gives_it(system):
    own = units.SYSTEMS[system]
    for unit in (unit for unit in vars(units).values() if isinstance(unit, units.Unit)):
        name = re.sub(r"\bin\b", "inch", unit.name(system))
        assert powers(name) == list(unit[:3]), name
        size = own.kilograms**unit.mass * own.metres**unit.length
        assert quantity(name).magnitude == approx(size, rel=1e-6), name


def test_every_property_and_attachment_size_has_a_unit():
    for kind, table, unsized in (
        (beamtab.Beam, units.PROPERTY_UNITS, {*SECTION_MATRICES, "tube", "outline"}),
        (beamtab.Attachment, units.ATTACHMENT_UNITS, {"support", "hinge"}),
    ):
        assert {field.name for field in fields(kind)} - unsized == table.keys() - {"weight"}
    assert unit_of_key("beam.EI_edge.value.2").name("si") == "N·m²"
    assert unit_of_key("attachments.1.rotary_inertia").name("si") == "kg·m²"


def dimensions_read(field, key=()):
    """Each dotted key that takes a number, with the dimension that the reader gives it."""
    if hasattr(field, "dimension"):
        yield ".".join(key), field.dimension
    for name, inner in getattr(field, "fields", {}).items():
        yield from dimensions_read(inner, (*key, name))
    for part, step in (("item", ["1"]), ("for_kind", []), ("otherwise", []), ("mapping", [])):
        if hasattr(field, part):
            yield from dimensions_read(getattr(field, part), (*key, *step))


def test_every_key_is_reported_in_the_dimension_that_it_is_read_in():
    read = list(dimensions_read(CASE))
    assert len(read) > 100
    assert [key for key, unit in read if unit_of_key(key)[:3] != unit[:3]] == []


def test_the_shear_modulus_is_not_taken_for_gravity(run, write):
    beam = {"G": "80 GPa", "J": 1e-6, "polar_inertia": 0.01}
    case = write({"units": "si", "motion": "torsion", "length": 2, "beam": beam})
    assert "G: 80 GPa" in run("solve", case, "--summary").stdout


@pytest.mark.parametrize(
    ("value", "unit", "system", "text"),
    [
        (2.1e11, units.STRESS, "si", "210 GPa"),
        (2.1e5, units.STRESS, "mm-t-s", "210 GPa"),
        (1e7, units.STRESS, "in-lb-s", "1e7 psi"),
        (350e3, units.MASS, "si", "350,000 kg"),
        (2.4e7, units.INERTIA, "si", "2.4e7 kg·m²"),
        (-2.5e-5, units.LINE_INERTIA, "ft-slug-s", "-2.5e-5 slug·ft²/ft"),
        (3, units.ROTATIONAL_SPRING, None, "3"),
    ],
)
def test_amounts_read_as_an_engineer_writes_them(value, unit, system, text):
    assert amount(value, unit, system) == text


def test_the_tower_is_described_in_words_and_fits_the_terminal(run):
    printed = run("solve", "tower").stdout
    assert "E: 210 GPa" in printed
    assert "mass 350,000 kg; rotary inertia 2.4e7 kg·m²; overhang 2 m" in printed
    assert re.search(r"\n +unit +m +m +rad +N·m +N\n", printed)
    assert "Gen. mass, kg" in printed
    assert "per unit deflection" in printed
    assert max(map(len, printed.splitlines())) <= 80


def test_json_gives_each_columns_unit_beside_its_old_label(run_json):
    (table,) = [t for t in run_json("solve", "example-1")["tables"] if t["key"] == "1.1"]
    found = {column["label"]: column["unit"] for column in table["columns"]}
    assert (found["S"], found["M"], found["Y"]) == ("lbf·s²", "lbf·in·s²", "in·s²")


LOADED = "length: 2\nbeam: {EI: 7, mass: 3}\nloads: [{x: 2, force: 1}]\ndamping: {ratio: 0.1}\n"


@pytest.mark.parametrize(
    ("command", "heading", "axis"),
    [
        ("solve case.yaml --modes 1", "ω², rad²/s²", "Deflection, ft"),
        ("static case.yaml", "Moment, lbf·ft", "Slope, rad"),
        ("transient case.yaml --until 1", "Velocity, ft/s", "t, s"),
        ("harmonic case.yaml --omega 1", "Amplitude, ft", "Moment, lbf·ft"),
        ("sweep case.yaml beam.mass 1 2 --points 2", "beam.mass, slug/ft", "beam.mass, slug/ft"),
    ],
)
def test_tables_and_axes_have_units_only_if_the_case_names_them(run, write, command, heading, axis):
    write(LOADED)
    assert heading not in run(*command.split()).stdout
    write(LOADED + "units: ft-slug-s")
    assert heading in run(*command.split()).stdout
    run(*command.split(), "--output", "plot.svg")
    assert axis in ElementTree.parse("plot.svg").getroot().itertext()


def test_a_plain_csv_table_has_the_same_headings_in_any_units(run, write):
    run("transient", write(LOADED + "units: si"), "--until", 1, "--output", "motion.csv")
    assert Path("motion.csv").read_bytes().startswith(b"t,y(0),y(0.2),")


def test_joints_bases_and_fluid_are_described(run, write):
    beam = TAPERED | {"extra_mass": 1, "added_mass": 2}
    attachments = [BASE | {"mass": 1, "overhang": 0.1}, *JOINTS]
    ends = {"root": "free", "tip": "clamped"}
    case = write(
        {"units": "si", "length": 2, "beam": beam, "attachments": attachments, "ends": ends}
    )
    printed = " ".join(run("solve", case, "--summary").stdout.split())
    for words in (
        "extra mass: 1 kg/m added mass: 2 kg/m",
        "coupling spring -30 N/rad; its centre lies before the root",
        "At x = 0.8 m: joint spring 9 N·m/rad",
        "At x = 1.2 m: hinge",
    ):
        assert words in printed


@pytest.mark.parametrize(("x", "said"), [(0, True), (1, False)])
def test_what_is_on_a_centre_line_is_said_to_be_the_halfs_share(run, write, x, said):
    keys = {"length": 2, "beam": TAPERED, "ends": {"root": "symmetric", "tip": "pinned"}}
    keys |= {"attachments": [{"x": x, "mass": 1}], "loads": [{"x": x, "force": 1}]}
    printed = " ".join(run("static", write(keys)).stdout.split())
    assert printed.count("this half's share, so you must have halved") == (2 if said else 0)
