"""The refinement that makes a pencil's roots the continuous beam's, and their error."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from beamtab.methods.complex_modes.pencil import Pencil, Spectrum
from beamtab.methods.complex_modes.quadratic import oscillates
from beamtab.methods.complex_modes.terms import Numbers, Terms, stacked
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.eigen import TARGET
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.refinement import Assessment
from beamtab.methods.converged.stability import refined_under_load
from beamtab.methods.converged.system import System
from beamtab.model.arrays import EPSILON, Floats
from beamtab.model.features import has_spread_inertia, rigid_motions

#: A root is judged by the real and imaginary parts of its mode and of its adjoint.
PARTS = 4
#: Round-off beyond this is worth working a root again from each part's own energy.
NOISY = 1e-11
#: The error that a pencil's space may leave. At one speed, finer shapes cost next to nothing.
ONE_SPEED, MANY_SPEEDS = 1e-14, 4e-10


class Refined(NamedTuple):
    pencil: Pencil
    #: At each of the speeds, with all of their error.
    spectra: list[Spectrum]
    #: The most that the panels leave in any of them.
    error: float


def refined_pencil(
    mesh: Mesh, count: int, speeds: Sequence[float], diverging: bool = False
) -> Refined:
    """Good for `count` modes at each of the speeds. Only a shaft may have more than its own."""
    endless = has_spread_inertia(mesh.case)

    def assess(system: System) -> Assessment[tuple[Pencil, list[Spectrum]]]:
        pencil = Pencil(
            Terms(system), count, ONE_SPEED if len(speeds) == 1 else MANY_SPEEDS, diverging
        )
        spectra = [polished(pencil, pencil.lowest(count, speed), speed) for speed in speeds]
        rows = np.vstack([_parts(pencil, spectrum) for spectrum in spectra])
        noise = np.concatenate([np.tile(each.roots.noise / PARTS, PARTS) for each in spectra])
        fewest = min(oscillates(each.roots.values).sum() for each in spectra)

        def diagrams() -> Diagrams:
            return _diagrams(pencil, spectra, speeds)

        shares = system.tail_shares(rows, np.full(len(rows), 2.0))
        missing = bool(endless and fewest < count)
        return Assessment((pencil, spectra), shares, noise, missing, rows, diagrams)

    waves = count + len(rigid_motions(mesh.case))
    (pencil, spectra), errors = refined_under_load(
        mesh, waves, assess, TARGET / (2 * PARTS), of_modes=True
    )
    cuts = np.cumsum([PARTS * len(each.errors) for each in spectra])[:-1]
    left = [part.reshape(PARTS, -1).sum(axis=0) for part in np.split(errors, cuts)]
    pairs = list(zip(spectra, left, strict=True))
    worst = max(float((more - each.roots.noise).max(initial=0)) for each, more in pairs)
    return Refined(pencil, [with_error(pencil, each, more) for each, more in pairs], worst)


def _vectors(pencil: Pencil, spectrum: Spectrum) -> tuple[Numbers, Numbers]:
    motions = pencil.motions[: spectrum.roots.right.shape[1]]
    return spectrum.roots.right @ motions, spectrum.roots.left @ motions


def _parts(pencil: Pencil, spectrum: Spectrum) -> Floats:
    return np.vstack([stacked(vectors) for vectors in _vectors(pencil, spectrum)])


def _diagrams(pencil: Pencil, spectra: list[Spectrum], speeds: Sequence[float]) -> Diagrams:
    """Of all their `_parts`, each under the forces of its own motion."""
    pushes = [
        terms.pushes_of_modes(vectors, spectrum.roots.values)
        for spectrum, speed in zip(spectra, speeds, strict=True)
        for terms, vectors in zip(
            (pencil.terms.at(speed), pencil.terms.at(speed).adjoint()),
            _vectors(pencil, spectrum),
            strict=True,
        )
    ]
    spread = [
        {motion: np.vstack([field[motion] for field in fields]) for motion in fields[0]}
        for fields in zip(*(each.spread for each in pushes), strict=True)
    ]
    rows = np.vstack([_parts(pencil, spectrum) for spectrum in spectra])
    return Diagrams(pencil.system, rows, (), np.vstack([each.forces for each in pushes]), spread)


def polished(pencil: Pencil, spectrum: Spectrum, speed: float) -> Spectrum:
    """One step of Newton's method on each part's own energy, which a heavy damper cannot swamp."""
    system, terms, roots = pencil.system, pencil.terms, spectrum.roots
    (right, left), s = _vectors(pencil, spectrum), roots.values[:, None]
    forces = [system.elastic(right), terms.cross(right), s**2 * system.inertial(right)]
    forces += [s * terms.damping(right), s * speed * terms.gyroscopic(right)]
    energies = left * np.array(forces)
    step, gross = -energies.sum(axis=(0, 2)), np.abs(energies).sum(axis=(0, 2))
    # The step squares the error, unless another root is as near as that.
    rough, condition = roots.noise + np.abs(step), np.maximum(_condition(pencil, spectrum), 1)
    gain = np.minimum(10 * rough * condition**2, 1)
    values = roots.values * (1 + np.where(gain < 1, step, 0))
    noise = gain * rough + 10 * np.sqrt(system.size) * EPSILON * gross
    noise += 10 * EPSILON / system.independence
    values = values if pencil.damped else 1j * values.imag
    return spectrum._replace(roots=roots._replace(values=values, noise=noise))


def _condition(pencil: Pencil, spectrum: Spectrum) -> Floats:
    """How much more a root moves than an undamped one, for the same change in the beam."""
    values, right, left, _ = spectrum.roots
    still, size = pencil.at(0.0), right.shape[1]

    def energy(rows: Numbers) -> Floats:
        kinetic, strain = (
            np.abs((rows.conj() * (rows @ matrix[:size, :size])).sum(axis=1))
            for matrix in (still.mass, still.stiffness)
        )
        return np.asarray(np.abs(values) ** 2 * kinetic + strain)

    return np.sqrt(energy(right) * energy(left))


def with_error(pencil: Pencil, spectrum: Spectrum, more: Floats) -> Spectrum:
    """With `more` error. Where two roots meet, it goes as the square root of its cause."""
    errors, values = spectrum.errors + more, spectrum.roots.values
    if errors.max(initial=0) > 10 * TARGET:
        apart = np.abs(np.append(values, spectrum.others) / values[:, None] - 1)
        nearest = np.sort(np.pad(apart, ((0, 0), (0, 1)), constant_values=np.inf))[:, 1]
        cause = errors / np.maximum(_condition(pencil, spectrum), 1)
        errors = np.minimum(errors, np.maximum(3 * np.sqrt(cause), 2 * nearest))
    return spectrum._replace(errors=errors)
