"""The report of `beamtab static`."""

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.model import units as u
from beamtab.reports.amounts import amount, place
from beamtab.reports.content.response.common import (
    excited,
    heading,
    place_strip,
    quantity_strip,
    response_report,
    zero_remarks,
)
from beamtab.reports.content.solution import factor_note
from beamtab.reports.content.solution_data import table_data
from beamtab.reports.report import (
    Grid,
    Report,
    Strip,
    View,
    drawing,
    grid_of,
    listing,
)
from beamtab.reports.sampling import fine_stations
from beamtab.response.fields import REACTIONS, families
from beamtab.response.static import StaticResult, static

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def static_report(result: StaticResult, digits: int | None) -> Report:
    case = result.case

    @cache
    def between_stations() -> StaticResult:
        """A second solve, which JSON has no need of."""
        if case.method != "converged":
            return result
        return static(replace(case, stations=fine_stations(case, 2000, case.loads)))

    def grids(view: View) -> list[Grid]:
        names, remarks = list(result.diagrams), _static_remarks(result, between_stations())
        if view not in (View.DATA, View.WORKBOOK):
            names = excited(case, result.diagrams)
            remarks += zero_remarks(case, result.diagrams)
        diagrams = listing(
            "Static deflection",
            place_strip(result.x, case),
            *(quantity_strip(name, result.diagrams[name], case) for name in names),
            remarks=remarks,
        )
        worksheet = [grid_of(table, case.units) for table in result.tables]
        return [*worksheet, _reactions(result), diagrams]

    def data() -> dict[str, Any]:
        return {
            **result.diagrams,
            "reactions": result.reactions,
            "error_percent": result.error_percent,
            "tables": [table_data(table, case.units) for table in result.tables],
        }

    def curves(figure: "Figure") -> None:
        smooth = between_stations()
        drawing("response_figures:static_diagrams", smooth, excited(case, smooth.diagrams))(figure)

    report = response_report(result, grids, data, {"response": curves}, digits)
    return replace(report, preface=report.preface + factor_note(case, result.tables))


def _static_remarks(result: StaticResult, smooth: StaticResult) -> list[str]:
    case, remarks = result.case, []
    main = {name: smooth.diagrams[name] for f in families(case) for name in (f.motion, f.force)}
    if case.outlined:
        main["stress"] = smooth.diagrams["stress"]
    for name in excited(case, main):
        values = smooth.diagrams[name]
        peak = np.abs(values).argmax()
        size = amount(values[peak], u.RESULT_UNITS[name], case.units, 5)
        where = place(smooth.x[peak], case.units, 4)
        remarks.append(f"Largest {name.replace('_', ' ')} {size}, at {where}.")
    if (error := result.error_percent) is not None:
        remarks.append(f"The deflections are off by up to {error:.2g} % of the largest.")
    if case.total_mass and case.gravity:
        remarks.append("Only `loads` bend the beam: its weight and its attachments' do not.")
    return remarks


def _reactions(result: StaticResult) -> Grid:
    reactions, units = result.reactions, result.case.units
    return listing(
        "Reactions, positive against a positive load",
        Strip("x", [r["x"] for r in reactions], unit=u.LENGTH.name(units)),
        *(
            Strip(heading(name), [r[name] for r in reactions], unit=u.RESULT_UNITS[of].name(units))
            for name, of in REACTIONS.values()
            if of in result.diagrams
        ),
    )
