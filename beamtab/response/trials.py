"""The times at which a run is searched for its peaks, whatever its output step."""

import math
from collections.abc import Iterable

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.response.fields import families
from beamtab.response.histories import Spans
from beamtab.response.motion import Motion
from beamtab.response.peaks import Largest

#: The most jolts that are followed closely, besides the start.
JOLTS = 8
#: A jolt changes a load this many times as fast as it changes on average.
ABRUPT = 10
#: After a jolt, the gap between times is this share of the time since, for the quick modes die.
THINNING = 0.005
#: The fewest and the most evenly spaced times; and the most times × modes.
FEWEST, MOST, MOST_WORK = 500, 64_000, 3_000_000
#: Times are added until the nearest misses a peak by less than this share of it.
MISS = 1e-3


def jolts(histories: Iterable[Spans]) -> Floats:
    """The start, and the times at which the loads change most abruptly, in runs."""
    times, ranks = [np.zeros(0)], [np.zeros(0)]
    for spans in histories:
        widths = np.diff(spans.starts, append=1.0)
        ends = spans.later(np.arange(len(widths)), widths, 1)[:, 0, 0]
        levels = spans.derivatives[:, 0, 0]
        jumps, rises = np.abs(levels - np.append(levels[0], ends[:-1])), np.abs(ends - levels)
        jumps *= jumps > 1e-6 * np.abs(levels).max()
        abruptness = (jumps * 1e13 + rises / widths) / ((jumps + rises).sum() or 1.0)
        times.append(spans.starts[abruptness > ABRUPT])
        ranks.append(abruptness[abruptness > ABRUPT])
    chosen: list[float] = [0.0]
    for time in np.concatenate(times)[np.argsort(-np.concatenate(ranks))][:1000].tolist():
        if len(chosen) <= JOLTS and min(abs(time - other) for other in chosen) > 1e-9:
            chosen.append(time)
    return np.sort(chosen)


def after(jolted: Floats, finest: float, coarsest: float, thinning: float) -> Floats:
    """Times after each jolt, with gaps that grow from the `finest` to the `coarsest`."""
    count = max(math.ceil(math.log(coarsest / finest) / thinning), 0)
    gaps = np.append(np.ones(round(1 / thinning)), (1 + thinning) ** np.arange(count))
    since = finest * np.cumsum(gaps) if finest < coarsest else np.array([finest])
    pairs = zip(jolted, [*jolted[1:], 1.0], strict=True)
    return np.concatenate([jolted, *(start + since[since < end - start] for start, end in pairs)])


class Trials:
    """Close enough together to follow whatever rings when a field is near its peak."""

    def __init__(self, motion: Motion, jolted: Floats, corners: Floats) -> None:
        """Those are in runs. `corners` are the starts of the histories' spans."""
        self._motion, self._jolted = motion, jolted
        self._phases = np.abs(motion.rates.imag) * motion.until
        quickest = np.abs(motion.rates).max(initial=1 / motion.until) * motion.until
        self._finest = float(np.clip(1 / quickest, 1e-12, 1 / FEWEST))
        sparse = np.arange(1, 201) * (5**0.5 - 1) / 2 % 1
        self._survey = np.append(sparse, after(jolted, self._finest, 0.005, 0.2))
        self._shares = self._ringing_near_peaks()
        watched = [name for f in families(motion.model.case) for name in (f.motion, f.force)]
        most, self._count = min(MOST, MOST_WORK // (len(motion.rates) + 1)), FEWEST
        while 2 * self._count <= most and max(map(self._miss, watched)) > MISS:
            self._count *= 2
        even, early = np.linspace(0, 1, self._count + 1), self._early()
        self.times = motion.until * distinct(np.concatenate([even, early, corners]))

    def _early(self) -> Floats:
        thinning = THINNING * math.sqrt(len(self._jolted))
        return after(self._jolted, self._finest, 1 / self._count, thinning)

    def _ringing_near_peaks(self) -> dict[str, tuple[Floats, Floats]]:
        """By field: times at which it is near its peak, and each mode's share of it then."""
        motion, found = self._motion, {}
        states = motion.states(motion.until * self._survey)
        ringing = np.abs(motion.ringing(states))
        envelopes = {
            name: np.abs(motion.value(name, states, motion.model.places.sampled(name))).max(axis=1)
            for name in motion.names
        }
        idle = motion.model.idle(envelopes)
        for name, envelope in envelopes.items():
            near = np.flatnonzero((envelope > 0.8 * envelope.max()) & (name not in idle))
            found[name] = (
                self._survey[near],
                ringing[near] * motion.sizes(name) / (envelope.max() or 1.0),
            )
        return found

    def _turns(self, times: Floats) -> Floats:
        """The radians that each mode goes through between trials, about those times."""
        since = times - self._jolted[np.maximum(np.searchsorted(self._jolted, times) - 1, 0)]
        thinning = THINNING * math.sqrt(len(self._jolted))
        gaps = np.minimum(np.maximum(thinning * since, self._finest), 1 / self._count)
        return np.asarray(gaps[:, None] * self._phases)

    def _miss(self, name: str) -> float:
        times, shares = self._shares[name]
        lost = shares * np.minimum(self._turns(times) ** 2 / 8, 1)
        return float(np.linalg.norm(lost, axis=1).max(initial=0))

    def unfollowed(self, name: str, found: Largest) -> float:
        """The share of a field that rings too fast for the trials about then, and may hide a peak.

        One such mode alone does not, since some trial or other falls on its crest.
        """
        times, shares = self._shares[name]
        if not (len(times) and found.value):
            return 0.0
        nearest = [int(np.abs(times - found.when / self._motion.until).argmin())]
        hidden = shares[nearest] * (self._turns(times[nearest]) > math.pi)
        room = self._motion.headroom(name, found.x, found.when) / abs(found.value)
        return min(float(np.linalg.norm(np.sort(hidden[0])[:-1])), room)
