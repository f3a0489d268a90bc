"""A deck's polynomials beside beamtab's. They differ in curvature far more than in deflection."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from beamtab.studies.polynomial_check import CheckedFile
from beamtab.studies.polynomial_terms import POWERS


def curvatures(files: Sequence[CheckedFile], figure: Figure) -> None:
    s = np.linspace(0, 1, 101)
    terms = POWERS * (POWERS - 1) * s[:, None] ** (POWERS - 2)
    grid = figure.subplots(len(files), max(len(file.shapes) for file in files), squeeze=False)
    for file, row in zip(files, grid, strict=True):
        for shape, axes in zip(file.shapes, row, strict=False):
            ours, theirs = (
                curve / (np.abs(curve).max() or 1.0)
                for curve in (
                    terms @ shape.comparison.ours.coefficients,
                    terms @ shape.comparison.given,
                )
            )
            axes.plot(s, ours, label="beamtab's")
            axes.plot(s, np.copysign(1, ours @ theirs) * theirs, "--", label="the deck's")
            axes.set(title=f"{shape.label}: {file.verdict(shape)}", xlabel="x/L")
        for axes in row[len(file.shapes) :]:
            axes.remove()
        row[0].set_ylabel(f"Curvature of {file.part},\nover its largest")
    figure.legend(*grid[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
