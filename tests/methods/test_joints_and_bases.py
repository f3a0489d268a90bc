"""Hinges, flexible bases, overhangs, and mass that is added to a beam's own."""

import numpy as np
import pytest
from helpers import CANTILEVER, omegas, uniform, uniform_omegas
from pytest import approx
from references.beam_elements import frequencies

from beamtab import solve

UNIT = {"length": 1, "beam": {"EI": 1, "mass": 1}}
TOWER = {"length": 80, "beam": {"EI": 4e11, "mass": 4000}, "ends": {"root": "free"}}
HEAD = {"x": 80, "mass": 3.5e5}
PILE = {"x": 0, "spring": 2.57e9, "rotational_spring": 2.63e11, "coupling_spring": -2.25e10}
FLOAT = {"x": 0, "mass": 1.4e7, "overhang": 20, "rotary_inertia": 1e10}
FLOAT |= {"spring": 7e4, "rotational_spring": 3e9}
GERBER = UNIT | {"ends": {"tip": "pinned"}, "attachments": [{"x": 0.4, "hinge": True}]}
JOINTED = UNIT | {"attachments": [{"x": 0.37, "joint_spring": 2, "rotary_inertia": 0.01}]}
#: By independent finite elements and transfer matrices, in rad/s.
BEAMS = {
    "hinge": (GERBER, [12.020104, 36.832207, 103.013101]),
    "joint spring": (JOINTED, frequencies(JOINTED, 3)),
    "pile": (
        TOWER | {"attachments": [PILE, HEAD]},
        2 * np.pi * np.array([0.327054703, 3.23891285, 9.70047198]),
    ),
    "float": (
        TOWER | {"attachments": [FLOAT, HEAD]},
        2 * np.pi * np.array([0.01095906, 0.07190978, 0.45835774]),
    ),
}


@pytest.mark.parametrize("name", BEAMS)
def test_converged_and_the_iteration_agree_with_the_reference(load, name):
    keys, exact = BEAMS[name]
    assert omegas(load(keys), method="converged") == approx(exact, rel=5e-7)
    assert omegas(load(keys)) == approx(exact, rel=2e-3)
    assert omegas(load(keys), method="summation", intervals=100) == approx(exact, rel=2e-3)
    fitted = solve(load(keys | {"stations": "fitted"}), intervals=50)
    assert fitted.method == "equivalent-load"
    assert [mode.omega for mode in fitted.modes] == approx(exact, rel=2e-5)
    found = {column.key: column.values for table in fitted.tables for column in table.own}
    assert found["1.convergence.eq12"][-1] == approx(exact[0] ** 2, rel=1e-5)


def test_water_adds_inertia_but_no_weight(load):
    beam = {"EI": 2e9, "mass": 700, "added_mass": "3200*step(40-x)"}
    case = load({"units": "si", "length": 60, "beam": beam, "self_weight": "standing", "modes": 2})
    assert omegas(case) / (2 * np.pi) == approx([0.183212, 0.942091], rel=3e-6)
    assert case.total_mass == approx(700 * 60)


def test_extra_mass_has_weight(load):
    def found(beam):
        return omegas(load(UNIT | {"beam": {"EI": 1, **beam}, "self_weight": "hanging", "g": 9}))

    assert found({"mass": 1, "extra_mass": [2, 1]}) == approx(found({"mass": [3, 2]}), rel=1e-9)


@pytest.mark.parametrize(
    "method", ["equivalent-load", "station-functions", "differences", "lumped", "converged"]
)
def test_every_method_takes_extra_and_added_mass(method):
    loaded = omegas(uniform(beam={"extra_mass": 1, "added_mass": 2}), method=method)
    assert loaded == approx(omegas(uniform(), method=method) / 2, rel=1e-8)


def test_a_mechanism_is_counted_with_the_rigid_body_modes():
    # Symmetric modes are those of a free half, and the others those of a free-pinned half.
    result = solve(uniform("free", "free", {"x": 1, "hinge": True}, length=2), modes=4)
    halves = [uniform_omegas("free", end, 2) for end in ("free", "pinned")]
    assert (result.method, result.rigid_body_modes) == ("converged", 3)
    assert [mode.omega for mode in result.modes] == approx(np.sort(np.ravel(halves)), rel=1e-9)


@pytest.mark.parametrize(
    ("holding", "count"),
    [({}, 1), ({"axial_force": 1}, 0), ({"beam": {"foundation": [0, 0, 0, 1]}}, 0)],
)
def test_tension_or_a_foundation_holds_a_hinged_link(holding, count):
    result = solve(uniform("clamped", "free", {"x": 0.5, "hinge": True}, **holding))
    assert result.rigid_body_modes == count and result.modes[0].omega > 0.1


def test_a_very_stiff_joint_is_no_joint():
    case = uniform("clamped", "free", {"x": 0.3, "joint_spring": 1e14})
    assert omegas(case, method="converged") == approx(CANTILEVER, rel=1e-9)


@pytest.mark.parametrize("method", [{}, {"method": "equivalent-load", "stations": "fitted"}])
def test_a_static_load_on_a_hinged_beam(run_json, write, method):
    # The suspended span hands half of its load to the tip of the cantilever.
    found = run_json("static", write(GERBER | method | {"loads": [{"x": 0.7, "force": 2}]}))
    assert [(r["force"], r["moment"]) for r in found["reactions"]] == [
        approx((1, 0.4)),
        approx((1, 0)),
    ]
    at_hinge = np.argmin(np.abs(np.array(found["x"]) - 0.4))
    assert found["deflection"][at_hinge] == approx(0.4**3 / 3)


@pytest.mark.parametrize("method", [{}, {"method": "equivalent-load"}])
def test_a_static_load_on_a_pile(run_json, write, method):
    loads = [{"x": 80, "force": 1e6}, {"x": 0, "displacement": 0.01}]
    found = run_json("static", write(TOWER | method | {"attachments": [PILE], "loads": loads}))
    y, slope = np.linalg.solve([[2.57e9, -2.25e10], [-2.25e10, 2.63e11]], [1e6, 8e7])
    assert (found["deflection"][0], found["slope"][0]) == approx((y + 0.01, slope))
    assert found["reactions"] == [approx({"x": 0, "force": 1e6, "moment": 8e7})]


@pytest.mark.parametrize("name", BEAMS)
def test_a_slow_harmonic_load_and_a_damped_step_give_the_static_deflection(run_json, write, name):
    keys, exact = BEAMS[name]
    loading = {"loads": [{"x": 0.8 * keys["length"], "force": 1}], "damping": {"ratio": 0.8}}
    case = write(keys | loading)
    static = np.array(run_json("static", case)["deflection"])
    slow = run_json("harmonic", case, "--omega", exact[0] / 1000)["amplitude"][0]
    assert slow == approx(np.abs(static), rel=1e-4)
    settled = run_json("transient", case, "--until", 20 / exact[0])["deflection"][-1]
    assert settled == approx(static, rel=1e-4)


def test_spin_treats_a_point_mass_like_a_spread_one(load):
    beam = {"EI": 1, "mass": 1, "GJ": 1, "polar_inertia": 0.05}
    keys = UNIT | {"motion": "coupled", "beam": beam, "rotation": {"speed": 5, "plane": "lag"}}
    keys["attachments"] = [{"x": 0.95, "mass": 0.1, "cg_offset": 0.2}]
    assert omegas(load(keys)) == approx(frequencies(keys, 3), rel=1e-6)
    assert omegas(load(keys))[0] == approx(3.6093, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"attachments": [{"x": 0, "rotational_spring": 1}]}, "make the root pinned or free"),
        ({"attachments": [{"x": 0.5, "spring": 1, "support": "pinned"}]}, "remove the support"),
        ({"attachments": [{"x": 0.4, "support": "hinged"}]}, "write `hinge: true`"),
        ({"ends": {"root": "pinned", "tip": "pinned"}, "rotation": {"speed": 10}}, "about: axis"),
    ],
)
@pytest.mark.parametrize("command", ["solve", "static"])
def test_what_was_probably_not_meant_draws_a_warning(run, write, keys, words, command):
    case = write(UNIT | keys | {"loads": [{"x": 0.7, "force": 1}]})
    (warning,) = [line for line in run(command, case).stderr.splitlines() if words in line]
    assert warning.startswith("warning: case.yaml:")


def test_the_remedy_for_a_spring_at_a_clamped_root_works(load):
    keys = UNIT | {"ends": {"root": "pinned"}, "attachments": [{"x": 0, "rotational_spring": 1}]}
    result = solve(load(keys), method="converged")
    assert result.modes[0].omega == approx(1.557298, rel=1e-6) and not result.warnings


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"attachments": [{"x": 0, "joint_spring": 5}]}, "Make that end pinned"),
        ({"attachments": [{"x": 0.5, "hinge": True}] * 2}, "two joints"),
        ({"attachments": [{"x": 0.5, "hinge": "perhaps"}]}, "true, false"),
        ({"attachments": [{"x": 1, "spring": 4, "coupling_spring": 1}]}, "Give all three"),
        ({"attachments": [{"x": 0.5, "mass": 1, "overhang": 1}]}, "x = 0 or 1"),
        (GERBER | {"method": "lumped"}, "cannot handle a hinge"),
        (GERBER | {"ends": {}, "method": "summation"}, "a mechanism"),
        (
            GERBER | {"ends": {}, "beam": {"EI": 1, "mass": "step(0.3 - x)"}},
            "without moving any mass",
        ),
    ],
)
def test_what_cannot_be_is_refused(refusal, keys, words):
    assert words in refusal(UNIT | keys)
