"""Pictures of a loaded plate."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.reports.amounts import labelled
from beamtab.reports.content.response.common import heading
from beamtab.reports.figures.plane_figures import outline
from beamtab.reports.sampling import lively_stations
from beamtab.response.plates.static import PlateDeflection


def _plans(case: Case, titles: list[str], figure: Figure) -> list[Axes]:
    """One above another, each with the plate as seen from above."""
    assert case.plate
    a, b = case.plate.size
    figure.set_figheight(len(titles) * (0.9 + np.clip(5 * b / a, 0.8, 3.2)))
    plans = []
    for number, title in enumerate(titles, 1):
        axes = figure.add_subplot(len(titles), 1, number, aspect="equal")
        axes.set(title=title, ylabel=labelled("y", u.LENGTH, case.units))
        axes.grid(False)
        outline(axes, case)
        plans.append(axes)
    plans[-1].set_xlabel(labelled("x", u.LENGTH, case.units))
    return plans


def contours(result: PlateDeflection, units: Mapping[str, u.Unit], figure: Figure) -> None:
    case, (x, y, grids) = result.case, result.drawn
    titles = [labelled(heading(name), unit, case.units) for name, unit in units.items()]
    for axes, name in zip(_plans(case, titles, figure), units, strict=True):
        # The other face has the opposite stress, so only its size matters.
        signed = name != "stress"
        values = grids[name].T if signed else np.abs(grids[name].T)
        peak = abs(result.largest[name].value) if name in result.largest else 0.0
        top = max(peak, np.abs(np.nan_to_num(values)).max()) or 1.0
        levels = (1 + 1e-9) * top * np.linspace(-signed, 1, 21)
        masked = np.ma.masked_invalid(values)
        colours = "RdBu_r" if signed else "Reds"
        filled = axes.contourf(x, y, masked, levels, cmap=colours, corner_mask=False)
        figure.colorbar(filled, ax=axes, ticks=levels[::5], format="%.3g")


def spots(case: Case, stations: Floats, fields: Mapping[str, Floats], figure: Figure) -> None:
    """Each field's amplitude at each station."""
    for axes, values in zip(_plans(case, list(fields), figure), fields.values(), strict=True):
        x, y = stations.T
        marks = axes.scatter(
            x, y, 150, values, cmap="Reds", edgecolors="0.4", clip_on=False, zorder=3
        )
        figure.colorbar(marks, ax=axes, format="%.3g")


def curves(
    abscissa: tuple[str, Floats],
    fields: Mapping[str, Floats],
    stations: Floats,
    logarithmic: bool,
    figure: Figure,
) -> None:
    """Each field at its own liveliest stations."""
    figure.set_figheight(0.5 + 2.2 * len(fields))
    rows = figure.subplots(len(fields), sharex=True, squeeze=False)[:, 0]
    for axes, (label, values) in zip(rows, fields.items(), strict=True):
        for index in lively_stations(values):
            name = "{:.4g}, {:.4g}".format(*stations[index])
            axes.plot(abscissa[1], values[:, index], linewidth=1, label=name)
        axes.set_ylabel(label)
        axes.set_yscale("log" if logarithmic and (values > 0).any() else "linear")
        axes.margins(x=0)
        axes.legend(title="x, y", loc="center left", bbox_to_anchor=(1, 0.5))
    rows[-1].set_xlabel(abscissa[0])
