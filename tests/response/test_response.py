"""Static, transient and harmonic response, against closed forms and series."""

import numpy as np
import pytest
from helpers import UNIFORM, uniform_omegas
from pytest import approx
from response.measures import near
from scipy.integrate import solve_ivp

import beamtab
from beamtab.response.transient import transient

PINNED = UNIFORM + "ends: {root: pinned, tip: pinned}\n"
FREE = UNIFORM + "ends: {root: free, tip: free}\n"
#: Each method, the intervals to give it, and how near it then comes.
STATIC = [("converged", 10, 1e-10), ("equivalent-load", 20, 1e-6), ("summation", 400, 1e-4)]
STATIC += [("differences", 400, 1e-4), ("lumped", 400, 1e-4)]


@pytest.fixture
def respond(run_json, write):
    def respond(command, case, *options, **more):
        found = run_json(command, write(case), *options, **more)
        arrays = {k: np.array(v, float) for k, v in found.items() if k in ARRAYS}
        return found | arrays

    return respond


ARRAYS = {
    "x",
    "t",
    "omega",
    "deflection",
    "slope",
    "moment",
    "shear",
    "velocity",
    "amplitude",
    "phase",
}


@pytest.mark.parametrize(("method", "intervals", "share"), STATIC)
class TestStatic:
    @pytest.fixture
    def static(self, respond, method, intervals):
        return lambda case: respond("static", case, "--method", method, "--intervals", intervals)

    def test_propped_cantilever(self, static, share):
        found = static("length: 2\nbeam: {EI: 3}\nends: {tip: pinned}\nloads: [{distributed: 5}]")
        x = found["x"]
        near(found["deflection"], 5 * x**2 * (2 - x) * (6 - 2 * x) / 144, share)
        near(found["slope"], 5 * (24 * x - 30 * x**2 + 8 * x**3) / 144, 3 * share)
        near(found["moment"], 5 * (4 - 10 * x + 4 * x**2) / 8, share)
        near(found["shear"], 5 * (1.25 - x), share)
        reactions = [list(reaction.values()) for reaction in found["reactions"]]
        near(np.array(reactions), np.array([[0, 6.25, 2.5], [2, 3.75, 0]]), share)

    def test_tip_force_and_moment(self, static, share):
        found = static(
            UNIFORM + "loads: [{x: 1, force: 2}, {x: 1, moment: -3}, {x: 0, force: 1, moment: 4}]"
        )
        x = found["x"]
        near(found["deflection"], x**2 * (3 - x) / 3 - 1.5 * x**2, share)
        near(found["moment"], 2 * (1 - x) - 3, share)
        near(found["shear"], 2 + 0 * x, share)
        assert found["reactions"] == [approx({"x": 0, "force": 3, "moment": 3})]

    @pytest.mark.parametrize("where", ["end: root", "end: tip", "x: 1"])
    def test_settlement(self, static, share, where):
        found = static(UNIFORM + f"ends: {{tip: clamped}}\nloads: [{{{where}, displacement: 0.1}}]")
        x = 1 - found["x"] if "root" in where else found["x"]
        near(found["deflection"], 0.1 * x**2 * (3 - 2 * x), share)
        near(found["moment"], 0.1 * (6 - 12 * x), share)

    def test_springs_and_the_ground_under_them(self, static, share):
        springs = "attachments: [{x: 0, spring: 10}, {x: 1, spring: 20}]\n"
        found = static(FREE + springs + "loads: [{x: 0.5, force: 1}, {x: 1, displacement: 0.2}]")
        x, short = found["x"], np.minimum(found["x"], 1 - found["x"])
        near(
            found["deflection"], 0.05 * (1 - x) + 0.225 * x + short * (3 - 4 * short**2) / 48, share
        )
        assert [reaction["force"] for reaction in found["reactions"]] == approx([0.5, 0.5])


def test_static_with_axial_force_foundation_and_shear(respond):
    beam = "length: 1\nbeam: {EI: 1, foundation: 7, kGA: 30}\nends: {root: pinned, tip: pinned}\n"
    found = respond("static", beam + "axial_force: -4\nloads: [{distributed: sin(pi*x)}]")
    stiffness = np.pi**4 / (1 + np.pi**2 / 30) - 4 * np.pi**2 + 7
    near(found["deflection"], np.sin(np.pi * found["x"]) / stiffness, 1e-10)


def test_a_hand_method_shows_its_table_and_its_error(run, write):
    printed = run(
        "static", write(UNIFORM + "loads: [{distributed: 1}]"), "--method", "summation"
    ).stdout
    assert "λ⁴q/EI" in printed and "off by up to" in printed


@pytest.mark.parametrize(
    ("command", "case", "message"),
    [
        ("static", FREE + "loads: [{x: 1, force: 1}]", "not held"),
        ("static", UNIFORM, "no loads"),
        ("static", UNIFORM + "axial_force: -3\nloads: [{x: 1, force: 1}]", "buckles"),
        ("static", UNIFORM + "loads: [{force: 1}]", "case.yaml:3: a load is"),
        ("static", UNIFORM + "loads: [{x: 2, force: 1}]", "off the beam"),
        ("static", UNIFORM + "loads: [{x: 0.5, displacement: 1}]", "no support or spring"),
        ("transient --until 1", UNIFORM, "nothing sets"),
        ("transient --until 1 --method summation", UNIFORM, "no method summation"),
        (
            "transient --until 1",
            UNIFORM + "initial: {velocity: x}\ndamping: {loss_factor: .1}",
            "Use `ratio`",
        ),
        ("transient --until 1", UNIFORM + "loads: [{x: 1, force: 1, history: 1/t}]", "at t = 0"),
        ("transient --until 1e9 --step 1e-3", UNIFORM + "initial: {velocity: x}", "the limit is"),
        ("harmonic --omega 1e9", UNIFORM + "loads: [{x: 1, force: 1}]", "beyond the modes"),
    ],
)
def test_refusals(refusal, command, case, message):
    name, *options = command.split()
    assert message in refusal(case, *options, command=name)


def sine_series(found, modal, terms=3001):
    """Deflection, velocity and moment of a pinned beam. `modal` gives p and ṗ of each sine."""
    k = np.pi * np.arange(1, terms)
    p, rate = modal(k, found["t"][:, None])
    sines = np.sin(np.outer(k, found["x"]))
    return p @ sines, rate @ sines, -(p * k**2) @ sines


def damped_step(omega, damping, t):
    """Of an oscillator whose static deflection is 1."""
    root = np.sqrt((damping**2 / 4 - omega**2).astype(complex))
    a, b = -damping / 2 + root, -damping / 2 - root
    return (1 + (b * np.exp(a * t) - a * np.exp(b * t)) / (a - b)).real, (
        a * b * (np.exp(a * t) - np.exp(b * t)) / (a - b)
    ).real


@pytest.mark.parametrize(
    ("damping", "coefficient"),
    [
        ("{}", lambda k: 0 * k),
        ("{viscous: 3}", lambda k: 3 + 0 * k),
        ("{viscous: 60}", lambda k: 60 + 0 * k),
        ("{ratio: 0.05}", lambda k: 0.1 * k**2),
        ("{ratio: 1}", lambda k: 2.0000001 * k**2),
    ],
)
def test_damped_step_response(respond, damping, coefficient):
    case = PINNED + f"damping: {damping}\nloads: [{{distributed: 1}}]"
    found = respond("transient", case, "--until", 1.5, "--step", 0.0137)

    def modal(k, t):
        return np.array(damped_step(k**2, coefficient(k), t)) * 2 * (1 - np.cos(k)) / k**5

    for name, exact in zip(
        ("deflection", "velocity", "moment"), sine_series(found, modal), strict=True
    ):
        near(found[name], exact)


def test_an_impulse_is_an_initial_velocity(respond):
    options = "--until", 1, "--step", 0.0137
    struck = respond(
        "transient", PINNED + "loads: [{distributed: x*(1-x), history: impulse}]", *options
    )
    moving = respond("transient", PINNED + "initial: {velocity: x*(1-x)}", *options)

    def modal(k, t):
        return 4 * (1 - np.cos(k)) / k**3 * np.array([np.sin(k**2 * t) / k**2, np.cos(k**2 * t)])

    for found in (struck, moving):
        for name, exact in zip(
            ("deflection", "velocity", "moment"), sine_series(found, modal), strict=True
        ):
            near(found[name][1:], exact[1:])


@pytest.mark.parametrize(
    ("history", "function"),
    [
        ("{pulse: 0.3}", lambda t: 1.0 * (t < 0.3)),
        ("step(0.3 - t)", lambda t: 1.0 * (t < 0.3)),
        ("sin(pi^2 * t)", lambda t: np.sin(np.pi**2 * t)),
        ("exp(-((t - 0.4)/0.003)^2)", lambda t: np.exp(-(((t - 0.4) / 0.003) ** 2))),
        (
            "{t: [0.1, 0.2, 0.5], value: [1, 3, -1]}",
            lambda t: np.interp(t, [0.1, 0.2, 0.5], [1, 3, -1], 0),
        ),
        ("{file: gust.csv, t: time, value: g}", lambda t: np.interp(t, [0, 0.25, 0.5], [0, 1, 0])),
    ],
)
def test_histories_whatever_the_step(respond, write, history, function):
    write("time [ms];g\n0;0\n250;1,0\n500;0\n", "gust.csv")
    case = PINNED + f"loads:\n- distributed: sin(pi*x)\n  history: {history}"
    fine, coarse = (
        respond("transient", case, "--until", 1, "--step", step) for step in (0.01, 0.5)
    )
    exact = solve_ivp(
        lambda t, p: [p[1], function(t) - np.pi**4 * p[0]],
        (0, 1),
        [0, 0],
        t_eval=fine["t"],
        rtol=1e-11,
        atol=1e-14,
        max_step=0.002,
    ).y
    near(fine["deflection"][:, 5], exact[0], 1e-6)
    near(fine["velocity"][:, 5], exact[1], 1e-6)
    near(coarse["deflection"], fine["deflection"][::50], 1e-11)
    assert abs(coarse["peaks"]["deflection"]["value"][5]) == approx(
        np.abs(exact[0]).max(), rel=2e-3
    )


def test_the_peak_is_found_between_samples(respond):
    peaks = respond(
        "transient", PINNED + "loads: [{distributed: sin(pi*x)}]", "--until", 0.5, "--step", 0.5
    )["peaks"]
    assert peaks["deflection"]["value"][5] == approx(2 / np.pi**4)
    assert peaks["moment"]["t"][5] == approx(1 / np.pi, abs=1e-5)


@pytest.mark.parametrize("method", ["converged", "lumped"])
def test_a_free_beam_flies_without_drift(respond, method):
    case = FREE + "initial: {velocity: 2 - x}\nloads: [{distributed: 3}]"
    found = respond("transient", case, "--until", 1000, "--step", 50, "--method", method)
    t, x = found["t"][:, None], found["x"]
    near(found["deflection"], 1.5 * t**2 + (2 - x) * t, 1e-10)
    near(found["velocity"], 3 * t + 2 - x, 1e-10)
    assert found["converged"] and not found["warnings"]


@pytest.mark.parametrize("method", ["converged", "differences"])
def test_a_moving_end(respond, method):
    case = (
        PINNED
        + "damping: {ratio: 0.1}\nloads:\n- {end: tip, displacement: 2, history: 1 - cos(5*t)}"
    )
    size = 400 if method == "differences" else 10
    found = respond("transient", case, "--until", 2, "--method", method, "--intervals", size)

    def modal(k, t):
        # Relative to the rigid rotation, whose acceleration is 50 x cos 5t.
        root = k**2 * (-0.1 + 1j * np.sqrt(0.99))
        steady = 100 * np.cos(k) / k / (k**4 - 25 + 1j * k**2)
        free = -steady.real + 1j * (-steady.real * root.real - 5 * steady.imag) / root.imag
        waves = steady * np.exp(5j * t), free * np.exp(root * t)
        return (waves[0] + waves[1]).real, (5j * waves[0] + root * waves[1]).real

    deflection, velocity, moment = sine_series(found, modal)
    t, x = found["t"][:, None], found["x"]
    near(found["deflection"], deflection + 2 * x * (1 - np.cos(5 * t)))
    near(found["velocity"], velocity + 10 * x * np.sin(5 * t))
    near(found["moment"], moment)


def test_a_displaced_free_end_is_held_there(respond):
    case = (
        UNIFORM
        + "damping: {ratio: 0.7}\n"
        + "loads: [{end: tip, displacement: 1, history: {t: [0, 1], value: [0, 1]}}]"
    )
    found = respond("transient", case, "--until", 5)
    near(found["deflection"][-1], found["x"] ** 2 * (3 - found["x"]) / 2, 1e-7)


def test_damping_that_varies_along_the_beam(respond):
    found = respond(
        "transient",
        PINNED + "damping: {viscous: [0, 12]}\ninitial: {displacement: sin(pi*x)}",
        "--until",
        1,
    )
    k, s = np.pi * np.arange(1, 31), (np.arange(20_000) + 0.5) / 20_000
    sines = np.sin(np.outer(k, s))
    matrix = np.block(
        [[np.zeros((30, 30)), np.eye(30)], [-np.diag(k**4), -24 * sines * s @ sines.T / 20_000]]
    )
    exact = (
        solve_ivp(
            lambda t, p: matrix @ p,
            (0, 1),
            np.eye(60)[0],
            "DOP853",
            found["t"],
            rtol=1e-9,
            atol=1e-13,
        )
        .y[:30]
        .T
    )
    near(found["deflection"], exact @ np.sin(np.outer(k, found["x"])))
    near(found["moment"], -(exact * k**2) @ np.sin(np.outer(k, found["x"])))


def test_shear_and_elastic_supports(respond):
    beam = "length: 1\nbeam: {EI: 1, mass: 1, kGA: 20}\nends: {root: pinned, tip: pinned}\n"
    found = respond("transient", beam + "initial: {displacement: sin(pi*x)}", "--until", 2)
    near(
        found["deflection"][:, 5], np.cos(np.pi**2 / np.sqrt(1 + np.pi**2 / 20) * found["t"]), 1e-8
    )
    stiff = (
        FREE.replace("EI: 1", "EI: 1e9") + "attachments: [{x: 0, spring: 2}, {x: 1, spring: 2}]\n"
    )
    found = respond(
        "transient",
        stiff + "loads: [{x: 0, displacement: 1}, {x: 1, displacement: 1}]",
        "--until",
        5,
    )
    near(found["deflection"][:, 5], 1 - np.cos(2 * found["t"]), 1e-7)


@pytest.mark.usefixtures("unjudged")
def test_undamped_energy_holds_for_a_thousand_periods(respond):
    case = UNIFORM + "initial: {displacement: x^2, velocity: sin(9*x)}"
    found = respond("transient", case, "--until", 1800, "--step", 0.9, "--method", "differences")
    energy = (found["velocity"][:, 1:-1] ** 2 + found["moment"][:, 1:-1] ** 2).sum(axis=1)
    near(energy, energy[0] + 0 * energy, 1e-9)
    # The continuous beam too, whose two sines are integrated exactly by the stations.
    case = PINNED + "initial: {displacement: sin(pi*x), velocity: 9*sin(3*pi*x)}"
    found = respond("transient", case, "--until", 640, "--step", 0.32)
    energy = (found["velocity"] ** 2 + found["moment"] ** 2).sum(axis=1) / 5
    near(energy, np.pi**4 + 81 + 0 * energy, 1e-9)


def test_a_hundred_thousand_times(run, write):
    lines = run(
        "transient", "howe-wing-tank-gust", "--until", 100, "--step", 0.001, "--format", "csv"
    ).stdout.splitlines()
    assert len(lines) == 100_002 and lines[0].startswith("t,y(0),y(1),")


def complex_response(found):
    return found["amplitude"] * np.exp(1j * np.radians(found["phase"]))


@pytest.mark.parametrize(
    ("damping", "loss", "viscous"),
    [("{}", 0, 0), ("{loss_factor: 0.04}", 0.04, 0), ("{viscous: 1.5}", 0, 1.5)],
)
def test_tip_receptance_and_base_excitation(respond, damping, loss, viscous):
    options = "--omega", 0.5, "--to", 150, "--points", 40
    for load in ("{x: 1, force: 1}", "{end: root, displacement: 1}"):
        found = respond("harmonic", UNIFORM + f"damping: {damping}\nloads: [{load}]", *options)
        b = ((found["omega"] ** 2 - 1j * viscous * found["omega"]) / (1 + 1j * loss)) ** 0.25
        above = np.cos(b) + np.cosh(b)
        if "force" in load:
            above = (np.sin(b) * np.cosh(b) - np.cos(b) * np.sinh(b)) / b**3 / (1 + 1j * loss)
        assert complex_response(found)[:, -1] == approx(
            above / (1 + np.cos(b) * np.cosh(b)), rel=1e-4
        )


def test_a_range_resolves_each_peak_and_the_energy_balance_agrees(respond):
    case = UNIFORM + "damping: {loss_factor: 0.002}\nloads: [{x: 1, force: 1}]"
    found = respond("harmonic", case, "--omega", 1, "--to", 70, "--points", 5)
    for resonance, omega in zip(
        found["resonances"], uniform_omegas("clamped", "free"), strict=True
    ):
        peak = 4 / (0.002 * omega**2)
        assert (resonance["energy_balance"], resonance["direct"]) == approx((peak, peak), rel=1e-3)
        assert found["amplitude"][np.abs(found["omega"] / omega - 1) < 0.01, -1].max() == approx(
            peak, rel=1e-3
        )


@pytest.mark.parametrize("method", ["converged", "lumped"])
def test_harmonic_is_what_the_transient_settles_to(respond, method):
    case = (
        FREE
        + f"method: {method}\n"
        + "attachments: [{x: 0, spring: 30}, {x: 0.8, support: pinned}, {x: 1, mass: 0.3}]\n"
    )
    case += "damping: {viscous: [9, 2], ratio: 0.1}\n"
    case += "loads: [{x: 0, displacement: 1, history: cos(8*t)},"
    case += " {x: 0.4, moment: 2, history: cos(8*t)}]"
    steady = complex_response(respond("harmonic", case, "--omega", 8))[0]
    found = respond("transient", case, "--until", 12, "--step", 0.1)
    near(found["deflection"][-10:], (steady * np.exp(8j * found["t"][-10:, None])).real)


def test_an_undamped_resonance_is_reported(respond, run):
    found = respond("harmonic", UNIFORM + "loads: [{x: 1, force: 1}]", "--omega", 3.516)
    assert np.isnan(found["amplitude"]).all() and "undamped resonance" in found["warnings"][0]
    assert "unbounded" in run("harmonic", "case.yaml", "--omega", 3.516).stdout
    # A symmetric load cannot drive an antisymmetric mode.
    found = respond("harmonic", PINNED + "loads: [{distributed: 1}]", "--omega", 4 * np.pi**2)
    assert found["amplitude"][0, 5] < 0.01 and not found["warnings"]


@pytest.mark.parametrize(
    "history", ["{t: [7.3, 7.31, 7.32], value: [0, 1, 0]}", "exp(-(200*t-1461)^2)"]
)
def test_peaks_do_not_depend_on_the_length_of_the_run(run_json, write, history):
    case = write(
        "length: 1\nbeam: {EI: 1, mass: 1}\ndamping: {ratio: 0.05}\n"
        f"loads: [{{x: 1, force: 1, history: {history}}}]"
    )
    sampled = np.abs(transient(beamtab.load_case(case), 8, 1e-4).values["moment"]).max(0)
    peaks = run_json("transient", case, "--until", 200)["peaks"]["moment"]["value"]
    assert np.abs(peaks) == approx(sampled, abs=1e-3 * sampled.max())


def test_a_patch_load(run, run_json, write):
    text = "length: 5\nbeam: {EI: 1}\nloads: [{distributed: {x: [1, 3], value: [2, 2]}}]"
    (reaction,) = run_json("static", write(text))["reactions"]
    assert (reaction["force"], abs(reaction["moment"])) == approx((4, 8))
    assert "the whole span" in run("static", write(text.replace("1, 3", "0, 1"))).stderr


def test_the_largest_moment_may_lie_between_stations(run, write):
    text = "length: 5\nbeam: {EI: 1}\nends: {root: pinned, tip: pinned}\n"
    printed = run("static", write(text + "loads: [{x: 2.25, force: 1000}]")).stdout
    assert "Largest moment -1237.5, at x = 2.25" in printed


@pytest.mark.parametrize(
    ("mass", "rest", "says"),
    [
        ("{per_interval: [1, 0]}", "damping: {viscous: 5}\nmethod: lumped", "no mass to speak of"),
        ("1", "initial: {displacement: 0.01}", "where the beam is held"),
    ],
)
def test_motions_that_cannot_be_followed(refusal, mass, rest, says):
    case = f"length: 1\nbeam: {{EI: 1, mass: {mass}}}\nloads: [{{x: 1, force: 1}}]\n{rest}"
    assert says in refusal(case, "--until", 1, command="transient")


def test_options_may_have_units(run_json):
    assert run_json("harmonic", "howe-wing-gust", "--omega", "2Hz")["omega"] == approx([4 * np.pi])
