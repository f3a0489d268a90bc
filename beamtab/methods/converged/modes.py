"""The `converged` method and its tables."""

from functools import partial

import numpy as np

from beamtab.methods.converged.eigen import TOLERANCE, converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.shapes import Shapes
from beamtab.methods.result import Result
from beamtab.model.bays import with_listed_stations
from beamtab.model.case import Case
from beamtab.model.features import rigid_motions
from beamtab.model.mode import Mode
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table

#: The columns of a mode's table: its attribute, and the heading.
COLUMNS = {
    "deflection": "y",
    "slope": "Slope",
    "moment": "M",
    "shear": "S",
    "twist": "φ",
    "torque": "T",
    "stress": "Stress",
}


def converged(case: Case, count: int) -> Result:
    roots = converged_roots(Mesh(with_listed_stations(case)), count)
    shapes = Shapes(roots)
    modes = [
        Mode(number=i + 1, omega=omega2**0.5, error_estimate=error, _field=partial(shapes.field, i))
        for i, (omega2, error) in enumerate(
            zip(roots.omega2.tolist(), roots.errors.tolist(), strict=True)
        )
    ]
    worst = float(roots.errors.max(initial=0))
    shortfall = (
        f"the converged answer did not reach its tolerance of {TOLERANCE:g}: "
        f"it may be off by {worst:.1g} of its value."
    )
    return Result(
        case=case,
        method="converged",
        modes=modes,
        rigid_body_modes=len(rigid_motions(case)),
        converged=worst <= TOLERANCE,
        warnings=[shortfall] if worst > TOLERANCE else [],
        _tables=lambda: _tables(modes),
    )


def _tables(modes: list[Mode]) -> list[Table]:
    tables = []
    for mode in modes:
        table = Table(str(mode.number), f"Mode {mode.number}")
        stations = Rows.at(np.arange(len(mode.x)))
        table.given("x", "x", mode.x, stations)
        for name, label in COLUMNS.items():
            if (values := getattr(mode, name)) is not None:
                table.given(name, label, values, stations)
        if mode.sprung is not None:
            names = [str(count + 1) for count in range(len(mode.sprung))]
            table.given("sprung", "Mounted mass", mode.sprung, Rows.named("Item", names))
        if mode.nodes is not None and len(mode.nodes):
            table.remarks.append("Nodes at x = " + ", ".join(f"{x:.6g}" for x in mode.nodes))
        tables.append(table)
    return tables
