"""The JSON of `beamtab solve`, and of any worksheet table."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from beamtab.methods.result import Result
from beamtab.model.mode import Mode, ModeShape
from beamtab.reports.content.polynomials import fit_data
from beamtab.studies.polynomial_fit import PolynomialFit
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Table


def solution_data(
    result: Result, tables: list[Table], fits: Sequence[PolynomialFit | None]
) -> dict[str, Any]:
    case, modes = result.case, [_mode_data(mode) for mode in result.modes]
    for mode, fit in zip(modes, fits, strict=False):
        mode["elastodyn"] = fit and fit_data(fit)
    roots = result.overdamped_roots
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
        **({} if roots is None else {"overdamped_roots": roots}),
        "tables": [table_data(table, case.units) for table in tables],
    }


def _mode_data(mode: Mode) -> dict[str, Any]:
    names = ["number", "omega", "hertz", "converged_omega", "error_percent", "error_estimate"]
    names += ["damping_ratio", "growth_rate", *ModeShape._fields]
    return {name: getattr(mode, name) for name in names if getattr(mode, name) is not None}


def table_data(table: Table, units: str | None = None) -> dict[str, Any]:
    numbered = table.numbered()
    others = [column for column in table.columns if column not in numbered] + table.footnotes
    return {
        "key": table.key,
        "title": table.title,
        "columns": [{"number": n, **_column_data(c, units)} for n, c in enumerate(numbered, 2)],
        "footnotes": [_column_data(column, units) for column in others],
        "remarks": table.remarks,
    }


@lru_cache(maxsize=8)
def _row_names(rows: Rows) -> list[str]:
    """Columns share them, since a name takes eight times the memory of its number."""
    return [rows.name(row) for row in range(len(rows))]


def _column_data(column: Column, units: str | None) -> dict[str, Any]:
    data: dict[str, Any] = {
        "key": column.key,
        "label": column.label,
        "factor": {"label": column.factor.label, "value": column.factor.value},
        "unit": column.unit_name(units) or None,
        "rows": _row_names(column.rows),
        "values": column.values,
    }
    if column.footer:
        data["total"] = column.footer.value
    return data
