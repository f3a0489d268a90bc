"""How the ends of a beam are held."""

from enum import StrEnum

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
    def holds_deflection(self) -> bool:
        """Such an end holds twist too."""
        return self in (End.CLAMPED, End.PINNED, End.ANTISYMMETRIC)

    @property
    def holds_slope(self) -> bool:
        return self in (End.CLAMPED, End.SLIDING, End.SYMMETRIC)
