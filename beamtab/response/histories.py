"""Histories as polynomials on spans of time.

The spans depend on the histories alone, so where the output is sampled changes nothing.
"""

from collections.abc import Sequence
from functools import cache
from math import factorial
from typing import NamedTuple

import numpy as np

from beamtab.model import limits
from beamtab.model.arrays import Floats, Ints, distinct
from beamtab.model.errors import InputError
from beamtab.model.loads import History

#: A formula is fitted, to this share of its size, on so many spans or more, and at so many times.
DEGREE, FIT, FIRST_SPANS, SAMPLES = 5, 1e-9, 256, 20_000
#: A span holds a corner if a polynomial misses it by this share of what a straight line does.
CORNER = 1e-3
FACTORIALS = np.array([float(factorial(k)) for k in range(30)])
_NODES = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2


class Spans(NamedTuple):
    """Time is in units of the whole run, from 0 to 1."""

    starts: Floats
    #: Each h and its derivatives at each start, as [span][derivative][history].
    derivatives: Floats

    def locate(self, t: Floats) -> tuple[Ints, Floats]:
        """Each time's span, and how far into it. At a jump this is the span before."""
        index = np.maximum(np.searchsorted(self.starts, t) - 1, 0)
        return index, t - self.starts[index]

    def later(self, index: Ints, elapsed: Floats, orders: int) -> Floats:
        """Each h and its derivatives, up to so many, that far into each span."""
        count = self.derivatives.shape[1]
        lags = np.arange(count) - np.arange(min(orders, count))[:, None]
        weights = powers(elapsed, count)[:, np.abs(lags)] * (lags >= 0)
        return np.asarray(weights @ self.derivatives[index])


def powers(elapsed: Floats, count: int) -> Floats:
    """tᵏ/k!, as [time][k]."""
    return np.asarray(np.vander(elapsed, count, increasing=True) / FACTORIALS[:count])


def spans_of(history: History, until: float) -> Spans:
    if history.formula:
        return _fitted(history, until)
    if history.table is None:
        return Spans(np.zeros(1), np.ones((1, 1, 1)))
    t, values = history.table[0] / until, history.table[1]
    wide = np.flatnonzero(np.diff(t) > 1e-15)
    starts = np.concatenate([[0.0], t[wide], t[-1:]])
    levels = np.concatenate([[0.0], values[wide], values[-1:]])
    slopes = np.concatenate([[0.0], np.diff(values)[wide] / np.diff(t)[wide], [0.0]])
    kept = (np.diff(starts, append=np.inf) > 0) & (starts < 1)
    return Spans(starts[kept], np.column_stack([levels, slopes])[kept, :, None])


@cache
def _fitting(count: int) -> tuple[Floats, Floats, Floats]:
    """Where a span is sampled: at the nodes, then `count` probes. What takes the values at the
    nodes to a polynomial's coefficients, and those to its values at the probes."""
    probes = (np.arange(count) + 0.45) / count
    to_powers = np.linalg.inv(np.vander(_NODES, increasing=True)).T
    return np.append(_NODES, probes), to_powers, np.vander(probes, DEGREE + 1, increasing=True).T


def _fitted(history: History, until: float) -> Spans:
    """Halve each span until a polynomial through six points also fits the probes between."""
    assert history.formula
    starts, width, scale = np.arange(FIRST_SPANS) / FIRST_SPANS, 1 / FIRST_SPANS, 0.0
    done: list[Spans] = []
    while len(starts):
        places, to_powers, to_probes = _fitting(max(round(SAMPLES * width), DEGREE))
        times = until * (starts[:, None] + width * places)
        values = history.formula(times)
        if not (size := float(np.abs(values).max())) <= limits.MAGNITUDE:
            bad = ~(np.abs(values) <= limits.MAGNITUDE)
            raise InputError(
                f"a history is {values[bad][0]:g} at t = {times[bad][0]:g}. Keep it finite.",
                "loads",
            )
        scale = max(scale, size)
        # Less the first value, so that a constant has no round-off in its derivatives.
        rises = values - values[:, :1]
        terms = rises[:, : DEGREE + 1] @ to_powers
        misfit = np.abs(terms @ to_probes - rises[:, DEGREE + 1 :]).max(axis=1)
        # A curve through a corner, or through round-off, has a curvature that the history has not.
        chords = rises[:, DEGREE, None] * (np.arange(DEGREE + 1) == 1)
        bulge = np.abs(rises - rises[:, DEGREE, None] * places).max(axis=1)
        straight = misfit > CORNER * bulge
        terms[straight], misfit[straight] = chords[straight], bulge[straight]
        rough = misfit > FIT * scale
        if width < 1e-13:
            # What is left is a jump.
            terms[rough], rough = 0.0, np.zeros(len(starts), bool)
        terms[:, 0] = values[:, 0]
        derivatives = terms * FACTORIALS[: DEGREE + 1] / width ** np.arange(DEGREE + 1)
        done.append(Spans(starts[~rough], derivatives[~rough, :, None]))
        width /= 2
        starts = np.concatenate([starts[rough], starts[rough] + width])
        if len(starts) + sum(len(spans.starts) for spans in done) > limits.ROWS:
            raise InputError(
                "a history varies too quickly for so long a run. Shorten --until.", "loads"
            )
    order = np.argsort(every := np.concatenate([spans.starts for spans in done]))
    return Spans(every[order], np.concatenate([spans.derivatives for spans in done])[order])


class Bundle(NamedTuple):
    """Histories that share their spans, so that the modes are carried through them but once."""

    histories: list[History]
    spans: Spans


def bundled(spans: dict[History, Spans]) -> list[Bundle]:
    """One joins another if that adds few spans to either."""
    groups: list[tuple[list[History], Floats]] = []
    for history, own in sorted(spans.items(), key=lambda item: -len(item[1].starts)):
        members, starts = groups[-1] if groups else ([], own.starts)
        together = distinct(np.append(starts, own.starts))
        if members and len(together) <= 4 * len(own.starts) + 500:
            groups[-1] = [*members, history], together
        else:
            groups.append(([history], own.starts))
    return [Bundle(group, _merged([spans[h] for h in group], starts)) for group, starts in groups]


def _merged(members: Sequence[Spans], starts: Floats) -> Spans:
    count = max(spans.derivatives.shape[1] for spans in members)
    derivatives = np.zeros((len(starts), count, len(members)))
    for column, spans in enumerate(members):
        index = np.searchsorted(spans.starts, starts, "right") - 1
        own = spans.later(index, starts - spans.starts[index], count)
        derivatives[:, : own.shape[1], column] = own[:, :, 0]
    return Spans(starts, derivatives)
