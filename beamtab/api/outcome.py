"""What every function returns. It is all drawn from the command's report, and only on demand."""

import io
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.api.arguments import PathName, digits_of, path_of, words
from beamtab.api.pickling import picklable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from beamtab.reports.report import Report


@picklable
class Outcome:
    """The answer to one command. The keys of its JSON are its attributes, with NumPy arrays."""

    def __init__(
        self, command: str, call: str, report: "Callable[[int | None], Report]", ok: bool = True
    ) -> None:
        """`report` makes the report, given the digits to show."""
        self._command, self._call, self._make_report, self._ok = command, call, report, ok

    @property
    def ok(self) -> bool:
        """False where the command exits with status 1: it did not converge, or found faults."""
        return self._ok

    def to_pandas(self, name: str | None = None) -> "DataFrame":
        """The main table. `name` picks another: a list in the JSON, or a worksheet table's key."""
        from beamtab.api.frames import frame

        return frame(self._command, self._data, None if name is None else words("name", name))

    def plot(self, name: str | None = None) -> "Figure":
        """The main picture, or the one of that name, as a matplotlib Figure."""
        from beamtab.reports.writers.plots import styled_figure

        figure = styled_figure(self._report(), None if name is None else words("name", name))
        # A notebook draws a Figure by itself only after pyplot has been used.
        vars(figure)["_repr_png_"] = partial(_png, figure)
        return figure

    def save(self, path: PathName, *, digits: int | None = None) -> None:
        """Write a file, in the format that its ending names, as `--output` does."""
        self._save(path, self._report(digits_of(digits)))

    def _save(self, path: PathName, report: "Report") -> None:
        from beamtab.reports import output

        target = path_of("path", path)
        output.save(report, target, output.ending_of(target, None), self._call)

    def _report(self, digits: int | None = None) -> "Report":
        return self._make_report(digits)

    @cached_property
    def _data(self) -> dict[str, Any]:
        from beamtab.reports.sizes import checked
        from beamtab.reports.writers.data_files import JSON_FORMAT

        report = checked(self._report(), ".json")
        return {"format": JSON_FORMAT, **report.data(), "warnings": report.warnings}

    def __getattr__(self, name: str) -> Any:
        # pickle and notebooks probe for private names, and must not set the work going.
        if name.startswith("_") or name not in self._data:
            raise AttributeError(f"this result has no {name!r}", name=name, obj=self)
        return vars(self).setdefault(name, _attribute(self._data[name]))

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._data})

    def __repr__(self) -> str:
        call = self._call if len(self._call) <= 120 else f"{self._call[:116]}...)"
        return f"<{call}: {', '.join(self._data)}>"

    def _repr_html_(self) -> str:
        from html import escape

        from beamtab.reports.sizes import checked
        from beamtab.reports.writers.page import notebook_tables

        report = checked(self._report(), ".html")
        preface = "".join(f"<li>{escape(line)}</li>" for line in report.preface)
        return f"{notebook_tables(report)}\n<ul>{preface}</ul>"


def in_digits(make: "Callable[..., Report]", *arguments: Any) -> "Callable[[int | None], Report]":
    """For a report that is made the same way whatever the digits."""
    return partial(_with_digits, partial(make, *arguments))


def _with_digits(make: "Callable[[], Report]", digits: int | None) -> "Report":
    return replace(make(), digits=digits) if digits else make()


def _attribute(value: Any) -> Any:
    """An object of the JSON has attributes in turn. A list of numbers has nan for null."""
    if isinstance(value, dict):
        return SimpleNamespace(**{key: _attribute(item) for key, item in value.items()})
    if not isinstance(value, list | tuple):
        return value
    items = [_attribute(item) for item in value]
    if items and all(item is None or isinstance(item, int | float) for item in items):
        return np.array([np.nan if item is None else item for item in items])
    if items and all(isinstance(item, np.ndarray) for item in items):
        return np.array(items) if len({item.shape for item in items}) == 1 else items
    return items


def _png(figure: "Figure") -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png")
    return content.getvalue()
