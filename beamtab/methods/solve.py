"""Solve a case by one method, and set the continuous beam's answer beside it."""

from dataclasses import replace

from beamtab.methods.choice import by_default, is_open, on_fewest_stations
from beamtab.methods.converged.eigen import converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.judging import judged
from beamtab.methods.registry import METHODS, STEERING, Method, method_for
from beamtab.methods.result import Result
from beamtab.methods.sizes import check_ahead
from beamtab.model.case import Case
from beamtab.model.doubts import doubts
from beamtab.model.errors import InputError, dotted, first_few
from beamtab.model.features import (
    axial_key,
    complex_key,
    has_spread_inertia,
    idle_keys,
    shares_load,
)
from beamtab.model.profile import as_profile
from beamtab.model.validation import validate, validate_inertia

#: The length of a slender beam, in radii of gyration.
SLENDERNESS = 200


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
        result, existing = _solved(case, method_for(case))
    return with_warnings(case, result, existing, notes_on(case, METHODS[result.method]))


def notes_on(case: Case, method: Method) -> list[str]:
    """The warnings that are known before it is solved."""
    return [*case.source.warnings, *doubts(case), *_unused(case, method)]


def with_warnings(case: Case, result: Result, existing: int, notes: list[str]) -> Result:
    """`existing` is how many of the modes wanted there are."""
    warnings = [*notes, *result.warnings, *_stretch_left_out(result)]
    warnings += steady_warnings(case, existing)
    if existing < case.modes_wanted and has_spread_inertia(case):
        warnings.append(f"only {existing} modes could be told apart from round-off.")
        result = replace(result, converged=False)
    elif existing < case.modes_wanted:
        kind = "oscillating" if result.overdamped_roots else "elastic"
        found = f"1 {kind} mode" if existing == 1 else f"{existing} {kind} modes"
        warnings.append(f"this weightless beam has only {found}, not {case.modes_wanted}.")
    return replace(result, case=case, warnings=warnings)


def _solved(case: Case, method: Method) -> tuple[Result, int]:
    """And how many of the modes wanted exist."""
    wanted = case.modes_wanted
    if method.continuous or case.surface or not is_open(case):
        check_ahead(case, method.name)
    if complex_key(case):
        result = _complex_modes(case, wanted)
        return result, len(result.modes)
    if case.plate:
        from beamtab.methods.plates.solving import solved_plate

        return solved_plate(case, case.plate, method), wanted
    if case.shell:
        from beamtab.methods.shell.solving import solved_shell

        return solved_shell(case, method), wanted
    if method.continuous and not is_open(case):
        result = method.run(case, wanted)
        return result, len(result.modes)
    exact = converged_roots(Mesh(case), wanted)
    if is_open(case):
        return by_default(case, method, exact), len(exact.omega2)
    if case.fitted and not case.intervals:
        return on_fewest_stations(case, method, exact), len(exact.omega2)
    return judged(method.run(case, len(exact.omega2)), exact), len(exact.omega2)


def _complex_modes(case: Case, count: int) -> Result:
    from beamtab.methods.complex_modes.modes import complex_modes

    return complex_modes(case, count)


def steady_warnings(case: Case, count: int) -> list[str]:
    """Of the first `count` modes of a curved beam that bears its weight, or shares its spin."""
    if not (case.axis and (case.self_weight or shares_load(case))):
        return []
    from beamtab.methods.converged.left_out import steady_bending_warnings

    return steady_bending_warnings(case, count)


def _stretch_left_out(result: Result) -> list[str]:
    """A curved beam with no EA is solved again with a likely one, to see if that would matter."""
    case, stiffness = result.case, result.case.beam.bending_stiffness
    if not (case.axis and stiffness and result.modes) or case.beam.EA or case.beam.stiffness_matrix:
        return []
    axial = stiffness * as_profile((SLENDERNESS / case.length) ** 2)
    slender = replace(case, beam=replace(case.beam, EA=axial))
    premise = (
        "the axis is taken as rigid, but if it stretches, with a radius of gyration of "
        f"1/{SLENDERNESS} of its length,"
    )
    try:
        omegas = _rough_omegas(slender, len(result.modes))
    except InputError as refusal:
        if refusal.key != (axial_key(case),):
            raise
        return [f"{premise} the beam is unstable. Give EA, or a section."]
    drops = [
        1 - omega / (m.converged_omega or m.omega)
        for m, omega in zip(result.modes, omegas, strict=False)
    ]
    if max(drops, default=0) <= 0.01:
        return []
    mode, percent = drops.index(max(drops)) + 1, 100 * max(drops)
    return [f"{premise} mode {mode} is {percent:.2g} % lower. Give EA, or a section."]


def _rough_omegas(case: Case, count: int) -> list[float]:
    if complex_key(case):
        return [mode.omega for mode in _complex_modes(case, count).modes]
    return [omega2**0.5 for omega2 in converged_roots(Mesh(case), count, 1e-5).omega2.tolist()]


def tube_warnings(case: Case, highest: float) -> list[str]:
    """For whoever reports the modes up to that ω. `solve` is often asked for more than those."""
    if case.beam.tube is None:
        return []
    from beamtab.methods.shell.ovalising import ovalising

    return ovalising(case, highest)


def overridden(case: Case, **options: str | int | list[float] | None) -> Case:
    """The case with the options that are not None. A refusal of one blames no line."""
    given = {name: value for name, value in options.items() if value is not None}
    if not given:
        return case
    lines = {key: line for key, line in case.source.lines.items() if key and key[0] not in given}
    return replace(case, source=replace(case.source, lines=lines), **given)  # type: ignore[arg-type]


_ROD_KEYS = {
    "axial": "axial_spring and axial_damper",
    "torsion": "torsional_spring and torsional_damper",
}


def _unused(case: Case, method: Method) -> list[str]:
    """Nothing in a case is passed over in silence."""
    notes = []
    if idle := [dotted(key) for key in idle_keys(case)]:
        listed = first_few(idle, 6)
        notes.append(f"not used in {case.motion}: {listed}. With `motion: spatial` they would be.")
        if case.motion in _ROD_KEYS and any(key.endswith(("spring", "damper")) for key in idle):
            notes[-1] += f" A rod's own are {_ROD_KEYS[case.motion]}."
    given = [key for key in STEERING if getattr(case, key) not in (None, {})]
    if steering := [key for key in given if key not in method.steering]:
        notes.append(f"not used by method {method.name}: {', '.join(steering)}.")
    for key in ("start", "assumed_omega2"):
        if key in method.steering and max(getattr(case, key), default=0) > case.modes_wanted:
            notes.append(f"{key} names a mode past the {case.modes_wanted} asked for.")
    if case.motion == "coupled" and (key_name := axial_key(case)):
        notes.append(f"{key_name} acts on bending only: its effect on twist is left out.")
    return notes
