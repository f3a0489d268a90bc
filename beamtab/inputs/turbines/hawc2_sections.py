"""HAWC2's st files: sets of sections, as 19 columns or as 30 with a full stiffness matrix (FPM).

x is towards the leading edge, y towards the suction side, and offsets are from the half chord.
Stiffness and the radii of gyration are about the elastic centre, in axes turned by `pitch`.
Each column is straight between rows; but for E, G, I, A and k, of which the products are.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from beamtab.inputs.turbines import matrix_beams as beams
from beamtab.inputs.turbines.between_rows import MOST_STATIONS, Stations, straight
from beamtab.inputs.turbines.imported import Imported, chosen_part
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model.arrays import Floats

#: x, edge and flap in the axes of a section: z, x and y.
FROM_HAWC2 = np.array([[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])
_PLAIN = [
    *("r", "m", "x_cg", "y_cg", "ri_x", "ri_y", "x_sh", "y_sh", "E", "G", "I_x", "I_y", "I_p"),
    *("k_x", "k_y", "A", "pitch", "x_e", "y_e"),
]
_FULL = [*_PLAIN[:6], *_PLAIN[-3:]]
_FULL_COLUMNS = len(_FULL) + 21
#: The columns that change places when the principal axes change names.
_PAIRS = {"ri_x": "ri_y", "EI_x": "EI_y", "kGA_x": "kGA_y"}
#: A section whose bending stiffnesses differ by less than this share has no axes to speak of.
_ROUND = 0.02
#: Over more than this share of the span, what a jump in `pitch` means can move a frequency.
_LONG_JUMP = 0.05
#: E × I may miss a straight line between two rows by this share, with no warning.
_SAG = 0.05
Columns = dict[str, Floats]


class Subset(NamedTuple):
    #: The `$` line, and the index of the line after its last.
    opening: Line
    end: int


def subsets(file: TextFile) -> dict[str, Subset]:
    """By `set.subset`."""
    marks = [(line, re.match(r"\s*([#$])\s*(\d{1,9})\b", line.text)) for line in file.lines]
    marked = [(line, mark[1], int(mark[2])) for line, mark in marks if mark]
    ends = [*(line.row - 1 for line, _, _ in marked[1:]), len(file.lines)]
    found: dict[str, Subset] = {}
    main = 1
    for (line, sign, number), end in zip(marked, ends, strict=False):
        if sign == "#":
            main = number
        else:
            found.setdefault(f"{main}.{number}", Subset(line, end))
    return found


def read(file: TextFile, part: str | None) -> Imported:
    """An st file alone is a straight beam, as long as its r."""
    found = subsets(file)
    # It holds one body, whatever that is called.
    named = None if part in (None, "blade", "tower") else re.sub(r"[\s,]+", ".", part or "")
    name = chosen_part(f"{named}.1" if named and named.isdecimal() else named, [*found], file.name)
    case = Imported(f"HAWC2 set {name}, from {file.path.name}", file.name)
    length = give_sections(case, found[name], None)
    case.give("length", length, found[name].opening.place, "From the first r to the last")
    case.lacks_hub(file.path.name, file.name, blade=part != "tower")
    case.warn(
        f"{file.path.name} has no twist, prebend or concentrated masses, so the beam is straight "
        "and untwisted. For those, open the htc file.",
        unless="beam.pretwist",
    )
    if named is None and len(found) > 1:
        case.warn(f"{file.path.name} has sets {', '.join(found)}. Pick any but {name} with --part.")
    return case


def give_sections(case: Imported, subset: Subset, full: bool | None) -> float:
    """Returns the span of r. With `full` None, the count of columns tells the layout."""
    rows, lines = _rows(subset, full)
    places, r = [line.place for line in lines], rows[:, 0]
    if r[-1] <= r[0]:
        raise lines[-1].refuse("r must rise from the first row to the last. Correct it.")
    if len(back := np.flatnonzero(np.diff(r) < 0)):
        raise lines[back[0] + 1].refuse("r goes back here. List the rows from root to tip.")
    if rows.shape[1] == _FULL_COLUMNS:
        columns = dict(zip(_FULL, rows.T, strict=False))
        columns["K"] = beams.from_triangles(rows[:, len(_FULL) :])
    else:
        columns = dict(zip(_PLAIN, rows.T, strict=True))
        _check_positive(columns, lines)
        _warn_of_products(case, columns, lines)
        columns |= _rigidities(columns)
    stations = Stations.of((r - r[0]) / (r[-1] - r[0]))
    quarters = _renamings(columns)
    _tell_of_jumps(case, quarters != 0, np.diff(stations.fractions), lines)
    ends = _renamed({name: values[1:] for name, values in columns.items()}, quarters)

    def curve(matrices: Callable[[Columns], Floats], at: Floats) -> Floats:
        between = {name: straight(values, at, ends[name]) for name, values in columns.items()}
        return beams.turned(matrices(between), FROM_HAWC2)

    how = "Moved to the half chord, and turned back through the structural pitch"
    beams.give_stiffness(case, stations, partial(curve, _stiffness), places, how)
    beams.give_mass(case, stations, partial(curve, _mass), places, how)
    return float(r[-1] - r[0])


def _renamings(columns: Columns) -> Floats:
    """The quarter turns in each change of `pitch` that only give the same axes other names.

    Half a turn always does. A quarter does if the stiffer axis changes its name with it, or if
    either section is round.
    """
    if "K" in columns:
        about_x, about_y = columns["K"][:, 3, 3], columns["K"][:, 4, 4]
    else:
        about_x, about_y = columns["EI_x"], columns["EI_y"]
    excess = about_x - about_y
    stiffer = np.sign(excess) * (np.abs(excess) > _ROUND * about_x)
    turns = np.diff(columns["pitch"])
    same = stiffer[:-1] * stiffer[1:] > 0
    return np.where(same, 2 * np.round(turns / 180), np.round(turns / 90))


def _renamed(columns: Columns, quarters: Floats) -> Columns:
    """The same sections, with so many quarter turns less of `pitch`."""
    renamed, odd = columns | {"pitch": columns["pitch"] - 90 * quarters}, quarters % 2 == 1
    for one, other in _PAIRS.items():
        if one in columns:
            renamed[one] = np.where(odd, columns[other], columns[one])
            renamed[other] = np.where(odd, columns[one], columns[other])
    if "K" in columns:
        renamed["K"] = beams.turned(columns["K"], _pitched({"pitch": 90 * quarters}).round())
    return renamed


def _tell_of_jumps(case: Imported, jumps: Floats, lengths: Floats, lines: list[Line]) -> None:
    taken = "was taken as other names for the principal axes, which turn the shorter way."
    if len(long := np.flatnonzero(jumps * lengths > _LONG_JUMP)):
        case.warn(
            f"{lines[long[0] + 1].place}: the jump in pitch from the row before {taken} If the "
            "section does turn so far, add rows less than 45° apart.",
            about=beams.STIFFNESS,
        )
    elif (jumps * lengths).any():
        case.note(f"Each jump in the structural pitch {taken}", about=beams.STIFFNESS)


def _rows(subset: Subset, full: bool | None) -> tuple[Floats, list[Line]]:
    opening, file = subset.opening, subset.opening.file
    numbers = opening._replace(text=re.sub("[$;]", " ", opening.text))
    count = numbers.whole("the count of rows", 2, MOST_STATIONS, index=1)
    block = file.lines[opening.row : subset.end]
    lines = [line._replace(text=line.text.partition(";")[0]) for line in block if line.numeric]
    if len(lines) < count and subset.end == len(file.lines):
        raise file.cut_off(f"row {len(lines) + 1} of the {count} that line {opening.row} announces")
    if len(lines) != count:
        raise opening.refuse(f"{count} rows are announced, but {len(lines)} follow. Correct that.")
    wide = len(lines[0].words) >= _FULL_COLUMNS and lines[0].numeric_at(_FULL_COLUMNS - 1)
    if full is not None and full != wide and len(lines[0].words) >= len(_PLAIN):
        raise lines[0].refuse(
            f"this row has {len(lines[0].words)} columns, but the htc file asks for "
            f"{_FULL_COLUMNS if full else len(_PLAIN)}. Write `FPM {int(wide)};` there."
        )
    if not wide and lines[0].numeric_at(len(_PLAIN)):
        raise lines[0].refuse(
            f"this row has {len(lines[0].words)} columns. Give {len(_PLAIN)}, or {_FULL_COLUMNS}."
        )
    width = _FULL_COLUMNS if wide else len(_PLAIN)
    return np.array([line.numbers(width, "a section") for line in lines]), lines


def _check_positive(columns: Columns, lines: list[Line]) -> None:
    for name in ("E", "G", "I_x", "I_y", "I_p", "k_x", "k_y", "A"):
        if len(bad := np.flatnonzero(columns[name] <= 0)):
            raise lines[bad[0]].refuse(f"{name} is {columns[name][bad[0]]:g}. It must be positive.")


def _rigidities(columns: Columns) -> Columns:
    """Files share these out between their factors anyhow: some have G = 1 and A = 1."""
    e, g, area = columns["E"], columns["G"], columns["A"]
    found = {"EA": e * area, "GJ": g * columns["I_p"]}
    for axis in "xy":
        found[f"EI_{axis}"] = e * columns[f"I_{axis}"]
        found[f"kGA_{axis}"] = columns[f"k_{axis}"] * g * area
    return found


def _warn_of_products(case: Imported, columns: Columns, lines: list[Line]) -> None:
    modulus, moment = columns["E"], np.minimum(columns["I_x"], columns["I_y"])
    chord = (modulus[:-1] * moment[:-1] + modulus[1:] * moment[1:]) / 2
    sags = np.abs(np.diff(modulus) * np.diff(moment)) / 4 / chord * (np.diff(columns["r"]) > 0)
    if sags.max() > _SAG:
        case.warn(
            f"{lines[sags.argmax() + 1].place}: E and I both change from the row before. Their "
            f"product was taken as straight; if each is, EI is {100 * sags.max():.0f} % different "
            "half-way. For that, add rows between.",
            about=beams.STIFFNESS,
        )


def _place(columns: Columns, centre: str) -> Floats:
    x, y = columns[f"x_{centre}"], columns[f"y_{centre}"]
    return np.column_stack([x, y, np.zeros(len(x))])


def _pitched(columns: Columns) -> Floats:
    """The principal axes, as columns."""
    angle = np.radians(columns["pitch"])
    axes = np.tile(np.eye(3), (len(angle), 1, 1))
    axes[:, 0, 0] = axes[:, 1, 1] = np.cos(angle)
    axes[:, 1, 0], axes[:, 0, 1] = np.sin(angle), -np.sin(angle)
    return axes


def _about(columns: Columns, centre: str, diagonal: dict[int, Floats]) -> Floats:
    """About the half chord, of a matrix that is diagonal in the principal axes at that centre."""
    matrices = np.zeros((len(columns["r"]), 6, 6))
    for index, values in diagonal.items():
        matrices[:, index, index] = values
    return beams.moved(beams.turned(matrices, _pitched(columns)), _place(columns, centre))


def _stiffness(columns: Columns) -> Floats:
    """Stretch and bending part at the elastic centre; shear and torsion at the shear centre."""
    if "K" in columns:
        return beams.moved(beams.turned(columns["K"], _pitched(columns)), _place(columns, "e"))
    bending = {2: columns["EA"], 3: columns["EI_x"], 4: columns["EI_y"]}
    shear = {0: columns["kGA_x"], 1: columns["kGA_y"], 5: columns["GJ"]}
    return _about(columns, "e", bending) + _about(columns, "sh", shear)


def _mass(columns: Columns) -> Floats:
    mass, elastic = columns["m"], _place(columns, "e")
    about_x, about_y = mass * columns["ri_x"] ** 2, mass * columns["ri_y"] ** 2
    inertias = _about(columns, "e", {3: about_x, 4: about_y, 5: about_x + about_y})[:, 3:, 3:]
    return beams.moved(
        beams.mass_matrices(mass, _place(columns, "cg") - elastic, inertias), elastic
    )
