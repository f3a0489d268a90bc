"""The methods by name, and what each covers."""

from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from beamtab.methods.result import Result, Trial
from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.checks import check_word
from beamtab.model.errors import InputError
from beamtab.model.features import Feature as F
from beamtab.model.features import features

#: Keys that steer an iteration. They say nothing about the beam.
STEERING = ("start", "iterations", "assumed_omega2", "zero_slope")


class Method(NamedTuple):
    name: str
    #: `module:function` under beamtab.methods, imported on first use.
    entry: str
    covers: frozenset[F]
    steering: tuple[str, ...] = ()
    most_intervals: int = limits.INTERVALS
    #: Whether it solves the continuous beam, and so is what the others are judged by.
    continuous: bool = False
    #: Whether its stations can be fitted to a beam's attachments and steps.
    fits: bool = False
    #: An entry that gives the frequencies sooner than `entry` does.
    trial_entry: str | None = None
    #: What it covers but its paper does not work. Unless `stations` are given, it then comes last.
    yields_in: frozenset[F] = frozenset()

    def run(self, case: Case, count: int) -> Result:
        """Gives up to that many elastic modes."""
        result: Result = _imported(self.entry)(case, count)
        return result

    def trial(self, case: Case, count: int) -> Trial:
        if self.trial_entry is None:
            result = self.run(case, count)
            return Trial([mode.omega for mode in result.modes], lambda: result)
        trial: Trial = _imported(self.trial_entry)(case, count, self.name)
        return trial


@cache
def _imported(entry: str) -> Any:
    module, function = entry.split(":")
    return getattr(import_module(f"beamtab.methods.{module}"), function)


_HELD = frozenset(
    {F.BENDING, F.ANY_ENDS, F.POINT_MASS, F.POINT_INERTIA, F.MOUNT, F.SPRING, F.ROTATIONAL_SPRING}
)

_ITERATED = _HELD | {F.TORSION, F.STATIONS, F.ADDED_MASS, F.JOINT, F.BASE_COUPLING, F.OVERHANG}
_CHAIN = _HELD | {F.FOUNDATION, F.POINTED, F.ADDED_MASS}
_CURVED_LINKS = _HELD - {F.MOUNT} | {F.CURVED, F.STRETCH}
_TURNING = {F.POINT_INERTIA, F.ROTATIONAL_SPRING}

# In order of preference.
METHODS = {
    method.name: method
    for method in (
        Method(
            "equivalent-load",
            "tn1522.iteration:equivalent_load",
            _ITERATED,
            STEERING,
            fits=True,
            trial_entry="tn1522.iteration:trial",
            yields_in=frozenset({F.TORSION, F.OVERHANG}),
        ),
        Method(
            "summation",
            "tn1522.iteration:summation",
            _ITERATED,
            STEERING,
            fits=True,
            trial_entry="tn1522.iteration:trial",
            yields_in=frozenset({F.OVERHANG}),
        ),
        Method(
            "station-functions",
            "station_functions.method:station_functions",
            frozenset({F.BENDING, F.TORSION, F.COUPLED, F.POINTED, F.ADDED_MASS}),
            most_intervals=12,
        ),
        Method("differences", "links.beams:differences", _CHAIN - _TURNING | {F.SHEAR}),
        Method(
            "lumped",
            "links.lumped:lumped",
            _CHAIN | {F.STRESS, F.PLATE, F.SHELL, F.CURVED, F.STRETCH},
            yields_in=frozenset({F.STRETCH, F.SHELL}),
        ),
        Method(
            "converged",
            "converged.modes:converged",
            frozenset(F),
            continuous=True,
        ),
    )
}


def covering(case: Case) -> list[Method]:
    """In order of preference."""
    needed = features(case).keys()
    methods = [
        method
        for method in METHODS.values()
        if needed <= _covered(method, case) and case.interval_count <= method.most_intervals
    ]
    if case.plate:
        gridded = bool(case.plate.names_a_grid or case.intervals)
        return sorted(methods, key=lambda method: method.continuous == gridded)
    if case.stations is None:
        return sorted(methods, key=lambda method: bool(needed & method.yields_in))
    # A list of stations, by itself, asks where the answer is wanted.
    return methods if case.fitted else sorted(methods, key=lambda method: not method.continuous)


def _covered(method: Method, case: Case) -> frozenset[F]:
    return method.covers & _CURVED_LINKS if case.axis and not method.continuous else method.covers


def method_for(case: Case) -> Method:
    """The method that the case names, if it can do the job; else the first that can."""
    check_word(case.method, ("method",), METHODS)
    method = METHODS[case.method] if case.method else covering(case)[0]
    if case.axis and not method.continuous and not 3 <= case.interval_count <= limits.CURVED_LINKS:
        raise InputError(
            f"a curved beam takes from 3 to {limits.CURVED_LINKS:,} intervals.", "intervals"
        )
    if case.method is None or method.continuous:
        return method
    for feature, key in features(case).items():
        if feature not in _covered(method, case):
            others = " or ".join(other.name for other in covering(case))
            raise InputError(
                f"method {method.name} cannot handle {feature.value}. Use method {others}.", *key
            )
    if case.interval_count > method.most_intervals:
        raise InputError(
            f"method {method.name} takes up to {method.most_intervals:,} intervals, not "
            f"{case.interval_count:,}. Set intervals lower.",
            "intervals",
        )
    return method
