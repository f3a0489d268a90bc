"""The size of what a steady deflection does to each ω² at second order in the load.

With w₀′ and w′ the slopes of the steady state and of a mode, θ₀ the largest steady rotation, N the
tension that is in the energy and ΔN what it lacks, the terms are

    ∫ ΔN w′² dx                 sag draws the axis in by ½ ∫ w₀′² dx, and the supports resist
    c K c                       the mode draws it in by ∫ w₀′ · w′ dx, which a motion c makes good
    θ₀² (ω² + ∫ |N| w′² dx)     all else, by its order of size

The first two grow with EA, so they may be large where the rotations are small.
"""

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import Roots
from beamtab.methods.converged.statics import yielding
from beamtab.model.arrays import Floats, middles
from beamtab.model.motions import AXIAL, MOTION_INDEX, ROTATIONS, SLOPE_OF, TO_AXES, TRANSLATIONS


def second_order(steady: Diagrams, roots: Roots, ends: Floats) -> Floats:
    """As a share of each ω. The sums are over lengths with those `ends`."""
    system, s, still = roots.system, middles(ends), np.zeros(1)
    lengths = np.diff(ends) * system.case.length
    sag, slopes = _slopes(steady, s), _slopes(Diagrams(system, roots.motions), s)
    drawn = np.concatenate([sag / 2, slopes])
    closing = _made_good(roots, s, np.vecdot(drawn, sag) * lengths)
    tension, gains = steady.tension(s), np.vecdot(slopes, slopes) * lengths
    forces = steady.resultants(s, still) + Diagrams(system, closing[:1]).resultants(s, still)
    tightened = np.abs(gains @ (forces[AXIAL, 0] - tension))
    stretched = np.abs(np.vecdot(closing[1:], system.elastic(closing[1:])))
    turned = (steady.displacements(s)[list(ROTATIONS)] ** 2).sum(axis=0).max()
    rest = turned * (roots.omega2 + gains @ np.abs(tension))
    return np.asarray((tightened + stretched + rest) / (2 * roots.omega2))


def _slopes(diagrams: Diagrams, s: Floats) -> Floats:
    """As [shape][place][plane]."""
    return np.moveaxis(diagrams.displacements(s)[list(SLOPE_OF.values())], 0, -1)


def _made_good(roots: Roots, s: Floats, shortenings: Floats) -> Floats:
    """The motion that the supports force, for each row of `shortenings` of the lengths at `s`."""
    system, case = roots.system, roots.system.case
    assert case.axis
    axis, tangents = case.axis, case.axis.frames(s)[:, :, 0]

    def gaps(x: float) -> Floats:
        """By motion."""
        inboard, frame = s < x / case.length, axis.frames(np.array([x / case.length]))[0]
        return np.asarray(shortenings[:, inboard] @ tangents[inboard] @ frame @ TO_AXES[:3])

    motions = np.zeros((len(shortenings), system.size))
    for x, motion in dict.fromkeys((tie.x, MOTION_INDEX[tie.motion]) for tie in system.ties):
        if motion in TRANSLATIONS:
            motions += np.outer(gaps(x)[:, motion], system.settled(x, motion, 1.0))
    for x, own in system.grounded.items():
        motions[:, own] -= gaps(x)
    # A small shift holds any rigid motion.
    return motions - yielding(system, system.elastic(motions), 1e-3 * roots.omega2[0])
