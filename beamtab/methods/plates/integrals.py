"""The work that a pressure, or the plate's own inertia, does on each shape function."""

from itertools import pairwise

import numpy as np

from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.matrices import ROUGH_SPARE, SPARE, rods_by_panel, strip
from beamtab.methods.plates.shape_functions import LEVEL, evaluated
from beamtab.methods.plates.space import Space
from beamtab.model.arrays import Floats, distinct, gauss_grid, gauss_rule
from beamtab.model.outlines import crossings, curved
from beamtab.model.plate import Pressure, Surface, turned


def _by_angle(ends: Floats, count: int) -> tuple[Floats, Floats]:
    """As `gauss_grid`, for what grows as a square root from an end, as a patch's chord does."""
    angles, weights = (np.pi * each for each in gauss_rule(count))
    halves = np.diff(ends)[:, None] / 2
    return ends[:-1, None] + halves * (1 - np.cos(angles)), halves * np.sin(angles) * weights


def _by_slices(
    pressure: Surface, outlines: list[Surface], functions: list[Floats], box: list[list[float]]
) -> Floats | None:
    """[function of x][function of y] over a panel, if a curved outline passes through it.

    Each slice along y is cut where it meets an outline, so that every piece is smooth.
    """
    if not outlines:
        return None
    (left, right), (bottom, top) = box
    ends, cuts = (np.unique(np.clip(functions[k][:, 1:], box[k][0], box[k][1])) for k in (0, 1))
    counts = [max(int(each[:, 0].max()), 3) + 1 for each in functions]
    leaving = [crossings(turned(each, 1), cuts[[0, -1]], left, right)[1] for each in outlines]
    ends = distinct(np.concatenate([ends, *leaving]), 1e-9 * (right - left))
    x, dx = (each.ravel() for each in _by_angle(ends, counts[0] + ROUGH_SPARE))
    met = [crossings(each, x, bottom, top) for each in outlines]
    if not any(len(slices) for slices, _ in met):
        return None
    slices = np.concatenate([np.arange(len(x)).repeat(len(cuts)), *(each for each, _ in met)])
    marks = np.concatenate([np.tile(cuts, len(x)), *(each for _, each in met)])
    order = np.lexsort((marks, slices))
    pieces = np.diff(slices[order]) == 0
    y, dy = (each[pieces] for each in _by_angle(marks[order], counts[1] + 2 * SPARE))
    slices = slices[order][1:][pieces]
    forces = pressure(x[slices, None], y) * dy * dx[slices, None]
    along_x, work = evaluated(functions[0], x)[0], np.zeros([len(each) for each in functions])
    for some in np.array_split(np.arange(len(y)), 1 + len(y) // 200):
        along_y = evaluated(functions[1], y[some].ravel())[0].reshape(-1, *y[some].shape)
        work += along_x[:, slices[some]] @ (along_y * forces[some]).sum(axis=2).T
    return work


def resultant(layout: Layout, pressure: Pressure) -> float:
    """Its whole force on the plate."""
    outlines, total = curved(pressure.breaks, layout.plate.size), 0.0
    spans = [[list(span) for span in pairwise(lines)] for lines in layout.lines]
    for i, j in np.argwhere(layout.solid).tolist():
        box = [spans[0][i], spans[1][j]]
        levels = [np.array([[LEVEL, start, start, end]]) for start, end in box]
        work = _by_slices(pressure.value, outlines, levels, box)
        if work is None:
            (x, dx), (y, dy) = (gauss_grid(np.array(span), ROUGH_SPARE) for span in box)
            work = dx @ pressure.value(x.T, y) @ dy.T
        total += work.item()
    return total


def pressed(space: Space, pressure: Pressure, with_stiffeners: bool = False) -> Floats:
    """If `with_stiffeners`, their mass for each unit of length is a load too."""
    forces, layout = np.zeros(space.size), space.layout
    by_panel = rods_by_panel(space) if with_stiffeners else {}
    outlines = curved(pressure.breaks, layout.plate.size)
    spare = ROUGH_SPARE if layout.rough else SPARE
    for i, j, unknowns in space.panels:
        x, y = strips = strip(space, 0, i, unknowns, spare), strip(space, 1, j, unknowns, spare)
        along_x, along_y = (each.values[0] * each.weights for each in strips)
        box = [layout.lines[0][i : i + 2], layout.lines[1][j : j + 2]]
        work = _by_slices(pressure.value, outlines, [x.functions, y.functions], box)
        if work is None:
            work = along_x @ pressure.value(x.places[:, None], y.places[None, :]) @ along_y.T
        for rod in by_panel.get((i, j), []):
            factors = [along_x.sum(axis=1), along_y.sum(axis=1)]
            on_line = evaluated(strips[rod.axis].functions, np.array([rod.place]))
            factors[rod.axis] = on_line[0, :, 0]
            work += rod.mass * np.outer(*factors)
        forces[unknowns] += work[x.own, y.own]
    return forces


def carried(space: Space) -> Floats:
    """The force on each that gives every mass a unit acceleration."""
    layout, plate = space.layout, space.layout.plate
    forces = pressed(space, Pressure(lambda x, y: plate.density * plate.thickness(x, y)), True)
    for item, place in zip(layout.case.attachments, layout.points, strict=True):
        if item.mass:
            forces += item.mass * space.at(*place)
    return forces
