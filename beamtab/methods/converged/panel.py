"""A length of the beam: its motion from its strains, and its stiffness and mass matrices."""

import copy
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.calculus import pointwise
from beamtab.methods.converged.mesh import Mesh, Span
from beamtab.methods.converged.parts import JOINT, Density, Field, Flexibility, Section
from beamtab.methods.converged.state import ANGLE, SHEAR_OF, Energy, Slots, slots_for, turning
from beamtab.methods.converged.strains import EXACTLY, ROUGHLY, Strains
from beamtab.model.arrays import Floats
from beamtab.model.motions import AXIAL, DEFLECTION, EDGE, ROTATION, SLOPE_OF, TWIST

#: A panel keeps the state of each coordinate if that takes no more numbers than this, or up to
#: twice as many if it is one of few.
MOST_KEPT = 200_000
#: Where the forces supply the rest: the terms that any wave needs, and its radians for each more.
FEWEST_TERMS, RADIANS_A_TERM = 5, 2.0


class Fields(NamedTuple):
    """At a panel's nodes."""

    slots: Slots
    state: Floats

    @property
    def motions(self) -> Field:
        return {motion: self.state[slot].T for motion, (slot,) in self.slots.of_motions.items()}


def prestress_of(section: Section, tension: Floats, motions: tuple[int, ...]) -> Density:
    """The stiffness that tension gives against the gradients."""
    prestress = {(motion, motion): tension for motion in SLOPE_OF if motion in motions}
    if section.gyration is not None:
        prestress[TWIST, TWIST] = tension * section.gyration
    if (centre := section.tension_centre) is not None and centre.any():
        for motion, arm in ((DEFLECTION, centre[0]), (EDGE, -centre[1])):
            curvature, shear = SLOPE_OF[motion], SHEAR_OF[motion]
            prestress[ANGLE, curvature] = prestress[curvature, ANGLE] = -tension * arm
            prestress[TWIST, shear] = prestress[shear, TWIST] = tension * arm
    return prestress


def _rod_terms(
    groups: list[Flexibility], section: Section, weights: Floats, terms: int
) -> dict[int, int]:
    """Twist and stretch need fewer than bending, if their waves are longer at the same ω."""
    roots = {motion: root[:, k] for motions, root in groups for k, motion in enumerate(motions)}

    def phase(strain: int, motion: int, power: float) -> float:
        """Along the panel, at ω = 1."""
        compliance = np.vecdot(roots[strain], roots[strain])
        return float((compliance * section.inertia.get((motion, motion), 0.0)) ** power @ weights)

    if not (bending := ROTATION in roots and phase(ROTATION, DEFLECTION, 1 / 4)):
        return {}
    omega = (RADIANS_A_TERM * terms / bending) ** 2
    radians = {rod: omega * phase(rod, rod, 1 / 2) for rod in (TWIST, AXIAL) if rod in roots}
    return {rod: int(min(terms, FEWEST_TERMS + r / RADIANS_A_TERM)) for rod, r in radians.items()}


class Panel:
    def __init__(self, mesh: Mesh, span: Span, pull_outboard: Floats | float) -> None:
        """`pull_outboard` is the weight and centrifugal force of all beyond the panel."""
        self.case, self.span, self.cells = mesh.case, span, mesh.cells(span)
        s = self.cells.s
        flexibility = mesh.properties.flexibility(s)
        terms = {motion: span.terms for group in flexibility for motion in group.motions}
        slots = slots_for(self.case.motions, tuple(terms))
        self.slots, self.section = slots, mesh.properties.section(s)
        if mesh.ground and mesh.ground.push and self.section.pulls is not None:
            self.section = self.section._replace(pulls=mesh.ground.push(s) + self.section.pulls)
        self._turn = self._turn_at(s)
        pulls = self.section.pulls
        #: The pull at its root end.
        self.pull = pull_outboard if pulls is None else pull_outboard + pulls @ self.cells.weights
        self._inertia = Energy.of(slots, self.section.inertia)
        prestress = self._prestress()
        #: All stiffness but that of the strains themselves.
        self._resistance = Energy.of(slots, self.section.bed, prestress)
        #: Whether it is in compression, and that acts on its shear or its rate of twist.
        self.may_give_way = False
        if prestress and (DEFLECTION in terms or (TWIST, TWIST) in prestress):
            self.may_give_way = bool(prestress[DEFLECTION, DEFLECTION].min() < 0)
        if self.kinked and mesh.enriching and len(terms) > 1:
            terms |= _rod_terms(flexibility, self.section, self.cells.weights, span.terms)
        loss = ROUGHLY if mesh.enriching else EXACTLY
        self.strains = Strains.polynomial(flexibility, slots.strains, self.cells, terms, loss)
        #: How many times it has been given shapes beyond its polynomials.
        self.enrichments = 0
        self._unit: Floats | None = None
        self.stiffness = self.mass = np.empty((0, 0))
        #: Takes its coordinates to the motion of its tip end.
        self.transfer = np.empty((JOINT, 0))
        self._assemble()

    def _prestress(self) -> Density:
        if self.section.pulls is None and not self.case.axial_force:
            return {}
        return prestress_of(self.section, self.tension_at(None), self.case.motions)

    def tension_at(self, s: Floats | None) -> Floats:
        """At the places `s`, or else at the nodes."""
        case, cells, pulls = self.case, self.cells, self.section.pulls
        places = cells.s if s is None else s
        tension = case.axial_force(places) if case.axial_force else 0 * places
        if pulls is None:
            return tension
        rates, start = -pulls[:, :, None], np.reshape(self.pull, (-1, 1))
        outboard = cells.running(rates, start) if s is None else cells.running_to(rates, start, s)
        if case.axis:
            outboard = outboard * case.axis.frames(places)[:, :, :1].swapaxes(0, 1)
        return np.asarray(tension + outboard.sum(axis=(0, 2)))

    def _turn_at(self, s: Floats) -> Floats | None:
        axis = self.case.axis
        return turning(axis, self.slots, self.span.left, s) if axis else None

    def _assemble(self) -> None:
        """Extend its matrices to the coordinates that they lack."""
        size, weights, order = JOINT + self.strains.size, self.cells.weights, self.slots.motions
        known, identity = 0 if self._unit is None else len(self.mass), np.eye(size)
        unit, at_tip = self._integrated(identity[known:], self.strains.each(known))
        if self._unit is not None:
            unit = np.concatenate([self._unit, unit], axis=2)
        self._unit = (
            unit if unit.size <= MOST_KEPT * (1 + self.span.right - self.span.left) else None
        )
        transfer = identity[:JOINT].copy()
        transfer[order, known:] = at_tip
        if self.case.axis:
            end = turning(self.case.axis, self.slots, self.span.left, np.array([self.span.right]))
            transfer[order] = end[0].T @ transfer[order]
        stiffness, mass = identity, np.zeros((size, size))
        stiffness[:JOINT] = 0
        for matrix, energy in ((stiffness, self._resistance), (mass, self._inertia)):
            if energy:
                matrix[:, known:] += energy.between(unit, known, weights)
        if known:
            transfer[:, :known] = self.transfer
            for matrix, old in ((stiffness, self.stiffness), (mass, self.mass)):
                matrix[:known, :known], matrix[known:, :known] = old, matrix[:known, known:].T
        self.transfer, self.stiffness, self.mass = transfer, stiffness, mass

    def fields(self, motions: Floats) -> Fields:
        """`motions` has the panel's coordinates, a row for each motion."""
        if self._unit is None:
            strained = self.strains.combined(motions.T)
            return Fields(self.slots, self._integrated(motions, strained)[0])
        state = self._unit.reshape(-1, len(self.mass)) @ motions.T.copy()
        return Fields(self.slots, state.reshape(*self._unit.shape[:2], len(motions)))

    def rates(self, fields: Fields) -> Floats:
        """Of each motion."""
        slots, state = fields
        rates = np.concatenate([state[slots.shears], state[slots.curvatures]])
        rates[slots.deflections] += state[slots.tilts]
        return rates

    def _integrated(self, motions: Floats, strained: Floats) -> tuple[Floats, Floats]:
        """The state of those `motions`, whose shapes of strain are `strained`; and their motion
        at the tip end, along the root end's axes."""
        slots, ends = self.slots, motions.T[self.slots.motions]
        state = np.empty((2 * slots.half, len(self.cells.s), len(motions)), motions.dtype)
        pointwise(self.strains.scale, strained, state[slots.half :])
        self._integrate(slots.turns, state[slots.curvatures], ends, state)
        slopes = state[slots.shears].copy()
        slopes[slots.deflections] += state[slots.tilts]
        self._integrate(slots.shifts, slopes, ends, state)
        return state, ends

    def _integrate(self, part: slice, rates: Floats, ends: Floats, sums: Floats) -> None:
        """Fill that `part` of the `sums`, and take that of `ends` from its root end to its tip."""
        if part.start == part.stop:
            return
        if self._turn is None:
            ends[part] = self.cells.integrate(rates, ends[part], sums[part])
            return
        turn, along_root = self._turn[:, part, part], np.empty_like(rates)
        ends[part] = self.cells.integrate(pointwise(turn, rates), ends[part], along_root)
        pointwise(turn.swapaxes(1, 2), along_root, sums[part])

    def summed_at(self, s: Floats, start: Floats, rates: Floats) -> Floats:
        """Motions or forces at `s`, by slot, from rows of those at the root end, and `rates`."""
        rates = rates if self._turn is None else pointwise(self._turn, rates)
        sums = self.cells.running_to(rates, start.T[self.slots.motions], s)
        return sums if (turn := self._turn_at(s)) is None else pointwise(turn.swapaxes(1, 2), sums)

    def loading(self, fields: Fields, omega2: Floats) -> Floats:
        """Per length, on each slot of the state."""
        loading = np.zeros(fields.state.shape, fields.state.dtype)
        if self._inertia:
            loading[self._inertia.slots] = omega2 * self._inertia.loads(fields.state)
        if self._resistance:
            loading[self._resistance.slots] -= self._resistance.loads(fields.state)
        return loading

    def statics(self, loading: Floats, carried: Floats) -> tuple[Floats, Floats]:
        """The rates of its forces, where rows of them are `carried` at its root end; and the force
        that each strain bears, which is less what the tension does."""
        slots, ends = self.slots, carried.T[self.slots.motions]
        rates, forces = -loading[: slots.half], np.empty_like(loading[: slots.half])
        self._integrate(slots.shifts, rates[slots.shifts], ends, forces)
        rates[slots.tilts] -= forces[slots.deflections]
        self._integrate(slots.turns, rates[slots.turns], ends, forces)
        borne = np.concatenate([forces[slots.turns], forces[slots.shifts]])
        return rates, borne + loading[slots.half :]

    @property
    def kinked(self) -> bool:
        return len(self.cells.widths) > 1

    def tail_energy(self, motions: Floats) -> Floats:
        """What leaving out the last terms would cost each motion: a bound on what is missing."""
        tail = self.strains.tail
        last, stiffness = motions.take(tail, axis=1), self.stiffness.diagonal()[tail]
        energy: Floats = (last * last) @ np.maximum(stiffness, 1)
        # Across kinks in the properties the terms fall slowly, and many more are missing.
        return energy * (self.span.terms if self.kinked else 2)

    def on_strains(self) -> Floats | None:
        """The stiffness that tension adds to them at each node, unless it only steadies twist."""
        energy = self._resistance
        if energy and (self.may_give_way or energy.slots.stop > self.slots.shears.start):
            return energy.on_strains(self.slots)
        return None

    def enriched(self, misfits: Floats, least: float) -> "Panel":
        """With the shapes that its polynomials lack."""
        panel = copy.copy(self)
        panel.strains = self.strains.enriched(misfits, least)
        panel.enrichments = self.enrichments + 1
        if panel.strains.size > self.strains.size:
            panel._assemble()
        return panel

    def energies(self, motions: Floats) -> Floats:
        """Twice its strain energy in each row of `motions`, by the motion that it goes with."""
        slots, found = self.slots, np.zeros((JOINT, len(motions)))
        found[slots.strains] = self.strains.energies(motions.T)
        if resistance := self._resistance:
            state = self.fields(motions).state
            terms = self.cells.weights @ (resistance.loads(state) * state[resistance.slots])
            np.add.at(found, np.append(slots.motions, slots.strains)[resistance.slots], terms)
        return found
