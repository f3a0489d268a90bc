"""Refines a plate until its frequencies stop falling, and says how far they may yet fall."""

from collections.abc import Iterator
from itertools import count as counting
from typing import NamedTuple

import numpy as np

from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.space import Space
from beamtab.methods.plates.spectrum import Spectrum, completed, lowest
from beamtab.methods.plates.system import System
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

#: The error is taken as at least so many times the last fall, and this share of the one before.
SAFETY, EARLIER = 2.0, 0.25
#: Falls that shrink more slowly than this say little about the rest.
SLOWEST = 0.9
MOST_STAGES = 10
#: Lines are placed to about this share of the plate.
LEAST_ERROR = 1e-9


class Solution(NamedTuple):
    system: System
    #: With the rigid-body modes, and a few past those wanted.
    spectrum: Spectrum
    #: Of the elastic modes wanted, as shares of ω.
    errors: Floats
    #: Whether a count of the roots shows that none is left out.
    complete: bool


def _is_uneven(layout: Layout) -> bool:
    """Whether its convergence is, so that it takes two changes to show an error."""
    return layout.nested or layout.rough


def spaces(layout: Layout) -> Iterator[Space]:
    """Ever finer, for as long as they are not too large. If the first few are, it is refused.

    Nests make each degree dear, so with them it rises by one at a time.
    """
    step = 1 if layout.nested else 2
    first = 3 if layout.nested else 8 if layout.solid.size <= 4 else 4
    needed = 3 if _is_uneven(layout) else 2
    last_needed = Space(layout, first + step * (needed - 1))
    last_needed.check_size()
    for stage in counting():
        space = last_needed if stage == needed - 1 else Space(layout, first + step * stage)
        try:
            space.check_size()
        except InputError:
            return
        yield space


def remaining(layout: Layout, falls: list[Floats]) -> Floats | None:
    """How much further some values may go, from the sizes of their changes at each stage so far.

    A degree that is odd adds nothing to a shape that is even, so one small change is not believed.
    """
    uneven = _is_uneven(layout)
    if len(falls) < (2 if uneven else 1):
        return None
    last, before = falls[-1], falls[-2] if len(falls) > 1 else np.inf * np.ones(falls[-1].shape)
    rate = np.minimum(last / np.maximum(before, 1e-300), SLOWEST)
    left = SAFETY * last * np.maximum(rate / (1 - rate), 1)
    if layout.rough:
        return np.asarray(np.maximum(left, SAFETY * (last + before)))
    return np.maximum(left, EARLIER * before) if uneven else np.asarray(left)


def refined(layout: Layout, count: int, tolerance: float) -> Solution:
    omegas: list[Floats] = []
    falls: list[Floats] = []
    highest, errors = None, np.ones(count)
    for stage, space in enumerate(spaces(layout)):
        system = System(space, highest)
        found = lowest(system, count)
        wanted = slice(system.rigid, system.rigid + count)
        if len(found.omega2[wanted]) < count:
            continue
        highest = float(found.omega2[-1])
        omega2 = np.maximum(found.omega2[wanted], found.noise[wanted])
        noise = found.noise[wanted] / omega2 / 2 + LEAST_ERROR
        omegas.append(np.sqrt(omega2))
        if len(omegas) > 1:
            falls.append(np.abs(omegas[-2] / omegas[-1] - 1))
        if (left := remaining(layout, falls)) is None:
            continue
        errors = left + noise
        if (left <= np.maximum(tolerance - noise, noise)).all() or stage + 1 >= MOST_STAGES:
            break
    whole = completed(system, found, count)
    if whole is not None and whole is not found:
        # A mode that was missed until now has no history, so it moves the others' errors up.
        moved = np.abs(np.sqrt(whole.omega2[wanted]) / omegas[-1] - 1)
        errors = np.where(moved > errors, errors.max() + moved, errors)
    return Solution(system, whole or found, errors, whole is not None)
