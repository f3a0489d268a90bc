"""The report of `beamtab solve`."""

from typing import Any

from beamtab.methods.result import Result
from beamtab.model.mode import Mode, ModeShape
from beamtab.reports.description import describe
from beamtab.reports.report import (
    DEFAULT_DIGITS,
    Grid,
    Report,
    Strip,
    grid_of,
    listing,
)
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Detail, Table

#: Longer tables than this are printed only on request.
MOST_LINES = 250
_MODAL = {
    "generalised_mass": "Gen. mass",
    "generalised_stiffness": "Gen. stiffness",
    "participation_factor": "Participation",
    "effective_mass": "Effective mass",
    "bending_share": "Bending share",
    "torsion_share": "Torsion share",
}


def solution_report(
    result: Result, detail: Detail = Detail.BRIEF, digits: int | None = None
) -> Report:
    case = result.case
    chosen = "" if case.method else ", the first that covers this case"
    spacing = "" if result.method == "converged" else f"; {case.interval_count} intervals"
    preface = [*describe(case), f"Method: {result.method}{chosen}{spacing}."]
    tables = [table for table in result.tables if table.detail <= detail]
    shown = [table for table in tables if detail is Detail.ALL or not _long(table)]
    if len(shown) < len(tables):
        preface.append(f"Tables of more than {MOST_LINES} lines are left out; --all shows them.")

    def grids(chosen: list[Table]) -> list[Grid]:
        modal = _modal_properties(result.modes) if detail > Detail.SUMMARY else []
        return [*map(grid_of, chosen), *modal, summary(result, digits)]

    return Report(
        title=case.title or case.source.name or "beamtab",
        preface=preface,
        grids=lambda: grids(shown),
        full_grids=lambda: grids(tables),
        data=lambda: _data(result, tables),
        warnings=result.warnings,
        digits=digits or DEFAULT_DIGITS,
        inputs=case.source.paths,
    )


def _long(table: Table) -> bool:
    return any(len(column.rows) > MOST_LINES for column in table.columns)


def summary(result: Result, digits: int | None) -> Grid:
    modes = result.modes
    style = f"#.{digits or (10 if result.method == 'converged' else 6)}g"
    strips = [
        Strip("Mode", [mode.number for mode in modes]),
        Strip("ω²", [mode.omega**2 for mode in modes], style=style),
        Strip("ω, rad/s", [mode.omega for mode in modes], style=style),
        Strip("f, Hz", [mode.hertz for mode in modes], style=style),
    ]
    if any(mode.converged_omega for mode in modes):
        strips.append(Strip("Converged ω", [mode.converged_omega for mode in modes], style=style))
        strips.append(Strip("Error, %", [mode.error_percent for mode in modes], style="+.2g"))
    else:
        strips.append(Strip("Rel. error", [mode.error_estimate for mode in modes], style=".0e"))
    remarks = []
    if count := result.rigid_body_modes:
        remarks.append(f"Rigid-body modes, at ω = 0 and not listed: {count}.")
    if not result.converged:
        remarks.append("NOT CONVERGED: see the warnings.")
    return listing("Natural frequencies", *strips, remarks=remarks)


def _modal_properties(modes: list[Mode]) -> list[Grid]:
    strips = [
        Strip(label, [getattr(mode, name) for mode in modes], style=".6g")
        for name, label in _MODAL.items()
        if modes and getattr(modes[0], name) is not None
    ]
    numbers = Strip("Mode", [mode.number for mode in modes])
    return [listing("Modal properties", numbers, *strips)] if strips else []


def _data(result: Result, tables: list[Table]) -> dict[str, Any]:
    case = result.case
    return {
        "title": case.title,
        "units": case.units,
        "method": result.method,
        "converged": result.converged,
        "total_mass": case.total_mass,
        "rigid_body_modes": result.rigid_body_modes,
        "modes": [_mode_data(mode) for mode in result.modes],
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
