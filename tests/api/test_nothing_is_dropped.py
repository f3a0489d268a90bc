"""A unit, an argument or a change is either used or refused."""

import datetime
import html
import math
import re

import numpy as np
import pint
import pytest
from click.testing import CliRunner

import beamtab as b
from beamtab.cli import main

u = pint.UnitRegistry()
CASE = {"units": "si", "length": 2, "beam": {"EI": 8e3, "mass": 10}}
LOADED = CASE | {"loads": [{"x": 2, "force": 30}], "damping": {"ratio": 0.02}}
THREE = CASE | {"attachments": [{"x": 1, "mass": mass} for mass in (1, 2, 3)]}


def built(**fields):
    return b.Case(**{"length": 2, "beam": b.Beam(EI=8e3, mass=10), **fields})


@pytest.mark.parametrize(
    "make",
    [
        lambda: b.Beam(EI=8 * u("kN*m^2")),
        lambda: b.Beam(EI=np.array([8, 4]) * u("kN*m^2")),
        lambda: b.Beam(mass=[1 * u("t/m"), 2 * u("t/m")]),
        lambda: b.Beam(stiffness_matrix=np.eye(6) * u.kN),
        lambda: b.Profile.table([0, 1], [8, 4] * u.kN),
        lambda: b.Profile.per_interval([8, 4] * u.kN),
        lambda: b.Profile.function(lambda s: (2 - s) * u.kN),
        lambda: b.Attachment(x=1, mass=1 * u.t),
        lambda: b.Attachment(x=1, offset=[1, 2, 3] * u.mm),
        lambda: b.Rotation(speed=300 * u.rpm),
        lambda: built(length=2 * u.m),
        lambda: built(length="2 m"),
        lambda: built(axial_force=2 * u.kN),
        lambda: built(stations=[0, 1] * u.m),
        lambda: built(stations=[0 * u.m, 1 * u.m]),
        lambda: built(beam={"EI": 1}),
        lambda: built(attachments=[{"x": 1}]),
        lambda: built(attachments=b.Attachment(x=1)),
        lambda: built(rotation=30),
        lambda: built(modes="3"),
    ],
)
def test_the_classes_refuse_units_and_wrong_types_and_point_to_a_mapping(make):
    with pytest.raises(b.InputError, match="as a mapping"):
        make()


def test_the_classes_take_numpy_numbers():
    case = built(length=np.float32(2), modes=np.int64(1), stations=np.arange(3), attachments=None)
    assert b.solve(case).omega[0] == pytest.approx(3.516015 * math.sqrt(8e3 / 160), rel=1e-6)


@pytest.mark.parametrize("speed", [5 * u.cps, 5 * u.Hz, 300 / u.min, 300 * u.rpm])
def test_a_quantity_counts_turns_as_its_text_does(speed):
    assert b.harmonic(LOADED, speed).omega[0] == pytest.approx(10 * math.pi)
    case = b.load_case(CASE | {"rotation": {"speed": speed}})
    assert case.rotation.speed == pytest.approx(10 * math.pi)


@pytest.mark.parametrize("span", [np.timedelta64(2_000_000, "ns"), datetime.timedelta(0, 0, 2000)])
@pytest.mark.usefixtures("unjudged")
def test_a_span_of_time_keeps_its_unit(span):
    case = LOADED | {"method": "differences"}
    assert b.transient(case, span, span, progress=None).t[-1] == pytest.approx(0.002)


def test_a_sweep_takes_a_pint_unit():
    swept = b.sweep(CASE, "length", [10], unit=u.ft, modes=1, progress=None)
    assert swept.omega[0][0] == pytest.approx(3.516015 * math.sqrt(800) / 3.048**2, rel=1e-6)


def test_crossings_are_labelled_in_the_unit_of_the_sweep():
    frame = b.sweep(CASE, "rotation.speed", [0, 300], unit="rpm", modes=1).to_pandas("crossings")
    assert frame.index.name == "rotation.speed, rpm"
    assert set(frame["speed_unit"]) == {"rad/s"}
    assert list(frame.index) == pytest.approx(list(frame["speed"] * 30 / math.pi))


def recorded_command(page):
    return html.unescape(re.search(r"Command: ([^<]*)<", page.read_text("utf-8"))[1])


@pytest.mark.usefixtures("undrawn")
def test_the_record_names_files_as_it_keeps_them_and_lists_every_value(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "job").mkdir()
    (tmp_path / "job/c.yaml").write_text("length: 2\nbeam: {EI: 1, mass: 1}\n")
    CliRunner().invoke(main, ["solve", "./job/c.yaml", "--summary", "--output", "r.html"])
    assert recorded_command(tmp_path / "r.html") == "beamtab solve c.yaml --summary"
    values = [float(n * n) for n in range(1, 10)]
    b.sweep("job/c.yaml", "length", values, modes=1).save("s.html")
    assert recorded_command(tmp_path / "s.html") == f"beamtab.sweep('c.yaml', 'length', {values})"


@pytest.mark.parametrize("title", ["Span #3", "#3", "&c 2"])
def test_a_set_title_is_kept_whole(title):
    assert b.load_case(CASE, set={"title": title}).title == title


def test_points_without_a_range_is_warned_of():
    assert "`points` has no effect" in b.harmonic(LOADED, 10, points=5).warnings[-1]
    assert not b.harmonic(LOADED, 10).warnings


def test_items_keep_their_numbers_until_every_change_is_made():
    changes = {"attachments.1": None, "attachments.2": None, "attachments.3.x": 2}
    case = b.load_case(THREE, set=changes)
    assert [(item.x, item.mass) for item in case.attachments] == [(2, 3)]
    assert b.load_case(case, set={"attachments.1.mass": 9}).attachments[0].mass == 9


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: b.sweep(CASE, "beam.mass", [1], set={"beam.Mass": 9}), "the sweep gives"),
        (lambda: b.sweep(THREE, "attachments.2.x", [1], set={"attachments.1": None}), "in doubt"),
        (lambda: b.solve(THREE, set={"attachments.1": None, "attachments.1.x": 2}), "removed too"),
        (lambda: b.solve(CASE, set={"attachments.3.x": 1}), "has none.*next to add is 1"),
        (lambda: b.sweep(CASE, "attachments.1.x", [1]), "has none"),
    ],
)
def test_a_change_that_cannot_take_effect_is_refused(call, cause):
    with pytest.raises(b.InputError, match=cause):
        call()
