"""Loads on a chain of links, and its modal models."""

from collections.abc import Iterator, Sequence

import numpy as np

from beamtab.methods.links.chain import Chain
from beamtab.methods.links.network import Deflected
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.loads import Load
from beamtab.model.motions import MOTION_INDEX
from beamtab.model.profile import Profile
from beamtab.response.loading import applied_loads
from beamtab.response.modal_model import (
    Against,
    Drag,
    ModalModel,
    Outputs,
    less_modes,
    missing_mass,
    stacked,
    unstrained,
)
from beamtab.response.outputs import reactions, shear_by_statics
from beamtab.response.places import link_places, support_places

#: The numbers of elastic modes tried in turn, until the answer no longer changes.
MODE_COUNTS = (20, 60, 120, 240)


def node_shares(chain: Chain, profile: Profile) -> Floats:
    """The integral of a profile over each node's cell. An end has one only at Howe's hinge."""
    edges = chain.edges / chain.nodes[-1]
    inner = profile.integrals(edges)
    ends = [
        profile.integrals(np.array(p))[0] if p[1] > p[0] else 0.0
        for p in ((0, edges[0]), (edges[-1], 1))
    ]
    return np.array([chain.case.length * share for share in (ends[0], *inner, ends[1])])


def load_forces(chain: Chain, loads: Sequence[Load]) -> Floats:
    """In the chain's units, a row for each load."""
    forces = np.zeros((len(loads), chain.deflection.shape[1]))
    for row, load in zip(forces, loads, strict=True):
        if load.distributed:
            row += node_shares(chain, load.distributed) @ chain.deflection
        point = load.force * chain.at([load.x]) + load.moment / chain.cell * chain.rotation_at(
            [load.x]
        )
        row += point.toarray()[0]
    return forces / chain.force_unit


def settlements(chain: Chain, loads: Sequence[Load]) -> Floats:
    """How far each support moves, a row for each load."""
    moved = np.zeros((len(loads), len(chain.supports)))
    for row, load in zip(moved, loads, strict=True):
        motion, amount = load.prescribed or (None, 0.0)
        for column, held in enumerate(chain.supports):
            if (held.x, MOTION_INDEX[held.motion]) == (load.x, motion):
                row[column] = amount * (chain.cell if held.motion == "slope" else 1.0)
    return moved


def deflect(chain: Chain, loads: Sequence[Load], shift: float) -> Deflected:
    """Solves (K + shift × M) u = f, with `shift` in the chain's units."""
    solve = chain.network.solver(shift * chain.network.mass)
    return solve(load_forces(chain, loads), settlements(chain, loads))


def outputs(chain: Chain, state: Deflected, loads: Sequence[Load], heaved: Floats) -> Outputs:
    """Of rows under `loads`, if any, and the push of each mass times its motion in `heaved`."""
    case, x, applied = chain.case, chain.x, chain.restraint_loads(state)
    deflection, moment = state.displacements @ chain.deflection.T, chain.moments(state)
    points = [(held.x, sizes) for held, sizes in applied.items() if held.motion != "slope"]
    fixed = [item for item in case.attachments if item.mass and not item.mount]
    for items, rows in ((fixed, chain.at([i.x for i in fixed])), (chain.mounted, chain.sprung)):
        points += [(i.x, i.mass * moved) for i, moved in zip(items, rows @ heaved.T, strict=True)]
    cells = chain.station_mass * chain.mass_unit * (heaved @ chain.deflection.T)[:, 1:-1]
    if case.beam.foundation:
        cells -= chain.in_cells(case.beam.foundation) * chain.cell * deflection[:, 1:-1]
    outboard = np.pad(np.cumsum(cells[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
    shear = shear_by_statics(case, x, loads, points, len(heaved))
    shear += np.reshape([np.interp(chain.nodes, chain.edges, row) for row in outboard], shear.shape)
    for row, load in zip(moment, loads, strict=False):
        if load.x == 0:
            row[0] -= load.moment
        elif load.x == case.length:
            row[-1] += load.moment
    along = {"deflection": deflection, "moment": moment, "shear": shear}
    return along | reactions(case, support_places(case), applied, loads, len(heaved))


def chain_models(case: Case, most_modes: float = np.inf) -> Iterator[ModalModel]:
    chain = Chain(case, case.method or "")
    for count in (count for count in MODE_COUNTS if count <= max(most_modes, MODE_COUNTS[1])):
        model = _model(chain, count)
        yield model
        if model.complete:
            return


def _model(chain: Chain, count: int) -> ModalModel:
    case, network, shift = chain.case, chain.network, chain.network.typical_root
    found, unit = network.modes(count, with_rigid=True), chain.omega2_unit
    omega2 = found.omega2 * unit * (np.arange(len(found.omega2)) >= network.rigid)
    # From unit mass in the chain's units to unit mass in the case's.
    motions = found.shapes / np.sqrt(chain.mass_unit)
    momenta = chain.mass_unit * (network.mass @ motions.T)
    state = network.inertia_response(found.omega2, motions)
    modes = unstrained(outputs(chain, state, (), omega2[:, None] * motions), network.rigid, case)
    loaded = deflect(chain, case.loads, shift)
    amounts = loaded.displacements @ momenta
    static = outputs(chain, loaded, case.loads, -shift * unit * loaded.displacements)
    shapes = stacked(modes, less_modes(static, amounts, modes))
    drags = []
    if case.damping.viscous:
        dashpots = shapes["deflection"] * node_shares(chain, case.damping.viscous)
        drags.append(Drag(Against.VELOCITY, dashpots @ modes["deflection"].T, {}))
    if any(load.settles for load in applied_loads(case)):
        heaving = _heaving(chain, loaded.displacements - amounts @ motions)
        drags.append(missing_mass(shapes, heaving, shift * unit))
    return ModalModel(
        case=case,
        loads=applied_loads(case),
        places=link_places(case, chain.x),
        omega2=omega2,
        shapes=shapes,
        forces=amounts * (omega2 + shift * unit),
        drags=drags,
        initial=start(chain) @ momenta,
        complete=len(motions) < count + network.rigid,
        in_order=len(motions),
    ).with_stress()


def _heaving(chain: Chain, remainders: Floats) -> Outputs:
    """The forces from a unit acceleration of each."""
    network, shift = chain.network, chain.network.typical_root
    pushes = -(network.mass @ remainders.T).T / chain.omega2_unit
    state = network.solver(shift * network.mass)(pushes)
    heaved = -remainders - shift * chain.omega2_unit * state.displacements
    found = outputs(chain, state, (), heaved)
    del found["deflection"]
    return found


def start(chain: Chain) -> Floats:
    """A mounted mass goes with the beam."""
    case, under = chain.case, chain.at([item.x for item in chain.mounted])
    following = chain.deflection.T + chain.sprung.T @ under @ chain.deflection.T
    start = case.initial.displacement, case.initial.velocity
    return np.array([following @ (p(chain.x / case.length) if p else 0 * chain.x) for p in start])
