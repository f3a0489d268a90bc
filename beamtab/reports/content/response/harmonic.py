"""The report of `beamtab harmonic`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.reports.content.response.common import (
    bracket_remarks,
    place_strip,
    response_report,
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
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.histories import Complexes

#: The heading and unit of each field of a harmonic response.
_STEADY = {
    "amplitude": ("Amplitude", u.LENGTH),
    "phase": ("Phase, °", u.NUMBER),
    "moment_amplitude": ("Moment", u.MOMENT),
    "moment_phase": ("Phase, °", u.NUMBER),
}
#: An amplitude below this share of the largest is round-off, and has no phase.
STILL = 1e-11


def harmonic_report(result: HarmonicResult, digits: int | None) -> Report:
    fields: dict[str, Floats] = {}
    fields["amplitude"], fields["phase"] = _polar(result.deflection)
    fields["moment_amplitude"], fields["moment_phase"] = _polar(result.moment)
    lively = lively_stations(fields["amplitude"])

    def grids(view: View) -> list[Grid]:
        everywhere = range(len(result.x))
        if view is View.DATA:
            return [_curve("Response", result, fields, everywhere)]
        if len(result.omega) == 1:
            return [_resonances(result), _steady_shape(result, fields)]
        if view is View.WORKBOOK:
            return [_curve("Response", result, fields, everywhere), _resonances(result)]
        largest = _curve("Response where it is largest", result, fields, lively[:1])
        return [largest, _resonances(result)]

    def data() -> dict[str, Any]:
        resonances = [resonance._asdict() for resonance in result.resonances]
        return {"omega": result.omega, **fields, "phase_unit": "degree", "resonances": resonances}

    if len(result.omega) == 1:
        figure = drawing("response_figures:steady_diagrams", result, fields)
    else:
        figure = drawing("response_figures:response_curves", result, fields, lively)
    return response_report(result, grids, data, figure, digits)


def _polar(values: Complexes) -> tuple[Floats, Floats]:
    """Amplitude, and phase in degrees. A lag of half a turn is always −180°."""
    size = np.abs(values)
    still = size < STILL * np.nan_to_num(size).max(axis=1, keepdims=True)
    phase = np.where(still, 0.0, np.angle(values, deg=True))
    return np.where(still, 0.0, size), np.where(phase > 180 - 1e-9, -180.0, phase) + 0.0


def _bounded(values: Floats) -> list[Entry]:
    return ["unbounded" if math.isnan(value) else value for value in values.tolist()]


def _resonances(result: HarmonicResult) -> Grid:
    found, length = result.resonances, u.LENGTH.name(result.case.units)
    balanced: list[Entry] = [r.energy_balance or "unbounded" for r in found]
    return listing(
        "Resonances",
        Strip("Mode", [r.mode for r in found]),
        Strip("ω, rad/s", [r.omega for r in found]),
        Strip("f, Hz", [r.omega / math.tau for r in found]),
        Strip("At x", [r.x for r in found], unit=length),
        Strip("By energy balance", balanced, style=".6g", unit=length),
        Strip("Direct", [r.direct or "unbounded" for r in found], style=".6g", unit=length),
    )


def _steady_shape(result: HarmonicResult, fields: dict[str, Floats]) -> Grid:
    strips = [
        Strip(label, _bounded(fields[name][0]), unit=unit.name(result.case.units))
        for name, (label, unit) in _STEADY.items()
    ]
    return listing(f"At ω = {result.omega[0]:g} rad/s", place_strip(result.x, result.case), *strips)


def _curve(
    title: str, result: HarmonicResult, fields: dict[str, Floats], stations: Sequence[int]
) -> Grid:
    strips = [Strip("ω, rad/s", result.omega), Strip("f, Hz", result.omega / math.tau)]
    for name, values in fields.items():
        unit = "°" if name.endswith("phase") else _STEADY[name][1].name(result.case.units)
        strips += [
            Strip(f"{name}({result.x[k]:.6g})", _bounded(values[:, k]), style=".6g", unit=unit)
            for k in stations
        ]
    return listing(title, *strips, remarks=bracket_remarks(result.case))
