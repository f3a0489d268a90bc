"""One made-up blade, written as each format's documentation lays it out, and as a plain case."""

from dataclasses import dataclass

import numpy as np
import yaml


@dataclass
class Blade:
    """Offsets and sweep are towards the trailing edge, prebend downwind, twist towards feather."""

    length: float = 20.0
    stations: tuple = (0.0, 0.4, 1.0)
    #: Of every stiffness and inertia, at each station.
    taper: tuple = (1.0, 1.0, 1.0)
    twist: float = 0.0
    prebend: float = 0.0
    sweep: float = 0.0
    mass_offset: float = 0.0
    tension_offset: float = 0.0
    mass: float = 100.0
    flap: float = 2e7
    edge: float = 9e7
    torsion: float = 3e6
    stretch: float = 2e9
    flap_shear: float = 1e8
    edge_shear: float = 3e8
    #: About the centre of mass, for bending in each plane.
    flap_inertia: float = 2.0
    edge_inertia: float = 12.0

    @property
    def points(self):
        """Downwind, towards the trailing edge, and along the span."""
        s = np.linspace(0, 1, 9)
        return np.column_stack([self.prebend * s**2, self.sweep * s**2, self.length * s])

    @property
    def twists(self):
        return self.twist * np.linspace(1, 0, 9)

    @property
    def arcs(self):
        return np.append(0, np.cumsum(np.linalg.norm(np.diff(self.points, axis=0), axis=1)))

    def matrices(self):
        """As in BeamDyn's manual."""
        m, y, e = self.mass, self.mass_offset, self.tension_offset
        edge = self.edge + self.stretch * e**2
        k = np.diag([self.flap_shear, self.edge_shear, self.stretch, edge, self.flap, self.torsion])
        k[2, 3] = k[3, 2] = self.stretch * e
        about_x = self.edge_inertia + m * y**2
        inertia = np.diag([m, m, m, about_x, self.flap_inertia, about_x + self.flap_inertia])
        inertia[0, 5] = inertia[5, 0] = -m * y
        inertia[2, 3] = inertia[3, 2] = m * y
        return [t * k for t in self.taper], [t * inertia for t in self.taper]

    def case(self):
        def tapered(value):
            return {"x": list(self.stations), "value": [value * t for t in self.taper]}

        sizes = {"EI": self.flap, "EI_edge": self.edge, "GJ": self.torsion, "EA": self.stretch}
        sizes |= {"kGA": self.flap_shear, "kGA_edge": self.edge_shear, "mass": self.mass}
        sizes |= {"rotary_inertia": self.flap_inertia, "rotary_inertia_edge": self.edge_inertia}
        beam = {name: tapered(value) for name, value in sizes.items()}
        beam |= {"cg_offset": -self.mass_offset, "tension_offset": -self.tension_offset}
        beam["pretwist"] = {"x": self.arcs / self.arcs[-1], "value": -np.radians(self.twists)}
        flap, back, span = self.points.T
        axis = {"points": np.column_stack([span, -back, flap])}
        return {"units": "si", "motion": "spatial", "axis": axis, "beam": beam}


def rows(table, opening="", closing=""):
    return "".join(f"{opening}{' '.join(f'{v:.15g}' for v in row)}{closing}\n" for row in table)


def beamdyn_primary(points, twists, members=None, blade_file="blade.dat"):
    members = members or [len(points)]
    return (
        "--------- BEAMDYN with OpenFAST INPUT FILE ---------\nA made-up blade\n"
        "----- GEOMETRY PARAMETER -----\n"
        f"{len(members)} member_total - Members\n{len(points)} kp_total - Key points\n"
        + rows(enumerate(members, 1), closing=" - Member number; its key points")
        + "kp_xr kp_yr kp_zr initial_twist\n(m) (m) (m) (deg)\n"
        + rows(np.column_stack([points, twists]))
        + "----- MESH PARAMETER -----\n5 order_elem - Order\n"
        f'----- MATERIAL PARAMETER -----\n"{blade_file}" BldFile - Name\nFalse UsePitchAct - Flag\n'
    )


def beamdyn_blade(blade, modal_damping=False):
    modal = "----- Modal Damping -----\n3 n_modes - Count\n0.1 0.2 0.3 zeta - Ratios\n"
    stations = zip(blade.stations, *blade.matrices(), strict=True)
    return (
        "------- BEAMDYN V1.00.* INDIVIDUAL BLADE INPUT FILE -------\nMade up\n"
        f"----- BLADE PARAMETERS -----\n{len(blade.stations)} station_total - Stations\n"
        "0 damp_type - None\n----- DAMPING COEFFICIENT -----\nmu1 mu2 mu3 mu4 mu5 mu6\n"
        f"(-) (-) (-) (-) (-) (-)\n0 0 0 0 0 0\n{modal if modal_damping else ''}"
        "----- DISTRIBUTED PROPERTIES -----\n"
        + "".join(f"{s}\n{rows(k)}\n{rows(m)}\n" for s, k, m in stations)
    )


def st_rows(blade, full=False, quarter_turn=False):
    """With `quarter_turn`, the same section has its principal axes named the other way round."""
    b, table = blade, []
    arm = b.mass_offset - b.tension_offset
    radii = np.sqrt([b.flap_inertia / b.mass, b.edge_inertia / b.mass + arm**2])
    order, pitch = (slice(None, None, -1), 90) if quarter_turn else (slice(None), 0)
    bending, shear = [b.flap, b.edge][order], [b.edge_shear, b.flap_shear][order]
    for s, t in zip(b.stations, b.taper, strict=True):
        start = [s * b.arcs[-1], t * b.mass, -b.mass_offset, 0, *radii[order]]
        end = [pitch, -b.tension_offset, 0]
        if not full:
            ratios = [*bending, b.torsion, *np.divide(shear, b.stretch), b.stretch]
            table.append([*start, 0, 0, t, t, *ratios, *end])
            continue
        # The shear centre is on the axis, which is tension_offset along x from the elastic centre.
        k = np.diag([*shear, b.stretch, *bending, b.torsion + b.flap_shear * b.tension_offset**2])
        k[0 if quarter_turn else 1, 5] = b.flap_shear * b.tension_offset
        table.append([*start, *end, *t * k[np.triu_indices(6)]])
    return rows(table)


def st_file(blade, **options):
    return f"1 set\n#1 made up\nr m and the rest\n$1 {len(blade.stations)}\n" + st_rows(
        blade, **options
    )


def htc_body(name, points, twists, file="./data/st.dat", more="", fpm=0, subset="1 1"):
    table = np.column_stack([np.arange(len(points)) + 1, points, twists])
    return (
        f"begin main_body; a comment\n name {name};\n type timoschenko;\n{more}"
        f" begin timoschenko_input;\n  filename {file};\n  set {subset};\n  FPM {fpm};\n"
        f" end timoschenko_input;\n begin c2_def;\n  nsec {len(points)};\n"
        f"{rows(table, '  sec ', ';')} end c2_def;\nend main_body;\n"
    )


def htc_blade(blade, name="blade1", **options):
    flap, back, span = blade.points.T
    return htc_body(name, np.column_stack([-back, flap, span]), -blade.twists, **options)


def htc(*parts):
    return f"begin new_htc_structure;\n{''.join(parts)}end new_htc_structure;\nexit;\n"


def curve(values, grid=None):
    grid = np.linspace(0, 1, len(values)) if grid is None else grid
    return {"grid": np.array(grid, float).tolist(), "values": np.array(values, float).tolist()}


def windio_blade(blade, version):
    along = blade.arcs / blade.arcs[-1]
    axis = {name: curve(row, along) for name, row in zip("xyz", blade.points.T, strict=True)}
    (k, m), upper = map(np.array, blade.matrices()), np.triu_indices(6)
    if version == 1:
        six = {"reference_axis": axis, "twist": curve(np.radians(blade.twists), along)}
        six["stiff_matrix"] = curve(k[:, *upper], blade.stations)
        six["inertia_matrix"] = curve(m[:, *upper], blade.stations)
        return {"elastic_properties_mb": {"six_x_six": six}}
    stiffness = {f"K{i + 1}{j + 1}": k[:, i, j] for i, j in zip(*upper, strict=True)}
    inertia = {"mass": m[:, 0, 0], "cm_y": m[:, 2, 3] / m[:, 0, 0], "i_edge": m[:, 3, 3]}
    inertia |= {"i_flap": m[:, 4, 4], "i_plr": m[:, 5, 5]}
    tables = {
        name: {"grid": [*blade.stations], **{k: v.tolist() for k, v in table.items() if v.any()}}
        for name, table in (("stiffness_matrix", stiffness), ("inertia_matrix", inertia))
    }
    shape = {"twist": curve(blade.twists, along)}
    return {
        "reference_axis": axis,
        "outer_shape": shape,
        "structure": {"elastic_properties": tables},
    }


STEEL = {"name": "steel", "E": 2e11, "nu": 0.25, "rho": 8000.0}


def windio_tube(version, heights, diameter=2.0, walls=(("steel", 0.02),), **structure):
    axis = {"x": curve([0, 0]), "y": curve([0, 0]), "z": curve(heights)}
    shape = {"outer_diameter": curve([diameter] * 2)}
    structure["layers"] = [
        {"material": name, "thickness": wall if isinstance(wall, dict) else curve([wall] * 2)}
        for name, wall in walls
    ]
    if version == 1:
        shape["reference_axis"] = axis
        return {"outer_shape_bem": shape, "internal_structure_2d_fem": structure}
    return {"reference_axis": axis, "outer_shape": shape, "structure": structure}


def windio(materials=(STEEL,), assembly=None, **components):
    turbine = {"name": "Made up", "assembly": assembly or {}, "components": components}
    turbine["materials"] = list(materials)
    return yaml.safe_dump(turbine, sort_keys=False, default_flow_style=None)


def files_of(blade, kind):
    """By name, with the one to open first."""
    if kind.startswith("beamdyn"):
        new = kind == "beamdyn new"
        primary = beamdyn_primary(blade.points, blade.twists, [4, 6] if new else None)
        return {"primary.dat": primary, "blade.dat": beamdyn_blade(blade, new)}
    if kind.startswith("hawc2"):
        full = "full" in kind
        return {
            "htc/model.htc": htc(htc_blade(blade, fpm=int(full))),
            "data/st.dat": st_file(blade, full=full, quarter_turn="turned" in kind),
        }
    return {"turbine.yaml": windio(blade=windio_blade(blade, int(kind[-1])))}


KINDS = ["beamdyn", "beamdyn new", "windio 1", "windio 2", "hawc2", "hawc2 full"]
KINDS += ["hawc2 turned", "hawc2 full turned"]


def saved(folder, files):
    """Returns the path of the first."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return folder / next(iter(files))
