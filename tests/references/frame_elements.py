"""Spatial and curved beams by finite elements, sharing no code with beamtab.

The energies are those of the manual's page on spatial beams. As in beam_elements.py, the unknowns
are the root's motion and each element's strains as Legendre series, here six of each. With t the
tangent, and γ and κ the strains turned into fixed axes, θ' = κ and u' = γ + θ × t. A rigid strain
has no unknowns. On a curved axis the tension acts on the part of u' square to t, and on κ · t.

A case is a dict of a case file's keys in bare numbers, without formulas or files. It is not
checked. Weight needs `g`.
"""

from itertools import pairwise

import numpy as np
from references import frame_parts as parts
from references.beam_elements import refined, table
from references.frame_model import FROM_VECTORS, PICK, Model
from scipy import linalg, sparse

TURNS = {"axial": "twist", "edge": "edge_slope", "flap": "flap_slope"}
# The share of the energy that an element's last two terms may carry. Those left out carry far less.
TAIL = 3e-6
# Anything this much smaller than a typical one of its kind is round-off.
SMALL = 1e-11


def frequencies(case, count):
    """The lowest `count` elastic ω, or None if the beam is unstable."""
    found = converged(case, [], count + 10, lambda model: lowest_modes(model, count))
    return None if found is None else np.sort(np.sqrt(found[1]))


def is_stable(case):
    """On a coarse mesh, which finds a buckling load a few percent too high."""
    axis = parts.Axis(case)
    return lowest_modes(model_of(case, axis, first_elements(case, axis, [], 2, 10)), 1) is not None


def deflection(case, x):
    """The six MOTIONS at x under the case's `loads`, in the local frame; a row for each of many x.

    Spin and weight stiffen the beam but do not load it. The slopes are those of the section.
    """
    marks = list(np.ravel(x))
    for load in case["loads"]:
        marks += list(patch(case, load)[0]) if "distributed" in load else [load["x"]]
    model, _, shapes = converged(case, marks, 20, static_shape)
    motions = [FROM_VECTORS @ model.motion[model.place(at)] @ shapes for at in np.ravel(x)]
    return np.reshape(motions, (*np.shape(x), 6))


def patch(case, load):
    """The x and values of a distributed load. Its own x are lengths, root first."""
    profile = load["distributed"]
    if isinstance(profile, dict) and "x" in profile:
        return profile["x"], profile["value"]
    fractions, values = table(profile)
    return fractions * parts.Axis(case).length, values


def first_elements(case, axis, marks, fewest_terms, terms_per_span):
    tables = [*parts.profiles(case["beam"]).values(), table(case.get("axial_force", 0))]
    marks = [*marks, *(item["x"] for item in case.get("attachments", []))]
    marks += [row * axis.length for rows, _ in tables for row in rows]
    nodes = sorted({*axis.corners, *map(axis.fraction, marks)})
    return [(a, b, fewest_terms + int((b - a) * terms_per_span)) for a, b in pairwise(nodes)]


def converged(case, marks, terms_per_span, solve):
    """The first model that is fine enough, with the energies and shapes that `solve` finds."""
    axis = parts.Axis(case)
    elements = first_elements(case, axis, marks, 5, terms_per_span)
    for _ in range(30):
        model = model_of(case, axis, elements)
        if (solution := solve(model)) is None:
            return None
        energies, shapes = solution
        coarse = (model.tail_energies(shapes) > TAIL * abs(energies)).any(axis=1)
        if not coarse.any():
            return model, energies, shapes
        elements = list(refined(elements, coarse))
    raise ArithmeticError("the elements did not converge")


def model_of(case, axis, elements):
    """On a curved axis the ground shares the weight and spin, as a linear static solve says."""
    bare = {key: value for key, value in case.items() if key not in ("self_weight", "rotation")}
    if "axis" not in case or bare == case:
        return Model(case, axis, elements)
    return Model(case, axis, elements, from_ground(Model(bare, axis, elements), parts.Field(case)))


def steady_loads(model, field):
    _, moments = parts.section_mass(model.beam, len(model.zero))
    loads = field.loads(moments, model.positions, model.frames @ model.pretwist)
    turned = np.einsum("pij,pj->pi", parts.twice(model.pretwist), loads)
    forces = np.einsum("p,pi,pik->k", model.mesh.weights, turned, model.motion)
    for item in model.items:
        at, (_, moments) = [model.place(item["x"])], parts.body_mass(item, item.get("mass", 0))
        forces += (
            field.loads(moments, model.positions[at], model.frames[at])[0] @ model.motion[at[0]]
        )
    return forces


def from_ground(model, field):
    """The force of the holds, springs and foundation outboard of each place, on the fixed axes."""
    stiffness, forces = matrix(model.strain), steady_loads(model, field)
    allowed = allowed_shapes(model, np.diag(stiffness))
    reduced = allowed.T @ (allowed.T @ stiffness).T
    shape = allowed @ linalg.lstsq(reduced, allowed.T @ forces, cond=SMALL)[0]
    moved = model.motion @ shape
    pushes = [(model.place(item["x"]), -parts.ground_springs(item)) for item in model.items]
    pushes = [(place, springs @ moved[place]) for place, springs in pushes]
    if model.held:
        scale = (np.diag(stiffness) + model.typical_stiffnesses()) ** -0.5
        rows, lacking = np.array(model.held) * scale, (stiffness @ shape - forces) * scale
        sizes = linalg.lstsq(rows.T, lacking, cond=SMALL)[0]
        pushes += [(at, size * way) for (at, way), size in zip(model.holds, sizes, strict=True)]
    sunk = np.einsum("pij,pj->pi", model.frames[:, :, 1:], moved[:, 1:3])
    inboard = model.mesh.integral @ (-model.beam.get("foundation", model.zero)[:, None] * sunk)
    outboard = inboard[-1] - inboard
    for place, push in pushes:
        outboard[:place] += model.frames[place] @ push[:3]
    return outboard


def matrix(energy):
    """The matrix of an energy. Its small terms are stacked, to be multiplied out at once."""
    small = [term for term in energy if not sparse.issparse(term[0])]
    terms = [term for term in energy if sparse.issparse(term[0])]
    if small:
        terms.append((linalg.block_diag(*(w for w, _ in small)), np.vstack([b for _, b in small])))
    products = (motion.T @ (weights @ motion) for weights, motion in terms)
    total = sum(each.toarray() if sparse.issparse(each) else each for each in products)
    return (total + total.T) / 2


def energies_of(energy, shapes):
    """Each shape's energy, summed term by term: a rigid motion then gives a clean zero."""
    moved = [(weights, motion @ shapes) for weights, motion in energy]
    return sum(np.sum(motion * (weights @ motion), axis=0) for weights, motion in moved)


def allowed_shapes(model, diagonal):
    """Columns that span what the holds allow, scaled by the stiffness `diagonal`."""
    scale = (abs(diagonal) + model.typical_stiffnesses()) ** -0.5
    if not model.held:
        return sparse.diags(scale, format="csr")
    held = np.array(model.held) * scale
    _, upper, order = linalg.qr(
        held / linalg.norm(held, axis=1, keepdims=True), mode="economic", pivoting=True
    )
    rank = np.sum(abs(np.diag(upper)) > SMALL)  # a rigid strain makes some holds say the same
    bound = -linalg.solve_triangular(upper[:rank, :rank], upper[:rank, rank:])
    rows = sparse.vstack([sparse.csr_array(bound), sparse.identity(model.size - rank)], "csr")
    return sparse.diags(scale) @ rows[np.argsort(order)]


def lowest_modes(model, count):
    """ω² and shapes of unit mass, or None if unstable."""
    stiffness, mass = matrix(model.strain), matrix(model.kinetic)
    typical, root = model.typical_stiffnesses(), model.strain_count
    shift = 10 * typical[root] / np.diag(mass)[root : root + 3].max()  # makes a free beam solvable
    # The last term settles a motion with no stiffness and no inertia, such as a free rigid twist.
    shifted = stiffness + shift * mass + np.diag(SMALL * typical)
    allowed = allowed_shapes(model, np.diag(shifted))
    size, most_rigid = allowed.shape[1], model.size - model.strain_count
    try:
        inverses, vectors = linalg.eigh(
            allowed.T @ (allowed.T @ mass).T,
            allowed.T @ (allowed.T @ shifted).T,
            subset_by_index=(max(size - count - most_rigid, 0), size - 1),
        )
    except linalg.LinAlgError:
        return None
    shapes = (allowed @ vectors[:, inverses * shift > SMALL])[:, ::-1]
    shapes /= np.sqrt(energies_of(model.kinetic, shapes))
    squares = energies_of(model.strain, shapes)
    zero = SMALL * (shift + model.field.spin2)
    if (squares < -zero).any():
        return None
    elastic = np.flatnonzero(squares > zero)[:count]
    return squares[elastic], shapes[:, elastic]


def static_shape(model):
    """Twice the strain energy, and the shape, under the loads."""
    forces = sum(load_vector(model, load) for load in model.case["loads"])
    stiffness = matrix(model.strain)
    allowed = allowed_shapes(model, np.diag(stiffness))
    reduced = allowed.T @ (allowed.T @ stiffness).T
    shape = allowed @ linalg.solve(reduced, allowed.T @ forces, assume_a="pos")
    return np.array([forces @ shape]), shape[:, None]


def load_vector(model, load):
    direction = load.get("direction", "flap")
    if "distributed" in load:
        x = model.mesh.fractions * model.axis.length
        values = np.interp(x, *patch(model.case, load), left=0, right=0)
        return (model.mesh.weights * values) @ (PICK[direction] @ model.motion)
    sizes = {"force": direction, "moment": TURNS[direction], "torque": "twist"}
    local = sum(load.get(key, 0) * PICK[name] for key, name in sizes.items())
    return local @ model.motion[model.place(load["x"])]
