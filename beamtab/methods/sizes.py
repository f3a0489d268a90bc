"""What each way of solving can hold, checked before it starts to fill the memory."""

import math

from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.features import has_spread_inertia
from beamtab.model.sizes import (
    DATA_FILES,
    FEWER_TABLES,
    Sizes,
    check_destination,
    check_product,
    destination,
)
from beamtab.worksheet.table import Table

#: A column's rule and label take as much memory as this many of its numbers.
_OVERHEAD = 120
#: The totals and running sums of an iteration keep about so many columns that are not shown.
_UNSHOWN = 5
_ITERATING = ("summation", "equivalent-load")
#: The columns of a converged mode, with x. A twist or a stretch alone has three.
_DIAGRAMS = {"bending": 5, "coupled": 7, "spatial": 13}


def check_ahead(case: Case, method: str) -> None:
    """The checks below, as far as they can be made from the case alone."""
    modes = case.modes_wanted
    if case.fitted and not case.intervals and method != "converged":
        return
    if case.plate:
        check_block(math.prod(case.plate_cells), modes, "cells")
    elif method in _ITERATING:
        check_iterations(case)
    elif method != "converged":
        check_block(case.interval_count, modes, "intervals")
    elif case.motion == "spatial" or case.shell:
        check_shapes(len(case.output_stations), modes, 3 if case.shell else len(case.motions))
    check_destination(fewest_written(case, method, *destination()), FEWER_TABLES, *limits.WRITTEN)


def check_iterations(case: Case) -> None:
    """Mode n is swept of those below it, in about 4n + 7 columns, and so is its start."""
    stations = len(case.output_stations)
    modes = min(case.modes_wanted, stations)
    later = (case.iterations or 1) - 1
    _check_working(stations, modes * ((2 * modes + 9) * (later + 2) + _UNSHOWN * later))


def fewest_written(case: Case, method: str, ending: str, detail: str) -> Sizes:
    """The sizes of a report, whose product is never more than the numbers that it will hold."""
    if not ending or not has_spread_inertia(case):
        return {}
    places = math.prod(case.plate_cells) if case.plate else len(case.output_stations) - 1
    modes = min(case.modes_wanted, places // 2)
    tabled, shaped = _columns_of_a_mode(case, method, modes, detail == "all")
    # A table has a line for a station, and may have one between two.
    short = 2 * places + 2 <= limits.PRINTED_LINES
    printed = detail == "all" or (detail == "brief" and (short or ending in DATA_FILES))
    columns = (tabled if printed else 0) + (shaped if ending == ".json" else 0)
    return {"cells" if case.plate else "intervals": places, "columns or more": modes * columns}


def _columns_of_a_mode(case: Case, method: str, modes: int, in_full: bool) -> tuple[int, int]:
    """The fewest in its tables, and in its shape."""
    if case.plate:
        return int(in_full), 1
    if case.shell:
        return (4, 4) if method == "converged" else (2, 2)
    if method in _ITERATING:
        # After the start, the first iteration and the result: the last iteration, or all.
        later = (case.iterations or 1) - 1
        return 4 * modes + 5 + (later if in_full else min(later, 1)) * (2 * modes + 2), 2
    if method == "converged":
        columns = 7 if case.axis else _DIAGRAMS.get(case.motion, 3)
        return columns, columns
    return {"differences": (4, 3), "lumped": (2, 3)}.get(method, (0, 0))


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
        self._columns += _UNSHOWN + sum(len(column.rows) > 1 for column in table.own)
        _check_working(self._stations, self._columns)
