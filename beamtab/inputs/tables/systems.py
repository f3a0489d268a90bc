"""A table's own consistent system of units, such as kN, m and t, for a case that names none."""

import math

from beamtab.inputs import quantities as q
from beamtab.inputs.tables.use import Use
from beamtab.model.units import UnitSystem

_METRES = (1.0, 0.01, 0.001, 0.0254, 0.3048)


def admit_own_system(use: Use) -> None:
    """Its units then need no conversion. It takes a force and a mass to show that they agree."""
    converter = use.reading.converter
    if converter.named:
        return
    units = [unit for column in use.table.columns for unit in column.units]
    sizes = [
        (mass, length, time, size)
        for unit in units
        for (mass, length, time, *other), size in list(q.meanings(unit).items())[:1]
        if mass == 1 and not other
    ]
    if not {0, -2} <= {time for _, _, time, _ in sizes}:
        return
    for metres in _METRES:
        kilograms, *others = (size / metres**length for _, length, _, size in sizes)
        if all(math.isclose(kilograms, other) for other in others):
            converter.admit(UnitSystem("", "", "", metres, kilograms))
