"""Static shapes stand for the modes left out. They must add no acceleration or growth."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from references.stepped_elements import Elements
from response.measures import UNIT, near

import beamtab

SMOOTH = "sin(6*t)^3"
TIP_MASS = UNIT | {"attachments": [{"x": 1, "mass": 1}, {"x": 0.5, "damper": 1}]}
RATIO = {"damping": {"ratio": 0.02}}


def tip_force(history="step"):
    return {"loads": [{"x": 1, "force": 1, "history": history}]}


def tip_damping(motion, size):
    matrix = np.diag(size * (np.arange(6) == motion)).tolist()
    return {"motion": "spatial", "attachments": [{"x": 1, "damping_matrix": matrix}]}


def doubling_time(message):
    return float(re.search(r"in a time of ([\d.e-]*\d)", str(message))[1])


@pytest.mark.parametrize("history", ["step", "1 - exp(-1e7*t)"])
def test_a_sudden_force_on_a_mass_gives_force_over_mass_and_no_more_at_a_damper(history):
    found = beamtab.transient(TIP_MASS | RATIO | tip_force(history), 1)
    assert found.largest.acceleration.value == approx(1, rel=3e-3)
    assert found.largest.acceleration.x == approx(1)
    assert "do not design" not in str(found.warnings)


def test_with_no_mass_under_it_the_acceleration_is_called_no_design_value():
    found = beamtab.transient(UNIT | RATIO | tip_force(), 1)
    assert "do not design from the largest acceleration" in found.warnings[-1]


def test_a_sudden_spread_load_on_a_damped_tip():
    dampers = [{"x": 1, "damper": 5, "spring": 30}, {"x": 0.5, "rotational_damper": 0.1}]
    tip = {"attachments": dampers}
    found = beamtab.transient(UNIT | tip | {"loads": [{"distributed": 1}]}, 0.1)
    exact = Elements(UNIT | tip, 40).stepped(0.1, 10_000, spread=np.ones_like)["acceleration"]
    largest = found.largest.acceleration
    assert abs(largest.value) == approx(np.abs(exact).max(), rel=0.05)


def test_a_weightless_beam_keeps_its_fast_creep():
    """c ẏ + 3 y = 1, so that ÿ starts at −3/c²."""
    attachments = [{"x": 1, "damper": 1e-4}, {"x": 0.01, "mass": 1e3}]
    case = {"length": 1, "beam": {"EI": 1, "mass": 0}, "attachments": attachments}
    found = beamtab.transient(case | tip_force(), 1e-4)
    # So soon, the mass holds the beam as a pin would.
    stiffness = 1 / (0.99**3 / 3 + 0.99**2 * 0.01 / 4)
    assert found.acceleration[1, -1] == approx(
        -stiffness / 1e-8 * math.exp(-stiffness * found.t[1] / 1e-4), rel=1e-3
    )


def test_a_corner_in_a_formula_is_that_of_a_table():
    """On a weightless span, whose acceleration follows the history's at once."""
    case = {"length": 1, "beam": {"EI": 1, "mass": 0}, "attachments": [{"x": 1, "mass": 1}]}
    loads = [{"x": 0.5, "force": 1, "history": "(0.3 + t - abs(t - 0.3))/0.6"}]
    found = beamtab.transient(case | {"loads": loads}, 2)
    # The mass swings about 5/48 with ω² = 3, and the ramp leaves sinc(ω 0.3/2) of a step's swing.
    swing = 5 / 48 * np.sinc(3**0.5 * 0.15 / np.pi)
    assert abs(found.largest.acceleration.value) == approx(3 * swing, rel=1e-6)


def test_a_history_with_an_endless_slope_gives_a_finite_acceleration():
    case = UNIT | {"damping": {"viscous": 1}}
    found = beamtab.transient(case | {"loads": [{"distributed": 1, "history": "sqrt(t)"}]}, 0.3)
    exact = Elements(case, 20).stepped(0.3, 6000, spread=np.sqrt)["acceleration"]
    assert abs(found.largest.acceleration.value) == approx(np.abs(exact).max(), rel=0.01)


def test_a_smooth_base_motion_under_a_damped_mass_draws_no_warning():
    """Relative to the root, the loads are the inertia and the drag of the root's own motion."""
    mass = {"x": 0.65, "damper": 1, "mass": 0.3, "rotary_inertia": 0.01}
    case = UNIT | {"attachments": [mass], "damping": {"viscous": 0.5}}
    loads = [{"end": "root", "displacement": 1, "history": SMOOTH}]
    found, model = beamtab.transient(case | {"loads": loads}, 1.5), Elements(case, 40)
    carried = 1.0 - np.arange(model.size) % 2

    def quickening(t):
        return (81 * np.sin(18 * t) - 27 * np.sin(6 * t))[:, None]

    def forces(t):
        velocity = 4.5 * (np.cos(6 * t) - np.cos(18 * t))[:, None]
        return -quickening(t) * (model.M @ carried) - velocity * (model.C @ carried)

    exact = model.stepped(1.5, 30_000, forces)["acceleration"][::150, ::4] + quickening(found.t)
    near(found.acceleration, exact, 1e-3)
    assert found.error_estimate.acceleration < 1e-3
    assert not found.warnings


def test_a_negative_damper_that_the_rest_outweighs_is_stable():
    case = UNIT | {"damping": {"viscous": 1}}
    given = case | tip_damping(2, -0.02) | tip_force(SMOOTH)
    model = Elements(case | {"attachments": [{"x": 1, "damper": -0.02}]}, 20)
    exact = model.stepped(3, 12_000, lambda t: np.outer(np.sin(6 * t) ** 3, model.force(1)))
    found = beamtab.transient(given, 3)
    near(found.deflection, exact["deflection"][::60, ::2], 1e-5)
    assert not found.warnings
    assert not beamtab.harmonic(given | {"loads": [{"x": 1, "force": 1}]}, 3).warnings


def test_a_light_negative_damper_feeds_every_mode_at_twice_its_size():
    """A cantilever's modes of unit mass are all 2 at the tip, so σ = −2c."""
    (warning,) = beamtab.transient(UNIT | tip_damping(2, -0.05) | tip_force(SMOOTH), 1).warnings
    assert doubling_time(warning) == approx(math.log(2) / 0.1, rel=1e-3)


@pytest.mark.parametrize(("motion", "size", "rate"), [(2, -30, 1800), (4, -0.02, 1250)])
def test_a_strong_one_runs_away_as_on_an_endless_beam(motion, size, rate):
    """With β² = s/2, the end of that has stiffnesses 2β³ and β, which −c s must equal."""
    with pytest.raises(beamtab.InputError) as refusal:
        beamtab.transient(UNIT | tip_damping(motion, size) | tip_force(SMOOTH), 1)
    assert doubling_time(refusal.value) == approx(math.log(2) / rate, rel=3e-3)
