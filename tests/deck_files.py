"""Made-up decks of ElastoDyn and BModes. A keyword changes a value, and None removes its line."""

import numpy as np

MAIN = {
    "FlapDOF1": True, "TeetDOF": False, "GenDOF": True, "PtfmPDOF": False, "BlPitch(1)": 0,
    "Azimuth": 0, "RotSpeed": 20, "NumBl": 3, "TipRad": 21, "HubRad": 1, "PreCone(1)": -4,
    "PreCone(2)": -4, "PreCone(3)": -4, "HubCM": 0.2, "UndSling": 0.1, "AzimB1Up": 0,
    "OverHang": -3, "ShftTilt": -6, "NacCMxn": 1, "NacCMyn": 0, "NacCMzn": 0.8, "Twr2Shft": 1,
    "TowerHt": 45, "TowerBsHt": 5, "PtfmCMzt": 0, "TipMass(1)": 10, "TipMass(2)": 10,
    "TipMass(3)": 10, "HubMass": 5000, "HubIner": 4000, "GenIner": 50, "NacMass": 20000,
    "NacYIner": 60000, "YawBrMass": 500, "PtfmMass": 0, "PtfmRIner": 0, "PtfmPIner": 0,
    "PtfmYIner": 0, "BldFile(1)": '"blade.dat"', "BldFile(2)": '"blade.dat"',
    "BldFile(3)": '"blade.dat"', "TwrFile": '"tower.dat"',
}  # fmt: skip
BLADE = {
    "BlFract": [0, 0.3, 1],
    "StrcTwst": [12, 8, 0],
    "BMassDen": [160, 100, 20],
    "FlpStff": [3e8, 6e7, 5e5],
    "EdgStff": [3e8, 2e8, 5e6],
}
TOWER = {
    "HtFract": [0, 1],
    "TMassDen": [1200, 600],
    "TwFAStif": [3e10, 6e9],
    "TwSSStif": [2.5e10, 5e9],
}
SHAPES = "BldFl1Sh BldFl2Sh BldEdgSh", "TwFAM1Sh TwFAM2Sh TwSSM1Sh TwSSM2Sh"


def lines(values):
    return [
        f"{value!s:>11}   {label}  - (-)" for label, value in values.items() if value is not None
    ]


def rows(table):
    return ["  ".join(f"{v:>10}" for v in row) for row in np.array(table, float).tolist()]


def text(*parts):
    return "".join(f"{line}\n" for line in parts)


def main_file(**changes):
    return text("------- ELASTODYN INPUT FILE -------", "A made-up turbine", *lines(MAIN | changes))


def fst_file(**changes):
    values = {"CompElast": 1, "Gravity": 9.80665, "EDFile": '"main.dat"'} | changes
    return text("------- OpenFAST INPUT FILE -------", "Its EDFile is made up", *lines(values))


def member_file(table, **changes):
    """Its polynomials are crude, unless a label is given its five coefficients."""
    blade = "BlFract" in table
    count, factors = (
        ("NBlInpSt", "AdjBlMs AdjFlSt AdjEdSt")
        if blade
        else ("NTwInpSt", "AdjTwMa AdjFASt AdjSSSt")
    )
    values = {count: len(next(iter(table.values())))} | dict.fromkeys(factors.split(), 1)
    shapes = {}
    for label in SHAPES[not blade].split():
        crude = [-4, 5, 0, 0, 0] if "2" in label else [1, 0, 0, 0, 0]
        shapes |= {f"{label}({n})": v for n, v in enumerate(changes.pop(label, crude), 2)}
    return text(
        f"------- ELASTODYN {'BLADE' if blade else 'TOWER'} INPUT FILE -------",
        "Made up",
        *lines(values | changes),
        "------- DISTRIBUTED PROPERTIES -------",
        "  ".join(f"{name:>10}" for name in table),
        "  ".join(f"{'(-)':>10}" for _ in table),
        *rows(np.transpose(list(table.values()))),
        "------- MODE SHAPES -------",
        *lines(shapes),
    )


def write_deck(write, **changes):
    write(member_file(BLADE), "blade.dat")
    write(member_file(TOWER), "tower.dat")
    return write(main_file(**changes), "main.dat")


BMODES = {
    "Echo": False, "beam_type": 1, "romg:": 0, "romg_mult:": 1, "radius:": 1, "hub_rad:": 0,
    "precone:": 0, "bl_thp:": 0, "hub_conn:": 1, "modepr:": 4, "TabDelim": "t",
    "mid_node_tw": "f", "tip_mass": 0, "cm_loc": 0, "cm_axial": 0, "ixx_tip": 0, "iyy_tip": 0,
    "izz_tip": 0, "ixy_tip": 0, "izx_tip": 0, "iyz_tip": 0, "id_mat:": 1,
    "sec_props_file": "'sections.dat'", "sec_mass_mult:": 1, "flp_iner_mult:": 1,
    "lag_iner_mult:": 1, "flp_stff_mult:": 1, "edge_stff_mult:": 1, "tor_stff_mult:": 1,
    "axial_stff_mult:": 1, "cg_offst_mult:": 1, "sc_offst_mult:": 1, "tc_offst_mult:": 1,
    "nselt:": 4,
}  # fmt: skip
SECTION = {
    "str_tw": 0, "tw_iner": 0, "mass_den": 1, "flp_iner": 1e-4, "edge_iner": 9e-4, "flp_stff": 1,
    "edge_stff": 10, "tor_stff": 0.05, "axial_stff": 1e6, "cg_offst": 0, "sc_offst": 0,
    "tc_offst": 0,
}  # fmt: skip


def bmodes_file(*support, **changes):
    values = {label: changes.get(label.rstrip(":"), value) for label, value in BMODES.items()}
    heading = "=======  BModes v3.00 Main Input File  =======", "5 made-up beams", "", "-- General"
    return text(*heading, *lines(values), "Nodes, el_loc()", "0 0.2 0.5", "0.7 1.0", "", *support)


def sections_file(**changes):
    columns = [np.broadcast_to(changes.get(name, value), 2) for name, value in SECTION.items()]
    heading = "Sections", "2  n_secs:  (-)", "", f"sec_loc {' '.join(SECTION)}", "(-) (deg)"
    return text(*heading, *rows(np.transpose([[0, 1], *columns])), "", "**Note: made up")


def write_bmodes(write, *support, **changes):
    write(sections_file(**changes), "sections.dat")
    return write(bmodes_file(*support, **changes), "deck.bmi")


def platform_lines(draft=0, cm=0, mass=0, inertia=(0, 0, 0), ref=0, **given):
    """`given` may have hydro_M, hydro_K and mooring_K; and m or k, as heights and values."""
    found = lines({"draft": draft, "cm_pform": cm, "mass_pform": mass})
    found += ["Inertia:", *rows(np.diag(inertia)), *lines({"ref_msl": ref})]
    for name in ("hydro_M", "hydro_K", "mooring_K"):
        matrix = rows(given.get(name, np.zeros((6, 6))))
        found += [f"The 6X6 matrix ({name}):", *(f"{row}  !was: 1 2" for row in matrix)]
    for letter in "mk":
        count = len(given[letter][0]) if letter in given else 0
        found += ["", "Distributed:", *lines({f"n_secs_{letter}_distr:": count})]
        found += [f"{row} : a row" for row in rows(given.get(letter, np.ones((2, 3))))]
    return found


def wire_lines(count=0):
    arrays = {
        "n_wires:": "3 4",
        "node_attach:": "3 5",
        "wire_stfness:": "20 1",
        "th_wire:": "60 45",
    }
    return ["Tension wires", *lines({"n_attachments:": count} | arrays)]
