"""The `beam` mapping, whose properties may be typed, tabled, or worked out from a section."""

from typing import Any

from beamtab.inputs.case.fields import ListOf, Number, Section, Text, Word
from beamtab.inputs.case.matrix_keys import SECTION_MATRICES
from beamtab.inputs.case.profiles import FILE_OPTIONS, ROW_OPTIONS, ProfileField, scaled
from beamtab.inputs.reading import Reading
from beamtab.model import units as u
from beamtab.model.beam import Beam
from beamtab.model.errors import InputError, Key
from beamtab.model.profile import Profile

#: A table is searched for these only if the case can use them.
_SPATIAL = {"EI_edge", "EA", "kGA_edge", "rotary_inertia_edge", "pretwist", "tension_offset"}
_PLANAR_UNITS = {name: unit for name, unit in u.PROPERTY_UNITS.items() if name not in _SPATIAL}
_SECTION = Section(
    {
        "shape": Word(["rectangle", "circle", "tube"]),
        **{name: ProfileField(u.LENGTH) for name in ("width", "depth", "diameter", "wall")},
        "include": ListOf(Word(["shear", "rotary_inertia"])),
    },
    required=["shape"],
)
_MATERIAL = Section(
    {
        "E": ProfileField(u.STRESS),
        "G": ProfileField(u.STRESS),
        "poisson": Number(),
        "density": ProfileField(u.DENSITY),
    },
    required=["density"],
)
BEAM = Section(
    {
        **{name: ProfileField(unit) for name, unit in u.PROPERTY_UNITS.items()},
        **SECTION_MATRICES,
        **FILE_OPTIONS,
        **ROW_OPTIONS,
        "columns": Section(dict.fromkeys(u.PROPERTY_UNITS, Text())),
        "x": Text(),
        "x_unit": Text(),
        "section": _SECTION,
        "material": _MATERIAL,
        "part": Text(),
        "elastodyn": Text(),
        "direction": Word(["flap", "edge", "fore-aft", "side-to-side"]),
    }
)
#: Keys that mean nothing without another.
_COMPANIONS = {
    **dict.fromkeys((*FILE_OPTIONS, *ROW_OPTIONS, "columns", "x", "x_unit"), "file"),
    "direction": "elastodyn",
    "section": "material",
    "material": "section",
}


def read_beam(given: dict[str, Any], reading: Reading) -> Beam:
    if "part" in given:
        raise InputError(
            "only a turbine file has parts, and this case names none. Remove it.", "beam", "part"
        )
    for name, companion in _COMPANIONS.items():
        if name in given and companion not in given:
            raise InputError(f"beam.{name} goes with beam.{companion}. Add that.", "beam", name)
    properties = {
        name: given[name] for name in (*u.PROPERTY_UNITS, *SECTION_MATRICES) if name in given
    }
    for source in ("section", "elastodyn", "file"):
        if source not in given:
            continue
        try:
            found = _from_source(source, given, set(properties), reading)
        except InputError as error:
            error.key = error.key if error.key[:1] == ("beam",) else ("beam", source)
            raise
        for name, profile in found.items():
            if name in properties:
                raise InputError(
                    f"beam.{source} already gives {name}. Give it in one place.", "beam", name
                )
            properties[name] = profile
            reading.lines["beam", name] = reading.lines["beam", source]
    if "weight" in properties:
        factor = mass_from_weight(properties, ("beam",), reading)
        properties["mass"] = scaled(properties.pop("weight"), factor)
        reading.lines["beam", "mass"] = reading.lines["beam", "weight"]
    if given.get("section", {}).get("shape") == "tube" and "I" in properties:
        from beamtab.inputs.case.sections import tube_of

        properties["tube"] = tube_of(given["section"], given["material"])
    if "section" in given and "EI_edge" in properties:
        from beamtab.inputs.case.sections import outline_of

        properties["outline"] = outline_of(given["section"])
    return Beam(**properties)


def _from_source(
    source: str, given: dict[str, Any], typed: set[str], reading: Reading
) -> dict[str, Profile]:
    # Imported here, since most cases need none of them.
    if source == "section":
        from beamtab.inputs.case.sections import section_properties

        return section_properties(given["section"], given["material"], reading)
    if source == "elastodyn":
        from beamtab.inputs.turbines.elastodyn_keys import elastodyn_properties

        return elastodyn_properties(given["elastodyn"], given.get("direction"), reading)
    from beamtab.inputs.tables.property_tables import all_columns

    known = reading.known
    stretches = "axis" in known or known.get("motion") in ("spatial", "axial")
    named = _SPATIAL.intersection(given.get("columns", {}))
    return all_columns(
        given, u.PROPERTY_UNITS if stretches or named else _PLANAR_UNITS, typed, reading
    )


def mass_from_weight(given: dict[str, Any], key: Key, reading: Reading) -> float:
    """1/g, for a mapping that has a weight."""
    if "mass" in given:
        raise InputError("both mass and weight are given. Keep one.", *key, "weight")
    units = reading.known.get("units")
    g = reading.known.get("g") or (units and u.SYSTEMS[units].g)
    if not g:
        raise InputError(
            "a weight must be divided by g. Name the `units`, or give `g`.", *key, "weight"
        )
    return 1 / float(g)
