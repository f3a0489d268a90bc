"""Seeded untidy plates, and a survey of the converged method's errors on them.

python tests/references/random_plates.py FIRST LAST [--elements]

Each plate is solved as a user would, and again with every degree three higher; or, with
--elements, by plate_elements.py.
"""

import sys

import numpy as np

EDGES = ("left", "right", "bottom", "top")


def unit_plate(edges, **more):
    """A thin square with D = ρh = 1. An edge is c, p or f, or its mapping."""
    words = {"c": "clamped", "p": "pinned", "f": "free"}
    named = [words[edge] if isinstance(edge, str) else edge for edge in edges]
    plate = {"size": [1, 1], "thickness": 0.001, "E": 10.92e9, "poisson": 0.3, "density": 1000}
    return {"plate": plate | {"edges": dict(zip(EDGES, named, strict=True))} | more}


def random_plate(seed):
    """About 1 across, with D and the mass per area about 1."""
    rng = np.random.default_rng(seed)
    size = [round(float(10 ** rng.uniform(-0.3, 0.5)), 2), 1.0]
    used = [[], []]

    def place(axis):
        """Some are in line with another feature, or a hair from it."""
        fresh = round(rng.uniform(0.03, 0.97) * size[axis], 3)
        if used[axis] and rng.random() < 0.3:
            fresh = rng.choice(used[axis]) + rng.choice([0, 0, 1e-2, 1e-3, 1e-5])
        used[axis].append(float(fresh))
        return float(fresh)

    def spread(low, high):
        return float(f"{10 ** rng.uniform(low, high):.2g}")

    def edge():
        elastic = [
            {"spring": spread(0, 6)},
            {"support": "pinned", "rotational_spring": spread(-1, 4)},
            {"spring": spread(1, 5), "rotational_spring": spread(-1, 3)},
        ]
        return ["clamped", "pinned", "free", *elastic][rng.choice(6, p=[0.25] * 3 + [1 / 12] * 3)]

    def thickness():
        x, y, rise = place(0), place(1), spread(-0.7, 0.6)
        forms = [
            "1",
            "1",
            f"1 + {rise}*x*y^2/a",
            f"1 + {rise}*step(x - {x})",
            f"1 + {rise}*step(x - {x})*step({y} - y)",
            f"1 + {rise}*abs(y - {y})",
            f"1 + {rise}*exp(-((x - {x})^2 + (y - {y})^2)/0.1)",
        ]
        return f"0.001*({rng.choice(forms)})"

    plate = {"size": size, "thickness": thickness(), "E": 10.92e9, "poisson": 0.3, "density": 1000}
    plate["edges"] = {name: edge() for name in EDGES}
    holes = []
    if rng.random() < 0.4:
        x, y = (sorted([place(axis), place(axis)]) for axis in (0, 1))
        y[0] *= rng.random() < 0.7
        holes = [{"x": x, "y": y}] if min(x[1] - x[0], y[1] - y[0]) > 1e-4 else []

    def within(hole, axis, at):
        return hole["xy"[axis]][0] <= at <= hole["xy"[axis]][1]

    ribs = []
    for axis in rng.integers(2, size=rng.choice([0, 0, 1, 2])).tolist():
        if not any(within(hole, axis, at) for at in [place(axis)] for hole in holes):
            sizes = {"EI": spread(-1, 3), "GJ": spread(-2, 2) * (rng.random() < 0.7), "mass": 0.1}
            ribs.append({"xy"[axis]: used[axis][-1], **sizes})
    points = []
    for _ in range(rng.choice([0, 0, 1, 2, 3])):
        x, y = place(0), place(1) if rng.random() < 0.8 else 1.0
        kinds = [{"mass": spread(-2, 1)}, {"spring": spread(1, 6)}, {"support": "pinned"}]
        if not any(within(hole, 0, x) and within(hole, 1, y) for hole in holes):
            points.append({"x": x, "y": y, **kinds[rng.integers(3)]})
    plate |= {"cutouts": holes, "stiffeners": ribs}
    return {"plate": plate, "attachments": points, "modes": int(rng.integers(1, 9))}


def finer_omegas(case, more=3):
    """From a space that many degrees past the one at which the method stops."""
    from beamtab.methods.plates.layout import Layout
    from beamtab.methods.plates.refinement import refined
    from beamtab.methods.plates.space import Space
    from beamtab.methods.plates.spectrum import lowest
    from beamtab.methods.plates.system import System

    layout = Layout(case, case.plate, case.modes)
    usual = refined(layout, case.modes, layout.tolerance)
    degree = usual.system.space.degree + more
    system = System(Space(layout, degree), usual.spectrum.omega2[-1])
    finer = lowest(system, case.modes).omega2
    own = slice(system.rigid, system.rigid + case.modes)
    return usual.spectrum.omega2[own] ** 0.5, usual.errors, finer[own] ** 0.5, layout.tolerance


def by_elements(given):
    """And their accuracy. None for a plate with a narrow gap, which their round-off cannot take."""
    from plate_elements import Line, extrapolated

    plate = given["plate"] | {"attachments": given["attachments"]}
    gaps = [b - a for axis in "xy" for a, b in Line(plate, axis, 1).gaps]
    return extrapolated(plate, (5, 10, 20)) if min(gaps) > 0.04 else None


def main(first, last, elements):
    from beamtab import load_case, solve

    for seed in range(first, last):
        given = random_plate(seed)
        if not elements:
            omegas, estimates, finer, _ = finer_omegas(load_case(given))
            errors = np.abs(omegas / finer - 1)
            print(f"{seed}: error {errors.max():.1e}, {(errors / estimates).max():.2f} of estimate")
        elif not (result := solve(given, modes=5)).rigid_body_modes and (
            found := by_elements(given)
        ):
            gap = np.abs([mode.omega for mode in result.modes] / found[0] - 1).max()
            print(f"{seed}: {gap:.1e} from the elements, whose accuracy is {found[1]:.0e}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]), "--elements" in sys.argv)
