"""The `converged` method for a plate."""

from functools import cached_property, partial
from typing import Any

import numpy as np

from beamtab.methods.links.plate_grids import deflection_tables, grid_lines
from beamtab.methods.plates.integrals import carried
from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.refinement import Solution, refined
from beamtab.methods.result import Result, shortfall
from beamtab.model import units as u
from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.mode import Mode, ModeShape, upright_sign
from beamtab.model.plate import Plate
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Detail, Table

#: Roots within this share of each other are one, repeated.
REPEATED = 1e-9


def converged_plate(case: Case, plate: Plate, count: int) -> Result:
    if plate.model == "crossed-beams":
        raise InputError(
            "crossed beams are a model of method lumped. Use that, or remove `model`.",
            "plate",
            "model",
        )
    layout = Layout(case, plate, count)
    solution = refined(layout, count, layout.tolerance)
    shapes, rigid = _Shapes(solution), solution.system.rigid
    omegas = np.sqrt(np.abs(solution.spectrum.omega2[rigid:]))
    modes = [
        Mode(number=i + 1, omega=omega, error_estimate=error, _field=partial(shapes.field, i))
        for i, (omega, error) in enumerate(
            zip(omegas.tolist(), solution.errors.tolist(), strict=False)
        )
    ]
    warnings = shortfall(solution.errors.max(), layout.tolerance)
    if not solution.complete:
        warnings.append("a count of the roots does not match these modes, so one may be missing.")
    return Result(
        case=case,
        method="converged",
        modes=modes,
        rigid_body_modes=rigid,
        converged=not warnings,
        warnings=warnings,
        _tables=lambda: [*_panel_tables(solution), *deflection_tables(modes)],
    )


class _Shapes:
    """On the grid that the lumped method would have."""

    def __init__(self, solution: Solution) -> None:
        self.system, self.spectrum = solution.system, solution.spectrum
        self.space, self.layout = self.system.space, self.system.layout
        self._mass = self.layout.case.total_mass
        self._found: dict[int, ModeShape] = {}

    def field(self, index: int, name: str) -> Any:
        if index not in self._found:
            self._found[index] = self._shape(self.system.rigid + index)
        return getattr(self._found[index], name)

    @cached_property
    def _grid(self) -> tuple[Floats, Floats, np.ndarray]:
        case, plate = self.layout.case, self.layout.plate
        x, y = (grid_lines(case, plate, axis) for axis in (0, 1))
        return x, y, plate.touched(x, y)

    @cached_property
    def _samples(self) -> tuple[Floats, Floats, np.ndarray]:
        """Places close enough together for every mode, and the area of plate that each has."""
        (x, dx), (y, dy) = (
            self.layout.quadrature(axis, max(degrees) + 1)
            for axis, degrees in enumerate(self.space.degrees)
        )
        return x, y, np.outer(dx, dy) * self.layout.plate.solid(x, y)

    @cached_property
    def _inertia(self) -> Floats:
        return carried(self.space)

    def _amounts(self, index: int) -> Floats:
        """Of repeated modes, the one that varies least along x comes first."""
        omega2 = self.spectrum.omega2
        same = np.flatnonzero(np.abs(omega2 - omega2[index]) <= REPEATED * abs(omega2[index]))
        amounts = (self.system.spread @ self.spectrum.shapes[same].T).T
        if len(same) == 1:
            return np.asarray(amounts[0])
        x, y, areas = self._samples
        slopes = (
            self.space.on_grid(amounts, x, y, (1, 0))[0][:, areas > 0] * areas[areas > 0] ** 0.5
        )
        return np.asarray(np.linalg.eigh(slopes @ slopes.T)[1][:, index - same[0]] @ amounts)

    def _shape(self, index: int) -> ModeShape:
        amounts, (x, y, present) = self._amounts(index), self._grid
        values = self.space.on_grid(amounts[None], x, y, (0, 0))[0, 0] * present
        scaling = values.ravel()
        if np.abs(values).max() ** 2 * self._mass < 1e-6:
            # A coarse grid may lie along its nodal lines.
            fine_x, fine_y, areas = self._samples
            scaling = self.space.on_grid(amounts[None], fine_x, fine_y, (0, 0))[0, 0][areas > 0]
        unit = float(scaling[np.argmax(upright_sign(scaling) * scaling)])
        share = float(self._inertia @ amounts)
        if share**2 < 1e-12 * self._mass:
            share = 0.0
        return ModeShape(
            x=x,
            y=y,
            deflection=np.where(present, without_round_off(values / unit), np.nan),
            generalised_mass=unit**-2,
            generalised_stiffness=float(self.spectrum.omega2[index]) / unit**2,
            participation_factor=share * unit + 0.0,
            effective_mass=share**2,
        )


def _panel_tables(solution: Solution) -> list[Table]:
    space, layout, tables = solution.system.space, solution.system.layout, []
    for name, lines, degrees in zip("xy", layout.lines, space.degrees, strict=True):
        table = Table(f"panels_{name}", f"Panels along {name}", Detail.ALL)
        rows = Rows.named("Panel", [str(number) for number in range(1, len(lines))])
        table.given("from", "From", np.array(lines[:-1]), rows, unit=u.LENGTH)
        table.given("to", "To", np.array(lines[1:]), rows, unit=u.LENGTH)
        table.given("degree", "Degree", np.array(degrees, float), rows, unit=u.NUMBER)
        tables.append(table)
    tables[-1].remarks.append(
        f"With smaller panels nested at {len(layout.corners)} points, there are "
        f"{solution.system.size:,} unknowns."
    )
    return tables
