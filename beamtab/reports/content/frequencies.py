"""The frequencies that open and close the report of `beamtab solve`."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from beamtab.methods.converged.modes import PROVED_MODES
from beamtab.methods.converged.proof import POOR_MISFIT
from beamtab.methods.fewest import CLOSE
from beamtab.methods.registry import METHODS
from beamtab.methods.result import Result
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.model.units import OMEGA, OMEGA2
from beamtab.reports.amounts import labelled
from beamtab.reports.content.modal_properties import mode_names
from beamtab.reports.motions import leading_motion
from beamtab.reports.report import Grid, Strip, View, grid_of, listing
from beamtab.worksheet.across_rows import Stack
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Constant, Rule, SquareRoot
from beamtab.worksheet.table import Table, columns_of

TITLE = "Natural frequencies"
#: The opening line has room for this many.
MOST_IN_LINE, MOST_LABELLED_IN_LINE = 5, 3


def opening(result: Result) -> list[str]:
    """The frequencies in a line; and the converged ones in another, if they are not as good."""

    modes = result.modes
    labels = [m.label if m.hoop_waves is None else f"n = {m.hoop_waves}" for m in modes]
    most = MOST_LABELLED_IN_LINE if any(labels) else MOST_IN_LINE

    def line(name: str, omegas: Sequence[float], notes: Sequence[str | None]) -> str:
        hertz = [_in_hertz(omega, note) for omega, note in zip(omegas[:most], notes, strict=False)]
        if len(omegas) > most:
            hertz.append("…")
        return f"{name}, Hz: {', '.join(hertz)}"

    lines = [line("Frequencies", [mode.omega for mode in modes], labels)] if modes else []
    if any(abs(mode.error_percent or 0) > 100 * CLOSE for mode in modes):
        exact = [mode.converged_omega or 0.0 for mode in modes]
        lines.append(line("Converged", exact, [mode.label for mode in modes]))
    return lines


def proof_fault(mode: Mode) -> str:
    """Which test its proof table fails, if it has one that does."""
    if mode.worked_omega is None or mode.shape_misfit is None:
        return ""
    if not abs(mode.worked_omega / mode.omega - 1) <= CLOSE:
        return f"does not come within {100 * CLOSE:g} % of its frequency"
    if not mode.shape_misfit <= POOR_MISFIT:
        return f"does not bring its shape back within {100 * POOR_MISFIT:g} %"
    return ""


def _in_hertz(omega: float, label: str | None) -> str:
    hertz = f"{omega / math.tau:#.6g}".removesuffix(".")
    return f"{hertz} ({label})" if label else hertz


def summary(result: Result, digits: int | None, view: View, proved: bool) -> Grid:
    """If `proved`, with the frequency that each proof table gives."""
    modes, continuous = result.modes, METHODS[result.method].continuous
    if result.overdamped_roots is not None:
        return _complex_summary(result, digits, view, proved)
    units = result.case.units
    style = f"#.{digits or (10 if continuous else 6)}g"
    strips = [
        *mode_names(modes),
        Strip("ω²", [mode.omega**2 for mode in modes], style=style, unit=OMEGA2.name(units)),
        Strip("ω, rad/s", [mode.omega for mode in modes], style=style),
        Strip("f, Hz", [mode.hertz for mode in modes], style=style),
        *_errors(result, style, view),
    ]
    proved = proved and continuous and any(mode.worked_omega is not None for mode in modes)
    if proved:
        # Beside the labels, its unit would not fit 80 columns.
        unit = "" if view is View.SCREEN and modes[0].label else OMEGA.name(units)
        worked = [None if proof_fault(mode) else mode.worked_omega for mode in modes]
        strips.append(Strip("Worked ω", worked, style="#.5g", unit=unit))
    remarks = _remarks(result)
    if proved and (failed := [str(m.number) for m in modes if proof_fault(m)]):
        remarks.append(f"Modes whose proof tables failed: {', '.join(failed)}. See the warnings.")
    if proved and len(modes) > PROVED_MODES:
        remarks.append(f"Only the first {PROVED_MODES} modes have proof tables.")
    if view is View.SCREEN and not result.case.plate and modes:
        sketches = (f"{mode.number}:{_sketch(result.case, mode)}" for mode in modes)
        remarks.insert(0, f"Shapes  {'  '.join(sketches)}")
    return listing(TITLE, *strips, remarks=remarks)


def _complex_summary(result: Result, digits: int | None, view: View, proved: bool) -> Grid:
    modes, style = result.modes, f"#.{digits or 10}g"
    strips = mode_names(modes)
    if result.case.is_shaft:
        strips.append(Strip("Whirl", [mode.whirl for mode in modes], prose=True))
    # Beside the labels, more would not fit 80 columns.
    narrow = view is View.SCREEN and any(mode.label for mode in modes)
    ratios = [mode.damping_ratio for mode in modes]
    strips += [
        Strip("ω, rad/s", [mode.omega for mode in modes], style=style),
        Strip("f, Hz", [mode.hertz for mode in modes], style=style),
        Strip("ζ", ratios, style=f".{digits or 6}g"),
        Strip("Rel. error", [mode.error_estimate for mode in modes], style=".0e"),
    ]
    if view is not View.SCREEN:
        strips.append(Strip("σ, 1/s", [mode.growth_rate for mode in modes], style=style))
    if proved and not narrow:
        strips.append(Strip("Worked ω", [mode.worked_omega for mode in modes], style=style))
    remarks = ["The frequencies are damped, and ζ is the damping ratio."] if any(ratios) else []
    return listing(TITLE, *strips, remarks=remarks + _remarks(result))


def _errors(result: Result, style: str, view: View) -> list[Strip]:
    modes = result.modes
    if METHODS[result.method].continuous:
        return [Strip("Rel. error", [mode.error_estimate for mode in modes], style=".0e")]
    exact = [mode.converged_omega for mode in modes if mode.converged_omega]
    if not exact:
        errors = [None if m.error_estimate is None else 100 * m.error_estimate for m in modes]
        return [Strip("Estimated error, %", errors, style=".2g")]
    # The heading of ω gives the unit. Once more would not fit 80 columns.
    unit = "" if view is View.SCREEN else OMEGA.name(result.case.units)
    return [
        Strip("Converged ω", exact, style=style, unit=unit),
        Strip("Error, %", [mode.error_percent for mode in modes], style="+.2g"),
        Strip("Converged f, Hz", [omega / math.tau for omega in exact], style=style),
    ]


def _remarks(result: Result) -> list[str]:
    remarks = [*result.remarks]
    if count := result.rigid_body_modes:
        remarks.append(f"Rigid-body modes, at ω = 0 and not listed: {count}.")
    roots = result.overdamped_roots or []
    if roots:
        listed = ", ".join(f"{root:.7g}" for root in roots)
        remarks.append(f"Roots that do not oscillate, 1/s: {listed}.")
    if any(warning.startswith("unstable") for warning in result.warnings):
        remarks.append("UNSTABLE: see the warnings.")
    if not result.converged:
        remarks.append("NOT CONVERGED: see the warnings.")
    return remarks


def _sketch(case: Case, mode: Mode) -> str:
    """Root to tip, in bars."""
    twisting = not mode.label and (mode.torsion_share or 0) > 0.5
    shape = mode.twist if twisting else getattr(mode, leading_motion(case, mode))
    values = np.interp(np.linspace(mode.x[0], mode.x[-1], 13), mode.x, shape)
    levels = (values - values.min()) / (np.ptp(values) or 1)
    return "".join("▁▂▃▄▅▆▇█"[round(7 * level)] for level in levels.tolist())


def live_summary(result: Result) -> Grid:
    """The frequencies as rules on the worksheet, so that a spreadsheet keeps them up to date."""
    columns = {column.key: column for column in columns_of(result.tables)}
    rows = Rows.named("Mode", [str(mode.number) for mode in result.modes])
    table, units = Table("summary", TITLE), result.case.units
    names = mode_names(result.modes)

    def of_each_mode(name: str) -> Rule:
        return Stack(rows, [columns[f"{mode.number}.{name}"] for mode in result.modes])

    if result.overdamped_roots is not None:
        omega = table.derive("omega", "Worked ω, rad/s", of_each_mode("root.worked_omega"))
        table.derive("hertz", "Worked f, Hz", omega / Constant(math.tau))
        table.derive("damping_ratio", "Worked ζ", of_each_mode("root.damping_ratio"))
        written = summary(result, None, View.WORKBOOK, proved=False).strips[len(names) :]
        remark = "The shapes are givens, so a change shows only its first effect. Solve afresh."
    elif METHODS[result.method].continuous:
        omega = table.derive("omega", "Worked ω, rad/s", of_each_mode("proof.worked_omega"))
        table.derive("hertz", "Worked f, Hz", omega / Constant(math.tau))
        table.derive("misfit", "Misfit of the shape", of_each_mode("proof.misfit"))
        written = summary(result, None, View.WORKBOOK, proved=False).strips[1 + len(names) :]
        remark = (
            "The shapes, reactions and converged ω are givens. After a change, the misfit shows "
            "how far each is from a mode of the changed beam: solve afresh for that."
        )
    else:
        omega2 = table.derive("omega2", labelled("ω²", OMEGA2, units), of_each_mode("omega2"))
        omega = table.derive("omega", "ω, rad/s", SquareRoot(omega2))
        table.derive("hertz", "f, Hz", omega / Constant(math.tau))
        table.derive("drift", "Unconverged by", of_each_mode("drift"))
        written = _errors(result, "g", View.WORKBOOK)
        remark = (
            "The iterations are fixed in number. "
            "If one is unconverged by more than 1e-3, solve afresh."
        )
    fixed = [
        strip if strip.prose else replace(strip, label=f"{strip.label}, as written", style="g")
        for strip in written
    ]
    strips = [*grid_of(table).strips, *fixed, *names[1:]]
    return listing(TITLE, *strips, remarks=[*_remarks(result), remark])
