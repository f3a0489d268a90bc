"""The converged modes' shapes, nodes and modal masses, each worked out when first asked for."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from beamtab.methods.converged.diagrams import FORCES, SLOPES, Diagrams
from beamtab.methods.converged.eigen import Roots
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats, Ints, without_round_off
from beamtab.model.mode import AT_REST, Mode, upright_sign
from beamtab.model.motions import AXIAL, DEFLECTION, EDGE, FAMILIES, TRANSLATIONS, TWIST

#: The fields of a mode that are motions of the axis.
MOTIONS = {"deflection": DEFLECTION, "twist": TWIST, "edge": EDGE, "axial": AXIAL}
Kinds = tuple[tuple[str, ...], tuple[str, ...]]
#: As a share of the largest motion.
LIVELY_TIP = 0.02
#: The forces on a section that are couples.
COUPLES = ("moment", "edge_moment", "torque")
#: The motion that a mode of each of FAMILIES is scaled by.
LEADING = np.array([family[0] for family in FAMILIES.values()])


class BeamShapes(ABC):
    """Real or complex. Each public attribute is a field of ModeShape, by mode, or None."""

    def __init__(self, system: System, count: int) -> None:
        self._system, self._case, self._each = system, system.case, np.arange(count)

    @property
    @abstractmethod
    def _unscaled(self) -> np.ndarray:
        """In the system's coordinates, a row for each mode."""

    def _strain_energies(self) -> Floats:
        """As [motion][mode]."""
        return self._system.energies(self._unscaled)

    @cached_property
    def _sprung(self) -> np.ndarray:
        rows = [self._unscaled[:, own] @ centre for own, centre in self._system.mounted.values()]
        return np.reshape(rows, (-1, len(self._each))).T

    @cached_property
    def _energies(self) -> Floats:
        """The share of each mode's strain energy that is in each of FAMILIES."""
        by_motion = self._strain_energies()
        energies = np.abs([by_motion[list(motions)].sum(axis=0) for motions in FAMILIES.values()])
        return np.asarray(energies / np.maximum(energies.sum(axis=0), 1e-300))

    @cached_property
    def x(self) -> list[Floats]:
        return [self._case.output_stations] * len(self._each)

    @cached_property
    def position(self) -> list[Floats] | None:
        axis = self._case.axis
        if not axis:
            return None
        place = axis.places if self._case.motion == "spatial" else axis.points
        return [place(self.x[0] / axis.length)] * len(self._each)

    @cached_property
    def _shares(self) -> dict[str, Floats]:
        if self._case.motion not in ("coupled", "spatial"):
            return {}
        shares = dict(zip(FAMILIES, self._energies, strict=True))
        both = {"bending": shares["flap"] + shares["edge"], "torsion": shares["torsion"]}
        return both | shares if self._case.motion == "spatial" else both


def numbered(names: list[str]) -> list[str]:
    """Each with its place among those of the same name."""
    return [f"{name} {names[: k + 1].count(name)}" for k, name in enumerate(names)]


class Shapes(BeamShapes):
    def __init__(self, roots: Roots) -> None:
        super().__init__(roots.system, len(roots.omega2))
        self._roots = roots

    @property
    def _unscaled(self) -> Floats:
        return self._roots.motions

    def field(self, index: int, name: str) -> Any:
        values: Any
        if name in FORCES or name in SLOPES:
            values = self._forces.get(name)
        elif name in MOTIONS:
            values = self._motions.get(name)
        elif name.endswith("_share"):
            values = self._shares.get(name.removesuffix("_share"))
        elif name.startswith(("effective_mass", "participation_factor")):
            values = self._participation.get(name)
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
    def _families(self) -> Ints:
        """Each mode's place in FAMILIES. A tie goes to the first, and not by round-off."""
        return np.asarray((self._energies >= self._energies.max(axis=0) - 1e-6).argmax(axis=0))

    @cached_property
    def label(self) -> list[str] | None:
        if self._case.motion != "spatial":
            return None
        return numbered([list(FAMILIES)[index] for index in self._families.tolist()])

    @cached_property
    def _leading(self) -> Ints:
        """The motion that a mode is scaled by: its family's; in a plane, its deflection if any."""
        motions = self._case.motions
        leading: Ints
        if self._case.motion == "spatial":
            leading = LEADING[self._families]
        else:
            leading = np.full(len(self._each), motions[0])
        if len(motions) < 3:
            return leading
        # Where that motion is at rest, the liveliest one leads.
        others = [motion for motion in MOTIONS.values() if motion in motions]
        arms = np.where(np.arange(max(motions) + 1) == TWIST, self._case.length, 1.0)
        sizes = np.abs(self._samples[1]).max(axis=2) * arms[:, None]
        still = sizes[leading, self._each] < AT_REST * sizes[others].max(axis=0)
        liveliest = np.array(others)[sizes[others].argmax(axis=0)]
        return np.asarray(np.where(still, liveliest, leading))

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
        # A tip that hardly moves may move the other way on a hand method's stations.
        lively = max(self._floors[index], LIVELY_TIP * np.abs(exact).max())
        if abs(exact[-1]) > lively and len(self._case.motions) < 3:
            return False
        values = mode.twist if leading == TWIST else mode.deflection
        if values is None or leading == AXIAL:
            return False
        overlap = exact @ values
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
        scaled = {name: self._scaled(values) for name, values in found.items()}
        return self._without_strays(scaled, (COUPLES, ("shear", "edge_shear", "axial_force")))

    @cached_property
    def _participation(self) -> dict[str, Floats]:
        """In a uniform motion of the ground: along flap, or the only motion; then edge and x."""
        motions, found = self._case.motions, {}
        directions = {"": motions[0], "_edge": EDGE, "_axial": AXIAL}
        for suffix, motion in directions.items():
            if motion in motions:
                excitations = (
                    self._roots.motions @ self._system.inertial(self._system.shifted(motion))[0]
                )
                found[f"effective_mass{suffix}"] = excitations**2
                found[f"participation_factor{suffix}"] = excitations / self.scales
        return found

    @cached_property
    def _motions(self) -> dict[str, list[Floats]]:
        moving = {name: motion for name, motion in MOTIONS.items() if motion in self._case.motions}
        found = {name: self._scaled(self._at_stations[motion]) for name, motion in moving.items()}
        return self._without_strays(found, (("deflection", "edge", "axial"), ("twist",)))

    def _without_strays(
        self, found: dict[str, list[Floats]], kinds: Kinds
    ) -> dict[str, list[Floats]]:
        """Zero for a motion or a force that is only the round-off of the others.

        `kinds` has the names of those that are lengths or couples, then of angles or forces.
        """
        if self._case.motion != "spatial":
            return found
        arms = dict.fromkeys(kinds[0], 1.0) | dict.fromkeys(kinds[1], self._case.length)
        sizes = {name: np.abs(found[name]).max(axis=1) * arm for name, arm in arms.items()}
        floors = 1e-9 * np.max(list(sizes.values()), axis=0)
        for name, size in sizes.items():
            for index in np.flatnonzero(size < floors).tolist():
                found[name][index] = 0 * self.x[0]
        return found

    @cached_property
    def displacement(self) -> list[Floats] | None:
        if not (axis := self._case.axis):
            return None
        local = self.scales[:, None] * self._at_stations[list(TRANSLATIONS)]
        moved = np.einsum("sij,jms->msi", axis.frames(self.x[0] / axis.length), local)
        return [
            without_round_off(each if self._case.motion == "spatial" else axis.as_given(each))
            for each in moved
        ]

    @cached_property
    def stress(self) -> list[Floats | None] | None:
        case = self._case
        if not case.bends:
            return None
        if case.outlined:
            forces = {name: np.array(values) for name, values in self._forces.items()}
            return list(case.beam.largest_stress(self.x[0] / case.length, forces))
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
