"""Where a response is worked out: at the stations, at the supports, and all along the beam."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, Ints, distinct
from beamtab.model.case import Case
from beamtab.model.features import used_profiles
from beamtab.model.profile import Profile, Side, as_profile
from beamtab.response.fields import is_reaction

#: The intervals along the whole beam, and the fewest between two attachments.
INTERVALS, FEWEST = 400, 24
#: A search in time looks at one place in this many, until it has found the likely times.
STRIDE = 4
#: The most steps, corners or rows of a table that get places of their own.
MOST_KNOTS = 600
#: A diagram may jump, so its root side is taken this share of the span before.
BESIDE = 1e-10
#: Of places whose sizes are as near as this, the one nearest the root is reported.
TIE = 1e-7


class Places(NamedTuple):
    """A field has a column for each of `x`; a reaction, for each of `supports`."""

    x: Floats
    #: The fractions of the span at which they are worked out.
    s: Floats
    stations: Ints
    searched: Ints
    #: Whether each is midway between its neighbours, with nothing abrupt between.
    smooth: np.ndarray
    supports: Floats

    def of(self, name: str) -> Floats:
        return self.supports if is_reaction(name) else self.x

    def reported(self, name: str) -> Ints:
        return np.arange(len(self.supports)) if is_reaction(name) else self.stations

    def sampled(self, name: str) -> Ints:
        return np.arange(len(self.supports)) if is_reaction(name) else self.searched

    def sizes(self, name: str, values: np.ndarray) -> Floats:
        """At each place, given a field's columns there."""
        return np.asarray(np.abs(values))

    def crests(self, name: str, values: np.ndarray) -> tuple[np.ndarray, Floats]:
        """For each row, its value of largest size anywhere along the beam, and where."""
        sizes, rows, x = np.abs(values), np.arange(len(values)), self.of(name)
        best = (sizes >= (1 - TIE) * sizes.max(axis=1, keepdims=True)).argmax(axis=1)
        if is_reaction(name):
            return values[rows, best], x[best]
        step = self.smooth[best].astype(int)
        before, here, after = (sizes[rows, best + side * step] for side in (-1, 0, 1))
        bend, rise = 2 * here - before - after, (after - before) / 2
        shift = np.divide(rise, bend, out=0 * rise, where=bend > np.abs(rise))
        gain = np.divide(shift * rise / 2, here, out=0 * rise, where=here > 0)
        return values[rows, best] * (1 + gain), x[best] + shift * (x[best + step] - x[best])


def support_places(case: Case) -> Floats:
    """Wherever the ground pushes on the beam."""
    bearings = [item.x for item in case.attachments if item.is_bearing]
    return np.array(sorted({*(r.x for r in case.restraints), *case.ground_matrices, *bearings}))


def link_places(case: Case, x: Floats) -> Places:
    """A chain of links is straight between its stations."""
    every = np.arange(len(x))
    return Places(x, x / case.length, every, every, np.zeros(len(x), bool), support_places(case))


def beam_places(case: Case) -> Places:
    """Evenly over each length in which the diagrams are smooth, and then the stations."""
    bays = distinct(np.array([0, 1, *(item.x / case.length for item in case.attachments)], float))
    grids = []
    for left, right in pairwise(distinct(np.append(bays, _breaks(case)), 100 * BESIDE).tolist()):
        bay = np.diff(bays)[np.searchsorted(bays, (left + right) / 2) - 1]
        count = STRIDE * math.ceil((right - left) * max(INTERVALS, FEWEST / bay) / STRIDE - 1e-9)
        grids.append(np.linspace(left, right, count + 1))
    counts = np.concatenate([np.arange(len(grid)) for grid in grids])
    last = np.append(counts[1:] == 0, True)
    even, stations = np.concatenate(grids), case.output_stations
    x = np.append(_rounded(even * case.length, case.length), stations)
    inside = np.append(even - BESIDE * (last & (even < 1)), stations / case.length)
    return Places(
        x,
        inside,
        len(even) + np.arange(len(stations)),
        np.flatnonzero(counts % STRIDE == 0),
        np.append((counts > 0) & ~last, np.zeros(len(stations), bool)),
        support_places(case),
    )


def _rounded(x: Floats, length: float) -> Floats:
    """So that the place of a support is given back as it was written."""
    return np.round(x, 13 - math.ceil(math.log10(length)))


def _breaks(case: Case) -> Floats:
    """Where some diagram has a jump or a corner, besides at the attachments."""
    spread = [load.distributed for load in case.loads if load.distributed]
    steps = np.concatenate([profile.steps for profile in (*used_profiles(case), *spread)])
    found = [np.array([load.x / case.length for load in case.loads]), _thinned(steps)]
    if case.axis:
        found.append(_thinned(case.axis.knots))
    if case.beam.fibre_distance and case.beam.I:
        found.append(_weakest(case.beam.fibre_distance, case.beam.I))
    if case.outlined and (outline := case.beam.outline):
        found.append(_weakest(as_profile(1.0), outline.flap_modulus))
    return np.concatenate(found)


def _thinned(knots: Floats) -> Floats:
    return distinct(knots)[:: 1 + len(knots) // MOST_KNOTS]


def _weakest(fibre: Profile, second_moment: Profile) -> Floats:
    """The rows of their tables. Of very many, the one in each short length with most c/I."""
    knots = distinct(np.append(fibre.knots, second_moment.knots))
    if len(knots) <= MOST_KNOTS:
        return knots
    sides = [fibre(knots, s) / np.maximum(second_moment(knots, s), 1e-200) for s in _SIDES]
    order = np.argsort(-np.maximum(*sides))
    return knots[order[np.unique(np.floor(knots[order] * MOST_KNOTS), return_index=True)[1]]]


_SIDES: tuple[Side, Side] = ("left", "right")
