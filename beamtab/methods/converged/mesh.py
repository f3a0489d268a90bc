"""Panels, which carry the unknowns, and the cells inside them, which follow the properties.

The two are apart so that a table of many rows costs quadrature only, and no more unknowns.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged import grading
from beamtab.methods.converged.calculus import Cells
from beamtab.methods.converged.parts import Properties
from beamtab.methods.converged.planar import Planar
from beamtab.model import limits
from beamtab.model.arrays import Floats, distinct
from beamtab.model.axis import Axis
from beamtab.model.case import Case
from beamtab.model.features import shares_load, used_profiles
from beamtab.model.profile import SAME_PLACE, Profile

#: The most radians of a mode's wave that one panel starts with.
WIDEST_PHASE = 20.0
#: A panel of this many terms is split, not given more.
SPLIT_TERMS = 18
#: A panel with up to this many kinks in it is cut at them all.
FEW_KINKS = 3
#: Up to this many steps in section are panel edges from the outset.
FEW_STEPS = 24
#: For a target this low, steep cells get a node more.
FINE = 1e-10
#: Each mode may add a shape to each strain, so with more modes than this, panels are split instead.
MOST_ENRICHING = 30
#: With no more table rows × strains than this, splitting is as quick, and gives finer shapes.
FEW_ROWS = 30
#: Past so many unknowns, the terms that only measure the error are left out, down to the fewest.
CROWDED, FEWEST_TERMS = 2000, 5
#: Corners of more than this many radians are panel edges from the outset, up to so many.
SHARP, MOST_CORNERS = 0.2, 60
#: An end is pointed if its stiffness is no more than this share of that at the next knot.
POINTED = 1e-8
_EVENLY = np.linspace(0, 1, 33)


class Span(NamedTuple):
    """A panel, from `left` to `right` in fractions, with `terms` for each strain."""

    left: float
    right: float
    terms: int


class Ground(NamedTuple):
    """The steady force that it puts on a curved beam beyond the root, along the fixed axes."""

    #: Each with its x.
    reactions: Sequence[tuple[float, Floats]] = ()
    #: That of the foundation, per length at any fractions.
    push: Callable[[Floats], Floats] | None = None
    #: A bound on the error of the tension.
    error: float = 0.0


class Mesh:
    def __init__(
        self, case: Case, more: Sequence[Profile] = (), places: Sequence[float] = ()
    ) -> None:
        """`more` profiles and `places` are those of loads."""
        self.case, self.places = case, places
        profiles = [*used_profiles(case), *more]
        knots = [profile.knots for profile in profiles] + ([case.axis.knots] if case.axis else [])
        self.knots = distinct(np.concatenate(knots), SAME_PLACE)
        self.properties = _properties(case)
        self.straight = all(p.straight for p in (*profiles, *self.properties.stiffnesses))
        #: Whether some motion along or about the axis has no strain.
        self.partly_rigid = bool(case.axis) or case.motion == "spatial"
        #: False if some stiffness varied too wildly to follow.
        self.resolved = True
        #: Whether panels with kinks are to be given the strains that their forces call for.
        self.enriching = False
        #: Whether smooth panels are too, because there are so many.
        self.crowded = False
        self._target = 0.0
        #: None until `steady.py` has found it.
        self.ground = None if shares_load(case) else Ground()
        #: The radians of the shortest wave along the span.
        self._phase = WIDEST_PHASE

        steps = distinct(np.concatenate([p.steps for p in profiles]))
        edges = [0.0, 1.0, *(x / case.length for x in (*(i.x for i in case.attachments), *places))]
        edges += list(steps) if len(steps) <= FEW_STEPS else []
        edges += list(_corners(case.axis)) if case.axis else []
        if len(self.knots) > 2:
            # A pointed end has no finite 1/stiffness, so its last cell must be a panel.
            ends = self.knots.take((0, 1, -1, -2))
            for stiffness in self.properties.stiffnesses:
                root, first, tip, last = stiffness(ends).tolist()
                edges += [ends[1]] if root <= POINTED * first else []
                edges += [ends[3]] if tip <= POINTED * last else []
        self.edges = distinct(np.array(edges), SAME_PLACE)
        self.edges[-1] = 1.0

    def first_spans(self, count: int, of_modes: bool, target: float = 0.0) -> list[Span]:
        """Enough for `count` modes of a beam that is not far from uniform.

        It also settles how the panels will be refined towards the `target`.
        """
        self._target = target
        case, size = self.case, len(self.knots) * len(self.properties.stiffnesses)
        self.enriching = of_modes and count <= MOST_ENRICHING and size > FEW_ROWS
        held = (r for r in case.restraints if not r.motion.endswith("slope"))
        supports = len({r.x for r in held if 0 < r.x < case.length})
        # In space the modes are shared among the motions.
        waves = 0.6 * count if case.motion == "spatial" else count
        phase = self._phase = math.pi * (waves + 1 + supports)
        if case.axis or case.beam.pretwist:
            phase = self._phase = phase + _turning(case)
        # Short panels need few terms, and keep a long table's arrays in the processor's cache.
        for_rows = min(len(self.knots) / 1000, 48)
        spans = []
        for left, right in pairwise(self.edges.tolist()):
            pieces = math.ceil(max(phase / WIDEST_PHASE, for_rows) * (right - left))
            terms = _terms_for(phase * (right - left) / pieces)
            cuts = [left + (right - left) * k / pieces for k in range(pieces)] + [right]
            spans += [Span(a, b, terms) for a, b in pairwise(cuts)]
        unknowns = sum(span.terms for span in spans) * len(self.properties.stiffnesses)
        self.crowded = of_modes and count <= MOST_ENRICHING and unknowns > CROWDED
        if self.crowded:
            # A tenth of the limit is left for the shapes that the forces call for.
            self.enriching, share = True, min(0.55, 0.9 * limits.UNKNOWNS / unknowns)
            return [s._replace(terms=max(int(share * s.terms), FEWEST_TERMS)) for s in spans]
        if not self.enriching:
            return spans
        # Where there are kinks, half the terms show the wave, and the forces supply the rest.
        return [s._replace(terms=s.terms // 2 + 1) if len(self._inside(s)) else s for s in spans]

    def finer(self, span: Span) -> list[Span]:
        left, right, terms = span
        inside = self._inside(span)
        # More terms are the cure on a smooth panel, but do little for one with kinks.
        if terms < (
            min(self._wave_terms(left, right), SPLIT_TERMS) if len(inside) else SPLIT_TERMS
        ):
            return [Span(left, right, terms + 4)]
        if right - left < 64 * SAME_PLACE:
            return [span]
        if not len(inside):
            middle = (left + right) / 2
            return [Span(left, middle, SPLIT_TERMS - 4), Span(middle, right, SPLIT_TERMS - 4)]
        cuts = inside.tolist() if len(inside) <= FEW_KINKS else [_near_middle(span, inside)]
        return [
            Span(a, b, min(terms, self._wave_terms(a, b)))
            for a, b in pairwise([left, *cuts, right])
        ]

    def _wave_terms(self, left: float, right: float) -> int:
        return _terms_for(min(self._phase * (right - left), WIDEST_PHASE))

    def _inside(self, span: Span) -> Floats:
        first, last = self.knots.searchsorted((span.left + SAME_PLACE, span.right - SAME_PLACE))
        return self.knots[first:last]

    def cells(self, span: Span) -> Cells:
        inside, points = self._inside(span), 6 if self.straight else 8
        edges = np.array([span.left, *inside.tolist(), span.right])
        if not len(inside):
            # Nodes to spare show what a crowded panel lacks, and carry the shapes that it is given.
            nodes = 2 * span.terms + 6 if self.crowded else span.terms + 2
            return Cells(edges, max(nodes, points), self.case.length)
        most = grading.STEEP if self.enriching else grading.GENTLE
        edges, steepest = grading.graded(edges, self._steepness, most)
        self.resolved &= steepest < math.inf
        # Wide cells are cut up, so that a few nodes in each follow the wave.
        width, even = span.right - span.left, span.terms * (1 if self.enriching else 2)
        wide = np.flatnonzero(edges[1:] - edges[:-1] > width / even)
        cuts = [
            np.linspace(a, b, math.ceil(even * (b - a) / width) + 1)[1:-1]
            for a, b in zip(edges[wide], edges[wide + 1], strict=True)
        ]
        if steepest > grading.GENTLE and self._target <= FINE:
            points = max(points, 7)
        return Cells(
            np.sort(np.concatenate([edges, *cuts])) if cuts else edges, points, self.case.length
        )

    def _steepness(self, left: Floats, right: Floats) -> Floats:
        beam, spatial = self.case.beam, self.case.motion == "spatial"
        angle = beam.pretwist if spatial else None
        found = grading.of_profiles(self.properties.stiffnesses, angle, left, right)
        if not beam.stiffness_matrix:
            return found
        return np.maximum(found, grading.of_matrices(beam.stiffness_matrix, left, right))


def _properties(case: Case) -> Properties:
    if case.motion != "spatial":
        if not (case.axis and case.self_weight):
            return Planar(case)
        from beamtab.methods.converged.plane_frame import PlaneFrame

        return PlaneFrame(case)
    from beamtab.methods.converged.spatial import Spatial

    return Spatial(case)


def _near_middle(span: Span, kinks: Floats) -> float:
    """A kink in the properties is the likely trouble, so a cut goes there if it can."""
    middle = (span.left + span.right) / 2
    nearest = float(kinks[np.argmin(np.abs(kinks - middle))])
    return nearest if abs(nearest - middle) < 0.3 * (span.right - span.left) else middle


def _corners(axis: Axis) -> Floats:
    """Those so sharp that the forces on a section are all different beyond them."""
    tangents = axis.frames((axis.knots[1:] + axis.knots[:-1]) / 2)[:, :, 0]
    turned = np.linalg.norm(np.diff(tangents, axis=0), axis=1)
    sharp = np.argsort(-turned)[:MOST_CORNERS]
    return np.asarray(axis.knots[1:-1][sharp[turned[sharp] > SHARP]])


def _turning(case: Case) -> float:
    """The radians that the axis and the section turn through, each a wave in the strains."""
    turning, s = 0.0, _EVENLY
    if case.axis:
        turning += np.linalg.norm(np.diff(case.axis.frames(s)[:, :, 0], axis=0), axis=1).sum()
    if case.beam.pretwist and case.motion == "spatial":
        turning += sum(abs(b - a) for a, b in pairwise(case.beam.pretwist(s).tolist()))
    return float(turning)


@lru_cache(maxsize=64)
def _terms_for(phase: float) -> int:
    """A wave's Chebyshev coefficients fall as (phase/4)ⁿ/n!. Add the terms that measure error."""
    terms, size = 0, 1.0
    while size > 2e-6 or terms < 3:
        terms += 1
        size *= phase / 4 / terms
    return terms + 3
