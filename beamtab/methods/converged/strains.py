"""The unknowns of a panel: shapes of strain that have unit energy and no mutual energy."""

from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.calculus import Cells
from beamtab.methods.converged.parts import Field, Flexibility
from beamtab.model.arrays import Floats


class Strains(NamedTuple):
    """Those that go together. A shape z stands for the strains R z/√weight at the nodes."""

    motions: tuple[int, ...]
    #: R/√weight, as [strain][strain][node].
    scale: Floats
    #: Orthonormal, as [shape][strain][node]. Polynomials come first, in order of degree.
    shapes: Floats

    @staticmethod
    def polynomial(flexibility: Flexibility, cells: Cells, terms: int) -> "Strains":
        """Where the stiffness is smooth the strain is a polynomial. Where it has kinks or steps the
        moment is, which stays smooth however rough the table."""
        root, size = flexibility.root, len(flexibility.motions)
        shaping: Floats
        if len(cells.widths) > 1:
            shaping = root.swapaxes(1, 2)
        else:
            shaping = np.asarray(1 / root if size == 1 else np.linalg.inv(root))
        weights = np.sqrt(cells.weights)
        powers = cells.polynomials(terms) * weights[:, None]
        columns = shaping.swapaxes(0, 1)[:, :, None, :] * powers[:, :, None]
        shapes = np.linalg.qr(columns.reshape(size * len(weights), -1))[0].T
        scale = root.transpose(1, 2, 0) / weights
        return Strains(flexibility.motions, scale, shapes.reshape(-1, size, len(weights)))

    def _combined(self, amounts: Floats) -> Floats:
        flat = amounts @ self.shapes.reshape(len(self.shapes), -1)
        return flat.reshape(len(amounts), *self.shapes.shape[1:])

    def _strains(self, z: Floats) -> Floats:
        alone = len(self.motions) == 1
        return np.asarray(z * self.scale[0] if alone else np.einsum("ijn,sjn->sin", self.scale, z))

    def field(self, amounts: Floats) -> Field:
        """The strains, for each row of `amounts` of the shapes."""
        return dict(
            zip(self.motions, self._strains(self._combined(amounts)).swapaxes(0, 1), strict=True)
        )

    def energies(self, amounts: Floats) -> Floats:
        """Each strain times its stress, as [strain][row]."""
        z = self._combined(amounts)
        stresses = np.linalg.solve(self.scale.transpose(2, 1, 0), z.transpose(2, 1, 0))
        return np.asarray(np.einsum("sin,nis->is", self._strains(z), stresses))

    def misfit(self, amounts: Floats, forces: Field, weights: Floats) -> Floats:
        """What the strains under these `forces` have that `amounts` lack. Its square is energy."""
        loads = np.stack([forces[motion] for motion in self.motions], axis=1) * weights
        return np.asarray(np.einsum("jin,sjn->sin", self.scale, loads) - self._combined(amounts))

    def enriched(self, misfits: Floats, least: float) -> "Strains":
        """With further shapes, to hold all of the `misfits` that is larger than `least`."""
        known = self.shapes.reshape(len(self.shapes), -1)
        rest = misfits.reshape(len(misfits), -1)
        rest = rest - rest @ known.T @ known
        _, sizes, directions = np.linalg.svd(rest, full_matrices=False)
        new = directions[sizes > max(least, 1e-6 * sizes[0])][: known.shape[1] - len(known)]
        new = np.linalg.qr((new - new @ known.T @ known).T)[0].T
        return self._replace(shapes=np.vstack([known, new]).reshape(-1, *self.shapes.shape[1:]))
