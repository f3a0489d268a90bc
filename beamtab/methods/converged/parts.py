"""What the solver is told of a beam: its sections, and the parts that are joined to it.

A part's coordinates are the six motions where it is joined on, then its own strains. Strains are
scaled so that the energy of each is its square.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple, TypeAlias

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.motions import DEFLECTION
from beamtab.model.profile import Profile

JOINT = 6
#: By motion: values at some places, with a row for each shape. What is absent is zero.
Field: TypeAlias = dict[int, Floats]
#: A matrix on the motions at each of some places, by its entries that are not zero.
Density: TypeAlias = dict[tuple[int, int], Floats]


def applied(density: Density, field: Field) -> Field:
    product: Field = {}
    for (row, column), values in density.items():
        if column in field:
            term = values * field[column]
            product[row] = product[row] + term if row in product else term
    return product


class Flexibility(NamedTuple):
    """Of strains that go together."""

    motions: tuple[int, ...]
    #: At each place, a square root R of their compliance R Rᵀ.
    root: Floats


def root_of(stiffness: Floats) -> Floats:
    """Of its compliance. A pointed end carries nothing, and so has no strain."""
    return 1 / np.sqrt(np.where(stiffness > 0, stiffness, np.inf))


class Section(NamedTuple):
    inertia: Density
    #: Stiffness against the motions themselves: a foundation, and the effects of spin and weight.
    bed: Density
    #: Weight and centrifugal force per length: a row along x, or for a curved beam along each axis.
    pulls: Floats | None = None
    #: The square of the radius at which tension resists twist.
    gyration: Floats | None = None
    #: Where along edge and flap the centre of tension is.
    tension_centre: Floats | None = None


class Part(NamedTuple):
    stiffness: Floats
    mass: Floats
    #: The motion that its own strain goes with.
    motion: int = DEFLECTION

    @staticmethod
    def elastic(stiffness: float, motion: int) -> "Part":
        """With one strain, and no mass."""
        return Part(np.diag([0.0] * JOINT + [stiffness]), np.zeros((JOINT + 1,) * 2), motion)

    def energies(self, motions: Floats) -> Floats:
        """Twice its strain energy in each row of `motions`, by the motion that it goes with."""
        terms = (motions * (motions @ self.stiffness)).T
        terms[self.motion] += terms[JOINT:].sum(axis=0)
        return terms[:JOINT]


class Body(NamedTuple):
    part: Part
    #: The row that gives the deflection of its centre. One on a mount has a coordinate more.
    centre: Floats


class Properties(ABC):
    """Places `s` are fractions of the span."""

    #: One for each strain.
    stiffnesses: list[Profile]

    def __init__(self, case: Case) -> None:
        self.case = case

    @abstractmethod
    def flexibility(self, s: Floats) -> list[Flexibility]: ...

    @abstractmethod
    def section(self, s: Floats) -> Section: ...

    @abstractmethod
    def body(self, item: Attachment) -> Body: ...

    @abstractmethod
    def pull(self, item: Attachment) -> Floats:
        """Its weight and centrifugal force, as a section's `pulls` are."""
