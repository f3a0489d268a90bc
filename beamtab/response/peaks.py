"""The largest values in a run: at each station, and over the whole beam."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.response.motion import Motion

#: Trial times are ranked in blocks of this many, and the best few blocks are searched finely.
BLOCK, FINALISTS = 10, 4
#: A finalist that is below the best by more than this share has no hope.
HOPELESS = 0.03
#: With more stations × fields than this, the stations' peaks are those of the trial times.
MOST_REFINED = 1000


class Largest(NamedTuple):
    """Over the whole beam, and over the run or the frequencies. It is nan if it is unbounded."""

    value: complex
    x: float
    #: The time, or the frequency.
    when: float
    #: As a share of it.
    error: float = 0.0
    #: Beside a hand result, that of the continuous beam.
    converged: complex | None = None


class Peaks(NamedTuple):
    #: For each field, its value of largest size at each station, and when.
    stations: dict[str, tuple[Floats, Floats]]
    largest: dict[str, Largest]


def climbed(
    sizes: Callable[[Floats], Floats], low: Floats, middle: Floats, high: Floats, rounds: int = 3
) -> tuple[Floats, Floats]:
    """Where each of some functions is largest in its bracket, and how large. `sizes` takes and
    gives rows with an entry for each. The brackets are halved, and a parabola ends the search."""
    places = np.array([low, middle, high])
    values, each = sizes(places), np.arange(len(middle))
    for _ in range(rounds):
        between = (places[1:] + places[:-1]) / 2
        places = np.insert(places, [1, 2], between, axis=0)
        values = np.insert(values, [1, 2], sizes(between), axis=0)
        around = np.clip(values.argmax(axis=0), 1, 3) + np.arange(-1, 2)[:, None]
        places, values = places[around, each], values[around, each]
    gaps, rises = places[[0, 2]] - places[1], values[[0, 2]] - values[1]
    bend = 2 * (gaps[0] * rises[1] - gaps[1] * rises[0])
    lean = gaps[0] ** 2 * rises[1] - gaps[1] ** 2 * rises[0]
    crest = places[1] + np.clip(np.divide(lean, bend, out=0 * lean, where=bend > 0), *gaps)
    places, values = np.vstack([places, crest]), np.vstack([values, sizes(crest[None])])
    best = values.argmax(axis=0)
    return places[best, each], values[best, each]


def peaks_of(motion: Motion, trials: Floats) -> Peaks:
    """`trials` ascend."""
    places, names = motion.model.places, motion.names
    # A field's columns are its stations, and then one for the whole beam.
    columns = [np.append(places.reported(name), -1) for name in names]
    owner = np.repeat(np.arange(len(names)), [len(each) for each in columns])
    column = np.concatenate(columns)
    sizes, index = _finalists(motion, trials)
    hopeful = (sizes > (1 - HOPELESS) * sizes[0]) & ((column < 0) | (len(column) <= MOST_REFINED))
    idle = motion.model.idle({name: sizes[0, owner == k] for k, name in enumerate(names)})
    hopeful &= np.array([name not in idle for name in names])[owner]
    hopeful &= sizes > 1e-9 * sizes[0, column < 0][owner]
    times, which = trials[index], np.nonzero(hopeful)[1]

    def values(at: Floats, entries: Ints) -> Floats:
        states, found = motion.states(at), np.zeros(len(at))
        for k, name in enumerate(names):
            own = np.flatnonzero((owner[entries] == k) & (column[entries] >= 0))
            found[own] = motion.own_value(name, states[own], column[entries[own]])
            whole = np.flatnonzero((owner[entries] == k) & (column[entries] < 0))
            found[whole] = places.crests(name, motion.value(name, states[whole]))[0]
        return found

    def finer(at: Floats) -> Floats:
        return np.abs(values(at.ravel(), np.tile(which, len(at)))).reshape(at.shape)

    around = np.clip(index[hopeful] + np.arange(-1, 2)[:, None], 0, len(trials) - 1)
    times[hopeful], sizes[hopeful] = climbed(finer, *trials[around])
    # Of equal peaks, the first.
    when = np.where(sizes >= (1 - 1e-9) * sizes.max(axis=0), times, np.inf).min(axis=0)
    pieces = np.array_split(np.arange(len(when)), 1 + len(when) // 2000)
    found = np.concatenate([values(when[piece], piece) for piece in pieces])
    peaks = Peaks({}, {})
    for k, name in enumerate(names):
        peaks.stations[name] = found[owner == k][:-1], when[owner == k][:-1]
        # Its own stations may have done better than the search over the whole beam.
        peaks.largest[name] = largest_at(
            motion, name, when[owner == k][np.abs(found[owner == k]).argmax()]
        )
    return peaks


def largest_at(motion: Motion, name: str, time: float) -> Largest:
    values = motion.value(name, motion.states(np.array([time])))
    (value,), (x,) = motion.model.places.crests(name, values)
    return Largest(float(value), float(x), float(time))


def _columns(matrix: Floats, columns: Ints) -> Floats:
    """With no copy if they stand together, since those of many stations take a gigabyte."""
    together = len(columns) and (np.diff(columns) == 1).all()
    return matrix[:, columns[0] : columns[-1] + 1] if together else matrix[:, columns]


def _finalists(motion: Motion, trials: Floats) -> tuple[Floats, Ints]:
    """For each column, the largest sizes in separate blocks of the trials, and their trials."""
    places = motion.model.places
    rows = {
        name: (_columns(matrix, places.reported(name)), _columns(matrix, places.sampled(name)))
        for name, matrix in motion.fields.items()
    }
    width = sum(len(places.reported(name)) + 1 for name in motion.names)
    sizes, index, each = np.zeros((0, width)), np.zeros((0, width), int), np.arange(width)
    chunk = BLOCK * max(min(1_000_000 // width, 100), 1)
    for first in range(0, len(trials), chunk):
        states, parts = motion.states(trials[first : first + chunk]), []
        for name in motion.names:
            if name in rows:
                own, others = (states[:, : len(matrix)] @ matrix for matrix in rows[name])
            else:
                own, others = (
                    motion.value(name, states, at) for at in (places.stations, places.searched)
                )
            own, others = np.abs(own), places.sizes(name, others)
            parts += [own, np.maximum(own.max(axis=1), others.max(axis=1))[:, None]]
        found = np.hstack(parts)
        blocks = np.pad(found, ((0, -len(found) % BLOCK), (0, 0))).reshape(-1, BLOCK, width)
        best = blocks.argmax(axis=1) + BLOCK * np.arange(len(blocks))[:, None]
        # The edge of a block may be only the flank of the next one's peak.
        here = found[best, each]
        beside = [found[np.clip(best + side, 0, len(found) - 1), each] for side in (-1, 1)]
        sizes = np.vstack([sizes, here * (here >= np.maximum(*beside))])
        index = np.vstack([index, first + best])
        kept = np.argsort(-sizes, axis=0, kind="stable")[:FINALISTS]
        sizes, index = sizes[kept, each], index[kept, each]
    return sizes, index
