"""Vibration of nonuniform beams, in tables that can be checked by hand.

What is exported here is the public API; everything else is private.
"""

from beamtab.inputs.case.case_file import load_case
from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model.beam import Attachment, Beam, End, Rotation
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.mode import Mode
from beamtab.model.profile import Profile


def _notebook_tables(result: Result) -> str:
    from beamtab.reports.content.solution import solution_report
    from beamtab.reports.writers.page import notebook_tables

    return notebook_tables(solution_report(result))


# Set here because reports stand above results, which cannot import them.
Result._repr_html_ = _notebook_tables  # type: ignore[attr-defined]

__version__ = "0.1.0"
__all__ = [
    "Attachment",
    "Beam",
    "Case",
    "End",
    "InputError",
    "Mode",
    "Profile",
    "Result",
    "Rotation",
    "load_case",
    "solve",
]
