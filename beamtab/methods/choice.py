"""What a case gets when it leaves the method or the number of stations open."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import TypeVar

import numpy as np

from beamtab.methods.converged.eigen import Roots, tolerance_of
from beamtab.methods.converged.modes import from_roots
from beamtab.methods.fewest import CLOSE, fewest
from beamtab.methods.judging import FIT_TO_JUDGE, judged
from beamtab.methods.registry import STEERING, Method, covering
from beamtab.methods.result import Result
from beamtab.model.bays import Fitting
from beamtab.model.case import FITTED, Case
from beamtab.model.errors import InputError

#: More stations than this are no longer a table that a person would work.
MOST_STATIONS = 60
#: The intervals allowed, besides two for each bay, where `stations: fitted` is asked for.
MOST_FITTED = 200
_WITHIN = f"within {100 * CLOSE:g} %"
Found = TypeVar("Found")


def is_open(case: Case) -> bool:
    named = (case.method, case.intervals, case.stations)
    steered = any(getattr(case, key) not in (None, {}) for key in STEERING)
    return all(value is None for value in named) and not steered


def by_default(case: Case, usual: Method, exact: Roots) -> Result:
    """The `usual` method on equal stations; failing that, fitted ones; failing that, converged."""
    if usual.continuous:
        return from_roots(exact, tolerance_of(case), "none of the papers works such a case")
    equal = _Attempt(usual, case, exact)
    if result := equal.close_result():
        return replace(result, choice=f"every mode is {_WITHIN} of the converged one")
    failed = f"{usual.name} on {case.interval_count} equal intervals "
    failed += f"is {_percent(equal.miss)} off" if CLOSE < equal.miss < math.inf else "fails"
    fitted = replace(case, stations=FITTED)
    method = covering(fitted)[0]
    if not method.fits:
        return _converged(exact, f"{failed}, and TN 1522's iteration does not cover the case")
    if result := _fewest_fitted(method, fitted, exact, MOST_STATIONS - 1):
        return replace(result, choice=f"{failed}, and {result.choice}")
    return _converged(exact, f"{failed}, and {MOST_STATIONS} fitted stations do not come {_WITHIN}")


def on_fewest_stations(case: Case, method: Method, exact: Roots) -> Result:
    """For `stations: fitted` with no `intervals`."""
    most = MOST_FITTED + 2 * len(case.attachments)
    if result := _fewest_fitted(method, case, exact, most):
        return result
    result = judged(method.run(replace(case, intervals=most), len(exact.omega2)), exact)
    return replace(result, choice=f"no fewer fitted stations come {_WITHIN}")


def _percent(share: float) -> str:
    return f"{100 * share:.2g} %" if share < 0.995 else f"{100 * share:,.0f} %"


def _tried(attempt: Callable[[], Found]) -> Found | None:
    """Too few stations may go wrong in any way. That is no fault of the case."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return attempt()
    except (InputError, ArithmeticError, np.linalg.LinAlgError):
        return None


class _Attempt:
    def __init__(self, method: Method, case: Case, exact: Roots) -> None:
        self._exact, count = exact, len(exact.omega2)
        self._trial = _tried(lambda: method.trial(case, count))
        #: The worst error of any mode, as a share of its frequency.
        self.miss = math.inf
        if self._trial and len(self._trial.omegas) == count:
            ratios = np.array(self._trial.omegas) / np.sqrt(exact.omega2)
            self.miss = float(np.abs(ratios - 1).max(initial=0))

    def close_result(self) -> Result | None:
        trial = self._trial
        if trial is None or self.miss > CLOSE:
            return None
        result = _tried(lambda: judged(trial.finish(), self._exact))
        if result is None or not result.converged:
            return None
        if not all(abs(mode.error_percent or 0) <= 100 * CLOSE for mode in result.modes):
            return None
        return replace(result, warnings=[w for w in result.warnings if w not in trial.cautions])


def _fewest_fitted(method: Method, case: Case, exact: Roots, most: int) -> Result | None:
    @cache
    def attempt(intervals: int) -> _Attempt:
        return _Attempt(method, replace(case, intervals=intervals), exact)

    fitting = Fitting(case, case.modes_wanted)
    chosen = fewest(
        lambda n: attempt(n).miss / CLOSE, fitting.totals(most), fitting.likely_intervals
    )
    if chosen is None or (result := attempt(chosen).close_result()) is None:
        return None
    return replace(result, choice=f"these are the fewest fitted stations that come {_WITHIN}")


def _converged(exact: Roots, choice: str) -> Result:
    """It stands in for a hand result, so it has the same keys and need be no better a judge."""
    result = from_roots(exact, FIT_TO_JUDGE)
    modes = [replace(mode, converged_omega=mode.omega) for mode in result.modes]
    return replace(result, modes=modes, choice=choice)
