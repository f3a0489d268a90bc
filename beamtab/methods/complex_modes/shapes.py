"""The complex modes' amplitudes, phases and whirl, each worked out when first asked for.

A point moves as  amplitude × exp(σt) cos(ωt + phase).  A point of a shaft goes round an ellipse,
which is a circle of radius |edge + i flap|/2 with the spin and one of |edge − i flap|/2 against it.
"""

from functools import cached_property
from typing import Any

import numpy as np

from beamtab.methods.complex_modes.pencil import Pencil
from beamtab.methods.complex_modes.quadratic import clusters
from beamtab.methods.complex_modes.terms import Numbers, stacked
from beamtab.methods.converged.diagrams import FORCES, SLOPES, Diagrams
from beamtab.methods.converged.shapes import COUPLES, LEADING, MOTIONS, BeamShapes, numbered
from beamtab.model.arrays import Floats, Ints
from beamtab.model.mode import AT_REST, LIKE_PEAKS, PHASES, RESONANT
from beamtab.model.motions import DEFLECTION, EDGE, FAMILIES, TWIST

#: On bearings that differ by direction, the sense turns over beside every node. So an orbit below
#: this share of the largest does not count.
SMALL_ORBIT = 0.1
#: An amplitude below this share of the largest of its kind is round-off, and has no phase.
STRAY = 1e-8
_AMPLITUDE_OF = {phase: name for name, phase in PHASES.items()}


class Shapes(BeamShapes):
    def __init__(self, pencil: Pencil, speed: float, roots: Numbers, amounts: Numbers) -> None:
        """`amounts` has a row of the pencil's coordinates for each of the `roots`."""
        super().__init__(pencil.system, len(roots))
        self._pencil, self._speed, self.roots, self._given = pencil, speed, roots, amounts
        steps = max(80, 8 * len(roots))
        self._places = np.arange(steps + 1) / steps

    def field(self, index: int, name: str) -> Any:
        """One of ModeShape's, or the outline of a motion."""
        if name.endswith("_outline"):
            rows = self._outlines.get(name.removesuffix("_outline"))
            return None if rows is None else rows[index]
        if name in PHASES or name in _AMPLITUDE_OF:
            own = _AMPLITUDE_OF.get(name, name)
            polar = self._forces if own in FORCES or own in SLOPES else self._motions
            if own not in polar:
                return None
            amplitudes, phases = polar[own]
            return amplitudes[index] if name == own else phases[index]
        if name.endswith("_share"):
            values = self._shares.get(name.removesuffix("_share"))
        else:
            values = getattr(self, name, None)
        return None if values is None else values[index]

    @cached_property
    def _amounts(self) -> Numbers:
        """Any mixture of repeated modes is a mode. A shaft's are circles, and others are planar."""
        amounts = self._given.copy()
        for cluster in clusters(self.roots) if EDGE in self._case.motions else ():
            _, sizes, rows = np.linalg.svd(amounts[cluster], full_matrices=False)
            if sizes[-1] < 1e-4 * sizes[0]:
                continue
            moved = self._pencil.displacements(rows, self._places)
            last, first = self._circles(moved) if self._case.is_shaft else moved[[EDGE, DEFLECTION]]
            mixes = np.linalg.eigh(last.conj() @ last.T - first.conj() @ first.T)[1]
            amounts[cluster] = mixes.T @ rows
        return amounts

    def _circles(self, moved: Numbers) -> tuple[Numbers, Numbers]:
        """Forward and backward."""
        across = (-1j if self._speed < 0 else 1j) * moved[DEFLECTION]
        return (moved[EDGE] + across) / 2, (moved[EDGE] - across) / 2

    @cached_property
    def _samples(self) -> Numbers:
        return self._pencil.displacements(self._amounts, self._places)

    @cached_property
    def _unscaled(self) -> Numbers:
        return self._amounts @ self._pencil.motions[: self._amounts.shape[1]]

    def _strain_energies(self) -> Floats:
        parts = self._system.energies(stacked(self._unscaled))
        return np.asarray(parts.reshape(len(parts), 2, -1).sum(axis=1))

    @cached_property
    def _sizes(self) -> Floats:
        """Of each mode in each of FAMILIES, as a length."""
        sizes = np.zeros((len(LEADING), len(self._each)))
        for row, motion in enumerate(LEADING.tolist()):
            if motion in self._case.motions:
                arm = self._case.length if motion == TWIST else 1
                sizes[row] = arm * np.abs(self._samples[motion]).max(axis=1)
        return sizes

    @cached_property
    def _families(self) -> Ints:
        """A shaft's bending, twist and stretch are apart, so their sizes will do to tell them."""
        if self._case.motion != "spatial":
            lively = self._sizes >= AT_REST * self._sizes.max(axis=0)
        elif self._case.is_shaft:
            lively = self._sizes >= (1 - 1e-6) * self._sizes.max(axis=0)
        else:
            lively = self._energies >= self._energies.max(axis=0) - 1e-6
        moving = np.array([[motion in self._case.motions] for motion in LEADING.tolist()])
        return np.asarray((lively & moving).argmax(axis=0))

    @cached_property
    def _radii(self) -> tuple[Floats, Floats]:
        forward, backward = self._circles(self._samples)
        return np.abs(forward), np.abs(backward)

    @cached_property
    def whirl(self) -> list[str | None] | None:
        if not self._case.is_shaft:
            return None
        forward, backward = self._radii
        sizes = forward + backward
        counts = sizes > SMALL_ORBIT * sizes.max(axis=1, keepdims=True)
        with_spin, against = (
            ((more - less > AT_REST * sizes) | ~counts).all(axis=1)
            for more, less in ((forward, backward), (backward, forward))
        )
        senses = np.where(with_spin, "forward", np.where(against, "backward", "mixed")).tolist()
        return [sense if k < 2 else None for sense, k in zip(senses, self._families, strict=True)]

    @cached_property
    def label(self) -> list[str] | None:
        """A whirl is named by its larger sense, unless it is too damped to resonate.

        Spin makes overdamped motions whirl, and they must not take the numbers of the rest.
        """
        if self._case.motion != "spatial":
            return None
        names = [list(FAMILIES)[index] for index in self._families.tolist()]
        if self.whirl:
            forward, backward = ((radii**2).sum(axis=1) for radii in self._radii)
            ratios = -self.roots.real / np.abs(self.roots)
            for index, lead in enumerate((forward - backward) / (forward + backward + 1e-300)):
                if self.whirl[index] and abs(lead) > AT_REST:
                    names[index] = "forward" if lead > 0 else "backward"
                if self.whirl[index] and ratios[index] >= RESONANT:
                    names[index] = "damped"
        return numbered(names)

    @cached_property
    def _at_stations(self) -> Numbers:
        return self._pencil.displacements(self._amounts, self.x[0] / self._case.length)

    @cached_property
    def _scales(self) -> Numbers:
        """To make the leading motion 1, with no phase: at the tip, or else where it is largest."""
        leading = LEADING[self._families]
        sampled = self._samples[leading, self._each]
        floors = AT_REST * np.abs(np.hstack([sampled, self._sprung])).max(axis=1)
        units = sampled[:, -1].copy()
        for index in np.flatnonzero(np.abs(units) <= floors).tolist():
            shown = self._at_stations[leading[index], index]
            choices = (shown, sampled[index], self._sprung[index], self._amounts[index])
            moving = next(v for v in choices if np.abs(v).max(initial=0) > floors[index])
            sizes = np.abs(moving)
            first = moving[np.argmax(sizes >= (1 - LIKE_PEAKS) * sizes.max())]
            units[index] = first / abs(first) * sizes.max()
        if self._case.normalise == "mass":
            return np.asarray(np.abs(units) / units / np.sqrt(self._masses))
        return np.asarray(1 / units)

    @cached_property
    def _masses(self) -> Floats:
        rows = self._unscaled
        return np.asarray((rows.conj() * self._system.inertial(rows)).sum(axis=1).real)

    @cached_property
    def motions(self) -> Numbers:
        """In the system's coordinates, scaled as they are reported."""
        return np.asarray(self._scales[:, None] * self._unscaled)

    def _polar(
        self, found: dict[str, Numbers], arms: dict[str, float]
    ) -> dict[str, tuple[Floats, Floats]]:
        """Amplitudes, and phases in degrees. Times their `arms`, the fields are of one kind."""
        values = np.array(list(found.values()))
        sizes, levers = np.abs(values), np.array([arms.get(name, 1.0) for name in found])
        reach = sizes * levers[:, None, None]
        moving = reach > STRAY * reach.max(axis=(0, 2), keepdims=True)
        phases = np.angle(values, deg=True).round(9)
        phases = np.where(phases > 180 - 1e-6, -180.0, phases) * moving + 0.0
        return {name: (sizes[k] * moving[k], phases[k]) for k, name in enumerate(found)}

    @cached_property
    def _motions(self) -> dict[str, tuple[Floats, Floats]]:
        found = {name: self._scales[:, None] * rows for name, rows in self._outlines.items()}
        sprung = self._polar({"sprung": found.pop("sprung")}, {}) if "sprung" in found else {}
        return self._polar(found, {"twist": self._case.length}) | sprung

    @cached_property
    def _outlines(self) -> dict[str, Numbers]:
        found = {
            name: self._at_stations[m] for name, m in MOTIONS.items() if m in self._case.motions
        }
        return found | {"sprung": self._sprung} if self._system.mounted else found

    @cached_property
    def _forces(self) -> dict[str, tuple[Floats, Floats]]:
        pushes = self._pencil.terms.at(self._speed).pushes_of_modes(self.motions, self.roots)
        diagrams = Diagrams(self._system, stacked(self.motions), (), *pushes)
        count = len(self.roots)
        parts = diagrams.forces(self.x[0] / self._case.length, np.zeros(2 * count))
        found = {name: rows[:count] + 1j * rows[count:] for name, rows in parts.items()}
        slopes = {name: found.pop(name) for name in SLOPES if name in found}
        polar = self._polar(found, dict.fromkeys(COUPLES, 1 / self._case.length))
        return polar | self._polar(slopes, {}) if slopes else polar

    @cached_property
    def stress(self) -> list[Floats] | None:
        """That of one fibre is half a turn from the moment."""
        case, s = self._case, self.x[0] / self._case.length
        if case.outlined:
            forces = {
                n: size * np.exp(1j * np.radians(at)) for n, (size, at) in self._forces.items()
            }
            return list(np.abs(case.beam.largest_stress(s, forces)))
        found = [case.beam.stress(s, m) for m in self._forces["moment"][0]] if case.bends else []
        return [np.abs(each) for each in found if each is not None] or None

    @cached_property
    def generalised_mass(self) -> Floats:
        return np.asarray(self._masses * np.abs(self._scales) ** 2)

    @cached_property
    def generalised_stiffness(self) -> Floats:
        rows = self.motions
        forces = self._system.elastic(rows) + self._pencil.terms.cross(rows)
        return np.asarray((rows.conj() * forces).sum(axis=1).real)
