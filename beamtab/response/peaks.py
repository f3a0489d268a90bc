"""Where to look in a run, whatever its output step: the trial times, and the peaks among them."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.response.histories import Spans

#: The most jolts that are followed closely, besides the start.
JOLTS = 6
#: Trial times are ranked in blocks of this many, and the best few blocks are searched finely.
BLOCK, FINALISTS = 20, 4
#: With more outputs than this, the peaks are those of the trial times.
MOST_REFINED = 400


def jolts(histories: Iterable[Spans]) -> Floats:
    """The start, and the times at which the loads change most abruptly, in runs."""
    found = [np.zeros(1)]
    for spans in histories:
        widths = np.diff(spans.starts, append=1.0)
        ends = spans.later(np.arange(len(widths)), widths)[:, 0]
        levels = spans.derivatives[:, 0]
        jumps = np.abs(levels - np.append(levels[0], ends[:-1]))
        abruptness = jumps / widths.min() + np.abs(ends - levels) / widths
        ranked = np.argsort(-abruptness)[:JOLTS]
        found.append(spans.starts[ranked[abruptness[ranked] > 0]])
    return distinct(np.concatenate(found))


def after(jolted: Floats, soonest: float, ratio: float) -> Floats:
    """Times that thin out after each jolt, since damping stills the quick modes first."""
    soonest = max(min(soonest, 1e-3), 1e-12)
    times = []
    for start, end in zip(jolted, [*jolted[1:], 1.0], strict=True):
        count = max(math.ceil(math.log((end - start) / soonest) / math.log(ratio)), 0)
        times.append(start + soonest * ratio ** np.arange(count))
    return np.concatenate([jolted, *times])


def largest(outputs: Callable[[Floats], Floats], trials: Floats) -> tuple[Floats, Floats]:
    """The value of largest size of each output, and when. `trials` ascend."""
    width = outputs(trials[:1]).shape[1]
    columns = np.arange(width)
    peaks, places = np.zeros((0, width)), np.zeros((0, width), int)
    chunk = BLOCK * max(min(100_000 // width, 100), 1)
    for first in range(0, len(trials), chunk):
        found = outputs(trials[first : first + chunk])
        blocks = np.pad(found, ((0, -len(found) % BLOCK), (0, 0))).reshape(-1, BLOCK, width)
        best = np.abs(blocks).argmax(axis=1) + BLOCK * np.arange(len(blocks))[:, None]
        peaks, places = np.vstack([peaks, found[best, columns]]), np.vstack([places, first + best])
        kept = np.argsort(-np.abs(peaks), axis=0, kind="stable")[:FINALISTS]
        peaks, places = peaks[kept, columns], places[kept, columns]
    times = trials[places]
    low, high = trials[np.maximum(places - 1, 0)], trials[np.minimum(places + 1, len(trials) - 1)]
    for row in range(len(peaks)) if width <= MOST_REFINED else ():
        left, right = low[row], high[row]
        for _ in range(4):
            grid = np.linspace(left, right, 9)
            found = outputs(grid.ravel()).reshape(9, width, width)[:, columns, columns]
            best = np.abs(found).argmax(axis=0)
            better = np.abs(found[best, columns]) > np.abs(peaks[row])
            peaks[row, better] = found[best, columns][better]
            times[row, better] = grid[best, columns][better]
            left, right = (grid[np.clip(best + side, 0, 8), columns] for side in (-1, 1))
    best = np.abs(peaks).argmax(axis=0)
    return peaks[best, columns], times[best, columns]
