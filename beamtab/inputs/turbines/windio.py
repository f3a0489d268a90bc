"""windIO turbines, versions 1 and 2: the choice of part, and beams with 6 × 6 sections.

The axes and the sign of twist are BeamDyn's, so K44 is edgewise. Version 2's schema says
otherwise in words, but its files and its converter agree with this. Angles are radians in
version 1 and degrees in version 2.
"""

import math

import numpy as np

from beamtab.inputs.turbines import matrix_beams as beams
from beamtab.inputs.turbines import windio_towers as towers
from beamtab.inputs.turbines.between_rows import Curve, Stations, straight
from beamtab.inputs.turbines.bodies import UPRIGHT
from beamtab.inputs.turbines.imported import Imported, chosen_part
from beamtab.inputs.turbines.text_files import TextFile
from beamtab.inputs.turbines.windio_files import Branch, on_one_grid, tree
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

_SECTIONS = (
    "structure.elastic_properties",
    "elastic_properties_mb.six_x_six",
    "elastic_properties.six_x_six",
    "elastic_properties",
)
#: A change in the length for each unit of the grid that is less than this share is only rounding.
_EVEN = 1e-6
#: Places in two grids that are this near are one place.
_NEAR = 1e-4


def read(file: TextFile, part: str | None) -> Imported:
    turbine = tree(file)
    components = turbine.at("components")
    parts = [name for name in ("blade", "tower", "monopile") if components.find(name)]
    if not parts:
        raise components.refuse("has no blade, tower or monopile. Add one.")
    if {"tower", "monopile"} <= set(parts):
        parts.append("support")
    part = chosen_part(part, parts, file.name)
    name = turbine.find("name")
    case = Imported(f"{name.node.text if name else file.path.name}: {part}", file.name)
    names = ["monopile", "tower"] if part == "support" else [part]
    members = [components.at(name) for name in names]
    if part == "blade":
        _read_blade(case, turbine, members[0], parts)
    elif len(members) == 1 and not members[0].find(*towers.LAYERS) and members[0].find(*_SECTIONS):
        _give_beam(case, members[0])
    else:
        towers.give_tubes(case, turbine, members)
    if part != "blade":
        try:
            top_mass = _top_mass(turbine)
        except InputError:
            top_mass = None  # It is only for a hint, and a fault in the blade is not the tower's.
        towers.warn_of_the_rest(case, turbine, names, top_mass)
    return case


def _read_blade(case: Imported, turbine: Branch, blade: Branch, parts: list[str]) -> None:
    if not blade.find(*_SECTIONS):
        others = f" Or add --part {' or '.join(parts[1:])}." if parts[1:] else ""
        raise blade.refuse(
            "has no elastic properties, and beamtab does not work them out from the layers. Add "
            f"them with a section program, or open the blade's BeamDyn or HAWC2 file.{others}"
        )
    in_degrees = blade.find("outer_shape") is not None
    grid, fractions = _give_beam(case, blade)
    twist = blade.at(*_SECTIONS).find("twist") or blade.at(
        "outer_shape.twist", "outer_shape_bem.twist"
    )
    places, angles = twist.curve()
    if not in_degrees and np.abs(angles).max() > math.pi:
        raise twist.refuse("is in radians in windIO 1, but passes half a turn. Convert it.")
    degrees = -angles if in_degrees else -np.degrees(angles)
    rows, along = _stations(places, grid, fractions)
    beams.give_twist(case, along, straight(degrees, rows), twist.place, "Minus twist")
    _give_hub(case, turbine, in_degrees)


def _give_beam(case: Imported, member: Branch) -> tuple[Floats, Floats]:
    """Returns the axis' grid, and the fraction of the length at each place in it."""
    sections = member.at(*_SECTIONS)
    axis = sections.find("reference_axis") or member.at(*towers.AXIS)
    grid, points = towers.reference_axis(axis)
    fractions = beams.give_axis(case, points, axis.place, "the reference axis")
    how = "windIO's rows and columns 3, -2, 1, 6, -5, 4"
    for give, table, by_name in (
        (beams.give_stiffness, sections.at("stiffness_matrix", "stiff_matrix"), _named_stiffness),
        (beams.give_mass, sections.at("inertia_matrix"), _named_mass),
    ):
        stations = table.grid()
        listed = table.find("values")
        count = len(stations)
        curve = beams.linear(_triangles(listed, count)) if listed else by_name(table, count)
        places = [table.place] * count
        give(case, _stations(stations, grid, fractions), _in_beam_axes(curve), places, how)
    towers.attach_point_masses(case, member, grid, fractions)
    damping = sections.find("structural_damping.mu")
    if damping and damping.numbers().any():
        case.warn(f"{damping.place}: the damping was left out, so the modes are undamped.")
    return grid, fractions


def _stations(own: Floats, grid: Floats, fractions: Floats) -> Stations:
    """Values are straight along the grid, so they have a kink wherever its spacing changes."""
    spacing = np.diff(fractions) / np.maximum(np.diff(grid), 1e-12)
    kinks = grid[1:-1][np.abs(np.diff(spacing)) > _EVEN]
    kinks = kinks[np.abs(kinks - own[np.searchsorted(own, kinks - _NEAR)]) > _NEAR]
    rows = np.arange(len(own), dtype=float)
    rows = np.sort(np.append(rows, np.interp(kinks, own, rows)))
    return Stations(rows, np.interp(straight(own, rows), grid, fractions))


def _in_beam_axes(curve: Curve) -> Curve:
    return lambda rows: beams.turned(curve(rows), UPRIGHT)


def _triangles(values: Branch, count: int) -> Floats:
    rows = values.items()
    if len(rows) != count:
        raise values.refuse(f"has {len(rows)} rows, and its grid {count}. Make them agree.")
    return beams.from_triangles(np.array([row.numbers(21) for row in rows]))


def _column(table: Branch, name: str, count: int) -> Floats:
    found = table.at(name) if name in ("K44", "K55", "mass") else table.find(name)
    return found.numbers(count) if found else np.zeros(count)


def _named_stiffness(table: Branch, count: int) -> Curve:
    names = [f"K{i + 1}{j + 1}" for i, j in zip(*np.triu_indices(6), strict=True)]
    _check_names(table, names)
    columns = np.column_stack([_column(table, name, count) for name in names])
    return beams.linear(beams.from_triangles(columns))


def _named_mass(table: Branch, count: int) -> Curve:
    names = ["mass", "cm_x", "cm_y", "i_edge", "i_flap", "i_plr", "i_cp"]
    _check_names(table, names)
    mass, x, y, edge, flap, polar, product = (_column(table, name, count) for name in names)
    inertias = np.zeros((count, 3, 3))
    inertias[:, 0, 0], inertias[:, 1, 1] = edge, flap
    inertias[:, 2, 2] = polar if table.find("i_plr") else edge + flap
    inertias[:, 0, 1] = inertias[:, 1, 0] = -product
    columns = mass, np.column_stack([x, y, np.zeros(count)]), inertias
    return lambda rows: beams.mass_matrices(*(straight(each, rows) for each in columns))


def _check_names(table: Branch, names: list[str]) -> None:
    """A misspelled entry would otherwise count as zero."""
    for word, _ in table.node.pairs():
        if word.text not in ("grid", "description", *names):
            raise table._replace(line=word.line).refuse(
                f"has an unknown entry, {word.text[:40]!r}. Use only {', '.join(names)}."
            )


def _give_hub(case: Imported, turbine: Branch, in_degrees: bool) -> None:
    case.lacks_hub(turbine.file.path.name, turbine.file.name)
    diameter, cone = (
        turbine.find(f"components.hub.{name}", f"components.hub.outer_shape_bem.{name}")
        for name in ("diameter", "cone_angle")
    )
    if diameter:
        case.give("rotation.hub_radius", diameter.number() / 2, diameter.place, "Half its diameter")
    if cone and cone.number():
        side = turbine.find("assembly.rotor_orientation")
        downwind = side is not None and side.node.text.casefold() == "downwind"
        angle = cone.number() if in_degrees else math.degrees(cone.number())
        how = f"The cone leans {'downwind' if downwind else 'upwind'}, and flap is downwind"
        case.give("rotation.precone", f"{angle if downwind else -angle:.12g} deg", cone.place, how)


def _top_mass(turbine: Branch) -> float | None:
    """Of nacelle, hub and blades, if the file has all three."""
    components = turbine.at("components")
    nacelle = components.find(
        "drivetrain.elastic_properties.mass",
        "nacelle.elastic_properties_mb.system_mass",
        "nacelle.drivetrain.elastic_properties_mb.system_mass",
    )
    hub = components.find("hub.elastic_properties.mass", "hub.elastic_properties_mb.system_mass")
    yaw = components.find(
        "yaw.elastic_properties.mass",
        "nacelle.elastic_properties_mb.yaw_mass",
        "nacelle.drivetrain.elastic_properties_mb.yaw_mass",
    )
    blade, count = components.find("blade"), turbine.find("assembly.number_of_blades")
    sections = blade.find(*_SECTIONS) if blade else None
    if not (nacelle and hub and blade and sections):
        return None
    grid, points = towers.reference_axis(sections.find("reference_axis") or blade.at(*towers.AXIS))
    table = sections.at("inertia_matrix")
    stations, listed = table.grid(), table.find("values")
    count_of_rows = len(stations)
    mass = (
        _triangles(listed, count_of_rows)[:, 0, 0]
        if listed
        else _column(table, "mass", count_of_rows)
    )
    _, (along, masses) = on_one_grid((grid, beams.distances(points)), (stations, mass))
    rotor = (count.number() if count else 3) * float(np.trapezoid(masses, along))
    return rotor + sum(each.number() for each in (nacelle, hub, yaw) if each)
