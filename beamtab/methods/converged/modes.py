"""The `converged` method and its tables."""

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import TOLERANCE, Roots, converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.shapes import Shapes
from beamtab.methods.result import Result
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.bays import with_listed_stations
from beamtab.model.case import Case, Restraint
from beamtab.model.mode import Mode
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table

if TYPE_CHECKING:
    from beamtab.methods.converged.proof.table import Proof

#: Higher modes get no proof table: it would have hundreds of stations.
PROVED_MODES = 30
#: The columns of a mode's table: its attribute, and the heading.
COLUMNS = {
    "deflection": "y",
    "slope": "Slope",
    "moment": "M",
    "shear": "S",
    "twist": "φ",
    "torque": "T",
    "edge": "Edge",
    "edge_slope": "Edge slope",
    "edge_moment": "M_edge",
    "edge_shear": "S_edge",
    "axial": "Axial",
    "axial_force": "N",
    "stress": "Stress",
}


def converged(case: Case, count: int) -> Result:
    if case.plate:
        from beamtab.methods.plates.modes import converged_plate

        return converged_plate(case, case.plate, count)
    if case.shell:
        from beamtab.methods.shell.modes import converged_shell

        return converged_shell(case, count)
    mesh = Mesh(with_listed_stations(case))
    return from_roots(converged_roots(mesh, count), TOLERANCE)


def from_roots(roots: Roots, tolerance: float) -> Result:
    case, working = roots.system.case, _Working(roots)
    modes = [
        Mode(
            number=i + 1, omega=omega2**0.5, error_estimate=error, _field=partial(working.field, i)
        )
        for i, (omega2, error) in enumerate(
            zip(roots.omega2.tolist(), roots.errors.tolist(), strict=True)
        )
    ]
    worst, warnings = float(roots.errors.max(initial=0)), []
    if worst > tolerance:
        warnings.append(
            f"the converged answer did not reach its tolerance of {tolerance:g}: "
            f"it may be off by {worst:.1g} of its value."
        )
    return Result(
        case=case,
        method="converged",
        modes=modes,
        rigid_body_modes=roots.rigid,
        converged=worst <= tolerance,
        warnings=warnings,
        _tables=lambda: working.tables(modes),
    )


class _Working:
    """Shapes and proofs, each made when it is first asked for."""

    def __init__(self, roots: Roots) -> None:
        self.roots, self.shapes = roots, Shapes(roots)
        self.constants = Table("beam", "What is the same all along the beam")
        self._proofs: dict[int, Proof] = {}

    def field(self, index: int, name: str) -> Any:
        if name not in ("worked_omega", "shape_misfit"):
            return self.shapes.field(index, name)
        if index >= PROVED_MODES or self.roots.system.case.axis:
            return None
        proof = self.proof(index)
        return proof.misfit if name == "shape_misfit" else proof.worked_omega

    @cached_property
    def _reactions(self) -> dict[Restraint, Floats]:
        diagrams = Diagrams(self.roots.system, self.roots.motions)
        return diagrams.restraint_loads(self.roots.omega2, matrices=False)

    def proof(self, index: int) -> "Proof":
        from beamtab.methods.converged.proof.beam import ExactMode
        from beamtab.methods.converged.proof.search import shortest_proof

        if index not in self._proofs:
            system, scale = self.roots.system, float(self.shapes.scales[index])
            motion = scale * self.roots.motions[index]
            mode = ExactMode(
                index + 1,
                float(self.roots.omega2[index]),
                Diagrams(system, motion[None]),
                {held: scale * float(loads[index]) for held, loads in self._reactions.items()},
                {item: float(motion[own] @ row) for item, (own, row) in system.mounted.items()},
            )
            self._proofs[index] = shortest_proof(system.case, mode, self.constants)
        return self._proofs[index]

    def tables(self, modes: list[Mode]) -> list[Table]:
        """The modes' own tables come first, where scripts find them."""
        proved = [index for index, mode in enumerate(modes) if mode.worked_omega is not None]
        proofs = [table for index in proved for table in self.proof(index).tables]
        constants = [self.constants] if self.constants.own else []
        return [*map(_mode_table, modes), *constants, *proofs]


def _mode_table(mode: Mode) -> Table:
    table = Table(
        str(mode.number), f"Mode {mode.number}" + (f", {mode.label}" if mode.label else "")
    )
    stations = Rows.at(np.arange(len(mode.x)))
    table.given("x", "x", mode.x, stations, unit=u.LENGTH)
    for name, label in COLUMNS.items():
        if (values := getattr(mode, name)) is not None:
            table.given(name, label, values, stations, unit=u.RESULT_UNITS[name])
    if mode.sprung is not None:
        names = [str(count + 1) for count in range(len(mode.sprung))]
        table.given("sprung", "Mounted mass", mode.sprung, Rows.named("Item", names), unit=u.LENGTH)
    if mode.nodes is not None and len(mode.nodes):
        table.remarks.append("Nodes at x = " + ", ".join(f"{x:.6g}" for x in mode.nodes))
    for column in table.own:
        column.fixed = True
    return table
