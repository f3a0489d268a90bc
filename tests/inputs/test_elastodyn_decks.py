"""ElastoDyn's files as cases, against the same beam written by hand."""

import numpy as np
import pytest
from deck_files import BLADE, TOWER, fst_file, lines, main_file, member_file, text, write_deck
from helpers import CANTILEVER, omegas
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation
from turbine_files import Blade, beamdyn_blade, beamdyn_primary

import beamtab

S = BLADE["BlFract"]
BY_HAND = {
    "length": 20,
    "motion": "spatial",
    "modes": 5,
    "beam": {
        "EI": {"x": S, "value": BLADE["FlpStff"]},
        "EI_edge": {"x": S, "value": BLADE["EdgStff"]},
        "mass": {"x": S, "value": BLADE["BMassDen"]},
        "pretwist": {"x": S, "value": -np.radians(BLADE["StrcTwst"])},
    },
}


def test_a_blade_has_its_twist_hub_cone_and_tip_mass(write):
    spin = {"speed": 5, "hub_radius": 1, "precone": np.radians(-4), "pitch": 0.3}
    by_hand = BY_HAND | {"rotation": spin, "attachments": [{"x": 20, "mass": 10}]}
    write_deck(write)
    for name in ("main.dat", write(fst_file(), "all.fst")):
        assert omegas(name, set={"rotation.speed": 5, "rotation.pitch": 0.3}) == approx(
            omegas(by_hand)
        )
    assert beamtab.load_case("main.dat").rotation.speed == 0


def test_a_lone_file_asks_for_its_length_and_beam_elastodyn_works_in_space(write, run):
    name = write(member_file(BLADE), "blade.dat")
    assert "--set length=" in run("solve", name, status=2).stderr
    assert omegas(name, set={"length": 20}) == approx(omegas(BY_HAND))
    assert omegas(BY_HAND | {"beam": {"elastodyn": name}}) == approx(omegas(BY_HAND))
    edgewise = {"beam": {"elastodyn": name, "direction": "edge"}, "rotation": {"speed": 5}}
    result = beamtab.solve(BY_HAND | edgewise)
    assert result.omega == approx(omegas(BY_HAND | {"rotation": {"speed": 5}}))
    assert "beam.direction is not used" in result.warnings[0]


def test_one_row_is_a_uniform_tower_and_fore_aft_is_flap(write):
    table = {"HtFract": [0], "TMassDen": [1], "TwFAStif": [1], "TwSSStif": [1]}
    result = beamtab.solve(write(member_file(table, AdjSSSt=4), "t.dat"), set={"length": 1})
    assert [mode.label for mode in result.modes[:2]] == ["flap 1", "edge 1"]
    assert result.omega[:2] == approx(CANTILEVER[0] * np.array([1, 2]))
    assert "rotor and nacelle" in result.warnings[0]


@given(st.sampled_from([2, 3]), st.integers(-20, 20), st.integers(-20, 20), st.integers(0, 360))
def test_the_top_is_the_sum_of_its_particles(write, count, tilt, cone, azimuth):
    cones = {f"PreCone({n})": cone for n in (1, 2, 3)}
    deck = write_deck(write, NumBl=count, ShftTilt=tilt, Azimuth=azimuth, **cones)
    [top] = beamtab.load_case(deck, part="tower").attachments

    def turn(axis, degrees):
        return Rotation.from_euler(axis, degrees, degrees=True)

    # Downwind, left and up. A negative ShftTilt lifts the upwind end of the shaft.
    shaft = turn("y", -tilt)
    apex = shaft.apply([-3.1 if count == 2 else -3, 0, 0]) + np.array([0, 0, 1])
    places, masses = [[0, 0, 0], [1, 0, 0.8], apex + shaft.apply([0.2, 0, 0])], [500, 2e4, 5e3]
    s = np.append((np.arange(1000) + 0.5) / 1000, 1)
    for blade in range(count):
        span = (shaft * turn("x", azimuth + 360 * blade / count) * turn("y", cone)).apply([0, 0, 1])
        places += list(apex + np.outer(1 + 20 * s, span))
        masses += [*np.interp(s[:-1], S, BLADE["BMassDen"]) / 50, 10]
    centre = np.average(places, axis=0, weights=masses)
    spread = (places - centre).T * masses @ (places - centre)
    hub = 4000 - (count == 2) * 5000 * 0.1**2
    rotor = (shaft * turn("x", azimuth)).as_matrix()
    inertia = rotor @ np.diag([hub + 50, hub * (count == 2), 0]) @ rotor.T
    inertia += np.trace(spread) * np.eye(3) - spread + np.diag([0, 0, 60000 - 20000])
    axes = np.array([[0, 0, 1], [0, -1, 0], [1, 0, 0]])
    assert top.x == 40 and top.mass == approx(sum(masses))
    assert top.offset == approx(axes @ centre, abs=1e-6)
    # The nacelle has yaw inertia alone, so the sum may be no real body's.
    found = np.array(top.inertia) if top.inertia else np.array(top.mass_matrix)[3:, 3:]
    assert found == approx(axes @ inertia @ axes.T, abs=1)


def test_the_tower_bears_its_weight_and_the_report_says_how_its_top_was_made(write, run):
    write_deck(write)
    case = beamtab.load_case(write(fst_file(Gravity=3.7), "all.fst"), part="tower")
    assert (case.self_weight, case.g) == ("standing", 3.7)
    assert not beamtab.load_case(write(fst_file(Gravity=0), "all.fst"), part="tower").self_weight
    assert "one rigid body of 30,390.0 kg" in run("solve", "main.dat", "--part", "tower").stdout


def test_a_tower_that_hangs_is_the_mirror_of_one_that_stands(write):
    standing = omegas(write_deck(write), part="tower", set={"self_weight": "hanging"})
    below = {"TowerHt": -45, "TowerBsHt": -5, "NacCMzn": -0.8, "Twr2Shft": -1, "ShftTilt": 6}
    assert omegas(write_deck(write, **below), part="tower") == approx(standing)


def test_fast_7_has_its_base_in_other_lines_and_files(write):
    expected = omegas(write_deck(write), part="tower")
    write(text("PLATFORM", "", *lines({"PtfmSgDOF": True, "TwrDraft": 4})), "Platform.dat")
    older = {"TowerBsHt": None, "TwrRBHt": 9, "PtfmModel": 2, "PtfmFile": '".\\PLATFORM.dat"'}
    result = beamtab.solve(write(main_file(**older).replace("(1)", "1"), "7.fst"), part="tower")
    assert result.omega == approx(expected)
    assert "lets the platform move" in result.warnings[-1]


def test_a_fst_takes_its_blades_from_beamdyn_if_it_says_so(write):
    # Prebent into a straight line: the same as 4 degrees more of cone.
    cone, hub = np.radians(-4), {"HubRad": 0, "TipRad": 20}
    write_deck(write, **hub, **{f"TipMass({n})": 0 for n in (1, 2, 3)})
    write(member_file(BLADE | {"BMassDen": [100] * 3}), "blade.dat")
    more = {f"PreCone({n})": -8 for n in (1, 2, 3)} | {f"TipMass({n})": 0 for n in (1, 2, 3)}
    expected = omegas(write(main_file(**hub, **more), "coned.dat"), part="tower")
    points = np.outer([0, 10, 20], [np.sin(cone), 0, np.cos(cone)])
    write(beamdyn_blade(Blade()), "sections.dat")
    write(beamdyn_primary(points, np.zeros(3), blade_file="sections.dat"), "primary.dat")
    named = {f"BDBldFile({n})": '"primary.dat"' for n in (1, 2, 3)}
    deck = write(fst_file(CompElast=2, **named), "all.fst")
    assert omegas(deck, part="tower") == approx(expected)
    blade = beamtab.load_case(deck)
    assert blade.beam.stiffness_matrix and blade.rotation.precone == approx(cone)
    assert {shape.part for shape in beamtab.elastodyn(deck).shapes} == {"tower"}


def test_import_gives_the_same_frequencies(write):
    deck = write_deck(write, NumBl=2, PtfmPDOF=True, PtfmYIner=1e6)
    for part in ("blade", "tower"):
        beamtab.import_case(deck, "imported.yaml", part=part)
        assert omegas("imported.yaml") == approx(omegas(deck, part=part), rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "part", "says"),
    [
        ({"BlPitch(1)": 15}, "blade", "rotation.pitch=-15deg"),
        ({"NumBl": 2, "TeetDOF": True}, "blade", "teeter"),
        ({"MHK": 1}, "blade", "added mass"),
        ({"Furling": True}, "tower", "FurlFile"),
        ({"NacYaw": 30}, "tower", "NacYaw"),
    ],
)
def test_what_is_left_out_is_named(write, changes, part, says):
    spin = {"rotation.speed": 1} if part == "blade" else None
    for values, named in (({}, False), (changes, True)):
        case = beamtab.load_case(write_deck(write, **values), part=part, set=spin)
        assert (says in " ".join(case.source.warnings)) is named


def test_tuners_and_the_columns_for_adams_are_named(write):
    name = write(member_file(TOWER | {"TwGJStif": [1, 1]}, **{"FAStTunr(2)": 1.1}), "tower.dat")
    tuner, column, _ = beamtab.load_case(name, set={"length": 1}).source.warnings
    assert "FAStTunr(2)" in tuner and "TwGJStif" in column


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"TwrFile": '"none.dat"'}, "main.dat:44: cannot read none.dat"),
        ({"TwrFile": '"main.dat"'}, "main.dat:44: main.dat includes itself"),
        ({"TwrFile": '"blade.dat"'}, "no table headed HtFract"),
        ({"TwrFile": None}, "main.dat:43: the file ends with no line for TwrFile"),
        ({"NacYIner": 100}, "main.dat:35: NacYIner is about the yaw axis"),
        ({"HubMass": "5,000"}, "main.dat:31: HubMass must have one value"),
        ({"NacMass": "heavy"}, "main.dat:34: 'heavy' is not a usable number"),
        ({"TipRad": 1}, "main.dat:11: TipRad must be more than HubRad"),
        ({"TipMass(2)": "1,5"}, "main.dat:29: "),
        ({"TowerBsHt": ""}, "main.dat:26: "),
    ],
)
def test_a_damaged_deck_is_refused_at_its_line(write, run, changes, says):
    assert says in run("solve", write_deck(write, **changes), "--part", "tower", status=2).stderr


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("600.0", "600,5", "tower.dat:11: '600,5' would be read as two numbers"),
        ("          0   TwFAM1Sh(3)  - (-)\n", "", "tower.dat:14: TwFAM1Sh(3) should be here"),
        (member_file(TOWER)[60:], "", "tower.dat:3: the file ends with no table"),
    ],
    ids=["comma", "lost line", "cut off"],
)
def test_a_damaged_tower_file_is_refused_at_its_line(write, run, old, new, says):
    name = write(member_file(TOWER).replace(old, new), "tower.dat")
    assert says in run("elastodyn", name, "--set", "length=9", status=2).stderr
