"""The `converged` method and its tables."""

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import Roots, converged_roots, tolerance_of
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.shapes import Shapes
from beamtab.methods.result import Result, shortfall
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.bays import with_listed_stations
from beamtab.model.case import Case, Restraint
from beamtab.model.mode import PHASES, Mode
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
    """Of a beam. Plates and shells have their own."""
    mesh = Mesh(with_listed_stations(case))
    return from_roots(converged_roots(mesh, count), tolerance_of(case))


def from_roots(roots: Roots, tolerance: float, choice: str = "") -> Result:
    case, working = roots.system.case, _Working(roots)
    modes = [
        Mode(
            number=i + 1, omega=omega2**0.5, error_estimate=error, _field=partial(working.field, i)
        )
        for i, (omega2, error) in enumerate(
            zip(roots.omega2.tolist(), roots.errors.tolist(), strict=True)
        )
    ]
    worst = max(roots.errors.tolist(), default=0.0)
    return Result(
        case=case,
        method="converged",
        modes=modes,
        rigid_body_modes=roots.rigid,
        converged=worst <= tolerance,
        warnings=shortfall(worst, tolerance),
        choice=choice,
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
        return [*map(mode_table, modes), *constants, *proofs]


def mode_table(mode: Mode, columns: dict[str, str] = COLUMNS, name: str | None = None) -> Table:
    """Its shape. A complex mode has a phase beside each amplitude."""
    name, phased = name or mode.label, mode.growth_rate is not None
    table = Table(str(mode.number), f"Mode {mode.number}" + (f", {name}" if name else ""))
    stations = Rows.at(np.arange(len(mode.x)))
    for key, label in {"x": "x", **columns, "sprung": "Mounted mass"}.items():
        if (values := getattr(mode, key)) is None:
            continue
        # A complex mode in space has many fields, and often leaves half of them at rest.
        if phased and mode.label and key != "x" and not values.any():
            continue
        rows = stations
        if key == "sprung":
            rows = Rows.named("Item", [str(count + 1) for count in range(len(values))])
        table.given(key, label, values, rows, unit=u.RESULT_UNITS.get(key, u.LENGTH)).fixed = True
        if phased and key in PHASES and values.any():
            table.given(PHASES[key], f"∠{label}, °", getattr(mode, PHASES[key]), rows).fixed = True
    if phased:
        table.remarks.append("Each goes as amplitude × exp(σt) cos(ωt + ∠).")
    elif mode.nodes is not None and len(mode.nodes):
        table.remarks.append("Nodes at x = " + ", ".join(f"{x:.6g}" for x in mode.nodes))
    return table
