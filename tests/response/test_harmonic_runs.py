"""Ranges from rest, long runs, and what `harmonic` says when it cannot do as it is asked."""

import csv
import json

import numpy as np
import pytest
from pytest import approx
from response.measures import UNIT

import beamtab
from beamtab.model import limits
from beamtab.reports.writers import data_files

WING = {
    "length": 1,
    "motion": "coupled",
    "beam": {"EI": 1, "GJ": 0.8, "cg_offset": 0.08, "mass": 1, "polar_inertia": 0.02},
    "damping": {"ratio": 0.02},
}
SHAFT = {
    "length": 1,
    "beam": {"EI": 26000, "mass": 10, "rotary_inertia": 0.001},
    "attachments": [{"x": 1, "mass": 20, "polar_inertia": 0.2, "rotary_inertia": 0.1}],
    "rotation": {"about": "axis", "speed": 400},
    "damping": {"viscous": 0.2},
}
TIP_FORCE = {"loads": [{"x": 1, "force": 1}]}
TURNED = {"end": "root", "rotation": 1, "direction": "axial"}


@pytest.mark.parametrize(
    ("case", "last", "moved", "static", "still"),
    [
        (WING | {"loads": [{"end": "root", "displacement": 1}]}, 30, "", 1, "twist_"),
        (WING | {"loads": [TURNED]}, 30, "twist_", 1, ""),
        (SHAFT | TIP_FORCE, 1500, "", 1 / 78000, "edge_"),
    ],
)
def test_a_range_from_rest_converges_where_only_inertia_drives_a_field(
    case, last, moved, static, still
):
    found = beamtab.harmonic(case, 0, last, points=11)
    assert found.ok and not found.warnings
    assert getattr(found, f"{moved}amplitude")[0, -1] == approx(static, rel=1e-9)
    at_rest, *swinging = getattr(found, f"{still}amplitude")[:, -1]
    assert at_rest == 0 < min(swinging)


def test_a_motion_that_nothing_drives_is_still_at_anothers_resonance():
    case = WING | TIP_FORCE | {"beam": WING["beam"] | {"cg_offset": 0}, "damping": {}}
    found = beamtab.harmonic(case, [1, 3.516015])
    assert np.isnan(found.amplitude[1, -1]) and not found.twist_amplitude.any()


def test_files_written_in_blocks_hold_every_number(tmp_path, monkeypatch):
    monkeypatch.setattr(data_files, "BLOCK", 30)
    monkeypatch.setattr(data_files, "LONG", 3)
    found = beamtab.harmonic(UNIT | TIP_FORCE, [0, 1, 2, 3.516015, 4, 5, 6])
    found.save(tmp_path / "run.json")
    found.save(tmp_path / "run.csv")
    data = json.loads((tmp_path / "run.json").read_text())
    np.testing.assert_equal(np.array(data["amplitude"], float), found.amplitude)
    assert data["reactions"][0]["force_amplitude"][:4:3] == [approx(1), None]
    assert data["envelope"]["deflection"]["value"][:4:3] == [approx(1 / 3), None]
    rows = csv.DictReader((tmp_path / "run.csv").read_text("utf-8-sig").splitlines())
    tip = [row["amplitude(1)"] for row in rows]
    assert tip.pop(3) == "unbounded"
    assert list(map(float, tip)) == np.delete(found.amplitude[:, -1], 3).tolist()


@pytest.mark.parametrize("respond", [beamtab.static, lambda case: beamtab.harmonic(case, 3)])
def test_a_stable_column_under_a_follower_force_is_not_said_to_buckle(respond):
    follower = np.zeros((6, 6))
    follower[2, 4] = -19
    column = {
        "length": 1,
        "motion": "spatial",
        "beam": {"EI": 1, "EI_edge": 50, "mass": 1},
        "axial_force": -19,
        "attachments": [{"x": 1, "stiffness_matrix": follower.tolist()}],
    }
    euler = np.pi**2 / 4 / 19
    with pytest.raises(ValueError, match=f"without its cross-coupled .* {euler:.6g}"):
        respond(column | TIP_FORCE)


def test_a_damper_at_an_end_that_a_load_turns_is_blamed_on_the_load():
    damper = {"x": 1, "rotational_damper": 0.1}
    case = UNIT | {"attachments": [damper], "loads": [{"end": "tip", "rotation": 1}]}
    (warning,) = beamtab.harmonic(case, 47).warnings
    assert "a load sets the slope" in warning and "make the tip" not in warning


def test_a_loss_factor_with_no_spring_is_refused():
    case = UNIT | TIP_FORCE | {"attachments": [{"x": 1, "mass": 1, "loss_factor": 0.1}]}
    with pytest.raises(ValueError, match="this one has none"):
        beamtab.harmonic(case, 1)


@pytest.mark.parametrize(("to", "place"), [(None, -1), (2, 0)])
def test_a_hand_methods_picture_has_the_converged_curve(to, place):
    figure = beamtab.harmonic(UNIT | TIP_FORCE, 1, to, method="lumped", intervals=2).plot()
    dashed = [line.get_ydata() for line in figure.axes[0].lines if line.get_linestyle() == "--"]
    tip = (np.sin(1) * np.cosh(1) - np.cos(1) * np.sinh(1)) / (1 + np.cos(1) * np.cosh(1))
    assert max(curve[place] for curve in dashed) == approx(tip, rel=1e-5)


@pytest.mark.parametrize("method", ["converged", "lumped"])
@pytest.mark.parametrize(("command", "span"), [("harmonic", (0, 1)), ("transient", (20, 0.1))])
def test_past_their_limit_only_the_largest_reactions_are_kept(
    command, span, method, monkeypatch, tmp_path
):
    case = UNIT | TIP_FORCE | {"damping": {"ratio": 0.5}, "method": method}
    whole = getattr(beamtab, command)(case, *span)
    monkeypatch.setattr(limits, "REACTION_NUMBERS", 10)
    found = getattr(beamtab, command)(case, *span)
    assert any("only the largest reactions" in warning for warning in found.warnings)
    assert found.largest.reaction_force.value == approx(whole.largest.reaction_force.value, 1e-4)
    assert not {"force", "force_amplitude"} & vars(found.reactions[0]).keys()
    for ending in ("csv", "txt"):
        found.save(tmp_path / f"run.{ending}")
    assert "reaction" not in (tmp_path / "run.csv").read_text("utf-8")
    with pytest.raises(ValueError, match="reactions"):
        found.to_pandas("reactions")


def test_stress_in_space_is_said_to_be_of_the_flap_moment(tmp_path):
    beam = {"E": 1, "I": 1, "fibre_distance": 0.5, "EI_edge": 3, "mass": 1}
    loads = [{"x": 1, "force": 1}, {"x": 1, "force": 5, "direction": "edge"}]
    found = beamtab.harmonic({"length": 1, "motion": "spatial", "beam": beam, "loads": loads}, 0)
    found.save(tmp_path / "run.txt")
    assert found.largest.stress.value == approx(0.5)
    assert "from the flap moment alone" in (tmp_path / "run.txt").read_text("utf-8")


def test_many_stations_get_fewer_modes_or_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "RESPONSE_NUMBERS", 40 * 412 * 2)
    case = UNIT | TIP_FORCE | {"damping": {"ratio": 0.5}}
    found = beamtab.transient(case, 20)
    assert found.modes <= 40 and found.deflection[-1, -1] == approx(1 / 3, rel=1e-8)
    with pytest.raises(ValueError, match=r"too large to hold: \d+ modes × 2,402 places"):
        beamtab.harmonic(case, 1, intervals=2000)
