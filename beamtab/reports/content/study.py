"""The reports of `beamtab study` and `beamtab station-numbers`."""

from typing import Any

from beamtab.methods.judging import NO_STRETCH
from beamtab.methods.station_functions.numbers import exact_column, numbers_table
from beamtab.model.units import OMEGA
from beamtab.reports.amounts import labelled
from beamtab.reports.description import case_report, describe
from beamtab.reports.report import Entry, Grid, Report, Strip, drawing, finite, listing
from beamtab.studies.study import Convergence, Study

UNSHOWN_COUNTS = (7, 9, 11, 13, 14, 15, 17, 18, 19)


def _errors(record: Convergence, count: int) -> list[float | None]:
    return list(map(finite, record.errors[count].tolist()))


def study_report(study: Study) -> Report:
    numbers = range(1, len(study.omegas) + 1)

    def errors(record: Convergence, counts: list[int]) -> Grid:
        rows: list[list[Entry]] = [[*_errors(record, count)] for count in counts]
        rows.append([None if order is None else f"{order:.1f}" for order in record.orders])
        strips = [Strip(f"Mode {n}", [row[n - 1] for row in rows], style="+.3g") for n in numbers]
        stub = Strip("Intervals", [*map(str, counts), "order"])
        return listing(f"{record.method}: error of ω, in percent", stub, *strips)

    fewest = listing(
        f"The fewest intervals for {study.accuracy:g} %",
        Strip("Method", [record.method for record in study.methods], prose=True),
        *(
            Strip(f"Mode {n}", [r.fewest[n - 1] or f"over {max(r.errors)}" for r in study.methods])
            for n in numbers
        ),
        remarks=[
            NO_STRETCH if study.case.shell else "Every larger number that was tried is as good."
        ],
    )

    def data() -> dict[str, Any]:
        methods = [
            {
                "method": record.method,
                "intervals": list(record.errors),
                "error_percent": [_errors(record, count) for count in record.errors],
                "order": record.orders,
                "fewest_intervals": record.fewest,
            }
            for record in study.methods
        ]
        return {"accuracy_percent": study.accuracy, "omega": study.omegas, "methods": methods}

    case = study.case
    omegas = ", ".join(f"{omega:.8g}" for omega in study.omegas)
    figures = {"errors": drawing("study_figures:error_curves", study)}
    return case_report(
        case,
        [*describe(case), f"{labelled('Converged ω', OMEGA, case.units)}: {omegas}"],
        lambda view: [
            *(errors(r, [n for n in r.errors if n not in UNSHOWN_COUNTS]) for r in study.methods),
            fewest,
        ],
        data,
        study.warnings,
        figures,
    )


def station_numbers_report(n: int, fractions: bool) -> Report:
    table = numbers_table(n)
    rows = table.columns[0].rows
    names = [rows.name(row) for row in range(len(rows))]
    exact = [[str(value) for value in exact_column(n, k)] for k in range(n)]
    strips = [
        Strip(column.label, exact[k] if fractions else column.values, style=".6f")
        for k, column in enumerate(table.columns)
    ]
    values = [column.values for column in table.columns]
    return Report(
        table.title,
        ["NACA Report 1005, tables I to VIII: function j over interval k."],
        lambda view: [listing("", Strip(rows.heading, names), *strips)],
        lambda: {"n": n, "rows": names, "values": values, "fractions": exact},
    )
