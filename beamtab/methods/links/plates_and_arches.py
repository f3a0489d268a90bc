"""The `lumped` method for plates and curved beams."""

from dataclasses import replace

import numpy as np

from beamtab.methods.links.arch import Arch
from beamtab.methods.links.network import NetworkModes, round_off_warnings
from beamtab.methods.links.plate import PlateModel
from beamtab.methods.links.plate_grids import PRINTABLE, deflection_tables, grid_table
from beamtab.methods.result import Result
from beamtab.model import units as u
from beamtab.model.arrays import Floats, middles, without_round_off
from beamtab.model.axis import Axis
from beamtab.model.case import Case
from beamtab.model.mode import AT_REST, Mode, ModeShape, upright_sign
from beamtab.model.plate import Plate
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table

#: Up to this many cells, the second grid is twice as fine; past it, half.
SMALL_GRID = 1600


def _result(
    case: Case,
    found: NetworkModes,
    shapes: list[ModeShape],
    other: Floats,
    ratio: float,
    rigid: int,
) -> Result:
    """`other` is ω² on the second grid, whose error is `ratio` times this one's."""
    omegas = np.sqrt(found.omega2)
    modes = [
        Mode.of(n, float(omega), shape)
        for n, (omega, shape) in enumerate(zip(omegas, shapes, strict=True), 1)
    ]
    for index, second in enumerate(np.sqrt(other)[: len(modes)]):
        error = abs((second / omegas[index] - 1) / (ratio - 1))
        modes[index] = replace(modes[index], error_estimate=float(error))
    warnings = round_off_warnings(found.round_off, 1e-3)
    return Result(
        case=case,
        method="lumped",
        modes=modes,
        rigid_body_modes=rigid,
        converged=not warnings,
        warnings=warnings,
    )


def plate_modes(case: Case, plate: Plate, count: int, second_grid: bool = True) -> Result:
    model = PlateModel(case, plate)
    found = model.network.modes(count, tolerance=1e-7)
    shapes = []
    for shape in found.shapes:
        nodal = shape[: len(model.moving)]
        unit = nodal[np.argmax(upright_sign(nodal) * nodal)]
        deflection = model.on_grid(without_round_off(nodal / unit))
        shapes.append(ModeShape(x=model.x.lines, y=model.y.lines, deflection=deflection))
    other, ratio = _second_grid(model, count) if second_grid else (np.empty(0), 0.0)
    result = _result(case, found, shapes, other, ratio, model.network.rigid)
    if plate.model == "crossed-beams":
        result.warnings.append(
            "crossed beams alone have no twisting stiffness and no Poisson coupling, which puts a "
            "pinned square plate's first frequency 29 % low. "
            + ("The errors shown do not include this." if second_grid else "Remove `model`.")
        )
    return replace(result, _tables=lambda: _plate_tables(model, result.modes))


def _second_grid(model: PlateModel, count: int) -> tuple[Floats, float]:
    """Its ω², and how many times the first grid's error it has."""
    case, plate, cells = model.case, model.plate, model.solid
    second = PlateModel(
        case, plate, 2 if cells.size <= SMALL_GRID and min(cells.shape) < 40 else 0.5
    )
    # The corners of a cut-out slow the convergence, and so does a force at a point.
    order = 1 if plate.cutouts else 1.5 if case.attachments else 2
    ratio = (cells.size / second.solid.size) ** (order / 2)
    return second.network.modes(count, tolerance=1e-7).omega2 if ratio != 1 else np.empty(0), ratio


def _plate_tables(model: PlateModel, modes: list[Mode]) -> list[Table]:
    x, y = model.x.lines, model.y.lines
    if max(len(x), len(y)) > PRINTABLE + 1:
        return []
    tables = [grid_table("masses", "The plate's own masses M", x, y, model.node_mass, unit=u.MASS)]
    for name, lengths, hinged in zip(
        "xy", (model.x.lengths[:, None], model.y.lengths), model.hinged, strict=True
    ):
        springs = model.node_rigidity / lengths**4 * hinged
        tables.append(
            grid_table(
                f"springs_{name}",
                f"Hinge springs along {name}: K = EI/(l³(1 − ν²))",
                x,
                y,
                springs,
                unit=u.SPRING,
            )
        )
    if model.plate.model != "crossed-beams":
        twist = (
            2
            * (1 - model.plate.poisson)
            * model.cell_rigidity
            / np.outer(model.x.widths, model.y.widths) ** 2
        )
        tables.append(
            grid_table(
                "twist",
                "Twist springs 2(1 − ν)D/area, on each cell's warp",
                middles(x),
                middles(y),
                twist,
                unit=u.SPRING,
            )
        )
    return tables + deflection_tables(modes)


def arch_modes(case: Case, axis: Axis, count: int) -> Result:
    arch = Arch(case, axis)
    found, normals = arch.modes(count), axis.tangents(arch.s)[:, ::-1] * [-1, 1]
    shapes = []
    for shape in found.shapes:
        moved = shape.reshape(2, -1).T
        normal = (moved * normals).sum(axis=1)
        leading = normal if np.abs(normal).max() > AT_REST * np.abs(shape).max() else shape
        unit = leading[-1]
        if abs(unit) <= AT_REST * np.abs(leading).max():
            unit = leading[np.argmax(upright_sign(leading) * leading)]
        shapes.append(
            ModeShape(
                x=arch.s * case.length,
                deflection=without_round_off(normal / unit),
                position=arch.points,
                displacement=without_round_off(moved / unit),
            )
        )
    result = _result(
        case, found, shapes, Arch(case, axis, 2).modes(count).omega2, 0.25, arch.network.rigid
    )
    return replace(result, _tables=lambda: _arch_tables(arch, result.modes))


def _arch_tables(arch: Arch, modes: list[Mode]) -> list[Table]:
    numbers = np.arange(len(arch.s))
    nodes, hinges = Rows.at(numbers), Rows.at(numbers[1:-1])
    tables = [Table("beam", "Masses and hinge springs")]
    tables[0].given("s", "Along the axis", arch.s * arch.case.length, nodes, unit=u.LENGTH)
    for name, values in zip("xy", arch.points.T, strict=True):
        tables[0].given(name, name, without_round_off(values), nodes, unit=u.LENGTH)
    tables[0].given("mass", "M_n", arch.masses, hinges, unit=u.MASS)
    tables[0].given("spring", "EI/l", arch.hinge_springs, hinges, unit=u.ROTATIONAL_SPRING)
    for mode in modes:
        tables.append(Table(str(mode.number), f"Mode {mode.number}"))
        tables[-1].given("deflection", "Normal", mode.deflection, nodes, unit=u.LENGTH)
        for name, values in zip("xy", mode.displacement.T, strict=True):
            tables[-1].given(f"along_{name}", f"Along {name}", values, nodes, unit=u.LENGTH)
    return tables
