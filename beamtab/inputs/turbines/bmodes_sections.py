"""BModes' table of sections, as the properties of a beam.

Twist is towards feather and offsets are towards the trailing edge: both are against beamtab's.
The beam's axis is the shear centre. BModes takes the inertias and edge_stff as about that axis,
where a case has them about the centres of mass and of tension.
"""

from collections.abc import Callable

import numpy as np

from beamtab.inputs.positions import along_span
from beamtab.inputs.turbines.between_rows import Stations, followed, of_itself, straight
from beamtab.inputs.turbines.bmodes_lines import MULTIPLIERS, Cursor
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

_COLUMNS = ("sec_loc", "str_tw", "tw_iner", *MULTIPLIERS)
_OFFSETS = ("cg_offst", "sc_offst", "tc_offst")
_INERTIAS = ("beam.rotary_inertia", "beam.rotary_inertia_edge")
_OPTIONAL = ("pretwist", "cg_offset", "tension_offset")
#: Between two rows, a section is checked at this many places.
_CHECKS = 16
Table = dict[str, Floats]


def give_sections(case: Imported, file: TextFile, deck: Cursor, tower: bool) -> None:
    table, rows = _read(file)
    (_as_tower if tower else _as_blade)(case, table, deck, file.path.name)

    def at(numbers: Floats) -> Table:
        return _multiplied({name: straight(v, numbers) for name, v in table.items()}, deck)

    def give(key: str, made: Callable[[Table], Floats], comment: str, **unit: str) -> None:
        stations = Stations.of(table["sec_loc"])
        share = _slight if f"beam.{key}" in _INERTIAS else of_itself
        profile = followed(case, f"beam.{key}", stations, lambda numbers: made(at(numbers)), share)
        if key not in _OPTIONAL or profile["value"].any():
            case.give(f"beam.{key}", profile | unit, rows[0].place, _with_factors(comment, deck))

    _check_offsets(at(np.arange(_CHECKS * (len(rows) - 1) + 1) / _CHECKS), rows, deck)
    give("mass", lambda t: t["mass_den"], "mass_den")
    give("EI", lambda t: t["flp_stff"], "flp_stff")
    give("EI_edge", _own_edge_stiffness, "edge_stff, about the centre of tension")
    give("GJ", lambda t: t["tor_stff"], "tor_stff")
    give("EA", lambda t: t["axial_stff"], "axial_stff")
    give("polar_inertia", lambda t: t["flp_iner"] + t["edge_iner"], "flp_iner + edge_iner")
    give("rotary_inertia", lambda t: t["flp_iner"], "flp_iner")
    give("rotary_inertia_edge", _own_edge_inertia, "edge_iner, about the centre of mass")
    give("pretwist", lambda t: -t["str_tw"], "Minus str_tw", unit="deg")
    give("cg_offset", lambda t: -t["cg_offst"], "Minus cg_offst")
    give("tension_offset", _tension_offset, "sc_offst − tc_offst")


def _slight(gaps: Floats, values: Floats) -> Floats:
    """The inertias of bending do little to any mode, and each added station costs time."""
    return of_itself(gaps, values) / 10


def _multiplied(table: Table, deck: Cursor) -> Table:
    """The inertias are first turned from their own axes to those of the stiffness."""
    shift = _inertia_shift(table)
    turned = table | {
        "flp_iner": table["flp_iner"] + shift,
        "edge_iner": table["edge_iner"] - shift,
    }
    return turned | {name: turned[name] * deck[factor] for name, factor in MULTIPLIERS.items()}


def _inertia_shift(table: Table) -> Floats:
    turn = np.radians(table["tw_iner"] - table["str_tw"])
    return np.asarray((table["edge_iner"] - table["flp_iner"]) * np.sin(turn) ** 2)


def _tension_offset(table: Table) -> Floats:
    return table["sc_offst"] - table["tc_offst"]


def _own_edge_stiffness(table: Table) -> Floats:
    return table["edge_stff"] - table["axial_stff"] * _tension_offset(table) ** 2


def _own_edge_inertia(table: Table) -> Floats:
    return np.maximum(table["edge_iner"] - table["mass_den"] * table["cg_offst"] ** 2, 0)


def _with_factors(text: str, deck: Cursor) -> str:
    """With the multiplier of each column that it names, unless that is 1."""
    used = [
        f"{factor} is {deck[factor]:g}"
        for column, factor in MULTIPLIERS.items()
        if column in text and deck[factor] != 1
    ]
    return f"{text}, where {' and '.join(used)}" if used else text


def _check_offsets(table: Table, rows: list[Line], deck: Cursor) -> None:
    """`table` has the rows, and the places between them."""
    rules = {
        ("edge_stff", "axial_stff × (tc_offst − sc_offst)²"): (
            table["edge_stff"],
            table["axial_stff"] * _tension_offset(table) ** 2,
        ),
        ("flp_iner + edge_iner", "mass_den × cg_offst²"): (
            (table["flp_iner"] + table["edge_iner"]) * (1 + 1e-9),
            table["mass_den"] * table["cg_offst"] ** 2,
        ),
    }
    # Within a step there is no beam.
    there = np.append(np.diff(table["sec_loc"]) > 1e-14, True)
    there[::_CHECKS] = True
    for (whole, part), (given, least) in rules.items():
        if short := np.flatnonzero((given <= least) & (least > 0) & there).tolist():
            first = min(short, key=lambda index: index % _CHECKS > 0)
            where = "between this row and the next" if first % _CHECKS else "here"
            fault = f"{whole} is {given[first]:g} {where}, and {part} is {least[first]:g}"
            raise rows[first // _CHECKS].refuse(
                f"{_with_factors(fault, deck)}. The first is about the shear centre, so it must "
                "be the greater. Correct these columns, or their multipliers in the .bmi file."
            )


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
    if _inertia_shift(table).any():
        case.warn(
            f"left out of {name}, as BModes leaves it out: the product of inertia, where tw_iner "
            "is not str_tw.",
            when="rotation.speed",
            about=_INERTIAS,
        )
    if table["sc_offst"].any():
        case.warn(
            f"as in BModes, sc_offst of {name} moves only the centre of tension, and cg_offst is "
            "taken from the shear centre. If yours is from the pitch axis, subtract sc_offst.",
            about=("beam.cg_offset", "beam.tension_offset", "beam.EI_edge"),
        )
    offsets = deck["tc_offst_mult"], deck["sc_offst_mult"]
    if offsets != (1, 1) and (table["sc_offst"].any() or table["tc_offst"].any()):
        case.warn(
            "BModes will differ: it multiplies tc_offst − sc_offst by both of their multipliers. "
            "Here each has its own.",
            about=("beam.tension_offset", "beam.EI_edge"),
        )


def _as_tower(case: Imported, table: Table, deck: Cursor, name: str) -> None:
    if given := [column for column in ("str_tw", "tw_iner", *_OFFSETS) if table[column].any()]:
        case.warn(f"left out of {name}, as BModes does for a tower: {', '.join(given)}.")
    for column in given:
        table[column] = 0 * table[column]
    for flap, edge, key in (
        ("flp_iner", "edge_iner", _INERTIAS[1]),
        ("flp_stff", "edge_stff", "beam.EI_edge"),
    ):
        if not table[edge].any():
            table[edge] = table[flap]
        elif not np.allclose(table[edge], table[flap], rtol=1e-6, atol=0):
            case.warn(
                f"BModes will differ: it makes every tower round, and copies {flap} over {edge}. "
                f"Here {edge} of {name} is used as it stands.",
                about=key,
            )
    if deck["flp_stff_mult"] != deck["edge_stff_mult"]:
        case.warn(
            "BModes will differ: it puts flp_stff_mult on side-to-side bending. Here it is on "
            "fore-aft bending, as its line says.",
            about="beam.EI",
        )
