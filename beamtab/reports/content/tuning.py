"""The report of `beamtab tune`."""

from typing import Any

from beamtab.reports.amounts import amount, labelled, number, unit_of_key
from beamtab.reports.description import case_report, describe
from beamtab.reports.report import Report, Strip, drawing, listing
from beamtab.studies.tuning import Point, Tuning

#: A value that moves the frequency by less than this share of its own change is not fixed by it.
FLAT = 1e-4


def _error(point: Point) -> float | None:
    """Of its frequency, as a share."""
    percent = point.mode.error_percent
    return point.mode.error_estimate if percent is None else abs(percent) / 100


def _remarks(tuning: Tuning, key: str, own_unit: tuple[str, float] | None) -> list[str]:
    value = tuning.solutions[0].value
    size = f"{value / own_unit[1]:.8g} {own_unit[0]}" if own_unit else f"{value:.8g}"
    setting = f'"{key}={size}"' if own_unit else f"{key}={size}"
    remarks = [f"To use it: --set {setting}"]
    if (slope := tuning.slope) and abs(slope) > FLAT:
        remarks.append(
            f"To first order, 1 % more frequency takes {number(1 / slope, 3)} % more of this value."
        )
    return remarks


def tuning_report(
    tuning: Tuning, key: str, mode: int | str, own_unit: tuple[str, float] | None
) -> Report:
    """`own_unit` is that which the case wrote the value in, and its size."""
    lowest, highest = (pick(tuning.tried, key=lambda point: point.hertz) for pick in (min, max))
    best = tuning.solutions[0] if tuning.solutions else None
    shown = best or min((lowest, highest), key=lambda point: abs(point.hertz - tuning.hertz))
    case, unit = shown.result.case, unit_of_key(key)
    name = f"mode {mode}" if isinstance(mode, int) else mode
    points, warnings = tuning.solutions or [lowest, highest], list(shown.result.warnings)
    if best:
        title, remarks = f"Where {name} is {tuning.hertz:g} Hz", _remarks(tuning, key, own_unit)
        if tuning.slope is not None and abs(tuning.slope) <= FLAT:
            warnings.append(f"{name} hardly depends on {key} here, so other values do as well.")
    else:
        title, remarks = f"The range of {name}", []
        first, last = (amount(tuning.tried[end].value, unit, case.units, 3) for end in (0, -1))
        within = lowest.hertz < tuning.hertz < highest.hertz
        warnings.append(
            f"no {key} from {first} to {last} puts {name} at {tuning.hertz:g} Hz. It goes from "
            f"{lowest.hertz:.6g} to {highest.hertz:.6g} Hz"
            + (", but jumps past that." if within else ". Change another input.")
        )
    grid = listing(
        title,
        Strip(key, [point.value for point in points], style=".8g", unit=unit.name(case.units)),
        Strip("f, Hz", [point.hertz for point in points], style=".8g"),
        Strip("Error of f", [_error(point) for point in points], style=".1g"),
        remarks=remarks,
    )

    def data() -> dict[str, Any]:
        error = _error(best) if best else None
        return {
            "input": key,
            "mode": mode,
            "hertz": tuning.hertz,
            "method": shown.result.method,
            "value": best.value if best else None,
            "values": [point.value for point in tuning.solutions],
            "relative_derivative": tuning.slope,
            "error_estimate": error / abs(tuning.slope) if error and tuning.slope else None,
            "range": None if best else [lowest.hertz, highest.hertz],
            "tried": [{"value": point.value, "hertz": point.hertz} for point in tuning.tried],
        }

    label = labelled(key, unit, case.units)
    figures = {"tune": drawing("input_figures:tuning_curve", tuning, label, name)}
    return case_report(
        case,
        [f"The case with {key} at {amount(shown.value, unit, case.units)}:", *describe(case)],
        lambda view: [grid],
        data,
        warnings,
        figures,
    )
