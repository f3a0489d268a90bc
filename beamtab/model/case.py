"""A whole problem: the beam, how it is held, and how to work it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.axis import Axis
from beamtab.model.beam import Beam, Rotation
from beamtab.model.ends import End
from beamtab.model.errors import Source
from beamtab.model.loads import Damping, Initial, Load
from beamtab.model.plate import Plate
from beamtab.model.profile import Profile, as_profile
from beamtab.model.units import SYSTEMS

DEFAULT_MODES = 3
DEFAULT_INTERVALS = 10
#: For a plate or a curved beam, which nobody works by hand.
DEFAULT_DIVISIONS = 40
#: The word for stations that are chosen from the beam.
FITTED = "fitted"
MOTIONS = ("bending", "torsion", "coupled")


class Restraint(NamedTuple):
    """A support (infinite stiffness) or a spring to ground."""

    #: What it resists: "deflection", "slope" or "twist".
    motion: str
    x: float
    stiffness: float


class Joint(NamedTuple):
    """Where the beam may kink: against this rotational stiffness, which is 0 for a hinge."""

    x: float
    stiffness: float


@dataclass(frozen=True, kw_only=True)
class Case:
    """One case file. The fields are its keys, with `ends` as `root` and `tip`."""

    length: float
    beam: Beam
    root: End = End.CLAMPED
    tip: End = End.FREE
    attachments: Sequence[Attachment] = ()
    motion: str = "bending"
    axis: Axis | None = None
    #: If given, `beam` is empty and `length` is the plate's along x.
    plate: Plate | None = None
    axial_force: Profile | None = None
    self_weight: str | None = None
    rotation: Rotation | None = None
    loads: Sequence[Load] = ()
    damping: Damping = field(default_factory=Damping)
    initial: Initial = field(default_factory=Initial)
    title: str = ""
    units: str | None = None
    g: float | None = None

    method: str | None = None
    modes: int | None = None
    intervals: int | None = None
    iterations: int | None = None
    start: Mapping[int, Sequence[float]] = field(default_factory=dict)
    assumed_omega2: Mapping[int, Sequence[float | None]] = field(default_factory=dict)
    zero_slope: float | None = None
    stations: Sequence[float] | Floats | str | None = None
    normalise: str = "tip"

    source: Source = field(default_factory=Source, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "root", End(self.root))
        object.__setattr__(self, "tip", End(self.tip))
        if self.axial_force is not None:
            object.__setattr__(self, "axial_force", as_profile(self.axial_force))

    @property
    def bends(self) -> bool:
        return self.motion != "torsion"

    @property
    def twists(self) -> bool:
        return self.motion != "bending"

    @property
    def fitted(self) -> bool:
        return isinstance(self.stations, str)

    @property
    def modes_wanted(self) -> int:
        return self.modes or DEFAULT_MODES

    @property
    def gravity(self) -> float | None:
        return self.g or (SYSTEMS[self.units].g if self.units else None)

    @cached_property
    def interval_count(self) -> int:
        """`intervals`, else that of the longest list. A very short list is subdivided."""
        lists = [profile.parts or 0 for profile in self.beam.given().values()]
        parts = max([*lists, *(len(shape) - 1 for shape in self.start.values())], default=0)
        if self.axis:
            return self.intervals or DEFAULT_DIVISIONS
        if 0 < parts < 5:
            parts *= -(-DEFAULT_INTERVALS // parts)
        return self.intervals or min(parts, limits.INTERVALS) or DEFAULT_INTERVALS

    @property
    def aligned_intervals(self) -> int | None:
        """The fewest, up to 400, that put a station on every attachment and step."""
        places = np.concatenate(
            [[item.x / self.length for item in self.attachments]]
            + [profile.steps for profile in self.beam.given().values()]
        )
        stations = np.arange(1, 401)[:, None] * places[:400]
        fits = np.flatnonzero((np.abs(stations - np.rint(stations)) < 1e-9).all(axis=1))
        return int(fits[0]) + 1 if len(fits) else None

    @property
    def plate_cells(self) -> Sequence[int]:
        """`intervals` along the longer side, else `cells`."""
        assert self.plate
        if self.plate.cells is not None and not self.intervals:
            return self.plate.cells
        longest, size = self.intervals or DEFAULT_DIVISIONS, self.plate.size
        return [max(round(longest * side / max(size)), min(longest, 8)) for side in size]

    @property
    def output_stations(self) -> Floats:
        """Where results are given, by a method that is free to choose."""
        if self.stations is not None and not self.fitted:
            return np.array(self.stations, float)
        return np.linspace(0, self.length, self.interval_count + 1)

    @cached_property
    def restraints(self) -> list[Restraint]:
        """All that holds the motion being solved, one entry to a place and kind, root first."""
        rigid = math.inf
        found = []
        for x, end in ((0.0, self.root), (self.length, self.tip)):
            held = rigid if end.holds_deflection else 0.0
            found += [("deflection", x, held), ("twist", x, held)]
            found += [("slope", x, rigid if end.holds_slope else 0.0)]
        for item in self.attachments:
            found += [
                ("deflection", item.x, rigid if item.support else item.spring),
                ("twist", item.x, rigid if item.support else item.torsional_spring),
                ("slope", item.x, item.rotational_spring),
            ]
        summed: dict[tuple[float, str], float] = {}
        for motion, x, stiffness in found:
            if stiffness and (self.twists if motion == "twist" else self.bends):
                summed[x, motion] = summed.get((x, motion), 0.0) + stiffness
        return [Restraint(motion, x, k) for (x, motion), k in sorted(summed.items())]

    @cached_property
    def joints(self) -> list[Joint]:
        """Root first."""
        jointed = (item for item in self.attachments if item.is_joint and self.bends)
        return sorted(Joint(item.x, item.joint_spring or 0.0) for item in jointed)

    @property
    def hinges(self) -> list[float]:
        return [joint.x for joint in self.joints if not joint.stiffness]

    @cached_property
    def couplings(self) -> dict[float, float]:
        """The coupling spring at each place that has one, and is free to deflect and to turn."""
        held = {r.x for r in self.restraints if r.stiffness == math.inf and r.motion != "twist"}
        found: dict[float, float] = {}
        for item in self.attachments:
            if item.coupling_spring and self.bends and item.x not in held:
                found[item.x] = found.get(item.x, 0.0) + item.coupling_spring
        return found

    @property
    def total_mass(self) -> float:
        spread = self.plate.mass if self.plate else 0.0
        spread += self.beam.own_mass.mean * self.length if self.beam.own_mass else 0.0
        return spread + sum(item.mass for item in self.attachments)

    @property
    def total_polar_inertia(self) -> float:
        spread = self.beam.polar_inertia.mean * self.length if self.beam.polar_inertia else 0.0
        return spread + sum(
            item.own_polar_inertia + item.mass * item.cg_offset**2 for item in self.attachments
        )
