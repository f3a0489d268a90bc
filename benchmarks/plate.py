"""Six modes of the clamped square plate to 1e-6, against scikit-fem's plate elements.

Each element gets the coarsest mesh that reaches the accuracy, found beforehand and not timed. Both
sides are timed from a description of the plate to its frequencies. beamtab's time includes the
coarser stages that give its error estimate; scikit-fem's has no estimate.
"""

import timing  # isort: skip
from functools import partial

import numpy as np
import skfem
from scipy.sparse.linalg import eigsh
from skfem.helpers import dd, ddot

import beamtab

ACCURACY = 1e-6
#: ω a² √(ρh/D), by tests/references/plate_series.py.
EXACT = np.array([35.98519112, 73.39384552, 73.39384552, 108.2165017, 131.5807726, 132.2047902])
CASE = {
    "plate": {
        "size": [1, 1],
        "thickness": 0.001,
        "E": 10.92e9,
        "poisson": 0.3,
        "density": 1000,
        "edges": dict.fromkeys(("left", "right", "bottom", "top"), "clamped"),
    },
    "modes": len(EXACT),
}
#: Each with its mesh, and the unknowns that a clamped edge leaves free if it lies along y or x.
ELEMENTS = {
    "Argyris": (skfem.ElementTriArgyris, skfem.MeshTri, ("u_xx", "u_yy")),
    "Bogner-Fox-Schmit": (skfem.ElementQuadBFS, skfem.MeshQuad, None),
    "Morley": (skfem.ElementTriMorley, skfem.MeshTri, None),
}
DIVISIONS = {"Argyris": range(4, 20), "Bogner-Fox-Schmit": range(52, 65, 2), "Morley": [64]}


def by_beamtab():
    return np.array([mode.omega for mode in beamtab.solve(CASE).modes])


def by_elements(name, divisions):
    element, mesh_type, free = ELEMENTS[name]
    basis = skfem.Basis(mesh_type.init_tensor(*[np.linspace(0, 1, divisions + 1)] * 2), element())
    # With clamped edges, Poisson's ratio drops out.
    stiffness = skfem.BilinearForm(lambda u, v, _: ddot(dd(u), dd(v))).assemble(basis)
    mass = skfem.BilinearForm(lambda u, v, _: u * v).assemble(basis)
    held = basis.get_dofs().all()
    if free:
        sides = [basis.get_dofs(lambda x, k=k: np.abs(x[k] - 0.5) > 0.5 - 1e-9) for k in (0, 1)]
        held = np.union1d(*(side.drop([own]).all() for side, own in zip(sides, free, strict=True)))
    moving = np.setdiff1d(np.arange(basis.N), held)
    if len(moving) <= 2 * len(EXACT):
        return np.zeros(len(EXACT))
    stiffness, mass = (matrix[moving][:, moving].tocsc() for matrix in (stiffness, mass))
    return np.sqrt(np.sort(eigsh(stiffness, len(EXACT), mass, sigma=0, return_eigenvectors=False)))


def error_of(omegas):
    return np.abs(omegas / EXACT - 1).max()


def main():
    own, omegas = timing.best_time(by_beamtab, 30)
    print(f"beamtab: error {error_of(omegas):.1e}, {1000 * own:.1f} ms")
    for name in ELEMENTS:
        for divisions in DIVISIONS[name]:
            if (error := error_of(by_elements(name, divisions))) < ACCURACY:
                break
        ratio = timing.time_ratio(partial(by_elements, name, divisions), by_beamtab, 3, 2)
        short = "" if error < ACCURACY else " (the accuracy is not reached)"
        print(f"{name}, {divisions} a side: error {error:.1e}, {ratio:.0f} times as long{short}")


if __name__ == "__main__":
    main()
