"""Values with units. pint is loaded only when one is met."""

import math
import re
from functools import cache
from typing import Any, NamedTuple

from beamtab.inputs.numbers import quoted
from beamtab.model.errors import InputError
from beamtab.model.units import SYSTEMS, UnitSystem


class Dimension(NamedTuple):
    """Powers of mass, length and time, and a unit of the kind, for messages."""

    mass: int
    length: int
    time: int
    example: str

    def size(self, system: UnitSystem) -> float:
        """The system's unit of this dimension, in SI."""
        return float(system.kilograms**self.mass * system.metres**self.length)


RATIO = Dimension(0, 0, 0, "%")
ANGLE = Dimension(0, 0, 0, "deg")
LENGTH = Dimension(0, 1, 0, "m")
TIME = Dimension(0, 0, 1, "s")
ANGULAR_SPEED = Dimension(0, 0, -1, "rad/s")
VELOCITY = Dimension(0, 1, -1, "m/s")
ACCELERATION = Dimension(0, 1, -2, "m/s^2")
SECOND_MOMENT = Dimension(0, 4, 0, "m^4")
MASS = Dimension(1, 0, 0, "kg")
LINE_MASS = Dimension(1, -1, 0, "kg/m")
DENSITY = Dimension(1, -3, 0, "kg/m^3")
INERTIA = Dimension(1, 2, 0, "kg m^2")
LINE_INERTIA = Dimension(1, 1, 0, "kg m^2/m")
FORCE = Dimension(1, 1, -2, "N")
LINE_FORCE = Dimension(1, 0, -2, "N/m")
MOMENT = Dimension(1, 2, -2, "N m")
STRESS = Dimension(1, -1, -2, "Pa")
RIGIDITY = Dimension(1, 3, -2, "N m^2")
LINE_DAMPING = Dimension(1, -1, -1, "N s/m^2")

_AMBIGUOUS = {
    r"lbs?|pounds?": "lbf for force or lbm for mass",
    r"tons?": "tonne or short_ton for mass, or kN or kip for force",
    r"oz|ounces?": "lbf for force or lbm for mass",
}
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−·⋅×µμ", "-0123456789-***uu")
_FACTOR = r"\(*(?:[A-Za-z_%°]+|1)\)*(?:\^-?[1-9])?\)*"
_WELL_FORMED = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR})*")


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("lbm = pound")
    return registry


def _spelled_for_pint(unit: str) -> str:
    text = unit.strip().translate(_RAISED).replace("**", "^")
    text = re.sub(r"(?<=[A-Za-z)])(-?[1-9])", r"^\1", text)
    text = re.sub(r"\s*([*/^])\s*", r"\1", text)
    text = re.sub(r"(?<!\^)[-.\s]+(?=[A-Za-z(])", "*", text)
    # pint would take Nm for a yarn count.
    return re.sub(r"\b([kMG]?N|kg)(mm|cm|m|s)\b", r"\1*\2", text).replace("RPM", "rpm")


@cache
def si_size(unit: str, dimension: Dimension) -> float:
    """One `unit` in SI. It must have this dimension."""
    for pattern, instead in _AMBIGUOUS.items():
        if found := re.search(rf"(?<![A-Za-z_])(?:{pattern})(?![A-Za-z_])", unit, re.IGNORECASE):
            raise InputError(f"{quoted(found[0])} may be a mass or a force. Write {instead}.")
    spelled = _spelled_for_pint(unit) if len(unit) < 60 else ""
    try:
        if not _WELL_FORMED.fullmatch(spelled):
            raise ValueError(spelled)
        quantity = _registry().Quantity(1.0, spelled).to_base_units()
    except Exception:  # pint's parser raises many kinds.
        raise InputError(
            f"{quoted(unit)} is not a unit that beamtab knows. Write one like {dimension.example}."
        ) from None
    wanted = zip(("[mass]", "[length]", "[time]"), dimension[:3], strict=True)
    powers = dict(quantity.dimensionality)
    if powers != {name: power for name, power in wanted if power}:
        as_force = (dimension.mass, dimension.length + 1, -2)
        is_weight = not dimension.time and as_force == tuple(
            powers.get(name, 0) for name in ("[mass]", "[length]", "[time]")
        )
        hint = " That is a weight: give it as `weight`, which is divided by g." * is_weight
        raise InputError(
            f"{quoted(unit)} has the wrong dimension here. "
            f"Use a unit like {dimension.example}.{hint}"
        )
    cycles = dimension is ANGULAR_SPEED and re.search(r"Hz|hertz", spelled)
    return float(quantity.magnitude) * (math.tau if cycles else 1)


class Converter:
    """Brings values to the case's system of units."""

    def __init__(self, system: str | None) -> None:
        self.named = system is not None
        #: With none named, those that every unit so far has belonged to.
        self.systems = [SYSTEMS[system]] if system else list(SYSTEMS.values())

    def from_si(self, dimension: Dimension) -> float:
        return 1 / dimension.size(self.systems[0]) if self.named else 1.0

    def factor(self, unit: str, dimension: Dimension) -> float:
        size = si_size(unit, dimension)
        if not self.named and (dimension.mass or dimension.length):
            self.systems = [s for s in self.systems if math.isclose(size, dimension.size(s))]
            if not self.systems:
                raise InputError(
                    f"{quoted(unit)} must be converted, but the case names no system to convert "
                    f"to. Add `units:` with one of {', '.join(SYSTEMS)}."
                )
            return 1.0
        return size / dimension.size(self.systems[0])
