"""Weight and spin on a curved beam whose supports share them."""

import math
import re

import numpy as np
import pytest
from helpers import omegas
from references import frame_elements
from references.random_frames import Draw
from scipy.optimize import brentq

import beamtab
from beamtab.methods.converged import steady
from beamtab.methods.converged.eigen import converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.second_order import second_order

PINNED, CLAMPED = ({"root": end, "tip": end} for end in ("pinned", "clamped"))
PORTAL = {"axis": {"points": [[0, 0], [0, 1], [2, 1], [2, 0]]}, "self_weight": "across", "g": 1}
SOLID = {"EI": 1, "EI_edge": 2, "GJ": 1, "EA": 3000, "mass": 1, "polar_inertia": 1e-3}
FRAME = PORTAL | {"motion": "spatial", "beam": SOLID, "ends": CLAMPED}
COLUMN = {"beam": {"EI": 1, "mass": 1}, "ends": CLAMPED, "self_weight": "standing", "g": 100}


def critical_factor(case):
    with pytest.raises(beamtab.InputError, match="buckles") as refusal:
        beamtab.solve(case)
    return float(re.search(r"factor is ([\d.]+)\.", str(refusal.value))[1])


@pytest.mark.parametrize(
    ("ends", "equation", "bracket"),
    [
        (PINNED, lambda k: k * math.tan(k) - 3, (0.1, 1.5)),
        (CLAMPED, lambda k: k / math.tan(k) + 3, (1.6, 3.1)),
    ],
)
def test_a_portal_frame_buckles_by_sway(ends, equation, bracket):
    """Each column has a spring of 6 EI/span at its head, and carries k² EI/height²."""
    corners = [{"x": x, "mass": 10} for x in (1, 3)]
    case = PORTAL | {"beam": {"EI": 1, "mass": 0}, "ends": ends, "attachments": corners}
    assert critical_factor(case) == pytest.approx(brentq(equation, *bracket) ** 2 / 10, rel=1e-5)


def test_the_rafters_of_a_three_hinged_frame_are_pinned_struts():
    case = {"axis": {"points": [[0, 0], [0.8, 0.6], [1.6, 0]]}, "self_weight": "across", "g": 3}
    case |= {"beam": {"EI": 1, "mass": 0, "added_mass": 1}, "ends": PINNED}
    case["attachments"] = [{"x": 1, "hinge": True, "mass": 2}]
    thrust, waves = 6 / (2 * 0.6), np.pi * np.array([1, 1, 2, 2])
    assert omegas(case, modes=4) == pytest.approx(np.sqrt(waves**4 - thrust * waves**2), rel=1e-10)


@pytest.mark.parametrize("bow", [0, 1e-8])
def test_a_column_that_is_built_in_at_both_ends_hangs_by_half_of_its_weight(bow):
    case = COLUMN | {"axis": {"points": [[0, 0], [0.3, bow], [1, 0]]}}
    case["beam"] = case["beam"] | {"EA": 1e6}
    shared = COLUMN | {"length": 1, "self_weight": None, "axial_force": [-50, 50]}
    assert omegas(case) == pytest.approx(omegas(shared, method="converged"), rel=1e-9)


def held_frame(seed):
    draw = Draw(seed)
    case, loading, sizes = draw.case(), draw.loading(), draw.spring_sizes(50)
    case["ends"]["tip"] = draw.random.choice(["clamped", "pinned", {"hold": ["flap"]}])
    stays = [{"spring": sizes[0]}, {"hinge": True, "axial_spring": sizes[0]}, {"support": "pinned"}]
    stays.append({"stiffness_matrix": draw.coupled(sizes)})
    case.setdefault("attachments", []).append({"x": draw.position()} | stays[seed // 2 % 4])
    if "g" in loading and seed % 4 == 1:
        loading["self_weight"] = "across"
    return case | loading


@pytest.mark.parametrize("seed", [5, 9, 23, 33, 37, 47])
def test_untidy_frames_agree_with_finite_elements(seed):
    case = held_frame(seed)
    assert omegas(case, modes=3) == pytest.approx(frame_elements.frequencies(case, 3), rel=1e-8)


def test_a_foundation_takes_its_share():
    case = FRAME | {"beam": SOLID | {"foundation": [50, 200]}, "ends": {"tip": "free"}, "g": 3}
    assert omegas(case) == pytest.approx(frame_elements.frequencies(case, 3), rel=1e-8)


@pytest.mark.parametrize("weight", ["across", "hanging"])
def test_a_plane_frame_has_the_modes_in_its_plane(weight):
    items = [{"x": 1.5, "mass": 1, "mount": 30}, {"x": 3, "support": "pinned"}]
    items += [{"x": 2.5, "joint_spring": 4}, {"x": 4, "mass": 0.5, "overhang": 0.3}]
    plane = PORTAL | {"beam": {"EI": 1, "EA": 3000, "mass": 1}, "attachments": items}
    plane["self_weight"] = weight
    stiff = plane | {"motion": "spatial", "beam": plane["beam"] | {"EI_edge": 1e4}}
    expected = frame_elements.frequencies(stiff, 6)
    assert all(np.abs(expected / omega - 1).min() < 1e-8 for omega in omegas(plane))


def test_a_motion_that_the_weight_does_not_drive_may_be_free():
    rollers = {"root": {"hold": ["axial"]}, "tip": {"hold": ["axial"]}}
    case = PORTAL | {"beam": {"EI": 1, "EA": 3000, "mass": 1}, "ends": rollers, "g": 0.2}
    result = beamtab.solve(case)
    held = {end: {"hold": ["axial", "edge", "twist", "edge_slope"]} for end in rollers}
    stiff = case | {"motion": "spatial", "beam": case["beam"] | {"EI_edge": 1e4}, "ends": held}
    assert result.rigid_body_modes == 1
    expected = frame_elements.frequencies(stiff, 3)
    assert [mode.omega for mode in result.modes] == pytest.approx(expected, rel=1e-8)


def test_loads_and_dampers_act_on_the_stressed_frame():
    case = FRAME | {"g": 2, "loads": [{"x": 1, "force": 1}], "stations": [1]}
    sway = frame_elements.deflection(case, 1)[2]
    assert beamtab.static(case).deflection[0] == pytest.approx(sway, rel=1e-7)
    assert beamtab.harmonic(case, omega=1e-4).amplitude[0, 0] == pytest.approx(sway, rel=1e-6)
    damped = FRAME | {"g": 2, "attachments": [{"x": 1, "damper": 1e-6}]}
    assert omegas(damped) == pytest.approx(frame_elements.frequencies(case, 3), rel=1e-8)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (COLUMN | {"axis": {"points": [[0, 0], [1, 0]]}}, "no EA, so the share of the weight"),
        (FRAME | {"ends": {"root": "free", "tip": {"hold": ["axial"]}}}, "no rest in the shape"),
        (COLUMN | {"length": 1, "self_weight": "across"}, "across a straight beam"),
        (FRAME | {"axial_force": 1}, "axial_force is not modelled"),
        (FRAME | {"motion": "bending", "rotation": {"speed": 1}}, "needs `motion: spatial`"),
    ],
)
def test_a_tension_that_cannot_be_known_is_refused(case, cause):
    with pytest.raises(beamtab.InputError, match=cause):
        beamtab.solve(case)


def test_sensitivity_refuses_a_shared_weight():
    with pytest.raises(beamtab.InputError, match="share its weight"):
        beamtab.sensitivity(FRAME)


def test_a_straight_beam_says_that_its_root_carries_all():
    case = COLUMN | {"length": 1, "g": 10, "method": "converged"}
    result = beamtab.solve(case | {"motion": "spatial"}, modes=1)
    assert result.modes[0].omega == pytest.approx(omegas(case)[0], rel=1e-9)
    assert "the root carries all" in result.warnings[0]
    assert not beamtab.solve(case | {"motion": "spatial", "ends": {"tip": "free"}, "g": 1}).warnings


def test_an_arch_that_stands_on_end_is_queried():
    case = COLUMN | {"axis": {"radius": 1, "angle": 2}, "g": 0.01}
    assert "self_weight: across" in beamtab.solve(case).warnings[0]


DEEP = {"EI": 1, "EI_edge": 0.1, "GJ": 0.15, "EA": 1e4, "mass": 1}
SHALLOW = {"axis": {"radius": 2, "angle": 0.5}, "beam": DEEP | {"EI_edge": 1, "GJ": 0.77}}


@pytest.mark.parametrize(
    ("changes", "mode", "percent"),
    [({"beam": DEEP, "g": 0.05}, 1, 4.14), (SHALLOW | {"g": 2}, 2, 1.82)],
)
def test_steady_bending_is_warned_of(changes, mode, percent):
    """The figures are OpenSeesPy's, with about 100 corotational elements."""
    (warning,) = beamtab.solve(FRAME | changes).warnings
    found = re.search(r"mode (\d) by about -([\d.]+) %", warning)
    assert (int(found[1]), float(found[2])) == (mode, pytest.approx(percent, rel=0.1))
    assert beamtab.static(FRAME | changes | {"loads": [{"x": 1, "force": 1}]}).warnings == [warning]


def rod(length, ends=PINNED):
    beam = {"section": {"shape": "circle", "diameter": 0.04}}
    beam["material"] = {"E": 210e9, "poisson": 0.3, "density": 7850}
    case = {"units": "si", "axis": {"points": [[0, 0], [length, 0]]}, "self_weight": "across"}
    return case | {"beam": beam, "ends": ends}


def bent(points, g, ends=PINNED, **more):
    case = PORTAL | {"beam": {"EI": 1, "EA": 2000, "mass": 1}, "ends": ends, "modes": 4}
    return case | {"axis": {"points": points}, "g": g} | more


GABLE = [[-0.01, -0.071], [-0.009, 0.974], [0.966, 1.298], [1.999, 0.987], [1.977, -0.028]]
KINKED = [[0.042, 0.002], [1.015, 0.002], [1.998, -0.004]]
#: By the largest change that OpenSeesPy finds. To first order it is missed, or has the wrong sign.
SAGGING = {
    "+136 %": rod(6),
    "+11 %": rod(6, CLAMPED),
    "+1.3 %": rod(2.5),
    "+1.6 %": bent(GABLE, 0.15, self_weight="hanging"),
    "+19 %": bent(GABLE, 0.6, self_weight="hanging"),
    "+6.8 %": bent(KINKED, 0.2, {"root": "clamped", "tip": "pinned"}),
    "-2.7 % out of plane": FRAME | SHALLOW | {"g": 10, "modes": 1},
}


@pytest.mark.parametrize("change", SAGGING)
def test_a_change_of_second_order_is_warned_of_with_no_figure(change):
    (warning,) = (w for w in beamtab.solve(SAGGING[change]).warnings if "steady" in w)
    assert "nonlinear analysis" in warning
    assert "%" not in warning


@pytest.mark.parametrize("case", [rod(2), rod(3, CLAMPED), rod(3, {"tip": "free"}) | {"g": 1}])
def test_a_slight_sag_draws_no_warning(case):
    assert beamtab.solve(case).warnings == []


@pytest.mark.parametrize(
    ("holder", "spring"),
    [
        ({"mass": 0}, 0),
        ({"axial_spring": 1e8}, 1e8),
        ({"stiffness_matrix": np.diag([1e8, 0, 0, 0, 0, 0]).tolist()}, 1e8),
        ({"support": "pinned"}, math.inf),
    ],
)
def test_the_doubt_is_the_stretch_of_a_sagging_rod(holder, spring):
    """The sag's slope is q (L³ − 6 L x² + 4 x³)/24 EI, and the mode is a sine."""
    case = rod(3, {"root": "pinned", "tip": {"hold": ["flap", "edge"]}}) | {"motion": "spatial"}
    case["beam"] = {"EI": 2e4, "EI_edge": 1e6, "GJ": 1e6, "EA": 2e8, "mass": 10}
    case = beamtab.load_case(case | {"attachments": [{"x": 3} | holder], "g": 10})
    roots = converged_roots(Mesh(case), 1)
    sag = steady.steady_state(roots.system, case, 0).diagrams
    held, load = spring and 1 / (3 / 2e8 + 1 / spring), 100 / 2e4
    tension = held * 17 * load**2 * 3**7 / 40320
    drawn = 2 * load * 3**3 / np.pi**3
    added = tension * (np.pi / 3) ** 2 / 10 + held * drawn**2 / (10 * 3 / 2)
    expected = added / (2 * (np.pi / 3) ** 4 * 2e3) + (load * 3**3 / 24) ** 2 / 2
    assert second_order(sag, roots, np.linspace(0, 1, 201)) == pytest.approx([expected], rel=2e-3)


@pytest.mark.parametrize(("share", "words"), [(0.97, "by about -"), (1.03, "may buckle")])
def test_sideways_buckling_is_warned_of(share, words):
    """Prandtl's cantilever buckles under 4.013 √(EI GJ)/L² at its tip."""
    case = FRAME | {"axis": {"points": [[0, 0], [1, 0]]}, "ends": {"tip": "free"}}
    case |= {"beam": {"EI": 1e5, "EI_edge": 4, "GJ": 1, "EA": 1e9, "mass": 0}, "modes": 1}
    case |= {"attachments": [{"x": 1, "mass": 1}], "g": share * 4.013 * 2}
    assert any(words in warning for warning in beamtab.solve(case).warnings)


def test_a_load_that_goes_down_the_columns_draws_no_warning():
    assert beamtab.solve("portal-frame").warnings == []


def test_a_frame_that_would_buckle_if_it_stretched_is_solved_with_a_warning():
    load = 0.9999 * brentq(lambda k: k * math.tan(k) - 3, 0.1, 1.5) ** 2
    case = PORTAL | {"beam": {"EI": 1, "mass": 0}, "ends": PINNED, "modes": 1}
    case["attachments"] = [{"x": x, "mass": load} for x in (1, 3)]
    assert "the beam is unstable" in beamtab.solve(case).warnings[0]


def test_a_weight_that_nothing_holds_is_warned_of():
    case = PORTAL | {"beam": {"EI": 1, "EA": 3000, "mass": 1}, "g": 0.01}
    (warning,) = beamtab.solve(case | {"ends": {"root": {"hold": ["flap", "flap_slope"]}}}).warnings
    assert "nothing holds the beam" in warning


def test_the_estimate_covers_a_rough_static_solve(monkeypatch):
    case = FRAME | {"axis": {"radius": 1, "angle": 2}, "g": 2}
    case["beam"] = SOLID | {"EI": [1, 9, 1, 9, 1, 1, 9, 1, 1, 1], "mass": [9, 1, 1, 9, 1, 9, 1]}
    exact = frame_elements.frequencies(case, 1)[0]
    monkeypatch.setattr(steady, "TARGET", 1.0)
    mode = beamtab.solve(case, modes=1).modes[0]
    assert 1e-8 < abs(mode.omega / exact - 1) < mode.error_estimate


def test_a_sweep_shares_the_weight_afresh():
    case = FRAME | {"attachments": [{"x": 2, "spring": 10}]}
    found = beamtab.sweep(case, "attachments.1.spring", [10, 100])
    stiffer = case | {"attachments": [{"x": 2, "spring": 100}]}
    last = np.sort(found.to_pandas()["omega"].to_numpy()[-1])
    assert last == pytest.approx(frame_elements.frequencies(stiffer, 3), rel=1e-8)


def test_a_bedded_frame_that_hardly_spins_is_the_same_with_coriolis_force():
    bedded = FRAME | {"beam": SOLID | {"foundation": 3}}
    spinning = bedded | {"rotation": {"speed": 1e-5, "coriolis": True}}
    assert omegas(spinning) == pytest.approx(omegas(bedded), rel=1e-8)
