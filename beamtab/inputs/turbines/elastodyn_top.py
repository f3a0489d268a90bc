"""The rotor and nacelle as one rigid body, from the parts that ElastoDyn itself has.

The origin is the top of the tower, with X downwind, Y to the left and Z up.
"""

import math
from collections.abc import Sequence

import numpy as np

from beamtab.inputs.positions import along_span
from beamtab.inputs.turbines.bodies import RigidBody, combined
from beamtab.inputs.turbines.elastodyn_files import Values
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.matrix_beams import distances
from beamtab.model.arrays import Floats, distinct, gauss_grid

_ALONG, _LEFT, _UP = np.eye(3)


def tower_top(main: Values, blades: Sequence[RigidBody]) -> RigidBody:
    """Each of `blades` is in its own axes x, edge and flap, from its root."""
    tilt = math.radians(main.number("ShftTilt"))
    shaft = np.array([math.cos(tilt), 0, math.sin(tilt)])
    undersling = main.number("UndSling", 0.0) if len(blades) == 2 else 0.0
    apex = main.number("Twr2Shft") * _UP + (main.number("OverHang") - undersling) * shaft
    # Only a rotor of fewer than three blades has an inertia that changes as it turns.
    first = math.radians(main.number("Azimuth", 0.0) - main.number("AzimB1Up", 0.0))
    azimuths = first + math.tau * np.arange(len(blades)) / len(blades)
    radials = [math.cos(a) * np.cross(shaft, _LEFT) - math.sin(a) * _LEFT for a in azimuths]
    parts = [
        RigidBody(main.amount("YawBrMass", 0.0), np.zeros(3)),
        _nacelle(main),
        RigidBody(0.0, apex, main.amount("GenIner", 0.0) * np.outer(shaft, shaft)),
        _hub(main, apex, shaft, radials),
    ]
    for number, (blade, radial) in enumerate(zip(blades, radials, strict=True), 1):
        cone = math.radians(main.number(f"PreCone({number})"))
        span = math.cos(cone) * radial + math.sin(cone) * shaft
        flap = math.cos(cone) * shaft - math.sin(cone) * radial
        axes = np.column_stack([span, np.cross(flap, span), flap])
        centre = apex + main.number("HubRad") * span + axes @ blade.centre
        parts.append(RigidBody(blade.mass, centre, axes @ blade.inertia @ axes.T))
    return combined(parts)


def rigid_blade(blade: Imported) -> RigidBody:
    """With all its mass on its axis."""
    keys = {entry.key: entry.value for entry in blade.entries}
    points = keys["axis.points"] if "axis.points" in keys else np.outer([0, keys["length"]], _ALONG)
    table = keys.get("beam.mass") or keys["beam.mass_matrix"]
    values = table["value"] if "beam.mass" in keys else table["value"][:, 0, 0]
    per_length, along = along_span(table["x"], values, 1.0), distances(points)
    s, weights = gauss_grid(distinct(np.append(per_length.knots, along / along[-1])), 2)
    masses = (per_length(s) * weights * along[-1]).ravel()
    places = np.column_stack([np.interp(s.ravel() * along[-1], along, row) for row in points.T])
    parts = list(map(RigidBody, masses.tolist(), places))
    if tip := keys.get("attachments.1"):
        parts.append(RigidBody(tip["mass"], points[-1]))
    return combined(parts)


def _nacelle(main: Values) -> RigidBody:
    mass = main.amount("NacMass")
    centre = np.array([main.number(f"NacCM{axis}n") for axis in "xyz"])
    own = _own_inertia(main, "NacYIner", mass * (centre[0] ** 2 + centre[1] ** 2), "yaw axis")
    return RigidBody(mass, centre, own * np.outer(_UP, _UP))


def _hub(main: Values, apex: Floats, shaft: Floats, radials: list[Floats]) -> RigidBody:
    mass, offset = main.amount("HubMass"), main.number("HubCM")
    spinning, teetering = main.amount("HubIner"), 0.0
    if len(radials) == 2:
        carried = mass * (main.number("UndSling", 0.0) - offset) ** 2
        if main.find("HubIner_Teeter"):
            teetering = _own_inertia(main, "HubIner_Teeter", carried, "teeter pin")
        else:
            # Before it had that line, ElastoDyn took such a hub as a rod.
            spinning = teetering = _own_inertia(main, "HubIner", carried, "teeter pin")
    pin = np.cross(shaft, radials[0])
    inertia = spinning * np.outer(shaft, shaft) + teetering * np.outer(pin, pin)
    return RigidBody(mass, apex + offset * shaft, inertia)


def _own_inertia(main: Values, label: str, carried: float, axis: str) -> float:
    """`carried` is what the mass has for being off that axis."""
    if (given := main.amount(label)) < carried * (1 - 1e-4):
        raise main.line(label).refuse(
            f"{label} is about the {axis}, so it cannot be less than mass × offset² = "
            f"{carried:.6g}. Add that to the inertia about the centre of mass."
        )
    return max(given - carried, 0.0)
