"""Where the cells of a column stand: on stations, between them, or in a named list."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from beamtab.model.arrays import Ints

# A slot is 4 × the station number, plus one of these.
ROOT_SIDE, ON, TIP_SIDE, MIDWAY = -1, 0, 1, 2
_SUFFIXES = {ROOT_SIDE: "-", ON: "", TIP_SIDE: "+", MIDWAY: ".5"}


@dataclass(frozen=True, eq=False)
class Rows:
    """Slots along the beam, ascending from the root; or, with `names`, places in that list."""

    slots: Ints
    names: tuple[str, ...] | None = None
    heading: str = "Station"

    @staticmethod
    def at(stations: Ints, offset: int | Ints = ON) -> "Rows":
        return Rows(4 * stations + offset)

    @staticmethod
    def named(heading: str, names: list[str]) -> "Rows":
        return Rows(np.arange(len(names)), tuple(names), heading)

    def __len__(self) -> int:
        return len(self.slots)

    @cached_property
    def stations(self) -> Ints:
        """The station of each row; for a midway row, the one on its root side."""
        return (self.slots + 1) // 4

    def subset(self, index: Ints) -> "Rows":
        return Rows(self.slots[index], self.names, self.heading)

    def name(self, row: int) -> str:
        slot = int(self.slots[row])
        return self.names[slot] if self.names else slot_name(slot)


def slot_name(slot: int) -> str:
    """`3`; `3.5` midway to 4; `3-` and `3+` on the root and tip sides of a step."""
    station = (slot + 1) // 4
    return f"{station}{_SUFFIXES[slot - 4 * station]}"


#: The one row of a total or a footnote value.
SINGLE = Rows.named("", [""])
