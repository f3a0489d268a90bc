"""Stations fitted to one converged mode, where it is far from an even wave.

Under a high tension the beam bends only in a short layer beside each end and attachment. On a
stiff foundation the whole mode dies away from them, and toward a pointed end its wave shortens.
Each such layer is a bay of its own, and a bay gets intervals for its share of the mode's energy.
"""

import math
from itertools import pairwise

import numpy as np

from beamtab.methods.converged.proof.beam import ExactMode
from beamtab.model.arrays import Floats
from beamtab.model.bays import Fitting, bay_edges, with_ends
from beamtab.model.case import Case
from beamtab.model.motions import DEFLECTION
from beamtab.model.profile import Profile

#: A layer is this many decay lengths deep, which leaves a quarter of a percent outside it.
DEPTH = 6
#: Most of its energy is within this many, which make a bay of their own if it is a foundation's.
CORE = 3
#: Bays may end at these distances from a pointed end, as fractions of the span. Any nearer, and
#: stations could not be told apart.
TOWARD_A_POINT = 0.25 ** np.arange(1, 19)
#: This many always do, and more until the rest has only this share of the mode's energy.
FEWEST_TOWARD_A_POINT, LEFT_AT_A_POINT = 5, 1e-3
_SAMPLES = (np.arange(32) + 0.5) / 32


def fitted_to_mode(case: Case, mode: ExactMode) -> Fitting:
    waves = _Waves(case, mode)
    edges = bay_edges(case)
    cuts = [cut for bay in pairwise(edges.tolist()) for cut in waves.layers(*bay)]
    edges = with_ends(np.concatenate([edges, cuts, waves.toward_points()]))
    return _ModeFitting(edges, waves.phases(edges))


class _ModeFitting(Fitting):
    def __init__(self, edges: Floats, phases: Floats) -> None:
        self.edges, self._phases = edges, phases.tolist()


class _Waves:
    """The mode is locally made of exp(βs), with EI β⁴ − N β² = ω²m − k."""

    def __init__(self, case: Case, mode: ExactMode) -> None:
        assert case.beam.bending_stiffness
        self.case, self.mode, self.stiffness = case, mode, case.beam.bending_stiffness

    def _roots(self, s: Floats) -> tuple[Floats, Floats, Floats]:
        """Per span: the quick and the slow |β|, and the rate at which the quick one dies away."""
        beam, tension, stiffness = self.case.beam, self.mode.diagrams.tension(s), self.stiffness(s)
        load = self.mode.omega2 * _at(beam.lateral_mass, s) - _at(beam.foundation, s)
        spread = np.sqrt(tension**2 + 4 * stiffness * load + 0j)
        quick, slow = (np.sqrt((tension + sign * spread) / (2 * stiffness)) for sign in (1, -1))
        length = self.case.length
        return length * np.abs(quick), length * np.abs(slow), length * quick.real

    def layers(self, start: float, end: float) -> list[float]:
        """Where the layers at the ends of a bay stop, if it has any."""
        width = end - start
        quick, slow, decay = self._roots(start + width * np.array([1e-3, 1 - 1e-3]))
        # In a plain beam the layer is as long as the wave, and needs no stations of its own.
        cuts = []
        for side, (edge, way) in enumerate(((start, 1), (end, -1))):
            bedded, taut = decay[side] < 0.99 * quick[side], quick[side] > 3 * slow[side]
            depths = (CORE, DEPTH) if bedded else (DEPTH,) if taut else ()
            cuts += [edge + way * d / decay[side] for d in depths if decay[side] * width > 2.5 * d]
        return cuts

    def toward_points(self) -> Floats:
        ends = np.array([0.0, 1.0])
        return np.concatenate([[], *map(self._toward_point, ends[self.stiffness(ends) == 0])])

    def _toward_point(self, end: float) -> Floats:
        cuts = np.abs(end - TOWARD_A_POINT)
        beyond = np.cumsum((TOWARD_A_POINT * self._moving(cuts))[::-1])[::-1]
        count = np.count_nonzero(beyond > LEFT_AT_A_POINT * beyond[0]) + 1
        return cuts[: max(count, FEWEST_TOWARD_A_POINT)]

    def _moving(self, s: Floats) -> Floats:
        """Twice the energy of the inertia and the foundation, per length."""
        beam = self.case.beam
        loading = self.mode.omega2 * _at(beam.lateral_mass, s) + np.abs(_at(beam.foundation, s))
        return np.asarray(loading * self.mode.diagrams.displacements(s)[DEFLECTION, 0] ** 2)

    def phases(self, edges: Floats) -> Floats:
        """The radians in each bay, fewer where it has little energy, since error goes as both."""
        widths = np.diff(edges)
        s = (edges[:-1, None] + widths[:, None] * _SAMPLES).ravel()
        quick, slow, decay = self._roots(s)
        moment = self.mode.diagrams.forces(s, np.array([self.mode.omega2]))["moment"][0]
        bending, moving = moment**2 / self.stiffness(s), self._moving(s)

        def over_bays(values: Floats) -> Floats:
            return np.asarray(widths * values.reshape(len(widths), -1).mean(axis=1))

        whole = over_bays(bending + moving).sum() or 1.0
        # Past its layers, what dies away has nothing left to follow.
        dying = np.where(decay < 0.99 * quick, decay, 0.0)
        waves = np.where(over_bays(dying) > 2.5 * DEPTH, DEPTH, over_bays(slow))
        layers = np.minimum(over_bays(quick), np.maximum(waves, DEPTH))
        phases = np.maximum(
            waves * (over_bays(moving) * len(widths) / whole) ** 0.2,
            layers * (over_bays(bending) * len(widths) / whole) ** 0.2,
        )
        return np.asarray(phases + math.pi * widths / 2)


def _at(profile: Profile | None, s: Floats) -> Floats:
    return profile(s) if profile else 0 * s
