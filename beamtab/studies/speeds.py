"""One case at many speeds of rotation."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from beamtab.methods.registry import method_for
from beamtab.methods.result import Result
from beamtab.methods.solve import notes_on, solve, with_warnings
from beamtab.model.case import Case
from beamtab.model.validation import validate, validate_inertia

#: It takes cases that differ only in their speed, and in the number of modes.
Solver = Callable[[Case], Result]


def at_speed(case: Case, speed: float) -> Case:
    assert case.rotation
    return replace(case, rotation=replace(case.rotation, speed=speed))


def solver_over(case: Case, speeds: Sequence[float]) -> Solver:
    """A blade's stiffness changes with its speed, but a shaft need be built only once."""
    if not case.is_shaft:
        return solve
    from beamtab.methods.complex_modes.modes import Shaft

    validate(case)
    validate_inertia(case)
    with case.source.blamed():
        shaft, notes = Shaft(case, speeds), notes_on(case, method_for(case))

    def solved(spinning: Case) -> Result:
        with case.source.blamed():
            result = shaft.solve(spinning)
        return with_warnings(spinning, result, len(result.modes), notes)

    return solved
