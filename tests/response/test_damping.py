"""Dampers, loss factors, spin and cross-coupling, against closed forms and direct time stepping."""

import numpy as np
import pytest
from pytest import approx
from references.stepped_elements import Elements
from response.measures import PINNED, UNIT, near, steady

import beamtab

WEIGHTLESS = {"length": 1, "beam": {"EI": 1, "mass": 0}}
FIELDS = ("deflection", "moment", "shear", "acceleration")
DAMPED = UNIT | {
    "attachments": [
        {"x": 0.3, "damper": 25, "spring": 60},
        {"x": 0.6, "rotational_damper": 0.05},
        {"x": 1, "mass": 0.05, "mount": 0.6, "mount_damper": 0.04},
    ]
}


def bump(t):
    return (1 - np.exp(-20 * t**2)) ** 2


BUMP = "(1 - exp(-20*t^2))^2"


def lateral(block):
    """A bearing's matrix, from its entries for edge and flap."""
    return np.pad(np.array(block, float), (1, 3)).tolist()


@pytest.mark.parametrize("damper", [0.001, 0.01, 0.05, 1])
def test_a_tuned_damper_passes_through_den_hartogs_fixed_points(damper):
    share, tuning, natural = 0.05, 1 / 1.05, 3**0.5
    absorber = {"mass": share, "mount": share * 3 * tuning**2, "mount_damper": damper}
    case = WEIGHTLESS | {"attachments": [{"x": 1, "mass": 1}, {"x": 1} | absorber]}
    points = np.sqrt((1 + np.array([-1, 1]) * np.sqrt(share / (2 + share))) / (1 + share))
    found = beamtab.harmonic(case | {"loads": [{"x": 1, "force": 3}]}, natural * points)
    assert found.amplitude[:, -1] == approx(np.sqrt(1 + 2 / share), rel=1e-9)
    assert not found.warnings


def test_dampers_in_steady_vibration():
    model, omegas = Elements(DAMPED, 60), [0, 3.5, 20, 90]
    found = beamtab.harmonic(DAMPED | {"loads": [{"x": 0.85, "force": 1}]}, omegas)
    for row, omega in enumerate(omegas):
        exact = model.steady(omega, model.force(0.85))
        for name in FIELDS:
            near(steady(found, name)[row], exact[name][::6], 2e-5)
        through = (60 + 25j * omega) * exact["deflection"][18]
        assert found.reactions[1].force_amplitude[row] == approx(abs(through), rel=2e-5)


def test_dampers_in_time():
    model = Elements(DAMPED, 20)
    exact = model.stepped(2, 8000, lambda t: np.outer(bump(t), model.force(0.85)))
    found = beamtab.transient(DAMPED | {"loads": [{"x": 0.85, "force": 1, "history": BUMP}]}, 2)
    for name in (*FIELDS, "velocity"):
        near(getattr(found, name), exact[name][::40, ::2], 1e-4)
    through = 60 * exact["deflection"][::40, 6] + 25 * exact["velocity"][::40, 6]
    near(found.reactions[1].force, through, 1e-4)
    assert not found.warnings


def test_resonances_are_the_complex_modes():
    absorber = {"x": 1, "mass": 0.0125, "mount": 0.14, "mount_damper": 0.011}
    case = UNIT | {"attachments": [absorber], "loads": [{"x": 1, "force": 1}]}
    found = beamtab.harmonic(case, 1, 30, points=5).to_pandas("resonances")
    assert found["omega"].to_numpy() == approx([3.128421206, 3.741993003, 22.04651622], rel=1e-8)
    assert found["energy_balance"][2] == approx(found["direct"][2], rel=1e-3)


def test_a_damper_on_a_rod_swallows_a_wave_whole():
    """With c = √(EA m) the rod is as if endless, and its root moves at F/c."""
    case = {"length": 1, "motion": "spatial", "beam": {"EI": 1e3, "EA": 4, "mass": 1}}
    case["ends"] = {"root": {"hold": ["flap", "edge", "twist", "flap_slope", "edge_slope"]}}
    case["attachments"] = [{"x": 1, "damping_matrix": np.diag([2.0, 0, 0, 0, 0, 0]).tolist()}]
    found = beamtab.harmonic(case | {"loads": [{"x": 0, "force": 1, "direction": "axial"}]}, 5)
    near(steady(found, "axial")[0], np.exp(-2.5j * found.x) / 10j, 1e-3)


def test_a_mass_on_a_damped_spring_has_the_textbook_transmissibility():
    isolator = {"x": 0, "mass": 2, "spring": 18, "damper": 1.5}
    case = WEIGHTLESS | {"ends": {"root": "sliding"}, "attachments": [isolator]}
    found = beamtab.harmonic(case | {"loads": [{"x": 0, "displacement": 1}]}, [1, 3, 9])
    pull = 18 + 1.5j * found.omega
    exact = pull / (pull - 2 * found.omega**2)
    assert steady(found, "deflection")[:, 0] == approx(exact)
    assert found.reactions[0].force_amplitude == approx(np.abs(2 * found.omega**2 * exact))
    found = beamtab.transient(case | {"loads": [{"x": 0, "displacement": 1}]}, 3)
    root = -0.375 + 1j * (9 - 0.375**2) ** 0.5
    exact = 1 - ((1 + 0.375j / root.imag) * np.exp(root * found.t)).real
    near(found.deflection[:, 0], exact, 1e-9)


def test_a_weightless_beam_creeps():
    case = WEIGHTLESS | PINNED | {"damping": {"viscous": 50}}
    found = beamtab.transient(case | {"loads": [{"distributed": "sin(pi*x)"}]}, 2)
    left, shape = np.exp(-(np.pi**4) / 50 * found.t[:, None]), np.sin(np.pi * found.x)
    near(found.deflection, (1 - left) * shape / np.pi**4, 1e-6)
    near(found.moment, (left - 1) * shape / np.pi**2, 1e-6)
    found = beamtab.transient(case | {"initial": {"displacement": "sin(pi*x)"}}, 2)
    near(found.deflection, left * shape, 1e-6)


def test_viscous_damping_on_a_span_that_is_partly_weightless():
    case = UNIT | {"beam": {"EI": 1, "mass": {"per_interval": [1, 0]}}, "damping": {"viscous": 5}}
    model, loads = Elements(case, 20), [{"x": 1, "force": 1, "history": BUMP}]
    exact = model.stepped(1, 4000, lambda t: np.outer(bump(t), model.force(1)))
    found = beamtab.transient(case | {"loads": loads}, 1)
    for name in ("deflection", "velocity", "moment", "shear"):
        near(getattr(found, name), exact[name][::20, ::2], 1e-4)
    found, exact = beamtab.harmonic(case | {"loads": loads}, 30), model.steady(30, model.force(1))
    for name in FIELDS:
        near(steady(found, name)[0], exact[name][::2], 1e-4)


def test_each_attachment_has_its_own_loss_factor():
    items = [
        {"x": 0.5, "spring": 80, "rotational_spring": 2, "loss_factor": 0.3},
        {"x": 0.7, "spring": 10, "loss_factor": 0},
        {"x": 1, "mass": 0.1, "mount": 3, "loss_factor": 0.15},
    ]
    case = UNIT | {"attachments": items, "damping": {"loss_factor": 0.02}}
    model, omegas = Elements(case, 40), [0, 5, 12, 60]
    found = beamtab.harmonic(case | {"loads": [{"distributed": 1}]}, omegas)
    for row, omega in enumerate(omegas):
        exact = model.steady(omega, spread=1)
        for name in FIELDS:
            near(steady(found, name)[row], exact[name][::4], 2e-5)
        through = 80 * (1 + 0.3j) * exact["deflection"][20]
        assert found.reactions[1].force_amplitude[row] == approx(abs(through), rel=2e-5)


def test_the_energy_balance_sums_the_beams_loss_and_the_attachments():
    """TN D-3387, eq. 8. The tip's stiffnesses are 3 and 5, and a joint's is 4 at half the span."""
    tip = {"x": 1, "mass": 1, "spring": 5, "loss_factor": 0.1}
    case = WEIGHTLESS | {"damping": {"loss_factor": 0.02}, "loads": [{"x": 1, "force": 1}]}
    (found,) = beamtab.harmonic(case | {"attachments": [tip]}, 3).resonances
    assert (found.energy_balance, found.direct) == approx((1 / 0.56, 1 / 0.56))
    joint = {"x": 0.5, "joint_spring": 4, "loss_factor": 0.5}
    found = beamtab.harmonic(case | {"attachments": [joint, {"x": 1, "mass": 1}]}, 0)
    assert steady(found, "deflection")[0, -1] == approx(1 / (3 + 0.06j) + 0.25 / (4 + 2j))


@pytest.mark.parametrize("method", ["converged", "differences"])
def test_each_mode_has_its_own_ratio_and_the_last_serves_the_rest(method):
    start = {"displacement": "sin(pi*x) + sin(2*pi*x) + sin(3*pi*x)"}
    case = UNIT | PINNED | {"damping": {"ratio": [0.01, 0.2]}, "initial": start}
    found, k = beamtab.transient(case, 0.5, method=method), np.pi * np.arange(1, 4)
    omega = k**2 if method == "converged" else (20 * np.sin(k / 20)) ** 2
    roots = omega * 1j * np.exp(1j * np.arcsin([0.01, 0.2, 0.2]))
    waves = ((1 + 1j * roots.real / roots.imag) * np.exp(roots * found.t[:, None])).real
    near(found.deflection, waves @ np.sin(np.outer(k, found.x)), 1e-8)


ROTOR = {
    "length": 1,
    "beam": {"EI": 1, "mass": 1},
    "ends": {"root": "free", "tip": "free"},
    "rotation": {"about": "axis", "speed": 12},
    "attachments": [
        {"x": 0, "spring": 300, "spring_edge": 200, "damper": 4},
        {"x": 0.7, "stiffness_matrix": lateral([[250, 15], [-25, 400]])}
        | {"damping_matrix": lateral([[5, 1], [-0.5, 6]])},
        {"x": 1, "mass": 0.5, "rotary_inertia": 0.02, "polar_inertia": 0.035},
    ],
}


def unbalance(model, x, angle):
    """Its phasor. The shaft turns edge towards flap, and so flap away from edge."""
    return np.exp(1j * angle) * (model.force(x) + 1j * model.force(x, plane=1))


def test_a_shaft_is_run_up_with_its_unbalance():
    loads = [{"x": 1, "unbalance": 0.01}, {"x": 0.3, "unbalance": 0.02, "phase": "60 deg"}]
    found, model = beamtab.harmonic(ROTOR | {"loads": loads}, [3, 7, 25]), Elements(ROTOR, 30)
    forces = 0.01 * unbalance(model, 1, 0) + 0.02 * unbalance(model, 0.3, np.pi / 3)
    for row, speed in enumerate(found.omega):
        exact = model.steady(speed, forces * speed**2, speed=speed)
        for name in (*FIELDS, "edge"):
            near(steady(found, name)[row], exact[name][::3], 5e-5)


def test_any_other_load_leaves_a_shaft_at_its_own_speed():
    found = beamtab.harmonic(ROTOR | {"loads": [{"x": 1, "force": 1}]}, 7)
    model = Elements(ROTOR, 30)
    exact = model.steady(7, model.force(1), speed=12)
    for name in ("deflection", "edge", "moment"):
        near(steady(found, name)[0], exact[name][::3], 5e-5)
    still = beamtab.static(ROTOR | {"loads": [{"x": 1, "force": 1}]})
    exact = model.steady(0, model.force(1))
    for name in ("deflection", "edge", "shear"):
        near(getattr(still, name), exact[name][::3], 1e-7)
    assert [reaction.force for reaction in still.reactions] == approx([-3 / 7, 10 / 7])


@pytest.mark.parametrize("speed", [12, -12])
def test_an_unbalance_that_grows_in_time(speed):
    case = ROTOR | {"rotation": {"about": "axis", "speed": speed}}
    loads, model = [{"x": 1, "unbalance": 0.01, "phase": 1, "history": BUMP}], Elements(case, 20)
    turning = 1.44 * unbalance(model, 1, 1)
    exact = model.stepped(
        1, 4000, lambda t: np.outer(bump(t) * np.exp(1j * speed * t), turning).real, speed=speed
    )
    found = beamtab.transient(case | {"loads": loads}, 1)
    for name in ("deflection", "edge", "moment", "shear"):
        near(getattr(found, name), exact[name][::20, ::2], 2e-4)


def jeffcott(cross):
    """A disc on a weightless shaft: k = 48, m = 3, c = 1.2. It is stable while cross < c ω."""
    disc = {"x": 0.5, "mass": 3, "damper": 1.2}
    disc["stiffness_matrix"] = lateral([[0, cross], [-cross, 0]])
    spin = {"rotation": {"about": "axis", "speed": 5}, "loads": [{"x": 0.5, "unbalance": 0.03}]}
    return WEIGHTLESS | PINNED | spin | {"attachments": [disc]}


def test_a_jeffcott_rotor_whirls_in_a_circle():
    found = beamtab.harmonic(jeffcott(0), 0, 8, points=5)
    exact = 0.03 * found.omega**2 / (48 - 3 * found.omega**2 + 1.2j * found.omega)
    assert steady(found, "deflection")[:, 5] == approx(exact)
    assert steady(found, "edge")[:, 5] == approx(1j * exact)
    assert found.largest.deflection.value == approx(0.01 / (0.1 * (1 - 0.05**2) ** 0.5))
    assert not found.warnings


@pytest.mark.parametrize(("cross", "unstable"), [(4.75, False), (4.85, True)])
def test_cross_coupling_past_the_threshold_is_called_unstable(cross, unstable):
    doubling = np.log(2) / np.roots([3, 1.2, 48 - 1j * cross]).real.max()
    for found in (beamtab.harmonic(jeffcott(cross), 3), beamtab.transient(jeffcott(cross), 2)):
        assert [f"in a time of {doubling:.4g}" in w for w in found.warnings] == [True][:unstable]
        assert all("unstable" in warning for warning in found.warnings)


def test_coriolis_force_joins_a_blades_edge_and_stretch():
    """A mass on a weightless blade, whose tension is m Ω² L all along."""
    case = WEIGHTLESS | {"motion": "spatial", "beam": {"EI": 1, "EA": 30, "mass": 0}}
    case |= {"attachments": [{"x": 1, "mass": 1}], "rotation": {"speed": 2, "coriolis": True}}
    case["loads"] = [{"x": 1, "force": 1, "direction": "edge"}]
    stiffness, spin = np.diag([30 - 4, 4 / (1 - np.tanh(2) / 2) - 4]), np.array([[0, -4], [4, 0]])
    found = beamtab.harmonic(case, 3)
    exact = np.linalg.solve(stiffness + 3j * spin - 9 * np.eye(2), [0, 1])
    assert [steady(found, name)[0, -1] for name in ("axial", "edge")] == approx(exact)
    rates, vectors = np.linalg.eig(np.block([[np.zeros((2, 2)), np.eye(2)], [-stiffness, -spin]]))
    found, rest = beamtab.transient(case, 4), np.array([0, 1 / stiffness[1, 1], 0, 0])
    exact = rest - (np.exp(np.outer(found.t, rates)) * np.linalg.solve(vectors, rest)) @ vectors.T
    near(np.column_stack([found.axial[:, -1], found.edge[:, -1]]), exact[:, :2], 1e-8)


def test_a_free_beam_drifts_on_a_damper_and_turns_about_it():
    case = UNIT | {"ends": {"root": "free"}, "attachments": [{"x": 0.5, "damper": 2}]}
    model, loads = Elements(case, 20), [{"x": 0.8, "force": 1, "history": BUMP}]
    exact = model.stepped(2, 4000, lambda t: np.outer(bump(t), model.force(0.8)))
    found = beamtab.transient(case | {"loads": loads}, 2)
    for name, share in (("deflection", 1e-6), ("velocity", 1e-5), ("moment", 1e-4)):
        near(getattr(found, name), exact[name][::20, ::2], share)


@pytest.mark.parametrize(("ratio", "unstable"), [(0.06, False), (0.05, True)])
def test_a_negative_damper_is_unstable_only_if_it_outweighs_the_rest(ratio, unstable):
    """At a cantilever's tip, c takes 2c/ω from a mode's ratio: here 0.057 from the first."""
    tip = {"x": 1, "damping_matrix": lateral([[0, 0], [0, -0.1]])}
    case = UNIT | {"motion": "spatial", "attachments": [tip], "damping": {"ratio": ratio}}
    found = beamtab.harmonic(case | {"loads": [{"x": 1, "force": 1}]}, 2)
    assert ["unstable: a mode at ω = 3.51" in w for w in found.warnings] == [True][:unstable]


def test_a_force_on_a_support_goes_straight_into_it():
    case = UNIT | {"loads": [{"x": 0, "force": 2}]}
    for found in (beamtab.transient(case, 1), beamtab.harmonic(case, 5)):
        assert found.largest.reaction_force.value == approx(2)
        assert found.largest.moment.value == approx(0) and not found.warnings


LOSSY = UNIT | {"attachments": [{"x": 1, "spring": 1, "loss_factor": 0.1}]}
PUSH = {"loads": [{"x": 1, "force": 1}]}


@pytest.mark.parametrize(
    ("command", "case", "cause"),
    [
        ("transient --until 1", LOSSY | PUSH, "Use a damper"),
        ("harmonic --omega 1", UNIT | PUSH | {"attachments": [{"x": 1, "loss_factor": 1}]}, "none"),
        ("harmonic --omega 1 --method lumped", LOSSY | PUSH, "one loss factor for all"),
        ("harmonic --omega 1 --method lumped", DAMPED | PUSH, "cannot handle dampers"),
        ("harmonic --omega 1", UNIT | {"loads": [{"x": 1, "unbalance": 1}]}, "about: axis"),
        ("harmonic --omega 1", UNIT | PUSH | {"damping": {"ratio": [0.1, -1]}}, "zero or more"),
        ("harmonic --omega 1", UNIT | PUSH | {"damping": {"ratio": []}}, "is empty"),
        ("harmonic --omega 1", UNIT | {"loads": [{"x": 1, "force": 1, "phase": 1}]}, "a load is"),
        ("static", jeffcott(0), "Use harmonic"),
        ("static", UNIT | {"loads": [{"x": 1, "rotation": 1}]}, "no support or spring"),
        ("static --method summation", UNIT | {"loads": [{"x": 0, "rotation": 1}]}, "cannot turn"),
        ("transient --until 1000", jeffcott(40), "is unstable"),
        ("transient --until 1", UNIT | {"initial": {"edge": "x^2"}}, "motion: spatial"),
        ("transient --until 1", UNIT | {"motion": "spatial", "initial": {"twist": "x"}}, "GJ"),
    ],
)
def test_what_cannot_be_honoured_is_refused(refusal, command, case, cause):
    name, *options = command.split()
    message = refusal(case, *options, command=name)
    assert "case.yaml:" in message and cause in message
