"""The converged method against finite elements, as ratios from one run.

pip install ".[benchmark]"; python benchmarks/speed.py
"""

from timing import best_time, peak_megabytes  # isort: skip

import compileall
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import peers

import beamtab

EXACT = np.array([4.62515025243, 19.5476131805, 48.5788993339, 91.8127682608, 149.389914279])


def error(omegas):
    return np.abs(omegas / EXACT - 1).max() if len(omegas) == len(EXACT) else np.inf


def solved(stiffness, mass):
    case = beamtab.Case(length=1, beam=beamtab.Beam(EI=stiffness, mass=mass), intervals=10)
    return np.array([mode.omega for mode in beamtab.solve(case, method="converged", modes=5).modes])


def from_formula():
    return solved(*map(beamtab.Profile.function, (peers.stiffness, peers.mass)))


def from_table(rows):
    x = np.linspace(0, 1, rows + 1)
    return solved(peers.stiffness(x), peers.mass(x))


def coarsest(peer, counts, tolerance):
    """The peer at the fewest elements that reach the tolerance, or None."""
    count = next((count for count in counts if error(peer(count)) <= tolerance), None)
    return count and partial(peer, count)


def against_peers():
    ours, omegas = best_time(from_formula, 200)
    print(f"beamtab reaches {error(omegas):.0e}")
    forms = {"Hermite cubics": coarsest(peers.hermite, range(20, 1000, 20), 1e-10)}
    for degree in (4, 6, 8, 10, 12, 16, 20):
        peer = partial(peers.mixed, degree=degree)
        forms[f"mixed, degree {degree}"] = coarsest(peer, range(1, 100), 1e-10)
    for name, peer in forms.items():
        ratio = f"{best_time(peer, 30)[0] / ours:.1f} times as long" if peer else "never gets there"
        print(f"  to 1e-10, scikit-fem, {name}: {ratio}")
    peer = coarsest(peers.opensees, range(100, 2000, 50), 1e-6)
    print(f"  to 1e-6, OpenSeesPy: {best_time(peer, 3)[0] / ours:.0f} times as long")


def long_tables():
    times = {rows: best_time(partial(from_table, rows), 3)[0] for rows in (1000, 10_000, 100_000)}
    memory = {rows: peak_megabytes(partial(from_table, rows)) for rows in times}
    print(f"10,000 rows need {memory[10_000]:.0f} MB")
    for name, peer in (
        ("scikit-fem", partial(peers.mixed, degree=6)),
        ("OpenSeesPy", peers.opensees),
    ):
        seconds, omegas = best_time(partial(peer, 10_000), 1)
        print(f"  {name}: {seconds / times[10_000]:.0f} times as long, to {error(omegas):.0e}")
    for rows in (10_000, 100_000):
        slower, larger = (measure[rows] / measure[rows // 10] for measure in (times, memory))
        print(f"  {rows // 10:,} to {rows:,} rows: time × {slower:.1f}, memory × {larger:.1f}")


def start_up():
    def ratio(*command):
        """Runs alternate, so that both see the same machine."""
        runs = (command, (sys.executable, "-c", "import numpy"))
        quiet = {"capture_output": True, "check": True}
        times = [
            [best_time(partial(subprocess.run, r, **quiet), 0)[0] for r in runs] for _ in range(15)
        ]
        ours, bare = np.min(times, axis=0)
        return ours / bare

    # An installed package is compiled; an editable one may not be.
    compileall.compile_dir(Path(beamtab.__file__).parent, quiet=1)
    program = Path(sys.executable).with_name("beamtab")
    ratios = [ratio(program, "solve", f"example-{number}") for number in range(1, 10)]
    print(f"a whole solve takes {min(ratios):.1f} to {max(ratios):.1f} times `import numpy`")


if __name__ == "__main__":
    against_peers()
    long_tables()
    start_up()
