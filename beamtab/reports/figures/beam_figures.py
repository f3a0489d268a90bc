"""Pictures of a beam's modes: their shapes, and the diagrams of TN 1522's figure 1."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.reports.amounts import labelled
from beamtab.reports.figures.along import INK, Along, is_upright, panels
from beamtab.reports.sampling import fine_stations

MOST_SHAPES, MOST_DIAGRAMS = 12, 3
#: Upright shapes in one row.
MOST_ABREAST = 4
#: More stations than this would hide the curve.
MOST_DOTS = 60


class Diagrams(NamedTuple):
    title: str
    x: Floats
    #: By the label of the axis.
    curves: dict[str, Floats]


def _smooth(result: Result, count: int) -> list[Mode]:
    """The converged modes at many points."""
    count, x = min(count, len(result.modes)), fine_stations(result.case, 240)
    if not count:
        return []
    return solve(replace(result.case, method="converged", stations=x, modes=count)).modes


def result_label(name: str, case: Case) -> str:
    return labelled(name.capitalize(), u.RESULT_UNITS[name], case.units)


def mode_shapes(result: Result, figure: Figure) -> None:
    smooth = _smooth(result, MOST_SHAPES)
    if not result.converged:
        figure.supxlabel("NOT CONVERGED", color="C1")
    frames = _shape_panels(figure, result.case, max(len(smooth), 1))
    for frame, mode, exact in zip(frames, result.modes, smooth, strict=False):
        _shape(frame, mode, exact, result.method)
        _shape_title(frame, mode, exact, result.method)
    handles, labels = frames[0].axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower right", ncols=3)


def _shape_panels(figure: Figure, case: Case, count: int) -> list[Along]:
    rows = math.ceil(count / MOST_ABREAST) if is_upright(case) else count
    figure.set_figheight(1.0 + rows * (2.3 if is_upright(case) else 1.25))
    frames = [frame for row in panels(figure, case, rows, math.ceil(count / rows)) for frame in row]
    for spare in frames[count:]:
        spare.axes.set_visible(False)
    return frames[:count]


def _shape(frame: Along, mode: Mode, exact: Mode, method: str) -> None:
    frame.zero_line()
    names = [name for name in ("deflection", "twist") if getattr(mode, name) is not None]
    # The converged curve is brought to the scale and sign of the method's own points.
    fitted = np.interp(mode.x, exact.x, getattr(exact, names[0]))
    scale = float(getattr(mode, names[0]) @ fitted / (fitted @ fitted)) if fitted.any() else 1.0
    for index, name in enumerate(names):
        own, colour = frame.twin() if index else frame, f"C{index}"
        curve, points = scale * getattr(exact, name), getattr(mode, name)
        own.plot(exact.x, curve, color=colour, label="converged")
        if method != "converged" and len(points) < MOST_DOTS:
            own.plot(mode.x, points, "o", color=colour, markersize=3.5, label=method)
        own.limit_across(1.15 * max(np.abs(points).max(), np.abs(curve).max()) or 1)
        own.across.set_label_text(result_label(name, frame.case), color=colour)
        own.axes.grid(index == 0)
    nodes = exact.nodes
    frame.plot(nodes, np.zeros_like(nodes), "o", color=INK, markerfacecolor="white", label="node")


def _shape_title(frame: Along, mode: Mode, exact: Mode, method: str) -> None:
    title, by_hand = f"Mode {mode.number}: {exact.hertz:.5g} Hz", f"{mode.hertz:.5g} Hz"
    if method != "converged" and frame.upright:
        title += f"\nby {method}:\n{by_hand}"
    elif method != "converged":
        frame.axes.set_title(f"by {method}: {by_hand}", loc="right", color="0.4")
    frame.axes.set_title(title, loc="left")


def _loading(case: Case, mode: Mode) -> dict[str, Floats]:
    """The inertia force per length; in torsion, the torque."""
    s, beam = mode.x / case.length, case.beam
    if not case.bends:
        inertia = beam.polar_inertia(s) if beam.polar_inertia else np.zeros_like(s)
        label = labelled("Loading", u.LINE_MOMENT, case.units)
        return {label: mode.omega**2 * inertia * mode.twist}
    moved = beam.lateral_mass(s) * mode.deflection if beam.lateral_mass else np.zeros_like(s)
    if case.twists and beam.own_mass and beam.cg_offset:
        moved = moved + beam.own_mass(s) * beam.cg_offset(s) * mode.twist
    return {labelled("Loading", u.LINE_FORCE, case.units): mode.omega**2 * moved}


def mode_diagrams(result: Result, figure: Figure) -> None:
    case, names = result.case, []
    if case.bends:
        names += ["shear", "moment", "slope", "deflection"]
    if case.twists:
        names += ["torque", "twist"]
    stacks = []
    for mode in _smooth(result, MOST_DIAGRAMS):
        curves = {result_label(name, case): getattr(mode, name) for name in names}
        title = f"Mode {mode.number}, converged"
        stacks.append(Diagrams(title, mode.x, _loading(case, mode) | curves))
    if stacks:
        diagram_stacks(case, stacks, figure)


def diagram_stacks(case: Case, stacks: list[Diagrams], figure: Figure) -> None:
    """Each stack is a column of curves along the beam; or a row, if the beam is upright."""
    depth = len(stacks[0].curves)
    if is_upright(case):
        figure.set_figheight(0.7 + 1.7 * len(stacks))
        groups = panels(figure, case, len(stacks), depth)
    else:
        figure.set_figheight(1.0 + 1.15 * depth)
        rows = panels(figure, case, depth, len(stacks))
        groups = [list(column) for column in zip(*rows, strict=True)]
    for index, (stack, frames) in enumerate(zip(stacks, groups, strict=True)):
        for frame, (label, values) in zip(frames, stack.curves.items(), strict=True):
            _diagram(frame, stack.x, values, f"C{index}")
            if frame.upright or index == 0:
                frame.across.set_label_text(label)
        frames[0].axes.set_title(stack.title, loc="left" if is_upright(case) else "right")
    figure.align_ylabels()


def _diagram(frame: Along, x: Floats, values: Floats, colour: str) -> None:
    frame.fill(x, values, 0, color=colour, alpha=0.15, linewidth=0)
    frame.plot(x, values, color=colour)
    frame.zero_line()
    frame.axes.ticklabel_format(axis="x" if frame.upright else "y", scilimits=(-3, 4))
    if frame.upright:
        # The label goes below the power of ten, which stands under the last tick.
        frame.across.labelpad = 13
        frame.axes.locator_params(axis="x", nbins=2)
