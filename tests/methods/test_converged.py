"""The converged method, against closed forms and independent computations."""

import itertools
from decimal import Decimal

import numpy as np
import pytest
import yaml
from helpers import (
    BENCHMARK,
    CANTILEVER,
    END_PAIRS,
    ROOT,
    benchmark,
    rigid_count,
    roots,
    uniform,
    uniform_omegas,
)
from pytest import approx

from beamtab import InputError, Profile, Rotation, load_case, solve
from beamtab.methods.converged import eigen
from beamtab.methods.converged.mesh import Mesh

SHOT = yaml.safe_load((ROOT / "tests/references/beams.yaml").read_text("utf-8"))


def converged(case, modes=3):
    result = solve(case, method="converged", modes=modes)
    assert result.converged, result.warnings
    return result


def agrees(case, exact, known_to=1e-12):
    """To 1e-9, and within the error that it claims."""
    for mode, omega in zip(converged(case, len(exact)).modes, exact, strict=True):
        assert mode.error_estimate < 1e-9
        assert abs(mode.omega / omega - 1) <= mode.error_estimate + known_to


@pytest.mark.parametrize("entry", SHOT, ids=lambda entry: entry["name"])
def test_agrees_with_shooting(entry, load):
    case = load(entry["case"])
    agrees(case, entry["omega"], 1e-11)
    assert converged(case).rigid_body_modes == entry["rigid_body_modes"]


@pytest.mark.parametrize(("root", "tip"), END_PAIRS)
def test_fifty_modes_for_every_pair_of_ends(root, tip):
    agrees(uniform(root, tip), uniform_omegas(root, tip, 50))
    assert converged(uniform(root, tip)).rigid_body_modes == rigid_count(root, tip)


TIMOSHENKO = {
    "EI": 200e9 * 16 / 12,
    "mass": 32000,
    "kGA": 0.85 * 200e9 / 2.6 * 4,
    "rotary_inertia": 8000 * 16 / 12,
}
REPORT_1005 = {"GJ": 193.2, "cg_offset": 0.8**0.5}


@pytest.mark.parametrize(
    ("case", "exact", "known_to"),
    [
        (benchmark(), BENCHMARK, 5e-12),
        (
            uniform(rotation=Rotation(speed=12)),
            [13.1701504875, 37.6031123312, 79.6144784895],
            5e-12,
        ),
        (
            uniform("pinned", "pinned", {"x": 1, "support": "pinned"}, length=2),
            [9.86960440109, 15.418205717, 39.4784176044, 49.9648620318],
            5e-11,
        ),
        (
            uniform(motion="coupled", beam=REPORT_1005),
            [3.4824509759, 20.5559256519, 48.9766640127, 55.3904771348],
            2e-11,
        ),
        (
            load_case(ROOT / "cases/goland-wing.yaml"),
            [48.15225547, 95.70257968, 243.7345235, 347.5804176],
            3e-10,
        ),
        (
            uniform("pinned", "pinned", length=10, beam=TIMOSHENKO),
            [267.9503314, 930.8946386, 1781.221261],
            3e-10,
        ),
    ],
)
def test_reference_beams(case, exact, known_to):
    agrees(case, exact, known_to)


def test_a_micromechanical_cantilever_in_si_units():
    length, stiffness, mass = 200e-6, 169e9 * 20e-6 * 2e-6**3 / 12, 2330 * 20e-6 * 2e-6
    case = uniform(length=length, beam={"EI": stiffness, "mass": mass})
    agrees(case, uniform_omegas("clamped", "free") * np.sqrt(stiffness / mass) / length**2)


def test_stations_a_millionth_apart():
    s = np.array([0, 0.3, 0.300001, 0.300002, 0.999999, 1])
    speck = {"mass": 1e-16}
    case = uniform(
        "clamped",
        "free",
        *({"x": x, **speck} for x in s[1:]),
        beam={"EI": Profile.table(s, 1 + 1e-15 * np.arange(6))},
    )
    agrees(case, uniform_omegas("clamped", "free", 5))


def test_two_supports_a_millionth_apart_are_a_clamp():
    case = uniform("pinned", "free", {"x": 1e-6, "support": "pinned"})
    assert [mode.omega for mode in converged(case).modes] == approx(CANTILEVER, rel=3e-6)


def test_repeated_frequencies_are_found_twice():
    middle = {"x": 1, "support": "pinned", "rotational_spring": 1e20}
    agrees(
        uniform("free", "free", middle, length=2), np.repeat(uniform_omegas("clamped", "free"), 2)
    )


def test_thirty_spans_have_thirty_close_modes():
    case = uniform(
        "pinned", "pinned", *({"x": x, "support": "pinned"} for x in range(1, 30)), length=30
    )
    modes = converged(case, 31).modes
    assert (modes[0].omega, modes[30].omega) == approx((np.pi**2, 4 * np.pi**2), rel=1e-10)


@pytest.mark.parametrize("rows", [100, 1000, 10_000, 100_000])
def test_more_rows_never_make_it_worse(rows):
    s = np.sort(np.concatenate([[0, 1], np.random.default_rng(rows).random(rows)]))
    entry = next(entry for entry in SHOT if entry["name"] == "complete wedge")
    wedge = uniform(
        beam={"EI": Profile.function(lambda s: (1 - s) ** 3), "mass": Profile.table(s, 1 - s)}
    )
    agrees(wedge, entry["omega"], 1e-11)


@pytest.mark.parametrize("motion", ["bending", "torsion"])
def test_a_rough_table_agrees_with_the_hand_method_on_many_stations(motion):
    stiffness, mass = np.exp(np.random.default_rng(1).uniform(-1, 1, (2, 41)))
    names = ("EI", "mass") if motion == "bending" else ("GJ", "polar_inertia")
    options = {"motion": motion} if motion == "torsion" else {}
    case = uniform(beam=dict(zip(names, (stiffness, mass), strict=True)), **options)
    # Kinks leave the hand method second order, so extrapolate.
    coarse, fine = (solve(case, intervals=n).modes[2].omega for n in (10_000, 20_000))
    assert converged(case).modes[2].omega == approx((4 * fine - coarse) / 3, rel=1e-9)


def test_a_narrow_bump_in_a_formula_is_not_missed():
    width = 1e-3
    bump = Profile.function(
        lambda s: 1 + np.exp(-(((s - 0.637) / width) ** 2)) / (width * np.pi**0.5)
    )
    point = converged(uniform("clamped", "free", {"x": 0.637, "mass": 1})).modes[0].omega
    assert converged(uniform(beam={"mass": bump})).modes[0].omega == approx(point, rel=1e-5)


def test_a_table_whose_tip_is_all_but_pointed_converges_to_the_pointed_one():
    taper = np.linspace(1, 0, 41)
    pointed, nearly = (
        converged(uniform(beam={"EI": taper**4 + rest, "mass": taper**2})) for rest in (0, 1e-20)
    )
    assert nearly.converged and nearly.omega == approx(pointed.omega, rel=1e-9)


@pytest.mark.parametrize("target", [1e-3, 1e-5, 1e-7])
def test_the_estimate_bounds_the_error_of_a_coarse_answer(target, load, monkeypatch):
    seen = []
    for entry, terms in itertools.product(SHOT, (5, 8)):
        monkeypatch.setattr("beamtab.methods.converged.mesh._terms_for", lambda _, n=terms: n)
        found = eigen.converged_roots(Mesh(load(entry["case"])), 4, target)
        error = np.abs(np.sqrt(found.omega2) / entry["omega"] - 1)
        assert (error <= found.errors + 1e-11).all(), entry["name"]
        seen.append(error.max())
    assert max(seen) > 1e-10


@pytest.mark.parametrize("method", ["converged", "lumped"])
def test_it_says_when_it_cannot_reach_its_tolerance(run, write, method):
    # This beam has no lowest mode: its spectrum is continuous.
    case = write("length: 1\nbeam: {EI: (1-x)^4, mass: 1}\nmodes: 1")
    result = run("solve", case, "--method", method, status=1)
    assert "did not reach its tolerance" in result.stderr


@pytest.mark.parametrize("tension", [-9, 100, 1e8])
def test_axial_force_on_a_pinned_beam(tension):
    k = np.pi * np.arange(1, 4)
    agrees(uniform("pinned", "pinned", axial_force=tension), np.sqrt(k**4 + tension * k**2))


@pytest.mark.parametrize("stiffness", [1e-12, 1e-4])
def test_very_soft_springs_lose_no_mode(stiffness):
    case = uniform("free", "free", {"x": 0, "spring": stiffness}, {"x": 1, "spring": stiffness})
    exact = [np.sqrt(2 * stiffness), np.sqrt(6 * stiffness), *uniform_omegas("free", "free")]
    assert [mode.omega for mode in converged(case, 5).modes] == approx(exact, rel=stiffness + 1e-10)


def test_a_huge_tip_mass_pins_the_tip():
    case = uniform("clamped", "free", {"x": 1, "mass": 1e13})
    agrees(case, [np.sqrt(3e-13), *uniform_omegas("clamped", "pinned")])


@pytest.mark.parametrize(
    ("case", "factor"),
    [
        (uniform(axial_force=-5), np.pi**2 / 20),
        (uniform("clamped", "clamped", axial_force=-1e4), 4 * np.pi**2 / 1e4),
        (uniform(self_weight="standing", g=10), 0.7837347),  # Greenhill
        (
            uniform("clamped", "free", {"x": 1, "mass": 1}, beam={"mass": 0}, axial_force=-5),
            np.pi**2 / 20,
        ),
        (uniform("pinned", "free", axial_force=-1), 0),
    ],
)
def test_a_buckled_beam_is_refused_with_its_critical_load_factor(case, factor):
    with pytest.raises(InputError, match="buckles") as refused:
        solve(case)
    assert float(refused.value.cause.split()[8].rstrip(".")) == approx(factor, rel=1e-5)


def test_a_rotor_too_fast_for_its_mount_is_refused():
    case = uniform(
        "clamped", "free", {"x": 1, "mass": 1, "mount": 1}, rotation=Rotation(speed=2, plane="lag")
    )
    with pytest.raises(InputError, match="at this speed"):
        solve(case)


@pytest.mark.parametrize("method", ["converged", "equivalent-load"])
def test_a_weightless_beam_has_as_many_modes_as_masses(method):
    case = uniform("pinned", "pinned", {"x": 0.5, "mass": 2}, beam={"mass": 0})
    result = solve(case, method=method, modes=3)
    assert [mode.omega for mode in result.modes] == approx([np.sqrt(24)], rel=1e-12)
    assert "only 1 elastic mode" in result.warnings[0]


def test_a_motion_without_mass_or_stiffness_is_refused():
    with pytest.raises(InputError, match="without moving any mass"):
        solve(uniform("free", "free", {"x": 0.5, "mass": 1}, beam={"mass": 0}))


def test_diagrams_and_modal_properties_of_a_cantilever():
    x = np.array([0, 0.123, 0.5, 0.9, 1])
    result = converged(uniform(stations=x))
    for mode, b in zip(result.modes, np.sqrt(uniform_omegas("clamped", "free")), strict=True):
        sigma = (np.cosh(b) + np.cos(b)) / (np.sinh(b) + np.sin(b))

        def shape(x, order=0, b=b, sigma=sigma):
            even, odd = (np.cosh, np.sinh)[:: -1 if order % 2 else 1]
            turn = b * x + order * np.pi / 2
            return b**order * (even(b * x) - np.cos(turn) - sigma * (odd(b * x) - np.sin(turn)))

        tip = shape(1.0)
        diagrams = (mode.deflection, mode.slope, mode.moment, -mode.shear)
        for order, values in enumerate(diagrams):
            assert values == approx(shape(x, order) / tip, abs=1e-8 * b**order)
        assert mode.nodes == approx(
            roots(shape, mode.number - 1) if mode.number > 1 else [], abs=1e-8
        )
        assert mode.generalised_mass == approx(0.25)
        assert mode.generalised_stiffness == approx(b**4 / 4)
        assert mode.participation_factor == approx(2 * sigma / b * tip)
        assert mode.effective_mass == approx((2 * sigma / b) ** 2)


def test_twist_torque_and_mass_normalisation():
    mode = converged(uniform(motion="torsion", normalise="mass")).modes[1]
    k = 1.5 * np.pi
    assert mode.generalised_mass == approx(1)
    assert mode.twist == approx(-np.sqrt(2) * np.sin(k * mode.x), abs=1e-9)
    assert mode.torque == approx(-np.sqrt(2) * k * np.cos(k * mode.x), abs=1e-8)
    assert mode.deflection is None


def test_a_support_makes_the_shear_jump():
    # The antisymmetric mode of two spans is a sine; the symmetric one has a reaction.
    case = uniform(
        "pinned", "pinned", {"x": 1, "support": "pinned"}, length=2, stations=[0, 0.5, 1 - 1e-9, 1]
    )
    sine, other = converged(case, 2).modes
    assert sine.shear == approx(np.pi**3 * np.cos(np.pi * sine.x), abs=1e-6)
    assert other.shear[2] == approx(-other.shear[3]) and abs(other.shear[3]) > 10


def test_diagrams_with_shear_and_tension():
    shear, tension, k = 20, 3, np.pi
    case = uniform("pinned", "pinned", axial_force=tension, beam={"kGA": shear})
    mode = converged(case, 1).modes[0]
    bending = k**2 / (1 + k**2 / shear)
    assert mode.omega**2 == approx(k**2 * (bending + tension))
    assert mode.slope == approx(k * np.cos(k * mode.x), abs=1e-8)
    assert mode.moment == approx(-bending * np.sin(k * mode.x), abs=1e-8)


def test_energy_shares_match_the_sensitivity_to_stiffness():
    # Rayleigh: a mode's share of energy in a spring is d ln ω² / d ln stiffness.
    base, stiffer = (
        converged(uniform(motion="coupled", beam=REPORT_1005 | {"GJ": 193.2 * factor}), 4).modes
        for factor in (1, 1 + 1e-6)
    )
    for mode, other in zip(base, stiffer, strict=True):
        assert mode.torsion_share == approx(2e6 * (other.omega / mode.omega - 1), abs=1e-5)
        assert mode.bending_share + mode.torsion_share == approx(1)


def test_a_hand_result_shows_its_true_error():
    result = solve(uniform(), method="summation", intervals=5)
    for mode, exact in zip(result.modes, CANTILEVER, strict=True):
        assert mode.error_percent == approx(100 * (mode.omega / exact - 1))
    assert "mode 3 by" in result.warnings[0]


def test_a_needle_tip_has_an_honest_error():
    """With EI = ξ^p from the tip, y is the sum of two power series in ω² ξ^(4 − p)."""
    power = 3.893

    def at_root(omega, first):
        # The two series all but cancel, so they need more digits than a float has.
        p = Decimal(power)
        n = first + (4 - p) * np.arange(100).astype(object)
        ratios = Decimal(omega) ** 2 / (n * (n - 1) * (n + p - 2) * (n + p - 3))[1:]
        terms = np.cumprod(np.append(1, ratios))
        return terms.sum(), terms @ n

    def determinant(omega):
        (y0, slope0), (y1, slope1) = at_root(omega, 0), at_root(omega, 1)
        return float(y0 * slope1 - y1 * slope0)

    case = uniform(beam={"EI": Profile.function(lambda s: (1 - s) ** power)})
    for mode, exact in zip(solve(case).modes, roots(determinant, 3, start=0.5), strict=True):
        assert abs(mode.omega / exact - 1) < mode.error_estimate + 1e-10 < 1e-4
