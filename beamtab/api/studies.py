"""`study`, `sweep` and `critical`."""

from typing import Any

import numpy as np

from beamtab.api.arguments import (
    Amount,
    amount,
    amount_text,
    call_text,
    positive,
    progress_of,
    refusal,
    several,
    unit_text,
    words,
)
from beamtab.api.cases import AnyCase, Changes, drafted, guarded, load_case, with_options, with_part
from beamtab.api.outcome import Outcome, in_digits
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.quantities import quantity_in
from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.sizes import Progress, check_product
from beamtab.model.units import OMEGA
from beamtab.reports.content.critical import critical_report
from beamtab.reports.content.study import study_report
from beamtab.reports.content.sweep import sweep_report
from beamtab.studies.critical import critical as critical_speeds
from beamtab.studies.speeds import at_speed
from beamtab.studies.study import study as study_case
from beamtab.studies.sweep import SPEED
from beamtab.studies.sweep import sweep as sweep_cases

MOST_ORDERS = 100


def study(
    case: AnyCase,
    *,
    accuracy: float = 1.0,
    modes: int | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Outcome:
    """Each hand method's error as its stations increase. `accuracy` is in percent of ω."""
    if not isinstance(accuracy, int | float | np.number):
        raise refusal("accuracy", accuracy, "It must be a plain number, in percent.")
    percent = positive("accuracy", accuracy)
    loaded = with_options(load_case(case, part=part, set=set), modes=modes)
    with guarded(loaded):
        found = study_case(loaded, percent)
    call = call_text("study", case, accuracy=percent)
    return Outcome("study", call, in_digits(study_report, found), not found.warnings)


def sweep(
    case: AnyCase,
    key: str,
    values: Any,
    *,
    unit: Any = "",
    log: bool = False,
    method: str | None = None,
    modes: int | None = None,
    intervals: int | None = None,
    part: str | None = None,
    set: Changes = None,
    progress: Progress | None = None,
) -> Outcome:
    """Frequencies as one input takes each of `values`, with each mode followed by its shape.

    `key` is the input's place in a case file, such as attachments.1.mass or rotation.speed.
    `values` are a pint array, or numbers in `unit` or else the case's system. `log` is for the
    plot's axis. The method is converged, unless one is named.
    """
    key = words("key", key)
    numbers, unit = _in_one_unit(several("values", values, limits.SWEEP_POINTS), unit_text(unit))
    texts = [f"{number:.15g} {unit}".strip() for number in numbers]
    draft = drafted(case, with_part(set, part), swept=key)
    cases: list[Case] = []
    for text in texts:
        if cases and cases[0].is_shaft and key.lower() == SPEED:
            # No other key of a shaft is read or checked in the light of its speed.
            cases.append(at_speed(cases[0], amount(key, text, OMEGA)))
            continue
        cases.append(with_options(draft.case_with(key, text), method, modes, intervals))
        _check_sweep(cases[-1], len(texts))
    with guarded(cases[0]):
        labels = [f"{key} = {text}" for text in texts]
        found = sweep_cases(cases, labels, progress_of(progress), over_speed=key.lower() == SPEED)
    if not unit and (own := quantity_in(draft.written(key))):
        found.warnings.append(
            f"the values have no unit, so they are in the case's system, not in {own[1]}. "
            f"For that, write {texts[-1]}{own[1]}."
        )
    call = call_text("sweep", case, key, numbers, unit=unit or None, log=bool(log) or None)
    report = in_digits(sweep_report, found, key, unit, np.array(numbers), log)
    return Outcome("sweep", call, report, found.converged)


def critical(
    case: AnyCase, to: Amount, *, orders: Any = 1, part: str | None = None, set: Changes = None
) -> Outcome:
    """The speeds, from rest `to` that one, at which a mode meets any of the `orders` of rotation.

    `to` is in rad/s unless it has a unit. The case's `rotation` says whether it is a shaft or a
    blade; of its speed, only the sign is used.
    """
    top = positive("to", to, OMEGA)
    multiples = sorted(
        {positive("an order", each) for each in several("orders", orders, MOST_ORDERS)}
    )
    multiples = [int(order) if order.is_integer() else order for order in multiples]
    draft = drafted(case, with_part(set, part))
    given = draft.case()
    if not given.rotation:
        raise InputError(
            "the case has no rotation. Add `rotation: {about: axis}` for a shaft, or "
            "`rotation: {about: hub}` for a blade, as with --set rotation.about=hub.",
            place=given.source.name,
        )
    loaded = draft.case_with(SPEED, repr(-top if given.spin_speed < 0 else top))
    with guarded(loaded):
        found = critical_speeds(loaded, multiples)
    call = call_text("critical", case, top, orders=multiples)
    return Outcome("critical", call, in_digits(critical_report, found), found.converged)


def _check_sweep(case: Case, points: int) -> None:
    """Every point's case is read before the first is solved, and is kept."""
    rows = sum(len(profile.knots) for profile in case.beam.given().values())
    rows += len(case.shell.thickness.knots) if case.shell else 0
    for name, count, limit in (
        ("modes", case.modes_wanted, limits.SWEEP_MODES),
        ("rows of properties", rows, limits.SWEEP_ROWS),
    ):
        remedy = f"Use fewer points or {name}."
        check_product("sweep", {"points": points, name: count}, limit, remedy)


def _in_one_unit(values: list[Amount], unit: str) -> tuple[list[float], str]:
    pairs = [number_and_unit(amount_text("a value", value)) for value in values]
    # Zero is the same in any unit.
    units = {own or unit for number, own in pairs if own or number} | ({unit} - {""})
    if len(units) > 1:
        raise InputError("the values differ in their units. Give them all in the same unit.")
    return [number for number, _ in pairs], units.pop() if units else ""


def number_and_unit(text: str) -> tuple[float, str]:
    number, unit = quantity_in(text) or (plain_number(text), "")
    if number is None or abs(number) > limits.MAGNITUDE:
        raise refusal("a value", text, "That is not a usable number.")
    return number, unit
