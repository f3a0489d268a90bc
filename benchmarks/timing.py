"""What the benchmarks share. Importing this first keeps every library on one thread."""

import compileall
import os
import subprocess
import sys
import time
import tracemalloc
from functools import partial
from importlib.util import find_spec

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"


def best_time(function, repeats=7):
    """The shortest of several warm runs, in seconds, and the last result."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return min(times[1:] or times), result


def time_ratio(function, yardstick, rounds, repeats):
    """Of their best times. They take turns, so that both see the same machine."""
    times = [[best_time(f, repeats)[0] for f in (function, yardstick)] for _ in range(rounds)]
    first, second = map(min, zip(*times, strict=True))
    return first / second


def command_runner(*arguments):
    """Runs this Python with the arguments."""
    return partial(subprocess.run, [sys.executable, *arguments], capture_output=True, check=True)


def compile_package():
    """An installed package is compiled; an editable one may not be."""
    compileall.compile_dir(find_spec("beamtab").submodule_search_locations[0], quiet=1)


def peak_megabytes(function):
    """The most that Python and NumPy held at once."""
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
