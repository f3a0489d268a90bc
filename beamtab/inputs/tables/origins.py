"""Where the root is, among positions that need not start from it."""

import math
import re
from typing import NamedTuple

from beamtab.inputs.positions import END_SLACK
from beamtab.inputs.tables.columns import Column
from beamtab.inputs.tables.headings import RADIUS, words
from beamtab.inputs.tables.use import Use
from beamtab.inputs.tables.values import Values

#: Fractions of a rotor's radius are seldom given to more than three places.
_FRACTION_SLACK = 1e-3


class Origin(NamedTuple):
    #: The position of the root, as the column has it.
    start: float
    #: The case's length in one unit of the column's.
    stretch: float = 1.0


def find_origin(x: Values, column: Column, use: Use) -> Origin | None:
    """None if the positions do not cover the beam."""
    length = use.reading.known["length"]
    low, high = float(x.numbers.min()), float(x.numbers.max())
    for stretch in (1.0,) if x.unit else (1.0, length):
        if max(abs(low * stretch), abs(high * stretch - length)) <= END_SLACK * length:
            return Origin(0.0, stretch)
    if abs(high - low - length) <= END_SLACK * length:
        return Origin(low)
    whole = length if x.unit == "%" else 1.0
    if x.unit in ("", "%") and 0 < low < high and math.isclose(high, whole):
        hub = use.reading.known.get("rotation", {}).get("hub_radius", 0.0)
        of_rotor = bool(re.search(r"r ?/ ?R", column.heading))
        if of_rotor or (hub > 0 and abs(low / high - hub / (hub + length)) < _FRACTION_SLACK):
            return Origin(low, length / (high - low))
    return None


def tell_of_origin(origin: Origin, column: Column, use: Use) -> None:
    """A radius gives the hub's, where the case does not."""
    root = origin.start * origin.stretch
    if not root:
        return
    rotation = use.reading.known.get("rotation", {})
    slack = _FRACTION_SLACK * (root + use.reading.known["length"])
    if abs(rotation.get("hub_radius", math.inf) - root) <= slack:
        return
    text = f"{column.title} starts at {origin.start:g}, which was taken for the root. "
    radius = re.fullmatch(RADIUS, words(column.label.name)) and root > 0
    if rotation and radius and "hub_radius" not in rotation:
        rotation["hub_radius"] = root
        text += f"So rotation.hub_radius is {root:g}; give it, if it is not."
    elif rotation:
        text += f"Check rotation.hub_radius, which is {rotation.get('hub_radius', 0):g}."
    else:
        text += "The case's own x are measured from there."
    if abs(root + use.reading.known["length"]) <= END_SLACK * -root:
        text += " If the root is at 0, say which end the first row is with `first_row`."
    use.warn(column.line, text)
