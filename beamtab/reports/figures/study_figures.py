"""Pictures of a sweep, and of a study of convergence."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beamtab.model.arrays import Floats
from beamtab.reports.figures.along import FAMILY_COLOURS
from beamtab.studies.critical import Critical
from beamtab.studies.study import Study
from beamtab.studies.sweep import Sweep

MOST_MODES = 4
#: The modes of a family share a colour, and take these lines in turn.
_LINES = ("-", "--", "-.", ":")
_COLOURS = FAMILY_COLOURS | {"forward": "C4", "backward": "C9"}


def frequency_curves(sweep: Sweep, x: Floats, label: str, log: bool, figure: Figure) -> None:
    ratios = np.array(sweep.damping_ratios, float)
    damped = bool(np.nan_to_num(ratios).any())
    grid = figure.subplots(
        1 + damped, sharex=True, squeeze=False, height_ratios=[2, 1][: 1 + damped]
    )
    axes, lowest = grid[0, 0], grid[-1, 0]
    axes.set(ylabel="Frequency, Hz", xscale="log" if log else "linear")
    lowest.set_xlabel(label)
    if damped:
        figure.set_figheight(1.4 * figure.get_figheight())
        lowest.set_ylabel("Damping ratio")
        lowest.axhline(0, color="0.2", linewidth=0.6)
    names = sweep.curve_names
    for index, omegas in enumerate(sweep.omegas.T):
        style = _family_style(names[index]) if names else {"label": f"Mode {index + 1}"}
        axes.plot(x, omegas / math.tau, **style)
        if damped:
            lowest.plot(x, ratios[:, index], **style | {"label": None})
    for each in figure.axes:
        each.margins(x=0)
    axes.set_ylim(bottom=0)
    figure.legend(loc="outside right center")


def _family_style(name: str) -> dict[str, Any]:
    family, place = name.split()[:2]
    line = _LINES[(int(place) - 1) % len(_LINES)]
    return {"label": name, "color": _COLOURS.get(family, "0.5"), "linestyle": line}


def campbell_diagram(sweep: Sweep, log: bool, figure: Figure) -> None:
    speeds = np.array([case.spin_speed for case in sweep.cases])
    rpm = speeds * 60 / math.tau
    frequency_curves(sweep, rpm, "Rotor speed, rpm", log, figure)
    figure.axes[0].set_title("Campbell diagram")
    if rpm.max() > 0:
        _orders(figure.axes[0], np.maximum(rpm, 0), sweep.orders)
    for crossing in sweep.crossings or []:
        turns = crossing.speed / math.tau
        figure.axes[0].plot(
            60 * turns, crossing.order * abs(turns), "ok", markersize=5, fillstyle="none"
        )


def critical_diagram(found: Critical, figure: Figure) -> None:
    campbell_diagram(found.campbell(), False, figure)


def _orders(axes: Axes, rpm: Floats, orders: Sequence[float]) -> None:
    top, last_label = axes.get_ylim()[1], 0.0
    for order in orders:
        axes.plot(rpm, order * rpm / 60, color="0.55", linestyle="--", linewidth=0.8)
        end = min(rpm.max(), 0.97 * top * 60 / order)
        # Lines that end close together get one label, the lowest's.
        if order == orders[0] or end < rpm.max() or order * end / 60 > last_label + top / 25:
            last_label = order * end / 60
            axes.annotate(f"{order:g}P ", (end, last_label), ha="right", va="bottom", color="0.35")


def error_curves(study: Study, figure: Figure) -> None:
    row = figure.subplots(1, min(len(study.omegas), MOST_MODES), squeeze=False, sharey=True)[0]
    for mode, axes in enumerate(row):
        for record in study.methods:
            sizes = [abs(errors[mode]) or math.nan for errors in record.errors.values()]
            axes.loglog(list(record.errors), sizes, ".-", linewidth=1, label=record.method)
        axes.axhline(study.accuracy, color="0.5", linestyle="--", linewidth=0.8)
        axes.set(title=f"Mode {mode + 1}", xlabel="Intervals", ylim=(1e-7, 100))
    row[0].set_ylabel("Error of ω, %")
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
