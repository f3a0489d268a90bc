"""A file's columns are straight between its rows, whatever is made from them."""

import numpy as np
import pytest
import turbine_files as made
from deck_files import write_bmodes
from helpers import omegas
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import beamtab

#: A slender section, in the order of an st file's columns.
ROW = {
    "r": 0, "m": 100, "x_cg": 0, "y_cg": 0, "ri_x": 0, "ri_y": 0, "x_sh": 0, "y_sh": 0, "E": 1e10,
    "G": 1e14, "I_x": 0.01, "I_y": 0.04, "I_p": 1, "k_x": 1, "k_y": 2, "A": 100, "pitch": 0,
    "x_e": 0, "y_e": 0,
}  # fmt: skip
BEAM = {"EI": 1e8, "EI_edge": 4e8, "mass": 100}


def st_text(count=2, full=False, **ends):
    """A column is one value, or its values at the root and the tip."""
    given = ROW | {"r": (0, 20)} | ends
    c = {name: np.linspace(*np.broadcast_to(value, 2), count) for name, value in given.items()}
    table = np.transpose(list(c.values()))
    if full:
        shear = c["G"] * c["A"]
        sizes = [c["k_x"] * shear, c["k_y"] * shear, *(c["E"] * c[n] for n in ("A", "I_x", "I_y"))]
        diagonals = np.transpose([*sizes, c["G"] * c["I_p"]])
        triangles = [np.diag(row)[np.triu_indices(6)] for row in diagonals]
        table = np.column_stack([table[:, :6], table[:, -3:], triangles])
    return f"1\n#1\n$1 {count}\n{made.rows(table)}"


def plain(**beam):
    return omegas({"length": 20, "motion": "spatial", "beam": BEAM | beam}, modes=4)


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize(("pitch", "twist"), [((0, 20), 20), ((0, 60), 60), ((80, -80), 20)])
def test_a_structural_pitch_between_two_rows_is_a_twist(write, full, pitch, twist):
    expected = plain(pretwist={"x": [0, 1], "value": [0, np.radians(twist)]})
    found = omegas(write(st_text(full=full, pitch=pitch), "st.dat"), modes=4)
    assert found == approx(expected, rel=2e-6)


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("jump", [90, -90, 270])
def test_a_jump_in_pitch_that_renames_the_axes_turns_nothing_and_is_told(write, full, jump):
    text = st_text(full=full, pitch=(0, jump + 10), I_x=(0.01, 0.04), I_y=(0.04, 0.01))
    result = beamtab.solve(write(text, "st.dat"), modes=4)
    twist = {"x": [0, 1], "value": [0, np.radians(10)]}
    assert result.omega == approx(plain(pretwist=twist), rel=2e-6)
    assert "st.dat:5: the jump in pitch" in " ".join(result.warnings)


def test_the_pitch_of_a_round_root_means_nothing(write):
    text = st_text(pitch=(-90, 0), I_x=(0.04, 0.01))
    assert omegas(write(text, "st.dat"), modes=4) == approx(plain(EI="4e8 - 3e8*x/L"), rel=2e-6)


def test_the_product_of_modulus_and_moment_is_straight(write):
    text = st_text(E=(1e10, 3e10), I_x=(0.04, 0.001), I_y=(0.16, 0.004))
    product = "(4e8 - 3.7e8*x/L)"
    expected = plain(EI=product, EI_edge=f"4*{product}")
    result = beamtab.solve(write(text, "st.dat"), modes=4)
    assert result.omega == approx(expected, rel=2e-6)
    # Half-way, 4.1e8 against 2.15e8.
    assert "if each is, EI is 91 % different" in result.warnings[0]


def test_centres_that_move_add_no_stiffness(write):
    moving = {"x_e": (0, 0.4), "x_cg": (0.1, -0.2), "m": (100, 40), "A": 0.3, "ri_y": 0.7}
    expected = plain(
        EA=3e9,
        mass="100 - 60*x/L",
        tension_offset="0.4*x/L",
        cg_offset="0.1 - 0.3*x/L",
        rotary_inertia_edge="(100 - 60*x/L) * (0.49 - (0.1 - 0.7*x/L)**2)",
    )
    assert omegas(write(st_text(**moving), "st.dat"), modes=4) == approx(expected, rel=1e-5)


@settings(max_examples=6)
@given(st.lists(st.floats(-1, 1), min_size=8, max_size=8), st.integers(3, 30))
def test_rows_added_along_the_same_lines_change_nothing(tmp_path_factory, shares, count):
    names = ["x_cg", "y_cg", "x_sh", "y_sh", "x_e", "y_e", "pitch", "I_x"]
    ends = {name: (0, 0.2 * share) for name, share in zip(names, shares, strict=True)}
    ends |= {"pitch": (5, 80 * shares[6]), "I_x": (0.01, 0.01 + 0.009 * shares[7]), "m": (100, 30)}
    ends |= {"G": 4e9, "I_p": 0.01, "A": 0.3, "ri_x": (0.6, 0.5), "ri_y": 0.8}
    few, many = (
        omegas(made.saved(tmp_path_factory.mktemp("st"), {"st.dat": st_text(n, **ends)}), modes=4)
        for n in (2, count)
    )
    assert few == approx(many, rel=3e-5)


def test_a_curve_that_cannot_be_followed_is_warned_of_or_refused(write):
    case = beamtab.load_case(write(st_text(A=2e6, x_e=(0, 0.04)), "st.dat"))
    assert "more than 5,000 stations can follow" in " ".join(case.source.warnings)
    with pytest.raises(beamtab.InputError, match=r"st\.dat: .* stations can follow"):
        beamtab.load_case(write(st_text(A=1e8, x_e=(0, 0.4)), "st.dat"))


def test_bmodes_edge_stiffness_is_straight_about_the_shear_centre(write):
    deck = write_bmodes(write, axial_stff=800, tc_offst=(0.1, -0.1), edge_stff=(10, 12))
    beam = {"EI": 1, "mass": 1, "GJ": 0.05, "polar_inertia": 1e-3, "EA": 800}
    beam |= {"tension_offset": "0.2*x - 0.1", "EI_edge": "10 + 2*x - 800*(0.2*x - 0.1)**2"}
    expected = omegas({"length": 1, "motion": "spatial", "beam": beam}, modes=4)
    assert omegas(deck) == approx(expected, rel=1e-5)


def windio_beam(heights=(0, 20), **inertia):
    axis = {"x": made.curve([0, 0]), "y": made.curve([0, 0]), "z": made.curve(heights)}
    stiffness = {"grid": [0, 1], "K44": [4e8, 4e8], "K55": [1e8, 2e7], "K66": [1e6, 1e6]}
    tables = {"stiffness_matrix": stiffness, "inertia_matrix": {"grid": [0, 1], **inertia}}
    shape = {"twist": made.curve([30, 0])}
    blade = {"reference_axis": axis, "outer_shape": shape}
    return made.windio(blade=blade | {"structure": {"elastic_properties": tables}})


def test_windios_mass_and_its_centre_are_each_straight_along_an_uneven_grid(write):
    text = windio_beam((0, 4, 20), mass=[100, 20], cm_y=[0, 0.5], i_edge=[30, 30])
    grid = np.linspace(0, 1, 401)
    x, mass, offset = np.interp(grid, [0, 0.5, 1], [0, 4, 20]), 100 - 80 * grid, -0.5 * grid
    beam = {"EI": 1e8 - 8e7 * grid, "mass": mass, "cg_offset": offset}
    beam |= {"pretwist": np.radians(30) * (grid - 1), "rotary_inertia_edge": 30 - mass * offset**2}
    tables = {name: {"x": x, "value": values} for name, values in beam.items()}
    expected = plain(GJ=1e6, polar_inertia=30, **tables)
    assert omegas(write(text, "turbine.yaml"), modes=4) == approx(expected, rel=1e-5)


def test_each_layer_of_a_tube_is_straight(write):
    grout = {"name": "grout", "E": 2e10, "nu": 0.2, "rho": 2000.0}
    walls = [("steel", made.curve([0.04, 0.01])), ("grout", made.curve([0.02, 0.3]))]
    tower = made.windio_tube(2, [0, 20], walls=walls)
    path = write(made.windio([made.STEEL, grout], tower=tower), "turbine.yaml")
    middle, bore = "(1.92 + 0.06*x/L)", "(1.88 - 0.5*x/L)"
    stiffness = f"pi/64 * (2e11*(16 - {middle}**4) + 2e10*({middle}**4 - {bore}**4))"
    mass = f"pi/4 * (8000*(4 - {middle}**2) + 2000*({middle}**2 - {bore}**2))"
    expected = plain(EI=stiffness, EI_edge=stiffness, mass=mass)
    assert omegas(path, modes=4) == approx(expected, rel=1e-5)
