"""Beam properties from a cross-section and a material.

A rectangle's `depth` lies along flap. Its torsion constant is Saint-Venant's series.
The shear coefficients are Cowper's (J. Appl. Mech. 33, 1966).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from beamtab.inputs.reading import Reading
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.profile import Profile, as_profile, derived
from beamtab.model.shell import Tube
from beamtab.model.stress import Outline

#: Of a tube whose material gives only E. It hardly bears on when the tube ovalises.
LIKELY_POISSON = 0.3


class Geometry(NamedTuple):
    area: Floats
    second_moment: Floats
    edge_moment: Floats
    polar_moment: Floats
    torsion_constant: Floats
    #: The shear coefficient, from Poisson's ratio.
    shear_coefficient: Callable[[Floats], Floats]


def _rectangle(width: Floats, depth: Floats) -> Geometry:
    area = width * depth
    long, short = np.maximum(width, depth), np.minimum(width, depth)
    aspect = np.maximum(short / np.maximum(long, 1e-300), 1e-9)
    # Σ tanh(nπ/2a)/n⁵ over odd n, as Σ 1/n⁵ less a remainder that dies quickly.
    series = 1.0045237627951396 - sum(
        (1 - np.tanh(n * np.pi / 2 / aspect)) / n**5 for n in (1, 3, 5, 7)
    )
    torsion = long * short**3 / 3 * (1 - 192 / np.pi**5 * aspect * series)
    flap, edge = area * depth**2 / 12, area * width**2 / 12
    return Geometry(
        area, flap, edge, flap + edge, torsion, lambda nu: 10 * (1 + nu) / (12 + 11 * nu)
    )


def _tube(diameter: Floats, wall: Floats) -> Geometry:
    bore = diameter - 2 * wall
    area = np.pi * wall * (diameter - wall)
    polar = area * (diameter**2 + bore**2) / 8
    m2 = (bore / np.maximum(diameter, 1e-300)) ** 2

    def coefficient(nu: Floats) -> Floats:
        return 6 * (1 + nu) * (1 + m2) ** 2 / ((7 + 6 * nu) * (1 + m2) ** 2 + (20 + 12 * nu) * m2)

    return Geometry(area, polar / 2, polar / 2, polar, polar, coefficient)


SHAPES: dict[str, tuple[tuple[str, ...], Callable[..., Geometry]]] = {
    "rectangle": (("width", "depth"), _rectangle),
    "circle": (("diameter",), lambda diameter: _tube(diameter, diameter / 2)),
    "tube": (("diameter", "wall"), _tube),
}


def section_properties(
    section: dict[str, Any], material: dict[str, Any], reading: Reading
) -> dict[str, Profile]:
    """Those that the case's motion needs."""
    names, geometry = SHAPES[section["shape"]]
    if section.keys() - {"shape", "include"} != set(names):
        raise InputError(f"a {section['shape']} has {' and '.join(names)}. Give just that.")
    sizes = [section[name] for name in names]
    for name, size in zip(names, sizes, strict=True):
        _check_not_negative(size, f"{name} must be a positive length.", "section", name)
    if "wall" in section:
        bore = derived(lambda diameter, wall: diameter * (1 + 1e-12) - 2 * wall, *sizes)
        _check_not_negative(
            bore, "the wall is thicker than the radius. Thin it.", "section", "wall"
        )
    density = material["density"]
    _check_not_negative(density, "density cannot be negative.", "material", "density")

    def measure(name: str) -> Profile:
        return derived(lambda *values: getattr(geometry(*values), name), *sizes)

    motion, include = reading.known.get("motion", "bending"), section.get("include", [])
    shaft = reading.known.get("rotation", {}).get("about") == "axis"
    found: dict[str, Profile] = {}
    if motion != "torsion":
        found["mass"] = density * measure("area")
    if motion not in ("torsion", "axial"):
        found |= {"E": _modulus(material, "E"), "I": measure("second_moment")}
    if motion in ("spatial", "axial") or "axis" in reading.known:
        found["EA"] = _modulus(material, "E") * measure("area")
    if motion == "spatial" or (shaft and "E" in found):
        found["EI_edge"] = found["E"] * measure("edge_moment")
    if motion not in ("bending", "axial"):
        found |= {"G": _modulus(material, "G"), "J": measure("torsion_constant")}
    if shaft or motion not in ("bending", "axial"):
        found["polar_inertia"] = density * measure("polar_moment")
    if "rotary_inertia" in include:
        found["rotary_inertia"] = density * measure("second_moment")
        if motion == "spatial":
            found["rotary_inertia_edge"] = density * measure("edge_moment")
    if "shear" in include:

        def shear_stiffness(young: Floats, rigidity: Floats, *values: Floats) -> Floats:
            shape = geometry(*values)
            return shape.shear_coefficient(young / (2 * rigidity) - 1) * rigidity * shape.area

        moduli = _modulus(material, "E"), _modulus(material, "G")
        for name, modulus in zip("EG", moduli, strict=True):
            if not (modulus.samples[1] > 0).all():
                raise InputError(f"{name} must be positive.", "beam", "material", name)
        found["kGA"] = derived(shear_stiffness, *moduli, *sizes)
    return found


def outline_of(section: dict[str, Any]) -> Outline:
    names, geometry = SHAPES[section["shape"]]
    sizes, is_round = [section[name] for name in names], "diameter" in section

    def modulus(moment: str, size: str) -> Profile:
        def of(across: Floats, *values: Floats) -> Floats:
            return np.asarray(2 * getattr(geometry(*values), moment) / np.maximum(across, 1e-300))

        return derived(of, section["diameter" if is_round else size], *sizes)

    area = derived(lambda *values: geometry(*values).area, *sizes)
    return Outline(
        is_round, area, modulus("second_moment", "depth"), modulus("edge_moment", "width")
    )


def tube_of(section: dict[str, Any], material: dict[str, Any]) -> Tube:
    """Of a tube that bends, and so has E."""
    young, poisson = _modulus(material, "E"), as_profile(material.get("poisson", LIKELY_POISSON))
    if "poisson" not in material and "G" in material:
        # A wound tube's G may be far too low for any isotropic wall.
        poisson = derived(lambda e, g: e / np.maximum(2 * g, e / 1.5) - 1, young, material["G"])
    return Tube(section["diameter"], section["wall"], young, poisson, material["density"])


def _check_not_negative(profile: Profile, cause: str, *key: str) -> None:
    if not (profile.samples[1] >= 0).all():
        raise InputError(cause, "beam", *key)


def _modulus(material: dict[str, Any], name: str) -> Profile:
    """E or G: as given, or from the other and Poisson's ratio."""
    poisson = material.get("poisson")
    if poisson is not None and ({"E", "G"} <= material.keys() or not -1 < poisson <= 0.5):
        raise InputError(
            "poisson must be above −1 and at most 0.5, and given with only one of E and G.",
            "beam",
            "material",
            "poisson",
        )
    other = "G" if name == "E" else "E"
    if name not in material and (poisson is None or other not in material):
        raise InputError(
            f"material needs {name}, or {other} and poisson. Add it.", "beam", "material"
        )
    modulus: Profile = material.get(name) or material[other] * as_profile(
        (2 * (1 + (poisson or 0))) ** (1 if name == "E" else -1)
    )
    return modulus
