"""The checks that a shell must pass."""

import numpy as np

from beamtab.model import limits
from beamtab.model.beam import Beam
from beamtab.model.case import Case
from beamtab.model.checks import check_number
from beamtab.model.ends import Hold
from beamtab.model.errors import InputError
from beamtab.model.shell import SHELL_KEYS, Shell

_FIELDS = (*SHELL_KEYS, "root", "tip", "source")


def validate_shell(case: Case, shell: Shell) -> None:
    _check_keys(case)
    for name in ("radius", "E", "density"):
        check_number(getattr(shell, name), ("shell", name), "positive")
    if not -1 < shell.poisson <= 0.5:
        raise InputError("shell.poisson must be above −1 and at most 0.5.", "shell", "poisson")
    _check_thickness(shell, case.length)
    radii = case.length / shell.radius
    if radii > limits.SHELL_RADII * (1 + 1e-9):
        raise InputError(
            f"the shell is {radii:.3g} radii long; the limit is {limits.SHELL_RADII:,}. "
            "Check the units, or solve it as a beam with a `tube` section.",
            "length",
        )
    if radii * limits.SHELL_LENGTHS < 1 - 1e-9:
        raise InputError(
            f"the shell is {radii:.3g} radii long; the least is 1/{limits.SHELL_LENGTHS:,}. "
            "Check the units of its length and radius.",
            "length",
        )


def _check_keys(case: Case) -> None:
    """A case file's are refused as it is read. These were set through the classes."""
    bare = Case(length=1, beam=Beam())
    for name in Case.__dataclass_fields__:
        value = getattr(case, name)
        if name not in _FIELDS and value and value != getattr(bare, name):
            raise InputError(f"{name} has no meaning for a shell. Remove it.", name)
    if case.fitted:
        raise InputError("only a beam's stations are fitted. List them, or remove it.", "stations")
    for name, end in (("root", case.root), ("tip", case.tip)):
        if isinstance(end, Hold) and {"edge", "edge_slope"} & set(end.motions):
            raise InputError(
                "a shell's end holds any of axial, twist (hoop motion), flap (radial motion) and "
                "flap_slope, the same all round. Remove edge and edge_slope.",
                "ends",
                name,
            )


def _check_thickness(shell: Shell, length: float) -> None:
    s, values = shell.thickness.samples
    least = shell.radius / limits.SHELL_WALLS
    if len(wrong := np.flatnonzero(~((values >= least * (1 - 1e-9)) & (values <= shell.radius)))):
        at = wrong[np.argmin(s[wrong])]
        raise InputError(
            f"shell.thickness is {values[at]:g} at x = {s[at] * length:g}. It must be from "
            f"1/{limits.SHELL_WALLS:,} of the radius, {shell.radius:g}, to all of it.",
            "shell",
            "thickness",
        )
    if (pieces := len(shell.thickness.knots) - 1) > limits.SHELL_PIECES:
        raise InputError(
            f"shell.thickness has {pieces:,} pieces; the limit is {limits.SHELL_PIECES:,}. "
            "Give fewer rows.",
            "shell",
            "thickness",
        )
