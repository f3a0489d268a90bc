"""Which of a mode's motions leads, and which are worth showing."""

import numpy as np

from beamtab.model.case import Case
from beamtab.model.mode import AT_REST, Mode

#: The fields of a mode that are motions, and the family of each.
FAMILY_OF = {"deflection": "flap", "twist": "torsion", "edge": "edge", "axial": "axial"}
#: A motion matters if it has this share of the strain energy,
LEAST_SHARE = 1e-3
#: or if it is a translation of this share of the largest that does.
LEAST_SIZE = 0.02


def _sizes(case: Case, mode: Mode) -> dict[str, float]:
    """Of the motions that the mode has, as lengths."""
    return {
        name: float(np.abs(values).max()) * (case.length if name == "twist" else 1)
        for name in FAMILY_OF
        if (values := getattr(mode, name)) is not None
    }


def leading_motion(case: Case, mode: Mode) -> str:
    """The one that the mode is scaled by: its family's, unless that is at rest."""
    if case.shell:
        return "deflection"
    sizes = _sizes(case, mode)
    family = mode.label.split()[0] if mode.label else None
    own = next((name for name in sizes if FAMILY_OF[name] == family), next(iter(sizes)))
    liveliest = max(sizes, key=sizes.__getitem__)
    return liveliest if sizes[own] < AT_REST * sizes[liveliest] else own


def motions_that_matter(case: Case, mode: Mode) -> list[str]:
    """All those of a planar mode."""
    sizes = _sizes(case, mode)
    if not mode.label:
        return list(sizes)
    strained = {name for name in sizes if getattr(mode, f"{FAMILY_OF[name]}_share") >= LEAST_SHARE}
    strained.add(leading_motion(case, mode))
    largest = max((sizes[name] for name in strained - {"twist"}), default=np.inf)
    large = {name for name in sizes if name != "twist" and sizes[name] > LEAST_SIZE * largest}
    return [name for name in sizes if name in strained | large]


def motion_word(name: str) -> str:
    """Beside the other motions, deflection is called flap."""
    return "flap" if name == "deflection" else name
