"""The parts joined end to end and tied to the supports: K u = ω² M u.

A motion of the whole beam is a row that holds every part's coordinates in turn.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.mesh import Mesh, Span
from beamtab.methods.converged.parts import (
    JOINT,
    ROTATION,
    Panel,
    Part,
    body,
    coupling,
    joint,
    pull_of,
)
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Restraint
from beamtab.model.errors import InputError

MOTION_INDEX = {"deflection": 0, "slope": 1, "twist": 2}
#: A spring's own coordinate is its stretch, scaled to unit stiffness.
SPRING = Part(np.diag([0.0, 0, 0, 1]), np.zeros((4, 4)))
BARE_POINT = Part(np.zeros((JOINT, JOINT)), np.zeros((JOINT, JOINT)))


class Placed(NamedTuple):
    part: Panel | Part
    #: The panel edge that it is joined to.
    edge: int
    #: Its coordinates within a motion.
    own: slice


class System:
    def __init__(self, mesh: Mesh, spans: list[Span], known: Iterable[Panel] = ()) -> None:
        """`known` panels are used again where their spans recur."""
        self.mesh, self.case = mesh, mesh.case
        case = self.case
        self.edges = np.array([span.left for span in spans] + [1.0])
        inert = {
            index: item
            for index, item in enumerate(case.attachments)
            if item.mass or item.rotary_inertia or item.polar_inertia
        }
        self.panels = self._panels(spans, known, list(inert.values()))
        self.placed: list[Placed] = []
        self.size = 0
        for edge, panel in enumerate(self.panels):
            self._place(panel, edge)
        #: By a mounted mass's place among the attachments: its coordinates, and the row that
        #: gives its displacement.
        self.mounted: dict[int, tuple[slice, Floats]] = {}
        for index, item in inert.items():
            part, centre = body(case, item)
            own = self._place(part, self.edge_at(item.x))
            if len(centre) > JOINT:
                self.mounted[index] = own, centre
        springs = [r for r in case.restraints if r.stiffness < math.inf]
        self._stretches = {r: self._place(SPRING, self.edge_at(r.x)).stop - 1 for r in springs}
        #: The coordinates of the coupling spring at each place.
        self.couplings = {
            x: self._place(coupling(stiffness), self.edge_at(x))
            for x, stiffness in case.couplings.items()
        }
        #: The coordinates on which a point load at each of the mesh's places acts.
        self.points = {x: self._place(BARE_POINT, self.edge_at(x)) for x in mesh.places}
        self._chain, self._edge_motions = self._joined(self._kinks())
        self._tie()
        self.stiffness, self.mass = self.projected(self.basis)

    def _place(self, part: Panel | Part, edge: int) -> slice:
        own = slice(self.size, self.size + len(part.mass))
        self.placed.append(Placed(part, edge, own))
        self.size = own.stop
        return own

    def _kinks(self) -> dict[int, tuple[int, float]]:
        """Place the joints. By edge: each one's coordinate, and the kink for a unit of it."""
        kinks = {}
        for x, stiffness in self.case.joints:
            part, kink = joint(self.case, stiffness)
            kinks[self.edge_at(x)] = self._place(part, self.edge_at(x)).stop - 1, kink
        return kinks

    def projected(self, basis: Floats) -> tuple[Floats, Floats]:
        """K and M for combinations of these motions."""
        return basis @ self.elastic(basis).T, basis @ self.inertial(basis).T

    def panel_coordinates(self) -> list[tuple[Panel, slice]]:
        return [
            (panel, placed.own) for panel, placed in zip(self.panels, self.placed, strict=False)
        ]

    def tail_shares(self, motions: Floats, energies: Floats) -> Floats:
        """For each panel, the share of each motion's energy that is in its last terms."""
        return np.array(
            [p.tail_energy(motions[:, own]) / energies for p, own in self.panel_coordinates()]
        )

    def edge_at(self, x: float) -> int:
        return int(np.argmin(np.abs(self.edges - x / self.case.length)))

    def _panels(
        self, spans: list[Span], known: Iterable[Panel], bodies: list[Attachment]
    ) -> list[Panel]:
        ready = {panel.span: panel for panel in known}
        joints = [self.edge_at(item.x) for item in bodies]
        pulls = [pull_of(self.case, item) for item in bodies]
        point_pulls = np.bincount(np.array(joints, int), np.array(pulls), len(spans) + 1)
        panels, tension = [], 0.0
        for edge in reversed(range(len(spans))):
            tension += float(point_pulls[edge + 1])
            panels.append(ready.get(spans[edge]) or Panel(self.mesh, spans[edge], tension))
            tension += panels[-1].pull
        return panels[::-1]

    @property
    def _root_held(self) -> set[Restraint]:
        return {r for r in self.case.restraints if r.x == 0 and r.stiffness == math.inf}

    def _joined(self, kinks: dict[int, tuple[int, float]]) -> tuple[Floats, Floats]:
        """Each part's coordinates and each edge's motion, from the root's motion and the strains.

        At a joint, the edge and all that is fixed there are on the root side.
        """
        case = self.case
        moving = [case.bends, case.bends, case.twists]
        for restraint in self._root_held:
            moving[MOTION_INDEX[restraint.motion]] = False
        root = np.flatnonzero(moving)
        strains = [k for _, _, own in self.placed for k in range(own.start + JOINT, own.stop)]
        count = len(root) + len(strains)
        chain, edges = np.zeros((self.size, count)), np.zeros((len(self.edges), JOINT, count))
        chain[strains, np.arange(len(root), count)] = 1
        edges[0, root, np.arange(len(root))] = 1
        for part, edge, own in self.placed:
            rows = chain[own]
            rows[:JOINT] = edges[edge]
            if isinstance(part, Panel):
                if edge in kinks:
                    coordinate, kink = kinks[edge]
                    rows[ROTATION] += kink * chain[coordinate]
                edges[edge + 1] = part.transfer @ rows
        if len(root):
            # A unit of root motion moves the tip about as far as a unit of strain does.
            reach = np.linalg.norm(edges[-1, :, len(root) :], axis=1)
            scale = np.array([reach[0], reach[0] / case.length, reach[2]])[root]
            chain[:, : len(root)] *= scale
            edges[:, :, : len(root)] *= scale
        return chain, edges

    def _tie(self) -> None:
        """Keep the motions that respect the supports and stretch the springs."""
        at_root = self._root_held
        self.ties = [r for r in self.case.restraints if r not in at_root]
        #: Rows: the motions that are allowed.
        self.basis = self._chain.T
        #: How far the supports are from duplicating each other: 1 at best.
        self.independence = 1.0
        if not self.ties:
            return
        rows = np.array(
            [self._edge_motions[self.edge_at(r.x), MOTION_INDEX[r.motion]] for r in self.ties]
        )
        for row, restraint in zip(rows, self.ties, strict=True):
            if restraint in self._stretches:
                row -= self._chain[self._stretches[restraint]] * restraint.stiffness**-0.5
        whole, triangle = np.linalg.qr(rows.T, "complete")
        self._tied, self._triangle = whole[:, : len(rows)], triangle[: len(rows)]
        self.independence = float(
            (np.abs(np.diag(triangle)) / np.maximum(np.linalg.norm(rows, axis=1), 1e-300)).min()
        )
        if self.independence < 1e-13:
            raise InputError(
                "two supports are too close to tell apart. Use one, with a rotational_spring.",
                "attachments",
            )
        self.basis = whole[:, len(rows) :].T @ self.basis

    def elastic(self, motions: Floats) -> Floats:
        """K u, part by part."""
        return np.concatenate([motions[:, own] @ p.stiffness for p, _, own in self.placed], 1)

    def inertial(self, motions: Floats) -> Floats:
        """M u, part by part."""
        return np.concatenate([motions[:, own] @ p.mass for p, _, own in self.placed], 1)

    def shifted(self, coordinate: int) -> Floats:
        """The whole beam moved rigidly by one unit of deflection or twist."""
        motion = np.zeros((1, self.size))
        motion[0, [own.start + coordinate for _, _, own in self.placed]] = 1
        return motion

    def settled(self, x: float, displacement: float) -> Floats:
        """Some motion in which the support at `x` has moved, and no other has."""
        at_root = displacement * (x == 0)
        motion: Floats = at_root * self.shifted(MOTION_INDEX["deflection"])[0]
        if self.ties and displacement:
            gaps = [
                (r.motion == "deflection") * (displacement * (r.x == x) - at_root)
                for r in self.ties
            ]
            motion += self._chain @ (self._tied @ np.linalg.solve(self._triangle.T, gaps))
        return motion

    def torsion_strains(self) -> list[int]:
        """The coordinates whose squares are energy of torsion."""
        found = [stretch for r, stretch in self._stretches.items() if r.motion == "twist"]
        for panel, own in self.panel_coordinates():
            if "twist" in panel.strains:
                found += range(own.stop - panel.span.terms, own.stop)
        return found

    def reactions(self, unbalanced: Floats) -> Floats:
        """What each of `ties` applies to the beam, given the loads less K u on each part."""
        if not self.ties:
            return np.zeros((len(unbalanced), 0))
        return -np.linalg.solve(self._triangle, (unbalanced @ self._chain @ self._tied).T).T
