"""The Station Numbers of tables I to VIII, derived as exact fractions (eqs. 3, 9 and B1 to B14)."""

from fractions import Fraction
from functools import cache
from math import perm

import numpy as np

from beamtab.methods import rational
from beamtab.methods.rational import Exact
from beamtab.model import units as u
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Detail, Table

#: M, N, P and Q are integrals of the torsion functions; the primed ones, of the bending functions.
NAMES = ("M", "N", "P", "Q", "M′", "N′", "P′", "Q′")


def _functions(n: int, lowest: int, free_tip: tuple[int, ...]) -> tuple[range, Exact]:
    """The powers of z, and a column of coefficients for each station's function.

    Each is 1 at its own station and 0 at the others. The derivatives `free_tip` vanish at z = n.
    """
    powers = range(lowest, lowest + n + len(free_tip))
    rows = [[station**p for p in powers] for station in range(1, n + 1)]
    rows += [[perm(p, d) * n ** max(p - d, 0) for p in powers] for d in free_tip]
    return powers, rational.solve(rows, np.eye(len(rows), n, dtype=int).tolist())


def _integrals(powers: list[int], n: int) -> Exact:
    """Of each power of z, over each of the n intervals."""
    raised = [power + 1 for power in powers]
    return np.array([[Fraction((k + 1) ** e - k**e, e) for k in range(n)] for e in raised])


@cache
def station_numbers(n: int) -> dict[str, Exact]:
    """Each is indexed [j − 1, k − 1]: function j, interval k."""
    numbers = []
    for powers, coefficients in (_functions(n, 1, (1,)), _functions(n, 2, (2, 3))):
        inboard = np.arange(n).astype(object)
        m, z, z2, z3 = (coefficients.T @ _integrals([p + q for p in powers], n) for q in range(4))
        numbers += [m, z, z2 / 2 - inboard * z + inboard**2 * m / 2]
        numbers.append(z3 / 6 - inboard**2 * z / 2 + inboard**3 * m / 3)
    return dict(zip(NAMES, numbers, strict=True))


def numbers_table(n: int) -> Table:
    table = Table("numbers", f"Station Numbers for n = {n}", Detail.ALL)
    rows = Rows.named("Number, j", [f"{name} {j}" for j in range(1, n + 1) for name in NAMES])
    for k in range(n):
        table.given(f"k{k + 1}", f"k={k + 1}", exact_column(n, k), rows, unit=u.NUMBER)
    return table


def exact_column(n: int, k: int) -> list[float]:
    """Interval k + 1, in the order of the paper's rows. The entries are fractions."""
    return [station_numbers(n)[name][j, k] for j in range(n) for name in NAMES]
