"""The loads, their histories, the damping and the start, in words."""

from dataclasses import fields

from beamtab.inputs.case.drafts import Draft
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.loads import Load
from beamtab.model.plate import Plate
from beamtab.model.profile import as_profile
from beamtab.reports.amounts import (
    amount,
    number,
    place,
    profile_in_words,
    unit_of_key,
)
from beamtab.reports.description import centre_line_notes, key_in_words

#: A table of more points is given by its extent.
MOST_POINTS = 6


def describe_loading(case: Case) -> list[str]:
    endings = zip(case.loads, _histories(case), strict=True)
    if case.plate:
        lines = [_plate_load(load, case.plate, case.units) + ending for load, ending in endings]
    else:
        lines = [_load(load, case.units) + ending for load, ending in endings]
    lines += centre_line_notes(
        case, [load.x for load in case.loads if load.force or load.moment], "load"
    )
    for title, group in (("Damping:", case.damping), ("Initial", case.initial)):
        for name in (field.name for field in fields(group)):
            if isinstance(value := getattr(group, name), tuple):
                lines.append(
                    f"{title} ratio {', '.join(map(number, value))} by mode, then the same"
                )
            elif value:
                size = profile_in_words(as_profile(value), unit_of_key(name), case.units)
                lines.append(f"{title} {key_in_words(name)} {size}")
    return lines


def _plate_load(load: Load, plate: Plate, units: str | None) -> str:
    duration = u.TIME if load.history.impulse else u.NUMBER
    if load.pressure:
        from beamtab.model.outlines import extremes

        values = extremes(plate, *load.pressure)
        sizes = (amount(v, u.STRESS.times(duration), units) for v in values)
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


def _histories(case: Case) -> list[str]:
    """The end of each load's sentence. A step needs none."""
    # A formula's own words are kept only in the case's text.
    has_formula = case.source.text and any(load.history.formula for load in case.loads)
    draft = Draft.of_source(case.source, []) if has_formula else None
    endings = []
    for count, load in enumerate(case.loads, 1):
        if load.history.impulse:
            endings.append(", as an impulse")
        elif load.history.formula:
            formula = draft.written(f"loads.{count}.history") if draft else ""
            endings.append(f", times ({formula})" if formula else ", times a formula in t")
        elif load.history.table:
            endings.append(_table(*load.history.table, case.units))
        else:
            endings.append("")
    return endings


def _table(times: Floats, values: Floats, units: str | None) -> str:
    def point(index: int) -> str:
        return f"{number(values[index])} at t = {amount(times[index], u.TIME, units)}"

    if values.tolist() == [1, 1, 0] and times[0] == 0 and times[1] == times[2]:
        return f", as a pulse until t = {amount(times[1], u.TIME, units)}"
    if len(times) <= MOST_POINTS:
        return (
            f", times straight lines through {', '.join(map(point, range(len(times))))}, then held"
        )
    return (
        f", times a table of {len(times):,} points from {point(0)} to {point(-1)}, then held; "
        f"it lies between {number(values.min())} and {number(values.max())}"
    )
