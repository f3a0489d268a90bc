"""The element program is a reference, so it answers to closed forms and independent values."""

import numpy as np
import pytest
import yaml
from numpy import pi
from numpy.testing import assert_allclose
from references.beam_elements import frequencies
from references.random_beams import random_beam

UNIT = {"length": 1, "beam": {"EI": 1, "mass": 1}}
PINNED = {"ends": {"root": "pinned", "tip": "pinned"}}
FREE = {"ends": {"root": "free", "tip": "free"}}
CANTILEVER = [3.5160152685, 22.0344915647, 61.6972144135]
WAVES = pi * np.arange(1, 4)


def check(case, omegas, rtol=1e-6):
    assert_allclose(frequencies(case, len(omegas)), omegas, rtol=rtol)


def test_a_uniform_cantilever_has_its_classical_frequencies():
    check(UNIT, CANTILEVER)


def test_rigid_modes_and_mechanisms_are_dropped():
    check(UNIT | FREE, [22.3732854, 61.6728229])
    # Each half is pinned-free or free-free.
    check(
        UNIT | FREE | {"length": 2, "attachments": [{"x": 1, "hinge": True}]},
        [15.418206, 22.373285],
    )


def test_tension_and_foundation_follow_the_closed_form():
    case = UNIT | PINNED | {"beam": {"EI": 1, "mass": 1, "foundation": 50}, "axial_force": -9}
    check(case, np.sqrt(WAVES**4 - 9 * WAVES**2 + 50))


def test_a_beam_buckles_at_the_loads_of_euler_and_greenhill():
    for factor, buckles in ((0.999, False), (1.001, True)):
        euler = UNIT | PINNED | {"axial_force": -factor * pi**2}
        greenhill = UNIT | {"self_weight": "standing", "g": factor * 7.83735}
        assert (frequencies(euler, 1) is None) == buckles
        assert (frequencies(greenhill, 1) is None) == buckles


def test_spin_stiffens_flap_and_takes_its_square_off_lag():
    flap = np.array([13.1701504875, 37.6031123312, 79.6144784895])
    check(UNIT | {"rotation": {"speed": 12}}, flap)
    check(UNIT | {"rotation": {"speed": 12, "plane": "lag"}}, np.sqrt(flap**2 - 144))


def test_a_deep_beam_has_timoshenkos_frequencies():
    beam = {"EI": 8e11 / 3, "mass": 32e3, "kGA": 0.85 * 8e11 / 2.6, "rotary_inertia": 32e3 / 3}
    check({"length": 10, "beam": beam} | PINNED, [267.9503314, 930.8946386, 1781.221261])


def test_the_goland_wing_couples_bending_and_torsion():
    beam = {"EI": 9.77e6, "GJ": 0.987e6, "mass": 35.71, "polar_inertia": 8.64, "cg_offset": 0.18288}
    case = {"length": 6.096, "motion": "coupled", "beam": beam}
    check(case, [48.15225547, 95.70257968, 243.7345235, 347.5804176])


def test_rotors_twist_a_stepped_shaft():
    beam = {"GJ": {"x": [0, 1.3, 1.3, 3], "value": [1e6, 1e6, 1e4, 1e4]}, "polar_inertia": 0.01}
    rotors = [{"x": x, "polar_inertia": inertia} for x, inertia in ((0, 5), (1.7, 50), (3, 2))]
    case = {"length": 3, "motion": "torsion", "beam": beam, "attachments": rotors}
    check(case | FREE, [62.751291, 73.265891, 2418.263814])


@pytest.mark.parametrize(
    ("base", "hertz"),
    [
        (
            {"spring": 2.57e9, "rotational_spring": 2.63e11, "coupling_spring": -2.25e10},
            [0.327054703, 3.23891285, 9.70047198],
        ),
        (
            {"mass": 1.4e7, "overhang": 20, "rotary_inertia": 1e10}
            | {"spring": 7e4, "rotational_spring": 3e9},
            [0.01095906, 0.07190978, 0.45835774],
        ),
    ],
)
def test_a_tower_rocks_on_a_flexible_base(base, hertz):
    attachments = [{"x": 0} | base, {"x": 80, "mass": 3.5e5}]
    case = {"length": 80, "beam": {"EI": 4e11, "mass": 4000}, "attachments": attachments}
    check(case | FREE, 2 * pi * np.array(hertz))


def test_a_mass_below_a_pinned_root_swings_as_a_pendulum():
    case = {"length": 1, "beam": {"EI": 1e3, "mass": 1e-9}, "ends": {"root": "pinned"}}
    bob = {"x": 0, "mass": 1, "overhang": 2}
    check(case | {"self_weight": "standing", "g": 8, "attachments": [bob]}, [2])


def test_a_joint_ranges_from_a_hinge_to_none():
    propped = UNIT | {"ends": {"root": "clamped", "tip": "pinned"}}
    for joint in ({"hinge": True}, {"joint_spring": 1e-9}):
        check(propped | {"attachments": [{"x": 0.4} | joint]}, [12.020104, 36.832207, 103.013101])
    check(UNIT | {"attachments": [{"x": 0.4, "joint_spring": 1e9}]}, CANTILEVER)


def test_added_mass_has_no_weight():
    water = {"x": [0, 40, 40, 60], "value": [3200, 3200, 0, 0]}
    beam = {"EI": 2e9, "mass": 500, "extra_mass": 200, "added_mass": water}
    case = {"length": 60, "beam": beam, "self_weight": "standing", "g": 9.80665}
    check(case, 2 * pi * np.array([0.183212, 0.942091]), rtol=3e-6)  # six decimals given


def test_a_half_span_on_a_spring_is_example_8_of_tn_1522():
    case = {"length": 100, "beam": {"EI": 5e7, "mass": 1}, "ends": {"root": "symmetric"}}
    centre = {"x": 0, "mass": 100, "spring": 1e4}
    check(case | {"attachments": [centre]}, np.sqrt([5.93597650, 70.9647458]))


def test_a_mounted_mass_on_a_weightless_beam_has_one_mode():
    # The mount is in series with the cantilever's 3 EI / L³.
    case = {"length": 1, "beam": {"EI": 1, "mass": 0}}
    omegas = frequencies(case | {"attachments": [{"x": 1, "mass": 2, "mount": 6}]}, 3)
    assert_allclose(omegas, [1])


def test_two_hinges_a_hair_apart_part_the_beam():
    hinges = [{"x": x, "hinge": True} for x in (1, 1 + 1e-7)]
    case = {"length": 2 + 1e-7, "ends": {"tip": "clamped"}, "attachments": hinges}
    check(UNIT | case, np.repeat(CANTILEVER, 2))


def test_two_supports_a_hair_apart_act_as_a_clamp():
    supports = [{"x": x, "support": "pinned"} for x in (1, 1 + 1e-7)]
    check(UNIT | FREE | {"length": 2 + 1e-7, "attachments": supports}, np.repeat(CANTILEVER, 2))


@pytest.mark.parametrize("new_keys", [False, True])
def test_random_beams_are_repeatable_plain_and_stable(new_keys):
    for seed in range(16):
        case = random_beam(seed, new_keys)
        assert yaml.safe_load(yaml.safe_dump(case)) == random_beam(seed, new_keys)
        assert len(frequencies(case, 3)) == 3
