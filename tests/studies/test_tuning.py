import math

import pytest
from pytest import approx

import beamtab

PINNED = {"length": 2, "ends": {"root": "pinned", "tip": "pinned"}, "beam": {"EI": 3, "mass": 5}}
WEIGHTLESS = {"length": 1, "beam": {"EI": 1, "mass": 0}, "attachments": [{"x": 1, "mass": 1}]}


def tension_for(hertz, number, length=2, stiffness=3, mass=5):
    wave = number * math.pi / length
    return mass * (math.tau * hertz / wave) ** 2 - stiffness * wave**2


@pytest.mark.parametrize(("hertz", "mode"), [(4, 1), (40, 3), (0.2, 1), (0.01, 1)])
def test_the_axial_force_of_a_pinned_beam_follows_from_its_frequency(hertz, mode):
    """The case gives none, and the lower frequencies need a thrust, the last near buckling."""
    found = beamtab.tune(PINNED, "axial_force", hertz=hertz, mode=mode)
    assert found.value == approx(tension_for(hertz, mode), rel=1e-8)


def test_a_cables_tension_is_in_the_cases_system_and_offered_in_its_own_unit(run, run_json, write):
    cable = PINNED | {"units": "si", "length": 60, "beam": {"EI": 4e4, "mass": 30}}
    arguments = "tune", write(cable | {"axial_force": "900 kN"}), "axial_force", "--hertz", 2
    tension = tension_for(2, 1, 60, 4e4, 30)
    assert run_json(*arguments)["value"] == approx(tension, rel=1e-8)
    assert f'--set "axial_force={tension / 1000:.8g} kN"' in run(*arguments).stdout
    assert run_json(*arguments, "--between", "1MN", "3MN")["value"] == approx(tension, rel=1e-8)


def test_a_base_spring_in_series_with_the_beam():
    base = {"ends": {"root": "pinned"}}
    base["attachments"] = [*WEIGHTLESS["attachments"], {"x": 0, "rotational_spring": 100}]
    found = beamtab.tune(WEIGHTLESS | base, "attachments.2.rotational_spring", hertz="1 rad/s")
    assert found.value == approx(1 / (1 - 1 / 3))
    assert found.relative_derivative == approx(1 / 3, rel=1e-5)


def test_a_frequency_above_the_clamped_beams_gets_the_range(run, run_json, write):
    base = {"ends": {"root": "pinned"}, "attachments": [{"x": 0, "rotational_spring": 1}]}
    case = write({"length": 1, "beam": {"EI": 1, "mass": 1}} | base)
    arguments = "tune", case, "attachments.1.rotational_spring", "--hertz", 0.6
    found = run_json(*arguments, status=1)
    assert found["value"] is None
    assert found["range"] == approx([0, 3.5160152685 / math.tau], abs=1e-6)
    assert "0.559591 Hz" in run(*arguments, status=1).stderr


@pytest.mark.parametrize("x", [0.7, 0.999])
def test_both_places_of_a_mass_are_found_the_nearer_first(x):
    case = PINNED | {"beam": {"EI": 3, "mass": 0}, "attachments": [{"x": 1.9, "mass": 1}]}
    omega = math.sqrt(3 * 3 * 2 / (x * (2 - x)) ** 2)
    found = beamtab.tune(case, "attachments.1.x", hertz=omega / math.tau)
    assert found.values == approx([2 - x, x], rel=1e-6)


def test_a_mode_may_be_named_by_its_label_and_a_case_built_from_classes():
    beam = beamtab.Beam(EI=1, EI_edge=2, mass=1)
    case = beamtab.Case(length=1, beam=beam, motion="spatial")
    found = beamtab.tune(case, "beam.EI_edge", hertz=10 * 3.5160152685 / math.tau, mode="Edge 1")
    assert found.value == approx(100, rel=1e-8)


@pytest.mark.parametrize(
    ("change", "arguments", "words"),
    [
        ({"beam": {"EI": [3, 1], "mass": 5}}, ["beam.EI"], "not one number"),
        ({"beam": {"EI": "3 - x", "mass": 5}}, ["beam.EI"], "not one number"),
        ({}, ["beam.masss"], "Did you mean"),
        ({}, ["length", "--mode", "edge 1"], "no mode labelled"),
        ({}, ["length", "--between", 1, 1], "two different"),
        ({}, ["length", "--hertz", 0], "above zero"),
    ],
)
def test_what_cannot_be_tuned_is_refused(refusal, change, arguments, words):
    assert words in refusal(PINNED | change, "--hertz", 1, *arguments, command="tune")


def test_a_value_that_the_frequency_does_not_fix_is_warned_of():
    """Past a certain stiffness, the lowest mode has its node at the spring."""
    case = PINNED | {"attachments": [{"x": 1, "spring": 1e4}]}
    found = beamtab.tune(case, "attachments.1.spring", math.pi * math.sqrt(3 / 5) / 2)
    assert "other values do as well" in found.warnings[0]
