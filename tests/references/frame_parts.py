"""The axis, sections and bodies of a spatial beam, as matrices for frame_elements.py.

Vectors are ordered x, edge, flap, and a 6 × 6 matrix has the rotations about them next. A mass is
known by its moments: the 4 × 4 matrix ∫ (1, ρ)(1, ρ)ᵀ dm, with ρ measured from the axis.
"""

from itertools import pairwise

import numpy as np
from numpy import pi
from references.beam_elements import table
from scipy import linalg
from scipy.spatial.transform import Rotation

X, EDGE, FLAP = np.eye(3)
# CROSS[k] @ ρ is the k-th unit vector × ρ.
CROSS = np.array([np.cross(unit, np.eye(3)).T for unit in np.eye(3)])
# The mass at ρ moves by Σ (1, ρ)[a] LEVERS[a] @ (u, θ), which is u + θ × ρ.
LEVERS = np.array([np.eye(3, 6), *(-CROSS @ np.eye(3, 6, 3))])
# Its second-order motion is Σ θ[k] θ[l] SECOND_ORDER[k, l] @ ρ, as it twists and then bends.
SECOND_ORDER = (CROSS[:, None] @ CROSS + CROSS @ CROSS[:, None]) / 4
SECOND_ORDER[0, 1:] = SECOND_ORDER[1:, 0] = CROSS[1:] @ CROSS[0] / 2
STIFFNESSES = ("EA", "kGA_edge", "kGA", "GJ", "EI", "EI_edge")


class Axis:
    """Its length, its corners as fractions of that, and its directions."""

    def __init__(self, case):
        axis = case.get("axis") or {"points": [[0, 0], [case["length"], 0]]}
        self.angle, self.corners = axis.get("angle"), []
        if self.angle:
            self.length = axis["radius"] * self.angle
            return
        points = [[p[0], 0, p[1]] if len(p) == 2 else p for p in axis["points"]]
        sides = np.diff(points, axis=0)
        lengths = linalg.norm(sides, axis=1)
        self.length = lengths.sum()
        self.corners = list(np.cumsum(lengths)[:-1] / self.length)
        frames = [np.eye(3)]
        for before, after in pairwise([X, *(sides / lengths[:, None])]):
            least, _ = Rotation.align_vectors([after], [before])
            frames.append(least.as_matrix() @ frames[-1])
        self.side_frames = np.array(frames[1:])

    def frames(self, fractions):
        """The local x, edge and flap as columns. A corner has those of its root side."""
        if self.angle:
            return turned(EDGE, self.angle * (fractions - 0.5))
        return self.side_frames[np.searchsorted(self.corners, fractions)]

    def fraction(self, x):
        """An x within round-off of an end or a corner is on it."""
        near = [mark for mark in (0.0, 1.0, *self.corners) if abs(mark - x / self.length) < 1e-9]
        return near[0] if near else x / self.length


def turned(unit, angles):
    return Rotation.from_rotvec(np.outer(angles, unit)).as_matrix()


def twice(rotations):
    """3 × 3 rotations as 6 × 6 ones."""
    return np.kron(np.eye(2), rotations)


def profiles(beam):
    """Each of the beam's profiles by name, as fractions of the span and the values there."""
    given = beam | beam.get("section", {}) | beam.get("material", {})
    tables = {}
    for key, profile in given.items():
        if key.endswith("_matrix") and not isinstance(profile, dict):
            profile = {"x": [0, 1], "value": [profile, profile]}
        if key not in ("section", "material", "shape", "include"):
            tables[key] = table(profile)
    return tables


def sampled(case, fractions):
    """The beam's properties at each fraction, with those that follow from others filled in."""
    beam = {}
    for key, (x, values) in profiles(case["beam"]).items():
        columns = [np.interp(fractions, x, column) for column in values.reshape(len(x), -1).T]
        beam[key] = np.transpose(columns).reshape(-1, *values.shape[1:])
    if "section" in case["beam"]:
        beam = section_properties(case["beam"]["section"], beam) | beam
    for modulus, moment in ("EI", "GJ"):
        if moment in beam:
            beam[modulus + moment] = beam[modulus] * beam[moment]
    if "weight" in beam:
        beam["mass"] = beam["weight"] / case["g"]
    return {
        f"{key}_edge": beam[key] for key in ("EI", "kGA", "rotary_inertia") if key in beam
    } | beam


def section_properties(section, given):
    young, density = given["E"], given["density"]
    poisson = given["poisson"] if "poisson" in given else young / (2 * given["G"]) - 1
    shear = young / (2 + 2 * poisson)
    shape = rectangle if section["shape"] == "rectangle" else tube
    area, flap, edge, torsion, cowper = shape(given, poisson)
    beam = {"EA": young * area, "EI": young * flap, "EI_edge": young * edge, "GJ": shear * torsion}
    beam |= {"mass": density * area, "own_polar": density * (flap + edge)}
    if "shear" in section.get("include", []):
        beam["kGA"] = cowper * shear * area
    if "rotary_inertia" in section.get("include", []):
        beam |= {"rotary_inertia": density * flap, "rotary_inertia_edge": density * edge}
    return beam


def rectangle(given, poisson):
    """Area, both second moments, Saint-Venant's torsion constant and Cowper's coefficient."""
    width, depth = given["width"], given["depth"]
    area, aspect = width * depth, np.maximum(width / depth, depth / width)
    series = sum(np.tanh(n * pi * aspect / 2) / n**5 for n in range(1, 400, 2))
    torsion = area**2 / aspect * (1 / 3 - 64 / pi**5 * series / aspect)
    cowper = 10 * (1 + poisson) / (12 + 11 * poisson)
    return area, area * depth**2 / 12, area * width**2 / 12, torsion, cowper


def tube(given, poisson):
    outer = given["diameter"]
    bore2 = (1 - 2 * given.get("wall", outer / 2) / outer) ** 2
    moment = pi / 64 * outer**4 * (1 - bore2**2)
    hollow = (20 + 12 * poisson) * bore2 / (1 + bore2) ** 2
    cowper = 6 * (1 + poisson) / (7 + 6 * poisson + hollow)
    return pi / 4 * outer**2 * (1 - bore2), moment, moment, 2 * moment, cowper


def section_stiffness(beam, count):
    """K in the pretwisted frame, about the centre of tension. A rigid strain has a zero row."""
    if "stiffness_matrix" in beam:
        return beam["stiffness_matrix"]
    diagonals = np.transpose([beam.get(key, np.zeros(count)) for key in STIFFNESSES])
    return diagonals[:, :, None] * np.eye(6)


def section_mass(beam, count):
    """The mass matrix and the moments, per length, in the pretwisted frame."""
    zero = np.zeros(count)
    centre = np.outer(beam.get("cg_offset", zero), EDGE)
    moments = point_moments(beam.get("mass", zero) + beam.get("extra_mass", zero), centre)
    if "mass_matrix" in beam:
        given = beam["mass_matrix"]
        return given + mass_matrix(moments), moments + flat_moments(given)
    moments[:, 2, 2] += beam.get("rotary_inertia_edge", zero)
    moments[:, 3, 3] += beam.get("rotary_inertia", zero)
    matrix = mass_matrix(moments)
    if "polar_inertia" in beam:
        matrix[:, 3, 3] = beam["polar_inertia"]
    elif "own_polar" in beam:
        matrix[:, 3, 3] = beam["own_polar"] + moments[:, 0, 0] * centre[:, 1] ** 2
    return matrix, moments


def body_mass(item, mass):
    """An attachment's mass matrix and moments. A plain rotary inertia is that of a section."""
    overhang = item.get("overhang", 0) * (-1 if item["x"] == 0 else 1)
    centre = np.add(item.get("offset", 0), [overhang, item.get("cg_offset", 0), 0])
    tensor = np.array(item.get("inertia", np.zeros(3)))
    if tensor.ndim == 1:
        tensor = np.diag(tensor)
    moments = point_moments(np.array([mass], float), centre[None])
    moments[0, 1:, 1:] += np.trace(tensor) / 2 * np.eye(3) - tensor
    rotary = item.get("rotary_inertia", 0)
    moments[0] += np.diag([0, 0, rotary, rotary])
    matrix = mass_matrix(moments)
    matrix[0, 3, 3] = item.get("polar_inertia", matrix[0, 3, 3] - 2 * rotary)
    return matrix, moments


def point_moments(masses, centres):
    arms = np.column_stack([np.ones(len(masses)), centres])
    return masses[:, None, None] * arms[:, :, None] * arms[:, None, :]


def flat_moments(matrix):
    """The moments of mass in the plane of a section, from its mass matrix."""
    moments = np.zeros((len(matrix), 4, 4))
    # Axial motion is u + θ_edge × flap - θ_flap × edge, which shows every moment.
    rows, signs = np.array([0, 5, 4]), np.array([1, -1, 1])
    places = np.array([0, 2, 3])
    moments[:, places[:, None], places] = matrix[:, rows[:, None], rows] * np.outer(signs, signs)
    return moments


def mass_matrix(moments, projections=None):
    """∫ |d|² dm as a form in (u, θ), or the same for a projection of d."""
    if projections is None:
        projections = np.broadcast_to(np.eye(3), (len(moments), 3, 3))
    return np.einsum("pab,aik,pij,bjl->pkl", moments, LEVERS, projections, LEVERS, optimize=True)


def ground_springs(item):
    flap = item.get("spring", 0)
    flap_slope = item.get("rotational_spring", 0)
    edge = item.get("spring_edge", flap)
    edge_slope = item.get("rotational_spring_edge", flap_slope)
    axial, twist = item.get("axial_spring", 0), item.get("torsional_spring", 0)
    matrix = np.diag(np.array([axial, edge, flap, twist, flap_slope, edge_slope], float))
    matrix[2, 4] = matrix[4, 2] = -item.get("coupling_spring", 0)
    if not item.keys() & {"spring_edge", "rotational_spring_edge"}:
        matrix[1, 5] = matrix[5, 1] = item.get("coupling_spring", 0)
    return matrix + item.get("stiffness_matrix", 0)


class Field:
    """Gravity and spin, in the axes of the case, with the root at the origin."""

    def __init__(self, case):
        spin = case.get("rotation", {})
        cone = spin.get("precone", 0)
        pitch = spin.get("pitch", 0) + (pi / 2 if spin.get("plane") == "lag" else 0)
        shaft = np.sin(cone) * X + np.cos(cone) * (np.sin(pitch) * EDGE + np.cos(pitch) * FLAP)
        self.spin2 = spin.get("speed", 0) ** 2
        self.gradient = self.spin2 * (np.eye(3) - np.outer(shaft, shaft))
        self.at_root = self.gradient @ X * spin.get("hub_radius", 0)
        if "self_weight" in case:
            down = {"hanging": X, "standing": -X, "across": -FLAP}[case["self_weight"]]
            self.at_root += case["g"] * down

    def _pulls(self, moments, positions, frames):
        """∫ a (1, ρ)ᵀ dm, and the gradient of a, in `frames`."""
        back = frames.swapaxes(1, 2)
        gradients = back @ self.gradient @ frames
        on_axis = back @ (self.at_root + positions @ self.gradient)[:, :, None]
        return np.concatenate([on_axis, gradients], axis=2) @ moments, gradients

    def loads(self, moments, positions, frames):
        """The work on a unit of each of (u, θ), in `frames`."""
        return np.einsum("pia,aik->pk", self._pulls(moments, positions, frames)[0], LEVERS)

    def acting_on(self, moments, positions, frames):
        """The force in the axes of the case, and the stiffness in `frames`, of each mass."""
        pulls, gradients = self._pulls(moments, positions, frames)
        stiffness = -mass_matrix(moments, gradients)
        stiffness[:, 3:, 3:] -= 2 * np.einsum("pij,klij->pkl", pulls[:, :, 1:], SECOND_ORDER)
        return (frames @ pulls)[:, :, 0], stiffness
