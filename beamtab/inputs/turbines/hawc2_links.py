"""How a HAWC2 body is joined to the others: its place on the rotor, and what is left out."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from beamtab.inputs.turbines.htc_files import Block, command_of
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.text_files import Line
from beamtab.inputs.words import normal
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError
from beamtab.model.matrices import skew

#: The places of a body's nodes, by its name.
Nodes = Callable[[str], Floats | None]
#: Blocks that act on the body that they name.
_ACTING = {
    "soil_element": "soil",
    "hydro_element": "water",
    "fix2": "constraint",
    "fix3": "constraint",
    "fix4": "constraint",
    "dll": "constraint",
}


class Link(NamedTuple):
    """A `relative` block of the orientation."""

    parent: str
    block: Block


def _links(model: Block) -> dict[str, Link]:
    """By the body that each places."""
    found = {}
    for block in model.within("relative"):
        ends = block.find("mbdy1", "body1"), block.find("mbdy2", "body2")
        names = [normal(word) for line in ends if line for word in line.words[1:2]]
        if len(names) == 2:
            found[names[1]] = Link(names[0], block)
    return found


def _ancestry(name: str, links: dict[str, Link]) -> list[Link]:
    chain: list[Link] = []
    while name in links and links[name] not in chain:
        chain.append(links[name])
        name = links[name].parent
    return chain


def give_hub(case: Imported, model: Block, name: str, nodes: Nodes) -> bool:
    """Returns whether the body is on the rotor, and its hub radius and precone could be told."""
    try:
        pose = _pose_on_shaft(normal(name), _links(model), nodes)
    except InputError:
        pose = None  # A template may have tags in place of numbers, which only spin would need.
    if pose is None:
        case.lacks_hub(
            f"the orientation of {name}", model.opening.place, blade="blade" in normal(name)
        )
        return False
    frame, root, shaft, line = pose
    span, flap = frame[:, 2], frame[:, 1]
    shaft = shaft * math.copysign(1, shaft @ flap)
    cone = math.asin(np.clip(shaft @ span, -1, 1))
    if abs(cone) > math.pi / 4:
        return False
    pitch = math.atan2(flap @ np.cross(span, shaft), flap @ shaft)
    radius = float(np.linalg.norm(np.cross(root, shaft))) / math.cos(cone)
    case.give("rotation.speed", 0, line.place, "At rest")
    case.give("rotation.hub_radius", radius, line.place, "From the orientation of the bodies")
    for key, angle in (("precone", cone), ("pitch", pitch)):
        if degrees := round(math.degrees(angle), 9):
            case.give(f"rotation.{key}", f"{degrees:.12g} deg", line.place)
    return True


def _pose_on_shaft(
    name: str, links: dict[str, Link], nodes: Nodes
) -> tuple[Floats, Floats, Floats, Line] | None:
    """The body's axes and first node, and the axis of spin, all in the shaft's axes."""
    frame, root = np.eye(3), np.zeros(3)
    for link in _ancestry(name, links):
        turn = _turn(link.block)
        there, here = (link.block.line(f"mbdy{n}", f"body{n}") for n in (1, 2))
        own, parents = nodes(normal(here.words[1])), nodes(link.parent)
        if turn is None or own is None or parents is None:
            return None
        root = root + own[0] if normal(here.words[1]) == name else root
        frame, root = turn @ frame, _node(there, parents) + turn @ (root - _node(here, own))
        above = links.get(link.parent)
        spin = above and above.block.find("mbdy2_ini_rotvec_d1", "body2_ini_rotvec_d1")
        if spin or "shaft" in link.parent:
            axis = np.array(spin.numbers(3, "the axis of spin", 1) if spin else [0, 0, 1.0])
            axis = axis / np.linalg.norm(axis) if axis.any() else np.array([0, 0, 1.0])
            return frame, root - parents[0], axis, here
    return None


def _node(line: Line, places: Floats) -> Floats:
    last = [word.casefold() for word in line.words[2:3]] == ["last"]
    return np.asarray(places[-1 if last else line.whole("the node", 1, len(places), index=2) - 1])


def _turn(block: Block) -> Floats | None:
    """Each rotation is about the axes as the last one left them. None if one cannot be read."""
    turn = np.eye(3)
    for line in block.lines:
        kind = command_of(line).partition("_")[2]
        if kind == "eulerang":
            for axis, degrees in zip(np.eye(3), line.numbers(3, "the angles", 1), strict=True):
                angle, cross = math.radians(degrees), skew(axis)
                turn = turn @ (
                    np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross
                )
        elif kind and not kind.startswith("ini_rotvec"):
            return None
    return turn


def warn_of_links(case: Imported, model: Block, name: str, on_rotor: bool) -> None:
    links, own = _links(model), normal(name)
    carried = [body for body in links if own in (link.parent for link in _ancestry(body, links))]
    if carried:
        case.warn_of_top_mass(f"the bodies that {name} carries ({', '.join(carried)})")
    if own in links and not on_rotor:
        case.warn(
            f"{name} is joined to {links[own].parent}, which was taken as rigid and fixed.",
            unless="ends.root",
        )
    blocks = [
        block for each in model.within("soil", "hydro", "constraint") for block in each.blocks
    ]
    acting = {
        _ACTING[block.name]: block
        for block in reversed(blocks)
        if block.name in _ACTING
        and any(own in map(normal, line.words[1:2]) for line in block.lines)
    }
    for what, block in acting.items():
        case.warn(
            f"{block.opening.place}: the {what} that acts on {name} was left out. The body is "
            "clamped at its first node, and free elsewhere."
        )
