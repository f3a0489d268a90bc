"""The modes that a response is made of: the lowest of each kind, on ever finer panels.

A slender beam has hundreds of modes in bending below its first in stretch. So every mode of the
panels is found, and those of bending, twist and stretch are counted apart. All are kept until one
kind has had its count; past that, only those of the kinds that are driven.
"""

import math
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.eigen import Roots, converged_roots, in_own_planes
from beamtab.methods.converged.lowest import UnstableError, shifted_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.refinement import Assessment, refined
from beamtab.methods.converged.stability import instability
from beamtab.methods.converged.system import System
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.features import has_spread_inertia
from beamtab.model.motions import FAMILIES

#: The error in ω that is allowed the lowest few modes, and the last, which adds little.
FIRST_ERROR, LAST_ERROR, FEW = 1e-11, 1e-1, 3
#: Panels made for a frequency to 1e-10 show this many times as many modes well enough.
STRETCH = 1.5
#: A mode past the count is as good as those, if its last terms have less than this share.
RESOLVED = 1e-3
#: With more spans than this, the modes that are asked for grow in proportion.
FEW_SPANS = 10
#: Roots this much smaller than the largest have lost digits, and are found again by themselves.
FAINT = 1e-10
#: Any mixture of a round beam's pair is a mode, so the two planes of bending are counted together.
_KINDS = (FAMILIES["flap"] + FAMILIES["edge"], FAMILIES["torsion"], FAMILIES["axial"])


class Footing(NamedTuple):
    """What all the spectra of one beam share."""

    mesh: Mesh
    rigid: int
    #: The lowest elastic ω², or 1 if there is none.
    shift: float
    #: The motions that the loads or the start act on.
    driven: set[int]


class Spectrum(NamedTuple):
    system: System
    #: Ascending, with rigid-body modes first, as zeros.
    omega2: Floats
    #: A row each, with unit generalised mass.
    motions: Floats
    #: Every other mode of the panels, with a unit of K + shift × M.
    rest: Floats
    #: How many of `omega2` lie below all of the rest.
    in_order: int
    #: How many of a kind were sought.
    sought: int


def footing_of(mesh: Mesh, driven: set[int]) -> Footing:
    roots = converged_roots(mesh, 1, 1e-4)
    return Footing(mesh, roots.rigid, float(roots.omega2[:1].sum()) or 1.0, driven)


def spectrum_of(footing: Footing, count: int) -> Spectrum:
    """With `count` modes of a kind; or with all, if the beam has only so many."""
    mesh, case = footing.mesh, footing.mesh.case
    # Each span and each mounted mass brings a mode of its own, however short the waves.
    spans = {r.x for r in case.restraints if 0 < r.x < case.length}
    extra = footing.rigid + len(spans) + sum(bool(item.mount) for item in case.attachments)
    # Equal spans have their modes in bands, and a load may drive only one in every other band.
    count = round(count * np.clip(len(spans) / FEW_SPANS, 1, 12))
    endless, driven = has_spread_inertia(case), [bool(footing.driven & set(k)) for k in _KINDS]

    def assess(system: System) -> Assessment[Spectrum]:
        vectors, masses, shares = _every_mode(system, footing.shift, count + extra)
        ranks = np.maximum(_ranks(case, shares) - extra, 0) * endless
        tails = system.tail_shares(vectors, np.full(len(vectors), 2.0))
        good = (ranks < count) | ((ranks < 2 * count) & (tails.sum(axis=0) < RESOLVED))
        good &= np.logical_and.accumulate(good) | (shares[driven].sum(axis=0) > 0.5)
        kept = _with_twins(good, masses) & (masses > 0)
        power = math.log(LAST_ERROR / FIRST_ERROR) / math.log(count / FEW)
        # A mode that lies among the unresolved ones of another kind is left to the next count.
        judged = kept & np.logical_and.accumulate(ranks < count)
        allowed = FIRST_ERROR * np.maximum(ranks[judged] / FEW, 1) ** power
        found = _sorted_out(system, footing, vectors, masses, kept, count)
        return Assessment(found, tails[:, judged], allowed if endless else 0 * allowed)

    # The mesh expects the modes of a beam in space to be shared among its motions.
    waves = count / STRETCH / (0.6 if case.motion == "spatial" else 1.0)
    found, _ = refined(mesh, round(waves) if endless or case.damping.viscous else 3, assess, 1e-15)
    return _flap_first(found, footing.rigid) if len(case.damping.ratios) > 1 else found


def _every_mode(system: System, shift: float, wanted: int) -> tuple[Floats, Floats, Floats]:
    """Lowest first: each with a unit of K + shift × M, its mass then, and its shares."""
    try:
        values, vectors = shifted_roots(system.stiffness, system.mass, shift)
        vectors = vectors @ system.basis
        shares = _shares(system, vectors)
        if (values[_ranks(system.case, shares) < wanted] < FAINT * values[:1]).any():
            faint = values < FAINT**0.5 * values[0]
            vectors[faint] = (
                shifted_roots(*system.projected(vectors[faint]), shift)[1] @ (vectors[faint])
            )
            shares = _shares(system, vectors)
    except UnstableError:
        raise instability(system) from None
    masses = (vectors * system.inertial(vectors)).sum(axis=1)
    gross = sum(
        (np.abs(vectors[:, own]) * (np.abs(vectors[:, own]) @ np.abs(part.mass))).sum(axis=1)
        for part, _, own in system.placed
    )
    # What is left of a mass by cancelling, or is lost beside the first, is round-off.
    return vectors, masses * (masses > 1e-13 * gross + 1e-24 / shift), shares


def _shares(system: System, vectors: Floats) -> Floats:
    """Of each mode's strain energy, by kind."""
    case, shares = system.case, np.zeros((len(_KINDS), len(vectors)))
    if case.motion not in ("coupled", "spatial") and not case.axis:
        shares[[case.motions[0] in kind for kind in _KINDS]] = 1.0
        return shares
    energies = np.abs(system.energies(vectors))
    shares += [energies[list(kind)].sum(axis=0) for kind in _KINDS]
    return np.asarray(shares / np.maximum(shares.sum(axis=0), 1e-300))


def _ranks(case: Case, shares: Floats) -> Floats:
    """How many lower modes are of the same kind as each. A mixed mode counts partly in each."""
    below = np.cumsum(shares, axis=1) - shares
    below[0] /= 2 if case.motion == "spatial" else 1
    return np.asarray((shares * below).sum(axis=0))


def _with_twins(kept: np.ndarray, masses: Floats) -> np.ndarray:
    """One of a repeated pair, alone, would move in both planes."""
    twin = masses[1:] > (1 - 1e-5) * masses[:-1]
    return np.asarray(kept | np.append(False, twin & kept[:-1]) | np.append(twin & kept[1:], False))


def _sorted_out(
    system: System, footing: Footing, vectors: Floats, masses: Floats, kept: np.ndarray, count: int
) -> Spectrum:
    motions = vectors[kept] / np.sqrt(masses[kept])[:, None]
    # Rayleigh's quotient squares the error of the vector.
    omega2 = (motions * system.elastic(motions)).sum(axis=1)
    omega2[: footing.rigid] = 0.0
    in_order = int(np.append(kept, False).argmin())
    return Spectrum(system, omega2, motions, vectors[~kept], in_order, count)


def _flap_first(found: Spectrum, rigid: int) -> Spectrum:
    """Repeated modes as `solve` gives them, since each may have its own damping ratio."""
    if found.system.case.motion != "spatial":
        return found
    errors = np.full(len(found.omega2) - rigid, FIRST_ERROR)
    roots = in_own_planes(Roots(found.system, found.omega2, found.motions, errors, rigid))
    return found._replace(motions=roots.motions)
