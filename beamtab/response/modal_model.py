"""A loaded beam as its lowest modes, plus the static deflection of all the rest:

    p̈ + C ṗ + ω² p = f h(t),        output = modes × p + remainder × h(t)

The remainder is what makes moments converge as fast as deflections. A support that moves pushes
on each mode with that mode's own reaction, so it is a load like any other.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.case import Case, Restraint
from beamtab.response.fields import by_field, families, lever, strays


@dataclass(frozen=True)
class ModalModel:
    """An output is each motion at `x`, then each force. Modes have unit generalised mass."""

    case: Case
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
    #: For each load, the ω² at which its remainder would vibrate, or inf. With one motion, None.
    remainder_omega2: Floats | None = None
    repeated_supports: Sequence[Restraint] = ()

    @property
    def moving(self) -> int:
        """How many of the outputs are motions."""
        return int(self.shapes.shape[1] // 2)

    def fields(self, outputs: np.ndarray) -> dict[str, np.ndarray]:
        return by_field(self.case, outputs, len(self.x))

    def change(self, coarse: np.ndarray, fine: np.ndarray) -> dict[str, float]:
        """For each field of two sets of outputs, their largest difference over its peak."""
        before, now = (self.fields(np.nan_to_num(outputs)) for outputs in (coarse, fine))
        still, floors = strays(self.case, before) & strays(self.case, now), self._force_floors()
        changes = {}
        for name, values in now.items():
            peak = max(np.abs(values).max(), floors.get(name, 0.0), 1e-300)
            if len(families(self.case)) > 1:
                # A motion with no mode yet has no velocity at all.
                peak = max(peak, np.abs(before[name]).max())
            changes[name] = np.abs(before[name] - values).max() / peak
        return {name: 0.0 if name in still else float(size) for name, size in changes.items()}

    def _force_floors(self) -> dict[str, float]:
        """Where nothing strains the beam its forces are round-off, which never settles."""
        if not self.omega2.any():
            return {}
        first = np.flatnonzero(self.omega2)[0]
        omega, (moved, moving) = self.omega2[first] ** 0.5, np.abs(self.initial).max(axis=1)
        reach = np.abs(self.forces[:, : first + 1]).sum() / omega**2 + moved + moving / omega
        levers = {family.force: lever(family.force, self.case) for family in families(self.case)}
        shape = self.fields(self.shapes[first])
        size = max(np.abs(shape[name]).max() * arm for name, arm in levers.items())
        return {name: 1e-6 * reach * size / arm for name, arm in levers.items()}

    def contributions(self) -> Floats:
        """Roughly how much each mode adds to each output."""
        omega2 = np.maximum(self.omega2, self.omega2[self.omega2 > 0][:1].sum() or 1.0)
        moved, moving = np.abs(self.initial)
        reach = np.abs(self.forces).sum(axis=0) / omega2 + moved + moving / omega2**0.5
        reach += np.abs(self.viscous) @ reach / omega2**0.5
        return np.asarray(reach[:, None] * np.abs(self.shapes))

    def without_strays(self) -> "ModalModel":
        """With exact zeros for a field that nothing excites. Its round-off would never settle."""
        sizes = self.fields(self.contributions().sum(axis=0) + np.abs(self.remainders).sum(axis=0))
        still = strays(self.case, sizes)
        kept = np.repeat([name not in still for name in sizes], len(self.x))
        return replace(self, shapes=self.shapes * kept, remainders=self.remainders * kept)

    def with_vibrating_remainders(self) -> "ModalModel | None":
        """Each remainder as one more mode, to show what is lost by taking it as static.

        More modes need not show that: a slender beam has dozens in bending below its first in
        stretch, and none of them changes the answer to an axial load.
        """
        if self.remainder_omega2 is None or self.complete:
            return None
        heavy = np.isfinite(self.remainder_omega2)
        if not (more := int(heavy.sum())):
            return None
        omega2, viscous = self.remainder_omega2[heavy], np.pad(self.viscous, (0, more))
        viscous[-more:, -more:] = self.viscous[-1, -1] * np.eye(more)
        return replace(
            self,
            omega2=np.append(self.omega2, omega2),
            shapes=np.vstack([self.shapes, self.remainders[heavy]]),
            forces=np.hstack([self.forces, np.eye(len(heavy))[:, heavy] * omega2]),
            remainders=self.remainders * ~heavy[:, None],
            viscous=viscous,
            initial=np.pad(self.initial, ((0, 0), (0, more))),
        )
