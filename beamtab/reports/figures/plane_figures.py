"""Pictures of the modes of plates and curved beams."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from beamtab.methods.result import Result
from beamtab.model.mode import Mode
from beamtab.model.plate import EDGES
from beamtab.reports.figures.beam_figures import INK, MOST_SHAPES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_EDGE_STYLES = {"clamped": ("-", 4.0), "pinned": ("--", 2.0), "free": ("-", 0.5)}


def _panels(result: Result, figure: "Figure", aspect: float) -> list[tuple["Axes", Mode]]:
    modes = result.modes[:MOST_SHAPES]
    across = max(min(len(modes), 3), 1)
    down = max(-(-len(modes) // across), 1)
    figure.set_figheight(0.8 + down * (0.5 + np.clip(6.5 / across * aspect, 0.8, 4)))
    panels = [
        (figure.add_subplot(down, across, mode.number, aspect="equal"), mode) for mode in modes
    ]
    for axes, mode in panels:
        axes.set_title(f"Mode {mode.number}: {mode.hertz:.5g} Hz")
        axes.grid(False)
    return panels


def plate_shapes(result: Result, figure: "Figure") -> None:
    plate = result.case.plate
    assert plate
    a, b = plate.size
    sides: Sequence[tuple[list[float], list[float]]]
    sides = ([0, 0], [0, b]), ([a, a], [0, b]), ([0, a], [0, 0]), ([0, a], [b, b])
    for axes, mode in _panels(result, figure, b / a):
        deflection = np.ma.masked_invalid(mode.deflection.T)
        axes.contourf(
            mode.x,
            mode.y,
            deflection,
            1.001 * np.abs(deflection).max() * np.linspace(-1, 1, 21),
            cmap="RdBu_r",
            corner_mask=False,
        )
        # A held edge is at rest, but is no nodal line.
        inner = deflection[1:-1, 1:-1]
        if min(inner.shape) > 1 and inner.min() < -1e-6:
            axes.contour(
                mode.x[1:-1],
                mode.y[1:-1],
                inner,
                [0],
                colors=INK,
                linewidths=1.2,
                corner_mask=False,
            )
        for name, (x, y) in zip(EDGES, sides, strict=True):
            style, width = _EDGE_STYLES[plate.edges[name]]
            axes.plot(x, y, style, color=INK, linewidth=width, clip_on=False)
        for stiffener in plate.stiffeners:
            axis, place = stiffener.line
            (axes.axhline if axis else axes.axvline)(place, color="C2", linewidth=2.5)
        for item in result.case.attachments:
            axes.plot(
                item.x,
                item.y or 0,
                "^" if item.support or item.spring else "o",
                color="C4",
                clip_on=False,
            )
        axes.spines[:].set_visible(False)
    figure.supxlabel(
        "Thin dark lines are nodal. Edges: thick is clamped, dashed is pinned.", fontsize=8
    )


def arch_shapes(result: Result, figure: "Figure") -> None:
    axis = result.case.axis
    assert axis
    outline = axis.points(np.linspace(0, 1, 400))
    width, height = np.ptp(outline, axis=0) + 0.2 * axis.length
    for axes, mode in _panels(result, figure, height / width):
        moved = (
            mode.position + 0.05 * axis.length * mode.displacement / np.abs(mode.displacement).max()
        )
        axes.plot(*outline.T, "--", color="0.6", linewidth=1)
        axes.plot(*moved.T)
