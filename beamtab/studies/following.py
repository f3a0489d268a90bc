"""Tells which mode of one case is which of the next, by their shapes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.model.profile import Profile

#: Shapes are compared at this many intervals.
SAMPLES = 40
#: Two shapes less alike than this (their cosine squared) are not taken for the same mode.
ALIKE = 0.8
#: Frequencies within this share of each other are one, repeated.
REPEATED = 1e-7


def _signature(case: Case, mode: Mode) -> Floats:
    """The shape, in all its motions, as a unit vector weighted roughly by inertia."""
    if case.plate:
        picks = [
            np.rint(np.linspace(0, count - 1, SAMPLES)).astype(int)
            for count in mode.deflection.shape
        ]
        grid = np.nan_to_num(mode.deflection[np.ix_(*picks)]).ravel()
        return np.asarray(grid / np.linalg.norm(grid))
    places = np.linspace(0, case.length, SAMPLES + 1)
    parts = [
        np.interp(places, mode.x, values) * np.sqrt(inertia / SAMPLES)
        for name, inertia in _inertias(case).items()
        if (values := getattr(mode, name)) is not None
    ]
    mounted = np.zeros(len(case.attachments))
    if mode.sprung is not None:
        masses = {
            i: item.mass for i, item in enumerate(case.attachments) if item.mount and item.mass
        }
        mounted[list(masses)] = mode.sprung * np.sqrt(list(masses.values()))
    vector = np.concatenate([*parts, mounted])
    return np.asarray(vector / (np.linalg.norm(vector) or 1))


def _inertias(case: Case) -> dict[str, float]:
    """Roughly the beam's, against each motion. A weightless beam has its attachments'."""

    def spread(profile: Profile | None) -> float:
        return float(profile.samples[1].max()) * case.length if profile else 0.0

    mass = spread(case.beam.lateral_mass) or case.total_mass or 1.0
    polar = spread(case.beam.twisting_inertia) or case.total_polar_inertia
    return {"deflection": mass, "twist": polar, "edge": mass, "axial": mass}


def _repeats(omegas: Floats) -> NDArray[np.bool_]:
    return np.asarray(np.abs(omegas[:, None] - omegas) <= REPEATED * omegas)


@dataclass(frozen=True)
class Follower:
    #: The last clear shape of each mode, and its frequency.
    shapes: Floats
    omegas: Floats
    #: How far up the order the highest of them is.
    reach: int

    @staticmethod
    def starting(case: Case, modes: list[Mode]) -> "Follower":
        shapes = np.array([_signature(case, mode) for mode in modes])
        return Follower(shapes, np.array([mode.omega for mode in modes]), len(modes))

    def step(
        self, case: Case, modes: list[Mode], resting: int
    ) -> tuple["Follower", Floats, dict[int, Mode]]:
        """With the ω of each that is followed, and which of `modes` it is, if any."""
        from scipy.optimize import linear_sum_assignment

        found, shapes = np.full(len(self.shapes), np.nan), self.shapes.copy()
        lowest, moving = np.split(np.argsort(self.omegas, kind="stable"), [resting])
        found[lowest] = 0.0
        if not modes or not len(moving):
            return self, found, {}
        candidates = np.array([_signature(case, mode) for mode in modes])
        omegas = np.array([mode.omega for mode in modes])
        likeness = (shapes[moving] @ candidates.T) ** 2
        branches, matches = linear_sum_assignment(likeness, maximize=True)
        # Any mixture of repeated modes is a mode, so a shape need only be like them together.
        together = np.maximum(_repeats(self.omegas[moving]) @ likeness, likeness @ _repeats(omegas))
        # A mode that has changed past recognition keeps its place in the order instead.
        lost = together[branches, matches] < ALIKE
        matches[lost] = np.setdiff1d(np.arange(len(modes)), matches[~lost])[: lost.sum()]
        found[moving[branches]] = omegas[matches]
        # At a crossing itself the last clear shapes are kept. Spatial modes come unmixed.
        clear = (_repeats(omegas)[matches].sum(axis=1) == 1) | (case.motion == "spatial")
        shapes[moving[branches[clear]]] = candidates[matches[clear]]
        reach = max(int(matches.max()) + 1, len(shapes))
        matched = {int(moving[b]): modes[m] for b, m in zip(branches, matches, strict=True)}
        latest = np.where(np.isnan(found), self.omegas, found)
        return Follower(shapes, latest, reach), found, matched
