"""The beam with its ends, attachments and loads, in a frame that runs from −1 to 1 across it."""

import textwrap

import numpy as np
from matplotlib.figure import Figure

from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.ends import End, Hold
from beamtab.model.loads import Load
from beamtab.model.units import ATTACHMENT_UNITS
from beamtab.reports.amounts import amount
from beamtab.reports.figures.along import INK, Along

HALF_DEPTH = 0.16
#: More masses than this would have their sizes written over one another.
MOST_LABELS = 6


def beam_sketch(case: Case, figure: Figure) -> None:
    """The depth drawn is that of a square section of the same stiffness."""
    frame, s = Along(figure.subplots(), case), np.linspace(0, 1, 401)
    figure.set_size_inches((2.5, 3.8) if frame.upright else (7.5, 1.9))
    x, depth = s * case.length, _depth(case, s)
    frame.fill(x, -depth, depth, facecolor="#cfe3f1", edgecolor="C0")
    if case.beam.added_mass:
        wet = case.beam.added_mass(s) > 0
        frame.fill(x, -0.5, 0.5, where=wet, color="C5", alpha=0.2, linewidth=0, zorder=0)
    if case.beam.extra_mass:
        coated = case.beam.extra_mass(s) > 0
        frame.fill(x, -depth - 0.04, depth + 0.04, where=coated, color="C4", linewidth=0, zorder=0)
    _end(frame, 0.0, case.root, -case.length / 40, depth[0])
    _end(frame, case.length, case.tip, case.length / 40, depth[-1])
    for item in case.attachments:
        depth_there = float(np.interp(item.x, x, depth))
        _restraints(frame, item, depth_there)
        _body(frame, item, depth_there)
    for load in case.loads:
        _load(frame, load)
    places = [0.0, case.length, *(item.x + item.centre[0] for item in case.attachments)]
    frame.limit_along(min(places) - 0.06 * case.length, max(places) + 0.06 * case.length)
    frame.limit_across(1)
    frame.label_along()
    frame.across.set_ticks([])
    frame.axes.spines["bottom" if frame.upright else "left"].set_visible(False)
    frame.axes.grid(False)


def _depth(case: Case, s: Floats) -> Floats:
    stiffness = case.beam.bending_stiffness if case.bends else case.beam.torsional_stiffness
    if case.motion == "axial":
        stiffness = case.beam.EA and case.beam.EA * case.beam.EA
    depth = stiffness(s) ** 0.25 if stiffness else np.ones_like(s)
    return np.asarray(HALF_DEPTH * depth / depth.max())


def _words(frame: Along, text: str, x: float, across: float, colour: str) -> None:
    """They start at `across`, and run to the frame's positive side."""
    sideways, upward = ("left", "center") if frame.upright else ("center", "bottom")
    frame.axes.annotate(text, frame.point(x, across), ha=sideways, va=upward, color=colour)


def _pin(frame: Along, x: float, depth: float) -> None:
    marker = ">" if frame.upright else "^"
    frame.plot(x, -depth - 0.13, marker, color=INK, markerfacecolor="white", markersize=13)


def _end(frame: Along, x: float, end: End | Hold, outward: float, depth: float) -> None:
    if end in (End.SYMMETRIC, End.ANTISYMMETRIC):
        frame.plot([x, x], [-0.6, 0.6], "-.", color=INK, linewidth=0.8)
    elif end.holds_deflection and not end.holds_slope:
        _pin(frame, x, depth)
    elif end.holds_slope:
        wall = x
        if not end.holds_deflection:
            wall += outward / 2
            frame.plot([(x + wall) / 2] * 2, [-0.1, 0.1], "o", color=INK, markersize=4)
        frame.fill([wall, wall + outward], -0.4, 0.4, hatch="////", facecolor="none", edgecolor=INK)
    elif end.held:
        frame.plot([x, x], [-0.3, 0.3], color=INK, linewidth=2.5)
    if isinstance(end, End):
        _words(frame, str(end), x - outward if frame.upright else x, -0.96, "0.4")
    else:
        _held_motions(frame, x, end)


def _held_motions(frame: Along, x: float, end: Hold) -> None:
    """The list may be long, so it runs inward from its end."""
    text = textwrap.fill(str(end), 11 if frame.upright else 30)
    if frame.upright:
        at_foot = bool(x) == (frame.case.self_weight == "hanging")
        sideways, upward = "right", "bottom" if at_foot else "top"
    else:
        sideways, upward = "right" if x else "left", "top"
    frame.axes.annotate(text, frame.point(x, 1), ha=sideways, va=upward, color="0.4", size=8)


def _spring(frame: Along, x: float, start: float, end: float) -> None:
    zigzag = np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0]) * frame.case.length / 90
    frame.plot(x + zigzag, np.linspace(start, end, len(zigzag)), color=INK, linewidth=0.9)


def _dashpot(frame: Along, x: float, start: float, end: float) -> None:
    """Beside any spring at `x`."""
    half, (rod, cup) = frame.case.length / 110, np.interp([0.45, 0.65], [0, 1], [start, end])
    x += 3 * half * (1 if x == 0 else -1)
    lip, gap = 2 * rod - cup, np.nan
    along = x + half * np.array([0, 0, gap, -0.6, 0.6, gap, -1, -1, 1, 1, gap, 0, 0])
    across = [start, rod, gap, rod, rod, gap, lip, cup, cup, lip, gap, cup, end]
    frame.plot(along, across, color=INK, linewidth=0.9)
    frame.plot([x - 3 * half, x + 3 * half], [end, end], color=INK, linewidth=0.9)


def _axial_spring(frame: Along, x: float, depth: float) -> None:
    """Beside the beam, so that it can be seen."""
    far, level = x + frame.case.length / 12 * (-1 if x else 1), depth + 0.2
    zigzag = 0.06 * np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0])
    frame.plot([x, *np.linspace(x, far, 10)], [depth, *(level + zigzag)], color=INK, linewidth=0.9)
    frame.plot([far, far], [level - 0.1, level + 0.1], color=INK)


def _coil(frame: Along, x: float) -> None:
    turn = np.linspace(0, 5 * np.pi, 80)
    radius = turn / turn[-1]
    along, across = (0.055, 0.24) if frame.upright else (0.025, 0.35)
    along *= frame.case.length
    frame.plot(
        x + along * radius * np.sin(turn), -across * radius * np.cos(turn), color=INK, linewidth=0.9
    )


def _restraints(frame: Along, item: Attachment, depth: float) -> None:
    if item.support:
        _pin(frame, item.x, depth)
    if item.spring or item.spring_edge or item.stiffness_matrix:
        ground = frame.case.length / 45
        _spring(frame, item.x, -depth, -0.7)
        frame.plot([item.x - ground, item.x + ground], [-0.7, -0.7], color=INK)
        if item.stiffness_matrix or not item.spring:
            name = "6 × 6" if item.stiffness_matrix else "edge"
            _words(frame, name, item.x + (2 if frame.upright else 1.7) * ground, -0.66, "0.4")
    if item.ground_damping.any():
        _dashpot(frame, item.x, -depth, -0.7)
    # A dashpot is drawn across the beam, so one that acts otherwise says how.
    acting = {"axial": item.axial_damper, "twist": item.torsional_damper}
    if names := [name for name, size in acting.items() if size]:
        beside = item.x + frame.case.length / 12 * (-1 if item.x else 1)
        _words(frame, "\n".join(names), beside, -0.66, "0.4")
    if item.axial_spring:
        _axial_spring(frame, item.x, depth)
    turning = item.rotational_spring or item.rotational_spring_edge or item.torsional_spring
    if turning or item.joint_spring:
        _coil(frame, item.x)
    if item.coupling_spring:
        # A spring on a rigid arm couples force with slope.
        foot = item.x + frame.case.length / 18 * (1 if item.x < frame.case.length else -1)
        frame.plot([item.x, foot], [-depth, -depth - 0.1], color=INK, linewidth=1.5)
        _spring(frame, foot, -depth - 0.1, -0.7)
    if item.is_joint:
        frame.plot(item.x, 0, "o", color=INK, markerfacecolor="white", markersize=8, zorder=3)


def _body(frame: Along, item: Attachment, depth: float) -> None:
    if not item.has_inertia:
        return
    along, edge, flap = item.centre
    # The drawing has no scale across the beam, so an offset shows only its side.
    centre, height = item.x + along, 0.62 if item.mount else 0.4 * float(np.sign(flap))
    if item.mount:
        _spring(frame, item.x, depth, height)
    if item.mount_damper:
        _dashpot(frame, item.x, depth, height)
    if disc := frame.case.is_shaft and item.tensor[0, 0] > 0:
        frame.plot([centre, centre], [-0.45, 0.45], color="C1", linewidth=4)
    if along or flap:
        frame.plot([item.x, centre], [0, 0 if item.mount else height], color=INK)
    frame.plot(centre, height, "o", color="C1", markersize=12)
    if sum(each.has_inertia for each in frame.case.attachments) <= MOST_LABELS:
        size = _size(item, frame.case.units)
        if edge and item.offset:
            size += f"\nedge {amount(edge, ATTACHMENT_UNITS['offset'], frame.case.units)}"
        _words(frame, size, centre, 0.5 if disc else height + 0.2, "C1")


def _size(item: Attachment, units: str | None) -> str:
    for name in ("mass", "rotary_inertia", "polar_inertia"):
        if getattr(item, name):
            return amount(getattr(item, name), ATTACHMENT_UNITS[name], units)
    return "6 × 6" if item.mass_matrix else "inertia"


def _load(frame: Along, load: Load) -> None:
    if load.direction != "flap":
        return
    if load.distributed:
        s = np.linspace(0, 1, 201)
        sizes = load.distributed(s)
        heights = 0.55 * sizes / (np.abs(sizes).max() or 1)
        frame.fill(s * frame.case.length, 0, heights, color="C2", alpha=0.2, linewidth=0, zorder=0)
    if push := load.force or load.displacement or load.unbalance:
        head, tail = frame.point(load.x, 0.7 * np.sign(push)), frame.point(load.x, 0)
        arrow = {"arrowstyle": "-|>" if load.force else "->", "color": "C2"}
        frame.axes.annotate("", head, tail, arrowprops=arrow)
    if turn := load.moment or load.rotation:
        # A positive moment turns the beam as a positive slope does.
        anticlockwise = (turn > 0) != (frame.case.self_weight == "standing")
        marker = r"$\circlearrowleft$" if anticlockwise else r"$\circlearrowright$"
        frame.plot(load.x, 0, "", marker=marker, color="C2", markersize=24)
