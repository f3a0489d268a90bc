"""The spatial element program is a reference, so it answers to independent values.

Unless a test names a closed form or a paper, its values are from another high-order element
program.
"""

import numpy as np
import pytest
import yaml
from numpy import pi
from numpy.testing import assert_allclose
from references import beam_elements, frame_parts
from references.frame_elements import deflection, frequencies
from references.random_beams import random_beam
from references.random_frames import random_frame
from scipy.spatial.transform import Rotation

HERTZ = 2 * pi
UNIT = {"length": 1, "beam": {"EI": 1, "mass": 1}}
BOX_STIFFNESS = 1000 * np.diag([1368.17, 88.56, 38.78, 16.96, 59.12, 141.47])
BOX_STIFFNESS[3:, 3:] += [[0, 17610, -351], [17610, 0, -370], [-351, -370, 0]]
BOX_MASS = 0.01 * np.diag([8.538, 8.538, 8.538, 1.4433, 0.40972, 1.0336])
BOX = {"length": 10, "beam": {"stiffness_matrix": BOX_STIFFNESS, "mass_matrix": BOX_MASS}}


def check(case, expected, unit=1, rtol=5e-7):
    assert_allclose(frequencies(case, len(expected)) / unit, expected, rtol=rtol)


def check_among(found, expected, rtol):
    assert_allclose([found[np.argmin(abs(found - each))] for each in expected], expected, rtol=rtol)


def test_pretwist_couples_the_two_planes():
    beam = {"EI": 2869.7, "EI_edge": 57393, "mass": 34.47, "pretwist": [0, pi / 2]}
    omegas = [3.545507, 10.216949, 33.053968, 47.697482, 104.497510, 127.076363]
    check({"length": 3.048, "beam": beam}, omegas)


def test_the_princeton_beam_has_its_frequencies():
    width, depth, young, density = 12.377e-3, 3.2024e-3, 71.7e9, 2810
    section = {"shape": "rectangle", "width": width, "depth": depth, "include": ["rotary_inertia"]}
    beam = {"section": section, "material": {"E": young, "poisson": 0.31, "density": density}}
    beam["kGA"] = 5 / 6 * young / 2.62 * width * depth
    hertz = [10.12561, 39.11721, 63.44400, 177.5904, 244.4495, 347.8499, 574.6858, 681.3677]
    check({"length": 0.508, "beam": beam}, hertz, HERTZ, 1e-6)


def test_spin_stiffens_flap_more_than_lag():
    spinning = UNIT | {"rotation": {"speed": 12}}
    check(spinning, [5.427049, 13.170151, 35.636976, 37.603112, 78.704925, 79.614479])
    tip_mass = {"attachments": [{"x": 1, "mass": 1}]}
    check_among(frequencies(spinning | tip_mass, 4), [12.481373, 50.859386], 1e-7)


@pytest.mark.parametrize(("pitch", "pretwist"), [(pi / 6, 0), (0, pi / 6), (pi / 2, -pi / 3)])
def test_pitch_couples_flap_with_lag_and_sets_the_propeller_moment(pitch, pretwist):
    # The values leave rotary inertia out of bending, so all of torsion is scaled down.
    beam = {"EI": 1, "EI_edge": 10, "mass": 1, "GJ": 5e-10, "pretwist": pretwist}
    beam |= {"rotary_inertia": 1e-12, "rotary_inertia_edge": 9e-12}
    case = {"length": 1, "beam": beam, "rotation": {"speed": 12, "pitch": pitch}}
    check(case, [9.731884, 13.452511, 15.100606, 34.174998, 37.109402])


def test_a_rigid_coned_blade_flaps_as_the_closed_form_says():
    # About a hinge on the shaft, ω² = Ω² cos 2β.
    root = {"hold": ["axial", "edge", "flap", "twist", "edge_slope"]}
    case = UNIT | {"ends": {"root": root}, "rotation": {"speed": 2, "precone": 0.3}}
    check(case, [2 * np.sqrt(np.cos(0.6))])


def test_spin_and_weight_terms_are_the_curvature_of_the_exact_potential():
    spin = {"speed": 2, "hub_radius": 0.7, "precone": 0.3, "pitch": 0.8}
    field = frame_parts.Field({"rotation": spin, "self_weight": "standing", "g": 3})
    shaft = Rotation.from_euler("YX", [-0.3, 0.8]).inv().apply([0, 0, 1])
    spots, position = np.random.default_rng(0).normal(size=(4, 3)), np.array([1, 0.2, -0.4])

    def potential(motion):
        turn = Rotation.from_rotvec([0, *motion[4:]]) * Rotation.from_rotvec([motion[3], 0, 0])
        places = np.add(position, [0.7, 0, 0]) + motion[:3] + turn.apply(spots)
        return 3 * places[:, 0].sum() - 2**2 / 2 * np.sum(np.cross(shaft, places) ** 2)

    def curvature(a, b):
        return potential(a + b) - potential(a - b) - potential(b - a) + potential(-a - b)

    steps = 1e-4 * np.eye(6)
    moments = frame_parts.point_moments(np.ones(4), spots).sum(axis=0)
    _, stiffness = field.acting_on(moments[None], position[None], np.eye(3)[None])
    assert_allclose(
        stiffness[0], [[curvature(a, b) / 4e-8 for a in steps] for b in steps], atol=1e-5
    )


def test_the_composite_box_beam_couples_bending_with_twist():
    hertz = [3.759819, 6.931601, 20.116001, 27.674175, 36.189002, 48.488599, 78.998988, 82.016152]
    check(BOX, hertz, HERTZ)
    tip = deflection(BOX | {"loads": [{"x": 10, "force": 150, "direction": "flap"}]}, 10)
    assert_allclose(tip[2:4], [1.263117, 0.190705], atol=1e-6)


def test_nafems_fv4_has_its_close_pair_of_modes():
    beam = {"section": {"shape": "circle", "diameter": 0.5}}
    beam["material"] = {"E": 200e9, "poisson": 0.3, "density": 8000}
    masses = [{"x": 10, "mass": 1e4, "offset": [0, 2, 0]}, {"x": 10, "mass": 1e3, "cg_offset": -2}]
    case = {"length": 10, "beam": beam, "attachments": masses}
    check(case, [1.723278, 1.726843, 7.413387, 9.974767, 18.18158, 26.98547], HERTZ)
    beam["section"]["include"] = ["shear", "rotary_inertia"]
    check(case, [1.721976, 1.725477, 7.409795, 9.946809, 18.04299, 26.68704], HERTZ)


def test_nafems_fv5_bends_twists_and_stretches():
    young, shear = 200e9, 200e9 / 2.6
    beam = {"EA": young * 4, "EI": young * 4 / 3, "GJ": shear * 2.2496, "mass": 32000}
    beam |= {"kGA": 13 / 15.3 * shear * 4, "rotary_inertia": 8000 * 4 / 3}
    case = {"length": 10, "beam": beam}
    case["ends"] = {"root": "pinned", "tip": {"hold": ["edge", "flap"]}}
    hertz = [42.64491, 42.64491, 71.20191, 125, 148.14934, 148.14934, 213.60572, 283.46839]
    check(case, hertz, HERTZ)


def test_a_shallow_arch_stretches():
    beam = {"section": {"shape": "rectangle", "width": 1, "depth": 0.6}}
    beam["material"] = {"E": 30e9, "poisson": 0.2, "density": 2500}
    case = {"axis": {"radius": 20, "angle": pi / 6}, "beam": beam, "ends": {"tip": "clamped"}}
    check_among(frequencies(case, 8) / HERTZ, [29.8535, 53.0354, 105.399], 5e-6)


def test_bent_cantilevers_deflect_as_castigliano_says():
    beam = {"EI": 1, "EI_edge": 2, "GJ": 3, "mass": 1}
    crank = {"axis": {"points": [[0, 0], [0, 2], [1, 2]]}, "beam": beam}
    crank["loads"] = [{"x": 3, "force": 1, "direction": "edge"}]
    assert_allclose(deflection(crank, 3)[1], (8 + 1) / (3 * 2) + 2 / 3)
    quarter = {"axis": {"radius": 1, "angle": pi / 2}, "beam": beam}
    quarter["loads"] = [{"x": pi / 2, "force": 1, "direction": "edge"}]
    assert_allclose(deflection(quarter, pi / 2)[1], pi / 4 / 2 + (3 * pi / 4 - 2) / 3)


def test_each_load_acts_along_its_own_motion():
    case = {"length": 1, "beam": {"EI": 1, "EI_edge": 2, "GJ": 4, "EA": 5, "mass": 1}}
    case["loads"] = [
        {"x": 1, "moment": 1, "direction": "flap"},
        {"x": 1, "torque": 1},
        {"distributed": 1, "direction": "edge"},
        {"distributed": {"x": [0, 0.5], "value": [1, 1]}, "direction": "axial"},
    ]
    assert_allclose(deflection(case, 1), [1 / 40, 1 / 16, 1 / 2, 1 / 4, 1 / 12, 1])


def test_a_free_beam_drops_its_rigid_modes_even_with_no_polar_inertia():
    check(UNIT | {"ends": {"root": "free"}}, [22.3732854, 22.3732854, 61.6728229])


@pytest.mark.parametrize("seed", range(8))
def test_a_planar_beam_keeps_its_frequencies_in_space(seed):
    planar = random_beam(seed, new_keys=True) | {"motion": "bending"}
    planar["beam"] = {"EI": 1, "mass": 1} | planar["beam"]
    # Without these, nothing ties the plane of bending to twist.
    for keys in (planar["beam"], *planar.get("attachments", [])):
        for key in ("GJ", "cg_offset", "polar_inertia"):
            keys.pop(key, None)
    check_among(frequencies(planar, 8), beam_elements.frequencies(planar, 2), 1e-7)


@pytest.mark.parametrize("seed", range(7))
def test_a_random_frame_is_stable_plain_data(seed):
    case = random_frame(seed)
    assert yaml.safe_load(yaml.safe_dump(case)) == case
    assert len(frequencies(case, 3)) == 3
