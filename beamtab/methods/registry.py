"""The methods by name, and what each covers."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from beamtab.methods.result import Result
from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.checks import check_word
from beamtab.model.errors import InputError
from beamtab.model.features import Feature as F
from beamtab.model.features import features

#: Keys that steer an iteration. They say nothing about the beam.
STEERING = ("start", "iterations", "assumed_omega2", "zero_slope")


@dataclass(frozen=True)
class Method:
    name: str
    #: `module:function` under beamtab.methods, imported on first use.
    entry: str
    covers: frozenset[F]
    steering: tuple[str, ...] = ()
    most_intervals: int = limits.INTERVALS

    @property
    def run(self) -> Callable[[Case, int], Result]:
        """Gives up to that many elastic modes."""
        module, function = self.entry.split(":")
        found: Callable[[Case, int], Result] = getattr(
            import_module(f"beamtab.methods.{module}"), function
        )
        return found


_HELD = frozenset(
    {F.BENDING, F.ANY_ENDS, F.POINT_MASS, F.POINT_INERTIA, F.MOUNT, F.SPRING, F.ROTATIONAL_SPRING}
)

_CHAIN = _HELD | {F.FOUNDATION, F.POINTED}
_TURNING = {F.POINT_INERTIA, F.ROTATIONAL_SPRING}

# In order of preference.
METHODS = {
    method.name: method
    for method in (
        Method("equivalent-load", "tn1522.iteration:equivalent_load", _HELD, STEERING),
        Method("summation", "tn1522.iteration:summation", _HELD | {F.TORSION}, STEERING),
        Method(
            "station-functions",
            "station_functions.method:station_functions",
            frozenset({F.BENDING, F.TORSION, F.COUPLED, F.POINTED}),
            most_intervals=12,
        ),
        Method("differences", "links.beams:differences", _CHAIN - _TURNING | {F.SHEAR}),
        Method("lumped", "links.lumped:lumped", _CHAIN | {F.STRESS, F.PLATE, F.CURVED}),
        Method("converged", "converged.modes:converged", frozenset(F) - {F.PLATE, F.CURVED}),
    )
}


def covering(case: Case) -> list[Method]:
    needed = features(case).keys()
    return [
        method
        for method in METHODS.values()
        if needed <= method.covers and case.interval_count <= method.most_intervals
    ]


def _check_curved(case: Case) -> None:
    for feature, key in features(case).items():
        if feature not in _HELD - {F.MOUNT} | {F.CURVED}:
            raise InputError(
                f"no method can handle {feature.value} with a curved axis. Remove one.", *key
            )
    if not 3 <= case.interval_count <= limits.CURVED_LINKS:
        raise InputError(
            f"a curved beam takes from 3 to {limits.CURVED_LINKS:,} intervals.", "intervals"
        )


def method_for(case: Case) -> Method:
    """The method that the case names, if it can do the job; else the first that can."""
    check_word(case.method, ("method",), METHODS)
    if case.axis:
        _check_curved(case)
    if case.method is None:
        return covering(case)[0]
    method = METHODS[case.method]
    for feature, key in features(case).items():
        if feature not in method.covers:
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
