"""What the formats with 6 × 6 sections share: an axis, its twist, and matrices along it.

All is in beamtab's axes: x along the span, edge towards the leading edge, and flap downwind.
"""

from collections.abc import Sequence

import numpy as np

from beamtab.inputs.positions import END_SLACK
from beamtab.inputs.turbines.between_rows import Curve, Stations, followed, straight
from beamtab.inputs.turbines.imported import Imported
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.matrices import ROUNDING, fault_in, skew

STIFFNESS, MASS = "beam.stiffness_matrix", "beam.mass_matrix"
#: A stiffness that is not given is this many times the largest EI, in SI units.
_RIGID = 1e8
#: Those that may be left out, by their place on the diagonal.
_MAY_BE_RIGID = {0: "stretch", 1: "edgewise shear", 2: "flapwise shear", 3: "torsion"}
#: Printed with four figures, entries that should be equal may differ by this share.
_PRINTED = 1e-3


def turned(matrices: Floats, axes: Floats) -> Floats:
    """In the axes that are the rows of `axes`."""
    both = np.zeros((*axes.shape[:-2], 6, 6))
    both[..., :3, :3] = both[..., 3:, 3:] = axes
    return np.asarray(both @ matrices @ both.swapaxes(-1, -2))


def moved(matrices: Floats, places: Floats) -> Floats:
    """About the origin, of matrices that are about these places."""
    arm = np.tile(np.eye(6), (len(places), 1, 1))
    arm[:, :3, 3:] = -skew(places)
    return np.asarray(arm.swapaxes(1, 2) @ matrices @ arm)


def from_triangles(rows: Floats) -> Floats:
    """Each row is an upper triangle, row by row."""
    matrices, (i, j) = np.zeros((len(rows), 6, 6)), np.triu_indices(6)
    matrices[:, i, j] = matrices[:, j, i] = rows
    return matrices


def mass_matrices(mass: Floats, centres: Floats, inertias: Floats) -> Floats:
    """The tensors of inertia are about the origin, not the centres of mass."""
    matrices = np.zeros((len(mass), 6, 6))
    moment = skew(mass[:, None] * centres)
    matrices[:, :3, :3], matrices[:, 3:, 3:] = mass[:, None, None] * np.eye(3), inertias
    matrices[:, 3:, :3], matrices[:, :3, 3:] = moment, -moment
    return matrices


def checked_fractions(stations: Floats, places: Sequence[str], what: str) -> Floats:
    """They must run from 0 to 1. `places` are their files and lines."""
    if len(back := np.flatnonzero(np.diff(stations) < 0)):
        raise InputError(
            f"{what} goes back here, from {stations[back[0]]:g} to {stations[back[0] + 1]:g}. "
            "List the stations from root to tip.",
            place=places[back[0] + 1],
        )
    for index, end in ((0, 0), (-1, 1)):
        if abs(stations[index] - end) > END_SLACK:
            raise InputError(
                f"{what} must run from 0 to 1, but runs from {stations[0]:g} to "
                f"{stations[-1]:g}. Correct it, or the count of stations.",
                place=places[index],
            )
    return np.asarray((stations - stations[0]) / (stations[-1] - stations[0]))


def distances(points: Floats) -> Floats:
    return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def check_distinct(points: Floats, places: Sequence[str]) -> None:
    if len(same := np.flatnonzero(~np.diff(points, axis=0).any(axis=1))):
        raise InputError(
            "this point of the axis is the same as the one before. Correct it, or remove it.",
            place=places[same[0] + 1],
        )


def give_axis(case: Imported, points: Floats, place: str, name: str) -> Floats:
    """Returns the fraction of the length at each point. `name` is the file's word for the axis."""
    along, points = distances(points), points - points[0]
    if np.abs(points - np.outer(along, [1, 0, 0])).max() < 1e-9 * along[-1]:
        case.give("length", float(along[-1]), place, f"Of {name}, which is straight")
    else:
        case.give("axis.points", points, place, f"[x, edge, flap] of {name}")
    return np.asarray(along / along[-1])


def give_twist(case: Imported, fractions: Floats, degrees: Floats, place: str, how: str) -> None:
    if degrees.any():
        case.give("beam.pretwist", {"unit": "deg", "x": fractions, "value": degrees}, place, how)


def give_stiffness(
    case: Imported, stations: Stations, curve: Curve, places: Sequence[str], how: str
) -> None:
    """`places` are those of the file's rows."""
    matrices = _symmetric(curve(np.arange(len(places), dtype=float)), places, "stiffness")
    absent = [index for index in _MAY_BE_RIGID if not matrices[:, index].any()]
    rigid = np.zeros((6, 6))
    rigid[absent, absent] = _RIGID * matrices[:, [4, 5], [4, 5]].max()
    if absent:
        names = " or ".join(_MAY_BE_RIGID[index] for index in absent)
        text = f"{places[0]}: there is no stiffness in {names}, so that was made rigid."
        case.warn(text, about=STIFFNESS)
    _check_definite(matrices + rigid, places)
    table = followed(case, STIFFNESS, stations, lambda at: _tidy(curve(at)) + rigid, _of_energy)
    case.give(STIFFNESS, table, places[0], how)


def _check_definite(matrices: Floats, places: Sequence[str]) -> None:
    diagonals = np.diagonal(matrices, axis1=1, axis2=2)
    if len(weak := np.argwhere(diagonals <= 0)):
        station, index = weak[0]
        name = (_MAY_BE_RIGID | {4: "flapwise bending", 5: "edgewise bending"})[index]
        raise InputError(
            f"the stiffness in {name} is {diagonals[station, index]:g} at station {station + 1}. "
            "It must be positive.",
            place=places[station],
        )
    lowest = np.linalg.eigvalsh(matrices / _sizes(matrices))[:, 0]
    for station in np.flatnonzero(lowest <= 1e-12).tolist():
        if fault := fault_in(matrices[station], definite=True):
            raise InputError(
                f"the stiffness matrix of station {station + 1} {fault}", place=places[station]
            )


def _of_energy(gaps: Floats, stiffness: Floats) -> Floats:
    """About the largest share by which the gap changes the energy of any strain."""
    sizes = _sizes(stiffness)
    roots, axes = np.linalg.eigh(stiffness / sizes)
    strains = axes / np.sqrt(np.maximum(roots, 1e-12))[:, None, :]
    return np.asarray(
        np.linalg.norm(strains.swapaxes(1, 2) @ (gaps / sizes) @ strains, axis=(1, 2))
    )


def _of_inertia(gaps: Floats, matrices: Floats) -> Floats:
    """As a share of the mass and of the polar inertia, since a lesser moment may be zero."""
    diagonals = matrices[:, [0, 0, 0, 3, 3, 3], [0, 0, 0, 3, 3, 3]]
    roots = np.sqrt(np.maximum(diagonals, 1e-4 * diagonals.max(axis=0)))
    sizes = roots[:, :, None] * roots[:, None, :]
    return np.asarray((np.abs(gaps) / np.where(sizes > 0, sizes, np.inf)).max(axis=(1, 2)))


def give_mass(
    case: Imported, stations: Stations, curve: Curve, places: Sequence[str], how: str
) -> None:
    matrices = _symmetric(curve(np.arange(len(places), dtype=float)), places, "mass")
    if len(light := np.flatnonzero(matrices[:, 0, 0] < 0)):
        raise InputError(
            f"the mass is negative at station {light[0] + 1}. Correct it.", place=places[light[0]]
        )
    matrices, raised = _with_possible_inertia(matrices)
    if len(raised):
        case.warn(
            f"{places[raised[0]]}: at {len(raised)} of {len(matrices)} stations a moment of "
            "inertia about the centre of mass is negative, as no body's is. It was taken as zero.",
            about=MASS,
        )
    if not matrices[:, 3, 3].any():
        text = f"{places[0]}: there is no polar inertia, so the beam has no torsion modes."
        case.warn(text, about=MASS)
    table = followed(case, MASS, stations, lambda at: _possible(curve(at)), _of_inertia)
    case.give(MASS, table | {"value": _possible(table["value"])}, places[0], how)


def linear(matrices: Floats) -> Curve:
    """For a file whose columns are the matrices' own entries."""
    return lambda rows: straight(matrices, rows)


def _sizes(matrices: Floats) -> Floats:
    roots = np.sqrt(np.abs(np.diagonal(matrices, axis1=1, axis2=2)))
    return np.asarray(roots[:, :, None] * roots[:, None, :])


def _symmetric(matrices: Floats, places: Sequence[str], what: str) -> Floats:
    sizes, mirrored = _sizes(matrices), matrices.swapaxes(1, 2)
    if len(unlike := np.argwhere(np.abs(matrices - mirrored) > _PRINTED * sizes)):
        station, i, j = unlike[0]
        raise InputError(
            f"the {what} matrix of station {station + 1} is not symmetric: an entry of size "
            f"{abs(matrices[station, i, j]):g} faces one of {abs(matrices[station, j, i]):g}. "
            "Make them equal.",
            place=places[station],
        )
    return _tidy(matrices)


def _tidy(matrices: Floats) -> Floats:
    """Symmetric, and with zero for entries that are only the noise of a change of axes."""
    mean = (matrices + matrices.swapaxes(1, 2)) / 2
    return np.where(np.abs(mean) < 1e-14 * _sizes(matrices), 0.0, mean)


def _possible(matrices: Floats) -> Floats:
    return _with_possible_inertia(_tidy(matrices))[0]


def _with_possible_inertia(matrices: Floats) -> tuple[Floats, Sequence[int]]:
    """No moment about the centre of mass may be negative. Also the stations that were far off."""
    mass, moment = matrices[:, :1, :1], matrices[:, 3:, :3]
    of_offset = moment @ moment.swapaxes(1, 2) / np.where(mass > 0, mass, np.inf)
    own, axes = np.linalg.eigh(matrices[:, 3:, 3:] - of_offset)
    lacking = np.maximum(-own, 0)
    mended = matrices.copy()
    mended[:, 3:, 3:] += axes * lacking[:, None, :] @ axes.swapaxes(1, 2)
    far = lacking.max(axis=1) > ROUNDING * np.trace(mended[:, 3:, 3:], axis1=1, axis2=2)
    return mended, np.flatnonzero(far).tolist()
