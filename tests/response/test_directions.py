"""Loads in every direction, against closed forms, planar twins and an independent element model."""

import numpy as np
import pytest
from pytest import approx
from references import frame_elements, frame_parts
from references.frame_model import FROM_VECTORS, MOTIONS
from references.random_frames import random_frame
from response.measures import near, steady

import beamtab

BEAM = {"EI": 2, "EI_edge": 5, "GJ": 3, "EA": 400, "mass": 1.5, "polar_inertia": 0.02}
SPATIAL = {"length": 2, "motion": "spatial", "beam": BEAM}
ROD = {"length": 2, "motion": "axial", "beam": {"EA": 400, "mass": 1.5}}
SHAFT = {"length": 2, "motion": "torsion", "beam": {"GJ": 3, "polar_inertia": 0.02}}
PULL = {"x": 2, "force": 1, "direction": "axial"}
TORQUE = {"x": 2, "torque": 1}
RING = {"axis": {"radius": 2, "angle": np.pi / 2}}
RAMP = {"t": [0, 0.5], "value": [0, 1]}
#: A case with a unit load at its tip; the motion and force; the stiffness and inertia.
WAVES = [
    (ROD | {"loads": [PULL]}, "axial", "axial_force", 400, 1.5),
    (SHAFT | {"loads": [TORQUE]}, "twist", "torque", 3, 0.02),
    (SPATIAL | {"loads": [PULL]}, "axial", "axial_force", 400, 1.5),
    (SPATIAL | {"motion": "coupled", "loads": [TORQUE]}, "twist", "torque", 3, 0.02),
]


def test_a_composite_box_beam_twists_under_a_tip_force():
    """Wang et al.'s beam, as in Kynema's tests. The figures are from a separate element model."""
    stiffness = 1000 * np.diag([1368.17, 88.56, 38.78, 16.96, 59.12, 141.47])
    stiffness[[3, 3, 4], [4, 5, 5]] = stiffness[[4, 5, 5], [3, 3, 4]] = 17610, -351, -370
    beam = {"stiffness_matrix": stiffness.tolist()}
    found = beamtab.static(
        SPATIAL | {"length": 10, "beam": beam, "loads": [{"x": 10, "force": 150}]}
    )
    assert (found.deflection[-1], found.twist[-1]) == approx((1.263117, 0.190705), abs=1e-6)


@pytest.mark.parametrize("seed", [2, 5, 7, 9])
def test_untidy_frames_deflect_as_finite_elements_do(seed):
    case = random_frame(seed)
    length = frame_parts.Axis(case).length
    case["loads"] = [
        {"x": 0.83 * length, "force": 1, "moment": 0.3 * length, "direction": "edge"},
        {"x": 0.61 * length, "force": -2, "direction": "axial"},
        {"x": 0.47 * length, "torque": 0.4 * length},
        {"distributed": [1 / length, 3 / length]},
        {"distributed": 2 / length, "direction": "axial"},
    ]
    found = beamtab.static(case | {"intervals": 7})
    exact = dict(zip(MOTIONS, frame_elements.deflection(case, found.x).T, strict=True))
    moved = [found.deflection, found.edge, found.axial, found.twist * length]
    near(
        moved,
        np.array([exact["flap"], exact["edge"], exact["axial"], exact["twist"] * length]),
        1e-7,
    )


def test_a_cantilever_reacts_in_every_direction():
    loads = [PULL, {"distributed_torque": [3, 0]}, {"x": 1, "force": 4, "direction": "edge"}]
    found = beamtab.static(SPATIAL | {"loads": [*loads, {"x": 2, "force": 5}]})
    exact = {"x": 0, "force": 5, "moment": 10, "torque": 3, "edge_force": 4, "edge_moment": 4}
    assert found.to_pandas("reactions").iloc[0].to_dict() == approx(exact | {"axial_force": 1})
    assert found.to_pandas()["torque"].to_numpy() == approx(3 * (1 - found.x / 2) ** 2)
    assert (found.twist[-1], found.axial[-1]) == approx((2 / 3, 2 / 400))


def test_a_quarter_ring_deflects_as_castigliano_says():
    planar = RING | {"beam": {"EI": 2, "EA": 400}, "loads": [{"x": np.pi, "force": 1}]}
    found = beamtab.static(planar)
    assert found.deflection[-1] == approx(np.pi / 4 * (8 / 2 + 2 / 400))
    assert found.moment == approx(2 * np.cos(found.x / 2), abs=1e-9)
    sideways = [{"x": np.pi, "force": 1, "direction": "edge"}]
    found = beamtab.static(RING | {"motion": "spatial", "beam": BEAM, "loads": sideways})
    assert found.edge[-1] == approx(8 * (np.pi / 4 / 5 + (3 * np.pi / 4 - 2) / 3))
    assert not found.deflection.any()


def test_ground_that_moves_under_a_matrix_carries_the_beam_with_it():
    matrix = (50 * np.eye(6) + 5).tolist()
    case = SPATIAL | {
        "ends": {"root": "free"},
        "attachments": [{"x": 0, "stiffness_matrix": matrix}],
    }
    found = beamtab.static(case | {"loads": [{"x": 0, "displacement": 0.1, "direction": "edge"}]})
    assert found.edge == approx(0.1)
    assert not found.twist.any()
    assert found.to_pandas("reactions").to_numpy() == approx(0, abs=1e-12)


def test_a_displaced_end_is_held_in_that_direction_alone():
    loads = [{"end": "tip", "displacement": 0.1, "direction": "axial"}, {"x": 2, "force": 3}]
    found = beamtab.static(SPATIAL | {"loads": loads})
    assert (found.axial_force[0], found.deflection[-1]) == approx((20, 4))


@pytest.mark.parametrize(("case", "motion", "force", "stiffness", "inertia"), WAVES)
def test_rods_and_shafts_vibrate_as_standing_waves(case, motion, force, stiffness, inertia):
    found = beamtab.harmonic(case | {"damping": {"loss_factor": 0.05}}, [3, 11, 30])
    lossy = stiffness * (1 + 0.05j)
    k = found.omega[:, None] * np.sqrt(inertia / lossy)
    near(steady(found, motion), np.sin(k * found.x) / (lossy * k * np.cos(2 * k)), 1e-4)
    near(steady(found, force), np.cos(k * found.x) / np.cos(2 * k), 1e-3)
    resonances = found.to_pandas("resonances")
    assert set(resonances["motion"]) == {motion}
    assert resonances["omega"][0] == approx(np.pi / 4 * (stiffness / inertia) ** 0.5)


def test_a_twisted_arch_vibrates_as_finite_elements_do():
    beam = BEAM | {"pretwist": [0, 0.6], "cg_offset": 0.05}
    loads = [{"x": np.pi, "force": 1, "direction": "edge"}, {"distributed": 1}]
    case, omega = RING | {"motion": "spatial", "beam": beam, "loads": loads}, 2.5
    found = beamtab.harmonic(case | {"intervals": 4}, omega)

    def direct(model):
        forces = sum(frame_elements.load_vector(model, load) for load in loads)
        stiffness, mass = map(frame_elements.matrix, (model.strain, model.kinetic))
        allowed = frame_elements.allowed_shapes(model, np.diag(stiffness)).toarray()
        reduced = allowed.T @ (stiffness - omega**2 * mass) @ allowed
        shape = allowed @ np.linalg.solve(reduced, allowed.T @ forces)
        return np.array([shape @ stiffness @ shape]), shape[:, None]

    model, _, shape = frame_elements.converged(case, list(found.x), 20, direct)
    rows = np.hstack([FROM_VECTORS @ model.motion[model.place(x)] @ shape for x in found.x])
    exact = dict(zip(MOTIONS, rows, strict=True))
    for name in ("deflection", "edge", "twist", "axial"):
        near(steady(found, name)[0], exact.get(name, exact["flap"]), 1e-6)


@pytest.mark.parametrize("motion", ["axial", "spatial"])
def test_a_sudden_spread_load_doubles_the_stretch(motion):
    loads = [{"distributed": "sin(pi*x/4)", "direction": "axial"}]
    case = SPATIAL | {"motion": motion, "beam": BEAM | {"EA": 4e5}, "loads": loads}
    peak = beamtab.transient(case, 5).to_pandas("peaks")["axial"]["value"].iloc[-1]
    assert peak == approx(2 / 4e5 / (np.pi / 4) ** 2, rel=1e-4)


def test_a_slender_beam_stretches_in_modes_far_above_its_bending_ones(monkeypatch):
    monkeypatch.setattr("beamtab.response.continuous.SPATIAL_COUNTS", (12, 26, 56))
    found = beamtab.transient(SPATIAL | {"beam": BEAM | {"EA": 1e9}, "loads": [PULL]}, 1)
    assert found.ok and not (found.shear.any() or found.edge_velocity.any())
    error = abs(found.largest.axial.value / 4e-9 - 1)
    assert error < 0.005 and error < found.error_estimate.axial < 0.01


def test_a_sudden_torque_doubles_with_no_overshoot():
    found = beamtab.transient(SHAFT | {"loads": [TORQUE]}, 1)
    for name, exact in (("torque", 2), ("reaction_torque", 2), ("twist_velocity", 0.06**-0.5)):
        largest = getattr(found.largest, name)
        assert abs(abs(largest.value) / exact - 1) < largest.error_estimate < 5e-3
    # At a front itself a value may be on either side, and the run says so.
    assert found.error_estimate.torque > 0.1 and "either side" in found.warnings[-1]


def test_every_motion_may_have_a_start_of_its_own():
    wave = "sin(pi*x/2)"
    start = {"edge": wave, "twist_velocity": wave, "axial": wave, "velocity": wave}
    case = SPATIAL | {"ends": {"root": "pinned", "tip": "pinned"}, "initial": start}
    found, k = beamtab.transient(case, 2), np.pi / 2
    flap, twist = k**2 * (2 / 1.5) ** 0.5, k * 150**0.5
    near(found.deflection[:, 5], np.sin(flap * found.t) / flap, 1e-8)
    near(found.edge[:, 5], np.cos(k**2 * (5 / 1.5) ** 0.5 * found.t), 1e-8)
    near(found.twist[:, 5], np.sin(twist * found.t) / twist, 1e-8)
    near(found.axial[:, 5], np.cos(k * (400 / 1.5) ** 0.5 * found.t), 1e-8)


def test_too_few_modes_are_owned_up_to(monkeypatch):
    monkeypatch.setattr("beamtab.response.continuous.MODE_COUNTS", (4, 14))
    found = beamtab.transient(ROD | {"loads": [PULL]}, 0.4)
    assert "axial by" in found.warnings[0]
    assert found.ok == (found.error_estimate.axial < 0.01)
    assert 0.003 < 1 - found.largest.axial.value / 0.01 < found.error_estimate.axial < 0.03
    # The loaded end goes out and back at a steady speed, F/√(EA m).
    exact = 600**-0.5 * np.sign(np.sin(np.pi / 4 * (400 / 1.5) ** 0.5 * found.t))
    error = np.abs(found.axial_velocity[:, -1] - exact).max() * 600**0.5
    assert 0.1 < error < found.error_estimate.axial_velocity


@pytest.mark.parametrize("stiffer", [2, 5])
def test_loads_along_edge_act_as_on_the_planar_beam_with_that_stiffness(stiffer):
    loads = [{"distributed": [1, 2], "history": RAMP}]
    loads += [{"end": "root", "displacement": 0.1, "history": "(1 - exp(-t))^3"}]
    shared = {"damping": {"viscous": 0.3, "ratio": 0.02}, "attachments": [{"x": 1.2, "mass": 1}]}
    planar = shared | {"length": 2, "beam": {"EI": stiffer, "mass": 1.5}, "loads": loads}
    spatial = SPATIAL | shared | {"beam": {"EI": 2, "EI_edge": stiffer, "mass": 1.5}}
    spatial["loads"] = [load | {"direction": "edge"} for load in loads]
    flat, found = beamtab.transient(planar, 3), beamtab.transient(spatial, 3)
    near(found.edge, flat.deflection, 1e-5)
    near(found.edge_moment, flat.moment, 1e-4)
    near(found.edge_velocity, flat.velocity, 1e-4)
    assert found.ok and not found.deflection.any() and not found.warnings
    flat, found = beamtab.harmonic(planar, [1, 7]), beamtab.harmonic(spatial, [1, 7])
    near(steady(found, "edge"), steady(flat, "deflection"), 1e-5)
    near(steady(found, "edge_moment"), steady(flat, "moment"), 1e-4)


def test_a_force_twists_a_coupled_beam_as_a_torque_deflects_it():
    case = SPATIAL | {"motion": "coupled", "beam": BEAM | {"cg_offset": 0.08}}
    forced = beamtab.harmonic(case | {"loads": [{"x": 2, "force": 1}]}, 5)
    twisted = beamtab.harmonic(case | {"loads": [TORQUE]}, 5)
    assert forced.twist_amplitude[0, -1] > 0.01
    assert steady(forced, "twist")[0, -1] == approx(steady(twisted, "deflection")[0, -1], rel=1e-6)


def test_supports_that_a_rigid_length_joins_cannot_share_a_load():
    case = SPATIAL | {"beam": {"EI": 1}, "ends": {"tip": "clamped"}}
    assert "Give EA" in beamtab.static(case | {"loads": [PULL | {"x": 1}]}).warnings[0]
    assert not beamtab.static(case | {"loads": [{"x": 1, "force": 1}]}).warnings


RIGID = SPATIAL | {"beam": {"EI": 1, "mass": 1}}
SHAKEN = [{"end": "root", "displacement": 1, "direction": "axial"}]


@pytest.mark.parametrize(
    ("command", "case", "cause"),
    [
        ("static", SPATIAL | {"motion": "bending", "loads": [PULL]}, "acts along axial"),
        ("static", SPATIAL | {"motion": "bending", "loads": [TORQUE]}, "twists the beam"),
        ("static", SHAFT | {"loads": [{"distributed": 1}]}, "give a `torque`"),
        ("static", SHAFT | {"loads": [TORQUE | {"direction": "edge"}]}, "a load is"),
        ("static", SHAFT | {"loads": [TORQUE], "method": "summation"}, "--method converged"),
        ("static", RIGID | {"ends": {"tip": "clamped"}, "loads": SHAKEN}, "would stretch"),
        ("transient", RIGID | {"loads": SHAKEN}, "depend on EA"),
        ("transient", SHAFT | {"initial": {"velocity": 1}}, "such as an impulse"),
        ("transient", SHAFT | {"loads": [TORQUE], "damping": {"viscous": 1}}, "resist twist"),
    ],
)
def test_what_cannot_be_solved_is_refused(run, write, command, case, cause):
    options = ["--until", 1] if command == "transient" else []
    message = run(command, write(case), *options, status=2).stderr
    assert "case.yaml:" in message and cause in message


@pytest.mark.parametrize(
    "arguments",
    [
        ["static"],
        ["transient", "--until", 1, "--step", 0.25],
        ["harmonic", "--omega", 1, "--to", 2],
    ],
)
def test_every_format_has_the_twist(run, write, arguments):
    loads = [TORQUE | {"history": "(1 - exp(-t))^3"}]
    name = write(SPATIAL | {"motion": "coupled", "units": "SI", "loads": loads})
    for form in ("text", "csv", "json"):
        assert "twist" in run(arguments[0], name, *arguments[1:], "--format", form).stdout.lower()
    run(arguments[0], name, *arguments[1:], "--output", "found.svg")
    with open("found.svg", encoding="utf-8") as picture:
        assert "Twist" in picture.read()
