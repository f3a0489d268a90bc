"""The checks that a plate must pass."""

import math
from collections.abc import Sequence

import numpy as np

from beamtab.model import limits
from beamtab.model.arrays import middles
from beamtab.model.case import Case
from beamtab.model.checks import check_number, check_position
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.plate import Plate

_POINT_KEYS = ("x", "y", "mass", "spring", "support")


def validate_plate(case: Case, plate: Plate) -> None:
    for name, value in (
        ("size", min(plate.size)),
        ("size", max(plate.size)),
        ("E", plate.E),
        ("density", plate.density),
    ):
        check_number(value, ("plate", name), "positive")
    if not -1 < plate.poisson <= 0.5:
        raise InputError("plate.poisson must be above −1 and at most 0.5.", "plate", "poisson")
    cells = case.plate_cells
    if len(cells) != 2 or min(cells) < 2 or math.prod(cells) > limits.PLATE_CELLS:
        raise InputError(
            f"a plate takes two counts of cells, each 2 or more, and {limits.PLATE_CELLS:,} cells "
            "in all at most. Change them.",
            "plate",
            "cells",
        )
    check_thickness(plate, *plate.probes())
    _check_lines(plate)
    _check_loading(case, plate)
    for index, item in enumerate(case.attachments):
        key = ("attachments", index)
        extra = [name for name, value in vars(item).items() if value and name not in _POINT_KEYS]
        if item.y is None or extra:
            raise InputError(
                "on a plate, give x and y, with a mass, a spring or a support only.", *key
            )
        for name, place, side in zip("xy", (item.x, item.y), plate.size, strict=True):
            check_position(place, (*key, name), side, "plate")
        for name in ("mass", "spring"):
            check_number(getattr(item, name), (*key, name), "zero or more")


def _check_loading(case: Case, plate: Plate) -> None:
    for index, station in enumerate(plate.stations):
        if len(station) != 2:
            raise InputError("a station on a plate is [x, y].", "plate", "stations", index)
        _check_place(plate, station, ("plate", "stations", index))
    for index, load in enumerate(case.loads):
        key = ("loads", index)
        for name in ("force", "displacement"):
            check_number(getattr(load, name) or 0.0, (*key, name))
        if load.y is not None:
            _check_place(plate, (load.x, load.y), key)
        if load.pressure:
            places = np.ix_(*plate.probes())
            if not (np.abs(load.pressure.value(*places)) < limits.MAGNITUDE).all():
                raise InputError("this pressure must be finite all over the plate.", *key)
    if case.damping.viscous:
        raise InputError(
            "a plate takes a damping `ratio` or a `loss_factor`. Use one.", "damping", "viscous"
        )


def _check_place(plate: Plate, place: Sequence[float], key: Key) -> None:
    if not plate.touched(np.array(place[:1]), np.array(place[1:])).all():
        raise InputError(
            f"x = {place[0]:g}, y = {place[1]:g} is off the plate, or in a cut-out. Move it.", *key
        )


def check_response(case: Case, plate: Plate, command: str) -> None:
    """What `static`, `transient` and `harmonic` need besides."""
    if case.method not in (None, "converged") or plate.model == "crossed-beams":
        key = ("plate", "model") if plate.model == "crossed-beams" else ("method",)
        raise InputError(f"{command} solves a plate by method converged only. Use that.", *key)
    if not case.loads:
        raise InputError("the case has no loads. Add `loads`, such as a `pressure`.", "loads")
    held = any(map(any, plate.all_edges))
    held |= any(item.support or item.spring for item in case.attachments)
    for index, load in enumerate(case.loads):
        if load.displacement is not None and not held:
            raise InputError("nothing holds this plate to the ground. Add that.", "loads", index)
        if load.displacement is not None and load.history.impulse:
            raise InputError(
                "a displacement cannot be an impulse. Give it another history.", "loads", index
            )


def check_thickness(plate: Plate, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Returns it on that grid."""
    values = plate.thickness(x[:, None], y[None, :])
    if len(bad := np.argwhere(~((values > 1 / limits.MAGNITUDE) & (values < limits.MAGNITUDE)))):
        i, j = bad[0]
        raise InputError(
            f"plate.thickness is {values[i, j]:g} at x = {x[i]:g}, y = {y[j]:g}. "
            "It must be positive.",
            "plate",
            "thickness",
        )
    return values


def _check_lines(plate: Plate) -> None:
    for index, ranges in enumerate(plate.cutouts):
        key = ("plate", "cutouts", index)
        for span, side in zip(ranges, plate.size, strict=True):
            if len(span) != 2 or not 0 <= span[0] < span[1] - 1e-6 * side or span[1] > side:
                raise InputError(f"{dotted(key)} needs x and y: [from, to] within the plate.", *key)
    for index, stiffener in enumerate(plate.stiffeners):
        key = ("plate", "stiffeners", index)
        if (stiffener.x is None) == (stiffener.y is None):
            raise InputError("a stiffener runs along the line of one x or one y. Give one.", *key)
        axis, place = stiffener.line
        check_position(place, (*key, "xy"[axis]), plate.size[axis], "plate")
        for name in ("EI", "GJ", "mass"):
            check_number(getattr(stiffener, name), (*key, name), "zero or more")


def check_in_one_piece(
    case: Case, plate: Plate, lines: Sequence[Sequence[float]], points: list[tuple[float, float]]
) -> None:
    """That the cut-outs spare what they must. `lines` pass through every feature."""
    if not plate.cutouts:
        return
    from scipy import ndimage

    solid = plate.solid(*map(middles, lines))
    if ndimage.label(solid)[1] != 1:
        raise InputError(
            "the cut-outs must leave the plate in one piece. Change them.", "plate", "cutouts"
        )
    around = np.pad(solid, 1)

    def beside(axis: int, place: float) -> slice:
        line = int(np.abs(np.array(lines[axis]) - place).argmin())
        return slice(line, line + 2)

    for index, stiffener in enumerate(plate.stiffeners):
        strips = (around.T if stiffener.line[0] else around)[beside(*stiffener.line), 1:-1]
        if not strips.any(axis=0).all():
            raise InputError(
                "a stiffener cannot cross a cut-out. Move it.", "plate", "stiffeners", index
            )
    for index, (x, y) in enumerate(points):
        if not around[beside(0, x), beside(1, y)].any():
            raise InputError("this attachment is in a cut-out. Move it.", "attachments", index)
