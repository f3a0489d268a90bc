"""Recompute the frequencies in beams.yaml by multiple shooting, sharing no code with beamtab.

To add a reference, append its `name` and `case` to beams.yaml and run this file.

With deflection y, section rotation θ, twist φ and tension N, twice the energies per length are

    strain         EI θ'² + kGA (y' - θ)² + GJ φ'² + k y² + N y'² - lag m y² - flap J θ²
    kinetic / ω²   m y² + 2 m e y φ + Ip φ² + J θ²

where `lag` or `flap` is the speed squared. The forces conjugate to (y, θ, φ) are
V = kGA (y' - θ) + N y', M = EI θ' and T = GJ φ', and the difference is stationary when

    y' = (θ + V/kGA) / (1 + N/kGA)    V' = (k - (ω² + lag) m) y - ω² m e φ
    θ' = M / EI                       M' = N y' - V - (ω² + flap) J θ
    φ' = T / GJ                       T' = -ω² (m e y + Ip φ)

Across an attachment, (V, M, T) jumps by its dynamic stiffness times (y, θ, φ).
"""

import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import yaml
from numpy.polynomial import Polynomial
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import iv, jv

FILE = Path(__file__).with_name("beams.yaml")
HEADER = "# shooting.py computes rigid_body_modes (ω = 0) and omega (rad/s, good to 1e-10).\n"
MODES = 4
PANELS = 8  # at least; short panels keep growing solutions from swamping the rest
LOWEST, RATIO = 0.05, 1.002  # the scan's first frequency, and its step
MOVING = {"bending": [0, 1], "torsion": [2], "coupled": [0, 1, 2]}  # of (y, θ, φ)
HELD = {"clamped": [0, 1, 2], "pinned": [0, 2], "sliding": [1], "free": []}
PROPERTIES = ["EI", "kGA", "GJ", "foundation"]
PROPERTIES += ["mass", "cg_offset", "polar_inertia", "rotary_inertia"]
SPRINGS = ["spring", "rotational_spring", "torsional_spring"]
POINTED = {"complete wedge": 1, "complete cone": 2}  # m = (1 - x)^n and EI = (1 - x)^(n + 2)


def polynomial(profile, a, b, length):
    """A profile between a and b, where it has no break, as a polynomial in x - a."""
    if isinstance(profile, str):
        taper = re.fullmatch(r"(\S+) \* \(1 - (\S+)\*x/L\)\*\*(\d)", profile)
        scale, rate, power = map(float, taper.groups())
        return scale * (1 - rate * Polynomial([a, 1]) / length) ** int(power)
    if isinstance(profile, dict):
        i = np.searchsorted(profile["x"], (a + b) / 2) - 1
        (x0, x1), (v0, v1) = profile["x"][i : i + 2], profile["value"][i : i + 2]
        return v0 + (v1 - v0) * Polynomial([a - x0, 1]) / (x1 - x0)
    return Polynomial([profile])


class Beam:
    def __init__(self, case):
        length, rotation = case["length"], case.get("rotation", {})
        self.moving = MOVING[case.get("motion", "bending")]
        self.spin, self.hub = rotation.get("speed", 0) ** 2, rotation.get("hub_radius", 0)
        self.lag = self.spin if rotation.get("plane") == "lag" else 0
        self.flap = self.spin - self.lag
        sense = {"hanging": 1, "standing": -1, None: 0}[case.get("self_weight")]
        self.gravity = sense * case.get("g", 0)
        self.attachments = case.get("attachments", [])
        self.held = {0: HELD[case["ends"]["root"]], length: HELD[case["ends"]["tip"]]}
        self.held |= {p["x"]: HELD[p["support"]] for p in self.attachments if "support" in p}

        breaks = [x for p in case["beam"].values() if isinstance(p, dict) for x in p["x"]]
        breaks += [p["x"] for p in self.attachments]
        self.nodes = sorted({*np.linspace(0, length, PANELS + 1), *breaks})
        self.panels = []
        tension = case.get("axial_force", 0)
        for a, b in reversed(list(pairwise(self.nodes))):
            beam = {key: polynomial(case["beam"].get(key, 0), a, b, length) for key in PROPERTIES}
            tension += sum(self.axial_force(p) for p in self.attachments if p["x"] == b)
            pull = beam["mass"] * self.acceleration(Polynomial([a, 1]))
            along = tension - pull.integ(lbnd=b - a)
            tension = along(0)
            rows = [np.pad(p.coef, (0, 11 - p.degree())) for p in [*beam.values(), along]]
            self.panels.insert(0, (b - a, np.array(rows)))

    def acceleration(self, x):
        return self.gravity + self.spin * (self.hub + x)

    def axial_force(self, part):
        return part.get("mass", 0) * self.acceleration(part["x"] + part.get("overhang", 0))

    def transfer(self, width, coefficients, w2):
        """The matrices that carry (y, θ, φ, V, M, T) across one panel, one for each ω²."""

        def derivative(s, state):
            EI, kGA, GJ, k, m, e, Ip, J, N = coefficients @ s ** np.arange(12)
            y, theta, phi, V, M, T = state.reshape(6, 6, -1)
            slope = (kGA * theta + V) / (kGA + N) if kGA else theta
            rates = [
                slope,
                M / (EI or np.inf),
                T / (GJ or np.inf),
                (k - (w2 + self.lag) * m) * y - w2 * m * e * phi,
                N * slope - V - (w2 + self.flap) * J * theta,
                -w2 * (m * e * y + Ip * phi),
            ]
            return np.ravel(rates)

        start = np.repeat(np.eye(6), len(w2))
        control = {"rtol": 1e-13, "atol": 1e-22, "first_step": width / 4}
        run = solve_ivp(derivative, (0, width), start, "DOP853", **control)
        assert run.success, run.message
        return run.y[:, -1].reshape(6, 6, -1).transpose(2, 0, 1)

    def dynamic_stiffness(self, part, w2):
        """An attachment's 3 by 3 matrices, and the denominator that its mount puts in them."""
        mass, d, e = (part.get(key, 0) for key in ("mass", "overhang", "cg_offset"))
        own_polar = part.get("polar_inertia", mass * e**2) - mass * e**2
        diagonal = np.zeros((len(w2), 3)) + [part.get(key, 0) for key in SPRINGS]
        diagonal[:, 1] += self.axial_force(part) * d
        diagonal[:, 1] -= (w2 + self.flap) * part.get("rotary_inertia", 0)
        diagonal[:, 2] -= w2 * own_polar
        inertia = (w2 + self.lag) * mass
        pole = 1 - inertia / part.get("mount", np.inf)
        centre = np.multiply.outer(inertia / pole, np.outer([1, d, e], [1, d, e]))
        return diagonal[:, None] * np.eye(3) - centre, pole

    def determinant(self, omega):
        """Zero at a natural frequency. The unknowns are the states just outboard of each node."""
        w2 = np.atleast_1d(omega) ** 2
        n, count = len(self.moving), len(self.nodes)
        kept = self.moving + [3 + i for i in self.moving]
        own = np.eye(2 * n * count).reshape(count, 2 * n, -1)
        zero = np.zeros((len(w2), 1, 1))
        rows, poles = [zero + own[-1, n:]], 1  # no force beyond the tip
        for i, x in enumerate(self.nodes):
            jump = zero + own[i]
            if i:
                transfer = self.transfer(*self.panels[i - 1], w2)
                jump -= transfer[:, kept][:, :, kept] @ own[i - 1]
                rows.append(jump[:, :n])
            balance = jump[:, n:]
            for part in self.attachments:
                if part["x"] == x:
                    stiffness, pole = self.dynamic_stiffness(part, w2)
                    balance -= stiffness[:, self.moving][:, :, self.moving] @ own[i, :n]
                    poles *= pole
            for j, freedom in enumerate(self.moving):
                if freedom in self.held.get(x, []):
                    balance[:, j] = own[i, j]
            rows.append(balance)
        return poles * np.linalg.det(np.concatenate(rows, axis=1))

    def rigid_body_modes(self):
        """Each one puts a factor ω² in the determinant."""
        low, high = self.determinant([LOWEST / 2, LOWEST])
        return round(np.log(high / low) / np.log(4))


def roots(function):
    found, grid = [], [LOWEST]
    while len(found) < MODES:
        grid = grid[-1] * RATIO ** np.arange(400)
        for i in np.flatnonzero(np.diff(function(grid) > 0)):
            found.append(brentq(lambda w: function(w).item(), *grid[i : i + 2], xtol=1e-14))
    return found[:MODES]


def kirchhoff(n):
    """The frequency equation of a unit cantilever that tapers to a point."""

    def equation(omega):
        z = 2 * np.sqrt(omega)
        return jv(n, z) * iv(n + 1, z) + jv(n + 1, z) * iv(n, z)

    return equation


def main():
    entries = yaml.safe_load(FILE.read_text(encoding="utf-8"))
    for entry in entries:
        if entry["name"] in POINTED:
            rigid, omega = 0, roots(kirchhoff(POINTED[entry["name"]]))
        else:
            beam = Beam(entry["case"])
            rigid, omega = beam.rigid_body_modes(), roots(beam.determinant)
        entry.update(rigid_body_modes=rigid, omega=[float(f"{w:.12g}") for w in omega])
        print(entry["name"], rigid, entry["omega"], flush=True)
    style = {"sort_keys": False, "default_flow_style": None, "width": 100}
    text = "\n".join([HEADER, *(yaml.safe_dump([entry], **style) for entry in entries)])
    FILE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
