"""The beam as it was understood, in words."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.axis import Arc
from beamtab.model.case import OPTIONAL_TERMS, Case
from beamtab.model.ends import End
from beamtab.model.errors import Source
from beamtab.model.features import idle_keys
from beamtab.reports.amounts import (
    amount,
    number,
    place,
    profile_in_words,
)
from beamtab.reports.report import Drawing, Grid, Report, View

MOST_LISTED = 20
_WORDS = {"cg_offset": "c.g. offset", "mount": "on a mount of"}


def title_of(case: Case) -> str:
    return case.title or case.source.name or "beamtab"


def case_report(
    case: Case,
    preface: list[str],
    grids: Callable[[View], list[Grid]],
    data: Callable[[], dict[str, Any]],
    warnings: list[str],
    figures: Mapping[str, Drawing],
    **more: Any,
) -> Report:
    """One that is named after the case, and has its files on record."""
    more |= {"figures": figures, "inputs": case.source.paths, "sources": [case.source]}
    return Report(title_of(case), preface, grids, data, warnings, **more)


def describe(case: Case) -> list[str]:
    if case.shell:
        from beamtab.reports.shell_description import describe_shell

        lines = describe_shell(case, case.shell)
    elif case.plate:
        from beamtab.reports.plate_description import describe_plate

        lines = describe_plate(case.plate, case.units)
    else:
        lines = _span(case)
    if case.units:
        system = u.SYSTEMS[case.units]
        lines.append(f"Units: {system.length}, {system.mass}, {system.force}, s.")
    lines += _properties(case)
    lines += describe_tables(case.source)
    lines += [_attachment(item, case.units) for item in case.attachments[:MOST_LISTED]]
    if len(case.attachments) > MOST_LISTED:
        lines.append(f"… and {len(case.attachments) - MOST_LISTED} more attachments")
    carrying = [item.x for item in case.attachments if _has_a_size(item)]
    lines += centre_line_notes(case, carrying, "attachment")
    return [*lines, *_axial_loads(case), *_totals(case)]


def key_in_words(key: str) -> str:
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
    units = u.PROPERTY_UNITS | {"axial_force": u.FORCE}
    lines = [
        f"{key_in_words(name)}: {profile_in_words(profile, units[name], case.units)}"
        for name, profile in used.items()
    ]
    for name, table in case.beam.matrices().items():
        varies = ""
        if np.ptp(table.given, axis=0).any():
            varies = f"given at {len(table.given)} places; at the root "
        lines.append(f"{key_in_words(name)}: {varies}{_listed(table.given[0])}")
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
            parts.append(key_in_words(name))
        elif isinstance(value, str):
            parts.append(f"{key_in_words(name)} {value}")
        elif isinstance(value, tuple):
            sizes = f"{_listed(np.array(value))} {u.ATTACHMENT_UNITS[name].name(units)}"
            parts.append(f"{key_in_words(name)} {sizes.strip()}")
        elif value or (value is not None and name.endswith(("_edge", "loss_factor"))):
            parts.append(f"{key_in_words(name)} {amount(value, u.ATTACHMENT_UNITS[name], units)}")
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
    return any(getattr(item, name, 0) for name in u.ATTACHMENT_UNITS if name not in ("x", "y"))


def _centre_lines(case: Case) -> list[float]:
    """The ends at which the beam is one half of a span."""
    ends = ((0.0, case.root), (case.length, case.tip))
    return [x for x, end in ends if end in (End.SYMMETRIC, End.ANTISYMMETRIC)]


def centre_line_notes(case: Case, places: list[float], thing: str) -> list[str]:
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
        down = {"standing": "−x", "hanging": "+x", "across": "−flap"}[case.self_weight]
        pose = f"{case.self_weight.capitalize()} under its own weight"
        lines.append(f"{f'Its weight acts along {down}' if case.axis else pose}, g = {g}.")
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
