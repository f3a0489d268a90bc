"""The spatial beam, against published figures, closed forms and an independent element model."""

import math

import numpy as np
import pytest
from helpers import CANTILEVER, omegas
from hypothesis import given
from hypothesis import strategies as st
from references.frame_elements import frequencies
from references.random_frames import random_frame

import beamtab

STEEL = {"E": 200e9, "poisson": 0.3, "density": 8000}
BOX_STIFFNESS = 1000 * np.diag([1368.17, 88.56, 38.78, 16.96, 59.12, 141.47])
BOX_STIFFNESS[[3, 4, 3, 5, 4, 5], [4, 3, 5, 3, 5, 4]] = [17610, 17610, -351, -351, -370, -370]
BOX_MASS = [0.08538, 0.08538, 0.08538, 0.014433, 0.0040972, 0.010336]
ARCH = {
    "units": "si",
    "axis": {"radius": 20, "angle": "30 deg"},
    "beam": {
        "section": {"shape": "rectangle", "width": 1, "depth": 0.6},
        "material": {"E": "30 GPa", "poisson": 0.2, "density": 2500},
    },
    "ends": {"root": "clamped", "tip": "clamped"},
}
BLADE = {"EI": [2, 1], "EI_edge": [9, 3], "GJ": [3, 1], "EA": [900, 300], "mass": [2, 1]}
BLADE |= {"rotary_inertia": 1e-4, "rotary_inertia_edge": 4e-3, "polar_inertia": 0.02}


def spatial(beam, length=1, **keys):
    return {"motion": "spatial", "length": length, "beam": beam, **keys}


def hertz(case, modes):
    return omegas(case, modes=modes) / math.tau


@pytest.mark.parametrize(
    ("degrees", "expected"),
    [
        (0, [3.453174, 15.442928, 21.640671, 60.594505, 96.779178, 118.741045]),
        (45, [3.476790, 12.984133, 25.888106, 55.480651, 104.525435, 116.710153]),
        (90, [3.545507, 10.216949, 33.053968, 47.697482, 104.497510, 127.076363]),
    ],
)
def test_pretwist_couples_flap_and_edge(degrees, expected):
    beam = {"EI": 2869.7, "EI_edge": 57393, "mass": 34.47, "pretwist": [0, f"{degrees} deg"]}
    assert omegas(spatial(beam, 3.048), modes=6) == pytest.approx(expected, rel=3e-7)


def test_the_princeton_beam_has_its_frequencies():
    width, depth, shear_modulus = 0.012377, 0.0032024, 71.7e9 / 2.62
    area = width * depth
    beam = {"EA": 71.7e9 * area, "GJ": 3.10334, "kGA": 5 / 6 * shear_modulus * area}
    beam["mass"] = 2810 * area
    for suffix, side in (("", depth), ("_edge", width)):
        beam["EI" + suffix] = 71.7e9 * area * side**2 / 12
        beam["rotary_inertia" + suffix] = 2810 * area * side**2 / 12
    expected = [10.12561, 39.11721, 63.44400, 177.5904, 244.4495, 347.8499, 574.6858, 681.3677]
    assert hertz(spatial(beam, 0.508), 8) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("speed", "pitch", "expected"),
    [
        (0, 0, [3.516015, 11.107207, 11.118617, 22.034492, 33.321622]),
        (6, 0, [7.360373, 11.420814, 12.335723, 26.809082, 33.751007]),
        (6, 30, [6.531967, 11.737549, 11.913983, 26.639661, 33.537002]),
        (12, 30, [9.731884, 13.452511, 15.100606, 34.174998, 37.109402]),
    ],
)
def test_spin_stiffens_flap_softens_lag_and_turns_the_section_flat(speed, pitch, expected):
    # These figures have no rotary inertia in bending, so it is scaled away, and GJ with it.
    beam = {"EI": 1, "EI_edge": 10, "mass": 1, "GJ": 0.05e-6}
    beam |= {"rotary_inertia": 1e-10, "rotary_inertia_edge": 9e-10}
    case = spatial(beam, rotation={"speed": speed, "pitch": f"{pitch} deg"})
    assert omegas(case, modes=5) == pytest.approx(expected, rel=3e-7)


def test_a_composite_box_couples_bending_and_twist():
    case = spatial({"stiffness_matrix": BOX_STIFFNESS.tolist(), "mass_matrix": BOX_MASS}, 10)
    expected = [3.759819, 6.931601, 20.116001, 27.674175, 36.189002, 48.488599, 78.998988]
    assert hertz(case, 10) == pytest.approx([*expected, 82.016152, 83.990514, 100.076467], rel=2e-7)


def test_nafems_fv4_has_its_close_pair():
    masses = [{"x": 10, "mass": m, "offset": [0, y, 0]} for m, y in ((1e4, 2), (1e3, -2))]
    beam = {"section": {"shape": "circle", "diameter": 0.5}, "material": STEEL}
    found = hertz(spatial(beam, 10, attachments=masses), 6)
    assert found == pytest.approx([1.723, 1.727, 7.413, 9.972, 18.155, 26.957], rel=1.5e-3)
    expected = [1.723278, 1.726843, 7.413387, 9.974767, 18.18158, 26.98547]
    assert found == pytest.approx(expected, rel=5e-7)


def test_nafems_fv5_has_each_repeated_mode_in_its_own_plane():
    square = {"shape": "rectangle", "width": 2, "depth": 2, "include": ["shear", "rotary_inertia"]}
    ends = {"root": "pinned", "tip": {"hold": ["edge", "flap"]}}
    result = beamtab.solve(spatial({"section": square, "material": STEEL}, 10, ends=ends), modes=9)
    expected = [42.650, 42.650, 71.20, 125.00, 148.15, 148.15, 213.61, 283.47, 283.47]
    assert [mode.hertz for mode in result.modes] == pytest.approx(expected, rel=2e-4)
    labels = "flap 1,edge 1,torsion 1,axial 1,flap 2,edge 2,torsion 2,flap 3,edge 3"
    assert [mode.label for mode in result.modes] == labels.split(",")
    assert not result.modes[0].edge.any()
    assert not result.modes[1].deflection.any()


def test_a_shallow_arch_stretches():
    assert hertz(ARCH, 3) == pytest.approx([29.8535, 53.0354, 105.399], rel=5e-6)
    result = beamtab.solve(ARCH, method="lumped")
    assert "do not stretch" in result.warnings[0]
    links = result.modes[0]
    assert links.converged_omega / math.tau == pytest.approx(29.8535, rel=5e-6)
    assert links.error_percent > 70


def test_an_arch_with_no_ea_warns_only_if_stretch_could_matter():
    def warned(degrees):
        case = ARCH | {"axis": {"radius": 20, "angle": f"{degrees} deg"}}
        result = beamtab.solve(case | {"beam": {"EI": 1, "mass": 1}}, modes=1)
        return any("Give EA" in warning for warning in result.warnings)

    assert warned(5)
    assert not warned(180)


def test_a_rod_with_a_tip_mass_has_its_axial_roots():
    case = {"motion": "axial", "length": 2, "beam": {"EA": 12, "mass": 3}}
    found = omegas(case | {"attachments": [{"x": 2, "mass": 6}]})
    assert found * np.tan(found) == pytest.approx([1, 1, 1], rel=1e-8)
    assert found[0] == pytest.approx(0.8603335890)


@pytest.mark.parametrize("seed", range(42))
def test_random_frames_and_their_proofs_agree_with_the_element_model(seed):
    case = random_frame(seed)
    exact = frequencies(case, 6)
    assert omegas(case, modes=6) == pytest.approx(exact, rel=1e-8)
    # Odd seeds may be curved, and have no proof.
    if seed in range(0, 30, 2):
        result = beamtab.solve(case, modes=3)
        assert [mode.worked_omega for mode in result.modes] == pytest.approx(exact[:3], rel=2e-3)
        assert max(mode.shape_misfit for mode in result.modes) < 0.01
        proof = next(table for table in result.tables if table.key == "3.proof")
        assert len(proof.columns[0].values) <= 40


@pytest.mark.parametrize(("bending", "torsion"), [(0, 1), (1, 3), (2, 2), (3, 1)])
def test_the_last_mode_is_the_lower_of_two_that_are_a_hair_apart(bending, torsion):
    stiffness, mass, GJ, polar = np.exp(np.random.default_rng(1).normal(0, 0.5, (4, 25)))
    flexure, count = {"EI": stiffness, "mass": mass}, bending + torsion + 1
    bent = omegas({"length": 1, "beam": flexure}, method="converged", modes=4)
    shaft = {"length": 1, "motion": "torsion", "beam": {"GJ": GJ, "polar_inertia": polar}}
    lower = bent[bending] * (1 - 1e-4)
    factor = lower / omegas(shaft, method="converged", modes=4)[torsion]
    beam = flexure | {"GJ": GJ * factor**2, "polar_inertia": polar}
    both = omegas({"length": 1, "motion": "coupled", "beam": beam}, method="converged", modes=count)
    assert both[-1] == pytest.approx(lower, rel=1e-9)


def test_the_last_mode_of_a_round_tower_is_in_one_plane_though_its_twin_is_not_asked_for():
    beam = {"EI": np.geomspace(9, 1, 20), "mass": np.geomspace(3, 1, 20), "pretwist": [0, 1]}
    last = beamtab.solve({"length": 1, "motion": "spatial", "beam": beam}, modes=3).modes[-1]
    assert np.abs(last.edge).max() < 1e-6 * np.abs(last.deflection).max()


@pytest.mark.parametrize(
    ("legs", "pitch", "hertz"), [(14, 0.2, [0.083420]), (30, 0.5, [0.007061, 0.019340])]
)
def test_round_off_does_not_grow_from_corner_to_corner_of_a_zigzag(legs, pitch, hertz):
    """The values are from collocation, and from frame elements."""
    axis = {"points": [[pitch * k, k % 2] for k in range(legs + 1)]}
    case = {"axis": axis, "beam": {"EI": 1, "EA": 1e4, "mass": 1}, "ends": {"tip": "clamped"}}
    assert omegas(case, modes=len(hertz)) / (2 * np.pi) == pytest.approx(hertz, abs=6e-7)


def test_with_no_coupling_the_modes_are_the_union_of_the_planar_ones():
    def planar(motion, **names):
        beam = {key: BLADE[name] for key, name in names.items()}
        return omegas({"motion": motion, "length": 1, "beam": beam}, method="converged", modes=8)

    union = np.concatenate(
        [
            planar("bending", EI="EI", mass="mass", rotary_inertia="rotary_inertia"),
            planar("bending", EI="EI_edge", mass="mass", rotary_inertia="rotary_inertia_edge"),
            planar("torsion", GJ="GJ", polar_inertia="polar_inertia"),
            planar("axial", EA="EA", mass="mass"),
        ]
    )
    assert omegas(spatial(BLADE), modes=8) == pytest.approx(np.sort(union)[:8], rel=1e-9)


@given(st.floats(-3, 3))
def test_turning_the_whole_section_changes_no_frequency(angle):
    beam = BLADE | {"cg_offset": 0.03, "tension_offset": -0.02, "kGA": 200}
    turned, plain = (spatial(beam | {"pretwist": [by, by + 0.4]}) for by in (angle, 0))
    assert omegas(turned, modes=6) == pytest.approx(omegas(plain, modes=6), rel=1e-9)


def test_a_hanging_beam_is_the_same_about_any_axis():
    def about(offset):
        beam = {"mass": 1, "cg_offset": offset, "polar_inertia": 0.01 + offset**2}
        stiffness, moved = np.diag([1e7, 1e7, 1e7, 0.5, 1, 3]), np.eye(6)
        moved[0, 5], moved[2, 3] = -offset, offset
        beam["stiffness_matrix"] = (moved.T @ stiffness @ moved).tolist()
        return omegas(spatial(beam, self_weight="hanging", g=20), modes=4)

    assert about(0.05) == pytest.approx(about(0), rel=1e-5)


def test_a_loose_beam_has_six_rigid_body_modes():
    result = beamtab.solve(spatial(BLADE, ends={"root": "free", "tip": "free"}))
    assert result.rigid_body_modes == 6


@pytest.mark.parametrize(
    ("hold", "hub_radius", "flatness", "rigid"),
    [
        (["edge_slope", "flap_slope"], 0, 1e-3, 0),
        (["edge_slope", "flap_slope"], 0, 0, 1),
        ([], 0.1, 1e-3, 0),
        ([], 0, 1e-3, 1),
    ],
)
def test_spin_gives_a_flat_blade_that_may_feather_a_frequency(hold, hub_radius, flatness, rigid):
    beam = {"EI": 1, "mass": 1, "GJ": 1, "rotary_inertia": 0, "rotary_inertia_edge": flatness}
    case = spatial(beam | {"polar_inertia": 1e-3}, rotation={"speed": 5, "hub_radius": hub_radius})
    case["ends"] = {"root": {"hold": ["axial", "edge", "flap", *hold]}}
    result = beamtab.solve(case, modes=4)
    found = [mode.omega for mode in result.modes]
    assert result.rigid_body_modes == rigid
    # The propeller moment gives a flat section ω = Ω.
    assert any(omega == pytest.approx(5, rel=1e-9) for omega in found) == bool(flatness)
    if hold:
        assert found[0] == pytest.approx(4.065, abs=0.01)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"attachments": [{"x": 0.6, "axial_spring": 1}]}, "does nothing on a beam with no EA"),
        ({"attachments": [{"x": 0, "spring_edge": 1}]}, "already held"),
        ({"beam": {"EI": 1, "mass": 1, "GJ": 1}}, "no torsion modes"),
        ({"motion": "bending", "ends": {"tip": {"hold": ["edge"]}}}, "the tip holds edge"),
    ],
)
def test_a_key_that_plays_no_part_draws_a_warning(keys, said):
    assert said in " ".join(beamtab.solve(spatial({"EI": 1, "mass": 1}) | keys).warnings)


def test_effective_mass_is_given_by_direction():
    flap, edge = beamtab.solve(spatial({"EI": 1, "EI_edge": 4, "mass": 1}), modes=2).modes
    assert [flap.omega, edge.omega] == pytest.approx([CANTILEVER[0], 2 * CANTILEVER[0]])
    assert [flap.effective_mass, edge.effective_mass_edge] == pytest.approx([0.613076] * 2, 1e-5)
    assert flap.effective_mass_edge + edge.effective_mass + flap.effective_mass_axial < 1e-20


def test_a_long_rough_table_is_converged():
    rng, x = np.random.default_rng(1), np.linspace(0, 1, 40).tolist()
    beam = {
        key: {"x": x, "value": (size * rng.uniform(0.5, 1.5, 40)).tolist()}
        for key, size in {"EI": 1, "EI_edge": 5, "GJ": 1, "mass": 1, "pretwist": 0.2}.items()
    }
    case = spatial(beam | {"polar_inertia": 0.01}, rotation={"speed": 4})
    result, exact = beamtab.solve(case, modes=6), frequencies(case, 6)
    # Both are upper bounds, so any excess over the element model is an error.
    for mode, omega in zip(result.modes, exact, strict=True):
        assert -1e-8 < mode.omega / omega - 1 < mode.error_estimate < 1e-9


def with_entry(row, column, value):
    matrix = np.eye(6)
    matrix[row, column] = value
    return matrix.tolist()


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"mass_matrix": with_entry(0, 1, 0.5)}, "not symmetric: row 1, column 2"),
        ({"stiffness_matrix": with_entry([0, 1], [1, 0], 2)}, "not positive"),
        ({"mass_matrix": with_entry(2, 2, -1)}, "row 3 of its diagonal"),
        ({"mass_matrix": np.eye(5).tolist()}, "has 5 items"),
        ({"inertia": [1, 1, 3]}, "not that of any body"),
        ({"mass": 1, "offset": [1, 2]}, "three lengths"),
    ],
)
def test_an_impossible_body_is_refused_with_its_place(refusal, keys, cause):
    message = refusal(spatial({"EI": 1, "mass": 1}, attachments=[{"x": 1} | keys]))
    assert cause in message
    assert "case.yaml:" in message


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"beam": {"EI": 1, "mass_matrix": [1, 2, 1, 1, 1, 1]}}, "not that of any body"),
        ({"beam": {"EI": 1, "mass": 1, "stiffness_matrix": [1] * 6}}, "already gives EI"),
        ({"beam": {"EI": 1, "mass": 1, "pretwist": [0, 30]}}, "radians"),
        ({"rotation": {"speed": 1, "precone": 2.5}}, "radians"),
        ({"motion": "bending", "rotation": {"speed": 1, "pitch": 0.1}}, "needs `motion: spatial`"),
    ],
)
def test_an_impossible_section_or_spin_is_refused(refusal, keys, cause):
    assert cause in refusal(spatial({"EI": 1, "mass": 1}) | keys)
