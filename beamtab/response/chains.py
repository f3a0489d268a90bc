"""Loads on a chain of links."""

from collections.abc import Sequence

import numpy as np

from beamtab.methods.links.chain import Chain
from beamtab.methods.links.network import Deflected
from beamtab.model.arrays import Floats
from beamtab.model.loads import Load
from beamtab.model.profile import Profile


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


def deflect(chain: Chain, loads: Sequence[Load], shift: float) -> Deflected:
    """Solves (K + shift × M) u = f, with `shift` in the chain's units."""
    settled = [
        [
            (load.displacement or 0.0) * (s.motion == "deflection" and s.x == load.x)
            for s in chain.supports
        ]
        for load in loads
    ]
    network = chain.network
    moved = np.array(settled).reshape(len(loads), len(chain.supports))
    return network.solver(shift * network.mass)(load_forces(chain, loads), moved)
