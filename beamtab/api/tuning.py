"""`sensitivity` and `tune`: how the frequencies depend on the inputs."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from beamtab.api.arguments import (
    Amount,
    amount,
    amount_text,
    call_text,
    percentage,
    refusal,
    several,
    whole,
    words,
)
from beamtab.api.cases import AnyCase, Changes, drafted, guarded, load_case, with_options, with_part
from beamtab.api.outcome import Outcome, in_digits
from beamtab.inputs.numbers import plain_number, quoted
from beamtab.inputs.quantities import Converter, meanings, quantity_in
from beamtab.inputs.words import normal, suggestion
from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.units import OMEGA, Unit
from beamtab.reports.amounts import unit_of_key
from beamtab.reports.content.sensitivity import sensitivity_report
from beamtab.reports.content.tuning import tuning_report
from beamtab.studies.sensitivity import sensitivity as sensitivity_of
from beamtab.studies.tuning import tune as tune_case

if TYPE_CHECKING:
    from beamtab.inputs.case.built import Built
    from beamtab.inputs.case.drafts import Draft

#: The key of a tolerance that holds for every input with none of its own.
EVERY_INPUT = "all"


def sensitivity(
    case: AnyCase,
    *,
    modes: int | None = None,
    segments: int = 10,
    tolerance: Amount | Mapping[str, Amount] | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Outcome:
    """Each frequency's derivative by every property along the span, and by every attachment.

    `tolerance` is in percent: of every input, or by key, as in {"EI": 5, "attachments.1.mass": 2}.
    """
    segments = whole("segments", segments, 1, limits.SEGMENTS)
    given = tolerance if isinstance(tolerance, Mapping) else {EVERY_INPUT: tolerance}
    percents = {str(k): percentage("tolerance", v) for k, v in given.items() if v is not None}
    loaded = with_options(load_case(case, part=part, set=set), modes=modes)
    with guarded(loaded):
        found = sensitivity_of(loaded, segments)
    keys = [each.key for each in found.inputs]
    scatter = found.scatter(_by_input(percents, keys)) if percents else None
    call = call_text("sensitivity", case, segments=segments, tolerance=tolerance)
    return Outcome(
        "sensitivity", call, in_digits(sensitivity_report, found, scatter), found.converged
    )


def _by_input(percents: dict[str, float], keys: list[str]) -> dict[str, float]:
    """A property may go without `beam.`, and a group such as `attachments.2` means all in it."""
    found: dict[str, float] = {}
    for name in sorted(percents, key=lambda name: (name != EVERY_INPUT, name.count("."))):
        starts = (f"{normal(name)}.", f"beam.{normal(name)}.")
        named = [key for key in keys if name == EVERY_INPUT or f"{normal(key)}.".startswith(starts)]
        if not named:
            raise InputError(f"the case has no input {quoted(name)}. {suggestion(name, keys)}")
        found |= dict.fromkeys(named, percents[name])
    return found


def tune(
    case: AnyCase,
    key: str,
    hertz: Amount,
    *,
    mode: int | str = 1,
    between: Sequence[Amount] | None = None,
    part: str | None = None,
    set: Changes = None,
) -> Outcome:
    """The `value` of one input that gives a mode that frequency; None if there is none.

    `key` is as in `sweep`, and `mode` a number or a label such as "edge 1". The value, and bare
    numbers in `between`, are in the case's system of units.
    """
    key, wanted = words("key", key), _in_hertz(hertz)
    is_label = isinstance(mode, str) and not mode.strip().isdecimal()
    number = int(mode) if isinstance(mode, str) and not is_label else mode
    which = str(mode).strip().lower() if is_label else whole("mode", number, 1, limits.MODES)
    draft = drafted(case, with_part(set, part), swept=key)
    written = draft.written(key)
    own = quantity_in(written)
    if not draft.is_one_value(key) or (written and not own and plain_number(written) is None):
        raise InputError(
            f"{key} is not one number, and tune changes one. Name one, as in beam.EI.value.2, or "
            "see what a share more of it does with `beamtab sensitivity`."
        )
    base = _as_it_stands(draft, key)
    first = _in_system(written or "0", key, base)
    if between is not None:
        bounds = [
            _in_system(amount_text("between", v), key, base) for v in several("between", between, 2)
        ]
        if len({*bounds}) != 2:
            raise refusal("between", between, "Give two different values.")
    else:
        bounds = [0.0, base.length] if normal(key).endswith(".x") else []
    with guarded(base):
        found = tune_case(
            lambda v: draft.case_with(key, repr(float(v))), which, wanted, first, bounds
        )
    own_unit = (own[1], _in_system(f"1 {own[1]}", key, base)) if own else None
    call = call_text("tune", case, key, hertz=wanted, mode=which, between=bounds or None)
    sound = bool(found.solutions) and found.solutions[0].result.converged
    return Outcome("tune", call, in_digits(tuning_report, found, key, which, own_unit), sound)


def _as_it_stands(draft: "Draft | Built", key: str) -> Case:
    """A case may be whole only once it has this key."""
    try:
        return draft.case()
    except InputError:
        if draft.written(key):
            raise
        return draft.case_with(key, "1")


def _in_hertz(hertz: Any) -> float:
    text = amount_text("hertz", hertz)
    found = plain_number(text)
    if found is None:
        found = amount("hertz", text, OMEGA) / amount("hertz", "1 Hz", OMEGA)
    if not 0 < found <= limits.MAGNITUDE:
        raise refusal("hertz", text, "It must be above zero.")
    return found


def _in_system(text: str, key: str, case: Case) -> float:
    """The case's reader has the last word on the unit, so any that fits the key's will do here."""
    if (number := plain_number(text)) is not None:
        return number
    if not (quantity := quantity_in(text)):
        raise refusal("a value", text, "That is not a usable number.")
    unit, known = unit_of_key(key), meanings(quantity[1])
    if not any(unit[:3]) and known and unit[:3] not in known:
        mass, length, time = map(int, next(iter(known))[:3])
        unit = Unit(mass, length, time)
    return quantity[0] * Converter(case.units).factor(quantity[1], unit)
