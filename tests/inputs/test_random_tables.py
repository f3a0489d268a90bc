"""One table, written in random layouts, units and scales."""

import csv
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import beamtab

INCH, FOOT, POUND, POUND_FORCE = 0.0254, 0.3048, 0.45359237, 4.4482216152605
#: By independent finite elements.
STATION_HERTZ, SEGMENT_HERTZ = 2.257472, 2.574004
#: Each column's names, and the size of each of its units in SI.
PLACE = ["x", "Span", "r", "Distance"], {"m": 1, "mm": 1e-3, "ft": FOOT, "%": 0.1}
STIFFNESS = (
    ["EI", "EI_flap", "Bending stiffness"],
    {"N m2": 1, "kNm2": 1e3, "MN·m²": 1e6, "N*mm^2": 1e-6, "lbf-in2": POUND_FORCE * INCH**2},
)
MASS = ["mass", "m", "Mass/Length"], {"kg/m": 1, "t/m": 1e3, "kg/mm": 1e3, "lbm/ft": POUND / FOOT}
IN_HEADING = ["{} [{}]", "{} ({})", "{} {}", "{} / {}", "{}_{}", "{} in {}"]
SCALES = {"": 1, "10^3": 1e3, "x10^6": 1e6, "×10⁻³": 1e-3, "1e3": 1e3}


def columns(pick, names, units, values, where):
    """The heading, the cells for a row of units and one of scales, a note, and the numbers."""
    name = pick(names)
    unit = pick([*units, ""])
    scale = pick(list(SCALES)) if unit not in ("", "%") else ""
    numbers = [value / units.get(unit, 1) / SCALES[scale] for value in values]
    measure = f"{scale} {unit}".strip()
    if not unit:
        return name, "", "", "", numbers
    if where == "heading":
        return pick(IN_HEADING).format(name, measure), "", "", "", numbers
    if where == "note":
        return name, "", "", f"{name} in {measure}", numbers
    if where == "two rows":
        return name, unit, scale, "", numbers
    return name, pick(["{}", "[{}]"]).format(measure), "", "", numbers


def table_by(random):
    """The rows, and the first frequency."""
    pick = random.choice
    where = pick(["heading", "below", "above", "two rows", "note"])
    kind = pick(["stations", "from and to", "lengths"])
    places = {
        "stations": [(PLACE[0], [0, 5, 10])],
        "from and to": [(["from"], [0, 4, 7]), (["to"], [4, 7, 10])],
        "lengths": [(["Length"], [4, 3, 3])],
    }[kind]
    found = [columns(pick, names, PLACE[1], values, where) for names, values in places]
    found.append(columns(pick, *STIFFNESS, [9e6, 4e6, 1e6], where))
    found.append(columns(pick, *MASS, [90, 60, 30], where))
    extras = [("i", [1, 2, 3]), ("ID", ["root", "#2", "tip"]), ("chord", [3.5, 2.5, 1.5])]
    found += [(name, "", "", "", cells) for name, cells in extras if pick([False, True])]
    header, units, scales, notes, numbers = zip(*random.sample(found, len(found)), strict=True)
    body = list(zip(*numbers, strict=True))
    if kind != "lengths" and pick([False, True]):
        body.reverse()
    head = [units, header] if where == "above" else [header, units, scales]
    rows = [row for row in head if any(row)] + body
    if where != "above" and pick([False, False, True]):
        rows = list(zip(*rows, strict=True))
    rows = [["Blade 7"]] * pick([0, 1]) + rows + [[note] for note in notes if note]
    return rows, STATION_HERTZ if kind == "stations" else SEGMENT_HERTZ


def saved(rows, form):
    if form == "xlsx":
        book, data = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in row])
        book.save(data)
        return data.getvalue()
    mark = "," if form == ";" else "."
    texts = [
        [cell if isinstance(cell, str) else f"{cell:.12g}".replace(".", mark) for cell in row]
        for row in rows
    ]
    if form == "aligned":
        return "\n".join("".join(cell.ljust(40) for cell in row) for row in texts)
    csv.writer(text := io.StringIO(), delimiter=form).writerows(texts)
    return text.getvalue()


@pytest.mark.parametrize("form", [",", ";", "\t", "aligned", "xlsx"])
def test_any_layout_gives_the_same_frequency_or_a_refusal(write, load, form):
    read = []

    @settings(max_examples=60)
    @given(st.randoms(use_true_random=True).map(table_by))
    def check(table):
        rows, hertz = table
        write(saved(rows, form), "table")
        try:
            case = load("units: si\nlength: 10\nbeam: {file: table}")
        except beamtab.InputError as error:
            assert "table" in str(error)
            read.append(False)
            return
        read.append(True)
        assert beamtab.solve(case, method="converged", modes=1).modes[0].hertz == approx(hertz)

    check()
    # A reader that refused everything would be safe, and of no use.
    assert sum(read) > 0.8 * len(read)
