"""A plate as two crossed sets of link chains (TN D-3387, sections V and VI).

Twice the strain energy is  ∫ D [w_xx² + w_yy² + 2ν w_xx w_yy + 2(1 − ν) w_xy²] dA,
with D = E h³/12(1 − ν²). The first two terms are the paper's hinge springs, at the corners of the
cells. The Poisson term, and a twist spring in each cell, are added here to make Kirchhoff's plate.
Arrays are indexed [x][y].
"""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from scipy import ndimage, sparse

from beamtab.methods.links.network import (
    Elements,
    Network,
    Sparse,
    differences,
    factorised,
    interpolation,
    rigid_count,
)
from beamtab.methods.links.plate_grids import grid_lines
from beamtab.model.arrays import Floats, middles
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.plate import Edge, Plate, Stiffener
from beamtab.model.plate_validation import check_thickness


class PlateNetwork(Network):
    """A plate is never so many links across that the spring forces must be kept as unknowns."""

    def flexibility(self, shift: float) -> Callable[[Floats], Floats]:
        strain = self.springs.rooted()
        factors = factorised(
            (strain.T @ strain + shift * self.mass).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        under_ties = factors.solve(self.ties.T.toarray())
        holding = under_ties @ np.linalg.pinv(self.ties @ under_ties)

        def deflect(loads: Floats) -> Floats:
            free = factors.solve(loads.T)
            return np.asarray((free - holding @ (self.ties @ free)).T)

        return deflect


def _to_nodes(count: int) -> Sparse:
    """Half of each of `count` cells goes to each of its two nodes."""
    return Sparse(abs(differences(np.full(count, 2.0))).T)


class Direction:
    """The links along one axis."""

    def __init__(self, lines: Floats, edges: tuple[Edge, Edge]) -> None:
        self.lines, self.widths = lines, np.diff(lines)
        self.clamped = [edge.rotational_spring == math.inf for edge in edges]
        self.share = _to_nodes(len(self.widths))
        self.lengths = self.share @ self.widths
        self.slope = differences(self.widths)
        # Past a clamped edge the slope is zero. At any other edge there is no hinge.
        turn = -differences(np.ones(len(self.widths))).T @ self.slope
        self.curvature = Sparse(sparse.diags_array(1 / self.lengths) @ turn)
        self.identity = sparse.eye_array(len(lines))
        self.moves = np.ones(len(lines), bool)
        self.moves[[0, -1]] = [edge.spring < math.inf for edge in edges]

    def hinges(self, linked: np.ndarray) -> np.ndarray:
        """Where there are links on both sides, given where there are links (along axis 0)."""
        ends = [np.full((1, *linked.shape[1:]), clamped) for clamped in self.clamped]
        padded = np.concatenate([ends[0], linked, ends[1]])
        return np.asarray(padded[1:] & padded[:-1])


class Rib(NamedTuple):
    """A stiffener's elements, on the plate's nodes."""

    springs: list[tuple[Sparse, Floats]]
    mass: tuple[Sparse, Floats]
    #: How its springs stretch with unknowns of its own, if it has any.
    own: Sparse | None = None


class PlateModel:
    def __init__(self, case: Case, plate: Plate, fineness: float = 1.0) -> None:
        self.case, self.plate = case, plate
        self.x, self.y = self.directions = tuple(
            Direction(grid_lines(case, plate, axis, fineness), plate.ends(axis)) for axis in (0, 1)
        )
        centres = [middles(d.lines) for d in self.directions]
        self.solid = plate.solid(*centres)
        if ndimage.label(self.solid)[1] != 1:
            raise InputError(
                "the cut-outs must leave the plate in one piece. Change them.", "plate", "cutouts"
            )
        thickness = check_thickness(plate, *centres)
        areas = np.outer(self.x.widths, self.y.widths) * self.solid
        #: D × area, of each cell and of each node's share of the cells round it.
        self.cell_rigidity = plate.rigidity(thickness) * areas
        self.node_rigidity = self._at_nodes(self.cell_rigidity)
        self.node_mass = self._at_nodes(plate.density * thickness * areas)
        self.present = self.node_mass > 0
        self.moving = np.flatnonzero(self.present & np.outer(self.x.moves, self.y.moves))
        self.hinged = (
            self.x.hinges(self.solid @ self.y.share.T > 0),
            self.y.hinges((self.x.share @ self.solid > 0).T).T,
        )
        self.network = self._network()

    def _at_nodes(self, cells: Floats) -> Floats:
        return np.asarray(self.x.share @ cells @ self.y.share.T)

    def _oriented(self, axis: int, across: Any, along: Any) -> Sparse:
        """An operator on the grid, from one on this axis and one on the other."""
        return Sparse(sparse.kron(*((across, along) if axis == 0 else (along, across))))

    def _bending(self) -> list[tuple[Sparse, Floats]]:
        x, y = self.directions
        bends = (
            self._oriented(0, x.curvature, y.identity),
            self._oriented(1, y.curvature, x.identity),
        )
        rigidity, (has_x, has_y) = self.node_rigidity.ravel(), (h.ravel() for h in self.hinged)
        if self.plate.model == "crossed-beams":
            return [(bends[0], rigidity * has_x), (bends[1], rigidity * has_y)]
        # With no hinge across a free edge, the curvature across it is whatever leaves no moment.
        nu = self.plate.poisson
        return [
            (bends[0] + nu * bends[1], rigidity * (has_x & has_y)),
            (bends[1], (1 - nu**2) * rigidity * has_y),
            (bends[0], (1 - nu**2) * rigidity * (has_x & ~has_y)),
            (self._oriented(0, x.slope, y.slope), 2 * (1 - nu) * self.cell_rigidity.ravel()),
        ]

    def _elastic_edges(self) -> Iterator[tuple[Sparse, Floats]]:
        for axis, end in product((0, 1), (0, -1)):
            across, along = self.directions[axis], self.directions[1 - axis]
            spring, turning = self.plate.ends(axis)[end]
            solid = np.take(self.solid, end, axis)
            lengths = along.share @ (along.widths * solid)
            on_line = Sparse(across.identity)[[end]]
            if 0 < spring < math.inf:
                yield self._oriented(axis, on_line, along.identity), spring * lengths
            if 0 < turning < math.inf:
                # It is in series with the half cell beside it, whose Poisson curvature turns it.
                half = across.widths[end] / 2
                plate = np.take(self.node_rigidity, end, axis) / half**2
                sizes = plate * turning * lengths / np.maximum(plate + turning * lengths, 1e-300)
                nu = self.plate.poisson * (self.plate.model != "crossed-beams")
                hinges = sparse.diags_array((-1) ** end * nu * half * along.hinges(solid))
                turn = self._oriented(axis, across.slope[[end]], along.identity)
                yield turn + self._oriented(axis, on_line, hinges @ along.curvature), sizes

    def _stiffener(self, index: int, stiffener: Stiffener) -> Rib:
        axis, place = stiffener.line
        across, along = self.directions[axis], self.directions[1 - axis]
        line = int(np.abs(across.lines - place).argmin())
        beside = [cell for cell in (line - 1, line) if 0 <= cell < len(across.widths)]
        rigidity = (self.cell_rigidity.T if axis else self.cell_rigidity)[beside]
        if not rigidity.any(axis=0).all():
            raise InputError(
                "a stiffener cannot cross a cut-out. Move it.", "plate", "stiffeners", index
            )
        on_line = Sparse(across.identity)[[line]]
        hinges = along.hinges(np.ones(len(along.widths), bool))
        bending = (
            self._oriented(axis, on_line, along.curvature),
            stiffener.EI * along.lengths * hinges,
        )
        mass = self._oriented(axis, on_line, along.identity), stiffener.mass * along.lengths
        if not stiffener.GJ or (len(beside) == 1 and across.clamped[line > 0]):
            return Rib([bending], mass)
        # Its torque makes the plate's moment jump, so half a hinge spring on each side holds it.
        # It turns as their weighted mean, and by an unknown amount more.
        halves = 2 * rigidity @ along.share.T / across.widths[beside, None] ** 2
        mean = sum(
            sparse.diags_array(weight) @ self._oriented(axis, across.slope[[cell]], along.identity)
            for weight, cell in zip(halves / halves.sum(axis=0), beside, strict=True)
        )
        more = Sparse(along.identity)[:, np.flatnonzero(along.moves)]
        twisting = Sparse(along.slope @ mean), stiffener.GJ * along.widths
        holding = Sparse(bending[0].shape), halves.sum(axis=0)
        own = sparse.vstack([0 * more, along.slope @ more, more])
        return Rib([bending, twisting, holding], mass, Sparse(own))

    def _point(self, index: int) -> Sparse:
        item = self.case.attachments[index]
        row = self._oriented(
            0, interpolation(self.x.lines, item.x), interpolation(self.y.lines, item.y or 0.0)
        )
        row.eliminate_zeros()
        inside = any(
            all(a < p < b for p, (a, b) in zip((item.x, item.y or 0.0), r, strict=True))
            for r in self.plate.cutouts
        )
        if inside or not self.present.ravel()[row.indices].all():
            raise InputError("this attachment is in a cut-out. Move it.", "attachments", index)
        return row

    def _network(self) -> PlateNetwork:
        nodes = Sparse(sparse.eye_array(self.node_mass.size))
        springs, masses, ties = self._bending(), [(nodes, self.node_mass.ravel())], [nodes[:0]]
        springs += self._elastic_edges()
        for index, item in enumerate(self.case.attachments):
            row = self._point(index)
            springs.append((row, np.array([item.spring])))
            masses.append((row, np.array([item.mass])))
            if item.support:
                ties.append(row)
        own = [Sparse((sum(rows.shape[0] for rows, _ in springs), 0))]
        for index, stiffener in enumerate(self.plate.stiffeners):
            rib = self._stiffener(index, stiffener)
            springs += rib.springs
            masses.append(rib.mass)
            own.append(Sparse((len(rib.springs[0][1]), 0)) if rib.own is None else rib.own)
        if not len(self.moving):
            raise InputError("these cells leave nothing free to move. Use more.", "plate", "cells")

        s, t = np.meshgrid(*(d.lines / d.lines[-1] for d in self.directions), indexing="ij")
        # Crossed beams alone do not resist a twist, s × t.
        flat = np.column_stack([m.ravel() for m in (1 + 0 * s, s, t, s * t)])
        flat = flat[:, : 4 if self.plate.model == "crossed-beams" else 3]
        held = nodes[np.setdiff1d(np.flatnonzero(self.present), self.moving)]
        stretched = Elements.joined(springs)
        moved = Elements.joined(masses)
        tied = Sparse(sparse.vstack(ties))
        rigid = rigid_count(flat, [stretched.motion[np.flatnonzero(stretched.size)], tied, held])
        typical = 10 * self.cell_rigidity.sum() / (moved.size.sum() * max(self.plate.size) ** 4)
        extra = Sparse(sparse.block_diag(own))

        def on_unknowns(rows: Sparse, more: Sparse | None = None) -> Sparse:
            more = Sparse((rows.shape[0], extra.shape[1])) if more is None else more
            return Sparse(sparse.hstack([rows[:, self.moving], more]))

        return PlateNetwork(
            Elements(on_unknowns(stretched.motion, extra), stretched.size),
            Elements(on_unknowns(moved.motion), moved.size),
            on_unknowns(tied),
            rigid,
            float(typical),
        )

    def on_grid(self, shape: Floats) -> Floats:
        """nan in a cut-out."""
        grid = np.where(self.present, 0.0, np.nan)
        grid.flat[self.moving] = shape
        return grid
