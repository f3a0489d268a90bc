"""Refine the panels until what their strains lack carries next to no energy.

A smooth panel gets more terms, or is split. No polynomial follows the kinks of a rough table well,
so such a panel is given the very strains that its own forces call for: one step of TN 1522.
"""

import math
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.mesh import Mesh, Span
from beamtab.methods.converged.panel import Panel
from beamtab.methods.converged.system import System
from beamtab.methods.sizes import check_terms
from beamtab.model import limits
from beamtab.model.arrays import Floats

MOST_UNKNOWNS = 3000
MOST_PASSES = 60
MOST_ENRICHMENTS = 3
#: A target is a tenth of its tolerance, so this many times it will still pass.
NEAR_ENOUGH = 9
#: A panel that leaves a larger error than this lacks terms for the wave itself.
WAVE_RESOLVED = 1e-3
#: What misfits cannot see, being found at the same nodes. Any more than this is measured.
QUADRATURE = 2e-11
Found = TypeVar("Found")


class Assessment(NamedTuple, Generic[Found]):
    found: Found
    #: The error that each panel (row) may leave in each motion (column).
    shares: Floats
    #: The round-off in each motion. No more terms are needed once it is the larger error.
    noise: Floats | float
    #: Whether there are too few unknowns even to show every motion wanted.
    missing: bool = False
    #: The motions, and the same under all of their forces, if panels may be given what those need.
    motions: Floats | None = None
    diagrams: Callable[[], Diagrams] | None = None
    #: Twice the energy of each, and the ω² at which it moves.
    energies: Floats | float = 1.0
    omega2: Floats | float = 0.0


def refined(
    mesh: Mesh,
    waves: int,
    assess: Callable[[System], Assessment[Found]],
    target: float,
    of_modes: bool = False,
) -> tuple[Found, Floats]:
    """What was found on the finest panels, and a bound on the error of each motion."""
    spans, strains = mesh.first_spans(waves, of_modes, target), len(mesh.properties.stiffnesses)
    check_terms(sum(span.terms for span in spans), strains, mesh.case, waves)
    system = System(mesh, spans)
    most = min(max(MOST_UNKNOWNS, 1.5 * len(system.basis)), limits.UNKNOWNS)
    for _ in range(MOST_PASSES):
        now = assess(system)
        allowed = np.maximum(target, now.noise)
        shares, curable, close = _measured(system, now, allowed)
        left = shares.sum(axis=0)
        if close and not now.missing:
            break
        excess = (shares / allowed).max(axis=1, initial=0)
        rough = now.missing | (excess >= max(1 / len(excess), excess.max() / 1000))
        spans, known = [], list(system.panels)
        for index, panel in enumerate(system.panels):
            if index in curable and excess[index] >= 1 / len(excess):
                least = (target / len(excess)) ** 0.5 / 4
                known.append(panel.enriched(curable[index] / np.sqrt(now.energies), least))
                spans.append(panel.span)
            else:
                spans += mesh.finer(panel.span) if rough[index] else [panel.span]
        unknowns = sum(span.terms for span in spans) * strains
        # Nor is the margin worth a large matrix.
        enough = unknowns > most / 3 and not now.missing and (left <= NEAR_ENOUGH * allowed).all()
        unchanged = known == system.panels and spans == [panel.span for panel in known]
        if enough or unchanged or unknowns > most or _too_many(spans, known, strains):
            break
        system = System(mesh, spans, known)
    # Where the terms never did fall away, as at a needle tip, the last few understate the rest.
    left = np.where(left > 10 * allowed, 10 * left, left)
    return now.found, left + now.noise + QUADRATURE * mesh.enriching + (0 if mesh.resolved else 0.1)


def error_of_shape(mesh: Mesh, errors: Floats) -> float:
    """From those of its energy. One of quadrature enters as it is, and not by its root."""
    quadrature = QUADRATURE * mesh.enriching
    return math.sqrt(max(errors.max(initial=0) - quadrature, 0)) + quadrature


def _measured(
    system: System, now: Assessment[Found], allowed: Floats
) -> tuple[Floats, dict[int, Floats], bool]:
    """Each panel's share of error; the misfits that shapes can cure; whether it is close enough."""
    shares, misfits = now.shares, _misfits(system, now, allowed)
    for index, misfit in misfits.items():
        # The error of ω is half of this share. The rest allows for the modes next above.
        shares[index] = (misfit.T @ misfit).diagonal() / now.energies
    # Misfits measure the error, where tails only bound it, and so need less of a margin.
    limit = NEAR_ENOUGH * allowed
    close = bool((shares.sum(axis=0) <= (limit if misfits else allowed)).all())
    if close and now.motions is not None and system.mesh.enriching:
        unseen = _unseen(system, now.motions, now.energies)
        shares += unseen
        if (shares.sum(axis=0) <= limit).all():
            return shares, {}, True
        # No shape can mend cells that are too coarse.
        fine = unseen <= limit / (2 * len(shares))
        close, misfits = False, {k: misfit for k, misfit in misfits.items() if fine[k].all()}
    curable = {k: m for k, m in misfits.items() if _can_enrich(system.panels[k], shares[k])}
    return shares, curable, close


def _misfits(system: System, now: Assessment[Found], allowed: Floats) -> dict[int, Floats]:
    """Of the panels with kinks; none if their tails will do."""
    if not (now.diagrams and system.mesh.enriching and now.shares.size):
        return {}
    panels = system.panels
    kinked = [index for index, panel in enumerate(panels) if panel.kinked or system.mesh.crowded]
    plain = not any(panel.enrichments for panel in panels)
    if not kinked or (plain and (now.shares.sum(axis=0) <= allowed).all()):
        return {}
    lacking = now.diagrams().misfits(kinked, np.full(now.shares.shape[1], now.omega2))
    return dict(zip(kinked, lacking, strict=True))


def _unseen(system: System, motions: Floats, energies: Floats | float) -> Floats:
    """What the cells miss of each motion beyond the usual, as where its waves crowd into a few."""
    shares = np.zeros((len(system.panels), len(motions)))
    for share, (panel, own) in zip(shares, system.panel_coordinates(), strict=True):
        if panel.kinked:
            share += panel.strains.unseen(motions[:, own].T, panel.cells.points) / energies
    return np.asarray(shares * (1 - QUADRATURE / np.maximum(shares.sum(axis=0), QUADRATURE)))


def _too_many(spans: list[Span], known: list[Panel], strains: int) -> bool:
    """With the shapes that the panels were given besides their terms."""
    shapes = {panel.span: panel.strains.size for panel in known}
    return sum(shapes.get(span, span.terms * strains) for span in spans) > limits.UNKNOWNS


def _can_enrich(panel: Panel, shares: Floats) -> bool:
    return panel.enrichments < MOST_ENRICHMENTS and bool(shares.max() < WAVE_RESOLVED)
