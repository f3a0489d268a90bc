"""The places along a beam at which a curve is drawn, or a history shown."""

from collections.abc import Sequence

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.loads import Load
from beamtab.model.mode import AT_REST


def fine_stations(case: Case, intervals: int, loads: Sequence[Load] = ()) -> Floats:
    """Many places, with both sides of each attachment and load, where a diagram may jump."""
    marks = np.array([item.x for item in case.attachments] + [load.x for load in loads])
    even = np.linspace(0, case.length, intervals + 1)
    return distinct(np.concatenate([even, marks, marks * (1 - 1e-9)]))


def lively_stations(values: Floats) -> list[int]:
    """A few of the stations that move, with the liveliest first."""
    size = np.nan_to_num(np.abs(values)).max(axis=0)
    moving = np.flatnonzero(size >= AT_REST * size.max())
    thirds = moving[[len(moving) // 3, 2 * len(moving) // 3]]
    return list(dict.fromkeys([int(size.argmax()), *thirds.tolist()]))
