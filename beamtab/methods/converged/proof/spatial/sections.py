"""The entries of a section's matrices, as columns; and the names of each motion's own columns."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.panel import prestress_of
from beamtab.methods.converged.parts import Density
from beamtab.methods.converged.proof.beam import ProofBeam
from beamtab.methods.converged.state import ANGLE, SHEAR_OF
from beamtab.model import motions as m
from beamtab.model import units as u
from beamtab.model.arrays import Floats, distinct, gauss_grid
from beamtab.model.profile import SAME_PLACE
from beamtab.model.units import Unit
from beamtab.worksheet.rules import Column


class Names(NamedTuple):
    key: str
    given: str
    returned: str
    force: str
    strain: str


NAMES = {
    m.DEFLECTION: Names("flap", "y", "Y", "S", "γ"),
    m.ROTATION: Names("slope", "θ", "Θ", "M", "κ"),
    m.TWIST: Names("twist", "φ", "Φ", "T", "τ"),
    m.EDGE: Names("edge", "v", "V", "S_edge", "γ_edge"),
    m.EDGE_ROTATION: Names("edge_slope", "ψ", "Ψ", "M_edge", "κ_edge"),
    m.AXIAL: Names("axial", "u", "U", "F", "ε"),
}
#: The key and the heading of each thing that tension acts on, and the motion that it goes with.
GRADIENTS = {
    **{motion: (f"d_{n.key}", f"{n.given}′", motion) for motion, n in NAMES.items()},
    **{k: (f"shear_{NAMES[j].key}", f"{NAMES[j].strain}₀", j) for j, k in SHEAR_OF.items()},
    ANGLE: ("twist", "φ", m.TWIST),
}
REMARK = (
    "m, k, c and N are entries of the section's inertia, bedding (foundation, spin and weight), "
    "compliance and tension, on the beam's own axes. Where one has kinks between stations, its "
    "ordinates are those whose parabolas hand each station the same share."
)
Entries = dict[tuple[int, int], Column]


def arms(*motions: int) -> int:
    """How many of them are angles: each brings a length into a unit."""
    return sum(motion in m.ROTATIONS for motion in motions)


def motion_unit(motion: int) -> Unit:
    return u.ANGLE if arms(motion) else u.LENGTH


def force_unit(motion: int) -> Unit:
    return u.MOMENT if arms(motion) else u.FORCE


def entries_of(
    letter: str,
    matrix: Density,
    unit: Unit,
    column: Callable[[str, str, Floats, Unit], Column],
    names: Mapping[int, tuple[str, str, *tuple[object, ...]]] = NAMES,
    power: int = 1,
) -> Entries:
    """A `column` for each entry of a symmetric matrix that is not zero.

    `names` begin with the key and the heading of each row. `unit` is that between two
    translations, and each angle adds length to that `power`.
    """
    found = {}
    for (i, j), values in sorted(matrix.items()):
        if i <= j and values.any():
            key = f"{letter}_{names[i][0]}_{names[j][0]}"
            label = f"{letter}({names[i][1]},{names[j][1]})"
            own = unit._replace(length=unit.length + power * arms(i, j))
            found[i, j] = found[j, i] = column(key, label, values, own)
    return found


class Sections:
    """Those entries that join the `moving` motions."""

    def __init__(self, beam: ProofBeam, moving: list[int]) -> None:
        self.beam, diagrams = beam, beam.mode.diagrams
        mesh, grid = diagrams.system.mesh, beam.grid
        beam.table.remarks.append(REMARK)
        cells = np.concatenate([grid.s, mesh.knots, diagrams.system.edges])
        nodes, weights = gauss_grid(distinct(cells, SAME_PLACE), 4)
        s = nodes.ravel()
        self._prepare(s, weights.ravel())
        section, compliance = mesh.properties.section(s), {}
        for motions, root in mesh.properties.flexibility(s):
            for i, first in enumerate(motions):
                for j, second in enumerate(motions):
                    compliance[first, second] = (root[:, i] * root[:, j]).sum(axis=1)

        def joining(density: Density) -> Density:
            return {
                pair: values
                for pair, values in density.items()
                if all(GRADIENTS[k][2] in moving for k in pair)
            }

        column = self._column
        self.inertia = entries_of("m", joining(section.inertia), Unit(1, -1, 0), column)
        self.bed = entries_of("k", joining(section.bed), u.FOUNDATION, column)
        self.compliance = entries_of("c", joining(compliance), Unit(-1, -1, 2), column, power=-1)
        prestress = prestress_of(section, diagrams.tension(s), beam.case.motions)
        self.tension = entries_of("N", joining(prestress), u.FORCE, column, GRADIENTS)

    def _prepare(self, s: Floats, weights: Floats) -> None:
        grid = self.beam.grid
        interval = np.searchsorted(grid.s, s) - 1
        along = (s - grid.s[interval]) / grid.widths[interval]
        #: For each end of the interval that a node is in: its row of `sides`, and its share.
        self._rows = np.array([grid.tip_side[interval], grid.root_side[interval + 1]])
        self._shares = weights * np.array([1 - along, along])
        ends = np.array([grid.tip_side[:-1], grid.root_side[1:]])[:, :, None]
        parabolas = np.zeros((len(grid.sides),) * 2)
        np.add.at(parabolas, (ends, grid.ordinates), grid.shares() * grid.widths[:, None] / 12)
        self._from_shares = np.linalg.inv(parabolas)

    def _ordinates(self, values: Floats) -> Floats:
        shares = np.bincount(self._rows.ravel(), (self._shares * values).ravel())
        found = self._from_shares @ shares
        return np.where(np.abs(found) < 1e-10 * np.abs(found).max(), 0.0, found)

    def _column(self, key: str, label: str, values: Floats, unit: Unit) -> Column:
        beam = self.beam
        if np.ptp(values) <= 1e-13 * np.abs(values).max():
            return beam.constant(key, label, float(values[0]), unit=unit)
        return beam.table.given(key, label, self._ordinates(values), beam.grid.sides, unit=unit)
