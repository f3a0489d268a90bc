"""windIO's tower and monopile, as tubes: from their diameters, walls and materials."""

import numpy as np

from beamtab.inputs.numbers import quoted
from beamtab.inputs.turbines import matrix_beams as beams
from beamtab.inputs.turbines.between_rows import Stations, followed, straight
from beamtab.inputs.turbines.bodies import UPRIGHT
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.windio_files import Branch, on_one_grid
from beamtab.model.arrays import Floats

#: Each in version 2, then in version 1.
AXIS = ("reference_axis", "outer_shape_bem.reference_axis")
LAYERS = ("structure.layers", "internal_structure_2d_fem.layers")
_DIAMETER = ("outer_shape.outer_diameter", "outer_shape_bem.outer_diameter")
_OUTFITTING = ("structure.outfitting_factor", "internal_structure_2d_fem.outfitting_factor")
_KEYS = {
    "diameter": ("beam.section.diameter", "outer_diameter"),
    "wall": ("beam.section.wall", "The thickness of all layers"),
    "E": ("beam.material.E", ""),
    "G": ("beam.material.G", ""),
    "density": ("beam.material.density", "rho × outfitting_factor"),
}
#: The monopile's top and the tower's foot may be this far apart, in metres.
_GAP = 0.01


def reference_axis(axis: Branch) -> tuple[Floats, Floats]:
    """Its grid, and the points as [x, edge, flap]."""
    grid, coordinates = on_one_grid(*(axis.at(name).curve() for name in "xyz"))
    points = np.column_stack(coordinates) @ UPRIGHT.T
    moves = np.append(True, np.diff(points, axis=0).any(axis=1))
    if moves.sum() < 2:
        raise axis.refuse("has no length. Correct its z.")
    # A point that comes twice marks a step in the wall, and is one point of the axis.
    return grid[moves], points[moves]


def give_tubes(case: Imported, turbine: Branch, members: list[Branch]) -> None:
    """One on top of the other."""
    axes = [reference_axis(member.at(*AXIS)) for member in members]
    points = axes[0][1]
    for member, (_, upper) in zip(members[1:], axes[1:], strict=True):
        if np.abs(upper[0] - points[-1]).max() > _GAP:
            raise member.at(*AXIS).refuse(
                f"starts at z = {upper[0, 0]:g}, and the monopile ends at {points[-1, 0]:g}. "
                "Make them meet, or use --part tower."
            )
        points = np.vstack([points, upper[1:]])
    fractions = beams.give_axis(case, points, members[0].at(*AXIS).place, "the reference axis")
    tubes, first = [], 0
    for member, (grid, _) in zip(members, axes, strict=True):
        own = fractions[first : first + len(grid)]
        first += len(grid) - 1
        tubes.append(_tube(case, turbine, member, grid, own))
        attach_point_masses(case, member, grid, own)
        for name, at in (("gravity_foundation_mass", own[0]), ("transition_piece_mass", own[-1])):
            if (mass := member.find(name)) and mass.number():
                case.attach({"x": f"{at:.15g}*L", "mass": mass.number()}, mass.place, name)
    case.give("beam.section.shape", "tube", members[0].place)
    for name, (key, comment) in _KEYS.items():
        x, values = (np.concatenate([tube[name][of] for tube in tubes]) for of in ("x", "value"))
        uniform = np.ptp(values) <= 1e-13 * values[0]
        place = members[0].at(*(_DIAMETER if name == "diameter" else LAYERS)).place
        case.give(key, values[0] if uniform else {"x": x, "value": values}, place, comment)
    case.note(
        "The tube is made from the diameters, walls and materials, not from any elastic "
        "properties. For shear, add --set 'beam.section.include=[shear, rotary_inertia]'.",
        unless="beam.section.include",
        about=[key for key, _ in _KEYS.values()],
    )


def _tube(
    case: Imported, turbine: Branch, member: Branch, grid: Floats, fractions: Floats
) -> dict[str, dict[str, Floats]]:
    """Layers run from the outside in. They become one wall of the same EI, GJ and mass."""
    layers = member.at(*LAYERS).items()
    if not layers:
        raise member.at(*LAYERS).refuse("is empty. Add a layer.")
    curves = [member.at(*_DIAMETER).curve(), *(layer.at("thickness").curve() for layer in layers)]
    _, (x, diameter, *walls) = on_one_grid((grid, fractions), *curves)
    wall = np.sum(walls, axis=0)
    if np.min(walls) < 0 or wall.min() <= 0 or (2 * wall > diameter).any():
        raise layers[0].refuse(
            "must leave a wall that is positive, and no thicker than the radius."
        )
    faces = diameter - 2 * np.cumsum([0 * wall, *walls], axis=0)
    young, shear, density = np.array([_material(turbine, layer) for layer in layers]).T
    outfitting = member.find(*_OUTFITTING)
    density = density * (outfitting.number() if outfitting else 1)

    def mean(name: str, of_layers: Floats, power: int) -> dict[str, Floats]:
        """Weighted by each layer's area, or by its second moment."""

        def curve(rows: Floats) -> Floats:
            weights = -np.diff(straight(faces.T, rows) ** power, axis=1)
            return np.asarray(weights @ of_layers / weights.sum(axis=1))

        return followed(case, _KEYS[name][0], Stations.of(x), curve)

    return {
        "diameter": {"x": x, "value": diameter},
        "wall": {"x": x, "value": wall},
        "E": mean("E", young, 4),
        "G": mean("G", shear, 4),
        "density": mean("density", density, 2),
    }


def _material(turbine: Branch, layer: Branch) -> tuple[float, float, float]:
    """E, G and density. Of an orthotropic one, those along the fibres."""
    name = layer.at("material")
    listed = turbine.at("materials").items()
    material = next((m for m in listed if m.at("name").node.text == name.node.text), None)
    if material is None:
        raise name.refuse(f"is {quoted(name.node.text)}, which is not among the materials. Add it.")

    def first(key: str) -> float:
        found = material.at(key)
        value = float(found.numbers()[0]) if found.node.kind == "list" else found.number()
        if value <= (-1 if key == "nu" else 0):
            raise found.refuse(f"is {value:g}, which no material has. Correct it.")
        return value

    young = first("E")
    return young, first("G") if material.find("G") else young / 2 / (1 + first("nu")), first("rho")


def attach_point_masses(case: Imported, member: Branch, grid: Floats, fractions: Floats) -> None:
    table = member.find("structure.elastic_properties.point_mass")
    if table is None:
        return
    places = table.at("grid").numbers()
    if places.min() < 0 or places.max() > 1:
        raise table.at("grid").refuse("must lie from 0 to 1. Correct it.")
    masses = table.at("mass").numbers(len(places))
    for at, mass in zip(np.interp(places, grid, fractions), masses, strict=True):
        if mass:
            case.attach({"x": f"{at:.15g}*L", "mass": mass}, table.place, "A point_mass")


def warn_of_the_rest(
    case: Imported, turbine: Branch, names: list[str], top_mass: float | None
) -> None:
    """`names` are the members, from the bottom up."""
    components = turbine.at("components")
    if "tower" in names:
        case.warn_of_top_mass("the rotor and nacelle", top_mass)
    else:
        case.warn_of_top_mass("all that the monopile carries (--part support has the tower too)")
    if "monopile" in names:
        depth = turbine.find("environment.water_depth")
        foot = reference_axis(components.at("monopile").at(*AXIS))[1][0, 0]
        bed = f" The sea bed is at x = {-depth.number() - foot:g} m." if depth else ""
        case.warn(
            f"the monopile is clamped at its foot, z = {foot:g} m, with no soil or water. Give "
            f"them as beam.foundation and beam.added_mass.{bed}",
            unless="beam.foundation",
        )
    elif below := [n for n in ("monopile", "jacket", "floating_platform") if components.find(n)]:
        both = " --part support has both." if below[0] == "monopile" else ""
        case.warn(
            f"the tower is clamped at its foot, and the {below[0]} was left out.{both}",
            unless="ends.root",
        )
