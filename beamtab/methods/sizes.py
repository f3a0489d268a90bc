"""What each way of solving can hold, checked before it starts to fill the memory."""

import math

from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.features import has_spread_inertia
from beamtab.model.sizes import FEWER_TABLES, check_destination, check_product
from beamtab.worksheet.table import Table

#: A column's rule and label take as much memory as this many of its numbers.
_OVERHEAD = 120


def check_ahead(case: Case, method: str) -> None:
    """The checks below, as far as they can be made from the case alone."""
    modes = case.modes_wanted
    if case.fitted and not case.intervals and method != "converged":
        return
    if case.plate:
        check_block(math.prod(case.plate_cells), modes, "cells")
    elif method in ("summation", "equivalent-load"):
        check_iterations(case)
        sizes = {
            "intervals": len(case.output_stations) - 1,
            "columns or more": fewest_columns(case),
        }
        check_destination(sizes, FEWER_TABLES, ".xlsx", ".csv", ".json")
    elif method != "converged":
        check_block(case.interval_count, modes, "intervals")
    elif case.motion == "spatial":
        check_shapes(len(case.output_stations), modes, len(case.motions))


def check_iterations(case: Case) -> None:
    """Mode n is swept of those below it, in about 4n + 7 columns, and so is its start."""
    stations = len(case.output_stations)
    modes = min(case.modes_wanted, stations)
    _check_working(stations, modes * (2 * modes + 9) * ((case.iterations or 1) + 1))


def fewest_columns(case: Case) -> int:
    """In each mode's start, first iteration and result, which every full report has."""
    modes = min(case.modes_wanted, len(case.output_stations) // 2)
    return modes * (4 * modes + 5) if has_spread_inertia(case) else 0


def check_block(unknowns: int, modes: int, name: str = "unknowns") -> None:
    """Block iteration holds several copies of twice as many shapes as are wanted."""
    sizes = {name: unknowns, "modes": min(modes, unknowns)}
    remedy = "Use fewer modes, or lower --intervals."
    check_product("solve", sizes, limits.BLOCK_NUMBERS, remedy, "modes")


def check_terms(terms: int, strains: int, case: Case, modes: int) -> None:
    """The converged method's matrices are full, with a row for each term of each strain."""
    job = f"solve, with {len(case.attachments)} attachments and {modes} modes"
    remedy = (
        "Spread some attachments as mass or a foundation, use fewer modes, "
        "or leave out a stiffness that may be taken as rigid."
    )
    sizes = {"terms": terms, "strains": strains}
    check_product(job, sizes, limits.UNKNOWNS, remedy, "attachments")


def check_shapes(stations: int, modes: int, motions: int) -> None:
    sizes = {"stations": stations, "modes": modes, "motions": motions}
    remedy = "Use fewer intervals or stations. The frequencies do not depend on them."
    check_product("give the shapes", sizes, limits.SHAPE_NUMBERS, remedy, "intervals")


def _check_working(stations: int, columns: int) -> None:
    sizes = {"stations": stations, "columns of working": columns}
    remedy = "Use fewer intervals, modes or iterations, or method converged."
    limit = limits.WORKING_NUMBERS * stations / (stations + _OVERHEAD)
    check_product("work in tables", sizes, limit, remedy, "intervals")


class Tally:
    """Of the columns worked so far, since a mode may need more iterations than were foreseen."""

    def __init__(self, stations: int) -> None:
        self._stations, self._columns = stations, 0

    def add(self, table: Table) -> None:
        self._columns += sum(len(column.rows) > 1 for column in table.own)
        _check_working(self._stations, self._columns)
