"""What is said of a turbine file is true of the case that was solved."""

import math
from pathlib import Path

import pytest
import turbine_files as made
from deck_files import (
    BLADE,
    fst_file,
    lines,
    main_file,
    member_file,
    platform_lines,
    text,
    wire_lines,
    write_bmodes,
    write_deck,
)
from helpers import CANTILEVER, omegas
from pytest import approx

import beamtab

SMALL = "{x: L/2, mass: 10}"


def said(path, changes=None, part=None):
    source = beamtab.load_case(path, part=part, set=changes).source
    return " ".join([*source.passed_over, *source.warnings])


@pytest.mark.parametrize(
    ("changes", "note", "caution", "replaced"),
    [
        ({"attachments.2": SMALL}, True, True, False),
        ({"attachments.1.mass": 4e4}, False, True, False),
        ({"attachments.1": "null"}, False, False, False),
        ({"attachments.1": SMALL}, False, False, True),
        ({"attachments": f"[{SMALL}]"}, False, False, True),
    ],
)
def test_what_is_said_of_the_top_body_goes_with_it(write, changes, note, caution, replaced):
    words = said(write_deck(write), changes, "tower")
    assert ("one rigid body of" in words) == note
    assert ("since the top is one rigid body" in words) == caution
    assert ("To add an attachment instead, use --set 'attachments.2=" in words) == replaced


def test_a_files_attachment_is_followed_to_its_new_number(write):
    write_deck(write)
    case = write(f"beam: {{file: main.dat, part: tower}}\nattachments: [{SMALL}]\n")
    for own in (SMALL, "null"):
        words = said(case, {"attachments.1": own})
        assert "one rigid body of" in words and "takes the place" not in words
    assert '"Rotor and nacelle" (main.dat:' in said(case, {"attachments.2": SMALL})


@pytest.mark.parametrize(
    ("deck", "changes", "words"),
    [
        ({"beam_type": 2}, {"self_weight": "standing"}, "it has no weight"),
        ({}, {"leave_out": "null"}, "terms of BModes' own"),
        ({"romg": 9, "precone": 3}, {"rotation.precone": 0}, "leaves out precone"),
        ({"tip_mass": 1, "cm_loc": 0.1}, {"attachments.1": "null"}, "ignores cm_loc"),
        ({"beam_type": 2}, {"beam.EI_edge": 1}, "copies flp_stff"),
    ],
)
def test_a_setting_ends_what_it_makes_untrue(write, deck, changes, words):
    path = write_bmodes(write, "0 tow_support", **deck)
    assert words in said(path)
    assert words not in said(path, changes)


@pytest.mark.parametrize(("hub_conn", "warned"), [(1, True), (2, False), (3, False)])
def test_an_offshore_deck_differs_in_cm_axial_only_if_it_is_clamped(write, hub_conn, warned):
    support = "1 tow_support", *platform_lines(), *wire_lines()
    deck = write_bmodes(write, *support, beam_type=2, hub_conn=hub_conn, tip_mass=1, cm_axial=0.1)
    assert ("puts cm_axial in its place" in said(deck)) == warned


def fast_7(write, **changes):
    water = {"TwrDraft": 10, "TwrLdMod": 1, "TwrDiam": 4, "TwrCA": 0.9, "WtrDens": 1025}
    write_deck(write)
    write(text("PLATFORM", "", *lines(water | changes)), "platform.dat")
    return write(main_file(TowerBsHt=None, PtfmModel=2, PtfmFile="platform.dat"), "7.fst")


@pytest.mark.parametrize(
    ("depth", "x", "wet"),
    [(10, [0, 10, 10, 55], [1, 1, 0, 0]), (6, [0, 4, 4, 10, 10, 55], [0, 0, 1, 1, 0, 0])],
)
def test_fast_7s_water_is_added_mass_from_the_bed_to_the_surface(write, depth, x, wet):
    added = {"x": x, "value": [0.9 * 1025 * math.pi * 4 * each for each in wet]}
    dry = write_deck(write, TowerBsHt=-10)
    expected = omegas(dry, part="tower", set={"beam.added_mass": added})
    deck = fast_7(write, WtrDpth=depth)
    assert omegas(deck, part="tower") == approx(expected, rel=1e-9)
    true = [shape.beamtab.true_hertz for shape in beamtab.elastodyn(deck, part="tower").shapes]
    assert sorted(true) == approx(expected / math.tau, rel=1e-6)


def test_water_that_is_not_in_the_deck_is_named(write):
    assert "UserTwrLd" in said(fast_7(write, TwrLdMod=2), part="tower")
    assert "water" not in said(fast_7(write, TwrLdMod=0), part="tower")
    write_deck(write, TowerBsHt=-10)
    for hydro in (0, 1):
        deck = write(fst_file(CompHydro=hydro), "a.fst")
        assert ("any water or soil" in said(deck, part="tower")) == bool(hydro)


def test_blades_that_share_a_file_but_not_a_tip_mass_are_each_checked(write, run):
    beamtab.elastodyn(write_deck(write), "alike")
    deck = write_deck(write, **{"TipMass(2)": 300})
    outcome = beamtab.elastodyn(deck, "unlike")
    first = {s.part: s.beamtab.true_hertz for s in outcome.shapes if s.label == "BldFl1Sh"}
    assert list(first) == ["blade1", "blade2"]
    assert first["blade2"] == approx(omegas(deck, part="blade2")[0] / math.tau, rel=1e-6)
    assert Path("unlike/blade.dat").read_text() == Path("alike/blade.dat").read_text()
    assert "blade2 has the file of blade1" in run("elastodyn", deck, status=1).stderr
    assert "Add --part blade2" in said(deck)


def test_rows_of_unlike_blades_name_their_blade_and_file(write, run):
    write(member_file(BLADE, AdjBlMs=1.1), "heavy.dat")
    printed = run("elastodyn", write_deck(write, **{"BldFile(3)": "heavy.dat"}), status=1).stdout
    rows = [row for row in printed.splitlines() if row.startswith("BldEdgSh of blade3")]
    assert rows[-1].endswith("heavy.dat")


@pytest.mark.parametrize("kind", ["beamdyn", "hawc2", "windio 2"])
def test_a_blade_with_no_hub_has_critical_speeds(tmp_path, kind):
    slender = made.Blade(flap_shear=1e15, edge_shear=1e15, flap_inertia=1e-8, edge_inertia=1e-8)
    path = made.saved(tmp_path, made.files_of(slender, kind))
    speed = beamtab.critical(path, 2, orders=3).to_pandas()["speed"][0]
    # Southwell: ω² = ω₀² + 1.193 Ω², for a uniform blade at a low speed.
    at_rest = CANTILEVER[0] * math.sqrt(2e7 / 100) / 20**2
    assert speed == approx(at_rest / math.sqrt(9 - 1.193), rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sec_mass_mult": 2, "cg_offst": 0.03}, "cg_offst² is 0.0018, where sec_mass_mult is 2"),
        ({"mass_den": (9, 0.1), "cg_offst": (0, 0.09)}, "between this row and the next"),
        ({"flp_stff_mult": -1}, "beam.EI is: flp_stff, where flp_stff_mult is -1"),
    ],
)
def test_a_refusal_is_in_the_files_own_terms(write, run, changes, words):
    assert words in run("solve", write_bmodes(write, **changes), status=2).stderr
