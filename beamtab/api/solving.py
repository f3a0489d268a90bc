"""`solve`, and its result."""

import math
import os
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from beamtab.api.arguments import PathName, digits_of, path_of, refusal
from beamtab.api.cases import AnyCase, Changes, guarded, load_case, with_options
from beamtab.api.outcome import Outcome
from beamtab.api.pickling import picklable
from beamtab.methods import result as methods
from beamtab.methods.solve import solve as solve_case
from beamtab.methods.solve import tube_warnings
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.worksheet.table import Detail

if TYPE_CHECKING:
    from beamtab.reports.report import Report
    from beamtab.studies.polynomial_fit import PolynomialFit

_DETAILS = {"summary": Detail.SUMMARY, "brief": Detail.BRIEF, "all": Detail.ALL}


@picklable
class Result(methods.Result, Outcome):
    """The modes of a case, and the working behind them."""

    _command, _call = "solve", "beamtab.solve(...)"

    @property
    def ok(self) -> bool:
        return self.converged

    @property
    def omega(self) -> Floats:
        """Of every mode, in rad/s."""
        return np.array([mode.omega for mode in self.modes])

    @property
    def hertz(self) -> Floats:
        return self.omega / math.tau

    @cached_property
    def elastodyn(self) -> "list[PolynomialFit | None]":
        """ElastoDyn's polynomial for each mode: its `coefficients`, and its `implied_hertz`."""
        from beamtab.studies.polynomial_fit import elastodyn_fits

        return elastodyn_fits(self.case)

    def save(self, path: PathName, *, digits: int | None = None, detail: str = "brief") -> None:
        """Write a file, in the format that its ending names. `detail` may be summary or all."""
        self._save(path, self._report(digits_of(digits), detail))

    def save_blank_sheet(self, path: PathName, *, detail: str = "brief") -> None:
        """Write a CSV file to work by hand: each mode's first iteration, or `all` of them."""
        from beamtab.checking.sheets import blank_sheet
        from beamtab.reports.output import write_whole

        target = path_of("path", path)
        if target.suffix.lower() != ".csv":
            raise InputError("a blank sheet is CSV. End its name with .csv.")
        if os.path.lexists(target):
            raise InputError(f"{target} exists, and may hold your work. Use a new name.")
        write_whole(target, blank_sheet(self, _detail(detail) is Detail.ALL), ())

    def _report(
        self, digits: int | None = None, detail: str = "brief", elastodyn: bool = False
    ) -> "Report":
        from beamtab.reports.content.solution import solution_report

        return solution_report(self, _detail(detail), digits, self.elastodyn if elastodyn else ())


def _detail(name: str) -> Detail:
    if not isinstance(name, str) or name not in _DETAILS:
        raise refusal("detail", name, f"Use one of: {', '.join(_DETAILS)}.")
    return _DETAILS[name]


def solve(
    case: AnyCase,
    *,
    method: str | None = None,
    modes: int | None = None,
    intervals: int | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Result:
    """The natural frequencies and modes of a case. The options override the case's own.

    Raises InputError for a case that cannot be solved. Check `Result.converged`.
    """
    loaded = with_options(load_case(case, part=part, set=set), method, modes, intervals)
    with guarded(loaded):
        found = solve_case(loaded)
        highest = max((mode.converged_omega or mode.omega for mode in found.modes), default=0.0)
        found.warnings.extend(tube_warnings(loaded, highest))
    return Result(**{name: getattr(found, name) for name in found.__dataclass_fields__})
