"""Pictures of a static, transient or harmonic response."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.reports.amounts import labelled, place
from beamtab.reports.content.response.common import heading, places_of
from beamtab.reports.content.response.harmonic import Polar, polar
from beamtab.reports.figures.along import INK
from beamtab.reports.figures.beam_figures import Diagrams, diagram_stacks
from beamtab.reports.sampling import lively_stations
from beamtab.response.fields import UNITS
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.static import StaticResult
from beamtab.response.transient import TransientResult


def _label(name: str, case: Case) -> str:
    return labelled(heading(name), UNITS[name], case.units)


def _amplitude_label(name: str, case: Case) -> str:
    return (
        labelled("Amplitude", u.LENGTH, case.units) if name == "deflection" else _label(name, case)
    )


def static_diagrams(result: StaticResult, names: list[str], figure: Figure) -> None:
    case = result.case
    curves = {_label(name, case): result.diagrams[name] for name in reversed(names)}
    diagram_stacks(case, [Diagrams(str(case.method), result.x, curves)], figure)


def histories(result: TransientResult, stations: Mapping[str, list[int]], figure: Figure) -> None:
    """Each quantity against time, at its own `stations`."""
    units = result.case.units
    figure.set_figheight(2 * len(stations))
    rows = figure.subplots(len(stations), sharex=True, squeeze=False)[:, 0]
    for axes, (name, indices) in zip(rows, stations.items(), strict=True):
        for index in indices:
            label = place(places_of(result, name)[index], units, 4)
            axes.plot(result.t, result.values[name][:, index], linewidth=1, label=label)
        axes.set_ylabel(_label(name, result.case))
        axes.margins(x=0)
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    rows[-1].set_xlabel(labelled("t", u.TIME, units))


def _converged_twins(result: HarmonicResult, fields: Polar, figure: Figure) -> Polar:
    """Beside a hand result, the continuous beam's fields, which are to be drawn dashed."""
    if not (exact := result.converged_values):
        return {}
    figure.supxlabel(f"Solid is {result.case.method}, and dashed is converged.", size=8)
    return {name: polar(exact[name]) for name in fields}


def steady_diagrams(result: HarmonicResult, fields: Polar, figure: Figure) -> None:
    """Along the beam, at the one frequency."""

    def curves(of: Polar) -> dict[str, Floats]:
        found = {}
        for name, (amplitude, phase) in of.items():
            found[_amplitude_label(name, result.case)] = amplitude[0]
            found["Phase, °" if name == "deflection" else f"{heading(name)}\nphase, °"] = phase[0]
        return found

    title, twins = f"ω = {result.omega[0]:g} rad/s", _converged_twins(result, fields, figure)
    diagram_stacks(result.case, [Diagrams(title, result.x, curves(fields), curves(twins))], figure)


def response_curves(result: HarmonicResult, fields: Polar, figure: Figure) -> None:
    """Each field's amplitude above its phase, at its own liveliest stations."""
    case, count, twins = result.case, len(fields), _converged_twins(result, fields, figure)
    figure.set_figheight(2 + 3 * count)
    rows = figure.subplots(2 * count, sharex=True, height_ratios=(2, 1) * count).reshape(count, 2)
    for (upper, lower), (name, (amplitude, phase)) in zip(rows, fields.items(), strict=True):
        for index in lively_stations(amplitude):
            label = place(places_of(result, name)[index], case.units, 4)
            upper.plot(result.omega, amplitude[:, index], label=label)
            lower.plot(result.omega, phase[:, index])
            for axes, values in zip((upper, lower), twins.get(name, ()), strict=False):
                axes.plot(result.omega, values[:, index], "--", color=INK, linewidth=1)
        upper.set_ylabel(_amplitude_label(name, case))
        upper.set_yscale("log" if (amplitude > 0).any() else "linear")
        lower.set(ylabel="Phase, °", yticks=(-180, -90, 0, 90, 180))
        upper.legend()
    rows[-1, 1].set_xlabel("ω, rad/s")
