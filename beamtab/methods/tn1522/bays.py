"""Fig. 3's equivalent loads on unequal stations.

A station takes the share of a curve p·f that a simple beam on each side would hand it:

    P = ∫ lever × p × (the parabola of f through three stations) dx = λ/12 (w₁a + w₂b + w₃c)

with a, b, c the ordinates of p·f, root first. For a smooth p the product itself is the parabola,
and in a bay of equal intervals w is 1, 10, 1. For a p with kinks, w is integrated from its profile.
"""

from functools import cached_property

import numpy as np

from beamtab.methods.tn1522.quadrature import EQUIVALENT_FRACTION, Grid, Weights
from beamtab.model import units as u
from beamtab.model.arrays import Floats, Ints
from beamtab.model.profile import SAME_PLACE, Profile
from beamtab.model.units import Unit
from beamtab.worksheet.across_rows import Stencil
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column, Rule, summed
from beamtab.worksheet.table import Table

#: A parabola through intervals more unlike than this would magnify rounding.
UNLIKE = 8
#: 1/stiffness is no parabola over an interval in which it changes by more than this ratio.
STEEP = 1.5
_EVEN_MOMENTS = 1 / np.arange(1.0, 5.0)


class Bays(Grid):
    """Arrays by half have a row for each interval's share to its root end, then to its tip end."""

    def __init__(self, s: Floats, edges: Floats, jumps: Floats) -> None:
        """Stations at the fractions `s`. Curves kink at `edges`; any `jumps` on a station jump."""
        self.s, self.widths = s, np.diff(s)
        self.intervals = count = len(self.widths)
        super().__init__(count, self.stations_at(jumps), s)
        ratios = self.widths[1:] / self.widths[:-1]
        unlike = 1 + np.flatnonzero((ratios > UNLIKE) | (ratios < 1 / UNLIKE))
        #: It has two rows at each break, where a station's load comes in two pieces.
        self.pieces = Grid(count, self.breaks([*self.stations_at(edges), *unlike.tolist()]))
        self.broken = np.zeros(count + 1, bool)
        self.broken[self.pieces.breaks([])] = True

        interval, at_root, at_tip = np.arange(count), self.broken[:-1], self.broken[1:]
        self._lone = at_root & at_tip
        first = np.array([interval - ~at_root, interval - (at_tip & ~at_root)])
        offsets = np.where(self._lone[:, None], [0, 1, 1], [0, 1, 2])
        nodes = first[:, :, None] + offsets
        self._along = (s[nodes] - s[:-1, None]) / self.widths[:, None]
        #: By half: the three rows of `sides` that its parabola runs through.
        self.ordinates = np.where(
            nodes <= interval[:, None], self.tip_side[nodes], self.root_side[nodes]
        )
        #: By half: its row of `pieces`.
        self.piece = np.array([self.pieces.tip_side[:-1], self.pieces.root_side[1:]])
        #: The interval whose λ each piece is in.
        self.unit = np.empty(len(self.pieces.sides), np.intp)
        self.unit[self.piece[1]], self.unit[self.piece[0]] = interval, interval

    def position(self, fractions: Floats) -> Floats:
        position = np.interp(fractions, self.s, np.arange(self.intervals + 1.0))
        nearest = np.rint(position).astype(np.intp)
        on_station = np.abs(self.s[nearest] - fractions) <= 2 * SAME_PLACE
        return np.asarray(np.where(on_station, nearest, position), float)

    def shares(self, moments: Floats = _EVEN_MOMENTS) -> Floats:
        """By half, the weights on its ordinates in units of its own λ/12.

        `moments` are ∫ p tʳ dt over each interval, with t from 0 to 1 and r from 0 to 3.
        """
        moments = np.broadcast_to(moments, (self.intervals, 4))
        levered = np.array([moments[:, :3] - moments[:, 1:], moments[:, 1:]])
        m0, m1, m2 = (levered[:, :, power, None] for power in range(3))
        own = np.where(self._lone[:, None], [0.0, 1.0, 2.0], self._along)
        a, b = own[:, :, [1, 0, 0]], own[:, :, [2, 2, 1]]
        parabola = (m2 - (a + b) * m1 + a * b * m0) / ((own - a) * (own - b))
        chord = np.concatenate([m0 - m1, m1, 0 * m0], axis=-1)
        return 12 * np.where(self._lone[:, None], chord, parabola)

    def summation_shares(self) -> Floats:
        """Half an interval of the station's own ordinate; at a break, eq. 2's (3a + b)/8."""
        near, far = np.array([0, 1])[:, None, None], np.array([1, 0])[:, None, None]
        broken = np.array([self.broken[:-1], self.broken[1:]])[:, :, None]
        shares = (6 - 1.5 * broken) * (self._along == near) + 1.5 * broken * (self._along == far)
        shares[:, self._lone, 2] = 0
        return np.asarray(shares)

    def profile_shares(self, profile: Profile, power: int, values: Floats) -> Floats:
        """Those for ordinates that already hold the profile's `values`, raised to `power`."""
        held: Floats = np.where(values == 0, 1.0, values)[self.ordinates] ** power
        return self.shares(profile.moments(self.s, power)) / held

    def follows(self, profile: Profile, power: int) -> bool:
        """Whether parabolas through its values at the stations will do for the profile."""
        if profile.constant is not None:
            return True
        knots = self.position(profile.knots)
        if (knots % 1).any() or not self.broken[knots.astype(np.intp)].all():
            return False
        ends = np.array([profile(self.s[:-1], "right"), profile(self.s[1:], "left")])
        return power > 0 or bool((ends.max(axis=0) <= STEEP * ends.min(axis=0)).all())

    def ordinates_of(
        self, table: Table, name: str, label: str, profile: Profile, unit: Unit
    ) -> Column:
        """The column for a property that has weights of its own. None can multiply a zero."""
        values, means = self.sample(profile, self.sides), np.abs(profile.moments(self.s)[:, 0])
        nearby = np.zeros(len(values))
        np.maximum.at(nearby, self.ordinates, np.broadcast_to(means[:, None], self.ordinates.shape))
        if (lacking := np.abs(values) < 1e-3 * nearby).any():
            table.remarks.append(
                f"Where {label} is next to nothing at a station but not near it, "
                "the column has its mean nearby."
            )
        return table.given(name, label, np.where(lacking, nearby, values), self.sides, unit=unit)


class BayWeights(Weights):
    factor = EQUIVALENT_FRACTION

    def __init__(
        self,
        bays: Bays,
        spacing: Column,
        shares: Floats,
        table: Table,
        name: str = "",
        of: str = "",
    ) -> None:
        """With a `name`, they are the property `of`'s own, and are given in `table`."""
        self._bays, self._spacing, self._shares, self._table = bays, spacing, shares, table
        self._name, self._of = (f"{name}_", f"({of})") if name else ("", "")
        rows = bays.pieces.sides
        self._weights, self._ordinates = np.zeros((len(rows), 3)), np.zeros((len(rows), 3), np.intp)
        for piece, half, ordinates in zip(bays.piece, shares, bays.ordinates, strict=True):
            self._weights[piece] += half * (bays.widths / bays.widths[bays.unit[piece]])[:, None]
            self._ordinates[piece] = ordinates
        self._weights = np.round(self._weights, 11) + 0.0
        self._columns = [
            self._given(
                f"w{k + 1}",
                f"w{'₁₂₃'[k]}",
                self._weights[:, k],
                rows,
                "station weight",
                unit=u.NUMBER,
            )
            for k in range(3 if name else 0)
        ]
        every = np.arange(len(rows))
        self._join = Stencil(
            bays.stations, rows.stations, every, np.ones(len(rows)), EQUIVALENT_FRACTION
        )
        self._weigh = Stencil(rows, every.repeat(3), self._ordinates.ravel(), self._weights.ravel())

    def _given(
        self, name: str, label: str, values: Floats, rows: Rows, meaning: str, unit: Unit
    ) -> Column:
        column = self._table.given(
            self._name + name, label + self._of, values, rows, meaning=meaning, unit=unit
        )
        column.fixed = True
        return column

    def concentrate(self, curve: Rule) -> Rule:
        rows = self._bays.pieces.sides
        terms = [w * curve.at(rows, self._ordinates[:, k]) for k, w in enumerate(self._columns)]
        weighed = summed(terms) if terms else self._weigh(curve)
        return self._join(self._spacing.at(rows, self._bays.unit) * weighed)

    def _halves(self, curve: Rule, halves: list[int]) -> Rule:
        bays = self._bays
        target: Ints = np.tile(np.arange(bays.intervals).repeat(3), len(halves))
        weights = np.round(self._shares[halves].ravel(), 11)
        stencil = Stencil(
            bays.between, target, bays.ordinates[halves].ravel(), weights, EQUIVALENT_FRACTION
        )
        return self._spacing * stencil(curve)

    def inboard(self, curve: Rule) -> Rule:
        return self._bays.to_tip_end(self._halves(curve, [1]))

    def over_intervals(self, curve: Rule) -> Rule:
        """Its integral from each station to the next."""
        return self._halves(curve, [0, 1])

    @cached_property
    def area(self) -> Rule:
        bays = self._bays
        lengths = self._shares * self._spacing.values[:, None] / 12
        values = np.bincount(bays.ordinates.ravel(), lengths.ravel(), len(bays.sides))
        return self._given(
            "area", "A", values.astype(float), bays.sides, "weight in an integral", unit=u.LENGTH
        )


def lay_out(table: Table, bays: Bays, length: float) -> tuple[Column, Column]:
    """The columns x and λ."""
    x = table.given(
        "x", "x", length * bays.s, bays.stations, meaning="distance from the root", unit=u.LENGTH
    )
    x.fixed = True
    return x, table.derive("spacing", "λ", bays.rise(x), "distance between stations")


WEIGHTS_REMARK = (
    "A station's equivalent load is λ(w₁a + w₂b + w₃c)/12, for three ordinates in a row, root "
    "first: its own and its neighbours', or at the end of a bay its own and the next two in the "
    "bay. In a bay, w is 1, 10, 1, and 3.5, 3, −0.5 from its end, unless a column gives it: then "
    "it is integrated from that property's whole profile. An integral is ΣA × ordinate."
)
