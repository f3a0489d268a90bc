"""The unknowns, energies and holds of a spatial beam on one mesh, for frame_elements.py."""

import numpy as np
from references import frame_parts as parts
from references.beam_elements import Mesh
from scipy import linalg, sparse

MOTIONS = ("axial", "edge", "flap", "twist", "edge_slope", "flap_slope")
# Each motion from (u, θ). The flap slope is minus the rotation about edge.
FROM_VECTORS = linalg.block_diag(np.eye(4), [[0, 1], [-1, 0]])
PICK = dict(zip(MOTIONS, FROM_VECTORS, strict=True))
HOLDS = {
    "clamped": MOTIONS,
    "pinned": ("axial", "edge", "flap", "twist"),
    "sliding": ("axial", "edge_slope", "flap_slope"),
    "symmetric": ("axial", "edge_slope", "flap_slope"),
    "antisymmetric": ("edge", "flap", "twist"),
    "free": (),
}


class Model:
    """The energies, as lists of (W, B) that stand for Bᵀ W B; B has a column for each unknown."""

    def __init__(self, case, axis, elements, from_ground=0):
        """`from_ground` is the steady force that the ground applies outboard of each place."""
        self.case, self.axis, self.elements = case, axis, elements
        self.mesh = mesh = Mesh(elements, axis.length)
        self.items, self.field = case.get("attachments", []), parts.Field(case)
        self.beam = beam = parts.sampled(case, mesh.fractions)
        self.frames = axis.frames(mesh.fractions)
        self.positions = mesh.integral @ self.frames[:, :, 0]
        self.zero = np.zeros(len(mesh.fractions))
        self.pretwist = parts.turned(parts.X, beam.get("pretwist", self.zero))
        self.section = parts.section_stiffness(beam, len(self.zero))
        self.flexible = [k for k in range(6) if self.section[:, k, k].any()]
        self.strain_count = self.used = mesh.basis.shape[1] * len(self.flexible)
        joints = [item for item in self.items if item.get("hinge") or "joint_spring" in item]
        mounts = sum("mount" in item for item in self.items)
        self.size = self.strain_count + 6 + 2 * len(joints) + mounts
        self.strain, self.kinetic, self.held, self.holds = [], [], [], []
        self.find_motions(joints)
        outboard = self.add_beam() + from_ground
        for item in self.items:
            outboard[: self.place(item["x"])] += self.add_attachment(item)
        self.add_tension(np.sum(outboard * self.frames[:, :, 0], axis=1))
        ends = {"root": "clamped", "tip": "free"} | case.get("ends", {})
        for end, place in ((ends["root"], 0), (ends["tip"], -1)):
            self.hold(place, end["hold"] if isinstance(end, dict) else HOLDS[end])

    def place(self, x):
        return self.mesh.node[self.axis.fraction(x)]

    def unknowns(self, count):
        self.used += count
        return np.eye(count, self.size, self.used - count)

    def hold(self, place, names):
        self.held += [PICK[name] @ self.motion[place] for name in names]
        self.holds += [(place, PICK[name]) for name in names]

    def find_motions(self, joints):
        """The local (u, θ) and the sideways part of u', by place, component and unknown."""
        mesh, frames, back = self.mesh, self.frames, self.frames.swapaxes(1, 2)
        turn = parts.twice(frames @ self.pretwist)
        # Bending about the centre of tension stretches the axis.
        turn[:, :, 5] += turn[:, :, 0] * self.beam.get("tension_offset", self.zero)[:, None]
        rates = np.zeros((len(frames), 6, self.size))
        spread = turn[:, :, self.flexible, None] * mesh.basis[:, None, None, :]
        rates[:, :, : self.strain_count] = spread.reshape(len(frames), 6, -1)
        self.section_strain = parts.twice(frames @ self.pretwist).swapaxes(1, 2) @ rates
        self.root = self.unknowns(6)
        rotation = frames[0] @ self.root[3:] + np.tensordot(mesh.integral, rates[:, 3:], 1)
        for item in joints:
            place, kink = self.place(item["x"]), self.unknowns(2)
            rotation[place + 1 :] += frames[place][:, 1:] @ kink
            self.strain.append((item.get("joint_spring", 0) * np.eye(2), kink))
        slope = rates[:, :3] - np.tensordot(frames[:, :, 0], parts.CROSS, 1) @ rotation
        translation = frames[0] @ self.root[:3] + np.tensordot(mesh.integral, slope, 1)
        self.motion = np.concatenate([back @ translation, back @ rotation], axis=1)
        self.sideways = back[:, 1:] @ slope

    def spread(self, matrices, motion):
        """The energy of a matrix per length at each place."""
        blocks = self.mesh.weights[:, None, None] * matrices
        steps = np.arange(len(blocks) + 1)
        return sparse.bsr_array((blocks, steps[:-1], steps)).tocsr(), motion.reshape(-1, self.size)

    def add_beam(self):
        """Returns the force on all of the beam that lies outboard of each place."""
        mass, moments = parts.section_mass(self.beam, len(self.zero))
        force, softening = self.field.acting_on(
            moments, self.positions, self.frames @ self.pretwist
        )
        turn, lateral = parts.twice(self.pretwist), np.diag([0, 1, 1, 0, 0, 0])
        for energy, matrix, key in (
            (self.kinetic, mass, "added_mass"),
            (self.strain, softening, "foundation"),
        ):
            alike = self.beam.get(key, self.zero)[:, None, None] * lateral
            if matrix.any() or alike.any():
                energy.append(self.spread(turn @ matrix @ turn.swapaxes(1, 2) + alike, self.motion))
        inboard = self.mesh.integral @ force
        return inboard[-1] - inboard

    def add_attachment(self, item):
        """Returns the force on its mass."""
        place = self.place(item["x"])
        motion = body = self.motion[place]
        if "mount" in item:
            stretch = self.unknowns(1)
            body = motion + PICK["flap"][:, None] * stretch
            self.strain.append((np.array([[item["mount"]]]), stretch))
        mass = item["weight"] / self.case["g"] if "weight" in item else item.get("mass", 0)
        matrix, moments = parts.body_mass(item, mass)
        force, softening = self.field.acting_on(
            moments, self.positions[[place]], self.frames[[place]]
        )
        self.strain += [(parts.ground_springs(item), motion), (softening[0], body)]
        self.kinetic.append((matrix[0], body))
        if "mass_matrix" in item:
            self.kinetic.append((np.array(item["mass_matrix"]), motion))
        if "support" in item:
            self.hold(place, HOLDS["pinned"])
        return force[0]

    def add_tension(self, tension):
        """Adds the sections' own stiffness too, since tension adds to GJ."""
        tension = tension + self.mesh.sample(self.case.get("axial_force", 0))
        section = self.section.copy()
        if 0 in self.flexible:
            gyration2 = (section[:, 4, 4] + section[:, 5, 5]) / section[:, 0, 0]
            gyration2 += self.beam.get("tension_offset", self.zero) ** 2
            section[:, 3, 3] += tension * gyration2
        basis = sparse.csr_array(self.mesh.basis)
        strains = sparse.block_diag([basis] * len(self.flexible), format="csr")
        strains.resize(strains.shape[0], self.size)
        weighted = self.mesh.weights[:, None, None] * section
        blocks = [[sparse.diags(weighted[:, i, j]) for j in self.flexible] for i in self.flexible]
        self.strain.append((sparse.bmat(blocks, format="csr"), strains))
        if tension.any():
            self.strain.append(self.spread(tension[:, None, None] * np.eye(2), self.sideways))
        if tension.any() and 0 in self.flexible:
            self.add_eccentric_tension(tension)

    def add_eccentric_tension(self, tension):
        """The strain of a fibre at ρ has twist × (curvature · ρ), and twist′ × (ρ × shear)."""
        section, strain = self.section, self.section_strain
        edge = self.beam.get("tension_offset", self.zero) - section[:, 0, 5] / section[:, 0, 0]
        edge, flap = edge[:, None], section[:, 0, 4:5] / section[:, 0, :1]
        for pair in (
            (self.motion[:, 3], edge * strain[:, 4] + flap * strain[:, 5]),
            (strain[:, 3], edge * strain[:, 2] - flap * strain[:, 1]),
        ):
            product = tension[:, None, None] * (1 - np.eye(2))
            self.strain.append(self.spread(product, np.stack(pair, 1)))

    def tail_energies(self, shapes):
        """The energy in the last two terms, by element and shape."""
        diagonals = self.section[:, self.flexible, self.flexible].T * self.mesh.weights
        stiffnesses = (diagonals @ self.mesh.basis**2).reshape(-1, 1)
        by_term = sum(np.split(stiffnesses * shapes[: self.strain_count] ** 2, len(self.flexible)))
        last = np.cumsum([terms for _, _, terms in self.elements]) - 1
        return by_term[last] + by_term[last - 1]

    def typical_stiffnesses(self):
        """A rough stiffness for each unknown that is not a strain. The root's u come first."""
        length = self.axis.length
        bending = self.mesh.weights @ np.minimum(self.section[:, 4, 4], self.section[:, 5, 5])
        typical = np.zeros(self.size)
        typical[self.strain_count :] = bending / length**2
        typical[self.strain_count : self.strain_count + 3] /= length**2
        return typical
