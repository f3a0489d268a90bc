"""Reports as pictures. matplotlib is loaded only here."""

import io
import warnings
from functools import partial
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.backend_bases import get_registered_canvas_class
from matplotlib.figure import Figure

from beamtab.model.errors import InputError
from beamtab.reports.report import Report

_STYLE: Any = {
    "axes.grid": True,
    "axes.prop_cycle": cycler(
        color=["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"]
    ),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "font.size": 9,
    "grid.color": "0.92",
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "beamtab",
}
_DPI = 130
_NO_STAMP: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Creator", "Date", "Format", "Type")),
    "pdf": {"CreationDate": None},
    "png": {},
}


def styled_figure(report: Report, name: str | None = None, titled: bool = True) -> Figure:
    """The report's figure of that name, or its first."""
    if not report.figures:
        raise InputError("this command draws no picture. Write a table or a page instead.")
    if name and name not in report.figures:
        raise InputError(f"there is no plot {name!r}. Use one of: {', '.join(report.figures)}.")
    with matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(7.5, 4.2), layout="constrained")
        report.figures[name or next(iter(report.figures))](figure)
        if titled:
            figure.suptitle(report.title[:100], parse_math=False)
    return figure


def picture(kind: str, report: Report, name: str | None = None, titled: bool = True) -> bytes:
    """That figure as a png, svg or pdf."""
    content = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure = styled_figure(report, name, titled)
        _lay_out(figure, kind)
        figure.savefig(content, format=kind, dpi=_DPI, metadata=_NO_STAMP[kind])
    return content.getvalue()


def _lay_out(figure: Figure, kind: str) -> None:
    """Left to do this itself, `savefig` would draw the whole figure twice."""
    canvas, engine = get_registered_canvas_class(kind), figure.get_layout_engine()
    assert canvas and engine
    figure.set_dpi(canvas(figure).fixed_dpi or _DPI)
    engine.execute(figure)
    figure.set_layout_engine(None)


png, svg, pdf = (partial(picture, kind) for kind in ("png", "svg", "pdf"))
