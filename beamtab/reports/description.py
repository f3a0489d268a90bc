"""The beam as it was understood, in words."""

import itertools
from dataclasses import fields

import numpy as np

from beamtab.model.axis import Arc
from beamtab.model.beam import Attachment
from beamtab.model.case import Case
from beamtab.model.errors import Source
from beamtab.model.features import idle_keys
from beamtab.model.plate import Plate
from beamtab.model.profile import Profile, as_profile
from beamtab.model.units import SYSTEMS

MOST_LISTED = 20


def describe(case: Case) -> list[str]:
    system = SYSTEMS.get(case.units or "")
    length_unit, mass_unit = (f" {system.length}", f" {system.mass}") if system else ("", "")
    lines = [
        f"{case.motion.capitalize()}; length {case.length:g}{length_unit}; "
        f"root {case.root}, tip {case.tip}."
    ]
    if case.plate:
        lines = _plate(case.plate, length_unit)
    elif isinstance(case.axis, Arc):
        lines.append(
            f"Axis: an arc of radius {case.axis.radius:g} and {np.degrees(case.axis.angle):g}°."
        )
    elif case.axis:
        lines.append(f"The axis runs through {len(case.axis.corners)} points.")
    if system:
        lines.append(f"Units: {system.length}, {system.mass}, {system.force}, s.")
    idle = idle_keys(case)
    used = {name: p for name, p in case.beam.given().items() if ("beam", name) not in idle}
    used |= {"axial_force": case.axial_force} if case.axial_force else {}
    lines += [f"{name}: {describe_profile(profile)}" for name, profile in used.items()]
    lines += describe_tables(case.source)
    lines += [_attachment(item) for item in case.attachments[:MOST_LISTED]]
    if len(case.attachments) > MOST_LISTED:
        lines.append(f"… and {len(case.attachments) - MOST_LISTED} more attachments")
    if case.self_weight:
        lines.append(f"{case.self_weight.capitalize()} under its own weight, g = {case.gravity:g}.")
    if spin := case.rotation:
        lines.append(
            f"Rotating at {spin.speed:g} rad/s, hub radius {spin.hub_radius:g}, in {spin.plane}."
        )
    if case.bends and case.total_mass:
        lines.append(f"Total mass {case.total_mass:.6g}{mass_unit}.")
    if case.twists:
        inertia_unit = f"{mass_unit}·{system.length}²" if system else ""
        lines.append(f"Total polar inertia {case.total_polar_inertia:.6g}{inertia_unit}.")
    return lines


def describe_tables(source: Source) -> list[str]:
    """How each property was read from its table, and what else the tables hold."""
    lines = []
    for (file, sheet, positions), columns in itertools.groupby(
        source.columns, lambda read: (read.file, read.sheet, read.positions)
    ):
        where = f"{file}, sheet {sheet!r}" if sheet else file
        lines.append(f"From {where}: {positions}.")
        for read in columns:
            unit = f"in {read.unit}" if read.unit else "with no unit"
            name = read.key.removeprefix("beam.")
            lines.append(f"{name} is column {read.column!r} of {file}, {unit}, × {read.factor:g}.")
    return [*lines, *source.passed_over]


def _plate(plate: Plate, unit: str) -> list[str]:
    x, y = (np.linspace(0, side, 101) for side in plate.size)
    thickness = plate.thickness(x[:, None], y[None, :])
    extremes = " to ".join(
        dict.fromkeys(f"{value:g}" for value in (thickness.min(), thickness.max()))
    )
    edges = ", ".join(f"{name} {edge}" for name, edge in plate.edges.items())
    return [
        f"Plate, {plate.size[0]:g} × {plate.size[1]:g}{unit}; {edges}.",
        f"Thickness {extremes}; E {plate.E:g}; ν {plate.poisson:g}; density {plate.density:g}.",
        *(
            f"Stiffener along {'xy'[s.line[0]]} = {s.line[1]:g}: "
            f"EI {s.EI:g}, GJ {s.GJ:g}, mass {s.mass:g}"
            for s in plate.stiffeners
        ),
        *(f"Cut-out: x {x[0]:g} to {x[1]:g}, y {y[0]:g} to {y[1]:g}" for x, y in plate.cutouts),
    ]


def describe_loading(case: Case) -> list[str]:
    lines = []
    for load in case.loads:
        sizes = [(name, getattr(load, name)) for name in ("force", "moment", "displacement")]
        text = ", ".join(f"{name} {size:g}" for name, size in sizes if size) + f" at x = {load.x:g}"
        text = f"distributed {describe_profile(load.distributed)}" if load.distributed else text
        history = load.history
        end = history.table[0][-1] if history.table else 0.0
        kinds = (
            (history.impulse, "as an impulse"),
            (history.formula, "times a formula in t"),
            (end, f"times a history that is given up to t = {end:g}"),
        )
        lines.append(", ".join([f"Load: {text}", *(words for present, words in kinds if present)]))
    for title, group in (("Damping:", case.damping), ("Initial", case.initial)):
        for field in fields(group):
            if value := getattr(group, field.name):
                lines.append(f"{title} {field.name} {describe_profile(as_profile(value))}")
    return lines


def with_unit(name: str, case: Case) -> str:
    """The label of an axis, with its unit if the case names a system."""
    system = SYSTEMS.get(case.units or "")
    if not system:
        return name
    units = dict.fromkeys(("x", "Deflection", "Amplitude"), system.length) | {
        "Shear": system.force,
        "Moment": f"{system.force}·{system.length}",
        "Velocity": f"{system.length}/s",
        "t": "s",
    }
    return f"{name}, {units[name]}" if name in units else name


def describe_profile(profile: Profile) -> str:
    if profile.constant is not None:
        return f"{profile.constant:g}"
    root, tip = profile(np.array([0.0, 1.0]))
    values = profile.samples[1]
    text = f"{root:g} at the root to {tip:g} at the tip"
    if values.min() < min(root, tip) or values.max() > max(root, tip):
        text += f", between {values.min():g} and {values.max():g}"
    if count := len(profile.steps):
        text += f", with {count} step{'s' * (count > 1)}"
    return text


def _attachment(item: Attachment) -> str:
    given = [(field.name, getattr(item, field.name)) for field in fields(item)[2:]]
    parts = [f"{n} {v if isinstance(v, str) else format(v, 'g')}" for n, v in given if v]
    across = "" if item.y is None else f", y = {item.y:g}"
    return f"At x = {item.x:g}{across}: {', '.join(parts) or 'nothing'}"
