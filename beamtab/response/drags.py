"""What resists the continuous beam besides its own stiffness and mass.

Dampers, cross-coupling and spin are the terms of its complex modes. To those a response adds
`damping.viscous`, and each attachment's `loss_factor` (TN D-3387, eq. 8).
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamtab.methods.complex_modes.terms import Term, Terms, integrated
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.parts import JOINT, Density, applied
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.case import Case
from beamtab.model.motions import AXIAL, EVERY_MOTION, MOTION_INDEX, SLOPE_OF
from beamtab.response.fields import families
from beamtab.response.modal_model import Against, Outputs, less_modes
from beamtab.response.outputs import add_bearings, force_outputs
from beamtab.response.places import Places
from beamtab.response.spectrum import Spectrum

#: Where the mass is less than this share of the largest, modes cannot follow a damped span.
LIGHT = 1e-3


class Resistance(NamedTuple):
    against: Against
    term: Term
    #: The term per length, at each panel's nodes.
    densities: Sequence[Density]


def resistances(system: System) -> list[Resistance]:
    """Those that the beam has."""
    terms, none = Terms(system), [Density() for _ in system.panels]
    viscous = [_viscous(system.case, panel.cells.s) for panel in system.panels]
    damping = Term(terms.damping.blocks + _integrated(system, viscous))
    found = [
        Resistance(Against.VELOCITY, damping, viscous),
        Resistance(Against.SPIN, terms.gyroscopic, terms.densities),
        Resistance(Against.DISPLACEMENT, terms.cross, none),
        Resistance(Against.LOSS, _losses(system), none),
    ]
    return [each for each in found if each.term.blocks]


def inertia_of(system: System) -> Resistance:
    term = Term([(own, part.mass) for part, _, own in system.placed])
    return Resistance(Against.ACCELERATION, term, [p.section.inertia for p in system.panels])


def is_heavy(system: System, driven: set[int]) -> bool:
    """Whether every section has inertia in those of the motions that a response reports."""
    motions = driven & {MOTION_INDEX[family.motion] for family in families(system.case)}
    return all(
        np.all(panel.section.inertia.get((motion, motion), 0.0))
        for panel in system.panels
        for motion in motions
    )


def _viscous(case: Case, s: Floats) -> Density:
    """It acts across the beam, as a foundation does; on a rod, along it."""
    if not case.damping.viscous:
        return {}
    damped = [motion for motion in SLOPE_OF if motion in case.motions] or [AXIAL]
    return dict.fromkeys([(motion, motion) for motion in damped], case.damping.viscous(s))


def _integrated(system: System, densities: list[Density]) -> list[tuple[slice, Floats]]:
    pairs = zip(system.panel_coordinates(), densities, strict=True)
    return [(own, integrated(panel, density)) for (panel, own), density in pairs if density]


def _losses(system: System) -> Term:
    """An attachment's own loss factor takes the place of the beam's, in its springs."""
    case, blocks = system.case, []
    for index, item in enumerate(case.attachments):
        if item.loss_factor is None or not (more := item.loss_factor - case.damping.loss_factor):
            continue
        blocks.append((system.points[item.x], more * _ground_stiffness(case, item)))
        kinks = [k for k in system.kinks if item.joint_spring and k.edge == system.edge_at(item.x)]
        stretches = {k.coordinate: (item.joint_spring or 0.0) * k.angle**2 for k in kinks}
        if index in system.mounted:
            stretches[system.mounted[index][0].start + JOINT] = 1.0
        blocks += [(slice(k, k + 1), np.array([[more * size]])) for k, size in stretches.items()]
    return Term([block for block in blocks if block[1].any()])


def _ground_stiffness(case: Case, item: Attachment) -> Floats:
    matrix = replace(case, attachments=[item]).ground_matrices.get(item.x, np.zeros((6, 6))).copy()
    for name, stiffness in item.springs.items():
        matrix[MOTION_INDEX[name], MOTION_INDEX[name]] += stiffness
    moving = np.isin(EVERY_MOTION, case.motions)
    return np.asarray(matrix * np.outer(moving, moving))


def gives_energy(item: Attachment) -> bool:
    """Whether its damping is negative in some direction."""
    taken = np.linalg.eigvalsh(item.ground_damping + item.ground_damping.T)
    return bool(taken[0] < -1e-12 * np.abs(taken).max())


def creeping_shapes(spectrum: Spectrum, found: list[Resistance]) -> Floats:
    """Of the modes left out, the mixtures that yield to a damper, with unit stiffness."""
    system, rest = spectrum.system, spectrum.rest
    first_part = system.placed[len(system.panels) - 1].own.stop
    acting = (each.term for each in found if each.against is not Against.SPIN)
    ports = {k for term in acting for k in term.places() if k >= first_part}
    yields = rest[:, sorted(ports)]
    yields = yields / np.maximum(np.linalg.norm(yields, axis=0), 1e-300)
    if len(rest) and _damps_a_light_span(system):
        values, vectors = np.linalg.eigh(found[0].term.projected(rest))
        slowest = vectors[:, values > 1e-14 * values[-1]][:, -spectrum.sought :]
        yields = np.hstack([yields, slowest])
    if not yields.size:
        return rest[:0]
    mixtures, sizes, _ = np.linalg.svd(yields, full_matrices=False)
    return np.asarray(mixtures[:, sizes > 1e-8].T @ rest)


def _damps_a_light_span(system: System) -> bool:
    case, s = system.case, np.concatenate([panel.cells.s for panel in system.panels])
    mass = case.beam.lateral_mass if case.bends else case.beam.own_mass
    if not (case.damping.viscous and mass):
        return False
    heaviest = max(mass(s).max(), case.total_mass / case.length)
    return bool(((mass(s) <= LIGHT * heaviest) & (case.damping.viscous(s) > 0)).any())


def dragged(
    resistance: Resistance,
    rows: Floats,
    spectrum: Spectrum,
    modes: Outputs,
    places: Places,
    shift: float,
) -> tuple[Floats, Outputs]:
    """The forces that resist these rows, and what they do through the modes that are left out.

    `modes` are the outputs of the spectrum's, and `shift` is the one that it was found with.
    """
    system, forces = spectrum.system, resistance.term(rows)
    spread = [
        applied(density, panel.fields(-rows[:, own]).motions) if density else {}
        for (panel, own), density in zip(
            system.panel_coordinates(), resistance.densities, strict=True
        )
    ]
    amounts = -forces @ spectrum.motions.T / (spectrum.omega2 + shift)
    yielded = amounts @ spectrum.motions - forces @ spectrum.rest.T @ spectrum.rest
    diagrams = Diagrams(system, yielded, (), -forces, spread)
    static = force_outputs(diagrams, np.full(len(rows), -shift), places)
    add_bearings(static, system, places.supports, forces)
    return forces, less_modes(static, amounts, modes)
