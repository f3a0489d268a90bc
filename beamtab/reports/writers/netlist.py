"""An analyzer as a SPICE netlist, which `ngspice -b` runs as it stands."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.loads import History
from beamtab.studies.analyzer import UNIT_RESISTOR, Analyzer
from beamtab.studies.circuit import Amplifier, reversed_name

OPEN_LOOP_GAIN = 1e12
PRINTED = 500
#: A formula takes the first of these that leaves less than this share of it, on average.
SAMPLES, FOLLOWED = (4000, 8000, 16_000, 32_000, 64_000), 1e-3
#: The steps in a period of the highest mode; and the fewest and most in all.
PER_PERIOD, FEWEST_STEPS, MOST_STEPS = 200, 4000, 200_000


def _figure(value: float) -> str:
    return f"{value + 0.0:.14g}"


def _amplifier(amplifier: Amplifier, farads: float) -> Iterator[str]:
    name, grid = amplifier.name, f"{amplifier.name}_in"
    yield f"E{name} {name} 0 0 {grid} {OPEN_LOOP_GAIN:g}"
    if amplifier.integrates:
        yield f"C{name} {name} {grid} {_figure(farads)} IC={_figure(amplifier.start)}"
    else:
        yield f"R{name} {name} {grid} {_figure(UNIT_RESISTOR)}"
    for source, gain in amplifier.inputs.items():
        yield f"R{name}_{source} {source} {grid} {_figure(UNIT_RESISTOR / gain)}"


def _sampled(formula: Callable[[Floats], Floats], until: float) -> list[tuple[float, float]]:
    """So closely that straight lines follow it."""
    for count in SAMPLES:
        t = np.linspace(0, until, count + 1)
        # Off the middle, so that a wave in step with the samples still shows.
        between = t[:-1] + 0.4142 * t[1]
        with np.errstate(all="ignore"):
            values, checks = (np.broadcast_to(formula(each), each.shape) for each in (t, between))
        if not np.isfinite(np.append(values, checks)).all():
            raise InputError("a load's history is not finite throughout. Correct its formula.")
        if np.abs(np.interp(between, t, values) - checks).sum() <= FOLLOWED * np.abs(checks).sum():
            return list(zip(t.tolist(), values.tolist(), strict=True))
    raise InputError(
        f"a load's history varies too quickly for {SAMPLES[-1]:,} samples. Lower --until."
    )


def _points(history: History, until: float) -> list[tuple[float, float]]:
    if history.formula:
        return _sampled(history.formula, until)
    times, values = history.table or (np.zeros(1), np.ones(1))
    points = [(0.0, float(np.interp(0, times, values, left=0.0)))]
    for t, value in zip([times[0], *times], [0.0, *values], strict=True):
        # SPICE's times must rise, so a jump takes a moment.
        if t > 0:
            points.append((max(t, points[-1][0] + 1e-9 * until), value))
    return points


def _source(name: str, points: list[tuple[float, float]], pace: float) -> Iterator[str]:
    yield f"V{name} {name} 0 PWL("
    yield from (f"+ {_figure(pace * t)} {_figure(value)}" for t, value in points)
    yield "+ )"


def netlist(found: Analyzer, title: str) -> str:
    pace, until = found.rc / found.unit_time, found.until
    steps = PER_PERIOD * until * found.highest_omega / math.tau
    step = pace * until / min(max(steps, FEWEST_STEPS), MOST_STEPS)
    # SPICE obeys some comments, so a title gets a line that begins with words of our own.
    lines = ["beamtab: " + "".join(c if c.isascii() and c.isprintable() else "?" for c in title)]
    lines += [
        "* Howe's differential analyzer. Each amplifier is ideal, and reverses its inputs.",
        "* The recorders give the beam's time, deflections and moments, a volt to each unit.",
    ]
    for name, history in found.histories.items():
        lines += _source(name, _points(history, until), pace)
        lines.append(f"E{reversed_name(name)} {reversed_name(name)} 0 0 {name} 1")
    for amplifier in found.circuit.amplifiers.values():
        lines += _amplifier(amplifier, found.rc / UNIT_RESISTOR)
    lines += _source("beam_time", [(0.0, 0.0), (until, until)], pace)
    for name, x, terms in found.recorders:
        total = "".join(f"{size:+.14g}*v({node})" for node, size in terms.items())
        lines += [f"* {name} is at x = {x:.10g}", f"B{name} {name} 0 V=0{total}"]
    printed = ["beam_time", *(recorder.name for recorder in found.recorders)]
    lines += [
        ".options interp nopage numdgt=9",
        f".width out={32 + 16 * len(printed)}",
        f".tran {_figure(pace * until / PRINTED)} {_figure(pace * until)} 0 {_figure(step)} uic",
        ".print tran " + " ".join(f"v({name})" for name in printed),
        ".end",
    ]
    return "\n".join(lines) + "\n"
