"""What holds a BModes tower: wires, a platform's matrices, and springs and mass along it.

In version 3.00, `tow_support` is 1 for wires and 2 for a platform. In the offshore dialect, 1 is a
platform and then wires. Depths are downward from the sea's surface, and matrices are ordered
surge, sway, heave, roll, pitch, yaw.
"""

import math

import numpy as np

from beamtab.inputs.turbines.between_rows import only_between
from beamtab.inputs.turbines.bmodes_lines import Cursor, label_of
from beamtab.inputs.turbines.bodies import UPRIGHT
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.text_files import Line
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.matrices import ROUNDING, fault_in, skew

_TO_BEAM = np.kron(np.eye(2), UPRIGHT)


def read_support(case: Imported, deck: Cursor, nodes: Floats) -> bool:
    """`nodes` are fractions of the length. Returns whether it is in the offshore dialect."""
    if not (first := deck.peek()):
        raise deck.file.cut_off("tow_support")
    if first.numeric_at(1):
        raise first.refuse("tow_support should be here, as one number. Check nselt and el_loc.")
    # Before version 3 there were only wires, and no line to choose them.
    kind = 1 if label_of(first) == "n_attachments" else deck.count("tow_support", 0, 2)
    offshore = kind == 1 and _starts_a_platform(deck.peek(numeric=False))
    if offshore or kind == 2:
        _platform(case, deck)
        _spread(case, deck, "added_mass", "m")
        _spread(case, deck, "foundation", "k")
    if kind == 1:
        _wires(case, deck, nodes)
    elif (rest := deck.peek()) and label_of(rest) == "n_attachments" and rest.number("wires"):
        case.warn(f"left out of {deck.file.path.name}, since tow_support is {kind}: the wires.")
    return offshore


def _starts_a_platform(line: Line | None) -> bool:
    """Wires start with a heading, or with their count."""
    return line is not None and line.numeric and label_of(line) != "n_attachments"


def flexible_length(deck: Cursor) -> float:
    length = deck["radius"] + (deck["draft"] if "draft" in deck.lines else 0) - deck["hub_rad"]
    if length <= 0:
        raise deck.lines["radius"].refuse(
            f"this leaves a flexible length of {length:g}. Check radius, hub_rad and any draft."
        )
    return length


def _platform(case: Imported, deck: Cursor) -> None:
    deck.numbers("draft", "cm_pform", "mass_pform")
    own = np.pad(deck.matrix("i_matrix_pform", 3), (3, 0))
    own[range(3), range(3)] = deck["mass_pform"]
    deck.numbers("ref_msl")
    given = {name: deck.matrix(name, 6) for name in ("hydro_M", "hydro_K", "mooring_K")}

    def at_base(matrix: Floats, depth: float) -> Floats:
        height = deck["draft"] - deck["hub_rad"] - depth
        carried = np.eye(6)
        carried[:3, 3:] = -skew(np.array([0, 0, height]))
        carried = carried @ _TO_BEAM.T
        return np.asarray(carried.T @ (matrix + matrix.T) / 2 @ carried)

    mass = at_base(own, deck["cm_pform"]) + at_base(given["hydro_M"], deck["ref_msl"])
    stiffness = at_base(given["hydro_K"] + given["mooring_K"], deck["ref_msl"])
    if deck["hub_conn"] == 1:
        if mass.any() or stiffness.any():
            case.warn(
                f"left out of {deck.file.path.name}: the platform, since hub_conn is 1 and so the "
                "base is clamped. Make hub_conn 2 or 3 to use it.",
                about="ends.root",
            )
        return
    if deck["hub_conn"] == 3:
        # What is held needs no spring, and must not be refused for a negative one.
        stiffness[[0, 3]] = stiffness[:, [0, 3]] = 0
    if fault_in(stiffness, definite=False):
        raise deck.lines["mooring_K"].refuse(
            "hydro_K + mooring_K is negative in some motion, so the platform would not stay put. "
            "Check the signs. No weight is added, so roll and pitch must include its righting."
        )
    if mass.any():
        comment = "The platform's inertia and hydro_M, carried to the base"
        key = case.attach({"x": 0, "mass_matrix": mass}, deck.place("mass_pform"), comment)
        _check_symmetry(case, deck, "i_matrix_pform", own, key)
        _check_symmetry(case, deck, "hydro_M", given["hydro_M"], key)
    if stiffness.any():
        comment = "hydro_K + mooring_K, carried to the base"
        key = case.attach({"x": 0, "stiffness_matrix": stiffness}, deck.place("mooring_K"), comment)
        for name in ("hydro_K", "mooring_K"):
            _check_symmetry(case, deck, name, given[name], key)


def _check_symmetry(case: Imported, deck: Cursor, name: str, matrix: Floats, key: str) -> None:
    sizes = np.sqrt(np.abs(np.outer(np.diag(matrix), np.diag(matrix))))
    excess = np.abs(matrix - matrix.T) - ROUNDING * sizes
    if excess.max() > 0:
        row, column = np.unravel_index(excess.argmax(), excess.shape)
        case.warn(
            f"{deck.place(name)}: {name} is not symmetric: it has {matrix[row, column]:.6g} "
            f"opposite {matrix[column, row]:.6g}. Its symmetric part is used, so that the modes "
            "are real.",
            about=key,
        )


def _spread(case: Imported, deck: Cursor, key: str, letter: str) -> None:
    """From heights above the flexible base. Beyond them there is none."""
    count, name = deck.count(f"n_secs_{letter}_distr"), f"distr_{letter}"
    heights, values = deck.array(f"z_{name}", count), deck.array(name, count)
    if not count:
        return
    if count == 1 or (np.diff(heights) < 0).any() or heights[0] == heights[-1]:
        raise deck.lines[f"z_{name}"].refuse(
            f"z_{name} must have two heights or more, rising from the base. Correct it."
        )
    s = heights / flexible_length(deck)
    if s[0] < -1e-4 or s[-1] > 1 + 1e-4:
        case.warn(
            f"{deck.place(name)}: left out: the part of {name} that is beyond the tower.",
            about=f"beam.{key}",
        )
    case.give(f"beam.{key}", only_between(s, values), deck.place(name), name)


def _wires(case: Imported, deck: Cursor, nodes: Floats) -> None:
    if not (count := deck.count("n_attachments", 0, limits.ATTACHMENTS)):
        return
    names = ("n_wires", "node_attach", "wire_stfness", "th_wire")
    arrays = [deck.array(name, count).tolist() for name in names]
    keys = []
    for index, (wires, _, stiffness, angle) in enumerate(zip(*arrays, strict=True)):
        node = deck.lines["node_attach"].whole("node_attach", 2, len(nodes), index)
        if not 0 <= angle <= 90:
            raise deck.lines["th_wire"].refuse(f"th_wire is {angle:g}. It must be from 0 to 90.")
        spring = wires * stiffness * math.cos(math.radians(angle)) ** 2
        attachment = {"x": f"{float(nodes[node - 1])!r}*L", "spring": spring}
        keys.append(
            case.attach(attachment, deck.place("wire_stfness"), f"The wires at node {node}")
        )
    case.warn(
        "as in BModes, each set of wires is a spring of n_wires × wire_stfness × cos²(th_wire) in "
        "both directions, with no pretension. That takes th_wire from the horizontal, and evenly "
        "spaced wires would give half as much.",
        about=keys,
    )
