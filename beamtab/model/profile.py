"""A property along the beam, as a function of the fraction s = x/L from root to tip."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from beamtab.model.arrays import Floats, Ints, distinct, gauss_grid
from beamtab.model.errors import InputError
from beamtab.model.field_types import check_no_unit

Side = Literal["left", "right"]

# Fractions of the span that differ by less than this are one place.
SAME_PLACE = 1e-12
_ROUND_OFF = 1e-14
_MOST_CELLS = 500_000
_WHOLE, _PROBES = np.array([0.0, 1.0]), np.linspace(0, 1, 401)


class Profile(ABC):
    """A property of the continuous beam."""

    #: Places between which the profile is smooth, from 0 to 1.
    knots: Floats
    #: Places where it jumps.
    steps: Floats
    #: Its value, if it has only one.
    constant: float | None = None
    #: The number of equal parts that it was given in, if it was.
    parts: int | None = None
    #: Whether it runs straight from knot to knot.
    straight = False

    @abstractmethod
    def __call__(self, s: Floats, side: Side = "right") -> Floats:
        """Values at `s`. At a step, `side` picks the root ("left") or tip side."""

    @staticmethod
    def table(fractions: ArrayLike, values: ArrayLike) -> "Profile":
        """Straight lines between points. A repeated fraction is a step."""
        return Polyline(_numbers(fractions), _numbers(values))

    @staticmethod
    def per_interval(values: ArrayLike) -> "Profile":
        """Constant over each of that many equal parts."""
        levels = _numbers(values)
        edges = np.linspace(0, 1, len(levels) + 1)
        return Polyline(np.repeat(edges, 2)[1:-1], np.repeat(levels, 2), parts=len(levels))

    @staticmethod
    def function(of_fraction: Callable[[Floats], ArrayLike], steps: ArrayLike = ()) -> "Profile":
        """Any function that takes an array of fractions. It may jump at the fractions `steps`."""
        if not callable(of_fraction):
            raise InputError("Profile.function takes a function, such as lambda s: 1 - s / 2.")
        return Curve(of_fraction, np.array(_numbers(steps), ndmin=1))

    def __add__(self, other: "Profile") -> "Profile":
        total = derived(np.add, self, other)
        total.straight = self.straight and other.straight
        return total

    def __mul__(self, other: "Profile") -> "Profile":
        product, scaled = derived(np.multiply, self, other), (self.constant, other.constant)
        product.straight = self.straight and other.straight and scaled != (None, None)
        return product

    @cached_property
    def samples(self) -> tuple[Floats, Floats]:
        """Fractions and values that show the profile's whole range."""
        s = self.knots if self.straight else np.concatenate([self.knots, _PROBES])
        if not len(self.steps):
            return s, self(s)
        return np.append(s, self.steps), np.append(self(s), self(self.steps, "left"))

    def integrals(self, edges: Floats, power: int = 1) -> Floats:
        """The integral of the profile, raised to `power`, between each pair of `edges`."""
        inside = self.knots[(self.knots > edges[0]) & (self.knots < edges[-1])]
        cells = distinct(np.concatenate([edges, inside]))
        nodes, weights = gauss_grid(cells, 8)
        areas = (weights * self(nodes) ** power).sum(axis=1)
        part = np.searchsorted(edges, cells[:-1], "right") - 1
        return np.bincount(part, areas, len(edges) - 1).astype(float)

    def moments(self, edges: Floats, power: int = 1) -> Floats:
        """∫ profile^power tʳ dt for r = 0 to 3, as t goes from 0 to 1 between each two `edges`."""
        cells = distinct(np.concatenate([edges, self.knots]))
        while power < 0:
            # Gauss's rule follows a reciprocal only over a cell in which it varies gently.
            ends = np.array([self(cells[:-1], "right"), self(cells[1:], "left")])
            steep = (ends.max(axis=0) > 2 * ends.min(axis=0)) & (np.diff(cells) > 4 * SAME_PLACE)
            if not steep.any() or len(cells) > _MOST_CELLS:
                break
            cells = np.sort(np.append(cells, (cells[:-1] + cells[1:])[steep] / 2))
        nodes, weights = gauss_grid(cells, 8)
        part = np.searchsorted(edges, cells[:-1], "right") - 1
        widths = np.diff(edges)[part, None]
        t, terms = (nodes - edges[part, None]) / widths, weights / widths * self(nodes) ** power
        return np.column_stack([np.bincount(part, (terms * t**r).sum(axis=1)) for r in range(4)])

    @cached_property
    def mean(self) -> float:
        return float(self.integrals(np.array([0.0, 1.0]))[0])


class Polyline(Profile):
    straight = True

    def __init__(self, s: Floats, values: Floats, parts: int | None = None) -> None:
        if s.shape != values.shape or s.ndim != 1 or len(s) < 2:
            raise InputError("a table needs one value for each position, and at least two.")
        narrowest = (s[1:] - s[:-1]).min()
        if s[0] != 0 or s[-1] != 1 or not narrowest >= 0:
            raise InputError("the fractions of a table must rise from 0 to 1.")
        self.parts, self._values = parts, values.copy()
        self._unbroken = narrowest > 1000 * SAME_PLACE
        if self._unbroken:
            self.knots, self.steps = s.copy(), s[:0]
        else:
            wide = np.flatnonzero(np.diff(s) > 0)
            self._start, self._end = values[wide], values[wide + 1]
            self.knots = np.append(s[wide], 1.0)
            self.steps = self.knots[1:-1][self._end[:-1] != self._start[1:]]
        if values[0] == values[-1] and (values == values[0]).all():
            self.constant, self.knots = float(values[0]), np.array([0.0, 1.0])
        elif self._unbroken:
            self.samples = self.knots, self._values

    def __call__(self, s: Floats, side: Side = "right") -> Floats:
        if self.constant is not None:
            return np.full(np.shape(s), self.constant)
        if self._unbroken:
            return np.interp(s, self.knots, self._values)
        piece = piece_at(self.knots, s, side)
        left, right = self.knots[piece], self.knots[piece + 1]
        along = np.clip((s - left) / (right - left), 0, 1)
        values: Floats = (1 - along) * self._start[piece] + along * self._end[piece]
        return values


class Curve(Profile):
    def __init__(self, function: Callable[[Floats], ArrayLike], switches: Floats) -> None:
        """`switches` are the places where it may jump, even at an end."""
        self.formula, self._switched = function, bool(len(switches))
        inside = [s for s in switches.tolist() if SAME_PLACE < s < 1 - SAME_PLACE]
        self._edges = distinct(np.array([0.0, *inside, 1.0]), SAME_PLACE) if inside else _WHOLE
        self.steps = self._edges[1:-1]
        if len(self.steps):
            left, right = self(self.steps, "left"), self(self.steps, "right")
            self.steps = self.steps[~np.isclose(left, right, rtol=1e-12, atol=0)]
        self.knots = self._smooth_pieces()

    @np.errstate(all="ignore")
    def __call__(self, s: Floats, side: Side = "right") -> Floats:
        if self._switched:
            # Round-off must not carry a place that is on a step to the wrong side of it.
            piece = piece_at(self._edges, s, side)
            s = np.clip(s, self._edges[piece] + _ROUND_OFF, self._edges[piece + 1] - _ROUND_OFF)
        given, values = self.formula(s), np.empty(np.shape(s))
        check_no_unit(given, "what a profile's function returns")
        values[...] = given
        return values

    def _smooth_pieces(self) -> Floats:
        """Halve each piece until a low-order Gauss rule agrees with a dense one on it."""
        knots, scale = self._edges.tolist(), 0.0
        pieces = [(left, right - left) for left, right in pairwise(knots)]
        while pieces:
            # The dense rule's spacing is at most 1/4096 of the span, so a narrow bump is seen.
            nodes, dense, difference = _two_rules(max(3, int(512 * max(w for _, w in pieces))))
            values = self(np.array(pieces) @ nodes)
            values[~np.isfinite(values)] = 0  # Validation refuses these, and says where.
            misses, sizes = (values @ difference).tolist(), (np.abs(values) @ dense).tolist()
            scale = scale or sum(size * w for size, (_, w) in zip(sizes, pieces, strict=True))
            halves = [
                (left, width / 2)
                for (left, width), miss, size in zip(pieces, misses, sizes, strict=True)
                if abs(miss) > 1e-13 * size + 1e-16 * scale / width and width > 16 * SAME_PLACE
            ]
            knots += [left + half for left, half in halves]
            pieces = halves + [(left + half, half) for left, half in halves]
            if halves and len(knots) > 4096:
                raise InputError("the formula varies too quickly to resolve. Give it as a table.")
        return np.array(sorted(knots))


def piece_at(knots: Floats, s: Floats, side: Side) -> Ints:
    """Which pair of knots each place lies between. On a knot, `side` decides."""
    return np.searchsorted(knots[1:-1], s + (SAME_PLACE if side == "right" else -SAME_PLACE))


@cache
def _two_rules(cells: int) -> tuple[Floats, Floats, Floats]:
    """What takes a piece's start and width to its nodes; the weights of a dense Gauss rule; and
    those of its excess over one cell."""
    (few, coarse), (many, fine) = (gauss_grid(np.linspace(0, 1, n + 1), 8) for n in (1, cells))
    nodes = np.append(few, many)
    # The rising weight keeps an odd function from passing as resolved.
    difference = np.append(-coarse, fine) * (1 + nodes)
    return np.array([np.ones(len(nodes)), nodes]), np.append(0 * coarse, fine), difference


class Combination(Profile):
    def __init__(self, function: Callable[..., Floats], profiles: Sequence[Profile]) -> None:
        self._function, self._profiles = function, profiles
        self.parts = max(p.parts or 0 for p in profiles) or None

    @cached_property
    def knots(self) -> Floats:  # type: ignore[override]
        return distinct(np.concatenate([p.knots for p in self._profiles]), SAME_PLACE)

    @cached_property
    def steps(self) -> Floats:  # type: ignore[override]
        return distinct(np.concatenate([p.steps for p in self._profiles]), SAME_PLACE)

    def __call__(self, s: Floats, side: Side = "right") -> Floats:
        return self._function(*(profile(s, side) for profile in self._profiles))


def derived(function: Callable[..., Floats], *profiles: Profile) -> Profile:
    """A smooth function of other profiles, such as EI from E and I."""
    combination = Combination(function, profiles)
    if all(profile.constant is not None for profile in profiles):
        value = combination(np.zeros(2))
        return Polyline(np.array([0.0, 1.0]), value, combination.parts)
    return combination


def _numbers(value: ArrayLike, name: str = "a profile") -> Floats:
    check_no_unit(value, name)
    try:
        return np.asarray(value, float)
    except (TypeError, ValueError):
        raise InputError(
            "a profile is a number, a list of numbers, Profile.table(...) or Profile.function(...)."
        ) from None


@lru_cache(maxsize=4)
def _even(count: int) -> Floats:
    return np.linspace(0, 1, count)


def as_profile(
    value: Profile | float | Sequence[float] | Floats, name: str = "a profile"
) -> Profile:
    """A constant, or values evenly spaced from root to tip, as a profile."""
    if isinstance(value, Profile):
        return value
    values = _numbers(value, name)
    if values.size == 1:
        return Polyline(np.array([0.0, 1.0]), np.repeat(values, 2))
    return Polyline(_even(len(values)), values, parts=len(values) - 1)
