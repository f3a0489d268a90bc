"""Drawing along a beam, which lies, stands or hangs as its case says."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from beamtab.model.case import Case
from beamtab.model.units import LENGTH
from beamtab.reports.amounts import labelled

INK = "0.2"
FAMILY_COLOURS = {"flap": "C0", "torsion": "C1", "edge": "C2", "axial": "C3"}


def is_upright(case: Case) -> bool:
    return case.self_weight in ("standing", "hanging")


class Along:
    """Axes on which every point is given as x along the beam, and a value across it."""

    def __init__(self, axes: Axes, case: Case) -> None:
        self.axes, self.case, self.upright = axes, case, is_upright(case)
        self.along, self.across = self.point(axes.xaxis, axes.yaxis)
        self.along.set_inverted(case.self_weight == "hanging")

    def point(self, x: Any, value: Any) -> tuple[Any, Any]:
        """As the page has it: to the right, then up."""
        return (value, x) if self.upright else (x, value)

    def twin(self) -> "Along":
        """The same x, with another scale across."""
        return Along(self.axes.twiny() if self.upright else self.axes.twinx(), self.case)

    def plot(self, x: ArrayLike, values: ArrayLike, style: str = "-", **options: Any) -> None:
        self.axes.plot(*self.point(x, values), style, **options)

    def fill(self, x: ArrayLike, low: ArrayLike, high: ArrayLike, **options: Any) -> None:
        fill = self.axes.fill_betweenx if self.upright else self.axes.fill_between
        fill(x, low, high, **options)

    def zero_line(self) -> None:
        line = self.axes.axvline if self.upright else self.axes.axhline
        line(0, color=INK, linewidth=0.6)

    def limit_across(self, reach: float) -> None:
        (self.axes.set_xlim if self.upright else self.axes.set_ylim)(-reach, reach)

    def limit_along(self, start: float, end: float) -> None:
        ends = (end, start) if self.along.get_inverted() else (start, end)
        (self.axes.set_ylim if self.upright else self.axes.set_xlim)(ends)

    def label_along(self) -> None:
        self.along.set_label_text(labelled("x", LENGTH, self.case.units))


def panels(figure: Figure, case: Case, rows: int, columns: int) -> list[list[Along]]:
    """Axes by row, which all share x. It is labelled at the foot, or on the left if upright."""
    upright = is_upright(case)
    grid = figure.subplots(rows, columns, squeeze=False, sharex=not upright, sharey=upright)
    for axes in grid[:, 0] if upright else grid[-1]:
        Along(axes, case).label_along()
    return [[Along(axes, case) for axes in row] for row in grid]
