"""Which column is which property, when the case does not say."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from beamtab.inputs import quantities as q
from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.cells import Row, heading_key
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.headings import USUAL, WITH_UNIT, words
from beamtab.inputs.tables.segments import is_count, tapers
from beamtab.inputs.tables.spatial_headings import IN_SPACE, TWINNED, is_edge, without_plane
from beamtab.inputs.tables.use import Use
from beamtab.model import units as u

#: One column, or those for the two ends of a segment.
Choice = tuple[Column, ...]
#: The ways to give each thing that a motion needs, best first.
_NEEDS: dict[str, tuple[list[list[str]], ...]] = {
    "bending": ([["EI"], ["E", "I"]], [["mass"], ["weight"]]),
    "torsion": ([["GJ"], ["G", "J"]], [["polar_inertia"]]),
}
_NEEDS["coupled"] = (*_NEEDS["bending"], *_NEEDS["torsion"], [["cg_offset"]])
_NEEDS["spatial"] = _NEEDS["bending"]
_NEEDS["axial"] = ([["EA"]], _NEEDS["bending"][1])
#: What a spatial beam can do without, but takes under any usual name.
_WELCOME = (*_NEEDS["torsion"], [["cg_offset"]], *([[name]] for name in IN_SPACE))
_WELCOME += tuple([[f"{name}_edge"]] for name in TWINNED if name != "I")
#: No structural material is softer than this, in pascals.
_LEAST_MODULUS = 1e5


class Chooser:
    def __init__(
        self, use: Use, rows: list[Row], wanted: Mapping[str, u.Unit], segments: bool
    ) -> None:
        self.use, self.rows, self.wanted, self.segments = use, rows, wanted, segments
        self.motion = use.reading.known.get("motion", "bending")
        free = [column for column in use.table.columns if column not in use.columns]
        self.choices: list[tuple[list[str], Choice]] = [(_names(c), (c,)) for c in free]
        if segments:
            self.choices += [([name], pair) for name, pair in tapers(free)]

    def choose(self, given: Collection[str]) -> dict[str, Choice]:
        """`given` are the properties that the case has from elsewhere."""
        found = {name: self._candidates(name, exact=True) for name in self.wanted}
        found = {name: choices for name, choices in found.items() if choices and name not in given}
        needs, welcome = _NEEDS[self.motion], self._welcome()
        for ways in (*_NEEDS["coupled"], *(w for w in welcome if w not in _NEEDS["coupled"])):
            way = self._way(ways, given, found, may_guess=ways in needs or ways in welcome)
            if way:
                spare = {name for other in ways for name in other} - set(way)
                found = {name: choices for name, choices in found.items() if name not in spare}
                found |= {n: self._candidates(n, False) for n in way if n not in {*given, *found}}
            elif ways in needs:
                begun = next((way for way in ways if set(way) & {*given, *found}), ways[0])
                self.use.lacking += [name for name in begun if name not in {*given, *found}]
        chosen = {name: self._only(name, found[name]) for name in self.wanted if name in found}
        if self.motion == "spatial":
            self._mind_what_is_left(chosen, {*given, *chosen})
        return chosen

    def _welcome(self) -> Sequence[list[list[str]]]:
        if self.motion == "spatial":
            return _WELCOME
        return [[["EA"]]] if self.motion == "axial" or "axis" in self.use.reading.known else []

    def _mind_what_is_left(self, chosen: dict[str, Choice], known: set[str]) -> None:
        """EI_edge copies EI if it is left out, so a second stiffness must not be passed over."""
        if "stiffness_matrix" in known:
            return
        self.use.lacking += [key for key in ("EI_edge", "pretwist") if key not in known]
        taken = {column for choice in chosen.values() for column in choice}
        for names, (column, *_) in self.choices if "EI_edge" not in known else []:
            if column not in taken and self._may_be_edge_stiffness(names, column):
                raise self.use.table.page.refuse(
                    column.line,
                    f"{column.title} may be for bending along edge, but nothing gives EI_edge, "
                    "which would copy EI. Name the column of E × I for edge under beam, as in "
                    "`columns: {EI_edge: HEADING}`; or that of EI, if the two are the same.",
                )

    def _may_be_edge_stiffness(self, names: list[str], column: Column) -> bool:
        if is_edge(names) and (self._fits("EI", column) or self._fits("I", column)):
            return True
        return any(
            re.fullmatch(USUAL[key], without_plane(name))
            for key in ("EI", "I")
            for name in names
            if self._fits(key, column) is not False and self._is_sensible(key, column)
        )

    def _way(
        self, ways: list[list[str]], given: Collection[str], found: Collection[str], may_guess: bool
    ) -> list[str]:
        """The first that is complete: by the keys' own names, else by usual ones."""
        if "fibre_distance" in {*given, *found} and ["E", "I"] in ways:
            ways = ways[::-1]  # Stress needs I.
        ways = [way for way in ways if set(way) & set(given)] or ways
        for way in ways:
            if all(name in given or name in found for name in way):
                return way
        for way in ways if may_guess else []:
            if all(name in given or name in found or self._candidates(name, False) for name in way):
                return way
        return []

    def _candidates(self, key: str, exact: bool) -> list[Choice]:
        named = [
            choice
            for names, choice in self.choices
            if self._is_named(key, names, choice[0], exact) and self._is_sensible(key, choice[0])
        ]
        fitting = [choice for choice in named if self._fits(key, choice[0]) is not False]
        twin = {"mass": "weight", "weight": "mass"}.get(key)
        if named and not fitting and exact and len(key) > 1:
            # Kept for its unit to be refused, unless another column or key will serve.
            others = self._candidates(key, False) or (twin and self._candidates(twin, False))
            return [] if others else named
        literal = [choice for choice in fitting if choice[0].spellings[0][1] == key]
        return literal if literal and exact else fitting

    def _is_named(self, key: str, names: list[str], column: Column, exact: bool) -> bool:
        if self.motion == "spatial" and key.removesuffix("_edge") in TWINNED:
            if is_edge(names) != key.endswith("_edge"):
                return False
            key, names = key.removesuffix("_edge"), [without_plane(name) for name in names]
        if exact:
            label = column.label
            subscript = label.may_be_subscript and not q.fits(label.unit, self.wanted[key])
            return heading_key(names[0]) == heading_key(key) and not subscript
        patterns = [USUAL[key]] if key in USUAL else []
        # A twist with no unit is as likely to be in degrees as in radians.
        if key in IN_SPACE and (key != "pretwist" or column.units):
            patterns.append(IN_SPACE[key])
        if self._fits(key, column):
            # The unit tells a mass from a weight, whichever it is called.
            patterns += [USUAL["mass"], USUAL["weight"]] if key in ("mass", "weight") else []
            patterns += [WITH_UNIT[key]] if key in WITH_UNIT else []
        return any(re.fullmatch(pattern, words(name)) for pattern in patterns for name in names)

    def _fits(self, key: str, column: Column) -> bool | None:
        """None if it has no unit."""
        if not column.units:
            return None
        return any(q.fits(unit, d) for unit in column.units for d in self._dimensions(key))

    def _dimensions(self, key: str) -> list[u.Unit]:
        whole = {"mass": [u.MASS], "weight": [u.FORCE]}.get(key, []) if self.segments else []
        return [self.wanted[key], *whole]

    def _is_sensible(self, key: str, column: Column) -> bool:
        """One letter may be an index i, an eccentricity e or a moment M."""
        name = column.label.name
        if len(name) != 1 or column.units:
            return True
        letters = "".join(other.label.name for other in self.use.table.columns)
        one_case = letters in (letters.lower(), letters.upper())
        if key in ("mass", "weight"):
            return name != "M" or one_case
        values = self.use.table.numbers_if_any(column, self.rows)
        if name == key or values is None:
            return name == key
        if key in ("I", "J"):
            return not is_count(values)
        converter = self.use.reading.converter
        if converter.named:
            return bool(np.min(values) >= _LEAST_MODULUS * converter.from_si(u.STRESS))
        return one_case or bool(np.min(values) > self.use.reading.known["length"])

    def _only(self, key: str, choices: list[Choice]) -> Choice:
        if len(choices) == 1:
            return choices[0]
        first, second = (choice[0] for choice in choices[:2])
        headings = [_shortest_name(choice[0], self.use) for choice in choices[:10]]
        what = "two columns are named alike, and" if first.heading == second.heading else "columns"
        raise self.use.table.page.refuse(
            first.line,
            f"{what} {' and '.join(map(quoted, headings))} may each be {key}. "
            f"Say which under beam, as in `columns: {{{key}: {headings[0]}}}`.",
        )


def _names(column: Column) -> list[str]:
    """The heading's own name comes first."""
    _, own, others = column.spellings
    return [own[0] or "".join(others[-1:]), own[1], *others]


def _shortest_name(column: Column, use: Use) -> str:
    literal, own, others = column.spellings
    names = (name.strip() for name in (*own, *others, *literal))
    return next((n for n in names if use.table.matches(n) == [column]), str(column.index + 1))
