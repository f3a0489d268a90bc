"""What multiplies a load in time, in words."""

from beamtab.inputs.case.drafts import Draft
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.reports.amounts import amount, number

#: A table of more points is given by its extent.
MOST_POINTS = 6


def histories_in_words(case: Case) -> list[str]:
    """The end of each load's sentence. A step needs none."""
    # A formula's own words are kept only in the case's text.
    has_formula = case.source.text and any(load.history.formula for load in case.loads)
    draft = Draft.of_source(case.source, []) if has_formula else None
    endings = []
    for count, load in enumerate(case.loads, 1):
        if load.history.impulse:
            endings.append(", as an impulse")
        elif load.history.formula:
            formula = draft.written(f"loads.{count}.history") if draft else ""
            endings.append(f", times ({formula})" if formula else ", times a formula in t")
        elif load.history.table:
            endings.append(_table(*load.history.table, case.units))
        else:
            endings.append("")
    return endings


def _table(times: Floats, values: Floats, units: str | None) -> str:
    def point(index: int) -> str:
        return f"{number(values[index])} at t = {amount(times[index], u.TIME, units)}"

    if values.tolist() == [1, 1, 0] and times[0] == 0 and times[1] == times[2]:
        return f", as a pulse until t = {amount(times[1], u.TIME, units)}"
    if len(times) <= MOST_POINTS:
        return (
            f", times straight lines through {', '.join(map(point, range(len(times))))}, then held"
        )
    return (
        f", times a table of {len(times):,} points from {point(0)} to {point(-1)}, then held; "
        f"it lies between {number(values.min())} and {number(values.max())}"
    )
