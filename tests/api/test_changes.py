"""Changing a case by key: `--set`, `set=` and `sweep`."""

import pickle
from dataclasses import replace
from pathlib import Path

import click
import numpy as np
import pint
import pytest
from helpers import CANTILEVER, UNIFORM, uniform, uniform_omegas

import beamtab
from beamtab import InputError
from beamtab.cli import COMMANDS, main

UNITS = pint.UnitRegistry()
PLAIN = {"length": 1, "beam": {"EI": 1, "mass": 1}}
#: A uniform cantilever's first ω at Ω = 0, 3 and 12, from Wright and others (1982).
SPINNING = [3.5160, 4.7973, 13.1702]
#: With its own mass again at the tip: b², where 1 + cos b cosh b = b (sin b cosh b − cos b sinh b).
TIP_MASS = 1.5572979


@pytest.fixture(params=["mapping", "file", "loaded", "pickled", "classes", "replaced"])
def case(request, write):
    return {
        "mapping": lambda: PLAIN,
        "file": lambda: Path(write(UNIFORM)),
        "loaded": lambda: beamtab.load_case(write(UNIFORM)),
        "pickled": lambda: pickle.loads(pickle.dumps(beamtab.load_case(PLAIN))),
        "classes": uniform,
        "replaced": lambda: replace(beamtab.load_case(PLAIN | {"length": 7}), length=1),
    }[request.param]()


def test_a_case_in_any_form_sweeps_over_a_pint_array(case):
    speeds = UNITS.Quantity([0, 3, 12], "rad/s").to("rpm")
    result = beamtab.sweep(case, "rotation.speed", speeds, modes=1)
    assert result.omega[:, 0] == pytest.approx(SPINNING, abs=1e-4)
    assert (result.unit, list(result.values)) == ("rpm", list(speeds.magnitude))
    assert result.to_pandas()["omega"][1].tolist() == result.omega[:, 0].tolist()


def test_a_case_in_any_form_takes_settings(case):
    changes = {"beam.EI": np.array([4, 4]), "ends.tip": "pinned"}
    result = beamtab.solve(case, set=changes, method="converged")
    assert result.omega == pytest.approx(2 * uniform_omegas("clamped", "pinned"))


def test_a_campbell_diagram_is_in_rpm():
    axes = beamtab.sweep(PLAIN, "rotation.speed", [0, 60], unit="rpm").plot().axes[0]
    assert axes.lines[0].get_xdata() == pytest.approx([0, 60])


def test_an_attachment_from_the_classes_is_swept():
    built = uniform("clamped", "free", {"x": 1, "mass": 5})
    result = beamtab.sweep(built, "attachments.1.mass", [1e-12, 1], modes=1)
    assert result.omega[:, 0] == pytest.approx([CANTILEVER[0], TIP_MASS])


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("beam.weight", "give the case as a mapping"),
        ("beam.section.depth", "give the case as a mapping"),
        ("units", "give the case as a mapping"),
        ("beam.mas", "Did you mean 'mass'"),
        ("attachments.1.mass", "has no attachments.1.mass"),
    ],
)
def test_the_classes_refuse_a_key_that_they_do_not_have(key, words):
    with pytest.raises(InputError, match=words):
        beamtab.sweep(uniform(), key, [1, 2])


def test_a_loaded_case_sweeps_what_was_read_though_its_files_are_gone(write):
    write("x,EI\n0,4\n1,4\n", "t.csv")
    case = beamtab.load_case(write("length: 1\nbeam: {EI: {file: t.csv, value: EI}, mass: 9}"))
    Path("t.csv").unlink()
    Path("case.yaml").unlink()
    assert beamtab.sweep(case, "beam.mass", [4]).omega[0] == pytest.approx(CANTILEVER)


def test_the_source_stays_true_of_the_case_that_was_solved():
    case = beamtab.load_case(PLAIN, set={"beam.EI": [2, 1]})
    source = beamtab.solve(replace(case, intervals=20), modes=1).case.source
    assert source.settings == (("beam.EI", "[2, 1]"), ("modes", "1"), ("intervals", "20"))
    assert source.text == "length: 1\nbeam:\n  EI: 1\n  mass: 1\n"
    assert beamtab.solve(replace(case, length=2)).case.source.text == ""


def test_every_command_that_takes_a_case_takes_set():
    commands = [main.get_command(click.Context(main), name) for name in COMMANDS]
    names = [{parameter.name for parameter in command.params} for command in commands]
    assert [{"case", "set"} <= given for given in names if "case" in given] == [True] * 12


@pytest.mark.parametrize(
    ("settings", "omega"),
    [
        (["beam.EI=4"], 2 * CANTILEVER[0]),
        (["beam.EI=9", "BEAM.ei=[4, 4]"], 2 * CANTILEVER[0]),
        (["beam.EI=9", "beam={EI: 1, mass: 4}", "beam.EI=16"], 2 * CANTILEVER[0]),
        (["attachments=[{x: 1, mass: 1}]"], TIP_MASS),
        (["attachments.1.x=L", "attachments.1.mass=1"], TIP_MASS),
        (["attachments=[{x: 1, spring: 9}, {x: 1, mass: 1}]", "attachments.1=null"], TIP_MASS),
        (["beam.EI=null", "beam.E=2", "beam.I=2"], 2 * CANTILEVER[0]),
        (["rotation.speed=3 rad/s"], SPINNING[1]),
    ],
)
def test_set_changes_adds_and_removes_inputs(settings, omega, run_json, write):
    options = [word for setting in settings for word in ("--set", setting)]
    result = run_json("solve", write(UNIFORM), "--method", "converged", *options)
    assert result["modes"][0]["omega"] == pytest.approx(omega, rel=1e-5)


def test_set_reaches_the_other_commands(run_json, write):
    name, load = write(UNIFORM), "--set=loads=[{x: 1, force: 3}]"
    assert run_json("static", name, load)["deflection"][-1] == pytest.approx(1)
    swept = run_json("sweep", name, "beam.mass", 4, 16, "--points", 2, "--set", "beam.EI=4")
    assert swept["omega"][0] == pytest.approx(CANTILEVER)
    cells = [run_json("explain", name, "S", 0.5, f"--set=beam.mass={m}") for m in (1, 2)]
    assert cells[1]["physical"] == pytest.approx(2 * cells[0]["physical"])


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("beam.EI=-3", "A stiffness must be positive"),
        ("beam.mas=1", "Did you mean 'mass'"),
        ("bean.mass=1", "Did you mean 'beam'"),
        ("beam.EI=[1, 2", "not valid YAML"),
        ("beam.EI=", "has no value"),
        ("beam.EI", "give a key and its value"),
        ("=1", "Name an input"),
        ("length.x=1", "Name an input"),
        ("rotation=null", "no 'rotation' to remove"),
        ("attachments=[{x: 2, mass: 1}]", "off the beam"),
        ("attachments.1.mass=1", "has no x"),
        ("method=guess", "Use one of"),
    ],
)
def test_a_wrong_setting_is_blamed_and_not_the_file(setting, words, refusal):
    message = refusal(UNIFORM, "--set", "modes=2", "--set", setting)
    assert message.startswith(f"--set {setting}: ") and words in message


def test_a_fault_in_the_file_keeps_its_line_beside_a_setting(refusal):
    message = refusal("length: 1\nbeam:\n  EI: -1\n  mass: 1\n", "--set", "beam.mass=2")
    assert message.startswith("case.yaml:3: ")
