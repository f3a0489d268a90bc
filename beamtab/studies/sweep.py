"""Frequencies over a row of cases, with each mode followed by its shape."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from beamtab.methods.solve import solve
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.model.mode import Mode

#: Shapes are compared at this many intervals.
SAMPLES = 40
#: Modes solved past the highest that is being followed, to see one cross from above.
SPARE = 2
#: Two shapes less alike than this (their cosine squared) are not taken for the same mode.
ALIKE = 0.8


@dataclass(frozen=True)
class Sweep:
    cases: Sequence[Case]
    method: str
    #: A row for each case and a column for each mode; nan where there is none.
    omegas: Floats
    converged: bool
    warnings: list[str]


def sweep(
    cases: Sequence[Case],
    labels: Sequence[str],
    progress: Callable[[list[int]], Iterable[int]] = iter,
) -> Sweep:
    """The modes are numbered in the first case that has the fewest rigid-body modes."""
    rigid = [0 if case.plate or case.axis else len(rigid_motions(case)) for case in cases]
    first, count = rigid.index(min(rigid)), cases[0].modes_wanted
    omegas = np.full((len(cases), count), np.nan)
    follower = start = None
    warnings: dict[str, str] = {}
    refusals: list[InputError] = []
    converged = True
    for index in progress([*range(first, len(cases)), *reversed(range(first))]):
        if index == first - 1:
            follower = start
        # Those that have become rigid-body modes here are the lowest.
        resting = min(rigid[index] - rigid[first], count)
        try:
            result = solve(_prepared(cases[index], (follower.reach if follower else count) + SPARE))
        except InputError as error:
            refusals.append(error)
            warnings.setdefault("refused", f"no frequencies at {labels[index]}: {error.cause}")
            continue
        method, converged = result.method, converged and result.converged
        for warning in result.warnings:
            if "weightless" not in warning:
                warnings.setdefault(warning[:16], f"at {labels[index]}: {warning}")
        follower = follower or _Follower.starting(cases[index], result.modes[:count])
        start = start or follower
        follower, omegas[index, : len(follower.shapes)] = follower.step(
            cases[index], result.modes, resting
        )
        followed = omegas[index]
        for mode in result.modes:
            if mode.omega < np.nanmax(followed, initial=0) and mode.omega not in followed:
                warnings.setdefault(
                    "passed",
                    f"at {labels[index]}, a mode at {mode.hertz:.5g} Hz is below one of those "
                    "followed, and is not shown. Raise --modes or --points.",
                )
    if start is None:
        raise refusals[0]
    return Sweep(cases, method, omegas, converged, list(warnings.values()))


def _prepared(case: Case, modes: int) -> Case:
    if case.plate:
        return replace(case, modes=modes)
    if case.axis or case.method not in (None, "converged"):
        return replace(case, modes=min(modes, max(case.modes_wanted, case.interval_count // 2)))
    return replace(case, method="converged", modes=modes, intervals=SAMPLES, stations=None)


def _signature(case: Case, mode: Mode) -> Floats:
    """The shape as a unit vector, weighted roughly by inertia."""
    if case.plate:
        picks = [
            np.rint(np.linspace(0, count - 1, SAMPLES)).astype(int)
            for count in mode.deflection.shape
        ]
        grid = np.nan_to_num(mode.deflection[np.ix_(*picks)]).ravel()
        return np.asarray(grid / np.linalg.norm(grid))
    places = np.linspace(0, case.length, SAMPLES + 1)
    spread = (mode.deflection, case.beam.lateral_mass), (mode.twist, case.beam.polar_inertia)
    parts = [
        np.interp(places, mode.x, values)
        * np.sqrt((inertia.samples[1].max() or 1) * case.length / SAMPLES)
        for values, inertia in spread
        if values is not None and inertia
    ]
    mounted = np.zeros(len(case.attachments))
    if mode.sprung is not None:
        masses = {
            i: item.mass for i, item in enumerate(case.attachments) if item.mount and item.mass
        }
        mounted[list(masses)] = mode.sprung * np.sqrt(list(masses.values()))
    vector = np.concatenate([*parts, mounted])
    return vector / np.linalg.norm(vector)


@dataclass(frozen=True)
class _Follower:
    #: The last clear shape of each mode, and its frequency.
    shapes: Floats
    omegas: Floats
    #: How far up the order the highest of them is.
    reach: int

    @staticmethod
    def starting(case: Case, modes: list[Mode]) -> "_Follower":
        shapes = np.array([_signature(case, mode) for mode in modes])
        return _Follower(shapes, np.array([mode.omega for mode in modes]), len(modes))

    def step(self, case: Case, modes: list[Mode], resting: int) -> tuple["_Follower", Floats]:
        from scipy.optimize import linear_sum_assignment

        found, shapes = np.full(len(self.shapes), np.nan), self.shapes.copy()
        lowest, moving = np.split(np.argsort(self.omegas), [resting])
        found[lowest] = 0.0
        if not modes or not len(moving):
            return self, found
        candidates = np.array([_signature(case, mode) for mode in modes])
        omegas = np.array([mode.omega for mode in modes])
        likeness = (shapes[moving] @ candidates.T) ** 2
        branches, matches = linear_sum_assignment(likeness, maximize=True)
        # A mode that has changed past recognition keeps its place in the order instead.
        lost = likeness[branches, matches] < ALIKE
        matches[lost] = np.setdiff1d(np.arange(len(modes)), matches[~lost])[: lost.sum()]
        found[moving[branches]] = omegas[matches]
        # At a crossing itself the two shapes are any mixture, so the last clear ones are kept.
        clear = (np.abs(omegas[matches, None] / omegas - 1) < 1e-7).sum(axis=1) == 1
        shapes[moving[branches[clear]]] = candidates[matches[clear]]
        reach = max(int(matches.max()) + 1, len(shapes))
        return _Follower(shapes, np.where(np.isnan(found), self.omegas, found), reach), found
