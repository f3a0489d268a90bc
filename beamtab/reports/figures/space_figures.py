"""Pictures of the modes of a curved beam in space."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from beamtab.methods.result import Result
from beamtab.model.arrays import Floats
from beamtab.model.axis import Axis
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.model.units import LENGTH
from beamtab.reports.amounts import labelled
from beamtab.reports.figures.along import FAMILY_COLOURS, INK
from beamtab.reports.figures.beam_figures import MOST_SHAPES, mode_name, smooth_modes
from beamtab.reports.sampling import held_fractions

#: A mode is drawn as large as keeps its motion within this share of the length,
LARGEST_MOTION = 0.1
#: and its twist within this angle.
LARGEST_TWIST = 0.8
#: Ribs across the axis show the twist: their number, and half their length as a share of its.
RIBS, HALF_RIB = 25, 0.03


def space_shapes(result: Result, figure: Figure) -> None:
    modes = smooth_modes(result, MOST_SHAPES)
    across = max(min(len(modes), 2), 1)
    down = max(math.ceil(len(modes) / across), 1)
    figure.set_figheight(0.8 + 3 * down)
    figure.set_layout_engine("constrained", h_pad=0.2)
    for mode in modes:
        axes = figure.add_subplot(down, across, mode.number, projection="3d", proj_type="ortho")
        axes.set_title(f"{mode_name(mode)}: {mode.hertz:.5g} Hz")
        _deformed(axes, result.case, mode)
    figure.supxlabel("Dashed is at rest. The ribs lie along edge, and turn with the twist.", size=8)


def _deformed(axes: Any, case: Case, mode: Mode) -> None:
    assert case.axis
    reach = np.linalg.norm(mode.displacement, axis=1).max() / (LARGEST_MOTION * case.length)
    scale = 1 / (max(reach, np.abs(mode.twist).max() / LARGEST_TWIST) or 1)
    moved = mode.position + scale * mode.displacement
    colour = FAMILY_COLOURS[mode.label.split()[0]] if mode.label else "C0"
    axes.plot(*mode.position.T, "--", color="0.55", linewidth=1)
    axes.plot(*moved.T, color=colour)
    axes.plot(*_ribs(case.axis, mode, moved, scale).T, color=colour, linewidth=0.6)
    axes.plot(*case.axis.places(held_fractions(case)).T, "s", color=INK, markersize=4)
    _frame(axes, case, mode.position)


def _ribs(axis: Axis, mode: Mode, moved: Floats, scale: float) -> Floats:
    """As one line, which nan breaks."""
    at = np.searchsorted(mode.x, np.linspace(0, mode.x[-1], RIBS))
    frames, twist = axis.frames(mode.x[at] / axis.length), scale * mode.twist[at, None]
    arms = frames[:, :, 1] * np.cos(twist) + frames[:, :, 2] * np.sin(twist)
    arms *= HALF_RIB * axis.length
    return np.stack([moved[at] - arms, moved[at] + arms, arms * np.nan], axis=1).reshape(-1, 3)


def _frame(axes: Any, case: Case, outline: Floats) -> None:
    """To one scale in all three directions, and the same for every mode."""
    margin = LARGEST_MOTION * case.length
    low, high = outline.min(axis=0) - margin, outline.max(axis=0) + margin
    for letter, name, start, end in zip("xyz", ("x", "edge", "flap"), low, high, strict=True):
        label = labelled(name, LENGTH, case.units)
        axes.set(**{f"{letter}lim": (start, end), f"{letter}label": label})
        axes.locator_params(axis=letter, nbins=max(round(5 * (end - start) / case.length), 2))
    axes.set_box_aspect(high - low, zoom=0.9)
    axes.tick_params(labelsize=7, pad=0)
    # matplotlib sets a label nearer its ticks, the more slender the box is across that axis.
    axes.xaxis.labelpad = 4 * (high - low)[0] / (high - low)[1:].mean()
