"""The unknowns of a panel: shapes of strain that have unit energy and no mutual energy."""

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.calculus import Cells, chebyshev, pointwise
from beamtab.methods.converged.parts import JOINT, Flexibility
from beamtab.model.arrays import EPSILON, Floats, Ints, gauss_rule

#: The last few terms of each strain would not be needed on a fine enough panel.
TAIL = 3
#: A stiffness that varies by no more than this on a panel is far from any pointed end.
GENTLE = 30
#: How far from orthonormal shapes may be: where quadrature leaves a larger error, and elsewhere.
ROUGHLY, EXACTLY = 5e-13, 1e-15


class Strains(NamedTuple):
    """A shape z stands for the strains R z/√weight at the nodes."""

    #: R/√weight, as [node][strain's slot][component of z].
    scale: Floats
    #: As [component and node][coordinate]: none for the joint, then orthonormal polynomials.
    shapes: Floats
    #: Which of them are the last terms.
    tail: Ints

    @staticmethod
    def polynomial(
        groups: list[Flexibility],
        order: list[int],
        cells: Cells,
        terms: dict[int, int],
        loss: float,
    ) -> "Strains":
        """With so many `terms` for each motion. `order` has the motion strained in each slot."""
        weights = np.sqrt(cells.weights)[:, None]
        nodes, kinked = len(weights), len(cells.widths) > 1
        powers = cells.polynomials(max(terms.values())) * weights
        scale = np.zeros((nodes, len(order), len(terms)))
        shapes = np.zeros((len(terms) * nodes, JOINT + sum(terms.values())))
        first, column, tail = 0, JOINT, list[int]()
        for motions, root in groups:
            size, counts = len(motions), tuple(terms[motion] for motion in motions)
            for row, motion in enumerate(motions):
                scale[:, order.index(motion), first : first + size] = root[:, row] / weights
            block = _shapes(root, powers, counts, kinked, loss)
            shapes[first * nodes : (first + size) * nodes, column : column + sum(counts)] = block
            first, column = first + size, column + sum(counts)
            tail += range(column - TAIL * size, column)
        return Strains(scale, shapes, np.array(tail))

    @property
    def size(self) -> int:
        return int(self.shapes.shape[1]) - JOINT

    def combined(self, amounts: Floats) -> Floats:
        """z, for each column of `amounts` of the coordinates."""
        nodes, _, count = self.scale.shape
        return (self.shapes @ amounts.copy()).reshape(count, nodes, amounts.shape[1])

    def each(self, first: int) -> Floats:
        """z, for each coordinate from the `first` on."""
        nodes, _, count = self.scale.shape
        return self.shapes[:, first:].reshape(count, nodes, -1)

    def stresses(self, amounts: Floats) -> Floats:
        """The force that goes with each strain, times the node's weight. A rigid one has none."""
        z, strained = self.combined(amounts), np.asarray(self.scale.any(axis=(0, 2)))
        stresses = np.linalg.solve(self.scale[:, strained].swapaxes(1, 2), z.swapaxes(0, 1))
        found = np.zeros((len(strained), *z.shape[1:]))
        found[strained] = stresses.swapaxes(0, 1)
        return found

    def energies(self, amounts: Floats) -> Floats:
        """Each strain times its stress, as [slot][column]."""
        strains = pointwise(self.scale, self.combined(amounts))
        return np.asarray((strains * self.stresses(amounts)).sum(axis=1))

    def misfit(
        self, amounts: Floats, forces: Floats, weights: Floats, added: Floats | None
    ) -> Floats:
        """What the strains under these `forces` have that `amounts` lack. Its square is energy.

        `added` is any stiffness that tension adds to them, or compression takes away.
        """
        bearing = self.scale.swapaxes(1, 2) * weights[:, None, None]
        lacking = pointwise(bearing, forces) - self.combined(amounts)
        if added is not None:
            stiffness: Floats = np.eye(len(lacking)) + bearing @ added @ self.scale
            needed = pointwise(np.asarray(np.linalg.inv(stiffness)), lacking)
            energy, size = ((needed * each).sum(axis=(0, 1)) for each in (lacking, needed))
            lacking = needed * np.sqrt(np.abs(energy) / (size + 1e-300))
        return lacking.reshape(len(self.shapes), -1)

    def unseen(self, amounts: Floats, points: int) -> Floats:
        """The energy that cells of so many nodes may miss: thrice that of z's last term in each."""
        z = self.combined(amounts)
        terms = _legendre(points, points, 1).T[-4:] @ z.reshape(len(z), -1, points, z.shape[2])
        energies = (terms * terms).sum(axis=0)
        # It is found from how pairs fall, since every other term of a symmetric shape is zero.
        last, before = energies[:, 2] + energies[:, 3], energies[:, 0] + energies[:, 1]
        return np.asarray(3 * (last * np.sqrt(last / (last + before + 1e-300))).sum(axis=0))

    def enriched(self, misfits: Floats, least: float) -> "Strains":
        """With further shapes, to hold all of the `misfits` that is larger than `least`."""
        known = self.shapes
        rest = misfits - known @ (known.T @ misfits)
        squares, mixtures = np.linalg.eigh(rest.T @ rest)
        floor, room = max(least**2, 1e-9 * squares[-1]), len(known) - self.size
        large = slice(max(int(squares.searchsorted(floor)), len(squares) - room), None)
        # A faint shape is the less exactly orthonormal, but a mode has as much the less of it.
        new = rest @ (mixtures[:, large] / np.sqrt(squares[large]))
        return Strains(self.scale, np.concatenate([known, new], axis=1), self.tail)


def _shapes(
    root: Floats, powers: Floats, terms: tuple[int, ...], kinked: bool, loss: float
) -> Floats:
    """Of z, with the last of each strain's `terms` last.

    Where the stiffness has kinks or steps the moment is a polynomial, since it stays smooth however
    rough the table. Toward a pointed end the strain is. Elsewhere z itself is, which costs nothing.
    """
    nodes, size = root.shape[:2]
    if not kinked and _varies_gently(root):
        return _legendre(nodes, max(terms), size)
    shaping = root.transpose(1, 2, 0) if kinked else np.linalg.inv(root).T
    strains, degrees = _in_order(terms)
    rows = shaping[strains] * powers.T[degrees, None]
    return _orthonormal(rows.reshape(-1, size * nodes).T, loss)


@lru_cache(maxsize=256)
def _in_order(terms: tuple[int, ...]) -> tuple[Ints, Ints]:
    """The strain and the degree of each term."""
    each = sorted(
        (k - count, strain, k) for strain, count in enumerate(terms) for k in range(count)
    )
    _, strains, degrees = np.array(each).T
    return strains, degrees


def _orthonormal(columns: Floats, loss: float) -> Floats:
    """Each less its share of those before it. Cholesky's factor is quicker than QR, but squares
    the condition, so it is used again if it lost more than `loss`."""
    products = columns.T @ columns
    with suppress(np.linalg.LinAlgError):
        inverse = np.linalg.inv(np.linalg.cholesky(products))
        lost = EPSILON * (inverse**2 @ products.diagonal()).max(initial=0)
        if lost < 1e-6:
            found = columns @ inverse.T
            return found if lost < loss else _orthonormal(found, loss)
    return np.asarray(np.linalg.qr(columns)[0])


def _varies_gently(root: Floats) -> bool:
    compliances = (root * root).sum(axis=1).T.tolist()
    return all(max(each) <= GENTLE * min(each) for each in compliances)


@lru_cache(maxsize=256)
def _legendre(nodes: int, terms: int, size: int) -> Floats:
    places, weights = gauss_rule(nodes)
    shapes = np.linalg.qr(chebyshev(places, terms) * np.sqrt(weights)[:, None])[0]
    return np.reshape(np.eye(size)[:, None, None, :] * shapes[:, :, None], (size * nodes, -1))
