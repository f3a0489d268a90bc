"""Howe's differential analyzer: amplifiers that sum and integrate, each with a change of sign.

    summer:  V = −Σ gain × input            integrator:  dV/dτ = −Σ gain × input

A gain is the unit resistor over the input's own. Every other station's voltages are reversed, so
that a second difference needs no inverter.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.linalg import eig

from beamtab.model.arrays import Floats

#: A term this much smaller than the largest beside it is round-off.
NEGLIGIBLE = 1e-12


@dataclass
class Amplifier:
    #: That of its output, which carries `sign` times the quantity of that name.
    name: str
    integrates: bool
    sign: int = 1
    #: The gain on each other output, or on a load's source.
    inputs: dict[str, float] = field(default_factory=dict)
    #: In volts.
    start: float = 0.0
    #: Whether it takes the differences, whose resistors must be exact.
    differences: bool = False


class Resistor(NamedTuple):
    amplifier: str
    source: str


def reversed_name(name: str) -> str:
    return f"not_{name}"


class Circuit:
    def __init__(self, sources: list[str]) -> None:
        """Each of the `sources` is supplied with both signs."""
        self.sources, self.amplifiers = sources, dict[str, Amplifier]()

    def add(self, amplifier: Amplifier) -> None:
        self.amplifiers[amplifier.name] = amplifier

    def signed(self, terms: dict[str, float]) -> dict[str, float]:
        """A sum of quantities, as one of voltages."""
        least = NEGLIGIBLE * max(
            (abs(size) for name, size in terms.items() if name in self.amplifiers), default=0.0
        )
        return {
            name: size * self.amplifiers[name].sign if name in self.amplifiers else size
            for name, size in terms.items()
            if abs(size) > (least if name in self.amplifiers else 0.0)
        }

    def connect(self, name: str, terms: dict[str, float]) -> None:
        """So that its quantity, or that quantity's rate, is this sum of others."""
        amplifier = self.amplifiers[name]
        for source, size in self.signed(terms).items():
            gain = -amplifier.sign * size
            amplifier.inputs[source if gain > 0 else self._reversed(source)] = abs(gain)

    def _reversed(self, source: str) -> str:
        name = reversed_name(source)
        if source in self.amplifiers and name not in self.amplifiers:
            self.add(Amplifier(name, False, inputs={source: 1.0}))
        return name

    def summing_resistors(self) -> Iterator[Resistor]:
        for amplifier in self.amplifiers.values():
            if amplifier.differences:
                sources = (source for source in amplifier.inputs if source in self.amplifiers)
                yield from (Resistor(amplifier.name, source) for source in sources)

    def _gains(self) -> tuple[dict[str, int], Floats, Floats]:
        """Each output's place, and G and E in  E V̇ + G V = 0."""
        places = {name: place for place, name in enumerate(self.amplifiers)}
        rates = np.diag([float(each.integrates) for each in self.amplifiers.values()])
        gains = np.eye(len(places)) - rates
        for row, amplifier in zip(gains, self.amplifiers.values(), strict=True):
            for source in amplifier.inputs.keys() & places.keys():
                row[places[source]] += amplifier.inputs[source]
        return places, gains, rates

    def resistor_effects(self, omegas: Floats) -> Floats:
        """Δω/ω for each ΔR/R, as [summing resistor][mode], of the roots nearest `omegas`."""
        places, gains, rates = self._gains()
        roots, left, right = eig(-gains, rates, left=True)
        nearest = _nearest(roots, omegas)
        roots, left, right = roots[nearest], left[:, nearest].conj(), right[:, nearest]
        masses = (left * (rates @ right)).sum(axis=0)
        ends = [[places[name] for name in resistor] for resistor in self.summing_resistors()]
        # A larger resistor is a smaller gain.
        changes = [gains[i, j] * left[i] * right[j] / masses for i, j in ends]
        return np.asarray(np.real(np.array(changes) / roots))

    def omega_with(self, omega: float, resistor: Resistor, factor: float) -> float:
        """That of the root nearest `omega`, with one resistor changed by that factor."""
        places, gains, rates = self._gains()
        gains[places[resistor.amplifier], places[resistor.source]] /= factor
        roots = eig(-gains, rates, right=False)
        return float(abs(roots[_nearest(roots, np.array([omega]))[0]].imag))


def _nearest(roots: np.ndarray, omegas: Floats) -> list[int]:
    finite = np.where(np.isfinite(roots), roots, 1e100)
    return [int(np.argmin(np.abs(finite - 1j * omega))) for omega in omegas]
