"""BModes' table of sections, as the properties of a beam.

Twist is towards feather and offsets are towards the trailing edge: both are against beamtab's.
The beam's axis is the shear centre. BModes takes the inertias and edge_stff as about that axis,
where a case has them about the centres of mass and of tension.
"""

import numpy as np

from beamtab.inputs.positions import along_span
from beamtab.inputs.turbines.bmodes_lines import MULTIPLIERS, Cursor
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

_COLUMNS = ("sec_loc", "str_tw", "tw_iner", *MULTIPLIERS)
_OFFSETS = ("cg_offst", "sc_offst", "tc_offst")
Table = dict[str, Floats]


def give_sections(case: Imported, file: TextFile, deck: Cursor, tower: bool) -> None:
    table, rows = _read(file)
    (_as_tower if tower else _as_blade)(case, table, deck, file.path.name)
    for column, multiplier in MULTIPLIERS.items():
        table[column] = table[column] * deck[multiplier]
    mass, offset = table["mass_den"], -table["cg_offst"]
    tension = table["sc_offst"] - table["tc_offst"]
    edge = table["edge_stff"] - table["axial_stff"] * tension**2
    if len(weak := np.flatnonzero((edge <= 0) & (tension != 0))):
        raise rows[weak[0]].refuse(
            "edge_stff is about the shear centre, so it must be more than axial_stff × "
            "(tc_offst − sc_offst)². Correct it, or the offsets."
        )

    def give(key: str, values: Floats, comment: str, **unit: str) -> None:
        profile = {"x": table["sec_loc"], "value": values, **unit}
        case.give(f"beam.{key}", profile, rows[0].place, comment)

    give("mass", mass, "mass_den")
    give("EI", table["flp_stff"], "flp_stff")
    give("EI_edge", edge, "edge_stff, about the centre of tension")
    give("GJ", table["tor_stff"], "tor_stff")
    give("EA", table["axial_stff"], "axial_stff")
    give("polar_inertia", table["flp_iner"] + table["edge_iner"], "flp_iner + edge_iner")
    give("rotary_inertia", table["flp_iner"], "flp_iner")
    own = np.maximum(table["edge_iner"] - mass * offset**2, 0)
    give("rotary_inertia_edge", own, "edge_iner, about the centre of mass")
    if table["str_tw"].any():
        give("pretwist", -table["str_tw"], "Minus str_tw", unit="deg")
    if offset.any():
        give("cg_offset", offset, "Minus cg_offst")
    if tension.any():
        give("tension_offset", tension, "sc_offst − tc_offst")


def _read(file: TextFile) -> tuple[Table, list[Line]]:
    announced = file.find("n_secs", "n_secs:") or next(
        (line for line in file.lines[1:] if line.numeric), None
    )
    if not announced:
        raise file.cut_off("n_secs, the number of sections")
    count = announced.whole("n_secs", 2)
    values, rows = file.table(announced, count, len(_COLUMNS), "the sections")
    for row in rows:
        row.check_commas(len(_COLUMNS))
    if (beyond := file.lines[rows[-1].row : rows[-1].row + 1]) and beyond[0].numeric:
        raise beyond[0].refuse(f"n_secs is {count}, but there are more rows. Correct the count.")
    try:
        along_span(values[:, 0], values[:, 0], 1.0)
    except InputError as error:
        raise rows[int(error.key[0]) if error.key else -1].refuse(error.cause) from None
    return dict(zip(_COLUMNS, values.T, strict=True)), rows


def _as_blade(case: Imported, table: Table, deck: Cursor, name: str) -> None:
    # The inertias are turned from their own axes to those of the stiffness.
    turn = np.radians(table["tw_iner"] - table["str_tw"])
    shift = (table["edge_iner"] - table["flp_iner"]) * np.sin(turn) ** 2
    table["flp_iner"], table["edge_iner"] = table["flp_iner"] + shift, table["edge_iner"] - shift
    if shift.any():
        case.warn(
            f"left out of {name}, as BModes leaves it out: the product of inertia, where tw_iner "
            "is not str_tw.",
            when="rotation.speed",
        )
    if table["sc_offst"].any():
        case.warn(
            f"as in BModes, sc_offst of {name} moves only the centre of tension, and cg_offst is "
            "taken from the shear centre. If yours is from the pitch axis, subtract sc_offst."
        )
    offsets = deck["tc_offst_mult"], deck["sc_offst_mult"]
    if offsets != (1, 1) and (table["sc_offst"].any() or table["tc_offst"].any()):
        case.warn(
            "BModes will differ: it multiplies tc_offst − sc_offst by both of their multipliers. "
            "Here each has its own."
        )


def _as_tower(case: Imported, table: Table, deck: Cursor, name: str) -> None:
    if given := [column for column in ("str_tw", "tw_iner", *_OFFSETS) if table[column].any()]:
        case.warn(f"left out of {name}, as BModes does for a tower: {', '.join(given)}.")
    for column in given:
        table[column] = 0 * table[column]
    for flap, edge in (("flp_iner", "edge_iner"), ("flp_stff", "edge_stff")):
        if not table[edge].any():
            table[edge] = table[flap]
        elif not np.allclose(table[edge], table[flap], rtol=1e-6, atol=0):
            case.warn(
                f"BModes will differ: it makes every tower round, and copies {flap} over {edge}. "
                f"Here {edge} of {name} is used as it stands."
            )
    if deck["flp_stff_mult"] != deck["edge_stff_mult"]:
        case.warn(
            "BModes will differ: it puts flp_stff_mult on side-to-side bending. Here it is on "
            "fore-aft bending, as its line says."
        )
