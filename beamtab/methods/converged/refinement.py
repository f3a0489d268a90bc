"""Refine the panels until the last terms of every strain carry next to no energy."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats

MOST_UNKNOWNS = 3000
MOST_PASSES = 60
#: Past this many unknowns, a solution takes longer than starting the program.
LARGE = 250
Found = TypeVar("Found")


class Assessment(NamedTuple, Generic[Found]):
    found: Found
    #: The error that each panel (row) may leave in each motion (column).
    shares: Floats
    #: The round-off in each motion. No more terms are needed once it is the larger error.
    noise: Floats | float
    #: Whether there are too few unknowns even to show every motion wanted.
    missing: bool = False


def refined(
    mesh: Mesh,
    waves: int,
    assess: Callable[[System], Assessment[Found]],
    target: float,
    ample: float = 0.0,
) -> tuple[Found, Floats]:
    """What was found on the finest panels, and a bound on the error of each motion.

    An error of `ample` will do, where to reach the `target` would take a large matrix.
    """
    system = System(mesh, mesh.first_spans(waves))
    most = max(MOST_UNKNOWNS, 1.5 * len(system.mass))
    for _ in range(MOST_PASSES):
        now = assess(system)
        allowed, left = np.maximum(target, now.noise), now.shares.sum(axis=0)
        if (left <= allowed).all() and not now.missing:
            break
        excess = (now.shares / allowed).max(axis=1, initial=0)
        rough = now.missing | (excess >= max(1 / len(excess), excess.max() / 1000))
        spans = [
            span
            for panel, refine in zip(system.panels, rough, strict=True)
            for span in (mesh.finer(panel.span) if refine else [panel.span])
        ]
        unknowns = sum(span.terms for span in spans) * len(mesh.stiffnesses)
        # The last factor of ten is not worth a large matrix.
        enough = unknowns > most / 3 and (left <= 9 * allowed).all()
        enough |= unknowns > LARGE and (left + now.noise <= ample).all()
        if (
            (enough and not now.missing)
            or unknowns > most
            or spans == [panel.span for panel in system.panels]
        ):
            break
        system = System(mesh, spans, system.panels)
    return now.found, left + now.noise + (0 if mesh.resolved else 1e-3)
