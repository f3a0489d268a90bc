"""The beam as ElastoDyn has it: bending in one direction, with the curvature of a polynomial.

    p = a₂s² + … + a₆s⁶        K = ∫ EI p″² + N y′² + k y²  dx        M = ∫ m y²  dx

p″ is the curvature about the section's own, pretwisted axis, and the deflection y is its double
integral. Nothing shears, twists, stretches or kinks. Bodies, springs, weight and spin have the
energy that `converged` gives them. A base that can move adds its deflection and its slope.
"""

import math
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.calculus import Cells
from beamtab.methods.converged.eigen import shifted_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.parts import JOINT, Density, Section
from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.motions import DEFLECTION, EDGE, MOTION_INDEX, SLOPE_OF
from beamtab.model.profile import SAME_PLACE

POWERS = np.arange(2, 7)
TERMS = len(POWERS)


class Root(NamedTuple):
    omega: float
    coefficients: Floats
    #: The share of its strain energy that is in bending, and not in the base or other springs.
    bending_share: float


class Terms:
    """The coordinates are the five terms, then the base's motions, then any mounted masses."""

    def __init__(self, case: Case, motion: int) -> None:
        """`motion` is DEFLECTION or EDGE."""
        self.case, self.motion = case, motion
        mesh = Mesh(case)
        self._properties = mesh.properties
        edges = np.concatenate([mesh.knots, mesh.edges, np.linspace(0, 1, 9)])
        self._cells = Cells(distinct(edges, SAME_PLACE), 8, case.length)
        held = {
            MOTION_INDEX[r.motion] for r in case.restraints if (r.x, r.stiffness) == (0, math.inf)
        }
        self._base = [m for m in (motion, SLOPE_OF[motion]) if m not in held]
        self._mounted = [
            index
            for index, item in enumerate(case.attachments)
            if item.mount and item.mass and motion == DEFLECTION
        ]
        self._size = TERMS + len(self._base) + len(self._mounted)
        self._curvature = (
            POWERS * (POWERS - 1) * self._cells.s[:, None] ** (POWERS - 2) / case.length**2
        ).T
        weighted = self._curvature * self._rigidity() * self._cells.weights
        self._bending = weighted @ self._curvature.T
        self._stiffness, self._mass = self._along_the_span()
        self._stiffness[:TERMS, :TERMS] += self._bending
        self._supports = self._add_attachments()

    def _rigidity(self) -> Floats:
        beam, s = self.case.beam, self._cells.s
        if beam.stiffness_matrix:
            about = 4 if self.motion == DEFLECTION else 5
            return np.asarray(1 / np.linalg.inv(beam.stiffness_matrix(s))[:, about, about])
        profile = (self.motion == EDGE and beam.EI_edge) or beam.bending_stiffness
        assert profile
        return profile(s)

    def motions(self, s: Floats) -> Floats:
        """For a unit of each coordinate: [motion][coordinate][place]."""
        case, cells = self.case, self._cells
        twisted = case.motion == "spatial" and case.beam.pretwist
        angle = twisted(cells.s) if twisted else np.zeros(1)
        other, sign = (EDGE, -1) if self.motion == DEFLECTION else (DEFLECTION, 1)
        found = np.zeros((JOINT, self._size, len(s)))
        for motion, share in ((self.motion, np.cos(angle)), (other, sign * np.sin(angle))):
            curvature, root = (share * self._curvature).T[None], np.zeros((1, TERMS))
            slope = cells.running(curvature, root)
            found[SLOPE_OF[motion], :TERMS] = cells.running_to(curvature, root, s)[0].T
            found[motion, :TERMS] = cells.running_to(slope, root, s)[0].T
        for coordinate, motion in enumerate(self._base, TERMS):
            found[motion, coordinate] = 1
            if motion != self.motion:
                found[self.motion, coordinate] = case.length * s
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

    def _add_attachments(self) -> list[Floats]:
        """Returns a row for each support beyond the root."""
        case, supports = self.case, []
        places = sorted({0.0, case.length, *(item.x for item in case.attachments)})
        moved = self.motions(np.array(places) / case.length).transpose(2, 0, 1)
        at = dict(zip(places, moved, strict=True))
        for index, item in enumerate(case.attachments):
            part, rows = self._properties.body(item).part, np.zeros((JOINT + 1, self._size))
            rows[:JOINT] = at[item.x]
            if index in self._mounted:
                rows[JOINT, TERMS + len(self._base) + self._mounted.index(index)] = 1
            rows = rows[: len(part.mass)]
            self._stiffness += rows.T @ part.stiffness @ rows
            self._mass += rows.T @ part.mass @ rows
        for x, matrix in case.ground_matrices.items():
            self._stiffness += at[x].T @ matrix @ at[x]
        for name, x, stiffness in case.restraints:
            row = at[x][MOTION_INDEX[name]]
            if stiffness < math.inf:
                self._stiffness += stiffness * np.outer(row, row)
            elif x and MOTION_INDEX[name] == self.motion:
                supports.append(row)
        return supports

    def ritz(self) -> list[Root]:
        """The elastic modes that the five terms can make, ascending."""
        if not self._supports:
            return self._roots(np.eye(self._size))
        return self._roots(np.linalg.svd(np.array(self._supports))[2][len(self._supports) :])

    def with_only(self, polynomials: Floats) -> list[Root]:
        """The modes that these polynomials, a row each, make together and with the base."""
        _, sizes, spanning = np.linalg.svd(polynomials, full_matrices=False)
        independent = spanning[sizes > 1e-9 * sizes.max()]
        rows = np.pad(independent, ((0, 0), (0, self._size - TERMS)))
        return self._roots(np.vstack([rows, np.eye(self._size)[TERMS:]]))

    def quotient(self, coefficients: Floats) -> float:
        """Rayleigh's ω for one polynomial, with the base held."""
        strain, kinetic = (
            float(coefficients @ matrix[:TERMS, :TERMS] @ coefficients)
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
            terms, strain = vector[:TERMS], float(vector @ self._stiffness @ vector)
            omega2 = strain / (vector @ self._mass @ vector)
            if omega2 > 1e-10 * shift:
                found.append(Root(math.sqrt(omega2), terms, terms @ self._bending @ terms / strain))
        return found
