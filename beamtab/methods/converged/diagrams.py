"""The motions and the forces on a section, anywhere along the beam.

Forces come from statics, summed from the tip, so they are as exact as the deflections.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from beamtab.methods.converged.panel import Panel
from beamtab.methods.converged.parts import JOINT, Field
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

    def _summed(
        self, s: Floats, starts: Sequence[Floats], rates: Callable[[int], Floats]
    ) -> Floats:
        """By motion: each panel's `starts` at its root end, plus its summed `rates`."""
        check_shapes(len(s), len(self.motions), len(self._moving))
        values = np.zeros((max(self._moving) + 1, len(self.motions), len(s)), self.motions.dtype)
        for index, panel, inside in self._visits(s):
            sums = panel.summed_at(s[inside], starts[index], rates(index))
            values[panel.slots.motions, :, inside] = sums.swapaxes(1, 2)
        return values

    def displacements(self, s: Floats) -> Floats:
        """By motion, at the ascending fractions `s`."""
        starts = [self.motions[:, own] for _, own in self.system.panel_coordinates()]
        return self._summed(s, starts, lambda i: self.system.panels[i].rates(self.fields[i]))

    def resultants(self, s: Floats, omega2: Floats) -> Floats:
        """The forces on a section, by the motion that each goes with."""
        carried = self._carried(omega2)[0]
        return self._summed(s, carried, lambda i: self._statics(i, omega2, carried[i])[0])

    def forces(self, s: Floats, omega2: Floats) -> dict[str, Floats]:
        """Those of FORCES and SLOPES that the beam has, with each motion at its `omega2`."""
        values = self.resultants(s, omega2)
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
            state = self.fields[index].state
            before, after = (
                panel.cells.running_to(state, 0 * state[:, 0], start + w) for w in (0, width)
            )
            mean = (after - before) / (width * panel.case.length)
            for key, slots in panel.slots.of_gradients.items():
                if slots:
                    found.setdefault(key, []).append(mean[slots].sum(axis=0).T)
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

    def _statics(self, index: int, omega2: Floats, carried: Floats) -> tuple[Floats, Floats]:
        panel = self.system.panels[index]
        loading = panel.loading(self.fields[index], omega2)
        slots = panel.slots.of_motions
        for motion, push in self._spread[index].items() if self._spread else ():
            loading[slots[motion]] += push.T
        for row, load in enumerate(self.loads):
            if load.distributed:
                loading[slots[load.motion], :, row] += load.distributed(panel.cells.s)
        return panel.statics(loading, carried)

    def misfits(self, panels: Sequence[int], omega2: Floats) -> Iterator[Floats]:
        """For each of those panels, what its strains lack to bear its forces: a column a motion."""
        carried = self._carried(omega2)[0]
        for index in panels:
            panel, own = self.system.panels[index], self.system.placed[index].own
            _, forces = self._statics(index, omega2, carried[index])
            amounts = self.motions[:, own].T
            yield panel.strains.misfit(amounts, forces, panel.cells.weights, panel.on_strains())

    def restraint_loads(self, omega2: Floats, matrices: bool = True) -> dict[Restraint, Floats]:
        """What each support and ground spring applies to the beam.

        With `matrices`, also what coupling springs and stiffness matrices do: along a motion that
        has no restraint there, as one of no stiffness.
        """
        system, loads = self.system, self._held(omega2)
        known = {(held.x, held.motion): held for held in loads}
        for x, own in system.grounded.items() if matrices else ():
            pushes = -self.motions[:, own] @ system.case.ground_matrices[x]
            for name, motion in MOTION_INDEX.items():
                if system.case.ground_matrices[x][motion].any():
                    held = known.get((x, name), Restraint(name, x, 0.0))
                    loads[held] = loads.get(held, 0.0) + pushes[:, motion]
        return loads

    def _held(self, omega2: Floats) -> dict[Restraint, Floats]:
        _, on_root, reactions = self._carried(omega2)
        # A support that only repeats what a rigid length of beam does is given nothing.
        return {
            r: reactions.get(r, -on_root[:, MOTION_INDEX[r.motion]] * (r.x == 0))
            for r in self.system.case.restraints
        }

    def _carried(self, omega2: Floats) -> tuple[list[Floats], Floats, dict[Restraint, Floats]]:
        """The forces on the section at the root end of each panel; those on what holds the root;
        and the reactions of the other restraints."""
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
        carried, outboard = [], at_edges[-1]
        for index, (panel, own) in reversed(list(enumerate(system.panel_coordinates()))):
            carried.append(outboard @ panel.transfer[:, :JOINT] + unbalanced[:, own][:, :JOINT])
            outboard = carried[-1] + at_edges[index]
        return carried[::-1], outboard, reactions
