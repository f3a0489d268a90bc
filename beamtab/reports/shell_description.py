"""A shell as it was understood, in words."""

from beamtab.methods.shell.wall import held_at
from beamtab.model import units as u
from beamtab.model.case import Case
from beamtab.model.ends import End, Hold
from beamtab.model.shell import Shell
from beamtab.reports.amounts import amount, profile_in_words

_MOTIONS = ("axial motion", "hoop motion", "radial motion", "the wall's slope")


def describe_shell(case: Case, shell: Shell) -> list[str]:
    units = case.units
    return [
        f"Cylindrical shell; length {amount(case.length, u.LENGTH, units)}; "
        f"radius {amount(shell.radius, u.LENGTH, units)} to the middle of the wall.",
        _end("root", case.root),
        _end("tip", case.tip),
        f"Thickness {profile_in_words(shell.thickness, u.LENGTH, units)}.",
        f"E {amount(shell.E, u.STRESS, units)}; ν {shell.poisson:g}; "
        f"density {amount(shell.density, u.DENSITY, units)}.",
        "n is a mode's number of hoop waves. A sine and cosine pair counts once.",
    ]


def _end(name: str, end: End | Hold) -> str:
    held = ", ".join(_MOTIONS[index] for index in held_at(end))
    if isinstance(end, End) and held:
        return f"The {name} is {end}: it holds {held}."
    return f"The {name} holds {held}." if held else f"The {name} is free."
