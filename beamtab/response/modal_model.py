"""A loaded beam as its lowest modes, plus the static deflection of all the rest:

    m p̈ + c ṗ + k p + drags = f h(t),        output = shapes × (p, h) + the drags' own outputs

The row of `shapes` for a load is its remainder: its exact static response, less what the modes give
of that. It is what makes moments converge as fast as deflections. A support that moves pushes on
each mode with that mode's own reaction, so it is a load like any other.

Dampers and the like push on the modes that are left out too. Where that matters the modes are
followed by coordinates that creep: static shapes with unit stiffness and no mass.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.model.beam import STRESSING
from beamtab.model.case import Case, Restraint
from beamtab.response.fields import families, lever, peak_of, section_forces, strays
from beamtab.response.loading import Applied
from beamtab.response.places import Places

#: A field that is less than this share of its floor is given as zero.
ROUND_OFF = 1e-3
#: By field, a row for each coordinate and then for each load, and a column for each place.
Outputs: TypeAlias = dict[str, Floats]


class Against(Enum):
    DISPLACEMENT = auto()
    VELOCITY = auto()
    #: The velocity, times the speed of rotation.
    SPIN = auto()
    #: The displacement, a quarter of a cycle ahead.
    LOSS = auto()
    #: Of the mass that moves with a support, and so is in no mode.
    ACCELERATION = auto()


class Drag(NamedTuple):
    """Forces that the modes take no account of."""

    against: Against
    #: For a unit of each coordinate and each load, the force that resists each coordinate.
    matrix: Floats
    #: What that unit adds to the forces on a section and the reactions, through the other modes.
    outputs: Outputs


@dataclass(frozen=True)
class ModalModel:
    case: Case
    loads: Sequence[Applied]
    places: Places
    #: Of the modes, which have unit generalised mass. Rigid-body modes come first, as zeros.
    omega2: Floats
    shapes: Outputs
    #: On each coordinate, a row for each load.
    forces: Floats
    drags: list[Drag]
    #: p and ṗ at the start.
    initial: Floats
    #: Whether these are all the modes that there are.
    complete: bool
    #: How many are the very lowest, with none left out between.
    in_order: int
    next_is_dear: bool = False
    #: That of the static responses.
    least_error: float = 0.0
    repeated_supports: Sequence[Restraint] = ()
    #: The mass matrix that the shapes that creep really have, if there are any.
    neglected_mass: Floats | None = None
    #: Whether there is mass wherever the loads act, so that no remainder can follow a jump.
    heavy: bool = False

    @property
    def size(self) -> int:
        """The number of coordinates."""
        return int(self.forces.shape[1])

    @cached_property
    def mass(self) -> Floats:
        return (np.arange(self.size) < len(self.omega2)).astype(float)

    @cached_property
    def stiffness(self) -> Floats:
        return np.append(self.omega2, np.ones(self.size - len(self.omega2)))

    @cached_property
    def rigid(self) -> int:
        return int((self.omega2 == 0).sum())

    @cached_property
    def lowest(self) -> float:
        """The first elastic ω, or 0 if there is none."""
        return float(self.omega2[self.rigid : self.rigid + 1].sum() ** 0.5)

    @property
    def reach(self) -> float:
        """The ω up to which it has every mode, or at least those of the motion that is driven."""
        driven = np.abs(self.forces).sum(axis=0)[: len(self.omega2)]
        known = (driven > 1e-8 * driven.max(initial=0)) | (np.arange(len(driven)) < self.in_order)
        return float(self.omega2[known].max(initial=0) ** 0.5)

    @cached_property
    def modal_damping(self) -> Floats:
        ratios = np.array(self.case.damping.ratios)
        by_mode = ratios[np.clip(np.arange(self.size) - self.rigid, 0, len(ratios) - 1)]
        return np.asarray(2 * by_mode * np.sqrt(self.stiffness * self.mass))

    def drag(self, against: Against) -> Floats:
        none = np.zeros((self.size + len(self.loads), self.size))
        return sum((drag.matrix for drag in self.drags if drag.against is against), none)

    def damping(self, speed: float) -> Floats:
        """All that resists velocity, as a drag's `matrix`. A ratio acts relative to the ground."""
        matrix, modal = self.drag(Against.VELOCITY), self.modal_damping
        matrix[: self.size] += np.diag(modal)
        lag = np.divide(modal, self.stiffness, out=0 * modal, where=modal > 0)
        matrix[self.size :] -= self.from_ground[:, None] * self.forces * lag
        return matrix + speed * self.drag(Against.SPIN)

    @cached_property
    def from_ground(self) -> np.ndarray:
        return np.array([load.prescribed is not None for load in self.loads], bool)

    @cached_property
    def coupled(self) -> bool:
        """Whether any coordinate pushes on another."""
        if self.size > len(self.omega2):
            return True
        squares = [np.abs(drag.matrix[: self.size]) for drag in self.drags]
        return any(
            (square - np.diag(square.diagonal())).max(initial=0) > 1e-8 * square.max(initial=0)
            for square in squares
        )

    @cached_property
    def _amounts(self) -> Floats:
        """Roughly how far each coordinate goes, and then a unit of each load."""
        stiffness = np.maximum(self.stiffness, self.mass * (self.lowest or 1.0) ** 2)
        moved, moving = np.abs(self.initial)
        amounts = np.abs(self.forces).sum(axis=0) / stiffness + moved + moving / stiffness**0.5
        return np.append(amounts, np.ones(len(self.loads)))

    @cached_property
    def floors(self) -> dict[str, float]:
        """For a force or an acceleration, a size so small that round-off may never let it settle.

        So it is when a beam flies freely, or is carried slowly by its support.
        """
        case, first, floors = self.case, self.rigid, {}
        if not self.lowest:
            return {}
        slow = 1e-6 * self._amounts[: first + 1].sum()
        sizes = {
            name: peak_of(rows[first]) * lever(name, case) for name, rows in self.shapes.items()
        }
        moved = max(sizes[family.motion] for family in families(case))
        for family in families(case):
            floors[family.acceleration] = slow * moved * self.lowest**2 / lever(family.motion, case)
        strained = max(sizes[name] for name in section_forces(case))
        for name in self.shapes.keys() - {family.motion for family in families(case)}:
            scale = sizes[name] if name == "stress" else strained / lever(name, case)
            floors[name] = slow * scale + 1e-12 * peak_of(self._amounts @ np.abs(self.shapes[name]))
        if case.outlined:
            least = self.stress(lambda name: np.full(len(self.places.s), floors[name]))
            floors["stress"] = float(np.median(least))
        return floors

    def derives(self, name: str) -> bool:
        """Whether that field is no sum of shapes, but comes from `stress`."""
        return name == "stress" and self.case.outlined

    def stress(
        self, field: Callable[[str], np.ndarray], columns: Ints | slice = slice(None)
    ) -> np.ndarray:
        """The largest in the section, given any other `field` at those places by its name."""
        forces = {name: field(name) for name in STRESSING}
        return self.case.beam.largest_stress(self.places.s[columns], forces)

    def idle(self, peaks: dict[str, Floats]) -> set[str]:
        """Of fields that come to these sizes, those that are only round-off."""
        tiny = {
            name for name, v in peaks.items() if peak_of(v) < ROUND_OFF * self.floors.get(name, 0)
        }
        return tiny | strays(self.case, peaks)

    def with_stress(self) -> "ModalModel":
        s = self.places.s
        factors = self.case.beam.stress(s, np.ones(len(s))) if self.case.bends else None
        if factors is None or self.case.outlined:
            return self

        def stressed(outputs: Outputs) -> Outputs:
            return outputs | {"stress": outputs["moment"] * factors} if outputs else outputs

        drags = [drag._replace(outputs=stressed(drag.outputs)) for drag in self.drags]
        return replace(self, shapes=stressed(self.shapes), drags=drags)


def stacked(*parts: Outputs) -> Outputs:
    return {name: np.vstack([part[name] for part in parts]) for name in parts[0]}


def less_modes(static: Outputs, amounts: Floats, modes: Outputs) -> Outputs:
    """What the modes leave of static responses, of which they have these `amounts`."""
    return {name: rows - amounts @ modes[name] for name, rows in static.items()}


def unstrained(modes: Outputs, rigid: int, case: Case) -> Outputs:
    """A rigid motion grows without limit, and so would any round-off left in its forces."""
    for name in modes.keys() - {family.motion for family in families(case)}:
        modes[name][:rigid] = 0.0
    return modes


def missing_mass(shapes: Outputs, heaving: Outputs, shift: float) -> Drag:
    """However many modes are taken, the beam next to a support moves with it in none.

    `heaving` is what a unit acceleration of each remainder does. That mass was also held by the
    `shift` of the static responses, which is here taken out of the `shapes`.
    """
    rows, loads = len(next(iter(shapes.values()))), len(next(iter(heaving.values())))
    outputs = {name: np.pad(v, ((rows - loads, 0), (0, 0))) for name, v in heaving.items()}
    for name, values in outputs.items():
        shapes[name] -= shift * values
    return Drag(Against.ACCELERATION, np.zeros((rows, rows - loads)), outputs)
