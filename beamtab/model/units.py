"""The consistent systems of units that a case may name."""

from typing import NamedTuple

STANDARD_GRAVITY = 9.80665
_POUND_FORCE = 0.45359237 * STANDARD_GRAVITY


class UnitSystem(NamedTuple):
    length: str
    mass: str
    force: str
    #: The sizes of its units of length and mass.
    metres: float
    kilograms: float

    @property
    def g(self) -> float:
        return STANDARD_GRAVITY / self.metres


SYSTEMS = {
    "si": UnitSystem("m", "kg", "N", 1.0, 1.0),
    "mm-t-s": UnitSystem("mm", "t", "N", 0.001, 1000.0),
    "in-lb-s": UnitSystem("in", "lbf·s²/in", "lbf", 0.0254, _POUND_FORCE / 0.0254),
    "ft-slug-s": UnitSystem("ft", "slug", "lbf", 0.3048, _POUND_FORCE / 0.3048),
}
