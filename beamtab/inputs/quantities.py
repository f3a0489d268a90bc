"""Values with units. pint is loaded only when one is met."""

import math
import re
from functools import cache
from typing import Any

from beamtab.inputs.formula import FUNCTIONS
from beamtab.inputs.numbers import (
    NUMBER,
    POWER_OF_TEN,
    grouped_number,
    plain_number,
    power_of_ten,
    quoted,
)
from beamtab.inputs.unit_names import DEFINITIONS, doubt_about, slip_in, spellings
from beamtab.model import units as u
from beamtab.model.errors import InputError
from beamtab.model.units import SYSTEMS, Unit, UnitSystem

#: pint takes longer to load than a blade takes to solve, and these are all that a blade needs.
_WITHOUT_PINT: dict[str, dict[tuple[float, ...], float]] = {
    "deg": {u.ANGLE[:3]: math.pi / 180},
    "rpm": {u.OMEGA[:3]: math.tau / 60},
}
_TYPED = str.maketrans({"·": " ", "²": "^2", "³": "^3", "⁴": "^4"})


class UnitError(InputError):
    """A unit that is unknown, doubtful, of the wrong dimension, or cannot be converted."""


@cache
def _registry() -> Any:
    try:
        import pint

        registry: Any = pint.UnitRegistry()
    except Exception as error:  # An old pint fails with a TypeError.
        reason = " ".join(str(error).split())
        raise InputError(
            f"units need the pint package, which failed to load ({reason}). "
            "Install it with: pip install --upgrade 'pint>=0.24.4'"
        ) from None
    for definition in DEFINITIONS:
        registry.define(definition)
    return registry


def _split_scale(unit: str) -> tuple[float, str]:
    """`10^6 N m2` as its factor and its unit."""
    found = re.fullmatch(
        rf"[x×*]?\s*(?:({POWER_OF_TEN})|(1(?:[eE][-+]?\d\d?|0*)))[\s*·×]+(\D.*)", unit
    )
    scale = found and (power_of_ten(found[1]) if found[1] else plain_number(found[2]))
    return (scale, found[3]) if found and scale else (1.0, unit)


@cache
def meanings(unit: str) -> dict[tuple[float, ...], float]:
    """The size in SI of each thing that the unit may mean, by its powers of mass, length, time."""
    if unit in _WITHOUT_PINT:
        return _WITHOUT_PINT[unit]
    scale, name = _split_scale(unit.strip())
    if len(unit) >= 60 or doubt_about(name):
        return {}
    registry, found = _registry(), dict[tuple[float, ...], float]()
    for spelled in dict.fromkeys(spellings(name)):
        try:
            quantity = registry.Quantity(scale, spelled).to_base_units()
        except Exception:  # pint's parser raises many kinds.
            continue
        powers = dict(quantity.dimensionality)
        base = [powers.pop(kind, 0) for kind in ("[mass]", "[length]", "[time]")]
        turns = math.tau if re.search(r"Hz|hertz", spelled) and base == [0, 0, -1] else 1
        found.setdefault((*base, *powers.values()), float(quantity.magnitude) * turns)
    return found


def example(dimension: Unit) -> str:
    """A unit of that kind, as it would be typed."""
    typed = dimension.name("si").translate(_TYPED)
    return {u.NUMBER: "%", u.ANGLE: "deg"}.get(dimension, typed)


def fits(unit: str, dimension: Unit) -> bool:
    return dimension[:3] in meanings(unit)


def si_size(unit: str, dimension: Unit) -> float:
    """One `unit` in SI. It must have this dimension."""
    if fits(unit, dimension):
        return meanings(unit)[dimension[:3]]
    if doubt := doubt_about(unit[:200]):
        raise UnitError(doubt)
    if not meanings(unit):
        raise UnitError(
            f"{quoted(unit)} is not a unit that beamtab knows. Write one like {example(dimension)}."
        )
    cause = f"{quoted(unit)} has the wrong dimension here. Use a unit like {example(dimension)}."
    if not dimension.time and (dimension.mass, dimension.length + 1, -2) in meanings(unit):
        cause += " That is a weight: give it as `weight`, which is divided by g."
    raise UnitError(cause)


class Converter:
    """Brings values to the case's system of units."""

    def __init__(self, system: str | None) -> None:
        self.named = system is not None
        #: With none named, those that every unit so far has belonged to.
        self.systems = [SYSTEMS[system]] if system else list(SYSTEMS.values())
        self.met: frozenset[tuple[float, Unit]] = frozenset()
        #: Units that were converted as written, though they may be slips.
        self.slips: tuple[str, ...] = ()

    def from_si(self, dimension: Unit) -> float:
        return 1 / dimension.size(self.systems[0]) if self.named else 1.0

    def admit(self, system: UnitSystem) -> None:
        """Add one that has no name, unless a unit already met rules it out."""
        if all(math.isclose(size, dimension.size(system)) for size, dimension in self.met):
            self.systems = [*self.systems, system]

    def takes(self, unit: str, dimension: Unit) -> bool:
        """Whether `factor` has a system to bring this unit to."""
        size = si_size(unit, dimension)
        if self.named or not (dimension.mass or dimension.length):
            return True
        return any(math.isclose(size, dimension.size(system)) for system in self.systems)

    def factor(self, unit: str, dimension: Unit) -> float:
        size = si_size(unit, dimension)
        if (slip := slip_in(unit)) and slip not in self.slips:
            self.slips += (slip,)
        if not self.named and (dimension.mass or dimension.length):
            systems = [s for s in self.systems if math.isclose(size, dimension.size(s))]
            if not systems:
                raise UnitError(
                    f"{quoted(unit)} must be converted, but the case names no system to convert "
                    f"to. Add `units:` with one of {', '.join(SYSTEMS)}."
                )
            self.systems, self.met = systems, self.met | {(size, dimension)}
            return 1.0
        return size / dimension.size(self.systems[0])


_UNIT = r"(?P<unit>(?:[^\W\d]|[%°]|(?<=\s)1/[^\W\d]|/\s?(?:min|s)$).*)"
_QUANTITY = rf"({NUMBER})\s*{_UNIT}"
_SCALED_QUANTITY = rf"(?:({NUMBER})(?:\s*[x×*·]\s*|\s+))?({POWER_OF_TEN})\s*{_UNIT}"


def quantity_in(text: str) -> tuple[float, str] | None:
    """The number and the unit of `200 GPa`; None if the text is not of that form."""
    if len(text) >= 200 or plain_number(text) is not None:
        return None
    if found := re.fullmatch(_SCALED_QUANTITY, text):
        number, scale = found[1] or "1", power_of_ten(found[2])
    elif found := re.fullmatch(_QUANTITY, text):
        number, scale = found[1], 1.0
    else:
        return None
    unit = found["unit"]
    in_formula = set(re.findall(r"[A-Za-z]+", unit)) & {"x", "L", "pi", *FUNCTIONS}
    if in_formula or re.match(r"[eEdD][-+]?\d|[⁰¹²³⁴-⁹]", unit):
        return None
    return (plain_number(number) or 0.0) * scale, unit


def number_in(text: str, dimension: Unit, converter: Converter) -> float | None:
    """A number, perhaps with a unit; None if the text may yet be a formula."""
    if (value := plain_number(text)) is not None:
        return value
    if quantity := quantity_in(text):
        return quantity[0] * converter.factor(quantity[1], dimension)
    if found := re.fullmatch(
        r"([-+]?[\d.]*\d[, '][\d,. ']*\d(?:[eE][-+]?\d+)?)(\s*[^\W\d].*)?", text[:200]
    ):
        value = grouped_number(found[1], ".") if " " not in found[1] else None
        if value is None or grouped_number(found[1], ",") not in (None, value):
            raise InputError(
                f"{quoted(text)} is ambiguous. Write a decimal point, and no thousands separators."
            )
        return number_in(f"{value!r}{found[2] or ''}", dimension, converter)
    return None
