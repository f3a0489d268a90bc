"""The wall of a circular cylinder."""

import math
from typing import NamedTuple

from beamtab.model.profile import Profile

#: The keys of a case that a shell can honour.
SHELL_KEYS = (
    "shell", "length", "ends", "title", "units",
    "method", "modes", "intervals", "stations", "normalise",
)  # fmt: skip
#: Method lumped has so many links round the shell for each interval along it.
LINKS_ROUND = 4


class Shell(NamedTuple):
    #: To the middle of the wall.
    radius: float
    thickness: Profile
    E: float
    poisson: float
    density: float

    @property
    def mean_mass(self) -> float:
        """Per unit length."""
        return math.tau * self.radius * self.density * self.thickness.mean


class Tube(NamedTuple):
    """What a beam's `tube` section was made from, kept to tell whether it stays round."""

    #: Outside.
    diameter: Profile
    wall: Profile
    E: Profile
    poisson: Profile
    density: Profile
