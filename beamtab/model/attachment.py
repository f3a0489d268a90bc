"""What is fixed to a beam."""

from dataclasses import dataclass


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
