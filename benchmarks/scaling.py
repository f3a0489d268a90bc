"""How plates, chains, sweeps, transients and the table reader grow, as ratios from one run.

The unit of time is a whole `python -c "import numpy"`.
"""

from timing import best_time  # isort: skip

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BEAM = "length: 1\nbeam: {EI: (1 - x/2)^4, mass: (1 - x/2)^2}\n"
PLATE = """plate: {size: [1, 1], thickness: 1, E: 10.92, poisson: 0.3, density: 1,
  edges: {left: clamped, right: free, bottom: free, top: free}}
modes: 6
"""
STEP = BEAM + "loads: [{distributed: 1}]\ndamping: {viscous: 0.5}\n"
SWEPT = BEAM + "attachments: [{x: 1, mass: 0}]\nmodes: 5\n"
TABLED = "length: 1\nbeam: {{file: {rows}.csv}}\nmethod: converged\n"
RUNS = {
    "plate, 100 × 100": (PLATE, "solve --intervals 100 --summary"),
    "plate, 300 × 300": (PLATE, "solve --intervals 300 --summary"),
    "differences, 2,000 cells": (BEAM, "solve --method differences --intervals 2000 --summary"),
    "sweep, 1,000 points": (SWEPT, "sweep attachments.1.mass 0 2 --points 1000"),
    "transient, 100,000 times": (STEP, "transient --until 10 --step 1e-4 --format csv"),
    "transient, 400,000 times": (STEP, "transient --until 10 --step 2.5e-5 --format csv"),
    "CSV of 10,000 rows": (TABLED.format(rows=10_000), "solve --summary"),
    "CSV of 100,000 rows": (TABLED.format(rows=100_000), "solve --summary"),
}


def whole_run(*command):
    """Seconds, and peak resident megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / 1000


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    for rows in (10_000, 100_000):
        lines = (
            f"{k / rows},{(1 - k / rows / 2) ** 4},{(1 - k / rows / 2) ** 2}"
            for k in range(rows + 1)
        )
        (folder / f"{rows}.csv").write_text("x,EI,mass\n" + "\n".join(lines))
    unit = best_time(lambda: whole_run(sys.executable, "-c", "import numpy"))[0]
    print(f"the unit is {unit:.2f} s here")
    for title, (case, arguments) in RUNS.items():
        (folder / "case.yaml").write_text(case)
        command, *options = arguments.split()
        seconds, megabytes = whole_run(
            sys.executable, "-m", "beamtab", command, folder / "case.yaml", *options
        )
        print(f"{title}: {seconds / unit:.0f} units, {megabytes:.0f} MB")
