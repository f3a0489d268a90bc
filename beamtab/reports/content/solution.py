"""The report of `beamtab solve`."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from beamtab.methods.result import Result
from beamtab.model.mode import Mode, ModeShape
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
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column, Constant, SquareRoot, Stack
from beamtab.worksheet.table import Detail, Table, columns_of

#: A workbook of more intervals than this holds values, not formulas.
MOST_LIVE = 100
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
    chosen = "" if case.method else ", the first that covers this case"
    spacing = "" if result.method == "converged" else f"; {case.interval_count} intervals"
    if case.plate:
        spacing = "; {} × {} cells".format(
            *(count - 1 for count in result.modes[0].deflection.shape)
        )
    preface = [*describe(case), f"Method: {result.method}{chosen}{spacing}."]
    if describe_loading(case):
        preface.append("Loads, damping and initial conditions play no part in the natural modes.")
    wanted = [table for table in result.tables if table.detail <= detail] if detail else []
    shown = [table for table in wanted if detail is Detail.ALL or not _long(table)]
    if len(shown) < len(wanted):
        preface.append(
            f"Tables of more than {MOST_LINES} lines are not printed; --all prints them."
        )
    live = case.interval_count <= MOST_LIVE and bool(result.modes and wanted) and _has_rules(result)

    def grids(view: View) -> list[Grid]:
        fitted = [_fits(fits)] if fits else []
        if view is View.WORKBOOK and live:
            return [*map(grid_of, result.tables), *fitted, _live_summary(result)]
        tables = wanted if view in (View.DATA, View.WORKBOOK) else shown
        modal = _modal_properties(result.modes) if detail else []
        return [
            *map(grid_of, tables),
            *modal,
            *fitted,
            summary(result, digits, view is View.SCREEN),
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
        warnings=result.warnings,
        digits=digits or DEFAULT_DIGITS,
        figures=figures,
        inputs=case.source.paths,
        live=live,
    )


def _long(table: Table) -> bool:
    return any(len(column.rows) > MOST_LINES for column in table.columns)


def _has_rules(result: Result) -> bool:
    return any(column.rule for table in result.tables[:1] for column in table.own)


def summary(result: Result, digits: int | None, sketched: bool) -> Grid:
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
    elif result.method != "converged":
        errors = [None if m.error_estimate is None else 100 * m.error_estimate for m in modes]
        strips.append(Strip("Estimated error, %", errors, style=".2g"))
    else:
        strips.append(Strip("Rel. error", [mode.error_estimate for mode in modes], style=".0e"))
    if sketched and not result.case.plate:
        strips.append(Strip("Shape", list(map(_sketch, modes)), prose=True))
    exact = [format(m.converged_omega / math.tau, style) for m in modes if m.converged_omega]
    remarks = [f"Converged f, Hz: {', '.join(exact)}"] * bool(exact)
    if count := result.rigid_body_modes:
        remarks.append(f"Rigid-body modes, at ω = 0 and not listed: {count}.")
    if not result.converged:
        remarks.append("NOT CONVERGED: see the warnings.")
    return listing("Natural frequencies", *strips, remarks=remarks)


def _sketch(mode: Mode) -> str:
    """Root to tip, in bars."""
    twisting = mode.deflection is None or (mode.torsion_share or 0) > 0.5
    values = np.interp(
        np.linspace(mode.x[0], mode.x[-1], 13), mode.x, mode.twist if twisting else mode.deflection
    )
    levels = (values - values.min()) / (np.ptp(values) or 1)
    return "".join("▁▂▃▄▅▆▇█"[round(7 * level)] for level in levels.tolist())


def _live_summary(result: Result) -> Grid:
    """The frequencies as rules on the worksheet, so that a spreadsheet keeps them up to date."""
    columns = {column.key: column for column in columns_of(result.tables)}
    finals = [columns[f"{mode.number}.omega2"] for mode in result.modes]
    table = Table("summary", "Natural frequencies")
    rows = Rows.named("Mode", [str(mode.number) for mode in result.modes])
    omega2 = table.derive("omega2", "ω²", Stack(rows, finals))
    omega = table.derive("omega", "ω, rad/s", SquareRoot(omega2))
    table.derive("hertz", "f, Hz", omega / Constant(math.tau))
    drift = Stack(rows, [columns[f"{mode.number}.drift"] for mode in result.modes])
    table.derive("drift", "Unconverged by", drift)
    grid, fixed = grid_of(table), summary(result, None, False)
    written = [
        Strip(f"{strip.label}, as written", strip.entries, style="g") for strip in fixed.strips[-2:]
    ]
    remark = (
        "The iterations are fixed in number. If one is unconverged by more than 1e-4, solve afresh."
    )
    return listing(table.title, *grid.strips, *written, remarks=[*fixed.remarks, remark])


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
        "converged": result.converged,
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
