"""The report of `beamtab sweep`."""

import math
from typing import Any

from beamtab.model.arrays import Floats
from beamtab.model.features import complex_key
from beamtab.reports.amounts import unit_of_key
from beamtab.reports.description import case_report, describe
from beamtab.reports.report import Grid, Report, Strip, View, drawing, finite, listing
from beamtab.studies.crossings import Crossing
from beamtab.studies.sweep import SPEED, Sweep


def _entries(values: Floats) -> list[float | None]:
    return list(map(finite, values.tolist()))


def _curves(sweep: Sweep, frequencies: Floats, symbol: str, unit: str) -> list[Strip]:
    names = sweep.curve_names or [f"{symbol}{n + 1}" for n in range(frequencies.shape[1])]
    return [
        Strip(f"{name}, {unit}", _entries(curve), style=".6g")
        for name, curve in zip(names, frequencies.T, strict=True)
    ]


def _ratios(sweep: Sweep) -> list[Strip]:
    if not any(map(any, sweep.damping_ratios)):
        return []
    columns = list(zip(*sweep.damping_ratios, strict=True))
    names = [f"{name}, ζ" for name in sweep.curve_names or ()] or [
        f"ζ{n + 1}" for n in range(len(columns))
    ]
    return [Strip(name, ratios, style=".4g") for name, ratios in zip(names, columns, strict=True)]


def _crossings(sweep: Sweep, found: list[Crossing]) -> Grid:
    strips = [
        Strip("Speed, rpm", [each.speed * 60 / math.tau for each in found], style=".6g"),
        Strip("Speed, rad/s", [each.speed for each in found], style=".6g"),
        Strip("Order", [f"{each.order}P" for each in found]),
        Strip("f, Hz", [each.order * abs(each.speed) / math.tau for each in found], style=".6g"),
        Strip("Mode", [each.mode for each in found]),
    ]
    if found[0].label:
        strips.append(Strip("Label", [each.label for each in found], prose=True))
    if sweep.cases[0].is_shaft:
        strips.append(Strip("Whirl", [each.whirl for each in found], prose=True))
        return listing("Critical speeds", *strips, remarks=["`critical` finds those of any order."])
    orders = ", ".join(f"{order}P" for order in sweep.orders)
    return listing("Per-revolution crossings", *strips, remarks=[f"Of the orders {orders}."])


def sweep_report(sweep: Sweep, key: str, unit: str, values: Floats, log: bool) -> Report:
    case, hertz = sweep.cases[0], sweep.omegas / math.tau
    label = f"{key}, {unit}" if unit else key
    # Values with no unit of their own are in the case's system.
    own_unit = "" if unit else unit_of_key(key).name(case.units)

    def grids(view: View) -> list[Grid]:
        swept = Strip(label, values, style=".6g", unit=own_unit)
        curves = [*_curves(sweep, hertz, "f", "Hz"), *_curves(sweep, sweep.omegas, "ω", "rad/s")]
        frequencies = listing("Natural frequencies", swept, *curves, *_ratios(sweep))
        # A CSV file stays one plain table.
        if sweep.crossings and view is not View.DATA:
            return [_crossings(sweep, sweep.crossings), frequencies]
        return [frequencies]

    def data() -> dict[str, Any]:
        found: dict[str, Any] = {
            "input": key,
            "unit": unit or None,
            "method": sweep.method,
            "values": values,
            "omega": list(map(_entries, sweep.omegas)),
            "hertz": list(map(_entries, hertz)),
        }
        if sweep.curve_names:
            found |= {"curves": sweep.curve_names, "label": sweep.labels}
        if any(map(complex_key, sweep.cases)):
            found["damping_ratio"] = sweep.damping_ratios
        if case.is_shaft:
            found["whirl"] = sweep.whirls
        if sweep.crossings is not None:
            names = [name for name in Crossing._fields if name != "whirl" or case.is_shaft]
            found["crossings"] = [{n: getattr(each, n) for n in names} for each in sweep.crossings]
        return found

    if key.lower() == SPEED:
        figure = drawing("study_figures:campbell_diagram", sweep, log)
    else:
        axis = f"{label}, {own_unit}" if own_unit else label
        figure = drawing("study_figures:frequency_curves", sweep, values, axis, log)
    preface = [
        f"The case at the first value of {key}:",
        *describe(case),
        f"Method: {sweep.method}. Each column follows one mode's shape, through any crossings.",
    ]
    return case_report(case, preface, grids, data, sweep.warnings, {"sweep": figure})
