"""The report of `beamtab transient`."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.reports.content.response.common import (
    bracket_remarks,
    excited,
    heading,
    in_order,
    largest_data,
    largest_grid,
    place_strip,
    places_of,
    quantity_strip,
    reaction_names,
    response_report,
    zero_remarks,
)
from beamtab.reports.report import (
    MOST_LINES,
    Grid,
    Report,
    Strip,
    View,
    drawing,
    listing,
)
from beamtab.reports.sampling import lively_stations
from beamtab.response.fields import REACTION, UNITS, families
from beamtab.response.transient import TransientResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Any other field is headed by its name.
_SYMBOLS = {"deflection": "y", "velocity": "v", "moment": "M"}


def transient_report(result: TransientResult, digits: int | None) -> Report:
    case, every, held = result.case, in_order(result), reaction_names(result)
    sizes = {name: np.array([result.largest[name].value]) for name in every + held}
    in_full = [name for name in held if name in result.values]
    lively, seconds = excited(case, sizes), u.TIME.name(case.units)

    def grids(view: View) -> list[Grid]:
        time = Strip("t", result.t, unit=seconds)
        if view is View.DATA:
            return [listing("", time, *(s for name in sizes for s in _histories(result, name)))]
        names = list(sizes) if view is View.WORKBOOK else lively
        along, supports = ([name for name in kind if name in names] for kind in (every, held))
        remarks = [f"From {result.modes} modes."]
        remarks += [] if view is View.WORKBOOK else zero_remarks(case, sizes)
        histories = []
        if len(result.t) > MOST_LINES and view is not View.WORKBOOK:
            remarks.append(f"The {len(result.t):,} times are in --format csv, or --output FILE.")
        else:
            groups = {heading(name): [name] for name in along} | {"Reactions": supports}
            for title, group in groups.items():
                strips = [strip for name in group for strip in _histories(result, name)]
                histories += (
                    [listing(title, time, *strips, remarks=bracket_remarks(case))] if strips else []
                )
        peaks = [_peaks("Peaks", result, along)] if along else []
        peaks += [_peaks("Peak reactions", result, supports)] if supports else []
        at = Strip("at t", [], unit=seconds)
        return [*histories, *peaks, largest_grid(result, names, at, remarks)]

    def data() -> dict[str, Any]:
        peaks = {name: _peak_data(result, name) for name in every}
        reactions = [
            {
                "x": x,
                **{name.removeprefix(REACTION): result.values[name][:, k] for name in in_full},
                "peaks": {
                    name.removeprefix(REACTION): {
                        key: float(values[k]) for key, values in _peak_data(result, name).items()
                    }
                    for name in held
                },
            }
            for k, x in enumerate(result.supports.tolist())
        ]
        return {
            "t": result.t,
            **{name: result.values[name] for name in every},
            "reactions": reactions,
            "peaks": peaks,
            "modes": result.modes,
            **largest_data(result, "t"),
        }

    def curves(names: list[str], figure: "Figure") -> None:
        stations = {name: lively_stations(result.values[name]) for name in names}
        drawing("response_figures:histories", result, stations)(figure)

    main = [name for f in families(case) for name in (f.motion, f.velocity, f.force)]
    rest = [name for name in lively if name in result.values and name not in main]
    pictures = {"response": [name for name in lively if name in main] or main, "forces": rest}
    figures = {title: partial(curves, names) for title, names in pictures.items() if names}
    return response_report(result, grids, data, figures, digits)


def _histories(result: TransientResult, name: str) -> list[Strip]:
    if name not in result.values:
        return []
    unit = UNITS[name].name(result.case.units)
    return [
        Strip(f"{_SYMBOLS.get(name, name)}({x:.6g})", values, unit=unit)
        for x, values in zip(places_of(result, name), result.values[name].T, strict=True)
    ]


def _peak_data(result: TransientResult, name: str) -> dict[str, Floats]:
    value, t = result.peaks[name]
    beside = {"converged_value": result.converged_peaks[name]} if result.converged_peaks else {}
    return {"value": value, "t": t, **beside}


def _peaks(title: str, result: TransientResult, names: list[str]) -> Grid:
    case = result.case
    strips = [place_strip(places_of(result, names[0]), case)]
    for name in names:
        values, times = result.peaks[name]
        strips.append(quantity_strip(name, values, case))
        strips.append(Strip("at t", times, style=".5g", unit=u.TIME.name(case.units)))
        if result.converged_peaks:
            strips.append(
                replace(strips[-2], label="Converged", entries=result.converged_peaks[name])
            )
    return listing(title, *strips)
