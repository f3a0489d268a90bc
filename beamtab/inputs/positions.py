"""The positions of a table, as fractions of the span."""

import numpy as np

from beamtab.inputs.quantities import Converter
from beamtab.inputs.reading import Reading
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.profile import Profile
from beamtab.model.units import LENGTH, NUMBER

#: Positions may miss the ends of the beam by this share of its length, as rounded figures do.
END_SLACK = 1e-4


def along_span(x: Floats, values: Floats, length: float, may_be_fractions: bool = True) -> Profile:
    """A table whose positions are lengths or fractions, root first or tip first.

    The key of a refusal is the row at fault, if there is one.
    """
    if len(x) != len(values) or len(x) < 2:
        raise InputError(
            f"there are {len(x)} positions and {len(values)} values. "
            "Give one value for each position, and at least two."
        )
    tip_first = x[0] > x[-1]
    if len(back := np.flatnonzero(np.diff(-x if tip_first else x) < 0)):
        raise InputError(
            f"the positions are out of order: {x[back[0] + 1]:g} follows {x[back[0]]:g}. "
            "List them from root to tip.",
            int(back[0]) + 1,
        )
    if len(triple := np.flatnonzero(x[2:] == x[:-2])):
        raise InputError(
            f"x = {x[triple[0]]:g} comes three times. Twice makes a step; drop one.", int(triple[0])
        )
    if tip_first:
        x, values = x[::-1], values[::-1]
    spans = [length, 1.0] if may_be_fractions else [length]
    if not any(max(abs(x[0]), abs(x[-1] - span)) <= END_SLACK * span for span in spans):
        raise InputError(
            f"the positions run from {x[0]:g} to {x[-1]:g}. They must cover the beam: "
            f"from 0 to its length {length:g}, or as fractions from 0 to 1."
        )
    fractions = np.clip(x / x[-1], 0, 1)
    fractions[0] = 0
    return Profile.table(fractions, values)


def position_factor(unit: str | None, reading: Reading) -> float:
    """Takes positions in this unit to the case's lengths."""
    if unit is None:
        return 1.0
    if unit == "%":
        return float(Converter(None).factor(unit, NUMBER) * reading.known["length"])
    return reading.converter.factor(unit, LENGTH)


def as_patch(x: Floats, values: Floats, length: float) -> tuple[Floats, Floats]:
    """A load on part of the beam, made zero on the rest."""
    if len(x) != len(values) or len(x) < 2 or not 0 <= x[0] < x[-1] <= length:
        return x, values
    before: list[float] = []
    after: list[float] = []
    # A position that comes twice is a step already.
    if x[0] > END_SLACK * length:
        before = [0.0, x[0]] if x[1] > x[0] else [0.0]
    if x[-1] < (1 - END_SLACK) * length:
        after = [length] if x[-2] == x[-1] else [x[-1], length]
    return np.concatenate([before, x, after]), np.pad(values, (len(before), len(after)))
