"""Station functions, differences and lumped links."""

from fractions import Fraction

import numpy as np
import pytest
from helpers import (
    BENCHMARK,
    END_PAIRS,
    UNIFORM,
    benchmark,
    keeps_order,
    omegas,
    rigid_count,
    taper,
    uniform,
    uniform_omegas,
)
from pytest import approx
from references.station_numbers import station_number

from beamtab import InputError, Profile, solve
from beamtab.methods.links import network
from beamtab.methods.station_functions.numbers import station_numbers

CHAINS = ["differences", "lumped"]


def columns(result):
    return {column.key: column for table in result.tables for column in table.own}


@pytest.mark.parametrize("n", [1, 2, 5])
def test_station_numbers_are_the_integrals_of_the_product_form(n):
    for name, numbers in station_numbers(n).items():
        for (j, k), number in np.ndenumerate(numbers):
            assert isinstance(number, Fraction)
            assert number == approx(station_number(n, name, j + 1, k + 1), abs=1e-9)


def test_station_numbers_can_be_printed(run):
    assert "31/1008" in run("station-numbers", 1, "--fractions").stdout
    assert "Q′ 12" in run("station-numbers", 12).stdout
    run("station-numbers", 13, status=2)


TAPERED = {"EI": taper(4), "mass": taper(2), "GJ": taper(4), "polar_inertia": taper(4)}


@pytest.mark.parametrize(
    "case",
    [
        benchmark(),
        uniform(motion="torsion", beam={"GJ": taper(4), "polar_inertia": taper(4)}),
        uniform(motion="coupled", beam=TAPERED | {"cg_offset": [0.3, 0.1]}),
        uniform(motion="coupled", beam=TAPERED | {"cg_offset": [0, -0.2]}),
    ],
)
def test_station_functions_are_second_order_on_a_tapered_beam(case):
    coarse, fine = (solve(case, method="station-functions", intervals=n, modes=2) for n in (6, 12))
    for first, second in zip(coarse.modes, fine.modes, strict=True):
        assert first.error_percent / second.error_percent == approx(4, rel=0.15)
    exact = solve(case, method="converged", intervals=12).modes[0]
    for name in ("deflection", "twist"):
        if getattr(exact, name) is not None:
            assert getattr(fine.modes[0], name) == approx(getattr(exact, name), rel=0.03, abs=0.003)


def test_appendix_c_uses_one_plus_gamma():
    case = uniform(motion="coupled", beam={"GJ": 193.2, "cg_offset": 0.8**0.5}, intervals=6)
    found = columns(solve(case))
    bending, torsion = 3.5160152685**2, 193.2 * np.pi**2 / 4
    # Eqs. C1, as two masses on two springs.
    squares = np.linalg.eigvals(
        np.linalg.solve([[1, 0.8**0.5], [0.8**0.5, 1]], np.diag([bending, torsion]))
    )
    assert found["uncoupled.estimate"].value == approx(np.sqrt(squares.min()), rel=1e-6)
    assert found["2.trial5"].values == approx(found["2.shape"].values, abs=0.01)


@pytest.mark.parametrize("method", CHAINS)
@pytest.mark.parametrize(("root", "tip"), END_PAIRS)
def test_chains_are_second_order_for_every_pair_of_ends(root, tip, method):
    assert solve(uniform(root, tip), method=method).rigid_body_modes == rigid_count(root, tip)
    assert keeps_order(uniform(root, tip), uniform_omegas(root, tip), method, 2)
    tapered = benchmark(root, tip)
    assert keeps_order(tapered, omegas(tapered, method="converged"), method, 2)


STEP = Profile.table([0, 0.4, 0.4, 1], [3, 3, 1, 1])
LOADED = [
    {"x": 1, "mass": 0.5, "spring": 20},
    {"x": 0.5, "support": "pinned"},
    {"x": 0.2, "mass": 0.1, "mount": 99},
]


@pytest.mark.parametrize(
    ("method", "case"),
    [
        *((method, benchmark("free", "free", *LOADED)) for method in CHAINS),
        *(
            (method, uniform(beam={"EI": STEP, "mass": STEP, "foundation": [0, 90]}))
            for method in CHAINS
        ),
        ("differences", uniform(beam={"EI": taper(4), "kGA": [90, 30]})),
        ("differences", uniform("free", "pinned", beam={"kGA": 40})),
        (
            "lumped",
            benchmark(
                "pinned", "free", {"x": 0, "rotational_spring": 4}, {"x": 1, "rotary_inertia": 0.01}
            ),
        ),
    ],
)
def test_attachments_steps_and_shear_keep_the_order(method, case):
    assert keeps_order(case, omegas(case, method="converged"), method, 2)


def test_howes_closed_form_for_a_hinged_beam():
    angle = np.pi * np.arange(1, 4) / 8
    exact = 64 * np.sqrt(2 * (3 - 4 * np.cos(angle) + np.cos(2 * angle)))
    case = uniform("pinned", "pinned", intervals=8)
    assert omegas(case, method="differences") == approx(exact, rel=1e-12)
    # Eq. 10-14, with its missing 2, on a sine.
    softening = 1 + 64 / 32 * (2 - 2 * np.cos(angle))
    sheared = uniform("pinned", "pinned", intervals=8, beam={"kGA": 32})
    assert omegas(sheared, method="differences") == approx(exact / np.sqrt(softening), rel=1e-12)


@pytest.mark.parametrize("method", CHAINS)
def test_the_printed_polynomial_has_the_frequencies_as_roots(method):
    found = columns(
        result := solve(benchmark("pinned", "free", *LOADED), method=method, intervals=7)
    )
    roots = np.sort(np.roots(found["polynomial.coefficient"].values[::-1]).real)
    assert roots[:3] == approx(
        [found[f"{mode.number}.root"].value for mode in result.modes], rel=1e-7
    )


def test_the_printed_matrix_is_singular_at_a_frequency():
    result = solve(benchmark("clamped", "free", *LOADED), method="lumped", intervals=6)
    static, dynamic = (
        next(t for t in result.tables if t.key == key) for key in ("matrix", "inertia")
    )
    first = np.column_stack([column.values for column in static.columns])
    second = np.column_stack([column.values for column in dynamic.columns])
    second = np.pad(second, ((0, 0), (len(first) - second.shape[1], 0)))
    root = columns(result)["2.root"].value
    assert (
        np.linalg.cond(first - root * second)
        > 1e9
        > 1e6
        > np.linalg.cond(first - 1.1 * root * second)
    )


def test_reactions_moments_and_stress_per_unit_deflection():
    case = uniform(length=2, beam={"EI": None, "E": 3, "I": 5, "fibre_distance": 0.1})
    result = solve(case, intervals=400, modes=1)
    beta = 1.87510407 / 2
    assert result.method == "lumped"
    assert result.modes[0].moment[0] == approx(15 * beta**2, rel=1e-4)
    assert result.modes[0].stress[0] == approx(-3 * beta**2 * 0.1, rel=1e-4)
    assert columns(result)["1.reaction1"].value == approx(15 * 0.7340955 * beta**3, rel=1e-4)
    assert solve(case, method="converged").modes[0].stress[0] == approx(-3 * beta**2 * 0.1)


def test_the_residual_of_a_mode_is_round_off():
    found = columns(solve(benchmark("clamped", "free", *LOADED), method="differences"))
    assert (
        np.abs(found["2.residual"].values).max()
        < 1e-12
        < 1e-3
        < np.abs(found["2.inertia"].values).max()
    )


@pytest.mark.parametrize("method", CHAINS)
def test_a_fine_chain_keeps_its_digits(method):
    assert omegas(benchmark(), method=method, intervals=20_000) == approx(BENCHMARK[:3], rel=5e-8)


def test_round_off_never_passes_for_an_answer(monkeypatch, run, write):
    sound = network.Network.flexibility

    def spoiled(self, shift):
        return lambda loads: 1.001 * sound(self, shift)(loads)

    monkeypatch.setattr(network.Network, "flexibility", spoiled)
    assert "round-off" in run("solve", write(UNIFORM), "--method", "lumped", status=1).stderr


@pytest.mark.parametrize(
    ("options", "default"),
    [
        ({}, "equivalent-load"),
        ({"motion": "torsion"}, "summation"),
        ({"motion": "coupled"}, "station-functions"),
        ({"motion": "coupled", "intervals": 20}, "converged"),
        ({"beam": {"kGA": 50}}, "differences"),
        ({"axial_force": 1}, "converged"),
    ],
)
def test_given_intervals_go_to_the_first_method_that_covers_the_case(options, default):
    assert solve(uniform(**{"intervals": 10} | options)).method == default


def test_a_method_that_cannot_honour_a_key_names_one_that_can():
    with pytest.raises(InputError, match=r"cannot handle shear.*differences or converged"):
        solve(uniform(beam={"kGA": 50}), method="lumped")


def test_study_finds_each_order_and_the_fewest_stations(run_json, write):
    found = {
        m["method"]: m for m in run_json("study", write(UNIFORM), "--accuracy", 2.5)["methods"]
    }
    assert found["equivalent-load"]["order"] == approx([4] * 3, abs=0.4)
    assert found["differences"]["order"] == approx([2] * 3, abs=0.05)
    # Report 1005's table X, and Howe's table XV.
    assert found["station-functions"]["fewest_intervals"] == [1, 2, 3]
    assert found["differences"]["fewest_intervals"] == [5, 3, 9]


def test_study_finds_the_order_with_a_mass_off_the_usual_stations(run_json, write):
    case = write("length: 7\nbeam: {EI: 1, mass: 1}\nattachments: [{x: 3, mass: 5}]\nmodes: 1")
    orders = {m["method"]: m["order"][0] for m in run_json("study", case)["methods"]}
    assert orders["equivalent-load"] == approx(4, abs=0.3)
