"""The water round a tower. FAST 7 has it in its platform file; later versions, in HydroDyn's."""

import math

import numpy as np

from beamtab.inputs.turbines.between_rows import only_between
from beamtab.inputs.turbines.elastodyn_files import Values
from beamtab.inputs.turbines.imported import Imported

_KEY = "beam.added_mass"


def give_water(case: Imported, platform: Values, base: float, height: float) -> None:
    """The tower rises by `height` from `base`, which is measured from the still water's level."""
    line, name = platform.find("TwrLdMod"), platform.file.path.name
    model = line.whole("TwrLdMod", 0, 2) if line else 0
    if model == 2:
        text = f"left out of {name}: any soil or water of UserTwrLd, which TwrLdMod 2 calls."
        case.warn(text, unless=_KEY)
    elif line and model and not platform.find("TwrDiam"):
        case.warn(f"left out of {name}: TwrLdMod, since there is no TwrDiam.", unless=_KEY)
    elif line and model:
        area = math.pi * platform.amount("TwrDiam") ** 2 / 4
        added = platform.amount("TwrCA") * platform.amount("WtrDens") * area
        wet = np.sort((np.array([-platform.amount("WtrDpth"), 0]) - base) / height)
        if added and max(wet[0], 0) < min(wet[1], 1):
            how = "TwrCA × WtrDens × π TwrDiam² / 4"
            case.give(_KEY, only_between(wet, np.full(2, added)), line.place, how)
            case.note(
                f"From the sea bed to the still surface, the water adds {how} = {added:,.1f} "
                "kg/m. Its drag and waves are left out.",
                about=_KEY,
            )


def warn_of_water(case: Imported, top: Values, submerged: bool = False) -> None:
    """A main file alone cannot say whether there is HydroDyn, so there may be."""
    name = top.file.path.name
    if top.number("MHK", 0.0):
        case.warn(f"left out of {name}: the added mass and buoyancy of the water.", unless=_KEY)
    elif submerged and top.number("CompHydro", 1.0):
        case.warn(
            f"left out of {name}: any water or soil round the tower, though TowerBsHt is below "
            f"zero. Give them as {_KEY} and beam.foundation.",
            unless=_KEY,
        )
