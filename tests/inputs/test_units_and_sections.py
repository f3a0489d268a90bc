import numpy as np
import pytest
from helpers import BENCHMARK, CANTILEVER, omegas
from pytest import approx

MIDDLE = np.array([0.5])
INCH, POUND_FORCE, G = 0.0254, 4.4482216152605, 9.80665


@pytest.mark.parametrize("units", ["si", "mm-t-s", "in-lb-s", "ft-slug-s"])
@pytest.mark.parametrize("inertia", ["weight: 18 lbf/ft", "mass: 18 lbm/ft"])
def test_the_system_does_not_change_the_frequency(load, units, inertia):
    case = load(f"units: {units}\nlength: 12 ft\nbeam: {{E: 200 GPa, I: 50 in^4, {inertia}}}")
    mass = 18 * POUND_FORCE / G / (12 * INCH)
    scale = np.sqrt(200e9 * 50 * INCH**4 / mass) / (144 * INCH) ** 2
    assert omegas(case, method="converged") == approx(scale * np.array(CANTILEVER), rel=1e-9)


@pytest.mark.parametrize(
    "EI",
    [
        "2 kN m²",
        "2 kN*m^2",
        "2 kNm2",
        "2 kN-m^2",
        "2e9 N·mm²",
        "[3 kN m^2, 1000]",
        "{value: [3, 1], unit: kN m^2}",
        "{per_interval: [2], unit: kN m^2}",
        "{value: 3 - x, unit: kN m^2}",
        "{x: [0, 2000], x_unit: mm, value: [3000, 1000]}",
        "{x: [0, 100], x_unit: '%', value: [3000, 1000]}",
    ],
)
def test_ways_to_give_a_unit(load, EI):
    assert load(f"units: si\nlength: 2\nbeam:\n  mass: 1\n  EI: {EI}").beam.EI(MIDDLE) == approx(
        2000
    )


@pytest.mark.parametrize("speed", ["120 rpm", "2 Hz", "720 deg/s", "4*pi"])
def test_speeds(load, speed):
    case = load(f"length: 1\nbeam: {{EI: 1, mass: 1}}\nrotation: {{speed: {speed}}}")
    assert case.rotation.speed == approx(4 * np.pi)


@pytest.mark.parametrize(
    ("units", "beam", "says"),
    [
        ("units: si", "EI: 5 GPa, mass: 1", "wrong dimension"),
        ("units: si", "EI: 1, mass: 5 N/m", "give it as `weight`"),
        ("units: si", "EI: 1, mass: 5 lb/ft", "lbf for force or lbm for mass"),
        ("units: si", "EI: 1, weight: 5 lb/ft", "lbf for force or lbm for mass"),
        ("units: si", "EI: 1, mass: 5 zorks", "not a unit"),
        ("units: si", "EI: 1, mass: 1, weight: 1", "Keep one"),
        ("units: si", "EI: 5 m**9**9**9, mass: 1", "not a unit"),
        ("", "EI: 1, weight: 5", "divided by g"),
        ("", "E: 200 GPa, I: 1, mass: 1", "Add `units:`"),
    ],
)
def test_units_are_never_guessed(refusal, units, beam, says):
    message = refusal(f"{units}\nlength: 1\nbeam: {{{beam}}}")
    assert "case.yaml:3:" in message
    assert says in message


@pytest.mark.parametrize(
    ("section", "area", "second", "polar", "torsion", "shear"),
    [
        # Timoshenko and Goodier's 0.229 b t³, and Cowper's coefficients at ν = 0.3.
        ("rectangle, width: 1, depth: 2", 2, 2 / 3, 5 / 6, 0.4574, 0.850),
        ("circle, diameter: 2", np.pi, np.pi / 4, np.pi / 2, np.pi / 2, 0.886),
        ("tube, diameter: 2.002, wall: 0.002", *np.pi * np.array([4, 2, 4, 4]) / 1e3, 0.531),
    ],
)
def test_sections(load, section, area, second, polar, torsion, shear):
    beam = load(
        f"length: 50\nmotion: coupled\nbeam:\n  cg_offset: 0\n"
        f"  section: {{shape: {section}, include: [shear, rotary_inertia]}}\n"
        "  material: {E: 260, poisson: 0.3, density: 3}"
    ).beam
    expected = {
        "E": 260,
        "G": 100,
        "I": second,
        "J": torsion,
        "mass": 3 * area,
        "polar_inertia": 3 * polar,
        "rotary_inertia": 3 * second,
        "kGA": 100 * shear * area,
    }
    assert {key: getattr(beam, key)(MIDDLE)[0] for key in expected} == approx(expected, rel=1e-3)


def test_a_tapered_section_is_the_benchmark_beam(load):
    case = load(
        "length: 1\nbeam:\n  section: {shape: circle, diameter: [4, 2]}\n"
        "  material: {E: 1, density: 1}"
    )
    assert omegas(case, method="converged", modes=5) == approx(BENCHMARK, rel=1e-10)


@pytest.mark.parametrize(
    ("section", "material", "says"),
    [
        ("tube, diameter: 1, wall: 0.6", "E: 1", "thicker than the radius"),
        ("circle, diameter: -1", "E: 1", "positive"),
        ("circle, width: 1", "E: 1", "has diameter"),
        ("circle, diameter: 1, include: [shear]", "E: 1", "needs G"),
        ("circle, diameter: 1", "E: 1, poisson: 0.7", "poisson"),
    ],
)
def test_impossible_sections(refusal, section, material, says):
    beam = f"section: {{shape: {section}}}, material: {{{material}, density: 1}}"
    assert says in refusal(f"length: 1\nbeam: {{{beam}}}")
