"""The papers' printed tables, and proof that the comparison can fail."""

import random
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT

from beamtab.checking.audit import Verdict
from beamtab.checking.golden.compare import compare
from beamtab.checking.golden.printed import SOURCES, read_errata, read_index
from beamtab.checking.golden.worked_tables import WorkedTable
from beamtab.methods.tn1522 import quadrature

GOLDEN = ROOT / "golden_tables"


@pytest.fixture
def edit(tmp_path):
    """Changes a copy of the golden tables, and returns the copy."""
    copy = Path(shutil.copytree(GOLDEN, tmp_path / "golden"))

    def edit(name, old, new):
        text = (copy / name).read_text("utf-8")
        assert old in text
        (copy / name).write_text(text.replace(old, new, 1), "utf-8")
        return copy

    return edit


def failures(*arguments):
    return [
        cell for table in compare(*arguments) for cell in table.cells if cell.status == "failed"
    ]


@pytest.mark.parametrize("source", SOURCES)
def test_no_printed_cell_is_unexplained(source, run_json):
    tables = run_json("compare", source)["tables"]
    assert all(t["failed"] == 0 and t["cells"] == t["matched"] + t["errata"] > 0 for t in tables)
    if source == "tn1522":
        assert [table["table"] for table in tables] == [str(n) for n in range(1, 15)]
        assert sum(t["matched"] for t in tables) > 0.9 * sum(t["cells"] for t in tables) > 3000


def test_one_table_is_shown_side_by_side(run):
    assert ".0698 | 0.06387 *" in run("compare", 8).stdout
    assert "22.144 | 22.1761 *" in run("compare", "howe:XV").stdout
    assert "no golden table" in run("compare", 15, status=2).stderr


@pytest.mark.parametrize(
    ("table", "name", "old", "new"),
    [
        ("1", "tn1522/table-1b.csv", "25.30", "25.81"),
        ("10", "tn1522/footnotes.csv", "0.2343", "0.2390"),
        ("report1005:VIII", "report1005/table-VIII.csv", "1.312192", "1.312292"),
        ("howe:XIII", "howe/table-XIII.csv", "5140", "5141"),
        ("vatz", "vatz/table-fixed.csv", ".394", ".402"),
    ],
)
def test_a_changed_golden_number_fails(edit, run, table, name, old, new):
    run("compare", table, "--golden", edit(name, old, new), status=1)


def test_an_erratum_must_be_needed_and_right(edit):
    needless = "tn1522,2,5,8,130.3,130.4,misread,none\ntn1522,2,5,99,1,2,slip,none\ntn1522,3,"
    reasons = [cell.reason for cell in failures(edit("errata.csv", "tn1522,3,", needless), "2")]
    assert reasons == ["its erratum is not needed", "its erratum names no printed cell"]
    assert failures(edit("errata.csv", "58.87,56.87", "58.87,57.87"), "1")


def test_a_damaged_copy_is_refused(edit, run):
    copy = edit("tn1522/tables.yaml", "  case: example-2\n", "")
    assert "tables.yaml" in run("compare", 2, "--golden", copy, status=2).stderr


def test_a_changed_stencil_weight_fails(monkeypatch):
    monkeypatch.setitem(quadrature.EQUIVALENT, "break", (0, 3.5, 3, -0.4))
    assert failures(None, "1")


def test_a_changed_area_weight_fails(monkeypatch):
    weights = np.array([0.39, 1.49, 1, 1, 1.49, 0.39]) * 125 / 144
    monkeypatch.setitem(quadrature.AREA_RULES, 5, weights)
    assert failures(None, "3")


def test_two_percent_is_caught_in_nearly_every_three_figure_cell():
    folder, caught = GOLDEN / "tn1522", []
    for entry in read_index(folder):
        table = WorkedTable(folder, entry, read_errata(GOLDEN, "tn1522"))
        texts = table.printed | {place: erratum.meant for place, erratum in table.errata.items()}
        long = [
            p
            for p, t in texts.items()
            if "+" not in t and len(t.replace(".", "").lstrip("-0")) >= 3
        ]
        for place in random.Random(1).sample(long, 6):
            places = len(texts[place].partition(".")[2])
            changed = texts | {place: f"{1.02 * float(texts[place]):.{places}f}"}
            caught.append(table.audited(changed)[place].verdict is Verdict.SLIP)
    assert np.mean(caught) > 0.95
