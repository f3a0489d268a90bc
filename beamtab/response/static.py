"""Deflection under steady loads:  (EI y″)″ = q.

M = EI y″. The shear is the sum of the loads outboard. A reaction is positive against a
positive load. Each other motion has its like.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from beamtab.methods.converged.statics import converged_deflection, repeated_supports
from beamtab.model.arrays import Floats, distinct, without_round_off
from beamtab.model.case import Case, Restraint
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.model.loads import STEP, Damping, Initial
from beamtab.model.motions import MOTION_INDEX, TWIST
from beamtab.response.fields import families, without_strays
from beamtab.response.loading import DYNAMIC_METHODS, prepared, sharing_doubts, unused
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
#: The name of the reaction against each motion, and the diagram that it is a jump in.
REACTIONS = {
    "deflection": ("force", "shear"),
    "slope": ("moment", "moment"),
    "twist": ("torque", "torque"),
    "edge": ("edge_force", "edge_shear"),
    "edge_slope": ("edge_moment", "edge_moment"),
    "axial": ("axial_force", "axial_force"),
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
        case = prepared(replace(case, motion="bending") if untwisted else case, METHODS, "static")
        if not case.loads:
            raise InputError("the case has no loads. Add `loads`.", "loads")
        if any(item.is_cross_coupled for item in case.attachments):
            raise InputError("static needs a symmetric stiffness_matrix.", "attachments")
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
        initial=case.initial != Initial(),
    )
    tidy = {name: without_round_off(values) for name, values in result.diagrams.items()}
    if untwisted:
        tidy |= {name: np.zeros(len(result.x)) for name in DIAGRAMS["twist"]}
        result = replace(result, reactions=[r | {"torque": 0.0} for r in result.reactions])
    shown = replace(given, method=case.method, root=case.root, tip=case.tip)
    return replace(result, case=shown, diagrams=tidy, warnings=warnings + result.warnings)


def _reactions(case: Case, applied: dict[Restraint, float]) -> list[Reaction]:
    """From what each restraint applies to the beam. A displaced spring also applies its load."""
    found = {x: np.zeros(6) for x in sorted({r.x for r in (*case.restraints, *applied)})}
    for restraint, size in applied.items():
        found[restraint.x][MOTION_INDEX[restraint.motion]] -= size
    for load in case.loads:
        if load.displacement is not None:
            found[load.x][load.motion] -= load.force
            found[load.x][load.turning] -= load.moment
    solved = [motion for motion in REACTIONS if MOTION_INDEX[motion] in case.motions]
    sizes = np.array(list(found.values()))
    columns = without_strays(case, {REACTIONS[m][1]: sizes[:, MOTION_INDEX[m]] for m in solved})
    return [
        {"x": x} | {REACTIONS[m][0]: float(columns[REACTIONS[m][1]][row]) + 0.0 for m in solved}
        for row, x in enumerate(found)
    ]


def _converged(case: Case, x: Floats) -> StaticResult:
    found, error = converged_deflection(case, 0.0)
    diagrams, still = found.diagrams(), np.zeros(len(case.loads))
    values, moved = diagrams.forces(x / case.length, still), diagrams.displacements(x / case.length)
    motions = [family.motion for family in families(case)]
    values |= {motion: moved[MOTION_INDEX[motion]] for motion in motions}
    summed = {name: values[name].sum(axis=0) for motion in motions for name in DIAGRAMS[motion]}
    summed = without_strays(case, summed)
    applied = {r: float(loads.sum()) for r, loads in diagrams.restraint_loads(still).items()}
    warnings = sharing_doubts(repeated_supports(found.system), summed)
    if error > TOLERANCE:
        warnings.append(f"the answer did not converge: it may be off by {error:.1g}.")
    reactions = _reactions(case, applied)
    return StaticResult(case, x, summed, reactions, error <= TOLERANCE, warnings=warnings)


def _shear(case: Case, x: Floats, applied: dict[Restraint, float]) -> Floats:
    """By statics, from the loads and reactions outboard of each place."""
    shear, edges = np.zeros(len(x)), distinct(x / case.length)
    points = [(r.x, load) for r, load in applied.items() if r.motion != "slope"]
    for load in case.loads:
        points.append((load.x, load.force))
        if load.distributed:
            shear[:-1] += case.length * np.cumsum(load.distributed.integrals(edges)[::-1])[::-1]
    for place, force in points:
        shear += force * ((x < place - 1e-12 * case.length) | (place == case.length))
    return shear


def _by_hand(case: Case) -> StaticResult:
    from beamtab.methods.tn1522.statics import hand_deflection

    found = hand_deflection(case, case.method == "equivalent-load")
    x = case.output_stations if case.stations is None else found.x
    shear = _shear(case, x, found.restraint_loads)
    diagrams = {
        "deflection": found.deflection,
        "slope": found.slope,
        "moment": found.moment,
        "shear": shear,
    }
    reactions = _reactions(case, found.restraint_loads)
    return StaticResult(case, x, diagrams, reactions, tables=found.tables, warnings=found.warnings)


def _by_chain(case: Case) -> StaticResult:
    from beamtab.methods.links.chain import Chain
    from beamtab.response import chains

    chain = Chain(case, case.method or "")
    state = chains.deflect(chain, case.loads, 0.0)
    displacements = state.displacements.sum(axis=0)
    applied = {r: float(loads.sum()) for r, loads in chain.restraint_loads(state).items()}
    deflection, shear = chain.deflection @ displacements, _shear(case, chain.x, applied)
    if case.beam.foundation:
        bed = np.cumsum(
            (chain.in_cells(case.beam.foundation) * chain.cell * deflection[1:-1])[::-1]
        )
        shear -= np.interp(chain.nodes, chain.edges, np.append(bed[::-1], 0.0))
    diagrams = {
        "deflection": deflection,
        "slope": chain.slopes() @ displacements / chain.cell,
        "moment": chain.moments(state).sum(axis=0),
        "shear": shear,
    }
    for load in case.loads:
        if load.x in (0, case.length):
            diagrams["moment"][-(load.x > 0)] += load.moment if load.x else -load.moment
    return StaticResult(case, chain.x, diagrams, _reactions(case, applied))
