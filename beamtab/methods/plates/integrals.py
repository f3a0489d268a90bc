"""The work that a pressure, or the plate's own inertia, does on each shape function."""

import numpy as np

from beamtab.methods.plates.matrices import rods_by_panel, strip
from beamtab.methods.plates.shape_functions import evaluated
from beamtab.methods.plates.space import Space
from beamtab.model.arrays import Floats
from beamtab.model.plate import Surface


def pressed(space: Space, pressure: Surface, with_stiffeners: bool = False) -> Floats:
    """If `with_stiffeners`, their mass for each unit of length is a load too."""
    forces = np.zeros(space.size)
    by_panel = rods_by_panel(space) if with_stiffeners else {}
    # A pressure that jumps inside a panel takes very many points, and a nest multiplies them.
    spare = 6 if not space.layout.rough else 100 if space.layout.nested else 300
    for i, j, unknowns in space.panels:
        x, y = strips = strip(space, 0, i, unknowns, spare), strip(space, 1, j, unknowns, spare)
        along_x, along_y = (each.values[0] * each.weights for each in strips)
        work = along_x @ pressure(x.places[:, None], y.places[None, :]) @ along_y.T
        for rod in by_panel.get((i, j), []):
            factors = [along_x.sum(axis=1), along_y.sum(axis=1)]
            on_line = evaluated(strips[rod.axis].functions, np.array([rod.place]))
            factors[rod.axis] = on_line[0, :, 0]
            work += rod.mass * np.outer(*factors)
        forces[unknowns] += work[x.own, y.own]
    return forces


def carried(space: Space) -> Floats:
    """The force on each that gives every mass a unit acceleration."""
    layout, plate = space.layout, space.layout.plate
    forces = pressed(space, lambda x, y: plate.density * plate.thickness(x, y), True)
    for item, place in zip(layout.case.attachments, layout.points, strict=True):
        if item.mass:
            forces += item.mass * space.at(*place)
    return forces
