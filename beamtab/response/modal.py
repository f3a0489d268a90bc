"""The modal model of a continuous beam, or of a chain of links."""

from collections.abc import Iterator

import numpy as np

from beamtab.methods.converged import statics
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import converged_roots
from beamtab.methods.converged.parts import JOINT, Field, applied
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.features import rigid_motions
from beamtab.model.motions import AXIAL, DEFLECTION, MOTION_INDEX, SLOPE_OF
from beamtab.model.profile import Profile
from beamtab.response.dynamic_checks import check_dynamics
from beamtab.response.fields import families
from beamtab.response.modal_model import ModalModel

#: The numbers of elastic modes tried in turn, until the answer no longer changes.
MODE_COUNTS = (20, 60, 120, 240)
#: With several motions the last of those is dear, and seldom settles what these do not.
SPATIAL_MODES = 120


def modal_models(case: Case, most: int = MODE_COUNTS[-1]) -> Iterator[ModalModel]:
    """Ever larger ones."""
    check_dynamics(case)
    for count in (count for count in MODE_COUNTS if count <= max(most, MODE_COUNTS[1])):
        model = (_converged if case.method == "converged" else _chain)(case, count)
        yield model
        if model.complete:
            return


def _assembled(
    rigid: int,
    modes: tuple[Floats, Floats],
    loaded: tuple[Floats, Floats, float],
    **rest: Floats,
) -> dict[str, Floats]:
    """`modes` are ω² and outputs. `loaded` are each load's ∫ m φ u and output, and the shift.

    u solves (K + shift × M) u = f. The shift is about the lowest ω², and holds a free beam.
    """
    (omega2, shapes), (amounts, outputs, shift) = modes, loaded
    # A rigid motion grows without limit, and so would any round-off left in it.
    omega2[:rigid] = shapes[:rigid, shapes.shape[1] // 2 :] = 0.0
    forces, remainders = amounts * (omega2 + shift), outputs - amounts @ shapes
    return {"omega2": omega2, "shapes": shapes, "forces": forces, "remainders": remainders, **rest}


def _converged(case: Case, count: int) -> ModalModel:
    # Shapes are only half as exact as frequencies. The high modes, which add little, need less.
    target = 1e-15 * (count / MODE_COUNTS[0]) ** 9
    roots = converged_roots(statics.load_mesh(case), count, target, with_rigid=True)
    rigid, x = roots.rigid, case.output_stations
    complete = len(roots.omega2) < count + rigid
    kept = len(roots.omega2)
    if case.motion == "spatial" and not complete:
        # The last may be one of a repeated pair, and alone it would move in both planes.
        kept = int((roots.omega2 < (1 - 1e-6) * roots.omega2[-1]).sum()) or kept
    system, omega2, motions = roots.system, roots.omega2[:kept], roots.motions[:kept]
    shift, diagrams = float(omega2[rigid:][:1].sum()) or 1.0, Diagrams(system, motions)
    shapes = _outputs(diagrams, omega2)
    amounts, static = np.zeros((0, len(motions))), np.zeros((0, shapes.shape[1]))
    remainder_omega2 = None
    if case.loads:
        found = statics.deflect(system, case.loads, shift)
        static = _outputs(found.diagrams(), np.full(len(case.loads), -shift))
        # A force's own work on each mode is exact, however small it is.
        worked = found.forces @ motions.T / (omega2 + shift)
        settles = np.array([[bool(load.displacement)] for load in case.loads])
        amounts = np.where(settles, system.inertial(found.motions) @ motions.T, worked)
        if len(families(case)) > 1 and not complete:
            remainder_omega2 = _remainder_roots(found, motions, shift, omega2[-1])
    start = case.initial.displacement, case.initial.velocity
    initial = np.array([_components(system, diagrams, profile) for profile in start])
    parts = _assembled(
        rigid,
        (omega2, shapes),
        (amounts, static, shift),
        viscous=_viscous(diagrams),
        initial=initial,
    )
    return ModalModel(
        case=case,
        x=x,
        complete=complete,
        remainder_omega2=remainder_omega2,
        repeated_supports=statics.repeated_supports(system),
        **parts,
    ).without_strays()


def _outputs(diagrams: Diagrams, omega2: Floats) -> Floats:
    case = diagrams.system.case
    s, reported = case.output_stations / case.length, families(case)
    moved, forces = diagrams.displacements(s), diagrams.forces(s, omega2)
    return np.hstack(
        [moved[MOTION_INDEX[family.motion]] for family in reported]
        + [forces[family.force] for family in reported]
    )


def _remainder_roots(found: statics.Deflection, modes: Floats, shift: float, last: float) -> Floats:
    """Rayleigh's ω² for what the modes leave of each deflection, from its own inertia loads."""
    system, rest = found.system, found.motions
    # The second pass takes out the round-off of the first, which the lowest modes would magnify.
    for _ in range(2):
        rest = rest - system.inertial(rest) @ modes.T @ modes
    momenta = system.inertial(rest)
    mass = (rest * momenta).sum(axis=1)
    work = (statics.yielding(system, momenta, shift) * momenta).sum(axis=1)
    # Beyond this, the motion has no inertia or is rigid.
    vibrates = (work > 0) & (mass < 1e12 * last * work)
    roots: Floats = np.divide(mass, work, out=np.full(len(work), np.inf), where=vibrates)
    return np.maximum(roots, last)


def _viscous(diagrams: Diagrams) -> Floats:
    """It acts across the beam, as a foundation does; on a rod, along it."""
    case, matrix = diagrams.system.case, np.zeros((len(diagrams.motions),) * 2)
    if not case.damping.viscous:
        return matrix
    damped = [motion for motion in SLOPE_OF if motion in case.motions] or [AXIAL]
    for panel, fields in zip(diagrams.system.panels, diagrams.fields, strict=True):
        for moved in (fields.motions[motion] for motion in damped):
            matrix += (moved * case.damping.viscous(panel.cells.s) * panel.cells.weights) @ moved.T
    return matrix


def _slope(profile: Profile, s: Floats, length: float) -> Floats:
    low, high = np.clip(s - 1e-6, 0, 1), np.clip(s + 1e-6, 0, 1)
    return (profile(high) - profile(low)) / ((high - low) * length)


def _components(system: System, diagrams: Diagrams, profile: Profile | None) -> Floats:
    """How much of each mode a shape has. Whatever is attached goes with the beam."""
    amounts, case = np.zeros(len(diagrams.motions)), system.case
    if profile is None:
        return amounts

    def shape(s: Floats) -> Field:
        if not case.bends:
            return {AXIAL: profile(s)}
        return {DEFLECTION: profile(s), SLOPE_OF[DEFLECTION]: _slope(profile, s, case.length)}

    for panel, fields in zip(system.panels, diagrams.fields, strict=True):
        s, weights = panel.cells.s, panel.cells.weights
        for motion, momentum in applied(panel.section.inertia, shape(s)).items():
            amounts += fields.motions[motion] @ (momentum * weights)
    for part, edge, own in system.placed[len(system.panels) :]:
        joint = np.zeros(JOINT)
        for motion, values in shape(system.edges[edge : edge + 1]).items():
            joint[motion] = values[0]
        amounts += diagrams.motions[:, own] @ part.mass[:, :JOINT] @ joint
    return amounts


def _chain(case: Case, count: int) -> ModalModel:
    from beamtab.methods.links.chain import Chain
    from beamtab.response import chains

    chain = Chain(case, case.method or "")
    network, shift = chain.network, chain.network.typical_root
    found = network.modes(count, with_rigid=True)
    # From unit mass in the chain's units to unit mass in the case's.
    shapes = found.shapes / np.sqrt(chain.mass_unit)
    momenta = chain.mass_unit * (network.mass @ shapes.T)
    state = network.inertia_response(found.omega2, shapes)
    loaded = chains.deflect(chain, case.loads, shift)
    modal, static = (
        np.hstack([each.displacements @ chain.deflection.T, chain.moments(each)])
        for each in (state, loaded)
    )
    deflections = modal[:, : len(chain.x)]
    dashpots = chains.node_shares(chain, case.damping.viscous) if case.damping.viscous else 0.0
    following = (
        chain.deflection.T
        + chain.sprung.T @ chain.at([i.x for i in chain.mounted]) @ chain.deflection.T
    )
    start = case.initial.displacement, case.initial.velocity
    initial = np.array(
        [following @ (p(chain.x / case.length) if p else 0 * chain.x) for p in start]
    )
    parts = _assembled(
        len(rigid_motions(case)),
        (found.omega2 * chain.omega2_unit, modal),
        (loaded.displacements @ momenta, static, shift * chain.omega2_unit),
        viscous=deflections * dashpots @ deflections.T,
        initial=initial @ momenta,
    )
    return ModalModel(
        case=case,
        x=chain.x,
        repeated_supports=(),
        complete=len(shapes) < count + network.rigid,
        **parts,
    )
