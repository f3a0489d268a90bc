"""The fields of the continuous beam, at every place, for rows of motions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from beamtab.methods.converged.diagrams import FORCES, Diagrams
from beamtab.methods.converged.statics import converged_deflection
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.case import Case, Restraint
from beamtab.model.loads import Load
from beamtab.model.motions import MOTION_INDEX
from beamtab.response.fields import families, reaction_fields, section_forces
from beamtab.response.loading import Applied
from beamtab.response.modal_model import Outputs, stacked
from beamtab.response.places import Places

#: Each point load needs a panel, so they are solved this many at a time, at a cost in proportion.
BATCH = 12


def motions_at(diagrams: Diagrams, s: Floats) -> Floats:
    """By motion, at fractions of the span in any order."""
    order = np.argsort(s)
    return diagrams.displacements(s[order])[:, :, np.argsort(order)]


def motion_outputs(diagrams: Diagrams, places: Places) -> Outputs:
    moved = motions_at(diagrams, places.s)
    return {f.motion: moved[MOTION_INDEX[f.motion]] for f in families(diagrams.system.case)}


def force_outputs(diagrams: Diagrams, omega2: Floats, places: Places) -> Outputs:
    case, order = diagrams.system.case, np.argsort(places.s)
    forces, back = diagrams.resultants(places.s[order], omega2), np.argsort(order)
    applied = diagrams.restraint_loads(omega2)
    return {name: forces[FORCES[name]][:, back] for name in section_forces(case)} | reactions(
        case, places.supports, applied, diagrams.loads, len(omega2)
    )


def reactions(
    case: Case,
    supports: Floats,
    applied: Mapping[Restraint, Floats],
    loads: Sequence[Load],
    rows: int,
) -> Outputs:
    """From what each restraint applies to the beam. A displaced spring also applies its load."""
    found, column = np.zeros((6, rows, len(supports))), {x: k for k, x in enumerate(supports)}
    for restraint, sizes in applied.items():
        found[MOTION_INDEX[restraint.motion], :, column[restraint.x]] -= sizes
    for row, load in enumerate(loads):
        if load.prescribed:
            found[load.motion, row, column[load.x]] -= load.force
            found[load.turning, row, column[load.x]] -= load.moment
    return {name: found[motion] for name, motion in reaction_fields(case).items() if len(supports)}


def add_bearings(outputs: Outputs, system: System, supports: Floats, resisting: Floats) -> None:
    """Add to the reactions those of the `resisting` forces that go to the ground."""
    for column, x in enumerate(supports.tolist()):
        for name, motion in reaction_fields(system.case).items() if x in system.points else ():
            outputs[name][:, column] += resisting[:, system.points[x].start + motion]


def relative_to_ground(system: System, motions: Floats, loads: Sequence[Applied]) -> Floats:
    """Where the ground moves, it takes the far end of any damper with it."""
    for motion, load in zip(motions, loads, strict=True):
        if load.ground and load.x in system.points:
            motion[system.points[load.x].start + load.ground[0]] -= load.ground[1]
    return motions


def static_outputs(case: Case, shift: float, places: Places) -> tuple[Outputs, float]:
    """Of (K + shift × M) u = f for each load, and a bound on their error."""
    batches, error, size = [], 0.0, max(BATCH, len(case.attachments))
    for first in range(0, len(case.loads), size):
        found, left = converged_deflection(replace(case, loads=case.loads[first:][:size]), shift)
        diagrams, omega2 = found.diagrams(), np.full(len(found.loads), -shift)
        batches.append(motion_outputs(diagrams, places) | force_outputs(diagrams, omega2, places))
        error = max(error, left)
    return (stacked(*batches) if batches else {}), error


def work_done(diagrams: Diagrams, loads: Sequence[Load]) -> Floats:
    """By each force, on each of the motions. It is exact, however small."""
    case = diagrams.system.case
    work = np.zeros((len(loads), len(diagrams.motions)))
    if not work.size:
        return work
    moved = motions_at(diagrams, np.array([load.x / case.length for load in loads]))
    held = {(r.x, MOTION_INDEX[r.motion]) for r in case.restraints if r.stiffness == np.inf}
    for row, load in enumerate(loads):
        for motion, size in ((load.motion, load.force), (load.turning, load.moment)):
            if size and (load.x, motion) not in held:
                work[row] += size * moved[motion, :, row]
        if load.distributed:
            for panel, fields in zip(diagrams.system.panels, diagrams.fields, strict=True):
                weighted = load.distributed(panel.cells.s) * panel.cells.weights
                work[row] += fields.motions[load.motion] @ weighted
    return work


def shear_by_statics(
    case: Case, x: Floats, loads: Sequence[Load], points: list[tuple[float, Floats]], rows: int
) -> Floats:
    """For a hand method: the sum outboard of each row's load, and of forces at some `points`."""
    shear, edges = np.zeros((rows, len(x))), x / case.length

    def outboard(place: float) -> np.ndarray:
        return np.asarray((x < place - 1e-12 * case.length) | (place == case.length))

    for row, load in zip(shear, loads, strict=False):
        row += load.force * outboard(load.x)
        if load.distributed:
            row[:-1] += case.length * np.cumsum(load.distributed.integrals(edges)[::-1])[::-1]
    for place, forces in points:
        shear += forces[:, None] * outboard(place)
    return shear
