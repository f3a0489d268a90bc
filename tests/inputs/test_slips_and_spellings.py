"""Units and YAML as engineers type them, and the slips that would pass for something else."""

import json
import subprocess
import sys

import jsonschema
import numpy as np
import pytest
import yaml
from helpers import ROOT, UNIFORM
from pytest import approx

MIDDLE = np.array([0.5])
INCH, FOOT, POUND, POUND_FORCE = 0.0254, 0.3048, 0.45359237, 4.4482216152605
SI = "units: si\n" + UNIFORM


@pytest.mark.parametrize(
    "speed",
    [
        *("60 1/min", "60 min⁻¹", "60 min^-1", "60 min-1", "60/min", "60 rev/min", "60 r/min"),
        *("60 RPM", "60 cpm", "60 U/min", "1 cps", "1 rev/s", "1 rps", "1 hz", "1 HZ", "1 Hz"),
        *("360 deg/s", "6.2831853 1/s", "376.99112 rad/min"),
    ],
)
def test_a_turn_a_second(load, speed):
    assert load(f"{SI}rotation: {{speed: {speed}}}").rotation.speed == approx(2 * np.pi)


@pytest.mark.parametrize(
    ("key", "text", "si"),
    [
        ("EI", "2 KN m2", 2e3),
        ("EI", "2 KNM2", 2e3),
        ("EI", "2 MNm²", 2e6),
        ("EI", "2 lbf-in.^2", 2 * POUND_FORCE * INCH**2),
        ("EI", "10^6 N m2", 1e6),
        ("EI", "2 10^6 N m2", 2e6),
        ("EI", "2.5 x 10^6 N m2", 2.5e6),
        ("EI", "2.5×10⁶ N·m²", 2.5e6),
        ("EI", "2*10^-3 kN m2", 2),
        ("EI", "{value: [2, 2], unit: 10^6 N m2}", 2e6),
        ("EI", "{value: 2, unit: 1e3 kN m2}", 2e6),
        ("EI", "21/2", 10.5),
        ("EI", "10²", 100),
        ("EI", "10^2*x + 1", 51),
        ("mass", "2 Kg/m", 2),
        ("mass", "2 kg per m", 2),
        ("mass", "2 plf", 2 * POUND / FOOT),
        ("E", "2 Gpa", 2e9),
        ("E", "2 Mpa", 2e6),
        ("E", "2 PSI", 2 * POUND_FORCE / INCH**2),
        ("E", "2 Msi", 2e6 * POUND_FORCE / INCH**2),
        ("foundation", "2 psf", 2 * POUND_FORCE / FOOT**2),
        ("I", "2 in.^4", 2 * INCH**4),
        ("I", "2 in.4", 2 * INCH**4),
    ],
)
def test_usual_spellings_of_units(load, key, text, si):
    beam = {"E": 1, "I": 1} if key in "EI" and key != "EI" else {"EI": 1}
    lines = "".join(f"  {name}: {value}\n" for name, value in (beam | {key: text}).items())
    case = load(f"units: si\nlength: 1\nbeam:\n{lines}")
    assert getattr(case.beam, key)(MIDDLE) == approx(si)
    assert case.source.warnings == ()


def test_pounds_per_foot_and_per_cubic_foot(load):
    weighed = load("units: si\nlength: 1\nbeam: {EI: 1, weight: 18 plf}")
    assert weighed.beam.mass(MIDDLE) == approx(18 * POUND / FOOT)
    solid = "section: {shape: rectangle, width: 1, depth: 1}, material: {E: 1, density: 150 pcf}"
    assert load(f"units: si\nlength: 1\nbeam: {{{solid}}}").beam.mass(MIDDLE) == approx(2402.77)


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("attachments: [{x: 1, mass: 350 mt}]", "Write t or kg"),
        ("attachments: [{x: 1, mass: 350 Mt}]", "Write t or kg"),
        ("attachments: [{x: 1, mass: 350 gr}]", "Write g or grain"),
        ("attachments: [{x: 1 Mm, mass: 1}]", "Write mm"),
        ("axial_force: 5 mPa m2", "Write MPa"),
        ("axial_force: 5 mpsi in2", "Write Msi"),
        ("axial_force: 5 mn", "not a unit"),
    ],
)
def test_units_that_are_seldom_meant_are_refused(refusal, line, says):
    message = refusal(SI + line)
    assert "case.yaml:4:" in message
    assert says in message


def test_a_broken_pint_is_not_an_unknown_unit(write):
    write("raise TypeError('cannot inherit frozen dataclass')", "pint.py")
    program = f"import sys; sys.path.append({str(ROOT)!r}); from beamtab.cli import main; main()"
    command = [sys.executable, "-c", program, "solve", write(SI + "axial_force: 1 kN")]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert "pint package, which failed to load (cannot inherit" in done.stderr


@pytest.mark.parametrize(
    ("tail", "line", "says"),
    [
        ("axial_force:\n  - 100\n  - 80\n   - 60\n  - 40", 6, "line up their dashes"),
        ("axial_force: 100\n  - 80", 4, "line up their dashes"),
        ("stations:\n  - L/2\n    - L/4", 5, "line up their dashes"),
        ("axial_force: [-1, -0.8\n  -0.6, -0.4]", 3, "put a comma"),
        ("axial_force: [-1, -0.8 -0.6, -0.4]", 3, "put a comma"),
        ("axial_force: 2.1+11", 3, "2.1e+11"),
        ("axial_force: {value: 7.85-9}", 3, "7.85e-9"),
        ("attachments: [{x: 1, mass: 1.+3}]", 3, "1.e+3"),
    ],
)
def test_a_slip_that_becomes_arithmetic_draws_a_warning(load, tail, line, says):
    (warning,) = load(UNIFORM + tail).source.warnings
    assert warning.startswith(f"case.yaml:{line}:")
    assert says in warning


@pytest.mark.parametrize(
    "value",
    ["[0,30,110]", "[900,600,300]", "[1 - 0.2, L-0.5]", "2.1 + 11", "1-0.3", "2*x\n  - x^2"],
)
def test_what_is_plainly_meant_draws_none(load, value):
    assert load(f"{UNIFORM}axial_force: {value}").source.warnings == ()


@pytest.mark.parametrize("value", ["[1,500]", "[1,500,900]", "[12,500,8,250]"])
def test_what_may_be_thousands_still_draws_one(load, value):
    assert "two numbers" in load(f"{UNIFORM}axial_force: {value}").source.warnings[0]


MERGED = f"""{UNIFORM}attachments:
  - &first {{x: 0.2, mass: 3}}
  - &second {{x: 0.4, mass: 5, spring: 7}}
  - {{<<: *first, X: 0.6}}
  - {{<<: [*first, *second]}}
"""


def test_merge_keys_yield_to_own_keys_and_to_earlier_merges(load, refusal):
    found = [(item.x, item.mass, item.spring) for item in load(MERGED).attachments[2:]]
    assert found == [(0.6, 3, 0), (0.2, 3, 7)]
    assert "merges mappings only" in refusal(UNIFORM + "ends: {<<: 3}")


@pytest.mark.parametrize(
    ("text", "taken"),
    [
        ("LENGTH: 1\nBeam: {ei: 1, Mass: {Per-Interval: [1]}}", True),
        (UNIFORM + "ends: {Root: Simply Supported, tip: FIXED}\nunits: SI", True),
        (UNIFORM + "modes: 1e1\nintervals: 2*5\ntitle: no", True),
        (UNIFORM + "title:\nattachments:", True),
        (MERGED.replace("X:", "x:"), True),
        (UNIFORM + "Ends: {root: loose}", False),
        (UNIFORM + "Attachments: [{mass: 1}]", False),
        ("Length: 1", False),
    ],
)
def test_the_schema_and_the_reader_agree(run, write, text, taken):
    validator = jsonschema.Draft202012Validator(json.loads(run("schema").stdout))
    assert validator.is_valid(yaml.safe_load(text)) == taken
    run("solve", write(text), "--method", "converged", status=0 if taken else 2)
