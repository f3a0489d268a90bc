"""Cells so short that Gauss's rule integrates their compliance to round-off.

Its error falls with the distance to the nearest place at which a stiffness, carried on beyond the
cell, would be zero. For a straight line that follows from the ratio of its ends. The log of that
ratio is a cell's steepness, and any other change in a cell is judged as the line that is as hard.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.matrices import MatrixProfile
from beamtab.model.profile import SAME_PLACE, Profile

#: Six nodes leave only round-off on a cell that is no steeper than this.
GENTLE = math.log(1.4)
#: With one more node it may be this steep, as far as frequencies are concerned.
STEEP = math.log(1.8)
MOST_CELLS = 500_000
#: A stiffness is taken as no less than this share of its greatest in the cell.
_FLOOR = 1e-9
_ENDS, _THIRDS = np.array([[0.0], [1.0]]), np.linspace(0, 1, 4)[:, None]


def graded(
    edges: Floats, steepness: Callable[[Floats, Floats], Floats], most: float
) -> tuple[Floats, float]:
    """Halved until no cell is steeper than `most`; and how steep the steepest then is.

    That is infinite if some stiffness varied too wildly to follow.
    """
    left, right, steepest = edges[:-1], edges[1:], 0.0
    while (found := steepness(left, right)).max() > most:
        steep = found > most
        steepest = found.max(initial=steepest, where=~steep)
        left, right = left[steep], right[steep]
        if len(edges) > MOST_CELLS or (right - left < 4 * SAME_PLACE).any():
            return np.sort(edges), math.inf
        middle = (left + right) / 2
        edges = np.concatenate([edges, middle])
        left, right = np.concatenate([left, middle]), np.concatenate([middle, right])
    return np.sort(edges), max(steepest, float(found.max()))


def of_profiles(
    stiffnesses: Sequence[Profile], angle: Profile | None, left: Floats, right: Floats
) -> Floats:
    """The steepness of each cell. A radian of the section's `angle` counts as a factor of e."""
    profiles = [*stiffnesses, angle] if angle else stiffnesses
    straight = all(profile.straight for profile in profiles)
    s = left + (_ENDS if straight else _THIRDS) * (right - left)
    logs = np.array(
        [np.vstack([p(s[:-1]), p(right, "left")]) if len(p.steps) else p(s) for p in profiles]
    )
    values = logs[: len(stiffnesses)]
    np.log(np.maximum(values, _FLOOR * values.max(axis=1, keepdims=True) + 1e-300), out=values)
    if straight:
        return np.asarray(np.abs(logs[:, 1] - logs[:, 0]).max(axis=0))
    # A hump may have equal ends, and yet a zero close by.
    humps = 1.5 * np.sqrt(np.abs(np.diff(logs, 2, axis=1)).max(axis=1))
    return np.asarray(np.maximum(np.ptp(logs, axis=1), humps).max(axis=0))


def of_matrices(stiffness: MatrixProfile, left: Floats, right: Floats) -> Floats:
    """That of the mixture of strains whose stiffness changes most, which no one entry may show."""
    inverse = np.linalg.inv(np.linalg.cholesky(stiffness(left)))
    ratios = np.linalg.eigvalsh(inverse @ stiffness(right, "left") @ inverse.swapaxes(1, 2))
    return np.asarray(np.abs(np.log(np.maximum(ratios, _FLOOR))).max(axis=1))
