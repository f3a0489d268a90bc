"""The papers' printed tables, and proof that the comparison can fail."""

import random
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT
from references.station_numbers import station_number

from beamtab.checking.audit import Verdict
from beamtab.checking.golden.compare import compare
from beamtab.checking.golden.printed import SOURCES, read_errata, read_index
from beamtab.checking.golden.worked_tables import WorkedTable
from beamtab.methods.station_functions.numbers import station_numbers
from beamtab.methods.tn1522 import quadrature

GOLDEN = ROOT / "golden_tables"
VALIDATION = (ROOT / "docs/validation.md").read_text("utf-8")
COUNTS = ("cells", "matched", "misread", "slips", "unused", "unchecked")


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
    counts = " | ".join(f"{sum(t[key] for t in tables):,}" for key in COUNTS)
    assert f"| {counts} |" in VALIDATION
    assert all(t["errata"] == sum(t[key] for key in COUNTS[2:]) for t in tables)
    if source == "tn1522":
        assert f"The other {sum(t['exempt'] for t in tables)}, " in VALIDATION
        assert all(t["why_exempt"] for t in tables if t["exempt"])
        assert [table["table"] for table in tables] == [str(n) for n in range(1, 15)]
        assert sum(t["matched"] for t in tables) > 0.9 * sum(t["cells"] for t in tables) > 3000


def test_one_table_is_shown_side_by_side(run):
    assert ".0698 | 0.06387 *" in run("compare", 8).stdout
    assert "22.144 | 22.1761 *" in run("compare", "howe:XV").stdout
    assert "no golden table" in run("compare", 15, status=2).stderr


def test_the_readme_has_the_totals_of_the_validation_page():
    rows = re.findall(r"\|" + r" ([\d,]+) \|" * len(COUNTS), VALIDATION)
    cells, *counts = np.array([[int(n.replace(",", "")) for n in row] for row in rows]).sum(axis=0)
    line = re.search(r"`beamtab compare` checks.*", (ROOT / "README.md").read_text("utf-8"))[0]
    assert re.findall(r"\d(?:[\d,]*\d)?", line) == [f"{n:,}" for n in (cells - counts[-1], *counts)]


def words(run, *arguments):
    return " ".join(run(*arguments).stdout.split())


def test_printed_redone_and_from_the_inputs_are_told_apart(run, run_json):
    shown = words(run, "compare", 9)
    assert "1388.1 | 1388.1 | -162.038 ~" in shown
    assert "printed | redone | from the inputs" in shown
    assert all(heading in shown for heading in ("Y₃⁽²⁾", "125m²λ⁵/144²EI"))
    assert "column 3 at 8: -.3440 for -.3340 (slip). Evidence: .726 × -.46" in shown
    (table,) = run_json("compare", 9)["tables"]
    (cell,) = [c for c in table["details"] if (c["column"], c["row"]) == ("34", "10")]
    assert (cell["computed"], cell["from_inputs"]) == pytest.approx((1388.1, -162.0), abs=0.05)
    assert cell["exempt"]
    assert table["exempt"] == 385


def test_compare_says_what_it_assumes_and_what_checks_nothing(run):
    tapered = words(run, "compare", "howe:V")
    assert "taken as 4/3" in tapered
    assert "4 for 5 (slip)" in tapered
    assert "1.414 | 1.4142 " in words(run, "compare", "howe:IX")
    numbers = words(run, "compare", "report1005:II")
    assert all(t in numbers for t in ("check nothing", "moved point", "independent derivation"))


def test_no_column_is_exempt_without_need():
    for entry in (e for e in read_index(GOLDEN / "tn1522") if "step_by_step_only" in e):
        cells = WorkedTable(GOLDEN / "tn1522", entry, read_errata(GOLDEN, "tn1522")).compare()
        far = {cell.place.column for cell in cells if cell.drift > 0.01}
        assert far == set(entry["step_by_step_only"]), entry["table"]


@pytest.mark.parametrize("n", range(1, 9))
def test_every_printed_station_number_has_an_independent_derivation(n):
    for name, numbers in station_numbers(n).items():
        derived = [station_number(n, name, j + 1, k + 1) for j, k in np.ndindex(n, n)]
        # Half of the last printed place. The derivation loses 1e-7 to round-off at eight stations.
        assert numbers.astype(float).ravel() == pytest.approx(derived, abs=5e-7)


@pytest.mark.parametrize(
    ("table", "name", "old", "new"),
    [
        ("1", "tn1522/table-1b.csv", "25.30", "25.81"),
        ("10", "tn1522/footnotes.csv", "0.2343", "0.2390"),
        ("report1005:VIII", "report1005/table-VIII.csv", "1.312192", "1.312292"),
        ("howe:XIII", "howe/table-XIII.csv", "5140", "5141"),
        ("vatz:fixed", "vatz/table-fixed.csv", ".394", ".402"),
        ("vatz:II", "vatz/table-II.csv", "21.0", "21.1"),
        ("vatz:eq26", "vatz/table-eq26.csv", "3.5", "3.6"),
        ("report1005:X", "report1005/table-X.csv", "3,4", "3,5"),
        ("report1005:IX", "report1005/table-IX-weighted.csv", "5.39", "5.41"),
        ("howe:V", "errata.csv", "4 tank 0,4,5", "4 tank 0,4,3"),
        ("5", "tn1522/table-5.yaml", ".409", ".429"),
    ],
)
def test_a_changed_golden_number_fails(edit, run, table, name, old, new):
    run("compare", table, "--golden", edit(name, old, new), status=1)


def test_an_erratum_must_be_needed_and_right(edit):
    needless = "tn1522,2,5,8,130.3,130.4,misread,none\ntn1522,2,5,99,1,2,slip,none\ntn1522,3,"
    reasons = [cell.reason for cell in failures(edit("errata.csv", "tn1522,3,", needless), "2")]
    assert reasons == ["its erratum is not needed", "its erratum names no printed cell"]
    assert failures(edit("errata.csv", "58.87,56.87", "58.87,57.87"), "1")
    renumbered = edit("errata.csv", "howe,VI,", "howe,V,mode,2 tank 0,2,2,slip,none\nhowe,VI,")
    assert [cell.reason for cell in failures(renumbered, "howe:V")] == [reasons[0]]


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
            # A cell's verdict rests on no later column.
            order = table.cells[place].column.order
            headings = {p.column for p in texts if table.cells[p].column.order <= order}
            changed = {p: text for p, text in texts.items() if p.column in headings}
            changed |= {place: f"{1.02 * float(texts[place]):.{places}f}"}
            caught.append(table.audited(changed)[place].verdict is Verdict.SLIP)
    assert np.mean(caught) > 0.95
