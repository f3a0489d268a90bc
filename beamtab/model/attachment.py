"""What is fixed to a beam."""

from dataclasses import dataclass

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.field_types import check_fields, check_no_unit
from beamtab.model.matrices import Matrix, frozen, is_symmetric, skew, square, sure_part
from beamtab.model.motions import TO_AXES

_MATRIX_SIZES = {"inertia": 3, "stiffness_matrix": 6, "mass_matrix": 6, "damping_matrix": 6}
#: The keys that resist velocity.
_TO_GROUND = ("damper", "damper_edge", "rotational_damper", "axial_damper", "torsional_damper")
DAMPERS = (*_TO_GROUND, "mount_damper", "damping_matrix")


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
    spring_edge: float | None = None
    rotational_spring_edge: float | None = None
    axial_spring: float = 0.0
    offset: tuple[float, ...] | None = None
    inertia: Matrix | None = None
    stiffness_matrix: Matrix | None = None
    mass_matrix: Matrix | None = None
    damper: float = 0.0
    damper_edge: float | None = None
    rotational_damper: float = 0.0
    axial_damper: float = 0.0
    torsional_damper: float = 0.0
    mount_damper: float = 0.0
    damping_matrix: Matrix | None = None
    loss_factor: float | None = None

    def __post_init__(self) -> None:
        for name, size in _MATRIX_SIZES.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, frozen(square(value, size, name)))
        if self.offset is not None:
            check_no_unit(self.offset, "offset")
            if np.shape(self.offset) != (3,):
                raise InputError("offset must be three lengths: along x, edge and flap.")
        check_fields(self)
        if self.offset is not None:
            object.__setattr__(self, "offset", tuple(map(float, self.offset)))

    @property
    def centre(self) -> tuple[float, ...]:
        """That of its mass, along x, edge and flap from its place on the axis."""
        return self.offset or (self.lever, self.cg_offset, 0.0)

    @property
    def tensor(self) -> Floats:
        """Of inertia, about its own centre."""
        plain = np.diag([self.own_polar_inertia, self.rotary_inertia, self.rotary_inertia])
        return np.array(self.inertia) if self.inertia else plain

    @property
    def inertia_matrix(self) -> Floats:
        """For the six motions of its place on the axis, with any mount taken as rigid."""
        centre = np.hstack([np.eye(3), -skew(np.array(self.centre))])
        matrix = self.mass * centre.T @ centre + np.array(self.mass_matrix or 0.0)
        matrix[3:, 3:] += self.tensor
        return np.asarray(TO_AXES.T @ (matrix + matrix.T) / 2 @ TO_AXES)

    @property
    def has_inertia(self) -> bool:
        own = self.rotary_inertia or self.polar_inertia or self.inertia or self.mass_matrix
        return bool(self.mass or own)

    @property
    def springs(self) -> dict[str, float]:
        """To ground, by the motion that each resists."""
        edge, edge_slope = self.spring_edge, self.rotational_spring_edge
        return {
            "deflection": self.spring,
            "slope": self.rotational_spring,
            "twist": self.torsional_spring,
            "edge": self.spring if edge is None else edge,
            "edge_slope": self.rotational_spring if edge_slope is None else edge_slope,
            "axial": self.axial_spring,
        }

    @property
    def ground_damping(self) -> Floats:
        """Against the velocities of the six motions."""
        edge = self.damper if self.damper_edge is None else self.damper_edge
        turning = self.rotational_damper
        plain = np.diag(
            [self.axial_damper, edge, self.damper, self.torsional_damper, turning, turning]
        )
        return np.asarray(TO_AXES.T @ (plain + np.array(self.damping_matrix or 0.0)) @ TO_AXES)

    @property
    def is_cross_coupled(self) -> bool:
        return bool(self.stiffness_matrix and not is_symmetric(np.array(self.stiffness_matrix)))

    @property
    def is_bearing(self) -> bool:
        """Whether the ground pushes on it in a way that no spring does."""
        plain = any(getattr(self, name) for name in _TO_GROUND)
        return bool(plain or self.damping_matrix or self.is_cross_coupled)

    @property
    def elastic_stiffness(self) -> Floats:
        """The part of `stiffness_matrix` that stores energy as a spring does."""
        matrix = np.array(self.stiffness_matrix or np.zeros((6, 6)))
        return np.asarray(TO_AXES.T @ sure_part(matrix) @ TO_AXES)

    @property
    def cross_stiffness(self) -> Floats:
        """The rest of it, which can feed a vibration."""
        if not self.is_cross_coupled:
            return np.zeros((6, 6))
        whole = TO_AXES.T @ np.array(self.stiffness_matrix) @ TO_AXES
        return np.asarray(whole - self.elastic_stiffness)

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
        return max(self.polar_inertia - self.offset_polar_inertia, 0.0)

    @property
    def offset_polar_inertia(self) -> float:
        """What its mass has about the axis, for being off it."""
        return self.mass * (self.centre[1] ** 2 + self.centre[2] ** 2)
