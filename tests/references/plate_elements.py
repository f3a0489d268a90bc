"""Recompute the frequencies in plates.yaml by finite elements, sharing no code with beamtab.

To add a reference, append its `name` and `case` to plates.yaml and run this file.

The elements are Bogner-Fox-Schmit rectangles, which are products of Hermite cubics. Mesh lines
pass through every feature and crowd towards it. Three meshes, each twice as fine as the last, are
extrapolated at the rate they show, since singular corners set that rate. `accuracy` is the
largest relative change from the middle mesh to the result, rounded up to a power of ten.
"""

import re
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import yaml
from scipy.interpolate import BSpline
from scipy.sparse import csr_array, diags, kron
from scipy.sparse.linalg import eigsh

FILE = Path(__file__).with_name("plates.yaml")
HEADER = "# plate_elements.py computes rigid_body_modes, omega (rad/s) and accuracy (relative).\n"
MODES = 5
MESHES = (12, 24, 48)  # elements between one feature and the next
HELD = {"clamped": 2, "pinned": 1, "free": 0}  # splines dropped at an edge


def held(edge):
    """The splines that it drops."""
    return HELD[edge] if isinstance(edge, str) else int("support" in edge)


class Line:
    """Hermite cubics along one side, as B-splines with double knots, less those an edge holds."""

    def __init__(self, plate, axis, elements):
        self.length = length = plate["size"]["xy".index(axis)]
        parts = plate.get("attachments", []) + plate.get("stiffeners", [])
        features = {0, length, *(part[axis] for part in parts if axis in part)}
        features.update(s for hole in plate.get("cutouts", []) for s in hole[axis])
        breaks = re.findall(
            rf"(?:step|abs)\((?:{axis} - ([\d.]+)|([\d.]+) - {axis})\)", str(plate["thickness"])
        )
        features.update(float(first or second) for first, second in breaks)
        self.gaps = list(pairwise(sorted(features)))
        crowded = (1 - np.cos(np.pi * np.arange(elements) / elements)) / 2
        nodes = np.concatenate([a + (b - a) * crowded for a, b in self.gaps] + [[length]])

        knots = np.r_[0, 0, np.repeat(nodes, 2), length, length]
        count = len(knots) - 4
        names = ("left", "right") if axis == "x" else ("bottom", "top")
        self.edges = [plate["edges"][name] for name in names]
        first, last = map(held, self.edges)
        self.splines = BSpline(knots, np.eye(count)[:, first : count - last], 3)

        points, weights = np.polynomial.legendre.leggauss(4)
        half = np.diff(nodes)[:, None] / 2
        self.points = (nodes[:-1, None] + half * (1 + points)).ravel()
        self.weights = (half * weights).ravel()

    def at(self, derivative, places=None):
        return csr_array(self.splines(self.points if places is None else places, derivative))


def thickness(plate, x, y):
    names = {"x": x, "y": y, "a": plate["size"][0], "exp": np.exp, "step": lambda s: s >= 0}
    found = eval(str(plate["thickness"]).replace("^", "**"), names) + 0 * x * y
    for hole in plate.get("cutouts", []):
        (left, right), (bottom, top) = hole["x"], hole["y"]
        found = found * ~((left < x) & (x < right) & (bottom < y) & (y < top))
    return found


def squared(rows, weights):
    return rows.T @ diags(np.ravel(weights)) @ rows


def matrices(plate, elements):
    """Stiffness and mass, over the splines that touch material."""
    X, Y = lines = Line(plate, "x", elements), Line(plate, "y", elements)
    nu, h = plate["poisson"], thickness(plate, X.points[:, None], Y.points)
    areas = np.outer(X.weights, Y.weights)
    D = plate["E"] * h**3 / (12 * (1 - nu**2)) * areas
    w, xx, yy, xy = (kron(X.at(i), Y.at(j), "csr") for i, j in ((0, 0), (2, 0), (0, 2), (1, 1)))
    K = squared(xx + nu * yy, D) + squared(yy, (1 - nu**2) * D) + squared(xy, 2 * (1 - nu) * D)
    M = squared(w, plate["density"] * h * areas)
    moving = M.diagonal() > 0

    def along(axis, place, across, lengthwise, size):
        factors = lines[axis].at(across, [place]), lines[1 - axis].at(lengthwise)
        rows = kron(factors[axis], factors[1 - axis], "csr")
        return squared(rows, size * lines[1 - axis].weights)

    for beam in plate.get("stiffeners", []):
        line = (0, beam["x"]) if "x" in beam else (1, beam["y"])
        K += along(*line, 0, 2, beam["EI"]) + along(*line, 1, 1, beam["GJ"])
        M += along(*line, 0, 0, beam["mass"])
    for axis, end in product((0, 1), (0, 1)):
        if not isinstance(edge := lines[axis].edges[end], str):
            solid = np.take(h, -end, axis) > 0
            for order, name in enumerate(("spring", "rotational_spring")):
                K += along(axis, end * lines[axis].length, order, 0, edge.get(name, 0) * solid)
    for part in plate.get("attachments", []):
        point = kron(X.at(0, [part["x"]]), Y.at(0, [part["y"]]), "csr")
        # A support is a spring, far stiffer than the plate and yet clear of round-off.
        rigid = 1e10 * D.sum() / areas.sum() ** 2 * ("support" in part)
        K += squared(point, [part.get("spring", rigid)])
        M += squared(point, [part.get("mass", 0.0)])
    return K.tocsr()[moving][:, moving].tocsc(), M.tocsr()[moving][:, moving].tocsc()


def frequencies(plate, elements):
    """The lowest frequencies of a plate that cannot move as a rigid body."""
    K, M = matrices(plate, elements)
    start = np.random.default_rng(0).random(K.shape[0])
    squares = eigsh(K, MODES + 3, M, sigma=0, v0=start, return_eigenvectors=False)
    return np.sqrt(np.sort(squares)[:MODES])


def extrapolated(plate, meshes=MESHES):
    coarse, middle, fine = (frequencies(plate, elements) for elements in meshes)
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
