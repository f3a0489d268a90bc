"""The converged modes with their shapes, nodes and modal masses."""

from functools import partial
from typing import Any

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import TOLERANCE, Roots, converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.parts import DEFLECTION, TWIST
from beamtab.methods.result import Result
from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.case import Case
from beamtab.model.features import rigid_motions
from beamtab.model.mode import AT_REST, Mode, ModeShape, unit_point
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
    roots = converged_roots(Mesh(case), count)
    shapes: list[ModeShape] = []

    def shape(index: int) -> ModeShape:
        shapes.extend(() if shapes else _shapes(roots))
        return shapes[index]

    modes = [
        Mode(number=i + 1, omega=omega2**0.5, error_estimate=error, _shape=partial(shape, i))
        for i, (omega2, error) in enumerate(
            zip(roots.omega2.tolist(), roots.errors.tolist(), strict=True)
        )
    ]
    worst = float(roots.errors.max(initial=0))
    return Result(
        case=case,
        method="converged",
        modes=modes,
        rigid_body_modes=len(rigid_motions(case)),
        converged=worst <= TOLERANCE,
        warnings=[shortfall(worst)] if worst > TOLERANCE else [],
        _tables=lambda: _tables(modes),
    )


def shortfall(error: float) -> str:
    return (
        f"the converged answer did not reach its tolerance of {TOLERANCE:g}: "
        f"it may be off by {error:.1g} of its value."
    )


def _shapes(roots: Roots) -> list[ModeShape]:
    system, case = roots.system, roots.system.case
    x = case.output_stations
    diagrams = Diagrams(system, roots.motions)
    # Enough samples that no two nodes fall between neighbours.
    dense = np.concatenate(
        [np.linspace(*panel.span[:2], 3 * panel.span.terms + 1)[:-1] for panel in system.panels]
        + [[1.0]]
    )
    sampled, shown = diagrams.displacements(dense), diagrams.displacements(x / case.length)
    columns = diagrams.forces(x / case.length, roots.omega2)
    columns |= {"deflection": shown[DEFLECTION], "twist": shown[TWIST]}
    unused = ([] if case.twists else ["twist", "torque"]) + (
        [] if case.bends else list(COLUMNS)[:4]
    )
    sprung = np.array([roots.motions[:, own] @ centre for own, centre in system.mounted]).T
    shares = _energy_shares(roots)
    leading = np.where(case.bends & (shares[:, 0] >= AT_REST**2 * shares[:, 1]), DEFLECTION, TWIST)
    nodes = _nodes(diagrams, dense, sampled, leading)
    pushed = system.inertial(system.shifted(DEFLECTION if case.bends else TWIST))[0]

    modes = []
    for index, omega2 in enumerate(roots.omega2.tolist()):
        lead = leading[index]
        candidates = [
            shown[lead, index],
            sampled[lead, index],
            *([sprung[index]] if len(sprung) else []),
        ]
        unit = _unit(candidates)
        scale = np.sign(unit) if case.normalise == "mass" else 1 / unit
        excitation = float(roots.motions[index] @ pushed)
        at_rest = np.abs(sampled[lead, index]).max() < AT_REST * abs(unit)
        bending, torsion = (shares[index] / (shares[index].sum() or 1)).tolist()
        shapes: dict[str, Any] = {
            name: without_round_off(scale * rows[index])
            for name, rows in columns.items()
            if name not in unused
        }
        modes.append(
            ModeShape(
                x=x,
                stress=case.beam.stress(x / case.length, shapes["moment"]) if case.bends else None,
                sprung=scale * sprung[index] if len(sprung) else None,
                nodes=case.length * nodes[index][: 0 if at_rest else None],
                generalised_mass=scale**2,
                generalised_stiffness=scale**2 * omega2,
                participation_factor=excitation / scale,
                effective_mass=excitation**2,
                bending_share=bending if case.motion == "coupled" else None,
                torsion_share=torsion if case.motion == "coupled" else None,
                **shapes,
            )
        )
    return modes


def _unit(candidates: list[Floats]) -> float:
    """The value to scale to 1: of the stations, else between them, else of a mounted mass."""
    largest = max(np.abs(values).max() for values in candidates)
    tip = float(candidates[1][-1])
    if abs(tip) > AT_REST * largest:
        return tip
    moving = next(v for v in candidates if np.abs(v).max() > AT_REST * largest)
    return float(moving[unit_point(np.append(moving, 0.0))])


def _energy_shares(roots: Roots) -> Floats:
    """The strain energy of each mode in bending and in torsion."""
    system = roots.system
    twisting = system.torsion_strains()
    torsion = (roots.motions[:, twisting] ** 2).sum(axis=1)
    others = roots.motions.copy()
    others[:, twisting] = 0
    return np.column_stack([np.abs((others * system.elastic(others)).sum(axis=1)), torsion])


def _nodes(diagrams: Diagrams, s: Floats, sampled: Floats, leading: np.ndarray) -> list[Floats]:
    """Where each mode's deflection (or twist) changes sign, by the secant rule."""
    count = len(leading)
    values = sampled[leading, np.arange(count)]
    mode, place = np.nonzero(np.abs(values) > 1e-9 * np.abs(values).max(axis=1, keepdims=True))
    kept = values[mode, place]
    crossing = np.flatnonzero((mode[1:] == mode[:-1]) & (kept[1:] * kept[:-1] < 0))
    mode, low, high = mode[crossing], s[place[crossing]], s[place[crossing + 1]]
    a, b, at_a, at_b = low, high, kept[crossing], kept[crossing + 1]
    for step in range(4):
        change = at_b - at_a
        guess = b - np.divide(at_b * (b - a), change, out=0 * b, where=change != 0)
        a, b, at_a = b, np.clip(guess, low, high), at_b
        if step < 3 and len(b):
            order = np.argsort(b)
            at_b = np.empty(len(b))
            at_b[order] = diagrams.displacements(b[order])[
                leading[mode[order]], mode[order], np.arange(len(b))
            ]
    return [b[mode == index] for index in range(count)]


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
