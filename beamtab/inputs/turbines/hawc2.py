"""One main body of a HAWC2 model, clamped at its first node.

Its axis is `c2_def`, straight from point to point as HAWC2's elements are. Twist is in degrees
about plus z.
"""

import numpy as np

from beamtab.inputs.numbers import plain_number, quoted
from beamtab.inputs.turbines import hawc2_sections as sections
from beamtab.inputs.turbines import matrix_beams as beams
from beamtab.inputs.turbines.between_rows import MOST_STATIONS
from beamtab.inputs.turbines.bodies import RigidBody
from beamtab.inputs.turbines.hawc2_links import give_hub, warn_of_links
from beamtab.inputs.turbines.htc_files import Block, command_of, named_file, parse
from beamtab.inputs.turbines.imported import Imported, chosen_part
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.inputs.words import normal
from beamtab.model.arrays import Floats
from beamtab.model.axis import Polygon
from beamtab.model.errors import InputError

#: What a body may hold that is either read, or has no bearing on its modes.
_KNOWN = {
    *("name", "type", "nbodies", "node_distribution", "concentrated_mass", "copy_main_body"),
    *("timoschenko_input", "filename", "set", "fpm", "mass_scale_method", "c2_def", "nsec", "sec"),
    *("gravity", "visualization_profile", "continue_in_file"),
}
#: An st file whose r differs from the length of c2_def by more than this share is mentioned.
_STRETCH = 0.01


def read(file: TextFile, part: str | None) -> Imported:
    model = parse(file)
    bodies = {body.line("name").words[1]: body for body in model.within("main_body")}
    if not bodies:
        raise InputError("this htc file has no main_body. Open the one that has the structure.")
    name = _chosen(part, list(bodies), file)
    copies = _with_originals(bodies[name], bodies)
    body = copies[-1]
    case = Imported(f"HAWC2 body {name}, from {file.path.name}", file.name)
    case.note(f"The body is {name} alone, clamped at its first node.", unless="ends.root")
    rows, lines = _centre_line(body)
    axes = _beam_axes(rows[-1, :3] - rows[0, :3])
    points = rows[:, :3] @ axes.T
    if not axes[0, 2]:
        flap = "xyz"[axes[2].argmax()]
        case.warn(f"{name} does not run along z. Its sections' y was taken along its own {flap}.")
    fractions = beams.give_axis(case, points, lines[0].place, "c2_def, the half chord")
    beams.give_twist(case, fractions, rows[:, 3], lines[0].place, "That of c2_def")
    _give_sections(case, body, file, float(beams.distances(points)[-1]))
    nodes = _nodes(body, fractions)
    for block in copies:
        for line in block.every("concentrated_mass"):
            _attach(case, line, nodes, Polygon(points), axes)
        _warn_of_the_rest(case, block)
    ends = {normal(key): _with_originals(each, bodies)[-1] for key, each in bodies.items()}
    on_rotor = give_hub(case, model, name, lambda other: _node_places(ends.get(other)))
    warn_of_links(case, model, name, on_rotor)
    return case


def _chosen(part: str | None, names: list[str], file: TextFile) -> str:
    """`blade` and `tower` stand for the first body with that in its name."""
    wanted = normal(part or "blade")
    alike = [name for name in names if wanted in normal(name)]
    alike.sort(key=lambda name: (normal(name) != wanted, not normal(name).startswith(wanted)))
    if alike and wanted in ("blade", "tower"):
        return alike[0]
    if part is None and len(names) > 1:
        raise InputError(f"no body is called a blade. Add --part with one of: {', '.join(names)}.")
    return chosen_part(part, names, file.name)


def _with_originals(body: Block, bodies: dict[str, Block]) -> list[Block]:
    """It, the body that it copies, and so on."""
    chain, by_name = [body], {normal(name): each for name, each in bodies.items()}
    while chain[-1].find("copy_main_body"):
        line = chain[-1].line("copy_main_body")
        original = by_name.get(normal(line.words[1]))
        if original is None or original in chain:
            raise line.refuse(f"{quoted(line.words[1])} is no other body to copy. Correct it.")
        chain.append(original)
    return chain


def _centre_line(body: Block) -> tuple[Floats, list[Line]]:
    """x, y, z and twist."""
    block = body.block("c2_def")
    counted, lines = block.line("nsec"), block.every("sec")
    if counted.whole("nsec", 2, MOST_STATIONS, index=1) != len(lines):
        raise counted.refuse(f"{len(lines)} lines of `sec` follow. Correct them, or this count.")
    rows = np.array([line.numbers(5, "a point of c2_def", 1) for line in lines])[:, 1:]
    beams.check_distinct(rows[:, :3], [line.place for line in lines])
    return rows, lines


def _beam_axes(span: Floats) -> Floats:
    """x, edge and flap, in the body's axes. A tower runs along −z, and its y is still downwind."""
    nearest = int(np.abs(span).argmax())
    along = np.eye(3)[nearest] * (-1 if span[nearest] < 0 else 1)
    flap = np.eye(3)[2 if nearest == 1 else 1]
    return np.array([along, np.cross(flap, along), flap])


def _give_sections(case: Imported, body: Block, main: TextFile, length: float) -> None:
    block = body.block("timoschenko_input")
    file, picked = named_file(block.line("filename"), main), block.line("set")
    name = ".".join(str(picked.whole("the set's number", index=index)) for index in (1, 2))
    found = sections.subsets(file)
    if name not in found:
        raise picked.refuse(
            f"{file.name} has no set {name}. It has: {', '.join(found) or 'none'}. Correct this."
        )
    case.note(
        f"Its sections are set {name} of {file.path.name}.", about=(beams.STIFFNESS, beams.MASS)
    )
    full = block.find("fpm")
    span = sections.give_sections(case, found[name], bool(full and full.whole("FPM", 0, 1, 1)))
    if abs(span / length - 1) > _STRETCH:
        case.warn(
            f"{found[name].opening.place}: r spans {span:g} m, and c2_def is {length:g} m long. "
            "The sections were spread over c2_def.",
            about=(beams.STIFFNESS, beams.MASS),
        )


def _nodes(body: Block, fractions: Floats) -> Floats:
    line = body.find("node_distribution")
    if line and [word.casefold() for word in line.words[1:2]] == ["uniform"]:
        return np.linspace(0, 1, line.whole("the count of nodes", 2, index=2))
    return fractions


def _node_places(body: Block | None) -> Floats | None:
    if body is None:
        return None
    points = _centre_line(body)[0][:, :3]
    along = beams.distances(points)
    nodes = _nodes(body, along / along[-1])
    return np.column_stack([np.interp(nodes * along[-1], along, each) for each in points.T])


def _attach(case: Imported, line: Line, nodes: Floats, axis: Polygon, axes: Floats) -> None:
    """Its offset and inertias are in the body's axes, and the inertias about its own centre."""
    last = [word.casefold() for word in line.words[1:2]] == ["last"]
    node = len(nodes) if last else line.whole("the node", 1, len(nodes), index=1)
    *offset, mass, about_x, about_y, about_z = line.numbers(7, "a concentrated mass", 2)
    if min(mass, about_x, about_y, about_z) < 0:
        raise line.refuse("a mass or an inertia is negative here. Correct it.")
    local = axis.frames(nodes[node - 1 : node])[0].T @ axes
    body = RigidBody(mass, np.array(offset), np.diag([about_x, about_y, about_z]))
    x = "L" if node == len(nodes) else f"{nodes[node - 1]:.15g}*L"
    keys = body.attachment(x, local)
    comment = f"The concentrated mass at node {node}"
    key = case.attach(keys, line.place, comment) if len(keys) > 1 else ()
    if any(plain_number(word) for word in line.words[9:]):
        case.warn(f"{line.place}: the numbers after the three inertias were left out.", about=key)


def _warn_of_the_rest(case: Imported, body: Block) -> None:
    inner = [block for block in body.blocks if block.name != "visualization_profile"]
    for line in (line for block in (body, *inner) for line in block.lines):
        command = command_of(line)
        if command.startswith("damping"):
            if any(map(plain_number, line.words[1:])):
                case.warn(f"{line.place}: the damping was left out, so the modes are undamped.")
        elif command not in _KNOWN:
            case.warn(f"{line.place}: {quoted(command)} is not read, and was left out.")
    for block in inner:
        if block.name not in _KNOWN:
            case.warn(f"{block.opening.place}: {quoted(block.name)} is not read, and was left out.")
