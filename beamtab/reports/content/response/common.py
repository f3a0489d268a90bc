"""What the reports of every response share."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.loads import STEP
from beamtab.reports.description import describe, describe_loading, title_of
from beamtab.reports.report import (
    Drawing,
    Grid,
    Report,
    Strip,
    View,
    drawing,
)
from beamtab.response.fields import UNITS, families
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.static import StaticResult
from beamtab.response.transient import TransientResult


def response_report(
    result: StaticResult | TransientResult | HarmonicResult,
    grids: Callable[[View], list[Grid]],
    data: Callable[[], dict[str, Any]],
    figure: Drawing,
    digits: int | None,
) -> Report:
    case: Case = result.case
    if not isinstance(result, TransientResult):
        # The loads are described as they were applied, which is without their histories.
        case = replace(case, loads=[replace(load, history=STEP) for load in case.loads])
    method = f"Method: {case.method}."
    if case.axis:
        method += " Loads and results are in the directions that turn with the axis."
    # The sketch is of the flap plane.
    return Report(
        title_of(case),
        [*describe(case), *describe_loading(case), method],
        grids,
        lambda: {"method": case.method, "converged": result.converged, "x": result.x, **data()},
        result.warnings,
        digits or 6,
        {"response": figure, "beam": drawing("sketch:beam_sketch", case)},
        case.source.paths,
        sources=[case.source],
    )


def place_strip(x: Floats, case: Case) -> Strip:
    return Strip("x", x, unit=u.LENGTH.name(case.units))


def quantity_strip(name: str, values: Floats, case: Case) -> Strip:
    return Strip(heading(name), values, unit=UNITS[name].name(case.units))


def heading(name: str) -> str:
    return name.replace("_", " ").capitalize()


def excited(case: Case, fields: Mapping[str, np.ndarray]) -> list[str]:
    """The fields worth a reader's time: with several motions, those that are not all zero."""
    if len(families(case)) == 1:
        return list(fields)
    return [name for name, values in fields.items() if np.nan_to_num(values).any()] or list(fields)


def zero_remarks(case: Case, fields: Mapping[str, np.ndarray]) -> list[str]:
    shown = excited(case, fields)
    zero = [name.replace("_", " ") for name in fields if name not in shown]
    return [f"Zero at every station: {', '.join(zero)}."] if zero else []


def bracket_remarks(case: Case) -> list[str]:
    return [f"In brackets is x, in {u.LENGTH.name(case.units)}."] if case.units else []
