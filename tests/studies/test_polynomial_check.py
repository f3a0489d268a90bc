"""`beamtab elastodyn`."""

import re
from pathlib import Path

import numpy as np
import pytest
from deck_files import BLADE, TOWER, main_file, member_file, write_deck
from pytest import approx

import beamtab
from beamtab.reports.output import WRITERS

UNIFORM = {"BlFract": [0], "BMassDen": [1], "FlpStff": [1], "EdgStff": [4]}
LENGTH = {"length": 1}


def verdicts(outcome):
    return {shape.label: shape.verdict for shape in outcome.shapes}


def test_crude_polynomials_imply_the_textbook_frequencies(write):
    outcome = beamtab.elastodyn(write(member_file(UNIFORM), "blade.dat"), set=LENGTH)
    implied = [2 * np.pi * shape.deck.implied_hertz for shape in outcome.shapes]
    # Rayleigh's quotient for x², and Ritz's second root for x² and x³.
    assert implied == approx([20**0.5, (612 + 96 * 39**0.5) ** 0.5, 2 * 20**0.5])
    assert not outcome.ok and set(verdicts(outcome).values()) == {"worse"}


def test_a_twisted_blades_frequencies_are_bounded_from_above(write):
    outcome = beamtab.elastodyn(write_deck(write), part="blade", set={"rotation.speed": 3})
    assert all(0 < shape.beamtab.error_percent < 2 for shape in outcome.shapes)


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8-sig", "\r\n"), ("cp1252", "\r"), ("utf-16", "\n")]
)
def test_copies_differ_in_their_coefficients_alone_and_then_pass(write, run, encoding, end):
    Path("main").mkdir()
    files = {"blade.dat": member_file(BLADE), "tower.dat": member_file(TOWER)}
    paths = {f"BldFile({n})": "..\\blade.dat" for n in (1, 2, 3)} | {"TwrFile": "../tower.dat"}
    files["main/ed.dat"] = main_file(**paths)
    before = {
        n: t.replace("Made", "Måde").replace("\n", end).encode(encoding) for n, t in files.items()
    }
    for name, data in before.items():
        write(data, name)
    run("elastodyn", "main/ed.dat", "--output", "new", status=1)
    run("elastodyn", "new/main/ed.dat")
    for name, data in before.items():
        assert Path(name).read_bytes() == data
        copy = Path("new", name).read_bytes()
        old, new = (re.split(r"(\S+)(?=\s+\w+Sh\()", d.decode(encoding)) for d in (data, copy))
        assert old[::2] == new[::2] and "".join(new).encode(encoding) == copy
        assert np.array(new[1::2], float).reshape(-1, 5).sum(axis=1) == approx(1, abs=1e-12)


def test_the_input_is_never_written_over(write, run):
    write_deck(write)
    Path("linked").mkdir()
    Path("linked/tower.dat").hardlink_to("tower.dat")
    for folder in (".", "linked", "blade.dat"):
        run("elastodyn", "main.dat", "-o", folder, status=2)
    assert Path("tower.dat").read_text() == member_file(TOWER)
    assert [path.name for path in Path("linked").iterdir()] == ["tower.dat"]


def test_a_copy_that_would_name_the_original_is_warned_of(write):
    for name, warned in (("tower.dat", False), (Path("tower.dat").resolve(), True)):
        outcome = beamtab.elastodyn(write_deck(write, TwrFile=f'"{name}"'), "new", part="tower")
        assert ("whole path" in outcome.warnings[-1]) is warned


def test_swapped_repeated_and_unscaled_polynomials_fail_but_a_mixture_does_not(write):
    name = write(member_file(UNIFORM), "blade.dat")
    first, second, _ = (s.beamtab.coefficients for s in beamtab.elastodyn(name, set=LENGTH).shapes)
    for flap, expected in (
        ((first, 2 * second - first), ["good", "good"]),
        ((second, first), ["worse", "good"]),
        ((first, first), ["good", "worse"]),
        ((1.01 * first, 0 * first), ["bad sum", "bad sum"]),
    ):
        write(member_file(UNIFORM, BldFl1Sh=flap[0], BldFl2Sh=flap[1], BldEdgSh=first), name)
        outcome = beamtab.elastodyn(name, set=LENGTH)
        assert list(verdicts(outcome).values()) == [*expected, "good"]
        assert outcome.ok is (expected == ["good", "good"])


def test_a_tower_is_not_judged_or_changed_without_its_top_or_its_base(write):
    write_deck(write, PtfmPDOF=True)
    for deck, options in (("tower.dat", {"set": LENGTH}), ("main.dat", {"part": "tower"})):
        outcome = beamtab.elastodyn(deck, "new", **options)
        assert outcome.ok and set(verdicts(outcome).values()) == {"not judged"}
        assert Path("new/tower.dat").read_text() == member_file(TOWER)
    assert not beamtab.elastodyn("main.dat", part="tower", set={"ends.root": "clamped"}).ok


@pytest.mark.parametrize(("spring", "skipped"), [(1e9, 0), (1e4, 1)], ids=["piled", "moored"])
def test_a_case_file_gives_a_flexible_base(write, spring, skipped):
    write_deck(write, PtfmPDOF=True, PtfmMass=5e5, PtfmRIner=1e7, PtfmPIner=1e7, PtfmYIner=1e7)
    base = {"x": 0, "spring": spring, "rotational_spring": 2e9}
    case = {"beam": {"file": "main.dat", "part": "tower"}, "attachments": [base]}
    name = write(case | {"ends": {"root": {"hold": ["axial", "twist"]}}})
    true = {mode.label: mode.hertz for mode in beamtab.solve(name, modes=8).modes}
    first, second, *_ = beamtab.elastodyn(name, "new").shapes
    assert first.beamtab.implied_hertz == approx(true[f"flap {1 + skipped}"], rel=1e-3)
    assert second.beamtab.implied_hertz == approx(true[f"flap {2 + skipped}"], rel=1e-3)
    mended = beamtab.elastodyn(f"new/{name}")
    assert mended.ok
    assert mended.shapes[1].deck.implied_hertz == approx(second.beamtab.implied_hertz)


def test_each_blade_file_is_checked_and_a_setting_must_have_a_part(write, run):
    write(member_file(BLADE, AdjBlMs=1.1), "heavy.dat")
    deck = write_deck(write, **{"BldFile(3)": "heavy.dat"})
    frame = beamtab.elastodyn(deck, set={"rotation.speed": 2}).to_pandas()
    assert list(frame["file"].unique()) == ["blade.dat", "heavy.dat", "tower.dat"]
    assert "Add --part" in run("elastodyn", deck, "--set", "g=9", status=2).stderr
    assert "solve --elastodyn" in run("elastodyn", "tower", status=2).stderr


def test_every_format_is_written(write, run):
    outcome = beamtab.elastodyn(write_deck(write))
    for ending in WRITERS.keys() - {".pdf", ".png"}:
        outcome.save(f"report{ending}")
    run("elastodyn", "main.dat", "-o", "report.md", status=1)
    for ending in (".txt", ".md", ".csv", ".json", ".html", ".tex", ".svg"):
        assert "TwSSM2Sh" in Path(f"report{ending}").read_text("utf-8")
