"""Untidy but stable spatial beams, as dicts of a case file's keys. A seed always gives the same."""

import math
import random

import numpy as np
from references import frame_parts as parts
from references.frame_elements import is_stable
from references.frame_model import HOLDS, MOTIONS
from references.random_beams import SIZES

SHAPES = ("straight", "arc", "straight", "portal", "straight", "prebent")
SECTIONS = ("keys", "matrices", "keys", "section", "keys")
DUTIES = ("spin", "ends", "weight", "free-free", "ends", "spin", "ends")
SPRINGS = ("axial_spring", "spring_edge", "spring")
ROTATIONAL_SPRINGS = ("torsional_spring", "rotational_spring", "rotational_spring_edge")


def random_frame(seed):
    """Spin, weight and axial force are cut until the frame would stand twice as much."""
    draw = Draw(seed)
    case = draw.case()
    loading = draw.loading()
    if not loading:
        return case
    for halvings in range(20):
        share = 0.5**halvings
        if is_stable(case | scaled(loading, 2 * share)):
            return case | scaled(loading, share)
    raise ArithmeticError(f"frame {seed} stands no load")


def scaled(loading, share):
    loading = dict(loading)
    if "rotation" in loading:
        spin = loading["rotation"]
        loading["rotation"] = spin | {"speed": spin["speed"] * math.sqrt(share)}
    if "g" in loading:
        loading["g"] *= share
    if "axial_force" in loading:
        loading["axial_force"] = [share * force for force in loading["axial_force"]]
    return loading


class Draw:
    def __init__(self, seed):
        self.random, self.seed = random.Random(seed), seed
        self.uniform = self.random.uniform
        self.shape, self.section, self.duty = (
            kinds[seed % len(kinds)] for kinds in (SHAPES, SECTIONS, DUTIES)
        )
        self.is_loaded = self.duty in ("spin", "weight")
        typical = self.random.choice(SIZES)
        self.length, self.EI, self.mass = (size * self.between(0.4, 2.5) for size in typical)
        self.gyration = self.length * self.between(0.008, 0.03)
        self.rows = [0.0, *sorted(self.position() for _ in range(self.random.randint(3, 18)))]
        self.rows.append(self.length)
        if self.chance(0.3):
            self.rows[2] = self.rows[1]  # a step
        self.corners = []

    def chance(self, probability):
        return self.random.random() < probability

    def between(self, low, high):
        """Evenly spread in the logarithm."""
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def position(self):
        return self.length * self.uniform(0.03, 0.97)

    def some(self, probability, choices):
        return {key: value for key, value in choices.items() if self.chance(probability)}

    def profile(self, typical):
        """Between 0.3 and 1.2 times the typical value."""
        if self.chance(0.2):
            return typical
        if self.chance(0.25):
            return [typical, typical * self.uniform(0.4, 1)]
        values = [typical * self.taper(x) for x in self.rows]
        return {"x": list(self.rows), "value": values}

    def taper(self, x):
        return (1 - 0.6 * x / self.length) * self.uniform(0.8, 1.2)

    def coupled(self, diagonal):
        """A full, positive definite matrix with about this diagonal."""
        size = len(diagonal)
        noise = [[self.uniform(-0.12, 0.12) for _ in range(size)] for _ in range(size)]
        factor = np.sqrt(diagonal)[:, None] * (np.eye(size) + noise)
        return symmetric(factor @ factor.T)

    def case(self):
        case = {"motion": "spatial"} | self.axis()
        case["ends"], footing = self.ends()
        case["beam"] = self.beam()
        places = sorted({self.position() for _ in range(self.random.randint(0, 3))})
        if self.corners and self.chance(0.6):
            places.append(self.random.choice(self.corners))
        items = footing + [{"x": x} | self.attachment() for x in places]
        if case["ends"]["tip"] == "free" and self.chance(0.6):
            items.append({"x": self.length} | self.body(at_tip=True))
        return case | {"attachments": items} if items else case

    def axis(self):
        if self.shape == "straight":
            return {"length": self.length}
        if self.shape == "arc":
            angle = self.uniform(0.3, 1.2 if self.is_loaded else 4)
            return {"axis": {"radius": self.length / angle, "angle": angle}}
        if self.shape == "portal":
            span, eaves = self.uniform(0.8, 2), self.uniform(0.8, 1.2)
            points = np.array([[0, 0], [0.1, 1], [span, eaves], [span, 0]])
            if self.chance(0.5):
                points[1, 0] = 0
            else:
                points = np.insert(points, 1, [0, 0.1, self.uniform(-0.5, 0.5), 0.3], axis=1)
        else:
            x = np.linspace(0, 1, self.random.randint(4, 7))
            sweep, bend = self.uniform(-0.06, 0.06), self.uniform(-0.15, 0.15)
            points = np.transpose([x, sweep * x**3, bend * x**2])
        reach = np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))
        self.corners = (reach[:-1] * self.length / reach[-1]).tolist()
        return {"axis": {"points": (points * self.length / reach[-1]).tolist()}}

    def ends(self):
        """The ends, and any attachment that stands in for a clamp."""
        free = {"root": "free", "tip": "free"}
        if self.duty == "free-free":
            return free, []
        if self.duty == "ends":
            return {"root": self.end(), "tip": self.end()}, []
        if self.chance(0.6):
            return {"root": "clamped", "tip": "free"}, []
        sizes = self.spring_sizes(100)
        if self.chance(0.5):
            return free, [{"x": 0.0, "stiffness_matrix": self.coupled(sizes)}]
        return free, [{"x": 0.0} | dict(zip(SPRINGS + ROTATIONAL_SPRINGS, sizes, strict=True))]

    def end(self):
        if self.chance(0.25):
            return {"hold": self.random.sample(MOTIONS, self.random.randint(1, 5))}
        return self.random.choice(["clamped", "pinned", *HOLDS])

    def spring_sizes(self, ratio):
        units = [self.EI / self.length**3] * 3 + [self.EI / self.length / 5] * 3
        return [unit * ratio * self.between(0.3, 3) for unit in units]

    def beam(self):
        kinds = {"keys": self.by_keys, "matrices": self.by_matrices, "section": self.by_section}
        beam = kinds[self.section]()
        if self.chance(0.6):
            beam["pretwist"] = self.profile(self.uniform(-1, 1))
        extras = {"added_mass": self.profile(0.4 * self.mass)}
        if self.section != "matrices":
            extras["extra_mass"] = self.profile(0.2 * self.mass)
        if self.duty == "ends":
            extras["foundation"] = self.profile(50 * self.EI / self.length**4)
        return beam | self.some(0.25, extras)

    def stiffnesses(self):
        stretch = self.EI / self.gyration**2
        sizes = [stretch * 3, stretch * 0.6, stretch * 0.3, self.EI * self.between(0.1, 2)]
        sizes += [self.EI, self.EI * self.between(0.5, 8)]
        return dict(zip(parts.STIFFNESSES, sizes, strict=True))

    def by_keys(self):
        rotary = self.mass * self.gyration**2
        sizes = {"EI": self.EI, "mass": self.mass} | self.some(0.65, self.stiffnesses())
        sizes |= self.some(0.5, {"rotary_inertia": rotary / 2, "rotary_inertia_edge": rotary})
        offsets = {
            key: self.gyration * self.uniform(-1, 1) for key in ("cg_offset", "tension_offset")
        }
        sizes |= self.some(0.5, offsets)
        for key, companion in (("kGA_edge", "kGA"), ("tension_offset", "EA")):
            if key in sizes:
                sizes[companion] = self.stiffnesses()[companion]
        if "rotary_inertia" not in sizes or self.chance(0.4):
            sizes["polar_inertia"] = 15 * rotary  # above the other inertias wherever they peak
        return {key: self.profile(size) for key, size in sizes.items()}

    def by_matrices(self):
        sizes = np.array(list(self.stiffnesses().values()))
        makers = {
            "stiffness_matrix": lambda x: self.coupled(sizes * self.taper(x)),
            "mass_matrix": self.section_mass,
        }
        if self.chance(0.25):
            return {key: make(0) for key, make in makers.items()}
        return {
            key: {"x": list(self.rows), "value": [make(x) for x in self.rows]}
            for key, make in makers.items()
        }

    def section_mass(self, x):
        """That of five point masses in the plane of the section, and some round polar inertia."""
        spots = [[0, self.uniform(-2, 3), self.uniform(-1, 1)] for _ in range(5)]
        masses = np.full(5, self.mass * self.taper(x) / 5)
        moments = parts.point_moments(masses, self.gyration * np.array(spots))
        matrix = parts.mass_matrix(moments).sum(axis=0)
        matrix[3, 3] *= self.uniform(1, 1.3)
        return symmetric(matrix)

    def by_section(self):
        size = 3 * self.gyration
        shape = ("rectangle", "circle", "tube")[self.seed // len(SECTIONS) % 3]
        section = {"shape": shape, "diameter": [size, size * self.uniform(0.6, 1)]}
        if shape == "rectangle":
            section = {"shape": shape, "width": self.profile(2 * size), "depth": 0.7 * size}
        if shape == "tube":
            section["wall"] = self.profile(0.15 * size)
        if include := [name for name in ("shear", "rotary_inertia") if self.chance(0.6)]:
            section["include"] = include
        material = {"E": 25 * self.EI / size**4, "density": 1.5 * self.mass / size**2}
        return {"section": section, "material": material | {"poisson": self.uniform(0.2, 0.35)}}

    def attachment(self):
        kinds = [self.body, self.body, self.joint]
        if self.duty == "ends":
            kinds += [self.springs, self.springs, self.springs, lambda: {"support": "pinned"}]
        return self.random.choice(kinds)()

    def joint(self):
        if self.is_loaded or self.chance(0.3):
            return {"joint_spring": self.EI / self.length * self.between(2, 50)}
        return {"hinge": True}

    def springs(self):
        sizes = self.spring_sizes(20)
        if self.chance(0.25):
            return {"stiffness_matrix": self.coupled(sizes)}
        item = self.some(0.5, dict(zip(SPRINGS + ROTATIONAL_SPRINGS, sizes, strict=True)))
        if not item or self.chance(0.4):
            item |= {"spring": sizes[2], "rotational_spring": sizes[4]}
            item["coupling_spring"] = self.uniform(-0.8, 0.8) * math.sqrt(sizes[2] * sizes[4])
        return item

    def body(self, at_tip=False):
        mass, arm = self.mass * self.length * self.between(0.03, 0.6), 0.05 * self.length
        rotary = mass * arm**2
        kind = self.random.choice(["rigid", "rigid", "plain", "plain", "mounted", "matrix"])
        if kind == "matrix":
            return {"mass_matrix": self.coupled([mass] * 3 + [rotary] * 3)}
        if kind == "mounted":
            return {"mass": mass, "mount": self.spring_sizes(30)[2]}
        if kind == "rigid":
            spread = np.array(self.coupled([rotary * self.between(0.1, 1) for _ in range(3)]))
            tensor = np.trace(spread) * np.eye(3) - spread
            inertia = tensor if self.chance(0.6) else np.diag(tensor)
            offset = [arm * self.uniform(-1, 1) for _ in range(3)]
            return {"mass": mass, "offset": offset, "inertia": inertia.tolist()}
        extras = {"rotary_inertia": rotary / 2, "polar_inertia": 3 * rotary}
        extras["cg_offset"] = arm * self.uniform(-1, 1)
        if at_tip:
            extras["overhang"] = arm
        return {"mass": mass} | self.some(0.6, extras)

    def loading(self):
        square, loading = self.EI / (self.mass * self.length**4), {}
        if self.duty == "spin":
            options = {"hub_radius": self.length * self.uniform(0.02, 0.3)}
            options["precone"] = self.uniform(-0.25, 0.25)
            options |= {"plane": "lag"} if self.chance(0.3) else {"pitch": self.uniform(-1.5, 1.5)}
            speed = math.sqrt(square) * self.between(1, 8)
            loading["rotation"] = {"speed": speed} | self.some(0.7, options)
        if self.duty == "weight" or (self.duty == "spin" and self.chance(0.25)):
            loading["self_weight"] = self.random.choice(["standing", "hanging"])
            loading["g"] = square * self.length * self.between(0.5, 4)
        if self.shape == "straight" and self.duty != "free-free" and self.chance(0.35):
            # Ends that leave a mechanism stand no compression at all.
            least = -1 if self.is_loaded else 0.5
            force = self.EI / self.length**2
            loading["axial_force"] = [force * self.uniform(least, 3) for _ in range(2)]
        return loading


def symmetric(matrix):
    return ((matrix + matrix.T) / 2).tolist()
