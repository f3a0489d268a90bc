"""The report of `beamtab solve`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from beamtab.methods.converged.modes import PROVED_MODES
from beamtab.methods.registry import METHODS
from beamtab.methods.result import Result
from beamtab.model import limits
from beamtab.model import units as u
from beamtab.model.case import Case
from beamtab.model.features import complex_key
from beamtab.model.shell import LINKS_ROUND
from beamtab.reports.content.frequencies import live_summary, opening, proof_fault, summary
from beamtab.reports.content.modal_properties import modal_properties
from beamtab.reports.description import case_report, describe
from beamtab.reports.loading_description import describe_loading
from beamtab.reports.report import (
    DEFAULT_DIGITS,
    MOST_LINES,
    Drawing,
    Grid,
    Report,
    View,
    drawing,
    grid_of,
)
from beamtab.reports.sizes import solution_extent
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Detail, Table

if TYPE_CHECKING:
    from beamtab.studies.polynomial_fit import PolynomialFit

#: A workbook of more intervals than this holds values, not formulas.
MOST_LIVE = 120
FIGURES = ("shapes", "diagrams", "beam", "motions")


def solution_report(
    result: Result,
    detail: Detail = Detail.BRIEF,
    digits: int | None = None,
    fits: "Sequence[PolynomialFit | None]" = (),
) -> Report:
    case = result.case
    preface = [*opening(result), *describe(case), *_method(result)]
    if describe_loading(case) or any(item.loss_factor for item in case.attachments):
        damping = "the `damping` key" if complex_key(case) else "damping"
        preface.append(
            f"Loads, {damping} and initial conditions play no part in the natural modes."
        )
    wanted = [table for table in result.tables if table.detail <= detail] if detail else []
    shown = [table for table in wanted if detail is Detail.ALL or not _long(table)]
    if len(shown) < len(wanted):
        preface.append(
            f"Tables of more than {MOST_LINES} lines are not printed; --all prints them."
        )
    if wanted and case.units:
        preface += _reading_the_units(result, wanted)
    tables = result.tables if result.modes and wanted else []
    ruled = [column for table in tables for column in table.own if column.rule]
    too_large = _too_large_to_be_live(result, ruled) if ruled else ""
    live = bool(ruled) and not too_large

    def grids(view: View) -> list[Grid]:
        fitted = _fits(result, fits) if fits else []
        if view is View.WORKBOOK and live:
            worksheet = [grid_of(table, case.units) for table in result.tables]
            labelled = modal_properties(case, result.modes) if result.modes[0].label else []
            return [*worksheet, *labelled, *fitted, live_summary(result)]
        tables = wanted if view in (View.DATA, View.WORKBOOK) else shown
        modal = modal_properties(case, result.modes) if detail else []
        return [
            *(grid_of(table, case.units) for table in tables),
            *modal,
            *fitted,
            summary(result, digits, view, proved=bool(detail)),
        ]

    def data() -> dict[str, Any]:
        from beamtab.reports.content.solution_data import solution_data

        return solution_data(result, wanted, fits)

    return case_report(
        case,
        preface,
        grids,
        data,
        result.warnings + (_unproved(result) if detail else []),
        _figures(result),
        digits=digits or DEFAULT_DIGITS,
        live=live,
        why_not_live=too_large,
        extent=lambda ending: solution_extent(result, wanted, shown, ending),
    )


def _figures(result: Result) -> dict[str, Drawing]:
    if result.case.plate:
        return {"shapes": drawing("plane_figures:plate_shapes", result)}
    if result.case.shell:
        names = ("shapes", "motions")
        return {name: drawing(f"shell_figures:shell_{name}", result) for name in names}
    shapes = drawing("beam_figures:mode_shapes", result)
    diagrams = drawing("beam_figures:mode_diagrams", result)
    if complex_key(result.case):
        shapes = drawing("complex_figures:complex_shapes", result)
        diagrams = drawing("complex_figures:complex_diagrams", result)
        if result.case.axis:
            return {"shapes": shapes, "diagrams": diagrams}
    if not result.case.axis:
        sketch = drawing("sketch:beam_sketch", result.case)
        return {"shapes": shapes, "diagrams": diagrams, "beam": sketch}
    if result.case.motion == "spatial":
        deformed = drawing("space_figures:space_shapes", result)
        return {"shapes": deformed, "motions": shapes, "diagrams": diagrams}
    return {"shapes": drawing("plane_figures:arch_shapes", result), "diagrams": diagrams}


def _long(table: Table) -> bool:
    return any(len(column.rows) > MOST_LINES for column in table.columns)


def _too_large_to_be_live(result: Result, ruled: list[Column]) -> str:
    """The reason, if it is."""
    proved = METHODS[result.method].continuous and not complex_key(result.case)
    if proved and len(result.modes) > PROVED_MODES:
        return f"only the first {PROVED_MODES} modes have proof tables. Ask for fewer modes"
    for column in ruled:
        if column.rows.names is None and column.rows.stations.max(initial=0) > MOST_LIVE:
            return f"table {column.key.rpartition('.')[0]} has more than {MOST_LIVE} intervals"
    if sum(len(column.rows) for column in ruled) > limits.LIVE_NUMBERS:
        return f"it would have more than {limits.LIVE_NUMBERS:,} formulas. Ask for fewer modes"
    return ""


def _method(result: Result) -> list[str]:
    case, spacing = result.case, ""
    if case.plate:
        cells = [count - 1 for count in result.modes[0].deflection.shape]
        spacing = f"; {cells[0]} × {cells[1]} cells"
        if METHODS[result.method].continuous:
            spacing = f"; shapes on {cells[0]} × {cells[1]} cells"
    elif case.shell and not METHODS[result.method].continuous:
        spacing = (
            f"; {case.interval_count} intervals, and {LINKS_ROUND * case.interval_count} round"
        )
    elif not METHODS[result.method].continuous:
        spacing = f"; {result.intervals or case.interval_count} intervals"
        if case.stations is not None:
            spacing += " between fitted stations" if case.fitted else " between listed stations"
    if result.choice:
        return [f"Method: {result.method}{spacing}.", f"Chosen because {result.choice}."]
    chosen = "" if case.method else ", the first that covers this case"
    return [f"Method: {result.method}{chosen}{spacing}."]


def _reading_the_units(result: Result, tables: list[Table]) -> list[str]:
    """What a mode's columns are per."""
    case, length = result.case, u.LENGTH.name(result.case.units)
    if result.method == "station-functions":
        return ["The matrices and shapes are pure numbers."]
    size = {
        "bending": f"deflection: where its shape is 1, it moves 1 {length}",
        "axial": f"motion: where its shape is 1, it moves 1 {length}",
        "torsion": "twist: where its shape is 1, it turns 1 rad",
    }.get(case.motion, f"motion: where its shape is 1, it moves 1 {length} or turns 1 rad")
    lines = [f"A mode's columns are per unit {size}."]
    if case.normalise == "mass" and case.shell:
        lines = ["Each mode is scaled to a generalised mass of 1."]
    if result.method in ("summation", "equivalent-load"):
        lines.append(
            "Its loads, and all that is worked from them, are per unit ω² too, which puts s² in "
            "their units: multiply by ω² for the real ones."
        )
    if case.plate:
        lines.append(f"A grid's x and y are in {length}.")
    return lines + factor_note(case, tables)


def factor_note(case: Case, tables: list[Table]) -> list[str]:
    if case.units and any(column.factor.label for table in tables for column in table.columns):
        return ["A column's unit is that of its numbers times its factor."]
    return []


def _unproved(result: Result) -> list[str]:
    """A proof that fails ends with the cause."""
    tables = {table.key: table for table in result.tables}
    return [
        f"the proof table of mode {mode.number} {fault}, so it proves nothing. "
        + tables[f"{mode.number}.proof"].remarks[-1]
        for mode in result.modes
        if (fault := proof_fault(mode))
    ]


def _fits(result: Result, fits: "Sequence[PolynomialFit | None]") -> list[Grid]:
    from beamtab.reports.content.polynomials import fit_grids

    return fit_grids(result.modes, fits)
