"""A shell through the commands: what is read, what is written, and what is refused."""

from dataclasses import replace

import pytest
from pytest import approx

import beamtab

SHELL = """\
units: si
length: 4
shell: {radius: 1, thickness: 0.01, E: 2e11, poisson: 0.3, density: 7800}
ends: {root: pinned, tip: pinned}
"""
HERTZ = [46.85024, 52.68148, 61.77413]


def test_the_json_has_each_modes_waves_and_three_motions(write, run_json):
    data = run_json("solve", write(SHELL))
    assert [mode["hertz"] for mode in data["modes"]] == approx(HERTZ, abs=1e-5)
    assert [mode["hoop_waves"] for mode in data["modes"]] == [4, 3, 5]
    assert {"x", "deflection", "hoop", "axial", "error_estimate"} <= data["modes"][0].keys()
    assert (data["rigid_body_modes"], data["total_mass"]) == (1, approx(1960.354))


def test_units_tables_and_settings_reach_the_wall(write, run_json):
    write("Height (m),Thickness (mm)\n0,10\n4,10\n", "wall.csv")
    case = SHELL.replace("0.01", "{file: wall.csv, x: Height, value: Thickness}")
    case = case.replace("2e11", "50 GPa").replace("radius: 1", "radius: 100 cm")
    data = run_json("solve", write(case), "--set", "shell.E=200 GPa")
    assert [mode["hertz"] for mode in data["modes"]] == approx(HERTZ, abs=1e-5)


@pytest.mark.parametrize("ending", ["txt", "md", "csv", "tex", "html", "xlsx"])
@pytest.mark.parametrize("method", ["converged", "lumped"])
def test_every_format_is_written(ending, method, write, run, tmp_path, undrawn):
    run("solve", write(SHELL), "--method", method, "--output", f"out.{ending}")
    if ending == "xlsx":
        from openpyxl import load_workbook

        text = str([list(sheet.values) for sheet in load_workbook(tmp_path / "out.xlsx")])
    else:
        text = (tmp_path / f"out.{ending}").read_text("utf-8")
    assert "46.850" in text


def test_pictures_and_frames(load):
    result = beamtab.solve(load(SHELL), modes=2)
    assert [axes.get_title()[-5:] for axes in result.plot().axes] == ["n = 4", "n = 3"]
    assert [axes.get_ylabel() for axes in result.plot("motions").axes] == [
        "Radial",
        "Hoop",
        "Axial",
    ]
    assert list(result.to_pandas()["hoop_waves"]) == [4, 3]
    assert result.to_pandas("shapes")["deflection", 1][2.0] == approx(1)


def test_a_sweep_follows_each_mode_through_the_crossings(load):
    from references.shell_shooting import between_diaphragms

    thicknesses = [0.01, 0.02, 0.04]
    swept = beamtab.sweep(load(SHELL), "shell.thickness", thicknesses, modes=2)
    assert [list(row) for row in swept.label] == [["4-wave 1", "3-wave 1"]] * 3
    for h, row in zip(thicknesses, swept.omega, strict=True):
        exact = between_diaphragms(4, h, 20, 8)
        lowest = [min(omega for omega, n in exact if n == waves) for waves in (4, 3)]
        assert row / (2e11 / 7800) ** 0.5 == approx(lowest, rel=1e-8)


def test_a_study_shows_that_more_intervals_do_not_help(write, run_json):
    (lumped,) = run_json("study", write(SHELL), "--modes", 1)["methods"]
    # A pinned strip of the wall, against 46.85 Hz.
    assert lumped["error_percent"][-1] == approx([-96.789], abs=0.001)
    assert lumped["fewest_intervals"] == [None]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("units: si", "beam: {EI: 1}", "case.yaml:1: beam has no meaning for a shell"),
        ("units: si", "attachments: [{x: 1, mass: 2}]", "attachments has no meaning"),
        ("units: si", "self_weight: standing", "self_weight has no meaning"),
        ("units: si", "motion: torsion", "motion has no meaning"),
        ("units: si", "stations: fitted", "only a beam's stations are fitted"),
        ("units: si", "method: summation", "cannot handle a shell"),
        ("units: si", "method: lumped\nnormalise: mass", "cannot handle mass normalisation"),
        ("length: 4\n", "", "has no length"),
        ("length: 4", "length: 4e4", "case.yaml:2: the shell is 4e+04 radii long"),
        ("length: 4", "length: 1e-4", "the least is 1/1,000"),
        ("0.01", "[0.01, 0]", "case.yaml:3: shell.thickness is 0 at x = 4"),
        ("0.01", "10", "shell.thickness is 10"),
        ("0.01", "sqrt(x - 1)", "shell.thickness is nan"),
        ("0.01", "3 kg", "shell.thickness"),
        ("0.3", "0.6", "poisson must be"),
        ("radius: 1", "radius: -1", "must be positive"),
        (", density: 7800", "", "shell has no density"),
        ("tip: pinned", "tip: {hold: [edge]}", "Remove edge"),
    ],
)
def test_what_a_shell_cannot_honour_is_refused(old, new, words, refusal):
    assert words in refusal(SHELL.replace(old, new))


@pytest.mark.parametrize(
    "arguments",
    [
        ["static"],
        ["transient", "--until", 1],
        ["harmonic", "--omega", 1],
        ["sensitivity"],
        ["explain", 3, 2],
        ["solve", "--elastodyn"],
    ],
)
def test_commands_for_beams_refuse_a_shell(arguments, refusal):
    message = refusal(SHELL, *arguments[1:], command=arguments[0])
    assert any(words in message for words in ("beams", "cantilever", "a shell has no"))


def test_a_key_set_through_the_classes_is_refused_too(load):
    laden = replace(load(SHELL), attachments=[beamtab.Attachment(x=1, mass=2)])
    with pytest.raises(beamtab.InputError, match="attachments has no meaning for a shell"):
        beamtab.solve(laden)
