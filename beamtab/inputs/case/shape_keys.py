"""The `plate` and `axis` keys, for what is not a straight beam."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from beamtab.inputs import quantities as q
from beamtab.inputs.case.fields import FormulaText, ListOf, Number, Section, Whole, Word, number_in
from beamtab.inputs.formula import parse_formula
from beamtab.inputs.reading import Reading
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.axis import Arc, Axis, Polygon
from beamtab.model.errors import InputError
from beamtab.model.plate import EDGES, PLATE_MODELS, Plate, Stiffener

#: An axis this close to its chord, as a share of its length, is straight.
STRAIGHT = 5e-4

_PAIR = ListOf(Number(q.LENGTH), 2)
_EDGE = Word(
    ["clamped", "pinned", "free"], fixed="clamped", hinged="pinned", simply_supported="pinned"
)
_STIFFENER = Section(
    {
        **dict.fromkeys("xy", Number(q.LENGTH)),
        **dict.fromkeys(("EI", "GJ"), Number(q.RIGIDITY)),
        "mass": Number(q.LINE_MASS),
    },
    required=["EI"],
)
PLATE = Section(
    {
        "size": _PAIR,
        "cells": ListOf(Whole(), 2),
        "thickness": FormulaText(),
        "E": Number(q.STRESS),
        "poisson": Number(),
        "density": Number(q.DENSITY),
        "edges": Section(dict.fromkeys(EDGES, _EDGE), required=EDGES),
        "stiffeners": ListOf(_STIFFENER, limits.PLATE_FEATURES),
        "cutouts": ListOf(
            Section(dict.fromkeys("xy", _PAIR), required=["x", "y"]), limits.PLATE_FEATURES
        ),
        "model": Word(PLATE_MODELS),
    },
    required=["size", "thickness", "E", "poisson", "density", "edges"],
)
AXIS = Section(
    {
        "radius": Number(q.LENGTH),
        "angle": Number(q.ANGLE),
        "points": ListOf(ListOf(Number(q.LENGTH), 3), limits.ROWS),
    }
)


def read_plate(given: dict[str, Any], reading: Reading) -> Plate:
    if len(given["size"]) != 2:
        raise InputError("plate.size needs two lengths. Write it as [a, b].", "plate", "size")
    try:
        thickness = _thickness(given["thickness"], given["size"], reading)
    except InputError as error:
        raise InputError(f"plate.thickness: {error.cause}", "plate", "thickness") from None
    given["thickness"] = thickness
    given["stiffeners"] = tuple(Stiffener(**item) for item in given.get("stiffeners", []))
    given["cutouts"] = tuple((item["x"], item["y"]) for item in given.get("cutouts", []))
    return Plate(**given)


def _thickness(
    text: str, size: list[float], reading: Reading
) -> Callable[[Floats, Floats], Floats]:
    number = number_in(text, q.LENGTH, reading.converter)
    formula = parse_formula(text if number is None else repr(number), ("x", "y", "a", "b"))
    return lambda x, y: np.broadcast_arrays(
        formula({"x": x, "y": y, "a": size[0], "b": size[1]}), x, y
    )[0]


def read_axis(given: dict[str, Any], reading: Reading) -> Axis:
    if given.keys() == {"radius", "angle"}:
        if not (given["radius"] > 0 and 0 < given["angle"] <= math.tau * (1 + 1e-9)):
            raise InputError(
                "the radius must be positive, and the angle from 0 to 2*pi. "
                "For degrees, write such as `180 deg`.",
                "axis",
            )
        return Arc(**given)
    points = given.get("points", [])
    if given.keys() != {"points"} or len(points) < 2 or {*map(len, points)} not in ({2}, {3}):
        raise InputError(
            "give radius and angle, or two or more points: all pairs [x, flap], or all "
            "[x, edge, flap].",
            "axis",
        )
    if np.abs(points).max() > limits.MAGNITUDE or not np.diff(points, axis=0).any(axis=1).all():
        raise InputError(
            "each point must differ from the one before, and be of a usable size.", "axis", "points"
        )
    return _straightened(Polygon(np.array(points)), reading)


def _straightened(axis: Polygon, reading: Reading) -> Polygon:
    """The least kink holds a beam that cannot stretch, even one made by rounding its points."""
    ends = axis.corners[[0, -1]]
    if not np.diff(ends, axis=0).any():
        return axis
    chord = Polygon(ends)
    off = np.abs(chord.points(axis.distances / axis.length) - axis.corners).max() / axis.length
    if 1e-12 < off < STRAIGHT:
        reading.warnings.append(f"the axis is within {off:.1g} of straight, and was taken so.")
    return chord if off < STRAIGHT else axis
