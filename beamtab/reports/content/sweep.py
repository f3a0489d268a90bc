"""The report of `beamtab sweep`."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.reports.report import Grid, Report, Strip, View, listing
from beamtab.studies.sweep import Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SPEED = "rotation.speed"
PER_REV = (1, 2, 3, 4, 6, 9)


def _entries(values: Floats) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def sweep_report(sweep: Sweep, key: str, unit: str, values: Floats, log: bool) -> Report:
    case, hertz = sweep.cases[0], sweep.omegas / math.tau
    label = f"{key}, {unit}" if unit else key
    numbers = range(1, hertz.shape[1] + 1)

    def grids(view: View) -> list[Grid]:
        strips = [Strip(f"f{n}, Hz", _entries(hertz[:, n - 1]), style=".6g") for n in numbers]
        strips += [
            Strip(f"ω{n}, rad/s", _entries(sweep.omegas[:, n - 1]), style=".6g") for n in numbers
        ]
        return [listing("Natural frequencies", Strip(label, values, style=".6g"), *strips)]

    def data() -> dict[str, Any]:
        return {
            "input": key,
            "unit": unit or None,
            "method": sweep.method,
            "values": values,
            "omega": list(map(_entries, sweep.omegas)),
            "hertz": list(map(_entries, hertz)),
        }

    def curves(figure: "Figure") -> None:
        axes, x = figure.subplots(), values
        axes.set(xlabel=label, ylabel="Frequency, Hz", xscale="log" if log else "linear")
        if key.lower() == SPEED:
            x = (
                np.array([c.rotation.speed if c.rotation else 0 for c in sweep.cases])
                * 60
                / math.tau
            )
            axes.set(xlabel="Rotor speed, rpm", title="Campbell diagram")
        for number in numbers:
            axes.plot(x, hertz[:, number - 1], label=f"Mode {number}")
        axes.margins(x=0)
        axes.set_ylim(bottom=0)
        top = axes.get_ylim()[1]
        labelled = 0.0
        for order in PER_REV if key.lower() == SPEED and x.max() > 0 else ():
            axes.plot(x, order * x / 60, color="0.55", linestyle="--", linewidth=0.8)
            end = min(x.max(), 0.97 * top * 60 / order)
            # Lines that end close together get one label, the lowest's.
            if order == 1 or end < x.max() or order * end / 60 > labelled + top / 25:
                labelled = order * end / 60
                axes.annotate(f"{order}P ", (end, labelled), ha="right", va="bottom", color="0.35")
        figure.legend(loc="outside right center")

    return Report(
        case.title or case.source.name,
        [f"Method: {sweep.method}. Each column follows one mode's shape, through any crossings."],
        grids,
        data,
        sweep.warnings,
        figures={"sweep": curves},
        inputs=case.source.paths,
    )
