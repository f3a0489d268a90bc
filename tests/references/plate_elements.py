"""Recompute the frequencies in plates.yaml by finite elements, sharing no code with beamtab.

To add a reference, append its `name` and `case` to plates.yaml and run this file.

The elements are Bogner-Fox-Schmit rectangles, which are products of Hermite cubics, so the
matrices of a rectangular region are Kronecker products of those of two lines. Mesh lines pass
through every feature and crowd towards it. Three meshes, each twice as fine as the last, are
extrapolated at the rate they show, since singular corners set that rate. `accuracy` is the
largest relative change from the middle mesh to the result, rounded up to a power of ten.
"""

import re
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import yaml
from scipy.interpolate import BSpline
from scipy.sparse import diags, kron
from scipy.sparse.linalg import eigsh

FILE = Path(__file__).with_name("plates.yaml")
HEADER = "# plate_elements.py computes rigid_body_modes, omega (rad/s) and accuracy (relative).\n"
MODES = 5
MESHES = (12, 24, 48)  # elements between one feature and the next
HELD = {"clamped": 2, "pinned": 1, "free": 0}  # splines dropped at an edge


class Line:
    """Hermite cubics along one side, as B-splines with double knots, less those an edge holds."""

    def __init__(self, plate, axis, elements):
        length = plate["size"]["xy".index(axis)]
        parts = plate.get("attachments", []) + plate.get("stiffeners", [])
        features = {0, length, *(part[axis] for part in parts if axis in part)}
        features.update(s for hole in plate.get("cutouts", []) for s in hole[axis])
        self.gaps = list(pairwise(sorted(features)))
        crowded = (1 - np.cos(np.pi * np.arange(elements) / elements)) / 2
        nodes = np.concatenate([a + (b - a) * crowded for a, b in self.gaps] + [[length]])

        knots = np.r_[0, 0, np.repeat(nodes, 2), length, length]
        count = len(knots) - 4
        edges = ("left", "right") if axis == "x" else ("bottom", "top")
        first, last = (HELD[plate["edges"][edge]] for edge in edges)
        self.splines = BSpline(knots, np.eye(count)[:, first : count - last], 3)

        points, weights = np.polynomial.legendre.leggauss(5)
        half = np.diff(nodes)[:, None] / 2
        self.points = (nodes[:-1, None] + half * (1 + points)).ravel()
        self.weights = (half * weights).ravel()

    def integral(self, i, j, factor=1):
        """∫ factor × (derivative i) × (derivative j), for every pair of splines."""
        left, right = self.splines(self.points, i), self.splines(self.points, j)
        return left.T @ diags(self.weights * factor) @ right

    def at(self, s, derivative=0):
        values = self.splines(s, derivative)
        return np.outer(values, values)

    def within(self, gap):
        return (gap[0] < self.points) & (self.points < gap[1])


def thickness(plate, x):
    if not isinstance(plate["thickness"], str):
        return plate["thickness"]
    root, rate = map(float, re.fullmatch(r"(\S+) \* \(1 - (\S+)\*x\)", plate["thickness"]).groups())
    return root * (1 - rate * x)


def matrices(plate, elements):
    """Stiffness and mass, over the splines that touch material and that no support holds."""
    X, Y = Line(plate, "x", elements), Line(plate, "y", elements)
    nu, h = plate["poisson"], thickness(plate, X.points)
    D = plate["E"] * h**3 / (12 * (1 - nu**2))
    energy = [(1, 2, 2), (1, 0, 0), (nu, 2, 0), (nu, 0, 2), (2 * (1 - nu), 1, 1)]
    K = M = 0
    for gap_x, gap_y in product(X.gaps, Y.gaps):
        x, y = np.mean(gap_x), np.mean(gap_y)
        holes = plate.get("cutouts", [])
        if any(c["x"][0] < x < c["x"][1] and c["y"][0] < y < c["y"][1] for c in holes):
            continue
        in_x, in_y = X.within(gap_x), Y.within(gap_y)
        for factor, i, j in energy:
            K += factor * kron(X.integral(i, j, D * in_x), Y.integral(2 - i, 2 - j, in_y), "csr")
        M += kron(X.integral(0, 0, plate["density"] * h * in_x), Y.integral(0, 0, in_y), "csr")
    for beam in plate.get("stiffeners", []):
        K += beam["EI"] * kron(X.integral(2, 2), Y.at(beam["y"]), "csr")
        K += beam["GJ"] * kron(X.integral(1, 1), Y.at(beam["y"], 1), "csr")
        M += beam["mass"] * kron(X.integral(0, 0), Y.at(beam["y"]), "csr")
    moving = M.diagonal() > 0
    for part in plate.get("attachments", []):
        point = kron(X.at(part["x"]), Y.at(part["y"]), "csr")
        K += part.get("spring", 0) * point
        M += part.get("mass", 0) * point
        if "support" in part:
            assert point.nnz == 1, "supports must be at corners, where one spline is nonzero"
            moving &= point.diagonal() == 0
    return K[moving][:, moving].tocsc(), M[moving][:, moving].tocsc()


def frequencies(plate, elements):
    """The lowest frequencies of a plate that cannot move as a rigid body."""
    K, M = matrices(plate, elements)
    start = np.random.default_rng(0).random(K.shape[0])
    squares = eigsh(K, MODES + 3, M, sigma=0, v0=start, return_eigenvectors=False)
    return np.sqrt(np.sort(squares)[:MODES])


def extrapolated(plate):
    coarse, middle, fine = (frequencies(plate, elements) for elements in MESHES)
    gain = (coarse - middle) / (middle - fine)
    omega = fine - np.where(gain > 2, (middle - fine) / (gain - 1), 0)  # else rounding dominates
    return omega, 10 ** np.ceil(np.log10(np.abs(middle / omega - 1).max()))


def main():
    entries = yaml.safe_load(FILE.read_text(encoding="utf-8"))
    for entry in entries:
        omega, accuracy = extrapolated(entry["case"]["plate"])
        entry.update(rigid_body_modes=0, omega=[float(f"{w:.7g}") for w in omega])
        entry.update(accuracy=float(f"{accuracy:.0e}"))
        print(entry["name"], entry["omega"], entry["accuracy"], flush=True)
    style = {"sort_keys": False, "default_flow_style": None, "width": 100}
    text = "\n".join([HEADER, *(yaml.safe_dump([entry], **style) for entry in entries)])
    FILE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
