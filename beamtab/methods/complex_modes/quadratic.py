"""The roots of  (s² M + s V + K) x = 0  for small matrices, any of which may be singular.

Each root has an adjoint y too, with yᵀ(s² M + s V + K) = 0. The two are scaled alike, so that
s yᵀ(2 s M + V) x = 1. A small change ΔQ of the matrices then moves the root by −yᵀ ΔQ x of itself.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from beamtab.methods.complex_modes.terms import Numbers
from beamtab.model.arrays import EPSILON, Floats

#: Round-off splits a double root by the square root of itself. So a root this near the real axis
#: is on it, and one this many times the shift is the infinite one of a motion with no mass.
SPLIT = 1e-6
#: Roots this close are one, repeated.
REPEATED = 1e-9


class Roots(NamedTuple):
    values: Numbers
    #: A row for each.
    right: Numbers
    left: Numbers
    #: The round-off, as a share of each.
    noise: Floats


def oscillates(values: Numbers) -> np.ndarray:
    return np.asarray(np.abs(values.imag) > SPLIT * np.abs(values))


def clusters(values: Numbers) -> list[np.ndarray]:
    """The places of the roots that are repeated."""
    same = np.abs(values[:, None] - values) <= REPEATED * np.abs(values)
    if same.sum() == len(values):
        return []
    firsts = same.argmax(axis=1)
    return [each for k in np.unique(firsts) if len(each := np.flatnonzero(firsts == k)) > 1]


def factored(mass: Floats, stiffness: Floats) -> tuple[Floats, Floats] | None:
    """L⁻¹ and L⁻¹ F, where K = L Lᵀ and M = F Fᵀ, if both are positive definite."""
    try:
        inverse = np.linalg.inv(np.linalg.cholesky(stiffness))
        return inverse, inverse @ np.linalg.cholesky(mass)
    except np.linalg.LinAlgError:
        return None


class Quadratic(NamedTuple):
    mass: Floats
    on_velocity: Floats
    stiffness: Floats
    #: So many coordinates, the first, meet no stiffness.
    rigid: int
    #: Roots of about this size are found best.
    shift: float
    #: From `factored`, which is the same at every speed.
    factors: tuple[Floats, Floats] | None

    def values(self, damped: bool) -> tuple[Numbers, int]:
        """All the roots but those at zero and infinity; and how many modes are at zero."""
        mass, shift, rigid = self.mass, self.shift, self.rigid
        if not (damped or rigid) and (values := self._undamped_values()) is not None:
            return values, 0
        # The state is the velocities, and the displacements that meet some stiffness.
        pushes = np.hstack([self.stiffness[:, rigid:] / shift, -shift * mass])
        velocities = np.linalg.solve(
            shift**2 * mass + shift * self.on_velocity + self.stiffness, pushes
        )
        displacements = velocities[rigid:] - np.eye(len(mass) - rigid, pushes.shape[1]) / shift
        inverses = np.linalg.eigvals(np.vstack([displacements, velocities])) + 0j
        values = shift + 1 / inverses[np.abs(inverses) * shift > SPLIT]
        drifting, nutating = self._at_rest()
        values = values[np.argsort(np.abs(values), kind="stable")[drifting:]]
        return values if damped else 1j * values.imag, rigid - nutating

    def _undamped_values(self) -> Numbers | None:
        """Four times as fast, if every motion has mass, and the roots are not too far apart.

        With K = L Lᵀ and M = F Fᵀ, the skew matrix [L⁻¹ V L⁻ᵀ, L⁻¹ F] has the eigenvalues 1/s.
        """
        if self.factors is None:
            return None
        inverse, inertia = self.factors
        size = len(inertia)
        skew = np.zeros((2 * size, 2 * size))
        skew[:size, :size] = inverse @ self.on_velocity @ inverse.T
        skew[:size, size:], skew[size:, :size] = inertia, -inertia.T
        squares = np.linalg.eigvalsh(skew.T @ skew)[::-2]
        if squares[0] * self.shift**2 > 1e3:
            return None
        values = 1j / np.sqrt(squares[squares * self.shift**2 > SPLIT**2])
        return np.append(values, -values)

    def _at_rest(self) -> tuple[int, int]:
        """How many rigid velocities nothing resists, and how many pairs of them spin joins."""
        if not (rigid := self.rigid):
            return 0, 0
        on_rigid, stiffness = self.on_velocity[:, :rigid], self.stiffness[:, rigid:]
        bent = np.linalg.solve(stiffness[rigid:], on_rigid[rigid:])
        net = on_rigid[:rigid] - stiffness[:rigid] @ bent
        least = 1e-13 * max(np.abs(self.on_velocity).max(), 1 / self.shift)
        resisted, turned = (int(np.linalg.matrix_rank(m, least)) for m in (net, net - net.T))
        return rigid - resisted, turned // 2

    def roots(self, values: Numbers, damped: bool) -> Roots:
        """With their vectors, by one step of inverse iteration from a different start for each."""
        # Just off each root, so that no matrix is quite singular.
        s = values[:, None, None] * (1 + 1e-13 + 1e-13j)
        matrices = (s * self.mass + self.on_velocity) * s + self.stiffness
        starts = _starts(len(values), len(self.mass))
        right = np.linalg.solve(matrices, starts)[:, :, 0]
        left = np.linalg.solve(matrices.swapaxes(1, 2), starts)[:, :, 0] if damped else right.conj()
        right, left = self.paired(values, right, left)
        sizes = np.abs(values)[:, None]
        gross = np.abs(right) @ np.abs(self.stiffness).T + sizes * (
            np.abs(right) @ np.abs(self.on_velocity).T + sizes * np.abs(right) @ np.abs(self.mass)
        )
        s = values[:, None]
        forces = (s * right @ self.mass + right @ self.on_velocity.T) * s + right @ self.stiffness.T
        missed = np.abs((left * forces).sum(axis=1))
        return Roots(
            values, right, left, missed + 10 * EPSILON * (np.abs(left) * gross).sum(axis=1)
        )

    def paired(self, values: Numbers, right: Numbers, left: Numbers) -> tuple[Numbers, Numbers]:
        """Scaled as said above. Among repeated roots, each adjoint feels its own mode alone."""
        s, left = values[:, None], left.copy()
        slopes = s * (2 * s * right @ self.mass + right @ self.on_velocity.T)
        for cluster in clusters(values):
            overlaps = left[cluster] @ slopes[cluster].T
            # A double root that has but one mode is left as it is.
            if np.linalg.cond(overlaps) < 1 / SPLIT:
                left[cluster] = np.linalg.solve(overlaps, left[cluster])
        products = (left * slopes).sum(axis=1)
        floors = EPSILON * (np.abs(left) * np.abs(slopes)).sum(axis=1) + 1e-300
        left /= np.where(np.abs(products) > floors, products, floors)[:, None]
        balance = np.sqrt(np.linalg.norm(left, axis=1) / np.linalg.norm(right, axis=1))[:, None]
        return right * balance, left / balance


@cache
def _starts(count: int, size: int) -> Floats:
    """With no pattern that a mode could be square to, and the same in every run."""
    return np.sin(np.arange(1, count * size + 1.0) ** 2).reshape(count, size, 1)
