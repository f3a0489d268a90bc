"""Pictures of a beam: its sketch, its mode shapes, and the diagrams of TN 1522's figure 1."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model.arrays import Floats, distinct
from beamtab.model.beam import Attachment, End
from beamtab.model.case import Case
from beamtab.model.loads import Load
from beamtab.model.mode import Mode
from beamtab.reports.description import with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_SHAPES, MOST_DIAGRAMS = 12, 3
INK = "0.2"


def fine_stations(case: Case, intervals: int, loads: Sequence[Load] = ()) -> Floats:
    """Many places, with both sides of each attachment and load, where a diagram may jump."""
    marks = np.array([item.x for item in case.attachments] + [load.x for load in loads])
    even = np.linspace(0, case.length, intervals + 1)
    return distinct(np.concatenate([even, marks, marks * (1 - 1e-9)]))


def _smooth(result: Result, count: int) -> list[Mode]:
    """The converged modes at many points."""
    count, x = min(count, len(result.modes)), fine_stations(result.case, 240)
    if not count:
        return []
    return solve(replace(result.case, method="converged", stations=x, modes=count)).modes


def mode_shapes(result: Result, figure: "Figure") -> None:
    smooth = _smooth(result, MOST_SHAPES)
    if not result.converged:
        figure.supxlabel("NOT CONVERGED", color="C1")
    figure.set_figheight(1.0 + 1.25 * len(smooth))
    rows = figure.subplots(max(len(smooth), 1), squeeze=False, sharex=True)[:, 0]
    for axes, mode, exact in zip(rows, result.modes, smooth, strict=False):
        axes.axhline(0, color=INK, linewidth=0.6)
        names = [name for name in ("deflection", "twist") if getattr(mode, name) is not None]
        for index, name in enumerate(names):
            own = axes.twinx() if index else axes
            curve, points = getattr(exact, name), getattr(mode, name)
            if not index:
                fitted = np.interp(mode.x, exact.x, curve)
                scale = float(points @ fitted / (fitted @ fitted)) if fitted.any() else 1.0
            own.plot(exact.x, scale * curve, color=f"C{index}", label="converged")
            if result.method != "converged" and len(points) < 60:
                own.plot(
                    mode.x, points, "o", color=f"C{index}", markersize=3.5, label=result.method
                )
            reach = 1.15 * max(np.abs(points).max(), np.abs(scale * curve).max()) or 1
            own.set_ylim(-reach, reach)
            own.set_ylabel(name.capitalize(), color=f"C{index}")
            own.grid(not index)
        axes.plot(
            exact.nodes, 0 * exact.nodes, "o", color=INK, markerfacecolor="white", label="node"
        )
        axes.set_title(f"Mode {mode.number}: {exact.hertz:.5g} Hz", loc="left")
        if result.method != "converged":
            axes.set_title(f"by {result.method}: {mode.hertz:.5g} Hz", loc="right", color="0.4")
    rows[-1].set_xlabel(with_unit("x", result.case))
    handles, labels = rows[-1].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower right", ncols=3)


def mode_diagrams(result: Result, figure: "Figure") -> None:
    case, columns = result.case, []
    for mode in _smooth(result, MOST_DIAGRAMS):
        s, beam = mode.x / case.length, case.beam
        y, twist = (0 * s if v is None else v for v in (mode.deflection, mode.twist))
        mass = beam.mass(s) if beam.mass and case.bends else 0 * s
        unbalance = mass * (beam.cg_offset(s) if beam.cg_offset and case.twists else 0)
        curves = {}
        if case.bends:
            curves["Loading"] = mode.omega**2 * (mass * y + unbalance * twist)
            curves |= {
                "Shear": mode.shear,
                "Moment": mode.moment,
                "Slope": mode.slope,
                "Deflection": y,
            }
        elif beam.polar_inertia:
            curves["Loading"] = mode.omega**2 * beam.polar_inertia(s) * twist
        if case.twists:
            curves |= {"Torque": mode.torque, "Twist": twist}
        columns.append((f"Mode {mode.number}, converged", mode.x, curves))
    diagram_stack(case, columns, figure)


def diagram_stack(
    case: Case, columns: list[tuple[str, Floats, dict[str, Floats]]], figure: "Figure"
) -> None:
    """Side by side, stacks of curves along the beam, each under its title."""
    if not columns:
        return
    figure.set_figheight(1.0 + 1.15 * len(columns[0][2]))
    grid = figure.subplots(len(columns[0][2]), len(columns), squeeze=False, sharex=True)
    for index, (title, x, curves) in enumerate(columns):
        for axes, (name, values) in zip(grid[:, index], curves.items(), strict=True):
            axes.fill_between(x, values, color=f"C{index}", alpha=0.15, linewidth=0)
            axes.plot(x, values, color=f"C{index}")
            axes.axhline(0, color=INK, linewidth=0.6)
            axes.ticklabel_format(axis="y", scilimits=(-3, 4))
            axes.set_ylabel("" if index else name)
        grid[0, index].set_title(title, loc="right")
        grid[-1, index].set_xlabel(with_unit("x", case))
    figure.align_ylabels()


def beam_sketch(case: Case, figure: "Figure") -> None:
    """The depth drawn is that of a square section of the same stiffness."""
    figure.set_figheight(1.9)
    axes, s = figure.subplots(), np.linspace(0, 1, 401)
    stiffness = case.beam.bending_stiffness if case.bends else case.beam.torsional_stiffness
    depth = stiffness(s) ** 0.25 if stiffness else 1 + 0 * s
    depth *= 0.16 / depth.max()
    axes.fill_between(s * case.length, -depth, depth, facecolor="#cfe3f1", edgecolor="C0")
    for x, end, outward in ((0.0, case.root, -1), (case.length, case.tip, 1)):
        _end(axes, x, end, outward * case.length / 40, depth[-(outward > 0)])
    for item in case.attachments:
        _attachment(axes, item, case.length, float(np.interp(item.x / case.length, s, depth)))
    beyond = max([item.overhang for item in case.attachments], default=0.0)
    axes.set(ylim=(-1, 1), xlim=(-0.06 * case.length, 1.06 * case.length + beyond), yticks=[])
    axes.set_xlabel(with_unit("x", case))
    axes.spines["left"].set_visible(False)
    axes.grid(False)


def _pin(axes: "Axes", x: float, below: float) -> None:
    axes.plot(x, -below - 0.13, "^", color=INK, markerfacecolor="white", markersize=13)


def _end(axes: "Axes", x: float, end: End, outward: float, depth: float) -> None:
    if end in (End.SYMMETRIC, End.ANTISYMMETRIC):
        axes.plot([x, x], [-0.6, 0.6], "-.", color=INK, linewidth=0.8)
    elif end is End.PINNED:
        _pin(axes, x, depth)
    elif end.holds_slope:
        gap = outward / 2 * (end is End.SLIDING)
        axes.fill_betweenx(
            [-0.45, 0.45], x + gap, x + gap + outward, hatch="////", facecolor="none", edgecolor=INK
        )
        axes.plot(
            [x + gap / 2] * 2 * bool(gap), [-0.1, 0.1] * bool(gap), "o", color=INK, markersize=4
        )
    axes.annotate(str(end), (x, -0.98), ha="center", va="bottom", color="0.4")


def _spring(axes: "Axes", x: float, start: float, end: float, width: float) -> None:
    zigzag = np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0]) * width
    axes.plot(x + zigzag, np.linspace(start, end, len(zigzag)), color=INK, linewidth=0.9)


def _attachment(axes: "Axes", item: Attachment, length: float, depth: float) -> None:
    width = length / 90
    if item.support:
        _pin(axes, item.x, depth)
    if item.spring:
        _spring(axes, item.x, -depth, -0.7, width)
        axes.plot([item.x - 2 * width, item.x + 2 * width], [-0.7, -0.7], color=INK)
    if item.rotational_spring or item.torsional_spring:
        turn = np.linspace(0, 5 * np.pi, 80)
        axes.plot(
            item.x + width * turn / 7 * np.sin(turn),
            -0.022 * turn * np.cos(turn),
            color=INK,
            linewidth=0.9,
        )
    if item.mass or item.rotary_inertia or item.polar_inertia:
        height, centre = 0.62 if item.mount else 0.0, item.x + item.overhang
        if item.mount:
            _spring(axes, item.x, depth, height, width)
        if item.overhang:
            axes.plot([item.x, centre], [0, 0], color=INK)
        axes.plot(centre, height, "o", color="C1", markersize=12)
        size = item.mass or item.rotary_inertia or item.polar_inertia
        axes.annotate(f"{size:g}", (centre, height + 0.2), ha="center", color="C1")
