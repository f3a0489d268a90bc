"""The beam, its ends and the things fixed to it."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.profile import Profile, as_profile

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


@dataclass(frozen=True, kw_only=True)
class Beam:
    """Section properties. Each may be given as a profile, a number or evenly spaced values."""

    EI: Profile | None = None
    E: Profile | None = None
    I: Profile | None = None  # noqa: E741
    mass: Profile | None = None
    GJ: Profile | None = None
    G: Profile | None = None
    J: Profile | None = None
    polar_inertia: Profile | None = None
    cg_offset: Profile | None = None
    kGA: Profile | None = None
    rotary_inertia: Profile | None = None
    foundation: Profile | None = None
    fibre_distance: Profile | None = None
    extra_mass: Profile | None = None
    added_mass: Profile | None = None

    def __post_init__(self) -> None:
        for name, value in self.given().items():
            object.__setattr__(self, name, as_profile(value))

    def given(self) -> dict[str, Profile]:
        names = self.__dataclass_fields__
        return {name: v for name in names if (v := getattr(self, name)) is not None}

    @cached_property
    def bending_stiffness(self) -> Profile | None:
        return self.E * self.I if self.E and self.I else self.EI

    @cached_property
    def torsional_stiffness(self) -> Profile | None:
        return self.G * self.J if self.G and self.J else self.GJ

    @cached_property
    def own_mass(self) -> Profile | None:
        """All that has weight."""
        return self.mass + self.extra_mass if self.mass and self.extra_mass else self.mass

    @cached_property
    def lateral_mass(self) -> Profile | None:
        """All that moves with the deflection: the fluid around it too."""
        own = self.own_mass
        return own + self.added_mass if own and self.added_mass else own

    def stress(self, s: Floats, moment: Floats) -> Floats | None:
        """−M c/I at `fibre_distance` c, at the fractions `s`. A pointed end has none."""
        if not (self.fibre_distance and self.I):
            return None
        section, bending = self.I(s), -moment * self.fibre_distance(s)
        return np.divide(bending, section, out=0 * bending, where=section > 0) + 0.0


@dataclass(frozen=True, kw_only=True)
class Attachment:
    """Whatever is fixed to the beam at `x`. docs/case-file.md defines each key."""

    x: float
    y: float | None = None
    mass: float = 0.0
    rotary_inertia: float = 0.0
    polar_inertia: float = 0.0
    cg_offset: float = 0.0
    overhang: float = 0.0
    mount: float | None = None
    spring: float = 0.0
    rotational_spring: float = 0.0
    torsional_spring: float = 0.0
    support: str | None = None
    hinge: bool = False
    joint_spring: float | None = None
    coupling_spring: float = 0.0

    @property
    def lever(self) -> float:
        """How far its centre is from `x`, toward the tip."""
        return self.overhang if self.x else -self.overhang

    @property
    def is_joint(self) -> bool:
        return self.hinge or self.joint_spring is not None

    @property
    def own_polar_inertia(self) -> float:
        """About its own centre of gravity; `polar_inertia` is about the elastic axis."""
        return max(self.polar_inertia - self.mass * self.cg_offset**2, 0.0)


@dataclass(frozen=True, kw_only=True)
class Rotation:
    """Spin about an axis `hub_radius` inboard of the root, in rad/s."""

    speed: float
    hub_radius: float = 0.0
    plane: str = "flap"
