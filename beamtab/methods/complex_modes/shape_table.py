"""A complex mode's shape, as a table."""

import numpy as np

from beamtab.methods.converged.modes import COLUMNS
from beamtab.model import units as u
from beamtab.model.mode import PHASES, Mode
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table


def shape_table(mode: Mode) -> Table:
    title = f"Mode {mode.number}" + (f", {mode.label}" if mode.label else "")
    table, stations = Table(str(mode.number), title), Rows.at(np.arange(len(mode.x)))
    table.given("x", "x", mode.x, stations, unit=u.LENGTH)
    for name, label in (COLUMNS | {"sprung": "Mounted mass"}).items():
        # A spatial mode has many fields, and often leaves half of them at rest.
        if (values := getattr(mode, name)) is None or (mode.label and not values.any()):
            continue
        rows = stations
        if name == "sprung":
            rows = Rows.named("Item", [str(count + 1) for count in range(len(values))])
        table.given(name, label, values, rows, unit=u.RESULT_UNITS.get(name, u.LENGTH))
        if name in PHASES and values.any():
            table.given(PHASES[name], f"∠{label}, °", getattr(mode, PHASES[name]), rows)
    table.remarks.append("Each goes as amplitude × exp(σt) cos(ωt + ∠).")
    for column in table.own:
        column.fixed = True
    return table
