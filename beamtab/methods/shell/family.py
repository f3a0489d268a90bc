"""The modes that have one number of hoop waves, on finer and finer panels."""

from itertools import islice

import numpy as np

from beamtab.methods.shell.flexibility import Flexibility
from beamtab.methods.shell.lanczos import Approximation, approximations
from beamtab.methods.shell.panels import Panels
from beamtab.methods.shell.wall import Wall

#: The relative error in ω that refinement aims for, and the most that passes without a warning.
TARGET, TOLERANCE = 1e-9, 1e-7
#: The degree of the polynomials at each level, and how often the panels are halved.
LEVELS = ((5, 0), (8, 0), (11, 0), (14, 0), (17, 0), (17, 1), (17, 2), (17, 3))
#: Past this many panels × degree, there is no further level.
MOST_TERMS = 40_000
#: A first look takes so many roots. No look takes fewer steps of Lanczos's method, or more.
GLANCE, FEWEST_STEPS, MOST_STEPS = 6, 4, 150
#: A root is out of the running once it is so many times its error above the highest wanted,
CLEAR = 10
#: and its residual is this share of that gap.
CLEAR_RESIDUAL = 3e-3
#: The least error that is claimed. It is twice as much for a shell of this many radii.
ROUND_OFF, LONG = 2e-12, 700


class Family:
    """Each of `omega` is above the true one at every level, since this is Ritz's method."""

    def __init__(self, wall: Wall, hoop_waves: int, most: int) -> None:
        """No more than `most` of its modes can be wanted."""
        self.wall, self.hoop_waves, self.most = wall, hoop_waves, most
        self.level, self._room = 0, 1
        self._round_off = ROUND_OFF * (1 + (wall.length / LONG) ** 3)
        self._solve(min(most, GLANCE), None)
        self.errors = np.ones(len(self.omega))

    def is_settled(self, ceiling: float) -> bool:
        """Whether all its modes up to that frequency are known, or can be known no better."""
        below = int((self.omega <= ceiling).sum())
        omega, errors = self.omega[: below + 1], self.errors[: below + 1]
        known = (errors <= TARGET + self._round_off) | (omega * (1 - CLEAR * errors) > ceiling)
        last = self.level == len(LEVELS) - 1
        last = last or (self.level > 1 and len(self.edges) * LEVELS[self.level][0] > MOST_TERMS)
        return last or (bool(known.all()) and (below < len(self.omega) or below == self.most))

    def refine(self, ceiling: float) -> None:
        """The error is the change from the level before, which is far more than what is left."""
        before, self.level = self.omega, self.level + 1
        width = min(int((before <= ceiling).sum()) + 2, self.most)
        self._solve(width, ceiling)
        while self.omega[-1] <= ceiling and width < self.most:
            width = min(2 * width, self.most)
            self._solve(width, ceiling)
        changes, both = np.ones(len(self.omega)), min(len(before), len(self.omega))
        changes[:both] = np.abs(before[:both] / self.omega[:both] - 1)
        self.errors = changes + self._noise + self._round_off

    def _solve(self, width: int, ceiling: float | None) -> None:
        degree, halvings = LEVELS[self.level]
        # The panels never grow coarser, so that each level holds the one before.
        self._room = max(self._room, width)
        self.edges = self.wall.edges(self.hoop_waves, self._room, halvings)
        panels = Panels(self.wall, self.hoop_waves, self.edges, degree)
        flexibility = Flexibility(panels)
        found = _iterated(flexibility, width, ceiling)
        motions = flexibility.motions(found.vectors)
        motions /= np.sqrt(((panels.inertia @ motions) ** 2).sum(axis=(0, 1)))
        # Rayleigh's quotient squares whatever round-off the factors have left in the shapes.
        energies = ((panels.strains @ motions) ** 2).sum(axis=0)
        stretch, bending = energies.reshape(2, -1, width).sum(axis=1)
        omega2 = stretch + bending
        noise = found.unfinished + found.residuals**2 + (omega2 * found.roots - 1) ** 2
        order = np.argsort(omega2)
        self.omega, self._noise = np.sqrt(omega2)[order], noise[order]
        self.bending_shares = (bending / omega2)[order]
        self.slopes = panels.mean_slopes(motions)[order]
        self.thicknesses = panels.bent_thicknesses(motions)[order]
        #: Of unit kinetic energy. A first look is never the last, so it keeps none.
        self.motions = motions[..., order if self.level else order[:0]]


def _iterated(flexibility: Flexibility, width: int, ceiling: float | None) -> Approximation:
    """Until the roots up to the ceiling are found, and the next is clearly past it."""
    steps = approximations(flexibility.apply, flexibility.size, width)
    for step, found in enumerate(islice(steps, MOST_STEPS), 1):
        if step < FEWEST_STEPS:
            continue
        if ceiling is None:
            break
        gaps = np.maximum(1 / (ceiling**2 * found.roots) - 1, 0)
        done = found.unfinished <= TARGET / 10 + CLEAR_RESIDUAL * gaps
        if done[: np.count_nonzero(gaps == 0) + 1].all():
            break
    return found
