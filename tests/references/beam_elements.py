"""Frequencies of a straight beam by finite elements, sharing no code with beamtab.

With deflection y, section rotation θ, twist φ and tension N, twice the energies per length are

    strain         EI θ'² + kGA (y' - θ)² + GJ φ'² + k y² + N y'² - lag m y² - flap J θ²
    kinetic / ω²   (m + added mass) y² + 2 m e y φ + Ip φ² + J θ²

where `lag` or `flap` is the speed squared. Every table row and attachment is a node. The unknowns
are the root's motion and each element's strains, as Legendre series. Nodal displacements as
unknowns would lose every digit to a very short element.

A case is a dict of a case file's keys in bare numbers, without formulas or files. It is not
checked, and any motion that it allows must meet some stiffness or some inertia. An attachment
on a centre line is given as the half span's own share.
"""

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg

HOLDS = {
    "clamped": ("y", "rotation", "twist"),
    "pinned": ("y", "twist"),
    "sliding": ("rotation",),
    "free": (),
    "symmetric": ("rotation",),
    "antisymmetric": ("y", "twist"),
}
STRAINS = {"bending": ("EI", "kGA"), "torsion": ("GJ",), "coupled": ("EI", "kGA", "GJ")}
# The share of a mode's energy that an element's last two terms may carry. Those left out carry
# far less.
TAIL = 1e-5
# An ω² this many times smaller or larger than a typical one is round-off on zero or infinity.
RANGE = 1e12


def frequencies(case, count):
    """The lowest `count` elastic ω, or None if the beam is unstable.

    A weightless beam may have fewer.
    """
    elements = first_elements(case, count)
    for _ in range(30):
        model = Model(case, elements)
        modes = lowest_modes(model, count)
        if modes is None:
            return None
        squares, shapes = modes
        coarse = model.tail_energies(shapes) > TAIL * squares
        if not coarse.any():
            return np.sort(np.sqrt(squares))
        elements = list(refined(elements, coarse.any(axis=1)))
    raise ArithmeticError("the elements did not converge")


def table(profile):
    """A profile as fractions of the span, and the values there."""
    if not isinstance(profile, dict):
        values = np.repeat(profile, 2) if np.size(profile) == 1 else np.array(profile)
        return np.linspace(0, 1, len(values)), values
    if "per_interval" in profile:
        values = profile["per_interval"]
        return np.repeat(np.linspace(0, 1, len(values) + 1), 2)[1:-1], np.repeat(values, 2)
    x, values = np.array(profile["x"]) / max(profile["x"]), np.array(profile["value"])
    return (x, values) if x[0] < x[-1] else (x[::-1], values[::-1])


def first_elements(case, count):
    """Each element's start and end, as fractions of the span, and its number of terms."""
    profiles = [*case["beam"].values(), case.get("axial_force", 0)]
    rows = [x for profile in profiles for x in table(profile)[0]]
    attached = [item["x"] / case["length"] for item in case.get("attachments", [])]
    nodes = sorted({*rows, *attached})
    return [(a, b, 5 + int((b - a) * (2 * count + 10))) for a, b in pairwise(nodes)]


def refined(elements, coarse):
    for (start, end, terms), is_coarse in zip(elements, coarse, strict=True):
        if not is_coarse:
            yield start, end, terms
        elif terms < 12:
            yield start, end, terms + 4
        else:
            yield start, (start + end) / 2, terms
            yield (start + end) / 2, end, terms


@cache
def gauss_rule(terms):
    """On 0 to 1: points, weights, the terms' values, and the matrix that integrates from 0."""
    count = terms + 3  # exact for every energy above
    points, weights = legendre.leggauss(count)
    values = legendre.legvander(points, count - 1)
    integrals = legendre.legval(points, legendre.legint(np.eye(count), lbnd=-1)).T
    return (points + 1) / 2, weights / 2, values[:, :terms], integrals @ linalg.inv(values) / 2


class Mesh:
    """Places along the beam, root first: each node, then the Gauss points of the next element."""

    def __init__(self, elements, length):
        fractions, weights, bases, within = [[0.0]], [[0.0]], [np.zeros((1, 0))], [[[0.0]]]
        self.node = {0.0: 0}
        for start, end, terms in elements:
            points, weight, basis, integral = gauss_rule(terms)
            size = (end - start) * length
            fractions += [start + (end - start) * points, [end]]
            weights += [size * weight, [0.0]]
            bases += [basis, np.zeros((1, 0))]
            within += [size * integral, [[0.0]]]
            self.node[end] = self.node[start] + len(points) + 1
        self.fractions, self.weights = np.concatenate(fractions), np.concatenate(weights)
        self.basis = linalg.block_diag(*bases)
        piece = np.repeat(np.arange(len(weights)), [len(weight) for weight in weights])
        self.integral = (piece[:, None] > piece) * self.weights + linalg.block_diag(*within)

    def sample(self, profile):
        return np.interp(self.fractions, *table(profile))


class Model:
    """The energies, as lists of (weights, a, b) that stand for Σ weights × a × b.

    Each a and b is a motion: a matrix with a row for each place and a column for each unknown.
    """

    def __init__(self, case, elements):
        self.case, self.elements, self.mesh = case, elements, Mesh(elements, case["length"])
        self.ends = {"root": "clamped", "tip": "free"} | case.get("ends", {})
        self.attachments = case.get("attachments", [])
        motion = case.get("motion", "bending")
        self.bends, self.twists = motion != "torsion", motion != "bending"
        self.stiffnesses = [key for key in STRAINS[motion] if key in case["beam"]]
        spin = {"speed": 0, "hub_radius": 0, "plane": "flap"} | case.get("rotation", {})
        self.spin2, self.hub_radius = spin["speed"] ** 2, spin["hub_radius"]
        self.lag, self.flap = (self.spin2, 0) if spin["plane"] == "lag" else (0, self.spin2)
        self.strain, self.kinetic, self.held = [], [], []
        self.find_motions()
        self.add_beam()
        for item in self.attachments:
            self.add_attachment(item)
        for end, place in (("root", 0), ("tip", -1)):
            self.held += [getattr(self, name)[place] for name in HOLDS[self.ends[end]]]

    def find_motions(self):
        places, terms = self.mesh.basis.shape
        self.strain_count = self.size = terms * len(self.stiffnesses)
        # Room for the root's three motions, and a joint and a mount at each attachment.
        none = np.zeros((places, self.size + 3 + 2 * len(self.attachments)))
        self.columns = np.arange(none.shape[1])
        self.strains = {key: none.copy() for key in self.stiffnesses}
        for index, strain in enumerate(self.strains.values()):
            strain[:, index * terms : (index + 1) * terms] = self.mesh.basis
        self.y = self.slope = self.rotation = self.twist = none
        if self.bends:
            self.rotation = self.unknown() + self.mesh.integral @ self.strains["EI"]
            for item in sorted(self.attachments, key=self.place):
                self.add_joint(item)
            self.slope = self.rotation + self.strains.get("kGA", 0)
            self.y = self.unknown() + self.mesh.integral @ self.slope
        if self.twists:
            self.twist = self.unknown() + self.mesh.integral @ self.strains["GJ"]

    def unknown(self):
        self.size += 1
        return (self.columns == self.size - 1).astype(float)

    def place(self, item):
        return self.mesh.node[item["x"] / self.case["length"]]

    def overhang(self, item):
        return item.get("overhang", 0) * (-1 if item["x"] == 0 else 1)

    def pull(self, x):
        """The axial force on a unit mass at x, towards the tip."""
        sign = {"hanging": 1, "standing": -1, None: 0}[self.case.get("self_weight")]
        weight = sign * self.case["g"] if sign else 0
        return weight + self.spin2 * (self.hub_radius + x)

    def add_joint(self, item):
        """The node itself stays on the root side."""
        place = self.place(item)
        if item.get("joint_spring"):
            jump = self.unknown()
            self.rotation[place + 1 :] += jump
            self.strain.append((item["joint_spring"], jump, jump))
        elif item.get("hinge") or "joint_spring" in item:
            # A fresh rotation, not a jump, so that a short link has an unknown of its own.
            self.rotation[place + 1 :] += self.unknown() - self.rotation[place]

    def add_beam(self):
        mesh, y, rotation, twist = self.mesh, self.y, self.rotation, self.twist

        def spread(key):
            return mesh.sample(self.case["beam"].get(key, 0))

        mass = spread("mass") + spread("extra_mass")
        strain = [(spread(key), motion, motion) for key, motion in self.strains.items()]
        strain += [
            (spread("foundation") - self.lag * mass, y, y),
            (self.tension(mass), self.slope, self.slope),
            (-self.flap * spread("rotary_inertia"), rotation, rotation),
        ]
        kinetic = [
            (mass + spread("added_mass"), y, y),
            (2 * mass * spread("cg_offset"), y, twist),
            (spread("polar_inertia"), twist, twist),
            (spread("rotary_inertia"), rotation, rotation),
        ]
        self.strain += [(mesh.weights * value, a, b) for value, a, b in strain if value.any()]
        self.kinetic += [(mesh.weights * value, a, b) for value, a, b in kinetic if value.any()]

    def tension(self, mass):
        mesh = self.mesh
        inboard = mesh.integral @ (mass * self.pull(mesh.fractions * self.case["length"]))
        tension = mesh.sample(self.case.get("axial_force", 0)) + inboard[-1] - inboard
        for item in self.attachments:
            pull = item.get("mass", 0) * self.pull(item["x"] + self.overhang(item))
            tension[: self.place(item)] += pull
        return tension

    def add_attachment(self, item):
        place, overhang = self.place(item), self.overhang(item)
        y, rotation, twist = self.y[place], self.rotation[place], self.twist[place]
        mass, offset = item.get("mass", 0), item.get("cg_offset", 0)
        rotary, own_polar = item.get("rotary_inertia", 0), 0
        if "polar_inertia" in item:
            own_polar = item["polar_inertia"] - mass * offset**2
        lateral = y + overhang * rotation
        strain = []
        if "mount" in item and self.bends:
            stretch = self.unknown()
            lateral = lateral + stretch
            strain.append((item["mount"], stretch, stretch))
        centre = lateral + offset * twist
        pendulum = mass * self.pull(item["x"] + overhang) * overhang
        strain += [
            (item.get("spring", 0), y, y),
            (2 * item.get("coupling_spring", 0), y, rotation),
            (item.get("rotational_spring", 0) + pendulum - self.flap * rotary, rotation, rotation),
            (item.get("torsional_spring", 0), twist, twist),
            (-self.lag * mass, lateral, lateral),
        ]
        kinetic = [(mass, centre, centre), (rotary, rotation, rotation), (own_polar, twist, twist)]
        self.strain += strain
        self.kinetic += kinetic
        if "support" in item:
            self.held += [y, twist]

    def typical_square(self, mass):
        """A rough first ω² as a cantilever: the root's inertias on the whole flexibility."""
        roots = {"EI": self.rotation[0] + self.case["length"] * self.y[0], "GJ": self.twist[0]}
        inside = self.mesh.weights > 0  # EI may be zero at the last node
        inverse = 0
        for key in roots.keys() & self.stiffnesses:
            stiffness = self.mesh.sample(self.case["beam"][key])
            flexibility = np.sum(self.mesh.weights[inside] / stiffness[inside])
            inverse += flexibility * np.diag(mass) @ roots[key][: self.size] ** 2
        return 10 / inverse

    def term_stiffnesses(self):
        """The strain energy of each Legendre term alone."""
        mesh, beam = self.mesh, self.case["beam"]
        weights = [mesh.weights * mesh.sample(beam[key]) for key in self.stiffnesses]
        return (np.array(weights) @ mesh.basis**2).ravel()

    def tail_energies(self, shapes):
        """The energy in the last two terms, by element and mode."""
        energies = self.term_stiffnesses()[:, None] * shapes[: self.strain_count] ** 2
        by_term = sum(np.split(energies, len(self.stiffnesses)))
        last = np.cumsum([terms for _, _, terms in self.elements]) - 1
        return by_term[last] + by_term[last - 1]

    def matrix(self, energy):
        weights = np.hstack([weight for weight, _, _ in energy])
        left, right = (np.vstack([term[side] for term in energy]) for side in (1, 2))
        product = (left[:, : self.size].T * weights) @ right[:, : self.size]
        return (product + product.T) / 2

    def energy(self, energy, shapes):
        """Each shape's energy, summed term by term: a rigid motion then gives a clean zero."""
        return sum(
            np.dot(weight, (a[..., : self.size] @ shapes) * (b[..., : self.size] @ shapes))
            for weight, a, b in energy
        )


def lowest_modes(model, count):
    """ω² and shapes of unit mass, or None if unstable."""
    stiffness, mass = model.matrix(model.strain), model.matrix(model.kinetic)
    shift = model.typical_square(mass)  # makes a free beam solvable
    shifted = stiffness + shift * mass
    scale = (abs(np.diag(stiffness)) + shift * np.diag(mass)) ** -0.5
    held = np.array([row[: model.size] * scale for row in model.held if row.any()])
    allowed = np.diag(scale)
    if len(held):
        held /= linalg.norm(held, axis=1, keepdims=True)
        allowed = scale[:, None] * linalg.null_space(held, rcond=1e-14)
    size = allowed.shape[1]
    most_rigid = model.size - model.strain_count
    try:
        inverses, vectors = linalg.eigh(
            allowed.T @ mass @ allowed,
            allowed.T @ shifted @ allowed,
            subset_by_index=(max(size - count - most_rigid, 0), size - 1),
        )
    except linalg.LinAlgError:
        return None
    shapes = (allowed @ vectors[:, inverses * shift > 1 / RANGE])[:, ::-1]
    shapes /= np.sqrt(model.energy(model.kinetic, shapes))
    squares = model.energy(model.strain, shapes)
    zero = (shift + model.spin2) / RANGE
    if (squares < -zero).any():
        return None
    elastic = np.flatnonzero(squares > zero)[:count]
    return squares[elastic], shapes[:, elastic]
