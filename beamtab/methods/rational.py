"""Linear algebra in exact fractions, for the small models that are printed whole."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beamtab.worksheet.factor import power_label

Exact = NDArray[np.object_]
#: A fraction with a larger denominator than this is printed as a decimal.
TIDY = 10_000


def exact(values: ArrayLike) -> Exact:
    """Simple fractions where the numbers are such; otherwise they are taken to twelve figures."""

    def fraction(value: float) -> Fraction:
        simple = Fraction(value).limit_denominator(TIDY)
        return simple if abs(simple - value) <= 1e-12 * abs(value) else Fraction(f"{value:.11e}")

    numbers = np.asarray(values, float)
    return np.array([fraction(v) for v in numbers.ravel().tolist()], object).reshape(numbers.shape)


def product(left: Exact, right: Exact) -> Exact:
    """A matrix product that skips zeros, of which these matrices are mostly made."""
    result = np.full((len(left), right.shape[1]), Fraction(0), object)
    for row, inner in zip(*np.nonzero(left), strict=True):
        filled = np.flatnonzero(right[inner])
        result[row, filled] += left[row, inner] * right[inner, filled]
    return result


def eliminate(matrix: Exact, row: int, column: int, rows: Sequence[int]) -> None:
    """Clear `column` in `rows`, by subtracting multiples of `row`."""
    filled = np.flatnonzero(matrix[row])
    for other in rows:
        if other != row and matrix[other, column]:
            matrix[other, filled] -= (
                matrix[other, column] / matrix[row, column] * matrix[row, filled]
            )


def _pivoted(matrix: Exact, column: int) -> int:
    """Bring up a row that has this column. Returns the sign of the swap, or 0 if there is none."""
    row = next((r for r in range(column, len(matrix)) if matrix[r, column]), None)
    if row is None:
        return 0
    matrix[[column, row]] = matrix[[row, column]]
    return 1 if row == column else -1


def solve(matrix: Sequence[Sequence[int]], right: Sequence[Sequence[int]]) -> Exact:
    work = np.array([[*a, *b] for a, b in zip(matrix, right, strict=True)], object) * Fraction(1)
    size = len(work)
    for column in range(size):
        _pivoted(work, column)
        eliminate(work, column, column, range(size))
    return np.array(work[:, size:] / work.diagonal()[:, None], object)


def determinant(matrix: Exact) -> Fraction:
    work, value = matrix.copy(), Fraction(1)
    for column in range(len(work)):
        value *= _pivoted(work, column) * work[column, column]
        if not value:
            break
        eliminate(work, column, column, range(column + 1, len(work)))
    return value


def characteristic_polynomial(stiffness: Exact, mass: Exact) -> list[Fraction]:
    """det(K − x M), lowest power first, scaled so that the highest has coefficient 1."""
    points = range(len(stiffness) + 1)
    steps: list[Any] = [determinant(stiffness - x * mass) for x in points]
    for order in points[1:]:
        steps[order:] = [
            (b - a) / order for a, b in zip(steps[order - 1 :], steps[order:], strict=False)
        ]
    coefficients: list[Fraction] = []
    for x in reversed(points):
        shifted = [steps[x], *coefficients]
        coefficients = [
            a - x * b for a, b in zip(shifted, [*coefficients, Fraction(0)], strict=True)
        ]
    while len(coefficients) > 1 and not coefficients[-1]:
        coefficients.pop()
    return [c / (coefficients[-1] or 1) for c in coefficients]


def fraction_text(value: Fraction) -> str:
    tidy = value.denominator <= TIDY and abs(value.numerator) < 10**15
    return str(value) if tidy else f"{float(value):.10g}"


def linear_text(terms: Sequence[tuple[Fraction, str]]) -> str:
    """`3 − 8 x + x²`, from coefficients and what each multiplies."""
    text = ""
    for value, symbol in terms:
        if value:
            size = "" if abs(value) == 1 and symbol else fraction_text(abs(value))
            minus, plus = (" − ", " + ") if text else ("−", "")
            text += (minus if value < 0 else plus) + f"{size} {symbol}".strip()
    return text or "0"


def polynomial_text(coefficients: Sequence[Fraction], symbol: str, step: int) -> str:
    """Each coefficient multiplies `step` more powers of the symbol than the last."""
    powers = [power_label(symbol, step * k) if k else "" for k in range(len(coefficients))]
    return linear_text(list(zip(coefficients, powers, strict=True))) + " = 0"
