"""How plates, chains, sweeps, transients and the table reader grow, as ratios from one run.

The unit of time is the CPU time of a whole `python -c "import numpy"`.

    python benchmarks/scaling.py                    large runs, in about a minute
    python benchmarks/scaling.py limits [WORD...]   runs just inside each limit, or those so titled
"""

import timing  # noqa: F401  # isort: skip

import os
import subprocess
import sys
import tempfile
from pathlib import Path

BEAM = "length: 1\nbeam: {EI: (1 - x/2)^4, mass: (1 - x/2)^2}\n"
PLATE = """plate: {size: [1, 1], thickness: 1, E: 10.92, poisson: 0.3, density: 1,
  edges: {left: clamped, right: free, bottom: free, top: free}}
modes: 6
"""
SPATIAL = """length: 10
motion: spatial
beam: {EI: 2e6, EI_edge: 3e6, GJ: 1e6, EA: 1e9, kGA: 3e8, mass: 10, rotary_inertia: 0.02}
"""
STEP = BEAM + "loads: [{distributed: 1}]\ndamping: {viscous: 0.5}\n"
COUPLED = """length: 1
motion: coupled
beam: {E: 1, I: 1, fibre_distance: 1, GJ: 2, mass: 1, polar_inertia: 0.1, cg_offset: 0.1}
loads: [{distributed: 1}]
damping: {ratio: 0.02}
"""
SWEPT = BEAM + "attachments: [{x: 1, mass: 0}]\nmodes: 5\n"
TABLED = "length: 1\nbeam: {{file: {rows}.csv}}\nmethod: converged\n"
#: It writes 464 numbers for each station.
TEN_MODES = "solve --method summation --modes 10 --all --intervals"


def on_springs(count):
    springs = ", ".join(f"{{x: {10 * (n + 1) / count}, spring: 1e4}}" for n in range(count))
    return f"{SPATIAL}attachments: [{springs}]\n"


LARGE = {
    "plate, 100 × 100": (PLATE, "solve --intervals 100 --summary"),
    "plate, 300 × 300": (PLATE, "solve --intervals 300 --summary"),
    "differences, 2,000 cells": (BEAM, "solve --method differences --intervals 2000 --summary"),
    "sweep, 1,000 points": (SWEPT, "sweep attachments.1.mass 0 2 --points 1000"),
    "transient, 100,000 times": (STEP, "transient --until 10 --step 1e-4 --format csv"),
    "transient, 400,000 times": (STEP, "transient --until 10 --step 2.5e-5 --format csv"),
    "CSV of 10,000 rows": (TABLED.format(rows=10_000), "solve --summary"),
    "CSV of 100,000 rows": (TABLED.format(rows=100_000), "solve --summary"),
}
AT_LIMITS = {
    "working": (BEAM + "iterations: 122\n", "solve --modes 2 --intervals 90000 -o out.json"),
    "JSON": (BEAM, f"{TEN_MODES} 57000 -o out.json"),
    "CSV": (BEAM, f"{TEN_MODES} 47000 -o out.csv"),
    "terms": (on_springs(178), "solve --summary"),
    "shapes": (SPATIAL, "solve --modes 83 --intervals 100000"),
    "plate": (PLATE, "solve --intervals 400 --modes 62 --summary"),
    "Markdown": (BEAM, f"{TEN_MODES} 21500 -o out.md"),
    "workbook": (BEAM, f"{TEN_MODES} 7500 -o out.xlsx"),
    "HTML": (BEAM, f"{TEN_MODES} 3220 -o out.html"),
    "differences": (BEAM, "solve --method differences --intervals 99000 --modes 100 --summary"),
    "sweep": (TABLED.format(rows=100_000) + "modes: 1\n", "sweep axial_force 0 1 --points 199"),
    "transient": (COUPLED, "transient --until 9 --step 2e-5 -o out.csv"),
    "harmonic": (
        COUPLED + "intervals: 49\n",
        "harmonic --omega 1 --to 50 --points 99000 -o out.json",
    ),
    "wide transient": (COUPLED, "transient --intervals 99999 --until 0.049 --step 1e-3 -o out.csv"),
    "wide harmonic": (
        COUPLED,
        "harmonic --intervals 99999 --omega 1 --to 3 --points 50 -o out.csv",
    ),
    "wide table": (STEP + "intervals: 3150\n", "transient --until 2.48 --step 0.01 -o out.md"),
}


def whole_run(*arguments):
    """CPU seconds, and peak resident megabytes."""
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def write_table(rows):
    places = (k / rows for k in range(rows + 1))
    lines = (f"{x},{(1 - x / 2) ** 4},{(1 - x / 2) ** 2}" for x in places)
    Path(f"{rows}.csv").write_text("x,EI,mass\n" + "\n".join(lines))


def measure(runs):
    for rows in (10_000, 100_000):
        write_table(rows)
    unit = min(whole_run("-c", "import numpy")[0] for _ in range(7))
    print(f"the unit is {unit:.2f} s here")
    for title, (case, arguments) in runs.items():
        Path("case.yaml").write_text(case)
        command, *options = arguments.split()
        seconds, megabytes = whole_run("-m", "beamtab", command, "case.yaml", *options)
        print(f"{title}: {seconds / unit:.0f} units, {megabytes:.0f} MB", flush=True)


if __name__ == "__main__":
    at_limits, titles = sys.argv[1:2] == ["limits"], sys.argv[2:]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        measure({title: AT_LIMITS[title] for title in titles or AT_LIMITS} if at_limits else LARGE)
