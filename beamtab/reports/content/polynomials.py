"""ElastoDyn's polynomials, as `beamtab solve --elastodyn` shows them."""

from collections.abc import Sequence
from typing import Any

from beamtab.model.arrays import Floats
from beamtab.model.mode import Mode
from beamtab.reports.report import Grid, Strip, listing
from beamtab.studies.polynomial_fit import PolynomialFit
from beamtab.studies.polynomial_terms import POWERS


def coefficient_strips(rows: Sequence[Floats], style: str = ".6f") -> list[Strip]:
    return [
        Strip(f"x^{power}", [row[k] for row in rows], style=style) for k, power in enumerate(POWERS)
    ]


def fit_grids(modes: Sequence[Mode], fits: Sequence[PolynomialFit | None]) -> list[Grid]:
    pairs = [(mode, fit) for mode, fit in zip(modes, fits, strict=False) if fit]
    names = Strip("Mode", [mode.label or mode.number for mode, _ in pairs])
    found = [fit for _, fit in pairs]
    return [
        listing(
            "ElastoDyn's coefficients, by Ritz's method",
            names,
            *coefficient_strips([fit.coefficients for fit in found]),
        ),
        listing(
            "The frequencies that the polynomials imply",
            names,
            Strip("True, Hz", [fit.true_hertz for fit in found], style=".6g"),
            Strip("Implied, Hz", [fit.implied_hertz for fit in found], style=".6g"),
            Strip("Error, %", [fit.error_percent for fit in found], style="+.2f"),
            Strip("Worst misfit", [fit.error for fit in found], style=".2%"),
        ),
    ]


def fit_data(fit: PolynomialFit) -> dict[str, Any]:
    return fit._asdict() | {"error_percent": fit.error_percent}
