"""A plate under steady loads, refined until its deflection and its stress stop changing."""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from beamtab.methods.links.plate_grids import grid_lines
from beamtab.methods.plates.integrals import resultant
from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.matrices import assembled
from beamtab.methods.plates.refinement import MOST_STAGES, remaining, spaces
from beamtab.methods.plates.space import Space
from beamtab.methods.plates.system import System, factorised, rigid_count
from beamtab.model.arrays import Floats, distinct, without_round_off
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.loads import STEP, Damping
from beamtab.model.plate import Plate
from beamtab.response.fields import peak_of
from beamtab.response.judging import LOOSE_TOLERANCE, TOLERANCE
from beamtab.response.loading import prepared, unused
from beamtab.response.modal_model import Outputs
from beamtab.response.peaks import Largest
from beamtab.response.plates.models import loaded_layout
from beamtab.response.plates.outputs import (
    at_stations,
    crowded_corner,
    on_thinner_side,
    outputs_of,
    stress_close_to,
    stresses,
    work_of,
)
from beamtab.response.plates.places import PlatePlaces, plate_places, principal
from beamtab.response.plates.summits import Summits

#: As shares of their largest, the errors at which deflection and stress are left; and those at
#: which they are left once a plate has DEAR unknowns.
TARGETS, ENOUGH = (1e-5, 1e-4), (TOLERANCE, LOOSE_TOLERANCE)
DEAR = 2_500
#: A stress that grows by less than this share towards a singular point has a bound there.
LEVEL = 1e-3


class Reaction(NamedTuple):
    """Positive against a positive load."""

    x: float
    y: float
    force: float


@dataclass(frozen=True)
class PlateDeflection:
    case: Case
    x: Floats
    y: Floats
    #: By name, as [x][y]; nan in a cut-out and, but for deflection, close to a singular point.
    grids: dict[str, Floats]
    #: The same fields.
    at_stations: dict[str, Floats]
    #: Of deflection and stress. Their `x` is a column of the PlatePlaces.
    largest: dict[str, Largest]
    #: Whether the largest stress is beside a singular point, and grows on towards it.
    unbounded: bool
    #: An x, a y and `grids`, fine enough to draw the smallest patch.
    drawn: tuple[Floats, Floats, dict[str, Floats]]
    reactions: list[Reaction]
    total_load: float
    converged: bool
    warnings: list[str]


def plate_static(given: Case, plate: Plate) -> PlateDeflection:
    with given.source.blamed():
        case = prepared(given, ("converged",), "static")
        layout = loaded_layout(case, plate)
        if rigid_count(layout):
            raise InputError(
                "the plate is free to move, so it has no static deflection. Hold an edge, or add "
                "supports.",
                "plate",
                "edges",
            )
        places = plate_places(layout)
        space, amounts, outputs, errors = _refined(layout, places)
    largest = {}
    places = places.climbing(Summits(space, amounts, outputs_of(space, amounts, places), places))
    for (name, values), error in zip(outputs.items(), errors.tolist(), strict=True):
        (value,), (column,) = places.crests(name, values)
        largest[name] = Largest(float(value), float(column), 0.0, error)
    histories = any(load.history is not STEP for load in case.loads)
    warnings = unused(case, "static", history=histories, damping=case.damping != Damping())
    if not (converged := bool((errors <= ENOUGH).all())):
        warnings.append(
            f"the answer did not converge: the deflection may be off by {errors[0]:.0e} of its "
            f"largest, and the stress by {errors[1]:.0e}."
        )
    x, y = (grid_lines(case, plate, axis) for axis in (0, 1))
    stations = places.points[places.stations]
    fine_x, fine_y = (distinct(side.places) for side in places.sides)
    corner, stress = crowded_corner(layout, *places.point(largest["stress"].x)), largest["stress"]
    closer = stress_close_to(space, amounts, corner) if corner else 0.0
    return PlateDeflection(
        case=given,
        x=x,
        y=y,
        grids=_grids(space, amounts, x, y),
        at_stations=_named(layout, *at_stations(space, amounts, stations), *stations.T),
        largest=largest,
        unbounded=closer > (1 + LEVEL) * abs(stress.value),
        drawn=(fine_x, fine_y, _grids(space, amounts, fine_x, fine_y)),
        reactions=_reactions(space, amounts[0]),
        total_load=_total_load(layout),
        converged=converged,
        warnings=warnings,
    )


def _lift(case: Case) -> float:
    return sum(load.displacement or 0.0 for load in case.loads)


def _forces(space: Space) -> Floats:
    return np.asarray(np.sum([work_of(space, load) for load in space.layout.case.loads], axis=0))


def _refined(layout: Layout, places: PlatePlaces) -> tuple[Space, Floats, Outputs, Floats]:
    """The last space, a row of amounts of its functions, their outputs, and those's errors."""
    changes: list[Floats] = []
    before, errors = None, np.ones(2)
    for space in islice(spaces(layout), MOST_STAGES):
        system = System(space, 0.0)
        solve, forces = factorised(system.shifted(0.0)).solve, _forces(space) @ system.spread
        motion = solve(forces)
        # The correction takes out the trace of stiffness, and so measures it.
        correction = solve(forces - system.stiffness @ motion)
        amounts = (system.spread @ (motion + correction))[None]
        outputs = outputs_of(space, amounts, places)
        outputs["deflection"] += _lift(layout.case) * places.present
        if before:
            gaps = [peak_of(v - before[name]) / (peak_of(v) or 1) for name, v in outputs.items()]
            changes.append(np.array(gaps))
        before = outputs
        if (left := remaining(layout, changes)) is not None:
            errors = left + abs(correction @ forces) / (abs(motion @ forces) or 1) + 1e-9
            if (errors <= (ENOUGH if system.size > DEAR else TARGETS)).all():
                break
    return space, amounts, outputs, errors


def _grids(space: Space, amounts: Floats, x: Floats, y: Floats) -> dict[str, Floats]:
    return _named(space.layout, *on_thinner_side(space, amounts, x, y), x[:, None], y[None, :])


def _named(
    layout: Layout, found: Floats, thickness: Floats, x: Floats, y: Floats
) -> dict[str, Floats]:
    present = np.isfinite(thickness)
    thickness = np.where(present, thickness, 0.0)
    clear = present & layout.is_clear(x, y)
    components = stresses(layout.plate, found[1:, 0], thickness * clear)
    # These are taken a hair from the edges, which leaves a hair of what is zero there.
    components[np.abs(components) < 1e-8 * peak_of(components)] = 0.0
    deflection = np.where(np.abs(found[0, 0]) < 1e-8 * peak_of(found[0]), 0.0, found[0, 0])
    fields = dict(
        zip(("moment_x", "moment_y", "moment_xy"), components * thickness**2 / 6, strict=True)
    )
    fields["stress"] = without_round_off(principal(components))
    return {
        "deflection": np.where(present, deflection + _lift(layout.case), np.nan),
        **{name: np.where(clear, values, np.nan) for name, values in fields.items()},
    }


def _reactions(space: Space, amounts: Floats) -> list[Reaction]:
    """Of the supports and springs at points. A support on a held edge is part of that edge."""
    layout = space.layout
    held = [
        place
        for item, place in zip(layout.case.attachments, layout.points, strict=True)
        if (item.support or item.spring) and not layout.plate.holds(*place)
    ]
    if not (held := list(dict.fromkeys(held))):
        return []
    stiffness = assembled(space)[0]
    # The softest functions say most surely what is out of balance.
    own = stiffness.diagonal()
    weights = np.maximum(own, own[own > 0].min()) ** -0.5
    rows = np.array([space.at(*place) for place in held]) * weights
    forces = np.linalg.lstsq(rows.T, (_forces(space) - stiffness @ amounts) * weights)[0]
    return [Reaction(*place, force) for place, force in zip(held, forces.tolist(), strict=True)]


def _total_load(layout: Layout) -> float:
    loads = layout.case.loads
    return sum(resultant(layout, load.pressure) if load.pressure else load.force for load in loads)
