"""The benchmark beam, EI = (1 − x/2)⁴ and m = (1 − x/2)², in two finite-element programs."""

import numpy as np
import openseespy.opensees as ops
import skfem
from scipy.linalg import eigh
from scipy.sparse import bmat
from scipy.sparse.linalg import LinearOperator, eigsh, splu

MODES = 5


def stiffness(x):
    return (1 - x / 2) ** 4


def mass(x):
    return (1 - x / 2) ** 2


@skfem.BilinearForm
def inertia(u, v, w):
    return mass(w.x[0]) * u * v


@skfem.BilinearForm
def bending(u, v, w):
    return stiffness(w.x[0]) * u.hess[0, 0] * v.hess[0, 0]


@skfem.BilinearForm
def compliance(u, v, w):
    return u * v / stiffness(w.x[0])


@skfem.BilinearForm
def coupling(u, v, w):
    return u.grad[0] * v.grad[0]


def _line(elements):
    return skfem.MeshLine(np.linspace(0, 1, elements + 1))


def hermite(elements):
    basis = skfem.Basis(_line(elements), skfem.ElementLineHermite(), intorder=8)
    free = basis.complement_dofs(basis.get_dofs(lambda x: x[0] == 0))
    k, m = (form.assemble(basis)[free][:, free] for form in (bending, inertia))
    return np.sqrt(np.sort(eigsh(k, MODES, m, sigma=0, return_eigenvectors=False)))


def mixed(elements, degree):
    """Deflection and moment as unknowns. A small model is solved densely, which is quicker."""
    basis = skfem.Basis(_line(elements), skfem.ElementLinePp(degree), intorder=2 * degree + 2)
    root, tip = basis.nodal_dofs[0, [0, -1]]
    y, moment = (np.delete(np.arange(basis.N), end) for end in (root, tip))
    a, b, m = (form.assemble(basis) for form in (compliance, coupling, inertia))
    if basis.N < 150:
        a, b, m = a.toarray(), b.toarray(), m.toarray()
        carried = np.linalg.solve(b[np.ix_(y, moment)], m[np.ix_(y, y)])
        flexibility = carried.T @ a[np.ix_(moment, moment)] @ carried
        return eigh(flexibility, m[np.ix_(y, y)])[0][::-1][:MODES] ** -0.5
    a, b, m = a[moment][:, moment], b[y][:, moment], m[y][:, y]
    factors = splu(bmat([[-a, b.T], [b, None]]).tocsc())
    solve = LinearOperator(
        m.shape, lambda f: factors.solve(np.r_[np.zeros(len(moment)), f])[len(moment) :]
    )
    return np.sqrt(np.sort(eigsh(m, MODES, m, sigma=0, OPinv=solve, return_eigenvectors=False)))


def opensees(elements):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    for node in range(elements + 1):
        ops.node(node, node / elements, 0.0)
    ops.fix(0, 1, 1, 1)
    for index in range(elements):
        x = (index + 0.5) / elements
        # A stiff axial area keeps stretching modes out of the way, without a constraint a node.
        ops.element(
            "elasticBeamColumn",
            index,
            index,
            index + 1,
            1e8,
            1.0,
            stiffness(x),
            1,
            "-mass",
            mass(x),
            "-cMass",
        )
    return np.sqrt(ops.eigen(MODES))
