"""`static`, `transient` and `harmonic`."""

from functools import partial

import numpy as np

from beamtab.api.arguments import (
    Amount,
    amount,
    call_text,
    positive,
    progress_of,
    several,
    whole,
)
from beamtab.api.cases import AnyCase, Changes, guarded, load_case, with_options
from beamtab.api.outcome import Outcome
from beamtab.model import limits
from beamtab.model.errors import InputError
from beamtab.model.sizes import Progress
from beamtab.model.units import OMEGA, TIME
from beamtab.reports.content.response import harmonic_report, static_report, transient_report
from beamtab.reports.report import Report
from beamtab.response.harmonic import harmonic as solve_harmonic
from beamtab.response.static import static as solve_static
from beamtab.response.transient import transient as solve_transient

#: In a range of frequencies, unless the caller says.
POINTS = 101


def static(
    case: AnyCase,
    *,
    method: str | None = None,
    intervals: int | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Outcome:
    """Deflection, slope, moment, shear and reactions under the case's loads."""
    loaded = with_options(load_case(case, part=part, set=set), method, None, intervals)
    call = call_text("static", case)
    if loaded.plate:
        from beamtab.response.plates.static import plate_static

        with guarded(loaded):
            bent = plate_static(loaded, loaded.plate)
        return Outcome("static", call, partial(_plate_report, "static", bent), bent.converged)
    with guarded(loaded):
        found = solve_static(loaded)
    return Outcome("static", call, partial(static_report, found), found.converged)


def transient(
    case: AnyCase,
    until: Amount,
    step: Amount | None = None,
    *,
    method: str | None = None,
    intervals: int | None = None,
    part: str | None = None,
    set: Changes = None,
    progress: Progress | None = None,
) -> Outcome:
    """Motion from time zero to `until`, in seconds or with a unit.

    `step`, by default until/200, only sets where it is sampled, and has no effect on accuracy.
    """
    last = positive("until", until, TIME)
    between = last / 200 if step is None else positive("step", step, TIME)
    loaded = with_options(load_case(case, part=part, set=set), method, None, intervals)
    with guarded(loaded):
        found = solve_transient(loaded, last, between, progress_of(progress))
    call = call_text("transient", case, until=last, step=between)
    report = partial(_plate_report, "transient") if loaded.plate else transient_report
    return Outcome("transient", call, partial(report, found), found.converged)


def harmonic(
    case: AnyCase,
    omega: Amount,
    to: Amount | None = None,
    *,
    points: int | None = None,
    method: str | None = None,
    intervals: int | None = None,
    part: str | None = None,
    set: Changes = None,
    progress: Progress | None = None,
) -> Outcome:
    """Amplitude and phase when the loads vary as cos(omega t).

    `omega` is one frequency or several, in rad/s or with a unit. With `to`, it starts a range of
    evenly spaced `points`, 101 by default, to which more are added about each peak.
    """
    given = [amount("omega", w, OMEGA) for w in several("omega", omega, limits.FREQUENCIES)]
    count = whole("points", POINTS if points is None else points, 2, limits.FREQUENCIES)
    last = None if to is None else positive("to", to, OMEGA)
    if min(given) < 0 or (last is not None and (len(given) > 1 or last <= given[0])):
        raise InputError("`omega` must be zero or more, and `to` above a single `omega`.")
    frequencies = np.array(given) if last is None else np.linspace(given[0], last, count)
    loaded = with_options(load_case(case, part=part, set=set), method, None, intervals)
    with guarded(loaded):
        found = solve_harmonic(loaded, frequencies, last is not None, progress_of(progress))
    if points is not None and last is None:
        found.warnings.append("`points` has no effect without `to`. Give `to` for a range.")
    call = call_text("harmonic", case, omega=given, to=last, points=last and count)
    report = partial(_plate_report, "harmonic") if loaded.plate else harmonic_report
    return Outcome("harmonic", call, partial(report, found), found.converged)


def _plate_report(command: str, result: object, digits: int | None) -> Report:
    from beamtab.reports.content.response import plates

    report: Report = getattr(plates, f"{command}_report")(result, digits)
    return report
