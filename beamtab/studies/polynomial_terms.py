"""The beam as ElastoDyn has it: in each direction, the curvature is that of a polynomial.

    p = a₂s² + … + a₆s⁶        K = ∫ EI p″² + N y′² + k y²  dx        M = ∫ m y²  dx

p″ is the curvature about the section's own, pretwisted axis, and the deflection y is its double
integral. Nothing shears, twists, stretches or kinks. Bodies, springs, weight and spin have the
energy that `converged` gives them. A base that can move adds its deflection and its slope.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.calculus import Cells
from beamtab.methods.converged.lowest import shifted_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.parts import JOINT, Density, Section
from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.motions import DEFLECTION, DIRECTIONS, EDGE, MOTION_INDEX, SLOPE_OF
from beamtab.model.profile import SAME_PLACE

POWERS = np.arange(2, 7)
TERMS = len(POWERS)
PLANES = ("flap", "edge")
_BLOCK = TERMS + 2


class Root(NamedTuple):
    omega: float
    #: All the coordinates.
    vector: Floats
    #: The share of its strain energy that is in bending, and not in the base or other springs.
    bending_share: float


class Terms:
    """Each direction has five terms, and the base's deflection and slope. Mounted masses follow."""

    def __init__(self, case: Case) -> None:
        self.case, mesh = case, Mesh(case)
        self._properties = mesh.properties
        edges = np.concatenate([mesh.knots, mesh.edges, np.linspace(0, 1, 9)])
        self._cells = cells = Cells(distinct(edges, SAME_PLACE), 8, case.length)
        planes = PLANES if case.motion == "spatial" else PLANES[:1]
        #: The coordinates of each direction's terms.
        self.of = {plane: np.arange(TERMS) + _BLOCK * k for k, plane in enumerate(planes)}
        mounted = [index for index, item in enumerate(case.attachments) if item.mount and item.mass]
        self._mounts = {index: _BLOCK * len(planes) + k for k, index in enumerate(mounted)}
        self._size = _BLOCK * len(planes) + len(mounted)
        self._curvature = POWERS * (POWERS - 1) * cells.s[:, None] ** (POWERS - 2) / case.length**2
        self._bending = np.zeros((self._size,) * 2)
        for plane, own in self.of.items():
            weighted = self._curvature.T * self._rigidity(plane) * cells.weights
            self._bending[np.ix_(own, own)] = weighted @ self._curvature
        self._stiffness, self._mass = self._along_the_span()
        self._stiffness += self._bending
        self._supports = self._add_attachments()

    def _rigidity(self, plane: str) -> Floats:
        beam, s = self.case.beam, self._cells.s
        if beam.stiffness_matrix:
            about = 4 if plane == "flap" else 5
            return np.asarray(1 / np.linalg.inv(beam.stiffness_matrix(s))[:, about, about])
        profile = (plane == "edge" and beam.EI_edge) or beam.bending_stiffness
        assert profile
        return profile(s)

    def motions(self, s: Floats) -> Floats:
        """For a unit of each coordinate: [motion][coordinate][place]."""
        case, cells, root = self.case, self._cells, np.zeros((1, TERMS))
        twisted = case.motion == "spatial" and case.beam.pretwist
        angle = twisted(cells.s)[:, None] if twisted else np.zeros(1)
        turned = {
            "flap": {DEFLECTION: np.cos(angle), EDGE: -np.sin(angle)},
            "edge": {DEFLECTION: np.sin(angle), EDGE: np.cos(angle)},
        }
        found = np.zeros((JOINT, self._size, len(s)))
        for plane, own in self.of.items():
            for motion, share in turned[plane].items():
                curvature = (share * self._curvature)[None]
                found[SLOPE_OF[motion], own] = cells.running_to(curvature, root, s)[0].T
                found[motion, own] = cells.running_to(cells.running(curvature, root), root, s)[0].T
            motion, shift, tilt = DIRECTIONS[plane], own[-1] + 1, own[-1] + 2
            found[motion, shift], found[motion, tilt] = 1, case.length * s
            found[SLOPE_OF[motion], tilt] = 1
        return found

    def _along_the_span(self) -> tuple[Floats, Floats]:
        section, moved = self._properties.section(self._cells.s), self.motions(self._cells.s)

        def integral(density: Density) -> Floats:
            total = np.zeros((self._size,) * 2)
            for (row, column), values in density.items():
                total += (moved[row] * values * self._cells.weights) @ moved[column].T
            return total

        tension = self._tension(section)
        geometric = {(slope, slope): tension for slope in SLOPE_OF.values()}
        return integral(section.bed) + integral(geometric), integral(section.inertia)

    def _tension(self, section: Section) -> Floats:
        case, cells = self.case, self._cells
        tension = case.axial_force(cells.s) if case.axial_force else 0 * cells.s
        if section.pulls is None:
            return np.asarray(tension)
        pulls = section.pulls[:1, :, None]
        tension = tension + cells.running(-pulls, cells.weights @ pulls).ravel()
        for item in case.attachments:
            tension += self._properties.pull(item)[0] * (cells.s < item.x / case.length)
        return np.asarray(tension)

    def _add_attachments(self) -> dict[int, list[Floats]]:
        """Returns, by motion, a row for each support beyond the root."""
        case, supports = self.case, defaultdict(list)
        places = sorted({0.0, case.length, *(item.x for item in case.attachments)})
        moved = self.motions(np.array(places) / case.length).transpose(2, 0, 1)
        at = dict(zip(places, moved, strict=True))
        for index, item in enumerate(case.attachments):
            part, rows = self._properties.body(item).part, np.zeros((JOINT + 1, self._size))
            rows[:JOINT] = at[item.x]
            if index in self._mounts:
                rows[JOINT, self._mounts[index]] = 1
            rows = rows[: len(part.mass)]
            self._stiffness += rows.T @ part.stiffness @ rows
            self._mass += rows.T @ part.mass @ rows
        for x, matrix in case.ground_matrices.items():
            self._stiffness += at[x].T @ matrix @ at[x]
        for name, x, stiffness in case.restraints:
            row = at[x][MOTION_INDEX[name]]
            if stiffness < math.inf:
                self._stiffness += stiffness * np.outer(row, row)
            elif x:
                supports[MOTION_INDEX[name]].append(row)
        return supports

    def basis(self, plane: str, polynomials: Floats) -> Floats:
        """Rows that span these polynomials, and whatever else moves in their direction."""
        motion, last, each = DIRECTIONS[plane], int(self.of[plane][-1]), np.eye(self._size)
        held = {MOTION_INDEX[r.motion] for r in self.case.restraints if r[1:] == (0, math.inf)}
        free = [last + k for k, m in enumerate((motion, SLOPE_OF[motion]), 1) if m not in held]
        free += self._mounts.values() if plane == "flap" else ()
        return np.vstack([np.linalg.qr(polynomials.T)[0].T @ each[self.of[plane]], each[free]])

    def ritz(self, plane: str) -> list[Root]:
        """The elastic modes that one direction's terms can make, ascending."""
        basis = self.basis(plane, np.eye(TERMS))
        if supports := self._supports.get(DIRECTIONS[plane]):
            basis = np.linalg.svd(np.array(supports) @ basis.T)[2][len(supports) :] @ basis
        return self._roots(basis)

    def omegas(self, basis: Floats, across: Sequence[Floats]) -> list[float]:
        """Of the modes of `basis`, when the other direction can move as `across` too."""
        alone = self._roots(basis)
        if not len(across):
            return [root.omega for root in alone]
        own = basis.any(axis=0)

        def share(root: Root) -> float:
            part = root.vector * own
            return float(part @ self._mass @ part / (root.vector @ self._mass @ root.vector))

        together = sorted(self._roots(np.vstack([basis, *across])), key=share, reverse=True)
        return sorted(root.omega for root in together[: len(alone)])

    def quotient(self, plane: str, coefficients: Floats) -> float:
        """Rayleigh's ω for one polynomial, with all else held."""
        own = np.ix_(self.of[plane], self.of[plane])
        strain, kinetic = (
            float(coefficients @ matrix[own] @ coefficients)
            for matrix in (self._stiffness, self._mass)
        )
        return math.sqrt(max(strain, 0.0) / kinetic)

    def _roots(self, basis: Floats) -> list[Root]:
        if not len(basis):
            return []
        stiffness, mass = (basis @ matrix @ basis.T for matrix in (self._stiffness, self._mass))
        shift = float(self._bending[0, 0] / (self._mass[0, 0] or np.trace(self._mass)))
        values, vectors = shifted_roots(stiffness, mass, shift)
        found = []
        # The rest have no mass.
        for vector in vectors[values > 1e-13 / shift] @ basis:
            strain, kinetic, bending = (
                float(vector @ matrix @ vector)
                for matrix in (self._stiffness, self._mass, self._bending)
            )
            if strain > 1e-10 * shift * kinetic:
                found.append(Root(math.sqrt(strain / kinetic), vector, bending / strain))
        return found
