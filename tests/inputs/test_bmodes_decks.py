"""BModes' decks as cases, against published values, closed forms and an independent solution."""

import numpy as np
import pytest
from deck_files import bmodes_file, platform_lines, sections_file, wire_lines, write_bmodes
from helpers import CANTILEVER, omegas
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import Legendre
from pytest import approx
from scipy.linalg import eigh

import beamtab

RPM = 30 / np.pi
ROUND = {"beam_type": 2, "edge_stff": 1, "edge_iner": 1e-4}
CAPSIZING = ["2 tow_support", *platform_lines(hydro_K=np.diag([1, 1, 1, -1, -1, 1]))]
PLAIN = {
    "length": 1,
    "motion": "spatial",
    "modes": 4,
    "beam": {"EI": 1, "GJ": 0.05, "EA": 1e6, "mass": 1, "polar_inertia": 2e-4},
}


def by_ritz(spin, hub, twist, cg, tension, ea, count=14):
    """BModes' energies for a uniform blade with linear twist, on polynomials."""
    x, weights = (np.polynomial.legendre.leggauss(40) + np.array([[1], [0]])) / 2

    def field(block, held, order):
        shapes = [Legendre.basis(k, [0, 1]).integ(held, lbnd=0) for k in range(count)]
        values = np.array([shape.deriv(order)(x) for shape in shapes])
        return np.pad(values, ((block * count, (3 - block) * count), (0, 0)))

    u, phi = ([field(block, 1, n) for n in range(2)] for block in (0, 3))
    v, w = ([field(block, 2, n) for n in range(3)] for block in (1, 2))
    angle, e, a, r = -np.radians(twist) * (1 - x), -cg, -tension, hub + x
    c, s, pull = np.cos(angle), np.sin(angle), spin**2 * ((hub + 1) ** 2 - r**2) / 2
    edge, flap = c * v[2] + s * w[2], c * w[2] - s * v[2]

    def energy(*terms):
        total = sum((left * factor * weights) @ right.T for factor, left, right in terms)
        return (total + total.T) / 2

    strain = energy(
        *[(k, f, f) for k, f in ((ea, u[1]), (10, edge), (1, flap), (0.05, phi[1]))],
        *[(k, f, f) for k, f in ((pull, v[1]), (pull, w[1]), (-(spin**2), v[0]))],
        # BModes lacks only this, the spin's softening of stretch.
        (-(spin**2), u[0], u[0]),
        (-2 * ea * a, u[1], edge),
        (spin**2 * 8e-4 * np.cos(2 * angle), phi[0], phi[0]),
        (2 * spin**2 * e, phi[0], s * v[0] - r * s * v[1] + r * c * w[1]),
    )
    kinetic = energy(
        *[(1, f[0], f[0]) for f in (u, v, w)],
        (1e-3, phi[0], phi[0]),
        (2 * e, phi[0], c * w[0] - s * v[0]),
    )
    return np.sort(eigh(kinetic, strain, eigvals_only=True)[-4:] ** -0.5)


@given(st.integers(0, 6), st.integers(-30, 30), st.integers(-15, 15), st.integers(-10, 10))
def test_a_blade_has_bmodes_own_energy(write, spin, twist, cg, tension):
    offsets = {"cg_offst": cg / 1000, "sc_offst": 0.004, "tc_offst": 0.004 + tension / 1000}
    deck = write_bmodes(
        write,
        **{"romg": spin * RPM / 2, "romg_mult": 2, "radius": 1.2, "hub_rad": 0.2},
        **{"str_tw": [twist, 0], "tw_iner": [twist, 0], "axial_stff": 5e4, **offsets},
    )
    assert omegas(deck) == approx(by_ritz(spin, 0.2, twist, cg / 1000, tension / 1000, 5e4))


def test_the_terms_that_bmodes_lacks_come_back_with_one_setting(write):
    deck = write_bmodes(write, romg=6 * RPM, axial_stff=1e4)
    beam = {"EI_edge": 10, "EA": 1e4, "polar_inertia": 1e-3}
    beam |= {"rotary_inertia": 1e-4, "rotary_inertia_edge": 9e-4}
    whole = PLAIN | {"beam": PLAIN["beam"] | beam, "rotation": {"speed": 6}}
    assert omegas(deck, set={"leave_out": None}) == approx(omegas(whole))
    assert (abs(omegas(whole) / omegas(deck) - 1) > 1e-4).all()
    with pytest.raises(beamtab.InputError, match="leave_out needs `motion: spatial`"):
        beamtab.solve({"length": 1, "beam": {"EI": 1, "mass": 1}, "leave_out": ["rotary_inertia"]})


def test_a_tip_mass_pulls_as_in_wrights_table_and_one_warning_says_that_bmodes_differs(write):
    result = beamtab.solve(write_bmodes(write, romg=12 * RPM, tip_mass=1), modes=6)
    flap = [mode.omega for mode in result.modes if mode.label.startswith("flap")]
    assert flap == approx([12.48, 50.86], abs=0.005)
    assert ["pull of tip_mass" in warning for warning in result.warnings] == [True]


def test_pitch_adds_to_twist_and_precone_is_used(write):
    twisted = omegas(write_bmodes(write, romg=50, precone=10, str_tw=30, tw_iner=30))
    result = beamtab.solve(
        write_bmodes(write, romg=50, precone=10, str_tw=10, tw_iner=10, bl_thp=20)
    )
    assert result.omega == approx(twisted)
    assert result.case.rotation.precone == approx(np.radians(10))
    assert "out precone" in result.warnings[0] and "out bl_thp" in result.warnings[1]


def test_each_multiplier_scales_its_own_column(write):
    columns = {"mass_den": 2, "flp_iner": 3e-4, "edge_iner": 18e-4, "flp_stff": 3, "edge_stff": 20}
    columns |= {"tor_stff": 0.2, "axial_stff": 5e4, "cg_offst": 0.01, "sc_offst": 0.002}
    expected = omegas(write_bmodes(write, romg=50, tc_offst=0.006, **columns))
    factors = {"sec_mass": 2, "flp_iner": 3, "lag_iner": 2, "flp_stff": 3, "edge_stff": 2}
    factors |= {"tor_stff": 4, "axial_stff": 0.05, "cg_offst": 5, "sc_offst": 1, "tc_offst": 3}
    offsets = dict.fromkeys(("cg_offst", "sc_offst", "tc_offst"), 0.002)
    multipliers = {f"{name}_mult": factor for name, factor in factors.items()}
    assert omegas(write_bmodes(write, romg=50, **offsets, **multipliers)) == approx(expected)


@pytest.mark.parametrize(("kind", "offset"), [(1, (0.2, -0.1, 0)), (2, (0.2, 0, 0.1))])
def test_the_tip_body_is_where_the_file_says(write, kind, offset):
    body = {"tip_mass": 2, "cm_loc": 0.1, "cm_axial": 0.2, "ixx_tip": 5, "iyy_tip": 6}
    body |= {"izz_tip": 7, "ixy_tip": 0.1, "izx_tip": 0.2, "iyz_tip": 0.3}
    case = beamtab.load_case(write_bmodes(write, "0 tow_support", beam_type=kind, **body))
    [tip] = case.attachments
    assert tip.offset == offset
    assert tip.inertia == ((7, -0.3, 0.2), (-0.3, 6, -0.1), (0.2, -0.1, 5))
    assert sum("cm_axial" in warning for warning in case.source.warnings) == 1


@pytest.mark.parametrize(
    ("support", "changes"),
    [
        (["1 tow_support"], {}),
        (["1 tow_support", *platform_lines(), ""], {}),
        ([], {"cm_axial": None}),
    ],
    ids=["3.00", "offshore", "1.03"],
)
def test_wires_are_springs_at_their_nodes(write, support, changes):
    deck = write_bmodes(write, *support, *wire_lines(2), **ROUND, **changes)
    springs = [{"x": 0.5, "spring": 3 * 20 / 4}, {"x": 1, "spring": 4 * 1 / 2}]
    assert omegas(deck) == approx(omegas(PLAIN | {"attachments": springs}))


@pytest.mark.parametrize("support", [("2 tow_support",), ("1 tow_support", *wire_lines())])
def test_a_stiff_tower_floats_as_one_rigid_body(write, support):
    # About the reference point, at a depth of 0.5: the tower runs from 0.25 to 1.5 above it.
    stiffness, added = np.diag([2.0, 3, 4, 5, 6, 7]), np.diag([1, 1, 0.5, 0.2, 0.2, 0.0])
    stiffness[0, 4] = stiffness[4, 0] = -1
    stiffness[1, 3] = stiffness[3, 1] = 1.5
    lopsided = np.zeros((6, 6))
    lopsided[0, 4], lopsided[4, 0] = 0.01, -0.01
    matrices = {
        "hydro_M": added,
        "hydro_K": stiffness / 4,
        "mooring_K": 0.75 * stiffness + lopsided,
    }
    platform = platform_lines(draft=0.3, cm=2, mass=3, inertia=(1, 1, 2), ref=0.5, **matrices)
    rigid = dict.fromkeys(("flp_stff", "edge_stff", "tor_stff", "axial_stff"), 1e7)
    changes = ROUND | rigid | {"hub_conn": 2, "hub_rad": 0.05, "modepr": 6}
    result = beamtab.solve(write_bmodes(write, support[0], *platform, *support[1:], **changes))
    first, second = (1.5**2 - 0.25**2) / 2 - 3 * 1.5, (1.5**3 - 0.25**3) / 3 + 3 * 1.5**2 + 1
    mass = added + np.diag([4.25, 4.25, 4.25, second, second, 2 + 2.5e-4])
    mass[0, 4], mass[4, 0], mass[1, 3], mass[3, 1] = first, first, -first, -first
    assert result.omega == approx(eigh(stiffness, mass, eigvals_only=True) ** 0.5, rel=1e-6)
    assert ["mooring_K is not symmetric" in warning for warning in result.warnings] == [True]


def test_springs_and_added_mass_act_between_their_heights(write):
    platform = platform_lines(draft=1, m=[[0.5, 1], [2, 4]], k=[[0, 0.4, 3], [900, 100, 100]])
    result = beamtab.solve(write_bmodes(write, "2 tow_support", *platform, hub_conn=3, **ROUND))
    spread = {
        "added_mass": {"x": [0, 0.5, 0.5, 1, 1, 2], "value": [0, 0, 2, 4, 0, 0]},
        "foundation": {"x": [0, 0.4, 2], "value": [900, 100, 100]},
    }
    by_hand = PLAIN | {"length": 2, "beam": PLAIN["beam"] | spread}
    assert result.omega == approx(
        omegas(by_hand | {"ends": {"root": {"hold": ["axial", "twist"]}}})
    )
    assert "distr_k that is beyond the tower" in result.warnings[0]
    beamtab.import_case("deck.bmi", "imported.yaml")
    assert omegas("imported.yaml") == approx(result.omega, rel=1e-9)


def test_a_tower_that_is_not_round_is_followed_and_does_not_spin(write):
    deck = write_bmodes(write, "0 tow_support", **ROUND | {"edge_stff": 4, "romg": 99, "str_tw": 9})
    result = beamtab.solve(deck)
    assert result.omega[:2] == approx(CANTILEVER[0] * np.array([1, 2]))
    assert "str_tw" in result.warnings[0] and "every tower round" in result.warnings[1]


@pytest.mark.parametrize(
    ("deck", "sections", "says"),
    [
        (bmodes_file(precone=None), {}, "deck.bmi:11: precone should come before"),
        (bmodes_file(radius="tall"), {}, "deck.bmi:9: 'tall' is not a usable number"),
        (bmodes_file(tip_mass="1,5"), {}, "deck.bmi:17: '1,5' would be read as two"),
        (bmodes_file(hub_conn=4), {}, "deck.bmi:13: hub_conn is 4"),
        (bmodes_file(hub_rad=1), {}, "deck.bmi:9: this leaves a flexible length of 0"),
        (bmodes_file(sec_props_file="x.dat"), {}, "deck.bmi:27: cannot read x.dat"),
        (bmodes_file()[:700], {}, "the file ends before"),
        (bmodes_file(nselt=5), {}, "el_loc has 5 of its 6 numbers"),
        (bmodes_file("1 tow_support", *platform_lines()[:12], **ROUND), {}, "ends before hydro_M"),
        (bmodes_file("0 0.5 1", "1 tow_support", **ROUND), {}, "tow_support should be here"),
        (bmodes_file(*CAPSIZING, hub_conn=2, **ROUND), {}, "deck.bmi:67: hydro_K + mooring_K"),
        (bmodes_file(), {"tc_offst": 0.01}, "sections.dat:6: edge_stff is 10 here, and axial_stff"),
        (bmodes_file(), {"flp_stff": -1}, "sections.dat:6: beam.EI is -1"),
        (sections_file(), {}, "Give the .bmi file"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and "\n" not in value else "",
)
def test_a_damaged_deck_is_refused_at_its_line(write, run, deck, sections, says):
    write(sections_file(**sections), "sections.dat")
    assert says in run("solve", write(deck, "deck.bmi"), status=2).stderr
