"""A natural mode, as every method reports it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from beamtab.model.arrays import Floats

# A point that moves less than this share of the largest motion is at rest.
AT_REST = 1e-6
#: Peaks within this share of each other are as large as each other.
LIKE_PEAKS = 0.02
#: A mode with a larger damping ratio has no resonance. This one lowers ω by the same factor.
RESONANT = math.sqrt(0.5)


class ModeShape(NamedTuple):
    """Arrays run from root to tip. What a method does not give is None."""

    x: Floats
    #: Of a plate, whose deflection is [x][y], and nan in a cut-out.
    y: Floats | None = None
    deflection: Floats | None = None
    twist: Floats | None = None
    slope: Floats | None = None
    moment: Floats | None = None
    shear: Floats | None = None
    torque: Floats | None = None
    stress: Floats | None = None
    #: The displacement of each spring-mounted mass, in the order given.
    sprung: Floats | None = None
    #: Of a curved beam: each station's place, and its motion, as rows of coordinates.
    position: Floats | None = None
    displacement: Floats | None = None
    nodes: Floats | None = None
    generalised_mass: float | None = None
    generalised_stiffness: float | None = None
    participation_factor: float | None = None
    effective_mass: float | None = None
    bending_share: float | None = None
    torsion_share: float | None = None
    #: Of a spatial mode: its family and its place in it, such as "edge 1".
    label: str | None = None
    edge: Floats | None = None
    axial: Floats | None = None
    edge_slope: Floats | None = None
    edge_moment: Floats | None = None
    edge_shear: Floats | None = None
    axial_force: Floats | None = None
    flap_share: float | None = None
    edge_share: float | None = None
    axial_share: float | None = None
    participation_factor_edge: float | None = None
    participation_factor_axial: float | None = None
    effective_mass_edge: float | None = None
    effective_mass_axial: float | None = None
    #: Of a converged mode: the ω that its proof table's arithmetic gives, and how far the shape
    #: came back from itself there, as a share of it.
    worked_omega: float | None = None
    shape_misfit: float | None = None
    #: Of a shell, whose radial `deflection` and `axial` go as cos nθ, and `hoop` as sin nθ: n.
    hoop_waves: int | None = None
    hoop: Floats | None = None
    #: Of a shaft's mode: "forward" or "backward" if all of it goes round that way, else "mixed".
    whirl: str | None = None
    #: Of a complex mode, in degrees. The fields that they go with are then amplitudes.
    phase: Floats | None = None
    twist_phase: Floats | None = None
    edge_phase: Floats | None = None
    axial_phase: Floats | None = None
    sprung_phase: Floats | None = None
    slope_phase: Floats | None = None
    moment_phase: Floats | None = None
    shear_phase: Floats | None = None
    torque_phase: Floats | None = None
    edge_slope_phase: Floats | None = None
    edge_moment_phase: Floats | None = None
    edge_shear_phase: Floats | None = None
    axial_force_phase: Floats | None = None


#: The field that has the phase of each.
PHASES = {"deflection": "phase"}
PHASES |= {name.removesuffix("_phase"): name for name in ModeShape._fields if "_phase" in name}

#: The fields that turn over with the mode.
SIGNED = (
    "deflection",
    "twist",
    "slope",
    "moment",
    "shear",
    "torque",
    "stress",
    "sprung",
    "displacement",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Mode:
    """One elastic mode. It also has every field of ModeShape, such as `deflection`."""

    number: int
    #: rad/s. That of a complex mode is its damped frequency.
    omega: float
    #: Of a complex mode: the σ of its amplitude's exp(σt), which is negative if it dies away.
    growth_rate: float | None = None
    #: The continuous beam's frequency, beside a hand method's.
    converged_omega: float | None = None
    #: An estimate of the relative error of `omega`, where there is no better answer beside it.
    error_estimate: float | None = None
    #: Shapes cost more than frequencies, so they are worked out when first asked for.
    _field: Callable[[str], Any] = field(repr=False)

    def __getattr__(self, name: str) -> Any:
        if name not in ModeShape._fields:
            raise AttributeError(f"a Mode has no {name!r}")
        return self._field(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *ModeShape._fields]

    @staticmethod
    def of(number: int, omega: float, shape: ModeShape) -> "Mode":
        return Mode(number=number, omega=omega, _field=partial(getattr, shape))

    @property
    def hertz(self) -> float:
        return self.omega / math.tau

    @property
    def damping_ratio(self) -> float | None:
        if self.growth_rate is None:
            return None
        return 0.0 - self.growth_rate / math.hypot(self.growth_rate, self.omega)

    def _outline(self, name: str) -> Any:
        """One of its motions, to any scale, which is quicker. Complex, if it has a phase."""
        return self._field(name if self.growth_rate is None else f"{name}_outline")

    @property
    def error_percent(self) -> float | None:
        """How far `omega` is above the continuous beam's frequency."""
        return 100 * (self.omega / self.converged_omega - 1) if self.converged_omega else None


def unit_point(shape: Floats) -> int:
    """The point scaled to +1: the tip if it moves, else the largest, nearest the root on a tie."""
    size = np.abs(shape)
    if size[-1] > AT_REST * size.max():
        return len(shape) - 1
    return int(np.argmax(size >= size.max() * (1 - AT_REST)))


def upright_sign(shape: Floats) -> float:
    """That of the first of the largest peaks. Any close sampling of a shape gives the same."""
    size = np.abs(shape)
    return float(np.sign(shape[np.argmax(size >= size.max() * (1 - LIKE_PEAKS))]))
