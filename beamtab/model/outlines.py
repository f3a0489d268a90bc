"""The round or oblique outlines of a formula over a plate, however small they are.

An outline is where a switch changes sign. A switch is smooth on a far larger scale than the patch
that it cuts out, so a patch between the samples shows as a dip of the switch towards zero.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from beamtab.model.arrays import Floats, Ints, distinct, middles
from beamtab.model.bumps import bump_frames
from beamtab.model.errors import InputError
from beamtab.model.plate import Plate, Pressure, Surface, turned

_SAMPLES, _PARTS = np.linspace(0, 1, 257), np.linspace(0, 1, 17)
#: The most places along a side at which outlines may start, end or meet.
MOST_TURNS = 300


def curved(switches: Sequence[Surface], size: Sequence[float]) -> list[Surface]:
    """Those that vary with both x and y."""
    grid = np.ix_(*(side * middles(_SAMPLES[::4]) for side in size))
    return [s for s in switches if all(np.diff(s(*grid), axis=k).any() for k in (0, 1))]


def _dips(values: Floats) -> np.ndarray:
    """Along each row, the samples beside which the values may pass zero and come back."""
    sign = np.where(values < 0, -1, 1)
    padded = np.pad(values, ((0, 0), (1, 1)), "reflect")
    before, here, after = sign * padded[:, :-2], sign * values, sign * padded[:, 2:]
    return np.asarray((here <= before) & (here <= after) & (here < 4 * (before + after - 2 * here)))


def _lowest(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where each row of a function is least, between its own bounds."""
    rows = np.arange(len(low))
    for _ in range(7):
        places = low[:, None] + (high - low)[:, None] * _PARTS
        best = function(places).argmin(axis=1)
        low, high = (places[rows, np.clip(best + way, 0, len(_PARTS) - 1)] for way in (-1, 1))
    return np.asarray(places[rows, best])


def _beside(samples: Floats, index: Ints) -> tuple[Floats, Floats]:
    return samples[np.maximum(index - 1, 0)], samples[np.minimum(index + 1, len(samples) - 1)]


def crossings(switch: Surface, x: Floats, bottom: float, top: float) -> tuple[Ints, Floats]:
    """Wherever it changes sign on the lines of these x: which line, and the y."""
    y = bottom + (top - bottom) * _SAMPLES
    values = switch(x[:, None], y[None, :])
    lines, index = np.nonzero(np.diff(values < 0, axis=1))
    low, high = y[index], y[index + 1]
    near, index = np.nonzero(_dips(values))
    if len(near):
        sign, (start, end) = np.where(values[near, index] < 0, -1, 1), _beside(y, index)
        deepest = _lowest(lambda at: sign[:, None] * switch(x[near, None], at), start, end)
        passed = sign * switch(x[near], deepest) < 0
        # Two equal samples are one dip.
        passed[1:] &= (np.diff(near) != 0) | (np.diff(index) != 1)
        lines = np.concatenate([lines, near[passed], near[passed]])
        low = np.concatenate([low, start[passed], deepest[passed]])
        high = np.concatenate([high, deepest[passed], end[passed]])
    rows = np.arange(len(lines))
    for _ in range(8 if len(lines) else 0):
        places = low[:, None] + (high - low)[:, None] * _PARTS
        places[:, -1] = high
        first = np.diff(switch(x[lines, None], places) < 0, axis=1).argmax(axis=1)
        low, high = places[rows, first], places[rows, first + 1]
    return lines, (low + high) / 2


def _centres(switch: Surface, width: float, height: float) -> Floats:
    """The x of each place at which a small patch may hide."""
    x, y = width * _SAMPLES, height * _SAMPLES
    values = switch(x[:, None], y[None, :])
    i, j = np.nonzero(_dips(values) & _dips(values.T).T)
    if not len(i):
        return np.zeros(0)
    i, j = (each[:: 1 + len(i) // MOST_TURNS] for each in (i, j))
    sign = np.where(values[i, j] < 0, -1, 1).repeat(len(_PARTS))[:, None]
    # A slanting valley may have its lowest point some samples away.
    bottom, top = (np.clip(y[j] + way * y[4], 0, height).repeat(len(_PARTS)) for way in (-1, 1))

    def floor(places: Floats) -> Floats:
        column = places.reshape(-1, 1)
        deepest = _lowest(lambda at: sign * switch(column, at), bottom, top)
        return np.asarray(sign * switch(column, deepest[:, None])).reshape(places.shape)

    return _lowest(floor, *(np.clip(x[i] + way * x[4], 0, width) for way in (-1, 1)))


def _orders(
    switches: list[Surface], x: Floats, height: float, formula: Surface | None = None
) -> list[tuple[int, ...]]:
    """On each line, the switches in the order met; or only those at which a `formula` breaks."""
    met: list[list[tuple[float, int]]] = [[] for _ in x]
    for number, switch in enumerate(switches):
        lines, y = crossings(switch, x, 0.0, height)
        if formula and len(lines):
            three = formula(x[lines, None], y[:, None] + 1e-7 * height * np.arange(-1, 2))
            breaks = np.abs(np.diff(three, 2)[:, 0]) > 1e-10 * np.abs(three).max(axis=1)
            lines, y = lines[breaks], y[breaks]
        for line, place in zip(lines.tolist(), y.tolist(), strict=True):
            met[line].append((place, number))
    return [tuple(number for _, number in sorted(each)) for each in met]


@lru_cache(maxsize=32)
def turning_places(formula: Pressure, size: tuple[float, ...], axis: int) -> tuple[float, ...]:
    """Along that axis, where its curved outlines start, end or meet."""
    switches = [turned(each, axis) for each in curved(formula.breaks, size)]
    if not switches:
        return ()
    width, height = size[axis], size[1 - axis]
    seeds = [_centres(each, width, height) for each in switches]
    places = distinct(np.concatenate([width * _SAMPLES, *seeds]))[None]
    for _ in range(6):
        orders = _orders(switches, places.ravel(), height)
        changes = np.array([a != b for a, b in zip(orders, [*orders[1:], ()], strict=True)])
        rows, index = np.nonzero(changes.reshape(places.shape)[:, :-1])
        if len(rows) > MOST_TURNS:
            raise InputError("a pressure has too many outlines to follow. Use fewer.", "loads")
        if not len(rows):
            return ()
        low, high = places[rows, index], places[rows, index + 1]
        places = low[:, None] + (high - low)[:, None] * _PARTS
    turns = distinct(np.round(low, 8 - math.ceil(math.log10(width))), 1e-6 * width)
    sides = np.add.outer(turns, 5e-7 * width * np.array([-1, 1])).clip(0, width)
    orders = _orders(switches, sides.ravel(), height, turned(formula.value, axis))
    return tuple(x for k, x in enumerate(turns.tolist()) if orders[2 * k] != orders[2 * k + 1])


def _straight_places(formula: Pressure, size: Sequence[float], axis: int) -> list[float]:
    """Along that axis, where the switches that vary only along it change sign."""
    others, middle = curved(formula.breaks, size), np.array([size[1 - axis] / 2])
    return [
        place
        for switch in formula.breaks
        if switch not in others
        for place in crossings(turned(switch, 1 - axis), middle, 0.0, size[axis])[1].tolist()
    ]


def outline_places(formula: Pressure, size: Sequence[float], axis: int) -> Floats:
    """Along that axis, the lines that frame every patch."""
    places = [*turning_places(formula, tuple(size), axis), *_straight_places(formula, size, axis)]
    places += [line for frame in bump_frames(formula, tuple(size), axis) for line in frame]
    return distinct(np.array(places, float), 1e-6 * size[axis])


def extremes(plate: Plate, value: Surface, breaks: Sequence[Surface]) -> tuple[float, float]:
    """The least and the most of a formula, with a look into each of its patches."""
    grid = []
    for axis, even in enumerate(plate.probes()):
        marks = [0.0, plate.size[axis], *plate.lines_of(breaks, axis)]
        with suppress(InputError):
            marks += outline_places(Pressure(value, tuple(breaks)), plate.size, axis).tolist()
        lines = distinct(np.array(marks, float), 1e-9 * plate.size[axis])
        grid.append(np.append(even, middles(lines)[:: 1 + len(lines) // 1000]))
    values = value(*np.ix_(*grid))
    return float(np.nanmin(values)), float(np.nanmax(values))
