"""Tells which mode of one case is which of the next, by their shapes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beamtab.methods.result import Result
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
#: Hoop waves are told apart unless they differ by a multiple of this.
HOOP_SLOTS = 101


def _signatures(case: Case, modes: list[Mode]) -> NDArray[Any]:
    """Each shape, in all its motions, as a unit vector weighted roughly by inertia."""
    if case.plate:
        picks = [
            np.rint(np.linspace(0, count - 1, SAMPLES)).astype(int)
            for count in modes[0].deflection.shape
        ]
        parts = [np.nan_to_num([mode.deflection[np.ix_(*picks)].ravel() for mode in modes])]
    else:
        parts = [
            _sampled(case, modes, name) * np.sqrt(inertia / SAMPLES)
            for name, inertia in _inertias(case).items()
            if modes[0]._outline(name) is not None
        ]
        parts.append(_mounted(case, modes))
    vectors = np.hstack(parts)
    if case.shell:
        # Modes of different hoop waves are not alike at all.
        slots = np.eye(HOOP_SLOTS)[[mode.hoop_waves % HOOP_SLOTS for mode in modes]]
        vectors = (slots[:, :, None] * vectors[:, None]).reshape(len(modes), -1)
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=1), 1e-300)[:, None])


def _sampled(case: Case, modes: list[Mode], name: str) -> NDArray[Any]:
    values = np.array([mode._outline(name) for mode in modes])
    if values.shape[1] == SAMPLES + 1 and case.stations is None:
        return values
    places = np.linspace(0, case.length, SAMPLES + 1)
    return np.array([np.interp(places, modes[0].x, row) for row in values])


def _mounted(case: Case, modes: list[Mode]) -> NDArray[Any]:
    masses = {i: item.mass for i, item in enumerate(case.attachments) if item.mount and item.mass}
    if modes[0]._outline("sprung") is None:
        return np.zeros((len(modes), len(case.attachments)))
    places = np.eye(len(case.attachments))[list(masses)]
    sprung = np.array([mode._outline("sprung") for mode in modes])
    return np.asarray(sprung * np.sqrt(list(masses.values())) @ places)


def _inertias(case: Case) -> dict[str, float]:
    """Roughly the beam's, against each motion. A weightless beam has its attachments'."""

    def spread(profile: Profile | None) -> float:
        return float(profile.samples[1].max()) * case.length if profile else 0.0

    mass = spread(case.beam.lateral_mass) or case.total_mass or 1.0
    polar = spread(case.beam.twisting_inertia) or case.total_polar_inertia
    return {"deflection": mass, "twist": polar, "edge": mass, "axial": mass, "hoop": mass}


def _repeats(omegas: Floats) -> NDArray[np.bool_]:
    return np.asarray(np.abs(omegas[:, None] - omegas) <= REPEATED * omegas)


@dataclass(frozen=True)
class Follower:
    #: The last clear shape of each mode, and its frequency.
    shapes: NDArray[Any]
    omegas: Floats
    #: How far up the order the highest of them is.
    reach: int
    #: How many roots did not oscillate where the modes were numbered.
    overdamped: int
    #: Whether some mode was like none of those at the last step.
    lost: bool = False

    @staticmethod
    def starting(result: Result, count: int) -> "Follower":
        modes = result.modes[:count]
        shapes = _signatures(result.case, modes) if modes else np.zeros((0, 0))
        omegas = np.array([mode.omega for mode in modes])
        return Follower(shapes, omegas, len(modes), len(result.overdamped_roots or ()))

    def step(self, result: Result, resting: int) -> tuple["Follower", Floats, dict[int, Mode]]:
        """With the ω of each that is followed, and which of the modes it is, if any."""
        from scipy.optimize import linear_sum_assignment

        case, modes, found = result.case, result.modes, np.full(len(self.shapes), np.nan)
        lowest, moving = np.split(np.argsort(self.omegas, kind="stable"), [resting])
        found[lowest] = 0.0
        # Two roots that do not oscillate were one mode. The faster may be out of sight.
        dead = max(len(result.overdamped_roots or ()) - self.overdamped + 1, 0) // 2
        if not modes or not len(moving):
            found[moving[:dead]] = 0.0
            return self, found, {}
        candidates = _signatures(case, modes)
        shapes = self.shapes.astype(np.result_type(self.shapes, candidates))
        omegas = np.array([mode.omega for mode in modes])
        likeness = np.abs(shapes[moving].conj() @ candidates.T) ** 2
        branches, matches = linear_sum_assignment(likeness, maximize=True)
        # Any mixture of repeated modes is a mode, so a shape need only be like them together.
        together = np.maximum(_repeats(self.omegas[moving]) @ likeness, likeness @ _repeats(omegas))
        lost = together[branches, matches] < ALIKE
        gone = [*np.setdiff1d(range(len(moving)), branches), *branches[lost]][:dead] if dead else []
        if gone:
            found[moving[gone]], kept = 0.0, ~np.isin(branches, gone)
            branches, matches, lost = branches[kept], matches[kept], lost[kept]
        # A mode that has changed past recognition keeps its place in the order instead.
        if lost.any():
            matches[lost] = np.setdiff1d(np.arange(len(modes)), matches[~lost])[: lost.sum()]
        found[moving[branches]] = omegas[matches]
        # At a crossing itself the last clear shapes are kept. Spatial modes come unmixed.
        clear = (_repeats(omegas)[matches].sum(axis=1) == 1) | (case.motion == "spatial")
        shapes[moving[branches[clear]]] = candidates[matches[clear]]
        reach = max(int(matches.max(initial=0)) + 1, len(shapes))
        matched = {int(moving[b]): modes[m] for b, m in zip(branches, matches, strict=True)}
        latest = np.where(np.isnan(found), self.omegas, found)
        return (
            Follower(shapes, latest, reach, self.overdamped, bool(lost.any() or gone)),
            found,
            matched,
        )
