"""How far Kirchhoff's frequencies are likely to be above those of a plate that shears."""

import math

import numpy as np

from beamtab.methods.plates.layout import Layout
from beamtab.model.arrays import Floats, middles
from beamtab.model.mode import Mode
from beamtab.model.plate import NAMED_EDGES, Plate

SHEAR_FACTOR = 5 / 6
#: A likely error above this draws a warning.
TOO_THICK = 0.01
#: In thicknesses.
LARGE_DEFLECTION = 0.5
#: Each clamped edge adds about this share to the effect of shear, as Mindlin's plates show.
A_CLAMPED_EDGE = 0.16
#: Within this share of the thickness from a free edge, the plate carries no twisting moment.
EDGE_ZONE = 1 / math.sqrt(12 * SHEAR_FACTOR)


def thickness_warnings(plate: Plate, modes: list[Mode], thickest: float) -> list[str]:
    """`thickest` is the plate's greatest thickness."""
    # Shapes cost more than frequencies, and a thin plate need not be asked for them.
    has_free_edges = bool(plate.cutouts) or any(edge.spring < math.inf for edge in plate.all_edges)
    most = 2 * _of_a_wave(plate, modes[-1].omega, thickest)
    if most + has_free_edges * thickest / min(plate.size) < TOO_THICK:
        return []
    errors = [likely_error(plate, mode) for mode in modes]
    poor = [(m.number, error) for m, error in zip(modes, errors, strict=True) if error > TOO_THICK]
    if not poor:
        return []
    named = dict.fromkeys([poor[0], max(poor, key=lambda each: each[1])])
    listed = ", and ".join(f"mode {n} about {_percent(error)} too high" for n, error in named)
    return [
        "the plate is too thick for Kirchhoff's theory, which leaves out shear and rotary inertia: "
        f"that puts {listed}. The errors shown do not include this. Check it by Mindlin's theory."
    ]


def loading_warnings(layout: Layout, deflection: float, omega: float) -> list[str]:
    """For a response with that largest deflection, at frequencies up to `omega`."""
    plate, warnings = layout.plate, []
    (x, dx), (y, dy) = (layout.quadrature(axis, 4) for axis in (0, 1))
    areas = np.outer(dx, dy) * plate.solid(x, y)
    thickness = float(
        (areas * plate.thickness(x[:, None], y[None, :]))[areas > 0].sum() / areas.sum()
    )
    # A steady load bends it in about half a wave each way.
    waves = math.pi**2 * sum(side**-2 for side in plate.size) if _is_spanned(plate) else 0.0
    slowest = waves * math.sqrt(plate.rigidity(np.array(thickness)) / (plate.density * thickness))
    if (error := 2 * _of_a_wave(plate, max(omega, slowest), thickness)) > 2 * TOO_THICK:
        warnings.append(
            "the plate is too thick for Kirchhoff's theory, which leaves out shear: it is about "
            f"{_percent(error)} too stiff, or more if clamped. The errors shown leave this out."
        )
    shaken = any(load.displacement for load in layout.case.loads)
    if deflection > LARGE_DEFLECTION * thickness and _is_spanned(plate) and not shaken:
        warnings.append(
            f"the deflection is {deflection / thickness:.2g} times the thickness. Past about "
            f"{LARGE_DEFLECTION:g}, a plate's stretch carries load too, which is left out."
        )
    return warnings


def _is_spanned(plate: Plate) -> bool:
    """Whether two or more edges hold it, so that it cannot simply roll up."""
    return sum(edge.spring == math.inf for edge in plate.all_edges) > 1


def _percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):g} %"


def likely_error(plate: Plate, mode: Mode) -> float:
    """As a share of Mindlin's frequency. Thick parts count by how much they are bent."""
    x, y, deflection = mode.x, mode.y, mode.deflection
    areas = np.outer(np.diff(x), np.diff(y))
    twist = np.diff(np.diff(deflection, axis=0), axis=1) / areas
    solid = plate.solid(middles(x), middles(y))
    thickness = solid * plate.thickness(middles(x)[:, None], middles(y))
    mean = float((areas * thickness**2).sum() / (areas * thickness).sum())
    clamped = plate.all_edges.count(NAMED_EDGES["clamped"])
    error = _of_a_wave(plate, mode.omega, mean) * (1 + A_CLAMPED_EDGE * clamped)
    density = 2 * (1 - plate.poisson) * plate.rigidity(thickness) * np.nan_to_num(twist) ** 2
    lost = (EDGE_ZONE * thickness * density * _free_lengths(plate, x, y, solid)).sum()
    moved = np.nan_to_num(deflection[1:, 1:] + deflection[:-1, :-1]) / 2
    mass = mode.generalised_mass or plate.density * (areas * thickness * moved**2).sum()
    return error + float(min(lost / (mode.omega**2 * mass), 1) / 2 if mass else 0)


def _of_a_wave(plate: Plate, omega: float, thickness: float) -> float:
    """By Mindlin's equation for the wave that has this frequency by Kirchhoff's. It is exact for a
    uniform pinned plate."""
    rotary = omega * math.sqrt(plate.density * thickness**5 / plate.rigidity(np.array(thickness)))
    rotary /= 12
    shear = 2 * rotary / (SHEAR_FACTOR * (1 - plate.poisson))
    middle = 1 + rotary + shear
    return math.sqrt((middle + math.sqrt(middle**2 - 4 * rotary * shear)) / 2) - 1


def _free_lengths(plate: Plate, x: Floats, y: Floats, solid: np.ndarray) -> Floats:
    """For each cell, the length of free edge along its sides."""
    free = [[edge.spring < math.inf for edge in plate.ends(axis)] for axis in (0, 1)]
    void = np.pad(~solid, 1, constant_values=free).astype(float)
    beside = void[:-2, 1:-1] + void[2:, 1:-1], void[1:-1, :-2] + void[1:-1, 2:]
    return np.asarray(beside[0] * np.diff(y) + beside[1] * np.diff(x)[:, None])
