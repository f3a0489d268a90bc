import csv
import io

import numpy as np
import pytest
from pytest import approx

import beamtab

# With ω of 3.516 in flap, 7.032 in edge, 15.71 in torsion, 18.85 along x and 22.03 in flap.
BEAM = {"EI": 1, "EI_edge": 4, "mass": 1, "GJ": 2, "polar_inertia": 0.02, "EA": 144}
STRAIGHT = {"units": "si", "motion": "spatial", "length": 1, "beam": BEAM, "modes": 5}
ROD = {"units": "si", "motion": "axial", "length": 1, "beam": {"EA": 1, "mass": 1}}
BENT = {"motion": "spatial", "axis": {"points": [[0, 0, 0], [1, 0, 0], [1, 1, 1]]}, "beam": BEAM}
PORTAL = {
    "axis": {"points": [[0, 0], [0, 1], [1.3, 1], [1.3, 0]]},
    "beam": {"EI": 1, "mass": 1, "EA": 1e4},
    "ends": {"root": "clamped", "tip": "clamped"},
}


def grid(text, title):
    lines = text.split(f"\n{title}\n")[1].split("\n\n")[0]
    return list(csv.DictReader(io.StringIO(lines)))


def test_a_uniform_beams_modal_properties(run, write):
    text = run("solve", write(STRAIGHT), "--format", "csv").stdout
    modal, masses = grid(text, "Modal properties"), grid(text, "Effective mass")
    assert [row["Label"] for row in modal] == ["flap 1", "edge 1", "torsion 1", "axial 1", "flap 2"]
    assert [float(row["Gen. mass"]) for row in modal] == approx([0.25, 0.25, 0.01, 0.5, 0.25])
    assert [line.split(",")[4] for line in text.splitlines() if ",twist," in line] == ["kg·m²"]
    found = [
        [float(row[f"Along {way}, kg"]) for way in ("flap", "edge", "x")] for row in masses[:4]
    ]
    expected = [[0.6131, 0, 0], [0, 0.6131, 0], [0, 0, 0], [0, 0, 8 / np.pi**2]]
    assert np.array(found) == approx(np.array(expected), abs=1e-4)


def test_each_sparkline_is_of_the_modes_own_motion(run, write):
    text = run("solve", write(STRAIGHT)).stdout
    quarter_sine = "".join("▁▂▃▄▅▆▇█"[round(7 * np.sin(k * np.pi / 24))] for k in range(13))
    assert f"3:{quarter_sine}" in text
    assert f"4:{quarter_sine}" in text
    assert "2.50000 (torsion 1)" in text


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("suffix", ["md", "tex", "html", "xlsx"])
def test_documents_have_labels_shares_and_directions(suffix, tmp_path):
    path = tmp_path / f"report.{suffix}"
    beamtab.solve(STRAIGHT, modes=3).save(path)
    if suffix == "xlsx":
        import openpyxl

        text = str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
    else:
        text = path.read_text()
    for words in ("torsion 1", "Shares of the strain energy", "Along edge"):
        assert words in text


def test_a_plot_has_the_motions_that_matter():
    figure = beamtab.solve(STRAIGHT, modes=4).plot()
    drawn = [axes.get_legend_handles_labels()[1] for axes in figure.axes]
    assert drawn == [[name, "node"] for name in ("flap", "edge", "twist", "axial")]


def test_the_diagrams_have_a_stack_for_each_labelled_mode():
    result = beamtab.solve(STRAIGHT, modes=3)
    titles = [axes.get_title("right") for axes in result.plot("diagrams").axes[:3]]
    assert titles == ["Mode 1, flap 1", "Mode 2, edge 1", "Mode 3, torsion 1"]
    assert result.plot("beam").axes


def test_a_portal_is_drawn_with_its_corners():
    axes = beamtab.solve(PORTAL, modes=1).plot().axes[0]
    moved = axes.lines[1].get_xydata()
    # It sways: both corners go the same way, by the 5 % of its length that is drawn.
    corners = [moved[np.argmin(np.hypot(*(moved - [x, 1]).T))] for x in (-0.3, 1.6)]
    assert corners[1][0] - corners[0][0] == approx(1.3, abs=0.03)
    assert np.abs(moved[:, 0] - 0.65).max() == approx(0.65 + 0.05 * 3.3, abs=0.01)


@pytest.mark.parametrize(("case", "plots"), [(ROD, 3), (BENT, 3), (PORTAL, 2)])
def test_the_page_draws_rods_and_curved_beams(case, plots, tmp_path):
    beamtab.solve(case, modes=1).save(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text().count("<figure") == plots


def test_the_sketch_names_what_it_cannot_draw():
    items = [
        {"x": 0.5, "spring_edge": 3, "axial_spring": 2, "mass_matrix": [1, 1, 1, 0.1, 0.1, 0.1]},
        {"x": 1, "mass": 2, "offset": [0.5, 0.25, 0.1]},
    ]
    case = STRAIGHT | {"attachments": items, "ends": {"tip": {"hold": ["twist"]}}}
    axes = beamtab.solve(case, modes=1).plot("beam").axes[0]
    words = {text.get_text() for text in axes.texts}
    assert {"edge", "6 × 6", "2 kg\nedge 0.25 m", "held in twist"} <= words
    assert axes.get_xlim()[1] > 1.5


def test_a_frame_in_space_has_three_displacements():
    result = beamtab.solve(BENT, modes=1)
    shapes = result.to_pandas("shapes")
    found = [shapes[f"displacement_{name}", 1] for name in ("x", "edge", "flap")]
    assert np.transpose(found) == approx(result.modes[0].displacement)


@pytest.mark.parametrize("case", [STRAIGHT, ROD, BENT, PORTAL])
def test_study_says_why_it_has_nothing_to_do(case, refusal):
    assert "solve" in refusal(case, command="study")
