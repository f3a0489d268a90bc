"""Sanders' cylinder by shooting and in closed form, sharing no code with beamtab.

R = E = ρ = 1. The state is U, V, W and W′, then the forces that work on them: N₁, S + 3H/2,
M₁′ + 2nH and −M₁. A wall is a list of pieces (length, thickness at its start, and at its end).
"""

import math

import numpy as np
from scipy.linalg import expm
from scipy.optimize import brentq

HELD = {"clamped": [0, 1, 2, 3], "pinned": [1, 2], "sliding": [0, 3], "free": []}


def rates(h, n, omega, nu):
    """The derivative of the state, by equilibrium: a matrix for each thickness."""
    u, v, w, slope, n1, hoop_force, shear, moment = np.eye(8)[:, None] + 0 * h[:, None]
    h = h[:, None]
    c, d, g = h / (1 - nu**2), h**3 / (12 * (1 - nu**2)), (1 - nu) / 2
    strain, curvature = n * v + w, n * v + n * n * w
    du, ddw = n1 / c - nu * strain, moment / d + nu * curvature
    dv = (hoop_force / g + c * n * u - 1.5 * d * (2 * n * slope + n * u / 2)) / (c + 2.25 * d)
    n2, m2 = c * (strain + nu * du), d * (curvature - nu * ddw)
    s, twisting = c * g * (dv - n * u), d * g * (2 * n * slope + 1.5 * dv + n * u / 2)
    inertia = omega**2 * h
    forces = [
        -n * s + n * twisting / 2 - inertia * u,
        n * (n2 + m2) - inertia * v,
        n2 + n * n * m2 - inertia * w,
        2 * n * twisting - shear,
    ]
    return np.stack([du, dv, slope, ddw, *forces], axis=1)


def transfers(wall, n, omega, nu):
    """Over steps in which no solution grows by much. A taper takes Magnus's fourth-order rule."""
    for length, start, end in wall:
        steps = math.ceil(length * (min(start, end) ** -0.5 + n) / (2 if start == end else 0.05))
        step = length / steps
        if start == end:
            yield from [expm(step * rates(np.array([start]), n, omega, nu)[0])] * steps
            continue
        places = ((np.arange(steps) + 0.5 + side / 12**0.5) / steps for side in (-1, 1))
        a, b = (step * rates(start + (end - start) * s, n, omega, nu) for s in places)
        yield from expm((a + b) / 2 + (b @ a - a @ b) / 48**0.5)


def determinant(omega, wall, n, root, tip, nu=0.3):
    solutions = np.eye(8)[:, [k + 4 * (k in root) for k in range(4)]]
    for transfer in transfers(wall, n, omega, nu):
        solutions, sizes = np.linalg.qr(transfer @ solutions)
        solutions = solutions * np.sign(np.diag(sizes))
    return np.linalg.det(solutions[[k + 4 * (k not in tip) for k in range(4)]])


def root_near(omega, *problem):
    return brentq(determinant, omega * 0.9999, omega * 1.0001, problem, xtol=1e-14 * omega)


def roots_below(top, *problem):
    """How many there are, from a tenth of `top` up."""
    signs = np.sign([determinant(omega, *problem) for omega in np.geomspace(top / 10, top, 40)])
    return int(np.count_nonzero(np.diff(signs)))


def between_diaphragms(length, h, count, most_waves, nu=0.3):
    """The lowest (ω, n), where U goes as cos kx, and V and W as sin kx."""
    found = []
    for n in range(most_waves):
        for k in np.pi / length * np.arange(1, count + 1):
            stretch = np.array([[-k, 0, 0], [0, n, 1], [-n, k, 0]])
            bending = np.array([[0, 0, k * k], [0, n, n * n], [n / 2, 1.5 * k, 2 * n * k]])
            law = np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]]) / (1 - nu**2)
            rooted = np.linalg.cholesky(law).T
            rows = np.vstack([rooted @ stretch, h / 12**0.5 * rooted @ bending])
            shapes = np.linalg.svd(rows)[2]
            found += [(omega, n) for omega in np.linalg.norm(rows @ shapes.T, axis=0)]
        # With k = 0 only U is left, and the wall shears along itself.
        found += [(n * math.sqrt((1 + h * h / 48) / (2 + 2 * nu)), n)] if n else []
    return sorted(found)[:count]
