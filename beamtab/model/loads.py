"""Loads, their histories, damping and initial conditions.

A positive force or displacement acts along its direction, and a positive moment along the slope in
that direction. About the axis, that is the twist. On a curved beam, directions turn with the axis.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from beamtab.model.arrays import Floats
from beamtab.model.motions import DIRECTIONS, SLOPE_OF, TWIST
from beamtab.model.plate import Pressure
from beamtab.model.profile import Profile

#: A torque is a load whose direction is the twist.
LOAD_MOTIONS = DIRECTIONS | {"twist": TWIST}


@dataclass(frozen=True, eq=False)
class History:
    """What multiplies a load from t = 0 on. With no field given it is a step."""

    formula: Callable[[Floats], Floats] | None = None
    #: Straight lines between points: zero before the first, and the last value ever after.
    table: tuple[Floats, Floats] | None = None
    #: All at t = 0, with unit area.
    impulse: bool = False


STEP, IMPULSE = History(), History(impulse=True)


@dataclass(frozen=True, kw_only=True, eq=False)
class Load:
    distributed: Profile | None = None
    x: float = 0.0
    #: On a plate, a force has a `y`; and a displacement, which has none, moves all that holds it.
    y: float | None = None
    pressure: Pressure | None = None
    force: float = 0.0
    moment: float = 0.0
    #: Of the support at `x`, or of the ground under the spring there.
    displacement: float | None = None
    #: Likewise, along the slope in its direction.
    rotation: float | None = None
    #: If given, it is this end of the beam that is moved, even if it is free.
    end: str | None = None
    #: Mass × radius, turning with a shaft. At t = 0 it is `phase` radians past flap.
    unbalance: float | None = None
    phase: float = 0.0
    history: History = STEP
    #: Of the distributed load, the force, the moment's slope or the displacement.
    direction: str = "flap"

    @property
    def motion(self) -> int:
        return LOAD_MOTIONS[self.direction]

    @property
    def turning(self) -> int:
        """The motion that its moment works on."""
        return SLOPE_OF.get(self.motion, TWIST)

    @property
    def prescribed(self) -> tuple[int, float] | None:
        """If it is a displacement or a rotation: the motion, and how far."""
        if self.rotation is not None:
            return self.turning, self.rotation
        return None if self.displacement is None else (self.motion, self.displacement)


@dataclass(frozen=True, kw_only=True)
class Damping:
    #: Force per length per velocity, against the ground.
    viscous: Profile | None = None
    loss_factor: float = 0.0
    #: Of critical: in every elastic mode, or by mode, with the last for all the rest.
    ratio: float | Sequence[float] = 0.0

    def __post_init__(self) -> None:
        if isinstance(self.ratio, Iterable):
            object.__setattr__(self, "ratio", tuple(self.ratio))

    @property
    def ratios(self) -> tuple[float, ...]:
        return tuple(self.ratio) if isinstance(self.ratio, Sequence) else (self.ratio,)


@dataclass(frozen=True, kw_only=True)
class Initial:
    """The first two are along flap, or along the rod in `motion: axial`."""

    displacement: Profile | None = None
    velocity: Profile | None = None
    edge: Profile | None = None
    edge_velocity: Profile | None = None
    twist: Profile | None = None
    twist_velocity: Profile | None = None
    axial: Profile | None = None
    axial_velocity: Profile | None = None

    def given(self) -> dict[str, Profile]:
        return {name: profile for name, profile in vars(self).items() if profile}
