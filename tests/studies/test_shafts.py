"""Whirl, Campbell diagrams and critical speeds."""

import numpy as np
import pytest
from helpers import uniform_omegas
from pytest import approx
from references.rotor_reference import exact_root

import beamtab
from beamtab.studies.critical import critical

PINNED, FREE = {"root": "pinned", "tip": "pinned"}, {"root": "free", "tip": "free"}
UNIT = {"length": 1, "beam": {"EI": 1, "mass": 1}}
#: Of a pinned steel shaft, by the closed forms: at 5000 rad/s, and its critical speeds.
CLOSED = {
    "rotary_inertia": (
        [1215.305036, 1276.611892, 4818.198729, 5058.997371],
        [1238.014580, 1253.288551, 4822.373527, 5060.489680],
    ),
    "rotary_inertia shear": (
        [1205.340056, 1264.510085, 4670.553295, 4881.204628],
        [1227.353293, 1241.965286, 4677.245727, 4878.607838],
    ),
}
#: Of cases/shaft.yaml with no dampers, by independent high-order finite elements.
STEPPED = [
    [244.71552, 253.30753, 588.37444, 639.10145, 771.35120, 809.77686],
    [242.17752, 255.47624, 576.89279, 647.63686, 744.43446, 838.10117],
    [237.25306, 259.30254, 553.34561, 658.09242, 712.20903, 879.10862],
]
UNDAMPED = {"attachments.1.damper": None, "attachments.4.damper": None}


def spin(speed):
    return {"rotation": {"speed": speed, "about": "axis"}}


def steel(include, speed):
    section = {"shape": "circle", "diameter": 0.1, "include": include.split()}
    beam = {"section": section, "material": {"E": 2e11, "poisson": 0.3, "density": 7800}}
    return {"length": 1, "ends": PINNED, "beam": beam, "modes": 4} | spin(speed)


def speeds_of(found):
    return np.array([each.speed for each in found])


@pytest.mark.parametrize("include", CLOSED)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_pinned_shaft_whirls_as_the_closed_form_says(include, sign):
    result = beamtab.solve(steel(include, sign * 5000))
    assert result.omega == approx(CLOSED[include][0], abs=1e-6)
    assert [mode.whirl for mode in result.modes] == ["backward", "forward"] * 2
    assert (result.warnings, result.rigid_body_modes) == ([], 0)
    # With the spin, edge leads flap by a quarter of a turn.
    forward = result.modes[1]
    assert (forward.edge_phase[3] - forward.phase[3]) % 360 == approx(90 * sign % 360)


@pytest.mark.parametrize("include", CLOSED)
def test_a_pinned_shafts_critical_speeds(include, run_json, write):
    found = run_json("critical", write(steel(include, 0)), "--to", 6000)["speeds"]
    assert [each["speed"] for each in found] == approx(CLOSED[include][1], abs=1e-6)
    assert [(each["order"], each["mode"]) for each in found] == [(1, n) for n in (1, 2, 3, 4)]
    assert [each["whirl"] for each in found] == ["backward", "forward"] * 2


def test_every_order_is_found_within_its_estimate():
    case = {"length": 1, "ends": PINNED, "beam": {"EI": 1, "mass": 1, "rotary_inertia": 0.01}}
    found = beamtab.critical(case | {"rotation": {"about": "axis"}}, 100, orders=[0.5, 2]).speeds
    squares = [
        k**4 / (n**2 + 0.01 * k**2 * (n**2 - 2 * sense * n))
        for k in np.pi * np.arange(1, 30)
        for n in (0.5, 2)
        for sense in (1, -1)
    ]
    exact = np.sqrt(sorted(square for square in squares if 0 < square < 100**2))
    assert len(found) == len(exact) > 12
    errors = [each.error_estimate for each in found]
    assert (np.abs(speeds_of(found) / exact - 1) < errors).all()
    assert max(errors) < 1e-8


def test_the_stepped_rotor_in_a_campbell_diagram():
    found = beamtab.sweep("shaft", "rotation.speed", [0, 250, 500, 750, 1000], set=UNDAMPED)
    assert found.omega[::2] == approx(np.array(STEPPED), abs=1e-5)
    assert found.curves == [f"{sense} {n}" for n in (1, 2, 3) for sense in ("backward", "forward")]
    critical = [244.00872, 253.97385, 573.85210, 651.72633, 728.19708, 868.19799]
    assert speeds_of(found.crossings) == approx(critical, rel=1e-7)
    searched = beamtab.critical("shaft", 1000, set=UNDAMPED).speeds
    assert speeds_of(searched) == approx(critical, abs=1e-5)
    assert [each.whirl for each in searched[4:]] == ["mixed", "forward"]


def test_in_space_a_shaft_twists_too():
    result = beamtab.solve(
        "shaft", modes=8, set=UNDAMPED | {"motion": "spatial", "rotation.speed": 0}
    )
    torsion = [mode for mode in result.modes if mode.whirl is None]
    assert [mode.omega for mode in torsion] == approx([1214.390, 1888.467], abs=3e-3)
    assert [mode.label for mode in torsion] == ["torsion 1", "torsion 2"]


def test_nelson_and_mcvaughs_rotor_on_coupled_bearings():
    x = [0, 1.27, 5.08, 7.62, 8.89, 10.16, 10.67, 11.43, 12.7, 13.46, 16.51, 19.05, 22.86, 26.67]
    x = np.array([*x, 28.7, 30.48, 31.5, 34.54, 35.81]) / 100
    outer = [0.51, 1.02, 0.76, 2.03, 2.03, 3.3, 3.3, 2.54, 2.54, 1.27, 1.27, 1.52, 1.52, 1.27]
    outer, bore = np.array([*outer, 1.27, 3.81, 2.03, 2.03]) / 100, np.zeros(18)
    bore[[6, 7, 17]] = 0.0152, 0.0178, 0.0152
    section = {"shape": "tube", "include": ["rotary_inertia"]} | {
        name: {"x": np.repeat(x, 2)[1:-1], "value": np.repeat(sizes, 2)}
        for name, sizes in (("diameter", 2 * outer), ("wall", outer - bore))
    }
    bearing = np.zeros((6, 6))
    bearing[1:3, 1:3] = [[3.503e7, -8.756e6], [-8.756e6, 3.503e7]]
    items = [{"x": x[4], "mass": 1.401, "rotary_inertia": 0.00136, "polar_inertia": 0.00203}]
    items += [{"x": x[node], "stiffness_matrix": bearing} for node in (10, 14)]
    beam = {"section": section, "material": {"E": 2.078e11, "density": 7806}}
    case = {"length": x[-1], "ends": FREE, "beam": beam, "attachments": items} | spin(0)
    rpm = beamtab.critical(case, "1e5 rpm").to_pandas()["rpm"].tolist()
    assert rpm == approx([13924.8, 16508.6, 39430.3, 47590.3, 59534.2, 92530.4], abs=0.1)


def test_forward_and_backward_whirl_are_followed_through_each_other():
    disc = {"x": 0.5, "mass": 1, "rotary_inertia": 0.1, "polar_inertia": 0.2}
    case = {"length": 1, "ends": PINNED, "beam": {"EI": 1, "mass": 0}, "attachments": [disc]}
    speeds = np.linspace(0, 20, 9)
    found = beamtab.sweep(case | spin(0), "rotation.speed", speeds, modes=4)
    tilting = np.sqrt(speeds**2 + 120)
    exact = [0 * speeds + 48**0.5] * 2 + [tilting - speeds, tilting + speeds]
    assert found.omega == approx(np.transpose(exact), rel=1e-10)
    assert found.whirl[-1] == ["backward", "forward"] * 2


def test_a_free_rotor_nutates_at_the_ratio_of_its_inertias():
    disc = {"x": 0.5, "mass": 1, "rotary_inertia": 0.25, "polar_inertia": 0.5}
    case = UNIT | {"ends": FREE, "attachments": [disc], "modes": 2}
    found = beamtab.sweep(case | spin(0), "rotation.speed", [0, 1e-4, 2e-4])
    assert found.omega[:, 0] == approx([0, 1.5e-4, 3e-4], rel=1e-8)
    assert [beamtab.solve(case | spin(speed)).rigid_body_modes for speed in (0, 1)] == [4, 3]
    # Its bending slows the nutation, until that meets the speed.
    first = beamtab.critical(case | spin(0), 30).speeds[0]
    reference = case | spin(first.speed)
    assert first.whirl == "forward"
    assert exact_root(reference, 1j * first.speed) == approx(1j * first.speed, rel=1e-9)


@pytest.mark.parametrize(("share", "unstable"), [(0.99, False), (1.01, True)])
def test_cross_coupling_drives_forward_whirl_once_it_exceeds_damping_times_frequency(
    share, unstable
):
    coupling, bearing = share * 0.5 * 48**0.5, np.zeros((6, 6))
    bearing[1, 2], bearing[2, 1] = coupling, -coupling
    disc = {"x": 0.5, "mass": 1, "damper": 0.5, "stiffness_matrix": bearing}
    case = {"length": 1, "ends": PINNED, "beam": {"EI": 1, "mass": 0}, "attachments": [disc]}
    result = beamtab.solve(case | spin(1), modes=2)
    forward = next(mode for mode in result.modes if mode.whirl == "forward")
    exact = max(np.roots([1, 0.5, 48 - 1j * coupling]), key=np.imag)
    assert complex(forward.growth_rate, forward.omega) == approx(exact, rel=1e-12)
    assert any("unstable" in warning for warning in result.warnings) == unstable


def test_a_damped_shaft_at_its_critical_speeds_has_those_damped_frequencies():
    items = [{"x": 0.3, "spring": 40, "spring_edge": 90, "damper": 4}]
    case = {"length": 1, "ends": PINNED, "beam": {"EI": 1, "mass": 1, "rotary_inertia": 0.002}}
    case |= {"attachments": items}
    found = beamtab.critical(case | spin(0), 60).speeds
    assert len(found) == 4
    for each in found:
        near = each.speed * (1j - each.damping_ratio / (1 - each.damping_ratio**2) ** 0.5)
        assert exact_root(case | spin(each.speed), near) == approx(near, rel=1e-9)


def test_a_blade_coned_up_to_its_axis_is_a_shaft_seen_as_it_turns():
    disc = {"x": 1, "mass": 0.5, "inertia": [0.03, 0.02, 0.02]}
    case = {"length": 1, "motion": "spatial", "attachments": [disc], "modes": 4}
    case["beam"] = {"EI": 1, "mass": 1, "rotary_inertia": 0.01}
    turning = {"speed": 0.7, "precone": np.pi / 2 - 1e-9, "coriolis": True}
    still = beamtab.solve(case | spin(0.7)).modes
    seen = sorted(m.omega + (0.7 if m.whirl == "backward" else -0.7) for m in still)
    assert beamtab.solve(case | {"rotation": turning}).omega == approx(seen, rel=1e-9)


def test_a_blades_critical_speed_is_where_wrights_table_puts_it():
    # Wright, Smith, Thresher and Wang (1982): the second flap mode at a speed of 6.
    found = beamtab.critical(UNIT | {"rotation": {"about": "hub"}}, 7, orders=26.809082 / 6).speeds
    assert [(each.mode, each.whirl) for each in found] == [(1, None), (2, None)]
    assert found[1].speed == approx(6, rel=1e-7)


def test_an_ordinary_case_needs_only_the_word_axis():
    result = beamtab.solve(UNIT | {"ends": PINNED} | spin(10))
    assert result.omega == approx(np.repeat(uniform_omegas("pinned", "pinned"), 2)[:3])
    assert [mode.whirl for mode in result.modes] == ["backward", "forward", "backward"]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "html", "tex", "md", "svg"])
def test_critical_speeds_in_every_format(run, write, tmp_path, ending):
    case = write(UNIT | {"ends": PINNED} | spin(0))
    run("critical", case, "--to", "100rpm", "--orders", "1,2", "-o", f"out.{ending}")
    shown = {"xlsx": b"PK", "svg": b"2P"}.get(ending, b"9.8696044")
    assert shown in (tmp_path / f"out.{ending}").read_bytes()


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"beam": {"EI": 1, "EI_edge": 2, "mass": 1}}, "beam.EI_edge makes the shaft differ"),
        ({"attachments": [{"x": 1, "mass": 1, "cg_offset": 0.1}]}, "cg_offset makes the shaft"),
        ({"rotation": {"speed": 1, "about": "axis", "hub_radius": 1}}, "is for a blade"),
        ({"rotation": None}, "has no rotation"),
        ({"rotation": {"hub_radius": 1}}, "has no speed"),
        ({"method": "lumped", "motion": "axial"}, "acts on bending only"),
    ],
)
def test_what_is_refused(refusal, keys, cause):
    case = {key: value for key, value in (UNIT | spin(1) | keys).items() if value}
    assert cause in refusal(case, "--to", 10, command="critical")


def on_bearings(left, right):
    disc = {"x": 0.4, "mass": 20, "polar_inertia": 0.2, "rotary_inertia": 0.1}
    beam = {"EI": 26000, "mass": 10, "rotary_inertia": 0.001}
    items = [{"x": 0} | left, {"x": 1} | right, disc]
    return {"length": 1, "beam": beam, "ends": FREE, "attachments": items} | spin(3000)


HEAVY = {"spring": 1e6, "damper": 5000}
CROSSED = np.pad([[3e6, 2e5], [-2e5, 2e6]], (1, 3)).tolist()
UNEVEN = (
    {"spring": 2e6, "spring_edge": 5e6, "damper": 2000},
    {"stiffness_matrix": CROSSED, "damper": 2000},
)


@pytest.mark.parametrize("bearings", [(HEAVY, HEAVY), UNEVEN])
def test_critical_speeds_and_their_curves_are_named_alike_and_in_pairs(bearings):
    found = critical(beamtab.load_case(on_bearings(*bearings)), [1])
    pairs = ["backward 1", "forward 1", "backward 2", "forward 2", "backward 3"]
    assert [each.label for each in found.speeds][:5] == pairs
    assert found.campbell().curve_names[:5] == pairs


def test_overdamped_motions_that_spin_makes_whirl_are_counted_apart():
    modes = beamtab.solve(on_bearings(HEAVY, HEAVY), modes=4, set={"rotation.speed": 400}).modes
    assert [mode.label for mode in modes] == ["damped 1", "damped 2", "backward 1", "forward 1"]
