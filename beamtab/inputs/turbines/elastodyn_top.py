"""The rotor and nacelle as one rigid body, from the parts that ElastoDyn itself has.

The origin is the top of the tower, with X downwind, Y to the left and Z up.
"""

import math
from collections.abc import Sequence

import numpy as np

from beamtab.inputs.turbines.bodies import RigidBody, combined
from beamtab.inputs.turbines.elastodyn_files import Values
from beamtab.model.arrays import Floats
from beamtab.model.profile import Profile

_LEFT, _UP = np.array([0.0, 1, 0]), np.array([0.0, 0, 1])


def tower_top(main: Values, blades: Sequence[tuple[Profile, float]]) -> RigidBody:
    """`blades` has each one's mass per length, and its length."""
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
    for number, ((mass, length), radial) in enumerate(zip(blades, radials, strict=True), 1):
        cone = math.radians(main.number(f"PreCone({number})"))
        span = math.cos(cone) * radial + math.sin(cone) * shaft
        root = apex + main.number("HubRad") * span
        parts.append(_rod(mass, length, root, span))
        parts.append(RigidBody(main.amount(f"TipMass({number})", 0.0), root + length * span))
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


def _rod(per_length: Profile, length: float, root: Floats, span: Floats) -> RigidBody:
    whole, first, second, _ = per_length.moments(np.array([0.0, 1.0]))[0].tolist()
    centre = first / whole if whole else 0.0
    inertia = (second - first * centre) * length**3 * (np.eye(3) - np.outer(span, span))
    return RigidBody(whole * length, root + centre * length * span, inertia)
