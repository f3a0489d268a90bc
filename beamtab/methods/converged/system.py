"""The parts joined end to end and tied to the supports: K u = ω² M u.

A motion of the whole beam is a row that holds every part's coordinates in turn.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.mesh import Mesh, Span
from beamtab.methods.converged.panel import Panel
from beamtab.methods.converged.parts import JOINT, Part
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Restraint
from beamtab.model.errors import InputError
from beamtab.model.motions import MOTION_INDEX, ROTATIONS, SLOPE_OF, TO_AXES, TRANSLATIONS

_NOTHING = np.zeros((JOINT, JOINT))


class Placed(NamedTuple):
    part: Panel | Part
    #: The panel edge that it is joined to.
    edge: int
    #: Its coordinates within a motion.
    own: slice


class Kink(NamedTuple):
    edge: int
    motion: int
    #: Its coordinate, and the angle for a unit of that.
    coordinate: int
    angle: float


class System:
    def __init__(self, mesh: Mesh, spans: list[Span], known: Iterable[Panel] = ()) -> None:
        """`known` panels are used again where their spans recur."""
        self.mesh, self.case = mesh, mesh.case
        case = self.case
        self.edges = np.array([span.left for span in spans] + [1.0])
        bodies = {index: item for index, item in enumerate(case.attachments) if item.has_inertia}
        self.panels = self._panels(spans, known, list(bodies.values()))
        self.placed: list[Placed] = []
        self.size = 0
        for edge, panel in enumerate(self.panels):
            self._place(panel, edge)
        #: By a mounted mass's place among the attachments: its coordinates, and the row that
        #: gives its displacement.
        self.mounted: dict[int, tuple[slice, Floats]] = {}
        #: Likewise, the coordinates of all that has inertia.
        self.bodies: dict[int, slice] = {}
        for index, item in bodies.items():
            part, centre = mesh.properties.body(item)
            own = self.bodies[index] = self._place(part, self.edge_at(item.x))
            if len(centre) > JOINT:
                self.mounted[index] = own, centre
        #: A spring's own coordinate is its stretch, scaled to unit stiffness.
        self._stretches = {
            r: self._place(Part.elastic(1.0, MOTION_INDEX[r.motion]), self.edge_at(r.x)).stop - 1
            for r in case.restraints
            if r.stiffness < math.inf
        }
        #: The coordinates of each of the case's ground matrices.
        self.grounded = {
            x: self._place(Part(matrix, _NOTHING), self.edge_at(x))
            for x, matrix in case.ground_matrices.items()
        }
        #: The coordinates on which a point load, a damper or a cross-coupling at each place acts.
        self.points = {
            x: self._place(Part(_NOTHING, _NOTHING), self.edge_at(x))
            for x in dict.fromkeys([*mesh.places, *(i.x for i in case.attachments if i.is_bearing)])
        }
        self.kinks = self._kinks()
        chain, edge_motions = self._joined(self.kinks)
        self._chain = chain
        #: The restraints that the root does not take care of, and their rows.
        self.ties, rows = self._ties(edge_motions)
        #: Rows: the motions that are allowed. How far the ties are from duplicating each other.
        self.basis, self.independence = chain.T, 1.0
        if self.ties:
            self._tied, self._triangle, free, self.independence = _split(rows)
            self.basis = free.T @ self.basis

    @cached_property
    def stiffness(self) -> Floats:
        return self.basis @ self.elastic(self.basis).T

    @cached_property
    def mass(self) -> Floats:
        return self.basis @ self.inertial(self.basis).T

    @property
    def repeated_supports(self) -> list[Restraint]:
        """Those that hold only what a rigid length of beam already does, and so get no load."""
        return [r for r in self.case.restraints if r.x > 0 and r not in self.ties]

    def _place(self, part: Panel | Part, edge: int) -> slice:
        own = slice(self.size, self.size + len(part.mass))
        self.placed.append(Placed(part, edge, own))
        self.size = own.stop
        return own

    def _kinks(self) -> list[Kink]:
        """Place the joints. A free one is scaled as if it were as stiff as the beam."""
        case, kinks = self.case, []
        for x, stiffness in case.joints:
            section = case.beam.bending_stiffness
            angle = (stiffness + (section.mean if section else 0.0) / case.length) ** -0.5
            for motion in (slope for slope in SLOPE_OF.values() if slope in case.motions):
                own = self._place(Part.elastic(stiffness * angle**2, motion), self.edge_at(x))
                kinks.append(Kink(self.edge_at(x), motion, own.stop - 1, angle))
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
        pulled = self.case.self_weight or self.case.hub_rotation
        pulls: list[Floats | float] = [0.0] * (len(spans) + 1)
        for item in bodies if pulled else ():
            pulls[self.edge_at(item.x)] += self.mesh.properties.pull(item)
        assert self.mesh.ground, "the mesh was not balanced"
        for x, reaction in self.mesh.ground.reactions:
            pulls[self.edge_at(x)] += reaction
        panels: list[Panel] = []
        for edge in reversed(range(len(spans))):
            outboard = pulls[edge + 1] + (panels[-1].pull if panels else 0.0)
            panels.append(ready.get(spans[edge]) or Panel(self.mesh, spans[edge], outboard))
        return panels[::-1]

    def _joined(self, kinks: list[Kink]) -> tuple[Floats, Floats]:
        """Each part's coordinates and each edge's motion, from the root's motion and the strains.

        At a joint, the edge and all that is fixed there are on the root side.
        """
        held = [MOTION_INDEX[r.motion] for r in self.case.restraints if _holds_root(r)]
        root = [motion for motion in self.case.motions if motion not in held]
        count = len(root) + self.size - JOINT * len(self.placed)
        chain, edges = np.zeros((self.size, count)), np.zeros((len(self.edges), JOINT, count))
        for index, (_, _, own) in enumerate(self.placed):
            first = len(root) + own.start - JOINT * index
            chain[own][JOINT:] = np.eye(own.stop - own.start - JOINT, count, first)
        for column, motion in enumerate(root):
            edges[0, motion, column] = 1
        for part, edge, own in self.placed:
            rows = chain[own]
            rows[:JOINT] = edges[edge]
            if isinstance(part, Panel):
                for kink in (kink for kink in kinks if kink.edge == edge):
                    rows[kink.motion] += kink.angle * chain[kink.coordinate]
                edges[edge + 1] = part.transfer @ rows
        if root:
            # A unit of root motion moves the tip about as far as a unit of strain does.
            scale = self._reach(edges[-1, :, len(root) :])[root]
            chain[:, : len(root)] *= scale
            edges[:, :, : len(root)] *= scale
        return chain, edges

    def _reach(self, rows: Floats) -> Floats:
        """The size of each of an edge's motions; for a rigid one, that of the others."""
        lever = np.where(np.isin(range(JOINT), ROTATIONS), self.case.length, 1.0)
        reach = np.linalg.norm(rows, axis=1) * lever
        return np.asarray(np.where(reach > 1e-9 * reach.max(), reach, reach.max()) / lever)

    def _ties(self, edge_motions: Floats) -> tuple[list[Restraint], Floats]:
        ties = [r for r in self.case.restraints if not _holds_root(r)]
        if not ties:
            return ties, edge_motions[:0, 0]
        rows = np.array([edge_motions[self.edge_at(r.x), MOTION_INDEX[r.motion]] for r in ties])
        for row, tie in zip(rows, ties, strict=True):
            if tie in self._stretches:
                row -= self._chain[self._stretches[tie]] * tie.stiffness**-0.5
        if not self.mesh.partly_rigid:
            return ties, rows
        reach = self._reach(edge_motions[-1])
        kept = _not_repeated(rows / [[reach[MOTION_INDEX[tie.motion]]] for tie in ties])
        return [ties[index] for index in kept], rows[kept]

    def elastic(self, motions: Floats) -> Floats:
        """K u, part by part."""
        return _side_by_side([motions[:, own] @ p.stiffness for p, _, own in self.placed])

    def inertial(self, motions: Floats) -> Floats:
        """M u, part by part."""
        return _side_by_side([motions[:, own] @ p.mass for p, _, own in self.placed])

    def energies(self, motions: Floats) -> Floats:
        """Twice the strain energy of each row, by the motion that it goes with."""
        return np.asarray(sum(part.energies(motions[:, own]) for part, _, own in self.placed))

    def _rigidly(self, at_root: Floats) -> tuple[Floats, Floats]:
        """The whole beam carried with those six motions of its root; and the six at each edge."""
        edges, row = [at_root], np.zeros(self.size)
        for panel in self.panels:
            edges.append(panel.transfer[:, :JOINT] @ edges[-1])
        for _, edge, own in self.placed:
            row[own.start : own.start + JOINT] = edges[edge]
        return row, np.array(edges)

    def shifted(self, motion: int) -> Floats:
        """The whole beam moved rigidly by one unit: of twist, or along a fixed axis."""
        moved, axis = np.eye(JOINT)[motion], self.case.axis
        if axis and motion in TRANSLATIONS:
            moved = TO_AXES[:3, motion] @ axis.frames(np.zeros(1))[0] @ TO_AXES[:3]
        return self._rigidly(moved)[0][None]

    def settled(self, x: float, motion: int, displacement: float) -> Floats:
        """Some motion in which the support at `x` has moved or turned, and no other has."""
        if not displacement:
            return np.zeros(self.size)
        found, carried = self._rigidly(displacement * (x == 0) * np.eye(JOINT)[motion])
        if self.ties:
            gaps = [
                displacement * ((r.x, MOTION_INDEX[r.motion]) == (x, motion))
                - carried[self.edge_at(r.x), MOTION_INDEX[r.motion]]
                for r in self.ties
            ]
            found += self._chain @ (self._tied @ np.linalg.solve(self._triangle.T, gaps))
        return found

    def reactions(self, unbalanced: Floats) -> Floats:
        """What each of `ties` applies to the beam, given the loads less K u on each part."""
        if not self.ties:
            return np.zeros((len(unbalanced), 0))
        on_ties = unbalanced @ self._chain @ self._tied
        return np.asarray(-np.linalg.solve(self._triangle, on_ties.T).T)


def _side_by_side(blocks: list[Floats]) -> Floats:
    return blocks[0] if len(blocks) == 1 else np.concatenate(blocks, axis=1)


def _holds_root(restraint: Restraint) -> bool:
    return restraint.x == 0 and restraint.stiffness == math.inf


def _not_repeated(rows: Floats) -> list[int]:
    """A length of beam that cannot stretch or twist may already hold what a support would."""
    kept, known = [], np.zeros((0, rows.shape[1]))
    for index, row in enumerate(rows):
        rest = row - known @ row @ known
        rest = rest - known @ rest @ known
        if (size := float(np.linalg.norm(rest))) > 1e-12:
            kept.append(index)
            known = np.vstack([known, rest / size])
    return kept


def _split(rows: Floats) -> tuple[Floats, Floats, Floats, float]:
    """The motions that the ties' `rows` act on, their triangle, the rest; their independence."""
    whole, triangle = np.linalg.qr(rows.T, "complete")
    sizes = np.maximum(np.linalg.norm(rows, axis=1), 1e-300)
    independence = float((np.abs(np.diag(triangle)) / sizes).min())
    if independence < 1e-13:
        raise InputError(
            "two supports are too close to tell apart. Use one, with a rotational_spring.",
            "attachments",
        )
    return whole[:, : len(rows)], triangle[: len(rows)], whole[:, len(rows) :], independence
