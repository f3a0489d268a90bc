"""One modal model's motion in time.

Every field but a section's largest stress is linear in the state: the real and imaginary parts of
each w of `forcing.py`, and each history with its first derivatives. So is every rate of a field,
and none is ever differenced.
"""

import copy
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.response.fields import families
from beamtab.response.first_order import Complexes, first_order
from beamtab.response.forcing import CHUNK, Forced, decayed
from beamtab.response.histories import Bundle
from beamtab.response.modal_model import Against, ModalModel

#: A damper on a weightless span makes an acceleration depend on a history's third derivative.
ORDERS = 4
#: The highest mode is this many times the frequency at which smoothing leaves 0.6 of a mode.
SMOOTHING = 3.5
#: To the modes, a force jumps if it changes while the highest turns through less than this angle.
SUDDEN = 0.1
_RATE_OF = {
    Against.DISPLACEMENT: 0,
    Against.VELOCITY: 1,
    Against.SPIN: 1,
    Against.ACCELERATION: 2,
}


class Signal(NamedTuple):
    """Some quantities, for a unit of each w and, as [order][history], of each derivative."""

    of_states: Complexes
    of_histories: Floats


class Motion:
    def __init__(self, model: ModalModel, until: float, bundles: list[Bundle]) -> None:
        self.model, self.until, self._bundles = model, until, bundles
        self._speed = model.case.spin_speed
        self._system = first_order(model, self._speed, until)
        self.rates = self._system.rates
        self._drives, coordinates = self._driven()
        self._signals = [coordinates, self._rate(coordinates)]
        self._signals.append(self._rate(self._signals[1]))
        ends = np.cumsum([0, *(len(bundle.histories) for bundle in bundles)]).tolist()
        self._members = [slice(first, last) for first, last in pairwise(ends)]

    @cached_property
    def _forced(self) -> list[Forced]:
        return [
            Forced(bundle.spans, self.rates * self.until, self._drives[own] * self.until)
            for bundle, own in zip(self._bundles, self._members, strict=True)
        ]

    @cached_property
    def _sudden(self) -> list[np.ndarray]:
        """For each bundle, as [span][history], where a force is too quick for its remainder.

        That is static, and so would have any velocity and acceleration that the history had.
        The mass that it stands for cannot, and there they are left out, as they are at a jump.
        """
        model, found = self.model, []
        shortest = SUDDEN / (model.reach * self.until) if model.heavy and model.reach else 0.0
        moving = {load.history for load in model.loads if load.prescribed is not None}
        for histories, spans in self._bundles:
            brief = np.diff(spans.starts, append=np.inf) < shortest
            found.append(brief[:, None] & [history not in moving for history in histories])
        return found

    def _driven(self) -> tuple[Complexes, Signal]:
        """What each history drives each w with; and the coordinates, then the loads, as a signal.

        Where a load drags on a damper, ḣ is a force too. Each w is then y less its jump with h.
        """
        model, system, size = self.model, self._system, self.model.size
        histories = [history for bundle in self._bundles for history in bundle.histories]
        follows = np.array([[load.history is h for load in model.loads] for h in histories], float)
        follows = follows.reshape(len(histories), len(model.loads))
        pushes = follows @ (model.forces - model.drag(Against.DISPLACEMENT)[size:])
        kicks = -follows @ model.damping(self._speed)[size:]
        jumps = kicks @ system.gains
        drives = pushes @ system.gains + jumps * self.rates
        direct = np.zeros((ORDERS, len(histories), size + len(model.loads)))
        direct[0] = np.hstack([np.real(jumps @ system.shapes) + pushes @ system.at_once, follows])
        direct[1, :, :size] = kicks @ system.at_once
        # The response to an impulse is the rate of that to a step.
        struck = np.flatnonzero([history.impulse for history in histories])
        direct[:, struck] = 0.0
        direct[0, struck, :size] = np.real(drives[struck] @ system.shapes)
        drives[struck] *= self.rates
        return drives, Signal(np.pad(system.shapes, ((0, 0), (0, len(model.loads)))), direct)

    def _rate(self, signal: Signal) -> Signal:
        driven = np.real(self._drives @ signal.of_states)
        return Signal(
            signal.of_states * self.rates[:, None],
            np.concatenate([driven[None], signal.of_histories[:-1]]),
        )

    @cached_property
    def fields(self) -> dict[str, Floats]:
        """A row for each entry of the state, less any last ones that are of no account."""
        model, rows = self.model, [self._rows(signal) for signal in self._signals]
        found = {name: rows[0] @ shape for name, shape in model.shapes.items()}
        for drag in model.drags:
            scale = self._speed if drag.against is Against.SPIN else 1.0
            for name, outputs in drag.outputs.items():
                more = scale * rows[_RATE_OF[drag.against]] @ outputs
                shorter, longer = sorted((found[name], more), key=len)
                longer[: len(shorter)] += shorter
                found[name] = longer
        for family in families(model.case):
            found[family.velocity] = rows[1] @ model.shapes[family.motion]
            found[family.acceleration] = rows[2] @ model.shapes[family.motion]
        return found

    @property
    def names(self) -> list[str]:
        return [*self.fields, "stress"] if self.model.case.outlined else list(self.fields)

    def _rows(self, signal: Signal) -> Floats:
        width = signal.of_states.shape[1]
        pairs = np.stack([signal.of_states.real, -signal.of_states.imag], axis=1)
        rows = np.vstack([pairs.reshape(-1, width), signal.of_histories.reshape(-1, width)])
        used = np.flatnonzero(rows.any(axis=1)).max(initial=2 * len(self.rates) - 1)
        return rows[: used + 1]

    def states(self, t: Floats) -> Floats:
        """A row for each time."""
        count = 2 * len(self.rates)
        found, t = np.zeros((len(t), count + ORDERS * len(self._drives))), t / self.until
        chunk = 1 + CHUNK // (len(self.rates) + len(self._drives) + 1)
        for first in range(0, len(t), chunk):
            times = t[first : first + chunk]
            w = np.zeros((len(times), len(self.rates)), complex)
            levels = np.zeros((len(times), ORDERS, len(self._drives)))
            if self._system.start.any():
                w += decayed(self.rates * self.until, times) * self._system.start
            for forced, own, sudden in zip(self._forced, self._members, self._sudden, strict=True):
                response, known = forced.at(times, ORDERS)
                if sudden.any():
                    known[:, 1:] *= ~sudden[forced.spans.locate(times)[0], None]
                w += response
                levels[:, : known.shape[1], own] = known
            levels /= self.until ** np.arange(ORDERS)[:, None]
            found[first : first + chunk, :count] = w.view(float)
            found[first : first + chunk, count:] = levels.reshape(len(times), -1)
        return found

    def value(self, name: str, states: Floats, columns: Ints | slice = slice(None)) -> Floats:
        """Of one field, as [time][place]."""
        if self.model.derives(name):
            return self.model.stress(lambda force: self.value(force, states, columns), columns)
        return states[:, : len(self.fields[name])] @ self.fields[name][:, columns]

    def own_value(self, name: str, states: Floats, columns: Ints) -> Floats:
        """Each time has its own place."""
        if self.model.derives(name):
            return self.model.stress(lambda force: self.own_value(force, states, columns), columns)
        rows = self.fields[name]
        return np.asarray(np.einsum("ts,st->t", states[:, : len(rows)], rows[:, columns]))

    def sampled(self, t: Floats) -> dict[str, Floats]:
        """Each field at places all along the beam."""
        states, places = self.states(t), self.model.places
        return {name: self.value(name, states, places.sampled(name)) for name in self.names}

    def ringing(self, states: Floats) -> Complexes:
        """Each w's free vibration: what it has besides following the loads."""
        count, histories = 2 * len(self.rates), len(self._drives)
        w = np.ascontiguousarray(states[:, :count]).view(complex)
        for order in range(ORDERS):
            levels = states[:, count + order * histories :][:, :histories]
            closer = w + levels @ (self._drives / self.rates ** (order + 1))
            # The series is whole for a table, but runs away for a mode slower than its formula.
            w = closer if order < 2 else np.where(np.abs(closer) < np.abs(w), closer, w)
        return w

    def headroom(self, name: str, x: float, time: float) -> float:
        """How much larger a field would be there and then, if every mode rang at its crest."""
        if self.model.derives(name):
            return np.inf
        states = self.states(np.array([time]))
        column = np.abs(self.model.places.of(name) - x).argmin()
        rows = self.fields[name][: 2 * len(self.rates), column]
        parts = self.ringing(states)[0] * (rows[::2] - 1j * rows[1::2])
        sign = np.sign(self.value(name, states)[0, column])
        return float((np.abs(parts) - sign * parts.real).sum())

    def sizes(self, name: str) -> Floats:
        """The most that a unit of each w gives of that field."""
        columns = self.model.places.sampled(name)

        def own(field: str) -> Floats:
            return self.fields[field][: 2 * len(self.rates), columns]

        rows = self.model.stress(own, columns) if self.model.derives(name) else own(name)
        return np.asarray(np.hypot(rows[::2], rows[1::2]).max(axis=1))

    def smoothed(self, names: list[str], t: Floats) -> "Motion":
        """With the ringing of those fields averaged over a bell curve in time.

        A sum of modes overshoots a jump by a tenth, however many are taken. An average over about
        the last one's period does not, and is exact elsewhere. That mode is sought at `t`.
        """
        other, count, histories = copy.copy(self), 2 * len(self.rates), len(self._drives)
        other.fields, ringing = dict(self.fields), np.abs(self.ringing(self.states(t))).max(axis=0)
        for name in names:
            sizes, omega = ringing * self.sizes(name) * (self.rates.imag > 0), self.rates.imag
            highest = omega[sizes >= 5e-4 * sizes[omega * self.until > 1e-3].max(initial=0)].max()
            lost = -np.expm1(-((SMOOTHING * omega / highest) ** 2) / 2)[:, None]
            rows = self.fields[name]
            rows = np.pad(rows, ((0, max(count + 2 * histories - len(rows), 0)), (0, 0)))
            taken = lost * (rows[:count:2] - 1j * rows[1:count:2])
            rows[:count] *= 1 - np.repeat(lost, 2, axis=0)
            following = np.vstack([self._drives / self.rates**power for power in (1, 2)])
            rows[count : count + 2 * histories] -= np.real(following @ taken)
            other.fields[name] = rows
        return other
