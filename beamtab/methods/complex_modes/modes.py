"""A case's complex modes, with what must be said of them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from beamtab.methods.complex_modes.growth import growing_beyond, growth_warnings, modes_that
from beamtab.methods.complex_modes.pencil import Pencil, Spectrum
from beamtab.methods.complex_modes.quadratic import oscillates
from beamtab.methods.complex_modes.shapes import Shapes
from beamtab.methods.complex_modes.spectra import NOISY, polished, refined_pencil, with_error
from beamtab.methods.converged.eigen import TOLERANCE
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.modes import mode_table
from beamtab.methods.result import Result, shortfall
from beamtab.model.bays import with_listed_stations
from beamtab.model.case import Case
from beamtab.model.errors import first_few
from beamtab.model.mode import Mode
from beamtab.model.motions import AXIAL, TWIST
from beamtab.worksheet.table import Table

#: Two roots that meet within this share of themselves can be found to only half the digits.
MEETING = 1e-4
#: Spin makes two overdamped motions whirl slowly, with a damping ratio above this.
CREEPING = 0.99
#: A damper within this share of a rod's impedance may be why its modes do not converge.
MATCHED = 1e-3


def complex_modes(case: Case, count: int) -> Result:
    mesh = Mesh(with_listed_stations(case))
    pencil, (spectrum,), _ = refined_pencil(mesh, count, [case.spin_speed])
    if not oscillates(growing_beyond(pencil, spectrum)).all():
        # A fast divergence needs far finer panels than the modes do, and may be out of reach.
        finer, (wider,), _ = refined_pencil(mesh, count, [case.spin_speed], diverging=True)
        further = wider.roots.values[len(spectrum.errors) :]
        if len(further) and wider.errors.max() <= TOLERANCE:
            pencil, spectrum = finer, wider
        else:
            spectrum = spectrum._replace(others=np.append(spectrum.others, further))
    return _result(case, pencil, spectrum, count)


class Shaft:
    """One at many speeds. Its spin scales G and changes nothing else, so it is built once."""

    def __init__(self, case: Case, speeds: Sequence[float]) -> None:
        self._mesh, self._count = Mesh(with_listed_stations(case)), 0
        self._pilots = np.linspace(min(speeds), max(speeds), 3).tolist()

    def solve(self, case: Case) -> Result:
        """The `case` may differ from its own in the speed, and in the number of modes."""
        count, speed = case.modes_wanted, case.spin_speed
        if count > self._count:
            self._pencil, _, self._error = refined_pencil(self._mesh, count, self._pilots)
            self._count = count
        pencil = self._pencil
        spectrum = pencil.lowest(count, speed)
        if spectrum.roots.noise.max(initial=0) > NOISY:
            spectrum = polished(pencil, spectrum, speed)
        spectrum = with_error(pencil, spectrum, spectrum.roots.noise + self._error)
        return _result(case, pencil, spectrum, count)


def _result(case: Case, pencil: Pencil, spectrum: Spectrum, wanted: int) -> Result:
    # A rival may repeat the last mode, whose shape then cannot be chosen without it.
    speed, swinging = case.spin_speed, oscillates(spectrum.roots.values)
    shapes = Shapes(pencil, speed, spectrum.roots.values[swinging], spectrum.roots.right[swinging])
    working, count = _Working(pencil, speed, shapes), min(len(shapes.roots), wanted)
    spectrum = spectrum.first(count)
    values, sizes = spectrum.roots.values, np.abs(spectrum.roots.values)
    # A mode that leaves every damper at rest has no damping, but for round-off.
    rates = np.where(np.abs(values.real) > spectrum.roots.noise * sizes, values.real, 0.0)
    rows = np.column_stack([values.imag, rates, spectrum.errors * sizes])[:count].tolist()
    modes = [
        Mode(
            number=index + 1,
            omega=omega,
            growth_rate=rate,
            error_estimate=error / omega,
            _field=partial(working.field, index),
        )
        for index, (omega, rate, error) in enumerate(rows)
    ]
    doubts, converged = _accuracy(spectrum)
    if not converged:
        doubts += _matched_dampers(case)
    creeping = values.real[count:].tolist()
    warnings = doubts + growth_warnings(pencil, spectrum, count) + _overdamped(creeping, modes)
    return Result(
        case=case,
        method="converged",
        modes=modes,
        rigid_body_modes=spectrum.rigid,
        converged=converged,
        warnings=warnings,
        overdamped_roots=creeping,
        _tables=lambda: working.tables(modes),
    )


def _accuracy(spectrum: Spectrum) -> tuple[list[str], bool]:
    """Any warning of it, and whether the roots are as good as could be asked."""
    values, errors = spectrum.roots.values, spectrum.errors
    if (worst := float(errors.max(initial=0))) <= TOLERANCE:
        return [], True
    every = np.append(values, spectrum.others)
    meeting = (np.abs(every / values[:, None] - 1) < MEETING).sum(axis=1) > 1
    if (errors <= np.where(meeting, TOLERANCE**0.5, TOLERANCE)).all():
        return [
            f"two roots meet, as at critical damping, so they are good to only {worst:.1g}."
        ], True
    # A mode's error is given as a share of its damped frequency.
    sizes = np.where(oscillates(values), values.imag, np.abs(values))
    return shortfall(float((errors * np.abs(values) / sizes).max()), TOLERANCE), False


def _matched_dampers(case: Case) -> list[str]:
    """At a rod's end, one equal to √(stiffness × inertia) sends no wave back."""
    beam, found = case.beam, []
    rods = {
        "axial_damper": (AXIAL, beam.EA, beam.own_mass),
        "torsional_damper": (TWIST, beam.torsional_stiffness, beam.twisting_inertia),
    }
    for name, (motion, stiffness, inertia) in rods.items():
        if not (motion in case.motions and stiffness and inertia):
            continue
        impedances = np.sqrt((stiffness * inertia)(np.array([0.0, 1.0])))
        for x, impedance in zip((0, case.length), impedances.tolist(), strict=True):
            size = sum(getattr(item, name) for item in case.attachments if item.x == x)
            if abs(size - impedance) < MATCHED * impedance:
                found.append(
                    f"the {name} at x = {x:g} matches the impedance, {impedance:.6g}, or nearly, "
                    "and sends next to no wave back. A uniform rod that is matched exactly has no "
                    "modes. Use `harmonic` or `transient`, which need none."
                )
    return found


def _overdamped(rates: list[float], modes: list[Mode]) -> list[str]:
    found = []
    if numbers := [mode.number for mode in modes if (mode.damping_ratio or 0) > CREEPING]:
        which = modes_that("die", numbers)
        found.append(f"all but overdamped: {which} away in a small part of one cycle.")
    if dying := [f"{rate:.6g}" for rate in rates if rate < 0]:
        found.append(
            "overdamped: some motion dies away as exp(st) without oscillating, with "
            f"s = {first_few(dying, 6)} per second. It has no frequency, and is not among the "
            "modes."
        )
    return found


class _Working:
    """Shapes and quadratics, each made when it is first asked for."""

    def __init__(self, pencil: Pencil, speed: float, shapes: Shapes) -> None:
        self.terms, self.speed, self.shapes = pencil.terms, speed, shapes
        self._quadratics: dict[int, list[Table]] = {}

    def field(self, index: int, name: str) -> Any:
        if name != "worked_omega":
            return self.shapes.field(index, name)
        own = self.quadratic(index)[-1].own
        return next(column.value for column in own if column.key.endswith(name))

    def quadratic(self, index: int) -> list[Table]:
        from beamtab.methods.complex_modes.working import quadratic_tables

        if index not in self._quadratics:
            root, mode = self.shapes.roots[index], self.shapes.motions[index]
            terms = self.terms.at(self.speed)
            self._quadratics[index] = quadratic_tables(terms, index + 1, root, mode)
        return self._quadratics[index]

    def tables(self, modes: list[Mode]) -> list[Table]:
        worked = [table for index in range(len(modes)) for table in self.quadratic(index)]
        return [*map(mode_table, modes), *worked]
