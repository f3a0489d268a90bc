"""Laws that any beam must obey, on beams made at random."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import ENDS, omegas, uniform
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from beamtab import Attachment, Beam, solve
from beamtab.model.features import rigid_motions

TN_1522 = ["equivalent-load", "summation"]
METHODS = ["converged", *TN_1522, "lumped"]
UNEQUAL = [0, 0.025, *np.arange(1, 20) / 20, 0.975, 1]
sizes = st.floats(0.3, 3)
profiles = st.lists(sizes, min_size=2, max_size=5)
places = st.integers(0, 100).map(lambda percent: percent / 100)
attachments = st.fixed_dictionaries(
    {"x": places, "mass": sizes},
    optional={
        "spring": sizes.map(lambda k: 50 * k),
        "mount": sizes.map(lambda k: 100 * k),
        "rotary_inertia": sizes.map(lambda j: j / 200),
        "rotational_spring": sizes,
    },
)


@st.composite
def beams(draw):
    ends = draw(st.sampled_from(ENDS)), draw(st.sampled_from(ENDS))
    properties = {"EI": draw(profiles), "mass": draw(profiles)}
    return ends, draw(st.lists(attachments, max_size=3)), properties


def built(description):
    ends, items, properties = description
    return uniform(*ends, *items, beam=properties, intervals=24)


@pytest.mark.parametrize("method", METHODS)
@given(beams())
def test_a_mirrored_beam_has_the_same_frequencies(method, description):
    ends, items, properties = description
    mirrored = (
        ends[::-1],
        [item | {"x": round(1 - item["x"], 2)} for item in items],
        {name: values[::-1] for name, values in properties.items()},
    )
    cases = [built(description), built(mirrored)]
    if method in TN_1522 and ends.count("free") == 1 and rigid_motions(cases[0]):
        # On equal stations the paper balances a loose half span by areas, and its mirror image by
        # statics. On unequal ones both go by statics.
        cases = [replace(case, stations=UNEQUAL, intervals=None) for case in cases]
    assert omegas(cases[1], method=method) == approx(omegas(cases[0], method=method), rel=1e-7)


@pytest.mark.parametrize("method", METHODS)
@given(beams(), *[st.integers(-6, 6).map(lambda power: 3.0**power)] * 3)
def test_frequency_scales_as_the_root_of_ei_over_m_l4(
    method, description, length, stiffer, heavier
):
    _, items, properties = description
    factors = {
        "x": length,
        "mass": heavier * length,
        "spring": stiffer / length**3,
        "mount": stiffer / length**3,
        "rotary_inertia": heavier * length**3,
        "rotational_spring": stiffer / length,
    }
    scaled = replace(
        built(description),
        length=length,
        beam=Beam(
            EI=stiffer * np.array(properties["EI"]), mass=heavier * np.array(properties["mass"])
        ),
        attachments=[Attachment(**{k: v * factors[k] for k, v in item.items()}) for item in items],
    )
    expected = omegas(built(description), method=method) * np.sqrt(stiffer / heavier) / length**2
    assert omegas(scaled, method=method) == approx(expected, rel=1e-7)


def test_the_iteration_on_a_loose_half_span_scales_too():
    """A load at the station beside the pin bends nothing, and leaves only round-off."""
    soft, stiff = (
        omegas(uniform("pinned", beam={"EI": [2 * k, k / 2]}, intervals=24), method="summation")
        for k in (1, 3)
    )
    assert stiff == approx(soft * np.sqrt(3), rel=1e-7)


@given(beams(), places, sizes)
def test_added_mass_never_raises_a_frequency_nor_drops_it_past_the_one_below(description, x, mass):
    ends, items, properties = description
    before = omegas(built(description), method="converged")
    after = omegas(built((ends, [*items, {"x": x, "mass": mass}], properties)), method="converged")
    assert (after <= before * (1 + 1e-10)).all()
    assert (after[1:] >= before[:-1] * (1 - 1e-10)).all()


@pytest.mark.parametrize("method", METHODS[1:])
@given(beams())
def test_every_hand_method_approaches_the_converged_answer(method, description):
    result = solve(built(description), method=method, intervals=600)
    assert result.converged
    assert [mode.error_percent for mode in result.modes] == approx([0, 0, 0], abs=0.5)
