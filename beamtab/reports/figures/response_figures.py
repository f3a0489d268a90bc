"""Pictures of a static, transient or harmonic response."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.reports.amounts import labelled, place
from beamtab.reports.figures.beam_figures import Diagrams, diagram_stacks, result_label
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.static import StaticResult
from beamtab.response.transient import TransientResult


def static_diagrams(result: StaticResult, figure: Figure) -> None:
    case = result.case
    curves = {
        result_label(name, case): values for name, values in reversed(result.diagrams.items())
    }
    diagram_stacks(case, [Diagrams(str(case.method), result.x, curves)], figure)


def histories(result: TransientResult, stations: Mapping[str, list[int]], figure: Figure) -> None:
    """Each quantity against time, at its own `stations`."""
    units = result.case.units
    figure.set_figheight(6)
    rows = figure.subplots(len(stations), sharex=True)
    for axes, (name, indices) in zip(rows, stations.items(), strict=True):
        for index in indices:
            label = place(result.x[index], units, 4)
            axes.plot(result.t, result.values[name][:, index], linewidth=1, label=label)
        axes.set_ylabel(result_label(name, result.case))
        axes.margins(x=0)
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    rows[-1].set_xlabel(labelled("t", u.TIME, units))


def steady_diagrams(result: HarmonicResult, fields: Mapping[str, Floats], figure: Figure) -> None:
    """Along the beam, at the one frequency."""
    case = result.case
    curves = {
        labelled("Amplitude", u.LENGTH, case.units): fields["amplitude"][0],
        "Phase, °": fields["phase"][0],
        result_label("moment", case): fields["moment_amplitude"][0],
        "Its phase, °": fields["moment_phase"][0],
    }
    diagram_stacks(case, [Diagrams(f"ω = {result.omega[0]:g} rad/s", result.x, curves)], figure)


def response_curves(
    result: HarmonicResult, fields: Mapping[str, Floats], stations: list[int], figure: Figure
) -> None:
    units = result.case.units
    figure.set_figheight(5)
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    for index in stations:
        label = place(result.x[index], units, 4)
        upper.plot(result.omega, fields["amplitude"][:, index], label=label)
        lower.plot(result.omega, fields["phase"][:, index])
    upper.set_ylabel(labelled("Amplitude", u.LENGTH, units))
    upper.set_yscale("log" if (fields["amplitude"] > 0).any() else "linear")
    lower.set(ylabel="Phase, °", xlabel="ω, rad/s", yticks=(-180, -90, 0, 90, 180))
    upper.legend()
