"""The lowest roots of a plate's equations, with none left out."""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from beamtab.methods.plates.system import TRACE, System, factorised
from beamtab.model.arrays import EPSILON, Floats

#: Up to this many unknowns, or so many for each mode, full matrices are the quicker.
DENSE, DENSE_A_MODE = 600, 16
#: A mode has settled when one more step of inverse iteration would gain this share of its energy.
SETTLED = 1e-11
#: Below this, steps that gain little are only following round-off, which would lead them astray.
NEARLY = 1e-8
#: Roots are counted at a place where two of them are at least this share apart.
GAP = 1e-3
#: The modes that are found past those wanted.
SPARE = 2


class Spectrum(NamedTuple):
    """Ascending, with the rigid-body modes first."""

    omega2: Floats
    #: A row for each, with unit generalised mass.
    shapes: Floats
    #: How far round-off, and what is left of the iteration, may have moved each ω².
    noise: Floats


def lowest(system: System, count: int, known: Floats | None = None) -> Spectrum:
    """That many elastic modes, with the rigid ones and a few more. `known` rows are a start."""
    wanted = min(system.rigid + count + SPARE, system.size)
    if _is_dense(system, count):
        mass = system.mass.toarray()
        shifted = system.stiffness.toarray() + system.shift * mass + TRACE * np.eye(system.size)
        top = (system.size - wanted, system.size - 1)
        return _best(system, linalg.eigh(mass, shifted, subset_by_index=top)[1], 0.0)
    width = wanted + 3 + wanted // 5
    start = np.random.default_rng(wanted).standard_normal((system.size, width))
    start = system.flexibility(system.mass @ (start / np.sqrt(system.own_mass)[:, None]))
    if known is not None:
        start[:, : len(known)] = known.T[:, :width]
    return _best(system, *_iterated(system, np.linalg.qr(start)[0], wanted))


def _is_dense(system: System, count: int) -> bool:
    return system.size <= max(DENSE, DENSE_A_MODE * count)


def _iterated(system: System, start: Floats, wanted: int) -> tuple[Floats, float]:
    """Knyazev's block iteration: the best mixtures of the shapes, their corrections and their last
    steps. A block, unlike a single vector, finds both of a repeated pair."""

    def with_forces(columns: Floats) -> Floats:
        inertia = system.mass @ columns
        elastic = system.stiffness @ columns + system.shift * inertia + TRACE * columns
        return np.array([columns, elastic, inertia])

    width, basis, unsettled = start.shape[1], with_forces(start), np.inf
    best, stalls = start[:, :wanted], 0
    for _ in range(60):
        roots, mixes = _ritz(basis[0].T @ basis[1], basis[0].T @ basis[2], width)
        block = basis @ mixes
        misfits = block[2] / roots - block[1]
        corrections = system.flexibility(misfits)
        gains = np.abs(np.einsum("ij,ij->j", corrections, misfits))
        left = float(gains[:wanted].max()) if len(roots) >= wanted else np.inf
        stalls = stalls + 1 if unsettled < NEARLY and left > unsettled / 2 else 0
        if left < unsettled:
            best, unsettled = block[0, :, :wanted], left
        if unsettled < SETTLED or stalls > 1:
            break
        moving = gains > SETTLED / 10
        new = np.hstack([corrections[:, moving], basis[0, :, width:] @ mixes[width:, moving]])
        new -= block[0] @ (block[1].T @ new)
        basis = np.concatenate([block, with_forces(new)], axis=2)
    return best, 10 * min(unsettled, 1.0)


def _ritz(elastic: Floats, inertia: Floats, count: int) -> tuple[Floats, Floats]:
    """The largest roots of inertia / elastic, and their mixtures, among columns that may repeat."""
    diagonal = elastic.diagonal()
    scale = np.divide(1, np.sqrt(np.abs(diagonal)), out=0 * diagonal, where=diagonal > 0)
    sizes, axes = np.linalg.eigh((elastic + elastic.T) / 2 * np.outer(scale, scale))
    sound = sizes > 1e-9 * sizes[-1]
    unit = scale[:, None] * axes[:, sound] / np.sqrt(sizes[sound])
    roots, mixes = np.linalg.eigh(unit.T @ (inertia + inertia.T) / 2 @ unit)
    return roots[::-1][:count], unit @ mixes[:, ::-1][:, :count]


def _best(system: System, columns: Floats, unsettled: float) -> Spectrum:
    """The best mixtures of them, with no trace of stiffness."""
    stiffness, mass = (columns.T @ (each @ columns) for each in (system.stiffness, system.mass))
    mixes = _ritz(stiffness + system.shift * mass, mass, len(mass))[1]
    mixes /= np.einsum("ij,ij->j", mixes, mass @ mixes) ** 0.5
    omega2, shapes = np.einsum("ij,ij->j", mixes, stiffness @ mixes), (columns @ mixes).T
    shifted = np.abs(omega2) + system.shift
    # Where large strains cancel, the trace may keep out more than it is seen to store.
    rounded = 2 * TRACE * shapes**2 @ system.own_stiffness + 8 * EPSILON * shifted
    traced = TRACE * (shapes**2).sum(axis=1)
    return Spectrum(omega2, shapes, rounded + traced**2 / shifted + unsettled * shifted)


def completed(system: System, found: Spectrum, count: int) -> Spectrum | None:
    """With any mode below the last wanted that was missed; None if one cannot be found."""
    if _is_dense(system, count):
        return found
    last = system.rigid + count - 1
    for _ in range(6):
        roots = found.omega2 + system.shift
        gaps = np.flatnonzero(roots[last + 1 :] > (1 + GAP) * roots[last:-1])
        if len(gaps) and roots_below(system, found, below := last + int(gaps[0]) + 1) == below:
            return found
        found = lowest(system, len(roots) + len(roots) // 2, found.shapes)
    return None


def roots_below(system: System, found: Spectrum, index: int) -> int:
    """Of the middle of the gap under that root: K − ω² M has a negative pivot for each (Sturm)."""
    low, high = found.omega2[index - 1 : index + 1]
    # Negative pivots magnify round-off, so the trace is as large as the gap allows.
    trace = 0.02 * (high - low) / (found.shapes[:index] ** 2).sum(axis=1).max()
    factors = factorised(system.shifted(-(low + high) / 2, float(np.clip(trace, TRACE, 1e-8))))
    return int((factors.U.diagonal() < 0).sum())
