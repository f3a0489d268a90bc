"""The report of `beamtab transient`."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from beamtab.model import units as u
from beamtab.reports.content.response.common import (
    bracket_remarks,
    excited,
    heading,
    place_strip,
    quantity_strip,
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
from beamtab.response.fields import UNITS, families
from beamtab.response.transient import TransientResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Any other field is headed by its name.
_SYMBOLS = {"deflection": "y", "velocity": "v", "moment": "M"}


def transient_report(result: TransientResult, digits: int | None) -> Report:
    case = result.case
    every = [name for f in families(case) for name in (f.motion, f.velocity, f.force)]
    sizes = {name: result.peaks[name][0] for name in every}
    lively = excited(case, sizes)

    def grids(view: View) -> list[Grid]:
        time = Strip("t", result.t, unit=u.TIME.name(result.case.units))
        if view is View.DATA:
            return [listing("", time, *(s for name in every for s in _histories(result, name)))]
        if view is View.WORKBOOK:
            names, peaks = every, _peaks(result, every, [])
        else:
            names, peaks = lively, _peaks(result, lively, zero_remarks(case, sizes))
        if len(result.t) > MOST_LINES and view is not View.WORKBOOK:
            where = f"The {len(result.t):,} times are in --format csv, or --output FILE."
            return [replace(peaks, remarks=[*peaks.remarks, where])]
        remarks = bracket_remarks(result.case)
        histories = [
            listing(heading(name), time, *_histories(result, name), remarks=remarks)
            for name in names
        ]
        return [*histories, peaks]

    def data() -> dict[str, Any]:
        peaks = {name: {"value": value, "t": t} for name, (value, t) in result.peaks.items()}
        return {
            "t": result.t,
            **result.values,
            "peaks": peaks,
            "modes": result.modes,
            "error_estimate": result.errors,
        }

    def curves(figure: "Figure") -> None:
        stations = {name: lively_stations(result.values[name]) for name in lively}
        drawing("response_figures:histories", result, stations)(figure)

    return response_report(result, grids, data, curves, digits)


def _histories(result: TransientResult, name: str) -> list[Strip]:
    unit = UNITS[name].name(result.case.units)
    return [
        Strip(f"{_SYMBOLS.get(name, name)}({x:.6g})", values, unit=unit)
        for x, values in zip(result.x, result.values[name].T, strict=True)
    ]


def _peaks(result: TransientResult, names: list[str], remarks: list[str]) -> Grid:
    case = result.case
    strips = [place_strip(result.x, case)]
    for name in names:
        values, times = result.peaks[name]
        strips.append(quantity_strip(name, values, case))
        strips.append(Strip("at t", times, style=".5g", unit=u.TIME.name(case.units)))
    return listing("Peaks", *strips, remarks=[f"From {result.modes} modes.", *remarks])
