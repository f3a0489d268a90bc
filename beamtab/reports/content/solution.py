"""The report of `beamtab solve`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from beamtab.methods.converged.modes import PROVED_MODES
from beamtab.methods.fewest import CLOSE
from beamtab.methods.registry import METHODS
from beamtab.methods.result import Result
from beamtab.model.mode import Mode, ModeShape
from beamtab.reports.content.frequencies import live_summary, opening, summary
from beamtab.reports.description import describe, describe_loading
from beamtab.reports.figures import beam_figures
from beamtab.reports.figures.plane_figures import arch_shapes, plate_shapes
from beamtab.reports.report import (
    DEFAULT_DIGITS,
    MOST_LINES,
    Grid,
    Report,
    Strip,
    View,
    grid_of,
    listing,
)
from beamtab.studies.polynomial_fit import POWERS, PolynomialFit
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Detail, Table

#: A workbook of more intervals than this holds values, not formulas.
MOST_LIVE = 120
FIGURES = ("shapes", "diagrams", "beam")
_MODAL = {
    "generalised_mass": "Gen. mass",
    "generalised_stiffness": "Gen. stiffness",
    "participation_factor": "Participation",
    "effective_mass": "Effective mass",
    "bending_share": "Bending share",
    "torsion_share": "Torsion share",
}


def solution_report(
    result: Result,
    detail: Detail = Detail.BRIEF,
    digits: int | None = None,
    fits: Sequence[PolynomialFit] = (),
) -> Report:
    case = result.case
    preface = [*opening(result), *describe(case), *_method(result)]
    if describe_loading(case):
        preface.append("Loads, damping and initial conditions play no part in the natural modes.")
    wanted = [table for table in result.tables if table.detail <= detail] if detail else []
    shown = [table for table in wanted if detail is Detail.ALL or not _long(table)]
    if len(shown) < len(wanted):
        preface.append(
            f"Tables of more than {MOST_LINES} lines are not printed; --all prints them."
        )
    live = bool(result.modes and wanted) and _can_be_live(result)

    def grids(view: View) -> list[Grid]:
        fitted = [_fits(fits)] if fits else []
        if view is View.WORKBOOK and live:
            return [*map(grid_of, result.tables), *fitted, live_summary(result)]
        tables = wanted if view in (View.DATA, View.WORKBOOK) else shown
        modal = _modal_properties(result.modes) if detail else []
        return [
            *map(grid_of, tables),
            *modal,
            *fitted,
            summary(result, digits, view, proved=bool(detail)),
        ]

    figures = {
        "shapes": partial(beam_figures.mode_shapes, result),
        "diagrams": partial(beam_figures.mode_diagrams, result),
        "beam": partial(beam_figures.beam_sketch, case),
    }
    if case.plate or case.axis:
        figures = {"shapes": partial(plate_shapes if case.plate else arch_shapes, result)}
    return Report(
        title=case.title or case.source.name or "beamtab",
        preface=preface,
        grids=grids,
        data=lambda: _data(result, wanted, fits),
        warnings=result.warnings + (_unproved(result) if detail else []),
        digits=digits or DEFAULT_DIGITS,
        figures=figures,
        inputs=case.source.paths,
        live=live,
    )


def _long(table: Table) -> bool:
    return any(len(column.rows) > MOST_LINES for column in table.columns)


def _can_be_live(result: Result) -> bool:
    ruled = [column for table in result.tables for column in table.own if column.rule]
    intervals = (int(c.rows.stations.max(initial=0)) for c in ruled if c.rows.names is None)
    unproved = METHODS[result.method].continuous and len(result.modes) > PROVED_MODES
    return bool(ruled) and not unproved and max(intervals) <= MOST_LIVE


def _method(result: Result) -> list[str]:
    case, spacing = result.case, ""
    if case.plate:
        cells = [count - 1 for count in result.modes[0].deflection.shape]
        spacing = f"; {cells[0]} × {cells[1]} cells"
    elif not METHODS[result.method].continuous:
        spacing = f"; {result.intervals or case.interval_count} intervals"
        if case.stations is not None:
            spacing += " between fitted stations" if case.fitted else " between listed stations"
    if result.choice:
        return [f"Method: {result.method}{spacing}.", f"Chosen because {result.choice}."]
    chosen = "" if case.method else ", the first that covers this case"
    return [f"Method: {result.method}{chosen}{spacing}."]


def _unproved(result: Result) -> list[str]:
    return [
        f"the proof table of mode {mode.number} does not come within {100 * CLOSE:g} % of its "
        "frequency, so it proves nothing."
        for mode in result.modes
        if mode.worked_omega is not None and not abs(mode.worked_omega / mode.omega - 1) <= CLOSE
    ]


def _modal_properties(modes: list[Mode]) -> list[Grid]:
    strips = [
        Strip(label, [getattr(mode, name) for mode in modes], style=".6g")
        for name, label in _MODAL.items()
        if modes and getattr(modes[0], name) is not None
    ]
    numbers = Strip("Mode", [mode.number for mode in modes])
    return [listing("Modal properties", numbers, *strips)] if strips else []


def _fits(fits: Sequence[PolynomialFit]) -> Grid:
    return listing(
        "ElastoDyn's coefficients, fitted to the converged shapes",
        Strip("Mode", list(range(1, len(fits) + 1))),
        *(
            Strip(f"x^{p}", [fit.coefficients[k] for fit in fits], style=".6f")
            for k, p in enumerate(POWERS)
        ),
        Strip("Worst misfit", [fit.error for fit in fits], style=".2%"),
    )


def _data(result: Result, tables: list[Table], fits: Sequence[PolynomialFit]) -> dict[str, Any]:
    case, modes = result.case, [_mode_data(mode) for mode in result.modes]
    for mode, fit in zip(modes, fits, strict=False):
        mode["elastodyn"] = fit._asdict()
    return {
        "title": case.title,
        "units": case.units,
        "method": result.method,
        "choice": result.choice or None,
        "converged": result.converged,
        "tables_read": case.source.tables_read(),
        "total_mass": case.total_mass,
        "rigid_body_modes": result.rigid_body_modes,
        "modes": modes,
        "tables": [table_data(table) for table in tables],
    }


def _mode_data(mode: Mode) -> dict[str, Any]:
    names = ["number", "omega", "hertz", "converged_omega", "error_percent", "error_estimate"]
    names += ModeShape._fields
    return {name: getattr(mode, name) for name in names if getattr(mode, name) is not None}


def table_data(table: Table) -> dict[str, Any]:
    numbered = table.numbered()
    others = [column for column in table.columns if column not in numbered] + table.footnotes
    return {
        "key": table.key,
        "title": table.title,
        "columns": [{"number": n, **_column_data(c)} for n, c in enumerate(numbered, 2)],
        "footnotes": [_column_data(column) for column in others],
        "remarks": table.remarks,
    }


def _column_data(column: Column) -> dict[str, Any]:
    return {
        "key": column.key,
        "label": column.label,
        "factor": {"label": column.factor.label, "value": column.factor.value},
        "rows": [column.rows.name(row) for row in range(len(column.rows))],
        "values": column.values,
        **({"total": column.footer.value} if column.footer else {}),
    }
