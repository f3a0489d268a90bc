"""The proof table of a converged mode, and that it can fail."""

import numpy as np
import openpyxl
import pytest
from helpers import CANTILEVER, END_PAIRS, uniform, uniform_omegas
from pytest import approx
from references.beam_elements import frequencies
from references.workbooks import Recalculated

from beamtab import Profile, solve
from beamtab.checking.audit import Verdict, Written, audit
from beamtab.methods.converged import modes as converged_modes
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.proof import search
from beamtab.worksheet.rules import Cell
from beamtab.worksheet.table import columns_of, rework

PLAIN = {"length": 2, "beam": {"EI": 7, "mass": 3}, "method": "converged", "modes": 2, "g": 1}
TWISTING = {"GJ": [4, 2], "polar_inertia": 0.3, "cg_offset": [0.1, -0.05]}
#: What each feature adds to the plain beam, and the headings that it must bring.
FEATURES = {
    "tension": ({"axial_force": [9, -2]}, {"N_a", "Ny′"}),
    "weight": ({"self_weight": "standing"}, {"N_g"}),
    "flap": ({"rotation": {"speed": 5, "hub_radius": 0.3}}, {"N_Ω"}),
    "lag": ({"rotation": {"speed": 5, "plane": "lag"}}, {"N_Ω", "Ω²my"}),
    "foundation": ({"beam": {"foundation": [30, 0, 10]}}, {"−ky"}),
    "shear": ({"beam": {"kGA": [90, 20]}, "axial_force": 4}, {"γ"}),
    "rotary inertia": ({"beam": {"rotary_inertia": 0.05}}, {"θ", "ω²ρIθ"}),
    "springs": (
        {"attachments": [{"x": 1.3, "spring": 40, "rotational_spring": 6}]},
        {"−αy", "−βθ"},
    ),
    "stiff springs": (
        {"attachments": [{"x": x, "spring": 1e4, "rotational_spring": 1e13} for x in (0.7, 2)]},
        {"R(α)", "−R/α", "C_R(β)"},
    ),
    "joints": (
        {
            "attachments": [{"x": 0.5, "joint_spring": 9}, {"x": 1.3, "hinge": True}],
            "ends": {"tip": "pinned"},
            "beam": {"rotary_inertia": 0.05},
            "axial_force": 3,
        },
        {"M/k_j", "ΔΘ"},
    ),
    "base in water": (
        {
            "attachments": [
                {"x": 0, "spring": 90, "rotational_spring": 40, "coupling_spring": -30}
            ],
            "ends": {"root": "free"},
            "beam": {"added_mass": {"per_interval": [4, 0]}, "extra_mass": 1},
        },
        {"−k_c θ", "−k_c y", "ω²m_a y"},
    ),
    "support": ({"attachments": [{"x": 1.3, "support": "pinned"}]}, {"R"}),
    "mounts": (
        {"attachments": [{"x": 1.3, "mass": 1, "mount": k} for k in (8, 50)]},
        {"z", "ω²m_s z", "Z"},
    ),
    "head": (
        {
            "attachments": [{"x": 2, "mass": 1, "overhang": 0.2, "rotary_inertia": 0.1}],
            "self_weight": "hanging",
        },
        {"P_c", "hP", "−N_j hθ", "ω²J_j θ"},
    ),
    "twist": (
        {
            "motion": "coupled",
            "beam": TWISTING,
            "attachments": [{"x": 0.9, "mass": 1, "cg_offset": 0.3, "torsional_spring": 2}],
        },
        {"φ", "ω²meφ", "ω²mey", "T", "Φ", "−α_t φ"},
    ),
}


def with_feature(name):
    keys = FEATURES[name][0]
    return PLAIN | keys | {"beam": PLAIN["beam"] | keys.get("beam", {})}


def proof(result, number):
    return next(table for table in result.tables if table.key == f"{number}.proof")


@pytest.fixture(params=["summed", "balanced"])
def either_pass(request, monkeypatch):
    if request.param == "balanced":
        monkeypatch.setattr(search, "DEMANDS", search.DEMANDS[1:2])


@pytest.mark.usefixtures("either_pass")
@pytest.mark.parametrize("name", FEATURES)
def test_each_feature_has_its_columns_and_the_table_gives_the_frequency(load, name):
    result = solve(load(with_feature(name)))
    assert [m.worked_omega for m in result.modes] == approx(
        frequencies(with_feature(name), 2), rel=2e-3
    )
    assert all(mode.shape_misfit < 0.01 for mode in result.modes)
    labels = {column.label for column in proof(result, 2).columns}
    assert labels >= FEATURES[name][1] | {"x", "λ", "y", "ω²my", "S", "M", "Slope", "Y"}

    columns = columns_of(result.tables)
    cells = [Cell(column, row) for column in columns for row in range(len(column.rows))]
    for finding in audit(columns, [Written(cell, cell.value, 1e-9) for cell in cells]):
        assert finding.verdict is Verdict.RIGHT
        assert finding.redone == approx(finding.written.value, rel=1e-7, abs=1e-9)


@pytest.mark.usefixtures("either_pass")
@pytest.mark.parametrize(("root", "tip"), END_PAIRS)
def test_every_pair_of_ends(root, tip):
    modes = solve(uniform(root, tip), method="converged").modes
    assert [mode.worked_omega for mode in modes] == approx(uniform_omegas(root, tip), rel=2e-3)
    assert all(0 < mode.shape_misfit <= 0.01 for mode in modes)


@pytest.mark.parametrize(
    "case",
    [
        uniform(
            beam={
                n: Profile.function(lambda s, p=p: (1 - s) ** p)
                for n, p in (("EI", 4), ("mass", 2))
            }
        ),
        uniform(beam={"GJ": [1, 0], "polar_inertia": [1, 0]}, motion="torsion"),
        uniform("clamped", "free", {"x": 1, "mass": 1, "rotary_inertia": 1}, beam={"mass": 0}),
        uniform("pinned", "pinned", {"x": 0, "mass": 1, "mount": 4}),
        uniform("free", "free", beam={"foundation": 50}),
        uniform("clamped", "clamped", axial_force=1e4),
        uniform("pinned", "pinned", axial_force=-9.86),
        uniform(modes=12),
    ],
    ids=["cone", "point", "weightless", "at rest", "unbent", "taut", "all but buckled", "high"],
)
def test_extreme_beams_have_their_proof_too(case):
    for mode in solve(case, method="converged").modes:
        assert mode.worked_omega == approx(mode.omega, rel=2e-3)
        assert mode.shape_misfit <= 0.01


HELD = {"root": "clamped", "tip": "clamped"}
WIRE = {"length": 300, "beam": {"EI": 50, "mass": 1.6}, "axial_force": 3e4, "ends": HELD}
RAIL = {
    "length": 100,
    "beam": {"EI": 6e6, "mass": 60, "foundation": 5e7},
    "ends": {"root": "free", "tip": "free"},
    "attachments": [{"x": 43, "mass": 900}],
    "modes": 1,
}
SEABED = {"x": [0, 180, 180, 210, 210, 400], "value": [2e7, 2e7, 0, 0, 2e7, 2e7]}
PIPE = {"length": 400, "beam": {"EI": 1e8, "mass": 300, "foundation": SEABED}, "ends": HELD}
#: A thousandth of its mode's energy is within 1e-8 of the tip.
NEEDLE = {"length": 1, "beam": {"EI": "(1-x)^3.9", "mass": 1}, "modes": 1}
STEEP = NEEDLE | {"beam": {"EI": "(1-x)^4.8", "mass": "1-x"}}


@pytest.mark.parametrize(
    ("case", "most"),
    [
        (WIRE, 40),
        (WIRE | {"attachments": [{"x": 70, "mass": 90}]}, 40),
        (RAIL, 40),
        (PIPE, 60),
        ({"length": 1, "beam": {"EI": "(1-x)^3.5", "mass": 1}, "modes": 1}, 60),
        (NEEDLE, 90),
    ],
    ids=["wire", "weighted wire", "rail", "pipe", "pointed", "needle"],
)
def test_a_mode_with_thin_layers_has_a_short_proof_whose_shape_comes_back(load, case, most):
    result = solve(load(case), method="converged")
    for mode in result.modes:
        assert mode.worked_omega == approx(mode.omega, rel=2e-3)
        assert mode.shape_misfit <= 0.01
        assert len(proof(result, mode.number).columns[0].rows) <= most


@pytest.mark.parametrize("case", [WIRE, RAIL, PIPE], ids=["wire", "rail", "pipe"])
def test_no_trimming_of_the_moment_hides_a_wrong_shape(monkeypatch, load, case):
    true = Diagrams.displacements

    def rippled(diagrams, s):
        return true(diagrams, s) * (1 + np.sin(150 * s) / 5)

    monkeypatch.setattr(Diagrams, "displacements", rippled)
    monkeypatch.setattr(search, "DEMANDS", search.DEMANDS[1:2])
    assert solve(load(case)).modes[0].shape_misfit > 0.05


@pytest.mark.parametrize(
    ("phase", "least"),
    [(lambda s: 9 * s, search.GOOD), (lambda s: np.log(1 + 1e-13 - s), search.POOR_MISFIT)],
    ids=["along the span", "toward the point"],
)
def test_a_wrong_shape_shows_though_a_pointed_tip_moves_far_more(monkeypatch, load, phase, least):
    true = Diagrams.displacements
    monkeypatch.setattr(
        Diagrams, "displacements", lambda self, s: true(self, s) * (1 + np.sin(phase(s)) / 5)
    )
    monkeypatch.setattr(search, "DEMANDS", search.DEMANDS[1:2])
    assert solve(load(STEEP)).modes[0].shape_misfit > least


def test_no_proof_is_made_until_it_is_asked_for(monkeypatch, run):
    monkeypatch.setattr(converged_modes._Working, "proof", None)
    assert solve(uniform(), method="converged").modes[0].deflection[-1] == approx(1)
    run("solve", "tower", "--summary")


def test_a_wrong_solution_does_not_pass(monkeypatch, run, write):
    from beamtab.methods.converged import planar

    # The solver now leaves the weight out, which the table does not.
    monkeypatch.setattr(planar, "axial_acceleration", lambda case, x: 0 * x)
    monkeypatch.setattr(search, "DEMANDS", search.DEMANDS[:2])
    warned = run("solve", write(with_feature("weight"))).stderr
    assert "the proof table of mode 1 does not come within 0.2 %" in warned


def test_a_shape_that_does_not_come_back_warns_and_has_no_worked_frequency(monkeypatch, run, write):
    # One pass of a high mode has the frequency, but magnifies its errors in the shape.
    monkeypatch.setattr(search, "DEMANDS", (search.Demand(search.Pass, np.inf, 1000),))
    done = run("solve", write(PLAIN | {"modes": 9}))
    assert "does not bring its shape back within 5 %" in " ".join(done.stderr.split())
    assert "8, 9. See the warnings." in done.stdout


def test_a_proof_that_fails_at_a_point_says_so(monkeypatch, run, write):
    monkeypatch.setattr(search, "DEMANDS", search.DEMANDS[:1])
    done = run("solve", write(STEEP))
    assert "cannot follow the mode into the pointed end" in " ".join(done.stderr.split())


@pytest.mark.parametrize("most", [120, 20])
def test_a_workbook_of_proofs_is_live_or_says_why_not(monkeypatch, run, write, most):
    monkeypatch.setattr("beamtab.reports.content.solution.MOST_LIVE", most)
    run("solve", write(PIPE | {"modes": 1}), "--output", "book.xlsx")
    book = openpyxl.load_workbook("book.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    excused = any("has more than 20 intervals" in str(cell.value) for cell in cells)
    assert any(cell.data_type == "f" for cell in cells) == (most == 120) != excused


@pytest.mark.usefixtures("either_pass")
@pytest.mark.parametrize("ends", [{}, {"root": "pinned", "tip": "pinned"}])
def test_the_workbook_fails_with_a_wrong_stiffness_or_shape(run, run_json, write, ends):
    case = write(PLAIN | {"modes": 1, "ends": ends})
    mode = run_json("solve", case)["modes"][0]
    run("solve", case, "--output", "book.xlsx")
    book, recalculated = openpyxl.load_workbook("book.xlsx"), Recalculated("book.xlsx")
    omega, _, misfit, *_ = [c for row in book["Summary"] for c in row if c.data_type == "f"]
    (stiffness,) = [row[1] for sheet in book for row in sheet if row[0].value == "EI"]
    (sheet,) = [sheet for sheet in book if "proof" in sheet.title]
    ordinate = [cell for cell in sheet["D"] if cell.data_type == "n" and cell.value][1]

    as_written = recalculated.values([omega, misfit])
    (stiffened,) = recalculated.values([omega], {stiffness: 1.1 * stiffness.value})
    (distorted,) = recalculated.values([misfit], {ordinate: 1.2 * ordinate.value})
    assert as_written == approx([mode["worked_omega"], mode["shape_misfit"]])
    assert stiffened == approx(mode["worked_omega"] * np.sqrt(1.1), rel=1e-9)
    assert distorted > 0.05 > 0.01 > mode["shape_misfit"]


@pytest.mark.parametrize(
    ("case", "name"), [(WIRE, "axial_force"), (RAIL, "foundation"), (RAIL, "EI"), (PIPE, "mass")]
)
def test_a_balanced_proof_follows_a_change_in_the_beam_to_first_order(load, case, name):
    case = case | {"modes": 1}
    if name in case:
        changed = case | {name: 1.01 * case[name]}
    else:
        changed = case | {"beam": case["beam"] | {name: 1.01 * case["beam"][name]}}
    result = solve(load(case))
    columns = {column.key: column for column in columns_of(result.tables)}
    given, worked = columns[f"beam.{name}"], columns["1.proof.worked_omega"]
    reworked = rework(proof(result, 1), {given: 1.01 * given.values})(worked)[0]
    true_gain = solve(load(changed)).modes[0].omega / result.modes[0].omega - 1
    assert reworked / worked.value - 1 == approx(true_gain, rel=0.03)


def test_explain_and_check_work_on_a_proof(run, run_json, write):
    case = write({"length": 1, "beam": {"EI": 1, "mass": 1}, "method": "converged"})
    assert run_json("explain", case, "worked_omega")["value"] == approx(CANTILEVER[0], rel=2e-3)
    assert run_json("explain", case, "2.proof.S", 0.5)["rule"] == "S[1.5] + P_eq[1]"
    moment = run_json("explain", case, "M", 0)["value"]
    assert moment == approx(CANTILEVER[0], rel=0.01)
    run("check", case, write(f"station,M\n0,{moment:.4f}\n", "sheet.csv"))
    run("check", case, write(f"station,M\n0,{1.02 * moment:.4f}\n", "sheet.csv"), status=1)
    run("solve", case, "--blank-sheet", "blank.csv")
