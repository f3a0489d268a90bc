"""A uniform Rayleigh shaft of unit length, EI and mass, in two planes, with no code of beamtab's.

`element_roots` finds every low root roughly, by cubic elements. `exact_root` then finds one to
round-off, by the transfer matrices of the differential equation. A node has (v, v′, w, w′), with v
along edge and w along flap, and a positive speed turns v towards w.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg import eigvals, expm

HELD = {"clamped": [0, 1, 2, 3], "pinned": [0, 2], "sliding": [1, 3], "free": []}
TILT = np.zeros((4, 4))
TILT[1, 3], TILT[3, 1] = 1, -1
#: From (v, v′, w, w′) to a case file's x, edge, flap and the rotations about them.
AXES = np.zeros((6, 4))
AXES[[1, 5, 2, 4], range(4)] = [1, 1, 1, -1]


def point_matrices(item, speed):
    """Mass, the matrix on the velocities, and stiffness; but for a mass on a mount."""

    def both(name, turning):
        flap = item.get(name, 0)
        return np.diag([item.get(f"{name}_edge", flap), turning, flap, turning]).astype(float)

    def matrix(name):
        return AXES.T @ np.array(item.get(name, np.zeros((6, 6)))) @ AXES

    mass = both("mass", item.get("rotary_inertia", 0))
    if "mount" in item:
        mass[2, 2] = 0
    damping = both("damper", item.get("rotational_damper", 0)) + matrix("damping_matrix")
    stiffness = both("spring", item.get("rotational_spring", 0)) + matrix("stiffness_matrix")
    return mass, damping + speed * item.get("polar_inertia", 0) * TILT, stiffness


def _places(case):
    return sorted({0.0, 1.0, *(item["x"] for item in case["attachments"])})


def _element(h, case):
    t, weights = np.polynomial.legendre.leggauss(4)
    t, weights = (t + 1) / 2, h * weights / 2
    cubics = np.array([[1, 0, -3, 2], [0, h, -2 * h, h], [0, 0, 3, -2], [0, 0, -h, h]]).T
    shape, slope, bend = (
        np.polynomial.polynomial.polyval(t, np.polynomial.polynomial.polyder(cubics, k)) / h**k
        for k in range(3)
    )
    tilting = case["beam"].get("rotary_inertia", 0) * slope * weights @ slope.T
    mass = case["beam"]["mass"] * shape * weights @ shape.T + tilting
    spin = 2 * case["rotation"]["speed"] * np.kron([[0, 1], [-1, 0]], tilting)
    return np.kron(np.eye(2), mass), spin, np.kron(np.eye(2), bend * weights @ bend.T)


def element_roots(case, elements=16):
    """All those that are not near zero, smallest first."""
    places = _places(case)
    spans = pairwise(places)
    x = np.unique([p for a, b in spans for p in np.linspace(a, b, int(elements * (b - a)) + 2)])
    mounted = [item for item in case["attachments"] if "mount" in item]
    size = 4 * len(x) + len(mounted)
    whole = np.zeros((3, size, size))

    def add(freedoms, matrices):
        whole[np.ix_(range(3), freedoms, freedoms)] += np.array(matrices)

    for k, h in enumerate(np.diff(x)):
        add(4 * k + np.array([0, 1, 4, 5, 2, 3, 6, 7]), _element(h, case))
    for item in case["attachments"]:
        node = 4 * np.abs(x - item["x"]).argmin()
        add(node + np.arange(4), point_matrices(item, case["rotation"]["speed"]))
        if "mount" in item:
            link = np.array([[1, -1], [-1, 1]])
            matrices = np.diag([0, item["mass"]]), item["mount_damper"] * link, item["mount"] * link
            add([node + 2, 4 * len(x) + mounted.index(item)], matrices)
    held = HELD[case["ends"]["root"]] + [4 * len(x) - 4 + k for k in HELD[case["ends"]["tip"]]]
    free = np.delete(np.arange(size), held)
    mass, damping, stiffness = whole[np.ix_(range(3), free, free)]
    flexible = np.linalg.solve(mass + damping + stiffness, np.hstack([2 * mass + damping, mass]))
    inverses = eigvals(np.vstack([-flexible, np.eye(len(free), 2 * len(free))]))
    roots = 1 + 1 / inverses[np.abs(inverses) > 1e-5]
    return np.array(sorted(roots[np.abs(roots) > 1e-3], key=abs))


def _conditions(case, s):
    """Singular at a root. The state is the motions, then the forces that go with them."""
    speed, rotary = case["rotation"]["speed"], case["beam"].get("rotary_inertia", 0)
    rate = np.zeros((8, 8), complex)
    rate[[0, 2, 1, 3, 5, 7], [1, 3, 5, 7, 4, 6]] = [1, 1, 1, 1, -1, -1]
    rate[4:, :4] = (
        s**2 * np.diag([case["beam"]["mass"], rotary] * 2) + 2 * s * speed * rotary * TILT
    )
    # Each short step's state is an unknown, so that no growing wave swamps the rest.
    x = np.unique([*_places(case), 0.25, 0.5, 0.75])
    matrix = np.zeros((8 * len(x), 8 * len(x)), complex)
    for k, here in enumerate(x):
        jump = np.eye(8, dtype=complex)
        for item in (item for item in case["attachments"] if item["x"] == here):
            mass, damping, stiffness = point_matrices(item, speed)
            jump[4:, :4] += s**2 * mass + s * damping + stiffness
            if "mount" in item:
                link, inertia = item["mount"] + s * item["mount_damper"], s**2 * item["mass"]
                jump[6, 2] += link * inertia / (link + inertia)
        own, rows = slice(8 * k, 8 * k + 8), slice(8 * k + 4, 8 * k + 12)
        if here < 1:
            matrix[rows, own] = expm(rate * (x[k + 1] - here)) @ jump
            matrix[rows, 8 * k + 8 : 8 * k + 16] = -np.eye(8)
    root, tip = (
        [k if k in HELD[case["ends"][end]] else k + 4 for k in range(4)] for end in ("root", "tip")
    )
    matrix[:4, :8], matrix[-4:, -8:] = np.eye(8)[root], jump[tip]
    return matrix


def exact_root(case, near):
    """By successive linear problems, which a repeated root does not slow."""
    s = complex(near)
    for _ in range(3):
        slope = (_conditions(case, s * (1 + 1e-6)) - _conditions(case, s * (1 - 1e-6))) / (2e-6 * s)
        inverses = np.linalg.eigvals(np.linalg.solve(_conditions(case, s * (1 + 1e-13)), slope))
        s = s * (1 + 1e-13) - 1 / inverses[np.abs(inverses).argmax()]
    return s


def random_shaft(random, heaviest=3):
    """Dampers are from light to 10^`heaviest`."""

    def size(low, high):
        return float(10 ** random.uniform(low, high))

    def across(scale, direct):
        matrix = np.zeros((6, 6))
        matrix[1:3, 1:3] = scale * (
            direct * np.eye(2) + random.uniform(-1, 1, (2, 2)) * [[0, 1], [1, 0]]
        )
        return matrix.tolist()

    kinds = [
        lambda: {
            "mass": size(-1, 0.5),
            "rotary_inertia": (j := size(-3, -1)),
            "polar_inertia": 1.9 * j,
        },
        lambda: {"spring": size(1, 3), "spring_edge": size(1, 3), "damper": size(-1, heaviest)},
        lambda: {"damper": size(-1, heaviest), "damper_edge": size(-1, 1)},
        lambda: {"rotational_damper": size(-3, heaviest - 2)},
        lambda: {"mass": size(-2, 0), "mount": size(0, 2), "mount_damper": size(-2, 1)},
        lambda: {
            "stiffness_matrix": across(size(1, 3), size(-0.5, 0.5)),
            "damping_matrix": across(size(-1, 1), 1),
        },
    ]
    places = random.choice(np.arange(11) / 10, random.integers(1, 5), replace=False).tolist()
    items = [{"x": x} | kinds[random.integers(len(kinds))]() for x in places]
    return {
        "length": 1,
        "beam": {"EI": 1, "mass": 1, "rotary_inertia": size(-4, -2)},
        "ends": {end: str(random.choice(list(HELD))) for end in ("root", "tip")},
        "rotation": {"speed": float(random.choice([0, 1, 1, -1])) * size(0, 2.3), "about": "axis"},
        # A mount on a held end has a root that the transfer matrices cannot see.
        "attachments": [i | {"x": 0.95} if "mount" in i and i["x"] in (0, 1) else i for i in items],
        "modes": int(random.integers(1, 8)),
    }
