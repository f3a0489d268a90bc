import numpy as np
from helpers import CANTILEVER, UNIFORM, roots
from pytest import approx

import beamtab


def test_a_tip_mass(run_json, write):
    case = write(UNIFORM + "modes: 2\nattachments: [{x: 1, mass: 1}]")
    found = run_json("sweep", case, "attachments.1.mass", 0, 2, "--points", 5)
    assert found["values"] == [0, 0.5, 1, 1.5, 2]
    for mass, omega in zip(found["values"], found["omega"], strict=True):

        def equation(b, mass=mass):
            return 1 / np.cosh(b) + np.cos(b) + mass * b * (np.cos(b) * np.tanh(b) - np.sin(b))

        assert omega == approx(roots(equation, 2) ** 2, rel=1e-9)


def test_modes_are_followed_through_a_crossing(run_json, write):
    case = write(
        "length: 1\nmotion: coupled\nmodes: 2\n"
        "beam: {EI: 1, mass: 1, GJ: 1, polar_inertia: 1, cg_offset: 0}"
    )
    found = run_json("sweep", case, "beam.GJ", 4, 400, "--points", 9, "--log")
    torsion, bending = np.transpose(found["omega"])
    assert torsion == approx(np.pi / 2 * np.sqrt(found["values"]))
    assert bending == approx(CANTILEVER[0])
    assert torsion[-1] > CANTILEVER[1]


def test_rotor_speed_in_rpm(run_json, write):
    # Wright, Smith, Thresher and Wang, J. Appl. Mech. 49 (1982): speeds of 0, 6 and 12.
    found = run_json(
        "sweep", write(UNIFORM), "rotation.speed", 0, f"{360 / np.pi}rpm", "--points", 3
    )
    assert np.array(found["omega"])[:, 0] == approx([3.5160, 7.3604, 13.1702], abs=1e-4)


def test_a_sweep_past_buckling_says_so(run, run_json, write):
    arguments = "sweep", write(UNIFORM + "modes: 1"), "axial_force", 0, -3, "--points", 4
    assert [row[0] is None for row in run_json(*arguments)["omega"]] == [False] * 3 + [True]
    assert "no frequencies at axial_force = -3" in run(*arguments).stderr


def test_an_input_that_is_not_there(refusal):
    assert "Did you mean 'length'" in refusal(UNIFORM, "lenght", 1, 2, command="sweep")


def test_a_coarse_sweep_keeps_the_lowest_modes_or_says_not(run, run_json, write):
    case = write(
        UNIFORM + "ends: {root: pinned, tip: pinned}\nattachments: [{x: 0.5, support: pinned}]"
    )
    omega = run_json("sweep", case, "attachments.1.x", 0.1, 0.9, "--points", 5)["omega"]
    assert omega[0] == approx(omega[-1])
    assert "not shown" in run("sweep", case, "attachments.1.x", 0, 1, "--points", 5).stderr


def test_bare_limits_for_an_input_that_has_a_unit(run, write):
    case = write(UNIFORM + "rotation: {speed: 12 rpm}")
    assert "write 15rpm" in run("sweep", case, "rotation.speed", 0, 15, "--points", 2).stderr


def test_families_are_followed_and_named_through_crossings(run_json, write):
    beam = "{EI: 1, EI_edge: 0.5, mass: 1, EA: 11}"
    case = write(f"length: 1\nmotion: spatial\nbeam: {beam}")
    found = run_json("sweep", case, "beam.EI_edge", 0.5, 4, "--points", 8)
    assert found["curves"] == ["edge 1", "flap 1", "axial 1"]
    edge, flap, axial = np.transpose(found["omega"])
    assert edge == approx(CANTILEVER[0] * np.sqrt(found["values"]))
    assert flap == approx(CANTILEVER[0])
    assert axial == approx(np.pi / 2 * np.sqrt(11))


def test_a_round_towers_repeated_modes_keep_their_planes(run_json, write):
    case = write(UNIFORM + "motion: spatial\nattachments: [{x: 1, mass: 1}]")
    found = run_json("sweep", case, "attachments.1.mass", 0, 3, "--points", 4)
    assert found["label"] == [["flap 1", "edge 1", "flap 2"]] * 4
    assert not found["warnings"]


def test_per_revolution_crossings_of_every_family(run_json, write):
    # Spin softens stretch: ω² = (π/2)² EA − Ω². And a round blade has ω² in edge less by Ω².
    case = write("length: 1\nmotion: spatial\nbeam: {EI: 1, mass: 1, EA: 16}")
    found = run_json("sweep", case, "rotation.speed", 0, 0.75, "--points", 3)["crossings"]
    speeds = {(each["label"], each["order"]): each["speed"] for each in found}
    assert set(speeds) == {("axial 1", 9), *((n, k) for n in ("flap 1", "edge 1") for k in (6, 9))}
    assert speeds["axial 1", 9] == approx(2 * np.pi / np.sqrt(82), rel=1e-6)
    # Southwell's coefficient of a uniform cantilever is 1.1933.
    assert speeds["flap 1", 9] == approx(CANTILEVER[0] / np.sqrt(81 - 1.1933), rel=1e-5)
    assert speeds["edge 1", 6] == approx(CANTILEVER[0] / np.sqrt(36 - 0.1933), rel=1e-5)


def test_a_blade_hinged_on_the_axis_runs_along_once_per_revolution(run_json, write):
    case = write(UNIFORM + "modes: 1\nends: {root: pinned}")
    found = run_json("sweep", case, "rotation.speed", 0, 2, "--points", 5)
    assert np.ravel(found["omega"]) == approx(found["values"])
    assert found["crossings"] == []


def test_a_rod_and_an_arch(run_json, write):
    rod = write("length: 1\nmotion: axial\nmodes: 1\nbeam: {EA: 1, mass: 1}")
    found = run_json("sweep", rod, "beam.EA", 1, 4, "--points", 2)
    assert np.ravel(found["omega"]) == approx([np.pi / 2, np.pi])
    found = run_json("sweep", "arch", "beam.EI", 1, 4, "--points", 2)
    assert np.array(found["omega"])[:, 0] == approx([4.3844, 2 * 4.3844], rel=1e-4)


def test_warnings_that_begin_with_the_same_file_name_are_all_given(write):
    held = [{"x": 0, "spring": 1}, {"x": 0.5, "support": "hinged"}]
    case = {"length": 1, "beam": {"EI": 1, "mass": 1}, "attachments": held}
    warnings = beamtab.sweep(
        write(case, "a-beam-with-a-long-name.yaml"), "beam.EI", [1, 2]
    ).warnings
    assert len(warnings) == 2 and "hinge" in warnings[0] and "does nothing" in warnings[1]
