"""The forced motion of a straight beam or shaft by Hermite cubics, sharing no code with beamtab.

Time is stepped directly, by the trapezium rule, and a steady state is one complex solve. No mode is
ever found. Forces on a section are the elements' end forces, with their inertia and damping.

A case is a dict of a case file's keys in bare numbers. EI, mass and viscous are each a number or a
list, `per_interval`. Everything must lie on a node. A shaft has both planes: flap, then edge.
"""

import numpy as np

HOLDS = {"clamped": (0, 1), "pinned": (0,), "sliding": (1,), "free": ()}


def _element_matrices(h):
    """For unit EI; unit mass; and a unit load."""
    bending = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
    inertia = [[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]
    scale = np.outer([1, h, 1, h], [1, h, 1, h])
    return bending * scale / h**3, inertia * scale * h / 420, np.array([6, h, 6, -h]) * h / 12


class Elements:
    """M ü + (C + speed × G) u̇ + (K + i × loss) u = f, with some of u given."""

    def __init__(self, case, count):
        self.case, self.count, self.x = case, count, np.linspace(0, case["length"], count + 1)
        self.planes = 2 if "rotation" in case else 1
        self.items, self.plane = case.get("attachments", []), 2 * count + 2
        self.size = self.planes * self.plane + sum("mount" in item for item in self.items)
        self.M, self.C, self.G, self.K, self.loss = np.zeros((5, self.size, self.size))
        self.eta = case.get("damping", {}).get("loss_factor", 0)
        stiffness, inertia, self.unit_load = _element_matrices(self.x[1])
        profiles = case["beam"] | {"viscous": case.get("damping", {}).get("viscous", 0)}
        self.own = [
            self._along(profiles[key])[:, None, None] * matrix
            for key, matrix in (("EI", stiffness), ("viscous", inertia), ("mass", inertia))
        ]
        for first in range(0, self.planes * self.plane, self.plane):
            for k in range(count):
                block = (slice(first + 2 * k, first + 2 * k + 4),) * 2
                for whole, own in zip((self.K, self.C, self.M), self.own, strict=True):
                    whole[block] += own[k]
        self.loss += self.eta * self.K
        ends = {"root": "clamped", "tip": "free"} | case.get("ends", {})
        held = [*HOLDS[ends["root"]], *(2 * count + k for k in HOLDS[ends["tip"]])]
        held += [self.node(item["x"]) for item in self.items if "support" in item]
        self.held = [k + plane * self.plane for plane in range(self.planes) for k in held]
        self.free = np.setdiff1d(np.arange(self.size), self.held)
        self._mounts = iter(range(self.planes * self.plane, self.size))
        for item in self.items:
            self._attach(item)

    def _along(self, profile):
        values = np.atleast_1d(profile["per_interval"] if isinstance(profile, dict) else profile)
        return np.repeat(values, self.count // len(values))

    def node(self, x):
        assert np.isclose(self.x, x).any()
        return 2 * round(x / self.x[1])

    def _attach(self, item):
        at, eta = self.node(item["x"]), item.get("loss_factor", self.eta)
        for y in range(at, self.planes * self.plane, self.plane):
            spring = item.get("spring_edge" if y > at and "spring_edge" in item else "spring", 0)
            for k, stiffness in ((y, spring), (y + 1, item.get("rotational_spring", 0))):
                self.K[k, k] += stiffness
                self.loss[k, k] += eta * stiffness
            self.C[y, y] += item.get("damper", 0)
            self.C[y + 1, y + 1] += item.get("rotational_damper", 0)
            self.M[y + 1, y + 1] += item.get("rotary_inertia", 0)
            body = next(self._mounts) if "mount" in item else y
            self.M[body, body] += item.get("mass", 0)
            if "mount" in item:
                pair, across = np.ix_([y, body], [y, body]), np.array([[1, -1], [-1, 1]])
                self.K[pair] += item["mount"] * across
                self.loss[pair] += eta * item["mount"] * across
                self.C[pair] += item.get("mount_damper", 0) * across
        if self.planes == 2:
            flap, edge = at, at + self.plane
            # The disc's momentum is J Ω along (1, edge slope, flap slope).
            self.G[edge + 1, flap + 1] += item.get("polar_inertia", 0)
            self.G[flap + 1, edge + 1] -= item.get("polar_inertia", 0)
            for name, whole in (("stiffness_matrix", self.K), ("damping_matrix", self.C)):
                given = np.array(item.get(name, np.zeros((6, 6))))
                whole[np.ix_([edge, flap], [edge, flap])] += given[1:3, 1:3]

    def force(self, x, plane=0):
        return np.eye(self.size)[self.node(x) + plane * self.plane]

    def spread(self):
        """A unit load per length, along flap."""
        forces = np.zeros(self.size)
        for k in range(self.count):
            forces[2 * k : 2 * k + 4] += self.unit_load
        return forces

    def steady(self, omega, forces=0, moved=None, speed=0, spread=0):
        """Fields at that frequency. `moved` gives held unknowns their amplitudes."""
        matrix = self.K + 1j * self.loss + 1j * omega * (self.C + speed * self.G)
        matrix = matrix - omega**2 * self.M
        u = np.zeros(self.size, complex)
        u[list(moved or {})] = list((moved or {}).values())
        right = forces + spread * self.spread() - matrix @ u
        u[self.free] = np.linalg.solve(matrix[np.ix_(self.free, self.free)], right[self.free])
        rates = u * np.array([1, 1j * omega, -(omega**2)])[:, None]
        fields = self._fields(*rates[:, None], np.array([spread]), 1 + 1j * self.eta)
        return {name: values[0] for name, values in fields.items()}

    def stepped(self, until, steps, forces=None, spread=None, speed=0, start=0):
        """Fields at every step, as [time][node]. `forces` and `spread` are functions of time."""
        t, dt = np.linspace(0, until, steps + 1), until / steps
        levels = spread(t) if spread else 0 * t
        loads = (np.outer(levels, self.spread()) + (forces(t) if forces else 0))[:, self.free]
        block, n = np.ix_(self.free, self.free), len(self.free)
        mass, damping, stiffness = self.M[block], (self.C + speed * self.G)[block], self.K[block]
        inverse = np.linalg.inv(mass + dt / 2 * damping + dt**2 / 4 * stiffness)
        # Takes (u, v) to the change in v. No acceleration is kept, so the mass may be singular.
        change = -dt * inverse @ np.hstack([stiffness, damping + dt / 2 * stiffness])
        pushes, states = dt / 2 * (loads[1:] + loads[:-1]) @ inverse.T, np.zeros((len(t), 2 * n))
        states[0, :n] = np.broadcast_to(start, self.size)[self.free]
        for k, push in enumerate(pushes):
            gain = change @ states[k] + push
            states[k + 1, :n] = states[k, :n] + dt * (states[k, n:] + gain / 2)
            states[k + 1, n:] = states[k, n:] + gain
        u, v = np.zeros((2, len(t), self.size))
        u[:, self.free], v[:, self.free] = states[:, :n], states[:, n:]
        return self._fields(u, v, np.gradient(v, dt, axis=0, edge_order=2), levels, 1)

    def _fields(self, u, v, a, spread, lossy):
        """Of flap, with `inboard_shear` on the root side of each node; and the edge deflection."""
        nodes = 2 * np.arange(self.count)[:, None] + np.arange(4)
        ends = -spread[:, None, None] * self.unit_load
        for matrices, rate in zip(self.own, (lossy * u, v, a), strict=True):
            ends = ends + (rate[:, nodes].swapaxes(0, 1) @ matrices).swapaxes(0, 1)
        flap = slice(0, self.plane, 2)
        return {
            "deflection": u[:, flap],
            "velocity": v[:, flap],
            "acceleration": a[:, flap],
            "moment": np.hstack([-ends[:, :, 1], ends[:, -1:, 3]]),
            "shear": np.hstack([-ends[:, :, 0], ends[:, -1:, 2]]),
            "inboard_shear": np.hstack([-ends[:, :1, 0], ends[:, :, 2]]),
            "edge": u[:, self.plane : 2 * self.plane : 2],
        }
