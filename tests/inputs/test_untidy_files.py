"""The cases in untidy/, each of a kind that is easy to misread.

The frequencies are from independent finite elements, transfer matrices or closed forms.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, UNIFORM
from pytest import approx

import beamtab

FOLDER = Path(__file__).parent / "untidy"
TAPERED, STEPPED = [2.257472], [2.574004]
HERTZ = {
    "segments-from-to": STEPPED,
    "segments-by-length": STEPPED,
    "segments-with-closing-row": STEPPED,
    "tower-cans": [8.180599],
    "station-is-an-index": [2.340464],
    "label-with-hash": [1.822586],
    "radius-from-hub": [2.265972],
    "elevations": [0.141092],
    "units-row-with-percent": [0.02257472],
    "uneven-spaces": [3.516015 / (2 * np.pi)],
    "tower-point-mass": [0.587988, 4.736462],
}
REFUSED = {
    "two-stiffness-columns": ["'EIxx' and 'EIyy'", "`columns: {EI: EIxx}`"],
    "e-is-not-E": ["not used: e.", "`columns: {E: "],
    "uncached-formula": ["cell B2", "Open the workbook", "save it"],
    "row-of-uncached-formulas": ["cell A3", "Open the workbook", "save it"],
    "formulas-cached-as-zero": ["cell C3", "Open the workbook", "save it"],
    "metric-ton": ["metric-ton.yaml:6:", "Write t "],
}
SLIPS = {"stray-indent": 10, "missing-comma": 6, "nastran-number": 5}
SOLVED = sorted({p.stem for p in FOLDER.glob("*.yaml")} - {*REFUSED, *SLIPS, "speed-per-minute"})


def opened(name):
    return beamtab.load_case(FOLDER / f"{name}.yaml")


@pytest.mark.parametrize("name", SOLVED)
def test_the_frequency_is_right(name):
    expected = HERTZ.get(name, TAPERED)
    modes = beamtab.solve(opened(name), method="converged", modes=len(expected)).modes
    assert [mode.hertz for mode in modes] == approx(expected, rel=2e-6)


@pytest.mark.parametrize("name", REFUSED)
def test_the_refusal_names_the_cause_and_the_remedy(run, name):
    message = run("solve", FOLDER / f"{name}.yaml", status=2).stderr
    assert all(part in message for part in REFUSED[name]), message


@pytest.mark.parametrize(("name", "line"), SLIPS.items())
def test_the_slip_is_pointed_at(name, line):
    assert f"{name}.yaml:{line}:" in opened(name).source.warnings[0]


def test_a_speed_per_minute_is_in_turns():
    assert opened("speed-per-minute").rotation.speed == approx(2 * np.pi)


def test_a_hidden_row_is_quoted():
    assert "hidden-row.xlsx:3: '2, 1000, 5000' is hidden" in opened("hidden-row").source.warnings[0]


TOWER = (FOLDER / "tower-point-mass.dat").read_text()
TOWER_BEAM = "beam: {elastodyn: tower.dat, direction: fore-aft}\n"


def test_an_elastodyn_file_fixes_the_units_as_si(write, load):
    write(TOWER, "tower.dat")
    case = load(f"length: 80000 mm\n{TOWER_BEAM}attachments: [{{x: 80, mass: 350 t}}]")
    assert case.units == "si"
    assert [(item.x, item.mass) for item in case.attachments] == [(80, 350e3), (64, 100e3)]
    (item,) = load(f"units: mm-t-s\nlength: 80 m\n{TOWER_BEAM}").attachments
    assert (item.x, item.mass) == approx((64e3, 100))


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("1 NTwCMass", "2 NTwCMass", "2 rows announced"),
        ("1 NTwCMass", "", "no line for NTwCMass"),
        ("TwCMassHtFract", "Other", "no table headed TwCMassHtFract"),
        ("0.8 100000", "64 100000", "a fraction from 0 to 1"),
    ],
)
def test_a_damaged_block_of_point_masses_is_refused(write, refusal, old, new, says):
    write(TOWER.replace(old, new), "tower.dat")
    assert says in refusal("length: 80\n" + TOWER_BEAM)


def test_a_plain_case_loads_no_part_of_the_table_reader(write):
    program = "import sys, beamtab; beamtab.load_case(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", program, Path(write(UNIFORM)).resolve()]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "beamtab.inputs.case" in loaded
    assert not any(name in loaded for name in ("inputs.tables", "pint", "xlrd", "openpyxl"))
