"""A run with ever more modes, until they no longer change it."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from beamtab.model.arrays import Floats, distinct
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.response.fields import families, peak_of
from beamtab.response.histories import bundled, spans_of
from beamtab.response.judging import TOLERANCE, allowance, leading_fields, rough_fields
from beamtab.response.modal_model import ModalModel
from beamtab.response.models import modal_models
from beamtab.response.motion import Motion
from beamtab.response.peaks import Peaks, peaks_of
from beamtab.response.stability import instability, quickest_growth
from beamtab.response.trials import MOST, Trials, after, jolts

#: More modes are taken until the answer changes by less than this, unless they are dear.
TARGET = 1e-4
#: A state is kept for each mode at each span of a history, up to so many.
MOST_STATES = 20_000_000
#: An unstable motion is followed until it has grown by e to this power.
MOST_GROWTH = 60
#: The answers are compared at about so many of the times that are asked for.
PROBES = 200
#: Waves in twist and stretch keep their shape, so these may jump at a front. If one's largest
#: value is in more doubt than FRONT, it is taken to.
_WAVES = {"twist_velocity", "torque", "reaction_torque"}
_WAVES |= {"axial_velocity", "axial_force", "reaction_axial_force"}
FRONT = 0.05
#: What smoothing leaves of the overshoot at a front.
RIPPLE = 2e-4
#: A largest acceleration that the last step raised so many times is set by the number of modes.
ENDLESS = 1.4


class Run:
    def __init__(self, case: Case, until: float, t: Floats) -> None:
        """`t` are the times that are asked for."""
        self.case, self.until, self.t, self.warnings = case, until, t, list[str]()
        spans = {h: spans_of(h, until) for h in dict.fromkeys(ld.history for ld in case.loads)}
        if not all(pieces.derivatives.any() for pieces in spans.values()):
            self.warnings.append(
                "a history is zero wherever it was sampled. Check it against --until."
            )
        self.bundles, self.jolted = bundled(spans), jolts(spans.values())
        corners = distinct(np.concatenate([[0.0], *(b.spans.starts for b in self.bundles)]))
        self.corners = corners[:: 1 + len(corners) // MOST]
        soon = after(self.jolted, 1 / PROBES, 0.05, 0.3)
        spread = 1 - np.arange(PROBES) * (5**0.5 - 1) / 2 % 1
        since = spread - self.jolted[np.searchsorted(self.jolted, spread) - 1]
        #: Times that do not depend on the output step, so that the number of modes seldom does.
        self.probes = until * np.append(soon, spread[since >= 1 / PROBES])

    def settled(self) -> "Level":
        spans = sum(len(bundle.spans.starts) for bundle in self.bundles)
        level: Level | None = None
        models = modal_models(self.case, MOST_STATES // max(spans, 1))
        for count, model in enumerate(models):
            if not model.size:
                raise InputError(
                    "no mass is free to move, so nothing vibrates. Use static.", "beam"
                )
            growth = self._growth(model, iter(()) if count else models)
            level = Level(
                self, Motion(model, self.until, self.bundles), level.motion if level else None
            )
            if count and level.is_settled(thorough=count == 1):
                break
        assert level
        self.warnings += growth
        return level.without_overshoot()

    def _growth(self, model: ModalModel, finer: Iterator[ModalModel]) -> list[str]:
        """A refusal takes its figure from the next of the `finer` models, if there is one."""
        root = quickest_growth(model, self.case.spin_speed)
        if root is None:
            return []
        if root.real * self.until > MOST_GROWTH:
            root = quickest_growth(next(finer, model), self.case.spin_speed) or root
            raise InputError(
                f"the system {instability(root)}, so the motion is past all measure before the "
                f"end. Add damping, or keep --until below {MOST_GROWTH / root.real:.3g}.",
                "attachments",
            )
        return [f"the system {instability(root)}. A longer run would have larger peaks."]


class Level:
    """A motion, judged against that with fewer modes. Errors are shares of each field's peak."""

    def __init__(
        self, run: Run, motion: Motion, coarser: Motion | None, smoothed: Sequence[str] = ()
    ) -> None:
        self.run, self.motion, self.model, self.smoothed = run, motion, motion.model, smoothed
        self.coarser = motion if coarser is None or self.model.complete else coarser

    def is_settled(self, thorough: bool) -> bool:
        """If `thorough`, no other field may be so rough as to draw a warning."""
        main, dear = self.leading, self.model.next_is_dear

        def within(errors: dict[str, float], target: float) -> bool:
            if thorough and not dear and rough_fields(self.model.case, errors, main):
                return False
            return all(errors[name] < allowance(name, target) for name in main)

        target = TOLERANCE if dear else TARGET
        # The peaks are dear to find, so they wait until all else has settled.
        return (
            within(self._shares(self._probed[0], self._probed[1]), target)
            and within(self._shares(self._at_peaks, self._largest), target)
            and within(self.errors, TOLERANCE)
        )

    def without_overshoot(self) -> "Level":
        """With its waves smoothed, if they have fronts and that settles their largest values."""
        waves = [name for name in self.motion.fields if name in _WAVES]
        if not (fronts := [name for name in waves if self.peak_errors[name] > FRONT]):
            return self
        motion, coarser = (m.smoothed(fronts, self.run.probes) for m in (self.motion, self.coarser))
        if self.model.case.outlined and "axial_force" in fronts and self.errors["stress"] > FRONT:
            fronts.append("stress")
        other = Level(self.run, motion, coarser, fronts)
        before, after = (max(level.peak_errors[n] for n in fronts) for level in (self, other))
        return other if after < before / 4 else self

    @cached_property
    def leading(self) -> list[str]:
        return leading_fields(self.model.case, self._probed[1])

    @cached_property
    def _trials(self) -> Trials:
        return Trials(self.motion, self.run.jolted, self.run.corners)

    @cached_property
    def peaks(self) -> Peaks:
        return peaks_of(self.motion, self._trials.times)

    @cached_property
    def _largest(self) -> dict[str, Floats]:
        return {name: np.abs([found.value]) for name, found in self.peaks.largest.items()}

    @cached_property
    def idle(self) -> set[str]:
        return self.model.idle(self._largest)

    def _gaps(self, t: Floats, now: dict[str, Floats]) -> dict[str, float]:
        before = self.coarser.sampled(t)
        return {name: peak_of(values[: len(t)] - before[name]) for name, values in now.items()}

    @cached_property
    def _probed(self) -> tuple[dict[str, float], dict[str, Floats]]:
        """The changes at the probes; and values that show how large each field gets."""
        early = self.run.until * after(self.run.jolted, 1e-6, 0.01, 0.5)
        now, probes = self.motion.sampled(np.append(self.run.probes, early)), self.run.probes
        return self._gaps(probes, now), now

    def _shares(self, gaps: dict[str, float], values: dict[str, Floats]) -> dict[str, float]:
        idle, floors = self.model.idle(values), self.model.floors
        return {
            name: 0.0
            if name in idle
            else gap / max(peak_of(values[name]), floors.get(name, 0.0), 1e-300)
            for name, gap in gaps.items()
        }

    @cached_property
    def _at_largest(self) -> dict[str, float]:
        when = np.array([found.when for found in self.peaks.largest.values()])
        now, before = self.motion.sampled(when), self.coarser.sampled(when)
        gaps = {name: peak_of(now[name][k] - before[name][k]) for k, name in enumerate(now)}
        if self.smoothed:
            # A front is always somewhere on the beam, so only the peaks can be compared.
            coarse = peaks_of(self.coarser, self._trials.times).largest
            for name in self.smoothed:
                size = peak_of(self._largest[name])
                gaps[name] = abs(size - abs(coarse[name].value)) + RIPPLE * size
        return gaps

    @cached_property
    def endless(self) -> list[str]:
        """The accelerations whose largest values grow with the number of modes."""
        names = [family.acceleration for family in families(self.model.case)]
        doubtful = [name for name in names if self.peak_errors[name] > 1 - 1 / ENDLESS]
        if not doubtful:
            return []
        before = self.coarser.sampled(np.array([self.peaks.largest[n].when for n in doubtful]))
        return [
            name
            for row, name in enumerate(doubtful)
            if peak_of(self._largest[name]) > ENDLESS * peak_of(before[name][row])
        ]

    @cached_property
    def _at_peaks(self) -> dict[str, float]:
        stations, motions = self.peaks.stations, (self.motion, self.coarser)
        some = {name: slice(None, None, 1 + len(t) // 40) for name, (_, t) in stations.items()}
        times = [stations[name][1][picked] for name, picked in some.items()]
        cuts = np.cumsum([len(each) for each in times])[:-1]
        states = [np.split(motion.states(np.concatenate(times)), cuts) for motion in motions]
        gaps = {}
        for name, now, before in zip(some, *states, strict=True):
            columns = self.model.places.reported(name)[some[name]]
            gap = motions[0].own_value(name, now, columns) - motions[1].own_value(
                name, before, columns
            )
            gaps[name] = max(peak_of(gap), self._at_largest[name])
        return gaps

    @cached_property
    def peak_errors(self) -> dict[str, float]:
        """Of the largest values over the whole beam."""
        shares = self._shares(self._at_largest, self._largest)
        return {
            name: max(shares[name], self._trials.unfollowed(name, found), self.model.least_error)
            * (name not in self.idle)
            for name, found in self.peaks.largest.items()
        }

    @cached_property
    def errors(self) -> dict[str, float]:
        """Of all that is reported: the peaks, and the values at the times asked for."""
        t = self.run.t
        # The worst are the first after each jolt.
        first = np.searchsorted(t, self.run.until * self.run.jolted)[:, None] + np.arange(6)
        some = np.append(t[:: 1 + len(t) // (PROBES + 2)], t[first[first < len(t)]])
        asked = self._gaps(some, self.motion.sampled(some))
        gaps = {n: max(asked[n], self._probed[0][n], self._at_peaks[n]) for n in asked}
        shares = self._shares(gaps, self._largest) | dict.fromkeys(self.smoothed, 1.0)
        return {name: max(share, self.peak_errors[name]) for name, share in shares.items()}
