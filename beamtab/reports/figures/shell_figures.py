"""Pictures of the modes of a shell."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from beamtab.methods.result import Result
from beamtab.methods.shell.modes import COLUMNS
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.model.units import LENGTH
from beamtab.reports.amounts import labelled
from beamtab.reports.figures.along import INK
from beamtab.reports.figures.beam_figures import drawn_modes

#: How far above the horizontal the shell is seen from, and where the light comes from.
_TILT, _LIGHT = math.radians(25), math.radians(-120)
#: It is drawn from so many radii tall to so many, whatever its length.
_HEIGHTS = (0.5, 5.0)
#: The largest motion drawn, in radii; the rings drawn; and the most facets round one.
_SWING, _RINGS, _MOST_FACETS = 0.13, 25, 360


def _title(mode: Mode) -> str:
    return f"Mode {mode.number}: {mode.hertz:.5g} Hz, n = {mode.hoop_waves}"


def shell_shapes(result: Result, figure: Figure) -> None:
    """Each mode on the cylinder, which stands on its root."""
    case, modes = result.case, drawn_modes(result)
    assert case.shell
    radii = case.length / case.shell.radius
    height = float(np.clip(radii, *_HEIGHTS))
    across = min(len(modes), 3)
    down = math.ceil(len(modes) / across)
    figure.set_figheight(0.8 + down * min(1.5 + 0.7 * height, 3.2))
    for place, mode in enumerate(modes, 1):
        axes = figure.add_subplot(down, across, place, aspect="equal", title=_title(mode))
        axes.add_collection(_surface(case, mode, height))
        axes.autoscale_view()
        axes.set_axis_off()
    scale = "" if height == radii else " The length is not to scale."
    figure.supxlabel(
        f"n is the number of hoop waves. Red is outward. The root is at the foot.{scale}",
        fontsize=8,
    )


def _moved(case: Case, mode: Mode, s: Floats, angles: Floats) -> Floats:
    """Radial, hoop and axial motion as [motion][ring][angle], of which the largest is 1."""
    profiles = [
        0 * s if values is None else np.interp(s * case.length, mode.x, values)
        for values in (getattr(mode, name) for name in COLUMNS)
    ]
    waves = mode.hoop_waves * angles
    hoop = np.sin(waves) if mode.hoop_waves else np.cos(waves)
    moved = np.array(profiles)[:, :, None] * np.array([np.cos(waves), hoop, np.cos(waves)])[:, None]
    return np.asarray(moved / (np.abs(moved).max() or 1))


def _surface(case: Case, mode: Mode, height: float) -> PolyCollection:
    """Facets from the farthest to the nearest, coloured by their radial motion."""
    s = np.linspace(0, 1, _RINGS)
    angles = np.linspace(0, math.tau, int(np.clip(10 * mode.hoop_waves, 48, _MOST_FACETS)) + 1)
    radial, hoop, axial = _moved(case, mode, s, angles)
    swing = _SWING * min(1, 6 / max(mode.hoop_waves, 1))
    ring = (1 + swing * (radial + 1j * hoop)) * np.exp(1j * angles)
    up = height * s[:, None] + swing * axial
    seen = np.stack([ring.real, up * math.cos(_TILT) + ring.imag * math.sin(_TILT)], axis=-1)

    def corners(values: Floats) -> Floats:
        four = [values[:-1, :-1], values[:-1, 1:], values[1:, 1:], values[1:, :-1]]
        return np.stack(four, axis=2).reshape(-1, 4, *values.shape[2:])

    bearing = corners(np.broadcast_to(angles, radial.shape)).mean(axis=1)
    colours = colormaps["RdBu_r"](0.5 + 0.42 * corners(radial).mean(axis=1))
    # The far wall shows its inside, which is in shadow.
    light = np.where(np.sin(bearing) > 0, 0.72, 0.9 + 0.1 * np.cos(bearing - _LIGHT))
    colours[:, :3] *= light[:, None]
    order = np.argsort(-corners(ring.imag).mean(axis=1))
    return PolyCollection(
        list(corners(seen)[order]),
        facecolors=colours[order],
        edgecolors=colours[order] * [0.9, 0.9, 0.9, 1],
        linewidths=0.3,
        rasterized=True,
    )


def shell_motions(result: Result, figure: Figure) -> None:
    """The amplitude of each motion along the axis."""
    case, modes = result.case, drawn_modes(result)
    assert case.shell
    names = [name for name in COLUMNS if getattr(modes[0], name) is not None]
    figure.set_figheight(1.4 + 1.7 * len(names))
    panels = figure.subplots(len(names), sharex=True, squeeze=False)[:, 0]
    for axes, name in zip(panels, names, strict=True):
        for mode in modes:
            axes.plot(mode.x, getattr(mode, name), label=_title(mode))
        for step in case.shell.thickness.steps[:100]:
            axes.axvline(step * case.length, color=INK, linewidth=0.5, linestyle=":")
        axes.set_ylabel(COLUMNS[name])
    panels[-1].set_xlabel(labelled("x", LENGTH, case.units))
    figure.legend(handles=panels[0].lines[: len(modes)], loc="outside lower center", ncols=3)
