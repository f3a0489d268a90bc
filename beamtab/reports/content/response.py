"""The reports of `static`, `transient` and `harmonic`."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.reports.content.solution import table_data
from beamtab.reports.description import describe, describe_loading, with_unit
from beamtab.reports.figures.beam_figures import beam_sketch, diagram_stack, fine_stations
from beamtab.reports.report import MOST_LINES, Entry, Grid, Report, Strip, View, grid_of, listing
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.static import StaticResult, static
from beamtab.response.transient import TransientResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _report(
    result: StaticResult | TransientResult | HarmonicResult,
    grids: Callable[[View], list[Grid]],
    data: Callable[[], dict[str, Any]],
    figure: Callable[["Figure"], None],
    digits: int | None,
) -> Report:
    case: Case = result.case
    twist = " The twist is not reported." * case.twists
    return Report(
        case.title or case.source.name,
        [*describe(case), *describe_loading(case), f"Method: {case.method}.{twist}"],
        grids,
        lambda: {"method": case.method, "converged": result.converged, "x": result.x, **data()},
        result.warnings,
        digits or 6,
        {"response": figure, "beam": partial(beam_sketch, case)},
        case.source.paths,
    )


def _stations(x: Floats, label: str, values: Floats) -> list[Strip]:
    return [Strip(f"{label}({place:.6g})", values[:, index]) for index, place in enumerate(x)]


def static_report(result: StaticResult, digits: int | None) -> Report:
    case, error = result.case, result.error_percent

    @cache
    def between_stations() -> StaticResult:
        """A second solve, which JSON has no need of."""
        if case.method != "converged":
            return result
        return static(replace(case, stations=fine_stations(case, 2000, case.loads)))

    def grids(view: View) -> list[Grid]:
        remarks, smooth = [], between_stations()
        for name in ("deflection", "moment"):
            values = smooth.diagrams[name]
            peak = np.abs(values).argmax()
            remarks.append(f"Largest {name} {values[peak]:.5g}, at x = {smooth.x[peak]:.4g}.")
        if error is not None:
            remarks.append(f"The deflections are off by up to {error:.2g} % of the largest.")
        if case.total_mass and case.gravity:
            remarks.append("Only `loads` bend the beam: its weight and its attachments' do not.")
        diagrams = listing(
            "Static deflection",
            Strip("x", result.x),
            *(Strip(name.capitalize(), values) for name, values in result.diagrams.items()),
            remarks=remarks,
        )
        reactions = listing(
            "Reactions, positive against a positive load",
            *(
                Strip(label, [r[k] for r in result.reactions])
                for k, label in enumerate(("x", "Force", "Moment"))
            ),
        )
        return [*map(grid_of, result.tables), reactions, diagrams]

    def data() -> dict[str, Any]:
        return {
            **result.diagrams,
            "reactions": [reaction._asdict() for reaction in result.reactions],
            "error_percent": result.error_percent,
            "tables": [table_data(table) for table in result.tables],
        }

    def curves(figure: "Figure") -> None:
        smooth = between_stations()
        stack = {
            with_unit(name.capitalize(), case): values
            for name, values in reversed(smooth.diagrams.items())
        }
        diagram_stack(case, [(str(case.method), smooth.x, stack)], figure)

    return _report(result, grids, data, curves, digits)


def _spread(values: Floats) -> list[int]:
    """A few of the stations that move, with the liveliest first."""
    size = np.nan_to_num(np.abs(values)).max(axis=0)
    moving = np.flatnonzero(size >= 1e-6 * size.max())
    few = moving[(np.array([1, 2]) * len(moving)) // 3]
    return list(dict.fromkeys([int(size.argmax()), *few.tolist()]))


def transient_report(result: TransientResult, digits: int | None) -> Report:
    symbols = {"deflection": "y", "velocity": "v", "moment": "M"}

    def grids(view: View) -> list[Grid]:
        time = Strip("t", result.t)
        if view is View.DATA:
            strips = [
                s for n, y in symbols.items() for s in _stations(result.x, y, result.values[n])
            ]
            return [listing("", time, *strips)]
        brief = len(result.t) > MOST_LINES and view is not View.WORKBOOK
        histories = [
            listing(name.capitalize(), time, *_stations(result.x, symbol, result.values[name]))
            for name, symbol in symbols.items()
            if not brief
        ]
        peaks = [
            strip
            for name in symbols
            for strip in (
                Strip(name.capitalize(), result.peaks[name][0]),
                Strip("at t", result.peaks[name][1], style=".5g"),
            )
        ]
        remarks = [f"From {result.modes} modes."]
        remarks += [f"The {len(result.t):,} times are in --format csv, or --output FILE."] * brief
        return [*histories, listing("Peaks", Strip("x", result.x), *peaks, remarks=remarks)]

    def data() -> dict[str, Any]:
        peaks = {name: {"value": value, "t": t} for name, (value, t) in result.peaks.items()}
        return {
            "t": result.t,
            **result.values,
            "peaks": peaks,
            "modes": result.modes,
            "error_estimate": result.errors,
        }

    def curves(figure: "Figure") -> None:
        figure.set_figheight(6)
        for axes, name in zip(figure.subplots(3, sharex=True), symbols, strict=True):
            for index in _spread(result.values[name]):
                axes.plot(
                    result.t,
                    result.values[name][:, index],
                    linewidth=1,
                    label=f"x = {result.x[index]:.4g}",
                )
            axes.set_ylabel(with_unit(name.capitalize(), result.case))
            axes.margins(x=0)
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        axes.set_xlabel(with_unit("t", result.case))

    return _report(result, grids, data, curves, digits)


def _bounded(values: Floats) -> list[Entry]:
    return ["unbounded" if math.isnan(value) else value for value in values.tolist()]


def harmonic_report(result: HarmonicResult, digits: int | None) -> Report:
    fields = {}
    for prefix, values in (("", result.deflection), ("moment_", result.moment)):
        size = np.abs(values)
        # What is only round-off has no phase; and a lag of half a turn is always −180°.
        still = size < 1e-11 * np.nan_to_num(size).max(axis=1, keepdims=True)
        phase = np.where(still, 0.0, np.angle(values, deg=True))
        fields[f"{prefix}amplitude"] = np.where(still, 0.0, size)
        fields[f"{prefix}phase"] = np.where(phase > 180 - 1e-9, -180.0, phase) + 0.0
    labels = ("Amplitude", "Phase, °", "Moment", "Phase, °")

    def grids(view: View) -> list[Grid]:
        found = result.resonances
        resonances = listing(
            "Resonances",
            Strip("Mode", [r.mode for r in found]),
            Strip("ω, rad/s", [r.omega for r in found]),
            Strip("f, Hz", [r.omega / math.tau for r in found]),
            Strip("At x", [r.x for r in found]),
            Strip(
                "By energy balance", [r.energy_balance or "unbounded" for r in found], style=".6g"
            ),
            Strip("Direct", [r.direct or "unbounded" for r in found], style=".6g"),
        )
        if len(result.omega) == 1 and view is not View.DATA:
            strips = [
                Strip(label, _bounded(v[0]))
                for label, v in zip(labels, fields.values(), strict=True)
            ]
            return [
                resonances,
                listing(f"At ω = {result.omega[0]:g} rad/s", Strip("x", result.x), *strips),
            ]
        whole = view in (View.DATA, View.WORKBOOK)
        shown = range(len(result.x)) if whole else _spread(fields["amplitude"])[:1]
        strips = [
            Strip(
                f"{name}({result.x[index]:.6g})",
                _bounded(values[:, index]),
                style=".6g",
            )
            for name, values in fields.items()
            for index in shown
        ]
        curve = listing(
            "Response" if whole else "Response where it is largest",
            Strip("ω, rad/s", result.omega),
            Strip("f, Hz", result.omega / math.tau),
            *strips,
        )
        return [curve] if view is View.DATA else [curve, resonances]

    def data() -> dict[str, Any]:
        resonances = [resonance._asdict() for resonance in result.resonances]
        return {"omega": result.omega, **fields, "phase_unit": "degree", "resonances": resonances}

    def curves(figure: "Figure") -> None:
        if len(result.omega) == 1:
            stack = dict(
                zip(
                    (*labels[:3], "Its phase, °"),
                    (values[0] for values in fields.values()),
                    strict=True,
                )
            )
            diagram_stack(
                result.case, [(f"ω = {result.omega[0]:g} rad/s", result.x, stack)], figure
            )
            return
        figure.set_figheight(5)
        upper, lower = figure.subplots(2, sharex=True, height_ratios=(2, 1))
        for index in _spread(fields["amplitude"]):
            upper.plot(
                result.omega, fields["amplitude"][:, index], label=f"x = {result.x[index]:.4g}"
            )
            lower.plot(result.omega, fields["phase"][:, index])
        upper.set_ylabel(with_unit("Amplitude", result.case))
        upper.set_yscale("log" if (fields["amplitude"] > 0).any() else "linear")
        lower.set(ylabel="Phase, °", xlabel="ω, rad/s", yticks=(-180, -90, 0, 90, 180))
        upper.legend()

    return _report(result, grids, data, curves, digits)
