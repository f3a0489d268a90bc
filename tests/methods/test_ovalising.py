"""The warning that a beam's tube has lower modes of its own wall."""

import re
import subprocess
import sys

import pytest
from pytest import approx

import beamtab

STEEL = {"E": 210e9, "poisson": 0.3, "density": 7850}


def tube(length, diameter, wall, root="clamped", tip="free", **options):
    section = {"shape": "tube", "diameter": diameter, "wall": wall}
    beam = {"section": section, "material": STEEL}
    return {"length": length, "beam": beam, "ends": {"root": root, "tip": tip}, **options}


def ovalises_at(case, **options):
    found = re.search(r"ovalises at about (\S+) Hz, in (\d+).*`shell`", warnings(case, **options))
    return found and (float(found[1]), int(found[2]))


def warnings(case, **options):
    return " ".join(beamtab.solve(case, **options).warnings)


@pytest.mark.parametrize(
    ("length", "wall", "root", "tip"),
    [
        (40, 0.008, "clamped", "free"),
        (10, 0.004, "clamped", "free"),
        (8, 0.01, "pinned", "pinned"),
        (6, 0.01, "clamped", "clamped"),
        (20, 0.01, "free", "free"),
    ],
)
def test_the_warning_gives_the_shells_frequency(length, wall, root, tip):
    case = tube(length, 2 + wall, wall, root, tip)
    shell = {"radius": 1, "thickness": wall, **STEEL}
    modes = beamtab.solve({"length": length, "shell": shell, "ends": case["ends"]}).modes
    first = next(mode for mode in modes if mode.hoop_waves > 1)
    assert ovalises_at(case) == (approx(first.hertz, rel=0.03), first.hoop_waves)


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(tube(6, 0.1143, 0.006, "pinned", "pinned", modes=6), id="a 4-inch pipe"),
        pytest.param(tube(12, 0.61, 0.0095, "pinned", "pinned", modes=2), id="a 24-inch pipe"),
        pytest.param(tube(1, 0.05, 0.025), id="a tube with no bore"),
        pytest.param(tube(40, 2, 0.008, modes=1), id="a chimney's first mode"),
        pytest.param(tube(10, 2, 0.004, motion="torsion"), id="torsion"),
    ],
)
def test_ordinary_tubes_draw_no_warning(case):
    assert "ovalises" not in warnings(case)


def test_held_ends_and_supports_keep_the_section_round():
    """A free ring of this wall is at 6.7 Hz, and the beam's first mode is above that."""
    span = tube(29, 2, 0.01, "pinned", "pinned", modes=1)
    assert beamtab.solve(span).hertz[0] > 6.75
    assert not ovalises_at(span)
    two = tube(58, 2, 0.01, "pinned", "pinned", attachments=[{"x": 29, "support": "pinned"}])
    assert ovalises_at(two) == ovalises_at(span, modes=3)


def test_a_line_of_many_spans_ovalises_in_its_longest():
    def line(places):
        supports = [{"x": x, "support": "pinned"} for x in places[:-1]]
        return tube(places[-1], 2, 0.005, "pinned", "pinned", attachments=supports)

    many = ovalises_at(line([*range(5, 51, 5), *range(70, 101, 5)]))
    alone = [ovalises_at(tube(20, 2, 0.005, end, end))[0] for end in ("pinned", "clamped")]
    assert alone[0] < many[0] < alone[1]


def test_a_sweep_warns_of_the_modes_that_it_shows():
    chimney = tube(40, 2, 0.008)
    assert beamtab.sweep(chimney, "length", [40, 45], modes=1).warnings == []
    assert "ovalises" in beamtab.sweep(chimney, "length", [40, 45], modes=2).warnings[0]


def test_a_beam_with_no_tube_loads_no_shell_code():
    command = [sys.executable, "-X", "importtime", "-m", "beamtab", "solve", "example-1"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "beamtab.methods.solve" in log
    assert "methods.shell" not in log
    assert "shell_validation" not in log
