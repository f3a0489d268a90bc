"""The report of `beamtab harmonic`."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.reports.amounts import labelled, place
from beamtab.reports.content.response.common import (
    bracket_remarks,
    excited,
    heading,
    place_strip,
    response_report,
    zero_remarks,
)
from beamtab.reports.report import (
    Entry,
    Grid,
    Report,
    Strip,
    View,
    drawing,
    listing,
)
from beamtab.reports.sampling import lively_stations
from beamtab.response.fields import UNITS, families
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.histories import Complexes

#: An amplitude below this share of the largest is round-off, and has no phase.
STILL = 1e-11


Polar = Mapping[str, tuple[Floats, Floats]]


def harmonic_report(result: HarmonicResult, digits: int | None) -> Report:
    case = result.case
    names = [name for family in families(case) for name in (family.motion, family.force)]
    every = {name: _polar(result.values[name]) for name in names}
    shown = {name: every[name] for name in excited(case, {n: every[n][0] for n in names})}
    zeros = zero_remarks(case, {name: result.values[name] for name in names})
    lively = {name: lively_stations(every[name][0]) for name in names}

    def grids(view: View) -> list[Grid]:
        everywhere = dict.fromkeys(names, range(len(result.x)))
        if view is View.DATA:
            return [_curve("Response", result, every, everywhere)]
        if len(result.omega) == 1:
            return [_resonances(result), _steady_shape(result, shown, zeros)]
        if view is View.WORKBOOK:
            return [_curve("Response", result, every, everywhere), _resonances(result)]
        return [_largest(result, shown, lively, zeros), _resonances(result)]

    def data() -> dict[str, Any]:
        fields = {
            key: values
            for name, parts in every.items()
            for key, values in zip(_keys(name), parts, strict=True)
        }
        resonances = [resonance._asdict() for resonance in result.resonances]
        return {"omega": result.omega, **fields, "phase_unit": "degree", "resonances": resonances}

    if len(result.omega) == 1:
        figure = drawing("response_figures:steady_diagrams", result, shown)
    else:
        moving = {f.motion: shown[f.motion] for f in families(case) if f.motion in shown}
        figure = drawing("response_figures:response_curves", result, moving or shown, lively)
    return response_report(result, grids, data, figure, digits)


def _keys(name: str) -> tuple[str, str]:
    """Of a field's amplitude and phase."""
    prefix = "" if name == "deflection" else f"{name}_"
    return f"{prefix}amplitude", f"{prefix}phase"


def _polar(values: Complexes) -> tuple[Floats, Floats]:
    """Amplitude, and phase in degrees. A lag of half a turn is always −180°."""
    size = np.abs(values)
    still = size < STILL * np.nan_to_num(size).max(axis=1, keepdims=True)
    phase = np.where(still, 0.0, np.angle(values, deg=True))
    return np.where(still, 0.0, size), np.where(phase > 180 - 1e-9, -180.0, phase) + 0.0


def _bounded(values: Floats) -> list[Entry]:
    return ["unbounded" if math.isnan(value) else value for value in values.tolist()]


def _resonances(result: HarmonicResult) -> Grid:
    found, units = result.resonances, result.case.units
    motions = [r.motion for r in found]
    # A twist among deflections has its unit beside its name.
    kinds = {UNITS[motion].name(units) for motion in motions} or {u.LENGTH.name(units)}
    unit = kinds.pop() if len(kinds) == 1 else ""
    balanced: list[Entry] = [r.energy_balance or "unbounded" for r in found]
    strips = [
        Strip("Mode", [r.mode for r in found]),
        Strip("ω, rad/s", [r.omega for r in found]),
        Strip("f, Hz", [r.omega / math.tau for r in found]),
        Strip("At x", [r.x for r in found], unit=u.LENGTH.name(units)),
        Strip("By energy balance", balanced, style=".6g", unit=unit),
        Strip("Direct", [r.direct or "unbounded" for r in found], style=".6g", unit=unit),
    ]
    if len(families(result.case)) > 1:
        labels: list[Entry] = [m if unit else labelled(m, UNITS[m], units) for m in motions]
        strips.append(Strip("Motion", labels))
    return listing("Resonances", *strips)


def _steady_shape(result: HarmonicResult, fields: Polar, remarks: list[str]) -> Grid:
    case = result.case
    strips = [place_strip(result.x, case)]
    for name, (amplitude, phase) in fields.items():
        label = "Amplitude" if name == "deflection" else heading(name)
        strips.append(Strip(label, _bounded(amplitude[0]), unit=UNITS[name].name(case.units)))
        strips.append(Strip("Phase, °", _bounded(phase[0]), unit=u.NUMBER.name(case.units)))
    return listing(f"At ω = {result.omega[0]:g} rad/s", *strips, remarks=remarks)


def _largest(
    result: HarmonicResult, fields: Polar, lively: Mapping[str, list[int]], remarks: list[str]
) -> Grid:
    """Each field at its own liveliest station: a cantilever's moment is at the root."""
    units = result.case.units
    strips = [Strip("ω, rad/s", result.omega), Strip("f, Hz", result.omega / math.tau)]
    for name, (amplitude, phase) in fields.items():
        station = lively[name][0]
        label = f"{heading(name)} at {place(result.x[station], units)}"
        unit = UNITS[name].name(units)
        strips.append(Strip(label, _bounded(amplitude[:, station]), style=".6g", unit=unit))
        strips.append(Strip("Phase, °", _bounded(phase[:, station]), style=".6g"))
    return listing("Response where it is largest", *strips, remarks=remarks)


def _curve(
    title: str, result: HarmonicResult, fields: Polar, stations: Mapping[str, Sequence[int]]
) -> Grid:
    strips = [Strip("ω, rad/s", result.omega), Strip("f, Hz", result.omega / math.tau)]
    for name, parts in fields.items():
        units = UNITS[name].name(result.case.units), "°"
        for key, values, unit in zip(_keys(name), parts, units, strict=True):
            strips += [
                Strip(f"{key}({result.x[k]:.6g})", _bounded(values[:, k]), style=".6g", unit=unit)
                for k in stations[name]
            ]
    return listing(title, *strips, remarks=bracket_remarks(result.case))
