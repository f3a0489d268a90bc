"""The converged method against finite elements, as ratios from one run.

pip install ".[benchmark]"; python benchmarks/speed.py
"""

from timing import best_time, command_runner, compile_package, peak_megabytes, time_ratio  # isort: skip

from functools import partial

import numpy as np
import peers

import beamtab

EXACT = np.array([4.62515025243, 19.5476131805, 48.5788993339, 91.8127682608, 149.389914279])


def error(omegas):
    return np.abs(omegas / EXACT - 1).max() if len(omegas) == len(EXACT) else np.inf


def case_of(stiffness, mass):
    beam = beamtab.Beam(EI=stiffness, mass=mass)
    return beamtab.Case(length=1, beam=beam, intervals=10, method="converged", modes=5)


def formula_case():
    return case_of(*map(beamtab.Profile.function, (peers.stiffness, peers.mass)))


def solved(case):
    return np.array([mode.omega for mode in beamtab.solve(case).modes])


def from_table(rows):
    x = np.linspace(0, 1, rows + 1)
    return solved(case_of(peers.stiffness(x), peers.mass(x)))


def coarsest(peer, counts, tolerance):
    """The peer at the fewest elements that reach the tolerance, or None."""
    count = next((count for count in counts if error(peer(count)) <= tolerance), None)
    return count and partial(peer, count)


def against_peers():
    ours = partial(solved, formula_case())
    print(f"beamtab reaches {error(ours()):.0e}")
    forms = {"Hermite cubics": coarsest(peers.hermite, range(20, 1000, 20), 1e-10)}
    for degree in (4, 5, 6, 7, 8, 10, 12, 16, 20):
        peer = partial(peers.mixed, degree=degree)
        forms[f"mixed, degree {degree}"] = coarsest(peer, range(1, 100), 1e-10)
    for name, peer in forms.items():
        ratio = peer and f"{time_ratio(peer, ours, 20, 10):.1f} times as long"
        print(f"  to 1e-10, scikit-fem, {name}: {ratio or 'never gets there'}")
    peer = coarsest(peers.opensees, range(100, 2000, 50), 1e-6)
    print(f"  to 1e-6, OpenSeesPy: {time_ratio(peer, ours, 2, 5):.0f} times as long")
    print(f"  building the case takes {time_ratio(formula_case, ours, 20, 10):.2f} of a solve")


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
    compile_package()
    bare = command_runner("-c", "import numpy")
    solves = [command_runner("-m", "beamtab", "solve", f"example-{n}") for n in range(1, 10)]
    ratios = [time_ratio(solve, bare, 15, 0) for solve in solves]
    print(f"a whole solve takes {min(ratios):.1f} to {max(ratios):.1f} times `import numpy`")


if __name__ == "__main__":
    against_peers()
    long_tables()
    start_up()
