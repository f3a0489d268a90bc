"""Deflection under steady loads:  (EI y″)″ = q.

M = EI y″. The shear is the sum of the loads outboard. A reaction is positive against a
positive load. Each other motion has its like.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.statics import (
    Deflection,
    converged_deflection,
    yielding,
)
from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.attachment import DAMPERS
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.model.loads import STEP, Damping
from beamtab.model.motions import MOTION_INDEX, TWIST
from beamtab.model.validation import validate
from beamtab.response.fields import REACTION, families, is_reaction, without_strays
from beamtab.response.loading import (
    DYNAMIC_METHODS,
    applied_loads,
    prepared,
    sharing_doubts,
    unused,
)
from beamtab.response.modal_model import Outputs
from beamtab.response.outputs import add_bearings, reactions, relative_to_ground, shear_by_statics
from beamtab.response.places import support_places
from beamtab.worksheet.table import Table

TOLERANCE = 1e-6
METHODS = (*DYNAMIC_METHODS, "equivalent-load", "summation")
#: The diagrams that go with each motion.
DIAGRAMS = {
    "deflection": ("deflection", "slope", "moment", "shear"),
    "twist": ("twist", "torque"),
    "edge": ("edge", "edge_slope", "edge_moment", "edge_shear"),
    "axial": ("axial", "axial_force"),
}
#: Its `x`, and those of REACTIONS that the beam has.
Reaction = dict[str, float]


@dataclass(frozen=True)
class StaticResult:
    case: Case
    x: Floats
    #: Those of DIAGRAMS that the beam has. Where one jumps, it is that on the tip side.
    diagrams: dict[str, Floats]
    reactions: list[Reaction]
    converged: bool = True
    #: A hand method's worst error of deflection, in percent of the largest.
    error_percent: float | None = None
    tables: list[Table] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def static(case: Case) -> StaticResult:
    given = case
    with case.source.blamed():
        # At rest, only a torque twists a coupled beam. Without one, every method can solve it.
        untwisted = case.motion == "coupled" and not any(
            load.turning == TWIST for load in case.loads
        )
        case = replace(case, motion="bending") if untwisted else case
        case = prepared(_without_dampers(case), METHODS, "static")
        if not case.loads:
            raise InputError("the case has no loads. Add `loads`.", "loads")
        if rigid_motions(case):
            raise InputError(
                "the beam is not held: it can move as a rigid body or a mechanism. "
                "Support it, or use transient.",
                "ends",
            )
        if case.method == "converged":
            result = _converged(case, case.output_stations)
        else:
            result = _by_chain(case) if case.method in DYNAMIC_METHODS else _by_hand(case)
            exact = _converged(case, result.x).diagrams["deflection"]
            miss = np.abs(result.diagrams["deflection"] - exact).max() / (np.abs(exact).max() or 1)
            result = replace(result, error_percent=100 * float(miss))
    warnings = unused(
        case,
        "static",
        history=any(load.history is not STEP for load in case.loads),
        damping=case.damping != Damping(),
        initial=case.initial.given(),
        dampers=any(getattr(item, name) for item in given.attachments for name in DAMPERS),
        loss_factor=any(item.loss_factor for item in given.attachments),
    )
    tidy = {name: without_round_off(values) for name, values in result.diagrams.items()}
    if untwisted:
        tidy |= {name: np.zeros(len(result.x)) for name in DIAGRAMS["twist"]}
        result = replace(result, reactions=[r | {"torque": 0.0} for r in result.reactions])
    shown = replace(given, method=case.method, root=case.root, tip=case.tip)
    return replace(result, case=shown, diagrams=tidy, warnings=warnings + result.warnings)


def _without_dampers(case: Case) -> Case:
    validate(case)
    none: dict[str, Any] = dict.fromkeys(DAMPERS)
    return replace(case, attachments=[replace(item, **none) for item in case.attachments])


def _listed(case: Case, fields: Outputs) -> list[Reaction]:
    """The reactions among the `fields`, which have a row for each load."""
    summed = {name: rows.sum(axis=0) for name, rows in fields.items() if is_reaction(name)}
    columns = without_strays(case, summed)
    return [
        {"x": x} | {name.removeprefix(REACTION): float(v[row]) + 0.0 for name, v in columns.items()}
        for row, x in enumerate(support_places(case).tolist())
    ]


def _converged(case: Case, x: Floats) -> StaticResult:
    found, error = converged_deflection(case, 0.0)
    still, rows = np.zeros(len(case.loads)), len(case.loads)
    diagrams, crossed = _cross_coupled(found)
    values, moved = diagrams.forces(x / case.length, still), diagrams.displacements(x / case.length)
    motions = [family.motion for family in families(case)]
    values |= {motion: moved[MOTION_INDEX[motion]] for motion in motions}
    summed = {name: values[name].sum(axis=0) for motion in motions for name in DIAGRAMS[motion]}
    summed = without_strays(case, summed)
    if case.outlined:
        summed["stress"] = case.beam.largest_stress(x / case.length, summed)
    supports = support_places(case)
    held = reactions(case, supports, diagrams.restraint_loads(still), case.loads, rows)
    add_bearings(held, found.system, supports, crossed)
    warnings = sharing_doubts(found.system.repeated_supports, summed)
    if error > TOLERANCE:
        warnings.append(f"the answer did not converge: it may be off by {error:.1g}.")
    if any(item.is_cross_coupled for item in case.attachments):
        warnings.append("cross-coupling may make this balance unstable. `solve` says if it does.")
    return StaticResult(case, x, summed, _listed(case, held), error <= TOLERANCE, warnings=warnings)


def _cross_coupled(found: Deflection) -> tuple[Diagrams, Floats]:
    """With the part of a bearing's stiffness that stores no energy; and the forces in that."""
    system, motions = found.system, found.motions
    if not any(item.is_cross_coupled for item in system.case.attachments):
        return found.diagrams(), 0 * motions
    from beamtab.methods.complex_modes.terms import Terms

    cross = Terms(system).cross
    ports = sorted(set(cross.places()))
    units = np.eye(system.size)[ports]
    yielded = yielding(system, units, 0.0)
    pushes = cross(relative_to_ground(system, motions.copy(), applied_loads(system.case)))[:, ports]
    sizes = np.linalg.solve(np.eye(len(ports)) + cross(yielded)[:, ports].T, pushes.T).T
    forces = sizes @ units
    return Diagrams(system, motions - sizes @ yielded, found.loads, found.forces - forces), forces


def _by_hand(case: Case) -> StaticResult:
    from beamtab.methods.tn1522.statics import hand_deflection

    for index, load in enumerate(case.loads):
        if load.rotation:
            raise InputError(
                f"{case.method} cannot turn a support. Use --method converged.", "loads", index
            )
    found, rows = hand_deflection(case, case.method == "equivalent-load"), len(case.loads)
    x = case.output_stations if case.stations is None else found.x
    # The table has all the loads at once, so their reactions go with the first.
    applied = {held: size * np.eye(rows)[0] for held, size in found.restraint_loads.items()}
    points = [(held.x, sizes) for held, sizes in applied.items() if held.motion != "slope"]
    diagrams = {
        "deflection": found.deflection,
        "slope": found.slope,
        "moment": found.moment,
        "shear": shear_by_statics(case, x, case.loads, points, rows).sum(axis=0),
    }
    held = _listed(case, reactions(case, support_places(case), applied, case.loads, rows))
    return StaticResult(case, x, diagrams, held, tables=found.tables, warnings=found.warnings)


def _by_chain(case: Case) -> StaticResult:
    from beamtab.methods.links.chain import Chain
    from beamtab.response import chains

    chain = Chain(case, case.method or "")
    state = chains.deflect(chain, case.loads, 0.0)
    fields = chains.outputs(chain, state, case.loads, 0 * state.displacements)
    fields["slope"] = state.displacements @ chain.slopes().T / chain.cell
    diagrams = {name: fields[name].sum(axis=0) for name in DIAGRAMS["deflection"]}
    return StaticResult(case, chain.x, diagrams, _listed(case, fields))
