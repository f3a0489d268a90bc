"""The proof table of a spatial mode, and that it can fail."""

import math

import numpy as np
import openpyxl
import pytest
from pytest import approx
from references.workbooks import Recalculated

from beamtab import solve
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.proof import search

BEAM = {"EI": 1, "EI_edge": 4, "mass": 1}
TWISTED = {"motion": "spatial", "length": 1, "beam": BEAM | {"pretwist": 0.5}, "modes": 1}


@pytest.fixture(params=[0, 1], ids=["whole", "halved"])
def either_pass(request, monkeypatch):
    monkeypatch.setattr(search, "SPATIAL_DEMANDS", [search.SPATIAL_DEMANDS[request.param]])


def proof_of(result, number):
    return next(table for table in result.tables if table.key == f"{number}.proof")


def test_a_rod_has_a_proof():
    mode = solve({"motion": "axial", "length": 1, "beam": {"EA": 1, "mass": 1}}).modes[1]
    assert mode.worked_omega == approx(1.5 * math.pi, rel=2e-3)


def test_each_motion_that_moves_has_a_block_of_its_own():
    labels = [column.label for column in proof_of(solve(TWISTED), 1).columns]
    assert labels.index("M") < labels.index("Y") < labels.index("v") < labels.index("M_edge")
    assert "v" not in [c.label for c in proof_of(solve(TWISTED | {"beam": BEAM}), 1).columns]


@pytest.mark.usefixtures("either_pass")
def test_a_wrong_shape_shows(monkeypatch):
    true = Diagrams.displacements
    monkeypatch.setattr(
        Diagrams, "displacements", lambda self, s: true(self, s) * (1 + np.cos(9 * s) / 3)
    )
    assert solve(TWISTED).modes[0].shape_misfit > 0.05


@pytest.mark.usefixtures("either_pass")
def test_a_stiffer_beam_in_the_workbook_has_a_higher_worked_omega(run, write):
    run("solve", write(TWISTED), "--output", "book.xlsx")
    book = openpyxl.load_workbook("book.xlsx")
    compliances = [row[1] for sheet in book for row in sheet if str(row[0].value).startswith("c(")]
    omega = next(cell for row in book["Summary"] for cell in row if cell.data_type == "f")
    (worked,) = Recalculated("book.xlsx").values([omega], {c: c.value / 1.1 for c in compliances})
    assert worked == approx(solve(TWISTED).modes[0].omega * math.sqrt(1.1), rel=2e-3)
