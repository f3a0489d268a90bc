"""The cylindrical shell's frequencies and shapes."""

import math

import numpy as np
import pytest
from helpers import ENDS, omegas
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from references import shell_shooting as shooting

import beamtab
from beamtab.methods.shell.family import Family
from beamtab.methods.shell.search import lower_bound
from beamtab.methods.shell.wall import Wall


def shell(length, thickness, root="clamped", tip="free", wall=None, **options):
    """R = E = ρ = 1."""
    unit = {"radius": 1, "thickness": thickness, "E": 1, "poisson": 0.3, "density": 1}
    ends = {"root": root, "tip": tip}
    return {"length": length, "shell": unit | (wall or {}), "ends": ends, **options}


def in_pieces(wall, root, tip, **options):
    edges = np.cumsum([0] + [piece[0] for piece in wall])
    table = {"x": np.repeat(edges, 2)[1:-1], "value": [h for piece in wall for h in piece[1:]]}
    return shell(edges[-1], table, root, tip, **options)


walls = st.lists(
    st.tuples(st.floats(0.2, 2), st.floats(0.004, 0.03), st.floats(0.004, 0.03)),
    min_size=1,
    max_size=2,
)
ends = st.sampled_from(ENDS)


@pytest.mark.parametrize(
    ("root", "tip", "hertz", "waves"),
    [
        ("pinned", "pinned", [46.85024, 52.68148, 61.77413, 86.65109, 94.81306], [4, 3, 5, 6, 5]),
        ("clamped", "free", [25.98619, 36.72651, 37.28595, 58.03680, 70.52958], [3, 2, 4, 5, 4]),
    ],
)
def test_a_steel_cylinder_has_its_reference_frequencies(root, tip, hertz, waves):
    result = beamtab.solve(shell(4, 0.01, root, tip, {"E": 2e11, "density": 7800}, modes=5))
    assert result.method == "converged"
    assert result.hertz == approx(hertz, abs=6e-6)
    assert [mode.hoop_waves for mode in result.modes] == waves
    assert result.warnings == []


@pytest.mark.parametrize(
    ("length", "h", "count", "most_waves"),
    [
        pytest.param(4, 0.01, 40, 25, id="many modes"),
        pytest.param(1, 0.09, 30, 20, id="thick, with modes of 0 and 1 waves"),
        pytest.param(1, 1e-5, 4, 100, id="very thin"),
        pytest.param(0.02, 0.002, 4, 20, id="very short"),
        pytest.param(300, 0.01, 25, 6, id="long, with modes crowded at the ring's"),
        pytest.param(10_000, 0.001, 3, 4, id="very long"),
    ],
)
def test_between_diaphragms_no_mode_is_missed_and_each_is_within_its_estimate(
    length, h, count, most_waves
):
    result = beamtab.solve(shell(length, h, "pinned", "pinned", modes=count))
    exact = shooting.between_diaphragms(length, h, count, most_waves)
    assert result.converged
    for mode, (omega, waves) in zip(result.modes, exact, strict=True):
        assert mode.hoop_waves == waves
        assert abs(mode.omega / omega - 1) <= mode.error_estimate < 1e-8


STEPPED = [(1.0, 0.02, 0.02), (0.7, 0.006, 0.006), (0.8, 0.012, 0.012)]


@pytest.mark.parametrize(
    ("wall", "root", "tip"),
    [
        (STEPPED, "clamped", "free"),
        (STEPPED, "free", "free"),
        (STEPPED, "sliding", "pinned"),
        (STEPPED, {"hold": ["axial", "twist", "flap"]}, {"hold": ["flap"]}),
        ([(1.0, 0.01, 0.01), (0.002, 0.002, 0.002), (1.0, 0.01, 0.01)], "clamped", "clamped"),
        ([(0.5, 1e-4, 1e-4), (0.5, 3e-4, 3e-4)], "clamped", "free"),
        ([(0.8, 0.03, 0.01), (0.5, 0.02, 0.02)], "clamped", "free"),
    ],
)
def test_a_stepped_or_tapered_wall_agrees_with_shooting(wall, root, tip):
    names = ["axial", "twist", "flap", "flap_slope"]
    held = [
        shooting.HELD[end] if isinstance(end, str) else [names.index(m) for m in end["hold"]]
        for end in (root, tip)
    ]
    for mode in beamtab.solve(in_pieces(wall, root, tip, modes=2)).modes:
        exact = shooting.root_near(mode.omega, wall, mode.hoop_waves, *held)
        assert abs(mode.omega / exact - 1) <= mode.error_estimate + 1e-10


def test_shooting_finds_no_other_low_mode_of_a_stepped_wall():
    modes = beamtab.solve(in_pieces(STEPPED, "clamped", "free", modes=7)).modes
    top, waves = modes[-1].omega * 1.001, [mode.hoop_waves for mode in modes]
    found = [shooting.roots_below(top, STEPPED, n, [0, 1, 2, 3], []) for n in range(12)]
    assert found == [waves.count(n) for n in range(12)]


def test_a_step_written_as_a_steep_ramp_is_that_step():
    def ramp(width):
        return shell(4, {"x": [0, 2, 2 + width, 4], "value": [0.02, 0.02, 0.01, 0.01]})

    assert omegas(ramp(1e-9)) == approx(omegas(ramp(0)), rel=1e-8)


def test_a_formula_gives_what_its_table_does():
    formula = shell(3, "0.02 - 0.01 * abs(x - 1) / 2")
    table = shell(3, {"x": [0, 1, 3], "value": [0.015, 0.02, 0.01]})
    assert omegas(formula) == approx(omegas(table), rel=1e-9)


@pytest.mark.parametrize(("root", "tip"), [("clamped", "free"), ("pinned", "pinned")])
def test_a_long_cylinders_one_wave_modes_are_the_tubes_as_a_beam(root, tip):
    cylinder = shell(400, 0.02, root, tip)
    section = {"shape": "tube", "diameter": 2.02, "wall": 0.02}
    beam = {
        "section": section | {"include": ["shear", "rotary_inertia"]},
        "material": {"E": 1, "poisson": 0.3, "density": 1},
    }
    tube = beamtab.solve({"length": 400, "ends": cylinder["ends"], "beam": beam})
    result = beamtab.solve(cylinder)
    assert [mode.hoop_waves for mode in result.modes] == [1, 1, 1]
    assert result.omega == approx(tube.omega, rel=3e-4)
    assert result.case.total_mass == approx(tube.case.total_mass)
    if tip == "free":
        first, bent = result.modes[0], tube.modes[0]
        assert first.deflection == approx(bent.deflection, abs=1e-3)
        assert first.hoop == approx(-bent.deflection, abs=1e-3)
        assert first.generalised_mass == approx(bent.generalised_mass, rel=2e-3)


def test_torsion_and_stretch_have_no_hoop_waves():
    length, h = 20, 0.09
    modes = beamtab.solve(shell(length, h, modes=6)).modes
    twist, stretch = (mode for mode in modes if mode.hoop_waves == 0)
    quarter = math.pi / 2 / length
    assert twist.omega == approx(quarter * math.sqrt((1 + 3 * h * h / 16) / 2.6), rel=1e-10)
    assert twist.hoop == approx(np.sin(quarter * twist.x), abs=1e-6)
    assert not twist.deflection.any()
    assert twist.generalised_mass == approx(math.pi * h * length, rel=1e-6)
    assert stretch.omega == approx(quarter, rel=2e-3)
    assert stretch.axial == approx(np.sin(quarter * twist.x), abs=2e-3)


@pytest.mark.parametrize(
    ("root", "tip", "rigid"),
    [
        ("free", "free", 4),
        ("pinned", "free", 2),
        ("pinned", "pinned", 1),
        ("sliding", "sliding", 2),
        ("symmetric", "pinned", 0),
        ({"hold": ["flap"]}, {"hold": ["flap"]}, 2),
        ("free", {"hold": ["axial"]}, 2),
    ],
)
def test_rigid_motions_are_counted_and_left_out(root, tip, rigid):
    result = beamtab.solve(shell(60, 0.08, root, tip, modes=1))
    assert result.rigid_body_modes == rigid
    assert result.omega[0] > 1e-4


def test_a_long_free_cylinder_bends_as_a_free_beam():
    (omega,) = omegas(shell(2000, 0.01, "free", "free", modes=1))
    assert omega == approx(22.3732854 / 2000**2 / 2**0.5, rel=1e-4)


def test_a_whole_cylinder_has_the_modes_of_its_two_halves():
    halves = [omegas(shell(1.5, 0.01, "free", end, modes=6)) for end in ("symmetric", "pinned")]
    whole = omegas(shell(3, 0.01, "free", "free", modes=6))
    assert whole == approx(np.sort(np.concatenate(halves))[:6], rel=1e-8)


def test_a_shape_is_scaled_by_its_crest_even_between_stations():
    case = shell(4, 0.01, "pinned", "pinned", modes=5, stations=[0.5, 2, 2.7])
    first, *_, fifth = beamtab.solve(case).modes
    assert first.deflection == approx(np.sin(np.pi * first.x / 4), abs=1e-6)
    assert fifth.deflection == approx(np.sin(np.pi * first.x / 2), abs=1e-6)
    unit = beamtab.solve(case | {"normalise": "mass"}).modes[0]
    sizes = [unit.deflection[1], unit.hoop[1], unit.axial[0] / math.cos(math.pi / 8)]
    assert math.pi * 0.01 * 2 * np.sum(np.square(sizes)) == approx(1, rel=1e-6)


@given(walls, ends, ends, st.floats(0.01, 100), st.floats(1, 1e11))
def test_a_mirrored_and_scaled_shell_has_the_scaled_frequencies(wall, root, tip, size, young):
    mirrored = [(size * length, size * b, size * a) for length, a, b in reversed(wall)]
    other = in_pieces(mirrored, tip, root)
    other["shell"] |= {"radius": size, "E": young, "density": 9}
    expected = omegas(in_pieces(wall, root, tip)) * math.sqrt(young / 9) / size
    assert omegas(other) == approx(expected, rel=1e-8)


@given(st.floats(-2.5, 1.5), st.floats(-4, -0.5), st.floats(0.1, 1), st.integers(2, 300))
def test_the_bound_is_below_a_free_shells_modes_of_as_many_waves_or_more(length, h, ratio, waves):
    thickness = {"per_interval": [10**h, ratio * 10**h]}
    wall = Wall(beamtab.load_case(shell(10**length, thickness, "free", "free")))
    family = Family(wall, waves, 1)
    family.refine(family.omega[0])
    assert max(lower_bound(wall, fewer) for fewer in range(waves + 1)) <= family.omega[0]


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr("beamtab.model.limits.HOOP_WAVES", 3)
    result = beamtab.solve(shell(4, 0.01))
    assert not result.converged
    assert "may have been missed" in result.warnings[0]


def test_a_mode_in_a_thin_lip_draws_no_warning_for_the_thick_wall():
    case = in_pieces([(1.9, 0.03, 0.03), (0.1, 0.001, 0.001)], "free", "free", modes=14)
    assert beamtab.solve(case).warnings == []


def test_a_thick_wall_draws_a_warning():
    assert "Sanders' theory is for 0.1 or less" in beamtab.solve(shell(30, 0.15)).warnings[0]
    (warning,) = beamtab.solve(shell(0.2, 0.05, "clamped", "clamped")).warnings
    assert "shear" in warning


def test_lumped_is_the_whole_grillage_of_crossed_beams():
    """Every mass and hinge of TN D-3387's model, with no use of its symmetry."""
    cells, links, length, h = 3, 12, 2.0, 0.02
    along, around = length / cells, math.tau / links
    rigidity, mass = h**3 / (12 * (1 - 0.3**2)), h * along * around
    # A hinged end is half a link from the first mass.
    straight = np.array([[-3, 1, 0], [1, -2, 1], [0, 1, -3]])
    ring = np.roll(np.eye(links), 1, 0) - 2 * np.eye(links) + np.roll(np.eye(links), -1, 0)
    stiffness = rigidity * around / along**3 * np.kron(straight.T @ straight, np.eye(links))
    stiffness += rigidity * along / around**3 * np.kron(np.eye(cells), ring.T @ ring)
    every = np.sqrt(np.linalg.eigvalsh(stiffness / mass))
    once = every[np.append(True, np.diff(every) > 1e-9 * every[1:])]
    case = shell(length, h, "pinned", "pinned", method="lumped", intervals=cells, modes=12)
    assert omegas(case) == approx(once[:12], rel=1e-9)


def test_lumped_shows_what_leaving_out_stretch_costs():
    case = shell(4, 0.01, "pinned", "pinned", intervals=80)
    result, exact = beamtab.solve(case, method="lumped"), shooting.between_diaphragms(4, 0.01, 3, 9)
    crossed = [0.01 * math.sqrt(((math.pi / 4) ** 4 + n**4) / 10.92) for n in (0, 1)]
    assert result.omega[:2] == approx(crossed, rel=1e-3)
    assert [mode.converged_omega for mode in result.modes] == approx([omega for omega, _ in exact])
    assert result.modes[0].error_percent == approx(100 * (crossed[0] / exact[0][0] - 1), abs=0.01)
    assert "no stretch" in result.warnings[0]
    alike = result.to_pandas("alike").droplevel(["number", "factor"], axis="columns")
    same_waves = 0.01 * math.sqrt(((math.pi / 4) ** 4 + 4**4) / 10.92)
    assert alike["Lumped ω"].iloc[0] == approx(same_waves, rel=1e-3)
