"""Properties that are made from a file's columns, and so are not straight between its rows.

The columns are straight. Their products, such as E × I or EA × offset², are not, but a case's
tables are. So rows are added by halving, until each chord lies near the curve. A last row in the
middle of each piece then gives it the curve's own mean, by Simpson's rule.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beamtab.inputs.turbines.imported import Imported
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

#: Of stations, and of points of an axis. So many still fit in the case file that `import` writes.
MOST_STATIONS = 5_000
#: A chord that misses the curve by less than this share is left as it is.
_STRAIGHT = 3e-5
#: A short piece that misses by more is halved.
_BENT = 4e-3
#: A piece this long counts twice as bent, since a mode's energy varies along it.
_LONG = 0.03
_MOST_HALVINGS = 14
#: Mean misses, for when the stations run out. A frequency is off by about half as much.
_WARNED, _REFUSED = 2e-4, 1e-2

#: Values at row numbers, which count from 0 and may lie between rows.
Curve = Callable[[Floats], Floats]
#: The size of each gap, as a share of the value beside it.
Share = Callable[[Floats, Floats], Floats]


class Stations(NamedTuple):
    """Row numbers, and the fraction of the length at each. A fraction that repeats is a step."""

    rows: Floats
    fractions: Floats

    @staticmethod
    def of(fractions: Floats) -> "Stations":
        return Stations(np.arange(len(fractions), dtype=float), fractions)

    def halved(self, pieces: NDArray[np.bool_]) -> "Stations":
        after = np.flatnonzero(pieces) + 1
        return Stations(*(np.insert(v, after, (v[after - 1] + v[after]) / 2) for v in self))


def straight(values: Floats, rows: Floats, ends: Floats | None = None) -> Floats:
    """At these row numbers. `ends` is where each line leads, if not to the next of `values`."""
    ends = values[1:] if ends is None else ends
    index = np.minimum(rows.astype(int), len(ends) - 1)
    along = (rows - index).reshape(-1, *[1] * (values.ndim - 1))
    return np.asarray((1 - along) * values[index] + along * ends[index])


def only_between(fractions: Floats, values: Floats) -> dict[str, Floats]:
    """A table that is zero beyond these fractions of the length, which may lie off the beam."""
    s, values = np.pad(fractions, 1, "edge"), np.pad(values, 1)
    inside = (s > 0) & (s < 1)
    root, tip = np.interp([1e-12, 1 - 1e-12], s, values)
    return {"x": np.r_[0, s[inside], 1], "value": np.r_[root, values[inside], tip]}


def of_itself(gaps: Floats, values: Floats) -> Floats:
    """For one property. Where it is next to nothing, the share is of its largest value."""
    sizes = np.maximum(np.abs(values), 1e-4 * np.abs(values).max())
    return np.asarray(np.abs(gaps) / np.where(sizes > 0, sizes, 1))


def followed(
    case: Imported, key: str, stations: Stations, curve: Curve, share: Share = of_itself
) -> dict[str, Floats]:
    """A table for `key`."""
    for halvings in range(_MOST_HALVINGS + 1):
        values, lengths = curve(stations.rows), np.diff(stations.fractions)
        middles, gaps = _gaps(curve, stations.rows, values, 0.5)
        # A curve may cross its chord in the middle.
        early, early_gaps = _gaps(curve, stations.rows, values, 0.25)
        misses = np.maximum(share(gaps, middles), share(early_gaps, early)) * (lengths > 0)
        bent = misses * (1 + lengths / _LONG) > _BENT
        room = MOST_STATIONS - len(values)
        if not 0 < bent.sum() <= room or halvings == _MOST_HALVINGS:
            break
        stations = stations.halved(bent)
    curved = misses > _STRAIGHT
    if curved.sum() > room:
        curved[:] = False
    middles = middles.copy()
    middles[~bent] -= gaps[~bent] / 3
    _judge(case, key, float((misses * lengths)[bent | ~curved].sum()))
    values = np.insert(values, np.flatnonzero(curved) + 1, middles[curved], axis=0)
    return {"x": stations.halved(curved).fractions, "value": values}


def _judge(case: Imported, key: str, miss: float) -> None:
    """`miss` is the mean share by which the table is still off the curve."""
    text = (
        f"the file's columns make {key} curve more than {MOST_STATIONS:,} stations can follow: it "
        f"is off by about {100 * miss:.2g} %. If a stiffness was made huge to stand for a rigid "
        "one, lower it. Or else use fewer, smoother rows."
    )
    if miss > _REFUSED:
        raise InputError(text)
    if miss > _WARNED:
        case.warn(text, about=key)


def _gaps(curve: Curve, rows: Floats, values: Floats, along: float) -> tuple[Floats, Floats]:
    """The curve so far along each piece, and how far above it the chord is."""
    inside = curve(rows[:-1] + along * np.diff(rows))
    return inside, (1 - along) * values[:-1] + along * values[1:] - inside
