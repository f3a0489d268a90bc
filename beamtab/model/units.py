"""The consistent systems of units that a case may name, and each quantity's unit in them."""

from typing import NamedTuple

STANDARD_GRAVITY = 9.80665
_POUND_FORCE = 0.45359237 * STANDARD_GRAVITY
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class UnitSystem(NamedTuple):
    length: str
    mass: str
    force: str
    #: The sizes of its units of length and mass.
    metres: float
    kilograms: float
    stress: str = ""

    @property
    def g(self) -> float:
        return STANDARD_GRAVITY / self.metres


SYSTEMS = {
    "si": UnitSystem("m", "kg", "N", 1.0, 1.0, "Pa"),
    "mm-t-s": UnitSystem("mm", "t", "N", 0.001, 1000.0, "MPa"),
    "in-lb-s": UnitSystem("in", "lbf·s²/in", "lbf", 0.0254, _POUND_FORCE / 0.0254, "psi"),
    "ft-slug-s": UnitSystem("ft", "slug", "lbf", 0.3048, _POUND_FORCE / 0.3048, "lbf/ft²"),
}


class Unit(NamedTuple):
    """Powers of mass, length and time, and how an engineer writes them."""

    mass: int = 0
    length: int = 0
    time: int = 0
    #: It is written with the unit of force even where that of mass is shorter: N·s², not kg·m.
    by_force: bool = False
    #: Where the powers do not say it all. It has the system's `{force}`, `{length}` and so on.
    pattern: str | None = None

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        """This × other^power."""
        if other == NUMBER:
            return self
        if self == NUMBER and power == 1:
            return other
        mass = self.mass + power * other.mass
        return Unit(
            mass,
            self.length + power * other.length,
            self.time + power * other.time,
            mass != 0 and (self.by_force or other.by_force),
        )

    def root(self) -> "Unit":
        return Unit(self.mass // 2, self.length // 2, self.time // 2)

    def size(self, system: UnitSystem) -> float:
        """One of these in that system, in SI."""
        return float(system.kilograms**self.mass * system.metres**self.length)

    def name(self, units: str | None) -> str:
        """In the system of that name. Empty for a pure number, or if no system is named."""
        if not units:
            return ""
        system = SYSTEMS[units]
        if self.pattern is not None:
            return self.pattern.format(inertia=INERTIA.name(units), **system._asdict())
        if self in _FREQUENCIES:
            return _FREQUENCIES[self]
        # The inch system has no unit of mass of its own.
        if self.by_force or self.time < 0 or "/" in system.mass:
            length, time = self.length - self.mass, self.time + 2 * self.mass
            return _fraction({system.force: self.mass, system.length: length, "s": time})
        return _fraction({system.mass: self.mass, system.length: self.length, "s": self.time})


def product(first: Unit | None, second: Unit | None, power: int = 1) -> Unit | None:
    """first × second^power, if both are known."""
    if first is None or second is None or MIXED in (first, second):
        return None
    return first.times(second, power)


def _fraction(powers: dict[str, int]) -> str:
    above = [_raised(symbol, power) for symbol, power in powers.items() if power > 0]
    below = [_raised(symbol, -power) for symbol, power in powers.items() if power < 0]
    if not below:
        return "·".join(above)
    divisor = below[0] if len(below) == 1 else f"({'·'.join(below)})"
    return f"{'·'.join(above) or 1}/{divisor}"


def _raised(symbol: str, power: int) -> str:
    return symbol if power == 1 else symbol + str(power).translate(RAISED)


NUMBER = Unit()
ANGLE = Unit(pattern="rad")
LENGTH = Unit(0, 1, 0)
SECOND_MOMENT = Unit(0, 4, 0)
TIME = Unit(0, 0, 1)
OMEGA = Unit(0, 0, -1)
RATE = Unit(0, 0, -1, pattern="1/s")
OMEGA2 = Unit(0, 0, -2)
VELOCITY = Unit(0, 1, -1)
ACCELERATION = Unit(0, 1, -2)
MASS = Unit(1, 0, 0)
LINE_MASS = Unit(1, -1, 0)
DENSITY = Unit(1, -3, 0)
UNBALANCE = Unit(1, 1, 0)
INERTIA = Unit(1, 2, 0)
LINE_INERTIA = Unit(1, 1, 0, pattern="{inertia}/{length}")
FORCE = Unit(1, 1, -2)
LINE_FORCE = SPRING = Unit(1, 0, -2)
FOUNDATION = Unit(1, -1, -2)
STRESS = Unit(1, -1, -2, pattern="{stress}")
MOMENT = Unit(1, 2, -2)
LINE_MOMENT = Unit(1, 1, -2, pattern="{force}·{length}/{length}")
ROTATIONAL_SPRING = Unit(1, 2, -2, pattern="{force}·{length}/rad")
COUPLING_SPRING = Unit(1, 1, -2, pattern="{force}/rad")
RIGIDITY = Unit(1, 3, -2)
LINE_DAMPING = Unit(1, -1, -1)
DAMPER = Unit(1, 0, -1)
ROTATIONAL_DAMPER = Unit(1, 2, -1, pattern="{force}·{length}·s/rad")
#: Of a column whose rows differ in kind, such as the support conditions.
MIXED = Unit(pattern="")
_FREQUENCIES = {OMEGA: "rad/s", OMEGA2: "rad²/s²"}

#: Of each section property. The case file takes its keys from this table and the next.
PROPERTY_UNITS = {
    "EI": RIGIDITY,
    "E": STRESS,
    "I": SECOND_MOMENT,
    "mass": LINE_MASS,
    "weight": LINE_FORCE,
    "GJ": RIGIDITY,
    "G": STRESS,
    "J": SECOND_MOMENT,
    "polar_inertia": LINE_INERTIA,
    "cg_offset": LENGTH,
    "kGA": FORCE,
    "rotary_inertia": LINE_INERTIA,
    "foundation": FOUNDATION,
    "fibre_distance": LENGTH,
    "extra_mass": LINE_MASS,
    "added_mass": LINE_MASS,
    "EI_edge": RIGIDITY,
    "EA": FORCE,
    "kGA_edge": FORCE,
    "rotary_inertia_edge": LINE_INERTIA,
    "pretwist": ANGLE,
    "tension_offset": LENGTH,
}
#: Of each key of an attachment that has a size.
ATTACHMENT_UNITS = {
    "x": LENGTH,
    "y": LENGTH,
    "mass": MASS,
    "weight": FORCE,
    "rotary_inertia": INERTIA,
    "polar_inertia": INERTIA,
    "cg_offset": LENGTH,
    "overhang": LENGTH,
    "mount": SPRING,
    "spring": SPRING,
    "rotational_spring": ROTATIONAL_SPRING,
    "torsional_spring": ROTATIONAL_SPRING,
    "joint_spring": ROTATIONAL_SPRING,
    "coupling_spring": COUPLING_SPRING,
    "spring_edge": SPRING,
    "rotational_spring_edge": ROTATIONAL_SPRING,
    "axial_spring": SPRING,
    "offset": LENGTH,
    "inertia": INERTIA,
    "stiffness_matrix": MIXED,
    "mass_matrix": MIXED,
    "loss_factor": NUMBER,
    **dict.fromkeys(("damper", "damper_edge", "axial_damper", "mount_damper"), DAMPER),
    **dict.fromkeys(("rotational_damper", "torsional_damper"), ROTATIONAL_DAMPER),
    "damping_matrix": MIXED,
}
#: Of a spring that resists each motion.
SPRING_UNITS = {"deflection": SPRING, "slope": ROTATIONAL_SPRING, "twist": ROTATIONAL_SPRING}
SPRING_UNITS |= {"edge": SPRING, "edge_slope": ROTATIONAL_SPRING, "axial": SPRING}
#: Of each thing that varies along a deflected beam.
RESULT_UNITS = {
    "deflection": LENGTH,
    "velocity": VELOCITY,
    "slope": ANGLE,
    "moment": MOMENT,
    "shear": FORCE,
    "twist": ANGLE,
    "torque": MOMENT,
    "stress": STRESS,
    "edge": LENGTH,
    "edge_slope": ANGLE,
    "edge_moment": MOMENT,
    "edge_shear": FORCE,
    "axial": LENGTH,
    "axial_force": FORCE,
}
