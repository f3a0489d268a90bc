"""Untidy but sensible beams, as dicts of a case file's keys. A seed always gives the same beam."""

import math
import random
from itertools import product

from references.beam_elements import HOLDS, frequencies

END_PAIRS = list(product(("clamped", "pinned", "sliding", "free"), repeat=2))
CENTRE_LINES = {"sliding": "symmetric", "pinned": "antisymmetric"}
# Typical length, EI and mass: no units, a tower, a girder in mm-t-s, a wing in in-lb-s, a probe.
SIZES = [(1, 1, 1), (80, 4e11, 4e3), (6e3, 2e13, 6e-5), (300, 1e9, 0.01), (2e-4, 1e-12, 1e-7)]


def random_beam(seed, new_keys=False):
    """`new_keys` allows joints, coupling springs, a root overhang, and extra and added mass."""
    return Draw(seed, new_keys).case()


class Draw:
    def __init__(self, seed, new_keys):
        self.random, self.new_keys = random.Random(seed), new_keys
        typical = self.random.choice(SIZES)
        self.length, self.EI, self.mass = (size * self.between(0.4, 2.5) for size in typical)
        self.motion = self.random.choices(["bending", "torsion", "coupled"], [73, 15, 12])[0]
        self.bends, self.twists = self.motion != "torsion", self.motion != "bending"
        self.gyration = self.length * self.between(0.02, 0.1)
        self.GJ = self.EI * self.between(0.05, 2)
        root, tip = END_PAIRS[seed % len(END_PAIRS)]
        if self.chance(0.25):
            root = CENTRE_LINES.get(root, root)
        elif self.chance(0.15):
            tip = CENTRE_LINES.get(tip, tip)
        self.ends = {"root": root, "tip": tip}
        self.steps = sorted(self.position() for _ in range(self.random.randint(0, 3)))
        self.rows = sorted(self.position() for _ in range(self.random.randint(18, 48)))
        self.is_rough = self.chance(0.12)

    def chance(self, probability):
        return self.random.random() < probability

    def between(self, low, high):
        """Evenly spread in the logarithm."""
        return math.exp(self.random.uniform(math.log(low), math.log(high)))

    def position(self):
        return self.length * self.random.uniform(0.01, 0.99)

    def some_of(self, chances):
        """One or more of the keys, each by its chance."""
        while True:
            if chosen := [key for key, chance in chances.items() if self.chance(chance)]:
                return chosen

    def case(self):
        case = {"length": self.length, "motion": self.motion, "ends": self.ends}
        effects = []
        if self.bends and self.chance(0.35):
            names = "kGA rotary_inertia foundation axial_force self_weight rotation"
            effects = self.some_of(dict.fromkeys(names.split(), 0.3))
        case["beam"] = self.beam(effects)
        if attachments := self.attachments():
            case["attachments"] = attachments
        return case | self.stable_loads(case, effects)

    def profile(self, typical):
        taper = self.between(0.1, 1.5)

        def value(x, scatter):
            return typical * taper ** (x / self.length) * self.between(1 / scatter, scatter)

        if self.is_rough and self.chance(0.8):
            x = [0.0, *self.rows, self.length]
            return {"x": x, "value": [value(place, 1.5) for place in x]}
        if self.steps and self.chance(0.7):
            x = sorted([0.0, *self.steps, *self.steps, self.length])
            return {"x": x, "value": [value(place, 3) for place in x]}
        form = self.random.choice(["constant", "taper", "list", "per_interval"])
        if form == "constant":
            return typical
        count = 2 if form == "taper" else self.random.randint(3, 6)
        values = [value(self.length * index / (count - 1), 1.3) for index in range(count)]
        if form == "per_interval" and self.steps:
            return {"per_interval": values[: len(self.steps) + 1]}
        return values

    def beam(self, effects):
        typical = {}
        if self.bends:
            typical |= {"EI": self.EI, "mass": self.mass}
        if self.twists:
            typical |= {"GJ": self.GJ, "polar_inertia": self.mass * self.gyration**2}
        optional = {
            "kGA": self.EI / self.length**2 * self.between(20, 3000),
            "rotary_inertia": self.mass * (self.length * self.between(0.005, 0.05)) ** 2,
            "foundation": self.EI / self.length**4 * self.between(1, 3000),
        }
        typical |= {key: value for key, value in optional.items() if key in effects}
        for key in ("extra_mass", "added_mass"):
            if self.new_keys and self.bends and self.chance(0.25):
                typical[key] = self.mass * self.between(0.05, 3)
        beam = {key: self.profile(value) for key, value in typical.items()}
        if self.motion == "coupled":
            # The polar inertia must exceed mass × offset² everywhere.
            heaviest = max(values_of(beam["mass"])) + max(values_of(beam.get("extra_mass", 0)))
            limit = math.sqrt(min(values_of(beam["polar_inertia"])) / heaviest)
            offsets = [limit * self.random.uniform(-0.95, 0.95) for _ in range(2)]
            beam["cg_offset"] = offsets if self.chance(0.5) else offsets[0]
        return beam

    def attachments(self):
        places = set()
        for _ in range(self.random.randint(0, 5)):
            if self.chance(0.3):
                places.add(self.random.choice([0.0, self.length]))
            elif places and self.chance(0.15):
                neighbour = self.random.choice(sorted(places))
                hair = self.length * self.between(1e-6, 1e-3)
                places.add(neighbour + math.copysign(hair, self.length / 2 - neighbour))
            else:
                places.add(self.position())
        return [{"x": x} | keys for x in sorted(places) if (keys := self.attachment(x))]

    def attachment(self, x):
        """Only keys that act on a motion which the beam has there."""
        end = {0.0: self.ends["root"], self.length: self.ends["tip"]}.get(x)
        keys, held = {}, HOLDS.get(end, ())
        if end is None and self.chance(0.2):
            keys["support"], held = "pinned", HOLDS["pinned"]
        chances = {}
        if self.bends and "y" not in held:
            chances |= {"mass": 0.6, "spring": 0.3}
        if self.bends and "rotation" not in held:
            chances |= {"rotary_inertia": 0.2, "rotational_spring": 0.2}
        if self.twists and "twist" not in held:
            chances |= {"polar_inertia": 0.4, "torsional_spring": 0.25}
        if chances and (not keys or self.chance(0.3)):
            keys |= {key: self.amount(key) for key in self.some_of(chances)}
        if "mass" in keys:
            self.place_mass(keys, x, end)
        if self.new_keys and self.bends:
            self.add_joint_or_coupling(keys, end, held)
        return keys

    def amount(self, key):
        mass, length = self.mass * self.length, self.length
        typical, low, high = {
            "mass": (mass, 0.01, 30),
            "rotary_inertia": (mass * length**2, 1e-4, 0.1),
            "polar_inertia": (mass * self.gyration**2, 0.02, 30),
            "spring": (self.EI / length**3, 0.3, 1e5),
            "mount": (self.EI / length**3, 1, 3000),
            "rotational_spring": (self.EI / length, 0.1, 1000),
            "joint_spring": (self.EI / length, 0.3, 1000),
            "torsional_spring": (self.GJ / length, 0.1, 100),
        }[key]
        return typical * self.between(low, high)

    def place_mass(self, keys, x, end):
        """On a mount or beyond the end, and perhaps off the axis."""
        if self.chance(0.2):
            keys["mount"] = self.amount("mount")
        elif end == "free" and (x > 0 or self.new_keys) and self.chance(0.6):
            keys["overhang"] = self.length * self.between(0.01, 0.25)
        if self.twists and self.chance(0.6):
            keys["cg_offset"] = self.gyration * self.random.uniform(-2, 2)
            if "polar_inertia" in keys:
                keys["polar_inertia"] += keys["mass"] * keys["cg_offset"] ** 2

    def add_joint_or_coupling(self, keys, end, held):
        if end is None and self.chance(0.15):
            keys["hinge"] = True
        elif end is None and self.chance(0.2):
            keys["joint_spring"] = self.amount("joint_spring")
        if not held and self.chance(0.3 if end else 0.08):
            keys |= {key: self.amount(key) for key in ("spring", "rotational_spring")}
            limit = math.sqrt(keys["spring"] * keys["rotational_spring"])
            keys["coupling_spring"] = limit * self.random.uniform(-0.9, 0.9)

    def stable_loads(self, case, effects):
        """Axial loads that the beam would bear half as much again, or none if none is found."""
        wanted = [key for key in ("axial_force", "self_weight", "rotation") if key in effects]
        for _ in range(8 if wanted else 0):
            seed = self.random.random()
            if frequencies(case | self.loads(wanted, seed, 1.5), 1) is not None:
                return self.loads(wanted, seed, 1)
        return {}

    def loads(self, wanted, seed, factor):
        """The same seed gives the same loads, times the factor."""
        self.random.seed(seed)
        force = factor * self.EI / self.length**2
        loads = {}
        if "axial_force" in wanted:
            size = self.between(0.5, 200) if self.chance(0.4) else -self.between(0.1, 10)
            loads["axial_force"] = self.profile(force * size)
        if "self_weight" in wanted:
            loads["self_weight"] = self.random.choice(["standing", "standing", "hanging"])
            loads["g"] = force / (self.mass * self.length) * self.between(0.1, 10)
        if "rotation" in wanted:
            loads["rotation"] = {
                "speed": math.sqrt(force / self.mass) / self.length * self.between(0.5, 12),
                "hub_radius": self.length * self.between(0.02, 0.5) if self.chance(0.7) else 0.0,
                "plane": self.random.choice(["flap", "lag"]),
            }
        return loads


def values_of(profile):
    if isinstance(profile, dict):
        return profile.get("value") or profile["per_interval"]
    return profile if isinstance(profile, list) else [profile]
