"""The report of `beamtab critical`."""

import math
from typing import Any

from beamtab.reports.description import case_report, describe
from beamtab.reports.report import Grid, Report, Strip, View, drawing, listing
from beamtab.studies.critical import Critical, CriticalSpeed

RPM = 60 / math.tau


def critical_report(found: Critical) -> Report:
    case, top = found.case, abs(found.case.spin_speed)
    orders = ", ".join(f"{order:g}" for order in found.orders)
    searched = f"order{'s' if found.orders[1:] else ''} {orders}, up to {top * RPM:.6g} rpm"
    preface = [
        _in_a_line(found.speeds, searched),
        "The case at the highest speed:",
        *describe(case),
        f"Method: converged. Every mode is searched for {searched}.",
    ]

    def data() -> dict[str, Any]:
        speeds = [
            each._asdict() | {"rpm": each.speed * RPM, "hertz": each.order * each.speed / math.tau}
            for each in found.speeds
        ]
        return {
            "to": top,
            "orders": list(found.orders),
            "converged": found.converged,
            "speeds": speeds,
        }

    figures = {"campbell": drawing("study_figures:critical_diagram", found)}
    return case_report(
        case, preface, lambda view: [_speeds(found, view)], data, found.warnings, figures
    )


def _in_a_line(speeds: list[CriticalSpeed], searched: str) -> str:
    if not speeds:
        return f"No mode meets {searched}."
    rpm = [f"{each.speed * RPM:.6g}" for each in speeds]
    return f"Critical speeds, rpm: {', '.join(rpm if len(rpm) <= 6 else [*rpm[:5], '…'])}"


def _speeds(found: Critical, view: View) -> Grid:
    speeds, roomy = found.speeds, view is not View.SCREEN
    strips = [
        Strip("Speed, rad/s", [each.speed for each in speeds], style="#.10g"),
        Strip("rpm", [each.speed * RPM for each in speeds], style="#.7g"),
        Strip("Order", [each.order for each in speeds], style="g"),
        Strip("Mode", [each.mode for each in speeds]),
    ]
    if any(each.label for each in speeds):
        strips.append(Strip("Label", [each.label for each in speeds], prose=True))
    if found.case.is_shaft:
        strips.append(Strip("Whirl", [each.whirl for each in speeds], prose=True))
    if roomy or not found.case.is_shaft:
        hertz = [each.order * each.speed / math.tau for each in speeds]
        strips.append(Strip("f, Hz", hertz, style="#.7g"))
    if any(each.damping_ratio for each in speeds):
        strips.append(Strip("ζ", [each.damping_ratio for each in speeds], style=".3g"))
    strips.append(Strip("Rel. error", [each.error_estimate for each in speeds], style=".0e"))
    remarks = ["For the working, solve at one of these speeds."] if speeds else ["There is none."]
    if not found.converged:
        remarks.append("NOT CONVERGED: see the warnings.")
    return listing("Critical speeds", *strips, remarks=remarks)
