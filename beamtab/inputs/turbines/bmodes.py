"""A BModes deck as a case. Where BModes does not do what its file says, the file is followed.

A blade's own axes are x downwind, y to the trailing edge and z along the span; a tower's are x
downwind and z up. The products of inertia go into the tensor as they stand.
"""

import numpy as np

from beamtab.inputs.turbines.bmodes_lines import GENERAL, MULTIPLIERS, TIP, Cursor, label_of
from beamtab.inputs.turbines.bmodes_sections import give_sections
from beamtab.inputs.turbines.bmodes_support import flexible_length, read_support
from beamtab.inputs.turbines.bodies import UPRIGHT, RigidBody
from beamtab.inputs.turbines.imported import Imported, chosen_part
from beamtab.inputs.turbines.text_files import TextFile
from beamtab.model import limits
from beamtab.model.arrays import Floats

#: By hub_conn.
_ROOTS = {1: "clamped", 2: "free", 3: {"hold": ["axial", "twist"]}}


def read(file: TextFile, part: str | None) -> Imported:
    deck = Cursor(file)
    deck.numbers(*GENERAL)
    tower = deck.lines["beam_type"].whole("beam_type", 1, 2) == 2
    chosen_part(part, ["tower" if tower else "blade"], file.name)
    case = Imported(file.lines[1].text.strip() or file.path.name, file.lines[1].place)
    modes = deck.lines["modepr"].whole("modepr", 1)
    case.give("modes", min(modes, limits.MODES), deck.place("modepr"), "modepr")
    root = _ROOTS[deck.lines["hub_conn"].whole("hub_conn", 1, 3)]
    case.give("ends.root", root, deck.place("hub_conn"), "hub_conn")
    body = _tip_body(deck, tower)
    keys = body.attachment("L", UPRIGHT)
    tip = case.attach(keys, deck.place("tip_mass"), "The body at the tip") if len(keys) > 1 else ""
    deck.count("id_mat", 1, 1)
    named = deck.take("sec_props_file", numeric=False)
    deck.numbers(*MULTIPLIERS.values())
    give_sections(case, file.named(named, named.words[0]), deck, tower)
    nodes = _nodes(deck)
    offshore = tower and read_support(case, deck, nodes)
    case.give("length", flexible_length(deck), deck.place("radius"), "radius + draft − hub_rad")
    terms = ["rotary_inertia", "tension_torsion"]
    case.give("leave_out", terms, file.name, "BModes' beam has neither. Remove this to have both")
    case.note(
        "The beam has the terms of BModes' own. For the rest, add --set leave_out=null.",
        about="leave_out",
    )
    if tower:
        case.note("The tower's flap is fore-aft, and its edge is side to side.")
        case.note(
            "As in BModes, it has no weight. For that, add --set self_weight=standing.",
            unless="self_weight",
        )
    else:
        _spin(case, deck, tip)
    case.note(
        f"The beam is continuous. BModes' {len(nodes) - 1} elements each have the properties of "
        "their middle, which can move its frequencies by several percent."
    )
    # In the offshore dialect, pyBModes uses both offsets only if the base is not clamped.
    agreed = offshore and root != "clamped"
    if body.mass and body.centre.any() and "cm_axial" in deck.lines and not agreed:
        case.warn(
            f"{'pyBModes' if offshore else 'BModes 3.00'} will differ: it ignores cm_loc, and puts "
            "cm_axial in its place. Here both are used as the file says.",
            about=tip,
        )
    return case


def refuse_sections(file: TextFile, part: str | None) -> Imported:
    raise file.lines[0].refuse(
        "this is BModes' table of sections, which has no length. Give the .bmi file that names it."
    )


def _tip_body(deck: Cursor, tower: bool) -> RigidBody:
    deck.numbers(*TIP[:2])
    # Before version 3 there was no cm_axial.
    older = (line := deck.peek()) is not None and label_of(line) == "ixx_tip"
    deck.numbers(*TIP[2 + older :])
    sideways, along = deck["cm_loc"], 0.0 if older else deck["cm_axial"]
    xx, yy, zz, xy, zx, yz = (deck[name] for name in TIP[3:])
    centre = [sideways, 0, along] if tower else [0, sideways, along]
    inertia = np.array([[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]])
    return RigidBody(deck["tip_mass"], np.array(centre), inertia)


def _nodes(deck: Cursor) -> Floats:
    """Only wires have a use for them."""
    return deck.array("el_loc", deck.count("nselt", 1) + 1)


def _spin(case: Imported, deck: Cursor, tip: str) -> None:
    rpm = deck["romg"] * deck["romg_mult"]
    case.give("rotation.speed", f"{rpm:.12g} rpm", deck.place("romg"), "romg × romg_mult")
    case.give("rotation.hub_radius", deck["hub_rad"], deck.place("hub_rad"), "hub_rad")
    if cone := deck["precone"]:
        case.give("rotation.precone", f"{cone!r} deg", deck.place("precone"), "precone")
    if pitch := deck["bl_thp"]:
        case.give("rotation.pitch", f"{-pitch!r} deg", deck.place("bl_thp"), "Minus bl_thp")
    for name, value, key in (
        ("precone", cone, "rotation.precone"),
        ("bl_thp", pitch, "rotation.pitch"),
        ("the centrifugal pull of tip_mass", deck["tip_mass"], tip),
    ):
        if value:
            text = f"BModes will differ: it leaves out {name}. Here the file is followed."
            case.warn(text, when="rotation.speed", about=key)
