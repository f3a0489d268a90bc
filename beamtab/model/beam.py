"""The section of a beam, and its spin."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import add
from typing import TYPE_CHECKING

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.field_types import check_fields
from beamtab.model.matrices import MatrixProfile
from beamtab.model.profile import Profile, as_profile, derived
from beamtab.model.shell import Tube

if TYPE_CHECKING:
    from beamtab.model.stress import Outline

#: The forces on a section that give it normal stress.
STRESSING = ("axial_force", "moment", "edge_moment")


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
    EI_edge: Profile | None = None
    EA: Profile | None = None
    kGA_edge: Profile | None = None
    rotary_inertia_edge: Profile | None = None
    pretwist: Profile | None = None
    tension_offset: Profile | None = None
    stiffness_matrix: MatrixProfile | None = None
    mass_matrix: MatrixProfile | None = None
    #: No keys: the reader keeps them if the properties came from such a section.
    tube: Tube | None = field(default=None, repr=False, compare=False)
    outline: "Outline | None" = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        for name, value in self.given().items():
            object.__setattr__(self, name, as_profile(value, name))
        for name, matrix in self.matrices().items():
            table = matrix if isinstance(matrix, MatrixProfile) else MatrixProfile(matrix)
            object.__setattr__(self, name, table)

    def given(self) -> dict[str, Profile]:
        """All but the matrices."""
        values = vars(self)
        return {name: values[name] for name in _PROFILES if values[name] is not None}

    def matrices(self) -> dict[str, MatrixProfile]:
        return {name: v for name in _MATRICES if (v := getattr(self, name)) is not None}

    @cached_property
    def bending_stiffness(self) -> Profile | None:
        if self.stiffness_matrix:
            return self.stiffness_matrix.entry(4, 4)
        return self.E * self.I if self.E and self.I else self.EI

    @cached_property
    def torsional_stiffness(self) -> Profile | None:
        if self.stiffness_matrix:
            return self.stiffness_matrix.entry(3, 3)
        return self.G * self.J if self.G and self.J else self.GJ

    @cached_property
    def own_mass(self) -> Profile | None:
        """All that has weight."""
        mass = self.mass_matrix.entry(0, 0) if self.mass_matrix else self.mass
        return mass + self.extra_mass if mass and self.extra_mass else mass

    @cached_property
    def twisting_inertia(self) -> Profile | None:
        """The polar inertia as given, or else as the other keys make it."""
        if self.mass_matrix or self.polar_inertia:
            return self.mass_matrix.entry(3, 3) if self.mass_matrix else self.polar_inertia
        edge, mass, offset = self.rotary_inertia_edge, self.own_mass, self.cg_offset
        own = [part for part in (self.rotary_inertia, edge or self.rotary_inertia) if part]
        if mass and offset:
            return derived(lambda m, e, *parts: sum(parts, m * e * e), mass, offset, *own)
        return reduce(add, own) if own else None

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

    def largest_stress(self, s: Floats, forces: Mapping[str, np.ndarray]) -> np.ndarray:
        """Anywhere on its `outline`, at the fractions `s`: the last axis of the `forces`."""
        assert self.outline
        axial, flap, edge = (forces[name] for name in STRESSING)
        if self.pretwist:
            cos, sin = np.cos(self.pretwist(s)), np.sin(self.pretwist(s))
            flap, edge = cos * flap - sin * edge, cos * edge + sin * flap
        if self.tension_offset:
            edge = edge + self.tension_offset(s) * axial
        return self.outline.largest_stress(s, axial, flap, edge)


_MATRICES = ("stiffness_matrix", "mass_matrix")
_OTHERS = (*_MATRICES, "tube", "outline")
_PROFILES = [name for name in Beam.__dataclass_fields__ if name not in _OTHERS]


@dataclass(frozen=True, kw_only=True)
class Rotation:
    """Spin in rad/s: `about` a hub, `hub_radius` inboard of the root, or the beam's own axis."""

    speed: float
    hub_radius: float = 0.0
    plane: str = "flap"
    precone: float = 0.0
    pitch: float = 0.0
    about: str = "hub"
    coriolis: bool = False

    def __post_init__(self) -> None:
        check_fields(self)

    @property
    def axis(self) -> Floats:
        """That of the spin, in the blade's axes x, edge and flap."""
        pitch, level = self.pitch + (self.plane == "lag") * math.pi / 2, math.cos(self.precone)
        return np.array([math.sin(self.precone), level * math.sin(pitch), level * math.cos(pitch)])
