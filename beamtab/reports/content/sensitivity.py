"""The report of `beamtab sensitivity`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.units import LENGTH
from beamtab.reports.description import case_report, describe
from beamtab.reports.report import Grid, Report, Strip, View, drawing, listing
from beamtab.studies.sensitivity import Input, Scatter, Sensitivity

_PER_PERCENT = "percent of frequency for 1 % more"


def _by_mode(found: Sensitivity, rows: Sequence[Floats] | Floats) -> list[Strip]:
    """To five places, in which round-off shows as nothing."""
    names = [mode.label or f"Mode {mode.number}" for mode in found.modes]
    columns = np.round(np.transpose(rows), 9) + 0.0
    return [Strip(name, c, style=".5f") for name, c in zip(names, columns, strict=True)]


def _along(found: Sensitivity, each: Input) -> Grid:
    assert each.spread
    unit = LENGTH.name(found.case.units)
    ends = (("From x", found.edges[:-1]), ("To x", found.edges[1:]))
    return listing(
        f"{each.key} along the span: {_PER_PERCENT} in one segment",
        *(Strip(label, x, style=".6g", unit=unit) for label, x in ends),
        *_by_mode(found, each.spread.relative),
    )


def _whole(found: Sensitivity) -> Grid:
    hertz = ", ".join(f"{mode.hertz:.6g}" for mode in found.modes)
    return listing(
        f"Each input: {_PER_PERCENT}",
        Strip("Input", [each.key for each in found.inputs], prose=True),
        *_by_mode(found, [each.relative for each in found.inputs]),
        remarks=[f"Frequencies, Hz: {hertz}", f"Each figure is good to {found.errors.max():.0e}."],
    )


def _scatter(found: Sensitivity, scatter: Scatter) -> Grid:
    hertz = np.array([mode.hertz for mode in found.modes])
    given = ", ".join(f"{key} ±{percent:g} %" for key, percent in scatter.tolerances.items())
    return listing(
        "Scatter of the frequencies",
        Strip("Mode", [mode.label or str(mode.number) for mode in found.modes]),
        Strip("f, Hz", hertz, style=".6g"),
        Strip("Root sum square, %", scatter.root_sum_square, style=".3g"),
        Strip("Worst, %", scatter.worst, style=".3g"),
        Strip("Least f, Hz", hertz * (1 - scatter.worst / 100), style=".5g"),
        Strip("Greatest f, Hz", hertz * (1 + scatter.worst / 100), style=".5g"),
        remarks=[
            f"To first order, for {given}.",
            "In the root sum square each input errs by itself, and alike all along the span. "
            "In the worst case each errs, place by place, whichever way does most.",
        ],
    )


def _input_data(each: Input, omegas: Floats) -> dict[str, Any]:
    data: dict[str, Any] = {"key": each.key, "value": each.value, "relative": each.relative}
    if each.spread is None:
        return data | {"derivative": each.relative * omegas / each.value if each.value else None}
    derivative = each.spread.derivative
    return data | {
        "derivative": None if derivative is None else derivative.sum(axis=0),
        "relative_by_segment": each.spread.relative,
        "derivative_by_segment": derivative,
    }


def sensitivity_report(found: Sensitivity, scatter: Scatter | None) -> Report:
    case = found.case

    def grids(view: View) -> list[Grid]:
        along = [_along(found, each) for each in found.inputs if each.spread]
        return [*along, _whole(found), *([_scatter(found, scatter)] if scatter else [])]

    def data() -> dict[str, Any]:
        omegas = np.array([mode.omega for mode in found.modes])
        return {
            "converged": found.converged,
            "omega": omegas,
            "hertz": np.array([mode.hertz for mode in found.modes]),
            "error_estimate": found.errors,
            "x": found.edges,
            "inputs": [_input_data(each, omegas) for each in found.inputs],
            "scatter": scatter
            and {
                "tolerance_percent": scatter.tolerances,
                "root_sum_square_percent": scatter.root_sum_square,
                "worst_percent": scatter.worst,
            },
        }

    pictures = {"span": "along_the_span", "inputs": "input_bars"}
    figures = {name: drawing(f"input_figures:{f}", found) for name, f in pictures.items()}
    return case_report(case, describe(case), grids, data, found.warnings, figures)
