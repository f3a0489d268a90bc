"""The report of `beamtab harmonic`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.motions import MOTION_INDEX
from beamtab.reports.amounts import labelled
from beamtab.reports.content.response.common import (
    UNBOUNDED,
    bounded,
    bracket_remarks,
    excited,
    heading,
    in_order,
    largest_data,
    largest_grid,
    place_strip,
    places_of,
    reaction_names,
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
from beamtab.response.fields import REACTION, UNITS, families, main_fields
from beamtab.response.first_order import Complexes
from beamtab.response.harmonic import HarmonicResult

#: An amplitude below this share of the largest is round-off, and has no phase.
STILL = 1e-11


#: By field, its amplitude and phase.
Polar = Mapping[str, tuple[Floats, Floats]]


def harmonic_report(result: HarmonicResult, digits: int | None) -> Report:
    case, along, held = result.case, in_order(result), reaction_names(result)
    every = {name: polar(result.values[name]) for name in along + held if name in result.values}
    crests = {name: result.crests[name][0] for name in along + held}
    lively, main = excited(case, crests), main_fields(case)

    def grids(view: View) -> list[Grid]:
        if view is View.DATA:
            return [_curve(result, every, view)]
        at = Strip("at ω, rad/s", [])
        where = Strip("At x", [r.x for r in result.resonances], unit=u.LENGTH.name(case.units))
        last = [
            resonance_grid(result, [where]),
            largest_grid(result, lively, at, zero_remarks(case, crests)),
        ]
        if len(result.omega) == 1:
            kinds = {f"At ω = {result.omega[0]:g} rad/s": along, "Reactions": held}
            shown = {title: [n for n in names if n in lively] for title, names in kinds.items()}
            return [
                *(_steady_shape(t, result, names) for t, names in shown.items() if names),
                *last,
            ]
        curves = [_curve(result, every, view)] if view is View.WORKBOOK else []
        return [*curves, _envelope(result, lively), *last]

    def data() -> dict[str, Any]:
        exact = result.converged_values
        beside = {f"converged_{keys_of(n)[0]}": np.abs(exact[n]) for n in along} if exact else {}
        reactions = [
            {"x": x}
            | {
                key.removeprefix(REACTION): values[:, k]
                for key, values in _keyed(every, [n for n in held if n in every]).items()
            }
            for k, x in enumerate(result.supports.tolist())
        ]
        return {
            "omega": result.omega,
            **_keyed(every, along),
            **beside,
            "phase_unit": "degree",
            "reactions": reactions,
            "resonances": [resonance._asdict() for resonance in result.resonances],
            "envelope": {n: {"value": np.abs(crests[n]), "x": result.crests[n][1]} for n in crests},
            **largest_data(result, "omega"),
        }

    if len(result.omega) == 1:
        first, function = [name for name in lively if name in main], "steady_diagrams"
        rest = [name for name in lively if name in along and name not in main]
    else:
        first = [f.motion for f in families(case) if f.motion in lively]
        function = "response_curves"
        rest = [name for name in lively if name in every and name not in first]
    figures = {
        title: drawing(f"response_figures:{function}", result, {n: every[n] for n in names})
        for title, names in (("response", first or main), ("forces", rest))
        if names
    }
    return response_report(result, grids, data, figures, digits)


def _keyed(fields: Polar, names: list[str]) -> dict[str, Floats]:
    return {key: v for name in names for key, v in zip(keys_of(name), fields[name], strict=True)}


def keys_of(name: str) -> tuple[str, str]:
    """Of a field's amplitude and phase."""
    prefix = "" if name == "deflection" else f"{name}_"
    return f"{prefix}amplitude", f"{prefix}phase"


def polar(values: Complexes) -> tuple[Floats, Floats]:
    """Amplitude, and phase in degrees. A lag of half a turn is always −180°."""
    size = np.abs(values)
    still = size < STILL * np.nan_to_num(size).max(axis=1, keepdims=True)
    phase = np.where(still, 0.0, np.angle(values, deg=True))
    return np.where(still, 0.0, size), np.where(phase > 180 - 1e-9, -180.0, phase) + 0.0


def resonance_grid(result: HarmonicResult, places: list[Strip]) -> Grid:
    found, units = result.resonances, result.case.units
    motions = [r.motion for r in found]
    # A twist among deflections has its unit beside its name.
    kinds = {UNITS[motion].name(units) for motion in motions} or {u.LENGTH.name(units)}
    unit = kinds.pop() if len(kinds) == 1 else ""
    balanced: list[Entry] = [r.energy_balance or UNBOUNDED for r in found]
    strips = [
        Strip("Mode", [r.mode for r in found]),
        Strip("ω, rad/s", [r.omega for r in found]),
        Strip("f, Hz", [r.omega / math.tau for r in found]),
        *places,
        Strip("By energy balance", balanced, style=".6g", unit=unit),
        Strip("Direct", [r.direct or UNBOUNDED for r in found], style=".6g", unit=unit),
    ]
    if len(families(result.case)) > 1:
        labels: list[Entry] = [m if unit else labelled(m, UNITS[m], units) for m in motions]
        strips.append(Strip("Motion", labels))
    return listing("Resonances", *strips)


def _steady_shape(title: str, result: HarmonicResult, names: list[str]) -> Grid:
    case = result.case
    strips = [place_strip(places_of(result, names[0]), case)]
    for name in names:
        (amplitude,), (phase,) = polar(result.values[name])
        label = "Amplitude" if name == "deflection" else heading(name)
        unit = UNITS[name].name(case.units)
        strips.append(Strip(label, bounded(amplitude), unit=unit))
        strips.append(Strip("Phase, °", bounded(phase), unit=u.NUMBER.name(case.units)))
        if exact := result.converged_values:
            strips.append(Strip("Converged", bounded(np.abs(exact[name][0])), unit=unit))
    return listing(title, *strips)


def frequency_strips(result: HarmonicResult) -> list[Strip]:
    return [Strip("ω, rad/s", result.omega), Strip("f, Hz", result.omega / math.tau)]


def _envelope(result: HarmonicResult, names: list[str]) -> Grid:
    """Each field wherever it is largest at that frequency. A motion has its phase there too."""
    units, strips = result.case.units, frequency_strips(result)
    for name in names:
        values, x = result.crests[name]
        strips.append(
            Strip(heading(name), bounded(np.abs(values)), style=".6g", unit=UNITS[name].name(units))
        )
        strips.append(Strip("at x", x, style=".4g", unit=u.LENGTH.name(units)))
        if name in MOTION_INDEX:
            strips.append(Strip("Phase, °", bounded(polar(values[:, None])[1][:, 0]), style=".6g"))
    return listing("Response where it is largest", *strips)


def _curve(result: HarmonicResult, fields: Polar, view: View) -> Grid:
    """Data stay in arrays, since a list of them takes four times the memory."""
    strips, listed = frequency_strips(result), view is not View.DATA
    for name, parts in fields.items():
        units = UNITS[name].name(result.case.units), "°"
        for key, values, unit in zip(keys_of(name), parts, units, strict=True):
            strips += [
                Strip(
                    f"{key}({x:.6g})", bounded(column) if listed else column, style=".6g", unit=unit
                )
                for x, column in zip(places_of(result, name), values.T, strict=True)
            ]
    return Grid("Response", strips, remarks=bracket_remarks(result.case), for_nan=UNBOUNDED)
