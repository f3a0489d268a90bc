"""Loaded plates, against Navier's series and Timoshenko and Woinowsky-Krieger's tables."""

import json

import numpy as np
import pytest
from pytest import approx
from references.random_plates import unit_plate

import beamtab
from beamtab.response.plates.places import principal

#: Of the unit plate: stress for a unit moment, 6/h².
STRESS = 6e6
WAVES = np.pi * np.arange(1, 400)
ROOTS = np.add.outer(WAVES**2, WAVES**2)
EVEN = np.outer(*[(1 - np.cos(WAVES)) / WAVES] * 2)


def loaded(edges, *loads, stations=([0.5, 0.5], [0.25, 0.5]), **more):
    return unit_plate(edges, stations=list(stations)) | {"loads": list(loads), **more}


def sines(x, y):
    return np.outer(np.sin(WAVES * x), np.sin(WAVES * y))


def navier(amounts, x, y):
    """Deflection and M_x of a pinned unit square, given each mode's amount per unit of its work."""
    terms = 4 * amounts * sines(x, y)
    return terms.sum(), -(terms * np.add.outer(WAVES**2, 0.3 * WAVES**2)).sum()


def test_a_pinned_plate_under_a_patch_of_pressure():
    patch = "2e-3*step(x - 0.2)*step(0.45 - x)*step(y - 0.3)"
    found = beamtab.static(loaded("pppp", {"pressure": patch}))
    along = [(np.cos(WAVES * a) - np.cos(WAVES * b)) / WAVES for a, b in ((0.2, 0.45), (0.3, 1))]
    for k, x in enumerate((0.5, 0.25)):
        deflection, moment = navier(2e-3 * np.outer(*along) / ROOTS**2, x, 0.5)
        assert found.stations.deflection[k] == approx(deflection, rel=1e-5)
        assert found.stations.moment_x[k] == approx(moment, rel=1e-3)
    assert found.edge_reaction == approx(2e-3 * 0.25 * 0.7)


def test_the_stress_under_a_very_small_patch():
    patch = "step(x - 0.3)*step(0.31 - x)*step(y - 0.4)*step(0.41 - y)"
    found = beamtab.static(loaded("pppp", {"pressure": patch})).largest.stress
    waves = np.pi * np.arange(1, 2000)
    x, y = (2 * np.sin(waves * at) ** 2 * np.sin(waves * 0.005) / waves for at in (0.305, 0.405))
    terms = 4 * np.outer(x, y) / np.add.outer(waves**2, waves**2) ** 2
    moment = (terms * np.add.outer(waves**2, 0.3 * waves**2)).sum()
    assert found.value == approx(-moment * STRESS, rel=found.error_estimate)
    assert found.error_estimate < 0.01 and (found.x, found.y) == approx((0.305, 0.405))


def test_the_clamped_square_has_its_largest_stress_midway_along_an_edge():
    found = beamtab.static(loaded("cccc", {"pressure": 0.01}))
    deflection, stress = found.largest.deflection, found.largest.stress
    assert (deflection.value, deflection.x, deflection.y) == approx((1.26532e-5, 0.5, 0.5), 1e-5)
    assert (stress.value, stress.x, stress.y) == approx((0.0513338e-2 * STRESS, 0, 0.5), rel=1e-4)
    assert found.stations.moment_y[0] == approx(-0.0229051e-2, rel=1e-4)
    assert found.ok and not found.warnings


def test_a_point_force_has_no_stress_under_it_and_says_so():
    found = beamtab.static(loaded("pppp", {"x": 0.5, "y": 0.5, "force": 1e-3}))
    exact = navier(1e-3 * sines(0.5, 0.5) / ROOTS**2, 0.5, 0.5)[0]
    assert (
        abs(found.largest.deflection.value / exact - 1)
        < found.largest.deflection.error_estimate + 1e-5
    )
    assert np.isnan(found.stations.stress[0]) and "no bound" in found.warnings[0]


def test_three_supports_share_a_load_by_the_lever_rule():
    held = [{"x": 0, "y": 0, "support": "pinned"}, {"x": 1, "y": 0, "spring": 50}]
    held.append({"x": 0, "y": 1, "support": "pinned"})
    found = beamtab.static(loaded("ffff", {"x": 1, "y": 1, "force": 1e-4}, attachments=held))
    assert [each.force for each in found.reactions] == approx([-1e-4, 1e-4, 1e-4])
    # Pure twist, 2 (1 − ν) D w_xy = P, and a tilt on the spring.
    assert found.largest.deflection.value == approx(1e-4 / 1.4 + 1e-4 / 50)
    assert abs(found.largest.stress.value) == approx(0.5e-4 * STRESS, rel=1e-5)
    assert found.edge_reaction == 0


@pytest.mark.parametrize("damping", [{"ratio": 0.03}, {"loss_factor": 0.05}])
def test_steady_vibration_under_pressure(damping):
    found = beamtab.harmonic(loaded("pppp", {"pressure": 1e-3}, damping=damping), [15, 19.7, 90])
    lossy = 1 + 1j * damping.get("loss_factor", 0)
    for row, omega in enumerate(found.omega):
        resisting = lossy * ROOTS**2 - omega**2 + 2j * damping.get("ratio", 0) * ROOTS * omega
        deflection, moment = navier(1e-3 * EVEN / resisting, 0.25, 0.5)
        assert found.amplitude[row, 1] == approx(abs(deflection), rel=1e-4)
        assert found.phase[row, 1] == approx(np.angle(deflection, deg=True), abs=0.02)
        assert found.stress_x_amplitude[row, 1] == approx(abs(lossy * moment) * STRESS, rel=2e-3)
    assert found.resonances[0].omega == approx(2 * np.pi**2) and found.ok


def test_an_even_pressure_drives_no_antisymmetric_mode():
    found = beamtab.harmonic(loaded("pppp", {"pressure": 1e-5}), 30, 60, points=4)
    assert [each.mode for each in found.resonances] == [1] and found.largest.deflection.value
    assert found.ok and not found.warnings


def test_steady_vibration_on_moving_ground():
    found = beamtab.harmonic(
        loaded("pppp", {"displacement": 1e-5}, stations=[[0.3, 0.5], [0, 0]]), 25
    )
    relative, moment = navier(1e-5 * 25**2 * EVEN / (ROOTS**2 - 25**2), 0.3, 0.5)
    assert found.amplitude[0] == approx([abs(1e-5 + relative), 1e-5], rel=1e-4)
    assert found.stress_x_amplitude[0, 0] == approx(abs(moment) * STRESS, rel=1e-3)


def test_a_pressure_that_rises_smoothly():
    load = {"pressure": 1e-3, "history": "1 - cos(30*t)"}
    found = beamtab.transient(loaded("pppp", load), 0.4, 0.02)
    roots, exact = ROOTS, []
    for t in found.t:
        free = np.cos(roots * t)
        amounts = (1 - free) / roots**2 - (np.cos(30 * t) - free) / (roots**2 - 900)
        exact.append(navier(1e-3 * EVEN * amounts, 0.5, 0.5))
    deflection, moment = np.transpose(exact)
    assert found.deflection[:, 0] == approx(deflection, abs=1e-4 * deflection.max())
    assert found.stress_x[:, 0] == approx(moment * STRESS, abs=1e-3 * -moment.min() * STRESS)
    assert found.largest.stress.value <= moment.min() * STRESS * (1 - 1e-3)
    assert found.to_pandas()["deflection", 0.5, 0.5].to_numpy() == approx(found.deflection[:, 0])


def test_ground_that_starts_smoothly():
    load = {"displacement": 1e-5, "history": "9*t - sin(9*t)"}
    found = beamtab.transient(loaded("pppp", load), 0.5, 0.05)
    exact = []
    for t in found.t:
        amounts = -81 * (np.sin(9 * t) - 9 / ROOTS * np.sin(ROOTS * t)) / (ROOTS**2 - 81)
        exact.append(navier(1e-5 * EVEN * amounts, 0.5, 0.5))
    relative, moment = np.transpose(exact)
    ground = 1e-5 * (9 * found.t - np.sin(9 * found.t))
    assert found.deflection[:, 0] == approx(ground + relative, abs=1e-4 * ground.max())
    assert found.stress_x[:, 0] == approx(moment * STRESS, abs=2e-3 * moment.max() * STRESS)


def test_a_free_plate_flies_as_its_mass_does():
    found = beamtab.transient(loaded("ffff", {"pressure": 1e-4}), 1.0, 0.25)
    assert found.deflection[:, 1] == approx(0.5e-4 * found.t**2, rel=1e-6)
    assert found.largest.stress.value == 0 and found.ok


def test_the_largest_stress_that_swings_is_found_in_any_direction():
    rng = np.random.default_rng(0)
    x, y, shear = components = rng.normal(size=(3, 200)) + 1j * rng.normal(size=(3, 200))
    c, s = (f(np.linspace(0, np.pi, 2001))[:, None] for f in (np.cos, np.sin))
    largest = np.abs(x * c**2 + y * s**2 + 2 * shear * c * s).max(axis=0)
    assert np.abs(principal(components[:, :, None])[:, 0]) == approx(largest, rel=1e-4)


@pytest.mark.parametrize(
    "command",
    ["static", "transient --until 0.05", "harmonic --omega 300", "harmonic --omega 9 --to 500"],
)
def test_every_format_is_written(command, tmp_path):
    name, *options = command.split()
    found = getattr(beamtab, name)("loaded-plate", *map(float, options[1::2]))
    for ending in ("json", "csv", "md", "tex", "xlsx"):
        found.save(tmp_path / f"plate.{ending}")
    data = json.loads((tmp_path / "plate.json").read_text("utf-8"))
    assert (data["largest"]["stress"]["x"], data["largest"]["stress"]["y"]) == approx((0, 0.4))
    assert "Largest over the whole plate" in (tmp_path / "plate.md").read_text("utf-8")
    assert len(found.to_pandas()) and found.plot().axes


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (loaded("ffff", {"pressure": 1}), "free to move"),
        (loaded("ffff", {"displacement": 1}), "nothing holds"),
        (loaded("cccc"), "no loads"),
        (loaded("cccc", {"x": 0.5, "force": 1}), "{x, y, force}"),
        (loaded("cccc", {"x": 0.5, "y": 2, "force": 1}), "off the plate"),
        (loaded("cccc", {"pressure": "1/x"}), "finite"),
        (loaded("cccc", {"pressure": 1}, method="lumped"), "converged only"),
        (loaded("cccc", {"pressure": 1}, damping={"viscous": 1}), "`ratio`"),
        (loaded("cccc", {"pressure": 1}, stations=[[3, 0]]), "off the plate"),
    ],
)
def test_a_load_that_makes_no_sense_is_refused(refusal, case, message):
    assert message in refusal(case, command="static")


def test_a_deflection_past_half_the_thickness_draws_a_warning():
    assert "stretch" in beamtab.static(loaded("cccc", {"pressure": 1})).warnings[0]
