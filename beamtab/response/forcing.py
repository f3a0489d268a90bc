"""The exact response of  ẇ = λ w + Σ drive × h(t)  to histories that are polynomials on spans."""

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.response.first_order import Complexes
from beamtab.response.histories import Spans, powers

#: Terms of the series that serves where |λ t| < 1.
SERIES = 18
#: So many states and times together are worked at once, to stay in the processor's cache.
CHUNK = 30_000


def decayed(rates: Complexes, elapsed: Floats) -> Complexes:
    """exp(λ t), as [time][rate]. It is dear, so modes that have died away are skipped."""
    exponents = elapsed[:, None] * rates
    factors: Complexes = np.exp(exponents, out=np.zeros_like(exponents), where=exponents.real > -60)
    return factors


def _integrals(rates: Complexes, elapsed: Floats, count: int) -> tuple[Complexes, list[Complexes]]:
    """exp(λ t), and the response from rest to each tᵏ/k!."""
    decay, terms = decayed(rates, elapsed), powers(elapsed, SERIES + count)
    found = [(decay - 1) * (1 / rates)]
    for k in range(1, count):
        found.append((found[-1] - terms[:, k, None]) * (1 / rates))
    # That cancels badly where λ t is small. There the last is a series, and the rest follow back.
    rows, columns = np.nonzero(elapsed[:, None] * np.abs(rates) < 1)
    if len(rows):
        times, slow = slice(rows.min(), rows.max() + 1), rates[: columns.max() + 1]
        with np.errstate(all="ignore"):
            weights = np.vander(slow, SERIES, increasing=True).T.copy().view(float)
            series = (terms[times, count:] @ weights).view(complex)[rows - rows.min(), columns]
        for k in reversed(range(count)):
            found[k][rows, columns] = series
            series = series * rates[columns] + terms[rows, k]
    return decay, found


class Forced:
    """w for each rate λ, from rest. `drives` has a row for each history."""

    def __init__(self, spans: Spans, rates: Complexes, drives: Complexes) -> None:
        self.spans, self.rates, self.drives = spans, rates, np.ascontiguousarray(drives)
        self.states = np.zeros((len(spans.starts), len(rates)), complex)
        widths, chunk = np.diff(spans.starts), 1 + CHUNK // (len(rates) + 1)
        for first in range(0, len(widths), chunk):
            index = np.arange(first, min(first + chunk, len(widths)))
            decays, gains = self._advance(index, widths[index])
            for row, decay, gain in zip(index.tolist(), decays, gains, strict=True):
                self.states[row + 1] = decay * self.states[row] + gain

    def _advance(self, index: Ints, elapsed: Floats) -> tuple[Complexes, Complexes]:
        """w, that far into each span, is decay × (w at its start) + gain."""
        known = self.spans.derivatives[index]
        decay, integrals = _integrals(self.rates, elapsed, known.shape[1])
        gain = np.zeros((len(index), len(self.rates)), complex)
        for k, integral in enumerate(integrals):
            gain += integral * np.dot(known[:, k], self.drives.view(float)).view(complex)
        return decay, gain

    def at(self, t: Floats, orders: int) -> tuple[Complexes, Floats]:
        """w; and each h with its derivatives. At t = 0 the load has not yet begun."""
        index, elapsed = self.spans.locate(t)
        decay, gain = self._advance(index, elapsed)
        levels = self.spans.later(index, elapsed, orders) * (t > 0)[:, None, None]
        return decay * self.states[index] + gain, levels
