"""A rod in stretch or twist, held at its root, with a damper at its tip.

Its waves have the speed v and the impedance Z. The damper c sends back (Z − c)/(Z + c) of each.
"""

import numpy as np
import pytest
from pytest import approx
from response.measures import steady

import beamtab

LENGTH, SPEED, IMPEDANCE = 2, 1.5, 6
#: The beam, the damper's key, a unit load at the tip, and the field that it moves.
RODS = {
    "axial": ({"EA": 9, "mass": 4}, "axial_damper", {"force": 1, "direction": "axial"}, "axial"),
    "torsion": ({"GJ": 9, "polar_inertia": 4}, "torsional_damper", {"torque": 1}, "twist"),
}
both = pytest.mark.parametrize("motion", RODS)


def rod(motion, share, **load):
    beam, key, push, _ = RODS[motion]
    case = {"length": LENGTH, "motion": motion, "beam": beam}
    case["attachments"] = [{"x": LENGTH, key: share * IMPEDANCE}]
    return case | {"loads": [{"x": LENGTH} | push | load]}


@both
@pytest.mark.parametrize("share", [0.3, 0.999, 1.001, 4])
def test_each_round_trip_loses_what_the_damper_takes(motion, share):
    result = beamtab.solve(rod(motion, share))
    rate = SPEED / (2 * LENGTH) * np.log(abs(1 - share) / (1 + share))
    omegas = np.pi * SPEED / LENGTH * (np.arange(1, 4) - (0.5 if share < 1 else 0))
    assert result.converged
    for mode, omega in zip(result.modes, omegas, strict=True):
        miss = abs(complex(mode.growth_rate - rate, mode.omega - omega))
        assert miss <= (mode.error_estimate + 1e-13) * omega
        assert mode.worked_omega == approx(omega, rel=1e-6)
    assert result.overdamped_roots == approx([rate] if share > 1 else [])
    assert not any("rest" in column.key for table in result.tables for column in table.own)


@both
def test_a_matched_damper_leaves_no_modes_to_trust(motion):
    result = beamtab.solve(rod(motion, 1))
    assert not result.converged
    assert any("matches the impedance, 6," in warning for warning in result.warnings)


@pytest.mark.parametrize(("motion", "share"), [("axial", 1), ("torsion", 0.3)])
def test_steady_vibration_of_the_tip(motion, share):
    omegas = np.array([0.4, 1.2, 5, 11])
    found = beamtab.harmonic(rod(motion, share), omegas)
    exact = 1 / (IMPEDANCE * omegas * (1 / np.tan(omegas * LENGTH / SPEED) + 1j * share))
    assert steady(found, RODS[motion][3])[:, -1] == approx(exact, rel=1e-5)


@pytest.mark.parametrize(("motion", "share"), [("axial", 4), ("torsion", 0.999)])
def test_the_tip_moves_by_the_sum_of_its_echoes(motion, share):
    found = beamtab.transient(rod(motion, share, history="sin(t)^2"), 7)

    def pushed(trips):
        t = np.maximum(found.t - trips * 2 * LENGTH / SPEED, 0)
        return (t / 2 - np.sin(2 * t) / 4) / (IMPEDANCE * (1 + share))

    echo = (share - 1) / (share + 1)
    exact = sum(echo**n * (pushed(n) - pushed(n + 1)) for n in range(3))
    assert getattr(found, RODS[motion][3])[:, -1] == approx(exact, abs=1e-6 * exact.max())


@both
def test_in_space_it_damps_its_own_motion_alone(motion):
    case = rod(motion, 0.3) | {"motion": "spatial"}
    case["beam"] = case["beam"] | {"EI": 1e5, "mass": 4}
    mode = beamtab.solve(case).modes[0]
    assert mode.growth_rate == approx(SPEED / (2 * LENGTH) * np.log(0.7 / 1.3))


@pytest.mark.parametrize("key", ["axial_damper", "torsional_damper"])
@pytest.mark.parametrize(
    ("changes", "x", "words"),
    [
        ({}, 1, "not used in bending"),
        ({"motion": "spatial"}, 1, "does nothing on a beam with no"),
        ({"motion": "spatial"}, 0, "is already held"),
    ],
)
def test_an_idle_damper_is_named(key, changes, x, words):
    case = {"length": 1, "beam": {"EI": 1, "mass": 1}, "attachments": [{"x": x, key: 1}]}
    assert any(key in each and words in each for each in beamtab.solve(case | changes).warnings)


@both
def test_a_beams_damper_on_a_rod_points_to_the_rods_own(motion):
    result = beamtab.solve(rod(motion, 0), set={"attachments.1.damper": 1})
    assert any(RODS[motion][1] in warning for warning in result.warnings)


def test_a_free_drive_train_coasts_to_rest_against_its_damper():
    case = rod("torsion", 0.3) | {"ends": {"root": "free", "tip": "free"}}
    result = beamtab.solve(case)
    assert result.overdamped_roots == approx([SPEED / (2 * LENGTH) * np.log(0.7 / 1.3)])
    assert result.omega == approx(np.pi * SPEED / LENGTH * np.arange(1, 4))


@pytest.mark.parametrize(("motion", "size"), [("axial", "0.018 N*s/cm"), ("torsion", "180 N*cm*s")])
def test_a_damper_takes_units(motion, size):
    case = rod(motion, 1) | {"units": "si"}
    result = beamtab.solve(case, set={f"attachments.1.{RODS[motion][1]}": size})
    assert result.modes[0].growth_rate == approx(SPEED / (2 * LENGTH) * np.log(0.7 / 1.3))
