"""A history as polynomials on spans of time, and the exact response of  ẇ = λ w + h(t)  to it.

The spans depend on the history alone, so where the output is sampled changes nothing.
"""

from math import factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.loads import History

Complexes = NDArray[np.complex128]
DEGREE, FIRST_SPANS, FIT = 5, 2048, 1e-9
#: Terms of the series that serves where |λ t| < 1.
SERIES = 18
_FACTORIALS = np.array([float(factorial(k)) for k in range(SERIES + DEGREE + 2)])
_NODES = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2
_PROBES = (_NODES[1:] + _NODES[:-1]) / 2


class Spans(NamedTuple):
    """Time is in units of the whole run, from 0 to 1."""

    starts: Floats
    #: h and its derivatives at each start.
    derivatives: Floats

    def locate(self, t: Floats) -> tuple[np.ndarray, Floats]:
        """Each time's span, and how far into it. At a jump this is the span before."""
        index = np.maximum(np.searchsorted(self.starts, t) - 1, 0)
        return index, t - self.starts[index]

    def later(self, index: np.ndarray, elapsed: Floats) -> Floats:
        """h and its derivatives, that far into each span."""
        count = self.derivatives.shape[1]
        powers, known = (
            elapsed[:, None] ** np.arange(count) / _FACTORIALS[:count],
            self.derivatives[index],
        )
        return np.column_stack(
            [(known[:, k:] * powers[:, : count - k]).sum(axis=1) for k in range(count)]
        )


def spans_of(history: History, until: float) -> Spans:
    if history.formula:
        return _fitted(history, until)
    if history.table is None:
        return Spans(np.zeros(1), np.ones((1, 1)))
    t, values = history.table[0] / until, history.table[1]
    wide = np.flatnonzero(np.diff(t) > 1e-15)
    starts = np.concatenate([[0.0], t[wide], t[-1:]])
    levels = np.concatenate([[0.0], values[wide], values[-1:]])
    slopes = np.concatenate([[0.0], np.diff(values)[wide] / np.diff(t)[wide], [0.0]])
    kept = (np.diff(starts, append=np.inf) > 0) & (starts < 1)
    return Spans(starts[kept], np.column_stack([levels, slopes])[kept])


def _fitted(history: History, until: float) -> Spans:
    """Halve each span until a polynomial through six points also fits the five between."""
    assert history.formula
    to_powers = np.linalg.inv(np.vander(_NODES, increasing=True)).T
    starts, width, scale = np.arange(FIRST_SPANS) / FIRST_SPANS, 1 / FIRST_SPANS, 0.0
    done: list[Spans] = []
    while len(starts):
        times = until * (starts[:, None] + width * np.append(_NODES, _PROBES))
        values = history.formula(times)
        if (bad := ~(np.abs(values) <= limits.MAGNITUDE)).any():
            raise InputError(
                f"a history is {values[bad][0]:g} at t = {times[bad][0]:g}. Keep it finite.",
                "loads",
            )
        scale = max(scale, float(np.abs(values).max()))
        # Less the first value, so that a constant has no round-off in its derivatives.
        rises = values - values[:, :1]
        powers = rises[:, : DEGREE + 1] @ to_powers
        misfit = powers @ np.vander(_PROBES, DEGREE + 1, increasing=True).T - rises[:, DEGREE + 1 :]
        rough = np.abs(misfit).max(axis=1) > FIT * scale
        if width < 1e-13:
            # What is left is a jump.
            powers[rough], rough = 0.0, np.zeros(len(starts), bool)
        powers[:, 0] = values[:, 0]
        derivatives = powers * _FACTORIALS[: DEGREE + 1] / width ** np.arange(DEGREE + 1)
        done.append(Spans(starts[~rough], derivatives[~rough]))
        width /= 2
        starts = np.concatenate([starts[rough], starts[rough] + width])
        if len(starts) + sum(len(spans.starts) for spans in done) > limits.ROWS:
            raise InputError(
                "a history varies too quickly for so long a run. Shorten --until.", "loads"
            )
    order = np.argsort(every := np.concatenate([spans.starts for spans in done]))
    return Spans(every[order], np.concatenate([spans.derivatives for spans in done])[order])


def decayed(rates: Complexes, elapsed: Floats) -> Complexes:
    """exp(λ t), as [time][rate]. It is dear, so modes that have died away are skipped."""
    exponents = elapsed[:, None] * rates
    factors: Complexes = np.exp(exponents, out=np.zeros_like(exponents), where=exponents.real > -60)
    return factors


class Forced:
    """w for each rate λ, from rest."""

    def __init__(self, spans: Spans, rates: Complexes) -> None:
        self.spans, self.rates = spans, rates
        self.states = np.zeros((len(spans.starts), len(rates)), complex)
        widths = np.diff(spans.starts)
        for first in range(0, len(widths), 2000):
            index = np.arange(first, min(first + 2000, len(widths)))
            for row, decay, gain in zip(
                index.tolist(), *self._advance(index, widths[index]), strict=True
            ):
                self.states[row + 1] = decay * self.states[row] + gain

    def _advance(self, index: np.ndarray, elapsed: Floats) -> tuple[Complexes, Complexes]:
        """w, that far into each span, is decay × (w at its start) + gain."""
        known, count = self.spans.derivatives[index], self.spans.derivatives.shape[1]
        with np.errstate(all="ignore"):
            decay = decayed(self.rates, elapsed)
            # The particular solution is −Σ h⁽ᵏ⁾/λᵏ⁺¹, which cancels badly where λ t is small.
            inverse = (1 / self.rates) ** np.arange(1, count + 1)[:, None]
            gain = decay * (known @ inverse) - self.spans.later(index, elapsed) @ inverse
            slow = np.flatnonzero(np.abs(self.rates) * elapsed.min(initial=np.inf) < 1)
            powers = (
                elapsed[:, None] ** np.arange(SERIES + count + 1)
                / _FACTORIALS[: SERIES + count + 1]
            )
            integrals = sum(
                known[:, k, None] * powers[:, k + 1 : k + 1 + SERIES] for k in range(count)
            )
            series = integrals @ self.rates[slow] ** np.arange(SERIES)[:, None]
            gain[:, slow] = np.where(
                elapsed[:, None] * np.abs(self.rates[slow]) < 1, series, gain[:, slow]
            )
        return decay, gain

    def at(self, t: Floats) -> tuple[Complexes, Floats, Floats]:
        """w, h and ḣ. At t = 0 the load has not yet begun."""
        index, elapsed = self.spans.locate(t)
        decay, gain = self._advance(index, elapsed)
        values = np.pad(self.spans.later(index, elapsed), ((0, 0), (0, 1))) * (t > 0)[:, None]
        return decay * self.states[index] + gain, values[:, 0], values[:, 1]
