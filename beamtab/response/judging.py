"""How far a response may be trusted, from what the last modes changed."""

from collections.abc import Mapping

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.response.fields import families, main_fields, strays

#: An error of a motion, its force or its velocity that draws a warning.
TOLERANCE = 1e-3
#: That of a shear, a stress or a reaction; and of an acceleration, which a mere corner in a history
#: leaves in some doubt.
LOOSE_TOLERANCE, LOOSEST_TOLERANCE = 1e-2, 5e-2
#: A field that is less than this share of the largest of its kind has the loose tolerance.
FAINT = 1e-2


def in_words(name: str) -> str:
    return name.replace("_", " ")


def leading_fields(case: Case, fields: Mapping[str, np.ndarray]) -> list[str]:
    """Each motion and its force, but for those that are only a faint echo of another."""
    faint = strays(case, fields, FAINT)
    return [name for name in main_fields(case) if name not in faint]


def allowance(name: str, target: float) -> float:
    """For a leading field. Only a plate's stress leads, and it is judged as loosely as a beam's."""
    return target * LOOSE_TOLERANCE / TOLERANCE if name == "stress" else target


def rough_fields(case: Case, errors: Mapping[str, float], leading: list[str]) -> str:
    """Those whose errors are too large, and by how much; empty if there is none."""
    allowed = {family.acceleration: LOOSEST_TOLERANCE for family in families(case)}
    velocities = [family.velocity for family in families(case) if family.motion in leading]
    allowed |= {name: allowance(name, TOLERANCE) for name in leading + velocities}
    rough = [
        f"{in_words(name)} by {error:.0e}"
        for name, error in errors.items()
        if error > allowed.get(name, LOOSE_TOLERANCE)
    ]
    return " and ".join(filter(None, [", ".join(rough[:-1]), *rough[-1:]]))


def misses(hand: np.ndarray, exact: np.ndarray, scale: Floats | float) -> float:
    """The most by which rows differ, as a share of the `scale` of each."""
    gaps = np.fmax.reduce(np.abs(hand - exact), axis=-1, initial=0.0)
    shares = np.divide(gaps, scale, out=np.zeros(np.shape(gaps)), where=np.asarray(scale) > 0)
    return float(shares.max(initial=0))
