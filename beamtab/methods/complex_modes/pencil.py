"""The low roots of  Q(s) = s² M + s (C + Ω G) + K + N,  at any speed, in a small space of motions.

A few undamped modes are a poor basis by themselves: a damper kinks the beam, and they do not. So
the space starts with every motion whose inertia or gyroscopic force is a fair share of its
stiffness, and with the static deflection under each damper and cross-coupling. What is left out is
nearly pure stiffness, and can hold no low root. The forces that a root leaves unbalanced on it
measure that root's error, and are added to the space until the error is small.
"""

import math
from typing import NamedTuple

import numpy as np

from beamtab.methods.complex_modes.coordinates import NO_MASS, undamped_coordinates
from beamtab.methods.complex_modes.quadratic import Quadratic, Roots, factored, oscillates
from beamtab.methods.complex_modes.terms import Numbers, Terms
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.lowest import MOST_RIVALS, RIVALRY
from beamtab.model.arrays import Floats
from beamtab.model.mode import RESONANT

#: Of any motion that is left out, the most that its other forces may be beside its stiffness.
SLIGHT = 0.25
MOST_PASSES = 30
#: The space's own displacements are kept for use at other speeds, up to so many.
MOST_KEPT = 50_000
#: Past so many times the shift, round-off could put a root on either side of the imaginary axis.
SURE = 1e4


class Spectrum(NamedTuple):
    #: The modes, by damped frequency; then the roots that do not oscillate, slowest first.
    roots: Roots
    #: What the space leaves in each, as a share of it.
    errors: Floats
    rigid: int
    #: Rough values of the other roots.
    others: Numbers

    def first(self, count: int) -> "Spectrum":
        """With the modes past so many among the others."""
        values = self.roots.values
        kept = ~oscillates(values) | (np.arange(len(values)) < count)
        roots = Roots._make(each[kept] for each in self.roots)
        return Spectrum(roots, self.errors[kept], self.rigid, np.append(values[~kept], self.others))


class Pencil:
    def __init__(self, terms: Terms, count: int, target: float, diverging: bool = False) -> None:
        """It is scaled for about `count` modes, and leaves a relative error of `target` in each.

        With `diverging`, it gives the roots that grow without oscillating above the modes too.
        """
        self._diverging = diverging
        self.terms, self.system, self._target = terms, terms.system, target
        self._all = coordinates = undamped_coordinates(terms, count)
        self.shift = coordinates.shift
        self._gyroscopic = terms.gyroscopic.projected(coordinates.motions)
        self._masses = coordinates.mass.diagonal()
        self.damped = bool(terms.damping.blocks or terms.cross.blocks)
        #: Orthonormal rows, in those coordinates. It only grows, so old roots stay true in it.
        self._space = np.eye(len(self._masses))[: coordinates.rigid]
        self._reach = self._speed = 0.0
        self._sampled: dict[bytes, Floats] = {}
        if coordinates.rigid:
            self._project()
        self._cover(coordinates.highest / (RESONANT if self.damped else 1), abs(terms.speed))
        if self.damped:
            places = terms.damping.places() + terms.cross.places()
            self._extend(_unit_rows(coordinates.motions[:, places].T), 1e-12)

    def _cover(self, reach: float, speed: float) -> None:
        """Take in all that matters to roots up to that size, with a little to spare."""
        reach, speed = max(1.1 * reach, self._reach, self.shift), max(speed, self._speed)
        self._reach, self._speed = reach, speed
        self._extend(np.eye(len(self._masses))[reach**2 * self._masses > SLIGHT], 1e-12)
        if speed and self.terms.gyroscopic.blocks:
            self._extend(reach * speed * self._gyroscopic, SLIGHT)

    def _extend(self, rows: Floats, least: float) -> bool:
        """With the directions in which the `rows` stand out of it by more than `least`."""
        space = self._space
        rest = rows - rows @ space.T @ space
        if (rest**2).sum() <= least**2:
            return False
        rest = rest[(rest**2).sum(axis=1) > least**2 / (100 * max(len(rest), 1))]
        _, sizes, directions = np.linalg.svd(rest, full_matrices=False)
        new = directions[sizes > max(least, 1e-13 * sizes.max(initial=0))]
        new = new[: space.shape[1] - len(space)]
        for _ in range(2):
            new = np.linalg.qr((new - new @ space.T @ space).T)[0].T
        self._space = np.vstack([space, new])
        self._project()
        return bool(len(new))

    def _project(self) -> None:
        space, terms = self._space, self.terms
        #: Those of the system that the space's coordinates stand for.
        self.motions = space @ self._all.motions
        stiffness, mass = self.system.projected(self.motions)
        stiffness += terms.cross.projected(self.motions)
        stiffness[:, : self._all.rigid] = 0
        pushes = np.vstack([space @ self._all.mass, space @ self._gyroscopic.T])
        self._spinning = space @ pushes[len(space) :].T
        damping = terms.damping.projected(self.motions)
        factors = None if self.damped else factored(mass, stiffness)
        self._still = Quadratic(mass, damping, stiffness, self._all.rigid, self.shift, factors)
        #: The inertial and gyroscopic forces of each coordinate on what is left out.
        self._outside = pushes - pushes @ space.T @ space
        self._sampled = {}

    def at(self, speed: float) -> Quadratic:
        return self._still._replace(on_velocity=self._still.on_velocity + speed * self._spinning)

    def lowest(self, count: int, speed: float) -> Spectrum:
        """The first `count` modes, or as many as there are; and any rivals of the last."""
        for _ in range(MOST_PASSES):
            quadratic = self.at(speed)
            values, rigid = quadratic.values(self.damped)
            chosen, reach = self._chosen(values, count)
            if reach > self._reach or abs(speed) > self._speed:
                self._cover(reach, abs(speed))
                if len(self._space) > len(quadratic.mass):
                    continue
            roots = quadratic.roots(values[chosen], self.damped)
            unbalanced = self._unbalanced(roots, speed)
            errors = (unbalanced**2).sum(axis=(0, 2))
            rows = unbalanced[:, errors > self._target].reshape(-1, unbalanced.shape[2])
            if not len(rows) or not self._extend(rows, 0.4 * self._target**0.5):
                break
        return Spectrum(roots, errors, rigid, np.delete(values, chosen))

    def _chosen(self, values: Numbers, count: int) -> tuple[np.ndarray, float]:
        """Which roots to give, and the size up to which none may be missing."""
        sizes, swinging = np.abs(values), oscillates(values)
        modes = np.flatnonzero(swinging & (values.imag > 0))
        if len(modes) < count:
            reach, radius = self._further(), math.inf
            modes = modes[np.argsort(values.imag[modes], kind="stable")]
        else:
            reach = float(np.sort(sizes[modes])[count - 1]) / (RESONANT if self.damped else 1)
            modes = modes[sizes[modes] <= reach * RIVALRY**0.5]
            modes = modes[np.argsort(values.imag[modes], kind="stable")][: count + MOST_RIVALS]
            modes = modes[values.imag[modes] <= values.imag[modes[count - 1]] * RIVALRY**0.5]
            radius = sizes[modes[:count]].max()
        diverging = self._diverging & (values.real > 0) & (sizes < SURE * self.shift)
        creeping = np.flatnonzero(~swinging & ((sizes <= radius) | diverging))
        return np.append(modes, creeping[np.argsort(sizes[creeping])]), reach

    def _further(self) -> float:
        """A reach that takes in more of the motions with mass, if any are left."""
        masses = self._masses[self._masses > NO_MASS * self._masses.max()]
        left = masses[self._reach**2 * masses <= SLIGHT]
        return 2 * math.sqrt(SLIGHT / left.max()) if len(left) else 0.0

    def _unbalanced(self, roots: Roots, speed: float) -> Floats:
        """The forces that the modes and their adjoints leave, as [part][root][coordinate].

        A root's error is the product of the two, and so less than the sum of their squares.
        """
        s = roots.values[:, None]
        inertial, spinning = s**2 - self.shift**2, s * speed
        right = np.hstack([inertial * roots.right, spinning * roots.right])
        left = np.hstack([inertial * roots.left, -spinning * roots.left])
        parts = np.vstack([right.real, right.imag, left.real, left.imag]) @ self._outside
        return np.asarray(parts.reshape(4, len(s), self._outside.shape[1]))

    def displacements(self, amounts: Numbers, s: Floats) -> Numbers:
        """By motion, at the fractions `s`, for rows of `amounts` of the space's coordinates."""
        if len(self.motions) * len(s) > MOST_KEPT:
            moved = amounts @ self.motions[: amounts.shape[1]]
            parts = (
                Diagrams(self.system, part).displacements(s) for part in (moved.real, moved.imag)
            )
            return np.asarray(next(parts) + 1j * next(parts))
        if (key := s.tobytes()) not in self._sampled:
            by_motion = Diagrams(self.system, self.motions).displacements(s)
            self._sampled[key] = np.ascontiguousarray(by_motion.swapaxes(1, 2))
        # As pairs of real numbers, which spares making the large array complex.
        pairs = np.ascontiguousarray(amounts.T).view(float)
        return np.asarray(
            (self._sampled[key][:, :, : len(pairs)] @ pairs).view(complex).swapaxes(1, 2)
        )


def _unit_rows(rows: Floats) -> Floats:
    """Less those of motions that are held."""
    sizes = np.linalg.norm(rows, axis=1)
    return np.asarray(rows[sizes > 0] / sizes[sizes > 0, None])
