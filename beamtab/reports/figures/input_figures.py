"""Pictures of how the frequencies depend on the inputs."""

import numpy as np
from matplotlib.figure import Figure

from beamtab.reports.figures.along import INK, is_upright, panels
from beamtab.studies.sensitivity import Sensitivity
from beamtab.studies.tuning import Tuning

MOST_MODES, MOST_BARS = 4, 16
#: An input that moves no frequency by this share of its own change is not drawn along the span.
SLIGHT = 2e-3


def along_the_span(found: Sensitivity, figure: Figure) -> None:
    case, modes = found.case, found.modes[:MOST_MODES]
    shape = (1, len(modes)) if is_upright(case) else (len(modes), 1)
    plots = [along for row in panels(figure, case, *shape) for along in row]
    spreads = {each.key: each.spread for each in found.inputs if each.spread}
    for index, (along, mode) in enumerate(zip(plots, modes, strict=True)):
        for key, spread in spreads.items():
            if spread.worst[:MOST_MODES].max() > SLIGHT:
                along.plot(found.nodes, spread.density[:, index] * case.length, label=key)
        along.zero_line()
        along.limit_along(0, case.length)
        along.axes.set_title(f"{mode.label or f'Mode {mode.number}'}: {mode.hertz:.4g} Hz")
    curves = plots[0].axes.get_legend_handles_labels()
    title = "Percent of frequency for 1 % more, per span"
    figure.legend(*curves, loc="outside lower center", ncols=4, title=title)


def input_bars(found: Sensitivity, figure: Figure) -> None:
    modes, axes = found.modes[:MOST_MODES], figure.subplots()
    inputs = sorted(found.inputs, key=lambda each: -np.abs(each.relative).max())[:MOST_BARS]
    rows, height = np.arange(len(inputs)), 0.8 / len(modes)
    for index, mode in enumerate(modes):
        sizes = [each.relative[index] for each in inputs]
        places = rows + height * (index + 0.5) - 0.4
        axes.barh(places, sizes, height, label=mode.label or f"Mode {mode.number}")
    axes.axvline(0, color=INK, linewidth=0.6)
    axes.set_yticks(rows, [each.key for each in inputs])
    axes.invert_yaxis()
    axes.set_axisbelow(True)
    axes.set_xlabel("Percent of frequency for 1 % more")
    figure.legend(loc="outside right center")


def tuning_curve(tuning: Tuning, label: str, name: str, figure: Figure) -> None:
    axes, points = figure.subplots(), tuning.tried
    if tuning.solutions and (value := abs(tuning.solutions[0].value)):
        points = [p for p in points if abs(p.value) < 1000 * value] or points
    values = np.array([point.value for point in points])
    axes.plot(values, [point.hertz for point in points], ".-", label=name)
    axes.axhline(tuning.hertz, color=INK, linestyle="--", linewidth=0.8, label="wanted")
    for point in tuning.solutions:
        axes.plot(point.value, point.hertz, "ok", markersize=8, fillstyle="none")
    sizes = np.abs(values[values != 0])
    if len(sizes) and sizes.max() > 1000 * sizes.min() and np.median(sizes) < sizes.max() / 20:
        axes.set_xscale("symlog", linthresh=max(sizes.min(), 1e-12 * sizes.max()))
    axes.set(xlabel=label, ylabel="Frequency, Hz")
    axes.legend()
