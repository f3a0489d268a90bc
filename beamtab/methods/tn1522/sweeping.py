"""Removal of lower modes by orthogonality (TN 1522, eq. 10):  aₙ = ∫ m yₙ Y dx / ∫ m yₙ² dx.

A rigid-body motion is a mode too. With yₙ = 1 this is eq. 6 for Y₀, and with yₙ = x eq. 9 for K.
The integrals take in every concentrated inertia, spring-mounted masses included.

The paper balances half spans so, by the area rule. That leaves a little force or moment at the
root, which a half span hardly feels. A whole beam feels it as a cantilever would: 8 % in the third
free-free mode at ten intervals. So a whole beam, and any on unequal stations, is balanced by the
statics of its station loads.
"""

from typing import NamedTuple

import numpy as np

from beamtab.methods.tn1522.integration import Shape
from beamtab.methods.tn1522.stations import StationBeam
from beamtab.model import units as u
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.worksheet.rules import Column, Constant, Rule, summed
from beamtab.worksheet.table import Table

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
PART_LABELS = {"turn": "θ", "sprung": "z"}


class KnownMode(NamedTuple):
    #: The name of its amplitude, such as "a1", "Y0" or "K".
    amplitude: str
    #: The label of its shape.
    label: str
    shape: Shape
    #: ∫ m y² dx.
    norm: Column
    #: Whether its integrals are sums over the station loads, in place of areas.
    by_statics: bool = False

    @property
    def amplitude_label(self) -> str:
        return lowered(self.amplitude)


def lowered(text: str) -> str:
    return text.translate(_LOWERED)


def point_terms(beam: StationBeam, first: Shape, second: Shape) -> list[Rule]:
    """What the concentrated inertias add to ∫ m y₁ y₂ dx."""
    terms = []
    if beam.point_mass:
        product = (first["Y"] * second["Y"]).at(beam.loaded, beam.loaded.stations)
        terms.append(beam.point_mass * product)
    if beam.point_inertia:
        terms.append(beam.point_inertia * first["turn"] * second["turn"])
    if beam.point_moment:
        y1, y2 = (shape["Y"].at(beam.turning, beam.turning.stations) for shape in (first, second))
        terms.append(beam.point_moment * (y1 * second["turn"] + y2 * first["turn"]))
    if beam.mounts:
        terms.append(beam.mounts.mass * first["sprung"] * second["sprung"])
    return [term.total() for term in terms]


def _with_points(spread: Rule, points: list[Rule], first: Shape, second: Shape) -> Rule:
    if not points:
        return spread
    return summed([spread.in_units_of(first["Y"].factor * second["Y"].factor), *points])


def _product(beam: StationBeam, first: Shape, second: Shape) -> Rule:
    return beam.mass * beam.grid.on_sides(first["Y"] * second["Y"])


def mass_integral(beam: StationBeam, first: Shape, second: Shape) -> Rule:
    """∫ m y₁ y₂ dx in one step."""
    spread = (beam.load_weights.area * _product(beam, first, second)).total()
    return _with_points(spread, point_terms(beam, first, second), first, second)


def tabulated_integral(
    table: Table,
    beam: StationBeam,
    name: str,
    label: str,
    shapes: tuple[Shape, Shape],
    more: list[Rule] | None = None,
    by_statics: bool = False,
) -> Column:
    """∫ m y₁ y₂ dx as the paper works it: a column of products, a Σ column and its total."""
    label = beam.m + label
    if by_statics:
        arm, loading = shapes[0]["Y"], beam.mass * beam.grid.on_sides(shapes[1]["Y"])
        terms = table.derive(
            f"{name}_loads", "P", beam.load_weights.concentrate(loading), "station loads"
        )
        if not isinstance(arm, Constant):
            terms = table.derive(f"{name}_moments", "Px", arm * terms, "loads times their arms")
    else:
        product = table.derive(f"{name}_product", label, _product(beam, *shapes))
        weighted = beam.load_weights.area * product
        terms = table.derive(f"{name}_area", "Σ", weighted, "area weights (eq. 7)")
    total = table.total(terms)
    points = point_terms(beam, *shapes) + (more or [])
    if not points:
        return total
    return table.derive(f"{name}_sum", f"Σ{label}", _with_points(total, points, *shapes))


def known_mode(
    table: Table, beam: StationBeam, amplitude: str, label: str, shape: Shape, rigid: bool = False
) -> KnownMode:
    squared = f"{label}²" if label else ""
    by_statics = rigid and not beam.balances_by_areas
    norm = tabulated_integral(
        table, beam, f"{amplitude}_norm", squared, (shape, shape), by_statics=by_statics
    )
    return KnownMode(amplitude, label, shape, norm, by_statics)


def balanced(table: Table, beam: StationBeam, shape: Shape, rigid: list[KnownMode]) -> Shape:
    """`shape` less its rigid-body motion. Taking out a translation last upsets no moment."""
    return sweep(table, beam, sweep(table, beam, shape, rigid[1:], "level"), rigid[:1], "free")


def sweep(
    table: Table, beam: StationBeam, shape: Shape, modes: list[KnownMode], name: str
) -> Shape:
    """`shape` less its component of each of `modes`. The result's column is `Y_<name>`."""
    if not modes:
        return shape
    capital = "Y" if beam.bends else "Φ"
    amplitudes = []
    for mode in modes:
        overlap = tabulated_integral(
            table,
            beam,
            mode.amplitude,
            mode.label + capital,
            (mode.shape, shape),
            by_statics=mode.by_statics,
        )
        amplitude = (overlap / mode.norm).in_units_of(shape["Y"].factor / mode.shape["Y"].factor)
        amplitudes.append(table.derive(mode.amplitude, mode.amplitude_label, amplitude))
    labels = [mode.amplitude_label + mode.label for mode in modes]
    parts: list[Rule] = [
        table.derive(f"{mode.amplitude}_part", label, amplitude * mode.shape["Y"])
        if mode.label
        else amplitude
        for mode, amplitude, label in zip(modes, amplitudes, labels, strict=True)
    ]
    label = labels[0] if len(modes) == 1 else "Sum"
    removed = parts[0] if len(modes) == 1 else table.derive(f"{name}_sum", label, summed(parts))
    swept: Shape = {"Y": table.derive(f"Y_{name}", f"{capital}−{label}", shape["Y"] - removed)}
    for part in sorted(shape.keys() - {"Y"}):
        removed = summed(a * mode.shape[part] for a, mode in zip(amplitudes, modes, strict=True))
        swept[part] = table.derive(
            f"{part}_{name}", f"{PART_LABELS[part].upper()}−{label}", shape[part] - removed
        )
    return swept


def straight_shape(beam: StationBeam, deflection: Rule, slope: float) -> Shape:
    """A rigid motion, with all that is attached moving along."""
    shape = {"Y": deflection}
    if beam.point_inertia:
        factor = deflection.factor / beam.x_unit
        shape["turn"] = Constant(np.full(len(beam.turning), slope), factor, beam.turning)
    if beam.mounts:
        shape["sprung"] = beam.mounts.under(deflection)
    return shape


def translation(table: Table, beam: StationBeam) -> KnownMode:
    stations = beam.grid.stations
    shape = straight_shape(beam, Constant(np.ones(len(stations)), rows=stations), 0.0)
    return known_mode(table, beam, "Y0", "", shape, rigid=True)


def rigid_modes(table: Table, beam: StationBeam) -> list[KnownMode]:
    modes: list[KnownMode] = []
    for motion in rigid_motions(beam.case):
        if motion.kind != "rotation":
            modes.append(translation(table, beam))
        else:
            arm = beam.x
            if modes or motion.pivot:
                arm = table.derive("arm", "x−x₀", arm - _pivot(table, beam, modes, motion.pivot))
            modes.append(
                known_mode(table, beam, "K", "x", straight_shape(beam, arm, 1.0), rigid=True)
            )
        if modes[-1].norm.value <= 0:
            raise InputError(
                "no station has any inertia to resist the beam's rigid-body motion. "
                "Raise intervals, or use method converged.",
                "intervals",
            )
    return modes


def _pivot(table: Table, beam: StationBeam, translations: list[KnownMode], pivot: float) -> Column:
    """The support; or, with none, the centre of gravity, so that K does not depend on Y₀."""
    if not translations:
        return table.given(
            "pivot", "x₀", pivot / beam.x_unit.value, factor=beam.x_unit, unit=u.LENGTH
        )
    shapes = straight_shape(beam, beam.x, 1.0), translations[0].shape
    moment = tabulated_integral(table, beam, "first_moment", "x", shapes, by_statics=True)
    centre = (moment / translations[0].norm).in_units_of(beam.x.factor)
    return table.derive("pivot", "x₀", centre, "centre of gravity")
