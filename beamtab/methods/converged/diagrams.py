"""The motions and the forces on a section, anywhere along the beam.

Forces come from statics, summed from the tip, so they are as exact as the deflections.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from beamtab.methods.converged.panel import ANGLE, SHEAR_OF, Panel
from beamtab.methods.converged.parts import JOINT, Field, applied
from beamtab.methods.converged.system import System
from beamtab.methods.sizes import check_shapes
from beamtab.model.arrays import Floats
from beamtab.model.case import Restraint
from beamtab.model.loads import Load
from beamtab.model.motions import (
    AXIAL,
    DEFLECTION,
    EDGE,
    EDGE_ROTATION,
    MOTION_INDEX,
    ROTATION,
    ROTATIONS,
    SLOPE_OF,
    TWIST,
)
from beamtab.model.profile import SAME_PLACE

#: The force on a section that goes with each motion.
FORCES = {
    "shear": DEFLECTION,
    "moment": ROTATION,
    "torque": TWIST,
    "edge_shear": EDGE,
    "edge_moment": EDGE_ROTATION,
    "axial_force": AXIAL,
}
SLOPES = {"slope": DEFLECTION, "edge_slope": EDGE}


class Diagrams:
    """Those of several motions at once; each result has a row for each."""

    def __init__(
        self,
        system: System,
        motions: Floats,
        loads: Sequence[Load] = (),
        forces: Floats | float = 0.0,
        spread: Sequence[Field] = (),
    ) -> None:
        """If the motions are under `loads`, one each, `forces` are those on the parts.

        `spread` is any more load per length, at each panel's nodes. `forces` must hold it too.
        """
        self._spread = spread
        self.system, self.motions, self.loads, self._applied = system, motions, loads, forces
        self.fields = [panel.fields(motions[:, own]) for panel, own in system.panel_coordinates()]
        self._moving = system.case.motions

    def _visits(self, s: Floats) -> Iterator[tuple[int, Panel, slice]]:
        """Each panel with its share of the ascending `s`. An edge goes with the panel outboard."""
        cuts = [0, *np.searchsorted(s, self.system.edges[1:-1] - SAME_PLACE).tolist(), len(s)]
        for index, panel in enumerate(self.system.panels):
            if cuts[index] < cuts[index + 1]:
                yield index, panel, slice(cuts[index], cuts[index + 1])

    def _fill(self, values: Floats, panel: Panel, s: Floats, start: Floats, rates: Field) -> None:
        """Set `values` at `s`: the `start` at the panel's root end, plus the summed `rates`."""
        gained = panel.cells.running_to(np.concatenate(list(rates.values())), s)
        gains = dict(zip(rates, gained.reshape(len(rates), len(start), len(s)), strict=True))
        found = {m: start[:, m, None] + gains.get(m, 0.0) for m in self._moving}
        for motion, row in panel.turn_at(s).from_root(found).items():
            values[motion] = row

    def _blank(self, s: Floats) -> Floats:
        check_shapes(len(s), len(self.motions), len(self._moving))
        return np.zeros((max(self._moving) + 1, len(self.motions), len(s)))

    def displacements(self, s: Floats) -> Floats:
        """By motion, at the ascending fractions `s`."""
        values = self._blank(s)
        for index, panel, inside in self._visits(s):
            start = self.motions[:, self.system.placed[index].own]
            self._fill(values[:, :, inside], panel, s[inside], start, self.fields[index].rates)
        return values

    def forces(self, s: Floats, omega2: Floats) -> dict[str, Floats]:
        """Those of FORCES and SLOPES that the beam has, with each motion at its `omega2`."""
        carried, _ = self._carried(omega2)
        values = self._blank(s)
        for index, panel, inside in self._visits(s):
            rates, _ = self._statics(index, omega2, carried[index])
            self._fill(values[:, :, inside], panel, s[inside], carried[index], rates)
        found = {name: values[motion] for name, motion in FORCES.items() if motion in self._moving}
        return found | self._slopes(s, values) if DEFLECTION in self._moving else found

    def tension(self, s: Floats) -> Floats:
        return np.concatenate([panel.tension_at(s[inside]) for _, panel, inside in self._visits(s)])

    def gradients(self, s: Floats) -> Field:
        """What tension acts on, as its mean over a millionth of the panel beside each place."""
        found: dict[int, list[Floats]] = {}
        for index, panel, inside in self._visits(s):
            left, right, _ = panel.span
            width = 1e-6 * (right - left)
            start = np.minimum(s[inside], right - width)
            for key, values in self.fields[index].gradients.items():
                before, after = (panel.cells.running_to(values, start + w) for w in (0, width))
                found.setdefault(key, []).append((after - before) / (width * panel.case.length))
        means = {key: np.hstack(parts) for key, parts in found.items()}
        return {key: v * (np.abs(v) > 1e-5 * np.abs(v).max()) for key, v in means.items()}

    def _slopes(self, s: Floats, forces: Floats) -> dict[str, Floats]:
        """The rotation and the shear strain, which solves  γ = C (S − N(θ + γ))."""
        rotations, tension = self.displacements(s), self.tension(s)
        slopes = {m: rotations[slope] for m, slope in SLOPE_OF.items() if m in self._moving}
        for motions, root in self.system.mesh.properties.flexibility(s):
            if not (sheared := [k for k, motion in enumerate(motions) if motion in slopes]):
                continue
            compliance, loads = root @ root.swapaxes(1, 2), forces[list(motions)]
            pulled = np.zeros((len(s), len(motions)))
            for k in sheared:
                loads[k], pulled[:, k] = loads[k] - tension * slopes[motions[k]], tension
            resisting = np.eye(len(motions)) + compliance * pulled[:, None, :]
            strains = np.linalg.solve(resisting, compliance @ loads.transpose(2, 0, 1))
            for k in sheared:
                slopes[motions[k]] = slopes[motions[k]] + strains[:, k].T
        return {name: slopes[motion] for name, motion in SLOPES.items() if motion in slopes}

    def _loading(self, index: int, omega2: Floats) -> Field:
        """Per length, at a panel's nodes."""
        panel, motions = self.system.panels[index], self.fields[index].motions
        loading = {motion: np.zeros(motions[motion].shape) for motion in self._moving}
        for motion, inertia in applied(panel.section.inertia, motions).items():
            loading[motion] += omega2[:, None] * inertia
        for motion, push in applied(panel.section.bed, motions).items():
            loading[motion] -= push
        for motion, push in self._spread[index].items() if self._spread else ():
            loading[motion] += push
        for row, load in enumerate(self.loads):
            if load.distributed:
                loading[load.motion][row] += load.distributed(panel.cells.s)
        return loading

    def _statics(self, index: int, omega2: Floats, carried: Floats) -> tuple[Field, Field]:
        """At a panel's nodes: the rates of its forces along its root end's axes, and the forces
        that strain it, which are less what the tension carries."""
        panel, loading = self.system.panels[index], self._loading(index, omega2)

        def summed(rates: Field) -> Field:
            gains = {m: carried[:, m, None] + panel.cells.running(r) for m, r in rates.items()}
            return panel.turn.from_root(gains)

        rates = panel.turn.to_root({m: -q for m, q in loading.items() if m not in ROTATIONS})
        held = applied(panel.prestress, self.fields[index].gradients)
        forces = {m: force - held.get(m, 0.0) for m, force in summed(rates).items()}
        couples = {m: -q for m, q in loading.items() if m in ROTATIONS}
        if ANGLE in held:
            couples[TWIST] += held[ANGLE]
        for motion in SLOPE_OF.keys() & forces.keys():
            couples[SLOPE_OF[motion]] -= forces[motion]
            forces[motion] -= held.get(SHEAR_OF[motion], 0.0)
        turning = panel.turn.to_root(couples)
        forces |= {m: moment - held.get(m, 0.0) for m, moment in summed(turning).items()}
        return rates | turning, forces

    def misfits(self, panels: Sequence[int], omega2: Floats) -> Iterator[list[Floats]]:
        """For each of those panels, what each of its `strains` lacks to bear its forces."""
        carried, _ = self._carried(omega2)
        for index in panels:
            panel, own = self.system.panels[index], self.system.placed[index].own
            _, forces = self._statics(index, omega2, carried[index])
            yield [
                strains.misfit(amounts, forces, panel.cells.weights)
                for strains, amounts in panel.amounts(self.motions[:, own])
            ]

    def restraint_loads(self, omega2: Floats, matrices: bool = True) -> dict[Restraint, Floats]:
        """What each support and ground spring applies to the beam.

        With `matrices`, also what coupling springs and stiffness matrices do: along a motion that
        has no restraint there, as one of no stiffness.
        """
        system, loads = self.system, self._carried(omega2)[1]
        known = {(held.x, held.motion): held for held in loads}
        for x, own in system.grounded.items() if matrices else ():
            pushes = -self.motions[:, own] @ system.case.ground_matrices[x]
            for name, motion in MOTION_INDEX.items():
                if system.case.ground_matrices[x][motion].any():
                    held = known.get((x, name), Restraint(name, x, 0.0))
                    loads[held] = loads.get(held, 0.0) + pushes[:, motion]
        return loads

    def _carried(self, omega2: Floats) -> tuple[list[Floats], dict[Restraint, Floats]]:
        """The forces on the section at the root end of each panel; and the reactions."""
        system, motions = self.system, self.motions
        unbalanced = (
            self._applied + omega2[:, None] * system.inertial(motions) - system.elastic(motions)
        )
        reactions = dict(zip(system.ties, system.reactions(unbalanced).T, strict=True))
        at_edges = np.zeros((len(system.edges), len(unbalanced), JOINT))
        for _, edge, own in system.placed[len(system.panels) :]:
            at_edges[edge] += unbalanced[:, own][:, :JOINT]
        for tie, reaction in reactions.items():
            at_edges[system.edge_at(tie.x), :, MOTION_INDEX[tie.motion]] += reaction
        carried = [np.zeros((len(unbalanced), JOINT))]
        for index in reversed(range(len(system.panels))):
            outboard = (carried[-1] + at_edges[index + 1]) @ system.panels[index].transfer[
                :, :JOINT
            ]
            carried.append(outboard + unbalanced[:, system.placed[index].own][:, :JOINT])
        at_root = -(carried[-1] + at_edges[0]).T
        # A support that only repeats what a rigid length of beam does is given nothing.
        held = {
            r: reactions.get(r, at_root[MOTION_INDEX[r.motion]] * (r.x == 0))
            for r in system.case.restraints
        }
        return carried[:0:-1], held
