"""A case given as a mapping."""

from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest
from helpers import BENCHMARK, CANTILEVER
from hypothesis import given
from hypothesis import strategies as st

import beamtab
from beamtab import InputError

UNITS = pint.UnitRegistry()
PLAIN = {"length": 1, "beam": {"EI": 1, "mass": 1}}


def with_beam(**keys):
    return PLAIN | {"beam": PLAIN["beam"] | keys}


def test_arrays_series_and_formulas_give_the_benchmark_beam():
    x = np.linspace(0, 1, 2001)
    beam = {"EI": "(1 - x/2)^4", "mass": {"x": x, "value": pd.Series((1 - x / 2) ** 2)}}
    case = {"length": np.int64(1), "beam": beam, "ends": {"root": beamtab.End.CLAMPED}}
    assert beamtab.solve(case, method="converged").omega == pytest.approx(BENCHMARK[:3], rel=1e-6)


@pytest.mark.parametrize(
    ("stiffness", "mass"),
    [
        ("kN m^2", "g/mm"),
        ("lbf in^2", "lb/ft"),
        ("kip ft^2", "slug/ft"),
        ("GPa cm^4", "tonne/m"),
        ("kgf cm^2", "lbf s^2/in^2"),
        ("psi in^4", "oz/in"),
    ],
)
def test_quantities_are_converted_to_the_case_s_system(stiffness, mass):
    beam = {
        "EI": UNITS.Quantity(np.full(3, 16.0), "N m^2").to(stiffness),
        "mass": UNITS.Quantity(1, "kg/m").to(mass),
    }
    case = {"units": "si", "length": 2000 * UNITS.mm, "beam": beam, "method": "converged"}
    assert beamtab.solve(case).omega == pytest.approx(CANTILEVER, rel=1e-8)


@pytest.mark.parametrize("speed", [60 * UNITS.rpm, 1 * UNITS.Hz, 360 * UNITS("deg/s")])
def test_a_speed_is_turned_to_radians_per_second(speed):
    case = beamtab.load_case(PLAIN | {"rotation": {"speed": speed}})
    assert case.rotation.speed == pytest.approx(2 * np.pi)


def test_a_unit_that_means_something_else_in_its_own_registry_is_refused():
    own = pint.UnitRegistry(on_redefinition="ignore")
    own.define("Msi = 3 * pascal")
    own.define("span = 7 * meter")
    for beam in ({"foundation": 2 * own.Msi}, {"cg_offset": 1 * own.span}):
        with pytest.raises(InputError, match="does not know the unit"):
            beamtab.load_case(with_beam(**beam) | {"units": "si"})


def test_a_section_a_table_file_and_loads_come_from_a_mapping(write):
    write("x,d\n0,0.1\n2,0.1\n", "d.csv")
    section = {"shape": "circle", "diameter": {"file": Path("d.csv"), "x": "x", "value": "d"}}
    beam = {"section": section, "material": {"E": 2e11, "density": 7850}}
    result = beamtab.static({"length": 2, "beam": beam, "loads": [{"x": 2, "force": 100}]})
    assert result.deflection[-1] == pytest.approx(100 * 8 / (3 * 2e11 * np.pi * 1e-4 / 64))


@given(st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1), st.floats(1e-9, 1e9))
def test_any_title_and_number_come_through_unchanged(title, length):
    case = beamtab.load_case(PLAIN | {"title": title + "“a: #", "length": length, "method": None})
    assert (case.title, case.length, case.method) == (title + "“a: #", length, None)


def test_a_mapping_s_text_can_be_run_again(run_json, write):
    case = with_beam(EI=np.array([2.0, 1])) | {"attachments": [{"x": 1, "mass": 1 / 3}]}
    result = beamtab.solve(case)
    again = run_json("solve", write(result.case.source.text))
    assert [mode["omega"] for mode in again["modes"]] == result.omega.tolist()


def circular():
    case = {"length": 1}
    case["beam"] = case
    return case


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (with_beam(mas=1), "the mapping: unknown key 'mas' under beam. Did you mean 'mass'"),
        (with_beam(EI=-3), "at beam.EI: beam.EI is -3"),
        (with_beam(EI=np.array([1, np.nan])), "beam.EI.2"),
        (with_beam(EI=np.ma.array([1, 2], mask=[0, 1])), "beam.EI.2 has no value"),
        (with_beam(EI=np.ones((2, 2))), "beam.EI.1 is a list"),
        (with_beam(EI=np.ones(10**6)), "limit is 250,000"),
        (with_beam(EI=lambda s: s), "beam.EI is of type function"),
        (with_beam(EI=1j), "beam.EI is of type complex"),
        (with_beam(EI=2 * UNITS.m), "wrong dimension"),
        (PLAIN | {"length": 3 * UNITS.km}, "Add `units:`"),
        (PLAIN | {"attachments": [{"x": 1}]}, "at attachments.1: this attachment has only"),
        (circular(), "nested more than"),
        (with_beam(EI=2 * UNITS.kelvin), "not a unit of mechanics"),
        ({}, "the case has no length"),
    ],
)
def test_a_fault_is_named_by_its_key(case, words):
    with pytest.raises(InputError, match=words):
        beamtab.load_case(case)
