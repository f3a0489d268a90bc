"""Pictures of complex modes: each at one instant, and a quarter of a cycle later."""

import numpy as np
from matplotlib.figure import Figure

from beamtab.methods.result import Result
from beamtab.model import units as u
from beamtab.model.mode import PHASES, Mode
from beamtab.reports.amounts import labelled
from beamtab.reports.figures.along import FAMILY_COLOURS, Along
from beamtab.reports.figures.beam_figures import (
    MOST_DIAGRAMS,
    MOST_SHAPES,
    Diagrams,
    by_scale,
    diagram_stacks,
    mode_name,
    result_label,
    shape_legend,
    shape_panels,
    smooth_modes,
)
from beamtab.reports.motions import FAMILY_OF, motion_word, motions_that_matter

#: The forces that go with each motion.
_FORCES = {
    "deflection": ("shear", "moment"),
    "edge": ("edge_shear", "edge_moment"),
    "twist": ("torque",),
    "axial": ("axial_force",),
}


def complex_shapes(result: Result, figure: Figure) -> None:
    modes = smooth_modes(result, MOST_SHAPES)
    for frame, mode in zip(
        shape_panels(figure, result.case, max(len(modes), 1)), modes, strict=False
    ):
        _shape(frame, mode)
    note = "Dashed is a quarter of a cycle later." if modes else "No mode oscillates."
    shape_legend(figure, figure.axes, note if result.converged else f"NOT CONVERGED. {note}")


def _shape(frame: Along, mode: Mode) -> None:
    case, names = frame.case, motions_that_matter(frame.case, mode)
    frame.zero_line()
    for index, group in enumerate(by_scale(names)):
        own = frame.twin() if index else frame
        for name in group:
            values = getattr(mode, name) * np.exp(1j * np.radians(getattr(mode, PHASES[name])))
            colour = FAMILY_COLOURS[FAMILY_OF[name]]
            own.plot(mode.x, values.real, color=colour, label=motion_word(name))
            own.plot(mode.x, -values.imag, "--", color=colour, linewidth=1)
        own.limit_across(1.15 * max(np.max(getattr(mode, name)) for name in group) or 1)
        words = (
            labelled("Motion", u.LENGTH, case.units) if group[1:] else result_label(group[0], case)
        )
        own.across.set_label_text(words)
        own.axes.grid(index == 0)
    gap = "\n" if frame.upright else " "
    title = f"{mode_name(mode)}:{gap}{mode.hertz:.5g} Hz"
    if mode.damping_ratio:
        title += f",{gap}ζ = {mode.damping_ratio:.3g}"
    frame.axes.set_title(title, loc="left")


def complex_diagrams(result: Result, figure: Figure) -> None:
    case, modes = result.case, smooth_modes(result, MOST_DIAGRAMS)
    moving = {name for mode in modes for name in motions_that_matter(case, mode)}
    names = [
        name for motion, forces in _FORCES.items() if motion in moving for name in (*forces, motion)
    ]
    stacks = [
        Diagrams(mode_name(mode), mode.x, {result_label(n, case): getattr(mode, n) for n in names})
        for mode in modes
    ]
    figure.supxlabel("Amplitudes." if modes else "No mode oscillates.", size=8)
    if stacks:
        diagram_stacks(case, stacks, figure)
