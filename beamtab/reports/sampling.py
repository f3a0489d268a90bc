"""The places along a beam at which a curve is drawn, or a history shown."""

from collections.abc import Sequence

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.loads import Load
from beamtab.model.mode import AT_REST


def fine_stations(case: Case, intervals: int, loads: Sequence[Load] = ()) -> Floats:
    """Many places, with both sides of each attachment, load and corner, for diagrams jump there."""
    marks = np.array([item.x for item in case.attachments] + [load.x for load in loads])
    corners = case.axis.knots[1:-1] * case.length if case.axis else []
    marks = np.append(marks, corners)
    if case.outlined and case.beam.outline:
        marks = np.append(marks, case.beam.outline.flap_modulus.steps * case.length)
    even = np.linspace(0, case.length, intervals + 1)
    return distinct(np.concatenate([even, marks, marks * (1 - 1e-9)]))


def held_fractions(case: Case) -> Floats:
    """The fractions of the length at which the beam is held, or sprung to the ground."""
    places = {*(restraint.x for restraint in case.restraints), *case.ground_matrices}
    return np.array([x / case.length for x in sorted(places)])


def lively_stations(values: Floats) -> list[int]:
    """A few of the stations that move, with the liveliest first."""
    size = np.nan_to_num(np.abs(values)).max(axis=0)
    moving = np.flatnonzero(size >= AT_REST * size.max())
    thirds = moving[[len(moving) // 3, 2 * len(moving) // 3]]
    return list(dict.fromkeys([int(size.argmax()), *thirds.tolist()]))
