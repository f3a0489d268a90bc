"""Plates with exact answers and none of beamtab's code. D = ρh = 1 at unit thickness, ν = 0.3."""

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from scipy.linalg import eigh, expm
from scipy.optimize import brentq

NU = 0.3


def clamped_square(terms=24):
    """Ritz's series in (1 − s²)² times Legendre's polynomials."""
    s, weights = np.polynomial.legendre.leggauss(terms + 5)
    bell = Polynomial([1, 0, -2, 0, 1]).convert(kind=Legendre)
    shapes = [bell * Legendre.basis(n) for n in range(terms)]
    tables = (np.array([shape.deriv(k)(s) for shape in shapes]) * 2**k for k in range(3))
    mass, slope, bend = (table * weights @ table.T for table in tables)
    stiffness = np.kron(bend, mass) + np.kron(mass, bend) + 2 * np.kron(slope, slope)
    return eigh(np.kron(mass, mass), stiffness, eigvals_only=True)[::-1] ** -0.5


def _levy_determinant(omega, k, pieces, ribs, ends):
    """For w = W(x) sin ky, with the state W, W′, the moment and the edge force."""
    (spring, turning), (last_spring, last_turning) = ends
    states = np.array([[1, 0, 0, -spring], [0, 1, turning, 0]], float).T
    states[:, np.isinf(states).any(axis=0)] = 0
    states[3, 0], states[2, 1] = (v if np.isfinite(v) else 1 for v in (-spring, turning))
    for (length, h), (EI, GJ, mass) in zip(pieces, ribs, strict=True):
        D = h**3
        rates = [
            [0, 1, 0, 0],
            [NU * k**2, 0, 1 / D, 0],
            [0, 2 * (1 - NU) * D * k**2, 0, 1],
            [omega**2 * h - (1 - NU**2) * D * k**4, 0, NU * k**2, 0],
        ]
        step = expm(np.array(rates) * length / 4)
        for _ in range(4):
            states, triangle = np.linalg.qr(step @ states)
            states *= np.sign(triangle.diagonal())
        states[2] += GJ * k**2 * states[1]
        states[3] -= (EI * k**4 - mass * omega**2) * states[0]
    return np.linalg.det(
        [
            states[0] if np.isinf(last_spring) else states[3] - last_spring * states[0],
            states[1] if np.isinf(last_turning) else states[2] + last_turning * states[1],
        ]
    )


def levy(pieces, ribs, ends, highest):
    """Every ω up to `highest` of a plate of unit width, pinned at y = 0 and 1.

    `pieces` are (length, thickness) along x, each followed by a rib (EI, GJ, mass). `ends` are the
    (spring, rotational spring) at each end of x.
    """
    roots, trials = [], np.linspace(1, highest**0.5, 120) ** 2
    for k in np.pi * np.arange(1, 1 + 1.2 * highest**0.5 / np.pi):
        given = (k, pieces, ribs, ends)
        signs = np.sign([_levy_determinant(omega, *given) for omega in trials])
        for index in np.flatnonzero(np.diff(signs)):
            roots.append(brentq(_levy_determinant, *trials[index : index + 2], given, rtol=1e-13))
    return np.sort(roots)


def pinned_square_receptance(omega, places, terms=20_000):
    """The deflection at each of the places for a unit force at each, by Lévy's single series."""
    k, found = np.pi * np.arange(1, terms), np.zeros((len(places),) * 2)
    for i, (x, y) in enumerate(places):
        for j, (p, q) in enumerate(places):
            low, high = sorted((x, p))
            strings = []
            for r in np.sqrt(k**2 + np.array([[-omega], [omega]]) + 0j):
                ends = np.expm1(-2 * r * low) * np.expm1(-2 * r * (1 - high))
                strings.append(np.exp(-r * (high - low)) * ends / (-2 * r * np.expm1(-2 * r)))
            parts = np.sin(k * y) * np.sin(k * q) * (strings[0] - strings[1]).real / omega
            found[i, j] = parts.sum()
    return found


def mindlin_square(thickness, clamped, terms=14):
    """ω a² √(ρh/D) with a shear factor of 5/6. `clamped` says which of the left, right, bottom and
    top edges are; the rest are free."""
    s, weights = np.polynomial.legendre.leggauss(terms + 4)
    tables = []
    for first, last in (clamped[:2], clamped[2:]):
        bell = Legendre([1, 1]) ** first * Legendre([1, -1]) ** last
        shapes = [bell * Legendre.basis(n) for n in range(terms)]
        tables.append(
            [np.array([f.deriv(k)(s) for f in shapes]) * weights**0.5 * 2**k for k in (0, 1)]
        )
    f, dx, dy = (np.kron(tables[0][i], tables[1][j]) for i, j in ((0, 0), (1, 0), (0, 1)))
    o, shear, rotary = 0 * f, 5 * (1 - NU) / thickness**2, thickness**2 / 12

    def energy(*terms):
        return sum(size * np.vstack(rows) @ np.vstack(rows).T for size, rows in terms)

    bending = (1, [o, dx, NU * dy]), (1 - NU**2, [o, o, dy]), ((1 - NU) / 2, [o, dy, dx])
    stiffness = energy(*bending, (shear, [dx, -f, o]), (shear, [dy, o, -f]))
    mass = energy((1, [f, o, o]), (rotary, [o, f, o]), (rotary, [o, o, f]))
    return eigh(mass, stiffness, eigvals_only=True)[::-1][:20] ** -0.5
