"""The report of `beamtab sweep`."""

import math
from typing import Any

from beamtab.model.arrays import Floats
from beamtab.reports.amounts import unit_of_key
from beamtab.reports.description import describe, title_of
from beamtab.reports.report import Grid, Report, Strip, View, drawing, listing
from beamtab.studies.sweep import Sweep

SPEED = "rotation.speed"


def _entries(values: Floats) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def sweep_report(sweep: Sweep, key: str, unit: str, values: Floats, log: bool) -> Report:
    case, hertz = sweep.cases[0], sweep.omegas / math.tau
    label = f"{key}, {unit}" if unit else key
    # Values with no unit of their own are in the case's system.
    own_unit = "" if unit else unit_of_key(key).name(case.units)
    numbers = range(1, hertz.shape[1] + 1)

    def grids(view: View) -> list[Grid]:
        strips = [Strip(f"f{n}, Hz", _entries(hertz[:, n - 1]), style=".6g") for n in numbers]
        strips += [
            Strip(f"ω{n}, rad/s", _entries(sweep.omegas[:, n - 1]), style=".6g") for n in numbers
        ]
        swept = Strip(label, values, style=".6g", unit=own_unit)
        return [listing("Natural frequencies", swept, *strips)]

    def data() -> dict[str, Any]:
        return {
            "input": key,
            "unit": unit or None,
            "method": sweep.method,
            "values": values,
            "omega": list(map(_entries, sweep.omegas)),
            "hertz": list(map(_entries, hertz)),
        }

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
    return Report(
        title_of(case),
        preface,
        grids,
        data,
        sweep.warnings,
        figures={"sweep": figure},
        inputs=case.source.paths,
        sources=[case.source],
    )
