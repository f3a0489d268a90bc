"""The beam as it was understood, in words."""

import itertools
from dataclasses import fields

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.axis import Arc
from beamtab.model.case import OPTIONAL_TERMS, Case
from beamtab.model.ends import End
from beamtab.model.errors import Source
from beamtab.model.features import idle_keys
from beamtab.model.loads import Load
from beamtab.model.plate import Edge, Plate
from beamtab.model.profile import as_profile
from beamtab.reports.amounts import (
    ATTACHMENT_UNITS,
    amount,
    number,
    place,
    profile_in_words,
    unit_of_key,
)
from beamtab.reports.histories import histories_in_words

MOST_LISTED = 20
_WORDS = {"cg_offset": "c.g. offset", "mount": "on a mount of"}


def title_of(case: Case) -> str:
    return case.title or case.source.name or "beamtab"


def describe(case: Case) -> list[str]:
    if case.shell:
        from beamtab.reports.shell_description import describe_shell

        lines = describe_shell(case, case.shell)
    else:
        lines = _plate(case.plate, case.units) if case.plate else _span(case)
    if case.units:
        system = u.SYSTEMS[case.units]
        lines.append(f"Units: {system.length}, {system.mass}, {system.force}, s.")
    lines += _properties(case)
    lines += describe_tables(case.source)
    lines += [_attachment(item, case.units) for item in case.attachments[:MOST_LISTED]]
    if len(case.attachments) > MOST_LISTED:
        lines.append(f"… and {len(case.attachments) - MOST_LISTED} more attachments")
    carrying = [item.x for item in case.attachments if _has_a_size(item)]
    lines += _shares(case, carrying, "attachment")
    return [*lines, *_axial_loads(case), *_totals(case)]


def _in_words(key: str) -> str:
    return _WORDS.get(key, key.replace("_", " "))


def _span(case: Case) -> list[str]:
    length = amount(case.length, u.LENGTH, case.units)
    lines = [f"{case.motion.capitalize()}; length {length}; root {case.root}, tip {case.tip}."]
    if isinstance(case.axis, Arc):
        radius = amount(case.axis.radius, u.LENGTH, case.units)
        lines.append(f"Axis: an arc of radius {radius} and {np.degrees(case.axis.angle):g}°.")
    elif case.axis:
        lines.append(f"The axis runs through {len(case.axis.knots)} points.")
    return lines


def _properties(case: Case) -> list[str]:
    idle = idle_keys(case)
    used = {name: p for name, p in case.beam.given().items() if ("beam", name) not in idle}
    if case.axial_force:
        used["axial_force"] = case.axial_force
    lines = [
        f"{_in_words(name)}: {profile_in_words(profile, unit_of_key(name), case.units)}"
        for name, profile in used.items()
    ]
    for name, table in case.beam.matrices().items():
        varies = f"given at {len(table.given)} places; at the root " * bool(
            np.ptp(table.given, 0).any()
        )
        lines.append(f"{_in_words(name)}: {varies}{_listed(table.given[0])}")
    left_out = [words for term, words in OPTIONAL_TERMS.items() if term in case.leave_out]
    if left_out:
        lines.append(f"Left out, by `leave_out`: {'; '.join(left_out)}.")
    return lines + _rigid(case)


def _rigid(case: Case) -> list[str]:
    beam = case.beam
    strains = {"stretch (EA)": beam.EA} if case.axis or case.motion == "spatial" else {}
    if case.motion == "spatial":
        strains |= {"twist (GJ)": beam.torsional_stiffness, "shear (kGA)": beam.kGA}
    rigid = [
        name for name, stiffness in strains.items() if not (stiffness or beam.stiffness_matrix)
    ]
    return [f"Taken as rigid in {', '.join(rigid)}."] if rigid else []


def _attachment(item: Attachment, units: str | None) -> str:
    parts = []
    for name in (field.name for field in fields(item) if field.name not in ("x", "y")):
        value = getattr(item, name)
        if value is True:
            parts.append(_in_words(name))
        elif isinstance(value, str):
            parts.append(f"{_in_words(name)} {value}")
        elif isinstance(value, tuple):
            sizes = f"{_listed(np.array(value))} {ATTACHMENT_UNITS[name].name(units)}"
            parts.append(f"{_in_words(name)} {sizes.strip()}")
        elif value or (value is not None and name.endswith(("_edge", "loss_factor"))):
            parts.append(f"{_in_words(name)} {amount(value, ATTACHMENT_UNITS[name], units)}")
    if item.overhang and item.x == 0:
        parts.append("its centre lies before the root")
    across = "" if item.y is None else f", y = {amount(item.y, u.LENGTH, units)}"
    return f"At {place(item.x, units)}{across}: {'; '.join(parts) or 'nothing'}"


def _listed(values: Floats) -> str:
    """A vector or a matrix, as a case file would have it."""
    if values.ndim == 1:
        return f"[{', '.join(map(number, values))}]"
    if np.count_nonzero(values) == np.count_nonzero(np.diag(values)):
        return f"diagonal {_listed(np.diag(values))}"
    return f"[{', '.join(map(_listed, values))}]"


def _has_a_size(item: Attachment) -> bool:
    return any(getattr(item, name, 0) for name in ATTACHMENT_UNITS if name not in ("x", "y"))


def _centre_lines(case: Case) -> list[float]:
    """The ends at which the beam is one half of a span."""
    ends = ((0.0, case.root), (case.length, case.tip))
    return [x for x, end in ends if end in (End.SYMMETRIC, End.ANTISYMMETRIC)]


def _shares(case: Case, places: list[float], thing: str) -> list[str]:
    return [
        f"The {thing} at {place(x, case.units)} is on the centre line. What is given is taken as "
        "this half's share, so you must have halved the whole span's value."
        for x in _centre_lines(case)
        if x in places
    ]


def _axial_loads(case: Case) -> list[str]:
    lines = []
    if case.self_weight:
        g = amount(case.gravity or 0.0, u.ACCELERATION, case.units)
        lines.append(f"{case.self_weight.capitalize()} under its own weight, g = {g}.")
    if spin := case.rotation:
        speed = f"{number(spin.speed)} rad/s ({number(spin.speed * 30 / np.pi)} rpm)"
        radius = amount(spin.hub_radius, u.LENGTH, case.units)
        angles = (np.degrees(spin.precone), np.degrees(spin.pitch) + 90 * (spin.plane == "lag"))
        posed = "precone {:g}°, pitch {:g}°".format(*angles)
        lie = posed if case.motion == "spatial" else f"in {spin.plane}"
        coriolis = ", with Coriolis force" if spin.coriolis else ""
        blade = f"Rotating at {speed}, hub radius {radius}, {lie}{coriolis}."
        lines.append(f"Spinning about its own axis at {speed}." if case.is_shaft else blade)
    return lines


def _totals(case: Case) -> list[str]:
    totals = []
    if case.motion != "torsion" and case.total_mass:
        totals.append(f"mass {amount(case.total_mass, u.MASS, case.units)}")
    if case.twists:
        totals.append(f"polar inertia {amount(case.total_polar_inertia, u.INERTIA, case.units)}")
    half = ", of this half" if _centre_lines(case) else ""
    return [f"Total {total}{half}." for total in totals]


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
            name = read.key.removeprefix("beam.").removeprefix("shell.")
            lines.append(f"{name} is column {read.column!r} of {file}, {unit}, × {read.factor:g}.")
    return [*lines, *source.passed_over]


def _edge(edge: str | Edge, units: str | None) -> str:
    if isinstance(edge, str):
        return edge
    held = edge.spring == float("inf")
    springs = (
        [] if held or not edge.spring else [f"spring {amount(edge.spring, u.FOUNDATION, units)}"]
    )
    if edge.rotational_spring:
        springs.append(
            f"rotational spring {amount(edge.rotational_spring, u.COUPLING_SPRING, units)}"
        )
    support = "pinned" if held else "free"
    return f"{support} with {' and '.join(springs)}" if springs else support


def _plate(plate: Plate, units: str | None) -> list[str]:
    def length(value: float) -> str:
        return amount(value, u.LENGTH, units)

    x, y = (np.linspace(0, side, 101) for side in plate.size)
    thickness = plate.thickness(x[:, None], y[None, :])
    extremes = " to ".join(dict.fromkeys([length(thickness.min()), length(thickness.max())]))
    edges = ", ".join(f"{name} {_edge(edge, units)}" for name, edge in plate.edges.items())
    lines = [
        f"Plate, {number(plate.size[0])} × {length(plate.size[1])}; {edges}.",
        f"Thickness {extremes}; E {amount(plate.E, u.STRESS, units)}; ν {plate.poisson:g}; "
        f"density {amount(plate.density, u.DENSITY, units)}.",
    ]
    for stiffener in plate.stiffeners:
        axis, position = stiffener.line
        sizes = "; ".join(
            f"{name} {amount(getattr(stiffener, name), u.PROPERTY_UNITS[name], units)}"
            for name in ("EI", "GJ", "mass")
        )
        lines.append(f"Stiffener along {'xy'[axis]} = {length(position)}: {sizes}")
    for (left, right), (bottom, top) in plate.cutouts:
        lines.append(
            f"Cut-out: x {number(left)} to {length(right)}, y {number(bottom)} to {length(top)}"
        )
    return lines


def describe_loading(case: Case) -> list[str]:
    endings = zip(case.loads, histories_in_words(case), strict=True)
    if case.plate:
        lines = [_plate_load(load, case.plate, case.units) + ending for load, ending in endings]
    else:
        lines = [_load(load, case.units) + ending for load, ending in endings]
    lines += _shares(case, [load.x for load in case.loads if load.force or load.moment], "load")
    for title, group in (("Damping:", case.damping), ("Initial", case.initial)):
        for name in (field.name for field in fields(group)):
            if isinstance(value := getattr(group, name), tuple):
                lines.append(
                    f"{title} ratio {', '.join(map(number, value))} by mode, then the same"
                )
            elif value:
                size = profile_in_words(as_profile(value), unit_of_key(name), case.units)
                lines.append(f"{title} {_in_words(name)} {size}")
    return lines


def _plate_load(load: Load, plate: Plate, units: str | None) -> str:
    duration = u.TIME if load.history.impulse else u.NUMBER
    if load.pressure:
        values = load.pressure.value(*np.ix_(*(np.linspace(0, side, 101) for side in plate.size)))
        sizes = (amount(v, u.STRESS.times(duration), units) for v in (values.min(), values.max()))
        return f"Load: pressure {' to '.join(dict.fromkeys(sizes))}"
    if load.y is None:
        return f"Load: the ground moves {amount(load.displacement or 0, u.LENGTH, units)}"
    at = f"{place(load.x, units)}, y = {amount(load.y, u.LENGTH, units)}"
    return f"Load: force {amount(load.force, u.FORCE.times(duration), units)} at {at}"


def _load(load: Load, units: str | None) -> str:
    # An impulse's size is its area in time.
    duration = u.TIME if load.history.impulse else u.NUMBER
    if load.direction == "twist" and load.distributed:
        unit = u.LINE_MOMENT.times(duration)
        text = f"distributed torque {profile_in_words(load.distributed, unit, units)}"
    elif load.direction == "twist":
        size = amount(load.moment, u.MOMENT.times(duration), units)
        text = f"torque {size} at {place(load.x, units)}"
    elif load.distributed:
        unit = u.LINE_FORCE.times(duration)
        text = f"distributed {profile_in_words(load.distributed, unit, units)}"
    else:
        sizes = [
            f"{name} {amount(value, unit_of_key(f'loads.{name}').times(duration), units)}"
            for name in ("force", "moment", "displacement", "rotation", "unbalance", "phase")
            if (value := getattr(load, name))
        ]
        text = f"{', '.join(sizes) or 'nothing'} at {place(load.x, units)}"
    if load.direction in ("edge", "axial"):
        text += f", direction {load.direction}"
    return f"Load: {text}"
