"""The `converged` method for a shell: its modes, their shapes and their tables."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from beamtab.methods.converged.modes import mode_table
from beamtab.methods.result import Result, shortfall
from beamtab.methods.shell.family import TOLERANCE, Family
from beamtab.methods.shell.panels import amplitudes
from beamtab.methods.shell.search import lowest_modes
from beamtab.methods.shell.wall import Wall
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.mode import Mode, ModeShape, upright_sign
from beamtab.worksheet.table import Table

#: A mode's fields, and their headings.
COLUMNS = {"deflection": "Radial", "hoop": "Hoop", "axial": "Axial"}
#: A mode is scaled by its radial motion, unless that is less than this share of its largest.
RADIAL = 0.1
#: A share of the largest motion that the shapes cannot tell from zero.
_NOTHING = 1e-9
#: A wall is thin up to this share of its radius, and while its shear matters less than this.
THIN, SHEAR_MATTERS = 0.1, 0.02


def converged_shell(case: Case, count: int) -> Result:
    wall = Wall(case)
    found = lowest_modes(wall, count)
    shapes = [_Shape(case, family, index) for family, index in found.modes]
    modes = [shape.mode(number) for number, shape in enumerate(shapes, 1)]
    faults = shortfall(max(mode.error_estimate or 0 for mode in modes), TOLERANCE)
    if found.excluded_from is None:
        faults.append(f"modes of over {limits.HOOP_WAVES:,} hoop waves may have been missed.")
    return Result(
        case=case,
        method="converged",
        modes=modes,
        rigid_body_modes=sum(wall.rigid_mixtures(n).shape[1] for n in (0, 1)),
        converged=not faults,
        warnings=faults + _too_thick(wall, shapes),
        remarks=_search_in_words(found.excluded_from),
        _tables=lambda: [shell_table(mode) for mode in modes],
    )


def _search_in_words(excluded_from: int | None) -> list[str]:
    if excluded_from is None:
        return []
    return [f"By a lower bound, every mode of {excluded_from} hoop waves or more is higher."]


def _too_thick(wall: Wall, shapes: "list[_Shape]") -> list[str]:
    drops = [shape.likely_drop for shape in shapes]
    if max(drops) > SHEAR_MATTERS:
        return [
            f"the wall is thick for the waves of mode {drops.index(max(drops)) + 1}. Its shear, "
            f"which Sanders' theory leaves out, may lower that by about {100 * max(drops):.0f} %."
        ]
    if wall.thickest > THIN:
        return [
            f"the wall is up to {wall.thickest:.2g} of the radius, and Sanders' theory is for "
            f"{THIN:g} or less. The errors shown do not include this."
        ]
    return []


class _Shape:
    """Worked out when it is first asked for."""

    def __init__(self, case: Case, family: Family, index: int) -> None:
        self._case, self._family, self._index = case, family, index
        self._wall, self._motion = family.wall, family.motions[..., index]
        self._omega = float(family.omega[index]) * family.wall.omega_unit
        self._bending_share = float(family.bending_shares[index])

    def mode(self, number: int) -> Mode:
        error = float(self._family.errors[self._index])
        return Mode(number=number, omega=self._omega, error_estimate=error, _field=self._field)

    def _field(self, name: str) -> Any:
        return self._family.hoop_waves if name == "hoop_waves" else getattr(self._shape, name)

    @property
    def likely_drop(self) -> float:
        """What shear and rotary inertia take from a flat plate's ω, at the same wavelength."""
        family, index = self._family, self._index
        wave2 = (family.hoop_waves**2 + family.slopes[index] ** 2) * family.thicknesses[index] ** 2
        softening = wave2 * (1 / (5 * (1 - self._wall.poisson)) + 1 / 12)
        return float(1 - (1 + self._bending_share * softening) ** -0.5)

    def _at(self, s: Floats) -> Floats:
        return amplitudes(self._wall.length, self._family.edges, self._motion, s)

    def _peak(self) -> float:
        """Of the motion that the mode is scaled by, signed so that its first crest is positive."""
        edges = self._family.edges
        s = np.append(np.linspace(edges[:-1], edges[1:], 32, endpoint=False).T, 1.0)
        values = self._at(s)
        sizes = np.abs(values).max(axis=1)
        leading = 2 if sizes[2] >= RADIAL * sizes.max() else int(sizes.argmax())
        row = values[leading]
        sign = upright_sign(row)
        for _ in range(4):
            best = int(np.abs(row).argmax())
            s = np.linspace(s[max(best - 1, 0)], s[min(best + 1, len(s) - 1)], 21)
            row = self._at(s)[leading]
        return sign * float(np.abs(row).max())

    @cached_property
    def _shape(self) -> ModeShape:
        case, shell, peak = self._case, self._wall.shell, self._peak()
        x = case.output_stations
        values = self._at(x / case.length) / peak
        values[np.abs(values) < _NOTHING] = 0.0
        all_round = math.pi if self._family.hoop_waves else math.tau
        mass = all_round * shell.density * shell.radius**3 / peak**2
        if case.normalise == "mass":
            values, mass = values / math.sqrt(mass), 1.0
        return ModeShape(
            x=x,
            axial=values[0],
            hoop=values[1],
            deflection=values[2],
            generalised_mass=mass,
            generalised_stiffness=mass * self._omega**2,
            bending_share=self._bending_share,
        )


def shell_table(mode: Mode) -> Table:
    waves = "1 hoop wave" if mode.hoop_waves == 1 else f"{mode.hoop_waves} hoop waves"
    return mode_table(mode, COLUMNS, waves)
