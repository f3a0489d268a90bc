"""The reports of `static`, `transient` and `harmonic`."""

from beamtab.reports.content.response.harmonic import harmonic_report
from beamtab.reports.content.response.static import static_report
from beamtab.reports.content.response.transient import transient_report

__all__ = ["harmonic_report", "static_report", "transient_report"]
