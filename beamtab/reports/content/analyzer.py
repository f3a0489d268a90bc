"""The report of `beamtab analyzer`."""

from functools import partial
from typing import Any

import numpy as np

from beamtab.reports.amounts import number
from beamtab.reports.description import case_report, describe, title_of
from beamtab.reports.loading_description import describe_loading
from beamtab.reports.report import Grid, Report, Strip, View, drawing, listing
from beamtab.reports.writers.netlist import netlist
from beamtab.studies.analyzer import UNIT_RESISTOR, Analyzer, Errors
from beamtab.studies.circuit import Amplifier, Resistor

_NAMES = (
    "y and v are a station's deflection and dy/dτ, and m its moment over EI₀/Δx². z and w are a "
    "mounted mass's, and f is a spring's force over EI₀/Δx³. not_ is the other sign."
)


def _kind(amplifier: Amplifier) -> str:
    if amplifier.integrates:
        return "integrator"
    return "summer" if amplifier.differences else "inverter"


def _amplifiers(found: Analyzer) -> Grid:
    """A line for each input."""
    rows = [
        (count, amplifier, source, gain)
        for count, amplifier in enumerate(found.circuit.amplifiers.values(), 1)
        for source, gain in amplifier.inputs.items()
    ]
    counts, amplifiers, sources, gains = zip(*rows, strict=True)
    strips = [
        Strip("Amplifier", [str(count) for count in counts]),
        Strip("Kind", [_kind(each) for each in amplifiers], prose=True),
        Strip("Output", [each.name for each in amplifiers], prose=True),
        Strip(
            "Sign", ["reversed" if each.sign < 0 else "direct" for each in amplifiers], prose=True
        ),
        Strip("Input", sources, prose=True),
        Strip("Gain", gains, style=".6g"),
        Strip("R, MΩ", [UNIT_RESISTOR / 1e6 / gain for gain in gains], style=".6g"),
    ]
    if any(each.start for each in amplifiers):
        starts = [each.start if each.integrates else None for each in amplifiers]
        strips.append(Strip("Start, V", starts, style=".6g"))
    return listing("Amplifiers and their inputs", *strips, remarks=[_NAMES])


def _frequencies(found: Analyzer) -> Grid:
    modes, pace = found.result.modes, found.rc / found.unit_time
    return listing(
        "Natural frequencies",
        Strip("Mode", [str(mode.number) for mode in modes]),
        Strip("Circuit, Hz", [mode.hertz / pace for mode in modes], style=".6g"),
        Strip("Beam, Hz", [mode.hertz for mode in modes], style=".6g"),
        Strip("Error of the cells, %", [mode.error_percent for mode in modes], style="+.3g"),
    )


def _in_words(resistor: Resistor) -> str:
    return f"{resistor.source} into {resistor.amplifier}"


def _resistor_errors(found: Analyzer, errors: Errors) -> Grid:
    return listing(
        f"Change of frequency, in percent, from errors of {errors.percent:g} % in the "
        f"{len(errors.resistors)} summing resistors",
        Strip("Mode", [str(mode.number) for mode in found.result.modes]),
        Strip("Worst resistor", [_in_words(errors.resistors[k]) for k in errors.worst], prose=True),
        Strip("Too large", errors.worst_effects[:, 0], style="+.3g"),
        Strip("Too small", errors.worst_effects[:, 1], style="+.3g"),
        Strip("Root sum square", np.linalg.norm(errors.effects, axis=0), style=".3g"),
        Strip("All at worst", np.abs(errors.effects).sum(axis=0), style=".3g"),
        remarks=["With no damping. The last two columns are to first order."],
    )


def _errors_data(errors: Errors) -> dict[str, Any]:
    return {
        "percent": errors.percent,
        "resistors": [
            {"amplifier": amplifier, "input": source, "change_percent": effects}
            for (amplifier, source), effects in zip(errors.resistors, errors.effects, strict=True)
        ],
        "worst_percent": np.abs(errors.worst_effects).max(axis=1),
        "root_sum_square_percent": np.linalg.norm(errors.effects, axis=0),
    }


def analyzer_report(found: Analyzer) -> Report:
    case, errors, amplifiers = found.result.case, found.errors, found.circuit.amplifiers.values()
    pace, farads = found.rc / found.unit_time, found.rc / UNIT_RESISTOR

    def grids(view: View) -> list[Grid]:
        if view is View.DATA and not errors:
            return [_amplifiers(found)]
        shown = [_amplifiers(found), _frequencies(found)]
        return [*shown, _resistor_errors(found, errors)] if errors else shown

    def data() -> dict[str, Any]:
        return {
            "cells": case.interval_count,
            "rc": found.rc,
            "time_scale": pace,
            "feedback_ohms": UNIT_RESISTOR,
            "feedback_farads": farads,
            "amplifiers": [
                {
                    "output": each.name,
                    "kind": _kind(each),
                    "sign": each.sign,
                    "start": each.start,
                    "inputs": [
                        {"input": source, "gain": gain, "ohms": UNIT_RESISTOR / gain}
                        for source, gain in each.inputs.items()
                    ],
                }
                for each in amplifiers
            ],
            "omega": [mode.omega for mode in found.result.modes],
            "error_percent": [mode.error_percent for mode in found.result.modes],
            "tolerance": _errors_data(errors) if errors else None,
        }

    preface = [
        *describe(case),
        *describe_loading(case),
        f"Howe's analyzer: {case.interval_count} cells, {len(amplifiers)} amplifiers.",
        f"Feedback: {number(UNIT_RESISTOR / 1e6)} MΩ on a summer, {number(farads * 1e6)} µF on an "
        "integrator.",
        f"Time scale: a unit of τ is {number(found.rc)} s of the circuit, and "
        f"{number(found.unit_time)} s of the beam.",
        "A volt is a unit of deflection. Each load's source is its history, in volts.",
    ]
    figures = {"circuit": drawing("circuit_figure:patch_diagram", found.circuit)}
    return case_report(
        case,
        preface,
        grids,
        data,
        found.result.warnings,
        figures,
        own_files={".cir": partial(netlist, found, title_of(case))},
    )
