"""A plate as it was understood, in words."""

from beamtab.model import units as u
from beamtab.model.outlines import extremes
from beamtab.model.plate import Edge, Plate
from beamtab.reports.amounts import amount, number


def describe_plate(plate: Plate, units: str | None) -> list[str]:
    def length(value: float) -> str:
        return amount(value, u.LENGTH, units)

    thickness = extremes(plate, plate.thickness, [*plate.steps, *plate.kinks])
    span = " to ".join(dict.fromkeys(map(length, thickness)))
    edges = ", ".join(f"{name} {_edge(edge, units)}" for name, edge in plate.edges.items())
    lines = [
        f"Plate, {number(plate.size[0])} × {length(plate.size[1])}; {edges}.",
        f"Thickness {span}; E {amount(plate.E, u.STRESS, units)}; ν {plate.poisson:g}; "
        f"density {amount(plate.density, u.DENSITY, units)}.",
    ]
    for stiffener in plate.stiffeners:
        axis, position = stiffener.line
        sizes = "; ".join(
            f"{name} {amount(getattr(stiffener, name), u.PROPERTY_UNITS[name], units)}"
            for name in ("EI", "GJ", "mass")
        )
        lines.append(f"Stiffener along {'xy'[axis]} = {length(position)}: {sizes}")
    for (left, right), (bottom, top) in plate.cutouts:
        lines.append(
            f"Cut-out: x {number(left)} to {length(right)}, y {number(bottom)} to {length(top)}"
        )
    return lines


def _edge(edge: str | Edge, units: str | None) -> str:
    if isinstance(edge, str):
        return edge
    held = edge.spring == float("inf")
    springs = (
        [] if held or not edge.spring else [f"spring {amount(edge.spring, u.FOUNDATION, units)}"]
    )
    if edge.rotational_spring:
        springs.append(
            f"rotational spring {amount(edge.rotational_spring, u.COUPLING_SPRING, units)}"
        )
    support = "pinned" if held else "free"
    return f"{support} with {' and '.join(springs)}" if springs else support
