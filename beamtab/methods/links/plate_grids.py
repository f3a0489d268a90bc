"""The grid of a plate's cells, on which every method gives its results."""

from itertools import pairwise

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.model.plate import Plate
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Detail, Table

#: Grids up to this many cells a side are printed unasked, and up to the second on request.
PRINTED, PRINTABLE = 12, 100


def grid_lines(case: Case, plate: Plate, axis: int, fineness: float = 1.0) -> Floats:
    """Evenly spaced, but for a line at each stiffener, side of a cut-out, and attachment."""
    side, cells = plate.size[axis], case.plate_cells[axis]
    marks = [0.0, side, *(end for ranges in plate.cutouts for end in ranges[axis])]
    marks += [stiffener.line[1] for stiffener in plate.stiffeners if stiffener.line[0] == axis]
    for place in sorted((item.x, item.y or 0.0)[axis] for item in case.attachments):
        # An attachment may lie between lines, which is better than a sliver of a cell.
        if min(abs(place - mark) for mark in marks) > side / cells / 2:
            marks.append(place)
    fixed = distinct(np.array(marks), 1e-7 * side)
    counts = np.maximum(np.diff(np.rint(fixed / side * cells)), 1)
    parts = zip(pairwise(fixed), np.ceil(counts * fineness).astype(int), strict=True)
    return np.concatenate([*(np.linspace(a, b, n + 1)[:-1] for (a, b), n in parts), [side]])


def grid_table(key: str, title: str, x: Floats, y: Floats, values: Floats, unit: u.Unit) -> Table:
    """As seen from above, with x across and y up."""
    table = Table(key, title, Detail.BRIEF if max(len(x), len(y)) <= PRINTED + 1 else Detail.ALL)
    rows = Rows.named("y \\ x", [f"{place:.6g}" for place in y[::-1]])
    for index, place in enumerate(x):
        table.given(
            f"x{index}", f"{place:.6g}", np.nan_to_num(values[index, ::-1]), rows, unit=unit
        )
    return table


def deflection_tables(modes: list[Mode]) -> list[Table]:
    return [
        grid_table(str(m.number), f"Mode {m.number}: deflections", m.x, m.y, m.deflection, u.LENGTH)
        for m in modes
        if max(m.deflection.shape) <= PRINTABLE + 1
    ]
