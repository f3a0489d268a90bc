"""The program's number for each `[key@place]` in a table of results."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from beamtab.checking.addresses import Addresses
from beamtab.inputs.formula import parse_formula
from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.response.static import static

Lookup = Callable[[str, str], float]
#: Vatz's names for the entries of a 4 × 4 matrix, row by row (his eq. 29).
ENTRIES = "ABCDEFGHIJKLMNPQ"
#: The most stations for which Report 1005 gives Station Numbers.
MOST_STATIONS = 8


def lookup_for(case: Case, entry: dict[str, Any]) -> Lookup:
    if "matrix" in entry:
        return _matrix_terms(case, entry["matrix"])
    if "accuracy" in entry:
        return _fewest_stations(case, float(entry["accuracy"]))
    return _deflections(case) if case.loads else _Modes(case)


class _Modes:
    def __init__(self, case: Case) -> None:
        self.case = case

    @cached_property
    def result(self) -> Result:
        return solve(self.case)

    @cached_property
    def addresses(self) -> Addresses:
        return Addresses(self.result.tables)

    def __call__(self, key: str, place: str) -> float:
        if key == "omega":
            return self.result.modes[int(place) - 1].omega
        if key == "exact":
            return self.result.modes[int(place) - 1].converged_omega or math.nan
        if key == "symmetric":
            return float(self._symmetric_factor().coef[int(place) // 2])
        if key == "weighted":
            return float(_by_weighted_influence(self.case.interval_count)[int(place) - 1])
        return self.addresses.cell(self.addresses.column(key, ""), place).value

    def _symmetric_factor(self) -> Polynomial:
        """In λ². A free-free beam's symmetric modes are its translation and its odd modes."""
        roots = [self(f"{mode.number}.root", "") for mode in self.result.modes[::2]]
        return Polynomial.fromroots([0.0, *roots])


def _by_weighted_influence(count: int) -> Floats:
    """ω of a unit shaft, from exact influence coefficients and TN 1522's equivalent loads.

    This is no method of beamtab's. It is the rival against which Report 1005 sets its own.
    """
    x = np.arange(count + 1) / count
    weights = 10 * np.eye(count + 1) + np.eye(count + 1, k=1) + np.eye(count + 1, k=-1)
    weights[-1, -3:] = -0.5, 3, 3.5
    twist = np.minimum.outer(x, x) @ weights / (12 * count)
    return np.sort(np.linalg.eigvals(twist[1:, 1:]).real ** -0.5)


def _deflections(case: Case) -> Lookup:
    found = static(case)
    exact = static(replace(case, method="converged", stations=found.x))
    results = {"deflection": found, "exact": exact}
    return lambda key, station: float(results[key].diagrams["deflection"][int(station)])


def _fewest_stations(case: Case, accuracy: float) -> Lookup:
    """The least number from which every larger one gives a mode within `accuracy` percent."""
    counts = range(1, MOST_STATIONS + 1)
    modes = {n: solve(case, intervals=n, modes=min(n, case.modes_wanted)).modes for n in counts}

    def close(count: int, mode: int) -> bool:
        return count >= mode and abs(modes[count][mode - 1].error_percent or 0) <= accuracy

    return lambda key, mode: 1.0 + max((n for n in counts if not close(n, int(mode))), default=0)


def _matrix_terms(case: Case, matrix: dict[str, list[str]]) -> Lookup:
    """The coefficient of a power of x in a product of entries, such as AFKQ."""
    columns = Addresses(solve(case).tables).columns
    unknowns = [key.removeprefix("matrix.") for key in columns if key.startswith("matrix.")]
    rows = columns[f"matrix.{unknowns[0]}"].rows
    equations = [rows.name(row).replace(" ", "") for row in range(len(rows))]
    # The paper's rows and columns are sums of the program's.
    left, right = _mixture(matrix["rows"], equations), _mixture(matrix["columns"], unknowns)

    def part(table: str) -> Floats:
        keys = [f"{table}.{unknown}" for unknown in unknowns]
        values = [columns[key].values if key in columns else np.zeros(len(rows)) for key in keys]
        return np.ravel(left @ np.transpose(values) @ right.T)

    entries = {
        letter: Polynomial([fixed, -inertia])
        for letter, fixed, inertia in zip(ENTRIES, part("matrix"), part("inertia"), strict=True)
    }

    def coefficient(letters: str, power: str) -> float:
        product = reduce(lambda a, b: a * b, (entries[letter] for letter in letters))
        return float(dict(enumerate(product.coef)).get(int(power), 0.0))

    return coefficient


def _mixture(formulas: list[str], names: list[str]) -> Floats:
    """A row for each formula, with the weight that it gives each name."""
    units = dict(zip(names, np.eye(len(names)), strict=True))
    return np.array([parse_formula(formula, tuple(names))(units) for formula in formulas])
