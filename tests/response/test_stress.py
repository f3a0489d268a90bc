"""The largest normal stress in the section of a spatial beam, against closed forms."""

import numpy as np
import pytest
from helpers import CANTILEVER
from pytest import approx

import beamtab

MATERIAL = {"E": 1e6, "poisson": 0.3, "density": 1}
RECTANGLE = {"shape": "rectangle", "width": 0.2, "depth": 0.1}
TUBE = {"shape": "tube", "diameter": 0.2, "wall": 0.05}
TURNS = np.linspace(0, 2 * np.pi, 20_001)
#: Area, I, I_edge, and the flap and edge of fibres round the outline.
SHAPES = {
    "rectangle": (0.02, 2e-4 / 12, 8e-4 / 12, 0.05 * np.array([1, 1, -1, -1]), [0.1, -0.1] * 2),
    "tube": (0.0075 * np.pi, *[15e-4 * np.pi / 64] * 2, 0.1 * np.cos(TURNS), 0.1 * np.sin(TURNS)),
}
PUSHES = {"flap": 1, "edge": -3, "axial": -40}
LOADS = [{"x": 2, "force": force, "direction": way} for way, force in PUSHES.items()]
BOTH = pytest.mark.parametrize("section", [RECTANGLE, TUBE], ids=["rectangle", "tube"])


def cantilever(section, beam=(), **keys):
    beam = {"section": section, "material": MATERIAL, **dict(beam)}
    return {"motion": "spatial", "length": 2, "beam": beam, "loads": LOADS} | keys


def by_fibres(section, axial, moment, edge_moment, twist=0.0, offset=0.0):
    """The largest size, found by turning the fibres and not the moments."""
    area, flap_I, edge_I, y, z = SHAPES[section["shape"]]
    y, z = np.array(y), np.array(z)
    turn = np.array([[np.cos(twist), np.sin(twist)], [-np.sin(twist), np.cos(twist)]])
    inertia, fibres = turn @ np.diag([flap_I, edge_I]) @ turn.T, turn @ [y, z]
    moments = np.array([moment, edge_moment]) + axial * turn @ [0, offset]
    return np.abs(axial / area - np.linalg.solve(inertia, moments) @ fibres).max()


@BOTH
@pytest.mark.parametrize(("twist", "offset"), [(0, 0), (0.6, 0.03)])
def test_static_stress_has_both_moments_and_the_axial_force(section, twist, offset):
    found = beamtab.static(cantilever(section, {"pretwist": [twist, 0], "tension_offset": offset}))
    expected = [
        by_fibres(section, -40, 2 - x, -3 * (2 - x), twist * (1 - x / 2), offset) for x in found.x
    ]
    assert found.stress == approx(expected, rel=1e-7)


def test_a_pull_through_an_offset_centre_stresses_the_section_evenly():
    loads = [
        {"x": 2, "force": 1, "direction": "axial"},
        {"x": 2, "moment": -0.03, "direction": "edge"},
    ]
    found = beamtab.static(cantilever(RECTANGLE, {"tension_offset": 0.03}, loads=loads))
    assert found.edge == approx(0, abs=1e-12)
    assert found.stress == approx(1 / 0.02)


def test_an_edgewise_mode_has_stress():
    flap, edge = beamtab.solve(cantilever(RECTANGLE), modes=2).modes
    curvature = CANTILEVER[0] / 2**2
    assert [flap.stress[0], edge.stress[0]] == approx(1e6 * curvature * np.array([0.05, 0.1]))


def test_a_whirling_shaft_has_the_stress_of_its_orbit():
    ends = {"root": "pinned", "tip": "pinned"}
    case = cantilever(TUBE, ends=ends, rotation={"speed": 100, "about": "axis"}, loads=[])
    mode = beamtab.solve(case, modes=1).modes[0]
    assert mode.stress[5] == approx(1e6 * 0.1 * (np.pi / 2) ** 2 * mode.deflection[5])


@BOTH
def test_harmonic_stress_allows_for_the_phases(section):
    dampers = [{"x": 2, "damper": 0.5, "damper_edge": 0.05, "axial_damper": 30}]
    found = beamtab.harmonic(cantilever(section, attachments=dampers), omega=300)
    forces = [
        getattr(found, f"{name}_amplitude")[0]
        * np.exp(1j * np.radians(getattr(found, f"{name}_phase")[0]))
        for name in ("axial_force", "moment", "edge_moment")
    ]
    expected = [by_fibres(section, *here) for here in np.transpose(forces)]
    assert found.stress_amplitude[0] == approx(expected, rel=1e-7)
    assert found.largest.stress.value >= max(expected) * (1 - 1e-7)


@BOTH
def test_a_sudden_load_on_a_tip_mass_doubles_the_stress(section):
    """Each motion is 1 − cos ωt, at its own ω."""
    case = cantilever(section, attachments=[{"x": 2, "mass": 1}], loads=LOADS[:2], stations=[0, 1])
    case["beam"]["material"] = MATERIAL | {"density": 0}
    found = beamtab.transient(case, until=2, step=0.1)
    flap, edge = np.sqrt(3e6 * np.array(SHAPES[section["shape"]][1:3]) / 8)

    def at_root(t):
        return by_fibres(section, 0, 2 * (1 - np.cos(flap * t)), -6 * (1 - np.cos(edge * t)))

    assert found.stress[:, 0] == approx([at_root(t) for t in found.t], rel=1e-7, abs=1e-6)
    largest = found.largest.stress
    assert (largest.value, largest.x) == approx((at_root(largest.t), 0), rel=1e-7)
    assert largest.value >= max(map(at_root, np.linspace(0, 2, 300))) * (1 - 1e-7)
    assert found.peaks.stress.value == approx([largest.value, largest.value / 2])


def test_the_front_of_an_axial_wave_does_not_overshoot():
    found = beamtab.transient(cantilever(RECTANGLE, loads=LOADS[2:]), until=0.003)
    assert found.largest.stress.value == approx(2 * 40 / 0.02, rel=2e-3)


def test_a_plane_beam_has_no_stress_from_its_section():
    case = cantilever(TUBE, motion="bending", loads=LOADS[:1])
    assert beamtab.solve(case).modes[0].stress is None
    assert not hasattr(beamtab.static(case), "stress")


def test_the_stress_of_one_fibre_draws_a_warning():
    beam = {"E": 1, "I": 1, "fibre_distance": 0.5, "mass": 1}
    (warning,) = beamtab.solve({"motion": "spatial", "length": 1, "beam": beam}).warnings
    assert "flap moment alone" in warning
    (warning,) = beamtab.static(cantilever(TUBE, {"fibre_distance": 0.1})).warnings
    assert "fibre_distance does nothing" in warning


def test_the_thin_side_of_a_step_is_found(tmp_path):
    depth = {"x": [0, 0.3333, 0.3333, 2], "value": [0.1, 0.1, 0.3, 0.3]}
    loads = [{"x": 2, "force": 1}, {"x": 2, "moment": -2}]
    case = cantilever(RECTANGLE | {"depth": depth}, loads=loads)
    beamtab.static(case).save(tmp_path / "run.txt")
    assert "Largest stress 999.9, at x = 0.3333." in (tmp_path / "run.txt").read_text("utf-8")
    assert beamtab.harmonic(case, omega=0).largest.stress.value == approx(999.9)
