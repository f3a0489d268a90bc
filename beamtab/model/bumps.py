"""Smooth bumps of a formula over a plate that are so narrow that Gauss points would miss them."""

from functools import lru_cache

import numpy as np

from beamtab.model.arrays import Floats, middles
from beamtab.model.plate import Pressure, Surface, turned

SAMPLES = 1024
#: A bump is narrow if it has half gone within this share of the side.
NARROW = 1 / 150
#: The lines round a bump, in its half-widths from its top.
FRAME = np.array([-5.0, -1.5, 1.5, 5.0])
#: Past so many, no plate could be solved in any case.
MOST_BUMPS = 200


@lru_cache(maxsize=32)
def bump_frames(formula: Pressure, size: tuple[float, ...], axis: int) -> list[Floats]:
    """For each narrow bump or hollow, the lines across that axis that frame it."""
    value, side = turned(formula.value, axis), size[axis]
    x, y = (middles(np.linspace(0, size[k], SAMPLES + 1)) for k in (axis, 1 - axis))
    values, frames = value(x[:, None], y[None, :]), []
    around = np.pad(values, 1, "edge")
    for sign in (1, -1) if values.min() < values.max() else ():
        around *= sign
        here = around[1:-1, 1:-1]
        tops = (here > around[:-2, 1:-1]) & (here >= around[2:, 1:-1])
        tops &= (here >= around[1:-1, :-2]) & (here >= around[1:-1, 2:])
        for i in np.flatnonzero(tops[:-1].any(axis=1))[:MOST_BUMPS]:
            along = y[[np.where(tops[i], here[i], -np.inf).argmax()]]
            close = np.linspace(x[i - 1], x[i + 1], 257)
            top = close[(sign * value(close, along)).argmax()]
            lines = np.clip(top + _half_width(value, top, along, side) * FRAME, 0, side)
            span = np.linspace(lines[0], lines[-1], 65)
            # What a switch cuts out has lines of its own.
            cut = any(np.diff(turned(s, axis)(span, along) < 0).any() for s in formula.breaks)
            if lines[0] < lines[-1] and not cut:
                frames.append(lines)
    return frames


def _half_width(value: Surface, top: float, along: Floats, side: float) -> float:
    """Zero, unless it is narrow and more than round-off."""
    reach = np.append(0, np.geomspace(1e-5, 4 * NARROW, 60)) * side
    sides = value(np.clip(top + np.outer([-1, 1], reach), 0, side), along).mean(axis=0)
    drops = np.abs(sides - sides[0])
    width = float(reach[(drops > drops[-1] / 2).argmax()])
    return width if width < NARROW * side and drops[-1] > 1e-12 * np.abs(sides).max() else 0.0
