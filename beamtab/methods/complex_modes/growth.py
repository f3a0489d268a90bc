"""What must be said of roots that grow.

Only the low roots are sure. Nothing bounds the rest: a damper c that feeds the tip of a uniform
beam has the real root 2c²/√(EI m³), however far above the modes that is.
"""

import numpy as np

from beamtab.methods.complex_modes.pencil import SURE, Pencil, Spectrum
from beamtab.methods.complex_modes.quadratic import SPLIT, oscillates
from beamtab.methods.complex_modes.terms import Numbers


def growing_beyond(pencil: Pencil, spectrum: Spectrum) -> Numbers:
    """Rough values of the roots that are not listed, and seem to grow."""
    others, sizes = spectrum.others, np.abs(spectrum.others)
    # One of each pair. Round-off may leave a real root on either side of the real axis.
    growing = (others.real > SPLIT * sizes) & ((others.imag > 0) | ~oscillates(others))
    return np.asarray(others[growing & (sizes < SURE * pencil.shift)])


def growth_warnings(pencil: Pencil, spectrum: Spectrum, count: int) -> list[str]:
    """The first `count` roots are the modes."""
    if not pencil.damped:
        return []
    values, beyond = spectrum.roots.values, growing_beyond(pencil, spectrum)
    growing = np.flatnonzero(values.real > spectrum.errors * np.abs(values)).tolist()
    found = []
    if numbers := [index + 1 for index in growing if index < count]:
        which = modes_that("grow", numbers)
        found.append(f"unstable: {which} with time, having a damping ratio below zero.")
    if rates := [values[index].real for index in growing if index >= count]:
        found.append(
            "unstable: the beam diverges without oscillating, at least as fast as "
            f"exp({max(rates):.6g} t)."
        )
    if len(beyond):
        # The higher an oscillating root is, the less the panels can be trusted with it.
        real, lowest = beyond[~oscillates(beyond)].real, complex(beyond[np.abs(beyond).argmin()])
        near = f"{real.max():.2g} or more" if len(real) else f"{lowest:.2g}"
        found.append(
            f"a root beyond those listed seems to be unstable, near s = {near}. Ask for more modes."
        )
    if found:
        found[-1] += " Roots that grow faster may exist, above those that were searched."
    elif _feeds_energy(pencil):
        found.append(
            "a damping_matrix can feed a vibration. No root that was searched grows, but a higher "
            "one may."
        )
    return found


def modes_that(verb: str, numbers: list[int]) -> str:
    """`mode 1 grows`, or `modes 1, 2 grow`."""
    listed = ", ".join(map(str, numbers))
    return f"mode {listed} {verb}s" if len(numbers) == 1 else f"modes {listed} {verb}"


def _feeds_energy(pencil: Pencil) -> bool:
    """Dampers at one place act together."""
    totals: dict[int, Numbers] = {}
    for own, matrix in pencil.terms.damping.blocks:
        totals[own.start] = totals.get(own.start, 0) + matrix + matrix.T
    return any(np.linalg.eigvalsh(m)[0] < -1e-12 * np.abs(m).max() for m in totals.values())
