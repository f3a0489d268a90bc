"""Stations fitted to a beam, as fractions of its span.

The beam is cut into bays at its attachments and steps, and each bay into equal intervals. Each
further interval goes to the bay where it takes the most off the error of the highest mode.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.features import used_profiles
from beamtab.model.profile import SAME_PLACE

#: Past this many steps in section, only the largest get a station.
MOST_STEPS = 12
#: Then, a step of less than this share of the property is left between stations.
SMALL_STEP = 0.2
#: Fewer intervals than this do not show a shape.
FEWEST_INTERVALS = 4


def step_places(case: Case) -> Floats:
    """The steps in section that get a station."""
    places, sizes = [np.empty(0)], [np.empty(0)]
    for profile in used_profiles(case):
        if len(profile.steps):
            left, right = profile(profile.steps, "left"), profile(profile.steps, "right")
            places.append(profile.steps)
            sizes.append(np.abs(right - left) / (np.maximum(np.abs(left), np.abs(right)) + 1e-300))
    steps, size = np.concatenate(places), np.concatenate(sizes)
    if len(few := distinct(steps, SAME_PLACE)) <= MOST_STEPS:
        return few
    ranked = np.argsort(-size, kind="stable")
    largest = list(dict.fromkeys(steps[ranked[size[ranked] > SMALL_STEP]].tolist()))
    return distinct(np.array(largest[:MOST_STEPS]), SAME_PLACE)


def with_ends(places: Floats) -> Floats:
    """In order, from exactly 0 to exactly 1, with no place twice."""
    inside = places[(places > SAME_PLACE) & (places < 1 - SAME_PLACE)]
    return np.concatenate([[0.0], distinct(inside, SAME_PLACE), [1.0]])


def bay_edges(case: Case, more: Sequence[float] = ()) -> Floats:
    """`more` are further positions, such as those of loads."""
    positions = np.array([*(item.x for item in case.attachments), *more])
    return with_ends(np.append(positions / case.length, step_places(case)))


class Fitting:
    """The layouts that suit a beam's first `modes`, each finer than the last."""

    def __init__(self, case: Case, modes: int, more: Sequence[float] = ()) -> None:
        self.edges = bay_edges(case, more)
        supports = sum(bool(item.support) for item in case.attachments)
        #: Roughly, the radians of the highest mode's wave in each bay.
        self._phases = (math.pi * (modes + 0.5 + supports) * _shares(case, self.edges)).tolist()

    @property
    def likely_intervals(self) -> int:
        """About as many as bring that mode within a fifth of a percent."""
        return round(1.2 * sum(self._phases) + len(self._phases) / 2)

    def _layouts(self) -> Iterator[tuple[int, list[int]]]:
        """The intervals in all, and in each bay. Like bays gain together, to keep symmetry."""
        counts = [1] * len(self._phases)
        total = len(counts)
        queue = [(-_gain(phase, 1), bay) for bay, phase in enumerate(self._phases)]
        heapq.heapify(queue)
        while True:
            if total >= FEWEST_INTERVALS:
                yield total, counts
            best = queue[0][0]
            while queue[0][0] <= best * (1 - 1e-7):
                bay = queue[0][1]
                counts[bay] += 1
                total += 1
                heapq.heapreplace(queue, (-_gain(self._phases[bay], counts[bay]), bay))

    def totals(self, most: int) -> list[int]:
        """The numbers of intervals that there are layouts for."""
        found = []
        for total, _ in self._layouts():
            if total > most:
                break
            found.append(total)
        return found

    def stations(self, intervals: int) -> Floats:
        """The first layout with that many intervals or more."""
        counts = next(counts for total, counts in self._layouts() if total >= intervals)
        bays = zip(pairwise(self.edges.tolist()), counts, strict=True)
        return np.concatenate([*(a + (b - a) * np.arange(n) / n for (a, b), n in bays), [1.0]])


def _gain(phase: float, intervals: int) -> float:
    """What one more interval takes off a bay's error. One interval has a chord for a parabola."""

    def error(count: int) -> float:
        return phase**3 / 12 if count == 1 else (phase / count) ** 4 * (phase / 240 + 1 / 45)

    # Where the wave is too long for the series, the next interval is worth what is left.
    return max(error(intervals) - error(intervals + 1), error(intervals + 1) / intervals)


def _shares(case: Case, edges: Floats) -> Floats:
    """Of a mode's wave, which is shorter where the beam is heavy and soft. They sum to 1."""
    beam, widths = case.beam, np.diff(edges)
    s = edges[:-1, None] + widths[:, None] * (np.arange(16) + 0.5) / 16
    shares = [widths / 2]
    for used, inertia, stiffness, power in (
        (case.bends, beam.lateral_mass, beam.bending_stiffness, 1 / 4),
        (case.twists, beam.polar_inertia, beam.torsional_stiffness, 1 / 2),
    ):
        if used and inertia and stiffness:
            phases = widths * (np.abs(inertia(s) / stiffness(s)) ** power).mean(axis=1)
            shares.append(phases / (phases.sum() or 1))
    total: Floats = np.sum(shares, axis=0)
    return total / float(total.sum())


def with_listed_stations(case: Case, more: Sequence[float] = ()) -> Case:
    """The case with `stations: fitted` written out as a list."""
    if not case.fitted:
        return case
    s = Fitting(case, case.modes_wanted, more).stations(case.interval_count)
    return replace(case, stations=case.length * s, intervals=None)
