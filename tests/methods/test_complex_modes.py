"""Dampers, cross-coupling and Coriolis force."""

import numpy as np
import pytest
from helpers import CANTILEVER, uniform_omegas
from pytest import approx
from references.rotor_reference import element_roots, exact_root, random_shaft

import beamtab

UNIT = {"length": 1, "beam": {"EI": 1, "mass": 1}}
WEIGHTLESS = {"length": 1, "beam": {"EI": 1, "mass": 0}}
TUNED = UNIT | {"attachments": [{"x": 1, "mass": 0.0125, "mount": 0.14, "mount_damper": 0.011}]}


def roots_of(result):
    return np.array([complex(mode.growth_rate, mode.omega) for mode in result.modes])


def phasor(mode, name):
    phase = getattr(mode, "phase" if name == "deflection" else f"{name}_phase")
    return getattr(mode, name) * np.exp(1j * np.radians(phase))


def warned(result, words):
    return any(warning.startswith(words) for warning in result.warnings)


def test_a_tuned_damper_has_the_reference_frequencies_and_ratios(run_json, write):
    modes = run_json("solve", write(TUNED))["modes"]
    assert [m["omega"] for m in modes] == approx([3.128421206, 3.741993003, 22.04651622], rel=3e-10)
    ratios = [m["damping_ratio"] for m in modes]
    assert ratios == approx([0.0674142869, 0.0664921807, 0.00104562482], rel=5e-9)
    assert [m["worked_omega"] for m in modes] == approx([m["omega"] for m in modes], rel=1e-9)


def test_shapes_phases_and_forces_are_those_of_the_differential_equation():
    for mode in beamtab.solve(TUNED).modes:
        s, x = complex(mode.growth_rate, mode.omega), mode.x
        b = (-(s**2)) ** 0.25
        ratio = (np.cosh(b) + np.cos(b)) / (np.sinh(b) + np.sin(b))
        shape = np.cosh(b * x) - np.cos(b * x) - ratio * (np.sinh(b * x) - np.sin(b * x))
        moment = b**2 * (np.cosh(b * x) + np.cos(b * x) - ratio * (np.sinh(b * x) + np.sin(b * x)))
        link = 0.14 + 0.011 * s
        assert phasor(mode, "deflection") == approx(shape / shape[-1], abs=1e-5)
        assert phasor(mode, "moment") == approx(moment / shape[-1], abs=1e-5 * abs(b) ** 2)
        assert phasor(mode, "sprung")[0] == approx(link / (link + 0.0125 * s**2), rel=1e-5)


@pytest.mark.parametrize("seed", range(14))
def test_no_low_root_is_missed_and_each_is_within_its_estimate(seed):
    case = random_shaft(np.random.default_rng(seed), heaviest=8 if seed % 2 else 2)
    result = beamtab.solve(case)
    ours, rough = roots_of(result), element_roots(case)
    assert result.converged
    assert len(ours) == case["modes"]
    below = (rough.imag > 1.01 * np.abs(rough.real)) & (rough.imag < 0.99 * ours.imag.max())
    assert all(np.abs(ours / root - 1).min() < 0.01 for root in rough[below])
    for mode, root in zip(result.modes, ours, strict=True):
        assert abs(exact_root(case, root) - root) <= (mode.error_estimate + 1e-13) * mode.omega
    # The attachments' own terms and the beam's leave nothing over.
    assert not any("rest" in column.key for table in result.tables for column in table.own)
    assert [mode.worked_omega for mode in result.modes] == approx(ours.imag, rel=1e-5)


def test_a_heavy_damper_is_a_support_and_lets_the_beam_creep_back():
    result = beamtab.solve(UNIT | {"attachments": [{"x": 1, "damper": 1e9}]})
    assert result.omega == approx(uniform_omegas("clamped", "pinned"), rel=1e-9)
    assert result.overdamped_roots == approx([-3e-9], rel=1e-8)
    assert result.converged
    assert warned(result, "overdamped")


@pytest.mark.parametrize("size", [0.5, 0.999, 2, -0.1])
def test_a_rod_that_ends_in_a_damper(size):
    beam = {"EI": 1e6, "EA": 1, "mass": 1}
    damper = {"x": 1, "damping_matrix": [size, 0, 0, 0, 0, 0]}
    result = beamtab.solve(
        {"length": 1, "motion": "spatial", "beam": beam, "attachments": [damper]}
    )
    waves = np.arange(1, 4) - 0.5 * (abs(size) < 1)
    exact = np.log(abs((1 - size) / (1 + size))) / 2 + 1j * np.pi * waves
    assert roots_of(result) == approx(exact, rel=1e-9)
    assert warned(result, "unstable") == (size < 0)


def test_a_rod_whose_damper_reflects_nothing_has_no_modes_to_converge_to():
    beam, damper = {"EI": 1e6, "EA": 1, "mass": 1}, {"x": 1, "damping_matrix": [1, 0, 0, 0, 0, 0]}
    case = {"length": 1, "motion": "spatial", "beam": beam, "attachments": [damper]}
    assert not beamtab.solve(case).converged


@pytest.mark.parametrize("ratio", [0.3, 1, 3])
def test_one_mass_under_at_and_over_critical_damping(ratio):
    damper = {"x": 1, "mass": 3, "damper": 6 * ratio}
    result = beamtab.solve(WEIGHTLESS | {"modes": 1, "attachments": [damper]})
    assert result.converged
    if ratio < 1:
        assert result.modes[0].damping_ratio == approx(ratio, rel=1e-12)
        assert result.omega == approx([(1 - ratio**2) ** 0.5], rel=1e-12)
    else:
        spread = (ratio**2 - 1) ** 0.5
        assert result.overdamped_roots == approx([spread - ratio, -spread - ratio], rel=1e-6)
        assert not result.modes


def test_a_damper_on_a_point_with_no_mass_adds_one_root():
    items = [{"x": 0.5, "mass": 1}, {"x": 1, "damper": 1}]
    result = beamtab.solve(WEIGHTLESS | {"attachments": items})
    (a, b), (_, d) = np.linalg.inv([[1 / 24, 5 / 48], [5 / 48, 1 / 3]])
    exact = np.sort_complex(np.roots([1, d, a, a * d - b * b]))
    assert result.overdamped_roots == approx([exact[0].real], rel=1e-12)
    assert roots_of(result) == approx(exact[2:], rel=1e-12)


def test_where_two_modes_merge_the_error_estimate_grows_to_match():
    # The tuning that gives two modes equal frequency and damping (Krenk, 2005).
    mu = 0.1
    tuned = {
        "mass": 3 * mu,
        "mount": 3 * mu / (1 + mu) ** 2,
        "mount_damper": 6 * (mu / (1 + mu)) ** 1.5,
    }
    items = [{"x": 1, "mass": 3}, {"x": 1} | tuned]
    result = beamtab.solve(WEIGHTLESS | {"modes": 2, "attachments": items})
    exact = (-(mu**0.5) / 2 + 1j * (1 - mu / 4) ** 0.5) / (1 + mu) ** 0.5
    for mode, root in zip(result.modes, roots_of(result), strict=True):
        assert abs(root - exact) < mode.error_estimate < 1e-5
    assert warned(result, "two roots meet")


def test_a_mode_with_its_node_at_the_damper_is_not_damped():
    ends = {"root": "pinned", "tip": "pinned"}
    second = beamtab.solve(UNIT | {"ends": ends, "attachments": [{"x": 0.5, "damper": 1}]}).modes[1]
    assert (second.omega, second.damping_ratio) == (approx(4 * np.pi**2, rel=1e-10), 0)


@pytest.mark.parametrize(("load", "flutters"), [(20.05, False), (20.052, True)])
def test_a_column_under_a_follower_force_flutters_at_becks_load(load, flutters):
    follower = np.zeros((6, 6))
    follower[2, 4] = -load
    case = {"length": 1, "motion": "spatial", "beam": {"EI": 1, "EI_edge": 1e3, "mass": 1}}
    case |= {"axial_force": -load, "attachments": [{"x": 1, "stiffness_matrix": follower}]}
    result = beamtab.solve(case)
    assert warned(result, "unstable") == flutters
    assert result.omega[:2] == approx(11.01, abs=0.1)


@pytest.mark.parametrize(
    ("speed", "exact"),
    [
        (2, [3.619566, 22.523842, 62.238895, 110.009922]),
        (10, [4.970022, 32.045571, 73.913146, 111.315887]),
        (50, [7.333589, 109.728654, 141.352773, 199.802764]),
    ],
)
def test_coriolis_force_couples_lag_with_stretch(speed, exact):
    beam = {"EI": 1e6, "EI_edge": 1, "EA": 4900, "mass": 1}
    spin = {"speed": speed, "coriolis": True}
    result = beamtab.solve(
        {"length": 1, "motion": "spatial", "beam": beam, "rotation": spin}, modes=4
    )
    assert result.omega == approx(exact, abs=1e-6)
    assert [mode.damping_ratio for mode in result.modes] == [0] * 4


def test_coriolis_force_on_an_offset_mass_is_that_on_the_end_of_a_rigid_arm():
    def frequencies(length, mass):
        stiff = {"x": [0, 1, 1, length], "value": [1, 1, 1e12, 1e12]} if length > 1 else 1
        beam = {"EI": stiff, "EA": stiff, "mass": 0}
        spin = {"speed": 0.5, "precone": 0.4, "pitch": 0.3, "coriolis": True}
        case = {"length": length, "motion": "spatial", "beam": beam, "rotation": spin}
        return beamtab.solve(case | {"attachments": [{"x": length, "mass": 1} | mass]}).omega

    assert frequencies(1, {"offset": [0.25, 0, 0]}) == approx(frequencies(1.25, {}), rel=1e-8)


def test_a_rough_table_is_solved_as_well_as_its_pieces_are():
    s = np.linspace(0, 1, 49)
    beam = {"EI": np.exp(-3 * s) * (1 + 0.1 * np.sin(90 * s)), "mass": 2 - s}
    damper = [{"x": 0.7, "damper": 3}]
    # An attachment, even of nothing, ends a panel, so that no panel has a kink.
    cuts = [{"x": x, "mass": 0} for x in s[1:-1].tolist()]
    rough, pieces = (
        beamtab.solve({"length": 1, "beam": beam, "attachments": items})
        for items in (damper, damper + cuts)
    )
    errors = [mode.error_estimate for mode in rough.modes]
    assert (np.abs(roots_of(rough) - roots_of(pieces)) / rough.omega < errors).all()
    assert max(errors) < 1e-9


def test_the_damping_key_still_plays_no_part_in_the_modes():
    result = beamtab.solve(UNIT | {"method": "converged", "damping": {"viscous": 2, "ratio": 0.1}})
    assert result.omega == approx(CANTILEVER, rel=1e-10)
    assert result.modes[0].damping_ratio is None


def test_a_sweep_of_a_damper_shows_a_mode_die_and_its_neighbour_go_on():
    found = beamtab.sweep(
        UNIT | {"attachments": [{"x": 1, "damper": 1}]},
        "attachments.1.damper",
        [0, 0.01, 1, 2, 3],
        modes=2,
    )
    assert found.omega[0] == approx(CANTILEVER[:2])
    # A mode's mass is a quarter of the beam's.
    assert found.damping_ratio[1] == approx(0.02 / np.array(CANTILEVER[:2]), rel=1e-4)
    assert found.omega[3:, 0].tolist() == [0, 0]
    assert 15.4 < found.omega[4, 1] < found.omega[3, 1] < CANTILEVER[1]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "html", "tex", "md", "txt", "svg"])
def test_every_format_has_the_damping_ratio(run, write, ending, tmp_path):
    run("solve", write(TUNED | {"modes": 1}), "-o", f"out.{ending}")
    path = tmp_path / f"out.{ending}"
    if ending == "xlsx":
        from openpyxl import load_workbook

        text = str([list(sheet.values) for sheet in load_workbook(path, data_only=True)])
    else:
        text = path.read_text("utf-8")
    assert "0.0674" in text


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"attachments": [{"x": 1, "damper": -1}]}, "zero or more"),
        ({"attachments": [{"x": 1, "mass": 1, "mount_damper": 1}]}, "across the mount"),
        ({"attachments": [{"x": 1, "damping_matrix": [1] * 6}]}, "needs `motion: spatial`"),
        ({"rotation": {"speed": 1, "coriolis": True}}, "needs `motion: spatial`"),
        ({"attachments": [{"x": 1, "damper": 1}], "method": "lumped"}, "cannot handle dampers"),
        ({"attachments": [{"x": 1, "damper": 1}], "axial_force": -5}, "buckles"),
    ],
)
def test_what_is_refused(refusal, keys, cause):
    assert cause in refusal(UNIT | keys)


def test_study_does_not_pass_over_a_damper(refusal):
    assert "no hand method covers" in refusal(TUNED, command="study")


def fed_at_the_tip(size):
    tip = {"x": 1, "damping_matrix": [0, 0.1, -size, 0, 0, 0]}
    return beamtab.solve(UNIT | {"motion": "spatial", "attachments": [tip]}, modes=4)


def test_a_divergence_far_above_the_modes_is_found():
    """It dies out within the beam, whose tip is then a half-infinite one's: s = 2c²."""
    result = fed_at_the_tip(30)
    assert result.converged
    assert result.overdamped_roots == approx([3 / 30, 2 * 30**2], rel=1e-3)
    assert result.overdamped_roots[-1] == approx(1800, rel=1e-11)
    assert any("exp(1800 t)" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("size", "words"),
    [(0.2, "modes 1, 3"), (60, "7.2e+03"), (61, "7.4e+03"), (62, "7.7e+03"), (3e3, "least")],
)
def test_growth_is_never_said_to_be_the_fastest(size, words):
    result = fed_at_the_tip(size)
    assert result.converged
    assert words in " ".join(result.warnings)
    assert "grow faster may exist" in result.warnings[-1]


def test_a_damper_that_feeds_is_doubted_though_the_low_roots_die_away():
    feeding = {"x": 1, "damping_matrix": [0, 0, 0, 0, -1e-9, 0]}
    case = UNIT | {"motion": "spatial", "attachments": [{"x": 1, "damper": 1}, feeding]}
    assert warned(beamtab.solve(case), "a damping_matrix can feed")
    case["attachments"].append({"x": 1, "rotational_damper": 0.01})
    assert not beamtab.solve(case).warnings
