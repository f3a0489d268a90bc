"""All the low modes of the station model at once, by iterating a block of shapes.

Sweeping finds one mode at a time, and cannot know if it passed one by. This runs the very same
columns on many shapes together, so it can tell. It also supplies the starting sketch.
"""

from typing import NamedTuple

import numpy as np

from beamtab.methods.block_iteration import dominant_modes
from beamtab.methods.tn1522.steps import Steps
from beamtab.model.arrays import EPSILON, Floats
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Table, rework


class Spectrum(NamedTuple):
    #: Ascending; may hold more than were asked for, or fewer.
    omega2: Floats
    shapes: list[dict[str, Floats]]
    #: The least change of shape that an iteration of each mode can reach.
    noise: Floats


def spectrum(steps: Steps, count: int) -> Spectrum:
    beam, table = steps.beam, Table("trial", "")
    sizes = {"Y": len(beam.grid.stations)}
    if beam.point_inertia:
        sizes["turn"] = len(beam.turning)
    if beam.mounts:
        sizes["sprung"] = len(beam.mounts.mass.rows)
    shape = steps.given_shape(table, {part: np.ones(size) for part, size in sizes.items()})
    derived, _ = steps.deflect(table, shape)
    inputs = [column for column in shape.values() if isinstance(column, Column)]
    cuts = np.cumsum(list(sizes.values()))[:-1]

    def deflect(block: Floats) -> Floats:
        read = rework(table, dict(zip(inputs, np.split(block, cuts, axis=-1), strict=True)))
        return np.concatenate([derived[part].evaluate(read) for part in sizes], axis=-1)

    found = dominant_modes(deflect, sum(sizes.values()), count)
    roots = found.roots
    return Spectrum(
        omega2=1 / (roots * derived["Y"].factor.value),
        shapes=[dict(zip(sizes, np.split(vector, cuts), strict=True)) for vector in found.vectors],
        noise=10 * found.residuals + 100 * EPSILON * roots[:1] / roots,
    )
