"""Any system of springs and masses on a set of displacements u:

    Dᵀ k D u = ω² Aᵀ m A u + Gᵀ r,        G u = 0

D gives the stretch of each spring, A the motion of each mass, and G that of each support, whose
reaction is r. Forming Dᵀ k D costs digits as the fourth power of the number of links, so the spring
forces are kept as unknowns beside u, which costs only the second.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import splu

from beamtab.methods.block_iteration import dominant_modes
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

Sparse: TypeAlias = sparse.csr_array
#: The most round-off, as a share of ω², that passes without a warning.
ROUND_OFF = 1e-6


class Elements(NamedTuple):
    """Springs or masses: the motion of each, and its size."""

    motion: Sparse
    size: Floats

    @staticmethod
    def joined(groups: Sequence[tuple[Any, ArrayLike]]) -> "Elements":
        sizes = [np.broadcast_to(np.asarray(size, float), rows.shape[0]) for rows, size in groups]
        return Elements(Sparse(sparse.vstack([rows for rows, _ in groups])), np.concatenate(sizes))

    def rooted(self) -> Sparse:
        """Rows whose squares are the energy."""
        rows = self.motion.copy()
        rows.data *= np.sqrt(self.size).repeat(np.diff(rows.indptr))
        return rows


class Deflected(NamedTuple):
    """A row for each load."""

    displacements: Floats
    spring_forces: Floats
    reactions: Floats


class NetworkModes(NamedTuple):
    omega2: Floats
    #: A row each, of unit generalised mass.
    shapes: Floats
    round_off: float


@dataclass(frozen=True)
class Network:
    springs: Elements
    masses: Elements
    ties: Sparse
    #: The number of motions that stretch nothing.
    rigid: int
    #: About the lowest ω², to set the scale.
    typical_root: float

    @cached_property
    def mass(self) -> Sparse:
        rooted = self.masses.rooted()
        return Sparse(rooted.T @ rooted)

    @cached_property
    def _strain(self) -> Sparse:
        return self.springs.rooted()

    def solver(self, added: Any) -> Callable[..., Deflected]:
        """Solves (K + added) u = load, with each support moved as far as `settled` says."""
        strain, count = self._strain, self.ties.shape[0]
        unit = 1 / math.sqrt(
            self.typical_root * (self.mass.diagonal().max() or 1 / self.mass.shape[0])
        )
        weight = unit * np.abs(strain.data).max(initial=0)
        first, last = strain.shape[0], strain.shape[0] + strain.shape[1]
        factors = factorised(_saddle(unit * strain, unit**2 * added, weight * self.ties))

        def solve(loads: Floats, settled: Floats | None = None) -> Deflected:
            right = np.zeros((last + count, len(loads)))
            right[first:last] = unit * loads.T
            right[last:] = 0 if settled is None else weight / unit * settled.T
            found = factors.solve(right).T
            forces = found[:, :first] * np.sqrt(self.springs.size)
            return Deflected(unit * found[:, first:last], forces, -weight / unit * found[:, last:])

        return solve

    def flexibility(self, shift: float) -> Callable[[Floats], Floats]:
        """Takes rows of loads to the displacements under them, with shift × M added to K."""
        solve = self.solver(shift * self.mass)
        return lambda loads: solve(loads).displacements

    def inertia_response(self, omega2: Floats, shapes: Floats) -> Deflected:
        """Modes again, with their springs' forces and reactions, found without any differencing."""
        loads = (omega2 + self.typical_root)[:, None] * (self.mass @ shapes.T).T
        return self.solver(self.typical_root * self.mass)(loads)

    def modes(self, count: int, with_rigid: bool = False, tolerance: float = 1e-12) -> NetworkModes:
        """The first `count` elastic modes, or as many as there are; `with_rigid`, after those."""
        shift = self.typical_root
        deflect = self.flexibility(shift)
        found = dominant_modes(
            lambda block: deflect((self.mass @ block.T).T),
            self.mass.shape[0],
            count + self.rigid,
            tolerance,
        )
        # With every mass held still, the largest root is itself round-off.
        roots = found.roots[found.roots * shift > 1e-15]
        vectors = found.vectors[: len(roots)]
        if not len(roots):
            return NetworkModes(np.empty(0), vectors[:0], 0.0)
        # Rayleigh-Ritz on the energies squares the error, and parts repeated modes cleanly.
        moved: Floats = self.masses.rooted() @ vectors.T
        basis = np.linalg.solve(np.transpose(np.linalg.qr(moved, "r")), vectors)
        _, omegas, turns = np.linalg.svd(np.linalg.qr(self._padded_strains(basis), "r"))
        omega2, shapes = omegas[::-1] ** 2, (turns @ basis)[::-1]
        wanted = slice(self.rigid, self.rigid + count)
        discord = np.abs((1 / roots - shift) / np.maximum(omega2, 1e-30 * shift) - 1)[wanted]
        given = slice(0 if with_rigid else self.rigid, wanted.stop)
        return NetworkModes(omega2[given], shapes[given], float(discord.max(initial=0)))

    def _padded_strains(self, basis: Floats) -> Floats:
        """With at least as many rows as shapes, so that rigid motions get their zero roots."""
        return np.vstack([self._strain @ basis.T, np.zeros((self.rigid, len(basis)))])


def _saddle(strain: Sparse, added: Any, ties: Sparse) -> Any:
    """[[−1, strain, 0], [strainᵀ, added, tiesᵀ], [0, ties, 0]], far sooner than by blocks."""
    first, last = strain.shape[0], sum(strain.shape)
    d, a, g, ones = strain.tocoo(), added.tocoo(), ties.tocoo(), np.arange(first)
    entries = [
        (np.full(first, -1.0), ones, ones),
        (d.data, d.row, d.col + first),
        (d.data, d.col + first, d.row),
        (a.data, a.row + first, a.col + first),
        (g.data, g.row + last, g.col + first),
        (g.data, g.col + first, g.row + last),
    ]
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    places = rows.astype(np.intc), columns.astype(np.intc)
    return sparse.csc_array((values, places), shape=(last + ties.shape[0],) * 2)


def rigid_count(candidates: Floats, restraints: Sequence[Sparse]) -> int:
    """How many independent mixtures of these motions (columns, of size 1) move none of the rows."""
    rows = Sparse(sparse.vstack(restraints))
    sizes = abs(rows).sum(axis=1)
    moved = (rows @ candidates)[sizes > 0] / sizes[sizes > 0, None]
    return int(candidates.shape[1] - (np.linalg.svd(moved, compute_uv=False) > 1e-9).sum())


def factorised(matrix: Any, **options: Any) -> Any:
    try:
        return splu(matrix, **options)
    except RuntimeError as error:
        if "alloc" in str(error).lower():
            raise MemoryError from error
        raise InputError(
            "the model has too few links for its supports and masses: it is either locked or "
            "loose. Divide it more finely.",
            "intervals",
        ) from None


def round_off_warnings(round_off: float, allowed: float = ROUND_OFF) -> list[str]:
    if round_off <= allowed:
        return []
    message = f"round-off may have spoiled these frequencies by {round_off:.1g} of their value."
    return [f"{message} Divide the model less finely."]


def interpolation(nodes: Floats, places: ArrayLike) -> Sparse:
    """Straight lines between `nodes`, carried on past the first and last."""
    x = np.atleast_1d(np.asarray(places, float))
    if len(nodes) == 1:
        return Sparse(np.ones((len(x), 1)))
    left = np.clip(np.searchsorted(nodes, x) - 1, 0, len(nodes) - 2)
    share = np.round((x - nodes[left]) / (nodes[left + 1] - nodes[left]), 12)
    entries = (
        np.append(1 - share, share),
        (np.tile(np.arange(len(x)), 2), np.append(left, left + 1)),
    )
    matrix = Sparse(entries, shape=(len(x), len(nodes)))
    matrix.eliminate_zeros()
    return matrix


def differences(spacing: Floats) -> Sparse:
    """The change from each point to the next, divided by `spacing`."""
    count = len(spacing)
    return Sparse(
        sparse.diags_array([-1 / spacing, 1 / spacing], offsets=[0, 1], shape=(count, count + 1))
    )
