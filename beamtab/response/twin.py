"""A hand method's response beside its twin: the continuous beam's, at the same stations."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from beamtab.methods.judging import LARGE_ERROR
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.response.fields import main_fields
from beamtab.response.peaks import Largest


@dataclass(frozen=True)
class DynamicResult:
    case: Case
    x: Floats
    supports: Floats
    largest: dict[str, Largest]
    #: For each field, the worst share that the last modes changed, or that a hand method misses.
    errors: dict[str, float]
    converged: bool
    warnings: list[str]


Result = TypeVar("Result", bound=DynamicResult)


def judged(
    given: Case,
    result: Result,
    solve: Callable[[Case], Result],
    compared: Callable[[Result, Result], Result],
) -> Result:
    """`compared` puts its true `errors` into a hand result, given the twin that `solve` finds."""
    if result.case.method == "converged":
        return result
    try:
        exact = solve(replace(given, method="converged", stations=result.x, intervals=None))
    except InputError as refusal:
        doubt = f"the error of this answer is unknown, since for method converged {refusal}"
        return replace(result, converged=False, warnings=[*result.warnings, doubt])
    largest = {name: _beside(own, exact.largest[name]) for name, own in result.largest.items()}
    result = compared(replace(result, largest=largest), exact)
    return replace(result, warnings=result.warnings + _warnings(result, exact.converged))


def _beside(found: Largest, true: Largest) -> Largest:
    size, true_size = abs(found.value), abs(true.value)
    return found._replace(
        error=abs(size - true_size) / (true_size or size or 1.0), converged=true.value
    )


def _warnings(result: DynamicResult, settled: bool) -> list[str]:
    """`settled` says whether the converged answer is."""
    case, errors = result.case, result.errors
    poor = [
        f"the {name} by {100 * errors[name]:.2g} %"
        if errors[name] < 1
        else f"the {name} altogether"
        for name in main_fields(case)
        if 100 * errors[name] > LARGE_ERROR
    ]
    warnings = [] if settled else ["method converged did not settle, so the errors are in doubt."]
    if poor:
        warnings.append(
            f"too few stations for a close answer: {case.method} misses {' and '.join(poor)}. "
            "Raise intervals, or use method converged."
        )
    return warnings
