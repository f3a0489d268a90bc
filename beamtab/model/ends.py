"""How the ends of a beam are held."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from beamtab.model.errors import InputError

END_ALIASES = {
    "fixed": "clamped",
    "built_in": "clamped",
    "hinged": "pinned",
    "simply_supported": "pinned",
    "guided": "sliding",
}


class End(StrEnum):
    CLAMPED = "clamped"
    PINNED = "pinned"
    FREE = "free"
    SLIDING = "sliding"
    SYMMETRIC = "symmetric"
    ANTISYMMETRIC = "antisymmetric"

    @classmethod
    def _missing_(cls, value: object) -> "End":
        if value not in END_ALIASES:
            raise InputError(f"an end cannot be {value!r}. Use one of: {', '.join(cls)}.", "ends")
        return cls(END_ALIASES[str(value)])

    @property
    def held(self) -> frozenset[str]:
        """The motions, by the names that restraints use."""
        return _HELD_BY[self]

    @property
    def holds_deflection(self) -> bool:
        """Such an end holds twist too."""
        return "deflection" in self.held

    @property
    def holds_slope(self) -> bool:
        return "slope" in self.held


_PINNED = frozenset({"deflection", "edge", "twist", "axial"})
_SLIDING = frozenset({"slope", "edge_slope", "axial"})
_HELD_BY = {
    End.CLAMPED: _PINNED | _SLIDING,
    End.PINNED: _PINNED,
    End.FREE: frozenset[str](),
    End.SLIDING: _SLIDING,
    End.SYMMETRIC: _SLIDING,
    End.ANTISYMMETRIC: _PINNED - {"axial"},
}
#: By whether an end holds the deflection, and the slope.
END_HOLDING = {
    (True, True): End.CLAMPED,
    (True, False): End.PINNED,
    (False, True): End.SLIDING,
    (False, False): End.FREE,
}
#: What an end may hold, and the name that restraints use for it.
HOLDS = {"axial": "axial", "edge": "edge", "flap": "deflection", "twist": "twist"}
HOLDS |= {"edge_slope": "edge_slope", "flap_slope": "slope"}


class Hold(NamedTuple):
    """An end that holds just these motions."""

    motions: tuple[str, ...]

    @property
    def held(self) -> frozenset[str]:
        return frozenset(HOLDS[motion] for motion in self.motions)

    @property
    def holds_deflection(self) -> bool:
        return "flap" in self.motions

    @property
    def holds_slope(self) -> bool:
        return "flap_slope" in self.motions

    def __str__(self) -> str:
        return f"held in {', '.join(self.motions)}" if self.motions else "free"


def as_end(value: "End | Hold | str | Mapping[str, Sequence[str]]") -> End | Hold:
    if isinstance(value, End | Hold):
        return value
    if not isinstance(value, Mapping):
        return End(value)
    motions = list(value.get("hold", [None]))
    if not set(motions) <= HOLDS.keys():
        raise InputError(f"an end's `hold` lists any of: {', '.join(HOLDS)}.", "ends")
    return Hold(tuple(motion for motion in HOLDS if motion in motions))
