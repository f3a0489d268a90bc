"""The `differences` and `lumped` methods: one chain, and each paper's own tables."""

import numpy as np

from beamtab.methods.links.chain import Chain
from beamtab.methods.links.equations import Equations, is_small
from beamtab.methods.links.network import Deflected, round_off_warnings
from beamtab.methods.result import Result
from beamtab.model import units as u
from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.case import Case
from beamtab.model.mode import AT_REST, Mode, ModeShape, unit_point
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table


def differences(case: Case, count: int) -> Result:
    return chain_modes(case, count, "differences")


def chain_modes(case: Case, count: int, method: str) -> Result:
    chain = Chain(case, method)
    network = chain.network
    found = network.modes(count)
    shapes = np.array([shape / _unit(chain, shape) for shape in found.shapes]).reshape(
        found.shapes.shape
    )
    state = network.inertia_response(found.omega2, shapes)
    modes = [
        Mode.of(
            index + 1,
            float(np.sqrt(omega2 * chain.omega2_unit)),
            ModeShape(
                x=chain.x,
                deflection=without_round_off(chain.deflection @ shapes[index]),
                moment=without_round_off(moment),
                stress=case.beam.stress(chain.x / case.length, without_round_off(moment)),
                sprung=chain.sprung @ shapes[index] if chain.mounted else None,
            ),
        )
        for index, (omega2, moment) in enumerate(
            zip(found.omega2, chain.moments(state), strict=True)
        )
    ]
    warnings = round_off_warnings(found.round_off)
    tables = _lumped_tables if chain.lumped else _difference_tables
    return Result(
        case=case,
        method=method,
        modes=modes,
        rigid_body_modes=network.rigid,
        converged=not warnings,
        warnings=warnings,
        _tables=lambda: tables(chain, modes, state),
    )


def _unit(chain: Chain, shape: Floats) -> float:
    deflection = chain.deflection @ shape
    moving = deflection if np.abs(deflection).max() > AT_REST * np.abs(shape).max() else shape
    return float(moving[unit_point(moving)])


def _rows(chain: Chain) -> tuple[Rows, Rows]:
    """All the nodes, and the stations between the ends."""
    numbers = np.arange(len(chain.nodes))
    return Rows.at(numbers), Rows.at(numbers[1:-1])


def _mode_table(chain: Chain, mode: Mode, root: str) -> Table:
    table, (nodes, _) = Table(str(mode.number), f"Mode {mode.number}"), _rows(chain)
    table.given("deflection", "y", mode.deflection, nodes, unit=u.LENGTH)
    table.given("root", root, mode.omega**2 / chain.omega2_unit, unit=u.NUMBER)
    for count, value in enumerate(() if mode.sprung is None else mode.sprung, 1):
        table.given(f"sprung{count}", f"z{count}, of a mounted mass", value, unit=u.LENGTH)
    return table


def _difference_tables(chain: Chain, modes: list[Mode], state: Deflected) -> list[Table]:
    nodes, stations = _rows(chain)
    table = Table("beam", "Cell properties")
    table.given("x", "x", chain.x, nodes, unit=u.LENGTH)
    table.given("stiffness", "φ_f", chain.hinge_stiffness, stations, unit=u.NUMBER)
    table.given("mass", "φ_d", chain.station_mass, stations, unit=u.NUMBER)
    table.given("cell", "Δx", chain.cell, unit=u.LENGTH)
    table.given("EI0", "EI₀", chain.stiffness_unit, unit=u.RIGIDITY)
    table.given("mass0", "ρ₀", chain.line_mass_unit, unit=u.LINE_MASS)
    table.remarks.append("The first and last rows are the ends. λ² = ω² ρ₀ Δx⁴/EI₀.")
    shear = ""
    if chain.case.beam.kGA:
        links = Rows.at(np.arange(len(chain.nodes) - 1), 2)
        springs = chain.network.springs.size[len(stations) :][: len(links)]
        table.given("shear", "s", np.diff(chain.nodes) / springs, links, unit=u.NUMBER)
        shear = " + s_(n+½) (m_(n+1) − m_n) − s_(n−½) (m_n − m_(n−1))"
        table.remarks.append("s = EI₀/(kGA Δx²), which is Howe's SN²/φ_s.")
    table.remarks.append(f"m_n/φ_f = y_(n+1) − 2 y_n + y_(n−1){shear}")
    table.remarks.append(
        "λ² φ_d y_n = m_(n+1) − 2 m_n + m_(n−1), less any other force on the cell."
    )
    tables = [table]
    if is_small(chain):
        equations = Equations(chain)
        tables += [equations.difference_table(), equations.polynomial_table("λ", 2)]
    network = chain.network
    for index, mode in enumerate(modes):
        table, shape = _mode_table(chain, mode, "λ²"), state.displacements[index]
        inertia = mode.omega**2 / chain.omega2_unit * (network.mass @ shape)
        elastic = network.springs.motion.T @ state.spring_forces[index]
        residual = inertia + network.ties.T @ state.reactions[index] - elastic
        table.given(
            "moment", "m", mode.moment / (chain.force_unit * chain.cell), nodes, unit=u.LENGTH
        )
        table.given(
            "inertia",
            "Inertia force",
            without_round_off(chain.deflection @ inertia),
            nodes,
            unit=u.LENGTH,
        )
        table.given(
            "residual",
            "Residual",
            [float(f"{r:.0e}") for r in chain.deflection @ residual],
            nodes,
            unit=u.LENGTH,
        )
        tables.append(table)
    return tables


def _lumped_tables(chain: Chain, modes: list[Mode], state: Deflected) -> list[Table]:
    nodes, stations = _rows(chain)
    table = Table("beam", "Masses and hinge springs")
    table.given("x", "x", chain.x, nodes, unit=u.LENGTH)
    table.given("mass", "M_n", chain.station_mass * chain.mass_unit, stations, unit=u.MASS)
    table.given("spring", "K_n", chain.hinge_stiffness * chain.force_unit, stations, unit=u.SPRING)
    table.given("link", "l", chain.cell, unit=u.LENGTH)
    table.given("M", "M, the unit of mass", chain.mass_unit, unit=u.MASS)
    table.given("K", "K = EI/l³, the unit of stiffness", chain.force_unit, unit=u.SPRING)
    table.remarks.append("The first and last rows are the ends, half a link from a hinge.")
    tables = [table]
    if is_small(chain):
        equations = Equations(chain)
        tables += [*equations.moment_tables(), equations.polynomial_table("x", 1)]
    for index, mode in enumerate(modes):
        table = _mode_table(chain, mode, "x = ω²M/K")
        table.title += ", per unit deflection"
        table.given("moment", "Moment", mode.moment, nodes, unit=u.MOMENT)
        if mode.stress is not None:
            table.given("stress", "Stress", mode.stress, nodes, unit=u.STRESS)
        for count, (restraint, loads) in enumerate(chain.restraint_loads(state).items(), 1):
            if restraint.motion != "slope":
                table.given(
                    f"reaction{count}",
                    f"Reaction at x = {restraint.x:g}",
                    -loads[index],
                    unit=u.FORCE,
                )
        tables.append(table)
    return tables
