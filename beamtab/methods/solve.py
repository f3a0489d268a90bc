"""Solve a case by one method, and set the continuous beam's answer beside it."""

from dataclasses import replace
from itertools import pairwise

from beamtab.methods.converged.eigen import Roots, converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.registry import STEERING, Method, method_for
from beamtab.methods.result import Result
from beamtab.model.case import Case
from beamtab.model.errors import InputError, dotted
from beamtab.model.features import axial_key, has_spread_inertia, idle_keys
from beamtab.model.mode import Mode
from beamtab.model.validation import validate, validate_inertia

#: A hand result further than this from the converged one draws a warning, in percent.
LARGE_ERROR = 2.0
#: So does one whose error is more than this share of the gap to a close neighbour.
MIXING = 0.05
#: The converged answer must be this good for an error against it to mean anything.
FIT_TO_JUDGE = 1e-6


def solve(
    case: Case,
    *,
    method: str | None = None,
    modes: int | None = None,
    intervals: int | None = None,
) -> Result:
    """The natural frequencies and modes of a case. The options override the case's own.

    Raises InputError for a case that cannot be solved. Check `Result.converged`.
    """
    case = overridden(case, method=method, modes=modes, intervals=intervals)
    validate(case)
    validate_inertia(case)
    with case.source.blamed():
        chosen = method_for(case)
        if chosen.name == "converged":
            result = chosen.run(case, case.modes_wanted)
            existing = len(result.modes)
        elif case.plate or case.axis:
            result = _estimated(chosen.run(case, case.modes_wanted))
            existing = case.modes_wanted if has_spread_inertia(case) else len(result.modes)
        else:
            exact = converged_roots(Mesh(case), case.modes_wanted)
            existing = len(exact.omega2)
            result = _judged(chosen.run(case, existing), exact)
    warnings = [*case.source.warnings, *_unused(case, chosen), *result.warnings]
    if existing < case.modes_wanted and has_spread_inertia(case):
        warnings.append(f"only {existing} modes could be told apart from round-off.")
        result = replace(result, converged=False)
    elif existing < case.modes_wanted:
        warnings.append(
            f"this weightless beam has only {existing} elastic mode{'s' * (existing != 1)}, "
            f"not {case.modes_wanted}."
        )
    return replace(result, warnings=warnings)


def overridden(case: Case, **options: str | int | list[float] | None) -> Case:
    """The case with the options that are not None. A refusal of one blames no line."""
    given = {name: value for name, value in options.items() if value is not None}
    if not given:
        return case
    lines = {key: line for key, line in case.source.lines.items() if key and key[0] not in given}
    return replace(case, source=replace(case.source, lines=lines), **given)  # type: ignore[arg-type]


def _shortage(result: Result, existing: int) -> list[str]:
    """Too few stations is a refusal if the modes were asked for, and a warning if by default."""
    case, found = result.case, len(result.modes)
    if found >= existing:
        return []
    short = f"too few stations for mode {found + 1}: these give only {found}."
    if case.modes or not found:
        raise InputError(f"{short} {_remedy(result)}", "intervals")
    return [short]


def _remedy(result: Result) -> str:
    case = result.case
    if case.plate or case.axis:
        return "Use more cells." if case.plate else "Raise intervals."
    aligned = case.aligned_intervals if result.method in ("summation", "equivalent-load") else None
    if aligned and case.interval_count % aligned:
        return (
            f"A multiple of {aligned} intervals puts a station on every attachment and step. "
            "Use that, or method converged."
        )
    return "Raise intervals, or use method converged."


def _poor(result: Result, errors: list[str]) -> list[str]:
    misses = f"{result.method} misses {', '.join(errors[:5])}{', …' * (len(errors) > 5)}"
    return [f"too few stations for a close answer: {misses}. {_remedy(result)}"] * bool(errors)


def _judged(result: Result, exact: Roots) -> Result:
    """A hand result with its true errors."""
    warnings = result.warnings + _shortage(result, len(exact.omega2))
    if exact.errors.max(initial=0) > FIT_TO_JUDGE:
        warnings.append("method converged did not reach its tolerance, so the errors are in doubt.")
        result = replace(result, converged=False)
    modes = [
        replace(mode, converged_omega=float(omega2) ** 0.5)
        for mode, omega2 in zip(result.modes, exact.omega2, strict=False)
    ]
    poor = [
        f"mode {m.number} by {m.error_percent:+.1f} %"
        for m in modes
        if abs(m.error_percent or 0) > LARGE_ERROR
    ]
    return replace(result, modes=modes, warnings=warnings + (_poor(result, poor) or _mixed(modes)))


def _mixed(modes: list[Mode]) -> list[str]:
    """Two close modes blend by about their error over the gap between them."""
    for lower, upper in pairwise(modes):
        gap = 100 * ((upper.converged_omega or 0) / (lower.converged_omega or 1) - 1)
        error = max(abs(mode.error_percent or 0) for mode in (lower, upper))
        if 1e-6 < gap < 10 and error > MIXING * gap:
            return [
                f"modes {lower.number} and {upper.number} are only {gap:.2g} % apart, so their "
                "shapes may be mixed. Raise intervals, or use method converged."
            ]
    return []


def _estimated(result: Result) -> Result:
    """A result that has no converged answer beside it, only a second grid."""
    case = result.case
    warnings = result.warnings + _shortage(result, case.modes_wanted * has_spread_inertia(case))
    poor = [
        f"mode {m.number} by "
        + ("an unknown amount" if error is None else f"about {100 * error:.0f} %")
        for m in result.modes
        if (error := m.error_estimate) is None or 100 * error > LARGE_ERROR
    ]
    return replace(result, warnings=warnings + _poor(result, poor))


def _unused(case: Case, method: Method) -> list[str]:
    """Nothing in a case is passed over in silence."""
    notes = []
    if idle := [dotted(key) for key in idle_keys(case)]:
        listed = ", ".join(idle[:6]) + ", …" * (len(idle) > 6)
        notes.append(f"not used in {case.motion}: {listed}. With `motion: coupled` they would be.")
    given = [key for key in STEERING if getattr(case, key) not in (None, {})]
    if steering := [key for key in given if key not in method.steering]:
        notes.append(f"not used by method {method.name}: {', '.join(steering)}.")
    for key in ("start", "assumed_omega2"):
        if key in method.steering and max(getattr(case, key), default=0) > case.modes_wanted:
            notes.append(f"{key} names a mode past the {case.modes_wanted} asked for.")
    if case.twists and (key_name := axial_key(case)):
        notes.append(f"{key_name} acts on bending only: its effect on twist is left out.")
    return notes
