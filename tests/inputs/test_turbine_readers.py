"""BeamDyn, HAWC2 and windIO files, against closed forms and the same beam as a plain case."""

import re

import numpy as np
import pytest
import turbine_files as made
from helpers import CANTILEVER, omegas
from hypothesis import example, given, settings
from hypothesis import strategies as st
from turbine_files import KINDS, Blade, files_of, saved

import beamtab

BENT = Blade(
    taper=(1, 0.6, 0.2), twist=25, prebend=-1.5, sweep=0.8, mass_offset=0.2, tension_offset=0.1
)


def millimetres(most):
    return st.integers(-most, most).map(lambda count: count / 1000)


blades = st.builds(
    Blade,
    taper=st.tuples(*[st.floats(0.3, 2)] * 3),
    twist=st.floats(5, 40) | st.floats(-40, -5),
    prebend=st.floats(-1.5, -0.3),
    sweep=millimetres(800),
    mass_offset=millimetres(300),
    tension_offset=millimetres(150),
)


def refused(path, **options):
    with pytest.raises(beamtab.InputError) as caught:
        beamtab.load_case(path, **options)
    return str(caught.value)


def warnings_of(path, **options):
    return " ".join(beamtab.load_case(path, **options).source.warnings)


@settings(max_examples=5)
@given(blades)
@example(BENT)
def test_every_format_gives_the_plain_cases_frequencies(tmp_path_factory, blade):
    expected = omegas(blade.case(), modes=5)
    for kind in KINDS:
        path = saved(tmp_path_factory.mktemp("deck"), files_of(blade, kind))
        assert omegas(path, modes=5) == pytest.approx(expected, rel=1e-7), kind


@pytest.mark.parametrize("kind", ["beamdyn", "hawc2", "windio 1", "windio 2"])
def test_a_slender_blade_has_the_cantilevers_flap_and_edge_frequencies(tmp_path, kind):
    blade = Blade(flap_shear=1e15, edge_shear=1e15, flap_inertia=1e-8, edge_inertia=1e-8)
    result = beamtab.solve(saved(tmp_path, files_of(blade, kind)), modes=2)
    exact = CANTILEVER[0] * np.sqrt(np.array([2e7, 9e7]) / 100) / 20**2
    assert result.omega == pytest.approx(exact, rel=1e-7)
    assert [mode.label for mode in result.modes] == ["flap 1", "edge 1"]
    assert result.warnings == []


@settings(max_examples=60)
@given(st.sampled_from(KINDS), st.data())
def test_a_damaged_file_is_read_or_refused_at_a_place(tmp_path_factory, kind, data):
    files, folder = files_of(BENT, kind), tmp_path_factory.mktemp("damaged")
    name = data.draw(st.sampled_from(list(files)))
    words = re.split(r"(\s+)", files[name])
    at = data.draw(st.integers(0, len(words) - 1))
    words[at : data.draw(st.sampled_from([at + 1, None]))] = data.draw(
        st.sampled_from([[], ["0"], ["-1"], ["nan"], ["1e99"], ["1e9"], ["x"], ["\n"], ["[]"]])
    )
    try:
        beamtab.load_case(saved(folder, files | {name: "".join(words)}))
    except beamtab.InputError as error:
        assert error.place.startswith(str(folder))


@pytest.mark.parametrize("kind", ["beamdyn", "hawc2 full", "windio 1"])
def test_a_file_that_is_cut_off_is_refused_at_a_line(tmp_path, kind):
    files = files_of(BENT, kind)
    for name, text in files.items():
        path = saved(tmp_path, files | {name: text[: int(0.7 * len(text))]})
        assert re.match(rf".*{re.escape(name)}:\d+: ", refused(path))


def test_three_key_points_are_joined_by_a_natural_spline(tmp_path):
    """Through (0, 0), (10, 2) and (20, 0) it is 2 (1.5 u − 0.5 u³), with u = z/10."""
    primary = made.beamdyn_primary([[0, 0, 0], [2, 0, 10], [0, 0, 20]], [0, 0, 0])
    path = saved(tmp_path, {"primary.dat": primary, "blade.dat": made.beamdyn_blade(Blade())})
    z, _, flap = beamtab.load_case(path).axis.corners.T
    u = 1 - np.abs(z / 10 - 1)
    assert len(z) > 20
    assert "too few" in warnings_of(path)
    assert flap == pytest.approx(3 * u - u**3, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("primary.dat", "9 kp_total", "8 kp_total", "primary.dat:5: kp_total is 8"),
        ("primary.dat", "blade.dat", "gone.dat", "primary.dat:21: cannot read"),
        ("primary.dat", "blade.dat", "primary.dat", "primary.dat:21: .* includes itself"),
        ("blade.dat", "3 station", "5001 station", "blade.dat:4: .* from 2 to 5,000"),
        ("blade.dat", "3 station", "2 station", "blade.dat:26: .* must run from 0 to 1"),
        ("blade.dat", "0 20000000 0", "0 -2 0", "blade.dat:12: .* flapwise bending is -2"),
        ("blade.dat", "100000000 0", "100000000 5e7", "blade.dat:12: .* not symmetric"),
        ("blade.dat", "\n0.4\n", "\n", "blade.dat:26: the position of station 2"),
    ],
)
def test_beamdyn_faults_are_located(tmp_path, name, old, new, message):
    files = files_of(Blade(), "beamdyn")
    assert re.search(
        message, refused(saved(tmp_path, files | {name: files[name].replace(old, new)}))
    )


def test_what_beamdyn_has_besides_is_named(tmp_path):
    files = files_of(Blade(), "beamdyn")
    driver = '--- BEAMDYN Driver ---\n0 GlbPos(1) - x\n"primary.dat" InputFile - Name\n'
    files = {"driver.inp": driver, **files}
    files["primary.dat"] = files["primary.dat"].replace("False UsePitch", "True UsePitch")
    files["blade.dat"] = files["blade.dat"].replace("0 damp_type", "1 damp_type")
    warnings = warnings_of(saved(tmp_path, files))
    assert all(word in warnings for word in ("root's motion", "pitch actuator", "damping"))


def rotor(blade_turn=""):
    """A tower, a shaft that points upwind, and a hub 2 m long that leans 3° further."""
    hub = made.htc_body("hub", [[0, 0, 0], [0, 0, 2]], [0, 0], "missing.dat")
    links = [
        ("tower last", "shaft", ["90 0 0", "5 0 0"], "mbdy2_ini_rotvec_d1 0 0 -1 0.5;\n"),
        ("shaft last", "hub", ["-90 0 0", "0 60 0", "3 0 0"], ""),
        ("hub last", "blade2", [blade_turn or "0 0 0"], ""),
    ]
    orientation = "".join(
        f"begin relative;\nmbdy1 {parent};\nmbdy2 {body} 1;\n"
        + "".join(f"mbdy2_eulerang {angles};\n" for angles in turns)
        + f"{more}end relative;\n"
        for parent, body, turns, more in links
    )
    mass = "concentrated_mass 2 0 1 -2 500 30 20 10;\n"
    return {
        "htc/runs/model.htc": made.htc(
            made.htc_body("tower", [[0, 0, 0], [0, 0, -20]], [0, 0], more=mass),
            made.htc_body("shaft", [[0, 0, 0], [0, 0, 4]], [0, 0], "missing.dat"),
            "continue_in_file .\\Shared\\ROTOR.htc;\n",
            f"begin orientation;\n{orientation}end orientation;\n",
        ),
        "shared/rotor.htc": hub
        + made.htc_blade(BENT, file=".\\DATA\\St.dat", subset="2 2")
        + "BEGIN main_body;\nname blade2;\ncopy_main_body blade1;\nEND main_body;\nexit;\nnot read",
        "data/st.dat": made.st_file(Blade())
        + f"#2\n$1 3\n{made.st_rows(Blade(mass=1))}$2 3 the one\n{made.st_rows(BENT)}",
    }


def test_a_copied_body_in_an_included_file_spins_about_its_shaft(tmp_path):
    path = saved(tmp_path, rotor("0 0 -10"))
    spin = {"speed": 3, "hub_radius": 2, "precone": "-3 deg", "pitch": "-10 deg"}
    assert omegas(path, part="Blade2", set={"rotation.speed": 3}) == pytest.approx(
        omegas(BENT.case() | {"rotation": spin}), rel=1e-7
    )


def test_a_hawc2_tower_has_its_masses_and_names_what_it_carries(tmp_path):
    path = saved(tmp_path, rotor())
    top = {"x": 20, "mass": 500, "offset": [2, 0, 1], "inertia": [10, 30, 20]}
    assert omegas(path, part="tower", modes=5) == pytest.approx(
        omegas(Blade().case() | {"attachments": [top]}, modes=5), rel=1e-7
    )
    assert "carries (shaft, hub, blade2)" in warnings_of(path, part="tower")
    assert "Did you mean 'tower'?" in refused(path, part="towr")


def test_an_inertia_about_one_axis_alone_is_kept(tmp_path):
    files = files_of(Blade(flap_inertia=1e-9, edge_inertia=1e-9), "hawc2")
    disc = "concentrated_mass last 0 0 0 0 0 0 1e6;\n"
    files["htc/model.htc"] = made.htc(made.htc_blade(Blade(), more=disc))
    assert omegas(saved(tmp_path, files), modes=1) == pytest.approx([np.sqrt(3e6 / 20 / 1e6)])


def test_a_lone_st_file_is_straight_and_its_sets_are_parts(tmp_path):
    saved(tmp_path, rotor())
    path = tmp_path / "data/st.dat"
    assert "sets 1.1, 2.1, 2.2" in warnings_of(path)
    assert beamtab.load_case(path, part="2").total_mass == pytest.approx(20)
    assert beamtab.load_case(path, part="2.2").length == pytest.approx(BENT.arcs[-1])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("set 2 2", "set 2 3", "rotor.htc:20: .* no set 2.3. It has: 1.1, 2.1, 2.2"),
        ("FPM 0", "FPM 1", "st.dat:14: this row has 19 columns, but the htc file asks for 30"),
        ("nsec 9", "nsec 10", "rotor.htc:24: 9 lines of `sec` follow"),
        ("body blade1", "body blade2", "rotor.htc:38: 'blade2' is no other body"),
        ("exit;", "continue_in_file htc/runs/model.htc;", "rotor.htc:40: .* includes itself"),
        ("exit;", "continue_in_file gone.htc;", "rotor.htc:40: cannot read"),
        (" end c2_def;", "", "rotor.htc:14: the c2_def that begins at .*:9 is still open"),
    ],
)
def test_hawc2_faults_are_located(tmp_path, old, new, message):
    files = rotor()
    files["shared/rotor.htc"] = files["shared/rotor.htc"].replace(old, new)
    assert re.search(message, refused(saved(tmp_path, files), part="blade2"))


def test_what_hawc2_has_besides_is_named(tmp_path):
    more = "damping_posdef 0 0 0 1e-3 0 0;\nstiffen 2;\n"
    soil = "begin soil;\nbegin soil_element;\nmbdy_name blade1;\nend soil_element;\nend soil;\n"
    model = soil + made.htc(made.htc_blade(Blade(length=30), more=more))
    warnings = warnings_of(saved(tmp_path, files_of(Blade(), "hawc2") | {"htc/model.htc": model}))
    assert all(word in warnings for word in ("damping", "'stiffen'", "soil", "r spans 20 m"))


def tube_omega(length, layers, outfitting=1.0):
    """Each layer is its outer and inner diameters, E and density."""
    stiffness = sum(e * np.pi * (d**4 - bore**4) / 64 for d, bore, e, _ in layers)
    mass = outfitting * sum(rho * np.pi * (d**2 - bore**2) / 4 for d, bore, _, rho in layers)
    return CANTILEVER[0] * np.sqrt(stiffness / mass) / length**2


@pytest.mark.parametrize("version", [1, 2])
def test_tubes_have_the_frequency_of_their_layers(tmp_path, version):
    grout = {"name": "grout", "E": [3e10, 1, 1], "G": [1e10, 1, 1], "rho": 2000}
    walls = [("steel", 0.02), ("grout", 0.1)]
    tower, pile = (
        made.windio_tube(version, heights, walls=walls, outfitting_factor=1.1)
        for heights in ([10, 30, 70], [-30, 10])
    )
    path = saved(tmp_path, {"t.yaml": made.windio([made.STEEL, grout], tower=tower, monopile=pile)})
    layers = [(2, 1.96, 2e11, 8000), (1.96, 1.76, 3e10, 2000)]
    for part, length in (("tower", 60), ("monopile", 40), ("support", 100)):
        assert omegas(path, part=part, modes=1) == pytest.approx(tube_omega(length, layers, 1.1))
    assert "monopile was left out" in warnings_of(path, part="tower")
    assert "no soil or water" in warnings_of(path, part="support")


def test_a_stepped_wall_and_point_masses_lie_where_the_grid_puts_them(tmp_path):
    wall = made.curve([0.04, 0.04, 0.02, 0.02], [0, 0.5, 0.5, 1])
    flange = {"point_mass": {"grid": [0.5], "mass": [900]}}
    pile = made.windio_tube(2, [0, 10, 40], walls=[("steel", wall)], elastic_properties=flange)
    path = saved(tmp_path, {"t.yaml": made.windio(monopile=pile | {"transition_piece_mass": 5000})})
    case = beamtab.load_case(path)
    assert [(item.x, item.mass) for item in case.attachments] == [(10, 900), (40, 5000)]
    steel = 8000 * np.pi * (10 * 0.04 * 1.96 + 30 * 0.02 * 1.98)
    assert case.total_mass == pytest.approx(steel + 5900)


def test_a_bare_tower_says_what_its_rotor_and_nacelle_weigh(tmp_path):
    masses = {name: {"elastic_properties": {"mass": 7000}} for name in ("hub", "drivetrain", "yaw")}
    text = made.windio(
        blade=made.windio_blade(Blade(), 2), tower=made.windio_tube(2, [0, 40]), **masses
    )
    path = saved(tmp_path, {"t.yaml": text})
    assert "--set 'attachments.1={x: L, mass: 27000}'" in warnings_of(path, part="tower")
    assert not warnings_of(path, part="tower", set={"attachments.1": "{x: L, mass: 27000}"})


@pytest.mark.parametrize(
    ("version", "cone", "side", "precone"),
    [(1, 0.1, "Upwind", -0.1), (2, 9, "Downwind", np.pi / 20)],
)
def test_the_hub_gives_the_radius_and_cone(tmp_path, version, cone, side, precone):
    text = made.windio(
        assembly={"rotor_orientation": side},
        blade=made.windio_blade(Blade(), version),
        hub={"diameter": 3, "cone_angle": cone},
    )
    spin = beamtab.load_case(saved(tmp_path, {"t.yaml": text})).rotation
    assert (spin.speed, spin.hub_radius, spin.precone) == pytest.approx((0, 1.5, precone))


def test_stiffnesses_that_windio_leaves_out_are_rigid(tmp_path):
    blade = made.windio_blade(Blade(), 2)
    blade["structure"]["elastic_properties"] = {
        "stiffness_matrix": {"grid": [0, 1], "K44": [9e7] * 2, "K55": [2e7] * 2},
        "inertia_matrix": {"grid": [0, 1], "mass": [100] * 2},
    }
    result = beamtab.solve(saved(tmp_path, {"t.yaml": made.windio(blade=blade)}), modes=3)
    assert result.omega[[0, 2]] == pytest.approx(np.array(CANTILEVER[:2]) * np.sqrt(2e5) / 400)
    assert "made rigid" in result.warnings[0]
    assert "no torsion modes" in result.warnings[1]


def test_an_impossible_inertia_is_mended_with_a_warning(tmp_path):
    path = saved(tmp_path, files_of(Blade(mass_offset=0.5, edge_inertia=-5), "windio 1"))
    assert "at 3 of 3 stations" in warnings_of(path)
    assert omegas(path, modes=2) == pytest.approx(
        omegas(Blade(mass_offset=0.5, edge_inertia=0).case(), modes=2), rel=1e-3
    )


def test_airfoils_are_passed_over_unless_they_hold_an_anchor(tmp_path):
    text = made.windio(tower=made.windio_tube(2, [0, 40]))
    text = text[text.index("components:") :]
    padding = "# padding\n" * 30_000
    path = saved(tmp_path, {"t.yaml": f"airfoils:\n- not: [even yaml\n{padding}\n{text}"})
    assert beamtab.load_case(path).length == 40
    text = "airfoils:\n  - &top 50\n" + text.replace("40.0", "*top")
    assert beamtab.load_case(saved(tmp_path, {"t.yaml": text})).length == 50


def test_windio_includes_are_followed(tmp_path):
    text = made.windio(tower=made.windio_tube(2, [0, 40]))
    main = text[: text.index("materials:")] + "materials: !include parts/steel.yaml\n"
    files = {"t.yaml": main, "parts/steel.yaml": f"- {made.STEEL}\n"}
    exact = tube_omega(40, [(2, 1.96, 2e11, 8000)])
    assert omegas(saved(tmp_path, files), modes=1) == pytest.approx(exact)
    files["parts/steel.yaml"] = "- !include ../t.yaml\n"
    assert "includes itself" in refused(saved(tmp_path, files))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("K66", "K77", "unknown entry, 'K77'"),
        ("K44: [", "K44: [1, ", "K44 must be a list of 3 numbers, but has 4"),
        ("elastic_properties", "layers", "components.blade has no elastic properties"),
    ],
)
def test_windio_faults_are_located(tmp_path, old, new, message):
    text = files_of(Blade(), "windio 2")["turbine.yaml"].replace(old, new)
    assert re.search(rf"t.yaml:\d+: .*{message}", refused(saved(tmp_path, {"t.yaml": text})))
