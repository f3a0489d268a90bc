"""What loads do to a plate's shape functions, and what those give back."""

import numpy as np

from beamtab.methods.plates.corners import SAME_LINE, Corner
from beamtab.methods.plates.integrals import pressed
from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.space import Space
from beamtab.model.arrays import Floats
from beamtab.model.loads import Load
from beamtab.model.plate import Plate
from beamtab.response.modal_model import Outputs
from beamtab.response.plates.places import PlatePlaces, principal

#: The deflection, and the curvatures w_xx, w_yy and w_xy.
ORDERS = ((0, 0), (2, 0), (0, 2), (1, 1))


def work_of(space: Space, load: Load) -> Floats:
    """On each shape function. The ground's motion does none."""
    if load.pressure:
        return pressed(space, load.pressure)
    if load.y is None:
        return np.zeros(space.size)
    return load.force * space.at(space.layout.snapped(0, load.x), space.layout.snapped(1, load.y))


def stresses(plate: Plate, curvatures: Floats, thickness: Floats) -> Floats:
    xx, yy, xy = curvatures
    nu, modulus = plate.poisson, plate.E * thickness / (2 * (1 - plate.poisson**2))
    return np.asarray(modulus * np.array([xx + nu * yy, yy + nu * xx, (1 - nu) * xy]))


def on_thinner_side(space: Space, amounts: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """ORDERS as [order][shape][x][y], and the thickness. On a step, the thin side's stress is the
    larger. Off the plate the thickness is infinite."""
    plate = space.layout.plate
    found = np.zeros((len(ORDERS), len(amounts), len(x), len(y)))
    thinnest = np.full((len(x), len(y)), np.inf)
    for way_x, way_y in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        near_x = x + way_x * 0.1 * SAME_LINE * plate.size[0]
        near_y = y + way_y * 0.1 * SAME_LINE * plate.size[1]
        thickness = plate.thickness(near_x[:, None], near_y[None, :])
        if (better := plate.solid(near_x, near_y) & (thickness < (1 - 1e-6) * thinnest)).any():
            found = np.where(better, space.on_grid(amounts, near_x, near_y, *ORDERS), found)
            thinnest = np.where(better, thickness, thinnest)
    return found, thinnest


def at_stations(space: Space, amounts: Floats, stations: Floats) -> tuple[Floats, Floats]:
    """As `on_thinner_side`, with one place for each station."""
    (x, i), (y, j) = (np.unique(each, return_inverse=True) for each in stations.T)
    found, thickness = on_thinner_side(space, amounts, x, y)
    held = np.array([space.layout.plate.holds(*station) for station in stations.tolist()])
    found = found[:, :, i, j]
    found[0][:, held] = 0.0
    return found, thickness[i, j]


def outputs_of(space: Space, amounts: Floats, places: PlatePlaces) -> Outputs:
    """Deflection and stress, for each row of amounts of the shape functions."""
    plate, (x, y) = space.layout.plate, (side.inside for side in places.sides)
    grid = space.on_grid(amounts, x, y, *ORDERS).reshape(len(ORDERS), len(amounts), -1)
    own, thickness = at_stations(space, amounts, places.points[places.stations])
    found = np.concatenate([grid, own], axis=2)
    thickness = np.append(plate.thickness(x[:, None], y[None, :]), thickness)
    stress = stresses(plate, found[1:], np.where(places.clear, thickness, 0.0))
    return {"deflection": found[0] * places.present, "stress": np.hstack(list(stress))}


def crowded_corner(layout: Layout, x: float, y: float) -> Corner | None:
    """The singular point, if any, that a place is as near to as stress is sought."""
    for corner in layout.corners:
        if max(abs(x - corner.x), abs(y - corner.y)) < 1.01 * layout.clearance(corner.x, corner.y):
            return corner
    return None


def stress_close_to(space: Space, amounts: Floats, corner: Corner) -> float:
    """The largest on a square round it, at a quarter of the nearest that stress is given."""
    offsets = np.linspace(-0.25, 0.25, 9) * space.layout.clearance(corner.x, corner.y)
    found, thickness = on_thinner_side(space, amounts, corner.x + offsets, corner.y + offsets)
    thickness[1:-1, 1:-1] = thickness[np.isinf(thickness)] = 0.0
    return float(np.abs(principal(stresses(space.layout.plate, found[1:, 0], thickness))).max())


def crowding(layout: Layout, x: float, y: float) -> list[str]:
    """A warning, if the largest stress is as near to a singular point as it is sought."""
    if not (corner := crowded_corner(layout, x, y)):
        return []
    reach = layout.clearance(corner.x, corner.y)
    return [
        f"the stress is largest beside x = {corner.x:g}, y = {corner.y:g}, where a thin "
        f"plate's may have no bound. It is given no nearer than {reach:.3g}: closer in, it "
        "depends on the real fillet, washer or loaded patch."
    ]
