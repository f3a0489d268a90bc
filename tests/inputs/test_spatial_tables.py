import numpy as np
import pytest
from pytest import approx

CASE = "units: si\nmotion: spatial\nlength: 2\nbeam: {file: t.csv}"
MIDDLE = np.array([0.5])


def table(headings, values):
    row = ",".join(map(str, values))
    return f"x [m],mass [kg/m],{','.join(headings)}\n0,3,{row}\n2,3,{row}\n"


@pytest.mark.parametrize(
    ("flap", "edge"),
    [
        ("EI flap", "EI edge"),
        ("EI", "EI edgewise"),
        ("EI (flap)", "EI (edge)"),
        ("Flapwise stiffness", "Edgewise stiffness"),
        ("flapwise EI", "lead-lag EI"),
        ("FlpStff", "EdgStff"),
        ("TwFAStif", "TwSSStif"),
        ("EI fore-aft", "EI side-side"),
        ("EI out-of-plane", "EI in-plane"),
    ],
)
def test_each_plane_gets_its_own_stiffness(flap, edge, load, write):
    write(table([f"{edge} [kN m2]", f"{flap} [kN m2]"], [7, 5]), "t.csv")
    case = load(CASE)
    assert (case.beam.EI(MIDDLE), case.beam.EI_edge(MIDDLE)) == approx((5e3, 7e3))
    assert not case.source.warnings


@pytest.mark.parametrize(
    "headings",
    [
        ["EA [N]", "GJ [N m2]", "twist [deg]"],
        ["Axial stiffness [N]", "Torsional stiffness [N m2]", "Structural twist (deg)"],
        ["EAStff (N)", "GJStff (Nm^2)", "StrcTwst (deg)"],
    ],
)
def test_stretch_torsion_and_twist_are_found(headings, load, write):
    write(table(["EI [N m2]", *headings], [5, 900, 4, 30]), "t.csv")
    case = load(CASE)
    found = [profile(MIDDLE)[0] for profile in (case.beam.EA, case.beam.GJ, case.beam.pretwist)]
    assert found == approx([900, 4, np.pi / 6])
    assert not case.source.warnings


@pytest.mark.parametrize("second", ["EI_yy [N m2]", "I edge [m4]", "K edge [N m2]", "EI 2"])
def test_a_second_stiffness_is_never_passed_over(second, refusal, write):
    write(table(["EI [N m2]", second], [5, 7]), "t.csv")
    assert "nothing gives EI_edge" in refusal(CASE)


def test_the_edge_stiffness_may_be_named_as_the_flap_one(load, write):
    write(table(["EI [N m2]", "EI_yy [N m2]"], [5, 7]), "t.csv")
    case = load(CASE.replace("t.csv", "t.csv, columns: {EI: EI, EI_edge: EI}"))
    assert case.beam.EI_edge(MIDDLE) == approx(5)


def test_a_twist_with_no_unit_is_not_guessed_at(load, write):
    write(table(["EI [N m2]", "twist"], [5, 13]), "t.csv")
    case = load(CASE)
    assert case.beam.pretwist is None
    assert "If one is pretwist" in " ".join(case.source.warnings)


def test_a_rod_from_a_table(run_json, write):
    write(table(["axial stiffness [N]"], [12]), "t.csv")
    found = run_json("solve", write(CASE.replace("spatial", "axial")))
    assert found["modes"][0]["omega"] == approx(np.pi / 4 * np.sqrt(12 / 3))
