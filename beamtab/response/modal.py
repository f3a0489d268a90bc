"""A loaded beam as its lowest modes, plus the static deflection of all the rest:

    p̈ + C ṗ + ω² p = f h(t),        output = modes × p + remainder × h(t)

The remainder is what makes moments converge as fast as deflections. A support that moves pushes
on each mode with that mode's own reaction, so it is a load like any other.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from beamtab.methods.converged import statics
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import converged_roots
from beamtab.methods.converged.parts import JOINT, applied
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.model.motions import DEFLECTION, ROTATION
from beamtab.model.profile import Profile

#: The numbers of elastic modes tried in turn, until the answer no longer changes.
MODE_COUNTS = (20, 60, 120, 240)


@dataclass(frozen=True)
class ModalModel:
    """An output is the deflections at `x`, then the moments. Modes have unit generalised mass."""

    x: Floats
    #: Rigid-body modes first, as zeros.
    omega2: Floats
    #: The output of each mode.
    shapes: Floats
    #: A row for each load.
    forces: Floats
    remainders: Floats
    viscous: Floats
    #: p and ṗ at the start.
    initial: Floats
    #: Whether these are all the modes that there are.
    complete: bool

    def change(self, coarse: np.ndarray, fine: np.ndarray) -> list[float]:
        """For each field of two sets of outputs, their largest difference over its peak."""
        count, floors = len(self.x), [1e-300] * 3
        for first in np.flatnonzero(self.omega2)[:1]:
            # Where nothing bends the beam its moments are round-off, which never settles.
            omega, (moved, moving) = self.omega2[first] ** 0.5, np.abs(self.initial).max(axis=1)
            reach = np.abs(self.forces[:, : first + 1]).sum() / omega**2 + moved + moving / omega
            floors[1] += 1e-6 * reach * np.abs(self.shapes[first, count:]).max()
        pairs = (
            np.split(np.nan_to_num(outputs), fine.shape[1] // count, axis=1)
            for outputs in (coarse, fine)
        )
        return [
            float(np.abs(a - b).max() / max(np.abs(b).max(), floor))
            for a, b, floor in zip(*pairs, floors, strict=False)
        ]


def modal_models(case: Case, most: int = MODE_COUNTS[-1]) -> Iterator[ModalModel]:
    """Ever larger ones."""
    _check_dashpots(case)
    for count in (count for count in MODE_COUNTS if count <= max(most, MODE_COUNTS[1])):
        model = (_converged if case.method == "converged" else _chain)(case, count)
        yield model
        if model.complete:
            return


def _check_dashpots(case: Case) -> None:
    """A span with damping but no mass creeps, and no sum of modes can follow that."""
    mass, viscous = case.beam.lateral_mass, case.damping.viscous
    if not (mass and viscous):
        return
    widths, damped = np.diff(mass.knots), viscous.integrals(mass.knots) > 0
    density = mass.integrals(mass.knots) / widths
    light = damped & (density <= 1e-6 * density.max())
    if (damped & (density == 0)).any() or widths[light].sum() > 0.05:
        raise InputError(
            "viscous damping acts on a span with no mass to speak of. Give it some, "
            "or use a damping ratio.",
            "damping",
            "viscous",
        )


def _assembled(
    case: Case,
    modes: tuple[Floats, Floats],
    loaded: tuple[Floats, Floats, float],
    **rest: Floats,
) -> dict[str, Floats]:
    """`modes` are ω² and outputs. `loaded` are each load's ∫ m φ u and output, and the shift.

    u solves (K + shift × M) u = f. The shift is about the lowest ω², and holds a free beam.
    """
    (omega2, shapes), (amounts, outputs, shift) = modes, loaded
    # A rigid motion grows without limit, and so would any round-off left in it.
    rigid = len(rigid_motions(case))
    omega2[:rigid] = shapes[:rigid, shapes.shape[1] // 2 :] = 0.0
    forces, remainders = amounts * (omega2 + shift), outputs - amounts @ shapes
    return {"omega2": omega2, "shapes": shapes, "forces": forces, "remainders": remainders, **rest}


def _converged(case: Case, count: int) -> ModalModel:
    # Shapes are only half as exact as frequencies. The high modes, which add little, need less.
    target = 1e-15 * (count / MODE_COUNTS[0]) ** 9
    roots = converged_roots(statics.load_mesh(case), count, target, with_rigid=True)
    system, motions, x = roots.system, roots.motions, case.output_stations
    rigid, s = len(rigid_motions(case)), x / case.length
    shift = float(roots.omega2[rigid:][:1].sum()) or 1.0

    def outputs(diagrams: Diagrams, omega2: Floats) -> Floats:
        return np.hstack(
            [diagrams.displacements(s)[DEFLECTION], diagrams.forces(s, omega2)["moment"]]
        )

    diagrams = Diagrams(system, motions)
    shapes = outputs(diagrams, roots.omega2)
    amounts, static = np.zeros((0, len(motions))), np.zeros((0, shapes.shape[1]))
    if case.loads:
        found = statics.deflect(system, case.loads, shift)
        static = outputs(found.diagrams(), np.full(len(case.loads), -shift))
        # A force's own work on each mode is exact, however small it is.
        worked = found.forces @ motions.T / (roots.omega2 + shift)
        settles = np.array([[bool(load.displacement)] for load in case.loads])
        amounts = np.where(settles, system.inertial(found.motions) @ motions.T, worked)
    viscous = np.zeros((len(motions),) * 2)
    for panel, fields in zip(system.panels, diagrams.fields, strict=True):
        if case.damping.viscous:
            deflection = fields.motions[DEFLECTION]
            weighted = deflection * case.damping.viscous(panel.cells.s) * panel.cells.weights
            viscous += weighted @ deflection.T
    start = case.initial.displacement, case.initial.velocity
    initial = np.array([_components(system, diagrams, profile) for profile in start])
    parts = _assembled(
        case, (roots.omega2, shapes), (amounts, static, shift), viscous=viscous, initial=initial
    )
    return ModalModel(x=x, complete=len(motions) < count + rigid, **parts)


def _slope(profile: Profile, s: Floats, length: float) -> Floats:
    low, high = np.clip(s - 1e-6, 0, 1), np.clip(s + 1e-6, 0, 1)
    return (profile(high) - profile(low)) / ((high - low) * length)


def _components(system: System, diagrams: Diagrams, profile: Profile | None) -> Floats:
    """How much of each mode a shape has. Whatever is attached goes with the beam."""
    amounts, length = np.zeros(len(diagrams.motions)), system.case.length
    if profile is None:
        return amounts
    for panel, fields in zip(system.panels, diagrams.fields, strict=True):
        s, weights = panel.cells.s, panel.cells.weights
        shape = {DEFLECTION: profile(s), ROTATION: _slope(profile, s, length)}
        for motion, momentum in applied(panel.section.inertia, shape).items():
            amounts += fields.motions[motion] @ (momentum * weights)
    for part, edge, own in system.placed[len(system.panels) :]:
        s = system.edges[edge : edge + 1]
        joint = np.zeros(JOINT)
        joint[[DEFLECTION, ROTATION]] = profile(s)[0], _slope(profile, s, length)[0]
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
        case,
        (found.omega2 * chain.omega2_unit, modal),
        (loaded.displacements @ momenta, static, shift * chain.omega2_unit),
        viscous=deflections * dashpots @ deflections.T,
        initial=initial @ momenta,
    )
    return ModalModel(x=chain.x, complete=len(shapes) < count + network.rigid, **parts)
