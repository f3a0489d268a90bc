"""Transients: whole commands in units of `import numpy`, and one beside OpenSeesPy.

pip install ".[benchmark]"; python benchmarks/response.py
"""

from timing import command_runner, compile_package  # isort: skip

import resource
import tempfile
import time
from functools import cache, partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
import yaml

import beamtab

RATIO = {"damping": {"ratio": 0.02}}
DEEP_BEAM = RATIO | {
    "length": 3,
    "beam": {"EI": 8e7, "mass": 150, "kGA": 6e8, "rotary_inertia": 3},
    "loads": [{"x": 3, "force": 1e5}],
}
WING = RATIO | {
    "length": 6.096,
    "motion": "coupled",
    "beam": {
        "EI": 9.77e6,
        "GJ": 9.87e5,
        "mass": 35.71,
        "polar_inertia": 8.64,
        "cg_offset": 0.18288,
    },
    "attachments": [{"x": 6.096, "mass": 80, "cg_offset": -0.3, "polar_inertia": 15}],
    "loads": [{"distributed": [1000, 500]}],
}
THREE_SPANS = {
    "length": 30,
    "beam": {"EI": 1e9, "mass": 2000},
    "ends": {"root": "pinned", "tip": "pinned"},
    "attachments": [{"x": 10, "support": "pinned"}, {"x": 20, "support": "pinned"}],
    "loads": [{"distributed": 1e4, "history": {"t": [0, 0.02], "value": [0, 1]}}],
    "damping": {"viscous": 4000},
}
TIMES = 200


def cpu_time(function):
    """With that of the processes that it starts. A busy machine disturbs it less than the clock."""

    def now():
        return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = now()
    function()
    return now() - start


def cpu_ratio(function, yardstick, rounds):
    times = [(cpu_time(function), cpu_time(yardstick)) for _ in range(rounds)]
    first, second = map(min, zip(*times, strict=True))
    return first / second


def many_loads(count):
    """Each has a place and a frequency of its own, over the same ranges whatever their number."""
    loads = [
        {"x": k / count, "force": 1, "history": f"sin({100 * k // count}*t)"}
        for k in range(1, count + 1)
    ]
    return {"length": 1, "beam": {"EI": 1, "mass": 1}, "loads": loads}


def opensees(elements, steps):
    """The three spans for a second: deflection and moment at beamtab's stations and times."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    for node in range(elements + 1):
        ops.node(node, 30 * node / elements, 0.0)
        ops.fix(node, 1, int(node % (elements // 3) == 0), 0)
    for k in range(elements):
        ops.element("elasticBeamColumn", k, k, k + 1, 1.0, 1e9, 1.0, 1, "-mass", 2000.0, "-cMass")
    ops.timeSeries("Path", 1, "-time", 0.0, 0.02, 9.0, "-values", 0.0, 1.0, 1.0)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-range", 0, elements - 1, "-type", "-beamUniform", 1e4)
    ops.rayleigh(2.0, 0.0, 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    found, nodes = np.zeros((2, TIMES + 1, 11)), range(0, elements, elements // 10)
    for row in range(1, TIMES + 1):
        ops.analyze(steps // TIMES, 1 / steps)
        found[0, row, :10] = [ops.nodeDisp(node, 2) for node in nodes]
        found[1, row, :10] = [-ops.eleDynamicalForce(node)[2] for node in nodes]
    return found


def beside_opensees():
    """It gets the least work that brings both within each share of their largest values.

    The last share is beamtab's own error estimate.
    """
    ours = beamtab.transient(THREE_SPANS, 1)
    exact = np.array([ours.deflection, ours.moment])
    largest = np.abs([ours.largest.deflection.value, ours.largest.moment.value])

    @cache
    def error(elements, steps):
        return (np.abs(opensees(elements, steps) - exact).max(axis=(1, 2)) / largest).max()

    def coarsest(share):
        """More steps are tried until they stop helping, and then more elements."""
        ladder = [TIMES * round(14 * 2 ** (k / 2)) for k in range(12)]
        for elements in (30, 60, 120):
            for fewer, steps in pairwise(ladder):
                if error(elements, steps) <= share:
                    return elements, steps
                if error(elements, steps) > error(elements, fewer):
                    break
        raise ArithmeticError("the elements did not converge")

    for share in (1e-3, 1e-4, ours.error_estimate.moment):
        elements, steps = coarsest(share)
        run = partial(beamtab.transient, THREE_SPANS, 1)
        ratio = cpu_ratio(partial(opensees, elements, steps), run, 4)
        print(f"to {share:.0e}: {elements} elements, {steps:,} steps, {ratio:.1f} times as long")


if __name__ == "__main__":
    compile_package()
    bare = command_runner("-c", "import numpy")
    cases = {"a deep beam": DEEP_BEAM, "a wing": WING, "100 loads": many_loads(100)}
    with tempfile.TemporaryDirectory() as folder:
        for name, case in cases.items():
            (path := Path(folder) / "case.yaml").write_text(yaml.safe_dump(case))
            run = command_runner("-m", "beamtab", "transient", path, "--until", "1")
            print(f"{name}: {cpu_ratio(run, bare, 6):.1f} imports")
    few, *more = (partial(beamtab.transient, many_loads(n), 1) for n in (25, 50, 100))
    print("25 loads to 50, and to 100:", *(f"time × {cpu_ratio(run, few, 6):.2f}" for run in more))
    beside_opensees()
