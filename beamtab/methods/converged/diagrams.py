"""Deflection, slope, moment, shear, twist and torque anywhere along the beam.

Forces come from statics, summed from the tip, so they are as exact as the deflections.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from beamtab.methods.converged.parts import DEFLECTION, JOINT, ROTATION, TWIST, Panel
from beamtab.methods.converged.system import MOTION_INDEX, System
from beamtab.model.arrays import Floats
from beamtab.model.case import Restraint
from beamtab.model.loads import Load
from beamtab.model.profile import SAME_PLACE


class Diagrams:
    """Those of several motions at once; each result has a row for each."""

    def __init__(
        self,
        system: System,
        motions: Floats,
        loads: Sequence[Load] = (),
        forces: Floats | float = 0.0,
    ) -> None:
        """If the motions are under `loads`, one each, `forces` are those on the parts."""
        self.system, self.motions, self.loads, self._applied = system, motions, loads, forces
        self.fields = [panel.fields(motions[:, own]) for panel, own in system.panel_coordinates()]

    def _visits(self, s: Floats) -> Iterator[tuple[int, Panel, slice]]:
        """Each panel with its share of the ascending `s`. An edge goes with the panel outboard."""
        cuts = [0, *np.searchsorted(s, self.system.edges[1:-1] - SAME_PLACE).tolist(), len(s)]
        for index, panel in enumerate(self.system.panels):
            if cuts[index] < cuts[index + 1]:
                yield index, panel, slice(cuts[index], cuts[index + 1])

    def displacements(self, s: Floats) -> Floats:
        """Deflection, rotation and twist at the ascending fractions `s`."""
        values = np.empty((JOINT, len(self.motions), len(s)))
        for index, panel, inside in self._visits(s):
            fields = self.fields[index]
            rates = np.concatenate([fields.slope, fields.curvature, fields.twist_rate])
            joint = self.motions[:, self.system.placed[index].own][:, :JOINT].T
            gained = panel.cells.running_to(rates, s[inside]).reshape(JOINT, len(self.motions), -1)
            values[:, :, inside] = joint[:, :, None] + gained
        return values

    def forces(self, s: Floats, omega2: Floats) -> dict[str, Floats]:
        """Shear, moment, torque and slope, when each motion vibrates at its `omega2`."""
        system, rate = self.system, omega2[:, None]
        carried, _ = self._carried(omega2)
        values = np.empty((JOINT + 1, len(self.motions), len(s)))
        for index, panel, inside in self._visits(s):
            f, cells = self.fields[index], panel.cells
            load = rate * (panel.line_mass * f.deflection + panel.unbalance * f.twist)
            load = load - panel.bed * f.deflection
            for row, applied in zip(load, self.loads, strict=False):
                row += applied.distributed(cells.s) if applied.distributed else 0.0
            torque = rate * (panel.unbalance * f.deflection + panel.polar * f.twist)
            shear = carried[index][:, DEFLECTION, None] - cells.running(load)
            lever = shear - panel.tension * f.slope
            lever = lever + (rate * panel.rotary - panel.rotary_bed) * f.rotation
            lost = cells.running_to(np.concatenate([load, lever, torque]), s[inside])
            values[:JOINT, :, inside] = carried[index].T[:, :, None] - lost.reshape(
                JOINT, len(self.motions), -1
            )
            values[JOINT, :, inside] = panel.tension_at(s[inside])
        shear, slope = values[DEFLECTION], self.displacements(s)[ROTATION]
        if stiffness := system.mesh.stiffnesses.get("shear"):
            # kGA (y′ − θ) = S − N y′. A pointed end carries nothing, and so has no shear strain.
            resisting = stiffness(s) + values[JOINT]
            strain = shear - values[JOINT] * slope
            slope = slope + np.divide(strain, resisting, out=0 * strain, where=resisting != 0)
        return {"shear": shear, "moment": values[ROTATION], "torque": values[TWIST], "slope": slope}

    def restraint_loads(self, omega2: Floats, coupled: bool = True) -> dict[Restraint, Floats]:
        """What each support and ground spring applies to the beam; if `coupled`, k_c's part too."""
        loads, couplings = self._carried(omega2)[1], self.system.couplings
        for held in loads if coupled else ():
            if held.x in couplings and held.motion != "twist":
                other = ROTATION if held.motion == "deflection" else DEFLECTION
                moved = self.motions[:, couplings[held.x]][:, other]
                loads[held] = loads[held] - self.system.case.couplings[held.x] * moved
        return loads

    def _carried(self, omega2: Floats) -> tuple[list[Floats], dict[Restraint, Floats]]:
        """The shear, moment and torque at the root end of each panel; and the reactions."""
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
        held = {
            r: reactions.get(r, at_root[MOTION_INDEX[r.motion]]) for r in system.case.restraints
        }
        return carried[:0:-1], held
