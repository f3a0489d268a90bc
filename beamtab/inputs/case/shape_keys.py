"""The `plate` and `axis` keys, for what is not a straight beam."""

import math
from typing import Any

import numpy as np

from beamtab.inputs.case.fields import Either, FormulaText, ListOf, Number, Section, Whole, Word
from beamtab.inputs.formula import Formula, parse_formula
from beamtab.inputs.quantities import number_in
from beamtab.inputs.reading import Reading
from beamtab.model import limits
from beamtab.model import units as u
from beamtab.model.axis import Arc, Axis, Polygon
from beamtab.model.checks import check_number
from beamtab.model.errors import InputError
from beamtab.model.loads import Load
from beamtab.model.plate import EDGES, PLATE_MODELS, Edge, Plate, Pressure, Stiffener, Surface

#: An axis this close to its chord, as a share of its length, is straight.
STRAIGHT = 5e-4

_PAIR = ListOf(Number(u.LENGTH), 2)
_PINNED = {"hinged": "pinned", "simply_supported": "pinned"}
_EDGE = Either(
    Section(
        {
            "support": Word(["pinned"], **_PINNED),
            "spring": Number(u.STRESS),
            "rotational_spring": Number(u.FORCE),
        }
    ),
    Word(["clamped", "pinned", "free"], fixed="clamped", **_PINNED),
    "mapping",
)
_STIFFENER = Section(
    {
        **dict.fromkeys("xy", Number(u.LENGTH)),
        **dict.fromkeys(("EI", "GJ"), Number(u.RIGIDITY)),
        "mass": Number(u.LINE_MASS),
    },
    required=["EI"],
)
PLATE = Section(
    {
        "size": _PAIR,
        "cells": ListOf(Whole(), 2),
        "thickness": FormulaText(),
        "E": Number(u.STRESS),
        "poisson": Number(),
        "density": Number(u.DENSITY),
        "edges": Section(dict.fromkeys(EDGES, _EDGE), required=EDGES),
        "stiffeners": ListOf(_STIFFENER, limits.PLATE_FEATURES),
        "cutouts": ListOf(
            Section(dict.fromkeys("xy", _PAIR), required=["x", "y"]), limits.PLATE_FEATURES
        ),
        "stations": ListOf(_PAIR, limits.PLATE_FEATURES),
        "model": Word(PLATE_MODELS),
    },
    required=["size", "thickness", "E", "poisson", "density", "edges"],
)
AXIS = Section(
    {
        "radius": Number(u.LENGTH),
        "angle": Number(u.ANGLE),
        "points": ListOf(ListOf(Number(u.LENGTH), 3), limits.ROWS),
    }
)


def read_plate(given: dict[str, Any], reading: Reading) -> Plate:
    if len(given["size"]) != 2:
        raise InputError("plate.size needs two lengths. Write it as [a, b].", "plate", "size")
    try:
        formula, uniform = _surface_formula(given["thickness"], u.LENGTH, reading)
    except InputError as error:
        raise InputError(f"plate.thickness: {error.cause}", "plate", "thickness") from None
    size = given["size"]
    given["thickness"] = _over_plate(formula, size)
    given["steps"] = tuple(_over_plate(switch, size) for switch in formula.switches)
    given["kinks"] = tuple(_over_plate(kink, size) for kink in formula.kinks)
    given["edges"] = {name: _edge(edge, name) for name, edge in given["edges"].items()}
    given["stiffeners"] = tuple(Stiffener(**item) for item in given.get("stiffeners", []))
    given["cutouts"] = tuple((item["x"], item["y"]) for item in given.get("cutouts", []))
    return Plate(**given, uniform=uniform, names_a_grid="cells" in given or "model" in given)


def _surface_formula(text: str, dimension: u.Unit, reading: Reading) -> tuple[Formula, bool]:
    """And whether it is a plain number."""
    number = number_in(text, dimension, reading.converter)
    formula = parse_formula(text if number is None else repr(number), ("x", "y", "a", "b"))
    return formula, number is not None


def _over_plate(formula: Formula, size: list[float]) -> Surface:
    return lambda x, y: np.broadcast_arrays(
        formula({"x": x, "y": y, "a": size[0], "b": size[1]}), x, y
    )[0]


def read_plate_load(given: dict[str, Any], index: int, reading: Reading) -> Load:
    key, size = ("loads", index), reading.known["plate"].size
    if given.keys() - {"history"} not in ({"pressure"}, {"x", "y", "force"}, {"displacement"}):
        raise InputError(
            "a load on a plate is {pressure}, {x, y, force}, or {displacement} of all that holds "
            "it. Give one of these, and perhaps a history.",
            *key,
        )
    if "pressure" in given:
        try:
            formula, _ = _surface_formula(given["pressure"], u.STRESS, reading)
        except InputError as error:
            raise InputError(f"pressure: {error.cause}", *key, "pressure") from None
        breaks = tuple(_over_plate(each, size) for each in (*formula.switches, *formula.kinks))
        given["pressure"] = Pressure(_over_plate(formula, size), breaks)
    return Load(**given)


def _edge(given: str | dict[str, Any], name: str) -> str | Edge:
    if isinstance(given, str):
        return given
    key = ("plate", "edges", name)
    if not given or {"support", "spring"} <= given.keys():
        raise InputError(
            "an elastic edge has a `spring` or `support: pinned`, a `rotational_spring`, or one "
            "of each. Give those, or a word such as clamped.",
            *key,
        )
    for spring in given.keys() - {"support"}:
        check_number(given[spring], (*key, spring), "zero or more")
    held = math.inf if "support" in given else given.get("spring", 0.0)
    return Edge(held, given.get("rotational_spring", 0.0))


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
