"""The converged modes' shapes, nodes and modal masses, each worked out when first asked for."""

from functools import cached_property
from typing import Any

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import Roots
from beamtab.methods.converged.parts import DEFLECTION, TWIST
from beamtab.model.arrays import Floats, Ints, without_round_off
from beamtab.model.mode import AT_REST, Mode, upright_sign


class Shapes:
    """Each public attribute is a field of ModeShape, with an entry for each mode, or None."""

    def __init__(self, roots: Roots) -> None:
        self._roots, self._system, self._case = roots, roots.system, roots.system.case
        self._each = np.arange(len(roots.omega2))

    def field(self, index: int, name: str) -> Any:
        if name in ("slope", "moment", "shear"):
            values = self._forces[name] if self._case.bends else None
        else:
            values = getattr(self, name, None)
        return None if values is None else values[index]

    @cached_property
    def _diagrams(self) -> Diagrams:
        return Diagrams(self._system, self._roots.motions)

    @cached_property
    def _samples(self) -> tuple[Floats, Floats]:
        """Places so close that no two nodes fall between neighbours, and their displacements."""
        spans = [panel.span for panel in self._system.panels]
        s = np.concatenate([*(np.linspace(a, b, 3 * n + 1)[:-1] for a, b, n in spans), [1.0]])
        return s, self._diagrams.displacements(s)

    @cached_property
    def _at_stations(self) -> Floats:
        return self._diagrams.displacements(self._case.output_stations / self._case.length)

    @cached_property
    def _sprung(self) -> Floats:
        rows = [
            self._roots.motions[:, own] @ centre for own, centre in self._system.mounted.values()
        ]
        return np.reshape(rows, (-1, len(self._each))).T

    @cached_property
    def _energies(self) -> Floats:
        """The strain energy of each mode in bending and in torsion."""
        twisting, others = self._system.torsion_strains(), self._roots.motions.copy()
        torsion = (others[:, twisting] ** 2).sum(axis=1)
        others[:, twisting] = 0
        return np.array([np.abs((others * self._system.elastic(others)).sum(axis=1)), torsion])

    @cached_property
    def _leading(self) -> Ints:
        """The motion that a mode is scaled by: deflection, unless it has none."""
        if self._case.motion != "coupled":
            return np.full(len(self._each), DEFLECTION if self._case.bends else TWIST)
        return np.where(self._energies[0] >= AT_REST**2 * self._energies[1], DEFLECTION, TWIST)

    @cached_property
    def _floors(self) -> Floats:
        """Each mode is at rest where it moves less than this."""
        sampled = self._samples[1][self._leading, self._each]
        return np.asarray(AT_REST * np.abs(np.hstack([sampled, self._sprung])).max(axis=1))

    @cached_property
    def _units(self) -> Floats:
        """The value to scale to 1: the tip's; else the stations' largest, signed by the beam's."""
        sampled = self._samples[1][self._leading, self._each]
        units = sampled[:, -1].copy()
        for index in np.flatnonzero(np.abs(units) <= self._floors).tolist():
            shown = self._at_stations[self._leading[index], index]
            choices = (shown, sampled[index], self._sprung[index])
            moving = next(v for v in choices if np.abs(v).max() > self._floors[index])
            whole = moving if moving is choices[-1] else self._closely_sampled[index]
            units[index] = upright_sign(whole) * np.abs(moving).max()
        return units

    @cached_property
    def _closely_sampled(self) -> Floats:
        s = self._samples[0]
        close = np.interp(np.arange(4 * len(s) - 3) / 4, np.arange(len(s)), s)
        return self._diagrams.displacements(close)[self._leading, self._each]

    def opposes(self, mode: Mode) -> bool:
        """Whether a hand method's mode is the other way up from this one."""
        index = mode.number - 1
        leading = self._leading[index]
        exact = self._diagrams.displacements(mode.x / self._case.length)[leading, index]
        if abs(exact[-1]) > self._floors[index] and self._case.motion != "coupled":
            return False
        overlap = exact @ (mode.twist if leading == TWIST else mode.deflection)
        return bool(np.abs(exact).max() > self._floors[index] and overlap * self._units[index] < 0)

    def _scaled(self, values: Floats) -> list[Floats]:
        return [without_round_off(row) for row in self.scales[:, None] * values]

    @cached_property
    def scales(self) -> Floats:
        """What each motion of unit generalised mass is multiplied by, to be reported."""
        return np.sign(self._units) if self._case.normalise == "mass" else 1 / self._units

    @cached_property
    def _forces(self) -> dict[str, list[Floats]]:
        found = self._diagrams.forces(self.x[0] / self._case.length, self._roots.omega2)
        return {name: self._scaled(values) for name, values in found.items()}

    @cached_property
    def _excitations(self) -> Floats:
        shifted = self._system.shifted(DEFLECTION if self._case.bends else TWIST)
        return np.asarray(self._roots.motions @ self._system.inertial(shifted)[0])

    @cached_property
    def x(self) -> list[Floats]:
        return [self._case.output_stations] * len(self._each)

    @cached_property
    def deflection(self) -> list[Floats] | None:
        return self._scaled(self._at_stations[DEFLECTION]) if self._case.bends else None

    @cached_property
    def twist(self) -> list[Floats] | None:
        return self._scaled(self._at_stations[TWIST]) if self._case.twists else None

    @property
    def torque(self) -> list[Floats] | None:
        return self._forces["torque"] if self._case.twists else None

    @cached_property
    def stress(self) -> list[Floats | None] | None:
        case = self._case
        if not case.bends:
            return None
        return [case.beam.stress(self.x[0] / case.length, m) for m in self._forces["moment"]]

    @cached_property
    def sprung(self) -> list[Floats] | None:
        return self._scaled(self._sprung) if self._system.mounted else None

    @property
    def generalised_mass(self) -> Floats:
        return self.scales**2

    @property
    def generalised_stiffness(self) -> Floats:
        return self.scales**2 * self._roots.omega2

    @property
    def participation_factor(self) -> Floats:
        return self._excitations / self.scales

    @property
    def effective_mass(self) -> Floats:
        return self._excitations**2

    @property
    def torsion_share(self) -> Floats | None:
        coupled = self._case.motion == "coupled"
        return self._energies[1] / self._energies.sum(axis=0) if coupled else None

    @property
    def bending_share(self) -> Floats | None:
        return None if self.torsion_share is None else 1 - self.torsion_share

    @cached_property
    def nodes(self) -> list[Floats]:
        """Where each mode changes sign, by the secant rule."""
        s, values = self._samples[0], self._samples[1][self._leading, self._each]
        floors = 1e-9 * np.maximum(np.abs(values).max(axis=1), np.abs(self._units))
        mode, place = np.nonzero(np.abs(values) > floors[:, None])
        kept = values[mode, place]
        crossing = np.flatnonzero((mode[1:] == mode[:-1]) & (kept[1:] * kept[:-1] < 0))
        mode, low, high = mode[crossing], s[place[crossing]], s[place[crossing + 1]]
        a, b, at_a, at_b = low, high, kept[crossing], kept[crossing + 1]
        for _ in range(30):
            change = at_b - at_a
            guess = b - np.divide(at_b * (b - a), change, out=0 * b, where=change != 0)
            a, b, at_a, at_b = b, np.clip(guess, low, high), at_b, np.empty(len(b))
            if (np.abs(b - a) < 1e-11).all():
                break
            order = np.argsort(b)
            found = self._diagrams.displacements(b[order])
            at_b[order] = found[self._leading[mode[order]], mode[order], np.arange(len(b))]
        return [self._case.length * b[mode == index] for index in self._each]
