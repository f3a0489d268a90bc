"""Pictures of a beam's modes: their shapes, and the diagrams of TN 1522's figure 1."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.reports.amounts import labelled
from beamtab.reports.figures.along import FAMILY_COLOURS, INK, Along, is_upright, panels
from beamtab.reports.motions import FAMILY_OF, leading_motion, motion_word, motions_that_matter
from beamtab.reports.sampling import fine_stations

MOST_SHAPES, MOST_DIAGRAMS = 12, 3
#: Upright shapes in one row.
MOST_ABREAST = 4
#: More stations than this would hide the curve.
MOST_DOTS = 60
#: Those that lead up to each motion.
_DIAGRAMS = {
    "deflection": ("shear", "moment", "slope", "deflection"),
    "twist": ("torque", "twist"),
    "axial": ("axial_force", "axial"),
}
_EDGE_TWINS = {"shear": "edge_shear", "moment": "edge_moment", "slope": "edge_slope"}
_EDGE_TWINS["deflection"] = "edge"


class Diagrams(NamedTuple):
    title: str
    x: Floats
    #: By the label of the axis.
    curves: dict[str, Floats]
    #: Under the labels of their twins: those of the edge plane, or the converged ones.
    dashed: dict[str, Floats] | None = None


def smooth_modes(result: Result, count: int) -> list[Mode]:
    """The converged modes at many points."""
    count, x = min(count, len(result.modes)), fine_stations(result.case, 240)
    if not count:
        return []
    return solve(replace(result.case, method="converged", stations=x, modes=count)).modes


def drawn_modes(result: Result) -> list[Mode]:
    """Converged ones at many points, and a hand method's at its own stations."""
    if result.method == "converged":
        return smooth_modes(result, MOST_SHAPES)
    return result.modes[:MOST_SHAPES]


def result_label(name: str, case: Case) -> str:
    return labelled(name.replace("_", " ").capitalize(), u.RESULT_UNITS[name], case.units)


def mode_name(mode: Mode) -> str:
    return f"Mode {mode.number}, {mode.label}" if mode.label else f"Mode {mode.number}"


def mode_shapes(result: Result, figure: Figure) -> None:
    smooth = smooth_modes(result, MOST_SHAPES)
    if not result.converged:
        figure.supxlabel("NOT CONVERGED", color="C1")
    frames = shape_panels(figure, result.case, max(len(smooth), 1))
    for frame, mode, exact in zip(frames, result.modes, smooth, strict=False):
        _shape(frame, mode, exact, result.method)
        _shape_title(frame, mode, exact, result.method)
    shape_legend(figure, figure.axes if result.case.motion == "spatial" else figure.axes[:1])


def shape_legend(figure: Figure, panels: list[Axes], title: str | None = None) -> None:
    """With each kind of line once."""
    lines: dict[str, Artist] = {}
    for axes in panels:
        handles, labels = axes.get_legend_handles_labels()
        lines |= dict(zip(labels, handles, strict=True))
    figure.legend(
        list(lines.values()), list(lines), loc="outside lower right", ncols=5, title=title
    )


def by_scale(names: list[str]) -> list[list[str]]:
    """The translations share one scale, and twist has its own."""
    groups = [[name for name in names if name != "twist"], [n for n in names if n == "twist"]]
    return [group for group in groups if group]


def shape_panels(figure: Figure, case: Case, count: int) -> list[Along]:
    rows = math.ceil(count / MOST_ABREAST) if is_upright(case) else count
    figure.set_figheight(1.0 + rows * (2.3 if is_upright(case) else 1.25))
    frames = [frame for row in panels(figure, case, rows, math.ceil(count / rows)) for frame in row]
    for spare in frames[count:]:
        spare.axes.set_visible(False)
    return frames[:count]


def _shape(frame: Along, mode: Mode, exact: Mode, method: str) -> None:
    frame.zero_line()
    names, leading = motions_that_matter(frame.case, exact), leading_motion(frame.case, exact)
    if method != "converged":
        names = [name for name in names if getattr(mode, name) is not None]
    # The converged curve is brought to the scale and sign of the method's own points.
    fitted = np.interp(mode.x, exact.x, getattr(exact, leading))
    scale = float(getattr(mode, leading) @ fitted / (fitted @ fitted)) if fitted.any() else 1.0
    groups = by_scale(names)
    if exact.label and leading == "twist":
        groups.reverse()
    for index, group in enumerate(groups):
        own, reach = frame.twin() if index else frame, 0.0
        for name in group:
            colour = FAMILY_COLOURS[FAMILY_OF[name]] if exact.label else f"C{index}"
            curve, points = scale * getattr(exact, name), getattr(mode, name)
            # Twist has a scale of its own, on which it may lie over a translation.
            style = "--" if name == "twist" and exact.label else "-"
            label = motion_word(name) if exact.label else "converged"
            own.plot(exact.x, curve, style, color=colour, label=label)
            if method != "converged" and len(points) < MOST_DOTS:
                own.plot(mode.x, points, "o", color=colour, markersize=3.5, label=method)
            reach = max(reach, np.abs(points).max(), np.abs(curve).max())
        own.limit_across(1.15 * reach or 1)
        _label_across(own, group, colour)
        own.axes.grid(index == 0)
    nodes = exact.nodes
    frame.plot(nodes, np.zeros_like(nodes), "o", color=INK, markerfacecolor="white", label="node")


def _label_across(frame: Along, names: list[str], colour: str) -> None:
    case = frame.case
    if len(names) > 1:
        frame.across.set_label_text(labelled("Motion", u.LENGTH, case.units))
    elif case.motion == "spatial" and names == ["deflection"]:
        frame.across.set_label_text(labelled("Flap", u.LENGTH, case.units), color=colour)
    else:
        frame.across.set_label_text(result_label(names[0], case), color=colour)


def _shape_title(frame: Along, mode: Mode, exact: Mode, method: str) -> None:
    gap = "\n" if frame.upright and exact.label else " "
    title, by_hand = f"{mode_name(exact)}:{gap}{exact.hertz:.5g} Hz", f"{mode.hertz:.5g} Hz"
    if method != "converged" and frame.upright:
        title += f"\nby {method}:\n{by_hand}"
    elif method != "converged":
        frame.axes.set_title(f"by {method}: {by_hand}", loc="right", color="0.4")
    frame.axes.set_title(title, loc="left")


def _loading(case: Case, mode: Mode) -> dict[str, Floats]:
    """The inertia force per length; in torsion, the torque."""
    s, beam = mode.x / case.length, case.beam
    if case.motion == "spatial" or case.axis:
        # There the loads of the several motions act on one another.
        return {}
    if case.motion == "axial":
        mass = beam.own_mass(s) if beam.own_mass else np.zeros_like(s)
        return {labelled("Loading", u.LINE_FORCE, case.units): mode.omega**2 * mass * mode.axial}
    if not case.bends:
        inertia = beam.polar_inertia(s) if beam.polar_inertia else np.zeros_like(s)
        label = labelled("Loading", u.LINE_MOMENT, case.units)
        return {label: mode.omega**2 * inertia * mode.twist}
    moved = beam.lateral_mass(s) * mode.deflection if beam.lateral_mass else np.zeros_like(s)
    if case.twists and beam.own_mass and beam.cg_offset:
        moved = moved + beam.own_mass(s) * beam.cg_offset(s) * mode.twist
    return {labelled("Loading", u.LINE_FORCE, case.units): mode.omega**2 * moved}


def mode_diagrams(result: Result, figure: Figure) -> None:
    case, modes = result.case, smooth_modes(result, MOST_DIAGRAMS)
    moving = {name for mode in modes for name in motions_that_matter(case, mode)}
    if "edge" in moving:
        moving.add("deflection")
    names = [name for motion, own in _DIAGRAMS.items() if motion in moving for name in own]
    stacks = []
    for mode in modes:
        curves = {result_label(name, case): getattr(mode, name) for name in names}
        edge = {result_label(name, case): getattr(mode, twin) for name, twin in _EDGE_TWINS.items()}
        title = mode_name(mode) if mode.label else f"{mode_name(mode)}, converged"
        shown = edge if "edge" in moving else None
        stacks.append(Diagrams(title, mode.x, _loading(case, mode) | curves, shown))
    if "edge" in moving:
        figure.supxlabel("Shaded is flap, and dashed is edge.", size=8)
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
            if stack.dashed and label in stack.dashed:
                frame.plot(stack.x, stack.dashed[label], "--", color=INK, linewidth=1)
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
