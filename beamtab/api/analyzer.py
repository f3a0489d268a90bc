"""`analyzer`."""

from beamtab.api.arguments import Amount, call_text, percentage, positive, refusal
from beamtab.api.cases import AnyCase, Changes, guarded, load_case, with_options
from beamtab.api.outcome import Outcome, in_digits
from beamtab.model.units import TIME
from beamtab.reports.content.analyzer import analyzer_report
from beamtab.studies.analyzer import analyzer as analyzer_of


def analyzer(
    case: AnyCase,
    *,
    intervals: int | None = None,
    modes: int | None = None,
    rc: Amount | None = None,
    until: Amount | None = None,
    tolerance: Amount | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Outcome:
    """Howe's circuit for the `differences` beam. `save("beam.cir")` writes its netlist.

    `rc` is the integrators' time constant, `until` the beam's time at which the netlist stops, and
    `tolerance` the summing resistors' error in percent.
    """
    rc, until = (
        v if v is None else positive(n, v, TIME) for n, v in (("rc", rc), ("until", until))
    )
    percent = None if tolerance is None else percentage("tolerance", tolerance)
    if percent == 100:
        raise refusal("tolerance", tolerance, "It must be below 100 percent.")
    loaded = with_options(load_case(case, part=part, set=set), modes=modes, intervals=intervals)
    with guarded(loaded):
        found = analyzer_of(loaded, rc, until, percent)
    call = call_text("analyzer", case, rc=rc, until=until, tolerance=percent)
    return Outcome("analyzer", call, in_digits(analyzer_report, found), found.result.converged)
