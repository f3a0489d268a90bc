"""A turbine file as a case: given to a command, changed, named by a case file, and imported."""

import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest
import turbine_files as made
import yaml
from helpers import ROOT, UNIFORM, omegas
from jsonschema import validate
from turbine_files import Blade, files_of, saved

import beamtab

BLADE = Blade(taper=(1, 0.6, 0.2), twist=25, prebend=-1.5, mass_offset=0.2)
TIP = {"x": "L", "mass": 50}


@pytest.fixture
def turbine(write):
    hub, tower = {"diameter": 3, "cone_angle": 4}, made.windio_tube(2, [0, 40])
    pile = made.windio_tube(2, [-20, 0]) | {"transition_piece_mass": 900}
    text = made.windio(blade=made.windio_blade(BLADE, 2), hub=hub, tower=tower, monopile=pile)
    return write(text, "no ending")


def spinning(speed):
    return BLADE.case() | {"rotation": {"speed": speed, "hub_radius": 1.5, "precone": "-4 deg"}}


def test_commands_take_the_file_its_part_and_settings(turbine, run_json):
    assert run_json("solve", turbine, "--part", "tower")["total_mass"] == pytest.approx(
        40 * 8000 * np.pi * 0.02 * 1.98
    )
    swept = run_json("sweep", turbine, "rotation.speed", 0, 4, "--points", 2, "--modes", 1)
    assert np.ravel(swept["omega"]) == pytest.approx([omegas(spinning(s))[0] for s in (0, 4)])
    load = ["--set", "loads.1={x: L, force: 1000}"]
    second_moment = np.pi * (2**4 - 1.96**4) / 64
    assert run_json("static", turbine, *load, "--part", "Tower")["deflection"][-1] == pytest.approx(
        1000 * 40**3 / (3 * 2e11 * second_moment)
    )


def test_a_lone_blade_file_says_which_setting_it_needs(write, run):
    name = write(made.beamdyn_blade(Blade()), "blade.dat")
    assert "--set length=" in run("solve", name, status=2).stderr
    spun = beamtab.solve(name, set={"length": 20, "rotation.speed": 2})
    assert spun.omega == pytest.approx(omegas(Blade().case() | {"rotation": {"speed": 2}}))
    assert "--set rotation.hub_radius=" in " ".join(spun.warnings)
    assert "hub" not in " ".join(beamtab.solve(name, set={"length": 20}).warnings)
    assert beamtab.sweep(name, "length", [10, 20], modes=1).omega[1] == pytest.approx(
        omegas(Blade().case(), modes=1)
    )


def test_a_case_file_adds_to_the_file_that_it_names(turbine, write):
    case = {"beam": {"file": turbine}, "rotation": {"speed": 4}, "attachments": [TIP]}
    validate(case, beamtab.schema())
    assert omegas(write(case)) == pytest.approx(omegas(spinning(4) | {"attachments": [TIP]}))
    pile = beamtab.load_case(
        write(case | {"rotation": None}), part="monopile", set={"rotation": "{speed: 0}"}
    )
    assert [item.mass for item in pile.attachments] == [50, 900]
    straight = beamtab.load_case({"beam": {"file": turbine}, "length": 7}, set={"axis": None})
    assert (straight.length, straight.axis) == (7, None)
    assert beamtab.load_case(write(f"beam: {{file: {turbine}}}\nrotation: null\n")).rotation is None


def test_refusals_point_at_whichever_file_or_option_is_at_fault(turbine, refusal, run):
    named = f"beam:\n  file: {turbine}\n"
    assert refusal(named + "  part: nacelle\n").startswith("case.yaml:3: no ending has no part")
    assert refusal(named + "  EI: 3\n").startswith("case.yaml:3: beam.stiffness_matrix already")
    assert refusal(named + "units: ips\n").startswith("case.yaml:3: ")
    assert refusal(UNIFORM, "--part", "tower").startswith("--part tower: only a turbine file")
    assert run("solve", turbine, "--set", "motion=bending", status=2).stderr.startswith(
        "no ending:"
    )


def test_a_loaded_case_can_be_changed_after_its_files_are_gone(tmp_path):
    files = files_of(BLADE, "beamdyn")
    files["primary.dat"] = files["primary.dat"].replace("blade.dat", "C:\\Decks\\Sub\\BLADE.DAT")
    files["sub/blade.dat"] = files.pop("blade.dat")
    case = pickle.loads(pickle.dumps(beamtab.load_case(saved(tmp_path / "deck", files))))
    shutil.rmtree(tmp_path / "deck")
    assert omegas(case, set={"attachments.1": TIP}) == pytest.approx(
        omegas(BLADE.case() | {"attachments": [TIP]})
    )


@pytest.mark.parametrize("part", ["blade", "support"])
def test_an_imported_case_stands_alone_with_the_same_frequencies(turbine, run, tmp_path, part):
    changes = {"rotation.speed": "20 rpm"}
    run("import", turbine, "--part", part, "--set", "rotation.speed=20 rpm", "-o", "out.yaml")
    text = (tmp_path / "out.yaml").read_text("utf-8")
    assert text == beamtab.import_case(turbine, part=part, set=changes)
    expected = omegas(turbine, part=part, set=changes)
    (tmp_path / turbine).unlink()
    assert omegas("out.yaml").tolist() == expected.tolist()
    validate(yaml.safe_load(text), beamtab.schema())
    assert "# [x, edge, flap] of the reference axis (no ending:" in text or "# Warning: " in text
    assert max(map(len, text.splitlines())) <= 100


def test_import_leaves_inputs_and_other_files_whole(write, run, tmp_path):
    text = files_of(BLADE, "windio 1")["turbine.yaml"]
    name, kept = write(text, "turbine.yaml"), write("mine", "kept.yaml")
    assert "is an input" in run("import", name, "-o", name, status=2).stderr
    run("import", name, "-o", kept, "--set", "modes=0", status=2)
    assert "names no turbine file" in run("import", write(UNIFORM), "-o", kept, status=2).stderr
    assert [(tmp_path / each).read_text() for each in (name, kept)] == [text, "mine"]


def test_a_plain_case_loads_no_turbine_code():
    cases = ["tower", str(ROOT / "docs/blade.yaml")]
    program = f"import beamtab, sys; list(map(beamtab.solve, {cases})); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    assert "beamtab.inputs.case.drafts" in loaded
    assert "turbines" not in loaded


def test_another_module_of_openfast_is_not_taken_for_yaml(refusal):
    text = "------- AERODYN v15 for OpenFAST INPUT FILE -------\n\tA rotor\n"
    assert "Open the .fst file" in refusal(text)


def test_a_bent_blade_of_many_rows_deflects_as_virtual_work_says():
    s = np.linspace(0, 1, 41)
    points = np.column_stack([30 * s, 0 * s, -3 * s**2])
    stiffness = 1e8 * (1.1 - s) * (1 + 0.3 * (-1) ** np.arange(41))
    knots = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    beam = {"EI": {"x": knots / knots[-1], "value": stiffness}, "EA": 1e9, "GJ": 1e7, "mass": 1}
    loads = [{"x": "L", "force": 1}]
    case = {"motion": "spatial", "axis": {"points": points}, "beam": beam, "loads": loads}
    tangents = np.diff(points, axis=0) / np.diff(knots)[:, None]
    nodes, weights = np.polynomial.legendre.leggauss(12)
    x = knots[:-1, None] + np.diff(knots)[:, None] * (nodes + 1) / 2
    arms = np.interp(x, knots, (points[-1] - points) @ tangents[-1])
    pulls = tangents @ np.cross(tangents[-1], [0, 1, 0])
    work = arms**2 / np.interp(x, knots, stiffness) + pulls[:, None] ** 2 / 1e9
    result = beamtab.static(case)
    assert result.ok
    assert result.deflection[-1] == pytest.approx(np.diff(knots) / 2 @ work @ weights, rel=1e-9)
