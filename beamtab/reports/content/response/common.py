"""What the reports of every response share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.loads import STEP
from beamtab.reports.amounts import labelled
from beamtab.reports.description import case_report, describe
from beamtab.reports.loading_description import describe_loading
from beamtab.reports.report import (
    Drawing,
    Entry,
    Grid,
    Report,
    Strip,
    View,
    drawing,
    listing,
)
from beamtab.response.fields import UNITS, families, is_reaction
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.peaks import Largest
from beamtab.response.static import StaticResult
from beamtab.response.transient import TransientResult

#: An amplitude at an undamped resonance.
UNBOUNDED = "unbounded"


def response_report(
    result: StaticResult | TransientResult | HarmonicResult,
    grids: Callable[[View], list[Grid]],
    data: Callable[[], dict[str, Any]],
    figures: Mapping[str, Drawing],
    digits: int | None,
) -> Report:
    case: Case = result.case
    if not isinstance(result, TransientResult):
        # The loads are described as they were applied, which is without their histories.
        case = replace(case, loads=[replace(load, history=STEP) for load in case.loads])
    method = f"Method: {case.method}."
    if case.axis:
        method += " Loads and results are in the directions that turn with the axis."
    # The sketch is of the flap plane.
    return case_report(
        case,
        [*describe(case), *describe_loading(case), method],
        grids,
        lambda: {"method": case.method, "converged": result.converged, "x": result.x, **data()},
        result.warnings,
        {**figures, "beam": drawing("sketch:beam_sketch", case)},
        digits=digits or 6,
    )


def place_strip(x: Floats, case: Case) -> Strip:
    return Strip("x", x, unit=u.LENGTH.name(case.units))


def quantity_strip(name: str, values: Floats, case: Case) -> Strip:
    return Strip(heading(name), values, unit=UNITS[name].name(case.units))


def heading(name: str) -> str:
    return name.replace("_", " ").capitalize()


def excited(case: Case, fields: Mapping[str, np.ndarray]) -> list[str]:
    """The fields worth a reader's time: with several motions, those that are not all zero."""
    if len(families(case)) == 1:
        return list(fields)
    return [name for name, values in fields.items() if np.nan_to_num(values).any()] or list(fields)


def zero_remarks(case: Case, fields: Mapping[str, np.ndarray]) -> list[str]:
    shown = excited(case, fields)
    zero = [name.replace("_", " ") for name in fields if name not in shown]
    return [f"Zero at every station: {', '.join(zero)}."] if zero else []


def bracket_remarks(case: Case) -> list[str]:
    return [f"In brackets is x, in {u.LENGTH.name(case.units)}."] if case.units else []


def in_order(result: TransientResult | HarmonicResult) -> list[str]:
    """The fields along the beam. Programs may know the first ones' columns by their places."""
    solved = families(result.case)
    first = [name for f in solved for name in (f.motion, f.velocity, f.force)]
    later = [name for f in solved for name in (f.acceleration, f.shear) if name]
    return [name for name in (*first, *later, "stress") if name in result.values]


def reaction_names(result: TransientResult | HarmonicResult) -> list[str]:
    return [name for name in result.largest if is_reaction(name)]


def places_of(result: TransientResult | HarmonicResult, name: str) -> Floats:
    return result.supports if is_reaction(name) else result.x


def bounded(values: Floats | list[float]) -> list[Entry] | Floats:
    """An array, where it can be, is written many times faster."""
    if not np.isnan(values).any():
        return np.asarray(values, float)
    return [UNBOUNDED if math.isnan(value) else value for value in np.asarray(values).tolist()]


def _size(value: complex) -> float:
    """A steady vibration's is its amplitude."""
    return abs(value) if isinstance(value, complex) else value


def _error_percent(found: Largest) -> float:
    """Of a hand result. It is positive if that is the larger."""
    return math.copysign(100 * found.error, abs(found.value) - abs(found.converged or 0))


def largest_data(result: TransientResult | HarmonicResult, when: str) -> dict[str, Any]:
    """The largest values, and the errors. `when` names the time or the frequency."""
    largest = {}
    for name in (*in_order(result), *reaction_names(result)):
        found = result.largest[name]
        item = {"value": _size(found.value), "x": found.x, when: found.when}
        item["error_estimate"] = found.error
        if found.converged is not None:
            item["converged_value"] = _size(found.converged)
            item["error_percent"] = _error_percent(found)
        largest[name] = {key: None if math.isnan(v) else float(v) for key, v in item.items()}
    by_hand = result.largest["deflection"].converged if result.case.bends else None
    return {
        "largest": largest,
        "error_estimate": result.errors,
        "error_percent": None if by_hand is None else 100 * result.errors["deflection"],
    }


def largest_grid(
    result: TransientResult | HarmonicResult, names: list[str], when: Strip, remarks: list[str]
) -> Grid:
    """`when` is the heading of the times or the frequencies."""
    units, found = result.case.units, [result.largest[name] for name in names]
    labels: list[Entry] = [labelled(heading(name), UNITS[name], units) for name in names]
    strips = [
        Strip("Quantity", labels, prose=True),
        Strip("Largest", bounded([_size(each.value) for each in found]), style=".6g"),
        Strip("at x", [each.x for each in found], style=".5g", unit=u.LENGTH.name(units)),
        replace(when, entries=[each.when for each in found], style=".5g"),
    ]
    if "stress" in names and result.case.outlined:
        remarks = [*remarks, "Stress is the largest normal stress in the section, of either sign."]
    elif "stress" in names and len(families(result.case)) > 1:
        remarks = [*remarks, "Stress is from the flap moment alone, and from no other force."]
    if found[0].converged is None:
        strips.append(Strip("Error", [each.error for each in found], style=".0e"))
    else:
        exact = bounded([_size(each.converged or 0.0) for each in found])
        percents = [None if math.isnan(each.error) else _error_percent(each) for each in found]
        strips += [
            Strip("Converged", exact, style=".6g"),
            Strip("Error, %", percents, style="+.2f"),
        ]
        worst = ", ".join(f"{name} {100 * result.errors[name]:.3g} %" for name in in_order(result))
        remarks = [
            f"At any station the error is at most this share of the largest: {worst}.",
            *remarks,
        ]
    return listing("Largest over the whole beam", *strips, remarks=remarks)
