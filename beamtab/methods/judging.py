"""A hand result, with the continuous beam's answer set beside it."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from beamtab.methods.converged.eigen import Roots
from beamtab.methods.converged.shapes import Shapes
from beamtab.methods.registry import METHODS
from beamtab.methods.result import Result
from beamtab.model.errors import InputError, first_few
from beamtab.model.features import has_spread_inertia
from beamtab.model.mode import SIGNED, Mode
from beamtab.worksheet.table import Table

#: A hand result further than this from the converged one draws a warning, in percent.
LARGE_ERROR = 2.0
#: So does one whose error is more than this share of the gap to a close neighbour.
MIXING = 0.05
#: The converged answer must be this good for an error against it to mean anything.
FIT_TO_JUDGE = 1e-6
NO_STRETCH = "The paper's shell has no stretch and no hoop motion, and no more intervals mend that."


def judged(result: Result, exact: Roots) -> Result:
    """With its true errors, and each mode the same way up as the converged one."""
    warnings = result.warnings + _shortage(result, len(exact.omega2))
    if exact.errors.max(initial=0) > FIT_TO_JUDGE:
        warnings.append("method converged did not reach its tolerance, so the errors are in doubt.")
        result = replace(result, converged=False)
    shapes = Shapes(exact)
    upright = [_Upright(mode, shapes) for mode in result.modes]
    modes = [
        replace(each.mode, converged_omega=omega2**0.5, _field=each.field)
        for each, omega2 in zip(upright, exact.omega2.tolist(), strict=False)
    ]
    return replace(
        result,
        modes=modes,
        warnings=warnings + (_poor(result, _misses(modes)) or _mixed(modes)),
        _tables=lambda: _with_remarks(result.tables, upright),
    )


class _Upright:
    """A table scales a mode by its largest station, which may be on any of its lobes."""

    def __init__(self, mode: Mode, exact: Shapes) -> None:
        self.mode, self._exact = mode, exact

    @cached_property
    def reversed(self) -> bool:
        return self._exact.opposes(self.mode)

    def field(self, name: str) -> Any:
        value = getattr(self.mode, name)
        return 0.0 - value if value is not None and name in SIGNED and self.reversed else value


def _with_remarks(tables: list[Table], upright: list[_Upright]) -> list[Table]:
    remark = "The mode is reported the other way up, so that its sign is the same on any stations."
    keys = {str(each.mode.number) for each in upright if each.reversed}
    return [replace(t, remarks=[*t.remarks, remark]) if t.key in keys else t for t in tables]


def with_true_errors(result: Result, exact: list[Mode], remark: bool = True) -> Result:
    """For a surface, whose modes are matched by rank. `remark` warns of a large error."""
    modes = [
        replace(
            mode,
            converged_omega=true.omega,
            error_estimate=abs(mode.omega / true.omega - 1) + (true.error_estimate or 0.0),
        )
        for mode, true in zip(result.modes, exact, strict=False)
    ]
    warnings = result.warnings + _shortage(result, result.case.modes_wanted)
    if remark:
        warnings += _poor(result, _misses(modes))
    return replace(result, modes=modes, warnings=warnings)


def _misses(modes: list[Mode]) -> list[str]:
    return [
        f"mode {m.number} by {m.error_percent:+.1f} %"
        for m in modes
        if abs(m.error_percent or 0) > LARGE_ERROR
    ]


def estimated(result: Result) -> Result:
    """A result that has no converged answer beside it, only a second grid."""
    case = result.case
    warnings = result.warnings + _shortage(
        result, case.modes_wanted if has_spread_inertia(case) else 0
    )
    poor = [
        f"mode {m.number} by "
        + ("an unknown amount" if error is None else f"about {100 * error:.0f} %")
        for m in result.modes
        if (error := m.error_estimate) is None or 100 * error > LARGE_ERROR
    ]
    return replace(result, warnings=warnings + _poor(result, poor))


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
    if case.axis and case.beam.EA:
        return "Its links do not stretch, as the beam does: use method converged."
    if case.plate or case.axis:
        return "Use more cells, or method converged." if case.plate else "Raise intervals."
    if case.stations is not None and not case.fitted:
        return "List more stations, or use `stations: fitted`."
    aligned = case.aligned_intervals
    if (
        METHODS[result.method].fits
        and not case.fitted
        and aligned
        and case.interval_count % aligned
    ):
        return (
            f"A multiple of {aligned} intervals puts a station on every attachment and step. "
            "Use that, `stations: fitted`, or method converged."
        )
    return "Raise intervals, or use method converged."


def _poor(result: Result, errors: list[str]) -> list[str]:
    if not errors:
        return []
    misses = f"{result.method} misses {first_few(errors, 5)}"
    if result.case.shell:
        return [f"{misses}. {NO_STRETCH} Use method converged."]
    return [f"too few stations for a close answer: {misses}. {_remedy(result)}"]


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
