"""The beam, its ends and the things fixed to it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.profile import Profile, as_profile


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
class Rotation:
    """Spin about an axis `hub_radius` inboard of the root, in rad/s."""

    speed: float
    hub_radius: float = 0.0
    plane: str = "flap"
