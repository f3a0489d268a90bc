"""A beam as a chain of rigid links, with a mass and a hinge spring at each station.

    m_n = φ_f (y_{n+1} − 2 y_n + y_{n−1})          λ² φ_d y_n = m_{n+1} − 2 m_n + m_{n−1}

Lengths are in cells, and stiffness and mass are ratios to the beam's largest, so that
λ² = ω² ρ₀ Δ⁴/EI₀. The moment is EI y″. Each end is half a link beyond its last station, but for
Howe's hinge, which is a whole one. With shear, a link also slides by its shear force over kGA.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from beamtab.methods.links.network import (
    Deflected,
    Elements,
    Network,
    Sparse,
    differences,
    interpolation,
)
from beamtab.model.arrays import Floats, middles
from beamtab.model.case import Case, Restraint
from beamtab.model.ends import End
from beamtab.model.errors import InputError
from beamtab.model.features import nonzero, rigid_motions
from beamtab.model.profile import Profile, as_profile


class Stations(NamedTuple):
    """In cells from the root."""

    #: Both ends, and the hinges between.
    nodes: Floats
    #: The bounds of the hinges' cells.
    edges: Floats


def lay_out(cells: int, whole_links: tuple[bool, bool] = (False, False)) -> Stations:
    """`whole_links` says, for the root and the tip, whether the end falls on a station."""
    root, tip = whole_links
    length = cells - 0.5 * (root != tip)
    hinges = np.arange(1.0 if root else 0.5, length - 0.25)
    return Stations(
        np.concatenate([[0], hinges, [length]]), np.append(hinges - 0.5, hinges[-1:] + 0.5)
    )


def cell_means(profile: Profile, edges: Floats, power: int = 1) -> Floats:
    """Between `edges`, in fractions. Power −1 gives the harmonic mean, as of springs in series."""
    means: Floats = (profile.integrals(edges, power) / np.diff(edges)) ** power
    return means


class Chain:
    def __init__(self, case: Case, method: str) -> None:
        self.case, self.lumped, beam = case, method == "lumped", case.beam
        hinged = [end is End.PINNED and not self.lumped for end in (case.root, case.tip)]
        self.nodes, self.edges = lay_out(case.interval_count, (hinged[0], hinged[1]))
        if len(self.nodes) < 3:
            raise InputError("too few stations: one cell has none. Raise intervals.", "intervals")
        self.cell = case.length / float(self.nodes[-1])
        #: In the case's lengths.
        self.x = self.nodes / self.nodes[-1] * case.length
        stiffness = beam.bending_stiffness or as_profile(1)
        mass = beam.lateral_mass or as_profile(0)
        self.stiffness_unit = float(stiffness.samples[1].max())
        self.line_mass_unit = float(mass.samples[1].max()) or (case.total_mass or 1.0) / case.length
        #: A unit of force, for a unit of deflection in the case's lengths.
        self.force_unit = self.stiffness_unit / self.cell**3
        self.mass_unit = self.line_mass_unit * self.cell
        self.hinge_stiffness = self.in_cells(stiffness, -1) / self.stiffness_unit
        self.station_mass = self.in_cells(mass) / self.line_mass_unit
        self._lay_motions()
        self.supports = [r for r in case.restraints if r.stiffness == math.inf]
        self.ground_springs = [r for r in case.restraints if r.stiffness < math.inf]
        masses = self._masses()
        flexibility = float((1 / self.hinge_stiffness).clip(max=1e6).mean()) * self.nodes[-1] ** 3
        self.network = Network(
            self._springs(),
            masses,
            Sparse(sparse.vstack([self.at([]), *map(self.restrained, self.supports)])),
            len(rigid_motions(case)),
            10 / (flexibility * (float(masses.size.sum()) or 1.0)),
        )

    @property
    def omega2_unit(self) -> float:
        return self.force_unit / self.mass_unit

    def in_cells(self, profile: Profile, power: int = 1) -> Floats:
        """Vatz lumps each cell. Howe reads the value at its station, which would miss a step."""
        if self.lumped or len(profile.steps):
            return cell_means(profile, self.edges / self.nodes[-1], power)
        return profile(self.nodes[1:-1] / self.nodes[-1])

    def _lay_motions(self) -> None:
        """The unknowns are the nodes' deflections, any links' shear, and any mounted masses."""
        nodes, links = len(self.nodes), np.diff(self.nodes)
        self.mounted = [item for item in self.case.attachments if item.mount and item.mass]
        sheared = len(links) if self.case.beam.kGA else 0
        unknowns = Sparse(sparse.eye_array(nodes + sheared + len(self.mounted)))
        self.deflection, self.sprung = unknowns[:nodes], unknowns[nodes + sheared :]
        self._no_rows = unknowns[:0]
        self.shear_strain = unknowns[nodes : nodes + sheared]
        self.link_slope = differences(links) @ self.deflection
        self.link_rotation = self.link_slope - self.shear_strain if sheared else self.link_slope
        self.hinge_turn = differences(np.ones(len(links) - 1)) @ self.link_rotation

    def at(self, places: list[float] | Floats) -> Sparse:
        """The deflection at any places."""
        return self._between(self.x, places, self.deflection)

    def rotation_at(self, places: list[float] | Floats) -> Sparse:
        """An end link's rotation is that of the end; any other's is that of its middle."""
        centres = np.concatenate([self.x[:1], middles(self.x[1:-1]), self.x[-1:]])
        return self._between(centres, places, self.link_rotation)

    def _between(self, nodes: Floats, places: list[float] | Floats, motion: Sparse) -> Sparse:
        """scipy takes as long over no places as over a hundred, and most lists are empty."""
        return Sparse(interpolation(nodes, places) @ motion) if len(places) else self._no_rows

    def slopes(self) -> Sparse:
        """At the nodes, per cell. A held end has its link's; any other's is extrapolated."""
        whole = slice(1, -1) if len(self.x) > 3 else slice(None)
        slopes = interpolation(middles(self.x)[whole], self.x) @ self.link_slope[whole]
        ends = [(0, self.case.root), (-1, self.case.tip)]
        first, last = ((self.link_slope if end.holds_slope else slopes)[[row]] for row, end in ends)
        return Sparse(sparse.vstack([first, slopes[1:-1], last]))

    def restrained(self, restraint: Restraint) -> Sparse:
        return (self.rotation_at if restraint.motion == "slope" else self.at)([restraint.x])

    def _springs(self) -> Elements:
        """Hinges first, and ground springs last."""
        beam, links = self.case.beam, np.diff(self.nodes)
        groups = [(self.hinge_turn, self.hinge_stiffness)]
        if beam.kGA:
            rigidity = cell_means(beam.kGA, self.nodes / self.nodes[-1], -1)
            groups.append((self.shear_strain, rigidity * links / self.cell / self.force_unit))
        if beam.foundation and nonzero(beam.foundation):
            bed = self.in_cells(beam.foundation) * self.cell / self.force_unit
            groups.append((self.deflection[1:-1], bed))
        mounts = np.array([item.mount for item in self.mounted], float) / self.force_unit
        groups.append((self.sprung - self.at([item.x for item in self.mounted]), mounts))
        for spring in self.ground_springs:
            unit = self.force_unit * (self.cell**2 if spring.motion == "slope" else 1)
            groups.append((self.restrained(spring), np.array(spring.stiffness / unit)))
        return Elements.joined(groups)

    def _masses(self) -> Elements:
        items = self.case.attachments
        fixed = [item for item in items if item.mass and not item.mount]
        turning = [item for item in items if item.rotary_inertia]
        inertias = np.array([item.rotary_inertia for item in turning]) / self.cell**2
        return Elements.joined(
            [
                (self.deflection[1:-1], self.station_mass),
                (
                    self.at([item.x for item in fixed]),
                    [item.mass / self.mass_unit for item in fixed],
                ),
                (self.sprung, [item.mass / self.mass_unit for item in self.mounted]),
                (self.rotation_at([item.x for item in turning]), inertias / self.mass_unit),
            ]
        )

    def restraint_loads(self, state: Deflected) -> dict[Restraint, Floats]:
        """What each support and ground spring applies to the beam, in the case's units."""
        springs = -state.spring_forces[:, state.spring_forces.shape[1] - len(self.ground_springs) :]
        loads = np.hstack([state.reactions, springs]).T * self.force_unit
        return {
            restraint: load * (self.cell if restraint.motion == "slope" else 1)
            for restraint, load in zip(self.supports + self.ground_springs, loads, strict=True)
        }

    def moments(self, state: Deflected) -> Floats:
        """At the nodes, in the case's units. An end has the moment that holds it."""
        hinges = state.spring_forces[:, : len(self.hinge_stiffness)] * self.force_unit * self.cell
        moments = np.pad(hinges, ((0, 0), (1, 1)))
        for restraint, load in self.restraint_loads(state).items():
            if restraint.motion == "slope" and restraint.x in (0, self.case.length):
                moments[:, 0 if restraint.x == 0 else -1] = -load if restraint.x == 0 else load
        return moments
