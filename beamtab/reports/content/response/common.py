"""What the reports of every response share."""

from collections.abc import Callable
from typing import Any

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.reports.description import describe, describe_loading, title_of
from beamtab.reports.report import (
    Drawing,
    Grid,
    Report,
    Strip,
    View,
    drawing,
)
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
    method = f"Method: {case.method}."
    if case.twists:
        method += " The twist is not reported."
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
    return Strip(name.capitalize(), values, unit=u.RESULT_UNITS[name].name(case.units))


def bracket_remarks(case: Case) -> list[str]:
    return [f"In brackets is x, in {u.LENGTH.name(case.units)}."] if case.units else []
