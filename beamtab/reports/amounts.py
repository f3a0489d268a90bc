"""Inputs as an engineer writes them: 210 GPa, 350,000 kg, 2.4e7 kg·m²."""

import re

import numpy as np

from beamtab.model import units as u
from beamtab.model.profile import Profile
from beamtab.model.units import Unit

#: Of the keys that are neither a section's nor an attachment's.
_OTHER_UNITS = {
    **dict.fromkeys(("length", "hub_radius", "radius", "size", "thickness"), u.LENGTH),
    **dict.fromkeys(("width", "depth", "diameter", "wall", "x", "y", "displacement"), u.LENGTH),
    **dict.fromkeys(("points", "stations", "zero_slope"), u.LENGTH),
    **dict.fromkeys(("axial_force", "force"), u.FORCE),
    **dict.fromkeys(("pulse", "t"), u.TIME),
    "distributed": u.LINE_FORCE,
    "pressure": u.STRESS,
    "speed": u.OMEGA,
    **dict.fromkeys(("angle", "precone", "pitch"), u.ANGLE),
    "density": u.DENSITY,
    **dict.fromkeys(("moment", "torque"), u.MOMENT),
    "distributed_torque": u.LINE_MOMENT,
    **dict.fromkeys(("velocity", "edge_velocity", "axial_velocity"), u.VELOCITY),
    **dict.fromkeys(("edge", "axial"), u.LENGTH),
    **dict.fromkeys(("twist", "phase"), u.ANGLE),
    "twist_velocity": u.OMEGA,
    "unbalance": u.UNBALANCE,
    "viscous": u.LINE_DAMPING,
}
_PASCALS = {"GPa": 1e9, "MPa": 1e6, "kPa": 1e3, "Pa": 1.0}


def unit_of_key(key: str) -> Unit:
    """Of the input at a dotted key, such as `attachments.1.mass` or `beam.EI.value.2`."""
    names = key.lower().replace("-", "_").split(".")
    if names[0] == "attachments":
        known = u.ATTACHMENT_UNITS
    elif names[0] == "loads" and names[-1] == "rotation":
        return u.ANGLE
    elif names[:2] == ["plate", "edges"]:
        known = {"spring": u.FOUNDATION, "rotational_spring": u.COUPLING_SPRING}
    elif names == ["g"]:
        return u.ACCELERATION
    else:
        known = {name.lower(): unit for name, unit in u.PROPERTY_UNITS.items()} | _OTHER_UNITS
    return next((known[name] for name in reversed(names) if name in known), u.NUMBER)


def number(value: float, digits: int = 6) -> str:
    rounded = float(f"{value:.{digits}g}")
    if 1e4 <= abs(rounded) < 1e7:
        return f"{rounded:,.10g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{rounded + 0.0:.{digits}g}")


def amount(value: float, unit: Unit, units: str | None, digits: int = 6) -> str:
    """With its unit in the system `units`, if there is one."""
    name = unit.name(units)
    if name in _PASCALS and value:
        pascals = value * _PASCALS[name]
        name = next((prefixed for prefixed, size in _PASCALS.items() if abs(pascals) >= size), name)
        value = pascals / _PASCALS[name]
    return f"{number(value, digits)} {name}".rstrip()


def place(x: float, units: str | None, digits: int = 6) -> str:
    return f"x = {amount(x, u.LENGTH, units, digits)}"


def labelled(label: str, unit: Unit, units: str | None) -> str:
    """The label of an axis."""
    name = unit.name(units)
    return f"{label}, {name}" if name else label


def profile_in_words(profile: Profile, unit: Unit, units: str | None) -> str:
    if profile.constant is not None:
        return amount(profile.constant, unit, units)
    root, tip = profile(np.array([0.0, 1.0]))
    least, most = profile.samples[1].min(), profile.samples[1].max()
    text = f"{amount(root, unit, units)} at the root to {amount(tip, unit, units)} at the tip"
    if least < min(root, tip) or most > max(root, tip):
        text += f", between {amount(least, unit, units)} and {amount(most, unit, units)}"
    if steps := len(profile.steps):
        text += ", with 1 step" if steps == 1 else f", with {steps} steps"
    return text
