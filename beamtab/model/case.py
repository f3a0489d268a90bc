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
from beamtab.model.ends import End, Hold, as_end
from beamtab.model.errors import Source
from beamtab.model.field_types import check_fields
from beamtab.model.loads import Damping, Initial, Load
from beamtab.model.motions import (
    AXIAL,
    DEFLECTION,
    EDGE,
    EVERY_MOTION,
    MOTION_INDEX,
    ROTATION,
    SLOPE_OF,
    TWIST,
)
from beamtab.model.plate import Plate
from beamtab.model.profile import Profile, as_profile
from beamtab.model.shell import Shell
from beamtab.model.units import SYSTEMS

DEFAULT_MODES = 3
DEFAULT_INTERVALS = 10
#: For a plate or a curved beam, which nobody works by hand.
DEFAULT_DIVISIONS = 40
#: The word for stations that are chosen from the beam.
FITTED = "fitted"
_MOVING = {
    "bending": (DEFLECTION, ROTATION),
    "torsion": (TWIST,),
    "coupled": (DEFLECTION, ROTATION, TWIST),
    "axial": (AXIAL,),
    "spatial": EVERY_MOTION,
}
MOTIONS = tuple(_MOVING)
#: The words for `self_weight`, and which way is then down.
SELF_WEIGHTS = {"standing": (-1, 0, 0), "hanging": (1, 0, 0), "across": (0, 0, -1)}
#: What `leave_out` may list, each in words.
OPTIONAL_TERMS = {
    "rotary_inertia": "the sections' rotary inertia in bending",
    "tension_torsion": "the effect of tension on twist",
}


class Restraint(NamedTuple):
    """A support (infinite stiffness) or a spring to ground."""

    #: What it resists: a name in MOTION_INDEX.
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
    root: End | Hold = End.CLAMPED
    tip: End | Hold = End.FREE
    attachments: Sequence[Attachment] = ()
    motion: str = "bending"
    axis: Axis | None = None
    #: If given, `beam` is empty and `length` is the plate's along x.
    plate: Plate | None = None
    #: If given, `beam` is empty.
    shell: Shell | None = None
    axial_force: Profile | None = None
    self_weight: str | None = None
    #: Terms of a spatial beam's energy, from OPTIONAL_TERMS.
    leave_out: Sequence[str] = ()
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
        object.__setattr__(self, "root", as_end(self.root))
        object.__setattr__(self, "tip", as_end(self.tip))
        if self.axial_force is not None:
            object.__setattr__(self, "axial_force", as_profile(self.axial_force, "axial_force"))
        check_fields(self)
        if self.is_shaft and self.motion in ("bending", "coupled"):
            # Whirl is in both planes.
            object.__setattr__(self, "motion", "spatial")

    @property
    def surface(self) -> str | None:
        """The key, plate or shell, that the case has in place of a beam."""
        return "shell" if self.shell else "plate" if self.plate else None

    @property
    def is_shaft(self) -> bool:
        return self.rotation is not None and self.rotation.about == "axis"

    @property
    def spin_speed(self) -> float:
        """Of a blade or a shaft, in rad/s."""
        return self.rotation.speed if self.rotation else 0.0

    @property
    def hub_rotation(self) -> Rotation | None:
        """That of a blade. A shaft is seen from the ground, and feels no centrifugal force."""
        return None if self.is_shaft else self.rotation

    @cached_property
    def motions(self) -> tuple[int, ...]:
        """Those that are solved. A curved beam moves along itself as it bends."""
        motions = _MOVING.get(self.motion, ())
        return (*motions, AXIAL) if self.axis and AXIAL not in motions else motions

    @property
    def bends(self) -> bool:
        return DEFLECTION in self.motions

    @property
    def twists(self) -> bool:
        return TWIST in self.motions

    @property
    def outlined(self) -> bool:
        """Whether its stress is the largest in the section, and not that of one fibre."""
        return self.motion == "spatial" and self.beam.outline is not None

    @property
    def fitted(self) -> bool:
        return isinstance(self.stations, str)

    @property
    def modes_wanted(self) -> int:
        return self.modes or DEFAULT_MODES

    @property
    def gravity(self) -> float | None:
        return self.g or (SYSTEMS[self.units].g if self.units else None)

    @property
    def axial_gravity(self) -> float:
        """Toward the tip, if the beam bears its own weight."""
        down = SELF_WEIGHTS[self.self_weight][0] if self.self_weight else 0
        return down * (self.gravity or 0.0)

    @property
    def gravity_vector(self) -> Floats:
        """Along the fixed axes x, edge and flap."""
        down = SELF_WEIGHTS[self.self_weight] if self.self_weight else (0, 0, 0)
        return np.asarray(np.multiply(down, self.gravity or 0.0))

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
        found = [(motion, 0.0, math.inf) for motion in self.root.held]
        found += [(motion, self.length, math.inf) for motion in self.tip.held]
        for item in self.attachments:
            found += [(motion, item.x, stiffness) for motion, stiffness in item.springs.items()]
            found += [(motion, item.x, math.inf) for motion in End.PINNED.held if item.support]
        if self.is_shaft:
            resisted = {motion for motion, _, stiffness in found if stiffness}
            found += [(name, 0.0, math.inf) for name in self._driven() if name not in resisted]
        summed: dict[tuple[float, str], float] = {}
        for motion, x, stiffness in found:
            if stiffness and MOTION_INDEX[motion] in self.motions:
                summed[x, motion] = summed.get((x, motion), 0.0) + stiffness
        return [Restraint(motion, x, k) for (x, motion), k in sorted(summed.items())]

    def _driven(self) -> list[str]:
        """A shaft that cannot twist or stretch is kept from drifting so, as by its drive."""
        stiffnesses = {"twist": self.beam.torsional_stiffness, "axial": self.beam.EA}
        matrices = [item.elastic_stiffness for item in self.attachments if item.stiffness_matrix]
        return [
            name
            for name, stiffness in stiffnesses.items()
            if not (stiffness or any(matrix[MOTION_INDEX[name]].any() for matrix in matrices))
        ]

    @cached_property
    def joints(self) -> list[Joint]:
        """Root first."""
        jointed = (item for item in self.attachments if item.is_joint and self.bends)
        return sorted(Joint(item.x, item.joint_spring or 0.0) for item in jointed)

    @property
    def hinges(self) -> list[float]:
        return [joint.x for joint in self.joints if not joint.stiffness]

    @cached_property
    def ground_matrices(self) -> dict[float, Floats]:
        """By place, the stiffness to ground that `restraints` lack: matrices, coupling springs."""
        held = {(r.x, MOTION_INDEX[r.motion]) for r in self.restraints if r.stiffness == math.inf}
        found: dict[float, Floats] = {}
        for item in self.attachments:
            if not (item.stiffness_matrix or item.coupling_spring):
                continue
            half = item.elastic_stiffness / 2
            own_edge = item.spring_edge is not None or item.rotational_spring_edge is not None
            for deflection, slope in SLOPE_OF.items():
                free = not {(item.x, deflection), (item.x, slope)} & held
                if free and deflection in self.motions and not (deflection == EDGE and own_edge):
                    half[deflection, slope] += item.coupling_spring
            if half.any():
                found[item.x] = found.get(item.x, 0.0) + half + half.T
        return found

    @property
    def couplings(self) -> dict[float, float]:
        """Of a planar beam: the coupling spring at each place that has one."""
        return {x: float(k[DEFLECTION, ROTATION]) for x, k in self.ground_matrices.items()}

    @property
    def total_mass(self) -> float:
        spread = self.plate.mass if self.plate else 0.0
        spread += self.shell.mean_mass * self.length if self.shell else 0.0
        spread += self.beam.own_mass.mean * self.length if self.beam.own_mass else 0.0
        return spread + sum(item.mass for item in self.attachments)

    @property
    def total_polar_inertia(self) -> float:
        spread = (
            self.beam.twisting_inertia.mean * self.length if self.beam.twisting_inertia else 0.0
        )
        return spread + sum(float(item.inertia_matrix[TWIST, TWIST]) for item in self.attachments)
