"""`table`, `compare` and `station_numbers`: the papers' own tables."""

from functools import partial

from beamtab.api.arguments import PathName, call_text, path_of, whole, words
from beamtab.api.outcome import Outcome, in_digits
from beamtab.checking.golden import compare as golden_tables
from beamtab.checking.golden.paper_tables import paper_table
from beamtab.checking.golden.printed import SOURCES
from beamtab.methods.registry import METHODS
from beamtab.reports.content.comparison import comparison_report
from beamtab.reports.content.paper_table import paper_table_report
from beamtab.reports.content.study import station_numbers_report


def table(number: int | str) -> Outcome:
    """TN 1522's table 1 to 14, laid out as printed. "1a" and "1b" are the halves of table 1."""
    name = words("the table", number)
    report = partial(paper_table_report, paper_table(name))
    return Outcome("table", call_text("table", name), report)


def compare(table: int | str = "", *, golden: PathName | None = None) -> Outcome:
    """The papers' printed tables against the program: all, or one such as 8 or "howe:XII".

    `golden` is a folder with another copy of the tables.
    """
    name = words("the table", table)
    found = golden_tables.compare(None if golden is None else path_of("golden", golden), name)
    report = in_digits(comparison_report, found, name.lower() not in ("", *SOURCES))
    agrees = not any(comparison.count("failed") for comparison in found)
    return Outcome("compare", call_text("compare", name, golden=golden), report, agrees)


def station_numbers(n: int, *, fractions: bool = False) -> Outcome:
    """The Station Numbers of Report 1005 for n stations. `fractions` shows them exactly."""
    n = whole("n", n, 1, METHODS["station-functions"].most_intervals)
    call = call_text("station_numbers", n, fractions=fractions or None)
    return Outcome("station_numbers", call, in_digits(station_numbers_report, n, fractions))
