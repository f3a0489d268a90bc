import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from references.random_beams import random_beam
from references.random_frames import random_frame

import beamtab
from beamtab.model.matrices import MatrixProfile
from beamtab.model.profile import as_profile

PINNED = {"length": 2, "ends": {"root": "pinned", "tip": "pinned"}, "beam": {"EI": 3, "mass": 5}}


def by_key(found):
    return {each.key: each for each in found.inputs}


def test_a_pinned_beam_feels_mass_and_stiffness_as_the_square_of_its_sine():
    found = beamtab.sensitivity(PINNED, segments=7)
    inputs, waves = by_key(found), np.pi * np.arange(1, 4)
    s = found.x[:, None] / 2
    shares = np.diff(s - np.sin(2 * waves * s) / (2 * waves), axis=0)
    assert inputs["beam.EI"].relative_by_segment == approx(shares / 2, abs=1e-8)
    assert inputs["beam.mass"].relative_by_segment == approx(-shares / 2, abs=1e-8)
    omegas = (waves / 2) ** 2 * math.sqrt(3 / 5)
    assert inputs["beam.mass"].derivative_by_segment == approx(-shares * omegas / 10, abs=1e-7)
    assert inputs["beam.EI"].derivative == approx(omegas / 6, rel=1e-8)


def test_a_weightless_beam_has_a_derivative_by_the_mass_that_it_lacks():
    """Rayleigh: 33/140 of a cantilever's mass acts at its tip."""
    case = {"length": 1, "beam": {"EI": 1, "mass": 0}, "attachments": [{"x": 1, "mass": 2}]}
    inputs, omega = by_key(beamtab.sensitivity(case, modes=1)), math.sqrt(3 / 2)
    assert inputs["attachments.1.mass"].derivative == approx([-omega / 4])
    assert inputs["beam.mass"].derivative == approx([-omega / 4 * 33 / 140])
    assert inputs["beam.mass"].relative == approx([0])


def scaled(case, key, factor):
    first, *rest = key.split(".")
    if first == "axial_force":
        return replace(case, axial_force=case.axial_force * as_profile(factor))
    holder = case.attachments[int(rest[0]) - 1] if first == "attachments" else getattr(case, first)
    value = getattr(holder, rest[-1])
    if isinstance(value, MatrixProfile):
        value = MatrixProfile(value.given * factor, value.fractions)
    else:
        value = (
            value * as_profile(factor) if first == "beam" else np.multiply(value, factor).tolist()
        )
    new = replace(holder, **{rest[-1]: value})
    if first == "attachments":
        new = [new if item is holder else item for item in case.attachments]
    return replace(case, **{first: new})


@pytest.mark.parametrize(
    ("maker", "seed"),
    [
        *((random_beam, seed) for seed in range(24)),
        *((random_frame, seed) for seed in (0, 5, 7, 16)),
    ],
)
def test_every_derivative_agrees_with_solving_again(maker, seed):
    """All inputs change at once, each by its own share, so that two solves try them all."""
    case = beamtab.load_case(maker(seed))
    found, step = beamtab.sensitivity(case, modes=3, segments=2), 1e-4
    shares = np.random.default_rng(seed).uniform(0.5, 2, len(found.inputs))
    omegas = []
    for sign in (1, -1):
        changed = case
        for each, share in zip(found.inputs, shares, strict=True):
            changed = scaled(changed, each.key, 1 + sign * step * share)
        omegas.append(beamtab.solve(changed, method="converged", modes=3).omega)
    expected = (omegas[0] - omegas[1]) / (2 * step * found.omega)
    assert shares @ [each.relative for each in found.inputs] == approx(expected, abs=2e-6, rel=2e-6)


def test_mass_at_the_tip_of_a_fast_blade_also_pulls_on_all_inboard():
    blade = {"length": 1, "beam": {"EI": 1, "mass": 1}, "rotation": {"speed": 12}}
    found = by_key(beamtab.sensitivity(blade, segments=4))["beam.mass"]

    def omegas(more):
        mass = {"x": [0, 0.75, 0.75, 1], "value": [1, 1, 1 + more, 1 + more]}
        return beamtab.solve(blade | {"beam": {"EI": 1, "mass": mass}}).omega

    assert found.derivative_by_segment[-1] == approx(
        (omegas(1e-4) - omegas(-1e-4)) / 2e-4, rel=1e-6
    )


def test_tolerances_add_as_squares_and_at_worst_in_full(run_json, write):
    found = run_json("sensitivity", write(PINNED), "--tolerance", "EI=6%", "--tolerance", "8")
    assert found["scatter"]["tolerance_percent"] == {"beam.EI": 6, "beam.mass": 8}
    assert found["scatter"]["root_sum_square_percent"] == approx([5, 5, 5])
    assert found["scatter"]["worst_percent"] == approx([7, 7, 7])


@pytest.mark.parametrize(
    ("change", "arguments", "words"),
    [
        ({}, ["--tolerance", "masss=1"], "no input 'masss'"),
        ({}, ["--tolerance", "EI=-1"], "a percentage"),
        ({"attachments": [{"x": 1, "damper": 1}]}, [], "--set attachments.1.damper=null"),
    ],
)
def test_what_sensitivity_cannot_do_is_refused(refusal, change, arguments, words):
    assert words in refusal(PINNED | change, *arguments, command="sensitivity")


@pytest.mark.parametrize("ending", ["csv", "xlsx", "html", "tex", "svg"])
@pytest.mark.parametrize(
    "command", [["sensitivity", "--tolerance", 2], ["tune", "attachments.1.mass", "--hertz", 0.3]]
)
def test_each_format_names_the_input(run, tmp_path, command, ending):
    run(command[0], "tower", *command[1:], "-o", f"out.{ending}")
    written = (tmp_path / f"out.{ending}").read_bytes()
    assert written.startswith(b"PK") if ending == "xlsx" else b".mass" in written


def test_frames_have_a_row_for_each_input_and_segment():
    found = beamtab.sensitivity(PINNED, segments=4)
    assert found.to_pandas().loc["beam.EI", ("relative", 2)] == approx(0.5)
    assert found.to_pandas("span")["beam.mass"].sum().tolist() == approx([-0.5] * 3)
