"""Eight modes of a twisted, spinning blade, beside pyBModes, as ratios from one run.

pip install ".[benchmark]"; python benchmarks/blade.py [BMODES_DECK ...]
"""

from timing import best_time, time_ratio  # isort: skip

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from pybmodes.models import RotatingBlade

import beamtab

MODES, ROWS, LENGTH, HUB, RPM = 8, 21, 20.0, 1.0, 45.0
#: At the root, a fifth of the span, the middle and the tip. Rows between vary geometrically.
SECTIONS = {
    "pretwist": [0.24, 0.2, 0.08, 0.004],
    "mass": [420, 190, 110, 14],
    "rotary_inertia": [70, 9, 1.6, 0.02],
    "rotary_inertia_edge": [70, 30, 11, 0.4],
    "EI": [9e8, 1.8e8, 2.6e7, 1.5e5],
    "EI_edge": [9e8, 4.5e8, 1.2e8, 3e6],
    "GJ": [3e8, 3e7, 5e6, 1.2e5],
    "EA": [6e9, 2.6e9, 1.3e9, 1.1e8],
    "cg_offset": [0.002, 0.1, 0.08, 0.02],
}


def table(rows):
    s = np.linspace(0, 1, rows)
    return {k: np.exp(np.interp(s, [0, 0.2, 0.5, 1], np.log(v))) for k, v in SECTIONS.items()}


def varied(seed):
    """With the sections moved, each property off by about a third, and some scatter in the rows."""
    rng, s = np.random.default_rng(seed), np.linspace(0, 1, ROWS)
    at, scatter = (
        [0, rng.uniform(0.1, 0.3), rng.uniform(0.4, 0.7), 1],
        rng.choice([0, 0, 0.02, 0.05]),
    )
    return {
        k: np.exp(rng.normal(np.interp(s, at, rng.normal(np.log(v), 0.35)), scatter))
        for k, v in SECTIONS.items()
    }


def case_of(columns):
    spin = beamtab.Rotation(speed=RPM * np.pi / 30, hub_radius=HUB)
    beam = beamtab.Beam(**columns)
    return beamtab.Case(length=LENGTH, beam=beam, motion="spatial", rotation=spin, modes=MODES)


def solved(columns):
    return beamtab.solve(case_of(columns)).modes


def write_deck(folder, columns):
    """BModes' two files. It counts lines, and reads the first word of each."""
    twist, zero = -np.degrees(columns["pretwist"]), np.zeros(ROWS)
    names = ("mass", "rotary_inertia", "rotary_inertia_edge", "EI", "EI_edge", "GJ", "EA")
    numbers = [np.linspace(0, 1, ROWS), twist, twist, *(columns[name] for name in names)]
    rows = np.column_stack([*numbers, -columns["cg_offset"], zero, zero])
    np.savetxt(folder / "sections.dat", rows, header=f"blade\n{ROWS}\n\nnames\nunits", comments="")
    general = ["false", 1, RPM, 1, LENGTH + HUB, HUB, 0, 0, 1, MODES, "t", "f"]
    lines = ["=", "blade", "", "-", *general, "", "-", *[0] * 9, "", "-", 1, "'sections.dat'"]
    lines += ["", "-", *[1] * 10, "", "-", 2, "-", "0 0.5 1"]
    (folder / "blade.bmi").write_text("\n".join(map(str, lines)) + "\n")
    return folder / "blade.bmi"


def peer(blade):
    return blade.run(n_modes=MODES, check_model=False).frequencies[:MODES]


def coarsest(deck):
    """Its model has no rotary inertia in bending, so it is judged against its own limit."""
    coarse, fine = (peer(RotatingBlade(deck, n_nodes=n + 1)) for n in (300, 600))
    limit = fine + (fine - coarse) / 3
    for elements in range(20, 600, 20):
        blade = RotatingBlade(deck, n_nodes=elements + 1)
        # To two figures, in its favour.
        if np.abs(peer(blade) / limit - 1).max() < 1.05e-4:
            break
    return partial(peer, blade), elements, limit


def against_pybmodes(deck, runs):
    theirs, elements, limit = coarsest(deck)
    modes = runs["a solve"]()
    print(f"beamtab reaches {max(mode.error_estimate for mode in modes):.0e}")
    apart = np.abs(limit / [mode.hertz for mode in modes] - 1).max()
    print(f"the two models' limits are {apart:.1e} apart")
    print(f"  to 1e-4, pyBModes takes {elements} elements, and solves its built model in")
    for name, run in runs.items():
        print(f"    {time_ratio(theirs, run, 30, 5):.1f} times as long as {name}")


def varied_blades(folder, count=15):
    ratios, errors = [], []
    for columns in map(varied, range(count)):
        theirs, ours = coarsest(write_deck(folder, columns))[0], solver(case_of(columns))
        ratios.append(time_ratio(theirs, ours, 6, 5))
        errors += [mode.error_estimate for mode in ours()]
    print(f"{count} varied blades, to {max(errors):.0e}:", *np.sort(ratios).round().astype(int))


def solver(case):
    return lambda: beamtab.solve(case).modes


def long_tables():
    times = {rows: best_time(partial(solved, table(rows)), 2)[0] for rows in (200, 2000, 20_000)}
    for rows in (2000, 20_000):
        print(f"  {rows // 10:,} to {rows:,} rows: time × {times[rows] / times[rows // 10]:.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        columns = table(ROWS)
        runs = {"a solve": solver(case_of(columns)), "building too": partial(solved, columns)}
        against_pybmodes(write_deck(Path(folder), columns), runs)
        varied_blades(Path(folder))
    long_tables()
    for deck in sys.argv[1:]:
        against_pybmodes(deck, {"a solve": solver(beamtab.load_case(deck, set={"modes": MODES}))})
