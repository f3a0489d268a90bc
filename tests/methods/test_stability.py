"""Beams that give way at one section, or that nothing holds up."""

import pytest

import beamtab

TWISTING = {"EI": 1, "EI_edge": 4, "EA": 500, "mass": 1, "polar_inertia": 1e-4, "GJ": [0.2, 0.0095]}
STRUT = {"length": 1, "axial_force": -1}


@pytest.mark.parametrize("modes", [1, 6])
@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        # GJ/r² at the tip, with r² = 5/500.
        ({"motion": "spatial", "beam": TWISTING}, "0.95"),
        ({"beam": {"EI": 100, "mass": 1, "kGA": [50, 0.97, 50]}}, "0.97"),
        # The spin's tension is (1 − x²)/2, which is 0.375 in the middle.
        (
            {"beam": {"EI": 100, "mass": 1, "kGA": [500, 0.6, 500]}, "rotation": {"speed": 1}},
            "0.975",
        ),
    ],
)
def test_the_weakest_section_sets_the_critical_load(keys, factor, modes):
    with pytest.raises(beamtab.InputError, match=f"load factor is {factor}\\. "):
        beamtab.solve(STRUT | keys, modes=modes)


def test_a_static_load_and_a_damper_meet_the_same_refusal():
    case = STRUT | {"motion": "spatial", "beam": TWISTING}
    with pytest.raises(beamtab.InputError, match=r"load factor is 0\.95\. "):
        beamtab.static(case | {"loads": [{"x": 1, "force": 1}]})
    with pytest.raises(beamtab.InputError, match=r"load factor is 0\.95\. "):
        beamtab.solve(case | {"attachments": [{"x": 1, "damper": 0.1}]})


def test_just_short_of_that_load_it_stands():
    assert beamtab.solve(STRUT | {"motion": "spatial", "beam": TWISTING, "axial_force": -0.94}).ok


@pytest.mark.parametrize("force", [-1, -1e-6])
def test_a_mechanism_in_compression_is_called_one(force):
    case = {"length": 1, "beam": {"EI": 1, "mass": 1}, "attachments": [{"x": 0.6, "hinge": True}]}
    with pytest.raises(beamtab.InputError, match=r"factor is 0\. It can turn as a rigid body"):
        beamtab.solve(case | {"axial_force": force})


CONE = {"length": 1, "beam": {"EI": "(1-x)^4", "kGA": "300*(1-x)^2", "mass": "(1-x)^2"}}


def test_the_last_speck_of_a_pointed_end_leaves_the_low_modes_alone():
    """Its compression passes its kGA over the last 3e-8 of the span."""
    loaded, bare = beamtab.solve(CONE | {"axial_force": [-1e-5, 0]}), beamtab.solve(CONE)
    assert loaded.omega == pytest.approx(bare.omega, rel=1e-4)
    assert (loaded.omega < bare.omega).all()


def test_modes_that_reach_into_it_ask_for_a_blunt_end():
    with pytest.raises(beamtab.InputError, match=r"pointed end at x = 1, .* small size"):
        beamtab.solve(CONE | {"axial_force": [-0.05, 0]}, modes=5)


def test_the_last_speck_of_a_cone_does_not_stop_a_static_load_near_the_root():
    section = {"shape": "circle", "diameter": [1, 0], "include": ["shear"]}
    cone = {"section": section, "material": {"E": 210e9, "poisson": 0.3, "density": 7850}}
    case = {"length": 10, "beam": cone, "loads": [{"x": 2, "force": 1000}]}
    loaded, bare = (beamtab.static(case | {"axial_force": [-n, 0]}).deflection for n in (1000, 0))
    assert loaded == pytest.approx(bare, rel=1e-3)
