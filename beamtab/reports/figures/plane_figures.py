"""Pictures of the modes of plates and curved beams."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beamtab.methods.result import Result
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.mode import AT_REST, Mode
from beamtab.model.units import LENGTH
from beamtab.reports.amounts import labelled
from beamtab.reports.figures.along import INK
from beamtab.reports.figures.beam_figures import MOST_SHAPES, drawn_modes
from beamtab.reports.sampling import held_fractions

_ELASTIC = (":", 2.5)
_EDGE_STYLES: dict[object, tuple[str, float]] = {
    "clamped": ("-", 4.0),
    "pinned": ("--", 2.0),
    "free": ("-", 0.5),
}


def _panels(
    result: Result, modes: list[Mode], figure: Figure, aspect: float
) -> list[tuple[Axes, Mode]]:
    across = max(min(len(modes), 3), 1)
    down = max(math.ceil(len(modes) / across), 1)
    figure.set_figheight(0.8 + down * (0.7 + np.clip(6.5 / across * aspect, 0.8, 4)))
    panels = [
        (figure.add_subplot(down, across, mode.number, aspect="equal"), mode) for mode in modes
    ]
    for axes, mode in panels:
        axes.set_title(f"Mode {mode.number}: {mode.hertz:.5g} Hz")
        axes.grid(False)
        if mode.number > len(modes) - across:
            axes.set_xlabel(labelled("x", LENGTH, result.case.units))
        if (mode.number - 1) % across == 0:
            axes.set_ylabel(labelled("y", LENGTH, result.case.units))
        else:
            axes.tick_params(labelleft=False)
    return panels


def plate_shapes(result: Result, figure: Figure) -> None:
    plate = result.case.plate
    assert plate
    for axes, mode in _panels(
        result, result.modes[:MOST_SHAPES], figure, plate.size[1] / plate.size[0]
    ):
        _contours(axes, mode)
        outline(axes, result.case)
    figure.supxlabel(
        "Thin dark lines are nodal. Edges: thick is clamped, dashed is pinned, dotted is elastic.",
        fontsize=8,
    )


def _contours(axes: Axes, mode: Mode) -> None:
    deflection = np.ma.masked_invalid(mode.deflection.T)
    levels = 1.001 * np.abs(deflection).max() * np.linspace(-1, 1, 21)
    axes.contourf(mode.x, mode.y, deflection, levels, cmap="RdBu_r", corner_mask=False)
    # A held edge is at rest, but is no nodal line.
    x, y, inner = mode.x[1:-1], mode.y[1:-1], deflection[1:-1, 1:-1]
    if min(inner.shape) > 1 and inner.min() < -AT_REST:
        axes.contour(x, y, inner, [0], colors=INK, linewidths=1.2, corner_mask=False)


def outline(axes: Axes, case: Case) -> None:
    """A plate's edges, cut-outs, stiffeners and attachments."""
    plate = case.plate
    assert plate
    a, b = plate.size
    sides: dict[str, tuple[list[float], list[float]]] = {
        "left": ([0, 0], [0, b]),
        "right": ([a, a], [0, b]),
        "bottom": ([0, a], [0, 0]),
        "top": ([0, a], [b, b]),
    }
    for name, (x, y) in sides.items():
        style, width = _EDGE_STYLES.get(plate.edges[name], _ELASTIC)
        axes.plot(x, y, style, color=INK, linewidth=width, clip_on=False)
    for stiffener in plate.stiffeners:
        axis, place = stiffener.line
        line = axes.axhline if axis else axes.axvline
        line(place, color="C2", linewidth=2.5)
    for (left, right), (bottom, top) in plate.cutouts:
        axes.fill([left, right, right, left], [bottom, bottom, top, top], "0.85", zorder=1.5)
    for item in case.attachments:
        marker = "^" if item.support or item.spring else "o"
        axes.plot(item.x, item.y or 0, marker, color="C4", clip_on=False)
    axes.spines[:].set_visible(False)


def arch_shapes(result: Result, figure: Figure) -> None:
    axis = result.case.axis
    assert axis
    curve = _in_plane(axis.points(np.union1d(np.linspace(0, 1, 400), axis.knots)))
    width, height = np.ptp(curve, axis=0) + 0.2 * axis.length
    for axes, mode in _panels(result, drawn_modes(result), figure, height / width):
        scale = 0.05 * axis.length / np.abs(mode.displacement).max()
        axes.plot(*curve.T, "--", color="0.6", linewidth=1)
        axes.plot(*_in_plane(mode.position + scale * mode.displacement).T)
        held = _in_plane(axis.points(held_fractions(result.case)))
        axes.plot(*held.T, "s", color=INK, markersize=4)
        axes.update_datalim(curve + 0.06 * axis.length)
        axes.update_datalim(curve - 0.06 * axis.length)


def _in_plane(points: Floats) -> Floats:
    """Along x and flap."""
    return points[:, [0, -1]]
