"""Vibration of nonuniform beams, in tables that can be checked by hand.

What is exported here is the public API; everything else is private. Each name is imported when
it is first used, so that a run loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from beamtab.api.analyzer import analyzer
    from beamtab.api.cases import load_case
    from beamtab.api.checks import check, explain
    from beamtab.api.decks import elastodyn
    from beamtab.api.importing import import_case
    from beamtab.api.outcome import Outcome
    from beamtab.api.papers import compare, station_numbers, table
    from beamtab.api.reference import examples, schema
    from beamtab.api.response import harmonic, static, transient
    from beamtab.api.solving import Result, solve
    from beamtab.api.studies import critical, study, sweep
    from beamtab.api.tuning import sensitivity, tune
    from beamtab.model.attachment import Attachment
    from beamtab.model.beam import Beam, Rotation
    from beamtab.model.case import Case
    from beamtab.model.ends import End
    from beamtab.model.errors import InputError
    from beamtab.model.mode import Mode
    from beamtab.model.profile import Profile

__version__ = "0.1.0"
__all__ = [
    "Attachment", "Beam", "Case", "End", "InputError", "Mode", "Outcome", "Profile", "Result",
    "Rotation", "analyzer", "check", "compare", "critical", "elastodyn", "examples", "explain",
    "harmonic", "import_case", "load_case", "schema", "sensitivity", "solve", "static",
    "station_numbers", "study", "sweep", "table", "transient", "tune",
]  # fmt: skip
_MODULES = {
    "api.analyzer": ("analyzer",),
    "api.cases": ("load_case",),
    "api.checks": ("check", "explain"),
    "api.decks": ("elastodyn",),
    "api.importing": ("import_case",),
    "api.outcome": ("Outcome",),
    "api.papers": ("compare", "station_numbers", "table"),
    "api.reference": ("examples", "schema"),
    "api.response": ("harmonic", "static", "transient"),
    "api.solving": ("Result", "solve"),
    "api.studies": ("critical", "study", "sweep"),
    "api.tuning": ("sensitivity", "tune"),
    "model.attachment": ("Attachment",),
    "model.beam": ("Beam", "Rotation"),
    "model.case": ("Case",),
    "model.ends": ("End",),
    "model.errors": ("InputError",),
    "model.mode": ("Mode",),
    "model.profile": ("Profile",),
}

if not TYPE_CHECKING:

    def __getattr__(name):
        for module, names in _MODULES.items():
            if name in names:
                # Whoever holds one of the classes must be able to pickle it.
                import_module("beamtab.api.pickling")
                globals()[name] = getattr(import_module(f"beamtab.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'beamtab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
